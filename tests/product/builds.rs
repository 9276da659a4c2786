//! Keeping the ground under builds.

use simterra::{
    Choice, Heightmap, InputFile, Pad, Preset, Preset::*, Recipe, Stroke, Tool, format::Format,
};

use crate::{measure::*, support::*};

/// The parts of the village that stand on the ground: the middle, the size and the turn in degrees of each.
const VILLAGE: [([f32; 2], [f32; 2], f32); 4] = [
    ([60.0, 180.0], [22.0, 12.0], 30.0),
    // The porch, 13 m along the house.
    ([71.258, 186.5], [6.0, 4.0], 30.0),
    ([190.0, 70.0], [8.0, 8.0], 0.0),
    ([200.0, 200.0], [2.0, 0.6], 90.0),
];

/// Metres by which a sample lies outside a rectangle, along the further of its axes.
fn outside((y, x): (usize, usize), (middle, size, degrees): ([f32; 2], [f32; 2], f32)) -> f32 {
    let ((sine, cosine), east, north) =
        (degrees.to_radians().sin_cos(), x as f32 - middle[0], y as f32 - middle[1]);
    ((east * cosine + north * sine).abs() - size[0] / 2.0)
        .max((north * cosine - east * sine).abs() - size[1] / 2.0)
}

fn outside_the_village(cell: (usize, usize)) -> f32 {
    VILLAGE.into_iter().map(|part| outside(cell, part)).fold(f32::MAX, f32::min)
}

fn round_the_village(
    preset: Preset,
    seed: u64,
    change: impl FnOnce(&mut Recipe),
) -> simterra::Land {
    let mut recipe = Recipe::new(preset, seed);
    recipe.keep_builds_of(InputFile::new(fixture("opensim/village.oar")).unwrap()).unwrap();
    change(&mut recipe);
    simterra::generate(&recipe).unwrap()
}

/// An object as OpenSim writes it. Each part is its place, its turn and its size; a child's place is its offset.
fn object(id: &str, parts: &[([f32; 3], [f32; 4], [f32; 3])]) -> Vec<u8> {
    let numbers = |values: &[f32]| {
        values
            .iter()
            .zip("XYZW".chars())
            .map(|(value, tag)| format!("<{tag}>{value}</{tag}>"))
            .collect::<String>()
    };
    let part = |(place, turn, size): &([f32; 3], [f32; 4], [f32; 3])| {
        format!(
            "<SceneObjectPart><UUID><UUID>{id}</UUID></UUID><Name>A &lt;{id}&gt;</Name><GroupPosition>{}</GroupPosition><OffsetPosition>{}</OffsetPosition><RotationOffset>{}</RotationOffset><Shape><Scale><X>99</X></Scale></Shape><Scale>{}</Scale></SceneObjectPart>",
            numbers(&parts[0].0),
            numbers(place),
            numbers(turn),
            numbers(size)
        )
    };
    let children: String = parts[1..].iter().map(part).collect();
    format!(
        "<SceneObjectGroup>{}<OtherParts>{children}</OtherParts></SceneObjectGroup>",
        part(&parts[0])
    )
    .into()
}

const UNTURNED: [f32; 4] = [0.0, 0.0, 0.0, 1.0];

/// An archive of `ground` under water at 24 m, with these objects.
fn region(ground: &Heightmap, objects: &[Vec<u8>]) -> Vec<u8> {
    let (terrain, names) = (
        encode(ground, Format::R32),
        (0..objects.len()).map(|at| format!("objects/{at}.xml")).collect::<Vec<_>>(),
    );
    let others = [
        ("archive.xml", &b"<archive/>"[..]),
        ("terrains/a.r32", &terrain),
        ("settings/a.xml", b"<a><WaterHeight>24</WaterHeight></a>"),
    ];
    archive(
        &others
            .into_iter()
            .chain(names.iter().map(String::as_str).zip(objects.iter().map(Vec::as_slice)))
            .collect::<Vec<_>>(),
    )
}

