//! How far a terrain rises, going by a survey of it.

use crate::base::{
    grid::{self, Grid},
    math::quantile,
};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Rise {
    /// Where its dry land begins, and where all but its summits ends.
    pub(crate) foot: f32,
    pub(crate) top: f32,
    /// The share of it that is under water.
    pub(crate) wet: f32,
}

impl Rise {
    pub(crate) fn of(heights: &Grid, water: f32) -> Self {
        let mut dry: Vec<f32> =
            grid::survey(heights).step_by(3).map(|(x, y)| heights[[y, x]]).collect();
        let all = dry.len();
        dry.retain(|&height| height > water);
        let [foot, top] = [0.01, 0.98].map(|share| quantile(&mut dry, share).max(water));
        Self { foot, top, wet: 1.0 - dry.len() as f32 / all as f32 }
    }

    pub(crate) fn relief(&self) -> f32 {
        self.top - self.foot
    }
}
