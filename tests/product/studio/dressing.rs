//! What the studio shows of a dressing is what it sends.

use serde_json::{Value, json};

use super::{
    client::{Studio, work},
    sim::{Connected, send_home},
};
use crate::{
    double::element,
    dressing::objects_in,
    sim::Grid,
    support::{Desk, fixture},
};

fn new_land(preset: &str, seed: u64) -> Value {
    work(preset, seed, json!({ "takesPresetsClimate": true }))
}

fn in_order(mut places: Vec<[f32; 3]>) -> Vec<[f32; 3]> {
    places.sort_by(|a, b| (a[1], a[0]).partial_cmp(&(b[1], b[0])).unwrap());
    places
}

/// What the page is told of the land, and the places of its prims.
fn shown(studio: &Studio, work: &Value) -> (Value, Vec<[f32; 3]>) {
    let (about, floats) = studio.post("land", json!({ "work": work })).floats();
    let prims = floats.chunks(12).take(about["models"].as_u64().unwrap_or(0) as usize);
    (about, in_order(prims.map(|prim| [prim[0], prim[1], prim[2]]).collect()))
}

#[test]
fn the_view_the_download_the_command_and_the_region_have_the_same_objects() {
    let grid = Grid::pair();
    let page = Connected::to(&grid);
    let mut work = new_land("bay", 4);
    work["design"]["edits"] = json!([
        { "tool": "woods", "points": [[40, 200]], "width": 50 },
        { "tool": "road", "points": [[20, 230], [200, 235]], "width": 6 },
        { "tool": "raise", "points": [[60, 180]], "width": 40, "amount": 30 },
    ]);
    // It is under water, and gives way.
    work["design"]["settings"] = json!({ "landing": [128, 20] });
    let (about, places) = shown(&page.studio, &work);
    assert!(places.len() > 200 && about["notes"].to_string().contains("under water"));

    let archive = page.studio.download(&work, "oar");
    assert_eq!(objects_in(&archive).iter().map(|object| object.at).collect::<Vec<_>>(), places);
    let stem = super::land::run_the_command(&grid.desk, &page.studio, &work);
    assert!(grid.desk.bytes(&format!("{stem}.oar")) == archive);

    assert!(
        page.forecast(&send_home(&work))["dressing"]
            .to_string()
            .contains(&format!("It gets {}", places.len()))
    );
    page.change(&send_home(&work)).ok();
    let home = grid.regions().remove(0);
    let sent = home
        .objects
        .values()
        .map(|part| ["X", "Y", "Z"].map(|axis| element(part, axis).parse().unwrap()));
    assert_eq!(in_order(sent.collect()), places);
    assert!(
        about["ground"] == json!(home.textures[..4]) && about["textures"] == json!(home.corners[3])
    );
}

#[test]
fn bare_new_land_takes_an_earlier_dressing_away_and_the_regions_own_ground_keeps_it() {
    let grid = Grid::pair();
    let page = Connected::to(&grid);
    page.change(&send_home(&new_land("hills", 4))).ok();
    let dressed = grid.regions().remove(0);

    let opened = page.post("open", json!({ "region": "Home" })).json();
    let mut own = page
        .studio
        .act(&new_land("hills", 4), json!({ "kind": "openRegion", "region": opened["region"] }));
    assert_eq!(shown(&page.studio, &own).0["hasAClimate"], false);
    own["design"]["edits"] =
        json!([{ "tool": "raise", "points": [[100, 100]], "width": 90, "amount": 5 }]);
    page.change(&send_home(&own)).ok();
    let home = grid.regions().remove(0);
    assert!((dressed.objects.len() / 2..dressed.objects.len()).contains(&home.objects.len()));
    assert!(home.objects.keys().all(|id| dressed.objects.contains_key(id)));
    assert!(
        (home.textures, home.corners, home.parcels)
            == (dressed.textures, dressed.corners, dressed.parcels)
    );

    page.change(&send_home(&work("hills", 5, json!({})))).ok();
    let (home, original) = (grid.regions().remove(0), &grid.original[0]);
    assert!(
        home.objects.is_empty()
            && (&home.textures, &home.parcels) == (&original.textures, &original.parcels)
    );
}

