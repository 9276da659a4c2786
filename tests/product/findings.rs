//! Each finding, and that running its printed fix clears it.

use serde_json::Value;
use simterra::{Choice, Heightmap, Preset, format::Format};

use crate::support::*;

fn floats(terrain: &Heightmap, change: impl Fn(usize, f32) -> f32) -> Vec<u8> {
    terrain
        .heights()
        .iter()
        .enumerate()
        .flat_map(|(index, &height)| change(index, height).to_le_bytes())
        .collect()
}

fn altered(change: impl Fn(usize, f32) -> f32) -> Vec<u8> {
    floats(&rolling(256, 256), change)
}

fn codes(report: &Value) -> Vec<&str> {
    report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|finding| finding["code"].as_str().unwrap())
        .collect()
}

/// Runs a printed command, and inspects the file that it wrote.
fn run_fix(desk: &Desk, fix: &Value) -> (Value, Heightmap) {
    let written = desk.json(fix.as_str().unwrap().strip_prefix("simterra ").unwrap())["files"][0]
        .as_str()
        .unwrap()
        .to_owned();
    (desk.json(&format!("inspect {}", shlex::try_quote(&written).unwrap())), desk.terrain(&written))
}

/// The file has just this finding, and its fix leaves none. Gives the repaired terrain.
#[track_caller]
fn repaired(name: &str, bytes: &[u8], code: &str) -> Heightmap {
    let desk = Desk::new();
    desk.put(name, bytes);
    let report = desk.json(&format!("inspect {}", shlex::try_quote(&format!("./{name}")).unwrap()));
    assert_eq!(codes(&report), [code]);
    let (after, terrain) = run_fix(&desk, &report["findings"][0]["fix"]);
    assert_eq!(codes(&after), [""; 0], "after {}", report["findings"][0]["fix"]);
    terrain
}

#[test]
fn sizes() {
    assert_eq!(
        repaired("-it's my land.r32", &encode(&rolling(257, 257), Format::R32), "extra-row"),
        rolling(256, 256)
    );
    assert_eq!(
        repaired("a.png", &encode(&rolling(500, 450), Format::Png), "illegal-size").width(),
        512
    );
    let desk = Desk::new();
    desk.put_terrain("a.r32", &rolling(512, 256));
    let report = desk.json("inspect a.r32");
    assert_eq!(codes(&report), ["unknown-size", "illegal-size"]);
    assert!(codes(&run_fix(&desk, &report["findings"][0]["fix"]).0).is_empty());
}

#[test]
fn heights() {
    assert!(
        largest_difference(
            &repaired("a.r32", &altered(|_, height| height / 80.0), "unit-heights"),
            &rolling(256, 256)
        ) < 1e-4
    );
    assert_eq!(
        repaired("a.r32", &altered(|_, height| height / 800.0), "unit-heights").extremes(),
        (8.0, 60.0)
    );
    repaired("a.r32", &altered(|_, height| height / 4.0), "under-water");
    repaired("a.r32", &altered(|_, _| 0.0), "under-water");
    repaired("a.r32", &altered(|_, height| height + 900.0), "beyond-raw");
    repaired("a.r32", &altered(|_, height| height * 120.0), "beyond-opensim");
    repaired("a.r32", &altered(|_, height| (height - 30.0) * 12.0), "beyond-opensim");
}

#[test]
fn damage_is_mended_close_to_the_true_ground() {
    let ground = rolling(256, 256);
    let holes = altered(|index, height| {
        [f32::NAN, f32::INFINITY, -3.4e38].get(index % 5000).copied().unwrap_or(height)
    });
    assert!(largest_difference(&repaired("a.r32", &holes, "not-a-number"), &ground) < 1.0);
    let spikes = altered(|index, height| {
        height + [900.0, 40.0].get(index % 3001).unwrap_or(&0.0)
            - if index == 65535 { 30.0 } else { 0.0 }
    });
    assert!(largest_difference(&repaired("a.r32", &spikes, "spikes"), &ground) < 1.0);
    let big_endian: Vec<u8> =
        ground.heights().iter().flat_map(|height| height.to_be_bytes()).collect();
    assert_eq!(repaired("a.r32", &big_endian, "big-endian"), ground);

    let smoothed = repaired("a.r32", &altered(|_, height| height.round()), "terraced");
    let mean_error = (smoothed.heights() - ground.heights()).abs().mean().unwrap();
    assert!(
        mean_error < 0.06,
        "rounding alone is off by 0.25 on average, and this by {mean_error}"
    );
}

#[test]
fn a_deep_sea_is_no_fault_and_each_cure_for_a_raw_keeps_the_coast() {
    let (desk, deep) = (Desk::new(), altered(|_, height| 3.0 * height - 60.0));
    desk.put("deep.r32", deep);
    assert_eq!(codes(&desk.json("inspect deep.r32")), [""; 0]);
    desk.fails("convert deep.r32 -o deep.raw", 1, &["--floor 0"]);
    desk.fails("convert deep.r32 --floor 25 -o deep.raw", 2, &["drained"]);
    desk.ok("convert deep.r32 --floor 0 -o deep.raw");
    let floored =
        Heightmap::new(desk.terrain("deep.r32").heights().mapv(|height| height.max(0.0))).unwrap();
    assert!(largest_difference(&desk.terrain("deep.raw"), &floored) < 0.06);

    let steep = |height: f32| 40.0 * (height - 25.0);
    let lowered = repaired("a.r32", &altered(|_, height| steep(height).max(-50.0)), "beyond-raw");
    let mut pairs = lowered.heights().iter().zip(rolling(256, 256).into_heights());
    assert!(pairs.all(|(&new, old)| (new > 20.0) == (steep(old) > 20.0)));
}

