//! A chart for sailors: depths in bands, soundings, the waters that join up, and the corners where four regions meet.

use rayon::prelude::*;

use super::{
    Picture, Preview, PreviewStyle,
    colour::blend,
    label::{SMALL_LETTER, label, write_small},
    tints::Rgb,
};
use crate::{
    Heightmap, Result,
    analysis::waters::Waters,
    base::{grid, math::length},
    opensim::{Layout, REGION_UNIT},
};

/// The depth in metres at which each band ends, and its colour. As on a sea chart, the deepest water is the palest.
pub(crate) const DEPTH_BANDS: [(f32, [u8; 3]); 6] = [
    (1.0, [74, 144, 196]),
    (2.0, [110, 174, 218]),
    (3.0, [148, 199, 232]),
    (5.0, [184, 220, 242]),
    (10.0, [216, 236, 249]),
    (f32::INFINITY, [243, 249, 253]),
];
pub(crate) const TOO_SHALLOW: [u8; 3] = [150, 156, 160];
/// The largest water is blue. Each of the others is tinted by one of these.
pub(crate) const CUT_OFF: [[u8; 3]; 3] = [[240, 150, 40], [170, 100, 210], [60, 180, 110]];
pub(crate) const CORNER_MARK: [u8; 3] = [205, 20, 120];
const LAND: Rgb = [238.0, 219.0, 160.0];
const INK: [u8; 3] = [24, 44, 70];
/// Pixels between two soundings, and the radius of a corner's mark.
const SOUNDING_PIXELS: usize = 52;
const MARK_PIXELS: f32 = 9.0;
/// Square metres. No boat turns in less, so such a pool is not counted.
const LEAST_WATER: f32 = 100.0;
const MOST_LETTERED: usize = 26;

pub(crate) struct Chart {
    pub(crate) picture: Picture,
    /// With a keel: the square metres of each separate water, the largest first.
    pub(crate) waters: Vec<f32>,
    /// The metres east and north of each corner where four regions meet.
    pub(crate) corners: Vec<[usize; 2]>,
}

fn rgb(colour: [u8; 3]) -> Rgb {
    colour.map(f32::from)
}

