//! Slopes by Horn's method, and the sun on them.

use crate::base::{
    grid::{self, Grid},
    math::vectorised,
};

/// The rise per metre to the east and to the north, for one row.
#[derive(Default)]
pub(super) struct Slopes {
    pub(super) east: Vec<f32>,
    pub(super) north: Vec<f32>,
    sums: Vec<f32>,
    differences: Vec<f32>,
}

vectorised! {
    /// Fills `slopes` for row `y`. Beyond the rim the ground carries on at the same slope.
    pub(super) fn measure_row(heights: &Grid, y: usize, spacing: (f32, f32), slopes: &mut Slopes) {
        let width = heights.ncols();
        let [south, here, north] = [-1, 0, 1].map(|step| &grid::row(heights, y as isize + step)[..width]);
        let Slopes { east: east_out, north: north_out, sums, differences } = slopes;
        sums.resize(width + 2, 0.0);
        differences.resize(width + 2, 0.0);
        let (inner_sums, inner_differences) = (&mut sums[1..=width], &mut differences[1..=width]);
        for x in 0..width {
            inner_sums[x] = (south[x] + north[x]) + 2.0 * here[x];
            inner_differences[x] = north[x] - south[x];
        }
        (sums[0], sums[width + 1]) = (2.0 * sums[1] - sums[2], 2.0 * sums[width] - sums[width - 1]);
        (differences[0], differences[width + 1]) = (differences[1], differences[width]);
        let rows_apart = if y == 0 || y + 1 == heights.nrows() { 1.0 } else { 2.0 };
        let (per_east, per_north) = (1.0 / (8.0 * spacing.0), 1.0 / (4.0 * rows_apart * spacing.1));
        east_out.clear();
        east_out.extend(sums.windows(3).map(|near| (near[2] - near[0]) * per_east));
        north_out.clear();
        north_out.extend(differences.windows(3).map(|near| ((near[0] + near[2]) + 2.0 * near[1]) * per_north));
    }
}

/// The direction to the sun, as east, north and up.
#[derive(Clone, Copy)]
pub(super) struct Sun([f32; 3]);

impl Sun {
    /// `azimuth` is in degrees clockwise from north, and `altitude` in degrees above the horizon.
    pub(super) fn new(azimuth: f32, altitude: f32) -> Self {
        let ((east, north), (up, level)) =
            (libm::sincosf(azimuth.to_radians()), libm::sincosf(altitude.to_radians()));
        Self([east * level, north * level, up])
    }

    /// The cosine of the angle between the sun and ground with these slopes.
    #[inline(always)]
    pub(super) fn on(self, east: f32, north: f32) -> f32 {
        (self.0[2] - east * self.0[0] - north * self.0[1])
            / (1.0 + east * east + north * north).sqrt()
    }
}

vectorised! {
    /// Grey levels from 1 to 255, as GDAL gives them: it keeps 0 for "no data".
    pub(super) fn shade_row(sun: Sun, slopes: &Slopes, out: &mut [u8]) {
        for ((grey, &east), &north) in out.iter_mut().zip(&slopes.east).zip(&slopes.north) {
            let light = sun.on(east, north);
            // Adding 2^23 leaves the rounded number in the low bits, which vectorises where `as u8` does not.
            *grey = (1.0 + 254.0 * if light > 0.0 { light } else { 0.0 } + 8_388_608.0).to_bits() as u8;
        }
    }
}
