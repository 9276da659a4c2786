//! A progress bar that appears on a terminal once a command has taken a second.

use std::{
    io::{IsTerminal, stderr},
    sync::Once,
    thread,
    time::Duration,
};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

const PATIENCE: Duration = Duration::from_secs(1);
const STEPS: u64 = 1000;

pub(super) struct Progress {
    bar: ProgressBar,
    has_shares: Once,
}

fn style(template: &str) -> ProgressStyle {
    // Plain ASCII, for old Windows consoles.
    ProgressStyle::with_template(template)
        .expect("a valid template")
        .progress_chars("=> ")
        .tick_chars("|/-\\ ")
}

impl Progress {
    /// Until work reports its share, this is only a sign of life.
    pub(super) fn start(quiet: bool) -> Self {
        let bar = ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::hidden());
        let bar = bar
            .with_style(style("{spinner} Working, {elapsed} {wide_msg}"))
            .with_finish(ProgressFinish::AndClear);
        if !quiet && stderr().is_terminal() {
            let later = bar.downgrade();
            thread::spawn(move || {
                thread::sleep(PATIENCE);
                if let Some(bar) = later.upgrade().filter(|bar| !bar.is_finished()) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    bar.enable_steady_tick(PATIENCE / 8);
                }
            });
        }
        Self { bar, has_shares: Once::new() }
    }

    /// Shows that `share` of the work is done.
    pub(super) fn set(&self, share: f32) {
        self.has_shares.call_once(|| {
            self.bar.set_style(style("{spinner} [{bar:40}] {percent}%, {elapsed} {wide_msg}"))
        });
        self.bar.set_position(self.bar.position().max((share * STEPS as f32) as u64));
    }

    pub(super) fn describe(&self, doing: &str) {
        self.bar.set_message(doing.to_owned());
    }

    /// Takes the bar off the screen while `print` runs.
    pub(super) fn pause(&self, print: impl FnOnce()) {
        self.bar.suspend(print);
    }

    pub(super) fn end(&self) {
        self.bar.finish_and_clear();
    }
}
