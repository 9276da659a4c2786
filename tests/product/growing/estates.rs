use std::{collections::BTreeMap, fs};

use proptest::{prelude::*, sample::select};
use simterra::{Choice, Heightmap, Preset};

use super::{at, check_seam};
use crate::{
    console::{Console, ini},
    measure::patches,
    support::*,
};

type Place = (u32, u32, usize);

fn file((x, y, _): Place, folder: &str) -> String {
    format!("{folder}/region-{x}-{y}.r32")
}

fn put_ini(desk: &Desk, places: &[Place]) {
    let names: Vec<String> = places.iter().map(|(x, y, _)| format!("At {x} {y}")).collect();
    let regions: Vec<_> =
        names.iter().zip(places).map(|(name, &(x, y, size))| (name.as_str(), x, y, size)).collect();
    desk.put("Regions.ini", ini(&regions));
}

fn squares((x, y, size): Place) -> impl Iterator<Item = (u32, u32)> {
    let units = size as u32 / 256;
    (0..units * units).map(move |index| (x + index % units, y + index / units))
}

/// Every border between a kept square and a new one.
fn check_seams(kept: &[(Place, Heightmap)], new: &[(Place, Heightmap)], case: &str) -> usize {
    let by_square = |all: &'_ [(Place, Heightmap)]| -> BTreeMap<(u32, u32), Heightmap> {
        let cut = |(place, terrain): &(Place, Heightmap)| {
            let corner = |square: u32, own: u32| 256 * (square - own) as usize;
            let part = |(x, y)| {
                ((x, y), terrain.cropped(corner(x, place.0), corner(y, place.1), 256, 256).unwrap())
            };
            squares(*place).map(part).collect::<Vec<_>>()
        };
        all.iter().flat_map(cut).collect()
    };
    let (kept, new, mut seams) = (by_square(kept), by_square(new), 0);
    for (&(x, y), old) in &kept {
        for (east, north) in [(1, 0), (-1, 0), (0, 1), (0, -1)] {
            let Some(own) = new.get(&(x.wrapping_add_signed(east), y.wrapping_add_signed(north)))
            else {
                continue;
            };
            check_seam(256, &format!("{case}, from {x},{y} by {east},{north}"), |past, along| {
                let inward = if east + north > 0 { past } else { -1 - past }.rem_euclid(256);
                let terrain = if past < 0 { old } else { own };
                if east == 0 {
                    at(terrain, along as isize, inward)
                } else {
                    at(terrain, inward, along as isize)
                }
            });
            seams += 1;
        }
    }
    seams
}

proptest! {
    #![proptest_config(cases(6))]

    #[test]
    fn kept_regions_never_change_and_no_seam_has_a_step(
        steps in prop::collection::vec(
            (select(Preset::ALL), 1..1000u64, prop::collection::vec((any::<usize>(), 0..4usize, select(&[256, 256, 256, 512][..])), 1..3)),
            3,
        )
    ) {
        let (desk, mut seams) = (Desk::new(), 0);
        let mut places: Vec<Place> = vec![(1000, 1000, 256)];
        desk.ok(&format!("estate --layout 1x1 --at 1000,1000 --preset {} --seed 1 --dir all", steps[0].0));
        for (preset, seed, wishes) in steps {
            let before: Vec<_> = places.iter().map(|&place| (place, desk.bytes(&file(place, "all")))).collect();
            for (first, side, size) in wishes {
                let units = size as u32 / 256;
                let beside = |index: usize| {
                    let (x, y, own) = places[(first % places.len() + index / 4) % places.len()];
                    let own = own as u32 / 256;
                    let (x, y) = [(x + own, y), (x, y + own), (x - units, y), (x, y - units)][(side + index) % 4];
                    (x, y, size)
                };
                let is_free = |new: &Place| squares(*new).all(|square| places.iter().all(|&old| squares(old).all(|taken| taken != square)));
                places.push((0..).map(beside).find(is_free).unwrap());
            }
            put_ini(&desk, &places);
            desk.ok(&format!("estate --regions Regions.ini --keep all --dir all --force --preset {preset} --seed {seed}"));
            for (place, bytes) in &before {
                prop_assert!(desk.bytes(&file(*place, "all")) == *bytes);
                prop_assert!(!desk.text("all/load.txt").contains(&format!("{} {}\n", place.0, place.1)), "it loads a kept region");
            }
            let all: Vec<_> = places.iter().map(|&place| (place, desk.terrain(&file(place, "all")))).collect();
            let (kept, new) = all.split_at(before.len());
            seams += check_seams(kept, new, &format!("{preset} {seed}"));
        }
        prop_assert!(seams >= 3);
    }
}

