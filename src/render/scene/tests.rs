use proptest::{prelude::*, sample::select};

use super::{drawing::Paint, trees::Nursery, view::Stage, *};
use crate::{
    Choice, Preset, Recipe, Side,
    base::{math::length, random::Dice},
    generate,
    testing::cases,
};

fn small(style: SceneStyle, seed: u64) -> Scene {
    Scene { size: (400, 250), ..Scene::new(style, seed) }
}

fn island(seed: u64) -> Heightmap {
    generate(&Recipe::new(Preset::Island, seed)).unwrap().heightmap
}

proptest! {
    #![proptest_config(cases(16))]

    #[test]
    fn a_break_is_at_right_angles_and_within_its_bound(seed: u64, from: [i16; 2], step in [10.0..500.0f32, -300.0..300.0f32]) {
        let (settings, mut dice) = (Scene::new(SceneStyle::Ridges, 0).ridges, Dice::new(seed, "test"));
        let from = from.map(|value| f32::from(value) / 100.0);
        let squared = step[0] * step[0] + step[1] * step[1];
        // With the break fixed at the middle, any move along the segment would show.
        let halving = Ridges { break_at: (0.5, 0.5), ..settings.clone() };
        let mut furthest = [0.0f32; 2];
        for (settings, allowed) in [(&settings, 0.3999..0.6001), (&halving, 0.4999..0.5001)] {
            for _ in 0..200 {
                let point = ridges::break_segments(&[from, [from[0] + step[0], from[1] + step[1]]], settings, &mut dice)[1];
                let (x, y) = (point[0] - from[0], point[1] - from[1]);
                prop_assert!(allowed.contains(&((x * step[0] + y * step[1]) / squared)));
                let aside = (y * step[0] - x * step[1]) / squared;
                furthest = [furthest[0].max(aside), furthest[1].max(-aside)];
            }
        }
        prop_assert!(furthest.iter().all(|share| (0.115..0.1251).contains(share)), "{furthest:?}");
    }

    #[test]
    fn no_tree_outline_repeats_side_by_side(seed: u64, kinds in 4..9usize, places in prop::collection::vec(0.0..900.0f32, 2..200)) {
        let mut nursery = Nursery::new(seed, kinds, 1.0);
        let trees = nursery.plant(places.iter().map(|&x| ([x, 0.0], 1.0)).collect());
        let heights: Vec<f32> = nursery.shapes(&trees).iter().map(|shape| shape.iter().map(|point| point[1]).sum()).collect();
        for (pair, outlines) in trees.windows(2).zip(heights.windows(2)) {
            prop_assert!(pair[0].foot[0] <= pair[1].foot[0] && pair[0].kind != pair[1].kind && outlines[0] != outlines[1]);
        }
    }

    #[test]
    fn a_range_fills_its_band(seed: u64) {
        let skyline = forest::range(&Scene::new(SceneStyle::Forest, seed), "far range", 0.8, (0.2, 0.4));
        let (top, bottom) = crate::base::math::extremes(&skyline.iter().map(|point| point[1]).collect::<Vec<_>>());
        prop_assert!((top - 200.0).abs() < 0.5 && (bottom - 400.0).abs() < 0.5);
    }

    #[test]
    fn no_plotted_point_lies_behind_a_nearer_row(seed: u64, perspective: bool) {
        let mut scene = small(SceneStyle::Plot, seed);
        (scene.plot.perspective, scene.plot.rows) = (perspective, 40);
        let rows = plot::rows(&scene, None);
        let height_of = |row: &plot::Row, column: f32| {
            let at = column - row.first_column as f32;
            let (before, after) = (row.drawn.get(at.floor() as usize)?, row.drawn.get(at.ceil() as usize)?);
            (at >= 0.0).then(|| before + (after - before) * at.fract())
        };
        let mut hidden = rows.iter().map(|row| row.drawn.len() as isize).sum::<isize>();
        for stroke in plot::strokes(&scene, &rows).iter().filter(|stroke| stroke[0][0] != stroke[1][0]) {
            let lies_on = |row: &plot::Row| stroke.iter().all(|&[column, height]| height_of(row, column).is_some_and(|own| (own - height).abs() < 1e-5));
            let own = rows.iter().position(lies_on).expect("every stroke lies on a row");
            for &[column, height] in stroke {
                prop_assert!(rows[..own].iter().filter_map(|row| height_of(row, column)).all(|nearer| height > nearer - 1e-5));
            }
            hidden -= stroke.len() as isize;
        }
        prop_assert!(hidden > 0, "some ground must be hidden for this to prove anything");
    }

    #[test]
    fn plotted_trees_stand_on_visible_ground_above_the_tree_line(seed: u64, tree_line in 0.0..0.5f32) {
        let scene = Scene { tree_line, ..small(SceneStyle::Plot, seed) };
        let rows = plot::rows(&scene, None);
        let strokes = plot::strokes(&scene, &rows);
        let trees: Vec<_> = strokes.iter().filter(|stroke| stroke[0][0] == stroke[1][0] && stroke[1][1] > stroke[0][1] + 1e-4).collect();
        prop_assert!(!trees.is_empty());
        for [column, foot] in trees.iter().map(|tree| tree[0]) {
            let own = rows.iter().position(|row| row.drawn[column as usize] >= foot).unwrap();
            prop_assert!(rows[own].drawn[column as usize] == foot && rows[own].ground[column as usize] > tree_line);
        }
    }

    #[test]
    fn no_forest_tree_stands_in_water_or_below_the_tree_line(seed: u64, tree_line in 0.0..0.3f32) {
        let (scene, terrain) = (Scene { tree_line, ..small(SceneStyle::Forest, seed) }, island(seed));
        let view = View::new(&terrain, &scene);
        let sites = forest::woodland(&scene, &Stage::new(&view, &scene, 1), 0, &mut Dice::new(seed, "test"));
        prop_assert!(!sites.is_empty());
        for [across, depth] in sites {
            let ground = crate::base::grid::sample_linear(terrain.heights(), across * 255.0, depth * 255.0) - 20.0;
            prop_assert!(ground > 0.5 && ground > tree_line * (terrain.extremes().1 - 20.0) - 0.2);
        }
    }

    #[test]
    fn a_seed_repeats_and_another_differs(style in select(SceneStyle::ALL), seed in 0..1000u64) {
        let draw = |seed| small(style, seed).draw(None).unwrap();
        prop_assert!(draw(seed) == draw(seed) && draw(seed) != draw(seed + 1));
    }
}

