//! Textures, objects and the landing point, in a real OpenSim.

use std::collections::BTreeSet;

use super::{
    A_RESTART, assert_alike, build_the_village, restarted,
    server::{Installed, REGIONS, Saved},
};
use crate::support::fixture;

/// Their names and places, without their ids.
fn standing(region: &Saved) -> Vec<&str> {
    region.ours.iter().map(|path| path.split("__").next().unwrap()).collect()
}

fn ids(regions: &[Saved; 2]) -> BTreeSet<&str> {
    regions
        .iter()
        .flat_map(|region| &region.ours)
        .map(|path| path.rsplit("__").next().unwrap())
        .collect()
}

#[test]
fn two_dressings_and_two_undos_survive_restarts_and_spare_the_builds_and_the_telehub() {
    let Some(installed) = Installed::with("") else { return };
    installed.sim("setup");
    let mut server = installed.start(&[]);
    build_the_village(&installed, &mut server, 190);
    let village = format!("load oar --merge \"{}\"", fixture("opensim/village.oar").display());
    server.run(&[&format!("change region \"{}\"", REGIONS[1].0), &village, "backup"]);
    let mut server = restarted(&installed, server);
    let original = server.regions();
    let is_new = !original[0].materials.is_empty();
    let estate = "estate --layout 2x1 --at 1000,1000";
    let made = installed
        .desk
        .json(&format!("{estate} --preset bay --seed 1 --climate temperate --dir one"));
    // Its first texture begins below 0 m.
    installed
        .desk
        .ok(&format!("{estate} --preset fjord --seed 2 --climate alpine --water 5 --dir two"));

    let sent = installed.sim("load one");
    assert!(
        sent.err.contains("erase its telehub") && sent.err.contains("needs OpenSim 0.9") != is_new,
        "{}",
        sent.err
    );
    assert!(
        server.saved_after(&[]).objects.contains(&original[1].objects[0]),
        "the second region is still selected"
    );
    let mut server = restarted(&installed, server);
    let first = server.regions();
    assert!(
        (0..30).contains(&(made["dressing"]["prims"].as_i64().unwrap() - ids(&first).len() as i64))
    );
    for (now, then) in first.iter().zip(&original) {
        assert!(
            then.objects.len() == 4 && then.objects.iter().all(|build| now.objects.contains(build))
        );
        assert_eq!(now.setting("TelehubObject"), then.setting("TelehubObject"));
        assert_ne!(now.setting("Texture2"), then.setting("Texture2"));
        assert_eq!(
            now.materials
                .get(1)
                .is_some_and(|line| line.contains(now.setting("Texture2").unwrap())),
            is_new
        );
    }
    assert!(
        first[0].landings == original[0].landings
            && first[1].landings[0].starts_with('1') == is_new
    );

    installed.sim("load two");
    let second = server.regions();
    assert!(ids(&second).len() > 300 && ids(&second).is_disjoint(&ids(&first)));
    assert!(second[0].setting("ElevationLowSW").unwrap().starts_with('-'));
    installed.sim("undo --last");
    let mut server = restarted(&installed, server);
    for (now, then) in server.regions().iter().zip(&first) {
        assert_eq!(
            (standing(now), &now.settings, &now.materials, &now.landings),
            (standing(then), &then.settings, &then.materials, &then.landings)
        );
    }
    installed.sim("undo --last");
    let last = restarted(&installed, server).regions();
    assert_alike(&last, &original, 4.0 * A_RESTART);
    for (now, then) in last.iter().zip(&original) {
        assert_eq!((&now.materials, &now.landings), (&then.materials, &then.landings));
    }
}

#[test]
fn the_scripts_and_the_whole_archive_dress_a_region_and_its_own_map_shows_that() {
    let Some(installed) =
        Installed::with("MapImageModule = Warp3DImageModule\nRenderMeshes = true")
    else {
        return;
    };
    let (desk, mut server) = (&installed.desk, installed.start(&[]));
    build_the_village(&installed, &mut server, 190);
    let original = server.regions();
    let made = desk.json("generate --preset canyon --seed 2 --climate desert --at 1000,1000");
    let lines = made["console"].as_array().unwrap().iter().map(|line| line.as_str().unwrap());
    let lines: Vec<&str> = ["change region Home"].into_iter().chain(lines).collect();
    let dressed = server.saved_after(&lines);
    assert!(
        made["dressing"]["prims"] == dressed.ours.len()
            && dressed.setting("TelehubObject").is_some()
    );

    server.run(&["generate map"]);
    // Its newest tile, which 0.9 keeps in a folder of its own.
    let tiles = ["", "00000000-0000-0000-0000-000000000000"].map(|inner| {
        installed.bin.join("maptiles").join(inner).join("map-1-1000-1000-objects.jpg")
    });
    let is_red = |tile: &std::path::PathBuf| {
        let pixels =
            image::open(tile).map(|picture| picture.into_rgb8().into_raw()).unwrap_or_default();
        pixels.chunks(3).filter(|pixel| pixel[0] > 120 && pixel[1] < pixel[0] - 30).count()
            > 256 * 256 / 3
    };
    server.wait_until(|| tiles.iter().any(is_red));
    let undress = lines.last().unwrap().replace("dress.txt", "undress.txt");
    assert_eq!(server.saved_after(&[&undress]).objects, original[0].objects);

    let load = format!("load oar \"{}\"", desk.path("terrains/canyon-2.oar").display());
    let whole = server.saved_after(&[&format!("change region \"{}\"", REGIONS[1].0), &load]);
    assert!(
        standing(&whole) == standing(&dressed)
            && whole.setting("Texture3") == dressed.setting("Texture3")
    );
    assert!(
        whole.landings.len() == 1 && whole.landings[0].starts_with('1'),
        "{:?}",
        whole.landings
    );
    assert_eq!(whole.materials, dressed.materials);
    server.shut_down();

    // Those that came in an archive are known as ours too.
    installed.sim("setup");
    let mut server = installed.start(&[]);
    desk.ok("generate --seed 1 --climate winter --prims 5 -o next.oar");
    installed.sim("load next.oar --region 1001,1000");
    assert_eq!(server.regions()[1].objects.len(), 5);
}
