//! Plots, roads and water, on their way in and out.

use std::fs;

use super::{Grid, PAIR, dressing::without_ids};
use crate::{
    double::{Region, Version, element, with_element},
    layout::delivered::Parcel,
    support::fixture,
};

const TENANT: &str = "00000000-0000-4000-8000-0000000000aa";
const STREET: &str = "[[edit]]\ntool = 'street'\npoints = [[20, 128], [160, 128]]\n[[edit]]\ntool = 'pond'\npoints = [[200, 60]]\n";
const QUAY: &str =
    "[[edit]]\ntool = 'plot'\npoints = [[8, 8], [48, 28]]\nname = 'Quai d’Été & <co>'\n";

impl Grid {
    fn laid_out(&self, name: &str, edits: &str, flags: &str) {
        self.desk.put(
            "a.toml",
            format!("version = 3\npreset = 'classic'\nmin_height = 24\nmax_height = 28\n{edits}"),
        );
        self.desk.ok(&format!("generate --recipe a.toml {flags} -o {name}.oar"));
    }

    fn parcels(&self) -> Vec<(String, usize)> {
        let mut all: Vec<_> = self.regions()[0]
            .parcels
            .iter()
            .map(|xml| Parcel::of(xml))
            .map(|parcel| (parcel.name, parcel.area))
            .collect();
        all.sort();
        all
    }

    fn change_parcel(&self, name: &str, tag: &str, value: &str) {
        let mut state = self.double.state();
        let xml =
            state.regions[0].parcels.iter_mut().find(|xml| element(xml, "Name") == name).unwrap();
        *xml = with_element(xml, tag, value);
    }
}

#[test]
fn a_town_arrives_in_place_of_the_last_and_two_undos_bring_back_the_old_parcel() {
    for flags in ["", "--climate temperate --prims 60"] {
        let grid = Grid::pair();
        grid.change_parcel("Your Parcel", "Name", "My home");
        let original = grid.regions();
        grid.laid_out("a", STREET, flags);
        grid.laid_out("b", QUAY, flags);
        assert_eq!(grid.json("load a.oar --region Home")["regions"][0]["plots"], 10);
        let (town, first) = (grid.parcels(), grid.regions());
        assert!(
            town.len() == 11
                && town[0] == ("My home".into(), 65536 - 5760)
                && town[1] == ("Plot 1".into(), 576)
        );
        let Region { parcels, objects, textures, .. } = &first[0];
        assert!(
            parcels
                .iter()
                .all(|xml| element(xml, "OwnerID") == element(&original[0].parcels[0], "OwnerID"))
        );
        assert_eq!(*textures == original[0].textures, flags.is_empty());
        for name in ["Road", "Pond"] {
            let part = objects.values().find(|part| element(part, "Name") == name).expect(name);
            assert!(grid.double.state().assets.contains(element(part, "SculptTexture")));
        }

        grid.ok("load b.oar --region Home");
        assert_eq!(
            grid.parcels(),
            [("My home".into(), 65536 - 800), ("Quai d’Été & <co>".into(), 800)]
        );
        assert!(grid.regions()[0].objects.values().all(|part| element(part, "Name") != "Road"));
        grid.ok("undo --region Home");
        assert!(
            grid.parcels() == town
                && without_ids(grid.regions())[0].objects == without_ids(first)[0].objects
        );
        grid.ok("undo --region Home");
        assert!(grid.regions() == original);
    }
}

#[test]
fn a_plot_that_is_sold_or_changed_is_never_touched_by_a_send_or_an_undo() {
    for (tag, value) in [
        ("OwnerID", TENANT),
        ("Name", "Mine"),
        ("Description", "Mine"),
        ("Flags", "4"),
        ("LandingType", "1"),
        ("Category", "3"),
    ] {
        let grid = Grid::pair();
        grid.laid_out("a", STREET, "");
        grid.laid_out("b", QUAY, "");
        grid.ok("load a.oar --region Home");
        grid.change_parcel("Plot 3", tag, value);
        let parcels = grid.regions()[0].parcels.clone();
        for (line, is_told) in [("load b.oar", true), ("undo", false), ("undo", true)] {
            let told = grid.ok(&format!("{line} --region Home")).err;
            assert!(
                grid.regions()[0].parcels == parcels
                    && told.contains("The parcels of \"Home\" stay as they are") == is_told,
                "{tag}, {line}: {told}"
            );
            assert!(
                !is_told || tag == "Description" || told.contains("\" has been sold or changed")
            );
            assert!(
                tag == "Description"
                    || told.contains("which has been sold or changed, moves by up to"),
                "{told}"
            );
        }
    }
}

