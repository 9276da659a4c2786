//! A town's parcels, roads and water, in a real OpenSim.

use std::fs;

use super::{
    restarted,
    server::{Installed, Saved},
};
use crate::{
    double::{element, with_element},
    layout::delivered::{Delivered, Parcel},
    support::{archive, fixture},
};

fn sorted(parcels: impl IntoIterator<Item = Parcel>) -> Vec<Parcel> {
    let mut parcels = Vec::from_iter(parcels);
    parcels.sort_by(|a, b| a.name.cmp(&b.name));
    parcels
}

fn parcels_of(region: &Saved) -> Vec<Parcel> {
    sorted(region.parcels.iter().map(|xml| Parcel::of(xml)))
}

/// A load gives a parcel other ids, and changes nothing else of it.
fn without_ids(region: &Saved) -> Vec<String> {
    region
        .parcels
        .iter()
        .map(|xml| with_element(&with_element(xml, "GlobalID", ""), "LocalID", ""))
        .collect()
}

#[test]
fn a_town_arrives_by_name_and_area_survives_a_restart_and_is_undone_but_for_a_changed_plot() {
    let Some(installed) = Installed::with("") else { return };
    let desk = &installed.desk;
    installed.sim("setup");
    let mut server = installed.start(&[]);
    let [original, _] = server.regions();
    let is_new = !original.materials.is_empty();
    let [town, island] = ["harbour-town", "home-island"].map(|name| {
        let recipe = fs::read_to_string(fixture(&format!("recipes/{name}.toml"))).unwrap();
        desk.put("a.toml", recipe.replace("\"Quay\"", "\"Quai d’Été & <co>\""));
        desk.ok(&format!("generate --recipe a.toml --prims 100 -o {name}.oar"));
        Delivered::of(&desk.bytes(&format!("{name}.oar")))
    });
    let count = |delivered: &Delivered| delivered.meshes.len() + delivered.others.len();
    let (objects, wanted) = ([count(&town), count(&island)], sorted(town.parcels));

    let told = installed.sim("load harbour-town.oar --region Home").err;
    let mut server = restarted(&installed, server);
    let [first, _] = server.regions();
    assert!(
        wanted.len() > 20
            && first.ours.len() == objects[0]
            && told.contains("needs OpenSim 0.9") != is_new,
        "{told}"
    );
    if is_new {
        assert_eq!(parcels_of(&first), wanted);
        assert!(
            first
                .parcels
                .iter()
                .all(|xml| element(xml, "OwnerID") == element(&original.parcels[0], "OwnerID"))
        );
    }
    installed.sim("load home-island.oar --region Home");
    let mut server = restarted(&installed, server);
    let [second, _] = server.regions();
    assert_eq!((second.objects.len(), second.parcels.len()), (objects[1], 1 + usize::from(is_new)));
    installed.sim("undo --region Home");
    let [back, _] = server.regions();
    assert_eq!((parcels_of(&back), back.objects.len()), (parcels_of(&first), objects[0]));
    installed.sim("undo --region Home");
    let mut server = restarted(&installed, server);
    let [last, _] = server.regions();
    assert_eq!((without_ids(&last), last.objects.len()), (without_ids(&original), 0));

    // A whole archive gives its plots to the estate's owner, and they are known as ours.
    let whole = server.saved_after(&[
        "change region Home",
        &format!("load oar \"{}\"", desk.path("harbour-town.oar").display()),
    ]);
    assert_eq!(parcels_of(&whole), wanted);
    if !is_new {
        return;
    }
    installed.sim("load home-island.oar --region Home");
    let [home, _] = server.regions();
    assert_eq!(parcels_of(&home), sorted(island.parcels));

    let changed: Vec<String> =
        home.parcels.iter().map(|xml| xml.replace("<Name>House<", "<Name>Mine<")).collect();
    let manifest = "<archive major_version=\"0\" minor_version=\"8\"></archive>";
    let files = [
        ("archive.xml", manifest),
        ("landdata/a.xml", &changed[0]),
        ("landdata/b.xml", &changed[1]),
    ];
    desk.put("changed.oar", archive(&files.map(|(path, xml)| (path, xml.as_bytes()))));
    let before = server.saved_after(&[
        "change region Home",
        &format!("load oar --merge --force-parcels \"{}\"", desk.path("changed.oar").display()),
    ]);
    assert!(
        installed
            .sim("load harbour-town.oar --region Home")
            .err
            .contains("\"Mine\" has been sold or changed")
    );
    assert_eq!(server.regions()[0].parcels, before.parcels);
}
