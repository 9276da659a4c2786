//! Ctrl-C, and the system's other requests to stop. They leave no unfinished files.

use std::{
    io::{Write, stderr},
    sync::{
        OnceLock,
        atomic::{AtomicBool, Ordering},
    },
};

use crate::passing;

static IS_ASKED: AtomicBool = AtomicBool::new(false);
/// What to say at the first request and at the second, for a job that stops by itself.
static WORDS: OnceLock<[&str; 2]> = OnceLock::new();

/// From now on, the first Ctrl-C only asks the job to stop, and says `first`. The second ends the program with `second`.
#[cfg(feature = "sim")]
pub(super) fn ask_first(first: &'static str, second: &'static str) {
    WORDS.get_or_init(|| [first, second]);
}

#[cfg(feature = "sim")]
pub(super) fn is_asked() -> bool {
    IS_ASKED.load(Ordering::Relaxed)
}

fn answer(end: impl FnOnce()) {
    if let Some(words) = WORDS.get() {
        let is_second = IS_ASKED.swap(true, Ordering::Relaxed);
        // If standard error is closed, nobody is listening.
        let _ = writeln!(stderr(), "\n{}", words[usize::from(is_second)]);
        if !is_second {
            return;
        }
    }
    passing::clear_away_and(end);
}

/// Starts to listen. If the system refuses, Ctrl-C simply ends the program.
#[cfg(unix)]
pub(super) fn watch() {
    use signal_hook::{
        consts::{SIGHUP, SIGINT, SIGTERM},
        iterator::Signals,
        low_level::emulate_default_handler,
    };
    // Under `nohup` a hang-up must go on being ignored, and there standard error is never a terminal.
    let hang_up = std::io::IsTerminal::is_terminal(&stderr()).then_some(SIGHUP);
    let Ok(mut signals) = Signals::new([SIGINT, SIGTERM].into_iter().chain(hang_up)) else {
        return;
    };
    // A shell stops a script's loop only if the program died of the signal itself.
    std::thread::spawn(move || {
        signals.forever().for_each(|signal| answer(|| _ = emulate_default_handler(signal)))
    });
}

/// Starts to listen. If the system refuses, Ctrl-C simply ends the program.
#[cfg(windows)]
pub(super) fn watch() {
    /// What Windows itself gives for a program that Ctrl-C ended.
    const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;
    let _ =
        ctrlc::set_handler(|| answer(|| std::process::exit(STATUS_CONTROL_C_EXIT.cast_signed())));
}
