//! An archive of one terrain, with its water and texture heights.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};

use crate::{
    Heightmap, Result,
    format::{WriteOptions, Written, r32},
    opensim::{CORNER_NAMES, TextureHeights},
};

pub(in crate::format) fn write(
    terrain: &Heightmap,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<Written> {
    let water = options.water_level();
    let textures = options.textures.unwrap_or_else(|| TextureHeights::for_land(terrain, water));
    let mut heights = Vec::new();
    r32::write(terrain, options, &mut heights)?;
    let mut archive = tar::Builder::new(GzEncoder::new(out, Compression::fast()));
    // OpenSim wants the manifest first.
    for (path, content) in [
        ("archive.xml", manifest_xml(terrain).as_bytes()),
        ("settings/terrain.xml", settings_xml(water, textures).as_bytes()),
        ("terrains/terrain.r32", &heights),
    ] {
        let mut header = tar::Header::new_ustar();
        header.set_size(content.len() as u64);
        header.set_mode(0o644);
        header.set_uid(0);
        header.set_gid(0);
        header.set_entry_type(tar::EntryType::Regular);
        archive.append_data(&mut header, path, content)?;
    }
    archive.into_inner()?.finish()?;
    let note = "Load an OAR with `load oar --merge --force-terrain`. A plain `load oar` DELETES every object in the region. Even a merge erases the region's telehub and its spawn points, so load a .r32 where you can.";
    Ok(Written::new(vec![note.into()], None))
}

const XML_DECLARATION: &str = r#"<?xml version="1.0" encoding="utf-8"?>"#;

fn manifest_xml(terrain: &Heightmap) -> String {
    let size = format!("<size_in_meters>{},{}</size_in_meters>", terrain.width(), terrain.height());
    format!(
        "{XML_DECLARATION}\n<archive major_version=\"0\" minor_version=\"8\">\n  <region_info>\n    {size}\n  </region_info>\n</archive>\n"
    )
}

/// The sections and their order follow what OpenSim saves.
fn settings_xml(water: f32, textures: TextureHeights) -> String {
    const STANDARD_TEXTURES: [&str; 4] = [
        "b8d3965a-ad78-bf43-699b-bff8eca6c975",
        "abb783e6-3e93-26c0-248a-247666855da3",
        "179cdabd-398a-9b6b-1391-4dc333ba321f",
        "beb169c7-11ea-fff2-efe5-0f24dc881df2",
    ];
    let element =
        |name: &str, value: &dyn std::fmt::Display| format!("    <{name}>{value}</{name}>\n");
    let section = |name: &str, elements: String| format!("  <{name}>\n{elements}  </{name}>\n");
    let mut ground: String = (1..)
        .zip(STANDARD_TEXTURES)
        .map(|(number, id)| element(&format!("Texture{number}"), &id))
        .collect();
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
