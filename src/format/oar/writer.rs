//! The archives that we write: a whole region, its assets alone, or its parcels alone. Also a plain file of objects.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use rayon::prelude::*;
use uuid::Uuid;

use super::{DRESSED_TAG, NO_CLIMATE_TAG, parcels, prims};
use crate::{
    Heightmap, Result,
    format::{WriteOptions, Written, r32},
    opensim::{
        Asset, AssetKind, CORNER_NAMES, Division, NOBODY, Prim, STANDARD_TEXTURES, TextureHeights,
    },
};

const XML_DECLARATION: &str = r#"<?xml version="1.0" encoding="utf-8"?>"#;
/// So many objects are turned into XML at once.
const BATCH: usize = 512;

struct Archive<W: Write>(tar::Builder<GzEncoder<W>>);

impl<W: Write> Archive<W> {
    /// OpenSim wants the manifest first.
    fn begin(manifest: &str, out: W) -> Result<Self> {
        let mut archive = Self(tar::Builder::new(GzEncoder::new(out, Compression::fast())));
        archive.add("archive.xml", format!("{XML_DECLARATION}\n{manifest}\n"))?;
        Ok(archive)
    }

    fn add(&mut self, path: &str, content: impl AsRef<[u8]>) -> Result<()> {
        let mut header = tar::Header::new_ustar();
        header.set_size(content.as_ref().len() as u64);
        header.set_mode(0o644);
        header.set_uid(0);
        header.set_gid(0);
        header.set_entry_type(tar::EntryType::Regular);
        Ok(self.0.append_data(&mut header, path, content.as_ref())?)
    }

    fn add_assets(&mut self, assets: &[Asset]) -> Result<()> {
        let contents: Vec<_> = assets.par_iter().map(Asset::bytes).collect();
        assets.iter().zip(contents).try_for_each(|(Asset { id, kind, .. }, content)| {
            let ending = if *kind == AssetKind::Mesh { "mesh.llmesh" } else { "texture.jp2" };
            self.add(&format!("assets/{id}_{ending}"), content)
        })
    }

    fn add_parcels(&mut self, division: &Division, size: usize, key: Uuid) -> Result<()> {
        parcels::files_of(division, size, key)
            .try_for_each(|(id, xml)| self.add(&format!("landdata/{id}.xml"), xml))
    }

    fn finish(self) -> Result<()> {
        Ok(self.0.into_inner()?.finish()?.flush()?)
    }
}

fn manifest_xml((width, height): (usize, usize), more: &str) -> String {
    let size = format!("<size_in_meters>{width},{height}</size_in_meters>");
    format!(
        "<archive major_version=\"0\" minor_version=\"8\">\n  <region_info>\n    {size}\n  </region_info>\n{more}</archive>"
    )
}

