//! What later edits may do to pads, levelled sites, roads and borders, and the edits that must survive another seed.

use simterra::{
    Heightmap, InputFile, Land, Pad, Preset, Preset::*, Recipe, Side, SourceKind, Stroke, Tool,
};

use crate::{measure::*, support::*};

const ROAD: [[f32; 2]; 2] = [[30.0, 100.0], [226.0, 100.0]];

fn made(preset: Preset, seed: u64, change: impl FnOnce(&mut Recipe)) -> Land {
    let mut recipe = Recipe::new(preset, seed);
    change(&mut recipe);
    simterra::generate(&recipe).unwrap()
}

fn on_file(terrain: &Heightmap, change: impl FnOnce(&mut Recipe)) -> Land {
    let desk = Desk::new();
    desk.put_terrain("a.r32", terrain);
    made(Classic, 1, |recipe| {
        recipe.grow_from(InputFile::new(desk.path("a.r32")).unwrap());
        recipe.source_as_it_is = true;
        change(recipe);
    })
}

fn protected(terrain: &Heightmap, edits: &[Stroke]) -> Land {
    on_file(terrain, |recipe| (recipe.protect, recipe.edits) = (true, edits.into()))
}

fn with(mut stroke: Stroke, change: impl FnOnce(&mut Stroke)) -> Stroke {
    change(&mut stroke);
    stroke
}

fn raise(points: &[[f32; 2]], width: f32, metres: f32) -> Stroke {
    with(Stroke::new(Tool::Raise, points, width), |stroke| stroke.amount = Some(metres))
}

fn flatten(points: &[[f32; 2]], width: f32, height: f32) -> Stroke {
    with(Stroke::new(Tool::Flatten, points, width), |stroke| stroke.height = Some(height))
}

fn ramp(rise: f32) -> Heightmap {
    Heightmap::from_fn(256, 256, |x, _| 25.0 + rise * x as f32).unwrap()
}

/// The heights within `reach` of a line.
fn along(land: &Land, line: &[[f32; 2]], reach: f32) -> Vec<f32> {
    let samples = land.heightmap.heights().indexed_iter();
    samples
        .filter(|((y, x), _)| distance_to_line([*x as f32, *y as f32], line) <= reach)
        .map(|(_, height)| *height)
        .collect()
}

fn steepest(land: &Land) -> f32 {
    slopes(&land.heightmap).map(|(_, degrees)| degrees).fold(0.0, f32::max)
}

/// The rise in each metre of a straight way.
fn rises(land: &Land, [from, to]: [[f32; 2]; 2]) -> Vec<f32> {
    let length = (to[0] - from[0]).hypot(to[1] - from[1]);
    let at = |metres: u16| {
        height_at(
            &land.heightmap,
            [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * f32::from(metres) / length),
        )
    };
    (0..length as u16).map(|metres| (at(metres + 1) - at(metres)).abs()).collect()
}

#[track_caller]
fn assert_says(notes: &[String], words: &[&str]) {
    assert!(
        notes.iter().any(|note| words.iter().all(|word| note.contains(word))),
        "{words:?} in {notes:#?}"
    );
}

#[test]
fn sites_keep_their_bits_under_later_edits_only_if_they_are_protected() {
    let (pad, site) = ([[80.0, 170.0]], [[160.0, 180.0], [190.0, 180.0]]);
    let first = [Stroke::new(Tool::Road, ROAD, 6.0), Stroke::new(Tool::Flatten, site, 20.0)];
    let later = [
        Stroke::new(Tool::River, [[100.0, 250.0], [96.0, 160.0], [120.0, 5.0]], 8.0),
        Stroke::new(Tool::Road, [[175.0, 240.0], [178.0, 30.0]], 6.0),
        flatten(&[[50.0, 118.0]], 20.0, 60.0),
        raise(&[[140.0, 150.0], [200.0, 185.0]], 60.0, 9.0),
    ];
    for seed in 1..=4 {
        let [before, spoilt, kept] = [(false, 0), (false, 4), (true, 4)].map(|(protect, count)| {
            made(Hills, seed, |recipe| {
                (recipe.protect, recipe.pads) = (protect, vec![Pad::new(80.0, 170.0, 14.0)]);
                recipe.edits = [&first, &later[..count]].concat();
            })
        });
        for (line, reach, name) in [
            (&pad[..], 13.99, "the pad at 80,170"),
            (&ROAD, 2.99, "the road of edit 1"),
            (&site, 9.99, "the levelled site of edit 2"),
        ] {
            assert!(along(&kept, line, reach) == along(&before, line, reach), "{seed}: {name}");
            assert!(along(&spoilt, line, reach) != along(&before, line, reach), "{seed}: {name}");
            assert_says(&spoilt.notes, &["spoils", name]);
        }
        assert!(!kept.notes.iter().any(|note| note.contains("spoils")), "{:#?}", kept.notes);
    }
}

