//! OpenSim's `Regions.ini`: reading an owner's, and writing one for a new estate.

use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::{Layout, MAX_REGION, REGION_UNIT, Region};
use crate::{Error, Result, random::mix, text};

/// The port of a standalone's first region.
const FIRST_PORT: usize = 9000;

/// The regions that an owner's files define.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RegionFiles {
    /// The regions, with their names.
    pub layout: Layout,
    /// What was assumed in reading, for the user to hear.
    pub notes: Vec<String>,
}

/// Reads a `Regions.ini`, or every `.ini` in a folder. `code_page` names the encoding of files that
/// are not Unicode, such as `windows-1251`.
pub fn read_regions(path: impl AsRef<Path>, code_page: Option<&str>) -> Result<RegionFiles> {
    let path = path.as_ref();
    let unknown = |label: &str| {
        Error::setting(
            "encoding",
            format!(
                "{label:?} is not a known encoding. Try a name such as windows-1250 or shift_jis"
            ),
        )
    };
    let code_page = code_page
        .map(|label| Encoding::for_label(label.as_bytes()).ok_or_else(|| unknown(label)))
        .transpose()?;
    let (mut regions, mut notes) = (Vec::new(), Vec::new());
    for file in ini_files(path).map_err(|error| error.in_file(path))? {
        let text =
            text::read_settings_file(&file, code_page).map_err(|error| error.in_file(&file))?;
        let found = parse(&text.content, &mut notes).map_err(|error| error.in_file(&file))?;
        if let Some(accented) = found
            .iter()
            .filter_map(Region::name)
            .find(|name| text.guessed_code_page && !name.is_ascii())
        {
            notes.push(format!("{} is not Unicode, so read it as Windows-1252. If {accented:?} is misspelt, add --encoding.", file.display()));
        }
        regions.extend(found);
    }
    if regions.is_empty() {
        let problem = "found no regions here. Name OpenSim's bin/Regions folder, or an .ini with a [name] and a Location line for each region";
        return Err(Error::Unreadable(problem.into()).in_file(path));
    }
    Ok(RegionFiles { layout: Layout::new(regions)?, notes })
}

fn ini_files(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let mut files = path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    files.retain(|file| {
        file.is_file()
            && file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ini"))
    });
    files.sort();
    Ok(files)
}

struct Section<'a> {
    name: &'a str,
    line: usize,
    /// Each key in lower case, with its value and line.
    keys: Vec<(String, &'a str, usize)>,
}

fn parse(text: &str, notes: &mut Vec<String>) -> Result<Vec<Region>> {
    let mut sections: Vec<Section> = Vec::new();
    for (content, line) in text.lines().map(str::trim).zip(1..) {
        if let Some(heading) = content.strip_prefix('[') {
            let (name, _) = heading
                .split_once(']')
                .ok_or_else(|| Error::line(line, "a region's name must end with ]"))?;
            sections.push(Section { name: name.trim(), line, keys: Vec::new() });
        } else if let Some((key, value)) =
            content.split([';', '#']).next().and_then(|setting| setting.split_once('='))
        {
            let (key, value) = (
                key.trim().to_ascii_lowercase(),
                value.trim().trim_matches(['"', '\'', '“', '”', '‘', '’']).trim(),
            );
            match sections.last_mut() {
                Some(section) => section.keys.push((key, value, line)),
                None if key == "location" => {
                    return Err(Error::line(
                        line,
                        "this Location belongs to no region. Put a line [Region name] above it",
                    ));
                }
                None => {}
            }
        }
    }
    sections.iter().map(|section| section.region(notes)).collect()
}

impl Section<'_> {
    /// A key's value and line. Two values for one key would leave the region in doubt.
    fn get(&self, key: &str) -> Result<Option<(&str, usize)>> {
        let mut found = self
            .keys
            .iter()
            .filter(|entry| entry.0.eq_ignore_ascii_case(key))
            .map(|entry| (entry.1, entry.2));
        let first = found.next();
        match found.find(|other| first.is_some_and(|first| first.0 != other.0)) {
            Some((_, line)) => Err(Error::line(
                line,
                format!(
                    "the region {:?} has a second {key}. Delete one, or add the missing [name] line",
                    self.name
                ),
            )),
            None => Ok(first),
        }
    }

    fn side(&self, key: &str) -> Result<usize> {
        let Some((value, line)) = self.get(key)?.filter(|(value, _)| !value.is_empty()) else {
            return Ok(REGION_UNIT);
        };
        let metres =
            value.parse().ok().filter(|metres| metres / REGION_UNIT * REGION_UNIT <= MAX_REGION);
        metres.ok_or_else(|| {
            Error::line(
                line,
                format!(
                    "{key} must be a whole number of metres from 256 to {MAX_REGION}, not {value:?}"
                ),
            )
        })
    }

    fn region(&self, notes: &mut Vec<String>) -> Result<Region> {
        let missing = || {
            Error::line(
                self.line,
                format!(
                    "the region {:?} has no Location. Add a line such as: Location = 1000,1000",
                    self.name
                ),
            )
        };
        let (value, line) = self.get("Location")?.ok_or_else(missing)?;
        let location = value
            .split_once(',')
            .and_then(|(x, y)| x.trim().parse().ok().zip(y.trim().parse().ok()));
        let (x, y) = location.ok_or_else(|| {
            Error::line(
                line,
                format!("Location must be two whole numbers, such as 1000,1000, not {value:?}"),
            )
        })?;
        let sides = (self.side("SizeX")?, self.side("SizeY")?);
        let size = (sides.0.min(sides.1) / REGION_UNIT).max(1) * REGION_UNIT;
        if sides != (size, size) {
            notes.push(format!(
                "The region {:?} is set to {} x {} m, which OpenSim makes {size} x {size}.",
                self.name, sides.0, sides.1
            ));
        }
        Region::new(Some(self.name.into()), x, y, size)
            .map_err(|error| Error::line(line, error.to_string()))
    }
}

/// A `Regions.ini` for a new simulator. Regions are named after their location, and their UUIDs
/// follow from it and the `seed`, so that making the same estate again keeps them.
pub fn regions_ini(layout: &Layout, seed: u64) -> String {
    let mut text = String::from(
        "; Copy this into the bin/Regions folder of a NEW simulator. Rename the regions as you like.\n",
    );
    for (region, port) in layout.regions().iter().zip(FIRST_PORT..) {
        let ((x, y), size) = (region.location(), region.size());
        let high = mix(seed, u64::from(x) << 32 | u64::from(y));
        let digits = format!("{high:016x}{:016x}", mix(high, 0));
        let id = format!(
            "{}-{}-4{}-8{}-{}",
            &digits[..8],
            &digits[8..12],
            &digits[13..16],
            &digits[17..20],
            &digits[20..]
        );
        text += &format!(
            "\n[Region {x} {y}]\nRegionUUID = {id}\nLocation = {x},{y}\nSizeX = {size}\nSizeY = {size}\nInternalAddress = 0.0.0.0\nInternalPort = {port}\nAllowAlternatePorts = False\nExternalHostName = SYSTEMIP\n"
        );
    }
    text
}
