//! Several maps on one page: a gallery of seeds, or an estate with its borders and names.

use super::{
    Picture,
    label::{LETTER, PADDING, label},
};
use crate::{Error, Result, opensim::Layout};

const GAP: usize = 6;
const PAPER: [u8; 3] = [32, 34, 38];

/// Lays pictures out in rows, left to right, each with its caption above it.
pub fn contact_sheet(pictures: &[(String, Picture)]) -> Result<Picture> {
    let widest = pictures
        .iter()
        .map(|(_, picture)| picture.width())
        .max()
        .ok_or_else(|| Error::setting("count", "must be at least 1"))?;
    let caption = if pictures.iter().all(|(caption, _)| caption.is_empty()) {
        0
    } else {
        LETTER.1 + 2 * PADDING
    };
    let columns =
        ((pictures.len() as f32 * 1.3).sqrt().round() as usize).max(pictures.len().min(3));
    let row_height = |row: &[(String, Picture)]| {
        row.iter().map(|(_, picture)| caption + picture.height() + GAP).max().unwrap_or(0)
    };
    let mut sheet = Picture::new(
        columns * (widest + GAP) + GAP,
        pictures.chunks(columns).map(row_height).sum::<usize>() + GAP,
        3,
    )?;
    sheet.bytes.as_chunks_mut().0.fill(PAPER);
    let mut top = GAP;
    for row in pictures.chunks(columns) {
        for (left, (text, picture)) in (GAP..).step_by(widest + GAP).zip(row) {
            if caption > 0 {
                label(&mut sheet, (left, top), widest, text);
            }
            for (x, y) in
                (0..picture.height()).flat_map(|y| (0..picture.width()).map(move |x| (x, y)))
            {
                sheet.paint(left + x, top + caption + y, |_| picture.pixel(x, y));
            }
        }
        top += row_height(row);
    }
    Ok(sheet)
}

/// Draws each region's border and name on the `map` of one landscape, and blanks what no region covers.
pub fn estate_map(layout: &Layout, map: &Picture) -> Result<Picture> {
    draw_regions(layout, map, true)
}

pub(crate) fn draw_regions(layout: &Layout, map: &Picture, with_names: bool) -> Result<Picture> {
    let mut page = Picture::new(map.width(), map.height(), 3)?;
    page.bytes.as_chunks_mut().0.fill(PAPER);
    let (width, height) = layout.extent();
    for (region, x, y) in layout.placed() {
        let [left, right] = [x, x + region.size()].map(|metres| metres * map.width() / width);
        let [bottom, top] =
            [y, y + region.size()].map(|metres| (height - metres) * map.height() / height);
        for y in top..bottom {
            let (row, pixels) = (
                &mut page.bytes.as_chunks_mut::<3>().0[y * map.width()..][left..right],
                map.pixels_in(y).skip(left),
            );
            row.iter_mut().zip(pixels).for_each(|(out, pixel)| *out = pixel);
            let last = row.len().saturating_sub(1);
            let step = if y == top || y + 1 == bottom { 1 } else { last.max(1) };
            row.iter_mut()
                .step_by(step)
                .for_each(|pixel| *pixel = pixel.map(|channel| channel / 2 + 128));
        }
        let location = format!("{},{}", region.location().0, region.location().1);
        // Where not even the location fits, labels would only hide the land.
        if with_names && right - left >= location.len() * LETTER.0 + 4 * PADDING {
            for (line, text) in region.name().into_iter().chain([location.as_str()]).enumerate() {
                label(
                    &mut page,
                    (left + 1, top + 1 + line * (LETTER.1 + 2 * PADDING)),
                    right - left - 2,
                    text,
                );
            }
        }
    }
    Ok(page)
}
