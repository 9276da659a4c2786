use std::{fs, path::Path};

use simterra::{
    Choice, EngineKind, Pad, Preset, Recipe,
    format::Format,
    opensim::{Layout, Region},
};

use crate::support::*;

fn parse(text: &str) -> simterra::Result<Recipe> {
    Recipe::from_toml(text, Path::new(""), None)
}

/// Each line of the `list` is a checksum and what must give it. Every miss is reported.
fn assert_checksums(list: &str, mut bytes_of: impl FnMut(&str) -> Vec<u8>) {
    let miss = |line: &str| {
        let (expected, what) = line.split_once(' ').unwrap();
        let found = format!("{:08x}", crc32fast::hash(&bytes_of(what)));
        (found != expected).then(|| format!("{what} gives {found}, not {expected}\n"))
    };
    let misses: String = list.lines().filter_map(miss).collect();
    assert!(
        misses.is_empty(),
        "Users' land has changed. Keep the checksums, and give the change a new key:\n{misses}"
    );
}

/// Most are of large land, where the tuning by size acts. A line may read what an earlier one wrote.
#[test]
fn released_command_lines_still_give_their_terrain() {
    let desk = Desk::new();
    for input in fixture("recipes/inputs").read_dir().unwrap().map(Result::unwrap) {
        desk.put(input.file_name().to_str().unwrap(), fs::read(input.path()).unwrap());
    }
    assert_checksums(&fs::read_to_string(fixture("recipes/command-lines.txt")).unwrap(), |line| {
        let written = desk.json(line);
        let files = written["files"].as_array().unwrap().iter().map(|file| file.as_str().unwrap());
        let mut terrains: Vec<&str> = files.filter(|file| file.ends_with(".r32")).collect();
        terrains.sort();
        terrains.iter().flat_map(|file| desk.bytes(file)).collect()
    });
}

#[test]
fn saved_recipes_still_give_their_terrain() {
    let checksums = fs::read_to_string(fixture("recipes/checksums.txt")).unwrap();
    assert_checksums(&checksums, |name| {
        let recipe = Recipe::load(fixture(&format!("recipes/{name}")), None).unwrap();
        encode(&simterra::generate(&recipe).unwrap().heightmap, Format::R32)
    });
    for (preset, kind) in
        Preset::ALL.iter().flat_map(|preset| EngineKind::ALL.iter().map(move |kind| (preset, kind)))
    {
        // The presets of version 2 take from an engine only the fields that those of version 1 do.
        let is_wanted = *kind == EngineKind::DiamondSquare || Preset::ALL[..10].contains(preset);
        assert!(!is_wanted || checksums.contains(&format!(" {preset}-{kind}.toml")));
    }
}

/// A short recipe takes its missing keys from the preset, so presets may not change either.
#[test]
fn presets_keep_the_values_that_were_saved() {
    for &preset in Preset::ALL {
        let saved =
            Recipe::load(fixture(&format!("recipes/{preset}-diamond-square.toml")), None).unwrap();
        assert_eq!(
            parse(&format!("version = 2\npreset = \"{preset}\"\nseed = {}", saved.seed)).unwrap(),
            saved
        );
    }
}

#[test]
fn a_saved_recipe_holds_every_setting_however_it_is_saved_again() {
    let desk = Desk::new();
    let mut recipe = Recipe::new(Preset::Canyon, u64::MAX);
    (recipe.max_height, recipe.engine.warp, recipe.pads) =
        (Some(77.7), 1.0 / 3.0, vec![Pad::new(1.5, 2.0, 3.0), "9,9,2,30".parse().unwrap()]);
    let text = recipe.to_toml(Path::new(""));
    for bytes in as_people_save_it(&text) {
        desk.put("a.toml", bytes);
        assert_eq!(Recipe::load(desk.path("a.toml"), None).unwrap(), recipe);
    }
    let mut relabelled = parse(&text.replace("\"canyon\"", "\"classic\"")).unwrap();
    relabelled.preset = Preset::Canyon;
    assert_eq!(relabelled, recipe);
}