#[test]
fn the_village_keeps_its_ground_and_can_be_walked_from() {
    let old = read(fixture("opensim/village.oar"));
    let cases =
        (1..=8).map(|seed| (Mountains, seed)).chain(Preset::ALL.iter().map(|&preset| (preset, 11)));
    for (preset, seed) in cases {
        let land = round_the_village(preset, seed, |_| ());
        let (new, builds, case) =
            (&land.heightmap, land.builds.unwrap(), format!("{preset} {seed}"));
        assert_eq!((builds.found, builds.standing, builds.damaged), (4, 3, 0));
        let degrees: Vec<f32> = slopes(new).map(|(_, degrees)| degrees).collect();
        for (cell, &height) in new.heights().indexed_iter() {
            let metres = outside_the_village(cell);
            assert!(
                builds.is_kept[cell] == (metres < 2.0) || (metres - 2.0).abs() < 0.01,
                "{cell:?}"
            );
            assert!(!builds.is_kept[cell] || height == old.heights()[cell], "{case} {cell:?}");
            assert!(
                !(3.0..14.0).contains(&metres)
                    || height < 20.0
                    || degrees[256 * cell.0 + cell.1] <= 35.0,
                "{case} {cell:?}"
            );
        }
        let under_the_platform = |terrain: &Heightmap| terrain.cropped(96, 96, 64, 64).unwrap();
        assert!(
            largest_difference(&under_the_platform(new), &under_the_platform(&old)) > 2.0,
            "{case}"
        );
        let walkable = Heightmap::from_fn(256, 256, |x, y| {
            f32::from(degrees[256 * y + x] <= 35.0 && new.heights()[[y, x]] > 20.0)
        })
        .unwrap();
        let reached = patches(&walkable, |is_so| is_so > 0.0)
            .into_iter()
            .find(|patch| patch.contains(&(180, 60)))
            .unwrap();
        assert!(
            reached.len() > if preset == Mountains { 20_000 } else { 3000 },
            "{case}: {}",
            reached.len()
        );
        // Ground a little above the house leads to the water or off the map, so it is in no pit.
        let low = patches(new, |height| height < old.heights()[[180, 60]] + 2.5)
            .into_iter()
            .find(|patch| patch.contains(&(180, 60)))
            .unwrap();
        assert!(
            low.iter().any(|&cell| new.heights()[cell] < 20.0 || on_rim(cell, (256, 256))),
            "{case}"
        );
    }
}

#[test]
fn nothing_in_a_recipe_moves_kept_ground() {
    let old = read(fixture("opensim/village.oar"));
    let land = round_the_village(Hills, 3, |recipe| {
        recipe.edits = Tool::ALL
            .iter()
            .filter(|&&tool| ![Tool::Pond, Tool::Stream, Tool::Street, Tool::Lock].contains(&tool))
            .map(|&tool| Stroke::new(tool, [[40.0, 190.0], [220.0, 50.0]], 40.0))
            .collect();
        (recipe.max_slope, recipe.pads) = (Some(9.0), vec![Pad::new(200.0, 200.0, 20.0)]);
    });
    let mut kept =
        old.heights().indexed_iter().filter(|(cell, _)| outside_the_village(*cell) < 1.99);
    assert!(kept.all(|(cell, &height)| land.heightmap.heights()[cell] == height));
    assert!(
        land.notes.iter().any(|note| note.contains("edit 13 (river) gives way")),
        "{:?}",
        land.notes
    );
}

#[test]
fn a_dock_keeps_its_water_and_a_low_skybox_its_air() {
    let desk = Desk::new();
    let ground = Heightmap::from_fn(512, 512, |x, _| 18.0 + x as f32 / 40.0).unwrap();
    let dock = object("dock", &[([200.0, 256.0, 25.0], UNTURNED, [30.0, 4.0, 0.5])]);
    let skybox = object("skybox", &[([400.0, 400.0, 52.0], UNTURNED, [60.0, 60.0, 1.0])]);
    desk.put("a.oar", region(&ground, &[dock, skybox]));
    for seed in 1..=3 {
        let made = desk.json(&format!(
            "generate --preset mountains --seed {seed} --keep-builds a.oar -o a.r32 --force"
        ));
        assert_eq!(
            [&made["size"], &made["builds"]["found"], &made["builds"]["standing"]],
            [512, 2, 1]
        );
        assert_eq!(made["water"], 24.0);
        let new = desk.terrain("a.r32");
        let water = patches(&new, |height| height < 24.0)
            .into_iter()
            .find(|water| water.contains(&(256, 200)))
            .unwrap();
        assert!(water.len() > 2500, "{seed}: {}", water.len());
        assert!(new.cropped(370, 370, 60, 60).unwrap().extremes().1 < 51.0, "{seed}");
    }
}

