use proptest::{prelude::*, sample::select};
use simterra::{
    Choice, Preset, Recipe,
    opensim::{Layout, Region, read_regions},
};

use crate::{
    console::{Console, ini},
    support::*,
};

#[test]
fn the_scripts_load_each_region_spare_the_others_and_can_be_undone() {
    let desk = Desk::new();
    let regions = [
        ("Home Farm", 1000, 1000, 512),
        ("Café", 1002, 1000, 256),
        ("../../up", 1002, 1001, 256),
        ("Far", 5000, 7, 256),
        ("Not ours", 5001, 7, 256),
    ];
    desk.put("Regions.ini", ini(&regions[..4]));
    let lines = desk.json(
        "estate --regions Regions.ini --water 25 --seed 1 --format raw,oar --dir 'my estate'",
    )["console"]
        .to_string();
    assert!(lines.find("backup.txt").unwrap() < lines.find("load.txt").unwrap());
    assert_eq!(desk.names_in(""), ["Regions.ini", "my estate"]);

    let mut console = Console::new(&regions);
    let before = console.regions.clone();
    ["backup", "load", "load"]
        .into_iter()
        .for_each(|script| console.play(&desk.text(&format!("my estate/{script}.txt"))));
    for (_, x, y, _) in &regions[..4] {
        let region = &console.regions[&(*x, *y)];
        assert!(
            region.terrain == desk.terrain(&format!("my estate/region-{x}-{y}.r32"))
                && region.water == 25.0
        );
        assert_eq!(region.terrain, desk.terrain(&format!("my estate/region-{x}-{y}.oar")));
    }
    let textures = |x, y| console.regions[&(x, y)].textures;
    assert!(textures(1000, 1000) == textures(1002, 1001) && textures(1000, 1000) != [10.0, 60.0]);
    assert_eq!(console.regions[&(5001, 7)], before[&(5001, 7)]);
    console.play(&desk.text("my estate/restore.txt"));
    assert!(console.regions.iter().all(|(place, region)| region.terrain == before[place].terrain));
}

#[test]
fn no_name_can_add_a_command_or_select_the_wrong_region() {
    let desk = Desk::new();
    let regions = [
        ("a\" shutdown \"", 1, 1, 256),
        ("root", 2, 1, 256),
        ("b\u{2028}quit", 3, 1, 256),
        ("Twin", 4, 1, 256),
        ("twin", 5, 1, 256),
        ("Safe", 6, 1, 256),
    ];
    desk.put("a.ini", ini(&regions));
    assert_eq!(
        desk.ok("estate --regions a.ini --preset classic --dir out")
            .err
            .matches("leaves it out")
            .count(),
        5
    );
    Console::new(&regions).play(&desk.text("out/backup.txt"));
    assert_eq!(desk.names_in("out/backup"), ["region-6-1.r32"]);
    desk.fails("estate --layout 1x1 --at 1,1 --dir 'a\"b'", 1, &["quote"]);
    desk.fails("estate --layout 1x1 --at 1,1 --dir 'a\nshutdown'", 1, &["control character"]);
}

/// Up to six regions of mixed sizes, dropped where they do not overlap.
fn layouts() -> impl Strategy<Value = Layout> {
    prop::collection::vec((0..3u32, 0..3u32, select(&[256, 256, 512][..])), 2..7).prop_map(
        |places| {
            let mut regions = Vec::new();
            for (x, y, size) in places {
                regions
                    .push(Region::new(Some(format!("{x} {y}")), 1000 + x, 1000 + y, size).unwrap());
                if Layout::new(regions.clone()).is_err() {
                    regions.pop();
                }
            }
            Layout::new(regions).unwrap()
        },
    )
}

proptest! {
    #![proptest_config(cases(20))]

    #[test]
    fn region_files_join_into_the_landscape_with_no_step_at_a_border(layout in layouts(), preset in select(Preset::ALL), seed in 0..1000u64) {
        let desk = Desk::new();
        let places: Vec<_> = layout.regions().iter().map(|region| (region.name().unwrap(), region.location().0, region.location().1, region.size())).collect();
        desk.put("a.ini", ini(&places));
        desk.ok(&format!("estate --regions a.ini --preset {preset} --seed {seed} --dir out"));
        desk.ok("estate --join out -o whole.oar");
        let (whole, (west, south)) = (desk.terrain("whole.oar"), layout.origin());
        for part in layout.landscapes().unwrap() {
            let landscape = simterra::generate_estate(&Recipe::new(preset, seed), &layout, &part, &|_| ()).unwrap().heightmap;
            let is_covered = |x: usize, y: usize| part.placed().any(|(region, left, bottom)| x.wrapping_sub(left) < region.size() && y.wrapping_sub(bottom) < region.size());
            for (region, x, y) in part.placed() {
                let ((unit_x, unit_y), size, z) = (region.location(), region.size(), landscape.heights());
                let joined = whole.cropped(256 * (unit_x - west) as usize, 256 * (unit_y - south) as usize, size, size).unwrap();
                prop_assert!(joined == landscape.cropped(x, y, size, size).unwrap());
                for is_west in [true, false] {
                    // From the sample `back` metres before the region's west or south border.
                    let at = |along: usize, back: isize| if is_west { (x.wrapping_add_signed(-back), y + along) } else { (x + along, y.wrapping_add_signed(-back)) };
                    let height = |(x, y): (usize, usize)| z[[y, x]];
                    let (shared, open): (Vec<usize>, Vec<usize>) = (0..size).partition(|&along| is_covered(at(along, 1).0, at(along, 1).1));
                    let steps = |back| shared.iter().map(|&along| (height(at(along, back)) - height(at(along, back - 1))).abs()).sum::<f32>();
                    prop_assert!(steps(1) <= 1.15 * steps(0).max(steps(2)) + 0.5, "{} beside {} and {}", steps(1), steps(0), steps(2));
                    if [Preset::Island, Preset::Archipelago, Preset::Atoll, Preset::Volcano].contains(&preset) {
                        prop_assert!(open.iter().all(|&along| height(at(along, 0)) == 8.0), "the coast follows the outline");
                    }
                }
            }
        }
    }
}

