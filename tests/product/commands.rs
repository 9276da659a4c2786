//! The rules that every command follows.

use simterra::{Choice, Preset};

use crate::support::*;

#[test]
fn with_no_arguments_generate_writes_a_set_and_says_what_to_paste() {
    let desk = Desk::new();
    let run = desk.ok("generate");
    let seed = run.out.split("seed ").nth(1).unwrap().split(',').next().unwrap();
    assert_eq!(
        desk.names_in("terrains"),
        ["-preview.png", ".png", ".r32", ".raw", ".toml"]
            .map(|ending| format!("island-{seed}{ending}"))
    );
    assert_eq!(
        desk.terrain(&format!("terrains/island-{seed}.r32")),
        land(Preset::Island, seed.parse().unwrap(), |_| ())
    );
    let loaded = run.out.split("terrain load \"").nth(1).unwrap().split('"').next().unwrap();
    assert!(std::path::Path::new(loaded).is_absolute() && std::path::Path::new(loaded).exists());
    assert!(
        run.out.find("terrain save").unwrap() < run.out.find("terrain load").unwrap()
            && ["Water height     20 m", "Terrain tab", "--at X,Y", "show regions"]
                .iter()
                .all(|words| run.out.contains(words))
    );
    desk.ok(&format!("generate --recipe terrains/island-{seed}.toml -o again.r32"));
    assert_eq!(desk.bytes("again.r32"), desk.bytes(&format!("terrains/island-{seed}.r32")));
}

#[test]
fn with_an_output_it_writes_just_that() {
    let desk = Desk::new();
    let quiet =
        desk.ok("generate --preset classic --size 768 -o a.r32 -o a.png --quiet --threads 3");
    assert_eq!(
        (quiet.out + &quiet.err, desk.names_in(""), desk.bytes("a.r32").len()),
        (String::new(), vec!["a.png".into(), "a.r32".into()], 768 * 768 * 4)
    );
    assert!(desk.ok("generate -o B.R32").err.contains("OpenSim will not load B.R32"));
    let oar = desk.ok("generate -o c.oar");
    assert!(oar.out.contains("load oar --merge --force-terrain") && oar.err.contains("DELETES"));
    assert!(oar.out.contains("telehub") && oar.err.contains("telehub"));
}

#[test]
fn the_printed_backup_never_names_an_existing_one() {
    let desk = Desk::new();
    desk.put("a-before.r32", "the only copy");
    assert!(
        desk.json("generate -o a.r32")["console"][0]
            .as_str()
            .unwrap()
            .ends_with("a-before-2.r32\"")
    );
}

#[test]
fn nothing_is_replaced_without_force() {
    let desk = Desk::new();
    desk.put_terrain("in.r32", &marker());
    for command in
        ["generate", "convert in.r32", "preview in.r32", "gallery --count 1", "scene --size 64x40"]
    {
        desk.put("out.png", "old");
        desk.fails(&format!("{command} -o out.png"), 1, &["out.png", "--force"]);
        assert_eq!(desk.text("out.png"), "old");
        assert_eq!(desk.json(&format!("{command} -o out.png --force"))["files"][0], "out.png");
        assert!(desk.bytes("out.png").starts_with(b"\x89PNG"));
    }
}

#[test]
fn a_mistake_gets_its_cause_its_cure_and_its_exit_code() {
    let desk = Desk::new();
    for (line, code, words) in [
        ("generate --size 257", 2, &["--size", "256 and 512"][..]),
        ("generate --size 8192", 2, &["4096", "estate"]),
        ("generate --preset iland", 2, &["island"]),
        ("generate --roughness nan", 2, &["--roughness", "0 to 1"]),
        ("generate --min-height 50 --max-height 40", 2, &["--min-height", "40"]),
        ("generate --land 0.99", 2, &["--land", "hills"]),
        ("generate -o a.txt", 2, &["a.txt", ".r32"]),
        ("generate -o a.png --preview ./a.png", 2, &["two outputs"]),
        ("generate -o nowhere/a.r32", 1, &["nowhere", "does not exist"]),
        ("generate --recipe none.toml", 1, &["none.toml", "no such file"]),
        ("convert none.r32 -o a.raw", 1, &["none.r32", "no such file"]),
        ("scene --layers 0 -o a.svg", 2, &["--layers"]),
        ("scene -o a.pdf", 2, &[".svg"]),
    ] {
        desk.fails(line, code, words);
    }
    assert!(desk.run("generate --size 1 --json").out.starts_with("{\n  \"error\""));
}

#[test]
fn short_help_fits_a_screen_and_long_help_describes_each_preset() {
    let desk = Desk::new();
    for command in ["", "generate", "gallery", "preview", "inspect", "convert", "estate", "scene"] {
        let help = desk.ok(&format!("{command} -h")).out;
        assert!(help.lines().count() <= 40 && help.contains("Examples:"), "{help}");
    }
    let help = desk.ok("generate --help").out;
    assert!(Preset::ALL.iter().all(|preset| help.contains(preset.summary())));
    assert!(desk.ok("completions powershell").out.contains("--preset"));
}

#[test]
fn an_animation_loops_through_its_frames() {
    let desk = Desk::new();
    desk.ok("scene --style forest --size 160x100 --frames 3 --every 2 -o a.svg -o a.png");
    let svg = desk.text("a.svg");
    let svg = roxmltree::Document::parse(&svg).unwrap();
    let turns: Vec<_> = svg
        .descendants()
        .filter(|node| node.attribute("dur") == Some("6s"))
        .map(|node| node.attribute("values").unwrap())
        .collect();
    assert_eq!(turns, ["inline;none;none", "none;inline;none", "none;none;inline"]);
    let png = png::Decoder::new(std::io::Cursor::new(desk.bytes("a.png"))).read_info().unwrap();
    let (animation, frame) =
        (png.info().animation_control.unwrap(), png.info().frame_control.unwrap());
    assert_eq!(
        (animation.num_frames, animation.num_plays, frame.delay_num / frame.delay_den),
        (3, 0, 2)
    );
}
