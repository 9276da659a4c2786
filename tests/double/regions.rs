//! What a region holds, and how OpenSim saves it and changes it.

use std::{collections::BTreeMap, io::Read};

use super::Version;

const VILLAGE: &[u8] = include_bytes!("../../fixtures/opensim/village.oar");

#[derive(Clone, PartialEq)]
pub(crate) struct Region {
    pub(crate) name: String,
    pub(crate) uuid: String,
    pub(crate) at: [i64; 2],
    pub(crate) size: usize,
    /// As a `.r32`.
    pub(crate) terrain: Vec<u8>,
    pub(crate) water: f64,
    /// Low and high at the corners 0 to 3.
    pub(crate) corners: [[f64; 2]; 4],
    /// It holds the village's builds.
    pub(crate) is_built: bool,
    /// They stand this many metres further east, as in a megaregion.
    pub(crate) builds_moved_by: f32,
    /// The four textures, and then the four slots that 0.9.3 has besides.
    pub(crate) textures: [String; 8],
    /// The XML of each loaded object's one part, by its id.
    pub(crate) objects: BTreeMap<String, String>,
    pub(crate) parcels: Vec<String>,
    pub(crate) telehub: Option<String>,
}

/// The text of the first element of this name.
pub(crate) fn element<'a>(xml: &'a str, tag: &str) -> &'a str {
    let text = xml
        .split_once(&format!("<{tag}>"))
        .and_then(|(_, rest)| rest.split_once(&format!("</{tag}>")));
    text.map_or("", |(text, _)| text.trim_start_matches("<UUID>").trim_end_matches("</UUID>"))
}

pub(crate) fn with_element(xml: &str, tag: &str, value: impl std::fmt::Display) -> String {
    let (before, rest) = xml.split_once(&format!("<{tag}>")).unwrap();
    format!("{before}<{tag}>{value}{}", &rest[rest.find('<').unwrap()..])
}

fn moved_east(xml: &str, metres: f32) -> String {
    const TAG: &str = "<GroupPosition><X>";
    let moved =
        |piece: &str| match piece.split_once("</X>").map(|(x, rest)| (x.parse::<f32>(), rest)) {
            Some((Ok(x), rest)) => format!("{}</X>{rest}", x + metres),
            _ => piece.into(),
        };
    xml.split(TAG).map(moved).collect::<Vec<_>>().join(TAG)
}

pub(super) fn files_in(oar: &[u8]) -> Vec<(String, Vec<u8>)> {
    let mut archive = tar::Archive::new(flate2::read::GzDecoder::new(oar));
    let entries =
        archive.entries().unwrap().flatten().filter(|entry| entry.size() > 0).map(|mut entry| {
            let mut content = Vec::new();
            entry.read_to_end(&mut content).unwrap();
            (entry.path().unwrap().to_str().unwrap().to_owned(), content)
        });
    entries.collect()
}

impl Region {
    /// Its ground is a piece of one landscape that covers the grid, and no setting is OpenSim's usual one.
    pub(crate) fn new(name: &str, at: [i64; 2], size: usize) -> Self {
        let height = |index: usize| {
            let [x, y] = [(index % size, at[0]), (index / size, at[1])]
                .map(|(metres, units)| (metres as i64 + 256 * (units - 1000)) as f32);
            30.0 + 5.0 * (x / 41.0).sin() + 4.0 * (y / 29.0 + x / 97.0).cos()
        };
        let terrain = (0..size * size).flat_map(|index| height(index).to_le_bytes()).collect();
        let corners = [[11.0, 61.5], [12.25, 62.0], [13.0, 63.0], [14.0, 64.0]];
        let (name, uuid) =
            (name.into(), format!("00000000-0000-4000-8000-{:06}{:06}", at[0], at[1]));
        let (_, parcel) =
            files_in(VILLAGE).into_iter().find(|(path, _)| path.starts_with("landdata")).unwrap();
        let bytes = size * size / 128;
        let squares = "////".repeat(bytes / 3) + ["", "/w==", "//8="][bytes % 3];
        Self {
            textures: std::array::from_fn(|slot| {
                format!("00000000-0000-4000-8000-00000000000{slot}")
            }),
            objects: BTreeMap::new(),
            parcels: vec![with_element(&String::from_utf8_lossy(&parcel), "Bitmap", squares)],
            telehub: None,
            name,
            uuid,
            at,
            size,
            terrain,
            water: 21.5,
            corners,
            is_built: false,
            builds_moved_by: 0.0,
        }
    }

    /// Raises ten metres of the south edge by three, as in the viewer.
    pub(crate) fn terraform(&mut self) {
        for sample in &mut self.terrain.as_chunks_mut().0[100..110] {
            *sample = (f32::from_le_bytes(*sample) + 3.0).to_le_bytes();
        }
    }

