//! One region's settings, and the region that OpenSim makes of them.

use crate::{
    Error, Result,
    base::note::Note,
    opensim::{Location, MAX_REGION, REGION_UNIT, Region},
};

pub(super) struct Key {
    pub(super) name: String,
    value: String,
    line: usize,
}

impl Key {
    pub(super) fn new(name: &str, value: &str, line: usize) -> Self {
        Self { name: name.into(), value: value.trim().into(), line }
    }

    /// Whether this is `known` in another letter case, or as Aurora and WhiteCore spell it.
    fn is_meant_as(&self, known: &str) -> bool {
        let letters = self.name.to_ascii_lowercase().replace(['_', ' '], "");
        letters.strip_prefix("region").unwrap_or(&letters).eq_ignore_ascii_case(known)
    }
}

pub(super) struct Section {
    /// For labels.
    pub(super) name: String,
    pub(super) console_name: String,
    pub(super) line: usize,
    pub(super) keys: Vec<Key>,
}

impl Section {
    pub(super) fn new(console_name: &str, line: usize) -> Self {
        let name = console_name.trim().into();
        Self { name, console_name: console_name.into(), line, keys: Vec::new() }
    }

    pub(super) fn is_about_a_region(&self) -> bool {
        let telling = ["Location", "UUID", "SizeX"];
        self.keys.iter().any(|key| telling.iter().any(|known| key.is_meant_as(known)))
    }

    /// The key of exactly this name. Two values for it would leave the region in doubt.
    fn get(&self, name: &str) -> Result<Option<&Key>> {
        let mut found = self.keys.iter().filter(|key| key.name == name);
        let first = found.next();
        match found.find(|other| first.is_some_and(|first| first.value != other.value)) {
            Some(second) => Err(Error::line(
                second.line,
                format!(
                    "the region {:?} has a second {name}. Delete one, or add the missing [name] line",
                    self.name
                ),
            )),
            None => Ok(first),
        }
    }

    fn misspellings<'a>(&'a self, known: &'a str) -> impl Iterator<Item = &'a Key> {
        self.keys.iter().filter(move |key| key.name != known && key.is_meant_as(known))
    }

    fn side(&self, name: &str) -> Result<usize> {
        let Some(key) = self.get(name)?.filter(|key| !key.value.is_empty()) else {
            return Ok(REGION_UNIT);
        };
        let metres = key
            .value
            .parse()
            .ok()
            .filter(|metres| metres / REGION_UNIT * REGION_UNIT <= MAX_REGION);
        metres.ok_or_else(|| {
            let problem = format!(
                "{name} must be a whole number of metres from 256 to {MAX_REGION}, not {:?}",
                key.value
            );
            Error::line(key.line, problem)
        })
    }

    fn size(&self, notes: &mut Vec<Note>) -> Result<usize> {
        let sides = (self.side("SizeX")?, self.side("SizeY")?);
        let size = (sides.0.min(sides.1) / REGION_UNIT).max(1) * REGION_UNIT;
        if sides != (size, size) {
            notes.push(note!(
                "The region {:?} is set to {} x {} m, which OpenSim makes {size} x {size}.",
                self.name,
                sides.0,
                sides.1
            ));
        }
        let ignored = ["SizeX", "SizeY", "Size"].into_iter().flat_map(|key| self.misspellings(key));
        let ignored: Vec<&str> = ignored
            .chain(self.keys.iter().filter(|key| key.name == "Size"))
            .filter(|key| key.value != size.to_string())
            .map(|key| key.name.as_str())
            .collect();
        if !ignored.is_empty() {
            notes.push(note!(
                "OpenSim ignores {}, so the region {:?} is {size} m. It reads only SizeX and SizeY, spelt just so.",
                ignored.join(" and "),
                self.name
            ));
        }
        Ok(size)
    }

    fn location(&self, notes: &mut Vec<Note>) -> Result<Location> {
        let (exact, misspelt) = (self.get("Location")?, self.misspellings("Location").next());
        let key = exact.or(misspelt).ok_or_else(|| {
            let problem = format!(
                "the region {:?} has no Location. Add a line such as: Location = 1000,1000",
                self.name
            );
            Error::line(self.line, problem)
        })?;
        let location =
            key.value.parse().map_err(|error| Error::line(key.line, format!("{error}")))?;
        if let Some(ignored) = misspelt {
            let outcome = if exact.is_some() { "is at" } else { "has no place, and was put at" };
            notes.push(note!(
                "OpenSim ignores {}, so the region {:?} {outcome} {location}. It reads only Location, spelt just so.",
                ignored.name, self.name
            ));
        }
        Ok(location)
    }

    /// The first value of a key, in lower case.
    pub(super) fn text(&self, name: &str) -> Option<String> {
        self.as_written(name).map(str::to_lowercase)
    }

    pub(super) fn as_written(&self, name: &str) -> Option<&str> {
        self.keys.iter().find(|key| key.name == name).map(|key| key.value.as_str())
    }

    pub(super) fn region(&self, notes: &mut Vec<Note>) -> Result<Region> {
        let at = self.location(notes)?;
        let region = Region::new(Some(self.name.clone()), at.x(), at.y(), self.size(notes)?)?;
        Ok(region.answering_to(self.console_name.clone()))
    }
}
