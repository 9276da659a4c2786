//! How often a simulator stores terrain, by its settings.

use std::time::Duration;

use super::ini::Settings;

const USUAL_FRAMES: u32 = 50;
const USUAL_FRAME_SECONDS: f32 = 0.0909;
/// One frame is under way at the load, and OpenSim 0.9 takes up to five more to notice new terrain.
const FRAMES_TO_NOTICE: u32 = 6;

#[derive(Clone, Copy)]
pub(super) struct Pace {
    /// New terrain is stored within this many.
    pub(super) frames: u32,
    pub(super) frame_time: Duration,
}

impl Pace {
    pub(super) fn of(settings: &Settings) -> Self {
        let number = |key, range: std::ops::RangeInclusive<f32>| {
            let read = |text: &str| text.parse().ok().filter(|number| range.contains(number));
            settings.get("Startup", key, read).ok().flatten()
        };
        let frames = number("UpdateTerrainEveryNFrames", 1.0..=1e6);
        let seconds =
            ["FrameTime", "MinFrameTime"].iter().find_map(|key| number(key, 0.001..=10.0));
        Self {
            frames: frames.map_or(USUAL_FRAMES, |frames| frames as u32) + FRAMES_TO_NOTICE,
            frame_time: Duration::from_secs_f32(seconds.unwrap_or(USUAL_FRAME_SECONDS)),
        }
    }
}
