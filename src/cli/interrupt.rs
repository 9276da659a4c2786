//! Ctrl-C, and the system's other requests to stop. They leave no unfinished files.

use std::{
    io::{Write, stderr},
    sync::{
        OnceLock,
        atomic::{AtomicBool, Ordering},
    },
};

use crate::base::temporary;

#[cfg(feature = "sim")]
pub(super) const PUTTING_BACK: &str =
    "Stopping, and putting the land back as it was. Ctrl-C again leaves at once.";

/// Asks a job to stop. If one is running, it gives a way to wait for its end, and for its last words.
type Brake = Box<dyn Fn() -> Option<Box<dyn FnOnce() -> String + Send>> + Send + Sync>;

static IS_ASKED: AtomicBool = AtomicBool::new(false);
/// What to say at the first request and at the second, for a job that stops by itself.
static WORDS: OnceLock<[&str; 2]> = OnceLock::new();
static BRAKE: OnceLock<Brake> = OnceLock::new();

/// From now on, the first Ctrl-C only asks the job to stop, and says `first`. The second ends the program with `second`.
#[cfg(feature = "sim")]
pub(super) fn ask_first(first: &'static str, second: &'static str) {
    WORDS.get_or_init(|| [first, second]);
}

/// Like [`ask_first`], for a program that runs on after its jobs. It ends as soon as none is running.
#[cfg(feature = "studio")]
pub(super) fn brake_first(brake: Brake, first: &'static str, second: &'static str) {
    BRAKE.get_or_init(|| brake);
    ask_first(first, second);
}

#[cfg(feature = "sim")]
pub(super) fn is_asked() -> bool {
    IS_ASKED.load(Ordering::Relaxed)
}

fn say(words: &str) {
    // If standard error is closed, nobody is listening.
    let _ = writeln!(stderr(), "\n{words}");
}

fn answer(end: impl FnOnce() + Send + 'static) {
    let Some([first, second]) = WORDS.get() else { return temporary::clear_away_and(end) };
    if IS_ASKED.swap(true, Ordering::Relaxed) {
        say(second);
        return temporary::clear_away_and(end);
    }
    match BRAKE.get().map(|brake| brake()) {
        None => say(first),
        Some(None) => temporary::clear_away_and(end),
        Some(Some(wait)) => {
            say(first);
            // This thread must stay free to hear a second request.
            std::thread::spawn(move || {
                say(&wait());
                temporary::clear_away_and(end);
            });
        }
    }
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
        signals.forever().for_each(|signal| answer(move || _ = emulate_default_handler(signal)))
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
