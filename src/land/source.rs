//! A recipe's source file, brought to the size of the land.

use crate::{
    Recipe, Result, SourceKind,
    edit::{self, Edits},
    format::TerrainFile,
    grid::{self, Grid},
    shape::{Sketch, looks_like_a_sketch},
};

pub(super) enum Source {
    Sketch(Sketch),
    Terrain(Grid),
}

/// What a file is taken for, unless the recipe says.
pub(crate) fn seeming_kind(file: &TerrainFile) -> SourceKind {
    if file.origin.plain_picture && looks_like_a_sketch(&file.heightmap) {
        SourceKind::Sketch
    } else {
        SourceKind::Terrain
    }
}

/// A terrain comes back with `size` samples, `spacing` metres apart. If it `is_only_edited`, it keeps even its terraces.
pub(super) fn read(
    recipe: &Recipe,
    size: (usize, usize),
    spacing: usize,
    is_only_edited: bool,
    notes: &mut Vec<String>,
) -> Result<Option<Source>> {
    let Some(input) = &recipe.source else { return Ok(None) };
    let file = input.read(recipe.source_kind != Some(SourceKind::Terrain))?;
    let is_picture = file.origin.plain_picture;
    let seems = seeming_kind(&file);
    if recipe.source_kind.is_none() && is_picture {
        notes.push(match seems {
            SourceKind::Sketch => "Took the picture as a sketch: black is water, and brighter is higher. --from-as terrain takes it as heights.".into(),
            SourceKind::Terrain => "Took the picture as heights from 0 to 128 m. --from-as sketch takes it as a drawing of the coast.".into(),
        });
    }
    if recipe.source_kind.unwrap_or(seems) == SourceKind::Sketch {
        notes.extend(edit::stretch_note((file.heightmap.width(), file.heightmap.height()), size));
        let sketch = Sketch::new(file.heightmap.into_heights())
            .map_err(|error| error.in_file(&input.path))?;
        if sketch.has_bright_border() {
            notes.push("The sketch's border is bright, so it became land. For an island, paint white on black.".into());
        }
        return Ok(Some(Source::Sketch(sketch)));
    }
    notes.extend(file.notes.iter().cloned());
    let edits = Edits {
        size: Some(size),
        deterrace: !is_only_edited && file.heightmap.terrace_step().is_some(),
        true_slopes: file.cell_size.is_some(),
        water: recipe.water,
        ..Edits::default()
    };
    let edited = edits.apply(file)?;
    notes.extend(edited.notes);
    let mut heights = edited.heightmap.into_heights();
    if edits.true_slopes && spacing > 1 {
        // The model was scaled as if its samples were a metre apart.
        let foot = grid::extremes(&heights).0.max(recipe.water);
        grid::update(&mut heights, |_, _, height| foot + (height - foot) * spacing as f32);
    }
    Ok(Some(Source::Terrain(heights)))
}