#[test]
fn a_footprint_follows_a_part_that_is_turned_within_a_turned_object() {
    let (desk, half) = (Desk::new(), std::f32::consts::FRAC_1_SQRT_2);
    // The root faces north. Its child is a 40 m mast laid on its side, along the root's own east.
    let parts = [
        ([100.0, 100.0, 30.0], [0.0, 0.0, half, half], [2.0; 3]),
        ([30.0, 0.0, 0.0], [0.0, half, 0.0, half], [1.0, 1.0, 40.0]),
        ([0.0, 50.0, 900.0], UNTURNED, [9.0; 3]),
    ];
    desk.put("a.oar", region(&rolling(256, 256), &[object("mast", &parts)]));
    let mut recipe = Recipe::new(Hills, 1);
    recipe.keep_builds_of(InputFile::new(desk.path("a.oar")).unwrap()).unwrap();
    for (cell, &is_kept) in
        simterra::generate(&recipe).unwrap().builds.unwrap().is_kept.indexed_iter()
    {
        let metres = outside(cell, ([100.0; 2], [2.0; 2], 0.0))
            .min(outside(cell, ([100.0, 130.0], [1.0, 40.0], 0.0)));
        assert_eq!(is_kept, metres <= 2.0, "{cell:?}");
    }
}

#[test]
fn the_command_says_what_it_kept_and_its_recipe_can_release_a_build() {
    let desk = Desk::new();
    let bytes = std::fs::read(fixture("opensim/village.oar")).unwrap();
    desk.put("home.oar", &bytes);
    assert_eq!(desk.json("inspect home.oar")["objects"], 4);
    let run = desk.ok("generate --preset plains --seed 1 --keep-builds home.oar -o a.r32 --preview a.png --save-recipe a.toml");
    assert!(run.out.contains("4 found, and 3 of them keep 661 square metres"), "{}", run.out);
    let mut map = vec![0; 256 * 256 * 3];
    png::Decoder::new(std::io::Cursor::new(desk.bytes("a.png")))
        .read_info()
        .unwrap()
        .next_frame(&mut map)
        .unwrap();
    let [red, green, _] = map.as_chunks().0[256 * (255 - 70) + 190];
    assert!(red > green, "the tower is marked on the map");
    desk.ok("generate --recipe a.toml -o b.r32");
    assert_eq!(desk.bytes("a.r32"), desk.bytes("b.r32"));
    desk.put(
        "a.toml",
        desk.text("a.toml")
            .replace("release = []", "release = ['62cd9968-3feb-463c-9c75-65add1b295d6']"),
    );
    assert_eq!(
        desk.json("generate --recipe a.toml -o c.r32")["builds"]["kept_area"],
        661 - 13 * 13
    );
    assert_eq!(desk.bytes("home.oar"), bytes);
}

#[test]
fn damaged_objects_are_counted_and_what_cannot_be_kept_is_refused() {
    let desk = Desk::new();
    let good = String::from_utf8(object(
        "floor",
        &[([128.0, 128.0, 30.0], UNTURNED, [240.0, 240.0, 1.0])],
    ))
    .unwrap();
    let damaged = [
        &good[..good.len() - 9],
        &good.replace("240", "NaN"),
        &good.replace("Scale>", "Size>"),
        "",
        "<a/>",
    ];
    let readable = as_people_save_it(&good.replace("<Z>1<", "<Z>1,5<"));
    let objects: Vec<Vec<u8>> = damaged.map(Vec::from).into_iter().chain(readable).collect();
    desk.put("a.oar", region(&rolling(256, 256), &objects));
    let run = desk.ok("generate --keep-builds a.oar -o a.r32");
    assert!(
        run.out.contains("6 found")
            && run.err.contains("5 damaged objects")
            && run.err.contains("nearly all"),
        "{}{}",
        run.out,
        run.err
    );

    let whole = desk.bytes("a.oar");
    desk.put("cut.oar", &whole[..whole.len() - 40]);
    desk.put("odd.oar", region(&rolling(100, 100), &[]));
    for (flags, code, words) in [
        ("a.oar --size 512", 2, &["--size", "256", "archive"][..]),
        ("a.oar --water 20", 2, &["--water", "24", "archive"]),
        ("a.r32", 1, &["a.r32", "no OpenSim archive"]),
        ("cut.oar", 1, &["cut off"]),
        ("odd.oar", 1, &["100 x 100"]),
        ("none.oar", 1, &["no such file"]),
    ] {
        desk.fails(&format!("generate -o b.r32 --keep-builds {flags}"), code, words);
    }
    desk.fails(
        "estate --layout 2x1 --at 1,1 --keep-builds a.oar --dir out",
        1,
        &["of no region", "region-1000-1000.oar"],
    );
}

