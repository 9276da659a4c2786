//! Soil creeps downhill. It rounds crests, and streams keep the valleys sharp by carrying it away.

use crate::{
    base::{
        grid::{self, Grid},
        math::{lerp, smoothstep, soft_min},
    },
    land::geometry::canvas::Canvas,
};

/// Metres over which soil creeps on a 256 m region, and its growth with the land.
const REACH: (f32, f32) = (1.35, 0.8);
/// The share of that creep that the sharpest and the smoothest ground takes, and the share of it that fills hollows.
const SHARES: [f32; 2] = [0.22, 0.4];
const INTO_HOLLOWS: f32 = 0.15;
/// Crests and the lowland are rounded over this many times the reach.
const BROAD: f32 = 2.2;
/// The share of that rounding that the sharpest and the smoothest crests take.
const CREST_SHARES: [f32; 2] = [0.3, 0.7];
/// On vast land the smoothest take this much.
const ROUNDEST: f32 = 0.88;
/// Metres of height over which a round crest runs into its hillside, for each metre of reach.
const SHOULDER: f32 = 0.12;
/// Rounding a shoulder lowers the ground, so this share of its height is given back.
const SHOULDER_LIFT: f32 = 0.15;
/// The share of the broad rounding that the lowland takes, and the hilliness at which that has faded.
const LOWLAND: (f32, f32) = (0.7, 0.06);

pub(super) fn soften(
    canvas: &Canvas,
    heights: &mut Grid,
    hilliness: &Grid,
    smoothness: &Grid,
    cell: usize,
) {
    let metres = canvas.scaled(REACH.0, REACH.1);
    let (cells, shoulder) = (metres / cell as f32, SHOULDER * metres);
    let round_share = lerp(CREST_SHARES[1], ROUNDEST, canvas.vastness());
    let (near, broad) =
        rayon::join(|| grid::blur(heights, cells), || grid::blur(heights, BROAD * cells));
    grid::combine_all(
        heights,
        [&near, &broad, smoothness, hilliness],
        #[inline(always)]
        move |height, [near, broad, smoothness, hilliness]| {
            let smooth = smoothness.clamp(0.0, 1.0);
            let share = lerp(SHARES[0], SHARES[1], smooth);
            let crept =
                lerp(height, near, if near < height { share } else { INTO_HOLLOWS * share });
            let rounded = lerp(
                crept,
                soft_min(crept, broad, shoulder) + SHOULDER_LIFT * shoulder,
                lerp(CREST_SHARES[0], round_share, smooth),
            );
            let lowland = LOWLAND.0 * smoothstep(LOWLAND.1, 0.0, hilliness);
            if height > 0.0 { lerp(rounded, broad, lowland) } else { 0.0 }
        },
    );
}
