use std::{fs, path::Path};

use simterra::{format::Format, opensim::TextureHeights};

use super::{Grid, ODD_NAME};
use crate::support::{archive, encode, fixture, largest_difference, marker, read, rolling};

#[test]
fn a_load_changes_one_region_alone_and_undo_brings_all_of_it_back() {
    let grid = Grid::pair();
    let loaded = grid.json(&format!("load new.r32 --region \"{ODD_NAME}\" --water 18.25"));
    let [home, odd] = &grid.regions()[..] else { panic!() };
    let fitted = TextureHeights::for_land(&marker(), 18.25);
    assert!(*home == grid.original[0] && odd.terrain == grid.desk.bytes("new.r32"));
    assert_eq!((odd.water, odd.corners), (18.25, [[fitted.low, fitted.range].map(f64::from); 4]));
    let backup = Path::new(loaded["regions"][0]["backup"].as_str().unwrap());
    assert!(fs::read(backup).unwrap() == grid.original[1].terrain);
    assert!(backup.file_name().unwrap().to_str().unwrap().starts_with("20"), "it is dated");

    grid.ok("undo --region 1001,1000");
    assert!(grid.is_as_it_was());
    grid.fails("undo --region 1001,1000", &["no load left to undo"]);
    assert_eq!(grid.desk.names_in("data/backups").len(), 1, "no passing file is left");
}

#[test]
fn undo_steps_back_one_load_at_a_time_and_keeps_what_was_done_in_the_viewer() {
    let grid = Grid::of(&[("Home", [1000, 1000], 256)]);
    grid.desk.put_terrain("second.r32", &rolling(256, 256));
    grid.ok("load new.r32");
    let first = grid.regions();
    assert_eq!(first[0].water, 21.5, "a .r32 leaves the water alone");
    grid.ok("load second.r32 --water 25");
    {
        let home = &mut grid.double.state().regions[0];
        home.terrain[..4].copy_from_slice(&99f32.to_le_bytes());
        (home.water, home.corners[2]) = (26.5, [1.0, 2.0]);
    }
    let by_hand = grid.regions();
    let undone = grid.json("undo");
    assert!(grid.regions() == first);
    grid.ok("undo");
    assert!(grid.is_as_it_was());

    let kept = undone["regions"][0]["backup"].as_str().unwrap();
    grid.ok(&format!("load '{kept}'"));
    assert!(grid.regions() == by_hand);
    assert_eq!(
        Path::new(kept).parent().unwrap().read_dir().unwrap().count(),
        2 * 5,
        "none was overwritten"
    );
}

#[test]
fn any_readable_file_loads_with_its_own_water() {
    let grid = Grid::of(&[("Home", [1000, 1000], 256)]);
    grid.desk.ok("convert new.r32 --water 17 -o a.oar -o a.raw -o A.R16 -o a.png");
    grid.desk.put("odd.r32", encode(&rolling(257, 257), Format::R32));
    for (file, water) in
        [("a.oar", 17.0), ("a.raw", 17.0), ("A.R16", 21.5), ("a.png", 21.5), ("odd.r32", 21.5)]
    {
        grid.ok(&format!("load {file}"));
        let home = grid.regions().remove(0);
        let held = crate::support::decode(&home.terrain, "held.r32").unwrap().heightmap;
        let wanted = if file == "odd.r32" { rolling(256, 256) } else { marker() };
        assert!(largest_difference(&held, &wanted) < 0.05 && home.water == water, "{file}");
        grid.ok("undo");
    }
    grid.ok("load a.oar --terrain-only");
    assert_eq!(
        (grid.regions()[0].water, grid.regions()[0].corners),
        (21.5, grid.original[0].corners)
    );

    let terrain = grid.desk.bytes("new.r32");
    grid.desk.put(
        "two.oar",
        archive(&[
            ("regions/1_1_A/terrains/A.r32", &terrain),
            ("regions/2_1_B/terrains/B.r32", &terrain),
        ]),
    );
    grid.fails("load two.oar", &["--in-region", "\"B\""]);
    grid.ok("load two.oar --in-region B");
}

#[test]
fn an_estate_loads_by_location_with_its_water_and_textures() {
    let grid = Grid::of(&[
        ("A", [1000, 1000], 256),
        ("B", [1001, 1000], 512),
        ("Other", [1010, 1010], 256),
    ]);
    grid.desk.put("two.ini", grid.original[0].section() + &grid.original[1].section());
    grid.desk.ok("estate --regions two.ini --seed 1 --water 23 --dir estate");
    grid.desk.put("estate/region-1010-1010.r32", grid.desk.bytes("new.r32"));
    assert!(grid.ok("load estate").err.contains("region-1010-1010.r32, so it is left out"));
    let regions = grid.regions();
    for region in &regions[..2] {
        let ([x, y], [low, high]) = (region.at, region.corners[3]);
        assert!(
            region.terrain == grid.desk.bytes(&format!("estate/region-{x}-{y}.r32"))
                && region.water == 23.0
        );
        assert!(
            grid.desk.text("estate/load.txt").contains(&format!("heights -1 {low} {high} {x} {y}"))
        );
    }
    assert!(regions[2] == grid.original[2]);
    grid.fails("load estate --region A", &["loaded whole"]);
    grid.ok("undo --last");
    assert!(grid.is_as_it_was());

    grid.desk.ok("estate --layout 2x1 --at 1000,1000 --seed 1 --dir misfit");
    grid.fails("load misfit", &["\"B\" is 512 x 512", "Nothing was changed"]);
    grid.desk.ok("estate --layout 1x2 --at 1000,1000 --seed 1 --dir astray");
    grid.fails("load astray", &["region-1000-1001.r32", "Nothing was changed"]);
}

#[test]
fn save_writes_the_terrain_and_an_archive_with_the_builds() {
    let grid = Grid::pair();
    grid.double.state().regions[1].is_built = true;
    grid.ok("save -o a.r32 -o a.oar --region 1001,1000");
    assert!(grid.desk.bytes("a.r32") == grid.original[1].terrain);
    assert_eq!(
        largest_difference(&read(grid.desk.path("a.oar")), &grid.desk.terrain("a.r32")),
        0.0
    );
    let found = grid.desk.json("inspect a.oar");
    assert_eq!((&found["objects"], &found["water"]), (&4.into(), &21.5.into()));
    grid.fails("save -o a.r32 --region Home", &["--force"]);
}

#[test]
fn backups_of_version_1_can_be_undone() {
    let grid = Grid::of(&[("Home", [1000, 1000], 256)]);
    let folder = std::path::PathBuf::from(grid.json("regions")["backups"].as_str().unwrap());
    let backup = folder.join("Home-1000-1000/2026-12-21_09-30-00_before-load");
    fs::create_dir_all(backup.parent().unwrap()).unwrap();
    fs::copy(fixture("backups/history-1.json"), folder.join("history.json")).unwrap();
    fs::copy(fixture("backups/record-1.json"), backup.with_extension("json")).unwrap();
    fs::write(backup.with_extension("r32"), &grid.original[0].terrain).unwrap();
    grid.fails("undo", &["has changed since it was saved"]);

    fs::copy(fixture("opensim/marker.r32"), backup.with_extension("r32")).unwrap();
    grid.ok("undo");
    let home = grid.regions().remove(0);
    assert!(home.terrain == fs::read(fixture("opensim/marker.r32")).unwrap());
    assert_eq!((home.water, home.corners[1]), (19.5, [8.0, 45.0]));
}
