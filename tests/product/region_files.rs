//! Region files are read as OpenSim 0.9.2.2 was seen to read them.

use std::{fs, path::Path};

use simterra::opensim::read_regions;

use crate::{console::Console, support::*};

/// Each region as its console name, x and size, and all the notes.
fn found(path: impl AsRef<Path>) -> (Vec<(String, u32, usize)>, String) {
    let files = read_regions(path, None).unwrap();
    let regions = files.layout.regions().iter();
    let regions = regions
        .map(|region| (region.console_name().unwrap().into(), region.location().0, region.size()));
    (regions.collect(), files.notes.join("\n"))
}

#[test]
fn each_form_gives_the_regions_that_opensim_has() {
    let home = ("Home", 1000, 256);
    for (name, regions, warning) in [
        ("nested/Regions", &[("Welcome", 1000, 256), ("East Farm", 1001, 512)][..], ""),
        ("nested/Regions/Welcome", &[("Welcome", 1000, 256)], ""),
        ("with-xml", &[home, ("Old Town", 1001, 256)], ""),
        ("lower-case.ini", &[home], "ignores sizex and sizey"),
        ("aurora.ini", &[home], "ignores RegionSizeX"),
        ("spaced-name.ini", &[home, (" Beach", 1001, 256)], ""),
        ("ansi-name.ini", &[home, ("Caf\u{fffd}", 1001, 256)], "not saved as UTF-8"),
    ] {
        let (read, notes) = found(fixture(&format!("regions/{name}")));
        let read: Vec<_> = read.iter().map(|(name, x, size)| (name.as_str(), *x, *size)).collect();
        assert_eq!(read, regions, "{name}");
        assert!(
            notes.contains(warning) && notes.is_empty() == warning.is_empty(),
            "{name}: {notes}"
        );
    }
}

#[test]
fn odd_names_get_their_own_backup_and_a_readable_label() {
    for (file, held, label) in
        [("spaced-name.ini", " Beach", "Beach"), ("ansi-name.ini", "Caf\u{fffd}", "Café")]
    {
        let desk = Desk::new();
        desk.put("a.ini", fs::read(fixture(&format!("regions/{file}"))).unwrap());
        assert_eq!(desk.json("estate --regions a.ini --dir out")["regions"][1]["name"], label);
        let mut console = Console::new(&[("Home", 1000, 1000, 256), (held, 1001, 1000, 256)]);
        console.play(&desk.text("out/backup.txt"));
        for ((x, y), region) in &console.regions {
            assert_eq!(desk.terrain(&format!("out/backup/region-{x}-{y}.r32")), region.terrain);
        }
    }
}

#[test]
fn an_ini_reads_as_people_save_it() {
    let desk = Desk::new();
    let text = "; mine\n# old\n [ Île Bleue ] ; home\nLocation=\"1000 , 1001\" ; here\n\tSizeX = 600\nSizeY = '768'\n;Location = 1,1\n[B]\nlocation = 7,7\n";
    for bytes in as_people_save_it(text) {
        desk.put("a.INI", bytes);
        let (regions, notes) = found(desk.path(""));
        assert_eq!(regions, [("B".into(), 7, 256), (" Île Bleue".into(), 1000, 512)]);
        assert!(notes.contains("ignores location") && notes.contains("600 x 768"), "{notes}");
    }
}

#[test]
fn a_code_page_changes_the_label_and_not_the_name() {
    let desk = Desk::new();
    // E0 B8 begins a UTF-8 letter, and is still two bad bytes.
    desk.put("a.ini", b"[\xC4\xEE\xEC \xE0\xB8]\nLocation=1,1\n[Caf\xC3\xA9]\nLocation=2,1");
    assert!(found(desk.path("")).1.contains("--encoding"));
    let layout = read_regions(desk.path(""), Some("windows-1251")).unwrap().layout;
    let names: Vec<_> =
        layout.regions().iter().map(|region| (region.name(), region.console_name())).collect();
    let garbled = "\u{fffd}\u{fffd}\u{fffd} \u{fffd}\u{fffd}";
    assert_eq!(names, [(Some("Дом аё"), Some(garbled)), (Some("Café"), Some("Café"))]);
}

#[test]
fn names_that_garble_alike_are_left_out_of_the_backup() {
    let desk = Desk::new();
    desk.put("a.ini", b"[Caf\xE9]\nLocation=1,1\n[Caf\xE8]\nLocation=2,1");
    let warnings = desk.ok("estate --regions a.ini --preset classic --dir out").err;
    assert_eq!(warnings.matches("leaves it out").count(), 2);
}

#[test]
fn a_folder_yields_only_what_opensim_would_load() {
    let desk = Desk::new();
    fs::create_dir(desk.path("old")).unwrap();
    desk.put("old/a.ini", "[Parked]\nLocation=1,1");
    desk.put("new.ini.txt", "[Notepad]\nLocation=2,1");
    desk.put("notes.xml", "<notes/>");
    desk.put(
        "a.xml",
        r#"<Root><Config sim_name="R &amp; B" sim_location_x="3" sim_location_y="1"/></Root>"#,
    );
    let section = |name: &str, x: u32| {
        format!(
            r#"<Section Name="{name}"><Key Name="Location" Value="{x},1"/><Key Name="SizeX" Value="512"/><Key Name="SizeY" Value="512"/></Section>"#
        )
    };
    let xml = format!(
        "<?xml version=\"1.0\" encoding=\"utf-16\"?>\n<Nini>{}{}</Nini>",
        section("Île", 4),
        section("Second", 9)
    );
    for bytes in as_people_save_it(&xml) {
        desk.put("b.xml", bytes);
        let (regions, notes) = found(desk.path(""));
        assert_eq!(regions, [("R & B".into(), 3, 256), ("Île".into(), 4, 512)]);
        for words in
            ["new.ini.txt", "notes.xml", "stops OpenSim 0.9.2.2", "\"Second\" was left out"]
        {
            assert!(notes.contains(words), "{notes}");
        }
    }
    desk.put("b.xml", "<Nini><Section");
    desk.fails("estate --regions . --dir out", 1, &["b.xml", "damaged"]);
}
