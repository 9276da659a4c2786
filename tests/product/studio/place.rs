//! Whatever is done to a work, its place stays as the owner last set it.

use std::fs;

use proptest::{prelude::*, sample::select, test_runner::TestRunner};
use serde_json::{Value, json};
use simterra::{Choice, Heightmap, Preset, Tool, format::Format};

use super::client::*;
use crate::support::*;

/// Rows and columns under the house, its porch, the tower and the bench.
const UNDER_BUILDS: [[usize; 2]; 5] = [[180, 60], [178, 54], [186, 71], [70, 190], [200, 200]];

fn village() -> Heightmap {
    read(fixture("opensim/village.oar"))
}

/// The village as a running region. Its neighbours mirror it, so they meet it exactly.
fn open_the_village(studio: &Studio, over: &Value) -> Value {
    let ground = village().into_heights();
    let mirrored = |name: &str, height: &dyn Fn(usize, usize) -> f32| {
        studio.upload(name, encode(&Heightmap::from_fn(256, 256, height).unwrap(), Format::R32))
    };
    let file = studio.upload("Home.oar", fs::read(fixture("opensim/village.oar")).unwrap());
    let region = json!({
        "origin": { "opensim": "bin", "region": "home", "name": "Home", "file": file },
        "at": "1000,1000",
        "neighbours": {
            "north": mirrored("north.r32", &|x, y| ground[[255 - y, x]]),
            "east": mirrored("east.r32", &|x, y| ground[[y, 255 - x]]),
        },
    });
    studio.act(over, json!({ "kind": "openRegion", "region": region }))
}

