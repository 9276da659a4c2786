//! Where new regions have their sea, so that a kept coast runs on into them.

use super::KeptGround;
use crate::{
    Choice, Side, Sides,
    land::geometry::{edges::outward, footprint::Window},
};

/// Metres at each end of a border that tell of the side beyond that end.
const END: isize = 40;
/// A border with less dry ground than this share is open water.
const LEAST_DRY: f32 = 0.12;

/// `None` if none of the heights is known.
fn is_open_water(heights: &[Option<f32>], water: f32) -> Option<bool> {
    let (known, dry) = heights
        .iter()
        .flatten()
        .fold((0.0, 0.0), |(known, dry), &height| (known + 1.0, dry + f32::from(height > water)));
    (known > 0.0).then_some(dry < LEAST_DRY * known)
}

impl KeptGround {
    /// The heights just outside one side, from its south or west end.
    pub(super) fn beside(
        &self,
        Window { west, south, width, height }: Window,
        side: Side,
    ) -> Vec<Option<f32>> {
        let [west, south, width, height] =
            [west, south, width, height].map(|metres| metres as isize);
        match side {
            Side::South => (west..west + width).map(|x| self.at(x, south - 1)).collect(),
            Side::North => (west..west + width).map(|x| self.at(x, south + height)).collect(),
            Side::West => (south..south + height).map(|y| self.at(west - 1, y)).collect(),
            Side::East => (south..south + height).map(|y| self.at(west + width, y)).collect(),
        }
    }

    /// The sides of the `window` that dry kept land borders.
    pub(super) fn dry_sides(&self, window: Window, water: f32) -> Sides {
        let is_dry = |&side: &Side| is_open_water(&self.beside(window, side), water) == Some(false);
        Sides::ALL.iter().filter(is_dry).collect()
    }

    /// The sides of the `window` that should be open water, for land whose sea would be on the `usual` ones.
    pub(in crate::land) fn sea_sides(&self, window: Window, water: f32, usual: Sides) -> Sides {
        let is_wet = |heights: &[Option<f32>]| is_open_water(heights, water);
        let at_the_ends = |side: Side| {
            let step = outward(side);
            let crossing =
                Side::ALL.iter().filter(|other| (outward(**other)[0] == 0) != (step[0] == 0));
            let end_of = |other: &Side| {
                let mut heights = self.beside(window, *other);
                if step[0] + step[1] > 0 {
                    heights.reverse();
                }
                heights.into_iter().take(END as usize)
            };
            is_wet(&crossing.flat_map(end_of).collect::<Vec<_>>())
        };
        let has_dry_border = self.dry_sides(window, water) != Sides::NONE;
        let is_sea = |side: Side| match is_wet(&self.beside(window, side)) {
            Some(is_wet) => is_wet && usual != Sides::NONE,
            None if usual == Sides::ALL || usual == Sides::NONE || !has_dry_border => {
                usual.contains(side)
            }
            None => at_the_ends(side).unwrap_or(usual.contains(side)),
        };
        let sea: Sides = Sides::ALL.iter().filter(|&side| is_sea(side)).collect();
        if sea != Sides::NONE || usual == Sides::NONE {
            return sea;
        }
        // The land that was asked for has a sea, so that lies on a side which nothing borders.
        let free = Sides::ALL.iter().filter(|&side| is_wet(&self.beside(window, side)).is_none());
        free.min_by_key(|&side| at_the_ends(side).is_some()).into_iter().collect()
    }
}
