//! Copies of the files that the owner has opened. The page knows each as `ID/NAME`, and by no path.

use std::{
    collections::HashMap,
    fs,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::{Mutex, PoisonError},
};

use anyhow::{Context, Result, ensure};

use super::ids::{is_id, new_id};
use crate::{
    KeptBuilds, Recipe,
    format::{self, ReadOptions},
    heightmap::{MAX_BYTES, MAX_GB},
    recipe::PresentLand,
    sim::Backup,
};

/// A recipe, its source, and a file for each region of the largest estate.
const MOST_IN_A_BUNDLE: usize = 2 + 64 * 64;
const LONGEST_STEM: usize = 50;
const LONGEST_EXTENSION: usize = 10;

pub(crate) struct Uploads {
    folder: PathBuf,
    /// The archive whose builds were last kept, so that it is not read for every change.
    last_archive: Mutex<Option<KeptBuilds>>,
    /// The same, for the kept land of the last recipe that had any.
    last_lands: Mutex<HashMap<PathBuf, Vec<PresentLand>>>,
    /// The same, for the opened file.
    last_facts: Mutex<Option<(PathBuf, ReadOptions, Facts)>>,
}

/// What a terrain file tells of its place.
#[derive(Clone, Copy)]
pub(super) struct Facts {
    pub(super) size: (usize, usize),
    /// The level that its land was made for.
    pub(super) water: Option<f32>,
    /// For an archive: how many builds it holds.
    pub(super) objects: Option<usize>,
    /// It is real elevation data.
    pub(super) is_survey: bool,
}

pub(crate) fn too_large() -> String {
    format!(
        "That file is over {MAX_GB} GB, which is more than the studio opens. If it is an archive, save it without its assets."
    )
}

/// The owner's name for a file, less whatever some system would take for more than a name. It is kept
/// because it tells the format, and an elevation tile's latitude.
pub(crate) fn harmless(name: &str) -> String {
    let name = name.rsplit(['/', '\\']).next().unwrap_or_default();
    let name = name.replace(|letter: char| letter.is_control() || "<>:\"|?*".contains(letter), "_");
    let name = name.trim_end_matches([' ', '.']);
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
    let cut = |text: &str, most| {
        text.trim_start().chars().take(most).collect::<String>().trim_matches([' ', '.']).to_owned()
    };
    let (mut stem, extension) = (cut(stem, LONGEST_STEM), cut(extension, LONGEST_EXTENSION));
    let device = stem.split('.').next().unwrap_or_default().trim_end().to_uppercase();
    let device = device.trim_end_matches(char::is_numeric);
    if stem.is_empty()
        || ["CON", "PRN", "AUX", "NUL", "COM", "LPT", "CONIN$", "CONOUT$"].contains(&device)
    {
        stem = cut(&format!("_{stem}"), LONGEST_STEM);
    }
    if extension.is_empty() { stem } else { format!("{stem}.{extension}") }
}

impl Uploads {
    pub(crate) fn new(folder: PathBuf) -> Self {
        Self {
            folder,
            last_archive: Mutex::default(),
            last_lands: Mutex::default(),
            last_facts: Mutex::default(),
        }
    }

    /// An upload never changes, so what was read from it holds.
    pub(crate) fn remember(&self, kept: &mut KeptBuilds) {
        let mut last = self.last_archive.lock().unwrap_or_else(PoisonError::into_inner);
        last.iter().for_each(|last| kept.share_contents(last));
        *last = Some(kept.clone());
    }

