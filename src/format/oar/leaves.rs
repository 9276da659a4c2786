//! The elements of some XML that hold only text. Our marks are fingerprints of those.

use quick_xml::{Reader, events::Event};

/// An element that holds only text.
pub(super) struct Leaf<'a> {
    pub(super) parent: &'a str,
    pub(super) name: &'a str,
    pub(super) text: &'a str,
}

pub(super) fn leaves(xml: &str) -> Option<Vec<Leaf<'_>>> {
    let (mut reader, mut open, mut leaves) =
        (Reader::from_str(xml), Vec::new(), Vec::with_capacity(64));
    let mut text_start = None;
    loop {
        let start = reader.buffer_position() as usize;
        match reader.read_event().ok()? {
            Event::Start(tag) => {
                open.push(xml.get(start + 1..start + 1 + tag.name().0.len())?);
                text_start = Some(reader.buffer_position() as usize);
            }
            Event::Empty(_) => text_start = None,
            Event::End(_) => {
                let name = open.pop()?;
                if let Some(text_start) = text_start.take() {
                    leaves.push(Leaf {
                        parent: open.last()?,
                        name,
                        text: xml.get(text_start..start)?,
                    });
                }
            }
            Event::Eof => return Some(leaves),
            _ => {}
        }
    }
}