#[test]
fn a_plain_layout_is_one_region_cut_up_and_comes_with_its_regions_ini() {
    let desk = Desk::new();
    desk.ok("estate --layout 2x2 --at 1000,2000 --seed 4 --pad 300,300,9,33 --dir out");
    desk.ok("estate --join out -o whole.r32");
    desk.ok("generate --recipe out/recipe.toml --size 512 -o one.r32");
    assert_eq!(desk.bytes("whole.r32"), desk.bytes("one.r32"));
    desk.ok("estate --layout 3x1 --at 10,20 --size 512 --from whole.r32 --dir wide");
    let layout = read_regions(desk.path("wide"), None).unwrap().layout;
    assert_eq!(
        layout
            .regions()
            .iter()
            .map(|region| (region.location(), region.size()))
            .collect::<Vec<_>>(),
        [((10, 20), 512), ((12, 20), 512), ((14, 20), 512)]
    );
}

#[test]
fn impossible_layouts_are_refused_at_once() {
    let desk = Desk::new();
    for (text, words) in [
        (ini(&[("Big", 10, 10, 512), ("Small", 11, 11, 256)]), &["Big", "Small", "overlap"][..]),
        ("[A]\nLocation = 10".into(), &["line 2", "1000,1000"]),
        ("[A]\nSizeX = 256".into(), &["line 1", "no Location"]),
        (ini(&[("A", 1, 1, 8192)]), &["line 3", "4096"]),
        (
            ini(&(0..5).map(|step| ("A", 16 * step, 0, 4096)).collect::<Vec<_>>()),
            &["too large", "16384"],
        ),
        (String::new(), &["no regions"]),
    ] {
        desk.put("a.ini", text);
        desk.fails("estate --regions a.ini --dir out", 1, words);
    }
    desk.fails("estate --layout 65x1 --at 1,1 --dir out", 1, &["too large"]);
    desk.fails("estate --layout 99999999999x99999999999 --at 1,1 --dir out", 1, &["too large"]);
    desk.fails("estate --layout 2x2 --at 4294967295,1 --dir out", 1, &["off the grid"]);
    desk.fails("estate --layout 2x2 --dir out", 2, &["--at"]);
}

#[test]
fn a_failure_half_way_leaves_no_mix_of_old_and_new() {
    let desk = Desk::new();
    desk.ok("estate --layout 2x2 --at 1,1 --seed 1 --dir out");
    let snapshot = || {
        desk.names_in("out")
            .into_iter()
            .map(|name| (desk.bytes(&format!("out/{name}")), name))
            .collect::<Vec<_>>()
    };
    let before = snapshot();
    desk.fails("estate --layout 3x3 --at 0,0 --seed 2 --dir out", 1, &["--force"]);
    // Only the region with the pad is too high for RAW, and it is written last.
    desk.fails(
        "estate --layout 2x2 --at 1,1 --seed 2 --pad 500,500,3,510 --format raw --dir out --force",
        1,
        &["region-2-2.raw"],
    );
    assert!(snapshot() == before);
    assert!(
        desk.ok("estate --layout 1x2 --at 1,1 --dir out --force")
            .err
            .contains("2 older region files")
    );
}

#[test]
fn a_small_region_on_the_side_of_a_large_one_gets_land_too() {
    let regions = [(0, 0, 1024), (4, 1, 256), (1, 4, 256)]
        .map(|(x, y, size)| Region::new(None, x, y, size).unwrap());
    let layout = Layout::new(regions.into()).unwrap();
    for seed in 1..=4 {
        let landscape = simterra::generate_estate(
            &Recipe::new(Preset::Island, seed),
            &layout,
            &layout,
            &|_| (),
        )
        .unwrap()
        .heightmap;
        for (region, terrain) in layout.cut(&landscape).map(Result::unwrap) {
            assert!(crate::measure::shares(&terrain)[0] > 0.05, "{region} with seed {seed}");
        }
    }
}
