//! Textures, objects and the landing point, on their way in and out.

use std::{collections::BTreeSet, fs};

use super::{Grid, PAIR};
use crate::{
    double::{Region, Version, element, with_element},
    support::fixture,
};

const STRANGER: &str = "00000000-0000-4000-8000-0000000000aa";
const BENCH: &str = "cd618585-a6f4-4ac7-a660-2dd1b765403a";

/// Objects that come back have other ids.
pub(crate) fn without_ids(mut regions: Vec<Region>) -> Vec<Region> {
    for region in &mut regions {
        let anonymous =
            region.objects.iter().map(|(id, part)| (part.replace(id, ""), String::new()));
        let count = region.objects.len();
        region.objects = anonymous.collect();
        assert_eq!(region.objects.len(), count, "an object is there twice");
    }
    regions
}

impl Grid {
    /// Makes `NAME.oar`, and gives its count of prims.
    fn dressed(&self, name: &str, flags: &str) -> usize {
        let made =
            self.desk.json(&format!("generate --preset bay --prims 150 {flags} -o {name}.oar"));
        made["dressing"]["prims"].as_u64().unwrap() as usize
    }

    fn home(&self) -> Region {
        self.regions().remove(0)
    }

    fn change_home(&self, change: impl FnOnce(&mut Region)) {
        change(&mut self.double.state().regions[0]);
    }
}

fn ids(region: &Region) -> BTreeSet<String> {
    region.objects.keys().cloned().collect()
}

#[test]
fn a_second_send_replaces_the_first_and_two_undos_take_both_back() {
    for version in [Version::V0_9, Version::V0_8] {
        let grid = Grid::running(version, &PAIR);
        grid.double.state().selected = Some(1);
        let counts = [
            grid.dressed("a", "--seed 1 --climate temperate"),
            grid.dressed("b", "--seed 2 --climate desert"),
        ];
        let run = grid.ok("load a.oar --region Home");
        grid.double.state().restart();
        let first = grid.regions();
        assert!(
            counts[0] > 100 && first[0].objects.len() == counts[0] && first[1] == grid.original[1]
        );
        let has_landing = element(&first[0].parcels[0], "LandingType") == "1";
        assert!(
            has_landing == (version == Version::V0_9)
                && has_landing != run.err.contains("needs OpenSim 0.9"),
            "{}",
            run.err
        );
        assert_eq!(first[0].textures[..4] == first[0].textures[4..], version == Version::V0_9);
        let owner = element(&first[0].parcels[0], "OwnerID");
        assert!(first[0].objects.values().all(|part| element(part, "OwnerID") == owner));
        let meshes = first[0]
            .objects
            .values()
            .map(|part| element(part, "SculptTexture"))
            .filter(|id| !id.is_empty());
        let assets = grid.double.state().assets.clone();
        assert!(
            first[0].textures[..4]
                .iter()
                .map(String::as_str)
                .chain(meshes)
                .all(|id| assets.contains(id))
        );

        grid.double.state().selected = Some(1);
        grid.ok("load b.oar --region Home");
        assert!(
            grid.home().objects.len() == counts[1]
                && ids(&grid.home()).is_disjoint(&ids(&first[0]))
        );
        grid.ok("undo --region Home");
        assert!(without_ids(grid.regions()) == without_ids(first));
        grid.ok("undo --region Home");
        assert_eq!(grid.double.state().selected, Some(1));
        grid.double.state().restart();
        assert!(grid.is_as_it_was());
    }
}

#[test]
fn no_two_regions_and_no_two_sends_share_an_id() {
    let grid = Grid::pair();
    let count = grid.dressed("a", "--seed 1 --climate tropical");
    let mut all = BTreeSet::new();
    for region in ["Home", "1001,1000", "Home"] {
        grid.ok(&format!("load a.oar --region {region}"));
        all.extend(grid.regions().iter().flat_map(ids));
    }
    assert_eq!((all.len(), grid.home().objects.len()), (3 * count, count));
}

#[test]
fn what_the_owner_has_changed_is_theirs_through_a_send_and_an_undo() {
    let grid = Grid::pair();
    grid.dressed("a", "--seed 1 --climate temperate");
    grid.dressed("b", "--seed 2 --climate alpine");
    grid.ok("load a.oar --region Home");
    let changes: [fn(&str) -> String; 6] = [
        |part| with_element(part, "Name", "My oak"),
        |part| with_element(part, "Z", 99),
        |part| with_element(part, "Description", "mine"),
        |part| part.replacen(element(part, "OwnerID"), STRANGER, 1),
        |part| {
            part.replace("<Scale>", "<TaskInventory><TaskInventoryItem><Name>note</Name></TaskInventoryItem></TaskInventory><Scale>")
        },
        |part| part.replace("<Scale>", "<Text>For sale</Text><Scale>"),
    ];
    grid.change_home(|home| {
        home.objects.values_mut().zip(changes).for_each(|(part, change)| *part = change(part));
        home.telehub = home.objects.keys().nth(changes.len()).cloned();
    });
    let theirs: Vec<_> = grid.home().objects.into_iter().take(changes.len() + 1).collect();
    let run = grid.ok("load b.oar --region Home");
    assert!(run.err.contains("erase its telehub"), "{}", run.err);
    grid.change_home(|home| home.textures[2] = STRANGER.into());
    grid.ok("undo --region Home");
    grid.ok("undo --region Home");
    let home = grid.home();
    assert_eq!(home.objects.into_iter().collect::<Vec<_>>(), theirs);
    assert!(
        home.telehub.is_some()
            && home.textures[2] == STRANGER
            && home.textures[3..] == grid.original[0].textures[3..]
    );
}