#[test]
fn a_kept_river_runs_on_through_a_hole() {
    let desk = Desk::new();
    desk.ok("estate --layout 3x3 --at 1000,1000 --preset plains --seed 1 --dir old");
    for (column, row) in (0..9).map(|index| (index % 3, index / 3)) {
        let bank = |y: usize| (256 * row + y as u32).abs_diff(384) as f32;
        let ground = Heightmap::from_fn(256, 256, |_, y| (0.3 * bank(y) + 17.0).min(26.0));
        desk.put_terrain(&file((1000 + column, 1000 + row, 256), "old"), &ground.unwrap());
    }
    fs::remove_file(desk.path("old/region-1001-1001.r32")).unwrap();
    desk.ok("estate --layout 3x3 --at 1000,1000 --preset hills --seed 2 --keep old --dir new");
    let waters = patches(&desk.terrain("new/region-1001-1001.r32"), |height| height < 20.0);
    assert!(waters.iter().any(|water| water.contains(&(128, 0)) && water.contains(&(128, 255))));
}

fn unpacked(oar: &[u8]) -> Vec<(String, Vec<u8>)> {
    let mut tar = tar::Archive::new(flate2::read::GzDecoder::new(oar));
    let read = |mut entry: tar::Entry<_>| {
        let (path, mut content) =
            (entry.path().unwrap().to_string_lossy().into_owned(), Vec::new());
        std::io::Read::read_to_end(&mut entry, &mut content).unwrap();
        (path, content)
    };
    tar.entries().unwrap().map(|entry| read(entry.unwrap())).collect()
}

fn two_regions(flags: &str) -> Desk {
    let desk = Desk::new();
    desk.ok(&format!("estate --layout 2x1 --at 1000,1000 --seed 2 --dir old {flags}"));
    desk
}

const ONE_MORE: &str = "estate --layout 3x1 --at 1000,1000 --keep old --seed 5";

#[test]
fn its_scripts_touch_only_new_regions_and_give_them_the_kept_water_and_textures() {
    let desk = two_regions("--preset hills --water 31.5");
    let run = desk.ok(&format!("{ONE_MORE} --preset hills --dir new"));
    assert!(run.err.contains("31.5 m") && run.out.contains("Regions-1002-1000.ini"), "{}", run.err);
    assert_eq!(
        desk.names_in("new"),
        ["Regions-1002-1000.ini", "load.txt", "preview.png", "recipe.toml", "region-1002-1000.r32"]
    );
    let added = desk.text("new/Regions-1002-1000.ini");
    assert!(
        added.contains("InternalPort = 9002") && !desk.text("old/Regions.ini").contains("9002")
    );

    let mut console =
        Console::new(&[("A", 1000, 1000, 256), ("B", 1001, 1000, 256), ("C", 1002, 1000, 256)]);
    console.play(&desk.text("old/load.txt"));
    let before = console.regions.clone();
    console.play(&desk.text("new/load.txt"));
    let [kept, new] = [1001, 1002].map(|x| &console.regions[&(x, 1000)]);
    assert!(
        *kept == before[&(1001, 1000)] && new.terrain == desk.terrain("new/region-1002-1000.r32")
    );
    assert_eq!((new.water, new.textures), (31.5, kept.textures));

    let run = desk.ok(&format!("{ONE_MORE} --water 20 --dir other"));
    assert!(
        run.err.contains("load.txt has the water at 31.5 m, and the new regions get 20 m"),
        "{}",
        run.err
    );
}

#[test]
fn a_dressed_estate_goes_on_in_its_own_textures() {
    let desk = two_regions("--preset coast --climate temperate");
    let settings = |name: &str| {
        let files = unpacked(&desk.bytes(name));
        files.into_iter().find(|(path, _)| path.starts_with("settings/")).unwrap().1
    };
    assert!(
        !desk
            .ok(&format!("{ONE_MORE} --preset mountains --climate temperate --dir new"))
            .err
            .contains("border")
    );
    assert_eq!(settings("new/region-1002-1000.oar"), settings("old/region-1001-1000.oar"));
    assert!(
        desk.ok(&format!("{ONE_MORE} --climate desert --dir dry"))
            .err
            .contains("the border will show")
    );
}

