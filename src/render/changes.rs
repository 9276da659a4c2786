//! What new land changes: where ground is cut away, and where it is filled.

use rayon::prelude::*;

use super::{Picture, Preview, PreviewStyle, colour::blend};
use crate::{
    Heightmap, Result,
    base::grid::{self, Grid},
};

pub(crate) const CUT: [u8; 3] = [30, 100, 210];
pub(crate) const FILL: [u8; 3] = [215, 70, 25];
/// Where there was no ground before, or none that is known.
pub(crate) const NEW: [u8; 3] = [90, 175, 90];
const WATER: [u8; 3] = [120, 150, 165];
/// Metres of change at which the colour has half its strength. Any change at all shows.
const HALF_STRENGTH: f32 = 4.0;
const LEAST_STRENGTH: f32 = 0.2;

/// The most metres, and the cubic metres.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Earthwork {
    pub(crate) most: f32,
    pub(crate) volume: f64,
}

/// The cut and the fill, over the samples of `before` that are not NaN.
pub(crate) fn earthworks(before: &Grid, after: &Heightmap) -> [Earthwork; 2] {
    let mut both = [Earthwork::default(); 2];
    for change in after
        .heights()
        .iter()
        .zip(before)
        .map(|(after, before)| after - before)
        .filter(|change| change.is_finite())
    {
        let Earthwork { most, volume } = &mut both[usize::from(change > 0.0)];
        (*most, *volume) = (most.max(change.abs()), *volume + f64::from(change.abs()));
    }
    both
}

impl Preview {
    pub(crate) fn draw_changes(&self, before: &Grid, after: &Heightmap) -> Result<Picture> {
        let shading =
            Self { style: PreviewStyle::Hillshade, contours: None, ..self.clone() }.draw(after)?;
        let (width, height) = (shading.width(), shading.height());
        let mut picture = Picture::new(width, height, 3)?;
        grid::numbered_rows(&mut picture.bytes, 3 * width).for_each(|(row, out)| {
            for (x, pixel) in out.as_chunks_mut().0.iter_mut().enumerate() {
                let at = [(height - 1 - row) * after.height() / height, x * after.width() / width];
                let (ground, rgb) = (after.heights()[at], |colour: [u8; 3]| colour.map(f32::from));
                let grey = [110.0 + 0.55 * f32::from(shading.pixel(x, row)[0]); 3];
                let plain = blend(grey, rgb(WATER), if ground < self.water { 0.6 } else { 0.0 });
                let colour = match ground - before[at] {
                    0.0 => plain,
                    change if change.is_nan() => blend(plain, rgb(NEW), 0.45),
                    change => {
                        let strength =
                            LEAST_STRENGTH + 0.7 * change.abs() / (change.abs() + HALF_STRENGTH);
                        blend(plain, rgb(if change < 0.0 { CUT } else { FILL }), strength)
                    }
                };
                *pixel = colour.map(|channel| (channel + 0.5) as u8);
            }
        });
        Ok(picture)
    }
}
