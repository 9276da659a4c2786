//! Sculpted edits. Each is a function of the ground and of its line alone, so it does not matter how
//! many points the mouse reported, and it touches only the tiles that it changes.

mod brushes;
mod curve;
mod gullies;
mod river;
mod road;
mod texture;
mod tiles;

use std::collections::HashMap;

use super::sites::Hold;
use crate::{
    Result, Stroke, Tool,
    base::grid::{self, Grid},
    land::geometry::{bank::Bank, line::Point},
};
use texture::Textures;
pub(in crate::land) use tiles::Track;
pub(crate) use tiles::{Place, SIDE as TILE_SIDE, Tile};

/// The banks round flattened ground: about 24°, with a round shoulder.
const FLATTENED_BANK: Bank = Bank { slope: 0.45, shoulder: 2.0, run: 24.0 };
/// Metres by which kept ground must turn a stroke aside to be worth a word.
const NOTICEABLE: f32 = 0.5;

/// Carves strokes into one land, in their order.
pub(crate) struct Sculptor {
    water: f32,
    textures: Textures,
    hold: Option<Hold>,
    /// Each tile that has been sculpted, as it was before.
    unsculpted: HashMap<Place, Tile>,
}

/// What one stroke did.
#[derive(Default)]
pub(crate) struct Cut {
    /// The tiles that it changed, as they were. Swapping them back undoes it.
    pub(crate) before: Vec<Tile>,
    pub(crate) survey: Option<Survey>,
    pub(crate) note: Option<String>,
}

/// The course of a road or a river.
#[derive(Clone)]
pub(crate) struct Survey {
    pub(crate) course: Vec<Point>,
    /// The steepest rise for each metre. A river has none.
    pub(crate) grade: f32,
    /// The most metres that were cut and filled along its middle.
    pub(crate) cut: f32,
    pub(crate) fill: f32,
}

impl Sculptor {
    pub(crate) fn new(seed: u64, water: f32, hold: Option<Hold>) -> Self {
        Self { water, textures: Textures::new(seed), hold, unsculpted: HashMap::new() }
    }

    /// Every tile that any stroke has changed, as it was before the first.
    pub(crate) fn unsculpted(&self) -> impl Iterator<Item = &Tile> {
        self.unsculpted.values()
    }

    /// A stroke that fails leaves the land as it was.
    pub(crate) fn carve(&mut self, land: &mut Grid, stroke: &Stroke) -> Result<Cut> {
        let (mut tiles, survey) = match stroke.tool {
            Tool::Road => {
                road::lay(land, stroke, self.water).map(|(tiles, survey)| (tiles, Some(survey)))?
            }
            Tool::River => {
                let (tiles, survey) = river::dig(land, stroke, self.water, self.textures.broad());
                (tiles, Some(survey))
            }
            Tool::Flatten => (flatten(land, stroke), None),
            _ => (self.brush(land, stroke), None),
        };
        let mut turned_aside = 0.0f32;
        for tile in &mut tiles {
            if let Some(hold) = &self.hold {
                for (index, height) in tile.heights.iter_mut().enumerate() {
                    let (x, y) = tile.place.sample(index);
                    let held = hold.limit(x, y, *height, land[[y, x]]);
                    turned_aside = turned_aside.max((held - std::mem::replace(height, held)).abs());
                }
            }
            tile.swap_with(land);
            self.unsculpted.entry(tile.place).or_insert_with(|| tile.clone());
        }
        let promises_a_shape = stroke.tool.follows_a_curve() || stroke.tool == Tool::Flatten;
        let note = (promises_a_shape && turned_aside > NOTICEABLE).then(|| {
            format!(
                "The ground at a kept build stays as it is, so {} gives way there.",
                stroke.title()
            )
        });
        Ok(Cut { before: tiles, survey, note })
    }
}

fn flatten(land: &Grid, stroke: &Stroke) -> Vec<Tile> {
    let ([x, y], half) = (stroke.points[0], 0.5 * stroke.width);
    let level = stroke.height.unwrap_or_else(|| grid::sample_linear(land, x, y));
    let track = brushes::track_of(stroke);
    tiles::changed_outward(land, track.places(land, half + 1.0), &|place, heights| {
        let metres = track.distances(place, f32::MAX).expect("some segment is the nearest");
        for (height, metres) in heights.iter_mut().zip(metres) {
            *height = FLATTENED_BANK.between(level, *height, metres - half);
        }
    })
}