#[test]
fn its_recipe_lists_the_kept_regions_and_makes_it_again() {
    let desk = two_regions("--preset coast");
    desk.ok(&format!("{ONE_MORE} --preset coast --pad 530,128,12 --max-slope 30 --dir new"));
    let recipe = desk.text("new/recipe.toml");
    for x in [1000, 1001] {
        let sum = crc32fast::hash(&desk.bytes(&format!("old/region-{x}-1000.r32")));
        assert!(recipe.contains(&format!("checksum = \"{sum:08x}\"")), "{recipe}");
    }
    for (number, bytes) in as_people_save_it(&recipe).into_iter().take(4).enumerate() {
        desk.put("again.toml", bytes);
        desk.ok(&format!("estate --recipe again.toml --dir again{number}"));
        assert!(
            desk.bytes(&format!("again{number}/region-1002-1000.r32"))
                == desk.bytes("new/region-1002-1000.r32")
        );
    }
    // The pad stays in its region when the estate's corner moves.
    desk.ok("estate --recipe new/recipe.toml --layout 4x1 --at 999,1000 --dir wider");
    assert!(desk.text("wider/recipe.toml").contains("x = 786.0"));
    desk.fails("generate --recipe new/recipe.toml -o a.r32", 1, &["simterra estate --recipe"]);
    desk.put_terrain("old/region-1001-1000.r32", &rolling(256, 256));
    desk.fails(
        "estate --recipe new/recipe.toml --dir stale",
        1,
        &["region-1001-1000.r32", "has changed"],
    );
}

#[test]
fn no_edit_moves_kept_land_or_opens_the_seam() {
    let desk = two_regions("--preset hills");
    desk.ok(&format!("{ONE_MORE} --preset hills --dir plain"));
    let edits = [
        ("raise", "width = 60\namount = 20"),
        ("hills", "width = 120"),
        ("road", "width = 6"),
        ("lower", "width = 30"),
    ];
    let edit = |(index, (tool, keys)): (usize, &(&str, &str))| {
        format!(
            "[[edit]]\ntool = '{tool}'\npoints = [[470, {0}], [600, {0}]]\n{keys}\n",
            40 + 55 * index
        )
    };
    let idle = "[[edit]]\ntool = 'raise'\npoints = [100, 100]\nwidth = 20\n";
    desk.put(
        "edited.toml",
        desk.text("plain/recipe.toml")
            + &edits.iter().enumerate().map(edit).collect::<String>()
            + idle,
    );
    let run = desk.ok("estate --recipe edited.toml --dir edited");
    assert!(run.err.contains("Kept land stays as it is, so edit 5"), "{}", run.err);
    let [old, plain, new] = ["old/region-1001", "plain/region-1002", "edited/region-1002"]
        .map(|name| desk.terrain(&format!("{name}-1000.r32")));
    assert!(at(&new, 70, 40) > at(&plain, 70, 40) + 10.0);
    let largest = |terrain: &Heightmap| {
        (0..256).map(|y| (at(terrain, 0, y) - at(&old, 255, y)).abs()).fold(0.0, f32::max)
    };
    assert!(largest(&new) < largest(&plain) + 0.3, "{} {}", largest(&new), largest(&plain));
}

fn village_in(desk: &Desk, name: &str) -> Heightmap {
    fs::create_dir_all(desk.path(name).parent().unwrap()).unwrap();
    fs::copy(fixture("opensim/village.oar"), desk.path(name)).unwrap();
    desk.terrain(name)
}

/// The middles of the house, the tower and the bench.
const BUILDS: [(isize, isize); 3] = [(60, 180), (190, 70), (200, 200)];

