//! The plans of land and water. Each gives a potential, and the highest part of that becomes land.

use super::{
    forms::{bays, mound, roughen},
    ring, river,
};
use crate::{
    base::{
        grid::{self, Grid},
        math::{length, shoulder, smoothstep},
        random::Dice,
    },
    land::geometry::canvas::Canvas,
    opensim::REGION_UNIT,
    recipe::V1Shape,
};

/// Bays in the width of an island.
const BAYS_ACROSS: f32 = 4.0;
/// Half the width in metres of the narrowest channel between islands on a 256 m region, and its growth with the land.
const CHANNEL: (f32, f32) = (3.5, 0.4);

/// Every node is measured against every island, so long thin estates need a limit.
const MOST_ISLANDS: usize = 400;
/// However small the land, it is cut into so many.
const FEWEST_ISLANDS: usize = 4;

/// The potential, and the greatest depth of the water where a reef limits that.
pub(super) fn potential(canvas: &Canvas, shape: V1Shape, ruggedness: f32) -> (Grid, Option<Grid>) {
    let potential = match shape {
        V1Shape::Island => island(canvas, ruggedness),
        V1Shape::Islands => islands(canvas, ruggedness),
        V1Shape::Ring => return ring::potential(canvas, ruggedness),
        V1Shape::River => river::potential(canvas, ruggedness),
        V1Shape::Lakes => lakes(canvas, ruggedness),
    };
    (potential, None)
}

fn island(canvas: &Canvas, ruggedness: f32) -> Grid {
    /// How strongly the bays scale the mound, at full ruggedness.
    const ROUGHNESS: f32 = 1.25;

    roughen(mound(canvas), &bays(canvas, canvas.breadth / BAYS_ACROSS), ROUGHNESS * ruggedness)
}

fn lakes(canvas: &Canvas, ruggedness: f32) -> Grid {
    /// The wavelength of the basins, in widths of the largest hill groups.
    const BASINS: f32 = 1.6;
    /// The weight of the bays against the basins, at full ruggedness.
    const ROUGHNESS: f32 = 0.4;

    let mut field = bays(canvas, canvas.feature_size());
    grid::combine(
        &mut field,
        &canvas.noise("lakes", BASINS * canvas.feature_size(), 1),
        |bay, basin| basin + ROUGHNESS * ruggedness * bay,
    );
    field
}

/// Scatters islands' centres, each as far from the others as a few tries allow. Gives (x, y) in nodes.
fn scatter(canvas: &Canvas, count: usize, dice: &mut Dice) -> Vec<(f32, f32)> {
    /// The share of the breadth by which a centre keeps off the rim.
    const MARGIN: f32 = 0.12;
    /// Places that are tried for each centre. More would space the islands more evenly.
    const TRIES: usize = 12;
    /// The rim crowds a centre as much as an island does that is this many times as far away.
    const RIM_AS_ISLAND: f32 = 2.2;

    let roomy: Vec<(usize, usize)> = grid::survey(&canvas.room)
        .filter(|&(x, y)| canvas.room[[y, x]] > MARGIN * canvas.breadth)
        .collect();
    let mut centres: Vec<(f32, f32)> = Vec::new();
    for _ in 0..count {
        let tries = (0..TRIES).map(|_| roomy[dice.below(roomy.len())]).map(|(x, y)| {
            let to_rim = RIM_AS_ISLAND * canvas.room[[y, x]] / canvas.cell as f32;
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
    /// The area in m² of one of the footprint's squares.
    const SQUARE: f32 = (REGION_UNIT * REGION_UNIT) as f32;
    /// The fewest and most islands on a 256 m region, and their growth with the land.
    const COUNT: ([f32; 2], f32) = ([5.0, 7.5], 0.45);
    /// The most head start that an island has on its neighbours, as a share of their spacing. It makes sizes differ.
    const HEAD_START: f32 = 0.3;
    /// The wavelength and the reach of the bends in the channels, in spacings.
    const BENDS: (f32, f32) = (0.9, 0.5);
    /// Spacings over which an island rises from a channel.
    const FLANK: f32 = 0.45;
    /// An island has half its height at one over this many spacings from its centre, which rounds its corners.
    const TAPER: f32 = 2.0;
    /// The share of the breadth over which islands sink towards the rim.
    const RIM_FADE: f32 = 0.1;
    /// How strongly the bays scale the islands, at full ruggedness.
    const ROUGHNESS: f32 = 1.0;

    let mut dice = Dice::new(canvas.seed, "islands");
    let area = canvas.footprint.0.iter().filter(|covered| **covered).count() as f32 * SQUARE;
    let count = (canvas.scaled(dice.between(COUNT.0[0], COUNT.0[1]), COUNT.1) * area
        / (canvas.breadth * canvas.breadth)) as usize;
    let spacing = (area / count as f32).sqrt();
    let cell = canvas.cell as f32;
    let centres: Vec<_> = scatter(canvas, count.clamp(FEWEST_ISLANDS, MOST_ISLANDS), &mut dice)
        .into_iter()
        .map(|(x, y)| (x, y, dice.between(0.0, HEAD_START * spacing)))
        .collect();
    let channel = canvas.scaled(CHANNEL.0, CHANNEL.1);
    let mut body = canvas.bent("channels", BENDS.0 * spacing, BENDS.1 * spacing, |x, y| {
        let (mut nearest, mut second) = (f32::MAX, f32::MAX);
        for &(centre_x, centre_y, head_start) in &centres {
            let distance = length(x - centre_x, y - centre_y) * cell - head_start;
            (nearest, second) = (nearest.min(distance), second.min(nearest.max(distance)));
        }
        shoulder(((second - nearest) / 2.0 - channel) / (FLANK * spacing))
            / (1.0 + TAPER * (nearest / spacing).max(0.0))
    });
    let mound = mound(canvas);
    grid::update(&mut body, |x, y, body| {
        body * mound[[y, x]].sqrt()
            * smoothstep(0.0, RIM_FADE * canvas.breadth, canvas.room[[y, x]])
    });
    let mut potential = roughen(body, &bays(canvas, spacing / BAYS_ACROSS), ROUGHNESS * ruggedness);
    // Only a very large share of land is drawn from the channels, and the rim comes last.
    grid::combine(&mut potential, &canvas.room, |value, room| value + 1e-6 * room);
    potential
}
