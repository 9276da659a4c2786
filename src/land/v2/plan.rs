//! Where the water stood while the rivers cut the land, and where hills and lowland are wanted.

use super::{
    frame::Frame,
    layouts::{LandformLayout, LayoutStroke},
    painted::Painted,
    river::River,
};
use crate::{
    Choice, Sides,
    base::{
        grid::{self, Grid},
        math::{lerp, smoothstep, soft_min},
        random::{Dice, seed_for},
    },
    engine::Perlin,
    land::{
        geometry::{
            border::Edge,
            canvas::Canvas,
            edges::{Edges, LEAST_OFFING},
        },
        settings::Shaping,
        v1::sketch::Sketch,
    },
    recipe::Landform,
};

// Unless a unit is given, these are shares of the land's breadth. So is dryness: about how far inland a place is.
/// The layout is drawn on about this many cells across.
const LAYOUT_CELLS: f32 = 64.0;
/// Those cells are at most this many metres wide.
const COARSEST_CELL: usize = 256;
/// The wavelength and the depth of the bends that hide the strokes.
const BENDS: (f32, f32) = (0.33, 0.17);
/// The dryness along a river's valley, at most, so that the sea comes up it first.
const VALLEY_DRYNESS: f32 = 0.3;
/// The dryness over which the corners are rounded where a stroke of water meets the mainland's shore.
const MOUTH_ROUNDING: f32 = 0.05;
/// How far coves and points move the shore, at full ruggedness.
const COVES: f32 = 0.052;
/// The power by which that share changes as the land grows.
const COVE_GROWTH: f32 = -0.25;
/// No cove or point moves the shore more than this many times as far.
const DEEPEST_COVE: f32 = 2.0;
/// Their width in metres on a 256 m region, and its growth with the land.
const COVE_SIZE: (f32, f32) = (48.0, 0.65);
/// The open water along a sea side, when there is room for it.
const OFFING: f32 = 0.07;
/// The share of its width that it gains for each unit of noise, the least share left, and the noise's wavelength.
const OFFING_VARIES: f32 = 2.6;
const NARROWEST_OFFING: f32 = 0.4;
const OFFING_WAVELENGTH: f32 = 0.3;
/// There is no room for it when land takes the first share of what it could have, and full room at the second.
const ROOM_FOR_OFFING: [f32; 2] = [0.9, 0.55];
/// The share of the whole that land cannot have, for each sea side.
const WATER_A_SIDE: f32 = 0.02;
/// At the offing's edge, dryness is held this far below zero. That limit rises inland at this slope, and the corner
/// where it takes hold is rounded over this much dryness.
const OFFING_WETNESS: f32 = 0.04;
const HELD_BACK_RISE: f32 = 1.2;
const HELD_BACK_ROUNDING: f32 = 0.1;
/// The slope at which dryness falls within the least offing.
const PLUNGE: f32 = 20.0;
/// Where the recipe closes a side that the layout leaves open, land reaches in this far from it.
const CLOSED_SIDE: f32 = 0.2;
/// The share of that reach which it gains for each unit of the offing's noise.
const CLOSED_SIDE_VARIES: f32 = 1.3;
/// In such reaches: how far from a closed side land is broadened when it has more sea, and the dryness that it gains.
const BROADENING: (f32, f32) = (2.0, 1.5);
/// The share of land that is lost to each sea side that the layout did not have, and won by each that is closed.
const SHARE_A_SIDE: f32 = 0.14;
/// The least and the most share of land that this leaves.
const SHARE_LIMITS: [f32; 2] = [0.35, 0.86];
/// The most of the water that lies over drowned land, when a layout is given more sea than its own.
const MOST_DROWNED_BY_THE_SEA: f32 = 0.2;
/// Water that is mostly drowned land, from the first share to the second, is nearly all that on vast land. A wide
/// ancient lake would stay as a bare bowl in its middle.
const MOSTLY_DROWNED: [f32; 2] = [0.4, 0.6];
/// The ruggedness at which a layout's drowned share holds as it is.
const USUAL_RUGGEDNESS: f32 = 0.6;
/// The part of that share which holds with no ruggedness, and the part that the usual adds. They add up to 1.
const DROWNED_ANYWAY: f32 = 0.4;
const DROWNED_BY_RUGGEDNESS: f32 = 0.6;
/// The most of the water that lies over drowned land, before vast land deepens it.
const MOST_DROWNED: f32 = 0.85;
/// Water beyond this share of the whole drowns no more land.
const MOST_WATER: f32 = 0.6;
/// The depths inside a stroke of hills, and of lowland, at which its wish begins and is full. Outside is negative.
const HILLS_EDGE: [f32; 2] = [-0.1, 0.16];
const LOWLAND_EDGE: [f32; 2] = [-0.08, 0.1];
/// What a wish for lowland weighs, beside one for hills.
const LOWLAND_WEIGHT: f32 = 1.3;
/// The favour that a sketch's highest shade has over its lowest.
const SKETCHED_FAVOUR: f32 = 3.0;

