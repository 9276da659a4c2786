//! Plots and streets.

use simterra::{Climate, InputFile, KeptBuilds, Preset, Recipe, StreetSides, Tool::*};

use super::{Place, SEA, assert_refused, edit, plain};
use crate::support::fixture;

fn hillside(x: f32, y: f32) -> f32 {
    26.0 + 0.08 * x + 0.1 * y
}

#[test]
fn a_rectangle_snaps_to_the_grid_and_has_the_height_and_the_bank_that_were_typed() {
    for degrees in [20.0f32, 45.0, 90.0] {
        let plot = edit(Plot, &[[129.0, 161.5], [95.0, 127.0]], 0.0, |plot| {
            (plot.height, plot.bank) = (Some(40.25), Some(degrees))
        });
        let place = Place::on(|_, _| 30.0, &[plot]).unwrap();
        let plot = place.delivered.plots().next().unwrap();
        assert_eq!(
            (plot.name.as_str(), plot.area, plot.squares[0], place.level_of(plot)),
            ("Plot 1", 1024, [96, 128], 40.25)
        );
        assert!(place.notes.contains("32 x 32 m"));
        let steepest = (128..200)
            .map(|x| place.sample([x, 144]) - place.sample([x + 1, 144]))
            .fold(0.0, f32::max);
        let wanted = degrees.to_radians().tan().abs().min(10.25);
        assert!((steepest - wanted).abs() < 0.02 * wanted, "{steepest} at {degrees}");
    }
}

#[test]
fn a_flatten_takes_a_bank_too() {
    let wall = edit(Flatten, &[[128.0, 128.0]], 20.0, |flatten| {
        (flatten.height, flatten.bank) = (Some(36.0), Some(90.0))
    });
    let place = Place::on(|_, _| 30.0, &[wall]).unwrap();
    assert_eq!([place.sample([138, 128]), place.sample([139, 128])], [36.0, 30.0]);
}

#[test]
fn a_polygon_is_level_between_its_samples_up_to_every_corner() {
    let corners = [[50.3, 60.7], [120.9, 48.2], [140.1, 110.6], [90.0, 90.0], [61.5, 131.1]];
    let place =
        Place::on(hillside, &[edit(Plot, &corners, 0.0, |plot| plot.bank = Some(90.0))]).unwrap();
    let level = place.level_of(place.delivered.plots().next().unwrap());
    for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        for step in 0..100u8 {
            assert_eq!(
                place.ground(
                    [0, 1]
                        .map(|axis| from[axis] + f32::from(step) / 100.0 * (to[axis] - from[axis]))
                ),
                level
            );
        }
    }
}

#[test]
fn a_quay_is_dry_and_a_channel_is_deep_at_its_wall() {
    let quay = edit(Plot, &[[100.0, 100.0], [160.0, 120.0]], 0.0, |plot| plot.bank = Some(90.0));
    let place =
        Place::on(|_, _| 19.0, &[quay, plain(Channel, &[[90.0, 91.0], [170.0, 91.0]], 16.0)])
            .unwrap();
    assert_eq!([100, 99].map(|y| place.sample([130, y])), [SEA + 1.0, SEA - 3.0]);
    assert_eq!(place.notes, "");
}

#[test]
fn plots_that_touch_share_a_level_unless_one_is_typed() {
    let next = |height| edit(Plot, &[[64.0, 32.0], [96.0, 64.0]], 0.0, |plot| plot.height = height);
    let first = plain(Plot, &[[32.0, 32.0], [64.0, 64.0]], 0.0);
    let shared = Place::on(hillside, &[first.clone(), next(None)]).unwrap();
    assert!(
        shared.delivered.plots().all(|plot| shared.level_of(plot) == 34.6)
            && shared.notes.is_empty()
    );
    let terraced = Place::on(hillside, &[first, next(Some(38.0))]).unwrap();
    assert_eq!([64, 65].map(|x| terraced.sample([x, 48])), [34.6, 38.0]);
    assert!(terraced.notes.contains("touches Plot 1"), "{}", terraced.notes);
}

#[test]
fn a_bad_plot_is_named_with_its_cure() {
    let first = plain(Plot, &[[32.0, 32.0], [64.0, 64.0]], 0.0);
    let refused = |points: &[[f32; 2]], words| {
        assert_refused(Place::on(hillside, &[first.clone(), plain(Plot, points, 0.0)]), words)
    };
    refused(&[[60.0, 60.0], [96.0, 96.0]], &["edit 2 (plot)", "overlaps Plot 1 (edit 1)", "Move"]);
    refused(&first.points, &["edit 2 (plot)", "overlaps"]);
    refused(
        &[[100.0, 100.0], [140.0, 140.0], [140.0, 100.0], [100.0, 140.0]],
        &["edit 2 (plot)", "crosses itself near 120,120", "Move a corner"],
    );
    refused(&[[100.0, 100.0], [101.0, 140.0]], &["edit 2 (plot)", "larger"]);
}

