//! Adding two regions to a large estate, beside making those two alone.

use anyhow::Result;

use crate::{
    table::{Target::AtMost, row},
    timing::{Shell, race},
};

pub fn run(shell: &Shell) -> Result<()> {
    for preset in ["hills", "coast"] {
        let estate = format!("simterra estate --preset {preset} --seed 1 -q");
        shell.run(&format!("{estate} --layout 32x32 --at 1000,1000 --dir kept"), "kept")?;
        let alone = format!("{estate} --layout 1x2 --at 1032,1020 --dir two");
        let grown = format!("{alone} --keep kept");
        let times = race(21, [&|| shell.run(&grown, "two"), &|| shell.run(&alone, "two")])?;
        row(
            &format!("Two more regions for a 32 x 32 `{preset}` estate"),
            times,
            "ms",
            "those two alone",
            AtMost(3.0),
        );
        let memory =
            [shell.peak_memory(&grown, "two")? / 1e6, shell.peak_memory(&alone, "two")? / 1e6];
        row("... peak memory", memory, "MB", "those two alone", AtMost(3.0));
    }
    Ok(())
}