pub(super) struct Plan {
    /// Metres to the ancient shore; negative in its water.
    pub(super) inland: Grid,
    /// Metres to the dry valleys by which other rivers leave the map.
    pub(super) exits: Option<Grid>,
    /// From -1 where lowland is wanted to 1 where hills are.
    pub(super) favour: Grid,
    /// Metres to the nearest sea side.
    pub(super) to_sea: Grid,
    /// The share of the land that stays dry when the water has risen, if it rises.
    pub(super) share: Option<f32>,
    /// The share of the whole that the water rises over.
    pub(super) drowned: f32,
    /// From 0 to 1: how much more of that there is because the land is vast.
    pub(super) deepening: f32,
    pub(super) river: Option<River>,
    pub(super) islets: usize,
    pub(super) painted: Option<Painted>,
}

/// The places on the page that the nodes of a coarse grid show.
struct Page {
    cell: usize,
    places: [Grid; 2],
}

impl Page {
    fn new(canvas: &Canvas, frame: &Frame) -> Self {
        let cell = ((canvas.breadth / LAYOUT_CELLS) as usize)
            .next_power_of_two()
            .clamp(canvas.cell, COARSEST_CELL);
        let [columns, rows] = frame.size.map(|metres| metres as usize / cell + 1);
        let [east, north] = ["page east", "page north"].map(|axis| {
            Perlin::new(canvas.seed, axis, BENDS.0 * canvas.breadth / cell as f32, 3, 0.5)
                .grid(columns, rows)
        });
        let bent = |node: usize, bend: f32| (node * cell) as f32 + BENDS.1 * canvas.breadth * bend;
        let places = [0, 1].map(|axis| {
            grid::from_fn(columns, rows, |x, y| {
                frame.on_page([bent(x, east[[y, x]]), bent(y, north[[y, x]])])[axis]
            })
        });
        Self { cell, places }
    }

    /// How far inside any of the strokes each place lies, and no less than `least`.
    fn depths<'a>(&self, strokes: impl IntoIterator<Item = &'a LayoutStroke>, least: f32) -> Grid {
        let mut depths = grid::map(&self.places[0], |_| least);
        strokes.into_iter().for_each(|stroke| stroke.deepen(&mut depths, &self.places));
        depths
    }

    /// A value for each of the canvas's nodes, from what the `layers` have at its place.
    fn draw<const N: usize>(
        &self,
        canvas: &Canvas,
        layers: [&Grid; N],
        value: impl Fn([f32; N]) -> f32 + Sync,
    ) -> Grid {
        grid::at_cell_size(&grid::from_cells(layers, value), self.cell, canvas.cell).into_owned()
    }
}

/// The dryness at which the shore leaves `share` of the land dry, with the river taken out first.
fn shore_level(canvas: &Canvas, dryness: &Grid, river: Option<&River>, share: f32) -> f32 {
    let below_all = grid::extremes(dryness).0 - 1.0;
    let mut above = grid::map(dryness, |dryness| dryness - below_all);
    if let Some(river) = river {
        river.cut(&mut above, canvas.cell);
    }
    below_all + if share < 1.0 { canvas.quantile(&above, 1.0 - share).max(0.0) } else { 0.0 }
}

