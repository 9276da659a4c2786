//! A terrain seen from above, north up.

use std::borrow::Cow;

use rayon::prelude::*;

use super::{
    Picture,
    colour::blend,
    light::{Slopes, Sun, measure_row, shade_row},
    tints::{self, Rgb},
};
use crate::{
    Heightmap, Result,
    base::{
        choice::choice,
        error::check_range,
        grid,
        math::{length, lerp},
    },
    engine::Perlin,
    opensim::{BuildingLand, DEFAULT_WATER, GROUND_RANGE, TextureHeights},
};

choice! {
    /// What a preview shows.
    PreviewStyle {
        /// Shaded land in natural colours, and water by depth
        Map = "map",
        /// Grey shading alone
        Hillshade = "hillshade",
        /// Green where one can build, yellow where one can walk, red for neither
        Slope = "slope",
        /// Roughly where OpenSim will put its four ground textures
        Textures = "textures",
        /// A chart for sailors, with depth bands and soundings
        Depth = "depth",
    }
}

/// How to draw a terrain from above.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Preview {
    /// What it shows.
    pub style: PreviewStyle,
    /// The water level in metres.
    pub water: f32,
    /// Pixels for each sample.
    pub scale: f32,
    /// Metres between samples: 1, except for real elevation data.
    pub cell_size: f32,
    /// Where the sun stands, in degrees clockwise from north.
    pub sun_azimuth: f32,
    /// How high the sun stands, in degrees.
    pub sun_altitude: f32,
    /// Metres between contour lines, counted from the water, or `None` for no lines.
    pub contours: Option<f32>,
    /// The texture heights to show, or `None` for those that fit the terrain.
    pub textures: Option<TextureHeights>,
    /// For a depth chart: the metres of water that a boat needs. The chart then shows which waters join up.
    pub keel: Option<f32>,
}

impl Default for Preview {
    fn default() -> Self {
        Self {
            style: PreviewStyle::Map,
            water: DEFAULT_WATER,
            scale: 1.0,
            cell_size: 1.0,
            sun_azimuth: 315.0,
            sun_altitude: 45.0,
            contours: None,
            textures: None,
            keel: None,
        }
    }
}

impl Preview {
    /// Checks every setting. [`Preview::draw`] does this first.
    pub fn validate(&self) -> Result<()> {
        check_range("water", self.water, GROUND_RANGE)?;
        check_range("scale", self.scale, 0.001..=64.0)?;
        check_range("cell_size", self.cell_size, 1e-4..=1e7)?;
        check_range("sun_azimuth", self.sun_azimuth, -360.0..=360.0)?;
        check_range("sun_altitude", self.sun_altitude, 0.0..=90.0)?;
        self.keel.map_or(Ok(()), |metres| check_range("keel", metres, 0.1..=100.0))?;
        self.contours.map_or(Ok(()), |metres| check_range("contours", metres, 0.1..=1000.0))?;
        self.textures
            .map_or(Ok(()), |textures| check_range("texture_heights", textures.range, 1.0..=4000.0))
    }

    /// Draws the terrain.
    pub fn draw(&self, terrain: &Heightmap) -> Result<Picture> {
        self.validate()?;
        if self.style == PreviewStyle::Depth {
            return Ok(self.chart(terrain, None)?.picture);
        }
        let pixels = |samples: usize| ((samples as f32 * self.scale).round() as usize).max(2);
        let (width, height) = (pixels(terrain.width()), pixels(terrain.height()));
        let channels = if self.style == PreviewStyle::Hillshade { 1 } else { 3 };
        let mut picture = Picture::new(width, height, channels)?;
        let is_resized = (width, height) != (terrain.width(), terrain.height());
        let scaled = if is_resized {
            Cow::Owned(terrain.resampled(width, height)?)
        } else {
            Cow::Borrowed(terrain)
        };
        let spacing = (
            self.cell_size * terrain.width() as f32 / width as f32,
            self.cell_size * terrain.height() as f32 / height as f32,
        );
        let sun = Sun::new(self.sun_azimuth, self.sun_altitude);
        let painter = (channels == 3).then(|| Painter::new(self, terrain, sun, spacing.0));
        grid::numbered_rows(&mut picture.bytes, width * channels).for_each_init(
            Slopes::default,
            |slopes, (row, out)| {
                let y = height - 1 - row;
                measure_row(scaled.heights(), y, spacing, slopes);
                let Some(painter) = &painter else { return shade_row(sun, slopes, out) };
                for (x, (pixel, &height)) in out
                    .as_chunks_mut()
                    .0
                    .iter_mut()
                    .zip(grid::row(scaled.heights(), y as isize))
                    .enumerate()
                {
                    *pixel = painter
                        .colour((x, y), height, slopes.east[x], slopes.north[x])
                        .map(|channel| (channel + 0.5) as u8);
                }
            },
        );
        Ok(picture)
    }
}

