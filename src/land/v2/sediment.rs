//! Sediment, laid down where the slope eases: floodplains along the rivers, and fans where they leave the hills.
//!
//! It buries the ground up to a smooth, graded surface, so hills rise out of it with a clear foot.
//! What is laid down is worn from the hills, and the volume of the land stays the same.

use crate::{
    base::{
        grid::{self, Grid},
        math::{length, lerp, shoulder, soft_min, vectorised},
        random::seed_for,
    },
    land::{
        drainage::{Drainage, down_to_zero},
        geometry::canvas::Canvas,
        settings::Shaping,
    },
};

/// The area in m² that makes a stream on a 256 m region, and its growth with the land.
const STREAM: (f32, f32) = (260.0, 1.0);
/// The slope of the smallest stream's deposits. It falls with the root of the area, to the second.
const GRADES: [f32; 2] = [0.08, 0.01];
/// A floodplain's slope towards its stream.
const ACROSS: f32 = 0.018;
/// Metres over which the graded surface is smoothed on a 256 m region, and its growth with the land.
const SMOOTHING: (f32, f32) = (8.0, 0.8);
/// The most that a river weighs in that smoothing, beside the smallest stream.
const STREAM_WEIGHT: f32 = 6.0;
/// Deep fill thins towards the shore at about this slope, so that it can still be built on.
const THINNING: f32 = 0.085;
/// The edge where it begins to thin is rounded over this share of its depth, and this many metres more.
const THINNING_EDGE: (f32, f32) = (0.5, 0.5);
/// In the first metre from the shore the fill climbs at no less than this share of that slope, so that it is dry.
const LEAST_FILL: f32 = 0.3;
/// The share of the land that is buried for each unit of the recipe's valley floor, beyond its lowland.
const FLOORS: f32 = 0.1;
/// The most of a 256 m region's land that is buried.
const MOST_BURIED: f32 = 0.95;
/// Larger land has terraces and valley floors to build on, so less of it is buried, by this power.
const LESS_BURIED: f32 = -0.22;
/// The deepest fill, as a share of the highest ground.
const DEEPEST_FILL: f32 = 0.2;
/// The fill's depth is found in so many halvings, on one in so many of the surveyed nodes.
const HALVINGS: i32 = 10;
const SURVEY_STEP: usize = 5;
/// A fan's fall for each metre from its apex.
const FAN_SLOPE: f32 = 0.085;
/// Metres that the smallest stream's fan stands above the plain on a 256 m region, and its growth with the land.
const FAN: (f32, f32) = (1.0, 0.58);
/// A fan grows no higher once its river drains this many times the smallest stream's area.
const LARGEST_FAN: f32 = 40.0;
/// Cells over which fans run into each other and into the plain, and that width's growth.
const FAN_TOES: (f32, f32) = (1.2, 0.5);
/// Fans fade out within this many cells of the shore.
const FANS_FADE: f32 = 8.0;
/// Metres of height over which a hill's foot is rounded into the plain.
const FOOT: f32 = 0.9;
/// The hills lose at most this share of their height. Any more sediment comes from beyond the region.
const MOST_WEAR: f32 = 0.5;

/// `exits` is the metres to any dry valleys that lead off the map, on the canvas.
pub(super) fn settle(
    canvas: &Canvas,
    shaping: &Shaping,
    exits: Option<&Grid>,
    heights: &mut Grid,
    inland: &Grid,
    cell: usize,
) {
    let ends = exits.map(|exits| {
        grid::from_cells(
            [inland, &grid::at_cell_size(exits, canvas.cell, cell)],
            |[shore, exit]| shore.min(exit),
        )
    });
    let seed = seed_for(canvas.seed, "sediment");
    let drainage = Drainage::of(heights, down_to_zero(ends.as_ref().unwrap_or(inland), seed));
    let (stream_cells, metres) =
        (canvas.scaled(STREAM.0, STREAM.1) / (cell * cell) as f32, cell as f32);

    let mut graded = drainage.map(move |area, step| {
        let streams = area / stream_cells;
        let slope =
            if streams < 1.0 { ACROSS } else { (GRADES[0] / streams.sqrt()).max(GRADES[1]) };
        slope * metres * step
    });
    drainage.zero_outlets(&mut graded);
    drainage.climb(&mut graded, |_, rise, below| below + rise);
    // The streams set the level. If the hillsides had their say, a gorge would be dammed.
    let weights = drainage.map(move |area, _| (area / stream_cells).min(STREAM_WEIGHT));
    grid::combine(&mut graded, &weights, |level, weight| level * weight);
    let reach = canvas.scaled(SMOOTHING.0, SMOOTHING.1) / cell as f32;
    let (mut level, weights) =
        rayon::join(|| grid::blur(&{ graded }, reach), || grid::blur(&{ weights }, reach));
    grid::combine(&mut level, &{ weights }, |sum, weight| sum / weight);

    // The fill is as deep as it takes to give every seed its share of level ground.
    let share = (super::uplift::lowland(canvas, &shaping.relief)
        + FLOORS * shaping.erosion.valley_floor)
        .min(MOST_BURIED)
        * canvas.scaled(1.0, LESS_BURIED);
    let is_land = |x: usize, y: usize| {
        inland[[y, x]] > 0.0 && canvas.footprint.covers((x * cell) as isize, (y * cell) as isize)
    };
    let survey: Vec<[f32; 3]> = grid::survey(heights)
        .step_by(SURVEY_STEP)
        .filter(|&(x, y)| is_land(x, y))
        .map(|(x, y)| [heights[[y, x]], level[[y, x]], inland[[y, x]]])
        .collect();
    let filled = |level: f32, depth: f32, inland: f32| {
        soft_min(level + depth, THINNING * inland, THINNING_EDGE.0 * depth + THINNING_EDGE.1)
            .max(LEAST_FILL * THINNING * inland.min(1.0))
    };
    let strip = super::shore::width(canvas, &shaping.coast);
    let (mut shallow, mut deep) = (0.0, DEEPEST_FILL * grid::extremes(heights).1.max(0.0));
    for _ in 0..HALVINGS {
        let depth = (shallow + deep) / 2.0;
        let buried = survey
            .iter()
            .filter(|[height, level, inland]| {
                (*inland > strip) & (*height < filled(*level, depth, *inland))
            })
            .count();
        if (buried as f32) < share * survey.len() as f32 { shallow = depth } else { deep = depth }
    }
    grid::combine(&mut level, inland, move |level, inland| filled(level, deep, inland));

    let (ground, plain, mut cones) = (grid::cells(heights), grid::cells(&level), level.clone());
    let smallest = canvas.scaled(FAN.0, FAN.1);
    for (at, receiver) in drainage.streams(stream_cells) {
        if ground[at] > plain[at] && ground[receiver] <= plain[receiver] {
            let streams = (drainage.area[at] as f32 / stream_cells).min(LARGEST_FAN);
            spread_fan(&mut cones, cell, at, plain[at], smallest * streams.sqrt().sqrt());
        }
    }
    let cones = grid::blur(&cones, canvas.scaled(FAN_TOES.0, FAN_TOES.1));
    grid::combine_all(&mut level, [&cones, inland], move |plain, [cone, inland]| {
        lerp(plain, cone, shoulder(inland / (FANS_FADE * metres)))
    });

    bury(heights, &level, inland);
}

