//! A parcel, as an archive holds it, and a plot that is to become one.

use uuid::Uuid;

use super::{Arrival, Squares};

/// In one land, and so in one region.
pub(crate) const MOST_PLOTS: usize = 2000;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PlotParcel {
    pub(crate) squares: Squares,
    pub(crate) name: String,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Provenance {
    Foreign,
    /// It is as we made it, though it may have another owner.
    OurPlot,
    ChangedPlot,
}

#[derive(Debug, Clone)]
pub(crate) struct Parcel {
    /// The whole of its file, so that loading it again changes only what is meant. Our plots keep none.
    pub(crate) xml: String,
    pub(crate) name: String,
    pub(crate) provenance: Provenance,
    pub(crate) owner: Uuid,
    pub(crate) is_the_groups: bool,
    pub(crate) squares: Squares,
    pub(crate) arrival: Arrival,
    /// It sends other people's objects back after a while.
    pub(crate) returns_objects: bool,
    /// What loading it again could lose, worded to follow "the parcel".
    pub(crate) at_risk: Option<&'static str>,
}

/// All the parcels that a region is to have.
#[derive(Debug, Clone)]
pub(crate) struct Division {
    /// The file of its own parcel, which gets all that the plots leave. With none, it is a new region's.
    pub(crate) own: Option<String>,
    /// `None` leaves that parcel's landing point as it is.
    pub(crate) arrival: Option<Arrival>,
    pub(crate) plots: Vec<PlotParcel>,
    /// Of the plots. With the nil id, a load gives them to the estate's owner.
    pub(crate) owner: Uuid,
}
