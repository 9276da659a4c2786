//! What the edits have laid out, as the plants, the rocks and the landing point must know it.

use std::f32::consts::PI;

use uuid::Uuid;

use super::{
    brushes::thinned,
    habitat::{Rolls, Terrain},
    rock_shapes::{RockKind, RockShape},
};
use crate::{
    base::random::mix,
    land::{
        Groundwork,
        edit::sculpt::laid::{LaidPlot, Stream, Water},
        geometry::line,
    },
    opensim::{Footing, Look, Prim},
};

/// The share of a beach's width on which nothing grows.
const BARE_STRAND: f32 = 0.75;

fn under_a_plot(plot: &LaidPlot) -> Vec<Footing> {
    let bounds @ [low, high] = line::bounds(&plot.outline.0);
    if plot.squares.area() as f32 == (high[0] - low[0]) * (high[1] - low[1]) {
        return vec![Footing::rectangle(bounds)];
    }
    // These cover what its whole squares do not.
    let edges = plot.outline.edges().map(|[from, to]| Footing::line(from, to, 3.5));
    plot.squares.rectangles().map(Footing::rectangle).chain(edges).collect()
}

fn under_water(water: &Water) -> Vec<Footing> {
    match water {
        Water::Pond(pond) => thinned(&pond.shore.0, [0.0; 2], 3.0)
            .into_iter()
            .map(|end| Footing::line(pond.centre, end, 1.8))
            .collect(),
        Water::Stream(stream) => {
            let widest = stream.halves.iter().copied().fold(0.0, f32::max);
            Footing::along(&thinned(&stream.course, [0.0; 2], 3.0), widest + 0.3).collect()
        }
    }
}

impl Groundwork {
    /// Plots and water, where nothing grows and nobody should arrive.
    pub(super) fn taken_ground(&self) -> Vec<Footing> {
        let plots = self.plots.iter().flat_map(|plot| under_a_plot(plot));
        plots.chain(self.waters.iter().flat_map(|water| under_water(water))).collect()
    }

    /// Roads and beaches, where nothing grows.
    pub(super) fn open_ground(&self) -> Vec<Footing> {
        let mut footings = Vec::new();
        for road in &self.roads {
            footings.extend(Footing::along(
                &thinned(&road.course, [0.0; 2], 3.0),
                0.5 * road.width + 0.5,
            ));
        }
        for (points, width) in &self.strands {
            footings.extend(
                points.iter().map(|&point| Footing::line(point, point, 0.5 * BARE_STRAND * width)),
            );
        }
        footings
    }

    /// Boulders of this stone at the brink and at the foot of each waterfall.
    pub(super) fn rocks_at_falls(&self, terrain: Terrain, texture: Uuid, seed: u64) -> Vec<Prim> {
        let mut rocks = Vec::new();
        for water in &self.waters {
            let Water::Stream(stream @ Stream { course, levels, halves }) = &**water else {
                continue;
            };
            let ends = stream.brinks().flat_map(|brink| [brink, (brink + 3).min(course.len() - 1)]);
            for (at, side) in ends.flat_map(|at| [(at, 1.0), (at, -1.0)]) {
                let beside = |metres: f32| {
                    line::shifted(
                        course[at],
                        line::left_of(course, at),
                        side * (halves[at] + metres),
                    )
                };
                let mut rolls =
                    Rolls(mix(seed, (beside(0.0)[0] as u64) << 32 | beside(0.0)[1] as u64));
                let (shape, longest) =
                    (RockShape::one_of(RockKind::Boulder, rolls.next()), rolls.between(1.8, 3.4));
                let (scale, (sine, cosine)) = (
                    shape.proportions.map(|share| longest * share),
                    libm::sincosf(rolls.between(0.0, PI)),
                );
                let place @ [x, y] = beside(0.2 * longest);
                let centre = levels[at].min(terrain.at(place)) + 0.15 * scale[2];
                rocks.push(Prim::new(
                    Look::Rock { mesh: shape.id, texture },
                    [x, y, centre],
                    [0.0, 0.0, sine, cosine],
                    scale,
                ));
            }
        }
        rocks
    }
}
