//! The sea floor, the beach and the berm behind it, drawn on the final samples.

use super::{
    levels::{LIFT_FADES, LOWLAND_HEIGHT},
    plan::Plan,
};
use crate::{
    Coast, Sides,
    base::{
        grid::{self, Grid, Rows},
        math::{lerp, shoulder, smoothstep},
    },
    engine::Perlin,
    land::{finish::heights::SEA_DEPTH, geometry::canvas::Canvas},
};

/// Metres that the beach climbs. The berm climbs the rest.
const BEACH_HEIGHT: f32 = 0.85;
/// The power by which the recipe's width of beach grows with the land.
const BEACH_GROWTH: f32 = 0.25;
/// The narrowest and the broadest beach, as shares of that width.
const BEACH_WIDTHS: [f32; 2] = [0.25, 1.6];
/// The share of the way between those two that a unit of noise makes.
const BEACH_CONTRAST: f32 = 1.6;
/// That noise's wavelength in metres, and its growth with the land.
const BEACH_WAVELENGTH: (f32, f32) = (70.0, 0.4);
/// In widths of the beach, from the water: where the land has its own height, where the berm begins, and where the
/// beach ends its climb.
const GROUND_FADES_IN: f32 = 0.5;
const BERM_FROM: f32 = 0.7;
const BEACH_CLIMB: f32 = 1.5;
/// Where the broadest beach ends its climb, in usual widths: `BEACH_CLIMB` times `BEACH_WIDTHS[1]`.
const LONGEST_CLIMB: f32 = 2.4;
/// The drop for each metre out, just below the waterline.
const WATERLINE_SLOPE: f32 = 0.3;
/// The berm's width in metres, where it is steepest and gentlest.
const BERM_WIDTHS: [f32; 2] = [5.5, 8.5];
/// Metres that are added to the first of those, to reckon the width of a usual berm.
const BERM_ALLOWANCE: f32 = 2.0;

/// Metres by which ground that a river has swept lately lies lower, and the width of the scarp round it.
const SCAR: (f32, f32) = (1.1, 4.0);
/// Metres down to the shelf: deep enough for a boat.
const SHELF_DEPTH: f32 = 4.5;
/// The water has half that depth at this share of the recipe's width of shelf.
const HALF_DEPTH_AT: f32 = 0.35;
/// The power by which that width grows with the land.
pub(super) const SHELF_GROWTH: f32 = 0.55;
/// In widths of the shelf: where the floor begins to drop to the deep sea, and where it gets there.
const DROP_OFF: [f32; 2] = [0.25, 1.6];
/// In widths of the shelf: the blur on the shore that the depths follow, and how far out they follow that alone.
const OFFSHORE_BLUR: f32 = 0.14;
const BLURRED_FROM: f32 = 0.3;
/// Blurring leaves at least this share of the true distance from the shore.
const LEAST_OFFSHORE: f32 = 0.5;
/// In widths of the shelf: the size of the sandbanks.
const SANDBANK_SIZE: f32 = 1.2;
/// The share by which they stretch or shrink the sea floor's profile, as a rule and at most.
const SANDBANKS: f32 = 0.22;
const MOST_SANDBANK: f32 = 0.55;
/// The share of the drowned land's depth that is added to the shallows, and the most that it adds for each metre out.
const DROWNED_RELIEF: f32 = 0.5;
const DROWNED_SLOPE: f32 = 0.5;
/// With sea all round, a rim this many metres wide has the full depth. The floor sinks towards it from this share of
/// the way out.
const RIM_WIDTH: f32 = 3.0;
const RIM_FROM: f32 = 0.15;
/// The width in metres of the hummocks on a hillside, and their height on a slope of 45°, on a 256 m region.
const HUMMOCKS: (f32, f32) = (12.0, 0.6);
const HUMMOCK_GROWTH: f32 = 0.85;
/// They begin at this slope, and the flattest ground has this much of them.
const HUMMOCKS_FROM: (f32, f32) = (0.1, 0.04);
/// They are at least this many cells wide.
const LEAST_HUMMOCK: f32 = 3.0;
/// Their octaves, and the strength of each as a share of the one before.
const HUMMOCK_OCTAVES: (u32, f32) = (4, 0.58);
/// On larger land the berms are wider, by these powers, until the shore is low and has no bank. A river keeps its
/// banks.
const BERM_GROWTH: [f32; 2] = [0.65, 1.1];
const BANK_GROWTH: [f32; 2] = [0.0, 0.55];

/// About how many metres the beach and the berm take.
pub(super) fn width(canvas: &Canvas, coast: &Coast) -> f32 {
    BERM_FROM * canvas.scaled(coast.beach, BEACH_GROWTH) + BERM_WIDTHS[0] + BERM_ALLOWANCE
}

pub(super) struct Noise {
    /// On the canvas.
    banks: Grid,
    hummocks: Grid,
}

impl Noise {
    /// For nodes `cell` apart.
    pub(super) fn new(canvas: &Canvas, coast: &Coast, cell: usize) -> Self {
        let (width, height) = canvas.footprint.size();
        let hummocks = Perlin::new(
            canvas.seed,
            "hummocks",
            (canvas.scaled(HUMMOCKS.0, HUMMOCK_GROWTH) / cell as f32).max(LEAST_HUMMOCK),
            HUMMOCK_OCTAVES.0,
            HUMMOCK_OCTAVES.1,
        );
        Self {
            banks: canvas.field("banks", SANDBANK_SIZE * canvas.scaled(coast.shelf, SHELF_GROWTH)),
            hummocks: hummocks.grid(width / cell + 1, height / cell + 1),
        }
    }
}

