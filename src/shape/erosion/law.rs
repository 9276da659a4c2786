//! How steep the ground is, given the water that crosses it.
//!
//! `slope = min(limit, steepness * (1 + area / hillslope_area)^-concavity)`, except on valley floors.

use crate::{
    Erosion,
    math::{gradient_of, lerp},
};

/// The drainage area in m² at which a hillside turns into a gully, on a 256 m region.
pub(super) const HILLSLOPE_AREA: f32 = 60.0;
/// The concavity at full erosion. The usual amount, 0.7, gives the 0.45 or so of real rivers.
const FULL_CONCAVITY: f32 = 0.66;
/// The rise per metre across a valley floor.
const FLOOR_SLOPE: f32 = 0.035;
/// A river as steep as this carries its sediment on, and lays no floor.
const TOO_STEEP_FOR_A_FLOOR: f32 = 0.3;
/// The broadest floors reach this many metres from the river for each root of its area.
const FLOOR_REACH: f32 = 0.24;

/// Areas are looked up by their exponent and the top six bits of their mantissa: steps of under 2%.
const DROPPED_BITS: u32 = 17;
const TABLE_SIZE: usize = 2048;

#[derive(Clone, Copy)]
pub(super) struct River {
    /// The slope as a share of a bare hillside's.
    pub(super) gentling: f32,
    /// Metres of flat floor on either side.
    floor: f32,
}

pub(super) struct Step {
    pub(super) rise: f32,
    pub(super) floor_left: f32,
}

pub(super) struct Law {
    rivers: Box<[River; TABLE_SIZE]>,
    slope_limit: f32,
    rounding: f32,
}

impl Law {
    pub(super) fn new(settings: &Erosion, girth: f32) -> Self {
        let concavity = FULL_CONCAVITY * settings.amount.max(0.5);
        // Larger land has longer hillsides, and so higher hills.
        let hillslope_area = HILLSLOPE_AREA * libm::powf(girth.min(4096.0) / 256.0, 0.4);
        let rivers = std::array::from_fn(|index| {
            let area = f32::from_bits(1f32.to_bits() + ((index as u32) << DROPPED_BITS));
            River {
                gentling: libm::powf(1.0 + area / hillslope_area, -concavity),
                floor: settings.valley_floor
                    * FLOOR_REACH
                    * (area.min(1e6).sqrt() - 2.0 * hillslope_area.sqrt()).max(0.0),
            }
        });
        Self {
            rivers: Box::new(rivers),
            slope_limit: gradient_of(settings.slope_limit),
            rounding: settings.rounding,
        }
    }

    /// The river that drains `area` m², which is at least 1.
    #[inline(always)]
    pub(super) fn river(&self, area: f32) -> River {
        self.rivers[((area.to_bits() - 1f32.to_bits()) >> DROPPED_BITS) as usize % TABLE_SIZE]
    }

    /// One step of `length` metres upstream, from a cell with `floor_left` metres of valley floor beside it.
    #[inline(always)]
    pub(super) fn step(&self, steepness: f32, area: f32, length: f32, floor_left: f32) -> Step {
        // Unlike `f32::min` and `f32::max`, these are one instruction each.
        let least = |a: f32, b: f32| if a < b { a } else { b };
        let most = |a: f32, b: f32| if a > b { a } else { b };
        let river = self.river(area);
        let slope = least(steepness * river.gentling, self.slope_limit);
        let own_floor = river.floor * most(1.0 - slope * (1.0 / TOO_STEEP_FOR_A_FLOOR), 0.0);
        // Only a larger river's floor flattens this step: a river keeps its own profile.
        let on_floor = least(most(floor_left - own_floor, 0.0), length);
        Step {
            rise: slope * length - most(slope - FLOOR_SLOPE, 0.0) * on_floor,
            floor_left: most(own_floor, floor_left - length),
        }
    }

    /// The share of a cell's height that creeps to each side in one round.
    pub(super) fn creep(&self, cell: f32) -> f32 {
        lerp(0.15, 0.3, self.rounding * if cell <= 4.0 { 1.0 } else { 0.3 })
    }
}
