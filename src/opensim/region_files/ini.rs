//! Region files in the `.ini` form: a section for each region.

use encoding_rs::Encoding;

use super::section::{Key, Section};
use crate::{
    Error, Result,
    base::{note::Note, text},
};

pub(super) fn sections(
    bytes: &[u8],
    code_page: Option<&'static Encoding>,
    notes: &mut Vec<Note>,
) -> Result<Vec<Section>> {
    let mut sections = parse(&text::decode_as_utf8(bytes))?;
    let readable = text::decode(bytes, code_page);
    // The same lines in another encoding, so the headings pair up.
    let labels: Vec<&str> = readable.content.lines().collect();
    for section in &mut sections {
        if !section.console_name.contains(char::REPLACEMENT_CHARACTER) {
            continue;
        }
        if let Some(Ok(label)) = labels.get(section.line - 1).and_then(|line| heading(line)) {
            section.name = label.trim().into();
        }
        notes.push(note!(
            "The name {:?} is not saved as UTF-8, so OpenSim knows the region as {:?}, and that name is used to select it.",
            section.name, section.console_name
        ));
        if readable.guessed_code_page {
            notes.push(
                note!("Read its names as Windows-1252 for the labels.")
                    + by_flag!(" If one is misspelt, add --encoding."),
            );
        }
    }
    notes.dedup();
    Ok(sections)
}

/// The name between a line's brackets, if it begins with one.
fn heading(line: &str) -> Option<Result<&str, ()>> {
    Some(line.trim_start().strip_prefix('[')?.split_once(']').map(|(name, _)| name).ok_or(()))
}

fn parse(text: &str) -> Result<Vec<Section>> {
    let mut sections: Vec<Section> = Vec::new();
    for (content, line) in text.lines().zip(1..) {
        if let Some(name) = heading(content) {
            let name = name.map_err(|()| Error::line(line, "a region's name must end with ]"))?;
            // OpenSim keeps a name's leading spaces, and drops its trailing ones.
            sections.push(Section::new(name.trim_end(), line));
        } else if let Some((name, value)) =
            content.split([';', '#']).next().and_then(|setting| setting.split_once('='))
        {
            let value = value.trim().trim_matches(['"', '\'', '“', '”', '‘', '’']);
            let key = Key::new(name.trim(), value, line);
            match sections.last_mut() {
                Some(section) => section.keys.push(key),
                None if key.name.eq_ignore_ascii_case("Location") => {
                    return Err(Error::line(
                        line,
                        "this Location belongs to no region. Put a line [Region name] above it",
                    ));
                }
                None => {}
            }
        }
    }
    Ok(sections)
}