#[test]
fn a_road_dams_a_river_with_banks_that_can_be_walked_and_a_note() {
    let river = [[128.0, 5.0], [128.0, 250.0]];
    let land = protected(
        &ramp(0.04),
        &[Stroke::new(Tool::Road, ROAD, 6.0), Stroke::new(Tool::River, river, 8.0)],
    );
    assert_says(&land.notes, &["Edit 2 (river)", "the road of edit 1", "dammed"]);
    assert_eq!(patches(&land.heightmap, |height| height < 20.0).len(), 2);
    let dam = rises(&land, [[128.0, 60.0], [128.0, 140.0]]);
    assert!(dam.iter().all(|&rise| rise < 0.7), "{dam:?}");
    let beside = protected(
        &ramp(0.04),
        &[
            Stroke::new(Tool::Road, ROAD, 6.0),
            Stroke::new(Tool::River, [[5.0, 200.0], [250.0, 200.0]], 8.0),
        ],
    );
    assert!(beside.notes.is_empty(), "{:?}", beside.notes);
}

#[test]
fn a_later_road_joins_a_protected_site_and_a_protected_road_at_their_heights() {
    // The site stands 4 m above the way that the road would take by itself.
    let (site, way) = (flatten(&[[128.0, 170.0]], 24.0, 39.0), [[128.0, 20.0], [128.0, 250.0]]);
    let land = protected(
        &ramp(0.08),
        &[site, Stroke::new(Tool::Road, ROAD, 6.0), Stroke::new(Tool::Road, way, 6.0)],
    );
    assert!(along(&land, &[[128.0, 170.0]], 11.9).iter().all(|&height| height == 39.0));
    let rises = rises(&land, way);
    assert!(rises.iter().all(|&rise| rise < 0.13), "{rises:?}");
    assert!(land.notes.is_empty(), "{:?}", land.notes);
}

#[test]
fn only_a_stroke_that_starts_on_a_protected_site_changes_it() {
    let (middle, outside) = ([128.0, 128.0], [60.0, 128.0]);
    let sites = [
        flatten(&[middle], 30.0, 32.0),
        flatten(&[[150.0, 128.0]], 30.0, 32.0),
        flatten(&[[128.0, 158.0]], 10.0, 30.0),
    ];
    let after = |more: &[Stroke]| protected(&ramp(0.04), &[&sites, more].concat());
    let at = |land: &Land, point| height_at(&land.heightmap, point);
    let across = after(&[raise(&[outside, middle], 20.0, 5.0)]);
    assert!(at(&across, middle) == 32.0 && at(&across, outside) > at(&after(&[]), outside) + 4.99);
    let aimed = after(&[raise(&[middle], 90.0, 5.0)]);
    assert_eq!([middle, [128.0, 158.0]].map(|point| at(&aimed, point)), [37.0, 30.0]);
    assert!(at(&aimed, [150.0, 128.0]) > 34.0, "strokes at one level are one site");
    assert_says(&aimed.notes, &["Edit 4 (raise) starts on the levelled site of edit 1"]);
    assert_eq!(at(&after(&[flatten(&[middle], 8.0, 33.0)]), middle), 33.0);
    assert_says(
        &after(&[flatten(&[outside, middle], 8.0, 33.0)]).notes,
        &["Edit 4 (flatten)", "not level"],
    );
    assert_says(
        &after(&[raise(&[[111.0, 128.0]], 8.0, 5.0)]).notes,
        &["Edit 4 (raise)", "little effect"],
    );
    let restored = after(&[
        Stroke::new(Tool::Restore, [outside], 600.0),
        raise(&[outside, middle], 20.0, 5.0),
    ]);
    assert!((at(&restored, middle) - height_at(&ramp(0.04), middle) - 5.0).abs() < 1e-3);
}

#[test]
fn no_protected_stroke_leaves_a_step_at_a_neighbour() {
    let desk = Desk::new();
    desk.put_terrain("north.r32", &rolling(256, 256));
    let strokes = [
        raise(&[[128.0, 255.0]], 90.0, 15.0),
        flatten(&[[128.0, 250.0]], 40.0, 45.0),
        Stroke::new(Tool::River, [[128.0, 100.0], [100.0, 256.0]], 8.0),
    ];
    for (seed, stroke) in (1..).zip(strokes) {
        let [before, stepped, kept] =
            [(false, 0), (false, 1), (true, 1)].map(|(protect, count)| {
                made(Plains, seed, |recipe| {
                    recipe.neighbours[Side::North] =
                        Some(InputFile::new(desk.path("north.r32")).unwrap());
                    (recipe.protect, recipe.edits) = (protect, vec![stroke.clone(); count]);
                })
            });
        let step = |land: &Land| {
            let change = &land.heightmap.heights().row(255) - &before.heightmap.heights().row(255);
            change.iter().fold(0.0f32, |most, metres| most.max(metres.abs()))
        };
        assert!(step(&stepped) > 5.0 && step(&kept) == 0.0, "{}", stroke.tool);
        assert_says(
            &stepped.notes,
            &[&format!("step of {:.1} m at the north border", step(&stepped))],
        );
        assert!(!kept.notes.iter().any(|note| note.contains("step of")));
        assert!(largest_difference(&kept.heightmap, &before.heightmap) > 3.0, "{}", stroke.tool);
        assert!(steepest(&kept) <= steepest(&stepped), "{}: {}", stroke.tool, steepest(&kept));
    }
}

