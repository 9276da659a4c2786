//! Where new regions have their sea, so that a kept coast runs on into them.

use super::KeptGround;
use crate::{
    Choice, Side, Sides,
    land::geometry::{edges::outward, footprint::Window},
};

/// Metres at each end of a border that tell of the side beyond that end: one that usually has sea, and another.
const END: [usize; 2] = [8, 40];
/// A border with less dry ground than this share is open water.
const LEAST_DRY: f32 = 0.12;

/// `None` if none of the heights is known.
pub(super) fn is_open_water(heights: &[Option<f32>], water: f32) -> Option<bool> {
    let (known, dry) = heights
        .iter()
        .flatten()
        .fold((0.0, 0.0), |(known, dry), &height| (known + 1.0, dry + f32::from(height > water)));
    (known > 0.0).then_some(dry < LEAST_DRY * known)
}

impl KeptGround {
    /// The heights just outside one side, from its south or west end.
    pub(super) fn beside(&self, window: Window, side: Side) -> Vec<Option<f32>> {
        self.along(window, side, 1)
    }

    /// Those so many `metres` further out than the window's own last row.
    fn along(
        &self,
        Window { west, south, width, height }: Window,
        side: Side,
        metres: isize,
    ) -> Vec<Option<f32>> {
        let [west, south, east, north] =
            [west, south, west + width, south + height].map(|metres| metres as isize);
        match side {
            Side::South => (west..east).map(|x| self.at(x, south - metres)).collect(),
            Side::North => (west..east).map(|x| self.at(x, north - 1 + metres)).collect(),
            Side::West => (south..north).map(|y| self.at(west - metres, y)).collect(),
            Side::East => (south..north).map(|y| self.at(east - 1 + metres, y)).collect(),
        }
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
                heights.into_iter().take(END[usize::from(!usual.contains(side))])
            };
            is_wet(&crossing.flat_map(end_of).collect::<Vec<_>>())
        };
        let has_dry_border =
            Side::ALL.iter().any(|&side| is_wet(&self.beside(window, side)) == Some(false));
        // Where new land lies on two sides of the kept, that has a rim of its own on the window's.
        let is_a_sea_rim = |side| is_wet(&self.along(window, side, 0)).filter(|&is_wet| is_wet);
        let is_sea = |side: Side| match is_wet(&self.beside(window, side)).or(is_a_sea_rim(side)) {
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
