//! The raised rock that the rivers are given to cut: its large forms, and how it wears from place to place.

use super::{plan::Plan, shore};
use crate::{
    Beds, Recipe,
    grid::{self, Grid},
    math::{lerp, smoothstep},
    random::mix,
    shape::{Edge, canvas::Canvas, rock::Rock},
};

/// Metres of relief at a steepness of 1 on a 256 m region, and its growth with the land.
const RELIEF: (f32, f32) = (30.0, 0.62);
/// Painted hills have at least this steepness, however gentle the preset.
const PAINTED_STEEPNESS: f32 = 1.3;
/// No sediment levels painted lowland, so it has only this share of the usual height.
const PAINTED_PLAIN: f32 = 0.4;
/// The width in metres of a group of hills on a 256 m region, and its growth with the land.
const HILLS: (f32, f32) = (120.0, 0.98);
/// The share of that width over which the raised rock is smoothed, and its growth. Small hills should be the rivers' work.
const ROUNDED: (f32, f32) = (0.03, 0.4);
/// Under a caprock, hills are this much narrower, so that some stand alone as buttes; and that share's growth.
const TABLES: (f32, f32) = (0.5, 0.3);
/// Tables grow in height more slowly than hills, by this power, or their scree would leave them no top.
const LOWER_TABLES: f32 = 0.3;
/// The lowland's height as a share of the relief, and its rise for each metre from the water.
const LOWLAND: (f32, f32) = (0.06, 0.015);
/// On larger land the lowland is a higher terrace, with valleys of its own: the power, among hills and among tables.
const TERRACE_GROWTH: [f32; 2] = [0.5, 0.2];
/// Valley floors that are to be drowned are this much narrower, or every arm would be a round bay.
const DROWNED_FLOORS: f32 = 0.22;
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
/// The share of the way across a ridge at which its crest stands, for tilted and for folded beds.
const CREST: [f32; 2] = [0.26, 0.42];
/// The width in metres of the patches of one kind of hillside, and its growth with the land.
const TEXTURE: (f32, f32) = (150.0, 0.7);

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
fn ridge(canvas: &Canvas, grain: f32, crest: f32) -> f32 {
    let number = grain.floor();
    let luck =
        |salt: u64| (mix(canvas.seed ^ salt, number as i64 as u64) >> 40) as f32 / (1 << 24) as f32;
    let across = ((grain - number) / lerp(0.7, 1.0, luck(1))).min(1.0);
    let rise = if across < crest { across / crest } else { (1.0 - across) / (1.0 - crest) };
    lerp(0.55, 1.0, luck(2)) * lerp(rise, smoothstep(0.0, 1.0, rise), 0.4)
}

/// The share of the land that is to be lowland.
pub(super) fn lowland(canvas: &Canvas, recipe: &Recipe) -> f32 {
    let asked = recipe.relief.lowland;
    asked.min(AMPLE_LOWLAND.0) + canvas.scaled((asked - AMPLE_LOWLAND.0).max(0.0), AMPLE_LOWLAND.1)
}

/// The score below which the land is lowland. Beaches and the flood take some of that, so it is given more.
fn lowland_score(
    canvas: &Canvas,
    recipe: &Recipe,
    plan: &Plan,
    score: &Grid,
    inland: &Grid,
) -> f32 {
    let strip = shore::width(canvas, recipe);
    let covered: Vec<_> =
        grid::survey(inland).filter(|&(x, y)| canvas.room[[y, x]] >= 0.0).collect();
    let share_beyond = |metres: f32| {
        covered.iter().filter(|&&(x, y)| inland[[y, x]] > metres).count() as f32
            / covered.len() as f32
    };
    let (ancient, behind_beaches) = (share_beyond(0.0), share_beyond(strip).max(1e-3));
    let dry = plan.share.unwrap_or(ancient).min(ancient);
    let wanted = (lowland(canvas, recipe) * dry + DROWNED_LOWLAND * plan.drowned) / behind_beaches;
    let share = wanted.min(MOST_LOWLAND.max(recipe.relief.lowland));
    grid::quantile(score, share, |x, y| inland[[y, x]] > strip && canvas.room[[y, x]] >= 0.0)
}

/// From 0 for hills to 1 for tables under a caprock.
fn tables(recipe: &Recipe) -> f32 {
    smoothstep(0.0, 0.2, recipe.relief.plateau)
}