#[test]
fn a_mistake_is_reported_with_its_line_and_the_likely_fix() {
    for (text, words) in [
        ("sede = 5", "line 2: unknown key \"sede\". Did you mean seed?"),
        ("\n[engine]\nroughnes = 0.5", "line 4: unknown key \"roughnes\". Did you mean roughness?"),
        (
            "roughness = 0.5",
            "line 2: unknown key \"roughness\". Put roughness in the [engine] section",
        ),
        ("[coast]\nwater = 5", "line 3: unknown key \"water\". Put water at the top"),
        ("[engin]", "Did you mean engine?"),
        ("preset = \"iland\"", "probably \"island\""),
        ("preset = island", "Put words in quotes"),
        ("preset = “island”", "straight quotes"),
        ("water = 20,5", "with a point"),
        ("water = 20 m", "no unit"),
        ("water = \"high\"", "line 2: water cannot be \"high\": it must be a number"),
        ("water = nan", "line 2: water must be from"),
        ("seed = -1", "a whole number"),
        ("\n\nsize = 300", "line 4: size must be a region size"),
        ("[rivers]\nerosion = 7", "line 3: erosion must be from 0 to 1"),
        ("seed = 1\nseed = 2", "line 3"),
        ("[[pad]]\nx = 1\ny = 2", "needs a line radius"),
        ("[source]\nfile = \"C:\\Users\\a.png\"", "single quotes"),
        ("[source]\nfile = \"C:\\terrains\\new.png\"", "single quotes"),
    ] {
        let error = parse(&format!("version = 1\n{text}")).unwrap_err().to_string();
        assert!(error.contains(words), "{text}: {error}");
    }
    assert!(parse("seed = 1").unwrap_err().to_string().contains("version = 1"));
    assert!(parse("version = 4\nnew_key = 1").unwrap_err().to_string().contains("newer simterra"));
}

#[test]
fn a_flag_overrides_the_recipe_which_overrides_the_preset() {
    let desk = Desk::new();
    desk.put("a.toml", "version = 1\nseed = 3\nwater = 30\nmax_height = 70");
    desk.ok("generate --preset atoll --recipe a.toml --max-height 50 -o a.r32");
    assert_eq!(
        desk.terrain("a.r32"),
        land(Preset::Atoll, 3, |recipe| (recipe.water, recipe.max_height) = (30.0, Some(50.0)))
    );
}

#[test]
fn a_recipe_moves_with_its_source_and_notices_a_change() {
    let desk = Desk::new();
    fs::create_dir(desk.path("old")).unwrap();
    desk.put_terrain("old/base.r32", &rolling(512, 256));
    desk.ok("generate --from old/base.r32 --in-size 512x256 -o a.r32 --save-recipe old/a.toml");
    fs::rename(desk.path("old"), desk.path("new")).unwrap();
    desk.ok("generate --recipe new/a.toml -o b.r32");
    assert_eq!(desk.bytes("a.r32"), desk.bytes("b.r32"));
    desk.put_terrain("new/base.r32", &rolling(512, 256).rotated(2));
    desk.fails(
        "generate --recipe new/a.toml -o c.r32",
        1,
        &["base.r32", "has changed", "checksum"],
    );
}

/// An estate's land also depends on its layout, and on the seed that each landscape derives.
#[test]
fn a_saved_recipe_still_gives_its_estate() {
    let recipe = Recipe::load(fixture("recipes/island-diamond-square.toml"), None).unwrap();
    let regions = [(10, 10, 512), (12, 10, 256), (10, 12, 256), (50, 50, 256)]
        .map(|(x, y, size)| Region::new(None, x, y, size).unwrap());
    let estate = Layout::new(regions.into()).unwrap();
    let checksum = |part: &Layout| {
        crc32fast::hash(&encode(
            &simterra::generate_estate(&recipe, &estate, part, &|_| ()).unwrap().heightmap,
            Format::R32,
        ))
    };
    assert_eq!(
        estate.landscapes().unwrap().iter().map(checksum).collect::<Vec<_>>(),
        [2_989_760_099, 541_865_239]
    );
}
