//! Where land meets water: the shoreline. The beaches and the sea floor are in [`base`].

mod base;
mod flood;
mod forms;
mod outline;
mod ring;
mod river;
mod sea_sides;

use crate::{
    Coast,
    base::grid::{self, Grid},
    land::geometry::canvas::Canvas,
    recipe::V1Shape,
};
pub(in crate::land) use base::{BEACH_HEIGHT, FineBase};

/// Metres along a sea rim that are level floor.
const RIM_WIDTH: f32 = 2.0;

pub(in crate::land) struct Shore {
    /// Metres to the waterline; negative at sea.
    pub(in crate::land) distance: Grid,
    /// The greatest depth in metres, where a reef keeps the water shallow.
    depth_limit: Option<Grid>,
}

impl Shore {
    pub(in crate::land) fn from_outline(canvas: &Canvas, shape: V1Shape, coast: &Coast) -> Self {
        /// The share of land where the recipe gives none.
        const DEFAULT_LAND: f32 = 0.5;
        /// Islands have lost this share of their area to the sea, at full ruggedness.
        const ISLANDS_DROWNED: f32 = 0.5;
        /// Large ones have lost less, and those that fill this share of the footprint nothing.
        const FULLEST_ISLANDS: f32 = 0.95;
        /// The share of the lakes that is drowned valley, at full ruggedness.
        const LAKES_DROWNED: f32 = 0.9;
        /// Lakes count towards that only up to this share of the land's area.
        const MOST_LAKES: f32 = 0.4;
        /// No more than this share of any water is drowned land.
        const MOST_DROWNED: f32 = 0.7;
        /// The least area of a lake on an island, as a share of the breadth squared.
        const LEAST_ISLAND_LAKE: f32 = 0.03;
        /// The same in m² on a 256 m region, and its growth with the land: among lakes, and on other land.
        const LEAST_LAKE: (f32, f32) = (350.0, 0.8);
        const LEAST_POND: (f32, f32) = (300.0, 1.0);

        let (mut potential, depth_limit) = outline::potential(canvas, shape, coast.ruggedness);
        let land = coast.land.unwrap_or(DEFAULT_LAND);
        // The share of the area that the water has risen over, and the least area in m² of a lake.
        let (drowned, least_lake) = match shape {
            V1Shape::Island | V1Shape::Islands => (
                ISLANDS_DROWNED * land.min(FULLEST_ISLANDS - land),
                LEAST_ISLAND_LAKE * canvas.breadth * canvas.breadth,
            ),
            V1Shape::Lakes => (
                LAKES_DROWNED * (1.0 - land).min(MOST_LAKES * land),
                canvas.scaled(LEAST_LAKE.0, LEAST_LAKE.1),
            ),
            V1Shape::Ring | V1Shape::River => (0.0, canvas.scaled(LEAST_POND.0, LEAST_POND.1)),
        };
        let waterline = |potential: &mut Grid, land: f32| {
            sink_to_share(canvas, potential, land);
            flood::fill_ponds(potential, least_lake as usize / (canvas.cell * canvas.cell));
        };
        if drowned > 0.0 {
            waterline(
                &mut potential,
                land + (drowned * coast.ruggedness).min(MOST_DROWNED * (1.0 - land)),
            );
            potential = flood::ancient_land(canvas, canvas.distance(&potential));
        }
        waterline(&mut potential, land);
        let mut distance = shoreline(canvas, &potential, land);
        if coast.outline.has_sea_rim() {
            grid::combine(&mut distance, &canvas.room, |inland, room| {
                inland.min(room - 2.0 * RIM_WIDTH)
            });
        }
        Self { distance, depth_limit }
    }

    /// A natural shore near the one that was drawn, where `drawn` crosses zero.
    pub(in crate::land) fn from_drawing(canvas: &Canvas, coast: &Coast, drawn: &Grid) -> Self {
        /// Metres by which the shore may stray at full ruggedness on a 256 m region, and their growth with the land.
        const LEEWAY: (f32, f32) = (10.0, 0.9);
        /// The wavelength and the reach of the bends in the drawn line, in leeways.
        const BENDS: (f32, f32) = (6.0, 1.7);
        /// Leeways by which the land grows before it is flooded.
        const ADVANCE: f32 = 1.3;
        /// The width of the coves in that land, and how far they usually cut into it, in leeways.
        const COVE_WIDTH: f32 = 3.0;
        const COVE_DEPTH: f32 = 0.4;
        /// No cove or point is more than this many times the usual.
        const LARGEST_COVE: f32 = 2.0;
        /// Leeways inland of the drawn line between which the flood alone decides the shore.
        const FREE_BAND: [f32; 2] = [-0.3, 1.2];
        /// The rise per metre that is added outside that band.
        const FIRMNESS: f32 = 0.25;

        let drawn = canvas.distance(drawn);
        let is_dry: Vec<bool> = grid::survey(&drawn)
            .filter(|&(x, y)| canvas.room[[y, x]] >= 0.0)
            .map(|(x, y)| drawn[[y, x]] > 0.0)
            .collect();
        let land = coast
            .land
            .unwrap_or(is_dry.iter().filter(|dry| **dry).count() as f32 / is_dry.len() as f32);
        let leeway = canvas.scaled(LEEWAY.0, LEEWAY.1) * coast.ruggedness;
        let mut grown =
            canvas.bend("drawing", BENDS.0 * leeway.max(1.0), BENDS.1 * leeway).cubic(&drawn);
        sink_to_share(canvas, &mut grown, land);
        // The land grows a little, and is flooded back.
        grid::combine(&mut grown, &canvas.field("coves", COVE_WIDTH * leeway), |inland, cove| {
            inland + leeway * (ADVANCE + COVE_DEPTH * cove.clamp(-LARGEST_COVE, LARGEST_COVE))
        });
        let mut potential = flood::ancient_land(canvas, grown);
        // Whatever was drawn well inside the shore stays land, and well outside it stays water.
        grid::combine(&mut potential, &drawn, |height, inland| {
            height
                + FIRMNESS * (inland - inland.clamp(FREE_BAND[0] * leeway, FREE_BAND[1] * leeway))
        });
        sink_to_share(canvas, &mut potential, land);
        Self { distance: shoreline(canvas, &potential, land), depth_limit: None }
    }
}

/// Metres to where the potential crosses zero, adjusted to leave the `land` share dry.
fn shoreline(canvas: &Canvas, potential: &Grid, land: f32) -> Grid {
    /// Cells of blur on the shore.
    const WASH: f32 = 0.7;

    // Waves round off corners, and wash away specks of land and puddles.
    let mut distance = canvas.blur(&canvas.distance(potential), WASH * canvas.cell as f32);
    sink_to_share(canvas, &mut distance, land);
    distance
}

/// Shifts `values` so that the `land` share of them is above zero.
fn sink_to_share(canvas: &Canvas, values: &mut Grid, land: f32) {
    /// Where all is land the lowest value becomes this, as if the shore were so many metres away.
    const FAR_INLAND: f32 = 100.0;

    let level = if land < 1.0 {
        canvas.quantile(values, 1.0 - land)
    } else {
        grid::extremes(values).0 - FAR_INLAND
    };
    grid::update(values, |_, _, value| value - level);
}