impl Plan {
    /// A plan with no more to it than a shore.
    fn drawn(inland: Grid, favour: Grid, to_sea: Grid) -> Self {
        Self {
            inland,
            exits: None,
            favour,
            to_sea,
            share: None,
            drowned: 0.0,
            deepening: 0.0,
            river: None,
            islets: 0,
            painted: None,
        }
    }

    pub(super) fn painted(canvas: &Canvas, painted: Painted) -> Self {
        let shore = Self::drawn(
            painted.ancient.clone(),
            canvas.grid(|_, _| 0.0),
            canvas.grid(|_, _| canvas.breadth),
        );
        Self { painted: Some(painted), ..shore }
    }

    pub(super) fn new(
        canvas: &Canvas,
        Shaping { coast, relief, rock, .. }: &Shaping,
        landform: Landform,
        sketch: Option<&Sketch>,
        neighbours: &[Edge],
    ) -> Self {
        let (sea, usual_sea) = (coast.sea(), coast.outline.usual_sea());
        let to_sea = Edges::facing(canvas.footprint, sea).distances(canvas);
        if let Some(sketch) = sketch {
            let (shore, hilliness) = sketch.trace(canvas, coast, relief);
            let favour = grid::map(&hilliness, |hills| SKETCHED_FAVOUR * hills - 1.0);
            return Self::drawn(shore.distance, favour, to_sea);
        }
        let mut dice = Dice::new(canvas.seed, &format!("{} on {} beds", coast.outline, rock.beds));
        let frame = Frame::new(canvas, sea, &mut dice);
        let mut layout = LandformLayout::of(landform, &mut dice);
        if sea != Sides::NONE && !layout.exits.is_empty() {
            // With a sea to run to, rivers need no other way out, and it would be flooded.
            layout.exits.clear();
        }
        let more_sea = sea.iter().count() as f32 - usual_sea.iter().count() as f32;
        if more_sea > 0.0 {
            layout.drowned = layout.drowned.min(MOST_DROWNED_BY_THE_SEA);
        }
        let natural = if more_sea == 0.0 {
            layout.share
        } else {
            (layout.share - SHARE_A_SIDE * more_sea).clamp(SHARE_LIMITS[0], SHARE_LIMITS[1])
        };
        let share = coast.land.unwrap_or(natural);
        let has_own_share = coast.land.is_none() && layout.share == 1.0;
        let river = layout.river.as_ref().and_then(|valley| {
            River::new(
                canvas,
                &frame,
                &valley.points,
                if has_own_share { 1.0 } else { 1.0 - share },
                seed_for(canvas.seed, coast.outline.name()),
            )
        });
        let drowned = (layout.drowned
            * (DROWNED_ANYWAY + DROWNED_BY_RUGGEDNESS * coast.ruggedness / USUAL_RUGGEDNESS))
            .min(MOST_DROWNED);
        let deepening =
            canvas.vastness() * smoothstep(MOSTLY_DROWNED[0], MOSTLY_DROWNED[1], drowned);
        let drowned = lerp(drowned, 1.0, deepening) * (1.0 - share).min(MOST_WATER);

        let page = Page::new(canvas, &frame);
        let deepest = |strokes: &[LayoutStroke]| page.depths(strokes, -1.0);
        let (water, land) = (deepest(&layout.water), deepest(&layout.land));
        let ([across, up], in_valley) = (&page.places, page.depths(&layout.river, f32::MIN));
        let layers = [across, up, &in_valley, &water, &land];
        let mut dryness = page.draw(canvas, layers, |[across, up, in_valley, water, land]| {
            let mainland = layout.mainland.map_or(-1.0, |(shore, slant)| {
                if sea == Sides::NONE { 1.0 } else { up - shore - slant * across }
            });
            let valley = if layout.river.is_some() { VALLEY_DRYNESS - in_valley } else { 1.0 };
            soft_min(mainland.min(valley), -water, MOUTH_ROUNDING).max(land)
        });
        let is_all_mainland = layout.mainland.is_some() || sea == usual_sea;
        let closed = Edges::facing(
            canvas.footprint,
            if is_all_mainland { Sides::NONE } else { sea.others() },
        );
        let reaches = canvas.noise("offing", OFFING_WAVELENGTH * canvas.breadth, 2);
        closed.update_near(&mut dryness, canvas.cell, canvas.breadth, |x, y, metres, dryness| {
            dryness.max(
                CLOSED_SIDE * (1.0 + CLOSED_SIDE_VARIES * reaches[[y, x]])
                    - metres / canvas.breadth,
            )
        });
        neighbours.iter().for_each(|edge| edge.extend_shore(&mut dryness, canvas));
        let coves = canvas.field("coves", canvas.scaled(COVE_SIZE.0, COVE_SIZE.1));
        let amount = COVES * coast.ruggedness * canvas.scaled(1.0, COVE_GROWTH);
        let offing = (OFFING
            * canvas.breadth
            * smoothstep(
                ROOM_FOR_OFFING[0],
                ROOM_FOR_OFFING[1],
                share / (1.0 - WATER_A_SIDE * sea.iter().count() as f32),
            ))
        .max(LEAST_OFFING);
        let breadth = canvas.breadth;
        grid::combine_all(
            &mut dryness,
            [&coves, &to_sea, &reaches],
            #[inline(always)]
            move |dryness, [cove, to_sea, reach]| {
                let cove = amount * cove.clamp(-DEEPEST_COVE, DEEPEST_COVE);
                // The offing varies, or a shore that it holds back would run straight.
                let from_the_sea = (to_sea
                    - offing * (1.0 + OFFING_VARIES * reach).max(NARROWEST_OFFING))
                    / breadth;
                let held_back =
                    HELD_BACK_RISE * from_the_sea - OFFING_WETNESS + f32::from(sea == Sides::NONE);
                // At the side itself it plunges, so that no share of land can reach there.
                soft_min(dryness, held_back, HELD_BACK_ROUNDING)
                    + cove
                    + PLUNGE * (to_sea - LEAST_OFFING).min(0.0) / breadth
            },
        );
        if more_sea > 0.0 {
            // Land that has lost ground to the sea is broadest where it runs on into the next region.
            let (closed, reach) = (
                Edges::facing(canvas.footprint, sea.others()),
                BROADENING.0 * CLOSED_SIDE * canvas.breadth,
            );
            closed.update_near(&mut dryness, canvas.cell, reach, |_, _, metres, dryness| {
                dryness + BROADENING.1 * CLOSED_SIDE * smoothstep(reach, 0.0, metres)
            });
        }
        let level = shore_level(canvas, &dryness, river.as_ref(), share + drowned);
        let wishes = || {
            let layers = [&deepest(&layout.hills), &deepest(&layout.lowland)];
            let favour = page.draw(canvas, layers, |[hills, lowland]| {
                smoothstep(HILLS_EDGE[0], HILLS_EDGE[1], hills)
                    - LOWLAND_WEIGHT * smoothstep(LOWLAND_EDGE[0], LOWLAND_EDGE[1], lowland)
            });
            let exits = (!layout.exits.is_empty()).then(|| {
                page.draw(canvas, [&deepest(&layout.exits)], |[depth]| -canvas.breadth * depth)
            });
            (favour, exits)
        };
        let (inland, (favour, exits)) = rayon::join(
            || canvas.distance(&grid::map(&dryness, |dryness| dryness - level)),
            wishes,
        );
        Self {
            inland,
            exits,
            favour,
            to_sea,
            share: (drowned > 0.0).then_some(share),
            drowned,
            deepening,
            river,
            islets: layout.islets,
            painted: None,
        }
    }
}
