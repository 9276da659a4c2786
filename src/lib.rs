//! Makes land for OpenSimulator.

mod choice;
mod engine;
mod error;
mod grid;
mod heightmap;
mod math;
mod random;
#[cfg(test)]
mod testing;
mod text;

pub use choice::Choice;
pub use engine::{Engine, EngineKind, Interpolation};
pub use error::{Error, Result};
pub use heightmap::{Flip, Heightmap, MAX_SIDE, Span};
