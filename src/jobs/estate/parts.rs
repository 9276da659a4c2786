//! The parts of an estate that are each made in one piece.

use crate::{
    Error, Recipe, Result,
    opensim::{Layout, REGION_UNIT, Region},
    recipe::Fate,
};

/// Up to this area, a landscape is made with all its kept regions. A larger one has only those beside new land, so
/// that the work follows what is new. Saved recipes rely on this number.
const MOST_MADE_WHOLE: usize = 64 * REGION_UNIT * REGION_UNIT;

/// A region that is kept, and whose ground is not known, is a gap.
pub(crate) fn landscapes_of(recipe: &Recipe, layout: &Layout) -> Result<Vec<Layout>> {
    let existing = &recipe.existing;
    let is_a_gap = |region: &Region| {
        existing.about(region).is_some_and(|each| each.fate == Fate::Kept && each.present.is_none())
    };
    let none = "every region is left as it is, so there is no land to make. Choose one to remake";
    let layout = layout.only(|region| !is_a_gap(region)).ok_or(Error::Mismatch(none.into()))?;
    if recipe.source.is_some() {
        // A source file is spread over the whole layout, gaps and all.
        return layout.check_extent().map(|()| vec![layout]);
    }
    let mut parts = Vec::new();
    for whole in layout.landscapes()? {
        let (width, height) = whole.extent();
        let has_kept = whole.regions().iter().any(|region| existing.keeps(region));
        match whole.only(|region| !existing.keeps(region)) {
            Some(new) if has_kept && width * height > MOST_MADE_WHOLE => {
                let near = whole.only(|region| new.regions().iter().any(|own| own.touches(region)));
                parts.extend(near.unwrap_or(new).landscapes()?);
            }
            _ => parts.push(whole),
        }
    }
    Ok(parts)
}

/// Those that get any new land.
pub(super) fn landscapes_to_make(recipe: &Recipe, layout: &Layout) -> Result<Vec<Layout>> {
    let is_new = |region: &Region| !recipe.existing.keeps(region);
    if !layout.regions().iter().any(is_new) {
        let problem = note!(
            "all {} regions are kept, so nothing is new. Add a region, or choose one to remake",
            layout.regions().len()
        );
        let cure = by_flag!(
            ": give a larger --layout, or move that region's files out of the --keep folder"
        );
        return Err(Error::curable(Error::Mismatch, problem + cure));
    }
    let mut parts = landscapes_of(recipe, layout)?;
    parts.retain(|part| part.regions().iter().any(is_new));
    Ok(parts)
}
