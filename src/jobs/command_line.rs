//! A job written out as the command that does it, for the user to copy.

use std::path::{Path, PathBuf};

use crate::{Recipe, format::ReadOptions, opensim::Layout};

pub(crate) struct Command {
    pub(crate) line: String,
    /// The files that must lie in the folder where it is run.
    pub(crate) needs: Vec<String>,
}

/// `simterra generate`, writing `STEM.r32`.
pub(crate) fn generate(recipe: &Recipe, recipe_name: &str, stem: &str) -> Command {
    let (mut words, needs) = recipe_flags(recipe, recipe_name);
    for extension in ["r32"].into_iter().chain(recipe.is_dressed().then_some("oar")) {
        words.extend(["-o".into(), format!("{stem}.{extension}")]);
    }
    Command { line: line("generate", &words), needs }
}

/// `simterra estate`, writing the folder `stem`. Without `region_files`, the layout is a rectangle.
pub(crate) fn estate(
    recipe: &Recipe,
    recipe_name: &str,
    layout: &Layout,
    region_files: &[PathBuf],
    stem: &str,
) -> Command {
    let (mut words, mut needs) = recipe_flags(recipe, recipe_name);
    if !recipe.existing.regions.is_empty() {
        // The recipe holds the layout.
    } else if region_files.is_empty() {
        let ((width, height), (x, y)) = (layout.extent(), layout.origin());
        let (across, up) = (width / recipe.size, height / recipe.size);
        words.extend([format!("--layout={across}x{up}"), format!("--at={x},{y}")]);
    } else {
        // The files give the sizes.
        words.retain(|word| !word.starts_with("--size="));
        let name =
            |file: &PathBuf| file.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let names: Vec<String> = region_files.iter().map(name).collect();
        words.push(format!("--regions={}", if let [only] = &names[..] { only } else { "." }));
        needs.extend(names);
    }
    words.push(format!("--dir={stem}"));
    Command { line: line("estate", &words), needs }
}

/// Flags that spell the recipe out if they can, or else name its file; and that file, if they need it.
fn recipe_flags(recipe: &Recipe, recipe_name: &str) -> (Vec<String>, Vec<String>) {
    match spelt_out(recipe) {
        Some(flags) => (flags, Vec::new()),
        None => (vec![format!("--recipe={recipe_name}")], vec![recipe_name.into()]),
    }
}

fn spelt_out(recipe: &Recipe) -> Option<Vec<String>> {
    if !recipe.edits.is_empty()
        || !recipe.existing.is_nothing()
        || recipe.without_edits().files_mut().next().is_some()
    {
        return None;
    }
    let mut flags = vec![format!("--preset={}", recipe.preset), format!("--seed={}", recipe.seed)];
    let mut usual = Recipe::new(recipe.preset, recipe.seed);
    if recipe.coast.sea.is_some() {
        // Its flag leaves the share of land open.
        usual.coast.land = None;
    }
    // The flag for the steepest slope turns this on.
    usual.strict_slope = recipe.max_slope.is_some();
    for (setting, usual) in recipe.settings().into_iter().zip(usual.settings()) {
        if setting.value != usual.value {
            flags.push(format!("--{}={}", setting.key.flag?.name, setting.value?));
        }
    }
    flags.extend(recipe.pads.iter().map(|pad| {
        let height = pad.height.map(|metres| format!(",{metres}")).unwrap_or_default();
        format!("--pad={},{},{}{height}", pad.x, pad.y, pad.radius)
    }));
    Some(flags)
}

/// `simterra convert`, with a repair's `flags`. They override the `reading` flags.
pub(crate) fn convert(
    file: &Path,
    output: &Path,
    reading: &ReadOptions,
    flags: &[String],
) -> String {
    let mut given = reading_flags(reading);
    given.retain(|word| !flags.iter().any(|flag| word.split('=').next() == Some(flag)));
    line(
        "convert",
        &[&[path_word(file), "-o".into(), path_word(output)], &given[..], flags].concat(),
    )
}

fn line(command: &str, words: &[String]) -> String {
    let words: Vec<String> = words.iter().map(|word| for_the_shell(word)).collect();
    format!("simterra {command} {}", words.join(" "))
}

/// A name that begins with a dash would be taken for a flag.
fn path_word(path: &Path) -> String {
    let word = path.to_string_lossy();
    if word.starts_with('-') {
        Path::new(".").join(path).to_string_lossy().into()
    } else {
        word.into()
    }
}

fn reading_flags(reading: &ReadOptions) -> Vec<String> {
    let words = [
        reading.size.map(|(width, height)| format!("--in-size={width}x{height}")),
        reading.range.map(|span| format!("--in-range={span}")),
        reading.format.map(|format| format!("--in-format={format}")),
        reading.byte_order.map(|order| format!("--byte-order={order}")),
        reading.unit.map(|unit| format!("--in-unit={unit}")),
        reading.region.as_ref().map(|region| format!("--region={region}")),
    ];
    words.into_iter().flatten().collect()
}

/// Quotes a word, if it needs that, for this system's shell.
pub(crate) fn for_the_shell(word: &str) -> String {
    let is_plain = |letter: char| {
        letter.is_alphanumeric() || "-_./=:".contains(letter) || (cfg!(windows) && letter == '\\')
    };
    // PowerShell splits a bare `--fit=8..60` at the dots.
    if word.chars().all(is_plain) && !(cfg!(windows) && word.starts_with('-') && word.contains('.'))
    {
        word.into()
    } else if cfg!(windows) {
        format!("\"{}\"", word.replace('"', "\"\""))
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
