//! Downloads as they arrive: one terrain in a `.gz` or a `.zip`.

use std::{
    io::{self, Read, Seek},
    path::{Path, PathBuf},
};

use flate2::bufread::MultiGzDecoder;
use tempfile::SpooledTempFile;
use zip::{ZipArchive, result::ZipError};

use super::{Format, Input, sniff};
use crate::{
    Error, Result,
    heightmap::{MAX_BYTES, MAX_GB},
};

/// More than this is unpacked to a temporary file, which has no name and cannot be left behind.
const MOST_IN_MEMORY: usize = 16 << 20;
const MOST_NAMED: usize = 20;
const TAR_BLOCK: u64 = 512;

pub(super) struct Unpacked {
    pub(super) bytes: SpooledTempFile,
    pub(super) name: PathBuf,
    /// It was picked from a ZIP.
    pub(super) was_picked: bool,
}

fn too_large() -> Error {
    Error::TooLarge(format!(
        "this unpacks to more than the limit of {MAX_GB} GB. Cut the terrain smaller first"
    ))
}

fn failed(error: &io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => {
            Error::CutOff("this download ends too soon. Download it again".into())
        }
        io::ErrorKind::StorageFull => {
            Error::Unreadable("there is no room in the temporary folder to unpack this file".into())
        }
        _ => Error::Unreadable(format!("this download is damaged ({error}). Download it again")),
    }
}

fn zip_failed(error: ZipError) -> Error {
    match error {
        ZipError::Io(error) => failed(&error),
        ZipError::InvalidArchive(_) => Error::Unreadable("this ZIP is damaged or cut off. Download it again".into()),
        _ => Error::Unreadable("this ZIP has a password, or a compression that simterra cannot unpack. Unpack it first".into()),
    }
}

fn spool(packed: impl Read) -> Result<SpooledTempFile> {
    let mut bytes = tempfile::spooled_tempfile(MOST_IN_MEMORY);
    let mut packed = io::BufReader::with_capacity(1 << 18, packed.take(MAX_BYTES + 1));
    if io::copy(&mut packed, &mut bytes).map_err(|error| failed(&error))? > MAX_BYTES {
        return Err(too_large());
    }
    Ok(bytes)
}

/// What is inside, if the file is a ZIP, or gzip that holds no archive. `wanted` picks among a ZIP's terrains.
pub(super) fn unpack(input: &mut Input, wanted: Option<&str>) -> Result<Option<Unpacked>> {
    let mut start = Vec::new();
    input.bytes.take(4).read_to_end(&mut start)?;
    input.bytes.rewind()?;
    let unpacked = match start[..] {
        _ if !sniff::trusts_short_signatures(input) => None,
        [0x1F, 0x8B, 8, _] => gunzip(input)?,
        [b'P', b'K', 3, 4] | [b'P', b'K', 5, 6] => Some(unzip(input, wanted)?),
        _ => None,
    };
    input.bytes.rewind()?;
    Ok(unpacked)
}

fn is_tar(first_block: &[u8]) -> bool {
    first_block.len() as u64 == TAR_BLOCK && {
        let mut summed = tar::Header::from_byte_slice(first_block).clone();
        let stated = summed.cksum().ok();
        summed.set_cksum();
        stated.is_some() && stated == summed.cksum().ok()
    }
}

