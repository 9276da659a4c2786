//! Each outline's large shape, drawn by chance as a few strokes.
//!
//! The page is one unit square. The first coordinate runs along the shore from -0.5 to 0.5, and the
//! second runs inland from 0 at the sea to 1. Every number here is a length on that page, an angle in
//! radians, a share or a count. Numbers that stand bare in a drawing are places on the page, or points of a stroke.
//!
//! A pair of `RADII` is a stroke's at its start and at its end. Any other pair is the least and the most that the dice
//! give. A single `ASIDE`, `SLANT`, `SWING`, `BOW` or `TWIST` is the most that they give either way, and a slant is how
//! far a shore runs inland for each unit along it. `SHARE`, `DROWNED` and `ISLETS` are for the fields of [`LandformLayout`].

mod bay;
mod coast;
mod estuary;
mod fjord;
mod isles;
mod lake;
mod meander;
mod peninsula;
mod stroke;
mod upland;

use crate::{base::random::Dice, recipe::Landform};
pub(super) use stroke::LayoutStroke;

#[derive(Default)]
pub(super) struct LandformLayout {
    /// Where a mainland's shore crosses the middle, and how it slants.
    pub(super) mainland: Option<(f32, f32)>,
    pub(super) land: Vec<LayoutStroke>,
    /// It wins over land.
    pub(super) water: Vec<LayoutStroke>,
    /// Valleys that lead off the map, and stay dry.
    pub(super) exits: Vec<LayoutStroke>,
    pub(super) hills: Vec<LayoutStroke>,
    pub(super) lowland: Vec<LayoutStroke>,
    /// The valley of a river that comes from beyond the region, from its mouth up.
    pub(super) river: Option<LayoutStroke>,
    /// The share of land, unless the recipe gives one.
    pub(super) share: f32,
    /// The share of the water that lies over drowned land, at the usual ruggedness.
    pub(super) drowned: f32,
    /// How many islets, skerries or bars stand in the water.
    pub(super) islets: usize,
}

/// A whole number for the dice to pick: one of so many `choices` in a row, from `least` up.
struct Pick {
    least: usize,
    choices: usize,
}

/// With no sea, a mainland's shore lies off the page.
const NO_SHORE: Option<(f32, f32)> = Some((-1.0, 0.0));

impl LandformLayout {
    pub(super) fn of(landform: Landform, dice: &mut Dice) -> Self {
        match landform {
            Landform::Isles => isles::draw(dice),
            Landform::Coast => coast::draw(dice),
            Landform::Bay => bay::draw(dice),
            Landform::Peninsula => peninsula::draw(dice),
            Landform::Fjord => fjord::draw(dice),
            Landform::Estuary => estuary::draw(dice),
            Landform::Lake => lake::draw(dice),
            Landform::Meander => meander::draw(dice),
            Landform::Upland => upland::draw(dice),
        }
    }
}

fn either_side(dice: &mut Dice) -> f32 {
    [-1.0, 1.0][dice.below(2)]
}
