//! The line round a patch along which it differs least from the land that it covers.

use crate::{
    base::math::{extremes, length, lerp},
    land::geometry::line::Point,
};

/// It is sought on so many spokes, at so many places on each.
const SPOKES: usize = 96;
const RINGS: usize = 16;
/// The cost of each ring that it gives up, so that a patch stays large where nothing speaks against that.
const SHRINKING: f32 = 0.002;

/// The metres from the patch's middle on each spoke.
pub(super) struct Cut([f32; SPOKES]);

/// From 0 to 1 round the middle. It is measured along a diamond, which is much quicker than a true angle.
fn turn_to([east, north]: Point) -> f32 {
    let half = 0.25 * (1.0 - east / (east.abs() + north.abs()).max(1e-6));
    if north < 0.0 { 1.0 - half } else { half }
}

/// A step of one metre at that `turn`.
fn way_at(turn: f32) -> Point {
    let east = 4.0 * (turn - 0.5).abs() - 1.0;
    let north = (1.0 - east.abs()).copysign(0.5 - turn);
    [east, north].map(|part| part / length(east, north))
}

impl Cut {
    /// It runs between these `radii`. `cost` takes an offset from the patch's middle.
    pub(super) fn cheapest(radii: [f32; 2], cost: impl Fn(Point) -> f32) -> Self {
        let metres = |ring: usize| lerp(radii[0], radii[1], ring as f32 / (RINGS - 1) as f32);
        let costs: [[f32; RINGS]; SPOKES] = std::array::from_fn(|spoke| {
            let way = way_at(spoke as f32 / SPOKES as f32);
            std::array::from_fn(|ring| {
                cost(way.map(|part| part * metres(ring))) + SHRINKING * (RINGS - ring) as f32
            })
        });
        // It goes round three times. The middle round has forgotten where it began and ends, and so all but closes.
        let beside = |ring: usize| ring.saturating_sub(1)..(ring + 2).min(RINGS);
        let mut sums = vec![[0.0; RINGS]];
        for costs in costs.iter().cycle().take(3 * SPOKES) {
            let before = sums[sums.len() - 1];
            let least = |ring| before[beside(ring)].iter().copied().fold(f32::MAX, f32::min);
            sums.push(std::array::from_fn(|ring| costs[ring] + least(ring)));
        }
        let (mut cut, mut within) = ([0.0; SPOKES], 0..RINGS);
        for (spoke, sums) in sums[1..].iter().enumerate().skip(SPOKES).rev() {
            let ring = within.min_by(|&a, &b| sums[a].total_cmp(&sums[b])).unwrap_or(0);
            (cut[spoke % SPOKES], within) = (metres(ring), beside(ring));
        }
        Self(cut)
    }

    /// The least and the most metres from the middle.
    pub(super) fn extremes(&self) -> (f32, f32) {
        extremes(&self.0)
    }

    /// The metres from the middle to the cut, in the way of this offset.
    pub(super) fn towards(&self, offset: Point) -> f32 {
        let spokes = turn_to(offset) * SPOKES as f32;
        let spoke = spokes as usize;
        lerp(self.0[spoke % SPOKES], self.0[(spoke + 1) % SPOKES], spokes - spoke as f32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_follows_the_line_that_costs_least() {
        let cut = Cut::cheapest([10.0, 40.0], |[x, y]| (length(x / 30.0, y / 20.0) - 1.0).abs());
        for (way, metres) in
            [([1.0, 0.0], 30.0), ([0.0, 1.0], 20.0), ([-1.0, 0.0], 30.0), ([0.0, -1.0], 20.0)]
        {
            assert!((cut.towards(way) - metres).abs() < 2.1, "{way:?}");
        }
    }
}