/// Metres by which OpenSim's noise moves the borders between textures, about.
const TEXTURE_NOISE: f32 = 5.0;
const SHORELINE: Rgb = [44.0, 96.0, 116.0];
const CONTOUR: Rgb = [70.0, 46.0, 26.0];

struct Painter<'a> {
    settings: &'a Preview,
    sun: Sun,
    /// Metres in a pixel.
    spacing: f32,
    relief: f32,
    /// The lowest dry ground, as metres above the water.
    foot: f32,
    textures: TextureHeights,
    texture_noise: Perlin,
}

impl<'a> Painter<'a> {
    fn new(settings: &'a Preview, terrain: &Heightmap, sun: Sun, spacing: f32) -> Self {
        let (low, high) = terrain.extremes();
        let foot = (low - settings.water - 2.0).max(0.0);
        let fitted =
            || BuildingLand::of(terrain, settings.water, settings.cell_size).best_textures();
        let is_shown = settings.style == PreviewStyle::Textures;
        let textures = settings.textures.or_else(|| is_shown.then(fitted)).unwrap_or_default();
        Self {
            settings,
            sun,
            spacing,
            relief: high - settings.water - foot,
            foot,
            textures,
            texture_noise: Perlin::new(0, "textures", 14.0 / spacing, 3, 0.5),
        }
    }

    fn colour(&self, (x, y): (usize, usize), height: f32, east: f32, north: f32) -> Rgb {
        let (above, gradient) = (height - self.settings.water, length(east, north));
        let light = self.sun.on(east, north) / self.sun.on(0.0, 0.0).max(0.3);
        // Pixels to a line of equal height: this keeps lines smooth, and one pixel wide on any slope.
        let pixels_to = |metres: f32| metres / (gradient * self.spacing).max(1e-4);
        let water = || tints::lit(tints::water(-above), lerp(1.0, light, 0.1));
        let ashore = if above == 0.0 { -2.0 } else { pixels_to(above) };
        if ashore < -1.5 {
            return water();
        }
        let mut ground = match self.settings.style {
            PreviewStyle::Slope => {
                tints::lit(tints::usability(above, gradient), lerp(1.0, light, 0.4))
            }
            PreviewStyle::Textures => {
                let noise = TEXTURE_NOISE * self.texture_noise.at(x as f32, y as f32);
                tints::lit(
                    tints::texture(self.textures.texture_at(height + noise)),
                    lerp(1.0, light, 0.7),
                )
            }
            _ => tints::lit(tints::land(above - self.foot, self.relief, gradient), light),
        };
        if let Some(interval) = self.settings.contours {
            let line = (above / interval).round();
            let strength = if line < 1.0 {
                0.0
            } else if line % 5.0 == 0.0 {
                0.7
            } else {
                0.4
            };
            // A level pad right on a line has no line to draw.
            let nearness = (1.0 - pixels_to(above - line * interval).abs()).max(0.0)
                * f32::from(gradient > 0.0);
            ground = blend(ground, CONTOUR, strength * nearness);
        }
        if ashore > 1.5 {
            return ground;
        }
        blend(
            blend(water(), ground, (ashore + 0.5).clamp(0.0, 1.0)),
            SHORELINE,
            0.45 * (1.0 - (ashore + 0.3).abs()).max(0.0),
        )
    }
}
