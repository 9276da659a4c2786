//! Our own objects as XML, and the mark by which they are known again.
//!
//! The mark is the object's description, and ends in a fingerprint of everything else that OpenSim saves of it. So any
//! change by the owner breaks it, and the object is then theirs. Regions hold these marks: the fingerprint of mark 1
//! must never change.

use base64::{Engine, engine::general_purpose::STANDARD as BASE64};
use uuid::Uuid;

use super::leaves::{Leaf, leaves};
use crate::{
    Choice,
    opensim::{Look, Prim, SheetKind, Species},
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
            mesh_shape(mesh, texture, u8::MAX) + "<PhysicsShapeType>2</PhysicsShapeType>"
        }
        Look::Sheet { kind: SheetKind::Road | SheetKind::Beach, mesh, texture } => {
            mesh_shape(mesh, texture, u8::MAX)
        }
        Look::Sheet { kind, mesh, texture } => {
            let (opacity, flow) = kind.opacity_and_flow();
            // On, looping and smooth; every face; one frame; from 0, for a length of 1, at this rate.
            let numbers = [0.0, 1.0, flow].map(f32::to_le_bytes);
            let sliding = BASE64.encode([&[0x13, 0xff, 1, 1], numbers.as_flattened()].concat());
            mesh_shape(mesh, texture, opacity)
                + &format!("<Flags>Phantom</Flags><TextureAnimation>{sliding}</TextureAnimation>")
        }
    }
}

fn mesh_shape(mesh: Uuid, texture: Uuid, opacity: u8) -> String {
    // White, and repeated once each way. Then nothing but zeros.
    let (one, tint) = (1f32.to_le_bytes(), [0, 0, 0, 0, !opacity, 0]);
    let faces = BASE64.encode([texture.as_bytes(), &tint[..], &one, &[0], &one, &[0; 33]].concat());
    let extras = BASE64.encode([&[1, 0x30, 0, 17, 0, 0, 0][..], mesh.as_bytes(), &[5]].concat());
    format!(
        "<Shape><ProfileCurve>1</ProfileCurve><TextureEntry>{faces}</TextureEntry><ExtraParams>{extras}</ExtraParams>\
         <PathCurve>16</PathCurve><PathScaleX>100</PathScaleX><PathScaleY>100</PathScaleY><PCode>9</PCode>\
         <SculptTexture><UUID>{mesh}</UUID></SculptTexture><SculptType>5</SculptType><SculptEntry>true</SculptEntry></Shape>"
    )
}

pub(super) fn name_of(prim: &Prim) -> &'static str {
    match prim.look {
        Look::Plant(species) => species.summary(),
        Look::Rock { .. } => "Rock",
        Look::Sheet { kind, .. } => kind.name(),
    }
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
        None => {
            let mesh = text("SculptTexture")?.parse().ok()?;
            let texture =
                Uuid::from_slice(BASE64.decode(text("TextureEntry")?).ok()?.get(..16)?).ok()?;
            let (look, solidity) = match SheetKind::named(text("Name")?) {
                Some(kind) => (Look::Sheet { kind, mesh, texture }, "0"),
                None => (Look::Rock { mesh, texture }, "2"),
            };
            text("PhysicsShapeType").is_none_or(|kind| kind == solidity).then_some(look)?
        }
    };
    let prim = Prim {
        look,
        at: vector("GroupPosition")?,
        turn: vector("RotationOffset")?,
        scale: vector("Scale")?,
    };
    is_whole.then_some((text("UUID")?.parse().ok()?, prim))
}