#[test]
fn an_undo_leaves_a_landing_point_that_the_owner_has_moved_and_a_tree_that_they_cut_down() {
    let grid = Grid::pair();
    let count = grid.dressed("a", "--seed 1 --climate temperate");
    grid.ok("load a.oar --region Home");
    grid.ok("load new.r32 --region Home");
    assert_eq!(grid.home().objects.len(), count, "a plain file loads as it always did");
    grid.change_home(|home| {
        home.objects.pop_first();
        home.parcels[0] = with_element(&home.parcels[0], "UserLocation", "&lt;9, 9, 30&gt;");
    });
    grid.ok("undo --region Home");
    assert_eq!(grid.home().objects.len(), count - 1);
    grid.ok("undo --region Home");
    assert!(grid.home().objects.is_empty() && grid.home().parcels[0].contains("9, 9, 30"));
}

#[test]
fn a_parcel_is_loaded_only_where_nothing_can_be_lost() {
    type Change = fn(&mut Region);
    let cases: [(Change, &str); 5] = [
        (|home| home.telehub = Some(BENCH.into()), "telehub"),
        (|home| home.parcels.push(home.parcels[0].clone()), "divided"),
        (
            |home| home.parcels[0] = with_element(&home.parcels[0], "GroupID", STRANGER),
            "has a group",
        ),
        (|home| home.parcels[0] = with_element(&home.parcels[0], "SalePrice", 10), "sold"),
        (
            |home| {
                home.parcels[0] = home.parcels[0].replace(
                    "<ParcelAccessList />",
                    "<ParcelAccessList><ParcelAccessEntry/></ParcelAccessList>",
                )
            },
            "ban list",
        ),
    ];
    for (change, reason) in cases {
        let grid = Grid::pair();
        let count = grid.dressed("a", "--seed 1 --climate temperate");
        grid.change_home(change);
        let (before, run, after) = (grid.home(), grid.ok("load a.oar --region Home"), grid.home());
        assert!(run.err.contains(reason) && run.err.contains("stand at"), "{}", run.err);
        assert!(
            (before.parcels, before.telehub, count)
                == (after.parcels, after.telehub, after.objects.len())
        );
    }
}

#[test]
fn nothing_is_planted_on_a_build_or_on_a_tenants_parcel() {
    let grid = Grid::pair();
    grid.desk
        .ok("generate --preset hills --seed 1 --climate temperate --trees 1 --prims 3000 -o a.oar");
    grid.change_home(|home| {
        // The tenant has the first 6 of 64 rows.
        let squares = |tenants: &str, others: &str| {
            tenants.repeat(64) + &others.repeat(616) + if others == "/" { "//8=" } else { "AAA=" }
        };
        let tenants = with_element(
            &with_element(&home.parcels[0], "Bitmap", squares("/", "A")),
            "OwnerID",
            STRANGER,
        );
        home.parcels = vec![with_element(&home.parcels[0], "Bitmap", squares("A", "/")), tenants];
        home.is_built = true;
    });
    let run = grid.ok("load a.oar --region Home");
    assert!(
        run.err.contains("in the way of builds") && run.err.contains("another person owns"),
        "{}",
        run.err
    );
    for part in grid.home().objects.values() {
        let [x, y] = ["X", "Y"].map(|axis| element(part, axis).parse::<f32>().unwrap());
        assert!(
            y >= 24.0 && element(part, "OwnerID") != STRANGER && (x - 190.0).hypot(y - 70.0) > 2.0
        );
    }
}

#[test]
fn the_terrain_alone_and_own_textures_leave_the_rest_as_it_is() {
    let grid = Grid::pair();
    let count = grid.dressed("a", "--seed 1 --climate winter --own-textures");
    grid.ok("load a.oar --region Home --terrain-only");
    assert!(
        Region { terrain: grid.original[0].terrain.clone(), ..grid.home() } == grid.original[0]
    );
    grid.dressed("b", "--seed 1 --climate desert");
    for line in ["load a.oar --region Home", "load b.oar --region Home", "load a.oar --region Home"]
    {
        grid.ok(line);
    }
    let (home, original) = (grid.home(), &grid.original[0]);
    assert!(
        (&home.textures, home.corners, home.objects.len())
            == (&original.textures, original.corners, count)
    );
}

