//! Reading an owner's region files as OpenSim does.

mod find;
mod ini;
mod section;
mod xml;

use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::{Hosting, Layout, Region};
use crate::{
    Error, Result,
    base::{
        note::{Note, texts},
        text,
    },
};
pub(crate) use find::is_region_file;
use section::Section;

/// The regions that an owner's files define.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RegionFiles {
    /// The regions, with their names.
    pub layout: Layout,
    /// What was assumed in reading, and what OpenSim ignores, for the user to hear.
    pub notes: Vec<String>,
    pub(crate) typed_notes: Vec<Note>,
}

/// Reads one region file, or a folder of them: each `.ini` and `.xml`, and DreamGrid's
/// `GROUP/Region/NAME.ini`. `code_page`, such as `windows-1251`, makes the names in files that are not
/// Unicode readable. It does not change the names that OpenSim holds.
pub fn read_regions(path: impl AsRef<Path>, code_page: Option<&str>) -> Result<RegionFiles> {
    let path = path.as_ref();
    let unknown = |label: &str| {
        Error::setting(
            "encoding",
            format!(
                "{label:?} is not a known encoding. Try a name such as windows-1250 or shift_jis"
            ),
        )
    };
    let code_page = code_page
        .map(|label| Encoding::for_label(label.as_bytes()).ok_or_else(|| unknown(label)))
        .transpose()?;
    let mut reader = Reader { code_page, in_folder: path.is_dir(), notes: Vec::new() };
    let files = if reader.in_folder {
        find::region_files(path, &mut reader.notes).map_err(|error| error.in_file(path))?
    } else {
        vec![path.into()]
    };
    let regions = reader.read_all(&files)?;
    if regions.is_empty() {
        return Err(no_regions().in_file(path));
    }
    reader.finish(regions)
}

/// Reads files that were picked by hand. Some may be other settings, which lay beside them.
pub(crate) fn read_region_files(files: &[PathBuf]) -> Result<RegionFiles> {
    let mut reader = Reader { code_page: None, in_folder: files.len() > 1, notes: Vec::new() };
    let regions = reader.read_all(files)?;
    if regions.is_empty() {
        return Err(no_regions());
    }
    reader.finish(regions)
}

/// A region, and what else its file says that a running simulator goes by.
pub(crate) struct DefinedRegion {
    pub(crate) region: Region,
    pub(crate) file: PathBuf,
    /// It stays the same when the region is renamed or moved.
    pub(crate) uuid: Option<String>,
    /// DreamGrid's `Enabled`. OpenSim itself ignores the key.
    pub(crate) is_enabled: bool,
    /// DreamGrid's `SmartStart`, which puts an empty region to sleep.
    pub(crate) may_sleep: bool,
    pub(crate) port: Option<u16>,
    pub(crate) hosting: Hosting,
}

fn is_uuid(text: &str) -> bool {
    text.split('-').map(str::len).eq([8, 4, 4, 4, 12])
        && text.chars().all(|letter| letter == '-' || letter.is_ascii_hexdigit())
        && text.contains(|letter| !matches!(letter, '0' | '-'))
}

/// Each region in a folder. They may overlap, as DreamGrid keeps the files of regions that are turned
/// off. A file with a mistake gets a note, which does not quote it.
pub(crate) fn read_each_region(folder: &Path, notes: &mut Vec<Note>) -> Vec<DefinedRegion> {
    let reader = Reader { code_page: None, in_folder: true, notes: Vec::new() };
    let mut found = Vec::new();
    for file in find::region_files(folder, &mut Vec::new()).unwrap_or_default() {
        let define = |section: &Section| {
            Ok(DefinedRegion {
                region: section.region(&mut Vec::new())?,
                file: file.clone(),
                uuid: section.text("RegionUUID").filter(|text| is_uuid(text)),
                is_enabled: section.text("Enabled").is_none_or(|text| text != "false"),
                may_sleep: section.text("SmartStart").is_some_and(|text| text == "true"),
                port: section.text("InternalPort").and_then(|text| text.parse().ok()),
                hosting: Hosting::from_keys(|name| section.as_written(name)),
            })
        };
        let sections = reader.sections(&file, &mut Vec::new());
        match sections.and_then(|all| all.iter().map(define).collect::<Result<Vec<_>>>()) {
            Ok(regions) => found.extend(regions),
            Err(error) => notes.push(match error {
                Error::Line { line, .. } => note!(
                    "Left out {:?}, which has a mistake in line {line}.",
                    file.file_name().unwrap_or_default()
                ),
                _ => note!(
                    "Left out {:?}, which cannot be read.",
                    file.file_name().unwrap_or_default()
                ),
            }),
        }
    }
    found
}

fn no_regions() -> Error {
    Error::Unreadable("found no regions here. Name OpenSim's bin/Regions folder, or an .ini with a [name] and a Location line for each region".into())
}

struct Reader {
    code_page: Option<&'static Encoding>,
    /// A folder may hold other settings too, as DreamGrid's do.
    in_folder: bool,
    notes: Vec<Note>,
}

impl Reader {
    fn finish(self, regions: Vec<Region>) -> Result<RegionFiles> {
        let notes = texts(&self.notes);
        Ok(RegionFiles { layout: Layout::new(regions)?, notes, typed_notes: self.notes })
    }

    fn read_all(&mut self, files: &[PathBuf]) -> Result<Vec<Region>> {
        let mut regions = Vec::new();
        for file in files {
            let mut notes = Vec::new();
            regions.extend(self.read(file, &mut notes).map_err(|error| error.in_file(file))?);
            self.notes.extend(notes.into_iter().map(|note| note.about_file(file)));
        }
        Ok(regions)
    }

    fn read(&self, file: &Path, notes: &mut Vec<Note>) -> Result<Vec<Region>> {
        self.sections(file, notes)?.iter().map(|section| section.region(notes)).collect()
    }

    fn sections(&self, file: &Path, notes: &mut Vec<Note>) -> Result<Vec<Section>> {
        let bytes = text::read_settings_bytes(file)?;
        let sections = if find::has_extension(file, "xml") {
            xml::sections(&bytes, self.code_page, notes)?
        } else {
            ini::sections(&bytes, self.code_page, notes)?
        };
        if self.in_folder && !sections.iter().any(Section::is_about_a_region) {
            notes.push("This file defines no region, so it was left out.".into());
            return Ok(Vec::new());
        }
        Ok(sections)
    }
}
