//! Region files in the two `.xml` forms. Each file is one region.

use encoding_rs::Encoding;
use roxmltree::{Document, Node};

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
    let content = text::decode(bytes, declared_encoding(bytes).or(code_page)).content;
    let document = Document::parse(content.trim()).map_err(|error| {
        Error::Unreadable(format!("this XML is damaged ({error}). Mend it, or move it away"))
    })?;
    let blank_lines = content[..content.len() - content.trim_start().len()].matches('\n').count();
    let line = |node: Node| document.text_pos_at(node.range().start).row as usize + blank_lines;
    let root = document.root_element();
    let mut sections = Vec::new();
    for node in root.children() {
        if let Some(name) = node.attribute("Name").filter(|_| node.has_tag_name("Section")) {
            let key = |node: Node| {
                Some(Key::new(node.attribute("Name")?, node.attribute("Value")?, line(node)))
            };
            let keys = node.children().filter(|node| node.has_tag_name("Key")).filter_map(key);
            sections.push(Section { keys: keys.collect(), ..Section::new(name, line(node)) });
        } else if let Some(name) = node.attribute("sim_name") {
            let location = node.attribute("sim_location_x").zip(node.attribute("sim_location_y"));
            let keys = location.map(|(x, y)| Key::new("Location", &format!("{x},{y}"), line(node)));
            sections.push(Section {
                keys: keys.into_iter().collect(),
                ..Section::new(name, line(node))
            });
            notes.push(note!(
                "The region {name:?} is in the oldest XML form, which stops OpenSim 0.9.2.2 from starting. Before you upgrade, write it as an .ini."
            ));
        }
    }
    for extra in sections.drain(sections.len().min(1)..) {
        notes.push(note!(
            "OpenSim makes one region of each .xml, so {:?} was left out. Give it a file of its own.",
            extra.name
        ));
    }
    Ok(sections)
}

/// The code page in `<?xml version="1.0" encoding="windows-1251"?>`.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let label = start.split_once("?>")?.0.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    // OpenSim declares UTF-16 in files that are not.
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible())
}
