//! What strokes leave besides heights: courses, plots and water. Places are metres on the land that was carved.

use std::sync::Arc;

use crate::{
    land::geometry::{
        line::{self, Point},
        polygon::Polygon,
    },
    opensim::Squares,
};

/// What came of one stroke.
#[derive(Debug, Clone, Default)]
pub(crate) struct Laid {
    pub(crate) survey: Option<Survey>,
    pub(crate) plots: Vec<Arc<LaidPlot>>,
    pub(crate) water: Option<Arc<Water>>,
    /// Points along a beach's waterline. Two in a row may lie on different shores.
    pub(crate) strand: Vec<Point>,
}

/// The course of a road or a watercourse.
#[derive(Debug, Clone)]
pub(crate) struct Survey {
    pub(crate) course: Vec<Point>,
    /// The steepest rise for each metre. Only a road has one.
    pub(crate) grade: f32,
    /// The most metres that were cut and filled along its middle.
    pub(crate) cut: f32,
    pub(crate) fill: f32,
}

#[derive(Debug)]
pub(crate) struct LaidPlot {
    /// Its place among all the plots of the land, from 1.
    pub(crate) number: usize,
    pub(crate) name: String,
    pub(crate) outline: Polygon,
    pub(crate) level: f32,
    /// Its parcel.
    pub(crate) squares: Squares,
    /// The rise for each metre that later strokes may leave beside it.
    pub(super) bank_slope: f32,
}

#[derive(Debug)]
pub(crate) enum Water {
    Pond(Pond),
    Stream(Stream),
}

#[derive(Debug)]
pub(crate) struct Pond {
    /// All of the shore can be seen from here.
    pub(crate) centre: Point,
    /// Anticlockwise.
    pub(crate) shore: Polygon,
    pub(crate) level: f32,
}

/// It has a level and half a width for each point of its course. The levels never rise.
#[derive(Debug)]
pub(crate) struct Stream {
    pub(crate) course: Vec<Point>,
    pub(crate) levels: Vec<f32>,
    pub(crate) halves: Vec<f32>,
}

impl Stream {
    /// The drop for each metre at which water falls, and is white.
    const FALLING: f32 = 0.5;

    /// Whether it falls from this point to the next.
    pub(crate) fn falls_after(&self, at: usize) -> bool {
        let drop = |next: &f32| self.levels[at] - next;
        self.levels.get(at + 1).is_some_and(|next| {
            drop(next) > Self::FALLING * line::distance(self.course[at], self.course[at + 1])
        })
    }

    /// The points at which its falls begin.
    pub(crate) fn brinks(&self) -> impl Iterator<Item = usize> {
        (0..self.course.len())
            .filter(move |&at| self.falls_after(at) && (at == 0 || !self.falls_after(at - 1)))
    }
}

impl Water {
    /// The height of its surface, if that lies over a point.
    pub(crate) fn level_at(&self, point: Point) -> Option<f32> {
        match self {
            Self::Pond(pond) => (pond.shore.distance_to(point) <= 0.0).then_some(pond.level),
            Self::Stream(Stream { course, levels, halves }) => {
                let metres = course.iter().map(|&at| line::distance(at, point));
                let (at, metres) = metres.enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?;
                (metres <= halves[at]).then_some(levels[at])
            }
        }
    }
}
