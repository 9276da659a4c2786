//! The size of the cells of real elevation data.

use crate::{Error, Result};

/// The metres to the east and to the north in a cell measured in degrees, on the WGS 84 ellipsoid.
pub(super) fn degrees_to_metres((east, north): (f64, f64), latitude: f64) -> (f64, f64) {
    const RADIUS: f64 = 6_378_137.0;
    const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;
    let (sine, cosine) = libm::sincos(latitude.to_radians());
    let flattening = 1.0 - ECCENTRICITY_SQUARED * sine * sine;
    let across = RADIUS / flattening.sqrt();
    (
        east.to_radians() * across * cosine,
        north.to_radians() * across * (1.0 - ECCENTRICITY_SQUARED) / flattening,
    )
}

/// For a file that does not name its unit. No survey has cells this fine in metres.
pub(super) fn seem_degrees(cell: f64, northing: f64) -> bool {
    cell < 0.02 && northing.abs() < 90.0
}

/// Refuses a cell size that no survey has.
pub(super) fn checked_cell_size((east, north): (f64, f64)) -> Result<(f32, f32)> {
    if [east, north].iter().all(|metres| (1e-4..1e7).contains(metres)) {
        return Ok((east as f32, north as f32));
    }
    Err(Error::Unreadable(format!(
        "the file's cell size, {east} by {north} m, cannot be right. Export it again"
    )))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_degree_has_its_published_length() {
        for (latitude, east, north) in [(0.0, 111_320.0, 110_574.0), (45.0, 78_847.0, 111_132.0)] {
            let found = super::degrees_to_metres((1.0, 1.0), latitude);
            assert!((found.0 - east).abs() < 1.0 && (found.1 - north).abs() < 1.0, "{found:?}");
        }
    }
}
