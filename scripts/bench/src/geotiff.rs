//! Reading tiled GeoTIFFs, beside GDAL.

use anyhow::Result;
use simterra::format::{self, ReadOptions};

use crate::{
    ENVI_HEADER, SIDE,
    table::{Target, row},
    timing::{Shell, race, time},
};

pub fn run(shell: &Shell) -> Result<()> {
    shell.run("simterra generate --preset mountains --seed 1 --size 4096 -q -o x.r32", "x.r32")?;
    std::fs::write(shell.folder.join("x.hdr"), ENVI_HEADER)?;
    let save = |options: &str, name: &str| {
        shell.run(
            &format!(
                "gdal_translate -q -co TILED=YES -a_ullr 0 4096 4096 0 {options} x.r32 {name}"
            ),
            name,
        )
    };
    let ours = "simterra convert x.tif -q -o ours.r32";
    for (name, options) in [
        ("LZW", "-co COMPRESS=LZW"),
        ("ZSTD", "-co COMPRESS=ZSTD -co PREDICTOR=3"),
        ("Deflate", "-co COMPRESS=DEFLATE -co PREDICTOR=3"),
    ] {
        save(options, "x.tif")?;
        let times = race(
            5,
            [&|| shell.run(ours, "ours.r32"), &|| {
                shell.run("gdal_translate -q -of ENVI x.tif peer.bin", "peer.bin")
            }],
        )?;
        row(
            &format!("`convert` a tiled GeoTIFF, 4096, {name}"),
            times,
            "ms",
            "`gdal_translate`",
            Target::AtLeast(if name == "LZW" { 1.5 } else { 1.0 }),
        );
    }
    let memory = [shell.peak_memory(ours, "ours.r32")? / 1e6, (4 * SIDE * SIDE) as f64 / 1e6];
    row("... peak memory", memory, "MB", "its heights", Target::AtMost(3.0));
    save("-co COMPRESS=DEFLATE -co PREDICTOR=3 -srcwin 0 0 1024 1024", "small.tif")?;
    let read =
        |name: &str| time(|| Ok(format::read(shell.folder.join(name), &ReadOptions::default())?));
    // 16 times the area, with the allowance that one island has.
    row(
        "... reading it",
        race(7, [&|| read("x.tif"), &|| read("small.tif")])?,
        "ms",
        "1024",
        Target::AtMost(22.0),
    );
    Ok(())
}
