//! Ctrl-C, for a command that must not be left half done.

use std::sync::atomic::{AtomicBool, Ordering};

/// What shells give for a program that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

static IS_ASKED: AtomicBool = AtomicBool::new(false);

/// From now on, the first Ctrl-C only asks the job to stop, and says `first`. The second ends the program with `second`.
pub(super) fn ask_first(first: &'static str, second: &'static str) -> anyhow::Result<()> {
    use std::io::Write;
    let handle = move || {
        let is_second = IS_ASKED.swap(true, Ordering::Relaxed);
        // If standard error is closed, nobody is listening.
        let _ = writeln!(std::io::stderr(), "\n{}", if is_second { second } else { first });
        if is_second {
            std::process::exit(INTERRUPTED);
        }
    };
    Ok(ctrlc::set_handler(handle)?)
}

pub(super) fn is_asked() -> bool {
    IS_ASKED.load(Ordering::Relaxed)
}
