//! Holding one stroke off the claimed ground round it.
//!
//! Claimed samples keep their heights. A bank may climb or fall from each sample on their rim, and a stroke may move
//! other ground only as far as all those banks allow. So the cost depends on the ground, and not on the number of edits.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::{
    claims::{Aim, Claim, Claims, Kind},
    tiles::{Place, SAMPLES, SIDE, TILE_RADIUS, Tile, Values},
};
use crate::{
    base::{
        grid::Grid,
        math::{extremes, length, vectorised},
    },
    land::geometry::{
        bank::Bank,
        line::{self, Point},
    },
};

/// About 28°. With the rounding of its toe, it can still be walked.
const BANK: Bank = Bank { slope: 0.52, shoulder: 1.5, run: 40.0 };
/// A brush has its whole effect only where this bank has climbed as far as the brush moves the ground.
const BRUSH_FADE: Bank = Bank { slope: 0.4, shoulder: 4.0, run: 24.0 };
/// Metres at which both have cleared any land.
const REACH: usize = 144;
/// The bank's toe is rounded over this share of its height, up to these metres.
const TOE: (f32, f32) = (0.4, 2.5);
/// The rise per metre at which a road may still approach claimed ground that its edge already touches.
const APPROACH: f32 = 0.1;

/// A protected sample that has an unprotected one beside it.
#[derive(Clone, Copy)]
struct Rim {
    at: Point,
    height: f32,
    owner: u32,
    /// Metres from it to the site's true edge. Banks that started from the samples would be ribbed.
    inset: f32,
    /// How many times as steep as usual its bank may be. Water can be deep beside a quay.
    steepness: f32,
}

pub(super) struct Protection<'a> {
    claims: &'a Claims,
    aim: Aim,
    rims: Vec<(Place, Vec<Rim>)>,
}

impl<'a> Protection<'a> {
    /// That of the claims within reach of `places`, or `None` if there are none.
    pub(super) fn round(
        places: &[Place],
        claims: &'a Claims,
        aim: Aim,
        land: &Grid,
    ) -> Option<Self> {
        let span = |of: fn(&Place) -> usize| {
            let (low, high) = (places.iter().map(of).min()?, places.iter().map(of).max()?);
            Some(low.saturating_sub(REACH)..=high + REACH)
        };
        let (across, up) = (span(|place| place.x)?, span(|place| place.y)?);
        let mut rims = Vec::new();
        for (&place, owners) in
            claims.rows(*up.start(), *up.end()).filter(|(place, _)| across.contains(&place.x))
        {
            let is_open = |(x, y): (usize, usize)| {
                let (tile, index) = Place::holding(x, y);
                let owner = if tile == place { owners[index] } else { claims.owner_at(x, y) };
                x < land.ncols() && y < land.nrows() && !claims.resists(owner, aim)
            };
            let mut insets = BTreeMap::new();
            let on_the_rim = |(index, &owner): (usize, &u32)| {
                let (x, y) = place.sample(index);
                let beside =
                    [(x + 1, y), (x.wrapping_sub(1), y), (x, y + 1), (x, y.wrapping_sub(1))];
                (claims.resists(owner, aim) && beside.into_iter().any(is_open)).then(|| {
                    let inset = insets
                        .entry(owner)
                        .or_insert_with(|| claims.get(owner).insets(place))[index];
                    let steepness = match &claims.get(owner).kind {
                        Kind::Plot(plot) => (plot.bank_slope / BANK.slope).max(1.0),
                        _ => 1.0,
                    };
                    Rim { at: [x as f32, y as f32], height: land[[y, x]], owner, inset, steepness }
                })
            };
            if owners.iter().any(|&owner| claims.resists(owner, aim)) {
                rims.push((place, owners.iter().enumerate().filter_map(on_the_rim).collect()));
            }
        }
        (!rims.is_empty()).then_some(Self { claims, aim, rims })
    }

    fn rims_near(&self, point: Point) -> impl Iterator<Item = &Rim> {
        let is_near = move |place: Place| line::distance(place.middle(), point) <= REACH as f32;
        self.rims.iter().filter(move |(place, _)| is_near(*place)).flat_map(|(_, rims)| rims)
    }

    fn protects(&self, owner: u32) -> bool {
        self.claims.resists(owner, self.aim)
    }

    /// The protected ground that is nearest to a point.
    pub(super) fn nearest(&self, point: Point) -> Option<&Claim> {
        let metres = |rim: &&Rim| line::distance(rim.at, point);
        let nearest = || self.rims_near(point).min_by(|a, b| metres(a).total_cmp(&metres(b)));
        let here = self.claims.owner_near(point);
        let owner = if self.protects(here) { here } else { nearest()?.owner };
        Some(self.claims.get(owner))
    }

