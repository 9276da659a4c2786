use std::collections::HashMap;

use proptest::{prelude::*, sample::select};

use super::{
    refine::{Area, HALO, Level, NewPoint, Rule, Window, refined},
    *,
};
use crate::{
    Choice,
    base::random::offset,
    testing::{cases, on_threads},
};

const RULES: &[Rule] = &[Rule::Linear, Rule::Cubic, Rule::Midpoint];

fn engine_for(rule: Rule, roughness: f32) -> Engine {
    let kind =
        if rule == Rule::Midpoint { EngineKind::Midpoint } else { EngineKind::DiamondSquare };
    let interpolation =
        if rule == Rule::Cubic { Interpolation::Cubic } else { Interpolation::Linear };
    Engine { kind, interpolation, roughness, ..Engine::default() }
}

fn without_offsets(rule: Rule, side: usize) -> Subdivision {
    let mut subdivision = Subdivision::new(&engine_for(rule, 0.5), 0, side as f32);
    subdivision.levels.iter_mut().for_each(|level| level.bound = 0.0);
    subdivision
}

fn uneven(x: isize, y: isize) -> f32 {
    (crate::base::random::mix(x as u64, y as u64) % 1000) as f32
}

/// The algorithm as a book gives it: one point at a time, in scalar arithmetic, with no tiles.
struct Textbook<'a> {
    levels: &'a [Level],
    known: HashMap<(isize, isize), f64>,
}