/// One thing that an owner can do.
#[derive(Debug, Clone)]
enum Deed {
    Act(Value),
    Set(&'static str, Value),
    Add(&'static str, Value),
    Water(Option<u8>),
    Repair(Value),
    /// Every way to another design that takes a file.
    BringTerrain,
    BringDrawing,
    BringRecipe,
    KeepBuildsAgain,
    AddSouthNeighbour,
    OneRegion,
}

fn deeds() -> impl Strategy<Value = Vec<Deed>> {
    // Strokes are drawn to the builds and to the borders.
    let coordinate = || prop_oneof![0..256u16, select(vec![60, 70, 180, 190, 200, 254, 255])];
    let line = ([coordinate(), coordinate()], [coordinate(), coordinate()])
        .prop_filter("a line", |(from, to)| from[0].abs_diff(to[0]) > 8);
    let stroke =
        (select(Tool::ALL), line, 6..30u8).prop_map(|(tool, (from, to), width)| match tool {
            Tool::Plot => json!({ "tool": "plot", "points": [from, to] }),
            Tool::Pond => json!({ "tool": "pond", "points": [from], "width": width }),
            Tool::Stream => json!({ "tool": "stream", "points": [from], "width": width / 3 }),
            _ => json!({ "tool": tool.name(), "points": [from, to], "width": width }),
        });
    let pad =
        (coordinate(), coordinate()).prop_map(|(x, y)| json!({ "x": x, "y": y, "radius": 12 }));
    let sea = json!({ "tool": "sea", "points": [[0, 0]], "width": 16384 });
    let actions = vec![
        json!({ "kind": "closeFile" }),
        json!({ "kind": "growFromOpened", "takenAs": "terrain" }),
        json!({ "kind": "makeEstate" }),
        json!({ "kind": "stopKeepingBuilds" }),
        json!({ "kind": "toggleSea", "side": "west" }),
        json!({ "kind": "toggleSea", "side": "north" }),
        json!({ "kind": "startFromOpenSea", "sea": sea, "keepsEdits": true }),
        json!({ "kind": "startFromOpenSea", "sea": sea, "keepsEdits": false }),
        json!({ "kind": "removeOutside" }),
        json!({ "kind": "laySteepRoads" }),
        json!({ "kind": "raiseSeaFloor" }),
    ];
    let settings = vec![
        ("max_height", json!(70)),
        ("erosion", json!(0.9)),
        ("smooth", json!(6)),
        ("terraces", json!(4)),
        ("max_slope", json!(20)),
        ("land", json!(0.5)),
    ];
    let others = vec![
        Deed::BringTerrain,
        Deed::BringDrawing,
        Deed::BringRecipe,
        Deed::KeepBuildsAgain,
        Deed::AddSouthNeighbour,
        Deed::OneRegion,
        Deed::Repair(json!({ "shift": 3 })),
        Deed::Repair(json!("despike")),
    ];
    let deed = prop_oneof![
        2 => select(Preset::ALL).prop_map(|preset| Deed::Act(json!({ "kind": "choosePreset", "preset": preset.name() }))),
        4 => select(actions).prop_map(Deed::Act),
        4 => select(others),
        4 => stroke.prop_map(|stroke| Deed::Add("edits", stroke)),
        1 => pad.prop_map(|pad| Deed::Add("pads", pad)),
        2 => select(settings).prop_map(|(name, value)| Deed::Set(name, value)),
        1 => (1..999u16).prop_map(|seed| Deed::Set("seed", json!(seed.to_string()))),
        1 => proptest::option::of(18..24u8).prop_map(Deed::Water),
    ];
    proptest::collection::vec(deed, 1..9)
}

/// What the owner has asked for so far.
struct Asked {
    water: f32,
    keeps_builds: bool,
}

#[test]
fn no_sequence_of_actions_drops_the_builds_the_size_the_water_or_the_borders() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let (opened, ground) = (open_the_village(&studio, &work("island", 1, json!({}))), village());
    let archives_water = opened["place"]["water"].as_f64().unwrap() as f32;
    let terrain = studio.upload("other.r32", encode(&rolling(512, 512), Format::R32));
    let drawing =
        studio.upload("sketch.png", fs::read(fixture("../docs/pictures/sketch.png")).unwrap());
    let south = Heightmap::from_fn(256, 256, |x, y| ground.heights()[[255 - y, x]]).unwrap();
    let south = studio.upload("south.r32", encode(&south, Format::R32));
    let recipe = json!({ "version": 2, "preset": "bay", "seed": "5", "size": 512, "water": 31, "coast": { "sea": "north,west" } });

    let play = |deeds: Vec<Deed>| {
        let (mut work, mut asked) =
            (opened.clone(), Asked { water: archives_water, keeps_builds: true });
        for deed in deeds {
            let mut action = Value::Null;
            match deed {
                Deed::Act(given) => action = given,
                Deed::Set("seed", seed) => work["design"]["seed"] = seed,
                Deed::Set(name, value) => work["design"]["settings"][name] = value,
                Deed::Add(list, item) => work["design"][list].as_array_mut().unwrap().push(item),
                Deed::Water(metres) => {
                    (work["place"]["water"], asked.water) =
                        (json!(metres), metres.map_or(archives_water, f32::from))
                }
                Deed::Repair(mend) if work["design"]["opened"].is_object() => {
                    work["design"]["opened"]["mends"] = json!([mend])
                }
                Deed::Repair(_) => {}
                Deed::BringTerrain => {
                    action = json!({ "kind": "openFile", "opened": { "file": terrain }, "keepsPlace": true })
                }
                Deed::BringDrawing => {
                    action = json!({ "kind": "growFromDrawing", "file": drawing, "reading": {}, "takenAs": "sketch" })
                }
                Deed::BringRecipe => {
                    action = json!({ "kind": "openRecipe", "recipe": recipe, "keepsPlace": true })
                }
                Deed::KeepBuildsAgain => {
                    action = json!({ "kind": "keepBuilds", "file": opened["place"]["builds"]["file"], "reading": {} });
                    asked = Asked { water: archives_water, keeps_builds: true };
                }
                Deed::AddSouthNeighbour => {
                    action = json!({ "kind": "addNeighbour", "side": "south", "neighbour": { "file": south } })
                }
                Deed::OneRegion => work["place"]["estate"] = Value::Null,
            }
            if !action.is_null() {
                asked.keeps_builds &= action["kind"] != "stopKeepingBuilds";
                let reply = studio.post("act", json!({ "work": work, "action": action }));
                if reply.status == 200 {
                    work = reply.json()["work"].take();
                } else {
                    let why = reply.refusal();
                    prop_assert!(
                        why.contains("neighbour lies") || why.contains("file is open"),
                        "{why}"
                    );
                }
            }

            let (about, land) = studio.land(json!({ "work": work }));
            prop_assert_eq!(about["water"].as_f64(), Some(asked.water.into()));
            if work["place"]["estate"].is_object() {
                let cautions = about["cautions"].to_string();
                prop_assert!(
                    cautions.contains("neighbours")
                        && cautions.contains("builds") == asked.keeps_builds
                );
                prop_assert_eq!(&about["regions"][0]["size"], 256);
                continue;
            }
            prop_assert_eq!(&about["extent"], &json!([256, 256]));
            let moved = |cell: [usize; 2]| (land.heights()[cell] - ground.heights()[cell]).abs();
            prop_assert!(
                !asked.keeps_builds || UNDER_BUILDS.into_iter().all(|cell| moved(cell) == 0.0)
            );
            let has_south = work["place"]["neighbours"]["south"].is_object();
            let borders = (0..256).flat_map(|along| {
                [Some([255, along]), Some([along, 255]), has_south.then_some([0, along])]
            });
            let step = borders.flatten().map(moved).fold(0.0, f32::max);
            let says_why = about["notes"].to_string().contains("border");
            prop_assert!(step < 0.5 || says_why, "a step of {step} m: {}", about["notes"]);
        }
        Ok(())
    };
    TestRunner::new(ProptestConfig { max_shrink_iters: 60, ..cases(60) })
        .run(&deeds(), play)
        .unwrap();
}

#[test]
fn another_place_starts_another_design_and_every_way_to_new_land_keeps_its_size_and_water() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    desk.ok("generate --size 512 --water 25 --seed 1 -o big.oar");
    let bay = json!([{ "tool": "sea", "points": [[128, 128]], "width": 90 }]);
    let earlier = work(
        "hills",
        4,
        json!({ "edits": bay, "smooth": 9, "pads": [{ "x": 9, "y": 9, "radius": 9 }] }),
    );
    let earlier = open_the_village(&studio, &earlier);
    let file = studio.upload("big.oar", desk.bytes("big.oar"));
    let opened = studio.act(
        &earlier,
        json!({ "kind": "openFile", "opened": { "file": file }, "keepsPlace": false }),
    );
    assert!(studio.heights(&opened) == desk.terrain("big.oar"));