/// A fan is drawn out to this many times the radius that it would have on level ground.
const FAN_REACH: f32 = 2.5;
/// It dives from this share of that reach, by so many of its heights times the square of the share beyond.
const DIVES_FROM: f32 = 0.5;
const DIVE: f32 = 16.0;

vectorised! {
    /// Raises a cone whose apex stands `height` above the plain's level there.
    fn spread_fan(level: &mut Grid, cell: usize, apex: usize, foot: f32, height: f32) {
        let ((rows, columns), level) = (level.dim(), grid::cells_mut(level));
        let (x, y, reach) = (apex % columns, apex / columns, (FAN_REACH * height / FAN_SLOPE / cell as f32) as usize + 1);
        let across = x.saturating_sub(reach)..(x + reach).min(columns);
        let (west, cell, cells) = (across.start as i32 - x as i32, cell as f32, reach as f32);
        for v in y.saturating_sub(reach)..(y + reach).min(rows) {
            for (step, level) in level[v * columns..][across.clone()].iter_mut().enumerate() {
                let out = length((west + step as i32) as f32, v as f32 - y as f32);
                // Far out it dives, so that it ends even where the plain falls as fast as it does.
                let dive = (out / cells - DIVES_FROM).max(0.0);
                *level = level.max(foot + height - FAN_SLOPE * out * cell - DIVE * height * dive * dive);
            }
        }
    }
}

/// Fills the dry ground up to `level`, with what the ground above it loses.
fn bury(heights: &mut Grid, level: &Grid, inland: &Grid) {
    let above =
        grid::from_cells([heights, level], |[height, level]| -soft_min(level - height, 0.0, FOOT));
    let (mut laid, mut standing) = (0.0, 0.0);
    let [ground, levels, inlands, aboves] = [heights, level, inland, &above].map(grid::cells);
    for (((&height, &level), &above), _) in
        ground.iter().zip(levels).zip(aboves).zip(inlands).filter(|(_, inland)| **inland > 0.0)
    {
        laid += f64::from(level + above - height);
        standing += f64::from(above);
    }
    let kept = 1.0 - ((laid / standing.max(1e-9)) as f32).min(MOST_WEAR);
    grid::combine_all(heights, [level, &above, inland], move |height, [level, above, inland]| {
        if inland > 0.0 { level + kept * above } else { height }
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Preset, Recipe, land::geometry::footprint::Footprint};

    #[test]
    fn sediment_is_conserved_and_makes_a_level_floor() {
        let (recipe, footprint) = (Recipe::new(Preset::Highlands, 1), Footprint::square(256));
        let canvas = Canvas::new(&footprint, &recipe.engine, 1);
        // A V-shaped valley that runs down to a shore in the south.
        let inland = grid::from_fn(129, 129, |_, y| 2.0 * y as f32 - 5.0);
        let before = grid::from_fn(129, 129, |x, y| {
            (0.02 + 0.005 * (x as f32 - 64.0).abs()) * inland[[y, x]]
        });
        let mut after = before.clone();
        settle(&canvas, &recipe.shaping(), None, &mut after, &inland, 2);
        let volume = |heights: &Grid| heights.iter().map(|&height| f64::from(height)).sum::<f64>();
        assert!((volume(&after) / volume(&before) - 1.0).abs() < 1e-5);
        assert!(after[[100, 64]] > before[[100, 64]] + 1.0 && after[[100, 5]] < before[[100, 5]]);
        let side = |heights: &Grid| heights[[100, 69]] - heights[[100, 64]];
        assert!(side(&after).abs() < 0.5 * side(&before));
    }
}