#[test]
fn parcels_that_could_lose_something_stay_and_the_rest_still_arrives() {
    type Change = fn(&mut Region);
    let changes: [(Version, Change, &str); 4] = [
        (Version::V0_8, |_| (), "needs OpenSim 0.9"),
        (Version::V0_9, |region| region.telehub = Some(TENANT.into()), "telehub"),
        (
            Version::V0_9,
            |region| region.parcels[0] = with_element(&region.parcels[0], "GroupID", TENANT),
            "has a group",
        ),
        (
            Version::V0_9,
            |region| region.parcels.push(region.parcels[0].clone()),
            "divided into parcels",
        ),
    ];
    for (version, change, reason) in changes {
        let grid = Grid::running(version, &PAIR);
        change(&mut grid.double.state().regions[0]);
        let before = grid.regions().remove(0);
        grid.laid_out("a", STREET, "");
        let told = grid.ok("load a.oar --region Home").err;
        let after = grid.regions().remove(0);
        assert!(
            told.contains(reason)
                && (after.parcels, after.telehub) == (before.parcels, before.telehub)
                && after.objects.len() > 3,
            "{told}"
        );
    }
}

#[test]
fn plots_that_take_the_whole_region_give_its_parcel_back() {
    let grid = Grid::pair();
    grid.change_parcel("Your Parcel", "Name", "My home");
    let original = grid.regions();
    grid.laid_out("a", "[[edit]]\ntool = 'plot'\npoints = [[0, 0], [128, 256]]\n[[edit]]\ntool = 'plot'\npoints = [[128, 0], [256, 256]]\n", "");
    grid.laid_out("b", QUAY, "");
    grid.ok("load a.oar --region Home");
    assert_eq!(grid.parcels(), [("Plot 1".into(), 32768), ("Plot 2".into(), 32768)]);
    grid.ok("load b.oar --region Home");
    assert_eq!(grid.parcels()[0], ("My home".into(), 65536 - 800));
    grid.ok("undo --region Home");
    grid.ok("undo --region Home");
    assert!(grid.regions() == original);
}

#[test]
fn a_send_that_fails_after_its_parcels_takes_them_back() {
    let grid = Grid::pair();
    grid.laid_out("a", STREET, "");
    grid.double.state().ignored_lines = vec!["load xml"];
    grid.fails("load a.oar --region Home", &["did not take"]);
}

#[test]
fn what_opensim_saved_of_a_layout_is_known_again_and_a_backup_of_one_opens() {
    let grid = Grid::of(&PAIR[..1]);
    let saved = fs::read_to_string(fixture("opensim/mark-1-layout.txt")).unwrap();
    let (plot, objects) = saved.split_once('\n').unwrap();
    let mut home = grid.regions().remove(0);
    home.parcels.push(with_element(plot, "OwnerID", element(&home.parcels[0], "OwnerID")));
    let part = |xml: &str| element(xml, "SceneObjectGroup").replace("<OtherParts />", "");
    home.objects = objects
        .lines()
        .map(part)
        .map(|part| (element(part.split_once("</FolderID>").unwrap().1, "UUID").into(), part))
        .collect();
    assert_eq!(home.objects.len(), 5);
    grid.double.state().regions[0] = home;
    for (name, ending) in [
        ("opensim/marker.r32", "r32"),
        ("backups/record-1-laid-out.json", "json"),
        ("backups/objects-1-laid-out.json", "objects.json"),
    ] {
        fs::copy(fixture(name), grid.desk.path("backup").with_extension(ending)).unwrap();
    }
    grid.ok("load backup.r32");
    let home = grid.regions().remove(0);
    assert_eq!(
        home.objects
            .values()
            .map(|part| (element(part, "Name"), element(part, "X")))
            .collect::<Vec<_>>(),
        [("Pond", "30")]
    );
    assert_eq!(grid.parcels(), [("Quay".into(), 128), ("Your Parcel".into(), 65536 - 128)]);
    assert_eq!(Parcel::of(&home.parcels[1]).squares[0], [12, 8]);
}
