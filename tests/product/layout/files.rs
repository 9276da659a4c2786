//! A layout in a recipe, and the files that come of it.

use simterra::Recipe;

use super::delivered::Delivered;
use crate::support::{Desk, fixture};

fn recipe(edits: &[&str]) -> String {
    let edits: String =
        edits.iter().map(|keys| format!("[[edit]]\n{}\n", keys.replace("; ", "\n"))).collect();
    format!(
        "version = 3\npreset = \"classic\"\nseed = 1\nmin_height = 24\nmax_height = 28\n{edits}"
    )
}

#[test]
fn a_name_stays_text_in_the_list_the_parcel_and_the_recipe() {
    let desk = Desk::new();
    let names = ["=1+2", "Café \"Ré\", <b> & co", "auto", "007"];
    let plots: Vec<String> = (0..)
        .zip(names)
        .map(|(at, name)| {
            format!(
                "tool = 'plot'; points = [[{}, 8], [{}, 40]]; height = 26; name = '{name}'",
                40 * at,
                40 * at + 32
            )
        })
        .collect();
    desk.put("a.toml", recipe(&plots.iter().map(String::as_str).collect::<Vec<_>>()));
    let made = desk.json("generate --recipe a.toml");
    assert_eq!(
        String::from_utf8(desk.bytes("terrains/classic-1-plots.csv"))
            .unwrap()
            .split("\r\n")
            .collect::<Vec<_>>(),
        [
            "\u{feff}number,name,area,x,y,height,west,south,east,north,region",
            "1,\"'=1+2\",1024,16,24,26,0,8,32,40,",
            "2,\"Café \"\"Ré\"\", <b> & co\",1024,56,24,26,40,8,72,40,",
            "3,\"auto\",1024,96,24,26,80,8,112,40,",
            "4,\"'007\",1024,136,24,26,120,8,152,40,",
            "",
        ]
    );
    let delivered = Delivered::of(&desk.bytes("terrains/classic-1.oar"));
    delivered.assert_covered_once(256);
    for (at, name) in names.into_iter().enumerate() {
        assert!(
            delivered.plots().any(|plot| plot.name == name && plot.squares[0] == [40 * at, 8])
                && made["plots"][at]["name"] == name
        );
    }
    let [given, saved] = ["a.toml", "terrains/classic-1.toml"]
        .map(|name| Recipe::load(desk.path(name), None).unwrap());
    assert_eq!(given, saved);
    assert!(desk.bytes("terrains/classic-1-plots.png").starts_with(b"\x89PNG"));
    assert!(desk.ok("generate --recipe a.toml -o a.r32").err.contains("the parcels are not in it"));
}

#[test]
fn in_an_estate_a_plot_is_split_at_a_border_and_a_street_leaves_that_out() {
    let desk = Desk::new();
    desk.put(
        "a.toml",
        recipe(&[
            "tool = 'plot'; points = [[240, 8], [280, 40]]; name = 'Square'",
            "tool = 'street'; points = [[188, 128], [328, 128]]",
            "tool = 'pond'; points = [[256, 210]]",
        ]),
    );
    let run = desk.ok("estate --recipe a.toml --layout 2x1 --at 1000,1000 --dir e");
    assert!(
        run.err.contains("has 8 plots, and leaves out 2: 2 across a region's border"),
        "{}",
        run.err
    );
    for (name, area) in [("region-1000-1000", 512), ("region-1001-1000", 768)] {
        let delivered = Delivered::of(&desk.bytes(&format!("e/{name}.oar")));
        delivered.assert_covered_once(256);
        assert!(
            delivered.plots().count() == 5
                && delivered
                    .plots()
                    .any(|plot| (plot.name.as_str(), plot.area) == ("Square", area))
        );
        assert!(delivered.named(&["Road"]).count() > 1 && delivered.named(&["Pond"]).count() > 0);
        assert!(
            delivered
                .meshes
                .iter()
                .flat_map(|mesh| &mesh.vertices)
                .all(|at| (-6.0..262.0).contains(&at[0]))
        );
    }
    assert_eq!(desk.text("e/plots.csv").lines().count(), 11);
}

#[test]
fn a_wrong_key_is_refused_by_its_line() {
    let desk = Desk::new();
    let plot = "tool = 'plot'; points = [[8, 8], [40, 40]]";
    let street = "tool = 'street'; points = [[8, 8], [99, 9]]";
    for (keys, words) in [
        (format!("{plot}; width = 9"), ["line 9", "width is no key of plot"]),
        (format!("{plot}; bank = 91"), ["line 9", "90"]),
        (format!("{plot}; name = \"a\\nb\""), ["line 9", "one line"]),
        (format!("{plot}; name = '{}'", "é".repeat(30)), ["line 9", "too long"]),
        (format!("{street}; plots = [4, 20]"), ["line 9", "plots"]),
        (format!("{street}; surface = 'tarmac'"), ["line 9", "paved"]),
        (format!("{street}; find_way = true"), ["line 9", "no key of street"]),
        (
            format!("tool = 'stream'; points = [{}]", "[0, 0], [250, 0], ".repeat(9)),
            ["line 8", "limit for a stream is 4000 m"],
        ),
        ("tool = 'road'; points = [[8, 8], [99, 9]]".into(), ["line 6", "needs a line width"]),
    ] {
        desk.put("a.toml", recipe(&[&keys]));
        desk.fails("generate --recipe a.toml -o a.r32", 1, &words);
    }
    desk.put(
        "a.toml",
        recipe(&["tool = 'road'; points = [[8, 8], [99, 9]]; width = 4; surface = 'path'"])
            .replace("version = 3", "version = 2"),
    );
    desk.fails("generate --recipe a.toml -o a.r32", 1, &["version must be 3"]);
}

/// Regions know our objects and plots again by what is in them.
#[test]
fn a_released_layout_keeps_its_objects_and_its_parcels() {
    let checksums = ["harbour-town", "home-island"].map(|name| {
        let desk = Desk::new();
        desk.put("a.toml", std::fs::read(fixture(&format!("recipes/{name}.toml"))).unwrap());
        desk.ok("generate --recipe a.toml -o a.oar");
        let Delivered { parcels, meshes, others } = Delivered::of(&desk.bytes("a.oar"));
        let objects: String = meshes.iter().map(|mesh| mesh.xml.as_str()).collect();
        format!("{:08x}", crc32fast::hash(format!("{parcels:?} {others:?} {objects}").as_bytes()))
    });
    assert_eq!(checksums, ["909d23ca", "c4876b1b"]);
}