    let made_by = |action| studio.land(json!({ "work": studio.act(&opened, action) }));
    let (about, mountains) = made_by(json!({ "kind": "choosePreset", "preset": "mountains" }));
    assert!(
        about["water"] == 25.0
            && mountains
                == land(Preset::Mountains, 4, |recipe| (recipe.size, recipe.water) = (512, 25.0))
    );
    for action in
        [json!({ "kind": "closeFile" }), json!({ "kind": "growFromOpened", "takenAs": "terrain" })]
    {
        let (about, land) = made_by(action);
        assert!(about["water"] == 25.0 && land.width() == 512);
    }
}

#[test]
fn a_tool_changes_nothing_of_an_opened_file_but_its_stroke_and_a_card_then_gives_new_land() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    desk.ok("generate --preset hills --seed 2 --png-bits 8 -o steps.png");
    let files = [
        (studio.open("steps.png", desk.bytes("steps.png")), desk.terrain("steps.png")),
        (open_the_village(&studio, &work("island", 1, json!({}))), village()),
    ];
    for (mut work, ground) in files {
        assert!(studio.land(json!({ "work": work, "forSculpting": true })).1 == ground);
        work["design"]["edits"] = json!([{ "tool": "raise", "points": [[128, 128]], "width": 20 }]);
        let land = studio.heights(&work);
        let changed = land
            .heights()
            .indexed_iter()
            .filter(|(cell, height)| **height != ground.heights()[*cell]);
        let reach = changed.map(|((y, x), _)| y.abs_diff(128).max(x.abs_diff(128))).max();
        assert!(reach.is_some_and(|metres| metres <= 10), "{reach:?}");

        let next = studio.act(&work, json!({ "kind": "choosePreset", "preset": "mountains" }));
        assert!(
            next["design"]["edits"] == work["design"]["edits"]
                && largest_difference(&studio.heights(&next), &land) > 20.0
        );
    }
}

#[test]
fn what_lies_outside_a_smaller_size_can_be_removed() {
    let desk = Desk::new();
    let studio = Studio::start(&desk);
    let pad = |x| json!({ "x": x, "y": 100, "radius": 9 });
    let raise = |x| json!({ "tool": "raise", "points": [[20, 20], [x, 20]], "width": 9 });
    let shrunk = work(
        "hills",
        1,
        json!({ "pads": [pad(400), pad(100)], "edits": [raise(300), raise(90), raise(500)] }),
    );
    assert_eq!(studio.post("outside", shrunk.clone()).json(), json!({ "pads": 1, "edits": 2 }));
    let inside = work("hills", 1, json!({ "pads": [pad(100)], "edits": [raise(90)] }));
    assert!(
        studio.heights(&studio.act(&shrunk, json!({ "kind": "removeOutside" })))
            == studio.heights(&inside)
    );
}
