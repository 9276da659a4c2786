//! Flags that several commands share, and parsers for their values.

mod reading;
mod recipe;
mod settings;
mod writing;

pub(super) use reading::{LayoutArgs, ReadArgs};
pub(super) use recipe::RecipeArgs;
pub(super) use writing::WriteArgs;

use std::str::FromStr;

use crate::Choice;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

/// Parses one of a setting's names, and gives `--help` a line on each.
pub(super) fn choice<T: Choice + Send + Sync>() -> impl TypedValueParser<Value = T> {
    let names = T::ALL.iter().map(|value| PossibleValue::new(value.name()).help(value.summary()));
    PossibleValuesParser::new(names)
        .map(|name| T::from_name(&name).expect("clap has checked the name"))
}

/// The ids of a set of flags, to refuse them all where they would do nothing.
pub(super) fn ids<A: clap::Args>() -> Vec<clap::Id> {
    let command = A::augment_args(clap::Command::new(""));
    command.get_arguments().map(|argument| argument.get_id().clone()).collect()
}

/// Exactly `N` values, with `separator` between them.
pub(super) fn list<T: FromStr, const N: usize>(
    text: &str,
    separator: &str,
    example: &str,
) -> Result<[T; N], String> {
    let values: Option<Vec<T>> =
        text.to_lowercase().split(separator).map(|value| value.trim().parse().ok()).collect();
    values
        .and_then(|values| values.try_into().ok())
        .ok_or_else(|| format!("write it like {example}"))
}

pub(super) fn dimensions(text: &str) -> Result<(usize, usize), String> {
    let [width, height] = list(text, "x", "3x2 or 512x256")?;
    if width == 0 || height == 0 {
        Err("both numbers must be at least 1".into())
    } else {
        Ok((width, height))
    }
}

/// `WIDTHxHEIGHT`, or one number for a square.
pub(super) fn square_or_dimensions(text: &str) -> Result<(usize, usize), String> {
    dimensions(&if text.contains(['x', 'X']) { text.into() } else { format!("{text}x{text}") })
}

/// `LOW..HIGH`, or one number for both.
pub(super) fn interval<T: FromStr + Copy>(text: &str) -> Result<(T, T), String> {
    text.parse().map(|both| (both, both)).or_else(|_| list(text, "..", "3..6").map(Into::into))
}

/// A number of metres. Rust would also parse `nan` and `inf`.
pub(super) fn metres(text: &str) -> Result<f32, String> {
    text.parse()
        .ok()
        .filter(|value: &f32| value.is_finite())
        .ok_or_else(|| "write a number of metres, such as 20 or 2.5".into())
}

/// Overrides each setting whose flag was given.
macro_rules! apply_flags {
    ($($flag:expr => $setting:expr),+ $(,)?) => {
        $(if let Some(value) = $flag {
            $setting = value.into();
        })+
    };
}
pub(super) use apply_flags;
