//! The slope that joins a made level to the ground around it.

use crate::base::math::{gradient_of, length, soft_min};

/// Beyond its run a bank rises by this many metres more for each metre squared, so that it meets any hillside.
const REARING: f32 = 0.05;
/// Metres of height over which its toe is rounded.
const TOE: f32 = 1.5;

pub(in crate::land) struct Bank {
    pub(in crate::land) slope: f32,
    /// Metres over which it eases out of the level.
    pub(in crate::land) shoulder: f32,
    /// Metres for which it keeps its slope.
    pub(in crate::land) run: f32,
}

impl Bank {
    /// One that an owner has asked for. At 90 degrees it is a wall from one sample to the next.
    pub(in crate::land) fn of_degrees(degrees: f32) -> Self {
        let shoulder = 1.5 * (1.0 - degrees / 60.0).max(0.0);
        Self { slope: gradient_of(degrees.min(89.9)), shoulder, run: 48.0 }
    }

    /// Metres that it has climbed, or dropped, `out` metres from the level.
    #[inline(always)]
    pub(in crate::land) fn rise(&self, out: f32) -> f32 {
        let beyond = (out - self.run).max(0.0);
        self.slope * (length(out.max(0.0), self.shoulder) - self.shoulder)
            + REARING * beyond * beyond
    }

    /// What `ground` becomes, `out` metres from the `level`. Ground that is clear of the bank keeps its bits.
    #[inline(always)]
    pub(in crate::land) fn between(&self, level: f32, ground: f32, out: f32) -> f32 {
        let (rise, gap) = (self.rise(out), (ground - level).abs());
        let toe = rise.min(TOE);
        let banked = level + soft_min(gap, rise, toe.max(1e-6)).copysign(ground - level);
        if rise <= 0.0 {
            level
        } else if gap <= rise - toe {
            ground
        } else {
            banked
        }
    }
}
