//! Every line that is printed reaches the meant region, and no other.

use std::fs;

use serde_json::Value;

use crate::{
    console::{Console, ini},
    support::*,
};

const GRID: [(&str, u32, u32, usize); 3] =
    [("Home", 1000, 1000, 256), ("Beach", 1001, 1000, 256), ("Town", 1002, 1000, 256)];

fn lines(document: &Value) -> Vec<&str> {
    document["console"].as_array().unwrap().iter().map(|line| line.as_str().unwrap()).collect()
}

/// What follows the values of each `set` line in `text`.
fn endings_of_set_lines(text: &str) -> Vec<String> {
    let endings = |(command, values): (&str, usize)| {
        let rests = text.split(command).skip(1).map(|rest| rest.split(['\n', '"']).next().unwrap());
        rests
            .map(|rest| rest.split_whitespace().skip(values).collect::<Vec<_>>().join(" "))
            .collect::<Vec<_>>()
    };
    [("set water", 2), ("set terrain", 4)].into_iter().flat_map(endings).collect()
}

#[test]
fn no_command_prints_a_set_line_without_a_location() {
    let desk = Desk::new();
    desk.ok("generate --water 25 -o in.raw -o in.oar");
    desk.put("a.ini", ini(&GRID[..1]));
    desk.ok("estate --regions a.ini --dir kept");
    Console::new(&GRID).play(&desk.text("kept/backup.txt"));
    let uses = [
        ("generate --water 25", true),
        ("generate -o a.oar", true),
        ("generate -o a.png --max-height 300", true),
        ("convert in.raw -o a.r32", true),
        ("convert in.oar -o a.ter --water 9", true),
        ("preview in.oar -o a.png --style textures", true),
        ("preview in.oar -o a.png", true),
        ("gallery --count 1 --style textures --water 25 -o a.png", false),
        ("inspect in.raw", false),
        ("scene in.raw --size 64x40 -o a.png", false),
        ("estate --regions a.ini --dir out", false),
        ("estate --join kept -o a.r32", false),
        ("estate --check-backup kept", false),
        ("completions powershell", false),
    ];
    let help = desk.ok("--help").out;
    let listed =
        help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    for command in listed.map(|line| line.split_whitespace().next().unwrap()) {
        // The studio's lines are in its replies, and `sim` sends its own. Their tests look at those.
        let is_walked = uses.iter().any(|(line, _)| line.starts_with(command));
        assert!(is_walked || ["studio", "sim"].contains(&command), "{command} is not walked");
        assert!(endings_of_set_lines(&desk.ok(&format!("{command} --help")).out).is_empty());
    }
    for ((line, takes_a_location), style) in
        uses.iter().flat_map(|case| [(case, ""), (case, "--json")])
    {
        let printed = |more: &str| {
            let run = desk.ok(&format!("{line} --force {style} {more}"));
            endings_of_set_lines(&(run.out + &run.err))
        };
        assert_eq!(printed(""), [""; 0], "{line}");
        if *takes_a_location {
            let endings = printed("--at 1001,7");
            assert!(
                !endings.is_empty() && endings.iter().all(|at| at == "1001 7"),
                "{line}: {endings:?}"
            );
        }
    }
    assert_eq!(endings_of_set_lines(&desk.text("out/load.txt")), ["1000 1000"; 2]);
    desk.fails("generate --at 256000000,1", 2, &["--at", "off the grid"]);
    desk.fails("generate --at 1000", 2, &["--at", "1000,1000"]);
}

#[test]
fn the_printed_lines_change_one_region_and_set_even_the_usual_water() {
    let desk = Desk::new();
    let mut console = Console::new(&GRID);
    console.regions.values_mut().for_each(|region| region.water = 25.0);
    let mut expected = console.regions.clone();
    let made = desk.json("generate -o a.r32 --at 1001,1000");
    console.play(&format!("change region Beach\n{}", lines(&made).join("\n")));

    let beach = expected.get_mut(&(1001, 1000)).unwrap();
    assert_eq!(desk.terrain("a-before.r32"), beach.terrain);
    (beach.terrain, beach.water) = (desk.terrain("a.r32"), 20.0);
    beach.textures =
        ["low", "high"].map(|name| made["texture_heights"][name].as_f64().unwrap() as f32);
    assert!(console.regions == expected);
}

#[test]
fn water_that_a_file_does_not_tell_is_left_alone() {
    let desk = Desk::new();
    for name in ["marker.r32", "marker.raw", "marker.oar"] {
        desk.put(name, fs::read(fixture(&format!("opensim/{name}"))).unwrap());
    }
    for (source, level) in [
        ("marker.r32", None),
        // OpenSim writes 20 into a RAW, whatever the region has.
        ("marker.raw", None),
        ("marker.oar", Some(20)),
        ("marker.r32 --water 20", Some(20)),
    ] {
        let done = desk.json(&format!("convert {source} -o a.r32 --force --at 5,6"));
        let expected = level.map(|level| format!("set water height {level} 5 6"));
        assert_eq!(lines(&done).get(2).copied(), expected.as_deref(), "{source}");
    }
}

#[test]
fn steps_that_an_old_opensim_cannot_follow_say_so() {
    let desk = Desk::new();
    for (line, words) in [
        ("generate -o a.r32 --size 512", "needs OpenSim 0.8"),
        ("generate -o a.oar", "needs OpenSim 0.8"),
        ("generate -o a.r32 --at 1,1", "0.7.6"),
        ("preview a.r32 -o a.png --at 1,1", "0.7.4"),
        ("estate --layout 1x1 --at 1,1 --size 512", "needs OpenSim 0.8"),
    ] {
        assert!(desk.ok(&format!("{line} --force")).out.contains(words), "{line}");
    }
    assert!(!desk.ok("generate -o b.r32").out.contains("Stick"));
}

#[test]
fn any_set_of_missed_names_fails_the_backup_check() {
    let desk = Desk::new();
    desk.put("a.ini", ini(&GRID));
    let advice = desk.ok("estate --regions a.ini --preset classic --dir out").out;
    assert!(advice.contains("simterra estate --check-backup out"));
    desk.fails("estate --check-backup out", 1, &["1000,1000", "no backup"]);
    // Another owner's region is the last, so that a save at the root would get its land.
    let grid = [&GRID[..], &[("Theirs", 1003, 1000, 256)]].concat();
    for missed in (0..8).rev() {
        let mut console = Console::new(&grid);
        for (index, region) in console.regions.values_mut().enumerate() {
            if missed >> index & 1 == 1 {
                region.name += " renamed";
            }
        }
        console.play(&desk.text("out/backup.txt"));
        let run = desk.run("estate --check-backup out");
        assert_eq!(
            (run.code, run.out.contains("safe to load")),
            (i32::from(missed != 0), missed == 0)
        );
    }
    let mut console = Console::new(&grid);
    console.play(&(desk.text("out/load.txt") + &desk.text("out/backup.txt")));
    desk.fails("estate --check-backup out", 1, &["after the load"]);
    desk.put("out/backup/region-1001-1000.r32", "cut off");
    desk.fails("estate --check-backup out", 1, &["1001,1000", "another size"]);
    desk.fails("estate --check-backup out --water 3", 2, &["--water"]);
}
