//! The library's messages, in words for someone who has no command line.

use std::path::Path;

use crate::{
    Error, Preset, Recipe,
    base::note::{Cure, Note, Part},
    jobs::{
        Refusal, note_of,
        work::ids::{UPLOADS_FOLDER, is_id},
    },
    recipe::Unit,
};

/// A sentence or two for the page, and the recipe key that is at fault.
pub(super) fn of_error(error: &anyhow::Error) -> (String, Option<&'static str>) {
    let (note, setting) = match (error.downcast_ref(), error.downcast_ref()) {
        (Some(Error::Setting { name, typed_problem, .. }), _) => {
            let (label, is_a_share) = control(name);
            let problem = words(typed_problem);
            let problem = if is_a_share {
                in_percent(&problem)
            } else {
                problem.replace("X and Y", "East and North")
            };
            (note!("{label} {problem}"), Some(*name))
        }
        // A file that is being written has only a scratch name so far.
        (Some(cause), _) if Error::is_a_mismatch(cause) => (cause.note(), None),
        (_, Some(refusal @ Refusal::NotARegion { .. })) => {
            (note!("{refusal}. Repair its size first"), None)
        }
        _ => (note_of(error), None),
    };
    (of_note(&note).unwrap_or_else(|| "That cannot be done.".into()), setting)
}

/// What the page calls a setting, and whether it is a share.
fn control(name: &str) -> (String, bool) {
    let settings = Recipe::new(Preset::Island, 0).settings();
    let key = settings.iter().map(|setting| &setting.key).find(|key| key.name == name);
    let label = match (key, name) {
        (Some(key), _) => key.label.into(),
        (_, "pad") => "the pad".into(),
        (_, "x" | "y" | "radius" | "height") => format!("a pad's {name}"),
        (_, other) => format!("the {}", other.trim_start_matches("in_").replace('_', " ")),
    };
    (label, key.is_some_and(|key| key.unit == Unit::Share))
}

/// The page shows shares as percentages.
fn in_percent(problem: &str) -> String {
    let word = |word: &str| {
        let number = word.trim_end_matches([',', '.']);
        match number.parse::<f64>() {
            Ok(share) => format!("{}%{}", (100.0 * share) as f32, &word[number.len()..]),
            Err(_) => word.into(),
        }
    };
    problem.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

/// Whole sentences for the page. `None` if the note is only about flags.
pub(super) fn of_note(note: &Note) -> Option<String> {
    note.0.iter().find(|part| matches!(part, Part::Text(_)))?;
    let text = note!("{}", words(note).trim_end_matches('.').replace('`', "\""));
    let starts_with_a_name = matches!(note.0[0], Part::File(_));
    let text = if starts_with_a_name { text } else { text.capitalised() }.to_string();
    Some(if text.ends_with('?') { text } else { text + "." })
}

fn words(note: &Note) -> String {
    let words = note.0.iter().map(|part| match part {
        Part::Text(text) => text.clone(),
        Part::Cure(cure) => of_cure(cure),
        Part::File(path) => format!("{}: ", upload_name(path).unwrap_or(path).display()),
        Part::Subject(subject) => format!("{subject}: "),
    });
    words.collect()
}

fn of_cure(cure: &Cure) -> String {
    let label = |name| control(name).0;
    match cure {
        Cure::OnlyByFlag(_) => String::new(),
        Cure::Setting(name) => label(name),
        Cure::FlipNorthSouth => {
            "; if the land is mirrored, open the file and press “Swap north and south”".into()
        }
        Cure::TakeAsInk => "; to make dark ink the land, choose “Ink”".into(),
        Cure::HeightsForRaw => {
            format!(". Change “{}” or “{}”, under Shape", label("min_height"), label("max_height"))
        }
        Cure::WaterForRaw => format!(". Change “{}”", label("water")),
        Cure::Rescale(..) => cure.to_string(),
        Cure::TerrainOnly => "; to do that, clear the tick that also sends the water".into(),
    }
}

/// The owner's own name for a file in the folder of uploads.
fn upload_name(path: &Path) -> Option<&Path> {
    let folder = path.parent()?;
    let is_an_upload =
        is_id(folder.file_name()?.to_str()?) && folder.parent()?.ends_with(UPLOADS_FOLDER);
    path.strip_prefix(folder).ok().filter(|_| is_an_upload)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_note_that_is_only_about_flags_is_not_shown() {
        let idle = Note::from(by_flag!("--byte-order has no effect on this format."));
        assert_eq!(of_note(&idle.about("north neighbour".into())), None);
    }

    #[test]
    fn an_upload_is_called_by_its_own_name() {
        let path = Path::new("studio").join("files").join("0123456789abcdef/my --old. a.r32");
        let error =
            Error::curable(Error::CutOff, note!("save it again") + by_flag!(", or add --salvage"));
        let (message, _) = of_error(&error.in_file(&path).into());
        assert_eq!(message, "my --old. a.r32: the file is cut off: save it again.");
    }
}
