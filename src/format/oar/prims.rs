//! Our own objects as XML, and the mark by which they are known again.
//!
//! The mark is the object's description, and ends in a fingerprint of everything else that OpenSim saves of it. So any
//! change by the owner breaks it, and the object is then theirs. Regions hold these marks: the fingerprint of mark 1
//! must never change.

use base64::{Engine, engine::general_purpose::STANDARD as BASE64};
use quick_xml::{Reader, events::Event};
use uuid::Uuid;

use crate::{
    Choice,
    opensim::{Look, Prim, Species},
};

const MARK: &str = "Placed by simterra. Change it in any way to keep it. Mark 1-";
/// What OpenSim changes by itself, at a load or a restart.
const PASSING: [&str; 13] = [
    "CreationDate",
    "CreatorData",
    "CreatorID",
    "Description",
    "FolderID",
    "InventorySerial",
    "LastOwnerID",
    "LocalId",
    "OwnerID",
    "ProfileShape",
    "RegionHandle",
    "RezzerID",
    "UUID",
];
/// The texture entry of an object that was given none.
const PLYWOOD: &str = "iVVnRyTLQ+2SC0fK7RVGXwAAAAAAAAAAgD8AAACAPw";
/// Copy, modify, transfer and move. The owner may export too.
const PERMISSIONS: &str =
    "<BaseMask>647168</BaseMask><OwnerMask>647168</OwnerMask><NextOwnerMask>581632</NextOwnerMask>";

/// An element that holds only text.
struct Leaf<'a> {
    parent: &'a str,
    name: &'a str,
    text: &'a str,
}

fn leaves(xml: &str) -> Option<Vec<Leaf<'_>>> {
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

impl Leaf<'_> {
    /// An id is wrapped in an element of its own.
    fn field(&self) -> &str {
        if matches!(self.name, "UUID" | "Guid") { self.parent } else { self.name }
    }

    /// Zero for whatever OpenSim fills in by itself, since each version has its own list of those.
    fn fingerprint(&self) -> u32 {
        let is_packed = matches!(self.name, "TextureEntry" | "ExtraParams");
        let text = if is_packed { self.text.trim_end_matches(['A', '=']) } else { self.text };
        let is_usual = match (self.parent, self.field()) {
            ("RotationOffset", "W") => true,
            (_, field) if PASSING.contains(&field) => true,
            (_, "W" | "LightColorA" | "LightIntensity") => text == "1",
            ("Color", "A") => text == "255",
            (_, "Material") => text == "3",
            (_, "Flags") => text == "None",
            (_, "HollowShape") => text == "Same",
            (_, "TextureEntry") => text == PLYWOOD,
            // Whether a rock is solid is checked apart, as a plant's usual value is another.
            (_, "PhysicsShapeType") => text != "1",
            (_, field) if field.starts_with("PayPrice") => text == "-2",
            _ => text == "false" || text.bytes().all(|byte| b"0-".contains(&byte)),
        };
        if is_usual {
            return 0;
        }
        let mut hasher = crc32fast::Hasher::new();
        [self.parent, "/", self.field(), "="]
            .iter()
            .for_each(|part| hasher.update(part.as_bytes()));
        match text.parse::<f64>() {
            Ok(number) => hasher.update(&((number * 1000.0).round() as i64).to_le_bytes()),
            Err(_) => hasher.update(text.as_bytes()),
        }
        hasher.finalize()
    }
}

fn mark_of(leaves: &[Leaf]) -> String {
    format!("{MARK}{:08x}", leaves.iter().map(Leaf::fingerprint).fold(0, u32::wrapping_add))
}

fn shape_of(look: Look) -> String {
    match look {
        Look::Plant(species) => {
            let [code, state] = species.codes();
            format!(
                "<Shape><PathCurve>16</PathCurve><PCode>{code}</PCode><State>{state}</State></Shape><Flags>Phantom</Flags>"
            )
        }
        Look::Rock { mesh, texture } => {
            // White, and repeated once each way. Then nothing but zeros.
            let one = 1f32.to_le_bytes();
            let faces = BASE64
                .encode([texture.as_bytes(), &[0; 6][..], &one, &[0], &one, &[0; 33]].concat());
            let extras =
                BASE64.encode([&[1, 0x30, 0, 17, 0, 0, 0][..], mesh.as_bytes(), &[5]].concat());
            format!(
                "<Shape><ProfileCurve>1</ProfileCurve><TextureEntry>{faces}</TextureEntry><ExtraParams>{extras}</ExtraParams>\
                 <PathCurve>16</PathCurve><PathScaleX>100</PathScaleX><PathScaleY>100</PathScaleY><PCode>9</PCode>\
                 <SculptTexture><UUID>{mesh}</UUID></SculptTexture><SculptType>5</SculptType><SculptEntry>true</SculptEntry></Shape>\
                 <PhysicsShapeType>2</PhysicsShapeType>"
            )
        }
    }
}

pub(super) fn name_of(prim: &Prim) -> &'static str {
    if let Look::Plant(species) = prim.look { species.summary() } else { "Rock" }
}

/// The shape must come before the scale, which it would reset.
pub(super) fn part_xml(prim: &Prim, id: Uuid, owner: Uuid) -> String {
    let vector = |[x, y, z]: [f32; 3]| format!("<X>{x}</X><Y>{y}</Y><Z>{z}</Z>");
    let mut xml = format!(
        "<SceneObjectPart><UUID><UUID>{id}</UUID></UUID><Name>{}</Name><GroupPosition>{}</GroupPosition>\
         <RotationOffset>{}<W>{}</W></RotationOffset>{}<Scale>{}</Scale><OwnerID><UUID>{owner}</UUID></OwnerID>\
         <CreatorID><UUID>{owner}</UUID></CreatorID>{PERMISSIONS}",
        name_of(prim),
        vector(prim.at),
        vector(prim.turn),
        prim.quaternion()[3],
        shape_of(prim.look),
        vector(prim.scale),
    );
    let mark = mark_of(&leaves(&xml).expect("our own XML is well formed"));
    xml += &format!("<Description>{mark}</Description></SceneObjectPart>");
    xml
}

/// The object with its id, if it is ours and unchanged.
pub(super) fn recognise(xml: &str) -> Option<(Uuid, Prim)> {
    let leaves = xml.contains(MARK).then(|| leaves(xml))??;
    let text = |field: &str| Some(leaves.iter().find(|leaf| leaf.field() == field)?.text);
    let is_whole =
        text("Description")? == mark_of(&leaves) && text("OwnerID")? == text("CreatorID")?;
    let vector = |parent: &str| {
        let part = |axis| {
            leaves.iter().find(|leaf| (leaf.parent, leaf.name) == (parent, axis))?.text.parse().ok()
        };
        Some([part("X")?, part("Y")?, part("Z")?])
    };
    let look = match Species::with_codes([
        text("PCode")?.parse().ok()?,
        text("State").unwrap_or("0").parse().ok()?,
    ]) {
        Some(species) => Look::Plant(species),
        None if text("PhysicsShapeType").is_some_and(|kind| kind != "2") => return None,
        None => Look::Rock {
            mesh: text("SculptTexture")?.parse().ok()?,
            texture: Uuid::from_slice(BASE64.decode(text("TextureEntry")?).ok()?.get(..16)?)
                .ok()?,
        },
    };
    let prim = Prim {
        look,
        at: vector("GroupPosition")?,
        turn: vector("RotationOffset")?,
        scale: vector("Scale")?,
    };
    is_whole.then_some((text("UUID")?.parse().ok()?, prim))
}
