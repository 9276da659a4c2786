//! The studio's document. A work is a place and a design, and its recipe is derived from the two.
//!
//! Work is saved as these types spell it. A change to them needs a new version of saved work, and a migration.

mod actions;
mod estate;
mod gathering;
mod ground;
pub(crate) mod ids;
mod naming;
mod opened;
pub(crate) mod portable;
pub(crate) mod recipe_json;
pub(crate) mod released;
mod task;
pub(crate) mod uploads;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

pub(crate) use actions::{Action, RunningRegion};
pub(crate) use estate::{Estate, MappedRegion};
pub(crate) use opened::{Opened, Reading};
pub(crate) use task::{Subject, Task};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Work {
    pub(crate) place: Place,
    pub(crate) design: Design,
    /// Only in work from version 1, where other work could wait behind an opened file. Closing the file brings it back.
    pub(crate) behind: Option<Box<Work>>,
}

/// What is true of the owner's region. Only opening another, or an action on the very thing, changes it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub(crate) struct Place {
    pub(crate) name: Option<String>,
    /// Left open, the size and the water level are those of the archive or the opened file, or else the usual ones.
    pub(crate) size: Option<usize>,
    pub(crate) water: Option<f64>,
    pub(crate) builds: Option<KeptArchive>,
    /// By their sides.
    pub(crate) neighbours: BTreeMap<String, NamedFile>,
    pub(crate) estate: Option<Estate>,
    /// What locks hold, and what changes are measured from.
    pub(crate) ground: Option<OwnGround>,
    pub(crate) enlarged: Option<Enlarged>,
    /// The region's location, as it was typed.
    pub(crate) at: String,
    /// Land is sent to the OpenSim in this folder, and to the `region` with this id.
    pub(crate) opensim: Option<String>,
    pub(crate) region: Option<String>,
    pub(crate) origin: Option<Origin>,
}

/// The land that the owner wants there.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Design {
    pub(crate) preset: String,
    /// As text, since JavaScript's numbers end at 2^53.
    pub(crate) seed: String,
    /// Those that the owner has set, by their names in a recipe. An impossible value is kept as it came.
    #[serde(default)]
    #[cfg_attr(test, ts(type = "Record<string, string | number | boolean | number[]>"))]
    pub(crate) settings: Map<String, Value>,
    /// While a file is open, it is the land, and the preset waits.
    pub(crate) opened: Option<Opened>,
    /// What new land grows from.
    pub(crate) source: Option<NamedFile>,
    #[serde(default)]
    pub(crate) pads: Vec<Pad>,
    #[serde(default)]
    pub(crate) edits: Vec<Edit>,
    /// Only in work from version 1, which showed no road that could not keep its grade.
    #[serde(default)]
    pub(crate) leaves_out_steep_roads: bool,
    /// Unless the settings name a climate. New land does; a recipe's, and earlier work's, stays as it was.
    #[serde(default)]
    pub(crate) takes_presets_climate: bool,
}

/// An upload, with the other keys of its section in a recipe.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "{ file: string, [key: string]: any }"))]
pub(crate) struct NamedFile(Map<String, Value>);

/// As in a recipe.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(
    test,
    derive(ts_rs::TS),
    ts(type = r#"{ x: number, y: number, radius: number, height?: number | "auto" }"#)
)]
pub(crate) struct Pad(Map<String, Value>);

/// As in a recipe.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(
    test,
    derive(ts_rs::TS),
    ts(type = "{ tool: string, points: [number, number][], width?: number, [key: string]: any }")
)]
pub(crate) struct Edit(Map<String, Value>);

/// The upload whose builds keep their ground.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct KeptArchive {
    file: String,
    /// Which one, in an archive of several.
    region: Option<String>,
    /// The ids of builds whose ground may change after all.
    #[serde(default)]
    release: Vec<String>,
    /// Earlier recipes and work have it, and keep all the ground under plants.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    reader: Option<u32>,
}

/// The running region that was opened, and the upload of its archive as it was then.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Origin {
    pub(crate) opensim: String,
    pub(crate) region: String,
    pub(crate) name: String,
    pub(crate) file: String,
}

/// The place's own terrain, as it was when it was opened.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct OwnGround {
    file: NamedFile,
    size: usize,
}

/// The smaller region that the place grows out of.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Enlarged {
    file: NamedFile,
    /// Metres east and north to its corner.
    at: [u32; 2],
}

impl Design {
    /// A design of the same kind and seed, with nothing else of this one.
    fn anew(&self) -> Self {
        Self { preset: self.preset.clone(), seed: self.seed.clone(), ..Self::default() }
    }
}