#[test]
fn a_regions_own_ground_keeps_its_plots_and_roads_beside_new_ones_and_bare_land_takes_them_away() {
    let grid = Grid::pair();
    let page = Connected::to(&grid);
    let standing = || {
        let home = grid.regions().remove(0);
        let mut names: Vec<String> =
            home.parcels.iter().map(|xml| element(xml, "Name").into()).collect();
        names.sort();
        (names.join(", "), home.objects.len())
    };
    let plot = |name: &str, x: u32| json!({ "tool": "plot", "points": [[x, 8], [x + 16, 24]], "name": name });
    let road = json!({ "tool": "road", "points": [[20, 200], [120, 200]], "width": 5, "surface": "paved" });
    page.change(&send_home(&work(
        "plains",
        4,
        json!({ "edits": [plot("A", 8), plot("B", 100), road] }),
    )))
    .ok();
    let (_, pieces) = standing();
    assert!(standing().0 == "A, B, Your Parcel" && pieces > 2);

    let opened = page.post("open", json!({ "region": "Home" })).json();
    let mut own = page
        .studio
        .act(&new_land("hills", 4), json!({ "kind": "openRegion", "region": opened["region"] }));
    own["design"]["edits"] = json!([plot("C", 200), { "tool": "raise", "points": [[108, 16]], "width": 20, "amount": 5 }]);
    for _ in 0..2 {
        page.change(&send_home(&own)).ok();
        assert_eq!(standing(), ("A, C, Your Parcel".into(), pieces));
    }
    page.change(&send_home(&work("hills", 5, json!({})))).ok();
    assert!(standing().1 == 0 && grid.regions()[0].parcels == grid.original[0].parcels);
}

#[test]
fn new_land_has_its_presets_climate_and_a_file_is_bare_until_it_is_given_one() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let climate = |work: &Value| {
        let controls = studio.post("controls", work.clone()).json();
        controls.as_array().unwrap().iter().find(|control| control["name"] == "climate").unwrap()["value"].clone()
    };
    let choose = |work: &Value, preset| {
        studio.act(work, json!({ "kind": "choosePreset", "preset": preset }))
    };
    let mut earlier = work("bay", 1, json!({}));
    assert_eq!(
        [climate(&earlier), climate(&choose(&earlier, "bay")), climate(&choose(&earlier, "mesas"))],
        ["none", "none", "desert"]
    );
    earlier["design"]["settings"] = json!({ "climate": "winter" });
    assert_eq!(climate(&choose(&earlier, "mesas")), "winter");

    // It has a spike, which only a repair may take out.
    let spiked = simterra::Heightmap::from_fn(256, 256, |x, y| {
        if (x, y) == (9, 9) { 400.0 } else { 25.0 + x as f32 / 9.0 }
    })
    .unwrap();
    let village = std::fs::read(fixture("opensim/village.oar")).unwrap();
    for (name, bytes) in [
        ("village.oar", village),
        ("spiked.r32", crate::support::encode(&spiked, simterra::format::Format::R32)),
    ] {
        let mut opened = studio.open(name, bytes);
        let bare = studio.heights(&opened);
        assert_eq!(climate(&opened), "none");
        opened["design"]["settings"]["climate"] = "temperate".into();
        assert!(shown(&studio, &opened).1.len() > 50 && studio.heights(&opened) == bare, "{name}");
    }
}

#[test]
fn a_wall_at_a_border_is_pointed_out() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let walls = |work: &Value| {
        shown(&studio, work).0["walls"]
            .as_array()
            .unwrap()
            .iter()
            .map(|wall| wall[0].clone())
            .collect::<Vec<_>>()
    };
    let bay = new_land("bay", 7);
    assert!(walls(&bay) == ["west", "north", "east"] && walls(&new_land("island", 7)).is_empty());
}
