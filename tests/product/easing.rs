//! The steepest slope, where the usual easing goes wrong.

use serde_json::Value;
use simterra::{Heightmap, Pad, Preset};

use crate::{measure::*, support::*};

const FJORD: &str = "--preset fjord --seed 713 --erosion 1";
const LAKE: &str = "--preset lake --seed 5 --south m.r32";
/// What the last release made of the fjord at 20 degrees, and of the lake at 10.
const RELEASED: [u32; 2] = [0xd428_2a90, 0x88d0_87eb];

fn steepest(terrain: &Heightmap) -> f32 {
    let dry = slopes(terrain).filter(|(height, _)| *height > 20.0);
    dry.map(|(_, degrees)| degrees).fold(0.0, f32::max)
}

fn beside_mountains() -> Desk {
    let desk = Desk::new();
    desk.ok("generate --preset mountains --seed 1 -o m.r32");
    desk
}

/// Makes `a.r32`, and checks that the recipe which it saves makes the same. Gives its checksum and the notes.
fn make(desk: &Desk, flags: &str, version: u32) -> (u32, String) {
    let made = desk.json(&format!("generate {flags} -o a.r32 --save-recipe a.toml --force"));
    assert!(desk.text("a.toml").contains(&format!("\nversion = {version} ")), "{flags}");
    desk.ok("generate --recipe a.toml -o b.r32 --force");
    assert!(desk.bytes("a.r32") == desk.bytes("b.r32"), "{flags}");
    (crc32fast::hash(&desk.bytes("a.r32")), made["notes"].to_string())
}

#[test]
fn a_long_shore_keeps_the_limit_and_stays_where_it_is() {
    let desk = Desk::new();
    assert_eq!(make(&desk, &format!("{FJORD} --max-slope 20"), 3), (0x4544_75c1, "[]".into()));
    desk.ok(&format!("generate {FJORD} -o steep.r32"));
    desk.ok("convert steep.r32 --max-slope 20 -o c.r32");
    let dry = |name| desk.terrain(name).heights().map(|&height| height > 20.0);
    for name in ["a.r32", "c.r32"] {
        assert!(steepest(&desk.terrain(name)) <= 21.0 && dry(name) == dry("steep.r32"), "{name}");
    }
}

#[test]
fn beside_a_steeper_neighbour_there_is_no_spike_or_wall() {
    let desk = beside_mountains();
    let (checksum, notes) = make(&desk, &format!("{LAKE} --max-slope 10"), 3);
    assert!(notes.contains("where neighbours hold the ground"), "{notes}");
    assert_eq!(desk.json("inspect a.r32")["findings"], Value::Array(Vec::new()));
    desk.ok(&format!("generate {LAKE} -o free.r32"));
    let [eased, free, mountains] = ["a.r32", "free.r32", "m.r32"].map(|name| desk.terrain(name));
    assert_eq!(eased.heights().row(0), free.heights().row(0));
    assert!(steepest(&eased) <= steepest(&mountains), "{}", steepest(&eased));
    assert!(
        slopes(&eased).skip(128 * 256).all(|(height, degrees)| height <= 20.0 || degrees <= 11.0)
    );
    assert_eq!(checksum, 0xf89a_2b00);
}

#[test]
fn a_released_recipe_keeps_its_wrong_land_and_tells_the_cure() {
    let desk = beside_mountains();
    let flags = [format!("{FJORD} --max-slope 20"), format!("{LAKE} --max-slope 10")];
    for (flags, released) in flags.iter().zip(RELEASED) {
        let (checksum, notes) = make(&desk, &format!("{flags} --strict-slope=false"), 2);
        assert!(notes.contains("turn on --strict-slope") && !notes.contains("pads"), "{notes}");
        assert_eq!(checksum, released);
        desk.ok("generate --recipe a.toml --strict-slope -o cured.r32 --force");
        make(&desk, flags, 3);
        assert!(desk.bytes("cured.r32") == desk.bytes("a.r32"));
    }
}

#[test]
fn a_command_line_that_was_right_keeps_its_land_and_its_recipe_version() {
    let desk = beside_mountains();
    assert_eq!(make(&desk, &format!("{FJORD} --max-slope 30"), 2).0, 0x0e90_e797);
    // The border itself is steeper than this, so no easing could do better.
    let (checksum, notes) = make(&desk, &format!("{LAKE} --max-slope 40"), 2);
    assert!(checksum == 0x9ead_1380 && notes.contains("where neighbours hold"), "{notes}");
}

#[test]
fn an_estates_recipe_says_whether_its_land_was_corrected() {
    for (degrees, version) in [(20, 3), (30, 2)] {
        let desk = Desk::new();
        let estate = "estate --layout 1x1 --at 7,7";
        desk.ok(&format!("{estate} {FJORD} --max-slope {degrees} --dir a"));
        assert!(desk.text("a/recipe.toml").contains(&format!("\nversion = {version} ")));
        desk.ok(&format!("{estate} --recipe a/recipe.toml --dir b"));
        assert!(desk.bytes("a/region-7-7.r32") == desk.bytes("b/region-7-7.r32"));
    }
}

#[test]
fn pads_stay_level_on_corrected_land() {
    let [usual, strict] = [false, true].map(|is_strict| {
        land(Preset::Fjord, 713, |recipe| {
            (recipe.max_slope, recipe.strict_slope) = (Some(10.0), is_strict);
            // Too near each other for any bank of that slope.
            recipe.pads =
                ["60,60,9,24", "90,60,9,44"].map(|pad| pad.parse::<Pad>().unwrap()).into();
        })
    });
    assert_eq!([52, 68, 82, 98].map(|x| strict.heights()[[60, x]]), [24.0, 24.0, 44.0, 44.0]);
    assert!(steepest(&strict) < 70.0 && steepest(&usual) > 75.0);
}

#[test]
fn land_that_a_neighbour_needs_in_the_sea_has_a_bank_under_the_water() {
    let desk = beside_mountains();
    desk.ok("generate --preset atoll --seed 5 --south m.r32 --max-slope 20 -o a.r32");
    assert_eq!(desk.json("inspect a.r32")["findings"], Value::Array(Vec::new()));
}