/// Shapes the sea floor and the hummocks, on nodes `cell` apart.
pub(super) fn lay_the_floor(
    canvas: &Canvas,
    coast: &Coast,
    plan: &Plan,
    Noise { banks, hummocks }: Noise,
    heights: &mut Grid,
    inland: &Grid,
    cell: usize,
) {
    let here = |values| Rows::at_cell_size(values, canvas.cell, cell);
    let (usual_shelf, shelf) = (coast.shelf, canvas.scaled(coast.shelf, SHELF_GROWTH));
    let (offshore, slopes) = rayon::join(
        || grid::blur(inland, OFFSHORE_BLUR * shelf / cell as f32),
        || grid::slopes(heights),
    );
    let (rough, has_sea_rim) =
        (canvas.scaled(HUMMOCKS.1, HUMMOCK_GROWTH), coast.sea() == Sides::ALL);
    let [inland, slopes, hummocks, offshore] =
        [inland, &slopes, &hummocks, &offshore].map(Rows::of);
    let (banks, to_sea, cell) = (here(&banks), here(&plan.to_sea), cell as f32);
    let others = [&inland, &slopes, &hummocks, &offshore, &banks, &to_sea];
    grid::update_beside(
        heights,
        others,
        #[inline(always)]
        move |height, [metres, slope, hummock, offshore, bank, to_sea]| {
            if metres > 0.0 {
                return height
                    + rough
                        * hummock
                        * ((slope / cell).min(1.0) - HUMMOCKS_FROM.0).max(HUMMOCKS_FROM.1);
            }
            let bank = (SANDBANKS * bank).clamp(-MOST_SANDBANK, MOST_SANDBANK);
            let out = lerp(
                -metres,
                -offshore.min(LEAST_OFFSHORE * metres),
                smoothstep(0.0, BLURRED_FROM * shelf, -metres),
            );
            let shallows = SHELF_DEPTH * out / (out + HALF_DEPTH_AT * usual_shelf * (1.0 + bank));
            // The drowned land still shows, as reefs and channels.
            let drowned = (-DROWNED_RELIEF * height).max(0.0).min(DROWNED_SLOPE * out);
            let depth = lerp(
                shallows + drowned,
                SEA_DEPTH,
                smoothstep(DROP_OFF[0], DROP_OFF[1], out / shelf * (1.0 + bank)),
            )
            .min(SEA_DEPTH);
            let to_rim = if has_sea_rim {
                smoothstep(RIM_FROM, 1.0, out / (out + (to_sea - RIM_WIDTH).max(0.0)).max(1e-6))
            } else {
                0.0
            };
            -lerp(depth, SEA_DEPTH, to_rim)
        },
    );
}

/// So many columns and rows of samples `spacing` metres apart, from the heights and the shore on nodes `cell` apart.
pub(super) fn finish(
    canvas: &Canvas,
    coast: &Coast,
    plan: &Plan,
    [heights, inland]: [&Grid; 2],
    (cell, spacing): (usize, usize),
    (columns, rows): (usize, usize),
) -> Grid {
    let beaches = canvas.noise("beach", canvas.scaled(BEACH_WAVELENGTH.0, BEACH_WAVELENGTH.1), 2);
    let usual = canvas.scaled(coast.beach, BEACH_GROWTH);
    let growth = if plan.river.is_some() { BANK_GROWTH } else { BERM_GROWTH };
    let [steepest, gentlest] = [0, 1].map(|end| canvas.scaled(BERM_WIDTHS[end], growth[end]));
    let [heights, inland] =
        [heights, inland].map(|values| Rows::at_cell_size(values, cell, spacing));
    let (widest, cell) = (LONGEST_CLIMB * usual + gentlest, cell as f32);
    let mut land = grid::zeros(columns, rows);
    let beaches = Rows::Linear(&beaches, canvas.cell / spacing);
    let scar = plan.river.as_ref().map(|river| Rows::Linear(&river.lately, canvas.cell / spacing));
    // With no river, any values will do.
    let (scar, scar_depth) = scar.as_ref().map_or((&beaches, 0.0), |scar| (scar, SCAR.0));
    grid::update_beside(
        &mut land,
        [&heights, &inland, &beaches, scar],
        #[inline(always)]
        move |_, [height, metres, beach, outside_scar]| {
            if metres <= 0.0 {
                // Near the shore, only the distance is smooth enough to draw the waterline.
                return lerp(
                    WATERLINE_SLOPE * metres,
                    height.min(0.0),
                    smoothstep(0.0, cell, -metres),
                ) - 1e-3;
            }
            let (top, height) = (
                LOWLAND_HEIGHT - scar_depth * smoothstep(SCAR.1, 0.0, outside_scar),
                height.max(0.0),
            );
            let broad = (0.5 + BEACH_CONTRAST * beach).clamp(0.0, 1.0);
            let beach = usual * lerp(BEACH_WIDTHS[0], BEACH_WIDTHS[1], broad);
            let berm = smoothstep(
                BERM_FROM * beach,
                BERM_FROM * beach + lerp(steepest, gentlest, broad * broad),
                metres,
            );
            let (own, lift) = match metres > widest {
                true => (height, top),
                false => (
                    height * shoulder(metres / (GROUND_FADES_IN * beach + cell)),
                    BEACH_HEIGHT * shoulder(metres / (BEACH_CLIMB * beach))
                        + (top - BEACH_HEIGHT) * berm,
                ),
            };
            own + (lift * LIFT_FADES / (LIFT_FADES + height) + (top - lift).min(0.0))
        },
    );
    land
}