impl Preview {
    /// Without a `layout`, the terrain is one region.
    pub(crate) fn chart(&self, terrain: &Heightmap, layout: Option<&Layout>) -> Result<Chart> {
        let shading = Self { style: PreviewStyle::Hillshade, contours: None, ..self.clone() }
            .draw(terrain)?;
        let (width, height, heights) = (shading.width(), shading.height(), terrain.heights());
        let covered = layout.map(Layout::coverage);
        let counts = |x: usize, y: usize| {
            let square = |covered: &ndarray::Array2<bool>| {
                covered[[
                    y * covered.nrows() / terrain.height(),
                    x * covered.ncols() / terrain.width(),
                ]]
            };
            covered.as_ref().is_none_or(square)
        };
        let waters = self.keel.map(|keel| Waters::of(heights, self.water - keel, counts));
        let areas = waters
            .iter()
            .flat_map(|waters| &waters.bodies)
            .map(|body| body.area as f32 * self.cell_size * self.cell_size);
        let areas: Vec<f32> = areas.take_while(|&area| area >= LEAST_WATER).collect();

        let samples =
            [terrain.width() as f32 / width as f32, terrain.height() as f32 / height as f32];
        let place = |x: usize, row: usize| {
            [(x as f32 + 0.5) * samples[0] - 0.5, ((height - row) as f32 - 0.5) * samples[1] - 0.5]
        };
        let depth_at = |x: usize, row: usize| {
            let [x, y] = place(x, row);
            self.water - grid::sample_linear(heights, x, y)
        };
        let band_of = |depth: f32| {
            (depth > 0.0).then(|| DEPTH_BANDS.partition_point(|(end, _)| *end < depth))
        };
        let mut picture = Picture::new(width, height, 3)?;
        grid::numbered_rows(&mut picture.bytes, 3 * width).for_each(|(row, out)| {
            for (x, pixel) in out.as_chunks_mut().0.iter_mut().enumerate() {
                let band = band_of(depth_at(x, row));
                let mut colour = match band {
                    None => LAND.map(|channel| {
                        channel * (0.62 + f32::from(shading.pixel(x, row)[0]) / 470.0)
                    }),
                    Some(band) => rgb(DEPTH_BANDS[band].1),
                };
                if let Some(waters) = waters.as_ref().filter(|_| band.is_some()) {
                    let [east, north] = place(x, row).map(|samples| samples.round() as usize);
                    colour = match waters.at(east, north) {
                        Some(0) => colour,
                        Some(body) if body < areas.len() => {
                            blend(colour, rgb(CUT_OFF[(body - 1) % CUT_OFF.len()]), 0.55)
                        }
                        _ => blend(
                            colour,
                            rgb(TOO_SHALLOW),
                            if (x + row) % 6 < 2 { 1.0 } else { 0.7 },
                        ),
                    };
                }
                let others =
                    [depth_at(x + 1, row), depth_at(x, row.saturating_sub(1))].map(band_of);
                if others != [band; 2] {
                    let is_the_shore = others.iter().any(|other| other.is_some() != band.is_some());
                    colour = blend(colour, rgb(INK), if is_the_shore { 0.7 } else { 0.18 });
                }
                *pixel = colour.map(|channel| (channel + 0.5) as u8);
            }
        });

        for (line, row) in (SOUNDING_PIXELS / 3..height.saturating_sub(SMALL_LETTER.1))
            .step_by(SOUNDING_PIXELS * 3 / 4)
            .enumerate()
        {
            let first = SOUNDING_PIXELS / 3 + line % 2 * SOUNDING_PIXELS / 2;
            for x in (first..width.saturating_sub(2 * SMALL_LETTER.0)).step_by(SOUNDING_PIXELS) {
                // Rounded down, so that no boat is promised more water than there is.
                let depth = (10.0 * depth_at(x, row)).floor() / 10.0;
                let text = if depth < 10.0 {
                    format!("{depth:.1}")
                } else {
                    format!("{:.0}", depth.floor())
                };
                let half = text.len() * SMALL_LETTER.0 / 2;
                if depth > 0.0
                    && depth_at(x.saturating_sub(half), row) > 0.0
                    && depth_at(x + half, row) > 0.0
                {
                    write_small(
                        &mut picture,
                        (x.saturating_sub(half), row - SMALL_LETTER.1 / 2),
                        &text,
                        INK,
                    );
                }
            }
        }
        let bodies = waters.iter().flat_map(|waters| &waters.bodies).filter(|_| areas.len() > 1);
        for (letter, body) in ('A'..).zip(bodies.take(areas.len().min(MOST_LETTERED))) {
            let (x, row) = (
                (body.middle.0 as f32 / samples[0]) as usize,
                height - 1 - (body.middle.1 as f32 / samples[1]) as usize,
            );
            label(
                &mut picture,
                (x.saturating_sub(7), row.saturating_sub(9).min(height.saturating_sub(20))),
                20,
                &letter.to_string(),
            );
        }
        let corners = layout.map(Layout::corners_of_four).unwrap_or_default();
        if let Some(layout) = layout {
            picture = super::draw_regions(layout, &picture, false)?;
            let (across, up) = layout.extent();
            let radius = MARK_PIXELS.min(0.2 * (REGION_UNIT * width) as f32 / across as f32);
            corners.iter().for_each(|[x, y]| {
                mark(&mut picture, [x * width / across, (up - y) * height / up], radius)
            });
        }
        Ok(Chart { picture, waters: areas, corners })
    }
}

/// A ring with a cross in it.
fn mark(picture: &mut Picture, [x, y]: [usize; 2], radius: f32) {
    let reach = radius as isize + 2;
    for (east, south) in
        (-reach..reach).flat_map(|south| (-reach..reach).map(move |east| (east, south)))
    {
        let [across, down] = [east as f32 + 0.5, south as f32 + 0.5];
        let out = length(across, down);
        let cross = if out < radius { 0.7 * (across.abs() - down.abs()).abs() } else { radius };
        let ink = (1.6 - (out - radius).abs().min(cross)).clamp(0.0, 1.0);
        picture.paint(x.wrapping_add_signed(east), y.wrapping_add_signed(south), |pixel| {
            blend(rgb(pixel), rgb(CORNER_MARK), ink).map(|channel| channel as u8)
        });
    }
}
