//! Ctrl-C, a closed terminal, and the system's other requests to stop. They leave no unfinished files.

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

#[derive(PartialEq)]
enum Request {
    Stop,
    /// The terminal has gone. That is often told twice, and is never a wish to leave at once.
    HangUp,
}

fn answer(request: Request, end: impl FnOnce() + Send + 'static) {
    let Some([first, second]) = WORDS.get() else { return temporary::clear_away_and(end) };
    if IS_ASKED.swap(true, Ordering::Relaxed) {
        if request == Request::Stop {
            say(second);
            temporary::clear_away_and(end);
        }
        return;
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
    // Under `nohup` a hang-up must go on being ignored.
    let hang_up = (!is_ignored(SIGHUP)).then_some(SIGHUP);
    let Ok(mut signals) = Signals::new([SIGINT, SIGTERM].into_iter().chain(hang_up)) else {
        return;
    };
    std::thread::spawn(move || {
        for signal in signals.forever() {
            let request = if signal == SIGHUP { Request::HangUp } else { Request::Stop };
            // A shell stops a script's loop only if the program died of the signal itself.
            answer(request, move || _ = emulate_default_handler(signal));
        }
    });
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and with no new action the call only writes the present one into it.
    unsafe {
        let mut present: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut present) == 0
            && present.sa_sigaction == libc::SIG_IGN
    }
}

/// Starts to listen. If the system refuses, Ctrl-C simply ends the program.
#[cfg(windows)]
#[allow(unsafe_code)]
pub(super) fn watch() {
    use windows_sys::{
        Win32::{
            Foundation::{STATUS_CONTROL_C_EXIT, TRUE},
            System::Console::{CTRL_BREAK_EVENT, CTRL_C_EVENT, SetConsoleCtrlHandler},
        },
        core::BOOL,
    };

    /// Windows calls this on a new thread for each request.
    extern "system" fn hear(event: u32) -> BOOL {
        let end = || std::process::exit(STATUS_CONTROL_C_EXIT);
        if matches!(event, CTRL_C_EVENT | CTRL_BREAK_EVENT) {
            answer(Request::Stop, end);
            return TRUE;
        }
        answer(Request::HangUp, end);
        // Windows ends a closed window's program as soon as this returns, and otherwise after five seconds.
        // The `ctrlc` crate's handler returns at once, which is why that crate will not do.
        loop {
            std::thread::park();
        }
    }

    // SAFETY: the handler is a function of the type that Windows calls, and lasts as long as the program.
    unsafe { SetConsoleCtrlHandler(Some(hear), TRUE) };
}
