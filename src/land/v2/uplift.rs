//! The raised rock that the rivers are given to cut: its large forms, and how it wears from place to place.

use super::{plan::Plan, shore};
use crate::{
    Beds, Relief,
    base::{
        grid::{self, Grid},
        math::{lerp, smoothstep},
        random::mix,
    },
    land::{
        finish::rock::Strata,
        geometry::{border::Edge, canvas::Canvas},
        settings::Shaping,
    },
};

/// Metres of relief at a steepness of 1 on a 256 m region, and its growth with the land.
const RELIEF: (f32, f32) = (30.0, 0.62);
/// Painted hills have at least this steepness, however gentle the preset.
const PAINTED_STEEPNESS: f32 = 1.3;
/// No sediment levels painted lowland, so it has only this share of the usual height.
const PAINTED_PLAIN: f32 = 0.4;
/// Painted ground gains this much hilliness for each relief of painted hills that it stands above the plain.
const PAINTED_HILLINESS: f32 = 1.5;
/// The width in metres of a group of hills on a 256 m region, and its growth with the land.
const HILLS: (f32, f32) = (120.0, 0.98);
/// The share of that width over which the raised rock is smoothed, and its growth. Small hills should be the rivers'
/// work.
const ROUNDED: (f32, f32) = (0.03, 0.4);
/// Under a caprock, hills are this much narrower, so that some stand alone as buttes; and that share's growth.
const TABLES: (f32, f32) = (0.5, 0.3);
/// Tables grow in height more slowly than hills, by this power, or their scree would leave them no top.
const LOWER_TABLES: f32 = 0.3;
/// The recipe's share of plateau from which all hills are tables.
const ALL_TABLES: f32 = 0.2;
/// A hill's rank is 0 on the lowland and 1 on the tops, which this share of the land lies below.
const TOPS: f32 = 0.99;
/// Summits above the tops are cut off at this rank.
const HIGHEST_RANK: f32 = 1.15;
/// The ranks between which a table's edge climbs.
const TABLE_EDGE: [f32; 2] = [0.1, 0.5];
/// The shares of a table's height that come from that edge, and from the hill's own slope. They add up to 1.
const TABLE_STEP: f32 = 0.85;
const TABLE_TILT: f32 = 0.15;
/// Above this share of the relief, ground counts as hilly for its height alone, and more so the higher it is.
const HILLY_FROM: f32 = 0.3;
/// The lowland's height as a share of the relief, and its rise for each metre from the water.
const LOWLAND: (f32, f32) = (0.06, 0.015);
/// That rise ends at a distance from the water of this many times the relief.
const RISE_REACH: f32 = 4.0;
/// On larger land the lowland is a higher terrace, with valleys of its own: the power, among hills and among tables.
const TERRACE_GROWTH: [f32; 2] = [0.5, 0.2];
/// Valley floors that are to be drowned are this much narrower, or every arm would be a round bay.
const DROWNED_FLOORS: f32 = 0.22;
/// Valleys are shaped wholly for drowning once the water is to rise over this share of the whole.
const FULLY_DROWNED: f32 = 0.12;
/// The lowland rises faster by this times the drowned share, or the flood would spread over it and not up the valleys.
const RISE_OVER_A_FLOOD: f32 = 0.26;
/// Large land has room to build with this share of lowland. Any more shrinks as the land grows, by this power.
const AMPLE_LOWLAND: (f32, f32) = (0.24, -0.5);
/// The share of the drowned land that would have been lowland, and the most lowland that making up for it gives.
const DROWNED_LOWLAND: f32 = 0.5;
const MOST_LOWLAND: f32 = 0.72;
/// What the layout's wishes, the grain and the distance from water weigh, beside a field whose spread is 1.
const FAVOUR_WEIGHT: f32 = 2.0;
const GRAIN_WEIGHT: f32 = 3.4;
const INLAND_WEIGHT: f32 = 3.0;
/// That distance counts as 1 where this share of the land is nearer the water.
const FAR_INLAND: f32 = 0.9;
/// The most that it counts as.
const FURTHEST_INLAND: f32 = 1.3;
/// The multiple of the grain's weight that tilted beds have, with its growth, and that folded beds have.
const TILTED_GRAIN: (f32, f32) = (0.55, 0.25);
const FOLDED_GRAIN: f32 = 1.5;
/// The share of the way across a ridge at which its crest stands, for tilted and for folded beds.
const CREST: [f32; 2] = [0.26, 0.42];
/// The width in metres of the patches of one kind of hillside, and its growth with the land.
const TEXTURE: (f32, f32) = (150.0, 0.7);
/// Units of rock lie in bands along the grain, so many to a ridge. The shift gives them other random than the ridges.
const UNITS_A_RIDGE: f32 = 0.61;
const UNIT_SHIFT: f32 = 40.0;
/// A band rises from 0 to at most 1. Above this it favours smooth hillsides, and below it gullied ones.
const USUAL_UNIT: f32 = 0.35;
/// What the patches, the unit of rock and the recipe's rounding weigh in a hillside's smoothness.
const PATCH_WEIGHT: f32 = 0.25;
const UNIT_WEIGHT: f32 = 0.8;
const ROUNDING_WEIGHT: f32 = 0.6;
/// Hillsides turn from gullied to smooth as that sum passes within this of zero.
const CONTACT: f32 = 0.1;

