//! Beaches, ponds and streams.

use base64::{Engine, engine::general_purpose::STANDARD as BASE64};
use simterra::{RoadSurface, Tool::*};

use super::{Place, SEA, WATER, assert_refused, delivered::text, edit, plain};

/// A terrace 12 m above the sea, a steep bank, and then a gentle shore at 40 m north.
fn terrace(_: f32, y: f32) -> f32 {
    SEA + 0.05 * (y.min(120.0) - 40.0) + 0.5 * (y.clamp(120.0, 136.0) - 120.0)
}

#[test]
fn a_beach_slopes_evenly_through_the_waterline_even_if_it_was_drawn_beside_the_shore() {
    let cliff = |_, y: f32| (SEA + y - 100.0).clamp(12.0, 28.0);
    for north in [100.0, 130.0] {
        let place =
            Place::on(cliff, &[plain(Beach, &[[80.0, north], [170.0, north]], 30.0)]).unwrap();
        assert!(
            (86..=114)
                .all(|y| (place.sample([128, y]) - SEA - 0.1 * (y as f32 - 100.0)).abs() < 0.05)
        );
        assert_eq!(place.sample([10, 104]), 24.0);
    }
    assert!(
        Place::on(cliff, &[plain(Beach, &[[80.0, 230.0]], 30.0)])
            .unwrap()
            .notes
            .contains("Edit 1 (beach) has no shore")
    );
}

#[test]
fn a_beach_that_is_drawn_far_inland_takes_only_the_nearest_shore_and_says_so() {
    let ridge = |_, y: f32| (SEA + 45.0 - (y - 128.0).abs()).clamp(12.0, 28.0);
    let place = Place::on(ridge, &[plain(Beach, &[[128.0, 118.0], [128.0, 134.0]], 20.0)]).unwrap();
    assert!(place.notes.contains("Edit 1 (beach) is drawn 35 m from"), "{}", place.notes);
    assert!(place.sample([128, 89]) < SEA + 1.5);
    assert_eq!(place.sample([128, 167]), SEA + 6.0);
}

#[test]
fn a_stream_leaves_its_pond_falls_down_the_bank_and_reaches_the_sea_in_a_shallow_bed() {
    let pond = edit(Pond, &[[128.0, 170.0]], 24.0, |pond| pond.height = Some(31.5));
    let place =
        Place::on(terrace, &[pond, plain(Stream, &[[128.0, 168.0], [128.0, 100.0]], 3.0)]).unwrap();
    assert_eq!(place.notes, "");
    place.assert_no_water_hangs();
    place.assert_no_stream_climbs();
    let level_at = |y: f32| {
        (0..512u16)
            .flat_map(|x| {
                place
                    .delivered
                    .named(WATER)
                    .flat_map(move |mesh| mesh.heights_at([f32::from(x) / 2.0, y], 0.0))
            })
            .fold(0.0, f32::max)
    };
    assert!((level_at(170.3) - 31.5).abs() < 0.01);
    for y in (46..170).step_by(3) {
        let (level, bed) =
            (level_at(y as f32), (0..256).map(|x| place.sample([x, y])).fold(f32::MAX, f32::min));
        assert!(level > bed && level > terrace(0.0, y as f32) - 4.0, "{level} over {bed} at {y}");
    }
    assert!(
        place
            .delivered
            .named(&["Waterfall"])
            .flat_map(|mesh| &mesh.vertices)
            .all(|at| (114.0..142.0).contains(&at[1]))
    );
    for name in WATER {
        let xml = &place.delivered.meshes.iter().find(|mesh| mesh.name == *name).expect(name).xml;
        let [sliding, faces] =
            ["TextureAnimation", "TextureEntry"].map(|tag| BASE64.decode(text(xml, tag)).unwrap());
        assert!(
            text(xml, "Flags") == "Phantom"
                && sliding.len() == 16
                && sliding[0] & 1 == 1
                && faces[20] > 0
        );
    }
}

#[test]
fn a_streams_mouth_is_open_to_the_sea() {
    let place =
        Place::on(terrace, &[plain(Stream, &[[128.0, 110.0], [128.0, 20.0]], 3.0)]).unwrap();
    assert!((20..42).all(|y| place.sample([128, y]) < SEA));
}

#[test]
fn a_road_crosses_a_stream_above_its_water() {
    let road = edit(Road, &[[60.0, 80.0], [200.0, 80.0]], 5.0, |road| {
        road.surface = Some(RoadSurface::Gravel)
    });
    let place =
        Place::on(terrace, &[plain(Stream, &[[128.0, 110.0], [128.0, 30.0]], 3.0), road]).unwrap();
    let level = place
        .delivered
        .named(WATER)
        .flat_map(|mesh| mesh.heights_at([128.1, 80.1], 0.0))
        .next()
        .unwrap();
    assert!(place.ground([128.1, 80.1]) > level + 0.2 && place.notes.is_empty(), "{}", place.notes);
    place.assert_no_water_hangs();
}

#[test]
fn water_that_cannot_be_is_named_with_its_cure() {
    let refused = |stroke, words: &[&str]| {
        assert_refused(Place::on(terrace, &[plain(Smooth, &[[9.0, 9.0]], 4.0), stroke]), words)
    };
    let pond = |at, height| edit(Pond, &[at], 24.0, |pond| pond.height = height);
    refused(
        pond([128.0, 170.0], Some(40.0)),
        &["edit 2 (pond)", "no rim", "Lower its water to 31.7 m"],
    );
    refused(
        pond([128.0, 44.0], None),
        &["edit 2 (pond)", "no rim on its south side", "Move it inland"],
    );
    refused(pond([6.0, 170.0], None), &["edit 2 (pond)", "no rim at the edge", "Move it"]);
    refused(pond([128.0, 170.0], Some(19.0)), &["edit 2 (pond)", "not above the sea"]);
    refused(
        plain(Stream, &[[128.0, 100.0], [128.0, 200.0]], 3.0),
        &["edit 2 (stream)", "uphill from 128,100", "Draw it downhill"],
    );
    refused(
        plain(Stream, &[[128.0, 10.0], [128.0, 200.0]], 3.0),
        &["edit 2 (stream)", "uphill", "Start it at a spring"],
    );
    assert_refused(
        Place::on(|x, _| 21.0 + x, &[pond([128.0, 128.0], None)]),
        &["edit 1 (pond)", "no rim on its west side", "hollow"],
    );
}