#[test]
fn a_peak_in_the_west_is_left_from_the_south_and_right_from_the_north() {
    let peak = Heightmap::from_fn(256, 256, |x, y| {
        (110.0 - 3.0 * length(x as f32 - 50.0, y as f32 - 160.0)).max(10.0)
    })
    .unwrap();
    let sea = Heightmap::from_fn(256, 256, |_, _| 10.0).unwrap();
    for &style in SceneStyle::ALL {
        for (view_from, expected) in
            [(Side::South, 0.2), (Side::North, 0.8), (Side::East, 0.63), (Side::West, 0.37)]
        {
            let scene = Scene { view_from, ..small(style, 1) };
            let [with, without] = [&peak, &sea]
                .map(|terrain| scene.draw(Some(terrain)).unwrap().to_picture().unwrap());
            let mut pixels = (0..250).flat_map(|y| (0..400).map(move |x| (x, y)));
            let (summit, _) =
                pixels.find(|&(x, y)| with.pixel(x, y) != without.pixel(x, y)).unwrap();
            assert!(
                (summit as f32 / 400.0 - expected).abs() < 0.05,
                "{style} from the {view_from}: {summit}"
            );
        }
    }
}

#[test]
fn flat_and_drowned_terrains_still_give_a_picture() {
    for (&style, level) in SceneStyle::ALL
        .iter()
        .flat_map(|style| [5.0, 20.0, 21.0, 900.0].map(|level| (style, level)))
    {
        let drawing =
            small(style, 1).draw(Some(&Heightmap::from_fn(64, 64, |_, _| level).unwrap())).unwrap();
        assert!(
            drawing
                .shapes
                .iter()
                .flat_map(|shape| &shape.paths)
                .flatten()
                .flatten()
                .all(|value| value.is_finite())
        );
        let picture = drawing.to_picture().unwrap();
        let shades: std::collections::HashSet<_> =
            (0..250).map(|y| picture.pixel(200, y)).collect();
        assert!(shades.len() > 5, "{style} at {level} m");
    }
}

#[test]
fn a_plot_is_strokes_in_millimetres_with_little_pen_travel() {
    let drawing = Scene::new(SceneStyle::Plot, 3).draw(None).unwrap();
    let [shape] = &drawing.shapes[..] else { panic!("one pen") };
    assert!(matches!(shape.paint, Paint::Pen(..)));
    let apart = |a: &[f32; 2], b: &[f32; 2]| length(a[0] - b[0], a[1] - b[1]);
    let drawn: f32 = shape
        .paths
        .iter()
        .flat_map(|path| path.windows(2))
        .map(|pair| apart(&pair[0], &pair[1]))
        .sum();
    let lifted: f32 =
        shape.paths.windows(2).map(|pair| apart(pair[0].last().unwrap(), &pair[1][0])).sum();
    assert!(lifted < 0.4 * drawn, "{lifted} mm lifted for {drawn} mm drawn");
    let svg = svg::document(&[drawing], 0.0);
    let root = roxmltree::Document::parse(&svg).unwrap();
    assert_eq!(root.root_element().attribute("width"), Some("297mm"));
    assert!(
        root.descendants().all(|node| node.attribute("fill").is_none_or(|fill| fill == "none"))
    );
}