#[test]
fn a_dry_site_is_dry_on_any_seed_and_beside_painted_sea() {
    let line = [[190.0, 180.0], [215.0, 180.0]];
    let site = |seed, dry, height, is_in_the_sea| {
        let land = made(Hills, seed, |recipe| {
            recipe.edits = vec![with(Stroke::new(Tool::Flatten, line, 20.0), |stroke| {
                (stroke.dry, stroke.height) = (dry, height)
            })];
            if is_in_the_sea {
                recipe.edits.push(Stroke::new(Tool::Sea, [[180.0, 180.0]], 70.0));
            }
        });
        let heights = along(&land, &line, 9.9);
        assert!(heights.iter().all(|&height| height == heights[0]));
        (heights[0], land.notes)
    };
    for (seed, is_in_the_sea) in [(3, false), (7, true), (8, true)] {
        let (pond, notes) = site(seed, false, None, is_in_the_sea);
        assert!(pond < 20.0 && site(seed, true, None, is_in_the_sea).0 == 21.0);
        assert_says(&notes, &["Edit 1 (flatten)", "under the water"]);
    }
    assert_eq!(site(7, true, None, false).0, site(7, false, None, false).0);
    assert_eq!(site(3, true, Some(20.4), true).0, 20.4);
}

#[test]
fn a_pad_under_water_gets_a_warning() {
    let warnings =
        |pad: &str| made(Plains, 1, |recipe| recipe.pads = vec![pad.parse().unwrap()]).warnings;
    assert_says(&warnings("90,120,10,18.5"), &["pad at 90,120", "18.5 m", "under the water"]);
    assert!(warnings("90,120,10,20.5").is_empty());
}

#[test]
fn a_road_that_is_too_steep_takes_the_least_grade_that_joins_its_ends() {
    let way = [[50.0, 50.0], [150.0, 50.0]];
    // A ridge lies across the way, and the ends differ by 40 m in 100.
    let ground = Heightmap::from_fn(256, 256, |x, _| {
        25.0 + 0.4 * x as f32 + (8.0 - 0.4 * (x as f32 - 100.0).abs()).max(0.0)
    })
    .unwrap();
    let land = on_file(&ground, |recipe| recipe.edits = vec![Stroke::new(Tool::Road, way, 5.0)]);
    assert!(
        rises(&land, way).iter().all(|rise| (rise - 0.4).abs() < 0.005),
        "{:?}",
        rises(&land, way)
    );
    assert_says(&land.notes, &["Edit 1 (road)", "12%", "40.0%"]);

    let bends = [[100.0, 135.0], [130.0, 120.0], [165.0, 125.0]];
    let is_steep = |&seed: &u64| {
        let land =
            made(Island, seed, |recipe| recipe.edits = vec![Stroke::new(Tool::Road, bends, 6.0)]);
        land.notes.iter().any(|note| note.contains("cannot keep a grade"))
    };
    assert!([1, 6, 9].iter().all(is_steep) && !is_steep(&7));
}

#[test]
fn a_road_that_crosses_itself_has_a_junction_without_a_step() {
    let points = [
        [20.0, 128.0],
        [60.0, 128.0],
        [100.0, 128.0],
        [140.0, 128.0],
        [190.0, 170.0],
        [130.0, 225.0],
        [80.0, 190.0],
        [80.0, 150.0],
        [80.0, 100.0],
        [80.0, 60.0],
    ];
    let land =
        on_file(&ramp(0.25), |recipe| recipe.edits = vec![Stroke::new(Tool::Road, points, 6.0)]);
    for aside in [-2.0, 0.0, 2.0] {
        for way in [
            [[60.0, 128.0 + aside], [100.0, 128.0 + aside]],
            [[80.0 + aside, 150.0], [80.0 + aside, 100.0]],
        ] {
            assert!(rises(&land, way).iter().all(|&rise| rise < 0.27), "{:?}", rises(&land, way));
        }
    }
}