pub(in crate::format) fn write(
    terrain: &Heightmap,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<Written> {
    let (water, size, scenery) =
        (options.water_level(), (terrain.width(), terrain.height()), options.scenery.as_deref());
    let (textures, texture_heights) =
        scenery.and_then(|scenery| scenery.ground).unwrap_or_else(|| {
            (
                STANDARD_TEXTURES,
                options.textures.unwrap_or_else(|| TextureHeights::for_land(terrain, water)),
            )
        });
    let mut heights = Vec::new();
    r32::write(terrain, options, &mut heights)?;
    let tags = scenery.iter().flat_map(|scenery| {
        [Some(DRESSED_TAG), (!scenery.has_a_climate).then_some(NO_CLIMATE_TAG)]
    });
    let dressed: String = tags.flatten().map(|tag| format!("  <{tag}>1</{tag}>\n")).collect();
    let mut archive = Archive::begin(&manifest_xml(size, &dressed), out)?;
    archive.add("settings/terrain.xml", settings_xml(water, textures, texture_heights, false))?;
    if textures != STANDARD_TEXTURES {
        // OpenSim 0.9.3 needs four more slots. Earlier versions ignore all of a file that has them, and keep the first.
        archive.add(
            "settings/terrain-pbr.xml",
            settings_xml(water, textures, texture_heights, true),
        )?;
    }
    archive.add("terrains/terrain.r32", &heights)?;
    let Some(scenery) = scenery else {
        archive.finish()?;
        let note = "Load an OAR with `load oar --merge --force-terrain`. A plain `load oar` DELETES every object in the region. Even a merge erases the region's telehub and its spawn points, so load a .r32 where you can.";
        return Ok(Written::new(vec![note.into()], None));
    };
    // A load gives the objects new ids, so the same land can have the same file.
    let land = Uuid::new_v5(
        &NOBODY,
        format!("{:08x} {:?}", crc32fast::hash(&heights), scenery.arrival).as_bytes(),
    );
    archive.add_assets(&scenery.assets)?;
    if scenery.arrival.is_some() || !scenery.plots.is_empty() {
        let (arrival, plots) = (scenery.arrival, scenery.plots.clone());
        archive.add_parcels(
            &Division { own: None, arrival, plots, owner: Uuid::nil() },
            size.0,
            land,
        )?;
    }
    for (batch, prims) in scenery.prims.chunks(BATCH).enumerate() {
        let file = |(index, prim): (usize, &Prim)| {
            let id = Uuid::new_v5(&land, &((batch * BATCH + index) as u64).to_le_bytes());
            let part = prims::part_xml(prim, id, NOBODY);
            (
                format!("objects/{}_{id}.xml", prims::name_of(prim)),
                format!("<SceneObjectGroup>{part}<OtherParts/></SceneObjectGroup>"),
            )
        };
        let files: Vec<_> = prims.par_iter().enumerate().map(file).collect();
        files.iter().try_for_each(|(path, xml)| archive.add(path, xml))?;
    }
    archive.finish()?;
    let note = note!(
        "Loading this .oar archive REPLACES THE WHOLE REGION, and deletes every object in it. It is for an empty region."
    ) + by_flag!(" To keep your builds, give it to `simterra sim load`.");
    Ok(Written::new(vec![note], None))
}

/// An archive that names no region.
pub(crate) fn write_assets(assets: &[Asset], out: impl Write) -> Result<()> {
    let manifest =
        r#"<archive major_version="1" minor_version="0"><regions><row></row></regions></archive>"#;
    let mut archive = Archive::begin(manifest, out)?;
    archive.add_assets(assets)?;
    archive.finish()
}

/// An archive of all the parcels of a region. A merge gives them new ids.
pub(crate) fn write_parcels(division: &Division, size: usize, out: impl Write) -> Result<()> {
    let mut archive = Archive::begin(&manifest_xml((size, size), ""), out)?;
    archive.add_parcels(division, size, NOBODY)?;
    archive.finish()
}

/// A file for the console's `load xml`. Gives the objects' ids, which are new: a simulator keys prims by id alone, across its regions.
pub(crate) fn write_objects(prims: &[Prim], owner: Uuid, out: impl Write) -> Result<Vec<Uuid>> {
    let ids: Vec<Uuid> = prims
        .iter()
        .map(|_| uuid::Builder::from_random_bytes(rand::random()).into_uuid())
        .collect();
    let mut out = std::io::BufWriter::new(out);
    // A declaration would be taken for the list.
    writeln!(out, "<scene>")?;
    for (prim, &id) in prims.iter().zip(&ids) {
        let part = prims::part_xml(prim, id, owner);
        writeln!(
            out,
            "<SceneObjectGroup><RootPart>{part}</RootPart><OtherParts/></SceneObjectGroup>"
        )?;
    }
    writeln!(out, "</scene>")?;
    out.flush()?;
    Ok(ids)
}

/// The sections and their order follow what OpenSim saves.
fn settings_xml(
    water: f32,
    ids: [Uuid; 4],
    textures: TextureHeights,
    has_materials: bool,
) -> String {
    let element =
        |name: &str, value: &dyn std::fmt::Display| format!("    <{name}>{value}</{name}>\n");
    let section = |name: &str, elements: String| format!("  <{name}>\n{elements}  </{name}>\n");
    let slots = |kind: &str| -> String {
        (1..).zip(ids).map(|(number, id)| element(&format!("{kind}{number}"), &id)).collect()
    };
    let mut ground = slots("Texture");
    if has_materials {
        ground += &slots("PBR");
    }
    for (end, metres) in [("Low", textures.low), ("High", textures.range)] {
        ground.extend(
            CORNER_NAMES.map(|corner| element(&format!("Elevation{end}{corner}"), &metres)),
        );
    }
    let general = section(
        "General",
        element("BlockTerraform", &"False")
            + &element("AgentLimit", &40)
            + &element("ObjectBonus", &1),
    );
    let terrain = element("WaterHeight", &water)
        + &element("TerrainRaiseLimit", &100)
        + &element("TerrainLowerLimit", &-100);
    format!(
        "{XML_DECLARATION}\n<RegionSettings>\n{general}{}{}</RegionSettings>\n",
        section("GroundTextures", ground),
        section("Terrain", terrain)
    )
}
