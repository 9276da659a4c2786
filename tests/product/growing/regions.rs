use std::fs;

use simterra::{Heightmap, format::Format};

use super::{at, check_seam};
use crate::{measure::*, support::*};

fn with_the_village() -> (Desk, Heightmap) {
    let desk = Desk::new();
    fs::copy(fixture("opensim/village.oar"), desk.path("home.oar")).unwrap();
    let ground = desk.terrain("home.oar");
    (desk, ground)
}

#[test]
fn a_larger_region_holds_the_old_one_where_it_was_asked_to() {
    let (desk, old) = with_the_village();
    for (preset, size, x, y) in
        [("island", 768, 256, 256), ("fjord", 512, 0, 0), ("classic", 512, 100, 256)]
    {
        let line = format!(
            "generate --preset {preset} --seed 2 --size {size} --keep-land home.oar --keep-at {x},{y} --force"
        );
        let told = desk.json(&format!("{line} -o big.r32 --save-recipe big.toml"));
        let new = desk.terrain("big.r32");
        assert_eq!(new.cropped(x, y, 256, 256).unwrap(), old);
        let (x, y) = (x as isize, y as isize);
        check_seam(256, preset, |past, along| at(&new, x + 256 + past, y + along as isize));
        if y > 0 {
            check_seam(256, preset, |past, along| at(&new, x + along as isize, y - 1 - past));
        }
        assert_eq!(told["console"][0] == format!("translate scene {x} {y} 0"), x + y > 0);
        desk.ok("generate --recipe big.toml -o again.r32 --force");
        assert!(desk.bytes("again.r32") == desk.bytes("big.r32"));
    }
}

#[test]
fn an_enlargement_that_cannot_be_is_refused() {
    let (desk, _) = with_the_village();
    let line = "generate --keep-land home.oar -o a.r32";
    desk.fails(
        &format!("{line} --size 512 --keep-at 257,0"),
        2,
        &["--keep-at", "home.oar", "0 to 256"],
    );
    desk.fails(line, 2, &["--size", "more than the 256 m of home.oar"]);
    desk.fails("generate --keep-at 0,0 -o a.r32", 2, &["--keep-land"]);
    desk.fails("generate --size 512 --keep-builds home.oar -o a.r32", 2, &["--keep-land"]);
    desk.fails(
        "generate --size 512 --keep-land home.oar -o ./home.oar --force",
        1,
        &["only ever read"],
    );
}

const LOCK: &str = "[[edit]]\ntool = 'lock'\npoints = [[70, 90], [150, 120]]\nwidth = 50\n";

#[test]
fn locked_ground_outlasts_any_land_and_any_edit() {
    let (desk, old) = (Desk::new(), rolling(256, 256));
    desk.put("mine.r32", encode(&old, Format::R32));
    let later = "[[edit]]\ntool = 'sea'\npoints = [110, 105]\nwidth = 150\n[[edit]]\ntool = 'raise'\npoints = [70, 90]\nwidth = 90\namount = 30\n[[pad]]\nx = 150\ny = 130\nradius = 30\n";
    for (preset, more) in [("mountains", ""), ("isles", ""), ("atoll", ""), ("hills", later)] {
        desk.put(
            "a.toml",
            format!(
                "version = 3\npreset = '{preset}'\n[locked_ground]\nfile = 'mine.r32'\n{LOCK}{more}"
            ),
        );
        desk.ok("generate --recipe a.toml -o a.r32 --force");
        let (new, mut largest_step) = (desk.terrain("a.r32"), 0.0f32);
        for ((y, x), &height) in new.heights().indexed_iter() {
            let out =
                distance_to_line([x as f32, y as f32], &[[70.0, 90.0], [150.0, 120.0]]) - 25.0;
            assert!(out > -0.01 || height == old.heights()[[y, x]], "{preset} at {x},{y}");
            if out.abs() < 2.0 {
                largest_step = largest_step
                    .max((height - new.heights()[[y, x + 1]]).abs())
                    .max((height - new.heights()[[y + 1, x]]).abs());
            }
        }
        assert!(
            largest_step < 1.5 && largest_difference(&new, &old) > 10.0,
            "{preset}: {largest_step}"
        );
    }
    desk.put("b.toml", format!("version = 3\n{LOCK}"));
    desk.fails("generate --recipe b.toml -o b.r32", 1, &["lock", "[locked_ground]"]);
    desk.fails("generate --recipe a.toml --size 512 -o b.r32", 2, &["must be 256"]);
}

#[test]
fn a_lock_beside_a_neighbour_opens_no_step_at_either() {
    let (desk, old) = (Desk::new(), rolling(256, 256));
    desk.put("mine.r32", encode(&old, Format::R32));
    let mirrored = Heightmap::from_fn(256, 256, |x, y| old.heights()[[255 - y, x]]).unwrap();
    desk.put("north.r32", encode(&mirrored, Format::R32));
    let lock = "[[edit]]\ntool = 'lock'\npoints = [[60, 150], [70, 238]]\nwidth = 16\n";
    for preset in ["mountains", "bay", "plains"] {
        desk.put(
            "a.toml",
            format!("version = 3\npreset = '{preset}'\n[locked_ground]\nfile = 'mine.r32'\n{lock}"),
        );
        desk.ok("generate --recipe a.toml --north north.r32 -o a.r32 --force");
        let new = desk.terrain("a.r32").into_heights();
        assert_eq!(new[[240, 70]], old.heights()[[240, 70]]);
        for x in 0..256 {
            let step = (new[[255, x]] - old.heights()[[255, x]]).abs();
            assert!(step < 0.5, "{preset}: {step} m at {x}");
        }
        assert!((244..255).all(|y| (new[[y + 1, 70]] - new[[y, 70]]).abs() < 1.0), "{preset}");
    }
}

#[test]
fn a_lock_on_a_low_flat_does_not_level_the_owners_own_ground_around_it() {
    let desk = Desk::new();
    let basin = |x: usize, y: usize| {
        21.5 + 0.06 * ((x as f32 - 128.0).hypot(y as f32 - 128.0) - 25.0).max(0.0)
    };
    desk.put_terrain("mine.r32", &simterra::Heightmap::from_fn(256, 256, basin).unwrap());
    let lock = "[locked_ground]\nfile = 'mine.r32'\n[[edit]]\ntool = 'lock'\npoints = [128, 128]\nwidth = 44\n";
    let [free, locked] = ["", lock].map(|more| {
        desk.put("a.toml", format!("version = 3\nseed = 1\n{more}"));
        desk.ok("generate --recipe a.toml --from mine.r32 --smooth 2 -o a.r32 --force");
        desk.terrain("a.r32")
    });
    let moved = largest_difference(&locked, &free);
    // Meeting the slope at its edge takes a little. Levelling would take over 2 m.
    assert!(moved > 0.0 && moved < 0.5, "{moved}");
}
