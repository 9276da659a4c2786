//! Where visitors arrive, and which way they face.

use std::array;

use super::{Square, habitat::Terrain};
use crate::{
    Error, Result,
    base::{
        grid,
        math::{length, smoothstep},
    },
    opensim::{Arrival, BuiltRegion, Footing},
};

/// Metres that stay free round the landing point, and ahead of it.
const CLEARING: f32 = 4.5;
const VIEW_AHEAD: f32 = 26.0;
/// Metres above the water at which ground counts as dry.
const DRY: f32 = 0.1;
/// Ground that moves by fewer metres counts as kept.
const SAME_GROUND: f32 = 0.1;
/// So many places each way are tried, and the view is judged from the best few.
const PLACES_ACROSS: usize = 40;
const FINALISTS: usize = 14;
const BEARINGS: usize = 16;
/// Metres at which a view is sampled, up to a viewer's usual draw distance.
const DISTANCES: [f32; 9] = [6.0, 12.0, 20.0, 30.0, 44.0, 60.0, 80.0, 102.0, 128.0];
const CAMERA_HEIGHT: f32 = 2.6;
/// The rise for each metre that still leaves some sky in a viewer's picture.
const TOP_OF_THE_PICTURE: f32 = 0.2;

pub(super) struct Approach<'a> {
    pub(super) terrain: Terrain<'a>,
    pub(super) region: Square,
    pub(super) builds: &'a [Footing],
    /// A visitor should not land where the owner means to build, or in a pond.
    pub(super) pads: &'a [Footing],
}

#[derive(Clone, Copy)]
pub(super) struct Landing {
    at: [f32; 2],
    facing: f32,
    /// The height that a visitor stands at, if that is not the ground's.
    floor: Option<f32>,
}

impl Landing {
    fn ahead(&self, metres: f32) -> [f32; 2] {
        let (east, north) = libm::sincosf(self.facing.to_radians());
        [self.at[0] + metres * east, self.at[1] + metres * north]
    }

    pub(super) fn clearing(&self) -> Footing {
        Footing::line(self.at, self.at, CLEARING)
    }

    /// It begins behind the visitor, where the camera is.
    pub(super) fn sightline(&self) -> Footing {
        Footing::line(self.ahead(-3.0), self.ahead(VIEW_AHEAD), CLEARING + 1.5)
    }
}

