//! What a work's files are called.

use std::path::Path;

use super::{Estate, Work};

const LONGEST_NAME: usize = 30;

/// Letters that every console, shell and upload page takes as they are.
fn plain(name: &str) -> String {
    let words =
        name.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let joined: String = words.collect::<Vec<_>>().join("-").chars().take(LONGEST_NAME).collect();
    joined.trim_end_matches('-').to_lowercase()
}

pub(super) fn stem_of_upload(upload: &str) -> String {
    Path::new(upload).file_stem().unwrap_or_default().to_string_lossy().into()
}

impl Work {
    /// The region's name, and a mark that differs for different land. Otherwise a browser would put "(1)" after
    /// the name, and the steps that we show would lead to the old file.
    pub(super) fn stem(&self) -> String {
        let Self { place, design, .. } = self;
        let kind = format!("{}-{}", design.preset, design.seed);
        let name = match (&place.estate, &design.opened) {
            (Some(_), _) => Some(format!("estate-{kind}")),
            (None, opened) => {
                place.name.clone().or(opened.as_ref().map(|opened| stem_of_upload(&opened.file)))
            }
        };
        let name = Some(plain(&name.unwrap_or(kind))).filter(|name| !name.is_empty());
        let estate = place.estate.clone().map(Estate::in_no_view);
        let land = (design, place.size, place.water, &place.builds, &place.neighbours, estate);
        let mark =
            crc32fast::hash(&serde_json::to_vec(&(land, &place.enlarged)).unwrap_or_default());
        format!("{}-{:06x}", name.as_deref().unwrap_or("region"), mark >> 8)
    }
}
