//! Dressed land, judged by the archives that hold it.

use std::{collections::BTreeMap, io::Read};

use simterra::{
    Choice, Climate, Heightmap, Pad, Preset, Recipe, Stroke, Tool,
    format::{self, Format, WriteOptions},
};

use crate::support::{Desk, fixture};

fn files_in(oar: &[u8]) -> BTreeMap<String, Vec<u8>> {
    let mut archive = tar::Archive::new(flate2::read::GzDecoder::new(oar));
    let files = archive.entries().unwrap().map(Result::unwrap).map(|mut entry| {
        let mut content = Vec::new();
        entry.read_to_end(&mut content).unwrap();
        (entry.path().unwrap().to_string_lossy().into_owned(), content)
    });
    files.collect()
}

fn text_of<'a>(xml: &'a str, tag: &str) -> &'a str {
    xml.split_once(&format!("<{tag}>"))
        .and_then(|(_, rest)| rest.split('<').next())
        .unwrap_or_default()
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Object {
    name: String,
    pub(crate) at: [f32; 3],
    /// Its description, which ends in a fingerprint of all the rest.
    mark: String,
}

impl Object {
    fn distance_to(&self, [x, y]: [f32; 2]) -> f32 {
        (self.at[0] - x).hypot(self.at[1] - y)
    }

    fn is_a_tree(&self) -> bool {
        ["Oak", "Pine", "Palm", "Cypress", "Dogwood", "Aspen", "Eucalyptus", "Plumeria"]
            .iter()
            .any(|kind| self.name.contains(kind))
    }
}

/// From south to north.
pub(crate) fn objects_in(oar: &[u8]) -> Vec<Object> {
    let object = |(_, xml): (String, Vec<u8>)| {
        let xml = String::from_utf8(xml).unwrap();
        let at = ["X", "Y", "Z"].map(|axis| text_of(&xml, axis).parse().unwrap());
        Object { name: text_of(&xml, "Name").into(), at, mark: text_of(&xml, "Description").into() }
    };
    let mut objects: Vec<_> = files_in(oar)
        .into_iter()
        .filter(|(path, _)| path.starts_with("objects/"))
        .map(object)
        .collect();
    objects.sort_by(|a, b| (a.at[1], a.at[0]).partial_cmp(&(b.at[1], b.at[0])).unwrap());
    objects
}

struct Dressed {
    land: Heightmap,
    objects: Vec<Object>,
    landing: [f32; 2],
}

impl Dressed {
    fn new(preset: Preset, seed: u64, change: impl FnOnce(&mut Recipe)) -> Self {
        let mut recipe = Recipe::new(preset, seed);
        recipe.dressing.climate = preset.climate();
        change(&mut recipe);
        let (land, mut options, mut oar) =
            (simterra::generate(&recipe).unwrap(), WriteOptions::default(), Vec::new());
        simterra::dress(&recipe, &land).unwrap().unwrap().add_to(&mut options);
        format::write(&land.heightmap, Format::Oar, &options, &mut oar).unwrap();
        let (_, parcel) =
            files_in(&oar).into_iter().find(|(path, _)| path.starts_with("landdata/")).unwrap();
        let parcel = String::from_utf8(parcel).unwrap();
        let mut numbers =
            text_of(&parcel, "UserLocation")[4..].split(", ").map(|number| number.parse().unwrap());
        Self {
            land: land.heightmap,
            objects: objects_in(&oar),
            landing: [(); 2].map(|()| numbers.next().unwrap()),
        }
    }

    fn ground(&self, x: f32, y: f32) -> f32 {
        let last = self.land.width() - 1;
        self.land.heights()[[(y.round() as usize).min(last), (x.round() as usize).min(last)]]
    }

    fn near(&self, place: [f32; 2], metres: f32) -> Vec<&Object> {
        self.objects.iter().filter(|object| object.distance_to(place) < metres).collect()
    }
}

#[test]
fn a_recipe_keeps_its_objects_on_any_number_of_threads() {
    let cases = [
        (Preset::Isles, Climate::Tropical, 3666992987u32),
        (Preset::Bay, Climate::Temperate, 914579962),
        (Preset::Fjord, Climate::Alpine, 4284105487),
        (Preset::Canyon, Climate::Desert, 3642186762),
        (Preset::Lake, Climate::Winter, 4107647264),
    ];
    let checksum = |preset, climate, threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let Dressed { objects, landing, .. } = pool.install(|| {
            Dressed::new(preset, 5, |recipe| {
                (recipe.size, recipe.dressing.climate) = (512, climate)
            })
        });
        crc32fast::hash(format!("{objects:?} {landing:?}").as_bytes())
    };
    for threads in [1, 5] {
        assert_eq!(
            cases.map(|(preset, climate, _)| checksum(preset, climate, threads)),
            cases.map(|case| case.2)
        );
    }
}

