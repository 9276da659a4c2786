//! The library's messages, in words for someone who has no command line.

use std::path::MAIN_SEPARATOR;

use super::ids::{UPLOADS_FOLDER, is_id};
use crate::{Error, Preset, Recipe, jobs::Refusal, recipe::Unit};

/// A sentence or two for the page, and the recipe key that is at fault.
pub(super) fn of_error(error: &anyhow::Error) -> (String, Option<&'static str>) {
    let (text, setting) = match (error.downcast_ref(), error.downcast_ref()) {
        (Some(Error::Setting { name, problem }), _) => {
            let settings = Recipe::new(Preset::Island, 0).settings();
            let label = settings.iter().find(|setting| setting.key.name == *name);
            let is_a_share = label.is_some_and(|setting| setting.key.unit == Unit::Share);
            let problem = if is_a_share {
                in_percent(problem)
            } else {
                problem.replace("X and Y", "East and North")
            };
            let label = match (label, *name) {
                (Some(setting), _) => setting.key.label.into(),
                (_, "pad") => "the pad".into(),
                (_, "x" | "y" | "radius" | "height") => format!("a pad's {name}"),
                (_, other) => format!("the {}", other.trim_start_matches("in_").replace('_', " ")),
            };
            (format!("{label} {problem}"), Some(*name))
        }
        // A file that is being written has only a scratch name so far.
        (Some(cause @ Error::Mismatch(_)), _) => (cause.to_string(), None),
        (_, Some(refusal @ Refusal::NotARegion { .. })) => {
            (format!("{refusal}. Repair its size first"), None)
        }
        _ => (format!("{error:#}"), None),
    };
    (plain(&text).unwrap_or_else(|| "That cannot be done.".into()), setting)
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

/// `message` with uploads called by their own names, and without the cures that take a flag. `None` if
/// nothing else is left.
pub(super) fn plain(message: &str) -> Option<String> {
    let (file, message) = split_off_upload(message);
    let kept: Vec<&str> = sentences(message).filter_map(before_any_flag).collect();
    let mut text = Some(kept.join(". ").replace('`', "\"") + ".").filter(|_| !kept.is_empty())?;
    match (file, text.get_mut(..1)) {
        (Some(name), _) => text = format!("{name}: {text}"),
        (None, Some(first)) => first.make_ascii_uppercase(),
        _ => {}
    }
    Some(text)
}

/// Splits `/studio/files/ID/NAME: problem` into the name and the problem. No upload's name has a colon.
fn split_off_upload(message: &str) -> (Option<&str>, &str) {
    let marker = format!("{MAIN_SEPARATOR}{}{MAIN_SEPARATOR}", UPLOADS_FOLDER);
    let split = message.rmatch_indices(&marker).find_map(|(at, _)| {
        let (id, rest) = message[at + marker.len()..].split_once(['/', '\\'])?;
        rest.split_once(": ").filter(|_| is_id(id))
    });
    split.map_or((None, message), |(name, problem)| (Some(name), problem))
}

/// Each place where `pattern` starts, but for those inside quotes, which hold the user's own text.
fn unquoted<'a>(text: &'a str, pattern: &'a str) -> impl Iterator<Item = usize> + 'a {
    let quotes_before =
        |at: usize| text[..at].matches('"').count() - text[..at].matches("\\\"").count();
    text.match_indices(pattern).map(|(at, _)| at).filter(move |&at| quotes_before(at) % 2 == 0)
}

fn sentences(text: &str) -> impl Iterator<Item = &str> {
    let text = text.trim_end_matches('.');
    let mut start = 0;
    let ends = unquoted(text, ". ").filter(|&at| !text[..at].ends_with('.')).chain([text.len()]);
    ends.map(move |end| &text[std::mem::replace(&mut start, end + 2)..end])
}

/// The clauses of a sentence that come before the first one with a flag or a command in it.
fn before_any_flag(sentence: &str) -> Option<&str> {
    let is_a_flag =
        |&at: &usize| sentence[at + 2..].starts_with(|next: char| next.is_ascii_lowercase());
    let first =
        unquoted(sentence, "--").filter(is_a_flag).chain(unquoted(sentence, "`simterra ")).min();
    let Some(flag) = first else { return Some(sentence) };
    let clause = ["; ", ", or "].iter().filter_map(|joint| sentence[..flag].rfind(joint)).max()?;
    Some(&sentence[..clause])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cures_that_take_a_flag_are_left_out() {
        for (message, expected) in [
            ("Took the size to be 4 x 2; --in-size sets another.", "Took the size to be 4 x 2."),
            (
                "it is short. Save it again, or add --salvage. If not, give --in-size",
                "It is short. Save it again.",
            ),
            ("The largest is 4096; for more land, use `simterra estate`", "The largest is 4096."),
            ("one of 256, 512 ... 4096. Use `convert --fit`", "One of 256, 512 ... 4096."),
            ("The region \"a. --b\" is odd.", "The region \"a. --b\" is odd."),
        ] {
            assert_eq!(plain(message).as_deref(), Some(expected));
        }
        assert_eq!(plain("Add --force."), None);
    }

    #[test]
    fn an_upload_is_called_by_its_own_name() {
        let path =
            std::path::Path::new("studio").join("files").join("0123456789abcdef/my --old. a.r32");
        let message = format!("{}: the file is cut off", path.display());
        assert_eq!(plain(&message).unwrap(), "my --old. a.r32: the file is cut off.");
    }
}
