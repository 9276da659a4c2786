//! Prints the benchmark table. `scripts/bench.sh` builds and runs this.

mod dressing;
mod edits;
mod engines;
mod geotiff;
mod growing;
mod layout;
mod released;
mod sim;
mod surveys;
mod table;
mod timing;

use std::{fs, path::PathBuf};

use anyhow::{Context, Result};
use simterra::{Choice, Preset, Recipe};
use symbios_ground::{HydraulicErosion, ThermalErosion};

use table::{
    Target::{AtLeast, AtMost},
    row,
};
use timing::{Shell, race, time};

const SIDE: usize = 4096;
/// The header that lets GDAL read a `.r32`.
const ENVI_HEADER: &str = "ENVI\nsamples = 4096\nlines = 4096\nbands = 1\ndata type = 4\ninterleave = bsq\nbyte order = 0\n";

fn files(shell: &Shell) -> Result<()> {
    let generate = "simterra generate --preset classic --seed 1 --size 4096 -q -o x.r32";
    let times = race(
        31,
        [&|| shell.run(generate, "x.r32"), &|| shell.run("cp x.r32 copy.r32", "copy.r32")],
    )?;
    row("`generate` classic, 4096", times, "ms", "`cp`", AtMost(1.5));
    row(
        "... peak memory",
        [shell.peak_memory(generate, "x.r32")? / 1e6, 100.0],
        "MB",
        "limit",
        AtMost(1.0),
    );

    // Both programs store the same heights in the same steps.
    fs::write(shell.folder.join("x.hdr"), ENVI_HEADER)?;
    let times = race(
        3,
        [
            &|| shell.run("simterra convert x.r32 --range 0..300 -q -o ours.png", "ours.png"),
            &|| {
                shell.run(
                    "gdal_translate -q -ot UInt16 -scale 0 300 0 65535 x.r32 peer.png",
                    "peer.png",
                )
            },
        ],
    )?;
    row("`convert` to 16-bit PNG, 4096", times, "ms", "`gdal_translate`", AtLeast(10.0));
    row(
        "... file size",
        [shell.size_of("ours.png")? / 1e6, shell.size_of("peer.png")? / 1e6],
        "MB",
        "`gdal_translate`",
        AtMost(1.25),
    );
    let times = race(
        3,
        [
            &|| shell.run("simterra preview x.r32 --style hillshade -q -o ours.png", "ours.png"),
            &|| shell.run("gdaldem hillshade -q x.r32 peer.png", "peer.png"),
        ],
    )?;
    row("`preview` hillshade, 4096", times, "ms", "`gdaldem`", AtLeast(10.0));
    Ok(())
}

fn islands() -> Result<()> {
    let island = |size| {
        let mut recipe = Recipe::new(Preset::Island, 1);
        recipe.size = size;
        time(|| Ok(simterra::generate(&recipe)?))
    };
    let peer = || {
        time(|| {
            let mut map = engines::peer_diamond_square(1024);
            ThermalErosion::new().erode(&mut map);
            HydraulicErosion::new(1).erode(&mut map);
            Ok(map)
        })
    };
    let [small, peer, large] = race(7, [&|| island(1024), &peer, &|| island(SIDE)])?;
    row("`island`, 1024", [small, peer], "ms", "symbios-ground, eroded", AtLeast(3.0));
    row("`island`, 4096", [large, small], "ms", "`island`, 1024", AtMost(22.0));
    Ok(())
}

