//! What the owner's strokes ask for at each cell.

use super::scatter::{CELL, CELLS, PATCH};
use crate::{
    Stroke, Tool,
    base::math::{length, smoothstep},
    opensim::{Footing, Species},
};

/// The outer share of a brush's radius, over which it fades.
const SOFT_EDGE: f32 = 0.3;

#[derive(Clone, Copy)]
pub(super) struct Brushed {
    /// The share that is left of what would be there anyway.
    pub(super) natural: f32,
    pub(super) woods: f32,
    pub(super) species: Option<Species>,
    pub(super) boulders: f32,
}

impl Brushed {
    const UNTOUCHED: Self = Self { natural: 1.0, woods: 0.0, species: None, boulders: 0.0 };

    fn apply(&mut self, stroke: &Stroke, strength: f32) {
        match stroke.tool {
            Tool::Woods => {
                (self.woods, self.species) =
                    (self.woods + strength * (1.0 - self.woods), stroke.species)
            }
            Tool::Boulders => self.boulders += strength * (1.0 - self.boulders),
            _ => [&mut self.natural, &mut self.woods, &mut self.boulders]
                .into_iter()
                .for_each(|share| *share *= 1.0 - strength),
        }
    }
}

/// One stroke, in few enough pieces.
#[derive(Clone)]
pub(super) struct Sweep<'a> {
    stroke: &'a Stroke,
    pieces: Vec<Footing>,
}

/// Leaves out points that are less than some `metres` from the one before.
pub(super) fn thinned(points: &[[f32; 2]], offset: [f32; 2], metres: f32) -> Vec<[f32; 2]> {
    let mut kept = points.to_vec();
    kept.dedup_by(|next, last| length(next[0] - last[0], next[1] - last[1]) < metres);
    kept.extend(points.last().filter(|&end| Some(end) != kept.last()).copied());
    kept.iter().map(|[x, y]| [x - offset[0], y - offset[1]]).collect()
}

impl<'a> Sweep<'a> {
    /// Ground is levelled to be built on, so that clears it too.
    pub(super) fn of(stroke: &'a Stroke, offset: [f32; 2]) -> Option<Self> {
        (stroke.tool.dresses() || stroke.tool == Tool::Flatten).then(|| {
            let points = thinned(&stroke.points, offset, stroke.width / 6.0);
            // A clearing takes all that stands within its ring, wherever in its cell that is.
            let margin =
                if matches!(stroke.tool, Tool::Woods | Tool::Boulders) { 0.0 } else { 0.6 * CELL };
            Self {
                stroke,
                pieces: Footing::along(&points, (0.5 * stroke.width + margin).max(0.75 * CELL))
                    .collect(),
            }
        })
    }

    pub(super) fn near(all: &[Self], corner: [f32; 2], side: f32) -> Vec<Self> {
        let nearby = all.iter().map(|sweep| Self {
            stroke: sweep.stroke,
            pieces: Footing::near(&sweep.pieces, corner, side),
        });
        nearby.filter(|sweep| !sweep.pieces.is_empty()).collect()
    }

    fn strength_at(&self, place: [f32; 2]) -> f32 {
        let inside =
            -self.pieces.iter().map(|piece| piece.distance_to(place)).fold(f32::MAX, f32::min);
        match self.stroke.tool {
            _ if inside <= 0.0 => 0.0,
            Tool::Flatten => 1.0,
            Tool::Clearing => self.stroke.strength(),
            _ => {
                self.stroke.strength()
                    * smoothstep(0.0, SOFT_EDGE * 0.5 * self.stroke.width, inside)
            }
        }
    }
}

/// The cells of the patch with this south-west `corner`, row by row.
pub(super) fn brush(sweeps: &[Sweep], corner: [f32; 2]) -> [Brushed; CELLS * CELLS] {
    let mut cells = [Brushed::UNTOUCHED; CELLS * CELLS];
    for sweep in Sweep::near(sweeps, corner, PATCH) {
        for (index, cell) in cells.iter_mut().enumerate() {
            let [east, north] =
                [index % CELLS, index / CELLS].map(|count| (count as f32 + 0.5) * CELL);
            let strength = sweep.strength_at([corner[0] + east, corner[1] + north]);
            if strength > 0.0 {
                cell.apply(sweep.stroke, strength);
            }
        }
    }
    cells
}
