//! Unpacking one strip or tile. Each is unpacked whole, with the part that overhangs the picture.

use std::io::{self, Read};

use super::{broken, lzw};
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Codec {
    Stored,
    Lzw,
    Deflate,
    Zstd,
    PackBits,
}

/// The file is whole, but of a kind that simterra does not decode.
pub(super) fn unsupported(what: &str) -> Error {
    Error::Unreadable(format!(
        "this TIFF uses {what}, which simterra cannot decode. Export it from QGIS as a GeoTIFF of floats with Deflate, or run: gdal_translate -ot Float32 -co COMPRESS=DEFLATE OLD.tif NEW.tif"
    ))
}

impl Codec {
    /// `None` for fax and JPEG, which only pictures have.
    pub(super) fn of(code: u64, bits: usize) -> Result<Option<Self>> {
        let name = match code {
            1 => return Ok(Some(Self::Stored)),
            5 => return Ok(Some(Self::Lzw)),
            8 | 32946 => return Ok(Some(Self::Deflate)),
            50000 => return Ok(Some(Self::Zstd)),
            32773 => return Ok(Some(Self::PackBits)),
            4 | 7 if bits <= 8 => return Ok(None),
            2..=4 => "fax",
            6 | 7 => "old or 12-bit JPEG",
            34887 => "LERC",
            34925 => "LZMA",
            50001 => "WebP",
            50002 | 52546 => "JPEG XL",
            33003 | 33005 | 34712 => "JPEG 2000",
            _ => &format!("type {code}"),
        };
        Err(unsupported(&format!("{name} compression")))
    }

    /// The most that one byte can unpack to.
    pub(super) fn most_gain(self) -> u64 {
        match self {
            Self::Stored => 1,
            Self::PackBits => 64,
            Self::Deflate => 1032,
            Self::Lzw => 3000,
            Self::Zstd => 1 << 15,
        }
    }

    /// Fills `out` with the start of what `packed` holds. A checksum comes after the `overhang`, and
    /// without that length it may go unchecked.
    pub(super) fn unpack(
        self,
        mut packed: &[u8],
        out: &mut [u8],
        overhang: Option<usize>,
    ) -> Result<()> {
        // A damaged stream may run on past its block. A sound one is never twice as long.
        let most = overhang.map_or(0, |overhang| 2 * overhang + out.len()) as u64;
        let read_on = |stream: &mut dyn Read| {
            let is_endless = io::copy(&mut stream.take(most + 1), &mut io::sink())? > most;
            if is_endless && overhang.is_some() {
                Err(io::ErrorKind::InvalidData.into())
            } else {
                Ok(())
            }
        };
        let unpacked = match self {
            Self::Stored => packed.read_exact(out),
            Self::Deflate => {
                let mut stream = flate2::bufread::ZlibDecoder::new(packed);
                stream.read_exact(out).and_then(|()| read_on(&mut stream))
            }
            Self::Zstd => ruzstd::decoding::StreamingDecoder::new(packed)
                .map_err(io::Error::other)
                .and_then(|mut stream| {
                    stream.read_exact(out)?;
                    let (Some(_), Ok(())) = (overhang, read_on(&mut stream)) else { return Ok(()) };
                    let stated = stream.decoder.get_checksum_from_data();
                    let is_wrong =
                        stated.is_some() && stated != stream.decoder.get_calculated_checksum();
                    if is_wrong { Err(io::ErrorKind::InvalidData.into()) } else { Ok(()) }
                }),
            Self::Lzw => lzw::unpack(packed, out).ok_or(io::ErrorKind::InvalidData.into()),
            Self::PackBits => pack_bits(packed, out),
        };
        unpacked.map_err(|_| broken("a part of it cannot be unpacked, or fails its checksum"))
    }
}

/// A count of 0 to 127 comes before that many bytes and one more. A negative one repeats the next byte.
fn pack_bits(mut packed: &[u8], mut out: &mut [u8]) -> io::Result<()> {
    let mut byte = [0];
    while !out.is_empty() {
        packed.read_exact(&mut byte)?;
        let count = byte[0] as i8;
        let length = if count == i8::MIN {
            0
        } else {
            (usize::from(count.unsigned_abs()) + 1).min(out.len())
        };
        let (run, rest) = out.split_at_mut(length);
        if count >= 0 {
            packed.read_exact(run)?;
        } else if length > 0 {
            packed.read_exact(&mut byte)?;
            run.fill(byte[0]);
        }
        out = rest;
    }
    Ok(())
}
