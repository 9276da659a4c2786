//! The heights above the water that several steps go by.

/// Metres above the water for ground that is dry, and no more.
pub(super) const AWASH: f32 = 0.05;
/// Metres that the lowland lies above the water: clear of the 3 m or so by which the viewer blurs its textures.
pub(super) const LOWLAND_HEIGHT: f32 = 3.4;
/// Ground that is already this many metres high gets half the lift, so hillsides gain no step.
pub(super) const LIFT_FADES: f32 = 7.0;

/// About how many of the metres of a finished `height` are the berm's.
pub(super) fn lift_of(height: f32) -> f32 {
    LOWLAND_HEIGHT * (LIFT_FADES / (LIFT_FADES - LOWLAND_HEIGHT + height.max(0.0))).min(1.0)
}
