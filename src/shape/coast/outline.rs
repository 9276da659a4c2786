//! The plans of land and water. Each gives a potential, and the highest part of that becomes land.

use super::{RIM_WIDTH, SEA_DEPTH, river};
use crate::{
    Coast, Outline,
    grid::{self, Grid},
    math::{length, lerp, shoulder, smoothstep},
    random::Dice,
    shape::canvas::Canvas,
};

/// Half the width in metres of the narrowest channel between islands.
const CHANNEL: f32 = 3.5;

/// The potential, and the greatest depth of the water where a reef limits that.
pub(super) fn potential(canvas: &Canvas, coast: &Coast) -> (Grid, Option<Grid>) {
    let potential = match coast.outline {
        Outline::Island => island(canvas, coast.ruggedness),
        Outline::Islands => islands(canvas, coast.ruggedness),
        Outline::Ring => return ring(canvas, coast.ruggedness),
        Outline::River => river(canvas, coast.ruggedness),
        Outline::Lakes | Outline::None => lakes(canvas, coast.ruggedness),
    };
    (potential, None)
}

/// A smooth mound over the footprint, 1 at the top and 0 along the rim.
fn mound(canvas: &Canvas) -> Grid {
    // Spreading out the middle gives a round mound where the distance to the rim would give a square one.
    let middle = grid::map(&canvas.room, |room| smoothstep(0.1, 0.5, room / canvas.girth));
    let mut mound = canvas.blur(&grid::map(&middle, |middle| middle * middle), 0.17 * canvas.girth);
    let top = grid::extremes(&mound).1;
    grid::combine(&mut mound, &canvas.room, |broad, room| {
        (broad / top).max(0.02) * shoulder((room - RIM_WIDTH) / (0.14 * canvas.girth))
    });
    mound
}

/// Bays and headlands of `feature` metres, with coves on them, bent out of the engine's grid.
fn bays(canvas: &Canvas, feature: f32) -> Grid {
    let mut field = canvas.field("bays", feature);
    grid::combine(&mut field, &canvas.field("coves", feature / 4.0), |bay, cove| bay + 0.2 * cove);
    canvas.bent("bays", feature, 0.55 * feature, |x, y| grid::sample_cubic(&field, x, y))
}

/// Scales `body` by the bays. Where it is zero it stays zero, so no land reaches a rim or closes a channel.
fn roughen(mut body: Grid, bays: &Grid, strength: f32) -> Grid {
    grid::combine(&mut body, bays, |body, bay| {
        // Land gains less than the sea does, so headlands stay clear of the rim.
        body * libm::expf(strength * if bay > 0.0 { bay / (1.0 + 0.35 * bay) } else { bay })
    });
    body
}

fn island(canvas: &Canvas, ruggedness: f32) -> Grid {
    roughen(mound(canvas), &bays(canvas, canvas.girth / 4.0), 1.25 * ruggedness)
}

fn lakes(canvas: &Canvas, ruggedness: f32) -> Grid {
    let mut field = bays(canvas, canvas.feature_size());
    grid::combine(
        &mut field,
        &canvas.noise("lakes", 1.6 * canvas.feature_size(), 1),
        |bay, basin| basin + 0.4 * ruggedness * bay,
    );
    field
}

/// Scatters islands' centres, each as far from the others as a few tries allow. Gives (x, y) in nodes.
fn scatter(canvas: &Canvas, count: usize, dice: &mut Dice) -> Vec<(f32, f32)> {
    let roomy: Vec<(usize, usize)> = grid::survey(&canvas.room)
        .filter(|&(x, y)| canvas.room[[y, x]] > 0.12 * canvas.girth)
        .collect();
    let mut centres: Vec<(f32, f32)> = Vec::new();
    for _ in 0..count {
        let tries = (0..12).map(|_| roomy[dice.below(roomy.len())]).map(|(x, y)| {
            let to_rim = 2.2 * canvas.room[[y, x]] / canvas.cell as f32;
            let (x, y) = (x as f32, y as f32);
            (
                centres.iter().map(|other| length(other.0 - x, other.1 - y)).fold(to_rim, f32::min),
                (x, y),
            )
        });
        centres.extend(tries.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, centre)| centre));
    }
    centres
}

/// One island in each cell of a bent Voronoi diagram, whose borders are the channels.
fn islands(canvas: &Canvas, ruggedness: f32) -> Grid {
    let mut dice = Dice::new(canvas.seed, "islands");
    let area = canvas.footprint.0.iter().filter(|covered| **covered).count() as f32 * 65536.0;
    let count = (canvas.scaled(dice.between(5.0, 7.5), 0.45) * area / (canvas.girth * canvas.girth))
        as usize;
    let spacing = (area / count as f32).sqrt();
    let cell = canvas.cell as f32;
    let centres: Vec<_> = scatter(canvas, count.max(4), &mut dice)
        .into_iter()
        .map(|(x, y)| (x, y, dice.between(0.0, 0.3 * spacing)))
        .collect();
    let channel = canvas.scaled(CHANNEL, 0.4);
    let mut body = canvas.bent("channels", 0.9 * spacing, 0.5 * spacing, |x, y| {
        let (mut nearest, mut second) = (f32::MAX, f32::MAX);
        for &(centre_x, centre_y, head_start) in &centres {
            let distance = length(x - centre_x, y - centre_y) * cell - head_start;
            (nearest, second) = (nearest.min(distance), second.min(nearest.max(distance)));
        }
        shoulder(((second - nearest) / 2.0 - channel) / (0.45 * spacing))
            / (1.0 + 2.0 * (nearest / spacing).max(0.0))
    });
    let mound = mound(canvas);
    grid::update(&mut body, |x, y, body| {
        body * mound[[y, x]].sqrt() * smoothstep(0.0, 0.1 * canvas.girth, canvas.room[[y, x]])
    });
    let mut potential = roughen(body, &bays(canvas, spacing / 4.0), 1.0 * ruggedness);
    // Only a very large share of land is drawn from the channels, and the rim comes last.
    grid::combine(&mut potential, &canvas.room, |value, room| value + 1e-6 * room);
    potential
}

