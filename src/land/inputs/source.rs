//! A recipe's source file, brought to the size of the land.

use super::{Readings, Remarks};
use crate::{
    Error, InputFile, Recipe, Result, SourceKind,
    base::{
        grid::{self, Grid},
        note::Cure,
    },
    edit::{self, Edits},
    format::{Seeing, TerrainFile},
    land::v1::sketch::{Sketch, looks_like_a_sketch, looks_like_a_smudged_sketch},
    recipe::OLD_READING,
};

pub(in crate::land) enum Source {
    Sketch(Sketch),
    Terrain(Grid),
}

fn seeming_kind(file: &TerrainFile, by_first_rules: bool) -> SourceKind {
    match file.origin.drawing.filter(|_| !by_first_rules) {
        _ if !file.origin.plain_picture => SourceKind::Terrain,
        Some(Seeing::Map) => SourceKind::Map,
        Some(Seeing::Ink) => SourceKind::Ink,
        _ if looks_like_a_sketch(&file.heightmap) => SourceKind::Sketch,
        _ if !by_first_rules && looks_like_a_smudged_sketch(&file.heightmap) => SourceKind::Sketch,
        _ => SourceKind::Terrain,
    }
}

pub(in crate::land) fn seeing_for(kind: Option<SourceKind>) -> Seeing {
    match kind {
        Some(SourceKind::Terrain) => Seeing::Heights,
        Some(SourceKind::Map) => Seeing::Map,
        Some(SourceKind::Ink) => Seeing::Ink,
        Some(SourceKind::Sketch) | None => Seeing::Sketch,
    }
}

/// Reads a source as the kind that is `told`, or else as what it seems to be. Its notes say which that was.
pub(crate) fn read_file(
    input: &InputFile,
    told: Option<SourceKind>,
) -> Result<(TerrainFile, SourceKind)> {
    let mut file = input.read(seeing_for(told))?;
    if let Some(kind) = told {
        if matches!(kind, SourceKind::Map | SourceKind::Ink) && !file.origin.spanned {
            return Err(Error::setting(
                "from_as",
                format!("{kind} is for pictures, and this file holds heights"),
            ));
        }
        return Ok((file, kind));
    }
    let kind = seeming_kind(&file, input.options.by_first_rules);
    if matches!(kind, SourceKind::Map | SourceKind::Ink) {
        file = input.read(seeing_for(Some(kind)))?;
    } else if input.options.by_first_rules && kind != seeming_kind(&file, false) {
        file.typed_notes.push(OLD_READING.into());
    }
    let as_heights = "--from-as terrain takes it as heights.";
    let (taken_as, otherwise) = match kind {
        SourceKind::Sketch => ("a sketch: black is water, and brighter is higher", as_heights),
        SourceKind::Terrain => (
            "heights from 0 to 128 m",
            "--from-as sketch, map or ink takes it as a drawing of the coast.",
        ),
        SourceKind::Map => (
            "a map: blue is water, and the rest is land",
            "If the blue is ink that draws the land, add --from-as ink.",
        ),
        SourceKind::Ink => ("ink on a clear background: the ink is land", as_heights),
    };
    if file.origin.plain_picture {
        file.typed_notes.push(note!("Took the picture as {taken_as}.") + by_flag!(" {otherwise}"));
    }
    Ok((file, kind))
}

/// A terrain comes back with `size` samples, `spacing` metres apart. If it `is_only_edited`, it keeps even its terraces.
pub(in crate::land) fn read(
    recipe: &Recipe,
    size: (usize, usize),
    spacing: usize,
    is_only_edited: bool,
    remarks: &mut Remarks,
    readings: Option<&mut Readings>,
) -> Result<Option<Source>> {
    let Some(input) = &recipe.source else { return Ok(None) };
    let (mut file, kind) = read_file(input, recipe.told_source_kind())?;
    if let Some(readings) = readings {
        readings.add_source(&file, kind);
    }
    let Remarks { notes, warnings } = remarks;
    notes.append(&mut file.typed_notes);
    let (low, high) = file.heightmap.extremes();
    if kind != SourceKind::Terrain {
        notes.extend(edit::stretch_note((file.heightmap.width(), file.heightmap.height()), size));
        if low == high && kind != SourceKind::Sketch {
            let problem = format!(
                "taken as {kind}, this picture is all land or all water. Check that it shows both"
            );
            return Err(Error::Mismatch(problem).in_file(&input.path));
        }
        let sketch = Sketch::new(file.heightmap.into_heights())
            .map_err(|error| error.in_file(&input.path))?;
        if kind == SourceKind::Sketch && sketch.has_bright_border() {
            notes.push(note!("The sketch's border is bright, so it became land. For an island, paint white on black") + Cure::TakeAsInk);
        }
        return Ok(Some(Source::Sketch(sketch)));
    }
    if recipe.max_height.is_none() && low >= -0.001 && high <= 1.001 && file.cell_size.is_none() {
        warnings.push(
            note!("The file's heights run from 0 to 1, and not in metres, so the land is flat.")
                + by_flag!(" Give their span, as in --in-range 0..80."),
        );
    } else if recipe.max_height.or(recipe.coast.land).is_none()
        && high <= recipe.water
        && file.cell_size.is_none()
    {
        warnings.push(note!("The file's highest ground is at {high:.1} m, under the water at {} m. Lower the water, or give a share with ", recipe.water) + Cure::Setting("land") + ".");
    }
    if recipe.source_as_it_is {
        // Without a cell size, real elevation data is neither cropped nor scaled.
        file.cell_size = None;
    }
    let edits = Edits {
        size: Some(size),
        deterrace: !(is_only_edited || recipe.source_as_it_is)
            && file.heightmap.terrace_step().is_some(),
        true_slopes: file.cell_size.is_some(),
        water: recipe.water,
        ..Edits::default()
    };
    let edited = edits.apply(file)?;
    notes.extend(edited.typed_notes);
    let mut heights = edited.heightmap.into_heights();
    if edits.true_slopes && spacing > 1 {
        // The model was scaled as if its samples were a metre apart.
        let foot = grid::extremes(&heights).0.max(recipe.water);
        grid::update(&mut heights, |_, _, height| foot + (height - foot) * spacing as f32);
    }
    Ok(Some(Source::Terrain(heights)))
}