/// Metres from the lowland to the top of the raised rock.
pub(super) fn relief(canvas: &Canvas, recipe: &Recipe) -> f32 {
    recipe.relief.steepness * canvas.scaled(RELIEF.0, RELIEF.1 - LOWER_TABLES * tables(recipe))
}

pub(super) fn raise(
    canvas: &Canvas,
    recipe: &Recipe,
    plan: &Plan,
    rock: &Rock,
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
    let far_inland = grid::quantile(&inland, 0.9, on_land).max(1.0);
    let tables = tables(recipe);
    let width = recipe.engine.feature_size.unwrap_or(
        canvas.scaled(HILLS.0, HILLS.1) * lerp(1.0, canvas.scaled(TABLES.0, TABLES.1), tables),
    );
    let field =
        canvas.blur(&canvas.field("uplift", width), canvas.scaled(ROUNDED.0, ROUNDED.1) * width);
    let (grain_weight, crest) = match recipe.rock.beds {
        Beds::Level => (0.0, 0.5),
        Beds::Tilted => {
            (canvas.scaled(0.55, 0.25) * GRAIN_WEIGHT * recipe.rock.strata.sqrt(), CREST[0])
        }
        Beds::Folded => (1.5 * GRAIN_WEIGHT * recipe.rock.strata.sqrt(), CREST[1]),
    };
    let ridges = grid::map(&rock.grain, |grain| ridge(canvas, grain, crest));
    let mut hilliness = canvas.grid(|x, y| {
        let natural = lerp(
            field[[y, x]],
            INLAND_WEIGHT * (inland[[y, x]] / far_inland).min(1.3),
            recipe.relief.inland,
        );
        natural + FAVOUR_WEIGHT * plan.favour[[y, x]] + grain_weight * ridges[[y, x]]
    });
    // Ranks give every seed the same share of lowland, and the same top.
    let (low, high) = (
        lowland_score(canvas, recipe, plan, &hilliness, &inland),
        grid::quantile(&hilliness, 0.99, on_land),
    );
    grid::update(&mut hilliness, |_, _, score| {
        let rank = ((score - low) / (high - low).max(1e-6)).clamp(0.0, 1.15);
        // A caprock holds its hills up to their very edge.
        lerp(rank, 0.85 * smoothstep(0.1, 0.5, rank) + 0.15 * rank, tables)
    });

    let relief = relief(canvas, recipe);
    let terrace = canvas.scaled(LOWLAND.0, lerp(TERRACE_GROWTH[0], TERRACE_GROWTH[1], tables));
    let rise = LOWLAND.1 + RISE_OVER_A_FLOOD * plan.drowned;
    let height = |x: usize, y: usize, hills: f32| {
        relief * lerp(terrace, 1.0, hills) + rise * inland[[y, x]].clamp(0.0, 4.0 * relief)
    };
    let mut surface = canvas.grid(|x, y| height(x, y, hilliness[[y, x]]));
    if let Some(painted) = &plan.painted {
        let highest = relief.max(PAINTED_STEEPNESS * canvas.scaled(RELIEF.0, RELIEF.1));
        let plain = |x, y| PAINTED_PLAIN * height(x, y, 0.0);
        surface = canvas.grid(|x, y| {
            painted.surface([y, x], plain(x, y), hilliness[[y, x]], [relief, highest])
        });
        hilliness =
            canvas.grid(|x, y| (1.5 * (surface[[y, x]] - plain(x, y)) / highest).clamp(0.0, 1.0));
    }
    for edge in neighbours {
        edge.extend_heights(&mut surface, canvas, recipe.water);
    }
    grid::combine(&mut hilliness, &surface, |hills, height| {
        hills.max(height / relief - 0.3).min(1.0)
    });

    // The texture changes at a contact between two rocks, which follows the grain.
    let patches = canvas.noise("texture", canvas.scaled(TEXTURE.0, TEXTURE.1), 2);
    let smoothness = canvas.grid(|x, y| {
        let rock_unit = ridge(canvas, 0.61 * rock.grain[[y, x]] + 40.0, 0.5) - 0.35;
        smoothstep(
            -0.1,
            0.1,
            0.25 * patches[[y, x]] + 0.8 * rock_unit + 0.6 * (recipe.erosion.rounding - 0.5),
        )
    });
    let drowning = smoothstep(0.0, 0.12, plan.drowned);
    let floors = recipe.erosion.valley_floor.sqrt() * lerp(1.0, DROWNED_FLOORS, drowning);
    Uplift { inland, surface, hilliness, smoothness, floors, drowning }
}