fn gunzip(input: &mut Input) -> Result<Option<Unpacked>> {
    let (mut first_block, mut stream) = (Vec::new(), MultiGzDecoder::new(&mut *input.bytes));
    let is_readable = stream.by_ref().take(TAR_BLOCK).read_to_end(&mut first_block).is_ok();
    let own_name = stream
        .header()
        .and_then(|header| header.filename())
        .map(|name| PathBuf::from(&*String::from_utf8_lossy(name)));
    let is_named_an_archive = Format::of_path(input.name) == Some(Format::Oar);
    if is_tar(&first_block)
        || is_named_an_archive && (!is_readable || !first_block.starts_with(&[0x1F, 0x8B]))
    {
        return Ok(None);
    }
    // Its last four bytes state its length. Only in a file too long to be a cut-off small one are they believed.
    let mut stated = [0; 4];
    input.bytes.seek(io::SeekFrom::End(-4))?;
    input.bytes.read_exact(&mut stated)?;
    let stated = u64::from(u32::from_le_bytes(stated));
    if stated > MAX_BYTES && (stated / 1100..stated / 100).contains(&input.length) {
        return Err(too_large());
    }
    input.bytes.rewind()?;
    let names = [input.name.with_extension(""), input.name.into()].into_iter().chain(own_name);
    let name = names
        .into_iter()
        .find(|name| Format::of_path(name).is_some())
        .unwrap_or_else(|| input.name.with_extension(""));
    Ok(Some(Unpacked {
        bytes: spool(MultiGzDecoder::new(&mut *input.bytes))?,
        name,
        was_picked: false,
    }))
}

/// A ZIP's terrains, by index and name. Beside elevation data, pictures are only its previews.
fn terrains_in<R: Read + Seek>(archive: &ZipArchive<R>) -> Vec<(usize, String)> {
    let format_of = |name: &str| {
        let path = Path::new(name.strip_suffix(".gz").unwrap_or(name));
        Format::of_path(path)
            .filter(|_| !path.file_name().unwrap_or_default().as_encoded_bytes().starts_with(b"."))
    };
    let is_a_picture = |name: &str| {
        matches!(
            format_of(name),
            Some(Format::Png | Format::Jpeg | Format::Gif | Format::Bmp | Format::WebP)
        )
    };
    let names = archive
        .file_names()
        .enumerate()
        .filter_map(|(index, name)| Some((index, name.ok()?.replace('\\', "/"))));
    let mut found: Vec<_> =
        names.filter(|(_, name)| format_of(name).is_some() && !name.ends_with('/')).collect();
    if !found.iter().all(|(_, name)| is_a_picture(name)) {
        found.retain(|(_, name)| !is_a_picture(name));
    }
    found.sort_by(|a, b| a.1.cmp(&b.1));
    found
}

/// The names of a ZIP's terrains, in the order of their numbers.
pub(super) fn names_in(bytes: impl Read + Seek) -> Result<Vec<String>> {
    Ok(terrains_in(&ZipArchive::new(bytes).map_err(zip_failed)?)
        .into_iter()
        .map(|(_, name)| name)
        .collect())
}

fn unzip(input: &mut Input, wanted: Option<&str>) -> Result<Unpacked> {
    let mut archive = ZipArchive::new(&mut *input.bytes).map_err(zip_failed)?;
    let found = terrains_in(&archive);
    let listing = || {
        found
            .iter()
            .zip(1..=MOST_NAMED)
            .map(|((_, name), number)| format!("{number} {name:?}"))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let (index, name) =
        match (&found[..], wanted) {
            ([], _) => return Err(Error::Unreadable(
                "this ZIP holds no terrain of a format that simterra reads. Unpack it, and look"
                    .into(),
            )),
            ([only], _) => only,
            (_, None) => {
                return Err(Error::curable(
                    Error::Ambiguous,
                    note!("this ZIP holds {} terrains: {}", found.len(), listing())
                        + by_flag!(". Pick one with --region NAME, or by its number"),
                ));
            }
            (_, Some(wanted)) => {
                let is_named = |(_, name): &&(usize, String)| {
                    name.eq_ignore_ascii_case(wanted) || name.ends_with(&format!("/{wanted}"))
                };
                let numbered = || found.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
                let problem = || {
                    Error::setting(
                        "region",
                        format!(
                            "{wanted:?} does not name a terrain in this ZIP. It holds: {}",
                            listing()
                        ),
                    )
                };
                found.iter().find(is_named).or_else(numbered).ok_or_else(problem)?
            }
        };
    let entry = archive.by_index(*index).map_err(zip_failed)?;
    if entry.size() > MAX_BYTES {
        return Err(too_large());
    }
    Ok(Unpacked { bytes: spool(entry)?, name: name.into(), was_picked: found.len() > 1 })
}
