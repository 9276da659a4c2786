//! Dressing land within a job.

use anyhow::Result;

use super::Observer;
use crate::{
    Dressed, Recipe,
    dressing::{Undressed, idle_strokes},
};

/// Tells what there is to tell. Gives `None` if the recipe has nothing to dress it in.
pub(crate) fn dress(
    land: &Undressed,
    recipe: &Recipe,
    observer: &dyn Observer,
) -> Result<Option<Dressed>> {
    idle_strokes(recipe).into_iter().for_each(|warning| observer.warn(warning));
    let Some(dressed) = land.dress(recipe)? else { return Ok(None) };
    observer.notes(dressed.typed_notes.clone());
    dressed.typed_warnings.iter().for_each(|warning| observer.warn(warning.clone()));
    Ok(Some(dressed))
}
