//! New land around land that is kept.

mod estates;
mod landscape;
mod regions;

use simterra::Heightmap;

/// Checks one straight seam. `across(metres, along)` is the height so many metres past it: -1 is the last kept
/// sample, and 0 the first new one. A corner has two seams to meet, so the ends are left out.
#[track_caller]
fn check_seam(length: usize, case: &str, across: impl Fn(isize, usize) -> f32) {
    let steps = |at: isize| (2..length - 2).map(move |along| (at, along));
    let step = |(at, along): (isize, usize)| (across(at, along) - across(at - 1, along)).abs();
    for along in 2..length - 2 {
        let (seam, beside) = (step((0, along)), step((-1, along)).max(step((1, along))));
        assert!(seam <= beside + 1e-4, "{case}: a step of {seam} beside {beside}, {along} m along");
    }
    // A ridge or a ditch along the border bends every profile the same way.
    let mean_rise = |from: isize, to: isize| {
        steps(0).map(|(_, along)| across(to, along) - across(from, along)).sum::<f32>()
            / length as f32
    };
    let bend = (mean_rise(0, 3) - mean_rise(-4, -1)) / 3.0;
    assert!(bend.abs() < 0.25, "{case}: the slope turns by {bend} along the whole seam");
}

fn at(terrain: &Heightmap, x: isize, y: isize) -> f32 {
    terrain.heights()[[y as usize, x as usize]]
}
