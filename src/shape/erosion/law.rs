//! How steep the ground is, given the water that crosses it.
//!
//! `slope = min(limit, steepness * (1 + area / hillslope_area)^-concavity)`

use crate::{
    Erosion,
    math::{gradient_of, lerp},
};

/// The drainage area in m² at which a hillside turns into a gully, on a 256 m region.
pub(super) const HILLSLOPE_AREA: f32 = 60.0;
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
}

impl Law {
    pub(super) fn new(settings: &Erosion, girth: f32) -> Self {
        let concavity = FULL_CONCAVITY * settings.amount.max(0.5);
        // Larger land has longer hillsides, and so higher hills.
        let size = girth.min(4096.0) / 256.0;
        let hillslope_area = HILLSLOPE_AREA * libm::powf(size, 0.15);
        let gentling = std::array::from_fn(|index| {
            let area = f32::from_bits(1f32.to_bits() + ((index as u32) << DROPPED_BITS));
            let at = |area: f32| libm::powf(1.0 + area / hillslope_area, -concavity);
            at(area.min(TRUNK_AREA))
                * libm::powf((area / TRUNK_AREA).max(1.0), -TRUNK_CONCAVITY * concavity)
        });
        let slope_limit = ALONG_THE_FLOW * gradient_of(settings.slope_limit);
        Self {
            gentling: Box::new(gentling),
            slope_limit,
            rounding: settings.rounding,
            valley_floor: settings.valley_floor,
            floor_threshold: 4.0 * libm::powf(size, 0.75),
        }
    }

    /// The slope of a river that drains `area` m², which is at least 1, as a share of a bare hillside's.
    #[inline(always)]
    pub(super) fn gentling(&self, area: f32) -> f32 {
        self.gentling[((area.to_bits() - 1f32.to_bits()) >> DROPPED_BITS) as usize % TABLE_SIZE]
    }

    #[inline(always)]
    pub(super) fn slope(&self, steepness: f32, area: f32) -> f32 {
        (steepness * self.gentling(area)).max(LEAST_SLOPE).min(self.slope_limit)
    }

    pub(super) fn lays_floors(&self) -> bool {
        self.valley_floor > 0.0
    }

    /// Metres of flat floor on either side of a river. It grows a little slower than the root of the area.
    pub(super) fn floor_width(&self, steepness: f32, area: f32) -> f32 {
        let eighth_root = area.min(4e6).sqrt().sqrt().sqrt();
        let reach = 0.7 * eighth_root * eighth_root * eighth_root - self.floor_threshold;
        self.valley_floor
            * reach.max(0.0)
            * (1.0 - self.slope(steepness, area) / TOO_STEEP_FOR_A_FLOOR).max(0.0)
    }

    /// The share of a cell's height that creeps to each side in one round.
    pub(super) fn creep(&self, cell: f32) -> f32 {
        lerp(0.15, 0.33, self.rounding * if cell <= 8.0 { 1.0 } else { 0.3 })
    }
}