/// All on the canvas.
pub(super) struct Uplift {
    /// Metres to where the rivers end; negative beyond that.
    pub(super) inland: Grid,
    /// The surface before any river cut it.
    pub(super) surface: Grid,
    /// From 0 on the lowland to 1 on the tops.
    pub(super) hilliness: Grid,
    /// From 0, where gullies are many and crests sharp, to 1, where slopes are long and crests round.
    pub(super) smoothness: Grid,
    /// How wide rivers plane their valley floors, as a share of the usual.
    pub(super) floors: f32,
    /// From 0 to 1: how much its valleys are to be drowned.
    pub(super) drowning: f32,
}

/// From 0 in the valleys of the grain to 1 on its highest ridges. No two ridges are alike.
#[inline(always)]
fn ridge(canvas: &Canvas, grain: f32, crest: f32) -> f32 {
    /// The narrowest ridge as a share of their spacing, and the lowest as a share of the highest.
    const NARROWEST: f32 = 0.7;
    const LOWEST: f32 = 0.55;
    /// From 0 for straight flanks to 1 for a round crest and foot.
    const ROUNDNESS: f32 = 0.4;

    let number = grain.floor();
    let random =
        |salt: u64| (mix(canvas.seed ^ salt, number as i64 as u64) >> 40) as f32 / (1 << 24) as f32;
    let across = ((grain - number) / lerp(NARROWEST, 1.0, random(1))).min(1.0);
    let rise = if across < crest { across / crest } else { (1.0 - across) / (1.0 - crest) };
    lerp(LOWEST, 1.0, random(2)) * lerp(rise, smoothstep(0.0, 1.0, rise), ROUNDNESS)
}

/// The share of the land that is to be lowland.
pub(super) fn lowland(canvas: &Canvas, relief: &Relief) -> f32 {
    let asked = relief.lowland;
    asked.min(AMPLE_LOWLAND.0) + canvas.scaled((asked - AMPLE_LOWLAND.0).max(0.0), AMPLE_LOWLAND.1)
}

/// The score below which the land is lowland. Beaches and the flood take some of that, so it is given more.
fn lowland_score(
    canvas: &Canvas,
    shaping: &Shaping,
    plan: &Plan,
    score: &Grid,
    inland: &Grid,
) -> f32 {
    let strip = shore::width(canvas, &shaping.coast);
    let covered: Vec<_> =
        grid::survey(inland).filter(|&(x, y)| canvas.room[[y, x]] >= 0.0).collect();
    let share_beyond = |metres: f32| {
        covered.iter().filter(|&&(x, y)| inland[[y, x]] > metres).count() as f32
            / covered.len() as f32
    };
    let (ancient, behind_beaches) = (share_beyond(0.0), share_beyond(strip).max(1e-3));
    let dry = plan.share.unwrap_or(ancient).min(ancient);
    let wanted =
        (lowland(canvas, &shaping.relief) * dry + DROWNED_LOWLAND * plan.drowned) / behind_beaches;
    let share = wanted.min(MOST_LOWLAND.max(shaping.relief.lowland));
    grid::quantile(score, share, |x, y| inland[[y, x]] > strip && canvas.room[[y, x]] >= 0.0)
}

/// From 0 for hills to 1 for tables under a caprock.
fn tables(relief: &Relief) -> f32 {
    smoothstep(0.0, ALL_TABLES, relief.plateau)
}

/// Metres from the lowland to the top of the raised rock.
pub(super) fn relief(canvas: &Canvas, relief: &Relief) -> f32 {
    relief.steepness * canvas.scaled(RELIEF.0, RELIEF.1 - LOWER_TABLES * tables(relief))
}

/// What the rock alone decides, wherever the shore is. All on the canvas.
pub(super) struct Grain {
    field: Grid,
    /// The ridges of the grain, at their weight beside the `field`.
    ridges: Grid,
    smoothness: Grid,
}

