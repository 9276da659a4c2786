//! Filling the land between kept ground and the preset's own with pieces of both, patch by patch.
//!
//! A blend of two lands has the ridges and flats of neither, and so draws the border. A piece that is copied whole has its
//! own, with its cliffs and beaches. Each is the one that best continues what lies beside it.

mod cut;
mod membrane;
mod piece;
mod search;
mod sewing;
mod stock;
mod surroundings;

use ndarray::s;
use stock::Stock;

use crate::{
    base::{
        Progress,
        grid::{self, Grid},
        random::Dice,
    },
    land::geometry::line::Point,
};

/// Metres from the water within which levels go as heights do.
const KNEE: f32 = 2.0;
/// They do again from where the root of the height and the knee is this, which is 7 m above the water.
const STRAIGHT: f32 = 3.0;
/// About so many nodes lie between a patch's middle and its edge, and they are at least 2 m apart.
const NODES: f32 = 17.0;
/// Nodes between the places that may become a patch's middle.
const LATTICE: usize = 3;
/// In radii: how far from kept ground the first patches lie, and by how much their order is shaken.
const FIRST_ROW: f32 = 0.15;
const SHAKEN: f32 = 0.2;
/// A place on the lattice gets a patch if it is less finished than the first, and any other if less than the second.
const UNFINISHED: [f32; 2] = [0.7, 0.6];

/// The places of the stocks.
const KEPT: usize = 0;
const OWN: usize = 1;

/// Low ground is compared and bent by about the root of its height, since a metre shows far more on a beach than on a
/// hillside. Higher up, levels go as heights do, or lifting a piece would steepen it.
#[inline(always)]
pub(super) fn level_of(height: f32) -> f32 {
    let root = (height.abs() + KNEE).sqrt().min(STRAIGHT);
    (root - KNEE.sqrt() + (height.abs() + KNEE - root * root) / (2.0 * root)).copysign(height)
}

#[inline(always)]
fn height_of(level: f32) -> f32 {
    let root = (level.abs() + KNEE.sqrt()).min(STRAIGHT);
    (root * root - KNEE + 2.0 * root * (level.abs() + KNEE.sqrt() - root)).copysign(level)
}

/// Land with a gap in it, with a sample for each metre.
pub(super) struct Draft {
    /// Metres above the water. In the gap they are only a plan.
    pub(super) heights: Grid,
    /// From 0 in the gap to 1 on finished land. NaN where no land is wanted.
    pub(super) known: Grid,
    /// From 0 to 1: how much of that no patch may cover.
    pub(super) firm: Grid,
    /// Metres to kept ground.
    pub(super) out: Grid,
    /// The least and the greatest height of a patch.
    pub(super) bounds: [Grid; 2],
}

/// Finished land to copy from.
pub(super) struct Source {
    /// Metres above the water, or NaN where there is none.
    pub(super) heights: Grid,
    /// Where it lies on the draft.
    pub(super) corner: Point,
}

pub(super) struct Quilt {
    levels: Grid,
    known: Grid,
    firm: Grid,
    out: Grid,
    bounds: [Grid; 2],
    stocks: [Stock; 2],
    /// In metres: a patch's radius, and the space between the nodes on which it is compared.
    radius: f32,
    cell: usize,
}

impl Quilt {
    /// The `sources` are the kept ground and the preset's own land.
    pub(super) fn new(draft: Draft, sources: [Source; 2], radius: f32) -> Self {
        let (Draft { heights, known, firm, out, bounds }, cell) =
            (draft, (radius / NODES).max(2.0) as usize);
        let in_levels = |mut heights: Grid| {
            grid::update(
                &mut heights,
                #[inline(always)]
                |_, _, height| level_of(height),
            );
            heights
        };
        let [kept, own] = sources.map(|Source { heights, corner }| {
            move || Stock::new(in_levels(heights), corner, cell, radius)
        });
        let stocks = rayon::join(kept, own).into();
        Self {
            levels: in_levels(heights),
            known,
            firm,
            out,
            bounds: bounds.map(in_levels),
            stocks,
            radius,
            cell,
        }
    }

    /// The draft's heights with the gap filled.
    pub(super) fn fill(mut self, seed: u64, progress: Progress) -> Grid {
        let mut dice = Dice::new(seed, "quilt");
        let middles = self.middles(&mut dice);
        for (done, &middle) in middles.iter().enumerate() {
            if self.known[middle] < UNFINISHED[0] {
                self.patch(middle, &mut dice);
                progress(done as f32 / middles.len() as f32);
            }
        }
        // Slivers may be left between the lattice's places.
        for y in 0..self.known.nrows() {
            while let Some(x) =
                grid::row(&self.known, y as isize).iter().position(|&known| known < UNFINISHED[1])
            {
                self.patch([y, x], &mut dice);
                self.known[[y, x]] = 1.0;
            }
        }
        grid::update(
            &mut self.levels,
            #[inline(always)]
            |_, _, level| height_of(level),
        );
        self.levels
    }

    /// As `[y, x]`, from the kept ground outward. The first patches have the freest choice, and a misfit shows most there.
    fn middles(&self, dice: &mut Dice) -> Vec<[usize; 2]> {
        let gap = LATTICE * self.cell;
        let mut middles = Vec::new();
        for ((y, x), &known) in self.known.slice(s![..;gap, ..;gap]).indexed_iter() {
            if known < UNFINISHED[0] {
                let at = [y * gap, x * gap];
                middles.push((
                    (self.out[at] / self.radius - FIRST_ROW).abs() + dice.between(0.0, SHAKEN),
                    at,
                ));
            }
        }
        middles.sort_by(|a, b| a.0.total_cmp(&b.0));
        middles.into_iter().map(|(_, at)| at).collect()
    }

    fn patch(&mut self, middle: [usize; 2], dice: &mut Dice) {
        if let Some(piece) = self.best_piece(middle, dice) {
            self.sew(middle, piece);
            self.stocks[piece.stock].use_up(piece.middle, self.radius);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_level_gives_its_height_back_and_a_lift_leaves_a_hillside_as_steep_as_it_was() {
        for height in (-40..400).map(|step| 0.3 * step as f32) {
            assert!((height_of(level_of(height)) - height).abs() < 1e-4, "{height}");
        }
        let lifted = |height| height_of(level_of(height) + 3.0);
        assert!((lifted(30.0) - lifted(10.0) - 20.0).abs() < 1e-3);
    }
}
