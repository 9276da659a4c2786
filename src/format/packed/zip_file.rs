//! The terrains in a ZIP: one that is picked, or tiles that are joined.

use std::{
    collections::HashMap,
    io::{Read, Seek},
    path::Path,
};

use zip::{ZipArchive, result::ZipError};

use super::{failed, spool, too_large, unpacked};
use crate::{
    Error, Result,
    base::note::Note,
    format::{
        Format, Input, ReadOptions, Rules, TerrainFile,
        companions::{self, Companions, ending_of},
        file_set::{may_be_a_tile, named_format},
        survey::mosaic::Mosaic,
    },
    heightmap::MAX_BYTES,
};

const MOST_NAMED: usize = 20;
/// Points as text take eight times the room of their heights.
const MOST_BYTES_OF_TILES: u64 = 8 * MAX_BYTES;
/// A shorter text is a read-me, and no list of points.
const SHORTEST_POINT_LIST: u64 = 100_000;

/// An index in the ZIP, and a name.
type Entry = (usize, String);

struct Zip<R> {
    archive: ZipArchive<R>,
    entries: Vec<Entry>,
    by_lower_case_name: HashMap<String, usize>,
}

fn zip_failed(error: ZipError) -> Error {
    match error {
        ZipError::Io(error) => failed(&error),
        ZipError::InvalidArchive(_) => Error::Unreadable("this ZIP is damaged or cut off. Download it again".into()),
        _ => Error::Unreadable("this ZIP has a password, or a compression that simterra cannot unpack. Unpack it first".into()),
    }
}

fn is_a_picture((_, name): &Entry) -> bool {
    use Format::{Bmp, Gif, Jpeg, Png, WebP};
    matches!(named_format(name.as_ref()), Some(Png | Jpeg | Gif | Bmp | WebP))
}

fn is_known_by(rules: Rules, (_, name): &Entry) -> bool {
    named_format(name.as_ref()).is_some_and(|format| format.since() <= rules)
}

impl<R: Read + Seek> Zip<R> {
    fn open(bytes: R) -> Result<Self> {
        let archive = ZipArchive::new(bytes).map_err(zip_failed)?;
        let names = archive.file_names().enumerate();
        let mut entries: Vec<Entry> = names
            .filter_map(|(index, name)| Some((index, name.ok()?.replace('\\', "/"))))
            .collect();
        entries.retain(|(_, name)| !name.ends_with('/') && !name.starts_with("__MACOSX/"));
        entries.sort_by(|a, b| a.1.cmp(&b.1));
        let by_lower_case_name =
            entries.iter().map(|(index, name)| (name.to_lowercase(), *index)).collect();
        Ok(Self { archive, entries, by_lower_case_name })
    }

    fn index_of(&self, name: &Path) -> Option<usize> {
        self.by_lower_case_name.get(&name.to_string_lossy().to_lowercase()).copied()
    }

    fn length_of(&mut self, (index, _): &Entry) -> u64 {
        self.archive.by_index_raw(*index).map_or(0, |entry| entry.size())
    }

    /// Its terrains, in the order of their numbers. Formats that came later take the later numbers.
    fn terrains(&mut self, rules: Rules) -> Vec<Entry> {
        let is_terrain = |entry: &Entry| {
            let name = Path::new(&entry.1);
            let has_a_header = || companions::has_a_header(name, |it| self.index_of(it).is_some());
            is_known_by(rules, entry)
                || rules == Rules::Third && (ending_of(name) == "zip" || has_a_header())
        };
        let mut found: Vec<Entry> =
            self.entries.iter().filter(|it| is_terrain(it)).cloned().collect();
        // Beside elevation data, pictures are only its previews. An editor's OpenEXR is their equal.
        let outranks_pictures = |entry: &Entry| {
            !is_a_picture(entry) && !["exr", "zip"].contains(&&*ending_of(entry.1.as_ref()))
        };
        if found.iter().any(outranks_pictures) {
            found.retain(|entry| !is_a_picture(entry));
        }
        if found.is_empty() && rules == Rules::Third {
            found.clone_from(&self.entries);
            found.retain(|entry| {
                ["txt", "csv"].contains(&&*ending_of(entry.1.as_ref()))
                    && self.length_of(entry) >= SHORTEST_POINT_LIST
            });
        }
        found.sort_by_key(|entry| !is_known_by(Rules::Second, entry));
        found
    }

    /// Those of its terrains that may be tiles.
    fn tiles(&mut self) -> Vec<Entry> {
        let mut tiles = self.terrains(Rules::Third);
        tiles.retain(|(_, name)| {
            may_be_a_tile(name.as_ref()) || named_format(name.as_ref()).is_none()
        });
        tiles
    }

