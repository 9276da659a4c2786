//! Where OpenSim puts its four ground textures.

/// The two numbers that place the ground textures.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct TextureHeights {
    /// The height in metres up to which the first texture stands alone.
    pub low: f32,
    /// The metres above `low` that the four textures share. The viewer calls this "high".
    pub range: f32,
}

/// The texture number wanted at the shore, and on the highest top.
const AT_SHORE: f32 = 0.4;
const AT_TOP: f32 = 3.4;
/// OpenSim adds several metres of noise. Over less relief than this, rock would blotch the lawns.
const LEAST_RELIEF: f32 = 24.0;
/// The map renderer clamps both numbers to this.
const MOST: f32 = 255.0;

impl Default for TextureHeights {
    /// What a new region has.
    fn default() -> Self {
        Self::new(10.0, 60.0)
    }
}

impl TextureHeights {
    /// The numbers as they would be typed.
    pub fn new(low: f32, range: f32) -> Self {
        Self { low, range }
    }

    /// Puts the first texture at the shore and rock on the tops of land with these `extremes`.
    pub fn fit((lowest, highest): (f32, f32), water: f32) -> Self {
        let shore = water.max(lowest);
        let range = (4.0 * (highest - shore).max(LEAST_RELIEF) / (AT_TOP - AT_SHORE)).min(MOST);
        Self {
            low: (shore - AT_SHORE * range / 4.0).clamp(0.0, MOST).round(),
            range: range.round(),
        }
    }

    /// The texture at `height` before noise, from 0 to 3. Between whole numbers, two are blended.
    pub fn texture_at(self, height: f32) -> f32 {
        (4.0 * (height - self.low) / self.range).clamp(0.0, 3.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shore_gets_the_first_texture_and_the_top_gets_rock() {
        for top in [45.0, 80.0, 200.0, 400.0] {
            let fitted = TextureHeights::fit((8.0, top), 20.0);
            assert!(fitted.texture_at(20.0) < 0.5 && fitted.texture_at(top) == 3.0, "{fitted:?}");
        }
    }
}
