//! Conifers, made by code.

use super::drawing::Point;
use crate::base::{math::lerp, random::Dice};

/// One tree on the page.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tree {
    pub(super) foot: Point,
    pub(super) height: f32,
    pub(super) kind: usize,
    mirrored: bool,
}

/// A set of outlines, each 1 high with its foot at the origin.
pub(super) struct Nursery {
    outlines: Vec<Vec<Point>>,
    dice: Dice,
}

impl Nursery {
    /// `detail` is 1 for trees that fill the page, and less for specks.
    pub(super) fn new(seed: u64, kinds: usize, detail: f32) -> Self {
        let mut dice = Dice::new(seed, "trees");
        Self { outlines: (0..kinds).map(|_| outline(&mut dice, detail)).collect(), dice }
    }

    /// Trees at these (foot, height), from left to right. None is of the same kind as the one before.
    pub(super) fn plant(&mut self, mut sites: Vec<(Point, f32)>) -> Vec<Tree> {
        sites.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
        let (kinds, mut kind) = (self.outlines.len(), 0);
        let plant = |(foot, height)| {
            kind = (kind + 1 + self.dice.below(kinds - 1)) % kinds;
            Tree { foot, height, kind, mirrored: self.dice.below(2) == 0 }
        };
        sites.into_iter().map(plant).collect()
    }

    pub(super) fn shapes(&self, trees: &[Tree]) -> Vec<Vec<Point>> {
        let shape = |tree: &Tree| {
            let across = if tree.mirrored { -tree.height } else { tree.height };
            let mut points: Vec<Point> = self.outlines[tree.kind]
                .iter()
                .map(|&[x, y]| [tree.foot[0] + x * across, tree.foot[1] - y * tree.height])
                .collect();
            // Outlines that wind in opposite ways would cancel where they overlap.
            if tree.mirrored {
                points.reverse();
            }
            points
        };
        trees.iter().map(shape).collect()
    }
}

/// Down one side in tiers of drooping boughs, and up the other.
fn outline(dice: &mut Dice, detail: f32) -> Vec<Point> {
    const TRUNK: f32 = 0.012;
    let (tiers, spread) =
        ((dice.between(15.0, 24.0) * detail).max(5.0) as usize, dice.between(0.17, 0.25));
    let (droop, waist, lean) =
        (dice.between(0.15, 0.55), dice.between(0.3, 0.55), dice.between(-0.012, 0.012));
    let mut side = |sign: f32| {
        let mut points = Vec::new();
        let drop =
            |tier: f32| 0.03 + 0.87 * (tier / tiers as f32) * lerp(0.6, 1.0, tier / tiers as f32);
        for tier in 0..tiers {
            let tier = tier as f32 + dice.between(-0.2, 0.2);
            let (top, bottom) = (drop(tier), drop(tier + 1.0));
            let reach = (0.008 + spread * bottom) * dice.between(0.72, 1.15);
            let (sag, axis) = (droop * reach * 0.5, lean * (1.0 - bottom));
            let mut push =
                |out: f32, down: f32| points.push([axis + sign * out * reach, 1.0 - down]);
            push(waist * top / bottom, top);
            if detail > 0.6 {
                push(lerp(waist, 1.0, 0.5), lerp(top, bottom, 0.55) + 0.6 * sag);
            }
            push(1.0, lerp(top, bottom, 0.7) + sag);
            if detail > 0.6 {
                // Tufts of needles along the underside.
                for out in [0.86, 0.84, 0.68, 0.65] {
                    push(
                        lerp(waist, 1.0, (out - 0.5) * 2.0),
                        bottom + sag * out + (bottom - top) * dice.between(-0.22, 0.18),
                    );
                }
            }
        }
        points.extend([[sign * TRUNK, 0.09], [sign * TRUNK, 0.0]]);
        points
    };
    let (right, left) = (side(1.0), side(-1.0));
    [[lean, 1.0]].into_iter().chain(right).chain(left.into_iter().rev()).collect()
}
