//! A job written out as the command that does it, for the user to copy.

use std::path::Path;

use crate::format::ReadOptions;

/// `simterra convert`, with a repair's `flags`. They override the `reading` flags.
pub(crate) fn convert(
    file: &Path,
    output: &Path,
    reading: &ReadOptions,
    flags: &[String],
) -> String {
    let mut given = reading_flags(reading);
    given.retain(|word| !flags.iter().any(|flag| word.split('=').next() == Some(flag)));
    line(
        "convert",
        &[&[path_word(file), "-o".into(), path_word(output)], &given[..], flags].concat(),
    )
}

fn line(command: &str, words: &[String]) -> String {
    let words: Vec<String> = words.iter().map(|word| for_the_shell(word)).collect();
    format!("simterra {command} {}", words.join(" "))
}

/// A name that begins with a dash would be taken for a flag.
fn path_word(path: &Path) -> String {
    let word = path.to_string_lossy();
    if word.starts_with('-') {
        Path::new(".").join(path).to_string_lossy().into()
    } else {
        word.into()
    }
}

fn reading_flags(reading: &ReadOptions) -> Vec<String> {
    let words = [
        reading.size.map(|(width, height)| format!("--in-size={width}x{height}")),
        reading.range.map(|span| format!("--in-range={span}")),
        reading.format.map(|format| format!("--in-format={format}")),
        reading.byte_order.map(|order| format!("--byte-order={order}")),
        reading.region.as_ref().map(|region| format!("--region={region}")),
    ];
    words.into_iter().flatten().collect()
}

/// Quotes a word, if it needs that, for this system's shell.
pub(crate) fn for_the_shell(word: &str) -> String {
    let is_plain = |letter: char| {
        letter.is_alphanumeric() || "-_./=:".contains(letter) || (cfg!(windows) && letter == '\\')
    };
    // PowerShell splits a bare `--fit=8..60` at the dots.
    if word.chars().all(is_plain) && !(cfg!(windows) && word.starts_with('-') && word.contains('.'))
    {
        word.into()
    } else if cfg!(windows) {
        format!("\"{}\"", word.replace('"', "\"\""))
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
