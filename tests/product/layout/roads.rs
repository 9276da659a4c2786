//! Road surfaces, and roads that find their own way.

use simterra::{Preset, Recipe, RoadSurface, Stroke, Tool::*};

use super::{Place, edit, plain};

fn surfaced(points: &[[f32; 2]], width: f32, surface: RoadSurface) -> Stroke {
    edit(Road, points, width, |road| road.surface = Some(surface))
}

fn rolling(x: f32, y: f32) -> f32 {
    35.0 + 4.0 * (x / 31.0).sin() + 3.0 * (y / 23.0).cos()
}

#[test]
fn a_surface_moves_no_height_and_lies_just_over_its_road_in_one_layer_even_at_a_junction() {
    let courses = [[[20.0, 100.0], [236.0, 150.0]], [[100.0, 20.0], [150.0, 236.0]]];
    let bare = Place::on(rolling, &courses.map(|course| plain(Road, &course, 6.0))).unwrap();
    let place =
        Place::on(rolling, &courses.map(|course| surfaced(&course, 6.0, RoadSurface::Paved)))
            .unwrap();
    assert!(place.land == bare.land && bare.delivered.meshes.is_empty());
    for ([from, to], step) in
        courses.into_iter().flat_map(|course| (0..=200u8).map(move |step| (course, step)))
    {
        for aside in [-1.9, 0.13, 1.9] {
            let at = [0, 1].map(|axis| {
                from[axis]
                    + f32::from(step) / 200.0 * (to[axis] - from[axis])
                    + aside * [1.0, -1.0][axis]
            });
            let layers = |margin| {
                place
                    .delivered
                    .meshes
                    .iter()
                    .flat_map(|mesh| mesh.heights_at(at, margin))
                    .collect::<Vec<f32>>()
            };
            assert!(layers(-0.002).len() <= 1 && !layers(0.002).is_empty(), "{at:?}");
            assert!(
                layers(0.002).iter().all(|top| (0.15..0.35).contains(&(top - place.ground(at)))),
                "{at:?}"
            );
        }
    }
    // Its sides go into the ground, so that it has a thickness. The other open edges are where two pieces meet.
    for (number, mesh) in place.delivered.meshes.iter().enumerate() {
        for [x, y, z] in mesh.open_edges().into_iter().flatten() {
            let others =
                place.delivered.meshes.iter().enumerate().filter(|(other, _)| *other != number);
            let mut shared = others.flat_map(|(_, mesh)| &mesh.vertices);
            assert!(
                z < place.ground([x, y]) - 0.2
                    || shared.any(|at| (at[0] - x).hypot(at[1] - y) + (at[2] - z).abs() < 0.01)
            );
        }
    }
}

#[test]
fn a_path_ends_under_the_paving_that_it_meets() {
    let roads = [
        surfaced(&[[20.0, 128.0], [236.0, 128.0]], 8.0, RoadSurface::Paved),
        surfaced(&[[128.0, 20.0], [128.0, 236.0]], 3.0, RoadSurface::Path),
    ];
    let place = Place::on(|_, _| 30.0, &roads).unwrap();
    let layers = |at| {
        place
            .delivered
            .meshes
            .iter()
            .flat_map(|mesh| mesh.heights_at(at, 0.0))
            .map(|top| (100.0 * (top - 30.0)).round() as i32)
            .collect::<Vec<_>>()
    };
    assert_eq!([[128.3, 128.6], [128.3, 100.6]].map(layers), [[25], [19]]);
}

#[test]
fn a_way_up_a_steep_hillside_has_switchbacks_and_keeps_its_grade() {
    let (ends, hillside) = ([[128.0, 40.0], [128.0, 160.0]], |_, y: f32| 25.0 + 0.35 * y);
    let way = |find_way| {
        edit(Road, &ends, 4.0, |road| {
            (road.find_way, road.surface) = (find_way, Some(RoadSurface::Gravel))
        })
    };
    assert!(Place::on(hillside, &[way(false)]).unwrap().notes.contains("cannot keep a grade"));
    let place = Place::on(hillside, &[way(true)]).unwrap();
    assert_eq!(place.notes, "");
    let tops = place
        .delivered
        .meshes
        .iter()
        .flat_map(|mesh| &mesh.vertices)
        .filter(|&&[x, y, z]| z > place.ground([x, y]));
    let (mut steep, mut all, mut earthwork) = (0, 0, 0.0);
    for &[x, y, _] in tops.filter(|[x, y, _]| x.fract().abs() < 0.01 && y.fract().abs() < 0.01) {
        let rise = |east: f32, north: f32| {
            place.ground([x + east, y + north]) - place.ground([x - east, y - north])
        };
        steep += usize::from(rise(0.5, 0.0).hypot(rise(0.0, 0.5)) > 0.15);
        (all, earthwork) = (all + 1, earthwork + (place.ground([x, y]) - hillside(x, y)).abs());
    }
    // To climb 42 m at 12% it needs 350 m, each 4 m wide.
    assert!(
        all > 500 && steep < all / 4 && earthwork / (all as f32) < 1.5,
        "{all} {steep} {earthwork}"
    );
    assert!(ends.iter().all(|&end| (place.ground(end) - hillside(0.0, end[1])).abs() < 0.1));
}

#[test]
fn a_way_goes_around_a_plot_and_a_pond_and_is_found_again_on_other_land() {
    let way = edit(Road, &[[30.0, 128.0], [226.0, 128.0]], 4.0, |road| {
        (road.find_way, road.surface) = (true, Some(RoadSurface::Path))
    });
    let edits = [
        plain(Plot, &[[72.0, 100.0], [104.0, 156.0]], 0.0),
        plain(Pond, &[[170.0, 128.0]], 30.0),
        way.clone(),
    ];
    let place = Place::on(|_, _| 30.0, &edits).unwrap();
    let is_clear = |&[x, y, _]: &[f32; 3]| {
        (x - 170.0).hypot(y - 128.0) > 12.0
            && !((73.0..103.0).contains(&x) && (101.0..155.0).contains(&y))
    };
    assert!(
        place.delivered.named(&["Road"]).flat_map(|mesh| &mesh.vertices).all(is_clear)
            && place.notes.is_empty()
    );

    let keeps_its_grade = |&seed: &u64| {
        let mut recipe = Recipe::new(Preset::Mountains, seed);
        recipe.edits.push(way.clone());
        simterra::generate(&recipe).unwrap().notes.is_empty()
    };
    let kept = (0..12).filter(keeps_its_grade).count();
    assert!(kept >= 11, "{kept}");
}