#[test]
fn a_line_that_opensim_ignores_fails_the_send_and_leaves_nothing_behind() {
    for (line, words) in [
        ("load xml", "did not take"),
        ("set terrain pbr", "ground textures"),
        ("load oar --merge --force", "landing point"),
    ] {
        let grid = Grid::pair();
        grid.dressed("a", "--seed 1 --climate temperate");
        grid.double.state().ignored_lines = vec![line];
        grid.fails("load a.oar --region Home", &[words, "--terrain-only", "has its old land"]);
    }
}

#[test]
fn an_estate_arrives_dressed_and_a_backup_brings_its_dressing_back() {
    let grid = Grid::pair();
    let made = grid.desk.json(
        "estate --layout 2x1 --at 1000,1000 --seed 1 --climate alpine --prims 100 --dir estate",
    );
    grid.ok("load estate");
    let dressed = grid.regions();
    assert_eq!(made["dressing"]["prims"], dressed[0].objects.len() + dressed[1].objects.len());
    assert!(dressed[0].textures == dressed[1].textures && dressed[0].corners == dressed[1].corners);
    let undone = grid.json("undo --last");
    assert!(grid.is_as_it_was());
    grid.ok(&format!("load '{}' --region Home", undone["regions"][0]["backup"].as_str().unwrap()));
    assert!(without_ids(grid.regions())[0] == without_ids(dressed)[0]);

    // The archives of the earlier estate are still in the folder.
    grid.ok("undo --region Home");
    grid.desk.ok("estate --layout 2x1 --at 1000,1000 --seed 2 --dir estate --force");
    grid.ok("load estate");
    assert!(grid.regions().iter().all(|region| region.objects.is_empty()));
}

#[test]
fn the_console_scripts_dress_the_selected_region_and_take_the_objects_out_again() {
    let grid = Grid::pair();
    let made = grid.desk.json("generate --seed 3 --climate tropical --at 1001,1000");
    let dress = made["console"].as_array().unwrap().last().unwrap().as_str().unwrap();
    grid.double.state().selected = Some(1);
    (0..2).for_each(|_| grid.double.state().type_in(dress));
    let [home, other] = &grid.regions()[..] else { unreachable!() };
    assert!(
        *home == grid.original[0]
            && made["dressing"]["prims"] == other.objects.len()
            && other.textures != home.textures
    );
    grid.double.state().type_in(&dress.replace("dress.txt", "undress.txt"));
    assert!(grid.regions()[1].objects.is_empty());
}

#[test]
fn the_marks_that_both_servers_saved_and_a_stored_backup_are_still_known() {
    let grid = Grid::of(&PAIR[..1]);
    let saved = fs::read_to_string(fixture("opensim/mark-1.txt")).unwrap();
    let part = |(number, xml): (usize, &str)| {
        (number.to_string(), element(xml, "SceneObjectGroup").replace("<OtherParts />", ""))
    };
    grid.change_home(|home| home.objects = saved.lines().enumerate().map(part).collect());
    grid.ok("save -o home.oar");
    let run = grid.desk.ok("generate --seed 1 --keep-builds home.oar -o around.r32");
    assert!(run.err.contains("has 6 of them") && run.out.contains("0 found"), "{}", run.err);

    grid.change_home(|home| home.objects.clear());
    for (name, ending) in [
        ("opensim/marker.r32", "r32"),
        ("backups/record-1-dressed.json", "json"),
        ("backups/objects-1.json", "objects.json"),
    ] {
        fs::copy(fixture(name), grid.desk.path("backup").with_extension(ending)).unwrap();
    }
    grid.ok("load backup.r32");
    let home = grid.home();
    let names: BTreeSet<_> =
        home.objects.values().map(|part| (element(part, "Name"), element(part, "X"))).collect();
    assert_eq!(names, [("Pine 1", "52.89"), ("Rock", "30.65")].into());
    assert!(
        home.textures[0] == "da531cde-5bd6-5f77-8e09-f84d37e3c6a3"
            && home.parcels[0].contains("30, 40, 14.5")
    );
}

#[test]
fn the_owners_landing_point_stays_on_ground_that_their_builds_keep() {
    for (place, stays) in [("60.5, 180, 77", true), ("10, 10, 77", false)] {
        let grid = Grid::of(&PAIR[..1]);
        grid.change_home(|home| {
            let parcel = with_element(&home.parcels[0], "UserLocation", format!("&lt;{place}&gt;"));
            (home.parcels[0], home.is_built) = (with_element(&parcel, "LandingType", 1), true);
            home.terrain = crate::support::encode(
                &crate::support::read(fixture("opensim/village.oar")),
                simterra::format::Format::R32,
            );
        });
        let before = grid.home().parcels;
        grid.ok("save -o home.oar");
        grid.dressed("a", "--seed 1 --climate temperate --keep-builds home.oar");
        grid.ok("load a.oar");
        assert_eq!(grid.home().parcels == before, stays);
    }
}