#[test]
fn a_street_has_its_plots_in_rows_and_each_is_entered_on_the_level() {
    for (sides, rows) in [
        (StreetSides::Both, &[92, 132][..]),
        (StreetSides::Left, &[132]),
        (StreetSides::Right, &[92]),
    ] {
        let street = edit(Street, &[[20.0, 128.0], [232.0, 128.0]], 6.0, |street| {
            (street.plots, street.sides, street.name) =
                (Some([32.0, 32.0]), Some(sides), Some("High Street".into()))
        });
        let place = Place::on(hillside, &[street]).unwrap();
        let mut plots: Vec<_> = place.delivered.plots().collect();
        plots.sort_by_key(|plot| plot.name[12..].parse::<usize>().unwrap());
        assert_eq!((plots.len(), plots[0].name.as_str()), (6 * rows.len(), "High Street 1"));
        for (number, plot) in plots.into_iter().enumerate() {
            let [x, y] = plot.squares[0];
            assert!(plot.area == 1024 && x == 20 + 36 * (number / rows.len()) && rows.contains(&y));
            let level = place.level_of(plot);
            assert!(
                (124..=132).all(|y| (place.sample([x + 16, y]) - level).abs() < 0.25),
                "{}",
                plot.name
            );
        }
        // No bank spoils the street.
        assert!((20..232).all(|x| {
            (125..=131).all(|y| (place.sample([x, y]) - place.sample([x, 128])).abs() < 0.01)
        }));
    }
}

#[test]
fn a_street_has_its_plots_on_ground_that_was_flattened_for_it() {
    for protect in [false, true] {
        let mut recipe = Recipe::new(Preset::Hills, 2);
        recipe.protect = protect;
        recipe.edits = vec![
            edit(simterra::Tool::Flatten, &[[128.0, 128.0]], 200.0, |site| {
                site.height = Some(30.0)
            }),
            plain(Street, &[[72.0, 128.0], [180.0, 128.0]], 6.0),
        ];
        let place = Place::of(&recipe).unwrap();
        let levels: Vec<f32> = place.delivered.plots().map(|plot| place.level_of(plot)).collect();
        assert_eq!((levels, place.notes.as_str()), (vec![30.0; 8], ""));
    }
}

#[test]
fn each_plot_of_a_winding_street_can_be_walked_onto() {
    let course = [[20.0, 30.0], [110.0, 100.0], [130.0, 200.0], [230.0, 220.0]];
    let place = Place::on(
        |x, y| hillside(x, y) + 2.0 * (x / 17.0).sin(),
        &[edit(Street, &course, 5.0, |street| street.plots = Some([16.0, 20.0]))],
    )
    .unwrap();
    let paved: Vec<[f32; 2]> = place
        .delivered
        .named(&["Road"])
        .flat_map(|mesh| &mesh.vertices)
        .map(|&[x, y, _]| [x, y])
        .collect();
    assert!(place.delivered.plots().count() >= 18);
    for plot in place.delivered.plots() {
        let is_a_way_in = |[x, y]: [usize; 2]| {
            let gate = [x as f32, y as f32];
            paved.iter().filter(|road| (road[0] - gate[0]).hypot(road[1] - gate[1]) < 5.0).any(
                |road| {
                    let step = (road[0] - gate[0]).hypot(road[1] - gate[1]) / 10.0;
                    let height = |count: u8| {
                        place.ground([0, 1].map(|axis| {
                            gate[axis] + f32::from(count) / 10.0 * (road[axis] - gate[axis])
                        }))
                    };
                    (0..10).all(|count| (height(count + 1) - height(count)).abs() <= 0.3 * step)
                },
            )
        };
        assert!(plot.area == 320 && plot.samples(256).any(is_a_way_in), "{}", plot.name);
    }
}

#[test]
fn a_street_counts_the_plots_that_it_leaves_out_and_makes_room_for_a_later_road() {
    let street = edit(Street, &[[8.0, 24.0], [248.0, 24.0]], 6.0, |street| {
        street.plots = Some([16.0, 24.0])
    });
    let rough = |x: f32, y: f32| {
        if y < 34.0 {
            30.0
        } else if x < 46.0 {
            18.0
        } else if x > 186.0 {
            45.0
        } else {
            30.0
        }
    };
    let place = Place::on(rough, std::slice::from_ref(&street)).unwrap();
    assert!(
        place.notes.contains(
            "has 7 plots, and leaves out 17: 3 too steep, 2 wet, 12 across a region's border"
        ),
        "{}",
        place.notes
    );

    let crossed =
        Place::on(|_, _| 30.0, &[street, plain(Road, &[[116.0, 24.0], [116.0, 120.0]], 6.0)])
            .unwrap();
    assert!(
        crossed
            .delivered
            .plots()
            .flat_map(|plot| plot.samples(256))
            .all(|[x, _]| x.abs_diff(116) > 3)
    );
    assert!(crossed.delivered.plots().count() >= 10 && !crossed.notes.contains("gives way"));
}

#[test]
fn a_street_spares_kept_builds_and_nothing_grows_on_a_plot() {
    let mut recipe = Recipe::new(Preset::Plains, 2);
    recipe.kept_builds =
        Some(KeptBuilds::new(InputFile::new(fixture("opensim/village.oar")).unwrap()));
    let before = simterra::generate(&recipe).unwrap().heightmap;
    (recipe.dressing.climate, recipe.dressing.trees) = (Climate::Temperate, 1.0);
    recipe.edits = vec![plain(Street, &[[20.0, 156.0], [236.0, 156.0]], 6.0)];
    let place = Place::of(&recipe).unwrap();
    assert!(
        place.notes.contains("on a build")
            && place.sample([60, 180]) == before.heights()[[180, 60]],
        "{}",
        place.notes
    );
    assert!(place.delivered.plots().count() > 3 && place.delivered.others.len() > 200);
    for plot in place.delivered.plots() {
        place.level_of(plot);
        assert!(
            place
                .delivered
                .others
                .iter()
                .all(|at| !plot.squares.contains(&at.map(|metres| metres as usize / 4 * 4)))
        );
    }
}
