//! A recipe's source file, brought to the size of the land.

use super::{Readings, Remarks, drawing};
use crate::{
    Error, InputFile, Recipe, Result, SourceKind,
    base::{
        grid::Grid,
        note::{Cure, Note},
    },
    edit::{self, Edits},
    format::{Rules, Seeing, TerrainFile},
    land::v1::sketch::{Sketch, looks_like_a_sketch, looks_like_a_smudged_sketch},
    recipe::OLD_READING,
};

pub(in crate::land) enum Source {
    Sketch(Sketch),
    Terrain(Grid),
}

fn is_in_pen(file: &TerrainFile) -> bool {
    file.origin.plain_picture && drawing::looks_like_a_pen_on_paper(&file.heightmap)
}

fn seeming_kind(file: &TerrainFile, rules: Rules) -> SourceKind {
    let by_first_rules = rules == Rules::First;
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
    let rules = input.options.rules;
    let mut file = input.read(seeing_for(told))?;
    if let Some(kind) = told {
        if matches!(kind, SourceKind::Map | SourceKind::Ink) && !file.origin.spanned {
            return Err(Error::setting(
                "from_as",
                format!("{kind} is for pictures, and this file holds heights"),
            ));
        }
        // Older recipes recorded this kind as simterra's own guess.
        if kind == SourceKind::Terrain && rules < Rules::Third && is_in_pen(&file) {
            file.typed_notes.push(
                note!("simterra now takes such a picture as a pen drawing, but the recipe takes it as heights, so its land stays the same")
                    + Cure::TakeAsInk
                    + ".",
            );
        }
        return Ok((file, kind));
    }
    let mut kind = seeming_kind(&file, rules);
    let may_be_a_pen = kind != SourceKind::Ink && is_in_pen(&file);
    let outline =
        (may_be_a_pen && rules == Rules::Third).then(|| input.read(Seeing::Ink)).transpose()?;
    if let Some(ink) = outline.filter(|ink| ink.origin.is_an_outline || kind == SourceKind::Terrain)
    {
        (file, kind) = (ink, SourceKind::Ink);
        file.origin.is_a_pen_drawing = true;
    } else if matches!(kind, SourceKind::Map | SourceKind::Ink) {
        file = input.read(seeing_for(Some(kind)))?;
    } else if rules < Rules::Third && (may_be_a_pen || kind != seeming_kind(&file, Rules::Third)) {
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
        SourceKind::Ink if file.origin.is_a_pen_drawing => {
            ("a pen drawing on paper: the ink is land", as_heights)
        }
        SourceKind::Ink => ("ink on a clear background: the ink is land", as_heights),
    };
    if file.origin.plain_picture {
        file.typed_notes.push(note!("Took the picture as {taken_as}.") + by_flag!(" {otherwise}"));
    }
    Ok((file, kind))
}

pub(super) fn read_source_of(
    recipe: &Recipe,
    input: &InputFile,
) -> Result<(TerrainFile, SourceKind)> {
    let mut input = input.clone();
    input.options.holes_may_be_sea = recipe.source_is_a_real_place;
    read_file(&input, recipe.told_source_kind())
}

pub(super) fn keeps_its_shape(recipe: &Recipe, file: &TerrainFile) -> bool {
    recipe.source_keeps_its_shape || file.origin.is_a_pen_drawing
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
    let (mut file, kind) = read_source_of(recipe, input)?;
    if let Some(readings) = readings {
        readings.add_source(&file, kind);
    }
    let Remarks { notes, warnings } = remarks;
    notes.append(&mut file.typed_notes);
    let (low, high) = file.heightmap.extremes();
    if kind != SourceKind::Terrain {
        if keeps_its_shape(recipe, &file) {
            notes.extend(drawing::frame(&mut file.heightmap, size));
        }
        notes.extend(
            edit::stretch_note((file.heightmap.width(), file.heightmap.height()), size)
                .map(|note| note + by_flag!(" --keep-shape adds water around a drawing instead.")),
        );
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
    let is_scaled = file.cell_size.is_some() || recipe.source_is_a_real_place;
    if recipe.source_keeps_its_shape && !is_scaled {
        warnings.push(
            Note::from(Cure::Setting("keep_shape"))
                + " has no effect, as the file holds heights and is no drawing.",
        );
    }
    if recipe.max_height.is_none() && low >= -0.001 && high <= 1.001 && !is_scaled {
        warnings.push(
            note!("The file's heights run from 0 to 1, and not in metres, so the land is flat.")
                + by_flag!(" Give their span, as in --in-range 0..80."),
        );
    } else if recipe.max_height.or(recipe.coast.land).is_none()
        && high <= recipe.water
        && !is_scaled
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
        real_place: recipe.source_is_a_real_place,
        exaggeration: recipe.source_exaggeration,
        water: recipe.water,
        spacing,
        ..Edits::default()
    };
    let edited = edits.apply(file)?;
    notes.extend(edited.typed_notes);
    Ok(Some(Source::Terrain(edited.heightmap.into_heights())))
}
