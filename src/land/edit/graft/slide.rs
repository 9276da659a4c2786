//! Sliding new land along a border, so that its shores leave that where the kept ones reach it, and in the same direction.

use super::{
    KeptGround,
    borders::Border,
    shores::{APART, Pairing, Section},
};
use crate::base::{
    grid::{self, Grid},
    math::{lerp, smoothstep},
};

/// Metres of blur that leave a slide's broad part, and those that round the rest.
const BROAD: f32 = 24.0;
const ROUNDING: f32 = 2.0;
/// Metres inward over which the broad part fades, if no other border comes first, and those over which the rest does.
const FADES: [f32; 2] = [768.0, 64.0];
/// Metres along the border over which the land beside a shore turns with it.
const TURNED: f32 = 45.0;

/// A border with dry kept ground on it.
pub(super) struct Shoreside<'a> {
    border: &'a Border,
    kept: Section,
    water: f32,
}

/// For each metre of a border: from how much further along its new land comes.
struct Slide {
    broad: Grid,
    close: Grid,
    /// So much more for each metre inward.
    turn: Grid,
    /// The metres inward over which the broad part fades.
    fades: f32,
}

impl Slide {
    fn new(Pairing { pins, .. }: &Pairing, border: &Border) -> Self {
        let metres = border.length;
        let between = |along: usize| {
            let along = along as f32;
            let next = pins.partition_point(|pin| pin.along <= along).clamp(1, pins.len() - 1);
            (along, pins[next - 1], pins[next])
        };
        let shifts = grid::from_fn(metres, 1, |along, _| {
            let (along, from, to) = between(along);
            lerp(from.shift, to.shift, (along - from.along) / (to.along - from.along))
        });
        let turn = grid::from_fn(metres, 1, |along, _| {
            let (along, from, to) = between(along);
            let reach = (to.along - from.along).min(TURNED);
            from.turn * smoothstep(reach, 0.0, along - from.along)
                + to.turn * smoothstep(reach, 0.0, to.along - along)
        });
        let broad = grid::blur(&shifts, BROAD);
        let mut slide = Self {
            close: grid::blur(&shifts, ROUNDING) - &broad,
            broad,
            fades: border.room.map_or(FADES[0], |metres| FADES[0].min(metres as f32)),
            turn: grid::blur(&turn, ROUNDING),
        };
        // The ends stay, or the land would be read from beyond its edge.
        for part in [&mut slide.broad, &mut slide.close, &mut slide.turn] {
            grid::update(part, |along, _, value| {
                value * smoothstep(0.0, BROAD, along.min(metres - 1 - along) as f32)
            });
        }
        slide
    }

    /// Under the kept ground it soon ends, since more new land may lie beyond.
    fn at(&self, along: usize, inward: f32) -> f32 {
        let near = (1.0 - inward.abs() / FADES[1]).max(0.0);
        let (close, far) = (smoothstep(0.0, 1.0, near), smoothstep(self.fades, 0.0, inward));
        self.broad[[0, along]] * if inward < 0.0 { close } else { far }
            + self.close[[0, along]] * close
            + self.turn[[0, along]] * inward * near * near * near
    }
}

impl<'a> Shoreside<'a> {
    pub(super) fn of(border: &'a Border, kept: &KeptGround, water: f32) -> Option<Self> {
        let kept = Section::new([0, APART].map(|metres| border.behind(kept, metres)), water);
        kept.has_dry_ground().then_some(Self { border, kept, water })
    }

    /// `own` gives the new land's height at `[x, y]`.
    pub(super) fn paired(&self, own: impl Fn([usize; 2]) -> f32) -> Pairing {
        let row = |inward| {
            (0..self.border.length)
                .map(|along| Some(own(self.border.inside(along, inward))))
                .collect()
        };
        self.kept.paired_with(&Section::new([row(0), row(APART)], self.water))
    }
}

/// The `land`, moved as each of the `sides` is paired.
pub(super) fn slid(land: Grid, sides: &[Shoreside], pairings: &[Pairing]) -> Grid {
    let moved = sides.iter().zip(pairings).filter(|(_, pairing)| !pairing.is_empty());
    let slides: Vec<_> =
        moved.map(|(side, pairing)| (side.border, Slide::new(pairing, side.border))).collect();
    if slides.is_empty() {
        return land;
    }
    grid::from_fn(land.ncols(), land.nrows(), |x, y| {
        let mut from = [x as f32, y as f32];
        for (border, slide) in &slides {
            from[border.axis()] +=
                border.locate([x, y]).map_or(0.0, |(along, inward)| slide.at(along, inward as f32));
        }
        grid::sample_cubic(&land, from[0], from[1])
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::land::geometry::footprint::{Footprint, Window};

    /// A straight river of this width along the border, whose middle crosses that at `y` and moves so much for each metre east.
    fn river(x: f32, y: f32, [at, lean, width]: [f32; 3]) -> f32 {
        (20.0 + 0.3 * ((y - at - lean * x).abs() - 0.5 * width)).min(26.0)
    }

    #[test]
    fn a_river_leaves_the_border_where_the_kept_one_reaches_it_and_as_that_runs() {
        let kept_river = [200.0, 0.6, 30.0];
        let kept = KeptGround(grid::from_fn(512, 512, |x, y| {
            if x < 256 { river(x as f32 - 255.5, y as f32, kept_river) } else { f32::NAN }
        }));
        let window = Window { west: 256, south: 0, width: 256, height: 512 };
        let borders = kept.borders(window, &Footprint::rectangle(256, 512));
        let sides = [Shoreside::of(&borders[0], &kept, 20.0).unwrap()];
        for own_river in [[250.0, -0.3, 22.0], [160.0, 0.0, 40.0]] {
            let own = grid::from_fn(256, 512, |x, y| river(x as f32, y as f32, own_river));
            let pairings = [sides[0].paired(|[x, y]| own[[y, x]])];
            let land = slid(own.clone(), &sides, &pairings);
            let [first, later] = [0, 8].map(|x| {
                let wet: Vec<_> = (0..512).filter(|&y| land[[y, x]] < 20.0).collect();
                [wet[0], wet[wet.len() - 1]]
            });
            assert!(first[0].abs_diff(186) <= 1 && first[1].abs_diff(215) <= 1, "{first:?}");
            assert!(later[0] > first[0] && later[1] > first[1], "{first:?}, then {later:?}");
            assert_eq!([land.row(0), land.row(511)], [own.row(0), own.row(511)]);
        }
    }
}
