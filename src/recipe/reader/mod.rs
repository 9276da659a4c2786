//! Reading a recipe that someone may have edited in Notepad.

mod files;

use std::{path::Path, sync::Arc};

use toml::{
    Spanned,
    de::{DeTable, DeValue},
};

use super::{
    Pad, Preset, Recipe, Stroke, Tool,
    key::{Key, Visitor, key},
    keys::{self, EDIT_SECTION, PAD_SECTION, VERSION},
    stroke::{self, Written},
    value::{Value, is_auto},
};
use crate::{
    Error, Result,
    base::{choice::closest, text},
};

/// Letters of the user's own text that a message repeats.
const LONGEST_QUOTE: usize = 60;

impl Recipe {
    /// Reads a recipe file, in UTF-8 or UTF-16 and with any line ends. See [`Recipe::from_toml`].
    pub fn load(path: impl AsRef<Path>, preset: Option<Preset>) -> Result<Self> {
        let path = path.as_ref();
        let folder = path.parent().unwrap_or(Path::new(""));
        let recipe = text::read_settings_bytes(path)
            .and_then(|bytes| Self::from_toml(&text::decode(&bytes, None).content, folder, preset));
        let (mut recipe, file) =
            (recipe.map_err(|error| error.in_file(path))?, Arc::<Path>::from(path));
        recipe.edits.iter_mut().for_each(|stroke| stroke.written.file = Some(file.clone()));
        Ok(recipe)
    }

    /// Reads a recipe whose file names start from `folder`. Missing keys come from `preset`, or else
    /// from the preset that the recipe names.
    pub fn from_toml(text: &str, folder: &Path, preset: Option<Preset>) -> Result<Self> {
        Self::read(text, folder, preset, true)
    }

    /// Reads text that nobody sees, so that an error names its setting and not its line.
    pub(crate) fn from_made_up_toml(text: &str) -> Result<Self> {
        Self::read(text, Path::new(""), None, false).map_err(|error| match error {
            Error::Line { problem, .. } => Error::Unreadable(problem),
            other => other,
        })
    }

    fn read(text: &str, folder: &Path, preset: Option<Preset>, by_line: bool) -> Result<Self> {
        let document = DeTable::parse(text).map_err(|error| syntax_error(text, &error))?;
        let root = document.get_ref();
        let mut reader = Reader {
            text,
            line_ends: text.match_indices('\n').map(|(at, _)| at).collect(),
            by_line,
            root,
            section: "",
            table: Some(root),
            known: Vec::new(),
            lines: Vec::new(),
            error: None,
        };
        let version = reader.check_version()?;
        let mut named = Preset::Island;
        reader.key(&mut named, key("preset", "", ""));
        let mut recipe = Self::new(preset.unwrap_or(named), 1);
        reader.read_files(&mut recipe, folder, version);
        if root
            .get("coast")
            .and_then(|coast| coast.get_ref().get("sea"))
            .is_some_and(|sea| !is_auto(sea.get_ref()))
        {
            // As with a flag, the share of land then suits the sea, unless the recipe gives one.
            recipe.coast.land = None;
        }
        reader.section("");
        keys::settings(&mut recipe, &mut reader);
        recipe.preset = preset.unwrap_or(named);
        reader.read_pads(&mut recipe.pads);
        reader.read_edits(&mut recipe.edits)?;
        reader.check_for_unknown_keys("", root)?;
        // A preset that overrides the file's may be newer than the file.
        if by_line && preset.is_none() && recipe.version() > version {
            reader.check(Err(Error::setting(
                "version",
                format!("must be {} for the settings in this recipe", recipe.version()),
            )));
        }
        reader.check(recipe.validate());
        reader.error.map_or(Ok(recipe), Err)
    }

    /// Turns off what a preset would do to a file's heights, so that only the keys that are written change them.
    fn drop_the_presets_reworking(&mut self) {
        (self.erosion.amount, self.erosion.streams) = (0.0, 0.0);
        (self.coast.cliffs, self.rock.strata) = (0.0, 0.0);
        (self.smooth, self.terraces) = (0.0, 0);
    }
}

fn line_at(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
}