#[test]
fn wide_spikes_and_pits_are_levelled_and_a_tower_of_rock_stays() {
    let tower = |x: usize, y: usize| {
        50.0 * (1.5 - (x as f32 - 200.0).hypot(y as f32 - 60.0) / 4.0).clamp(0.0, 1.0)
    };
    let ground = Heightmap::from_fn(256, 256, {
        let rolling = rolling(256, 256);
        move |x, y| rolling.heights()[[y, x]] + tower(x, y)
    })
    .unwrap();
    let blocks = [
        (90, 100, 2, 50.0),
        (150, 30, 3, 50.0),
        (40, 200, 4, 300.0),
        (0, 253, 3, 50.0),
        (99, 9, 3, -25.0),
    ];
    let spiked = floats(&ground, |index, height| {
        let covers = |&&(x, y, side, _): &&(usize, usize, usize, f32)| {
            (x..x + side).contains(&(index % 256)) && (y..y + side).contains(&(index / 256))
        };
        height + blocks.iter().find(covers).map_or(0.0, |block| block.3)
    });
    assert!(largest_difference(&repaired("a.r32", &spiked, "spikes"), &ground) < 1.0);
}

#[test]
fn an_archive_is_sound_under_its_old_name_and_a_megaregion_is_not() {
    let desk = Desk::new();
    desk.put("region.tar.gz", std::fs::read(fixture("opensim/village.oar")).unwrap());
    assert_eq!(codes(&desk.json("inspect region.tar.gz")), [""; 0]);
    let about = "<archive><region_info><is_megaregion>True</is_megaregion><size_in_meters>512,512</size_in_meters></region_info></archive>";
    desk.put(
        "mega.oar",
        archive(&[
            ("archive.xml", about.as_bytes()),
            ("terrains/a.r32", &altered(|_, height| height)),
        ]),
    );
    let report = desk.json("inspect mega.oar");
    assert!(codes(&report) == ["megaregion"] && report["findings"][0]["fix"].is_null());
    assert!(desk.ok("generate --keep-builds mega.oar --quiet").err.contains("512 x 512"));
}

#[test]
fn names() {
    repaired("LAND.R32", &altered(|_, height| height), "extension");
    repaired("a.r16", &encode(&rolling(256, 256), Format::R16), "extension");
    repaired("a.r32", &encode(&rolling(256, 256), Format::Png), "extension");
    repaired("a.raw", &altered(|_, height| height), "not-linden-raw");
    repaired("a.raw", &encode(&rolling(256, 256), Format::R16), "not-linden-raw");
}

#[test]
fn a_cut_off_file_keeps_what_it_has() {
    let ground = rolling(256, 256);
    for (name, format, row) in [
        ("a.r32", Format::R32, 10),
        ("a.raw", Format::LindenRaw, 245),
        ("a.ter", Format::Terragen, 10),
    ] {
        let whole = encode(&ground, format);
        for length in [whole.len() / 4, whole.len() / 2, whole.len() * 7 / 9, whole.len() - 7] {
            let salvaged = repaired(name, &whole[..length], "cut-off");
            assert!(
                salvaged.width() == 256
                    && (salvaged.heights()[[row, 77]] - ground.heights()[[row, 77]]).abs() < 0.05
            );
        }
    }
}

#[test]
fn with_many_faults_each_fix_works_alone_and_one_mends_all() {
    let desk = Desk::new();
    desk.put(
        "OLD.RAW",
        floats(&rolling(300, 300), |index, height| {
            [f32::NAN, 800.0].get(index % 9001).copied().unwrap_or((height / 2.0).round() - 30.0)
        }),
    );
    let report = desk.json("inspect OLD.RAW");
    assert_eq!(
        codes(&report),
        [
            "not-linden-raw",
            "extension",
            "not-a-number",
            "illegal-size",
            "spikes",
            "terraced",
            "under-water",
            "beyond-raw"
        ]
    );
    for finding in report["findings"].as_array().unwrap() {
        assert!(
            !codes(&run_fix(&desk, &finding["fix"]).0).contains(&finding["code"].as_str().unwrap()),
            "{finding}"
        );
    }
    assert!(codes(&run_fix(&desk, &report["fix_all"]).0).is_empty());
}

#[test]
fn our_own_land_and_the_marker_have_no_findings() {
    let desk = Desk::new();
    for terrain in Preset::ALL.iter().map(|&preset| land(preset, 3, |_| ())).chain([marker()]) {
        ["a.r32", "a.raw", "a.png"].into_iter().for_each(|name| desk.put_terrain(name, &terrain));
        assert!(
            desk.json("inspect a.r32 a.raw a.png")
                .as_array()
                .unwrap()
                .iter()
                .all(|report| codes(report).is_empty())
        );
    }
}

#[test]
fn one_bad_file_does_not_stop_the_rest() {
    let desk = Desk::new();
    desk.put_terrain("good.r32", &marker());
    desk.put("bad.png", &encode(&marker(), Format::Png)[..500]);
    let run = desk.run("inspect --json bad.png missing.r32 good.r32");
    let reports: Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(
        (run.code, codes(&reports[0]), codes(&reports[1])),
        (1, vec!["cut-off"], vec!["unreadable"])
    );
    let good = &reports[2];
    assert!(
        good["format"] == "r32"
            && good["width"] == 256
            && good["height"] == 256
            && good["min"] == 10
    );
    assert!(
        (good["mean"].as_f64().unwrap()
            - (10.0 + 127.5 / 16.0 + 127.5 / 64.0 + 60.0 * 600.0 / 65536.0))
            .abs()
            < 1e-4
    );
}
