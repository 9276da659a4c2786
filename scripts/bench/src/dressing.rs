//! Dressing, beside making the land that it dresses.

use anyhow::{Context, Result, ensure};
use simterra::{
    Preset, Recipe,
    format::{self, Format, WriteOptions},
};

use crate::{
    table::{Target::AtMost, row},
    timing::{Shell, race, time},
};

fn dressed(preset: Preset, size: usize) -> Recipe {
    let mut recipe = Recipe::new(preset, 1);
    (recipe.size, recipe.dressing.climate) = (size, preset.climate());
    recipe
}

pub fn run(shell: &Shell) -> Result<()> {
    for preset in [Preset::Island, Preset::Hills, Preset::Fjord] {
        for (size, rounds) in [(256, 31), (1024, 9), (4096, 3)] {
            let recipe = dressed(preset, size);
            let land = simterra::generate(&recipe)?;
            let times = race(
                rounds,
                [&|| time(|| Ok(simterra::dress(&recipe, &land)?)), &|| {
                    time(|| Ok(simterra::generate(&recipe)?))
                }],
            )?;
            row(&format!("Dressing `{preset}`, {size}"), times, "ms", "making it", AtMost(0.25));
        }
    }
    let memory = |climate| {
        shell.peak_memory(&format!("simterra estate --layout 1x1 --at 1,1 --preset hills --seed 1 --size 4096 --climate {climate} --format oar -q --dir x"), "x")
    };
    let added = (memory("temperate")? - memory("none")?) / (4096.0 * 4096.0);
    row("... added peak memory a sample", [added, 4.0], "B", "limit", AtMost(1.0));

    let mut recipe = dressed(Preset::Hills, 768);
    (recipe.dressing.trees, recipe.dressing.rocks) = (1.0, 1.0);
    recipe.dressing.prims = Some(1700);
    let (land, mut options) = (simterra::generate(&recipe)?, WriteOptions::default());
    let dressing = simterra::dress(&recipe, &land)?.context("it has a climate")?;
    ensure!(dressing.prims() >= 15_000, "it has only {} objects", dressing.prims());
    dressing.add_to(&mut options);
    let [writing] = race(
        7,
        [&|| time(|| Ok(format::write(&land.heightmap, Format::Oar, &options, Vec::new())?))],
    )?;
    row("An archive of 15,000 objects", [writing, 300.0], "ms", "limit", AtMost(1.0));
    Ok(())
}
