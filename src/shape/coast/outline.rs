//! The plans of land and water. Each gives a potential, and the highest part of that becomes land.

use super::{
    forms::{bays, mound, roughen},
    ring, river,
};
use crate::{
    Coast, Outline,
    grid::{self, Grid},
    math::{length, shoulder, smoothstep},
    random::Dice,
    shape::canvas::Canvas,
};

/// Half the width in metres of the narrowest channel between islands.
const CHANNEL: f32 = 3.5;

/// Every node is measured against every island, so long thin estates need a limit.
const MOST_ISLANDS: usize = 400;

/// The potential, and the greatest depth of the water where a reef limits that.
pub(super) fn potential(canvas: &Canvas, coast: &Coast) -> (Grid, Option<Grid>) {
    let potential = match coast.outline {
        Outline::Island => island(canvas, coast.ruggedness),
        Outline::Islands => islands(canvas, coast.ruggedness),
        Outline::Ring => return ring::potential(canvas, coast.ruggedness),
        Outline::River => river::potential(canvas, coast.ruggedness),
        _ => lakes(canvas, coast.ruggedness),
    };
    (potential, None)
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
    let centres: Vec<_> = scatter(canvas, count.clamp(4, MOST_ISLANDS), &mut dice)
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