/// The presets of recipe version 2, each beside `island` at its size.
fn landforms(shell: &Shell) -> Result<()> {
    let presets: Vec<Preset> =
        Preset::ALL.iter().copied().skip_while(|&preset| preset != Preset::Isles).collect();
    let make = |preset, size| {
        let mut recipe = Recipe::new(preset, 1);
        recipe.size = size;
        time(|| Ok(simterra::generate(&recipe)?))
    };
    let mut by_size = Vec::new();
    for (size, rounds) in [(256, 31), (1024, 9), (SIDE, 3)] {
        let beside_island = |&preset: &Preset| {
            Ok((preset, race(rounds, [&|| make(preset, size), &|| make(Preset::Island, size)])?))
        };
        by_size.push(presets.iter().map(beside_island).collect::<Result<Vec<_>>>()?);
        let ratio = |(_, [ours, island]): &&(Preset, [f64; 2])| ours / island;
        let worst = by_size[by_size.len() - 1]
            .iter()
            .max_by(|a, b| ratio(a).total_cmp(&ratio(b)))
            .context("no presets")?;
        row(
            &format!("Slowest evolved preset, {size}: `{}`", worst.0),
            worst.1,
            "ms",
            "`island`",
            AtMost(2.5),
        );
    }
    let growths = by_size[0]
        .iter()
        .zip(&by_size[2])
        .map(|((_, small), (_, large))| [0, 1].map(|whose| large[whose] / small[whose]));
    let fastest =
        growths.max_by(|a, b| (a[0] / a[1]).total_cmp(&(b[0] / b[1]))).context("no presets")?;
    row("... most growth from 256 to 4096", fastest, "times", "`island`", AtMost(1.0));
    let memory = |preset: &Preset| {
        shell.peak_memory(
            &format!("simterra generate --preset {preset} --seed 1 --size 4096 -q -o x.r32"),
            "x.r32",
        )
    };
    let most =
        presets.iter().map(memory).collect::<Result<Vec<_>>>()?.into_iter().fold(0.0, f64::max);
    row("... most memory a sample", [most / (SIDE * SIDE) as f64, 40.0], "B", "limit", AtMost(1.0));
    Ok(())
}

fn estates(shell: &Shell) -> Result<()> {
    let line = |side: usize| {
        format!("simterra estate --layout {side}x{side} --at 1000,1000 --seed 1 -q --dir estate")
    };
    let estate = |side| shell.run(&line(side), "estate");
    let [small, medium, large] = race(3, [&|| estate(4), &|| estate(16), &|| estate(64)])?;
    // 16 times the area, with the allowance that one island has.
    row("`estate`, 16 x 16", [medium, small], "ms", "4 x 4", AtMost(22.0));
    row("`estate`, 64 x 64", [large, medium], "ms", "16 x 16", AtMost(22.0));
    row(
        "... peak memory",
        [shell.peak_memory(&line(64), "estate")? / 1e6, 4000.0],
        "MB",
        "limit",
        AtMost(1.0),
    );
    let fjord = shell.peak_memory(&(line(32) + " --preset fjord"), "estate")?;
    let per_sample = fjord / (32.0 * 256.0f64).powi(2);
    row(
        "`estate` of `fjord`, 32 x 32: memory a sample",
        [per_sample, 9.0],
        "B",
        "limit",
        AtMost(1.0),
    );
    Ok(())
}

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let simterra =
        PathBuf::from(arguments.next().context("give the path of the simterra program")?)
            .canonicalize()?;
    let chosen: Vec<String> = arguments.collect();
    let folder = tempfile::tempdir()?;
    let shell = Shell { folder: folder.path(), simterra: &simterra };
    let groups: [(&str, &dyn Fn() -> Result<()>); 13] = [
        ("engines", &engines::run),
        ("released", &|| released::run(&shell)),
        ("files", &|| files(&shell)),
        ("geotiff", &|| geotiff::run(&shell)),
        ("surveys", &|| surveys::run(&shell)),
        ("islands", &islands),
        ("landforms", &|| landforms(&shell)),
        ("edits", &|| edits::run(&shell)),
        ("dressing", &|| dressing::run(&shell)),
        ("layout", &layout::run),
        ("estates", &|| estates(&shell)),
        ("growing", &|| growing::run(&shell)),
        ("sim", &|| sim::run(&shell)),
    ];
    println!("| Work | simterra | Beside | Ratio | Target | Verdict |\n|---|---|---|---|---|---|");
    groups
        .into_iter()
        .filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|word| word == name))
        .try_for_each(|(_, group)| group())
}
