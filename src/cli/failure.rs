//! A failure in the command line's words, with its exit code.

use std::process::ExitCode;

use crate::{
    Error,
    base::note::Cure,
    jobs::{Refusal, note_of},
};

/// A mistake in how the command was typed, as opposed to a failure in carrying it out.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Usage(String);

pub(super) fn usage(problem: impl ToString) -> anyhow::Error {
    Usage(problem.to_string()).into()
}

pub(super) fn explain(error: &anyhow::Error) -> (String, ExitCode) {
    let bad_usage = ExitCode::from(2);
    // A setting of the library is a flag of the same name here.
    if let Some(Error::Setting { name, problem, .. }) = error.downcast_ref() {
        return (format!("{} {problem}", Cure::Setting(name)), bad_usage);
    }
    let (cure, code) = match error.downcast_ref() {
        Some(Refusal::Exists(_)) => {
            (". Add --force to replace it, or choose another name".into(), ExitCode::FAILURE)
        }
        Some(Refusal::NotARegion { nearest, .. }) => (
            format!(
                ". Add --size {nearest} to resample it, --crop to cut a region out, or --keep-size if it is for another program"
            ),
            ExitCode::FAILURE,
        ),
        Some(Refusal::NamedTwice(_)) => (". Give each its own name".into(), bad_usage),
        Some(Refusal::SheetTooWide) => (". Lower --scale or --count".into(), bad_usage),
        Some(Refusal::Misnamed(_)) => (String::new(), bad_usage),
        None => (String::new(), if error.is::<Usage>() { bad_usage } else { ExitCode::FAILURE }),
    };
    (format!("{}{cure}", note_of(error)), code)
}
