//! The tools, and the keys that each one takes.

use super::key::{Key, key};
use crate::{base::choice::choice, opensim::GROUND_RANGE};

/// One dab of this width covers the largest estate.
const WIDEST_PLAN: f32 = 50_000.0;
pub(super) const WIDEST_BRUSH: f32 = 1024.0;
const WIDEST_CURVE: f32 = 256.0;
/// A street's plots, in metres along it and away from it.
pub(crate) const USUAL_PLOTS: [f32; 2] = [24.0, 24.0];

choice! {
    /// What a [`Stroke`](super::Stroke) does.
    Tool {
        /// Paint new land, with a natural shore
        Land = "land",
        /// Paint a bay, a lake or a channel
        Sea = "sea",
        /// Paint a range of hills, cut by valleys
        Hills = "hills",
        /// Paint gentle ground to build on
        Lowland = "lowland",
        /// Lift the ground
        Raise = "raise",
        /// Press the ground down
        Lower = "lower",
        /// Make it exactly level, with banks around it
        Flatten = "flatten",
        /// Smooth bumps away
        Smooth = "smooth",
        /// Add bumps
        Roughen = "roughen",
        /// Cut gullies down the slope
        Erode = "erode",
        /// Bring back the unsculpted ground
        Restore = "restore",
        /// A road through the points, level across and never too steep
        Road = "road",
        /// A river through the points, wet all along
        River = "river",
        /// Plant trees
        Woods = "woods",
        /// Take the plants and the rocks away
        Clearing = "clearing",
        /// Strew rocks
        Boulders = "boulders",
        /// A level plot to build on, which becomes a parcel
        Plot = "plot",
        /// A road that is lined with level, numbered plots
        Street = "street",
        /// A strand that slopes evenly into the sea
        Beach = "beach",
        /// A way for boats, deep across its whole width
        Channel = "channel",
        /// A basin above the sea, with its water
        Pond = "pond",
        /// A shallow stream that runs downhill, with waterfalls
        Stream = "stream",
        /// Hold the ground as it is now, whatever land is chosen
        Lock = "lock",
    }
}

choice! {
    /// What covers a road, a street or a plot.
    RoadSurface {
        /// The ground's own texture
        None = "none",
        /// Trodden earth
        Path = "path",
        /// Pale gravel
        Gravel = "gravel",
        /// Stone paving
        Paved = "paved",
    }
}

choice! {
    /// Which sides of a street have plots, looking from its first point along it.
    StreetSides {
        /// Both sides
        Both = "both",
        /// The left side
        Left = "left",
        /// The right side
        Right = "right",
    }
}

impl Tool {
    /// Whether it paints the plan. Those strokes act first, wherever they stand among the others.
    pub fn paints_the_plan(self) -> bool {
        matches!(self, Self::Land | Self::Sea | Self::Hills | Self::Lowland)
    }

    /// Whether it changes only what stands on the land. Those strokes act last, and move no height.
    pub fn dresses(self) -> bool {
        matches!(self, Self::Woods | Self::Clearing | Self::Boulders)
    }

    /// Whether it acts before any sculpting, so that a change to it makes the whole land again.
    pub(crate) fn acts_first(self) -> bool {
        self.paints_the_plan() || self == Self::Lock
    }

    /// Whether it follows a smooth curve through its points.
    pub fn follows_a_curve(self) -> bool {
        matches!(self, Self::Road | Self::River | Self::Street | Self::Channel | Self::Stream)
    }

    pub(crate) fn lays_a_road(self) -> bool {
        matches!(self, Self::Road | Self::Street)
    }

    pub(super) fn makes_plots(self) -> bool {
        matches!(self, Self::Plot | Self::Street)
    }

    /// Whether the land may be unable to take it.
    pub(crate) fn can_fail(self) -> bool {
        matches!(self, Self::Plot | Self::Pond | Self::Stream)
    }

    /// A plot has no width.
    pub(crate) fn width_key(self) -> Option<Key> {
        let (least, most) = match self {
            Self::Plot => return None,
            Self::Road | Self::River | Self::Channel => (2.0, WIDEST_CURVE),
            Self::Street => (2.0, 32.0),
            Self::Beach => (6.0, WIDEST_CURVE),
            Self::Pond => (6.0, WIDEST_CURVE),
            Self::Stream => (2.0, 16.0),
            _ if self.paints_the_plan() => (1.0, WIDEST_PLAN),
            _ => (1.0, WIDEST_BRUSH),
        };
        Some(key("width", "Width", "metres across").metres(least..=most))
    }

    /// The most metres that its points may run for.
    pub(super) fn longest(self) -> f32 {
        match self {
            Self::Pond => 256.0,
            Self::Stream => 4000.0,
            Self::Street | Self::Beach => 10_000.0,
            _ => f32::INFINITY,
        }
    }

    /// `None` if a recipe must give one.
    pub(crate) fn usual_width(self) -> Option<f32> {
        match self {
            Self::Plot => Some(0.0),
            Self::Street => Some(6.0),
            Self::Beach | Self::Pond => Some(24.0),
            Self::Channel => Some(16.0),
            Self::Stream => Some(3.0),
            _ => None,
        }
    }

    /// The numbers that it takes besides its width, each with its value if it is left out.
    pub(crate) fn numbers(self) -> Vec<(Key, Option<f32>)> {
        let amount = |usual| (key("amount", "Strength", "0 to 1").share(0.0..=1.0), Some(usual));
        let height = |label| (key("height", label, "metres").metres(GROUND_RANGE), None);
        let bank =
            |usual| (key("bank", "Bank", "degrees; 90 is a wall").degrees(5.0..=90.0), Some(usual));
        let depth = |usual| {
            let key = key("depth", "Depth", "metres below the water").metres(0.2..=100.0);
            (key.usually(0.5..=10.0), Some(usual))
        };
        match self {
            Self::Land | Self::Sea | Self::Lowland | Self::Restore | Self::Clearing => {
                vec![amount(1.0)]
            }
            Self::Hills | Self::Smooth | Self::Woods => vec![amount(0.8)],
            Self::Roughen | Self::Erode | Self::Boulders => vec![amount(0.6)],
            Self::Raise | Self::Lower => {
                let key = key("amount", "Strength", "metres, at its middle").metres(0.0..=1000.0);
                vec![(key.usually(0.1..=20.0), Some(2.0))]
            }
            Self::Flatten => vec![height("Level to"), bank(24.0)],
            Self::Plot => vec![height("Level to"), bank(30.0)],
            Self::Road | Self::Street => {
                let key = key("grade", "Steepest grade", "the most rise for each metre");
                vec![(key.share(0.01..=1.0).usually(0.02..=0.5), Some(0.12))]
            }
            Self::River => vec![depth(2.0)],
            Self::Channel => vec![depth(3.0)],
            Self::Pond => vec![height("Water at")],
            Self::Beach | Self::Stream | Self::Lock => Vec::new(),
        }
    }

    /// Its keys that are not numbers.
    pub(crate) fn other_keys(self) -> &'static [&'static str] {
        match self {
            Self::Flatten => &["dry"],
            Self::Woods => &["species"],
            Self::Plot => &["surface", "name"],
            Self::Road => &["surface", "find_way"],
            Self::Street => &["surface", "plots", "sides", "name"],
            _ => &[],
        }
    }
}
