//! From a recipe to finished land. `pipeline` has the order of the stages.

mod base;
mod draft;
mod drainage;
pub(crate) mod edit;
mod finish;
pub(crate) mod geometry;
mod groundwork;
mod inputs;
mod pipeline;
mod settings;
mod store;
mod tract;
mod v1;
mod v2;

use crate::{Progress, Recipe, Result, opensim::Layout};
pub(crate) use draft::Draft;
pub use edit::builds::BuildsKept;
pub(crate) use groundwork::{Groundwork, Standing};
pub(crate) use inputs::{Readings, source::read_file as read_source};
pub use pipeline::Land;
pub(crate) use store::Store;
pub(crate) use tract::{Tract, offset_of};

/// Makes the land that a recipe describes.
pub fn generate(recipe: &Recipe) -> Result<Land> {
    generate_with_progress(recipe, &|_| ())
}

/// Like [`generate`], telling `progress` the share of the work that is done.
pub fn generate_with_progress(recipe: &Recipe, progress: Progress) -> Result<Land> {
    Tract::region(recipe)?.make(None, progress)
}

/// Makes one continuous landscape under `part`, which is one of [`Layout::landscapes`] of `estate`.
/// Cut it up with [`Layout::cut`]. The recipe's size is not used, and its pads and edits count from the
/// estate's south-west corner.
pub fn generate_estate(
    recipe: &Recipe,
    estate: &Layout,
    part: &Layout,
    progress: Progress,
) -> Result<Land> {
    Tract::in_estate(recipe, estate, part)?.make(None, progress)
}