    fn with_entry<T>(
        &mut self,
        (index, name): &Entry,
        rules: Rules,
        read: impl FnOnce(&mut Input) -> Result<T>,
    ) -> Result<T> {
        let beside = Companions::find(name.as_ref(), |name| {
            let index = self.index_of(name).filter(|_| rules == Rules::Third)?;
            let entry = self.archive.by_index(index).map_err(zip_failed);
            Some(entry.and_then(|entry| companions::read_small(entry, name)))
        })?;
        let entry = self.archive.by_index(*index).map_err(zip_failed)?;
        if entry.size() > MAX_BYTES {
            return Err(too_large());
        }
        Input::over(spool(entry)?, None, name.as_ref(), &beside, read)
    }

    fn each_tile(
        &mut self,
        wrappings: usize,
        visit: &mut dyn FnMut(&mut Input) -> Result<()>,
    ) -> Result<()> {
        let tiles = self.tiles();
        let lengths = tiles.iter().map(|tile| self.length_of(tile));
        if lengths.fold(0, u64::saturating_add) > MOST_BYTES_OF_TILES {
            return Err(Error::TooLarge(format!(
                "the tiles unpack to more than the limit of {} GB. Use fewer tiles",
                MOST_BYTES_OF_TILES >> 30
            )));
        }
        tiles.iter().try_for_each(|tile| {
            self.with_entry(tile, Rules::Third, |input| super::each_tile(input, wrappings, visit))
        })
    }
}

/// The names of a ZIP's terrains, in the order of their numbers.
pub(in crate::format) fn names_in(bytes: impl Read + Seek) -> Result<Vec<String>> {
    let terrains = Zip::open(std::io::BufReader::new(bytes))?.terrains(Rules::Third);
    Ok(terrains.into_iter().map(|(_, name)| name).collect())
}

pub(super) fn each_tile(
    input: &mut Input,
    wrappings: usize,
    visit: &mut dyn FnMut(&mut Input) -> Result<()>,
) -> Result<()> {
    Zip::open(&mut *input.bytes)?.each_tile(wrappings, visit)
}

pub(super) fn read(
    input: &mut Input,
    options: &ReadOptions,
    wrappings: usize,
) -> Result<TerrainFile> {
    let mut zip = Zip::open(&mut *input.bytes)?;
    let found = zip.terrains(options.rules);
    let mut unjoined = Note::default();
    if options.rules == Rules::Third && options.region.is_none() && zip.tiles().len() > 1 {
        let each_tile =
            &mut |visit: &mut dyn FnMut(&mut Input) -> _| zip.each_tile(wrappings, visit);
        match Mosaic::plan(each_tile, options) {
            Ok(mosaic) => return mosaic.read(each_tile, options),
            Err(cause) => unjoined = note!(". ") + cause.note().capitalised(),
        }
    }
    let entry = pick(&found, options.region.as_deref(), unjoined.clone())?;
    let left_out = (found.len() > 1 && options.region.is_none()).then(|| {
        note!("Only {:?} was read, and the other terrains were left out", entry.1) + unjoined + "."
    });
    // A name that picked nothing here may pick a region of the archive inside.
    let was_picked = found.iter().filter(|other| is_known_by(Rules::Second, other)).count() > 1
        || options.region.as_deref().is_some_and(|wanted| is_named(entry, wanted))
        || found.first() != Some(entry);
    let options =
        ReadOptions { region: options.region.clone().filter(|_| !was_picked), ..options.clone() };
    let mut file =
        zip.with_entry(entry, options.rules, |inside| super::read(inside, &options, wrappings))?;
    file.typed_notes.extend(left_out);
    Ok(unpacked(file, entry.1.as_ref()))
}

fn is_named((_, name): &Entry, wanted: &str) -> bool {
    name.eq_ignore_ascii_case(wanted) || name.ends_with(&format!("/{wanted}"))
}

/// `unjoined` says why the terrains are no set of tiles.
fn pick<'a>(found: &'a [Entry], wanted: Option<&str>, unjoined: Note) -> Result<&'a Entry> {
    let listing = || {
        let numbered = found.iter().zip(1..=MOST_NAMED);
        numbered
            .map(|((_, name), number)| format!("{number} {name:?}"))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let chosen = wanted.and_then(|wanted| {
        let numbered = || found.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        found.iter().find(|entry| is_named(entry, wanted)).or_else(numbered)
    });
    // A command that took the one terrain of an older format must still work.
    let older = found.iter().filter(|entry| is_known_by(Rules::Second, entry)).count();
    match (chosen, found, wanted) {
        (Some(entry), ..) => Ok(entry),
        (_, [], _) => Err(Error::Unreadable(
            "this ZIP holds no terrain of a format that simterra reads. Unpack it, and look".into(),
        )),
        (_, [first, others @ ..], _) if others.is_empty() || older == 1 => Ok(first),
        (.., None) => Err(Error::curable(
            Error::Ambiguous,
            note!("this ZIP holds {} terrains: {}", found.len(), listing())
                + unjoined
                + by_flag!(". Pick one with --region NAME, or by its number"),
        )),
        (.., Some(wanted)) => Err(Error::setting(
            "region",
            format!("{wanted:?} does not name a terrain in this ZIP. It holds: {}", listing()),
        )),
    }
}
