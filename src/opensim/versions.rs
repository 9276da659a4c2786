//! What an old OpenSim cannot do, by its source history. Sim on a Stick is often 0.7.

use super::REGION_UNIT;

/// What a set of steps relies on.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Needs {
    /// The side of the largest region, in metres.
    pub(crate) size: usize,
    pub(crate) archive: bool,
    pub(crate) water_line: bool,
    pub(crate) texture_line: bool,
}

impl Needs {
    /// A note on the newest of these, if any is missing from some 0.7.
    pub(crate) fn note(self) -> Option<&'static str> {
        Some(match self {
            _ if self.size > REGION_UNIT => {
                "A region over 256 m needs OpenSim 0.8 or later. In 0.7, as on many a Sim on a Stick, it loads scrambled."
            }
            Self { archive: true, .. } => {
                "Loading only the terrain of an OAR needs OpenSim 0.8 or later. For 0.7, use a .r32."
            }
            Self { water_line: true, .. } => {
                "Before OpenSim 0.7.6, as on some Sims on a Stick, set the water and the texture heights in the viewer."
            }
            Self { texture_line: true, .. } => {
                "Before OpenSim 0.7.4, as on some Sims on a Stick, set the texture heights in the viewer."
            }
            _ => return None,
        })
    }
}
