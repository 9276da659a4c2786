use super::{
    law::{ALONG_THE_FLOW, HILLSLOPE_AREA},
    *,
};
use crate::{Preset, Recipe};

/// A strip one cell wide that drains west: its area at `x` is the length of the strip upstream.
fn profile(length: usize, steepness: f32, settings: &Erosion) -> Vec<f32> {
    let ramp = grid::from_fn(length + 1, 1, |x, _| x as f32);
    let steepness = grid::map(&ramp, |_| steepness);
    let ground = Ground {
        cell: 1,
        shore: ramp.clone(),
        steepness,
        start: ramp.clone(),
        bounds: None,
        open_rim: 0.0,
    };
    let law = Law::new(settings, 256.0);
    let mut level =
        Level::new(&ground, &law, 1, &ramp, Rows::at_cell_size(&ground.steepness, 1, 1), 0);
    let mut work = Workspace::new(length + 1, 1);
    level.route(&ramp, &mut work);
    level.balance(&mut work);
    grid::cells(&work.balanced).to_vec()
}

fn v_shaped(slope_limit: f32) -> Erosion {
    Erosion {
        amount: 0.7,
        slope_limit,
        valley_floor: 0.0,
        ..Recipe::new(Preset::Island, 0).erosion
    }
}

#[test]
fn a_river_follows_the_analytical_profile() {
    let (length, steepness, concavity) = (3000, 0.6, 0.66 * 0.7);
    // The integral of steepness * (1 + (length - x) / A)^-concavity.
    let antiderivative =
        |x: usize| (1.0 + (length - x) as f32 / HILLSLOPE_AREA).powf(1.0 - concavity);
    for (x, height) in profile(length, steepness, &v_shaped(80.0)).into_iter().enumerate().skip(1) {
        let exact = steepness * HILLSLOPE_AREA / (1.0 - concavity)
            * (antiderivative(0) - antiderivative(x));
        assert!((height / exact - 1.0).abs() < 0.01, "{height} against {exact} at {x}");
    }
}

#[test]
fn no_hillside_passes_the_slope_limit() {
    let steepest = profile(300, 3.0, &v_shaped(30.0))
        .windows(2)
        .map(|pair| pair[1] - pair[0])
        .fold(0.0, f32::max);
    assert!((steepest / ALONG_THE_FLOW - 30f32.to_radians().tan()).abs() < 1e-3);
}