#[test]
fn on_every_preset_things_stand_where_they_would_and_most_building_ground_stays_open() {
    for (seed, &preset) in (11..).zip(Preset::ALL) {
        let dressed = Dressed::new(preset, seed, |_| {});
        assert!(
            dressed.land == crate::support::land(preset, seed, |_| {}),
            "{preset}: a height has changed"
        );
        assert!(
            (60..=1500).contains(&dressed.objects.len()),
            "{preset}: {}",
            dressed.objects.len()
        );
        let [x, y] = dressed.landing;
        let steepest = [(2.0, 0.0), (0.0, 2.0)].map(|(east, north)| {
            (dressed.ground(x + east, y + north) - dressed.ground(x - east, y - north)).abs() / 4.0
        });
        assert!(
            dressed.ground(x, y) > 20.1
                && steepest.iter().all(|&rise| rise < 0.25)
                && dressed.near([x, y], 4.5).is_empty(),
            "{preset}"
        );
        for object in dressed.objects.iter().filter(|object| object.name != "Rock") {
            let [x, y, z] = object.at;
            assert!((-1.8..0.9).contains(&(z - dressed.ground(x, y))), "{preset}: {object:?}");
            assert!(!object.is_a_tree() || z > 19.5, "{preset}: {object:?}");
            assert!(!object.name.contains("Kelp") || z < 19.0, "{preset}: {object:?}");
        }
        let places =
            (0..62 * 62).map(|index| [index % 62, index / 62].map(|step| 4.0 + 4.0 * step as f32));
        let is_buildable = |&[x, y]: &[f32; 2]| {
            dressed.ground(x, y) > 21.0
                && (dressed.ground(x + 1.0, y) - dressed.ground(x - 1.0, y))
                    .hypot(dressed.ground(x, y + 1.0) - dressed.ground(x, y - 1.0))
                    < 0.28
        };
        let trees: Vec<_> = dressed.objects.iter().filter(|object| object.is_a_tree()).collect();
        let (open, wooded): (Vec<_>, Vec<_>) = places
            .filter(is_buildable)
            .partition(|&place| trees.iter().all(|tree| tree.distance_to(place) > 3.0));
        assert!(
            open.len() > 2 * wooded.len(),
            "{preset}: {} open and {} wooded",
            open.len(),
            wooded.len()
        );
    }
}

#[test]
fn nothing_stands_on_a_road_a_pad_or_a_build_even_under_the_woods_brush() {
    let dressed = Dressed::new(Preset::Plains, 3, |recipe| {
        recipe.kept_builds = Some(simterra::KeptBuilds::new(
            simterra::InputFile::new(fixture("opensim/village.oar")).unwrap(),
        ));
        recipe.pads.push(Pad::new(120.0, 120.0, 15.0));
        recipe.edits = vec![
            Stroke::new(Tool::Road, [[20.0, 30.0], [230.0, 30.0]], 8.0),
            Stroke::new(Tool::Woods, [[128.0, 128.0]], 500.0),
        ];
    });
    assert!(dressed.objects.len() > 1400);
    assert!(
        dressed.near([120.0, 120.0], 15.0).is_empty()
            && dressed.near([60.0, 180.0], 4.0).is_empty()
            && dressed.near([190.0, 70.0], 2.5).is_empty()
    );
    assert!(
        !dressed.objects.iter().any(
            |object| (20.0..230.0).contains(&object.at[0]) && (object.at[1] - 30.0).abs() < 4.0
        )
    );
}

#[test]
fn a_stroke_moves_only_what_stands_near_it() {
    let with = |tool: Option<Tool>| {
        Dressed::new(Preset::Hills, 4, |recipe| {
            (recipe.dressing.landing, recipe.dressing.facing) = (Some([200.0, 200.0]), Some(0.0));
            recipe.edits.extend(tool.map(|tool| Stroke::new(tool, [[70.0, 70.0]], 40.0)));
        })
    };
    let far = |dressed: &Dressed| {
        dressed
            .objects
            .iter()
            .filter(|object| object.distance_to([70.0, 70.0]) > 55.0)
            .cloned()
            .collect::<Vec<_>>()
    };
    let plain = with(None);
    let count = |dressed: &Dressed, is_meant: fn(&Object) -> bool| {
        dressed.near([70.0, 70.0], 18.0).into_iter().filter(|object| is_meant(object)).count()
    };
    let [raised, woods, clearing, boulders] =
        [Tool::Raise, Tool::Woods, Tool::Clearing, Tool::Boulders].map(|tool| with(Some(tool)));
    assert!(
        [&raised, &woods, &clearing, &boulders]
            .into_iter()
            .all(|changed| far(changed) == far(&plain))
    );
    assert!([&woods, &clearing, &boulders].into_iter().all(|changed| changed.land == plain.land));
    assert!(count(&woods, Object::is_a_tree) > count(&plain, Object::is_a_tree) + 5);
    assert!(count(&plain, |_| true) > 0 && count(&clearing, |_| true) == 0);
    assert!(count(&boulders, |object| object.name == "Rock") > 8);
}