impl Textbook<'_> {
    fn at(&mut self, x: isize, y: isize) -> f64 {
        if let Some(&value) = self.known.get(&(x, y)) {
            return value;
        }
        let (depth, zeros) = (self.levels.len(), (x | y).trailing_zeros() as usize);
        if zeros >= depth {
            return uneven(x >> depth, y >> depth).into();
        }
        let (level, step) = (self.levels[depth - 1 - zeros], 1 << zeros);
        let site = match (x & step != 0, y & step != 0) {
            (true, true) => NewPoint::Centre,
            (true, false) => NewPoint::South,
            _ => NewPoint::West,
        };
        let lines: &[(isize, isize)] = match (level.rule, site) {
            (Rule::Midpoint, NewPoint::South) => &[(1, 0)],
            (Rule::Midpoint, NewPoint::West) => &[(0, 1)],
            (Rule::Linear | Rule::Cubic, NewPoint::Centre) => &[(1, 1), (1, -1)],
            _ => &[(1, 0), (0, 1)],
        };
        let taps: &[(isize, f64)] = match level.rule {
            Rule::Cubic => {
                &[(-3, -1.0 / 16.0), (-1, 9.0 / 16.0), (1, 9.0 / 16.0), (3, -1.0 / 16.0)]
            }
            _ => &[(-1, 0.5), (1, 0.5)],
        };
        let mut value = f64::from(offset(
            level.noise(site).row(x >> (zeros + 1), y >> (zeros + 1), 1)[0],
            level.bound,
        ));
        for (east, north) in lines {
            for (tap, weight) in taps {
                value += weight * self.at(x + east * tap * step, y + north * tap * step)
                    / lines.len() as f64;
            }
        }
        self.known.insert((x, y), value);
        value
    }
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn every_cell_is_set_finite_and_within_the_asked_range(
        kind in select(EngineKind::ALL), seed: u64, warp in select(&[0.0f32, 0.7][..]),
        width in 2..700usize, height in 2..300usize, min in -100.0..100.0f32, relief in 0.5..900.0f32,
    ) {
        let engine = Engine { kind, warp, ..Engine::default() };
        let field = engine.field(seed, width, height, 300.0);
        // The grid starts as zeros. Only midpoint's corners belong there.
        prop_assert!(field.iter().all(|value| value.is_finite()));
        prop_assert!(field.iter().filter(|value| **value == 0.0).count() <= 3);
        let span = Span::new(min, min + relief).unwrap();
        prop_assert_eq!(engine.heightmap(seed, width, height, span).unwrap().extremes(), (span.min(), span.max()));
    }

    #[test]
    fn a_guess_at_the_extremes_changes_no_bit_even_if_it_is_wrong(
        rule in select(RULES), seed: u64, roughness in 0.3..0.7f32, width in 500..1400usize, height in 500..900usize,
    ) {
        let subdivision = Subdivision::new(&engine_for(rule, roughness), seed, 1024.0);
        let fitted = |mut field: Grid| {
            let from = grid::extremes(&field);
            grid::stretch(&mut field, from, (5.0, 80.0));
            field
        };
        let mut found = Grid::from_elem((height, width), f32::NAN);
        subdivision.fill_fitted(&mut found, (5.0, 80.0));
        prop_assert!(found == fitted(subdivision.fill(width, height)));
        let field = subdivision.fill_from(width, height, uneven);
        let (start, (low, high)) = (subdivision.start(&Area::of(&found), uneven), grid::extremes(&field));
        let [next_lowest, next_highest] = [low, high].map(|end| {
            field.iter().copied().filter(|&value| value != end).min_by(|a, b| (a - end).abs().total_cmp(&(b - end).abs())).unwrap()
        });
        for guess in [(next_lowest, high), (low, next_highest), (low, high)] {
            subdivision.fill_expecting(&start, Some(guess), &mut found, (5.0, 80.0));
            prop_assert!(found == fitted(field.clone()));
        }
    }

    #[test]
    fn corners_are_kept(rule in select(RULES), seed: u64, exponent in 1..10usize) {
        let side = 1 << exponent;
        let lattice = Subdivision::new(&engine_for(rule, 0.6), seed, side as f32).fill_from(side + 1, side + 1, uneven);
        let midpoint = engine_for(Rule::Midpoint, 0.5).lattice(seed, exponent as u32).unwrap();
        for (x, y) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
            prop_assert_eq!(lattice[[y * side, x * side]], uneven(x as isize, y as isize));
            prop_assert_eq!(midpoint[[y * side, x * side]], 0.0);
        }
    }

    #[test]
    fn a_level_surface_stays_level(rule in select(RULES), level in -500.0..500.0f32) {
        prop_assert!(without_offsets(rule, 256).fill_from(257, 257, |_, _| level).iter().all(|&value| value == level));
    }

    #[test]
    fn a_centre_is_exactly_the_mean_of_its_four_points(shift in 0..1000isize) {
        let corner = |x, y| uneven(x + shift, y);
        let z = without_offsets(Rule::Linear, 2).fill_from(3, 3, corner);
        prop_assert_eq!(z[[1, 1]], (z[[0, 0]] + z[[0, 2]] + z[[2, 0]] + z[[2, 2]]) / 4.0);
        let z = without_offsets(Rule::Midpoint, 2).fill_from(3, 3, corner);
        prop_assert_eq!(z[[0, 1]], (z[[0, 0]] + z[[0, 2]]) / 2.0);
        prop_assert_eq!(z[[1, 1]], (z[[0, 1]] + z[[1, 0]] + z[[1, 2]] + z[[2, 1]]) / 4.0);
    }

    #[test]
    fn each_offset_is_within_its_levels_bound(midpoint: bool, seed: u64, roughness in 0.4..0.9f32) {
        let engine = engine_for(if midpoint { Rule::Midpoint } else { Rule::Linear }, roughness);
        let z = engine.lattice(seed, 8).unwrap();
        let mut largest_share = 0.0f32;
        for (y, x) in (1..256usize).flat_map(|y| (1..256usize).map(move |x| (y, x))) {
            let zeros = (x | y).trailing_zeros();
            let s = 1 << zeros;
            let (across, along) = (z[[y, x - s]] + z[[y, x + s]], z[[y - s, x]] + z[[y + s, x]]);
            let mean = match (midpoint, x & s != 0, y & s != 0) {
                (false, true, true) => (z[[y - s, x - s]] + z[[y - s, x + s]] + z[[y + s, x - s]] + z[[y + s, x + s]]) / 4.0,
                (true, true, false) => across / 2.0,
                (true, false, true) => along / 2.0,
                _ => (across + along) / 4.0,
            };
            let bound = if midpoint { 0.5 } else { roughness }.powi(7 - zeros as i32);
            largest_share = largest_share.max((z[[y, x]] - mean).abs() / bound);
        }
        prop_assert!((0.99..1.001).contains(&largest_share), "{largest_share}");
    }

    #[test]
    fn quadrants_have_no_seam_and_match_the_textbook(rule in select(RULES), seed: u64) {
        let mut subdivision = Subdivision::new(&engine_for(rule, 0.7), seed, 1024.0);
        subdivision.levels.iter_mut().for_each(|level| level.bound *= 100.0);
        let tiled = subdivision.fill_from(1025, 261, uneven);
        let mut textbook = Textbook { levels: &subdivision.levels, known: HashMap::new() };
        for x in (0..4).chain(505..520).chain(1020..1025) {
            for y in (0..4).chain(120..136).chain(254..261) {
                prop_assert!((f64::from(tiled[[y, x]]) - textbook.at(x as isize, y as isize)).abs() < 1e-3);
            }
        }
    }

    #[test]
    fn threads_do_not_change_a_bit(kind in select(EngineKind::ALL), seed: u64) {
        let engine = Engine { kind, ..Engine::default() };
        let [one, two, seven] = [1, 2, 7].map(|threads| on_threads(threads, || engine.field(seed, 768, 400, 512.0).mapv(f32::to_bits)));
        prop_assert!(one == two && one == seven);
    }

    #[test]
    fn the_plain_and_vector_paths_give_the_same_bits(rule in select(RULES), seed: u64, width in 1..200isize) {
        let (level, squares) = (Level { rule, seed, bound: 0.37 }, Area { x: 0..width, y: 0..4 });
        let old = Window::from_rows(squares.grown(HALO, HALO), |y, row| (0..).zip(row).for_each(|(x, value)| *value = uneven(x, y) / 7.0));
        let [plain, vector] = [level.refined(&old, &squares), refined(&level, &old, &squares)].map(|fine| {
            (0..8).flat_map(|y| fine.row(0, y, 2 * width as usize)).map(|value| value.to_bits()).collect::<Vec<_>>()
        });
        prop_assert_eq!(plain, vector);
    }

    #[test]
    fn vector_noise_has_the_bits_of_scalar_noise(seed: u64, wavelength in 30.0..400.0f32) {
        let noise = Perlin::new(seed, "test", wavelength, 5, 0.5);
        for ((y, x), &value) in noise.grid(530, 140).indexed_iter().step_by(13) {
            prop_assert_eq!(value, noise.at(x as f32, y as f32));
            prop_assert!(value.abs() <= 1.0);
        }
    }
}

#[test]
fn a_768_region_is_a_window_of_the_1024_lattice() {
    let engine = Engine::default();
    let window = engine.field(3, 768, 768, engine.bare_feature_size(768));
    assert_eq!(window, engine.lattice(3, 10).unwrap().slice(ndarray::s![..768, ..768]));
}

#[test]
fn cubic_weights_remove_most_of_the_creases() {
    let crease = |rule| {
        let z = engine_for(rule, 0.55).lattice(11, 10).unwrap();
        let bend = |(x, y): (usize, usize)| {
            (z[[y - 1, x]] + z[[y + 1, x]] + z[[y, x - 1]] + z[[y, x + 1]] - 4.0 * z[[y, x]]).abs()
        };
        let mean_bend = |first, step| {
            let lines = || (first..1024).step_by(step);
            lines().flat_map(|y| lines().map(move |x| (x, y))).map(bend).sum::<f32>()
                / lines().count().pow(2) as f32
        };
        mean_bend(32, 32) / mean_bend(2, 4)
    };
    assert!(crease(Rule::Cubic) < 1.6 && crease(Rule::Linear) > 1.8);
}
