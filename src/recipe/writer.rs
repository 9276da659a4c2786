//! Writing a recipe as commented TOML.

use std::path::{Path, PathBuf};

use super::{
    InputFile, Recipe,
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
        let text =
            "# A simterra recipe. Make this land again with: simterra generate --recipe FILE\n"
                .into();
        let mut out = Writer { text, version: self.version(), heading: String::new() };
        out.key(&mut self.version(), key("version", "Version", "leave this as it is"));
        let mut recipe = self.clone();
        keys::settings(&mut recipe, &mut out);
        for pad in &mut recipe.pads {
            out.heading = format!("\n[[{}]]\n", keys::PAD_SECTION);
            keys::pad(pad, &mut out);
        }
        let write_file = |section, file: &InputFile, out: &mut Writer| {
            out.section(section);
            keys::input_file(
                &mut InputFile { path: seen_from(folder, &file.path), ..file.clone() },
                out,
            );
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
        for stroke in &mut recipe.edits {
            out.heading = format!("\n[[{}]]\n", keys::EDIT_SECTION);
            keys::stroke(stroke, true, &mut out);
        }
        out.text
    }
}

fn seen_from(folder: &Path, file: &Path) -> PathBuf {
    let absolute = |path: &Path| {
        std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.into())
    };
    let file = absolute(file);
    match file.strip_prefix(absolute(folder)) {
        // Forward slashes work on every system.
        Ok(inside) => {
            inside.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/").into()
        }
        Err(_) => file,
    }
}
