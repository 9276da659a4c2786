//! Why a call to the simulator did not do its work.

use std::path::PathBuf;

use super::quoted;
use crate::base::note::Note;

#[derive(Debug, Clone, thiserror::Error)]
pub(crate) enum Fault {
    #[error("OpenSim's remote administration is off. Set it up once, and restart OpenSim")]
    NotSetUp,
    #[error(
        "OpenSim is not running: nothing answers on port {0}. Start it if you have not done so, and wait until its regions are up"
    )]
    NotRunning(u16),
    #[error(
        "OpenSim is still starting. Wait until its regions are up, and try again. If its window asks a question, answer that first"
    )]
    Starting,
    #[error(
        "OpenSim is running, but has not opened port {0} for remote administration. It reads its settings when it starts, so restart it"
    )]
    NotRestarted(u16),
    #[error(
        "DreamGrid's Smart Start has put this region to sleep, or DreamGrid is not running. Stand in the region, or open its console in DreamGrid, and then try again"
    )]
    Asleep,
    #[error("this region is turned off in DreamGrid. Enable it there, and start it")]
    TurnedOff,
    #[error("DreamGrid has never started this region. Start it there, and then try again")]
    NeverStarted,
    #[error("remote administration is off in this DreamGrid. Turn it on in {}, and restart the region. DreamGrid writes each region's own settings anew at every start", quoted(.0))]
    OffInDreamGrid(PathBuf),
    #[error("{} makes OpenSim listen on another address than 127.0.0.1, the only one that simterra talks to. Change bind_ip_address there", quoted(.0))]
    Elsewhere(PathBuf),
    #[error("OpenSim says that the password in {} is wrong. If it was changed, restart OpenSim. If not, another OpenSim has that port", quoted(.0))]
    WrongPassword(PathBuf),
    #[error("the method {method} is turned off. Add it to enabled_methods in {}, and restart OpenSim", quoted(.file))]
    MethodOff { method: &'static str, file: PathBuf },
    #[error(
        "OpenSim does not offer the method {0}. Its version is too old, or it has not been restarted since its settings changed"
    )]
    MethodMissing(&'static str),
    #[error("OpenSim is not running a region {0:?}. If it is new or was renamed, restart OpenSim")]
    NoSuchRegion(String),
    #[error("OpenSim refused: {0:?}")]
    Refused(String),
    #[error("the connection to OpenSim dropped")]
    Dropped,
    #[error("OpenSim did not answer within {0} s")]
    Hung(u64),
    #[error("the region {0:?} stood still for {1} s, so OpenSim has not stored its land")]
    Stalled(String, u64),
    #[error("what answers on port {0} is not OpenSim's remote administration")]
    Stranger(u16),
}

impl Fault {
    /// Its message, with the cure that takes a flag.
    pub(crate) fn note(&self) -> Note {
        match self {
            Self::NotSetUp => {
                note!("{self}") + by_flag!("; `simterra sim setup` writes the settings")
            }
            Self::Hung(_) => note!("{self}") + by_flag!("; --timeout gives it longer"),
            _ => note!("{self}"),
        }
    }

    /// Whether OpenSim may yet carry out the call that it did not answer.
    pub(crate) fn is_a_hang(error: &anyhow::Error) -> bool {
        matches!(error.downcast_ref(), Some(Self::Hung(_)))
    }

    /// Whether every other call to that simulator would fail alike, or be waited for in vain.
    pub(crate) fn is_general(&self) -> bool {
        !matches!(
            self,
            Self::NoSuchRegion(_) | Self::Refused(_) | Self::Dropped | Self::Stalled(..)
        )
    }
}