fn ring(canvas: &Canvas, ruggedness: f32) -> (Grid, Option<Grid>) {
    let mut inside = roughen(
        mound(canvas),
        &canvas.blur(&canvas.field("reef", canvas.girth / 4.0), 0.04 * canvas.girth),
        0.5 * ruggedness,
    );
    let reef_level = canvas.quantile(&inside, 0.64);
    grid::update(&mut inside, |_, _, value| value - reef_level);
    let from_reef = canvas.distance(&inside);

    let (bays, width) = (bays(canvas, canvas.girth / 8.0), 0.045 * canvas.girth);
    let passes = passes(canvas, &from_reef, width);
    let potential = canvas.grid(|x, y| {
        // The ocean side is swept smooth, and the lagoon side grows spits.
        let (across, bay) = (from_reef[[y, x]] / width, bays[[y, x]]);
        let spits = ruggedness * (0.6 + 0.9 * smoothstep(-1.0, 1.0, across)) * bay
            / (1.0 + 0.25 * bay.abs());
        let rim = 0.4 * width / (canvas.room[[y, x]] - RIM_WIDTH).max(0.01);
        spits - (across * across + 0.1).sqrt() - 3.2 * passes[[y, x]] - rim * rim
    });
    let depth_limit = canvas.grid(|x, y| {
        let (across, bay) = (from_reef[[y, x]] / width, bays[[y, x]]);
        let lagoon = lerp(2.4, (4.4 - 0.9 * bay).max(1.5), smoothstep(1.0, 4.5, across));
        lerp(lagoon, 2.0 * SEA_DEPTH, smoothstep(-1.2, -4.5, across + 0.2 * bay))
    });
    (potential, Some(depth_limit))
}

/// From 0 to 1 in the channels that cut across the reef, which is `reef_width` metres to either side.
fn passes(canvas: &Canvas, from_reef: &Grid, reef_width: f32) -> Grid {
    let (mut dice, cell) = (Dice::new(canvas.seed, "passes"), canvas.cell as f32);
    let reef: Vec<(usize, usize)> = from_reef
        .indexed_iter()
        .filter(|(_, metres)| metres.abs() < cell)
        .map(|((y, x), _)| (x, y))
        .collect();
    let smooth = canvas.blur(from_reef, reef_width);
    // Each is a place, the way into the lagoon, and half a width in metres.
    let mut passes: Vec<((f32, f32), (f32, f32), f32)> = Vec::new();
    for _ in 0..canvas.scaled(dice.between(3.0, 5.5), 0.4) as usize {
        let width = canvas.scaled(dice.between(9.0, 18.0), 0.75);
        let gap = |&(x, y): &(usize, usize)| {
            passes
                .iter()
                .map(|(at, ..)| length(at.0 - x as f32, at.1 - y as f32))
                .fold(f32::MAX, f32::min)
        };
        let furthest = (0..4)
            .filter_map(|_| reef.get(dice.below(reef.len())))
            .max_by(|a, b| gap(a).total_cmp(&gap(b)));
        passes.extend(furthest.map(|&(x, y)| {
            let (east, north) = grid::gradient(&smooth, x, y);
            let steepness = length(east, north).max(1e-6);
            ((x as f32, y as f32), (east / steepness, north / steepness), width)
        }));
    }
    canvas.bent("passes", 3.0 * reef_width, 1.2 * reef_width, |x, y| {
        let depth = |&(at, inward, width): &((f32, f32), (f32, f32), f32)| {
            let (east, north) = ((x - at.0) * cell, (y - at.1) * cell);
            let (along, beside) =
                (east * inward.0 + north * inward.1, east * inward.1 - north * inward.0);
            smoothstep(2.0 * width, 0.0, length(beside, (along.abs() - 3.0 * reef_width).max(0.0)))
        };
        passes.iter().map(depth).fold(0.0, f32::max)
    })
}

fn river(canvas: &Canvas, ruggedness: f32) -> Grid {
    let mut potential = river::distance_to_course(canvas);
    let widths = canvas.noise("river width", canvas.scaled(60.0, 0.75), 3);
    grid::combine(&mut potential, &widths, |metres, noise| {
        metres * (1.0 + 1.6 * ruggedness * noise).clamp(0.6, 1.35)
    });
    potential
}
