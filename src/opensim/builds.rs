//! What stands in a region, as boxes.

use uuid::Uuid;

use super::{Parcel, PlotParcel, Prim, Provenance};
use crate::{Heightmap, base::note::Note};

/// East, north and up.
pub(crate) type Vector = [f32; 3];

/// One linked object.
#[derive(Debug, Clone)]
pub(crate) struct Build {
    /// Its root's UUID, which stays the same from one archive to the next.
    pub(crate) id: String,
    pub(crate) name: String,
    pub(crate) parts: Vec<Part>,
    /// It is one Linden tree or grass.
    pub(crate) is_a_plant: bool,
    pub(crate) needs: Needs,
}

/// The ground that must stay for a build.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) enum Needs {
    #[default]
    GroundUnderIt,
    GroundAtItsTrunk,
    /// The viewer draws grass on the ground, wherever that is.
    Nothing,
}

/// The box round one part, in region metres.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Part {
    pub(crate) centre: Vector,
    /// From the centre to the middle of three faces.
    pub(crate) arms: [Vector; 3],
}

impl Part {
    /// How far it reaches from its centre in a `direction` of length 1.
    pub(crate) fn reach(&self, direction: Vector) -> f32 {
        self.arms
            .iter()
            .map(|arm| (0..3).map(|axis| arm[axis] * direction[axis]).sum::<f32>().abs())
            .sum()
    }

    pub(crate) fn bottom(&self) -> f32 {
        self.centre[2] - self.reach([0.0, 0.0, 1.0])
    }
}

/// A region's ground and water, and all that is built there.
#[derive(Debug)]
pub(crate) struct BuiltRegion {
    pub(crate) ground: Heightmap,
    pub(crate) water: f32,
    pub(crate) builds: Vec<Build>,
    /// The file names of the objects that could not be read.
    pub(crate) damaged: Vec<String>,
    /// Our own objects that the owner has left as they were, by their ids. They are not among the builds.
    pub(crate) ours: Vec<(Uuid, Prim)>,
    /// `None` for one that could not be read.
    pub(crate) parcels: Vec<Option<Parcel>>,
    pub(crate) has_a_telehub: bool,
    /// For the archive of a megaregion: that it lacks ground.
    pub(crate) megaregion: Option<Note>,
    /// Its ground textures, and their heights.
    pub(crate) textures: Option<([Uuid; 4], super::Corners)>,
}

impl Build {
    pub(crate) fn moved_by(&self, [east, north]: [f32; 2]) -> Self {
        let moved =
            |&Part { centre: [x, y, z], arms }| Part { centre: [x + east, y + north, z], arms };
        Self { parts: self.parts.iter().map(moved).collect(), ..self.clone() }
    }
}

impl BuiltRegion {
    /// Ground of which nothing else is known.
    pub(crate) fn bare(ground: Heightmap, water: f32) -> Self {
        let (builds, damaged, ours, parcels) = Default::default();
        Self {
            ground,
            water,
            builds,
            damaged,
            ours,
            parcels,
            has_a_telehub: false,
            megaregion: None,
            textures: None,
        }
    }

    pub(crate) fn our_prims(&self) -> Vec<Prim> {
        self.ours.iter().map(|(_, prim)| *prim).collect()
    }

    /// Those that are still as we made them, in one fixed order.
    pub(crate) fn our_plots(&self) -> Vec<PlotParcel> {
        let ours =
            self.parcels.iter().flatten().filter(|parcel| parcel.provenance == Provenance::OurPlot);
        let mut plots: Vec<_> = ours
            .map(|parcel| PlotParcel { squares: parcel.squares.clone(), name: parcel.name.clone() })
            .collect();
        plots.sort();
        plots
    }

    /// Its one parcel besides our plots, if it has just one.
    pub(crate) fn own_parcel(&self) -> Option<&Parcel> {
        let mut others = self.parcels.iter().filter(|parcel| {
            parcel.as_ref().is_none_or(|parcel| parcel.provenance == Provenance::Foreign)
        });
        others.next().filter(|_| others.next().is_none())?.as_ref()
    }

    /// Where visitors arrive on that parcel.
    pub(crate) fn arrival(&self) -> Option<super::Arrival> {
        self.own_parcel().map(|parcel| parcel.arrival)
    }
}
