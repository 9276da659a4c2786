//! Reading the other formats of elevation data beside GDAL, and joining tiles.

use std::fs;

use anyhow::Result;
use simterra::format::{self, ReadOptions};

use crate::{
    ENVI_HEADER, SIDE,
    table::{Target, row},
    timing::{Shell, race, time},
};

const PLACE: &str = "-a_srs EPSG:32632 -a_ullr 500000 5604096 504096 5600000";
const TILE: usize = 400;

pub fn run(shell: &Shell) -> Result<()> {
    shell.run("simterra generate --preset mountains --seed 1 --size 4096 -q -o x.r32", "x.r32")?;
    fs::write(shell.folder.join("x.hdr"), ENVI_HEADER)?;
    shell.run(&format!("gdal_translate -q {PLACE} x.r32 placed.tif"), "placed.tif")?;
    for (name, options) in [
        ("envi.bil", "-of ENVI"),
        ("esri.bil", "-of EHdr -ot Int16"),
        ("y.bt", "-of BT"),
        ("y.hf2", "-of HF2"),
        ("y.hfz", "-of HF2 -co COMPRESS=YES"),
        ("y.dem", "-of USGSDEM -ot Int16"),
        ("y.xyz", "-of XYZ -co DECIMAL_PRECISION=2"),
    ] {
        shell.run(&format!("gdal_translate -q {options} placed.tif {name}"), name)?;
        let peer = format!("gdal_translate -q -of ENVI -ot Float32 {name} peer.bin");
        compare(shell, name, &peer, "peer.bin")?;
    }
    // Debian's GDAL reads no OpenEXR.
    shell.run("oiiotool placed.tif --chnames Y --compression zip -o y.exr", "y.exr")?;
    compare(shell, "y.exr", "oiiotool y.exr --compression none -o peer.tif", "peer.tif")?;
    tiles(shell)
}

fn compare(shell: &Shell, name: &str, peer: &str, output: &str) -> Result<()> {
    let ours = format!("simterra convert {name} -q -o ours.r32");
    let times = race(3, [&|| shell.run(&ours, "ours.r32"), &|| shell.run(peer, output)])?;
    let rival = format!("`{}`", peer.split(' ').next().unwrap_or_default());
    row(&format!("`convert` {name}, 4096"), times, "ms", &rival, Target::AtLeast(1.0));
    let memory = [shell.peak_memory(&ours, "ours.r32")? / 1e6, (4 * SIDE * SIDE) as f64 / 1e6];
    row("... peak memory", memory, "MB", "its heights", Target::AtMost(1.5));
    Ok(fs::remove_file(shell.folder.join(name))?)
}

fn tiles(shell: &Shell) -> Result<()> {
    for side in [5, 10] {
        fs::create_dir(shell.folder.join(format!("tiles-{side}")))?;
        for tile in 0..side * side {
            let (x, y, name) =
                (TILE * (tile % side), TILE * (tile / side), format!("tiles-{side}/{tile}.tif"));
            let cut = format!(
                "gdal_translate -q -co COMPRESS=DEFLATE -srcwin {x} {y} {TILE} {TILE} placed.tif {name}"
            );
            shell.run(&cut, &name)?;
        }
    }
    let join = |folder: &str| {
        time(|| Ok(format::read(shell.folder.join(folder), &ReadOptions::default())?))
    };
    // Four times the area, with the allowance that one island has.
    let times = race(7, [&|| join("tiles-10"), &|| join("tiles-5")])?;
    row("Joining 100 tiles of 400 x 400", times, "ms", "25 tiles", Target::AtMost(4.7));
    Ok(())
}
