//! Each sculpting tool's promise, by measurement.

use proptest::{prelude::*, sample::select};
use simterra::{Choice, Heightmap, InputFile, Preset, Preset::*, Recipe, Stroke, Tool};

use crate::{measure::*, support::*};

const BRUSHES: [Tool; 6] =
    [Tool::Raise, Tool::Lower, Tool::Smooth, Tool::Roughen, Tool::Erode, Tool::Restore];

fn edited(preset: Preset, seed: u64, edits: &[Stroke]) -> Heightmap {
    land(preset, seed, |recipe| recipe.edits = edits.into())
}

/// These edits on a file of `terrain`.
fn on_file(terrain: &Heightmap, edits: &[Stroke]) -> Heightmap {
    let desk = Desk::new();
    desk.put_terrain("a.r32", terrain);
    land(Classic, 1, |recipe| {
        recipe.grow_from(InputFile::new(desk.path("a.r32")).unwrap());
        recipe.edits = edits.into();
    })
}

fn even_slope() -> Heightmap {
    Heightmap::from_fn(256, 256, |x, _| 25.0 + 0.4 * x as f32).unwrap()
}

fn points() -> impl Strategy<Value = Vec<[f32; 2]>> {
    prop::collection::vec([0.0..256.0f32, 0.0..256.0f32], 1..5)
}

proptest! {
    #![proptest_config(cases(60))]

    /// The file has terraces, which growing land from it would smooth.
    #[test]
    fn a_file_stays_exactly_as_it_is_outside_a_brush_or_paint(tool in select(Tool::ALL[..4].iter().chain(&BRUSHES[..5]).copied().collect::<Vec<_>>()), points in points(), width in 8.0..90.0f32) {
        let before = Heightmap::new(rolling(256, 256).heights().mapv(f32::round)).unwrap();
        let after = on_file(&before, &[Stroke::new(tool, points.clone(), width)]);
        for ((y, x), height) in after.heights().indexed_iter() {
            if distance_to_line([x as f32, y as f32], &points) > width / 2.0 {
                prop_assert_eq!(height.to_bits(), before.heights()[[y, x]].to_bits());
            }
        }
    }

    #[test]
    fn flattened_ground_is_exactly_level_and_has_walkable_banks(points in points(), width in 4.0..40.0f32, height in prop::option::of(22.0..38.0f32)) {
        let (before, mut stroke) = (rolling(256, 256), Stroke::new(Tool::Flatten, points.clone(), width));
        stroke.height = height;
        let after = on_file(&before, &[stroke]);
        let inside: Vec<f32> = after.heights().indexed_iter().filter(|((y, x), _)| distance_to_line([*x as f32, *y as f32], &points) < 0.48 * width).map(|(_, height)| *height).collect();
        prop_assert!(inside.iter().all(|&level| level == inside[0]));
        prop_assert!((inside[0] - height.unwrap_or(height_at(&before, points[0]))).abs() < 1e-3);
        prop_assert!(shares(&after)[1] > 0.9);
    }

    #[test]
    fn a_river_is_wet_all_along_and_only_digs(preset in select(Preset::ALL), seed: u64, norths: [u8; 3], width in 2.0..20.0f32, depth in 0.5..6.0f32) {
        let points = [0, 1, 2].map(|at| [127.5 * at as f32, norths[at].into()]);
        let mut stroke = Stroke::new(Tool::River, points, width);
        stroke.depth = Some(depth);
        let (before, after) = (land(preset, seed, |_| ()), edited(preset, seed, &[stroke]));
        let reaches = |water: &[(usize, usize)], [x, y]: [f32; 2]| water.contains(&(y as usize, x as usize));
        let deep = patches(&after, |height| height < 20.0 - 0.6 * depth);
        prop_assert!(deep.iter().any(|water| points.into_iter().all(|point| reaches(water, point))));
        prop_assert!(after.heights().iter().zip(before.heights()).all(|(after, before)| after <= before));
    }

    #[test]
    fn a_straight_road_keeps_its_grade_and_is_level_across(preset in select(Preset::ALL), seed: u64, north in 20.0..236.0f32, grade in 0.05..0.3f32) {
        let (from, to, mut recipe) = ([10.0, north], [246.0, 256.0 - north], Recipe::new(preset, seed));
        let mut road = Stroke::new(Tool::Road, [from, to], 8.0);
        road.grade = Some(grade);
        let (before, length) = (land(preset, seed, |_| ()), (to[0] - from[0]).hypot(to[1] - from[1]));
        recipe.edits = vec![road];
        let after = simterra::generate(&recipe).unwrap();
        if !after.notes.is_empty() {
            let climb = height_at(&before, from).max(20.0) - height_at(&before, to).max(20.0);
            prop_assert!(climb.abs() + 1.0 > 0.97 * grade * length, "steepened a road that can keep its grade");
            return Ok(());
        }
        let way = [0, 1].map(|axis| (to[axis] - from[axis]) / length);
        let at = |along: f32, aside: f32| height_at(&after.heightmap, [from[0] + along * way[0] - aside * way[1], from[1] + along * way[1] + aside * way[0]]);
        for along in (0..length as u16).map(f32::from) {
            prop_assert!((at(along + 1.0, 0.0) - at(along, 0.0)).abs() <= grade, "at {along}");
            prop_assert!((at(along, 2.5) - at(along, -2.5)).abs() < 0.05 && at(along, 0.0) > 20.0, "at {along}");
        }
    }
}