impl Grain {
    pub(super) fn new(canvas: &Canvas, shaping: &Shaping, rock: &Strata) -> Self {
        let width = shaping.engine.feature_size.unwrap_or(
            canvas.scaled(HILLS.0, HILLS.1)
                * lerp(1.0, canvas.scaled(TABLES.0, TABLES.1), tables(&shaping.relief)),
        );
        let field = canvas
            .blur(&canvas.field("uplift", width), canvas.scaled(ROUNDED.0, ROUNDED.1) * width);
        let (grain_weight, crest) = match shaping.rock.beds {
            Beds::Level => (0.0, 0.5),
            Beds::Tilted => (
                canvas.scaled(TILTED_GRAIN.0, TILTED_GRAIN.1)
                    * GRAIN_WEIGHT
                    * shaping.rock.strata.sqrt(),
                CREST[0],
            ),
            Beds::Folded => (FOLDED_GRAIN * GRAIN_WEIGHT * shaping.rock.strata.sqrt(), CREST[1]),
        };
        let ridges = grid::map(&rock.grain, |grain| grain_weight * ridge(canvas, grain, crest));
        // The texture changes at a contact between two rocks, which follows the grain.
        let patches = canvas.noise("texture", canvas.scaled(TEXTURE.0, TEXTURE.1), 2);
        let smoothness = grid::from_cells([&rock.grain, &patches], |[grain, patch]| {
            let rock_unit = ridge(canvas, UNITS_A_RIDGE * grain + UNIT_SHIFT, 0.5) - USUAL_UNIT;
            smoothstep(
                -CONTACT,
                CONTACT,
                PATCH_WEIGHT * patch
                    + UNIT_WEIGHT * rock_unit
                    + ROUNDING_WEIGHT * (shaping.erosion.rounding - 0.5),
            )
        });
        Self { field, ridges, smoothness }
    }
}

pub(super) fn raise(
    canvas: &Canvas,
    shaping: &Shaping,
    plan: &Plan,
    grain: Grain,
    neighbours: &[Edge],
) -> Uplift {
    let mut inland = plan.inland.clone();
    if let Some(exits) = &plan.exits {
        grid::combine(&mut inland, exits, f32::min);
    }
    if let Some(river) = &plan.river {
        grid::combine(&mut inland, &river.floodplain, f32::min);
    }
    let on_land = |x: usize, y: usize| inland[[y, x]] > 0.0 && canvas.room[[y, x]] >= 0.0;
    let far_inland = grid::quantile(&inland, FAR_INLAND, on_land).max(1.0);
    let tables = tables(&shaping.relief);
    let inland_share = shaping.relief.inland;
    let layers = [&grain.field, &inland, &plan.favour, &grain.ridges];
    let mut hilliness = grid::from_cells(layers, move |[field, inland, favour, ridge]| {
        let natural =
            lerp(field, INLAND_WEIGHT * (inland / far_inland).min(FURTHEST_INLAND), inland_share);
        natural + FAVOUR_WEIGHT * favour + ridge
    });
    // Ranks give every seed the same share of lowland, and the same top.
    let (low, high) = (
        lowland_score(canvas, shaping, plan, &hilliness, &inland),
        grid::quantile(&hilliness, TOPS, on_land),
    );
    grid::update(&mut hilliness, |_, _, score| {
        let rank = ((score - low) / (high - low).max(1e-6)).clamp(0.0, HIGHEST_RANK);
        // A caprock holds its hills up to their very edge.
        lerp(
            rank,
            TABLE_STEP * smoothstep(TABLE_EDGE[0], TABLE_EDGE[1], rank) + TABLE_TILT * rank,
            tables,
        )
    });

    let relief = relief(canvas, &shaping.relief);
    let terrace = canvas.scaled(LOWLAND.0, lerp(TERRACE_GROWTH[0], TERRACE_GROWTH[1], tables));
    let rise = LOWLAND.1 + RISE_OVER_A_FLOOD * plan.drowned;
    let height = move |[hills, inland]: [f32; 2]| {
        relief * lerp(terrace, 1.0, hills) + rise * inland.max(0.0).min(RISE_REACH * relief)
    };
    let mut surface = grid::from_cells([&hilliness, &inland], height);
    if let Some(painted) = &plan.painted {
        let highest = relief.max(PAINTED_STEEPNESS * canvas.scaled(RELIEF.0, RELIEF.1));
        let plain = |x: usize, y: usize| PAINTED_PLAIN * height([0.0, inland[[y, x]]]);
        surface = canvas.grid(|x, y| {
            painted.surface([y, x], plain(x, y), hilliness[[y, x]], [relief, highest])
        });
        hilliness = canvas.grid(|x, y| {
            (PAINTED_HILLINESS * (surface[[y, x]] - plain(x, y)) / highest).clamp(0.0, 1.0)
        });
    }
    for edge in neighbours {
        edge.extend_heights(&mut surface, canvas);
    }
    grid::combine(&mut hilliness, &surface, |hills, height| {
        hills.max(height / relief - HILLY_FROM).min(1.0)
    });

    let drowning = smoothstep(0.0, FULLY_DROWNED, plan.drowned);
    let floors = shaping.erosion.valley_floor.sqrt() * lerp(1.0, DROWNED_FLOORS, drowning);
    Uplift { inland, surface, hilliness, smoothness: grain.smoothness, floors, drowning }
}
