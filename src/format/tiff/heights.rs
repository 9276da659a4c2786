//! A TIFF's numbers as metres: its holes, its scale and its unit.

use rayon::prelude::*;

use super::{
    place::Place,
    raster::{Number, Raster},
    tags::{Tags, tag},
};
use crate::{
    Error, Flip, Result,
    base::grid::{self, Grid},
    format::{
        Format, HeightUnit, Input, ReadOptions, TerrainFile,
        survey::{Decoded, MapUnit, Survey, unit_note},
        voids,
    },
    opensim::is_region_size,
};

/// OpenSim's own TIFF holds `(height + OFFSET) / SPAN`, with the south row first.
const OPENSIM_OFFSET: f32 = 256.0;
const OPENSIM_SPAN: f32 = 4096.0;
/// Where a region's lowest and highest ground usually lie, in metres. Other tools' heights of 0 to 1 reach beyond these.
const USUAL_LOWEST: std::ops::RangeInclusive<f32> = -100.0..=200.0;
const USUAL_HIGHEST: f32 = 1000.0;
const ALPHAS: [u64; 2] = [1, 2];

/// One of GDAL's notes on the first band.
fn recorded(tags: &Tags, role: &str) -> Option<String> {
    let xml = tags.text(tag::GDAL_METADATA);
    let document = roxmltree::Document::parse(&xml).ok()?;
    let item = document.descendants().find(|item| {
        item.attribute("role") == Some(role) && item.attribute("sample") == Some("0")
    })?;
    item.text().map(|text| text.trim().to_lowercase()).filter(|text| !text.is_empty())
}

/// Whether it says what its numbers measure.
pub(super) fn is_calibrated(tags: &Tags) -> bool {
    ["scale", "offset", "unittype"].into_iter().any(|role| recorded(tags, role).is_some())
}

/// The first band as the file stores it, with NaN for whatever it marks as no data.
fn known_values(
    input: &mut Input,
    tags: &Tags,
    raster: &Raster,
    mask: Option<&Raster>,
) -> Result<Grid> {
    let mut values = raster.read(input, 0..1)?;
    let extras: Vec<u64> = tags.wholes(tag::EXTRA_BANDS).collect();
    let alpha = extras
        .iter()
        .position(|kind| ALPHAS.contains(kind))
        .and_then(|at| (raster.bands + at).checked_sub(extras.len()));
    for (raster, band) in
        alpha.map(|band| (raster, band)).into_iter().chain(mask.map(|mask| (mask, 0)))
    {
        let cover = raster.read(input, band..band + 1)?;
        values
            .iter_mut()
            .zip(cover)
            .filter(|(_, cover)| *cover == 0.0 || cover.is_nan())
            .for_each(|(value, _)| *value = f32::NAN);
    }
    let mut values = grid::from_vec(raster.size.0, raster.size.1, values);
    if let Ok(no_data) = tags.text(tag::GDAL_NO_DATA).replace(',', ".").parse::<f64>() {
        voids::strike_out(&mut values, no_data as f32);
    }
    Ok(values)
}

fn flip(values: &mut Grid, flip: Flip) {
    let (rows, width) = values.dim();
    let cells = grid::cells_mut(values);
    if flip == Flip::EastWest {
        return cells.chunks_exact_mut(width).for_each(<[f32]>::reverse);
    }
    let (first, last) = cells.split_at_mut(rows / 2 * width);
    first
        .par_chunks_mut(width)
        .zip(last.par_rchunks_mut(width))
        .for_each(|(a, b)| a.swap_with_slice(b));
}

fn seems_opensims(values: &Grid) -> bool {
    let (low, high) = <[f32; 2]>::from(grid::extremes(values))
        .map(|value| value * OPENSIM_SPAN - OPENSIM_OFFSET)
        .into();
    is_region_size(values.ncols(), values.nrows())
        && USUAL_LOWEST.contains(&low)
        && high <= USUAL_HIGHEST
}