#[test]
fn a_source_as_it_is_gives_the_files_own_bits() {
    let desk = Desk::new();
    desk.put_terrain(
        "a.r32",
        &Heightmap::new(rolling(256, 256).heights().mapv(f32::round)).unwrap(),
    );
    for (start, is_exact) in [
        ("version = 3\nsource.as_it_is = true", true),
        ("version = 3\npreset = 'canyon'\nsource.as_it_is = true", true),
        ("version = 2\npreset = 'classic'", false),
    ] {
        desk.put("a.toml", format!("{start}\nsource.file = 'a.r32'"));
        desk.ok("generate --recipe a.toml -o b.r32 --save-recipe b.toml --force");
        desk.ok("generate --recipe b.toml -o c.r32 --force");
        assert_eq!(
            ["b.r32", "c.r32"].map(|name| desk.bytes(name) == desk.bytes("a.r32")),
            [is_exact; 2],
            "{start}"
        );
    }
    desk.put(
        "a.toml",
        "version = 3\n[source]\nfile = 'a.r32'\nfrom_as = 'sketch'\nas_it_is = true",
    );
    desk.fails("generate --recipe a.toml -o d.r32", 1, &["line 5", "as_it_is", "sketch"]);
}

#[test]
fn a_regions_own_ground_keeps_its_border_whatever_reworks_the_rest() {
    let desk = Desk::new();
    let ground = rolling(256, 256);
    desk.put_terrain("a.r32", &ground);
    desk.put_terrain("high.r32", &Heightmap::new(ground.heights() + 9.0).unwrap());
    let land = |keys: &str| {
        let files = "west.file = 'high.r32'\nnorth.file = 'high.r32'\nsource.file = 'a.r32'";
        let text = format!("version = 3\n{files}\nsource.own_ground = true\n{keys}");
        simterra::generate(&Recipe::from_toml(&text, &desk.path(""), None)?)
    };
    assert!(land("source.as_it_is = true").unwrap().heightmap == ground);
    let sea = "[[edit]]\ntool = 'sea'\npoints = [[0, 250]]\nwidth = 90";
    for keys in ["max_height = 90", "smooth = 20", "rivers.erosion = 1", sea] {
        let reworked = land(&format!("source.as_it_is = true\n{keys}")).unwrap().heightmap;
        let (new, old) = (reworked.heights(), ground.heights());
        assert!(new != old && new.column(0) == old.column(0) && new.row(255) == old.row(255));
        assert!((&new.column(1) - &new.column(0)).iter().all(|step| step.abs() < 2.0), "{keys}");
    }
    assert!(land("").unwrap_err().to_string().contains("as_it_is"));
}

#[test]
fn each_key_of_version_3_asks_for_that_version_and_survives_a_file() {
    let mut older = Recipe::new(Hills, 1);
    older.keep_builds_of(InputFile::new(fixture("opensim/village.oar")).unwrap()).unwrap();
    older.grow_from(InputFile::new(fixture("opensim/marker.raw")).unwrap());
    (older.source_kind, older.edits) =
        (Some(SourceKind::Terrain), vec![Stroke::new(Tool::Flatten, ROAD, 9.0)]);
    // Only reading its files shows that version 2 reads them alike.
    let older = older.with_readings().unwrap();
    let read = |text: &str| Recipe::from_toml(text, "".as_ref(), None);
    type Change = fn(&mut Recipe);
    let changes: [(&str, Change); 5] = [
        ("protect", |recipe| recipe.protect = true),
        ("dry", |recipe| recipe.edits[0].dry = true),
        ("own_water", |recipe| recipe.kept_builds.as_mut().unwrap().own_water = true),
        ("as_it_is", |recipe| recipe.source_as_it_is = true),
        ("own_ground", |recipe| {
            (recipe.source_as_it_is, recipe.source_is_own_ground) = (true, true)
        }),
    ];
    let (folder, older_text) = (fixture(""), older.to_toml(&fixture("")));
    for (key, change) in changes {
        assert!(older_text.contains("version = 2") && !older_text.contains(&format!("\n{key} =")));
        let mut recipe = older.clone();
        change(&mut recipe);
        let text = recipe.to_toml(&folder);
        assert!(
            text.contains("version = 3") && text.contains(&format!("\n{key} = true")),
            "{text}"
        );
        assert_eq!(Recipe::from_toml(&text, &folder, None).unwrap(), recipe);
        let error = read(&text.replace("version = 3", "version = 2")).unwrap_err();
        assert!(error.to_string().contains("must be 3"), "{error}");
    }
    let desk = Desk::new();
    desk.ok("generate --preset plains --protect --pad 90,90,9 -o a.r32 --save-recipe a.toml");
    assert!(Recipe::load(desk.path("a.toml"), None).unwrap().protect);
}
