//! Sea on chosen sides, for the outlines that came without it.

use super::{Shore, shoreline};
use crate::{
    Coast, Sides,
    base::{
        grid,
        math::{smoothstep, soft_min},
    },
    land::geometry::{
        canvas::Canvas,
        edges::{Edges, LEAST_OFFING},
    },
    recipe::V1Shape,
};

// These are shares of the land's breadth.
/// How far the sea reaches in from one side, and from each of four.
const SEA_REACH: [f32; 2] = [0.22, 0.16];
/// How far land reaches in from a closed side, towards the islands.
const LAND_REACH: f32 = 0.2;
/// The share of that reach that is given up at a closed side.
const DRAWN_BACK: f32 = 0.5;
/// The blur that rounds the corners between two sea sides.
const CORNERS: f32 = 0.12;
/// How far bays and headlands move those shores, at full ruggedness.
const BAYS: f32 = 0.13;
/// The rounding where the land from a closed side joins an island, and where the sea meets a mainland's own water.
const ISLAND_JOINT: f32 = 0.1;
const WATER_JOINT: f32 = 0.04;

/// The width in metres of the bays on a 256 m region, and its growth with the land.
const BAY_WIDTH: (f32, f32) = (64.0, 0.8);
/// Holds bays and headlands back: none is more than one over this many times the usual.
const BAY_DAMPING: f32 = 0.25;
/// Each metre into the offing of a sea side counts as so many out to sea, so that no land is left there.
const PLUNGE: f32 = 30.0;
/// The share of the sea's reach that the land which joins islands keeps clear of.
const JOINED_OFFING: f32 = 0.5;
/// The share of the land's reach by which lakes keep off a closed side.
const LAKE_MARGIN: f32 = 0.3;
/// The most times that rounding the corners may lengthen the distance to a sea side.
const MOST_STRETCH: f32 = 1.4;

impl V1Shape {
    /// The share of land that its preset has.
    fn usual_land(self) -> f32 {
        match self {
            Self::Island => 0.43,
            Self::Islands => 0.28,
            Self::Ring => 0.17,
            Self::River => 0.94,
            Self::Lakes => 0.96,
        }
    }
}

impl Shore {
    /// Mainland is cut back from the `sea`, and islands are joined by land from the other sides.
    pub(in crate::land) fn with_sea(
        canvas: &Canvas,
        shape: V1Shape,
        coast: &Coast,
        sea: Sides,
    ) -> Self {
        let is_usual = sea == coast.outline.usual_sea();
        let land = coast.land.filter(|_| is_usual).unwrap_or(shape.usual_land());
        let own = Self::from_outline(canvas, shape, &Coast { land: Some(land), ..coast.clone() });
        if is_usual {
            return own;
        }
        let [to_sea, to_land] = [sea, sea.others()]
            .map(|sides| Edges::facing(canvas.footprint, sides).distances(canvas));
        let sea_reach = canvas.breadth
            * crate::base::math::lerp(
                SEA_REACH[0],
                SEA_REACH[1],
                (sea.iter().count() as f32 - 1.0) / 3.0,
            );
        // Blurred, it has round corners, so the land will not be a square.
        let rounded = canvas.blur(&to_sea, CORNERS * canvas.breadth);
        let bays = canvas.field("sea sides", canvas.scaled(BAY_WIDTH.0, BAY_WIDTH.1));
        let mut dryness = canvas.grid(|x, y| {
            let bay = BAYS * canvas.breadth * coast.ruggedness * bays[[y, x]]
                / (1.0 + BAY_DAMPING * bays[[y, x]].abs());
            let (own, to_sea) = (own.distance[[y, x]], to_sea[[y, x]]);
            let plunge = PLUNGE * (to_sea - LEAST_OFFING).min(0.0);
            if coast.outline.has_sea_rim() {
                let joined = -soft_min(
                    -own,
                    to_land[[y, x]] - LAND_REACH * canvas.breadth + bay,
                    ISLAND_JOINT * canvas.breadth,
                );
                joined.min(own.max(to_sea - JOINED_OFFING * sea_reach - bay)) + plunge
            } else {
                // Towards a closed side the sea draws back, and lakes keep off it.
                let closed = smoothstep(2.0 * LAND_REACH * canvas.breadth, 0.0, to_land[[y, x]]);
                let own = if shape == V1Shape::Lakes {
                    own.max(LAKE_MARGIN * LAND_REACH * canvas.breadth - to_land[[y, x]])
                } else {
                    own
                };
                let inland = rounded[[y, x]].min(MOST_STRETCH * to_sea)
                    - (sea_reach + bay) * (1.0 - DRAWN_BACK * closed);
                soft_min(own, inland, WATER_JOINT * canvas.breadth) + plunge
            }
        });
        let dry = || {
            let nodes = grid::survey(&dryness).filter(|&(x, y)| canvas.room[[y, x]] >= 0.0);
            let is_dry: Vec<bool> = nodes.map(|(x, y)| dryness[[y, x]] > 0.0).collect();
            is_dry.iter().filter(|dry| **dry).count() as f32 / is_dry.len() as f32
        };
        let land = coast.land.unwrap_or_else(dry);
        super::sink_to_share(canvas, &mut dryness, land);
        Self { distance: shoreline(canvas, &dryness, land), depth_limit: own.depth_limit }
    }
}