    pub(super) fn remember_lands<'a>(&self, lands: impl Iterator<Item = &'a mut PresentLand>) {
        let mut last = self.last_lands.lock().unwrap_or_else(PoisonError::into_inner);
        let mut now = HashMap::<PathBuf, Vec<PresentLand>>::new();
        for land in lands {
            let mut known = last.get(&land.file.path).into_iter().flatten();
            if let Some(known) = known.find(|known| known.file == land.file) {
                land.contents = known.contents.clone();
            }
            now.entry(land.file.path.clone()).or_default().push(land.clone());
        }
        // A look at one of an estate's regions must not make it forget the others.
        if !now.keys().all(|path| last.contains_key(path)) {
            *last = now;
        }
    }

    pub(super) fn facts(&self, path: &Path, reading: &ReadOptions) -> Result<Facts> {
        let mut last = self.last_facts.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((.., facts)) = last.as_ref().filter(|last| last.0 == path && last.1 == *reading)
        {
            return Ok(*facts);
        }
        let file = format::read(path, reading)?;
        let size = (file.heightmap.width(), file.heightmap.height());
        let facts = Facts {
            size,
            water: file.known_water(),
            objects: file.objects,
            is_survey: file.cell_size.is_some(),
        };
        Ok(last.insert((path.into(), reading.clone(), facts)).2)
    }

    /// The id and the length of a file that is made from other uploads. It is made only if its `key` is new.
    pub(super) fn derived(
        &self,
        key: u64,
        name: &str,
        make: impl FnOnce(&Path) -> Result<()>,
    ) -> Result<(String, u64)> {
        let (id, name) = (format!("{key:016x}"), harmless(name));
        let path = self.folder.join(&id).join(&name);
        if !path.is_file() {
            fs::create_dir_all(self.folder.join(&id)).context("cannot keep a copy of the file")?;
            make(&path)?;
        }
        Ok((format!("{id}/{name}"), path.metadata()?.len()))
    }

    /// If the file is a ZIP of a recipe and its files, makes an upload of each.
    pub(crate) fn unpack_recipe(&self, path: &Path) -> Result<Option<Vec<String>>> {
        let is_a_recipe = |name: &str| name.to_lowercase().ends_with("-recipe.toml");
        let Ok(mut bundle) = zip::ZipArchive::new(fs::File::open(path)?) else { return Ok(None) };
        let names: Vec<String> = bundle.file_names().flatten().map(String::from).collect();
        if names.len() > MOST_IN_A_BUNDLE || !names.iter().any(|name| is_a_recipe(name)) {
            return Ok(None);
        }
        let damaged = "this ZIP is damaged. Download the recipe again";
        let mut room = MAX_BYTES.saturating_mul(4);
        let unpack = |(index, name): (usize, &String)| {
            let mut entry = bundle.by_index(index).context(damaged)?;
            let length = entry.size();
            ensure!(length <= MAX_BYTES.min(room), too_large());
            room -= length;
            let (upload, path) = self.reserve(name)?;
            io::copy(&mut entry.by_ref().take(length), &mut fs::File::create(path)?)
                .context(damaged)?;
            Ok(upload)
        };
        names.iter().enumerate().map(unpack).collect::<Result<_>>().map(Some)
    }

    /// A new upload's id, and where to write it.
    pub(crate) fn reserve(&self, name: &str) -> Result<(String, PathBuf)> {
        let (id, name) = (new_id(), harmless(name));
        fs::create_dir_all(self.folder.join(&id)).context("cannot keep a copy of the file")?;
        Ok((format!("{id}/{name}"), self.folder.join(id).join(name)))
    }

    /// The only way from a request's text to a path.
    pub(crate) fn path_of(&self, upload: &str) -> Result<PathBuf> {
        let parts =
            upload.split_once('/').filter(|(id, name)| is_id(id) && *name == harmless(name));
        let path =
            parts.map(|(id, name)| self.folder.join(id).join(name)).filter(|path| path.is_file());
        path.with_context(|| {
            format!("the studio has no copy of {:?}. Open that file again", harmless(upload))
        })
    }

    /// Copies in a file that the program was started with. A recipe brings the files that it names,
    /// since whoever started the program could read those anyway.
    pub(crate) fn import(&self, file: &Path) -> Result<Vec<String>> {
        let together = format::files_read_for(file, &ReadOptions::default())
            .unwrap_or_else(|_| vec![file.into()]);
        let mut uploads =
            together.iter().map(|file| self.copy_in(file)).collect::<Result<Vec<_>>>()?;
        if let Ok(mut recipe) = Recipe::load(file, None) {
            // The page asks for any that cannot be had.
            let named = recipe.files_mut().flat_map(|named| named.files().unwrap_or_default());
            uploads.extend(named.filter_map(|path| self.copy_in(&path).ok()));
        }
        Ok(uploads)
    }

    fn copy_in(&self, file: &Path) -> Result<String> {
        let mut source = crate::base::error::open(file).map_err(|error| error.in_file(file))?;
        let length = source.metadata()?.len();
        ensure!(length <= MAX_BYTES, "{}: {}", file.display(), too_large());
        let (upload, path) =
            self.reserve(&file.file_name().unwrap_or_default().to_string_lossy())?;
        io::copy(&mut source.by_ref().take(length), &mut fs::File::create(&path)?)?;
        if Backup::open(file).is_ok() {
            fs::copy(file.with_extension("json"), path.with_extension("json"))?;
        }
        Ok(upload)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::harmless;

    #[test]
    fn a_name_keeps_what_tells_its_format() {
        for (name, kept) in [
            ("N45E006.hgt", "N45E006.hgt"),
            ("Île & co (2).R32", "Île & co (2).R32"),
            ("..\\..\\a.r32", "a.r32"),
            ("..", "_"),
            ("nul.r32", "_nul.r32"),
            ("C:a.png:stream", "C_a.png_stream"),
        ] {
            assert_eq!(harmless(name), kept);
        }
    }

    proptest! {
        #![proptest_config(crate::testing::cases(500))]

        #[test]
        fn a_harmless_name_is_one_plain_part_of_a_path(name in "[a./\\\\ :é\\n]{0,70}") {
            let name = harmless(&name);
            prop_assert_eq!(&harmless(&name), &name);
            let parts: Vec<_> = std::path::Path::new(&name).components().collect();
            prop_assert!(matches!(parts[..], [std::path::Component::Normal(_)]));
        }
    }
}
