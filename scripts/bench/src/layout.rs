//! Laying out a place, beside making its land.

use anyhow::{Result, ensure};
use simterra::{Preset, Recipe, Stroke, Tool};

use crate::{
    table::{Target, Target::AtMost, row},
    timing::{race, time},
};

fn land_of(preset: Preset) -> Recipe {
    let mut recipe = Recipe::new(preset, 1);
    (recipe.size, recipe.protect) = (1024, true);
    recipe
}

/// The milliseconds that an edit adds, and those of the land alone.
fn added(plain: &Recipe, stroke: Stroke) -> Result<[f64; 2]> {
    let mut edited = plain.clone();
    edited.edits.push(stroke);
    let make = |recipe| time(|| Ok(simterra::generate(recipe)?));
    let [both, land] = race(21, [&|| make(&edited), &|| make(plain)])?;
    Ok([both - land, land])
}

pub fn run() -> Result<()> {
    let bends = [
        [60.0, 200.0],
        [500.0, 220.0],
        [900.0, 200.0],
        [930.0, 500.0],
        [900.0, 800.0],
        [400.0, 820.0],
    ];
    for preset in [Preset::Plains, Preset::Hills] {
        let (plain, street) = (land_of(preset), Stroke::new(Tool::Street, bends, 6.0));
        let mut town = plain.clone();
        town.edits.push(street.clone());
        let land = simterra::generate(&town)?;
        let plots = simterra::dress(&town, &land)?.map_or(0, |dressed| dressed.plots());
        ensure!(plots >= 100 || preset != Preset::Plains, "the street has only {plots} plots");
        let times = added(&plain, street)?;
        row(
            &format!("A street of {plots} plots on `{preset}`, 1024"),
            times,
            "ms",
            "making the land",
            AtMost(0.5),
        );
        let [paving] = race(9, [&|| time(|| Ok(simterra::dress(&town, &land)?))])?;
        row(
            "... its paving and parcels",
            [paving, times[1]],
            "ms",
            "making the land",
            Target::None,
        );
    }
    for preset in [Preset::Hills, Preset::Mountains, Preset::Fjord] {
        let mut way = Stroke::new(Tool::Road, [[40.0, 60.0], [980.0, 950.0]], 4.0);
        way.find_way = true;
        let [finding, _] = added(&land_of(preset), way)?;
        row(
            &format!("Finding and laying a way across `{preset}`, 1024"),
            [finding, 200.0],
            "ms",
            "limit",
            AtMost(1.0),
        );
    }
    Ok(())
}