pub(super) fn read(
    input: &mut Input,
    tags: &Tags,
    raster: &Raster,
    mask: Option<&Raster>,
    place: Place,
    options: &ReadOptions,
) -> Result<Decoded> {
    let mut values = known_values(input, tags, raster, mask)?;
    let is_bare = (raster.number, raster.bits, raster.bands, place.cell_size)
        == (Number::Float, 32, 1, None)
        && !is_calibrated(tags);
    let may_guess = options.format.is_none() && options.range.is_none() && options.unit.is_none();
    if options.format == Some(Format::OpenSimTiff)
        || may_guess && is_bare && seems_opensims(&values)
    {
        grid::update(&mut values, |_, _, value| value * OPENSIM_SPAN - OPENSIM_OFFSET);
        let mut file = TerrainFile::new(Format::OpenSimTiff, values, 0)?;
        file.typed_notes.extend(options.format.is_none().then(|| {
            note!("Its values are those of a TIFF that OpenSim saved, so read it as one")
                + by_flag!("; --in-format tiff takes them as they stand.")
        }));
        return Ok(file.into());
    }
    if !place.flips.contains(&Flip::NorthSouth) {
        flip(&mut values, Flip::NorthSouth);
    }
    if place.flips.contains(&Flip::EastWest) {
        flip(&mut values, Flip::EastWest);
    }
    // With a span, whole numbers are the shades of a picture.
    if let Some(span) =
        options.range.filter(|_| raster.number == Number::Unsigned && raster.bits <= 16)
    {
        let (white, is_inverted) =
            (raster.white(), tags.whole(tag::COLOURS) == Some(super::WHITE_IS_ZERO));
        grid::update(&mut values, |_, _, shade| {
            span.at(if is_inverted { white - shade } else { shade } / white)
        });
        let mut file = TerrainFile::new(Format::Tiff, values, 0)?;
        file.origin.spanned = true;
        return Ok(file.into());
    }

    let mut notes = place.notes;
    notes.extend(voids::strike_out_undeclared(&mut values));
    let number = |role, usual: f64| match recorded(tags, role).map(|text| text.parse::<f64>()) {
        None => Ok(usual),
        Some(Ok(number)) if number.is_finite() => Ok(number),
        _ => Err(Error::Unreadable(format!("this GeoTIFF's {role} is no number. Export it again"))),
    };
    let (scale, offset) = (number("scale", 1.0)?, number("offset", 0.0)?);
    if (scale, offset) != (1.0, 0.0) {
        notes.push(note!(
            "Applied the file's scale of {} and offset of {}.",
            scale as f32,
            offset as f32
        ));
    }
    let named = recorded(tags, "unittype");
    let own_unit = named
        .as_deref()
        .and_then(MapUnit::metres_in)
        .or(place.height_unit.map(HeightUnit::in_metres));
    let unit = options.unit.map(HeightUnit::in_metres).or(own_unit);
    match (unit, named) {
        (None, Some(name)) => notes.push(
            note!(
                "The file's unit, {:?}, is not known, so its heights were taken as metres",
                name.chars().take(30).collect::<String>()
            ) + by_flag!("; --in-unit sets another."),
        ),
        _ if options.unit.is_none() => notes.extend(unit_note(unit, place.has_cells_in_feet)),
        _ => {}
    }
    let metres = unit.unwrap_or(1.0);
    if (scale, offset, metres) != (1.0, 0.0, 1.0) {
        let is_hole = crate::heightmap::is_hole;
        grid::update(&mut values, |_, _, value| {
            if is_hole(value) {
                value
            } else {
                ((f64::from(value) * scale + offset) * metres) as f32
            }
        });
    }
    if raster.bands
        > 1 + usize::from(tags.wholes(tag::EXTRA_BANDS).any(|kind| ALPHAS.contains(&kind)))
    {
        notes.push(note!("The file has {} bands. Took the first as the heights.", raster.bands));
    }
    let Place { cell_size, has_cells_in_feet, .. } = place;
    let survey = Survey::new(Format::Tiff, values);
    Ok(Decoded::Survey(Survey {
        cell_size,
        own_unit,
        has_cells_in_feet,
        is_settled: true,
        notes,
        ..survey
    }))
}
