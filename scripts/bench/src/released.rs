//! `generate`, beside the first release's program, which must write the same bytes.

use std::{fs, path::PathBuf};

use anyhow::{Context, Result, ensure};

use crate::{
    table::{
        Target::{AtLeast, AtMost},
        row,
    },
    timing::{Shell, race, with_small_pages},
};

const PEER: &str = "first release";

pub fn run(shell: &Shell) -> Result<()> {
    let program =
        std::env::var_os("FIRST_RELEASE").context("FIRST_RELEASE must name its program")?;
    let old = Shell { folder: shell.folder, simterra: &PathBuf::from(program).canonicalize()? };
    for (preset, size, rounds) in
        [("island", 1024, 31), ("island", 4096, 7), ("mountains", 4096, 7)]
    {
        let line = |file| {
            format!("simterra generate --preset {preset} --size {size} --seed 1 -q -o {file}")
        };
        let (ours, theirs) = (line("new.r32"), line("old.r32"));
        let times =
            || race(rounds, [&|| shell.run(&ours, "new.r32"), &|| old.run(&theirs, "old.r32")]);
        row(&format!("`generate` {preset}, {size}"), times()?, "ms", PEER, AtLeast(1.5));
        row("... large pages off", with_small_pages(times)?, "ms", PEER, AtLeast(1.5));
        let read = |name| fs::read(shell.folder.join(name));
        ensure!(read("new.r32")? == read("old.r32")?, "{preset} at {size} m has changed");
        let per_sample = shell.peak_memory(&ours, "new.r32")? / f64::from(size * size);
        row("... peak memory a sample", [per_sample, 18.0], "B", "limit", AtMost(1.0));
    }
    Ok(())
}