fn syntax_error(text: &str, error: &toml::de::Error) -> Error {
    let line = line_at(text, error.span().map_or(0, |span| span.start));
    let content =
        text.lines().nth(line - 1).unwrap_or_default().split('#').next().unwrap_or_default().trim();
    let value = content.split_once('=').map(|(_, value)| value.trim());
    let fix = match value {
        _ if error.message().contains("duplicate") => "Delete one of the two".into(),
        _ if content.contains(['“', '”', '‘', '’']) => {
            "Use straight quotes, \", in place of curly ones".into()
        }
        _ if content.contains('\u{a0}') => "Retype the spaces: one is a no-break space".into(),
        _ if content.contains('\\') => {
            "Put a Windows path in single quotes: 'C:\\terrains\\sketch.png'".into()
        }
        Some(value) if value.replace(',', ".").parse::<f32>().is_ok() && value.contains(',') => {
            "Write decimals with a point, and no commas: 0.5".into()
        }
        Some(value) if value.starts_with('.') => format!("Write 0{value}"),
        Some(value) if value.starts_with(|first: char| first.is_ascii_digit()) => {
            "Write the number alone, with no unit and no leading zero".into()
        }
        Some(value) if value.starts_with(char::is_alphabetic) => {
            format!("Put words in quotes: \"{value}\"")
        }
        _ => "Each line must read name = value, or [section], or begin with #".to_string(),
    };
    Error::line(
        line,
        format!(
            "cannot read {:?} ({}). {fix}",
            content.chars().take(LONGEST_QUOTE).collect::<String>(),
            error.message()
        ),
    )
}

type Entry<'a> = &'a Spanned<DeValue<'a>>;

struct Reader<'a> {
    text: &'a str,
    line_ends: Vec<usize>,
    /// Mistakes are told by their line.
    by_line: bool,
    root: &'a DeTable<'a>,
    section: &'static str,
    table: Option<&'a DeTable<'a>>,
    /// Every (section, key) that a recipe may hold.
    known: Vec<(&'static str, &'static str)>,
    /// Where each key that was read stands.
    lines: Vec<(&'static str, usize)>,
    /// The first mistake.
    error: Option<Error>,
}

impl Visitor for Reader<'_> {
    fn section(&mut self, name: &'static str) {
        self.section = name;
        self.table = Some(self.root);
        if !name.is_empty() {
            self.known.push(("", name));
            self.table =
                self.root.get(name).and_then(|entry| self.as_table(entry, &format!("[{name}]")));
        }
    }

    fn key(&mut self, value: &mut dyn Value, Key { name, .. }: Key) {
        if !self.known.contains(&(self.section, name)) {
            self.known.push((self.section, name));
        }
        let Some(entry) = self.table.and_then(|table| table.get(name)) else { return };
        self.lines.push((name, self.line_of(entry)));
        if let Err(expected) = value.read(entry.get_ref()) {
            let typed: String = self.text[entry.span()].chars().take(LONGEST_QUOTE).collect();
            let problem = format!("cannot be {typed}: it must be {expected}");
            self.check(Err(Error::setting(name, problem)));
        }
    }
}

impl<'a> Reader<'a> {
    fn line_of(&self, entry: Entry) -> usize {
        1 + self.line_ends.partition_point(|&end| end < entry.span().start)
    }

    fn fail(&mut self, at: Entry, problem: String) {
        self.error.get_or_insert(Error::line(self.line_of(at), problem));
    }

    /// Gives a refused setting the line that it came from.
    fn check(&mut self, checked: Result<()>) {
        let Err(error) = checked else { return };
        let line = self
            .lines
            .iter()
            .rev()
            .find(|(key, _)| matches!(&error, Error::Setting { name, .. } if name == key));
        self.error.get_or_insert(match line {
            Some(&(_, line)) if self.by_line => Error::line(line, error.to_string()),
            _ => error,
        });
    }

    fn as_table(&mut self, entry: Entry<'a>, heading: &str) -> Option<&'a DeTable<'a>> {
        let table = entry.get_ref().as_table();
        if table.is_none() {
            self.fail(
                entry,
                format!("this must be a section: a line {heading}, with its settings below it"),
            );
        }
        table
    }

    fn require(&mut self, entry: Entry<'a>, keys: &[&str]) {
        if let Some(key) =
            keys.iter().find(|key| self.table.is_some_and(|table| !table.contains_key(**key)))
        {
            self.fail(entry, format!("this {} section needs a line {key} = ...", self.section));
        }
    }

