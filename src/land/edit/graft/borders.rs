//! The straight stretches along which new land meets kept ground.

use super::{KeptGround, sea_sides::is_open_water};
use crate::{
    Choice, Side,
    land::geometry::{
        edges::outward,
        footprint::{Footprint, Window},
    },
};

/// A shorter stretch, such as one on the edge of a painted lock, has no say in how new land lies.
const LEAST_LENGTH: usize = 128;

/// Places are `[x, y]` on the window.
pub(super) struct Border {
    /// The side of the new land on which it lies.
    side: Side,
    /// The new sample at its south or west end.
    first: [isize; 2],
    pub(super) length: usize,
    /// The metres of new land between its middle and more kept ground.
    pub(super) room: Option<usize>,
    window: Window,
}

impl Border {
    /// The axis that runs along it.
    pub(super) fn axis(&self) -> usize {
        usize::from(outward(self.side)[0] != 0)
    }

    fn place(&self, along: usize, inward: isize) -> [isize; 2] {
        let mut at = [0, 1].map(|axis| self.first[axis] - inward * outward(self.side)[axis]);
        at[self.axis()] += along as isize;
        at
    }

    /// The nearest place on the window to the one so far along it, and so far into the new land.
    pub(super) fn inside(&self, along: usize, inward: usize) -> [usize; 2] {
        let ([x, y], Window { width, height, .. }) =
            (self.place(along, inward as isize), self.window);
        [(x.max(0) as usize).min(width - 1), (y.max(0) as usize).min(height - 1)]
    }

    /// How far along it a place lies, and how far into the new land. `None` past its ends.
    pub(super) fn locate(&self, at: [usize; 2]) -> Option<(usize, isize)> {
        let (offset, across) =
            ([0, 1].map(|axis| at[axis] as isize - self.first[axis]), 1 - self.axis());
        let along = offset[self.axis()] as usize;
        (along < self.length).then(|| (along, -offset[across] * outward(self.side)[across]))
    }

    /// The `kept` heights in the row that lies so many `metres` behind their last.
    pub(super) fn behind(&self, kept: &KeptGround, metres: usize) -> Vec<Option<f32>> {
        (0..self.length)
            .map(|along| kept.on(self.window, self.place(along, -1 - metres as isize)))
            .collect()
    }

    pub(super) fn is_dry(&self, kept: &KeptGround, water: f32) -> bool {
        is_open_water(&self.behind(kept, 0), water) == Some(false)
    }
}

impl KeptGround {
    /// The height at a place on the `window`.
    pub(super) fn on(&self, window: Window, [x, y]: [isize; 2]) -> Option<f32> {
        self.at(window.west as isize + x, window.south as isize + y)
    }

    /// Those of the new land that has this `footprint` in the `window`.
    pub(super) fn borders(&self, window: Window, footprint: &Footprint) -> Vec<Border> {
        let is_kept = |at| self.on(window, at).is_some();
        let is_new = |[x, y]: [isize; 2]| footprint.covers(x, y) && !is_kept([x, y]);
        let (size, mut borders) = ([window.width, window.height], Vec::new());
        for &side in Side::ALL {
            let whole = Border { side, first: [0; 2], length: 0, room: None, window };
            let (axis, step) = (whole.axis(), outward(side));
            for line in 0..size[1 - axis] as isize {
                let place = |along: usize| {
                    if axis == 0 { [along as isize, line] } else { [line, along as isize] }
                };
                let is_on_one = |along: &usize| {
                    let [x, y] = place(*along);
                    is_kept([x + step[0], y + step[1]]) && is_new([x, y])
                };
                // A stretch that is long enough holds one of these samples.
                let mut end = 0;
                for along in (0..size[axis]).step_by(LEAST_LENGTH).filter(is_on_one) {
                    if along < end {
                        continue;
                    }
                    let start = along - (0..along).rev().take_while(is_on_one).count();
                    end = along + (along..size[axis]).take_while(is_on_one).count();
                    let mut border = Border { first: place(start), length: end - start, ..whole };
                    let middle = |inward: usize| border.place(border.length / 2, inward as isize);
                    border.room = (0..)
                        .find(|&inward| !is_new(middle(inward)))
                        .filter(|&inward| is_kept(middle(inward)));
                    borders.extend((border.length >= LEAST_LENGTH).then_some(border));
                }
            }
        }
        borders
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::grid;

    #[test]
    fn a_kept_square_has_four_and_a_small_lock_has_none() {
        let is_kept =
            |x, y| (100..356).contains(&x) && (300..556).contains(&y) || x > 700 && y < 90;
        let kept =
            KeptGround(grid::from_fn(
                768,
                768,
                |x, y| if is_kept(x, y) { x as f32 } else { f32::NAN },
            ));
        let borders = kept.borders(Window::over((768, 768)), &Footprint::rectangle(768, 768));
        let mut found: Vec<_> =
            borders.iter().map(|border| (border.inside(0, 0), border.inside(255, 9))).collect();
        found.sort();
        assert_eq!(
            found,
            [
                ([99, 300], [90, 555]),
                ([100, 299], [355, 290]),
                ([100, 556], [355, 565]),
                ([356, 300], [365, 555])
            ]
        );
        for border in &borders {
            assert_eq!(border.locate(border.inside(17, 40)), Some((17, 40)));
            assert!(border.behind(&kept, 255).iter().all(Option::is_some));
            assert!(border.behind(&kept, 256).iter().all(Option::is_none));
        }
    }
}
