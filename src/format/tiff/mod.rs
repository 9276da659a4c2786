//! TIFF. Plain 8 and 16-bit files are pictures; floats, signed numbers and GeoTIFFs hold heights.

mod codecs;
mod feet_systems;
mod heights;
mod lzw;
mod place;
mod raster;
mod tags;
mod whole;

use super::{
    Format, Input, ReadOptions, Rules, TerrainFile,
    picture::Pixels,
    survey::{Decoded, Placement},
};
use crate::{Error, Result};
use place::Place;
pub(super) use place::unit_of_system;
use raster::{Number, Raster};
use tags::{Tags, tag};

const WHITE_IS_ZERO: u64 = 0;
const BLACK_IS_ZERO: u64 = 1;
const RGB: u64 = 2;
const PALETTE: u64 = 3;
/// The bits of a directory's kind that mark a smaller copy, and a mask.
const OVERVIEW: u64 = 1;
const MASK: u64 = 4;

fn broken(what: &str) -> Error {
    Error::Unreadable(format!("this TIFF is damaged: {what}. Save or download it again"))
}

fn of_kind(directories: &[Tags], kind: u64) -> impl Iterator<Item = &Tags> {
    directories
        .iter()
        .filter(move |tags| tags.whole(tag::KIND).unwrap_or(0) & (OVERVIEW | MASK) == kind)
}

fn first_page(directories: &[Tags]) -> Result<&Tags> {
    let first = of_kind(directories, 0).next().or(directories.first());
    first.ok_or_else(|| broken("it holds no picture"))
}

pub(super) fn placement(input: &mut Input) -> Result<Option<Placement>> {
    let directories = Tags::read_all(input)?;
    let tags = first_page(&directories)?;
    let Some(raster) = Raster::of(tags, input.length, Rules::default())? else { return Ok(None) };
    Ok(Place::of(tags, raster.size)?.placement)
}

pub(super) fn read(input: &mut Input, options: &ReadOptions) -> Result<Decoded> {
    if options.rules == Rules::First {
        return whole::read(input, options).map(Decoded::from);
    }
    let directories = Tags::read_all(input)?;
    let of_kind = |kind| of_kind(&directories, kind);
    let tags = first_page(&directories)?;
    let Some(raster) = Raster::of(tags, input.length, options.rules)? else {
        input.bytes.rewind()?;
        return whole::read(input, options).map(Decoded::from);
    };
    let place = Place::of(tags, raster.size)?;
    let colours = tags.whole(tag::COLOURS).unwrap_or(BLACK_IS_ZERO);
    let holds_shades = raster.number == Number::Unsigned && raster.bits <= 16;
    let is_measured = place.cell_size.is_some() || heights::is_calibrated(tags);
    let mut file = if holds_shades && !(colours <= BLACK_IS_ZERO && is_measured) {
        picture(input, tags, &raster, &place, options)?.into()
    } else {
        let masks = of_kind(MASK)
            .filter_map(|mask| Raster::of(mask, input.length, options.rules).transpose());
        let mask =
            masks.collect::<Result<Vec<_>>>()?.into_iter().find(|mask| mask.size == raster.size);
        heights::read(input, tags, &raster, mask.as_ref(), place, options)?
    };
    if of_kind(0).count() > 1 {
        let notes = match &mut file {
            Decoded::Survey(survey) => &mut survey.notes,
            Decoded::Terrain(file) => &mut file.typed_notes,
        };
        notes.push("The TIFF has several pages. Read the first.".into());
    }
    Ok(file)
}

fn picture(
    input: &mut Input,
    tags: &Tags,
    raster: &Raster,
    place: &Place,
    options: &ReadOptions,
) -> Result<TerrainFile> {
    let (colours, mut white) = (tags.whole(tag::COLOURS).unwrap_or(BLACK_IS_ZERO), raster.white());
    let mut channels = match colours {
        WHITE_IS_ZERO | BLACK_IS_ZERO => raster.bands.min(2),
        RGB if raster.bands >= 3 => raster.bands.min(4),
        PALETTE => 1,
        _ => return Err(Error::Unreadable("simterra cannot read this TIFF's kind of colours, such as CMYK. Save it as grey or RGB".into())),
    };
    let mut values = raster.read(input, 0..channels)?;
    if colours == WHITE_IS_ZERO {
        values.iter_mut().step_by(channels).for_each(|shade| *shade = white - *shade);
    } else if colours == PALETTE {
        let palette = tags.numbers(tag::PALETTE);
        let colour = |index: f32, channel: usize| {
            palette
                .get(channel * (palette.len() / 3) + index as usize)
                .map_or(0.0, |&shade| shade as f32)
        };
        values = values
            .iter()
            .flat_map(|&index| [0, 1, 2].map(|channel| colour(index, channel)))
            .collect();
        (channels, white) = (3, f32::from(u16::MAX));
    }
    let turn = tags
        .whole(tag::ORIENTATION)
        .and_then(|code| image::metadata::Orientation::from_exif(code as u8));
    let pixels =
        Pixels { values: &values, channels, size: raster.size, white, turn, is_lossy: false };
    let mut file = pixels.into_terrain(Format::Tiff, None, options)?;
    if !file.origin.spanned {
        file.cell_size = place.cell_size;
    }
    Ok(file)
}
