//! `generate`, beside an earlier release's program, which must write the same bytes.

use std::{fs, path::PathBuf};

use anyhow::{Context, Result, ensure};
use simterra::{Choice, Preset};

use crate::{
    table::{
        Target::{self, AtLeast},
        row,
    },
    timing::{Shell, race},
};

const PEER: &str = "b01508b";

pub fn run(shell: &Shell) -> Result<()> {
    let program = std::env::var_os("LAST_RELEASE").context("LAST_RELEASE must name its program")?;
    let old = Shell { folder: shell.folder, simterra: &PathBuf::from(program).canonicalize()? };
    let landforms = Preset::ALL.iter().skip_while(|&&preset| preset != Preset::Isles);
    for &preset in [Preset::Island].iter().chain(landforms) {
        for (size, rounds) in [(256, 15), (1024, 7), (4096, 3)] {
            let line = |file| {
                format!("simterra generate --preset {preset} --size {size} --seed 1 -q -o {file}")
            };
            let (ours, theirs) = (line("new.r32"), line("old.r32"));
            let times =
                race(rounds, [&|| shell.run(&ours, "new.r32"), &|| old.run(&theirs, "old.r32")])?;
            let target = if preset == Preset::Island { Target::None } else { AtLeast(1.5) };
            row(&format!("`generate` {preset}, {size}"), times, "ms", PEER, target);
            let read = |name| fs::read(shell.folder.join(name));
            ensure!(read("new.r32")? == read("old.r32")?, "{preset} at {size} m has changed");
        }
    }
    Ok(())
}
