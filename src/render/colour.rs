//! Colours, and blending them.

use std::{fmt, str::FromStr};

use crate::{Error, Result, base::math::lerp};

/// An sRGB colour, written `#rrggbb` or `red,green,blue`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Colour(pub [u8; 3]);

/// Björn Ottosson's Oklab: linear sRGB to cone responses, and back.
const TO_CONES: [[f32; 3]; 3] = [
    [0.412_221_46, 0.536_332_55, 0.051_445_995],
    [0.211_903_5, 0.680_699_5, 0.107_396_96],
    [0.088_302_46, 0.281_718_85, 0.629_978_7],
];
const FROM_CONES: [[f32; 3]; 3] = [
    [4.076_741_7, -3.307_711_6, 0.230_969_94],
    [-1.268_438, 2.609_757_4, -0.341_319_38],
    [-0.004_196_086_3, -0.703_418_6, 1.707_614_7],
];

fn transform(matrix: [[f32; 3]; 3], vector: [f32; 3]) -> [f32; 3] {
    matrix.map(|row| row[0] * vector[0] + row[1] * vector[1] + row[2] * vector[2])
}

impl Colour {
    /// The colour `share` of the way to `other`, in steps that look even (Oklab).
    pub(super) fn towards(self, other: Self, share: f32) -> Self {
        // Oklab is a linear map of the cones' cube roots, so blending those is the same.
        let roots = |colour: Self| {
            let linear = colour.0.map(|byte| f32::from(byte) / 255.0).map(|value| {
                if value <= 0.04045 {
                    value / 12.92
                } else {
                    libm::powf((value + 0.055) / 1.055, 2.4)
                }
            });
            transform(TO_CONES, linear).map(libm::cbrtf)
        };
        let cones = blend(roots(self), roots(other), share).map(|root| root * root * root);
        let encoded = |value: f32| {
            if value <= 0.003_130_8 {
                value * 12.92
            } else {
                1.055 * libm::powf(value, 1.0 / 2.4) - 0.055
            }
        };
        Self(transform(FROM_CONES, cones).map(|value| (encoded(value) * 255.0).round() as u8))
    }
}

#[inline(always)]
pub(super) fn blend(from: [f32; 3], to: [f32; 3], share: f32) -> [f32; 3] {
    [lerp(from[0], to[0], share), lerp(from[1], to[1], share), lerp(from[2], to[2], share)]
}

impl FromStr for Colour {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let digits = text.trim().trim_start_matches('#');
        let bytes: Option<Vec<u8>> = if digits.contains(',') {
            digits.split(',').map(|part| part.trim().parse::<u8>().ok()).collect()
        } else {
            u32::from_str_radix(digits, 16)
                .ok()
                .filter(|_| digits.len() == 6)
                .map(|value| value.to_be_bytes()[1..].to_vec())
        };
        let colour = bytes.and_then(|bytes| bytes.try_into().ok()).map(Self);
        colour.ok_or_else(|| {
            Error::setting(
                "colour",
                "must be six hex digits such as 10a440, or red,green,blue such as 16,164,64",
            )
        })
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }
}

#[cfg(test)]
mod tests {
    use super::Colour;

    #[test]
    fn blends_follow_oklab() {
        // Oklab's lightness 0.5 is a linear 0.125, which is sRGB 99.
        assert_eq!(Colour([0; 3]).towards(Colour([255; 3]), 0.5), Colour([99; 3]));
        assert_eq!(Colour([192; 3]).towards(Colour([16, 164, 64]), 1.0), Colour([16, 164, 64]));
    }
}
