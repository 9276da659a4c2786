//! What an estate's `load.txt` sets in each region.

use std::{collections::HashMap, path::Path};

use crate::{Result, base::text, jobs::paths::LOAD_SCRIPT, opensim::TextureHeights};

pub(crate) struct LoadScript {
    /// Empty if the folder has none.
    pub(crate) text: String,
    pub(crate) water: HashMap<(u32, u32), f32>,
    pub(crate) textures: HashMap<(u32, u32), TextureHeights>,
}

/// The numbers of the lines that start with `command` and end in a location. No line is ever run.
fn values<const N: usize>(script: &str, command: &[&str]) -> HashMap<(u32, u32), [f32; N]> {
    let entry = |line: &str| {
        let words: Vec<&str> = line.split_whitespace().collect();
        let [numbers @ .., x, y] = words.strip_prefix(command)? else { return None };
        let numbers: Option<Vec<f32>> = numbers
            .iter()
            .map(|word| word.parse().ok().filter(|number: &f32| number.is_finite()))
            .collect();
        Some(((x.parse().ok()?, y.parse().ok()?), numbers?.try_into().ok()?))
    };
    script.lines().filter_map(entry).collect()
}

impl LoadScript {
    pub(crate) fn in_folder(folder: &Path) -> Result<Self> {
        let path = folder.join(LOAD_SCRIPT);
        let read = || text::read_settings_bytes(&path).map_err(|error| error.in_file(&path));
        let text = text::decode(&if path.exists() { read()? } else { Vec::new() }, None).content;
        let water = values(&text, &["set", "water", "height"]).into_iter();
        let textures = values(&text, &["set", "terrain", "heights", "-1"]).into_iter();
        Ok(Self {
            water: water.map(|(at, [metres])| (at, metres)).collect(),
            textures: textures
                .map(|(at, [low, range])| (at, TextureHeights::new(low, range)))
                .collect(),
            text,
        })
    }
}
