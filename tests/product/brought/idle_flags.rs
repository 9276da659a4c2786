use simterra::Heightmap;

use crate::support::{Desk, rolling};

fn desk() -> Desk {
    let desk = Desk::new();
    desk.put_terrain("a.r32", &rolling(256, 256));
    desk.put_terrain("unit.r32", &Heightmap::new(rolling(256, 256).heights() / 50.0).unwrap());
    desk.ok("convert a.r32 --water 25 -o water25.raw -o a.png");
    desk.ok("estate --layout 2x1 --at 1,1 --seed 1 --dir estate");
    desk
}

#[test]
fn what_would_do_nothing_or_go_wrong_is_warned_of() {
    let desk = desk();
    for (line, words) in [
        ("generate --from unit.r32 -o b.r32", "--in-range"),
        ("generate --from a.r32 --slope-limit 20 -o b.r32", "--max-slope"),
        ("generate --from a.r32 --warp 1 -o b.r32", "--warp"),
        ("generate --west water25.raw -o b.r32", "--water 25"),
        ("generate --blend 20 -o b.r32", "--blend"),
        ("generate --png-bits 8 -o b.r32", "--png-bits"),
        ("gallery --count 1 --texture-heights 1,9 -o b.png", "--texture-heights"),
        ("convert a.r32 --range 0..99 -o b.raw", "--range"),
        ("convert a.r32 --raw-multiplier constant -o b.png", "--raw-multiplier"),
        ("convert a.r32 --size 256 --stretch -o b.r32", "--stretch"),
        ("estate --join estate --erosion 1 -o b.r32", "--erosion"),
        ("estate --layout 1x1 --at 1,1 --png-bits 8 --dir other", "--png-bits"),
        ("scene --size 99 --rows 20 -o b.svg", "--rows"),
        ("scene --size 99 a.r32 --tilt 0.2 -o b.svg", "--tilt"),
        ("scene --size 99 --every 2 --in-size 4x4 -o b.svg", "--every"),
    ] {
        let said = desk.ok(&format!("{line} --force --quiet")).err;
        assert!(said.starts_with("warning") && said.contains(words), "{line}: {said}");
    }
    for flag in ["--in-size 9x9", "--byte-order big", "--region A"] {
        assert!(
            desk.ok(&format!("convert a.png {flag} -o b.r32 --force")).err.contains("no effect"),
            "{flag}"
        );
    }
    for line in [
        "generate --slope-limit 20 --warp 1 --west water25.raw --water 25 --blend 20 --png-bits 8 -o b.png",
        "generate --from unit.r32 --in-range 0..50 -o b.r32",
        "scene --size 99 --style plot --rows 20 --frames 2 --every 2 -o b.svg",
    ] {
        assert_eq!(desk.ok(&format!("{line} --force --quiet")).err, "", "{line}");
    }
}

#[test]
fn join_obeys_its_water_and_each_png_of_an_estate_gets_its_rescale_line() {
    let desk = desk();
    assert_eq!(desk.json("estate --join estate --water 31 -o b.r32")["water"], 31);
    let said = desk
        .ok("estate --layout 2x1 --at 1,1 --seed 1 --max-height 300 --format png --dir tall")
        .err;
    for name in ["region-1-1", "region-2-1"] {
        let (low, high) = desk.terrain(&format!("tall/{name}.r32")).extremes();
        assert!(
            said.lines().any(|line| line.contains(name)
                && line.ends_with(&format!("terrain rescale {low:.2} {high:.2}"))),
            "{said}"
        );
    }
}