#[test]
fn the_sliders_set_how_much_there_is_and_the_budget_is_never_passed() {
    let counts = |trees, rocks, prims| {
        let dressed = Dressed::new(Preset::Fjord, 2, |recipe| {
            (recipe.dressing.trees, recipe.dressing.rocks, recipe.dressing.prims) =
                (trees, rocks, prims)
        });
        let rocks = dressed.objects.iter().filter(|object| object.name == "Rock").count();
        [dressed.objects.len() - rocks, rocks]
    };
    let [none, usual, most] = [0.0, 0.5, 1.0].map(|amount| counts(amount, amount, Some(9000)));
    assert!(
        none == [0, 0] && (0..2).all(|kind| usual[kind] > 20 && 2 * most[kind] > 3 * usual[kind]),
        "{usual:?} {most:?}"
    );
    for budget in [0, 1, 77] {
        assert_eq!(counts(1.0, 1.0, Some(budget)).iter().sum::<usize>(), budget as usize);
    }
}

#[test]
fn the_usual_set_holds_every_route_and_its_recipe_gives_the_same_archive() {
    let desk = Desk::new();
    let run =
        desk.ok("generate --preset bay --seed 7 --climate temperate --sand-line 23 --rock-line 43");
    assert!(
        run.err.contains("REPLACES THE WHOLE REGION")
            && run.out.contains("sim load")
            && run.out.contains("undress.txt"),
        "{}{}",
        run.out,
        run.err
    );
    assert_eq!(
        desk.names_in("terrains/bay-7-dressing")
            .iter()
            .filter(|name| name.ends_with(".png"))
            .count(),
        4
    );
    let files = files_in(&desk.bytes("terrains/bay-7.oar"));
    let settings = String::from_utf8_lossy(&files["settings/terrain.xml"]);
    let [low, range] = ["ElevationLowNE", "ElevationHighNE"]
        .map(|tag| text_of(&settings, tag).parse::<f32>().unwrap());
    assert_eq!([23.0, 43.0].map(|height| 4.0 * (height - low) / range), [0.5, 2.5]);
    assert!((1..=4).all(|slot| files.contains_key(&format!(
        "assets/{}_texture.jp2",
        text_of(&settings, &format!("Texture{slot}"))
    ))));

    desk.ok("generate --recipe terrains/bay-7.toml -o again.oar");
    assert!(desk.bytes("again.oar") == desk.bytes("terrains/bay-7.oar"));
    assert!(
        desk.ok("generate --recipe terrains/bay-7.toml -o bare.r32").err.contains("only heights")
    );
    assert_eq!(
        desk.json("generate --seed 1 --keep-builds again.oar -o around.r32")["builds"]["found"],
        0
    );
}

#[test]
fn pictures_show_the_trees_of_a_dressed_archive_unless_a_number_is_given() {
    let desk = Desk::new();
    desk.ok("generate --preset hills --seed 7 --climate alpine -o a.oar -o a.r32");
    let is_alike = |line: &str| {
        let [archive, heights] = ["a.oar", "a.r32"].map(|file| {
            desk.ok(&format!("{line} {file} -o p.png --force"));
            desk.bytes("p.png")
        });
        archive == heights
    };
    assert!(!is_alike("preview") && is_alike("preview --style slope"));
    assert!(
        !is_alike("scene --seed 1 --size 300x200 --style plot")
            && !is_alike("scene --seed 1 --size 300x200 --style forest")
    );
    assert!(is_alike("scene --seed 1 --size 300x200 --style plot --trees 300"));
}

#[test]
fn bad_dressing_is_refused_with_its_cause() {
    let desk = Desk::new();
    let line = |flags: &str| format!("generate --preset island --seed 1 {flags} -o a.oar");
    desk.fails(&line("--climate tropicl"), 2, &["tropical"]);
    desk.fails(&line("--climate desert --landing 300,20"), 2, &["--landing", "outside"]);
    desk.fails(&line("--climate desert --landing 2,2"), 2, &["--landing", "under water"]);
    desk.fails(
        &line("--climate desert --sand-line 30 --rock-line 25"),
        2,
        &["--rock-line", "above the sand line"],
    );
    desk.put("r.toml", "version = 3\n[dressing]\nclimate = \"alpine\"\n[[edit]]\ntool = \"woods\"\npoints = [[9, 9]]\nwidth = 9\nspecies = \"oke\"\n");
    desk.fails(&line("--recipe r.toml"), 1, &["oke", "oak"]);
    assert!(
        desk.ok(&line("--climate desert --prims 50000"))
            .err
            .contains("more than most regions allow")
    );
}
