//! Writing a recipe as commented TOML.

use std::path::{Path, PathBuf};

use super::{
    EstateRegion, InputFile, Recipe,
    key::{Key, Visitor, key},
    keys,
    value::Value,
};
use crate::Choice;

struct Writer {
    text: String,
    /// Keys that came later are left out, so that an older simterra can read what it could make.
    version: u32,
    /// A section's heading waits for its first key.
    heading: String,
}

impl Visitor for Writer {
    fn section(&mut self, name: &'static str) {
        self.heading = format!("\n[{name}]\n");
    }

    fn key(&mut self, value: &mut dyn Value, Key { name, help, since, .. }: Key) {
        if since <= self.version {
            self.text += &std::mem::take(&mut self.heading);
            let line = format!("{name} = {}", value.to_toml());
            self.text +=
                &if help.is_empty() { line + "\n" } else { format!("{line:<27} # {help}\n") };
        }
    }
}

impl Recipe {
    /// Every setting as TOML, for a file in `folder`. Files inside that folder are named relative to it,
    /// so that it can be moved whole. See also [`Recipe::with_readings`].
    pub fn to_toml(&self, folder: &Path) -> String {
        let command = if self.existing.regions.is_empty() { "generate" } else { "estate" };
        let text = format!(
            "# A simterra recipe. Make this land again with: simterra {command} --recipe FILE\n"
        );
        let mut out = Writer { text, version: self.version(), heading: String::new() };
        out.key(&mut self.version(), key("version", "Version", "leave this as it is"));
        let mut recipe = self.clone();
        keys::settings(&mut recipe, &mut out);
        for pad in &mut recipe.pads {
            out.heading = format!("\n[[{}]]\n", keys::PAD_SECTION);
            keys::pad(pad, &mut out);
        }
        let folder = &absolute(folder);
        let write_file = |section, file: &InputFile, out: &mut Writer| {
            out.section(section);
            let mut file = InputFile { path: seen_from(folder, &file.path), ..file.clone() };
            file.options.other_tiles.iter_mut().for_each(|tile| *tile = seen_from(folder, tile));
            keys::input_file(&mut file, out);
        };
        if let Some(source) = &self.source {
            write_file(keys::SOURCE_SECTION, source, &mut out);
            keys::source(&mut recipe, &mut out);
        }
        for (side, file) in self.neighbours.iter() {
            write_file(side.name(), file, &mut out);
            keys::offset(&mut self.neighbours.offset(side), &mut out);
        }
        if let Some(kept) = &mut recipe.kept_builds {
            out.section(keys::KEPT_BUILDS_SECTION);
            kept.archive.path = seen_from(folder, &kept.archive.path);
            keys::kept_builds(kept, &mut out);
        }
        if let Some(kept) = &mut recipe.existing.land {
            write_file(keys::KEPT_LAND_SECTION, &kept.present.file, &mut out);
            keys::kept_land(&mut kept.at, &mut out);
        }
        if let Some(locked) = &self.existing.locked {
            write_file(keys::LOCKED_SECTION, &locked.file, &mut out);
        }
        if let Some(textures) = &mut recipe.existing.textures {
            out.section(keys::KEPT_TEXTURES_SECTION);
            keys::kept_textures(textures, &mut out);
        }
        for EstateRegion { region, fate, mut present } in recipe.existing.regions {
            out.heading = format!("\n[[{}]]\n", keys::REGION_SECTION);
            present.iter_mut().for_each(|old| old.file.path = seen_from(folder, &old.file.path));
            let (at, size) = (region.location().into(), region.size());
            let (name, fate) = (region.console_name().map(Into::into), Some(fate));
            let mut region = keys::RegionKeys { at, size, name, fate, present };
            keys::estate_region(&mut region, true, &mut out);
        }
        for stroke in &mut recipe.edits {
            out.heading = format!("\n[[{}]]\n", keys::EDIT_SECTION);
            keys::stroke(stroke, true, &mut out);
        }
        out.text
    }
}

fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.into())
}

/// The `folder` is absolute already.
fn seen_from(folder: &Path, file: &Path) -> PathBuf {
    let file = absolute(file);
    match file.strip_prefix(folder) {
        // Forward slashes work on every system.
        Ok(inside) => {
            inside.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/").into()
        }
        Err(_) => file,
    }
}