impl Approach<'_> {
    /// `shown` is the place as the owner gave it.
    pub(super) fn check(&self, at: [f32; 2], [x, y]: [f32; 2]) -> Result<()> {
        let depth = self.terrain.water - self.terrain.at(at);
        if depth > -DRY {
            let problem = format!(
                "at {x},{y} is {:.1} m under water. Choose dry ground, or leave it out to get the best place",
                depth.max(0.0)
            );
            return Err(Error::setting("landing", problem));
        }
        Ok(())
    }

    pub(super) fn is_in_a_build(&self, at: [f32; 2], margin: f32) -> bool {
        let ground = self.terrain.at(at);
        self.builds.iter().any(|build| {
            build.distance_to(at) < margin && build.reaches([ground - 1.0, ground + 4.0])
        })
    }

    /// The landing point of a region whose builds are kept, if its ground is too. It may be on a floor or a jetty.
    pub(super) fn kept_from(
        &self,
        region: &BuiltRegion,
        corner: [f32; 2],
        facing: Option<f32>,
    ) -> Option<Landing> {
        let own = region.arrival().filter(|own| own.routing == Arrival::AT_THE_POINT)?;
        let [x, y, z] = own.at;
        let (ground, x, y) =
            (grid::sample_linear(region.ground.heights(), x, y), corner[0] + x, corner[1] + y);
        let moves = (self.terrain.at([x, y]) - ground).abs() > SAME_GROUND;
        let (facing, floor) = (facing.unwrap_or(own.facing()), Some(z - Arrival::ABOVE_THE_GROUND));
        (self.region.holds([x, y]) && !moves).then_some(Landing { at: [x, y], facing, floor })
    }

    /// `None` if there is no dry ground to stand on.
    pub(super) fn choose(&self, at: Option<[f32; 2]>, facing: Option<f32>) -> Option<Landing> {
        let at = at.or_else(|| self.best_place())?;
        Some(Landing { at, facing: facing.unwrap_or_else(|| self.best_view(at).0), floor: None })
    }

    pub(super) fn arrival(&self, Landing { at, facing, floor }: Landing) -> Arrival {
        Arrival::on(self.region.local([at[0], at[1], floor.unwrap_or(self.terrain.at(at))]), facing)
    }

    fn best_place(&self) -> Option<[f32; 2]> {
        // An islet may slip through the first net.
        [PLACES_ACROSS, 6 * PLACES_ACROSS].into_iter().find_map(|across| {
            let step = self.region.size as f32 / across as f32;
            let place = |index: usize| {
                let steps = [index % across, index / across];
                array::from_fn(|axis| {
                    self.region.corner[axis] + ((steps[axis] as f32 + 0.5) * step).floor()
                })
            };
            let mut dry: Vec<_> = (0..across * across)
                .map(place)
                .filter_map(|at| Some((self.drawback(at)?, at)))
                .collect();
            dry.sort_by(|a, b| a.0.total_cmp(&b.0));
            let mut finalists: Vec<(f32, [f32; 2])> = Vec::new();
            for (drawback, at) in dry {
                let is_apart = finalists
                    .iter()
                    .all(|(_, other)| length(at[0] - other[0], at[1] - other[1]) > 2.5 * step);
                if is_apart && !self.is_in_a_build(at, CLEARING) {
                    finalists.push((drawback - self.best_view(at).1, at));
                }
                if finalists.len() == FINALISTS {
                    break;
                }
            }
            finalists.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, at)| at)
        })
    }

    fn drawback(&self, at: [f32; 2]) -> Option<f32> {
        let (height, water) = (self.terrain.near(at[0], at[1]), self.terrain.water);
        (height > water + 2.0 * DRY).then(|| {
            let unevenness = self
                .terrain
                .ring(at, 3.0)
                .iter()
                .map(|other| (other - height).abs())
                .fold(0.0, f32::max)
                / 3.0;
            let [x, y, _] = self
                .region
                .local([at[0], at[1], 0.0])
                .map(|metres| metres / self.region.size as f32 - 0.5);
            let on_a_pad = self.pads.iter().any(|pad| pad.distance_to(at) < 2.0);
            let drop = height - self.terrain.lowest_around(at, 6.0).max(water);
            // Any level place will do, and the view then decides.
            1.5 * unevenness
                + 12.0 * (unevenness - 0.12).max(0.0)
                + 0.8 * length(x, y)
                + 1.5 * smoothstep(0.38, 0.5, x.abs().max(y.abs()))
                + 1.5 * (1.0 - smoothstep(0.3, 2.5, height - water))
                + 5.0 * f32::from(on_a_pad)
                + smoothstep(2.0, 5.0, drop)
        })
    }

    /// Its bearing in degrees, and its worth, from 0 to about 1.
    fn best_view(&self, at: [f32; 2]) -> (f32, f32) {
        let degrees = |bearing: usize| (bearing * 360 / BEARINGS) as f32;
        let sights: [[f32; 3]; BEARINGS] = array::from_fn(|bearing| {
            self.sight(Landing { at, facing: degrees(bearing), floor: None })
        });
        let worth = |bearing: usize| {
            let in_view = [BEARINGS - 1, 0, 0, 1].map(|turn| sights[(bearing + turn) % BEARINGS]);
            let [water, land, blocked] =
                array::from_fn(|kind| in_view.iter().map(|sight| sight[kind]).sum::<f32>() / 4.0);
            // Water with land beyond it is better than either alone.
            ((water + 0.5) * (land + 0.3)).sqrt() / 3.0 - blocked
        };
        (0..BEARINGS)
            .map(|bearing| (degrees(bearing), worth(bearing)))
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap_or_default()
    }

    /// How much water and how much distant land is seen along one line, and how far a slope or a border spoils it.
    fn sight(&self, from: Landing) -> [f32; 3] {
        let (terrain, (rows, columns)) = (&self.terrain, self.terrain.heights.dim());
        let eye = terrain.near(from.at[0], from.at[1]) + CAMERA_HEIGHT;
        let ([mut water, mut land, mut blocked], mut horizon) = ([0.0f32; 3], f32::MIN);
        let step = from.ahead(1.0);
        for metres in DISTANCES {
            let [x, y] = [0, 1].map(|axis| from.at[axis] + metres * (step[axis] - from.at[axis]));
            let ground = terrain.near(x, y);
            if !(0.0..columns as f32).contains(&x) || !(0.0..rows as f32).contains(&y) {
                blocked += if ground > terrain.water && metres < 90.0 { 0.3 } else { 0.0 };
                break;
            }
            let rise = (ground.max(terrain.water) - eye) / metres;
            // A slope that fills the picture hides the sky.
            blocked += 2.0 * (rise - horizon.max(TOP_OF_THE_PICTURE)).max(0.0);
            match metres {
                _ if rise < horizon => continue,
                _ if ground < terrain.water => water += 1.0,
                25.0.. => land += 0.6 + 3.0 * rise.clamp(0.0, 0.2),
                _ => blocked += 2.0 * rise.max(0.0),
            }
            horizon = rise;
        }
        [water, land, blocked]
    }
}
