//! Where the land is steep and where it is flat: the ground that erosion starts from.

use super::{
    coast::Shore,
    cone::raise_cone,
    erosion::{Ground, LOWLAND_STEEPNESS},
};
use crate::{
    Form, Relief,
    base::{
        grid::{self, Grid},
        math::{lerp, smoothstep},
    },
    land::geometry::canvas::Canvas,
};

/// The rise per metre of a beach, between the rivers that cross it.
const BEACH_STEEPNESS: f32 = 0.13;

/// From 0 on the lowland to 1 in the highest hills.
pub(in crate::land) fn hilliness(canvas: &Canvas, relief: &Relief, shore: &Shore) -> Grid {
    /// Ground counts as far inland when this share of the land is nearer to the shore.
    const FAR_INLAND: f32 = 0.9;
    /// What it scores there, in spreads of the hills' field.
    const INLAND_SCORE: f32 = 3.5;
    /// The power of the land's size by which the share of lowland shrinks.
    const LESS_LOWLAND: f32 = -0.22;
    /// The share of the other land that climbs to the highest hills. The lowland's share adds to it, up to the second.
    const FOOTHILLS: f32 = 0.45;
    const MOST_EXTRA_FOOTHILLS: f32 = 0.3;

    let on_land = |x: usize, y: usize| shore.distance[[y, x]] > 0.0 && canvas.room[[y, x]] >= 0.0;
    let mut score = canvas.field("hills", canvas.feature_size());
    let far_inland = grid::quantile(&shore.distance, FAR_INLAND, on_land).max(1.0);
    grid::combine(&mut score, &shore.distance, |field, inland| {
        lerp(field, INLAND_SCORE * inland / far_inland, relief.inland)
    });
    // Beaches take up much of a small island's lowland. Larger land needs less to have room to build.
    let lowland = canvas.scaled(relief.lowland, LESS_LOWLAND);
    // Ranks make that share the same for every seed and engine.
    let [low, high] =
        [lowland, lerp(lowland, 1.0, FOOTHILLS + relief.lowland.min(MOST_EXTRA_FOOTHILLS))]
            .map(|share| grid::quantile(&score, share, on_land));
    grid::update(&mut score, |_, _, score| {
        let rank = ((score - low) / (high - low).max(1e-6)).clamp(0.0, 1.0);
        lerp(rank, smoothstep(0.0, 1.0, rank), 0.5)
    });
    score
}

pub(in crate::land) fn ground(
    canvas: &Canvas,
    relief: &Relief,
    shore: &Shore,
    hilliness: &Grid,
    beach_width: &Grid,
    drains_over_the_rim: bool,
) -> Ground {
    /// Lowland and beaches have at most these shares of the hills' steepness.
    const STEEPEST_LOWLAND: f32 = 0.5;
    const STEEPEST_BEACH: f32 = 0.8;
    /// Widths of the beach between which its steepness gives way to the land's.
    const BEACH_END: [f32; 2] = [0.4, 1.3];
    /// Metres from one patch of hard rock to the next on a 256 m region, and their growth with the land.
    const ROCK_PATCHES: (f32, f32) = (22.0, 0.4);
    /// The share of steepness that a unit of hardness adds: on the lowland, and in the highest hills.
    const HARD_ROCK: [f32; 2] = [1.2, 0.4];
    /// The share of its steepness that the softest rock keeps.
    const SOFTEST: f32 = 0.2;
    /// The blur on the first heights' steepness and on their distance from the shore, in widths of a hill group.
    const STEEPNESS_BLUR: f32 = 0.1;
    const SHORE_BLUR: f32 = 0.03;
    /// The first heights leave the shore at this share of the steepness.
    const FIRST_SLOPE: f32 = 0.9;
    /// Metres inland at which they have half their height on a 256 m region, and their growth with the land.
    const FIRST_CLIMB: (f32, f32) = (45.0, 0.6);
    /// The width of the lumps on them, in widths of a hill group, and the share of height that a usual one adds.
    const LUMP_WIDTH: f32 = 0.5;
    const LUMP_HEIGHT: f32 = 0.15;
    /// The share of its height that the deepest dip between them keeps.
    const LOWEST_DIP: f32 = 0.2;
    /// The hilliness below which a rim lets rivers out.
    const OPEN_RIM: f32 = 0.04;

    let gentlest = LOWLAND_STEEPNESS.min(STEEPEST_LOWLAND * relief.steepness);
    // Harder and softer rock make the valleys wander. On even ground they would follow the grid.
    let rock = canvas.noise("rock", canvas.scaled(ROCK_PATCHES.0, ROCK_PATCHES.1), 3);
    let steepness = canvas.grid(|x, y| {
        let behind_the_beach =
            smoothstep(BEACH_END[0], BEACH_END[1], shore.distance[[y, x]] / beach_width[[y, x]]);
        let inland = lerp(gentlest, relief.steepness, hilliness[[y, x]])
            * (1.0 + lerp(HARD_ROCK[0], HARD_ROCK[1], hilliness[[y, x]]) * rock[[y, x]])
                .max(SOFTEST);
        lerp(BEACH_STEEPNESS.min(STEEPEST_BEACH * relief.steepness), inland, behind_the_beach)
    });
    let mut start = canvas.blur(&steepness, STEEPNESS_BLUR * canvas.feature_size());
    let (lumps, reach) = (
        canvas.field("lumps", LUMP_WIDTH * canvas.feature_size()),
        canvas.scaled(FIRST_CLIMB.0, FIRST_CLIMB.1),
    );
    let inland = canvas.blur(&shore.distance, SHORE_BLUR * canvas.feature_size());
    grid::update(&mut start, |x, y, steepness| {
        let inland = inland[[y, x]].max(0.0);
        FIRST_SLOPE * steepness * reach * inland / (inland + reach)
            * (1.0 + LUMP_HEIGHT * lumps[[y, x]]).max(LOWEST_DIP)
    });
    // Rivers leave where the rim is lowland, so that mainland is a piece of something larger, and not a bowl.
    let open_rim =
        if drains_over_the_rim { lerp(gentlest, relief.steepness, OPEN_RIM) } else { 0.0 };
    let mut ground = Ground {
        cell: canvas.cell,
        shore: shore.distance.clone(),
        steepness,
        start,
        bounds: None,
        open_rim,
    };
    if relief.form == Form::Cone {
        raise_cone(canvas, relief, shore, &mut ground);
    }
    ground
}
