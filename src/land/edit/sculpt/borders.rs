//! The samples along a border that meet a neighbour.

use crate::{
    Side,
    base::grid::Grid,
    land::geometry::border::{Edge, place},
};

/// Metres of a step that is worth a word.
const NOTICEABLE: f32 = 0.5;

pub(in crate::land) struct Border {
    /// `None` for the rim of kept ground.
    side: Option<Side>,
    /// Each sample as `[y, x]`, and the height at which it meets the neighbour.
    pub(super) samples: Vec<([usize; 2], f32)>,
}

impl Border {
    /// The `land` must meet the neighbour already.
    pub(in crate::land) fn of(edge: &Edge, land: &Grid) -> Self {
        let shared = (0..land.ncols()).filter(|&along| edge.is_shared(along));
        let samples = shared.map(|along| place(edge.side, land.ncols() - 1, along, 0));
        Self { side: Some(edge.side), samples: samples.map(|at| (at, land[at])).collect() }
    }

    pub(in crate::land) fn of_kept_ground(samples: Vec<([usize; 2], f32)>) -> Self {
        Self { side: None, samples }
    }

    pub(super) fn name(&self) -> String {
        self.side.map_or("the edge of the kept land".into(), |side| format!("the {side} border"))
    }

    pub(super) fn note_on_step(&self, land: &Grid) -> Option<String> {
        let steps = self.samples.iter().map(|&(at, height)| ((land[at] - height).abs(), at));
        let (step, [y, x]) = steps.max_by(|a, b| a.0.total_cmp(&b.0))?;
        (step > NOTICEABLE).then(|| {
            format!("A pad or an edit leaves a step of {step:.1} m at {}, near {x},{y}, where the land no longer meets its neighbour.", self.name())
        })
    }
}
