use super::desk_with;
use crate::support::{fixture, rolling};

/// Their checksums are among the released ones.
#[test]
fn a_version_1_recipe_keeps_its_misreading_and_says_so() {
    let desk = desk_with(&[]);
    for name in ["map", "terrain-rgb", "scaled", "turned"] {
        let recipe = fixture(&format!("recipes/misread-{name}.toml"));
        let run = desk.ok(&format!("generate --recipe '{}' --force -o a.r32", recipe.display()));
        assert!(run.err.contains("now reads this file better"), "{name}: {}", run.err);
        // With a setting of version 2 it is saved as that, and must still read the same.
        desk.ok(&format!(
            "generate --recipe '{}' --max-slope 40 --force -o a.r32 --save-recipe a.toml",
            recipe.display()
        ));
        desk.ok("generate --recipe a.toml --force -o b.r32");
        assert!(
            desk.text("a.toml").contains("reader = 1")
                && desk.bytes("a.r32") == desk.bytes("b.r32")
        );
    }
}

/// So are theirs.
#[test]
fn a_released_recipe_keeps_its_coast_its_reading_and_its_kept_ground_and_says_so() {
    let desk = desk_with(&[]);
    for (name, words) in [
        ("coast", "now repairs such a file better"),
        ("feet", "now reads this file better"),
        ("pen", "now takes such a picture as a pen drawing"),
        ("garden", "grass now keeps no ground"),
    ] {
        let recipe = fixture(&format!("recipes/misread-{name}.toml"));
        let line = format!("generate --recipe '{}' --force", recipe.display());
        assert!(desk.ok(&format!("{line} -o a.r32")).err.contains(words), "{name}");
        // With a setting of version 3 it is saved as that, and must still give the same land.
        desk.ok(&format!("{line} --climate desert -o b.r32 --save-recipe b.toml"));
        desk.ok("generate --recipe b.toml --force -o c.r32");
        assert!(
            desk.text("b.toml").contains("version = 3")
                && desk.bytes("c.r32") == desk.bytes("a.r32"),
            "{name}"
        );
    }
}

#[test]
fn a_new_recipe_records_how_its_file_was_read() {
    let desk = desk_with(&[
        "blue-green.png",
        "terrarium.png",
        "scaled.tif",
        "N45E006.hgt.gz",
        "black-on-white.png",
    ]);
    desk.put(
        "floats.raw",
        crate::support::encode(&rolling(256, 256), simterra::format::Format::R32),
    );
    for (file, version, recorded) in [
        ("blue-green.png", 2, "from_as = \"map\""),
        ("terrarium.png", 2, "in_format = \"terrarium\""),
        ("scaled.tif", 2, "reader = 2"),
        ("N45E006.hgt.gz", 2, "in_format = \"hgt\""),
        ("black-on-white.png", 1, "from_as = \"sketch\""),
        ("floats.raw", 1, "in_size = \"256x256\""),
    ] {
        desk.ok(&format!("generate --from {file} --force -o a.r32 --save-recipe a.toml"));
        let (text, again) =
            (desk.text("a.toml"), desk.ok("generate --recipe a.toml --force -o b.r32"));
        assert!(
            text.contains(&format!("version = {version}")) && text.contains(recorded),
            "{text}"
        );
        assert!(
            desk.bytes("a.r32") == desk.bytes("b.r32") && !again.err.contains("better"),
            "{file}"
        );
    }
    let other = desk.ok("generate --recipe a.toml --from blue-green.png --force -o b.r32");
    assert!(other.err.contains("takes its file as terrain"));
}