    /// The lowest and highest that a road's middle may lie at a point, if its edges are `half` metres away.
    pub(super) fn limits_at(&self, point: Point, ground: f32, half: f32) -> [f32; 2] {
        if self.protects(self.claims.owner_near(point)) {
            return [ground; 2];
        }
        let [floor, ceiling] =
            self.rims_near(point).fold([f32::MIN, f32::MAX], |[floor, ceiling], rim| {
                let metres = line::distance(rim.at, point);
                let rise = APPROACH * metres.min(half) + rim.steepness * BANK.rise(metres - half);
                [floor.max(rim.height - rise), ceiling.min(rim.height + rise)]
            });
        [floor.min(ground), ceiling.max(ground)]
    }

    /// What the `wanted` tiles may be. A brush fades out towards claimed ground, and anything else meets a bank.
    pub(super) fn allowed(&self, wanted: &[Tile], land: &Grid, is_a_brush: bool) -> Vec<Tile> {
        let one = |wanted: &Tile| {
            let (place, present) = (wanted.place, Tile::of(land, wanted.place).heights);
            let mut heights = if is_a_brush {
                self.faded(wanted, &present)
            } else {
                self.banked(wanted, &present)
            };
            for (index, &owner) in self.claims.owners_in(place).into_iter().flatten().enumerate() {
                if self.protects(owner) {
                    heights[index] = present[index];
                }
            }
            Tile { place, heights }
        };
        wanted.par_iter().map(one).collect()
    }

    /// The rim samples that `matter`, by their height and their least distance from the tile.
    fn rims_for(&self, place: Place, matter: impl Fn(f32, f32) -> bool) -> Vec<Rim> {
        let out = |rim: &Rim| line::distance(rim.at, place.middle()) - TILE_RADIUS - rim.inset;
        self.rims_near(place.middle()).filter(|rim| matter(rim.height, out(rim))).copied().collect()
    }

    fn faded(&self, wanted: &Tile, present: &Values) -> Values {
        let moves = wanted.heights.iter().zip(present).map(|(to, from)| (to - from).abs());
        let most = moves.fold(TOE.1, f32::max);
        let rims = self.rims_for(wanted.place, |_, out| BRUSH_FADE.rise(out) < 2.0 * most);
        if rims.is_empty() {
            return wanted.heights;
        }
        let [.., nearest] = banks_from(&rims, wanted.place);
        std::array::from_fn(|at| BRUSH_FADE.between(present[at], wanted.heights[at], nearest[at]))
    }

    fn banked(&self, wanted: &Tile, present: &Values) -> Values {
        let (low, high) = extremes(&wanted.heights);
        let rims = self.rims_for(wanted.place, |height, out| {
            BANK.rise(out) < (height - low).max(high - height).max(TOE.1 / TOE.0)
        });
        if rims.is_empty() {
            return wanted.heights;
        }
        let [floor, ceiling, nearest] = banks_from(&rims, wanted.place);
        std::array::from_fn(|at| {
            let (wanted, present) = (wanted.heights[at], present[at]);
            let excess = wanted - wanted.clamp(floor[at].min(present), ceiling[at].max(present));
            // The toe is rounded from within, so that ground which the banks allow is exactly as wanted.
            let toe = (TOE.0 * BANK.rise(nearest[at])).clamp(1e-6, TOE.1);
            let rounded = excess.abs().min(toe);
            wanted - (excess.abs() - rounded + 0.5 * rounded * rounded / toe).copysign(excess)
        })
    }
}

vectorised! {
    /// For each sample: the highest bank that falls from the rims, the lowest that climbs, and the metres to the nearest.
    fn banks_from(rims: &[Rim], place: Place) -> [Values; 3] {
        let (mut floor, mut ceiling, mut nearest) = ([f32::MIN; SAMPLES], [f32::MAX; SAMPLES], [f32::MAX; SAMPLES]);
        for rim in rims {
            let [east, north] = [place.x as f32 - rim.at[0], place.y as f32 - rim.at[1]];
            for at in 0..SAMPLES {
                let metres = length(east + (at % SIDE) as i32 as f32, north + (at / SIDE) as i32 as f32) - rim.inset;
                let rise = rim.steepness * BANK.rise(metres);
                let (below, above) = (rim.height - rise, rim.height + rise);
                floor[at] = if below > floor[at] { below } else { floor[at] };
                ceiling[at] = if above < ceiling[at] { above } else { ceiling[at] };
                nearest[at] = if metres < nearest[at] { metres } else { nearest[at] };
            }
        }
        [floor, ceiling, nearest]
    }
}
