//! What the sculpting leaves for the dressing. Places are metres from the land's own corner.

use std::sync::Arc;

use super::edit::sculpt::laid::{Laid, LaidPlot, Water};
use crate::{
    RoadSurface, Stroke, Tool,
    analysis::Rise,
    opensim::{BuiltRegion, Footing},
};

#[derive(Debug, Clone, Default)]
pub(crate) struct Groundwork {
    /// That of the land before it, if there was any. So no stroke moves the tree line.
    pub(crate) rise: Option<Rise>,
    pub(crate) standing: Standing,
    pub(crate) roads: Vec<Roadway>,
    pub(crate) plots: Vec<Arc<LaidPlot>>,
    /// The plots that have a surface.
    pub(crate) yards: Vec<(Arc<LaidPlot>, RoadSurface)>,
    pub(crate) waters: Vec<Arc<Water>>,
    /// Points along the waterline of each beach, with its width.
    pub(crate) strands: Vec<(Vec<[f32; 2]>, f32)>,
}

/// What is on the land already.
#[derive(Debug, Clone, Default)]
pub(crate) struct Standing {
    /// Each archive, with the place of its corner.
    pub(crate) archives: Vec<([f32; 2], Arc<BuiltRegion>)>,
    /// Kept ground whose builds are not known.
    pub(crate) closed: Vec<Footing>,
}

impl Standing {
    pub(crate) fn footings(&self) -> Vec<Footing> {
        [self.closed.clone(), self.under_builds()].concat()
    }

    pub(crate) fn under_builds(&self) -> Vec<Footing> {
        let mut footings = Vec::new();
        for (corner, archive) in &self.archives {
            for build in &archive.builds {
                footings.extend(Footing::under(&build.moved_by(*corner)));
            }
        }
        footings
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Roadway {
    pub(crate) course: Vec<[f32; 2]>,
    pub(crate) width: f32,
    pub(crate) surface: RoadSurface,
}

impl Groundwork {
    pub(crate) fn add(&mut self, stroke: &Stroke, laid: &Laid) {
        let (width, surface) = (stroke.width, stroke.road_surface());
        let road = laid.survey.as_ref().filter(|_| stroke.tool.lays_a_road());
        self.roads.extend(road.map(|survey| Roadway {
            course: survey.course.clone(),
            width,
            surface,
        }));
        self.plots.extend(laid.plots.iter().cloned());
        let is_a_yard = stroke.tool == Tool::Plot && surface != RoadSurface::None;
        self.yards
            .extend(laid.plots.iter().filter(|_| is_a_yard).map(|plot| (plot.clone(), surface)));
        self.waters.extend(laid.water.clone());
        self.strands.extend((!laid.strand.is_empty()).then(|| (laid.strand.clone(), width)));
    }
}