    fn check_version(&mut self) -> Result<u32> {
        let mut version = 0;
        self.key(&mut version, key("version", "", ""));
        match (self.lines.last(), version) {
            (Some(_), 1..=VERSION) => Ok(version),
            (Some(&(_, line)), _) if version > VERSION => Err(Error::line(
                line,
                format!(
                    "this recipe is version {version}, from a newer simterra; this one reads up to version {VERSION}. Update simterra"
                ),
            )),
            (line, _) => Err(Error::line(
                line.map_or(1, |found| found.1),
                format!(
                    "a recipe must begin with the line: version = 1, or up to version = {VERSION} for the newer settings"
                ),
            )),
        }
    }

    fn read_pads(&mut self, pads: &mut Vec<Pad>) {
        self.known.push(("", PAD_SECTION));
        self.section = PAD_SECTION;
        for entry in self.root.get(PAD_SECTION).map_or(&[][..], one_or_many) {
            self.table = self.as_table(entry, "[[pad]]");
            self.require(entry, &["x", "y", "radius"]);
            let mut pad = Pad::new(0.0, 0.0, 1.0);
            keys::pad(&mut pad, self);
            self.check(pad.validate());
            pads.push(pad);
        }
    }

    fn read_edits(&mut self, edits: &mut Vec<Stroke>) -> Result<()> {
        self.known.push(("", EDIT_SECTION));
        self.section = EDIT_SECTION;
        let entries = self.root.get(EDIT_SECTION).map_or(&[][..], one_or_many);
        stroke::check_count(entries.len())?;
        for (entry, number) in entries.iter().zip(1..) {
            self.table = self.as_table(entry, "[[edit]]");
            self.require(entry, &["tool", "points"]);
            let written =
                Written { file: None, line: self.by_line.then(|| self.line_of(entry)), number };
            let mut stroke = Stroke { written, ..Stroke::new(Tool::Raise, [], 1.0) };
            keys::stroke(&mut stroke, false, self);
            if stroke.tool.usual_width().is_none() {
                self.require(entry, &["width"]);
            }
            if self.by_line {
                self.check(stroke.validate());
            }
            edits.push(stroke);
            if self.error.is_some() {
                break;
            }
        }
        Ok(())
    }

    fn check_for_unknown_keys(&self, section: &str, table: &DeTable) -> Result<()> {
        for (key, entry) in table {
            let name: &str = key.get_ref();
            if !self.known.contains(&(section, name)) {
                return Err(Error::line(
                    line_at(self.text, key.span().start),
                    format!("unknown key {name:?}. {}", self.hint(section, name)),
                ));
            }
            if section.is_empty() {
                let mut tables =
                    one_or_many(entry).iter().filter_map(|entry| entry.get_ref().as_table());
                tables.try_for_each(|inner| self.check_for_unknown_keys(name, inner))?;
            }
        }
        Ok(())
    }

    fn hint(&self, section: &str, typed: &str) -> String {
        let mut beside: Vec<&str> =
            self.known.iter().filter(|known| known.0 == section).map(|known| known.1).collect();
        let exact = self.known.iter().find(|known| known.1 == typed).map(|known| known.1);
        let meant = exact
            .or_else(|| closest(typed, beside.clone()))
            .or_else(|| closest(typed, self.known.iter().map(|known| known.1)));
        match meant.and_then(|meant| {
            self.known
                .iter()
                .filter(|known| known.1 == meant)
                .max_by_key(|known| known.0 == section)
        }) {
            Some((home, key)) if *home == section => format!("Did you mean {key}?"),
            Some(("", key)) => format!("Put {key} at the top, above every [section]"),
            Some((home, key)) => format!("Put {key} in the [{home}] section"),
            None => {
                beside.sort_unstable();
                beside.dedup();
                format!("The keys here are: {}", beside.join(", "))
            }
        }
    }
}

fn one_or_many<'a, 'text>(entry: &'a Spanned<DeValue<'text>>) -> &'a [Spanned<DeValue<'text>>] {
    entry.get_ref().as_array().map_or(std::slice::from_ref(entry), |many| many)
}
