//! Holding kept ground exactly, with banks to whatever lies round it.

use super::BuildSites;
use crate::{
    MAX_SIDE,
    base::{
        grid::{self, Grid},
        math::{gradient_of, lerp, smoothstep},
    },
    heightmap::slope_cap::{Limit, Rule},
    land::geometry::{bank::Bank, footprint::Window},
};

/// About 27°.
const BANK: Bank = Bank { slope: 0.5, shoulder: 1.5, run: 14.0 };
/// Near kept ground no land is steeper than these degrees. That fades out between these metres from it.
const APPROACH: (f32, [f32; 2]) = (32.0, [14.0, 36.0]);
/// Metres from kept ground at which that bank has cleared any land.
const REACH: usize = 110;
/// Metres that are added to a distance from kept ground, since its edge is found between the samples.
const EDGE_OFFSET: f32 = 0.3;

pub(crate) struct Hold {
    /// The south-west sample of the two grids.
    corner: (usize, usize),
    /// The kept heights, carried outward.
    levels: Grid,
    /// Metres to kept ground; 0 on it.
    outside: Grid,
    /// All beyond the two grids is kept too.
    holds_the_rest: bool,
}

impl Hold {
    /// `None` if no ground is kept.
    pub(crate) fn of(sites: &BuildSites) -> Option<Self> {
        let span = |axis: usize| {
            let mut lines = sites
                .is_kept
                .axis_iter(ndarray::Axis(axis))
                .map(|line| line.iter().any(|&kept| kept));
            let count = lines.len();
            let first = lines.position(|has_any| has_any)?;
            let last = lines.rposition(|has_any| has_any).map_or(first, |later| first + 1 + later);
            Some((first.saturating_sub(REACH), (last + 1 + REACH).min(count)))
        };
        let ((south, north), (west, east)) = (span(0)?, span(1)?);
        let window = Window { west, south, width: east - west, height: north - south };
        Some(Self { holds_the_rest: false, ..Self::all_but(window, |x, y| sites.kept_at(x, y)) })
    }

    /// Holds everything outside the `window`, and whatever `kept_at` gives inside it.
    pub(crate) fn all_but(
        Window { west, south, width, height }: Window,
        kept_at: impl Fn(usize, usize) -> Option<f32> + Sync,
    ) -> Self {
        let kept_at = |x: usize, y: usize| kept_at(west + x, south + y);
        let (mut levels, mut outside) = rayon::join(
            || grid::spread(width, height, kept_at),
            || {
                grid::signed_distance(&grid::from_fn(width, height, |x, y| {
                    if kept_at(x, y).is_some() { -1.0 } else { 1.0 }
                }))
            },
        );
        grid::update(&mut levels, |x, y, level| kept_at(x, y).unwrap_or(level));
        grid::update(&mut outside, |x, y, metres| {
            if kept_at(x, y).is_some() { 0.0 } else { metres + EDGE_OFFSET }
        });
        Self { corner: (west, south), levels, outside, holds_the_rest: true }
    }

    /// The sample's level and its distance, if it is near kept ground.
    fn at(&self, x: usize, y: usize) -> Option<(f32, f32)> {
        let at = [y.wrapping_sub(self.corner.1), x.wrapping_sub(self.corner.0)];
        Some((*self.levels.get(at)?, self.outside[at]))
    }

    pub(crate) fn is_kept(&self, x: usize, y: usize) -> bool {
        self.at(x, y).map_or(self.holds_the_rest, |(_, out)| out == 0.0)
    }

    pub(crate) fn impose(&self, land: &mut Grid) {
        grid::update(land, |x, y, height| {
            self.at(x, y).map_or(height, |(level, out)| BANK.between(level, height, out))
        });
    }

    /// Whether the land has the kept heights already.
    pub(crate) fn is_met_by(&self, land: &Grid) -> bool {
        let (west, south) = self.corner;
        self.levels.indexed_iter().all(|((y, x), &level)| {
            self.outside[[y, x]] > 0.0 || land[[south + y, west + x]] == level
        })
    }

    /// Eases whatever is too steep to walk on near the kept ground, which must have been imposed.
    pub(crate) fn ease_approaches(&self, land: &mut Grid, water: f32) {
        let ((west, south), (rows, columns)) = (self.corner, self.levels.dim());
        let mut eased = grid::from_fn(columns, rows, |x, y| land[[south + y, west + x]]);
        // Further out the land is only in the way, so its steepness must not pull at the approaches.
        grid::update(&mut eased, |x, y, height| {
            let rise = gradient_of(APPROACH.0) * self.outside[[y, x]];
            height.clamp(self.levels[[y, x]] - rise, self.levels[[y, x]] + rise)
        });
        let is_held = &|x, y| self.outside[[y, x]] == 0.0;
        Limit { degrees: APPROACH.0, water, is_held }.ease(&mut eased, Rule::Usual);
        grid::update(land, |x, y, height| match self.at(x, y) {
            Some((_, out)) if out > 0.0 && out < APPROACH.1[1] => lerp(
                height,
                eased[[y - south, x - west]],
                smoothstep(APPROACH.1[1], APPROACH.1[0], out),
            ),
            _ => height,
        });
    }

    /// How far towards `wanted` a sample may move from its `present` height.
    pub(crate) fn limit(&self, x: usize, y: usize, wanted: f32, present: f32) -> f32 {
        let Some((level, out)) = self.at(x, y) else {
            return if self.holds_the_rest { present } else { wanted };
        };
        // With nothing kept in the grids, every sample is endlessly far out.
        let rise = BANK.rise(out.min(MAX_SIDE as f32));
        wanted.clamp((level - rise).min(present), (level + rise).max(present))
    }
}
