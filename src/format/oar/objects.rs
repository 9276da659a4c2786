//! The linked objects in an archive, as boxes in the region.

use std::borrow::Cow;

use quick_xml::{Reader, events::Event, name::QName};

use crate::{
    base::text,
    opensim::{Build, Needs, Part, Vector},
};

/// X, y, z and w.
type Turn = [f32; 4];

/// No place or size in a region is larger, in metres.
const FURTHEST: f32 = 1e6;
/// A linked object of ten thousand parts is smaller.
pub(super) const LARGEST_OBJECT: u64 = 64 << 20;
const LONGEST_NAME: usize = 80;

/// A part as it is written: a child's offset and turn count from the root's.
#[derive(Default)]
struct Written<'a> {
    id: Option<&'a str>,
    name: Cow<'a, str>,
    position: Option<Vector>,
    offset: Option<Vector>,
    turn: Option<Turn>,
    size: Option<Vector>,
    needs: Needs,
}

/// `None` if the object is damaged. `file` is its name in the archive.
pub(super) fn parse(bytes: &[u8], file: &str) -> Option<Build> {
    // OpenSim declares UTF-16 and writes UTF-8, so the bytes decide.
    let xml = match str::from_utf8(bytes) {
        Ok(xml) if text::marked_encoding(bytes).is_none() => Cow::Borrowed(xml),
        _ => Cow::Owned(text::decode(bytes, None).content),
    };
    let (mut reader, mut parts, mut depth) = (Reader::from_str(&xml), Vec::new(), 0usize);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) if tag.name().0 == "SceneObjectPart" => {
                parts.push(read_part(&mut reader, &xml)?)
            }
            Event::Start(_) => depth += 1,
            Event::End(_) => depth = depth.checked_sub(1)?,
            Event::Eof if depth == 0 => break,
            Event::Eof => return None,
            _ => {}
        }
    }
    let root = parts.first()?;
    let (origin, facing) = (root.position?, root.turn?);
    let place = |(index, part): (usize, &Written)| {
        let (offset, turn) =
            if index == 0 { ([0.0; 3], [0.0, 0.0, 0.0, 1.0]) } else { (part.offset?, part.turn?) };
        let (offset, size) = (turned(facing, offset), part.size?);
        let arm = |axis: usize| {
            std::array::from_fn(|other| if other == axis { 0.5 * size[axis] } else { 0.0 })
        };
        Some(Part {
            centre: [0, 1, 2].map(|axis| origin[axis] + offset[axis]),
            arms: [0, 1, 2].map(|axis| turned(facing, turned(turn, arm(axis)))),
        })
    };
    let needs = if parts.len() == 1 { root.needs } else { Needs::GroundUnderIt };
    Some(Build {
        id: root.id.unwrap_or(file).chars().take(LONGEST_NAME).collect(),
        name: root.name.chars().take(LONGEST_NAME).collect(),
        is_a_plant: needs != Needs::GroundUnderIt,
        needs,
        parts: parts.iter().enumerate().map(place).collect::<Option<_>>()?,
    })
}

/// Only the part's own fields count: its inventory has names and ids too.
fn read_part<'a>(reader: &mut Reader<&'a [u8]>, xml: &'a str) -> Option<Written<'a>> {
    let mut part = Written::default();
    loop {
        let tag = match reader.read_event().ok()? {
            Event::Start(tag) => tag,
            Event::End(_) => return Some(part),
            Event::Eof => return None,
            _ => continue,
        };
        let span = reader.read_to_end(QName(tag.name().0)).ok()?;
        let inside = xml.get(span.start as usize..span.end as usize)?;
        match tag.name().0 {
            "UUID" => part.id = field(inside, "UUID").or(field(inside, "Guid")),
            "Name" => part.name = quick_xml::escape::unescape(inside).unwrap_or(inside.into()),
            "GroupPosition" => part.position = numbers(inside),
            "OffsetPosition" => part.offset = numbers(inside),
            "RotationOffset" => part.turn = numbers(inside).map(unit),
            "Scale" => part.size = numbers(inside),
            "Shape" => {
                part.needs = match field(inside, "PCode") {
                    Some("255") => Needs::GroundAtItsTrunk,
                    Some("95") => Needs::Nothing,
                    _ => Needs::GroundUnderIt,
                }
            }
            _ => {}
        }
    }
}

fn field<'a>(xml: &'a str, name: &str) -> Option<&'a str> {
    let mut pieces = xml.split('<').filter_map(|piece| piece.split_once('>'));
    pieces.find(|(tag, _)| *tag == name).map(|(_, text)| text.trim())
}

fn numbers<const COUNT: usize>(xml: &str) -> Option<[f32; COUNT]> {
    let mut numbers = [0.0; COUNT];
    for (number, name) in numbers.iter_mut().zip(["X", "Y", "Z", "W"]) {
        let text = field(xml, name)?;
        let value = text.parse().or_else(|_| text.replace(',', ".").parse()).ok();
        *number = value.filter(|value: &f32| value.abs() <= FURTHEST)?;
    }
    Some(numbers)
}

/// Four zeros are taken for no turn.
fn unit(turn: Turn) -> Turn {
    let length = turn.iter().map(|part| part * part).sum::<f32>().sqrt();
    if length < 1e-6 { [0.0, 0.0, 0.0, 1.0] } else { turn.map(|part| part / length) }
}

fn turned([x, y, z, w]: Turn, vector: Vector) -> Vector {
    let across = |[a, b, c]: Vector| [y * c - z * b, z * a - x * c, x * b - y * a];
    let once = across(vector);
    let twice = across(once);
    [0, 1, 2].map(|axis| vector[axis] + 2.0 * (w * once[axis] + twice[axis]))
}
