//! Makes land for OpenSimulator: land that looks real, that an avatar can walk and build on, and
//! that loads right the first time.
//!
//! From a recipe to a `.r32`, which OpenSim loads with `terrain load`:
//!
//! ```
//! use simterra::{Preset, Recipe, format::{self, Format, WriteOptions}};
//!
//! let mut recipe = Recipe::new(Preset::Island, 42);
//! recipe.size = 512;
//! let land = simterra::generate(&recipe)?;
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("island.r32");
//! let file = std::fs::File::create(&path)?;
//! format::write(&land.heightmap, Format::R32, &WriteOptions::default(), file)?;
//! # assert_eq!(path.metadata()?.len(), 512 * 512 * 4);
//! # Ok::<(), simterra::Error>(())
//! ```
//!
//! Heights are in metres, `x` runs east and `y` north. The library never prints: whatever a user
//! should hear comes back as `notes`. Work runs on the current rayon pool, and no result depends on
//! its size.

// Drafts, controls and repairs as data have no other user than the studio.
#![cfg_attr(not(feature = "studio"), allow(dead_code, unused_imports))]

#[macro_use]
mod base;

pub mod analysis;
mod cli;
mod dressing;
mod edit;
mod engine;
pub mod format;
mod heightmap;
mod jobs;
mod land;
pub mod opensim;
mod recipe;
pub mod render;
#[cfg(feature = "sim")]
mod sim;
#[cfg(feature = "studio")]
mod studio;
#[cfg(test)]
mod testing;

pub use base::{
    Progress,
    choice::Choice,
    error::{Error, Result},
};
/// The `simterra` program. It is no part of the library's supported interface.
#[doc(hidden)]
pub use cli::run as run_program;
pub use dressing::{Dressed, dress};
pub use edit::{Edited, Edits};
pub use engine::{Engine, EngineKind, Interpolation};
pub use heightmap::{Flip, Heightmap, MAX_SIDE, Side, Span};
pub use land::{BuildsKept, Land, generate, generate_estate, generate_with_progress};
/// The array library that [`Heightmap`] is built on.
pub use ndarray;
pub use recipe::{
    Beds, Climate, Coast, Dressing, Erosion, Form, InputFile, KeptBuilds, Neighbours, Outline, Pad,
    Preset, Recipe, Relief, RoadSurface, Rock, Sides, SourceKind, StreetSides, Stroke, Tool,
};