#[test]
fn a_winding_road_climbs_a_slope_that_a_straight_one_cannot() {
    let bends = [[20.0, 20.0], [40.0, 200.0], [62.0, 228.0], [75.0, 195.0], [90.0, 30.0]];
    let after = on_file(&even_slope(), &[Stroke::new(Tool::Road, bends, 6.0)]);
    // No way but the road is as gentle as 7°.
    let gentle = Heightmap::new(
        slopes(&after)
            .map(|(_, degrees)| degrees)
            .collect::<simterra::ndarray::Array1<_>>()
            .into_shape_with_order((256, 256))
            .unwrap(),
    )
    .unwrap();
    let roads = patches(&gentle, |degrees| degrees.to_radians().tan() <= 0.12);
    assert!(
        roads
            .iter()
            .any(|road| bends.iter().all(|&[x, y]| road.contains(&(y as usize, x as usize))))
    );
    for end in [bends[0], bends[4]] {
        assert!((height_at(&after, end) - height_at(&even_slope(), end)).abs() < 0.05);
    }
    assert!(shares(&after)[1] > 0.995, "its banks can be walked: {}", shares(&after)[1]);
}

#[test]
fn raise_and_lower_give_their_amount_however_many_points_draw_the_line() {
    let line = |count: u16| {
        (0..=count)
            .map(|step| [40.0 + 160.0 * f32::from(step) / f32::from(count), 100.0])
            .collect::<Vec<_>>()
    };
    for &tool in
        Tool::ALL.iter().filter(|tool| !tool.paints_the_plan()).take_while(|tool| !tool.dresses())
    {
        let [fast, slow] =
            [1, 320].map(|count| edited(Hills, 2, &[Stroke::new(tool, line(count), 30.0)]));
        assert!(
            largest_difference(&fast, &slow) < 0.01,
            "{tool}: {}",
            largest_difference(&fast, &slow)
        );
    }
    for (tool, lift) in [(Tool::Raise, 7.0), (Tool::Lower, -7.0)] {
        let mut stroke = Stroke::new(tool, line(9), 30.0);
        stroke.amount = Some(7.0);
        let after = on_file(&even_slope(), &[stroke]);
        let change = |y: usize| after.heights()[[y, 120]] - even_slope().heights()[[y, 120]];
        assert!(
            (change(100) - lift).abs() < 1e-4 && change(114).abs() < 0.1 && change(107).abs() > 3.0
        );
    }
}

#[test]
fn roughen_adds_bumps_that_smooth_and_restore_take_away() {
    let dab = |tool, width| {
        let mut stroke = Stroke::new(tool, [[128.0, 128.0]], width);
        stroke.amount = Some(1.0);
        stroke
    };
    let off_the_slope = |edits: &[Stroke]| {
        let middle = |terrain: &Heightmap| terrain.cropped(108, 108, 40, 40).unwrap();
        largest_difference(&middle(&on_file(&even_slope(), edits)), &middle(&even_slope()))
    };
    let rough = off_the_slope(&[dab(Tool::Roughen, 80.0)]);
    assert!(
        rough > 0.5
            && off_the_slope(&[dab(Tool::Roughen, 80.0), dab(Tool::Smooth, 120.0)]) < 0.1 * rough
    );
    assert_eq!(
        off_the_slope(&[
            dab(Tool::Raise, 60.0),
            dab(Tool::Roughen, 80.0),
            dab(Tool::Restore, 120.0)
        ]),
        0.0
    );
}

#[test]
fn gullies_run_down_the_slope_and_spare_level_ground() {
    let stroke = [Stroke::new(Tool::Erode, [[128.0, 60.0], [128.0, 200.0]], 160.0)];
    let cut = even_slope().heights() - on_file(&even_slope(), &stroke).heights();
    let change = |east: usize, north: usize| -> f32 {
        (90..170)
            .flat_map(|y| (100..150).map(move |x| (x, y)))
            .map(|(x, y)| (cut[[y + north, x + east]] - cut[[y, x]]).abs())
            .sum()
    };
    assert!(cut.iter().all(|&depth| depth >= 0.0) && cut.iter().any(|&depth| depth > 0.7));
    assert!(change(0, 3) > 1.5 * change(3, 0), "across {}, down {}", change(0, 3), change(3, 0));
    let level = Heightmap::from_fn(256, 256, |_, _| 25.0).unwrap();
    assert_eq!(on_file(&level, &stroke), level);
}

