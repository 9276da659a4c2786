//! How steep the ground is, given the water that crosses it.
//!
//! `slope = min(limit, steepness * (1 + area / hillslope_area)^-concavity)`

use crate::{
    Erosion,
    base::math::{gradient_of, lerp},
    opensim::{MAX_REGION, REGION_UNIT},
};

/// The drainage area in m² at which a hillside turns into a gully, on a 256 m region.
pub(super) const HILLSLOPE_AREA: f32 = 60.0;
/// The power of the land's size by which that grows. Larger land has longer hillsides, and so higher hills.
const HILLSLOPE_GROWTH: f32 = 0.15;
/// Less erosion than this is had by mixing in raw ground.
pub(in crate::land) const LEAST_AMOUNT: f32 = 0.5;
/// The concavity at full erosion. An amount of 0.7 gives the 0.45 or so of real rivers.
const FULL_CONCAVITY: f32 = 0.66;
/// Past this area in m², rivers flatten at only a share of the concavity. Otherwise large land would
/// be cut into low hills that are all alike.
const TRUNK_AREA: f32 = 3000.0;
const TRUNK_CONCAVITY: f32 = 0.45;
/// Water seldom takes the very steepest way, so the slope along its path is about this share of the hillside's.
pub(super) const ALONG_THE_FLOW: f32 = 0.85;
/// On any less, smoothing would leave puddles along the rivers.
const LEAST_SLOPE: f32 = 0.012;
/// A river as steep as this carries its sediment on, and lays no floor.
const TOO_STEEP_FOR_A_FLOOR: f32 = 0.45;
/// Metres of floor beside a river that drains 1 m², and the area in m² past which it widens no more.
const FLOOR_WIDTH: f32 = 0.7;
const WIDEST_FLOOR_AREA: f32 = 4e6;
/// Metres taken off every floor on a 256 m region, and the power of the land's size by which that grows.
const FLOOR_THRESHOLD: f32 = 4.0;
const FLOOR_THRESHOLD_GROWTH: f32 = 0.75;
/// The share of a height that creeps to each side in a round, with no rounding and with full rounding.
const CREEP: [f32; 2] = [0.15, 0.33];
/// Cells wider than so many metres hold whole hills, and feel only this share of the rounding.
const COARSEST_ROUNDED: f32 = 8.0;
const COARSE_ROUNDING: f32 = 0.3;

/// Areas are looked up by their exponent and the top six bits of their mantissa: steps of under 2%.
const DROPPED_BITS: u32 = 17;
const TABLE_SIZE: usize = 2048;

pub(super) struct Law {
    gentling: Box<[f32; TABLE_SIZE]>,
    slope_limit: f32,
    rounding: f32,
    valley_floor: f32,
    /// Metres taken off every floor, so that on large land only the large rivers have one.
    floor_threshold: f32,
    /// That leaves nothing of the floor of a river that drains so many m².
    floorless_area: f32,
}

impl Law {
    pub(super) fn new(settings: &Erosion, breadth: f32) -> Self {
        let concavity = FULL_CONCAVITY * settings.amount.max(LEAST_AMOUNT);
        let size = breadth.min(MAX_REGION as f32) / REGION_UNIT as f32;
        let hillslope_area = HILLSLOPE_AREA * libm::powf(size, HILLSLOPE_GROWTH);
        let below_the_trunk = |area: f32| libm::powf(1.0 + area / hillslope_area, -concavity);
        let at_the_trunk = below_the_trunk(TRUNK_AREA);
        let gentling = std::array::from_fn(|entry| {
            let area = f32::from_bits(1f32.to_bits() + ((entry as u32) << DROPPED_BITS));
            if area <= TRUNK_AREA {
                below_the_trunk(area)
            } else {
                at_the_trunk * libm::powf(area / TRUNK_AREA, -TRUNK_CONCAVITY * concavity)
            }
        });
        let floor_threshold = FLOOR_THRESHOLD * libm::powf(size, FLOOR_THRESHOLD_GROWTH);
        Self {
            gentling: Box::new(gentling),
            slope_limit: ALONG_THE_FLOW * gradient_of(settings.slope_limit),
            rounding: settings.rounding,
            valley_floor: settings.valley_floor,
            floor_threshold,
            // With a tenth to spare for rounding.
            floorless_area: 0.9 * libm::powf(floor_threshold / FLOOR_WIDTH, 8.0 / 3.0),
        }
    }

    /// Where the table holds the gentling of `area` m², which is at least 1.
    #[inline(always)]
    pub(super) fn entry(area: f32) -> u32 {
        (area.to_bits() - 1f32.to_bits()) >> DROPPED_BITS
    }

    #[inline(always)]
    pub(super) fn gentling_at(&self, entry: u32) -> f32 {
        self.gentling[entry as usize % TABLE_SIZE]
    }

    /// The slope of a river that drains `area` m², as a share of a bare hillside's.
    #[inline(always)]
    pub(super) fn gentling(&self, area: f32) -> f32 {
        self.gentling_at(Self::entry(area))
    }

    #[inline(always)]
    pub(super) fn slope(&self, steepness: f32, area: f32) -> f32 {
        self.limited(steepness * self.gentling(area))
    }

    #[inline(always)]
    pub(super) fn limited(&self, slope: f32) -> f32 {
        let slope = if slope > LEAST_SLOPE { slope } else { LEAST_SLOPE };
        if slope < self.slope_limit { slope } else { self.slope_limit }
    }

    pub(super) fn lays_floors(&self) -> bool {
        self.valley_floor > 0.0
    }

    /// If not, [`Self::floor_width`] would give 0.
    pub(super) fn has_a_floor(&self, area: f32) -> bool {
        area > self.floorless_area
    }

    /// Metres of flat floor on either side of a river. It grows a little slower than the root of the area.
    pub(super) fn floor_width(&self, steepness: f32, area: f32) -> f32 {
        let eighth_root = area.min(WIDEST_FLOOR_AREA).sqrt().sqrt().sqrt();
        let reach = FLOOR_WIDTH * eighth_root * eighth_root * eighth_root - self.floor_threshold;
        self.valley_floor
            * reach.max(0.0)
            * (1.0 - self.slope(steepness, area) / TOO_STEEP_FOR_A_FLOOR).max(0.0)
    }

    /// The share of a cell's height that creeps to each side in one round.
    pub(super) fn creep(&self, cell: f32) -> f32 {
        let felt = if cell <= COARSEST_ROUNDED { 1.0 } else { COARSE_ROUNDING };
        lerp(CREEP[0], CREEP[1], self.rounding * felt)
    }
}
