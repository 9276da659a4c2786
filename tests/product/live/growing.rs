//! Adding a region, and enlarging one, by the lines and the files that simterra gives.

use super::{
    A_CENTIMETRE, A_RESTART, assert_alike, build_the_village,
    server::{Installed, REGIONS, section},
};

#[test]
fn a_region_is_added_beside_built_ones_which_stay_as_they_are() {
    let Some(installed) = Installed::with("") else { return };
    let desk = &installed.desk;
    installed.sim("setup");
    let mut server = installed.start(&[]);
    build_the_village(&installed, &mut server, 190);
    let before = server.regions();
    std::fs::create_dir(desk.path("old")).unwrap();
    installed.sim("save -o old/region-1000-1000.oar --region Home");
    desk.ok("estate --layout 1x1 --at 999,1000 --keep old --preset hills --seed 4 --climate temperate --dir new");
    installed.put(
        "Regions/more.ini",
        &desk
            .text("new/Regions-999-1000.ini")
            .replace("0.0.0.0", "127.0.0.1")
            .replace("SYSTEMIP", "127.0.0.1"),
    );
    // Terrain is stored a few seconds after it is loaded.
    std::thread::sleep(std::time::Duration::from_secs(8));
    server.shut_down();
    let mut server = installed.start(&[]);
    installed.sim("load new");
    assert_alike(&server.regions(), &before, A_RESTART);
    let added = server.saved_after(&["change region \"Region 999 1000\""]);
    assert!(
        added.furthest_from(desk.terrain("new/region-999-1000.r32").heights().as_slice().unwrap())
            <= A_CENTIMETRE
    );
    assert!(added.setting("WaterHeight") == Some("21.5") && !added.ours.is_empty());
}

#[test]
fn the_lines_for_a_larger_region_move_its_builds_onto_their_own_ground() {
    let Some(installed) = Installed::with("") else { return };
    let desk = &installed.desk;
    let mut server = installed.start(&[]);
    build_the_village(&installed, &mut server, 190);
    let before = server.saved_after(&["change region Home"]);
    server.run(&[&format!("save oar --noassets \"{}\"", desk.path("home.oar").display())]);
    server.shut_down();
    let told = desk.json("generate --size 768 --keep-land home.oar --keep-at 256,512 --preset bay --seed 2 -o big.r32");
    let larger = section(REGIONS[0].0, "1000,1000") + "SizeX = 768\nSizeY = 768\n";
    installed.put("Regions/Regions.ini", &larger);
    let mut server = installed.start(&[]);
    let lines = told["console"].as_array().unwrap().iter().map(|line| line.as_str().unwrap());
    let after =
        server.saved_after(&["change region Home"].into_iter().chain(lines).collect::<Vec<_>>());
    for (name, place) in [("House floor", "316-692"), ("Tower", "446-582"), ("Bench", "456-712")] {
        assert!(
            after.objects.iter().any(|path| path.contains(&format!("{name}_{place}"))),
            "{:?}",
            after.objects
        );
    }
    assert_eq!(after.setting("TelehubObject"), before.setting("TelehubObject"));
    let moved = |index: usize| after.heights[(512 + index / 256) * 768 + 256 + index % 256];
    assert!(
        before
            .heights
            .iter()
            .enumerate()
            .all(|(index, old)| (moved(index) - old).abs() <= A_RESTART)
    );
}