#[test]
fn builds_keep_their_ground_under_water_of_the_recipes_own() {
    let old = read(fixture("opensim/village.oar"));
    let kept_heights =
        || old.heights().indexed_iter().filter(|(cell, _)| outside_the_village(*cell) <= 0.0);
    let highest = kept_heights().map(|(_, &height)| height).fold(0.0, f32::max);
    for (water, flooded) in [(17.0, None), (highest + 1.0, Some("floods 3 kept builds"))] {
        let land = round_the_village(Island, 4, |recipe| {
            (recipe.water, recipe.kept_builds.as_mut().unwrap().own_water) = (water, true);
        });
        assert!(kept_heights().all(|(cell, &height)| land.heightmap.heights()[cell] == height));
        assert_eq!(land.heightmap.heights()[[0, 0]], water - 12.0);
        let note = land.notes.iter().find(|note| note.contains("floods"));
        assert!(
            note.is_some() == flooded.is_some()
                && note.zip(flooded).is_none_or(|(note, words)| note.contains(words)),
            "{note:?}"
        );
    }
}

#[test]
fn the_landing_point_is_clear_of_every_part() {
    let desk = Desk::new();
    let level = Heightmap::from_fn(256, 256, |_, _| 27.0).unwrap();
    let parts = [
        ([128.0, 128.0, 32.0], UNTURNED, [20.0, 20.0, 10.0]),
        ([0.0, 20.0, -3.0], UNTURNED, [40.0, 20.0, 1.0]),
    ];
    desk.put("a.oar", region(&level, &[object("block", &parts)]));
    for seed in 1..4 {
        let point = desk.json(&format!("generate --seed {seed} --keep-builds a.oar --force -o a.r32"))["landing_point"].take();
        let cell = ["y", "x"].map(|axis| point[axis].as_u64().unwrap() as usize).into();
        assert!(
            outside(cell, ([128.0; 2], [20.0; 2], 0.0))
                .min(outside(cell, ([128.0, 148.0], [40.0, 20.0], 0.0)))
                >= 0.5,
            "{point}"
        );
    }
}

#[test]
fn grass_holds_no_ground_and_a_tree_only_that_at_its_trunk() {
    let desk = Desk::new();
    desk.put_fixtures("downloads", &["garden.oar"]);
    let builds =
        desk.json("generate --keep-builds garden.oar -o a.r32 --save-recipe a.toml")["builds"]
            .take();
    assert!(builds["found"] == 85 && builds["standing"] == 25, "{builds}");
    assert!((25 * 4..=25 * 9).contains(&builds["kept_area"].as_u64().unwrap()), "{builds}");
    desk.ok("generate --recipe a.toml -o b.r32");
    assert!(desk.bytes("a.r32") == desk.bytes("b.r32"));
}

#[test]
fn an_island_that_high_builds_end_in_a_wall_names_the_border() {
    let desk = Desk::new();
    for (ground, east, is_walled) in [(55.0, 230.0, true), (26.0, 128.0, false)] {
        let square = object("square", &[([east, 128.0, ground], UNTURNED, [30.0, 30.0, 1.0])]);
        desk.put("a.oar", region(&Heightmap::from_fn(256, 256, |_, _| ground).unwrap(), &[square]));
        let said = desk.ok("generate --seed 1 --keep-builds a.oar --force --quiet -o a.r32").err;
        assert!(said.contains("east (") == is_walled && !said.contains("west ("), "{said}");
    }
}