#[test]
fn builds_keep_their_ground_in_whichever_region_they_stand() {
    let desk = Desk::new();
    let village = village_in(&desk, "builds/region-1001-1000.oar");
    let several = {
        let mut files = unpacked(&desk.bytes("builds/region-1001-1000.oar"));
        files.retain(|(path, _)| path.contains('/'));
        for (path, _) in &mut files {
            *path = format!(
                "regions/2_1_Village/{}",
                if path.starts_with("terrains") { "terrains/Village.r32" } else { &path[..] }
            );
        }
        files.push((
            "regions/1_1_Field/terrains/Field.r32".into(),
            encode(&rolling(256, 256), simterra::format::Format::R32),
        ));
        archive(
            &files.iter().map(|(path, content)| (path.as_str(), &content[..])).collect::<Vec<_>>(),
        )
    };
    desk.put("all.oar", several);
    desk.put(
        "Regions.ini",
        ini(&[("Field", 1000, 1001, 256), ("Village", 1001, 1000, 256), ("Moor", 1000, 1000, 256)]),
    );
    for (number, flags) in [
        "--layout 3x1 --at 1000,1000 --keep-builds builds",
        "--layout 2x2 --at 1000,1000 --keep-builds all.oar",
        "--regions Regions.ini --keep-builds all.oar",
    ]
    .iter()
    .enumerate()
    {
        let run = desk.ok(&format!("estate {flags} --preset mountains --seed 3 --dir out{number}"));
        let new = desk.terrain(&format!("out{number}/region-1001-1000.r32"));
        assert!(BUILDS.iter().all(|&(x, y)| at(&new, x, y) == at(&village, x, y)), "{flags}");
        assert!(
            largest_difference(&new, &village) > 5.0 && run.out.contains("3 keep their ground"),
            "{}",
            run.out
        );
        assert_eq!(run.err.contains("no archive of \"Moor\""), number == 2, "{}", run.err);
    }
    desk.ok("estate --recipe out2/recipe.toml --dir again");
    assert!(desk.bytes("again/region-1001-1000.r32") == desk.bytes("out2/region-1001-1000.r32"));
    desk.fails(
        "estate --layout 1x1 --at 5,5 --keep-builds builds --dir none",
        1,
        &["no build would be kept"],
    );
    // Dressed land has archives of the very same names.
    desk.fails("estate --layout 2x1 --at 1000,1000 --keep-builds builds --climate alpine --dir builds --force", 1, &["region-1001-1000.oar", "only ever read"]);
    assert!(
        desk.bytes("builds/region-1001-1000.oar")
            == fs::read(fixture("opensim/village.oar")).unwrap()
    );
}

#[test]
fn what_cannot_be_kept_is_refused_by_name() {
    let desk = two_regions("");
    desk.fails("estate --layout 2x1 --at 1000,1000 --keep old --dir new", 1, &["nothing is new"]);
    desk.fails(
        "estate --layout 2x1 --at 1000,1000 --size 512 --keep old --dir new",
        1,
        &["region-1000-1000.r32", "256 x 256", "512 m"],
    );
    desk.fails(
        "estate --layout 1x1 --at 999,999 --size 512 --keep old --dir new",
        1,
        &["region-1000-1000.r32", "overlap"],
    );
    desk.fails("estate --layout 3x1 --at 1000,1000 --keep . --dir new", 1, &["no region files"]);
    desk.fails("estate --recipe old/recipe.toml --keep old --dir new", 2, &["--layout"]);
    desk.put_terrain("old/region-1000-1000.r32", &rolling(257, 257));
    desk.fails(&format!("{ONE_MORE} --dir new"), 1, &["region-1000-1000.r32", "257 x 257"]);
}

#[test]
fn a_large_estate_reads_only_the_regions_beside_new_land() {
    let desk = Desk::new();
    fs::create_dir(desk.path("old")).unwrap();
    let ground = encode(&rolling(256, 256), simterra::format::Format::R32);
    (0..81).for_each(|index| {
        desk.put(&format!("old/region-{}-{}.r32", 1000 + index % 9, 1000 + index / 9), &ground)
    });
    desk.ok("estate --layout 1x2 --at 1009,1004 --keep old --preset hills --seed 1 --dir new");
    let recipe = desk.text("new/recipe.toml");
    assert_eq!(
        [recipe.matches("land = \"kept\"").count(), recipe.matches("checksum").count()],
        [81, 4]
    );
    fs::remove_file(desk.path("old/region-1003-1003.r32")).unwrap();
    desk.ok("estate --recipe new/recipe.toml --dir again");
    assert!(desk.bytes("again/region-1009-1005.r32") == desk.bytes("new/region-1009-1005.r32"));
}