    pub(crate) fn section(&self) -> String {
        let Self { name, uuid, at: [x, y], size, .. } = self;
        format!(
            "[{name}]\nRegionUUID = {uuid}\nLocation = {x},{y}\nSizeX = {size}\nSizeY = {size}\n"
        )
    }

    /// The archive that OpenSim saved of the village, with this region's own values.
    pub(super) fn archive(&self, version: Version) -> Vec<u8> {
        let mut tar = tar::Builder::new(flate2::write::GzEncoder::new(
            Vec::new(),
            flate2::Compression::fast(),
        ));
        let parcels = self
            .parcels
            .iter()
            .enumerate()
            .map(|(number, xml)| (format!("parcel/{number}.xml"), xml.clone().into()));
        let objects = self.objects.iter().map(|(id, part)| {
            (
                format!("loaded/{id}.xml"),
                format!("<SceneObjectGroup>{part}<OtherParts/></SceneObjectGroup>").into(),
            )
        });
        for (path, content) in files_in(VILLAGE).into_iter().chain(parcels).chain(objects) {
            let xml = String::from_utf8_lossy(&content);
            let content = match path.split('/').next().unwrap() {
                "archive.xml" => {
                    let xml = with_element(&xml, "size_in_meters", format!("{0},{0}", self.size));
                    with_element(&xml, "id", &self.uuid).into()
                }
                "terrains" => self.terrain.clone(),
                "settings" => {
                    let corners = ["SW", "NW", "SE", "NE"].into_iter().zip(self.corners);
                    let set = |xml: String, (corner, [low, high]): (&str, [f64; 2])| {
                        with_element(
                            &with_element(&xml, &format!("ElevationLow{corner}"), low),
                            &format!("ElevationHigh{corner}"),
                            high,
                        )
                    };
                    let mut xml = corners.fold(with_element(&xml, "WaterHeight", self.water), set);
                    for (number, id) in (1..).zip(&self.textures[..4]) {
                        xml = with_element(&xml, &format!("Texture{number}"), id);
                    }
                    let materials =
                        (1..).zip(&self.textures[4..]).filter(|_| version == Version::V0_9);
                    let materials: String = materials
                        .map(|(number, id)| format!("<PBR{number}>{id}</PBR{number}>"))
                        .collect();
                    let telehub = self
                        .telehub
                        .iter()
                        .map(|id| format!("<TelehubObject>{id}</TelehubObject>"));
                    xml.replace("</GroundTextures>", &(materials + "</GroundTextures>"))
                        .replace(
                            "<Telehub />",
                            &format!("<Telehub>{}</Telehub>", telehub.collect::<String>()),
                        )
                        .into()
                }
                "landdata" => continue,
                "objects" if !self.is_built => continue,
                "objects" => moved_east(&xml, self.builds_moved_by).into(),
                _ => content,
            };
            let path = path.replace("parcel/", "landdata/").replace("loaded/", "objects/");
            let mut header = tar::Header::new_gnu();
            header.set_size(content.len() as u64);
            let name = self.name.replace(|letter: char| !letter.is_ascii(), "?");
            tar.append_data(&mut header, path.replace("Home", &name), &content[..]).unwrap();
        }
        tar.into_inner().unwrap().finish().unwrap()
    }

    /// A line with no location changes every region.
    pub(super) fn obey(&mut self, line: &str, version: Version) {
        let words: Vec<&str> = line.split(' ').collect();
        let numbers: Vec<f64> = words.iter().skip(3).map_while(|word| word.parse().ok()).collect();
        let is_meant =
            |place: &[f64]| place.is_empty() || place == self.at.map(|units| units as f64);
        if let ["set", "terrain", kind @ ("texture" | "pbr"), slot, id, place @ ..] = &words[..] {
            let place: Vec<f64> = place.iter().map(|word| word.parse().unwrap()).collect();
            if is_meant(&place) && (*kind == "texture" || version == Version::V0_9) {
                self.textures[slot.parse::<usize>().unwrap() + 4 * usize::from(*kind == "pbr")] =
                    (*id).into();
            }
        }
        match (&words[..words.len().min(3)], &numbers[..]) {
            (["set", "water", "height"], [metres, place @ ..]) if is_meant(place) => {
                self.water = *metres
            }
            (["set", "terrain", "heights"], [corner, low, high, place @ ..]) if is_meant(place) => {
                for number in (0..4).filter(|&number| [-1.0, number as f64].contains(corner)) {
                    self.corners[number] = [*low, *high];
                }
            }
            _ => {}
        }
    }
}