#[test]
fn every_tool_gives_the_same_bits_on_any_number_of_threads_and_through_a_file() {
    let mut recipe = Recipe::new(Bay, 5);
    recipe.size = 512;
    let stroke = |(&tool, step): (&Tool, u8)| {
        Stroke::new(tool, [[30.0 * f32::from(step), 60.1], [400.0, 250.0], [90.0, 480.0]], 90.0)
    };
    recipe.edits =
        Tool::ALL.iter().take_while(|tool| !tool.dresses()).zip(0..).map(stroke).collect();
    let on = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| simterra::generate(&recipe).unwrap().heightmap)
    };
    assert!(on(1) == on(2) && on(1) == on(5));
    let text = recipe.to_toml("".as_ref());
    assert!(
        text.contains("version = 2")
            && Recipe::from_toml(&text, "".as_ref(), None).unwrap() == recipe
    );
}

#[test]
fn edits_cross_an_estates_borders_and_find_their_own_landscape() {
    let desk = Desk::new();
    desk.put(
        "a.ini",
        crate::console::ini(&[("A", 1, 1, 256), ("B", 2, 1, 256), ("Far", 9, 3, 256)]),
    );
    desk.put(
        "a.toml",
        "version = 2\npreset = 'hills'
        [[edit]]\ntool = 'flatten'\npoints = [[200, 90], [300, 90]]\nwidth = 12\nheight = 31
        [[edit]]\ntool = 'sea'\npoints = [2176, 640]\nwidth = 60
        [[edit]]\ntool = 'flatten'\npoints = [2060, 530]\nwidth = 12\nheight = 27",
    );
    desk.ok("estate --regions a.ini --recipe a.toml --dir out");
    let at = |place: &str, x: usize, y: usize| {
        desk.terrain(&format!("out/region-{place}.r32")).heights()[[y, x]]
    };
    assert_eq!([at("1-1", 255, 90), at("2-1", 0, 90), at("9-3", 12, 18)], [31.0, 31.0, 27.0]);
    assert!(at("9-3", 128, 128) < 19.0 && at("9-3", 230, 90) != 31.0);
}

#[test]
fn a_mistake_in_an_edit_is_told_by_its_line() {
    let desk = Desk::new();
    desk.put_terrain("a.r32", &even_slope());
    let start = "version = 2\npreset = 'classic'\nsource.file = 'a.r32'\n[[edit]]\ntool = 'road'\npoints = [[9, 9], [9, 99]]\nwidth = 4\ngrade = 0.2\n[[edit]]\n";
    let many = format!("tool = 'raise'\npoints = [{}]\nwidth = 5", "[1, 1],".repeat(2001));
    for (edit, words) in [
        ("tool = 'flaten'\npoints = [[1, 1]]\nwidth = 5", &["line 10", "\"flatten\""][..]),
        ("tool = 'raise'\npoints = [[1, 1]]\nwidth = 0", &["line 12", "width"]),
        ("tool = 'raise'\npoints = [[1, -1]]\nwidth = 5", &["line 11", "outside"]),
        ("tool = 'raise'\npoints = [[1, nan]]\nwidth = 5", &["line 11", "outside"]),
        (
            "tool = 'raise'\npoints = [[1, 300]]\nwidth = 5",
            &["a.toml", "line 9", "1,300", "outside"],
        ),
        ("tool = 'raise'\npoints = [[1, 2, 3]]\nwidth = 5", &["line 11", "[[40, 60]"]),
        ("tool = 'raise'\npoints = []\nwidth = 5", &["line 11", "one point"]),
        ("tool = 'raise'\nwidth = 5", &["line 9", "points"]),
        ("tool = 'raise'\npoints = [[1, 1]]\nwidth = 5\ngrade = 0.1", &["line 13", "takes amount"]),
        ("tool = 'smooth'\npoints = [[1, 1]]\nwidth = 5\namount = 2", &["line 13", "0 to 1"]),
        ("tool = 'smooth'\npoints = [[1, 1]]\nwidth = 5\namuont = 1", &["line 13", "amount?"]),
        ("tool = 'river'\npoints = [[1, 1], [1, 1]]\nwidth = 5", &["line 11", "two points"]),
        (
            "tool = 'raise'\npoints = [[1, 1]]\nwidth = 5\ndry = true",
            &["line 13", "no key of raise"],
        ),
        (&many, &["line 11", "2000"]),
    ] {
        desk.put("a.toml", format!("{start}{edit}"));
        desk.fails("generate --recipe a.toml -o b.r32", 1, words);
    }
    for (edit, count, words) in [
        ("points = [1, 1]\nwidth = 5", 10_001, "10000"),
        ("points = [[0, 0], [250, 250]]\nwidth = 1000", 900, "square kilometres"),
    ] {
        desk.put(
            "a.toml",
            format!("version = 2\n{}", format!("[[edit]]\ntool = 'erode'\n{edit}\n").repeat(count)),
        );
        desk.fails("generate --recipe a.toml -o b.r32", 1, &["limit", words]);
    }
}
