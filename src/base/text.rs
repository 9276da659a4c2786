//! Text files as people really save them.

use std::{io::Read, path::Path};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, Result, base::error::open};

/// Recipes and region files are a few kilobytes. 64 x 64 regions fit many times over.
const MAX_SETTINGS_BYTES: u64 = 16 << 20;

/// The encoding that the first bytes reveal, and the length of its byte-order mark.
pub(crate) fn marked_encoding(start: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(start).or(match start {
        [1..=255, 0, 1..=255, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, 0, 1..=255, ..] => Some((UTF_16BE, 0)),
        _ => None,
    })
}

/// Decoded text whose lines all end in `\n`.
pub(crate) struct Text {
    pub(crate) content: String,
    /// The bytes were not Unicode and no code page was given, so Windows-1252 was assumed.
    pub(crate) guessed_code_page: bool,
}

pub(crate) fn decode(bytes: &[u8], code_page: Option<&'static Encoding>) -> Text {
    let unicode =
        marked_encoding(bytes).or_else(|| str::from_utf8(bytes).is_ok().then_some((UTF_8, 0)));
    let (encoding, mark) = unicode.unwrap_or((code_page.unwrap_or(WINDOWS_1252), 0));
    let content = encoding.decode_without_bom_handling(&bytes[mark..]).0;
    Text { content: tidy(&content), guessed_code_page: unicode.is_none() && code_page.is_none() }
}

/// As OpenSim reads a file: UTF-8 unless it is marked otherwise, with U+FFFD for each bad byte.
pub(crate) fn decode_as_utf8(bytes: &[u8]) -> String {
    if marked_encoding(bytes).is_some_and(|(encoding, _)| encoding != UTF_8) {
        return decode(bytes, None).content;
    }
    let mut content = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        content += chunk.valid();
        content.extend(chunk.invalid().iter().map(|_| char::REPLACEMENT_CHARACTER));
    }
    tidy(&content)
}

fn tidy(content: &str) -> String {
    // Joined files hold marks in the middle, and DOS tools end a file with Ctrl-Z.
    let content = content.trim_end_matches(['\u{1a}', '\0']).replace('\u{feff}', "");
    content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

pub(crate) fn read_settings_bytes(path: &Path) -> Result<Vec<u8>> {
    let file = open(path)?;
    if file.metadata()?.len() > MAX_SETTINGS_BYTES {
        return Err(Error::TooLarge(
            "the file is over 16 MB, too large to be a settings file".into(),
        ));
    }
    let mut bytes = Vec::new();
    file.take(MAX_SETTINGS_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}
