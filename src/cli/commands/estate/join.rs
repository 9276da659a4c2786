//! `simterra estate --join`: region files back into one heightmap.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use crate::{
    Choice,
    analysis::Figures,
    format::{self, Format, ReadOptions},
    opensim::{DEFAULT_WATER, Layout, REGION_UNIT, Region, is_region_size},
};
use anyhow::{Result, bail};
use serde_json::json;

use crate::cli::{
    args::{WriteArgs, claim_terrains, write_terrains},
    paths::region_files,
    report::{self, Report},
    staging::Staging,
};

pub(super) fn run(
    folder: &Path,
    outputs: &[PathBuf],
    writing: &WriteArgs,
    mut files: Staging,
    report: &mut Report,
) -> Result<()> {
    claim_terrains(outputs, &mut files, report)?;
    let mut found = region_files(folder)?;
    // Where a region has several files, the .r32 comes last and wins.
    found.sort_by_key(|file| {
        std::cmp::Reverse(Format::ALL.iter().position(|known| *known == file.format))
    });
    let paths: BTreeMap<_, _> = found.into_iter().map(|file| (file.location, file.path)).collect();
    if paths.is_empty() {
        bail!(
            "{} holds no region files. They are named by location, like region-1000-1000.r32",
            folder.display()
        );
    }
    // The locations alone can show that the whole is too large, before anything is read.
    let corners = paths.keys().map(|&(x, y)| Region::new(None, x, y, REGION_UNIT));
    Layout::new(corners.collect::<Result<_, _>>()?)?.check_extent()?;

    let (mut regions, mut terrains, mut water) = (Vec::new(), BTreeMap::new(), None);
    for (&(x, y), path) in &paths {
        let file = format::read(path, &ReadOptions::default())?;
        let (width, height) = (file.heightmap.width(), file.heightmap.height());
        if !is_region_size(width, height) {
            bail!(
                "{} is {width} x {height}, which is not a region's size. `simterra inspect` gives the repair",
                path.display()
            );
        }
        report.notes(file.notes.iter().map(|note| format!("{}: {note}", path.display())));
        regions.push(Region::new(None, x, y, width)?);
        if width > REGION_UNIT {
            // Overlapping giants must not fill the memory before they are refused.
            Layout::new(regions.clone())?;
        }
        water = water.or(file.water);
        terrains.insert((x, y), file.heightmap);
    }
    let layout = Layout::new(regions)?;
    let whole = layout
        .join(|region| Ok(terrains.remove(&region.location()).expect("each region was read")))?;
    let (width, height) = layout.extent();
    if layout.regions().iter().map(|region| region.size().pow(2)).sum::<usize>() < width * height {
        report.notes([
            "Where there is no region, the heightmap lies at the height of the lowest ground."
                .into(),
        ]);
    }
    if width != height {
        report.notes([format!("A .r32, .r16 or .raw does not record its size. To read this one again, add --in-size {width}x{height}.")]);
    }
    let outputs = write_terrains(&whole, outputs, &writing.options(water), &mut files)?;
    let written = files.commit()?;
    report.notes(outputs.into_iter().flat_map(|output| output.written.notes));

    let ((x, y), water) = (layout.origin(), water.unwrap_or(DEFAULT_WATER));
    let text = format!(
        "Joined {} regions into {width} x {height} m, from the south-west corner at {x},{y}.\n",
        paths.len()
    );
    let fields = json!({ "origin": [x, y], "files": report::files_json(&written) });
    report.finish(
        &(text + &report::files_text(&written)),
        report::with_figures(fields, (width, height), &Figures::of(&whole, water), water),
    )
}
