//! Downloads as they arrive: in a `.gz`, in a `.zip`, or in both.

mod zip_file;

use std::{
    io::{self, Read},
    path::PathBuf,
};

use flate2::bufread::MultiGzDecoder;
use tempfile::SpooledTempFile;

pub(super) use zip_file::names_in;

use super::{Format, Input, ReadOptions, Rules, TerrainFile, read_bare, sniff};
use crate::{
    Error, Result,
    heightmap::{MAX_BYTES, MAX_GB},
};

/// More than this is unpacked to a temporary file, which has no name and cannot be left behind.
const MOST_IN_MEMORY: usize = 16 << 20;
/// A `.gz` in a `.zip`, in the ZIP of the files that were opened together.
pub(super) const MOST_WRAPPINGS: usize = 3;
const TAR_BLOCK: u64 = 512;

enum Wrapping {
    /// What was inside, and its name.
    Gzip(SpooledTempFile, PathBuf),
    Zip,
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

fn spool(packed: impl Read) -> Result<SpooledTempFile> {
    let mut bytes = tempfile::spooled_tempfile(MOST_IN_MEMORY);
    let mut packed = io::BufReader::with_capacity(1 << 18, packed.take(MAX_BYTES + 1));
    if io::copy(&mut packed, &mut bytes).map_err(|error| failed(&error))? > MAX_BYTES {
        return Err(too_large());
    }
    Ok(bytes)
}

/// `None` unless the file is a ZIP, or gzip that holds no archive. Only so many more `wrappings` are opened.
fn wrapping_of(input: &mut Input, wrappings: usize) -> Result<Option<Wrapping>> {
    let mut start = Vec::new();
    input.bytes.take(4).read_to_end(&mut start)?;
    input.bytes.rewind()?;
    let wrapping = match start[..] {
        _ if wrappings == 0 || !sniff::trusts_short_signatures(input) => None,
        [0x1F, 0x8B, 8, _] => gunzip(input)?,
        [b'P', b'K', 3, 4] | [b'P', b'K', 5, 6] => Some(Wrapping::Zip),
        _ => None,
    };
    input.bytes.rewind()?;
    Ok(wrapping)
}

/// The terrain in a file that may be packed.
pub(super) fn read(
    input: &mut Input,
    options: &ReadOptions,
    wrappings: usize,
) -> Result<TerrainFile> {
    match wrapping_of(input, if options.rules == Rules::First { 0 } else { wrappings })? {
        None => read_bare(input, options),
        Some(Wrapping::Zip) => zip_file::read(input, options, wrappings - 1),
        Some(Wrapping::Gzip(bytes, name)) => {
            let file = Input::over(bytes, None, &name, input.beside, |inside| {
                read(inside, options, wrappings - 1)
            })?;
            // An `.hfz` is always packed.
            Ok(if file.format == Format::Hf2 { file } else { unpacked(file, &name) })
        }
    }
}

fn unpacked(mut file: TerrainFile, name: &std::path::Path) -> TerrainFile {
    let name = name.file_name().unwrap_or_default().to_string_lossy();
    file.typed_notes.insert(0, note!("Unpacked {name:?} from it."));
    file
}

/// Visits the file itself, or each tile that is packed in it.
pub(super) fn each_tile(
    input: &mut Input,
    wrappings: usize,
    visit: &mut dyn FnMut(&mut Input) -> Result<()>,
) -> Result<()> {
    match wrapping_of(input, wrappings)? {
        None => visit(input),
        Some(Wrapping::Zip) => zip_file::each_tile(input, wrappings - 1, visit),
        Some(Wrapping::Gzip(bytes, name)) => {
            Input::over(bytes, None, &name, input.beside, |inside| {
                each_tile(inside, wrappings - 1, visit)
            })
        }
    }
}

fn is_tar(first_block: &[u8]) -> bool {
    first_block.len() as u64 == TAR_BLOCK && {
        let mut summed = tar::Header::from_byte_slice(first_block).clone();
        let stated = summed.cksum().ok();
        summed.set_cksum();
        stated.is_some() && stated == summed.cksum().ok()
    }
}

fn gunzip(input: &mut Input) -> Result<Option<Wrapping>> {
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
    Ok(Some(Wrapping::Gzip(spool(MultiGzDecoder::new(&mut *input.bytes))?, name)))
}
