//! Waiting until loaded terrain will survive a restart.
//!
//! OpenSim stores a region's terrain every so many frames, and not when it shuts down. No command makes it
//! store, and none tells that it has. A busy region's frames are slow, so they are counted, and not timed.

use std::{
    thread,
    time::{Duration, Instant},
};

use anyhow::Result;

use super::{
    Fault, LiveRegion,
    remote::{Remote, USUAL_WAIT},
    status,
};

/// OpenSim's clock moves in steps of this many milliseconds on Windows.
const CLOCK_STEP: i64 = 16;
/// A region that does not tell of its frames is given this many times as long as they should take.
const TIMED_MARGIN: u32 = 2;
const LONGEST_SLEEP: Duration = Duration::from_millis(100);
/// After so many looks in a row with no answer, the simulator is asked whether it is still there.
const LOOKS_BEFORE_ASKING: u32 = 3;

/// Counts one region's frames. It may miss some, but never counts one twice. Times are in milliseconds from `start`.
struct Watch<'a> {
    region: &'a LiveRegion,
    remote: &'a Remote,
    start: Instant,
    /// `None` if the region's frames cannot be seen.
    uuid: Option<&'a str>,
    counted: u32,
    /// The last counted frame had ended by then.
    counted_until: i64,
    next_look: Instant,
    unanswered: u32,
}

impl<'a> Watch<'a> {
    fn new(region: &'a LiveRegion, start: Instant) -> Result<Self> {
        let remote = region.remote()?;
        let is_seen = |uuid: &&str| {
            (0..LOOKS_BEFORE_ASKING)
                .any(|_| status::frame_age(remote.access.main_port, uuid).is_some())
        };
        let uuid = region.uuid().filter(is_seen);
        let counted_until = start.elapsed().as_millis() as i64;
        let (counted, unanswered) = (0, 0);
        Ok(Self {
            region,
            remote,
            start,
            uuid,
            counted,
            counted_until,
            next_look: start,
            unanswered,
        })
    }

    fn now(&self) -> i64 {
        self.start.elapsed().as_millis() as i64
    }

    fn share_done(&self) -> f32 {
        self.counted as f32 / self.remote.pace.frames as f32
    }

    fn look(&mut self) -> Result<(), Fault> {
        let frame_time = self.remote.pace.frame_time;
        let Some(uuid) = self.uuid else {
            self.counted = self.start.elapsed().div_duration_f32(frame_time * TIMED_MARGIN) as u32;
            self.next_look = Instant::now() + frame_time;
            return Ok(());
        };
        let asked_at = self.now();
        let age = status::frame_age(self.remote.access.main_port, uuid);
        self.unanswered = if age.is_some() { 0 } else { self.unanswered + 1 };
        if self.unanswered >= LOOKS_BEFORE_ASKING {
            self.remote.check_answers()?;
        }
        if let Some(age) = age.filter(|age| asked_at - age > self.counted_until + CLOCK_STEP) {
            (self.counted, self.counted_until) = (self.counted + 1, self.now() - age);
        }
        // The best time to look is just after the next frame should have ended.
        let gone = Duration::from_millis(age.unwrap_or(0).max(0) as u64);
        self.next_look = Instant::now() + frame_time.saturating_sub(gone) + frame_time / 4;
        let patience = self.remote.wait(USUAL_WAIT);
        if self.now() - self.counted_until > patience.as_millis() as i64 {
            return Err(Fault::Stalled(self.region.name().into(), patience.as_secs()));
        }
        Ok(())
    }
}

/// Waits once, for all the `regions` together. `go_on` is told the share that is done, and may end the wait.
pub(crate) fn wait_until_stored(
    regions: &[&LiveRegion],
    go_on: &dyn Fn(f32) -> Result<()>,
) -> Result<()> {
    let start = Instant::now();
    let mut watches: Vec<Watch> =
        regions.iter().map(|region| Watch::new(region, start)).collect::<Result<_>>()?;
    loop {
        go_on(watches.iter().map(Watch::share_done).fold(1.0, f32::min))?;
        watches.retain(|watch| watch.share_done() < 1.0);
        let Some(watch) = watches.iter_mut().min_by_key(|watch| watch.next_look) else {
            return Ok(());
        };
        match watch.next_look.checked_duration_since(Instant::now()) {
            Some(left) if !left.is_zero() => thread::sleep(left.min(LONGEST_SLEEP)),
            _ => watch.look()?,
        }
    }
}
