//! A place of several regions: a typed rectangle, the owner's region files, or a map of what is kept and what is new.

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Design, Place, Subject, Work, recipe_json, task::typed_location, uploads::Uploads};
use crate::{
    Choice, Recipe,
    dressing::climate_of,
    jobs::{Observer, estate::landscapes_of},
    opensim::{self, Layout, REGION_UNIT, Region},
    recipe::{Fate, KeptTextures},
};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub(crate) struct Estate {
    /// Uploads of the owner's region files. Without them or `regions` it is a rectangle, whose south-west region lies `at`.
    pub(super) files: Option<Vec<String>>,
    across: usize,
    up: usize,
    at: String,
    /// Which of its separate landscapes is in view.
    part: usize,
    /// If there are any, they are the layout.
    pub(super) regions: Vec<MappedRegion>,
    /// As in a recipe, for regions whose files do not tell theirs.
    #[cfg_attr(test, ts(type = "unknown"))]
    pub(super) textures: Option<Value>,
    /// The times of the latest sends when the regions were opened. After another, their files are out of date.
    sends: Option<String>,
}

/// As in a recipe.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub(crate) struct MappedRegion {
    pub(crate) at: [u32; 2],
    pub(crate) size: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) name: Option<String>,
    #[cfg_attr(test, ts(type = r#""kept" | "remade" | "added""#))]
    pub(crate) land: String,
    /// The upload of its archive or its terrain, and which region of that it is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    region: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    release: Option<Vec<String>>,
}

impl Default for Estate {
    fn default() -> Self {
        // OpenSim suggests this location for a first region.
        Self {
            files: None,
            across: 2,
            up: 2,
            at: "1000,1000".into(),
            part: 0,
            regions: Vec::new(),
            textures: None,
            sends: None,
        }
    }
}

impl MappedRegion {
    pub(crate) fn of(region: &Region, fate: Fate, file: Option<String>) -> Self {
        let (at, name) = (region.location().into(), region.console_name().map(Into::into));
        Self {
            at,
            size: region.size(),
            name,
            land: fate.name().into(),
            file,
            region: None,
            release: None,
        }
    }

    fn is(&self, fate: Fate) -> bool {
        self.land == fate.name()
    }

    fn region(&self) -> crate::Result<Region> {
        Region::called(self.name.clone(), self.at[0], self.at[1], self.size)
    }

    pub(crate) fn layout_of<'a>(all: impl IntoIterator<Item = &'a Self>) -> crate::Result<Layout> {
        Layout::new(all.into_iter().map(Self::region).collect::<crate::Result<_>>()?)
    }

    /// An added region needs squares and a name of its own.
    fn check_beside(&self, others: &[Self]) -> Result<()> {
        let own = self.region()?;
        for other in others {
            let other = other.region()?;
            let name = other.name_or_usual();
            ensure!(
                !other.squares().any(|square| own.squares().any(|own| own == square)),
                "a region of {} m grows north and east from its square, so it would overlap {name:?}. Choose a smaller size, or another square",
                self.size
            );
            ensure!(
                name.to_lowercase() != own.name_or_usual().to_lowercase(),
                "there is a region called {name:?} already. Give the new one another name"
            );
        }
        Ok(())
    }
}

impl Estate {
    pub(super) fn of_regions(regions: Vec<MappedRegion>, textures: Option<Value>) -> Self {
        Self { regions, textures, ..Self::default() }
    }

    /// Only the first landscape is remade, since the others are not on show.
    pub(super) fn of_files(files: Vec<String>, uploads: &Uploads, observer: &dyn Observer) -> Self {
        let mut estate = Self { files: Some(files), ..Self::default() };
        // If they cannot be read, the main view says why.
        let Ok(parts) =
            estate.read_files(uploads).and_then(|found| Ok(found.layout.landscapes()?))
        else {
            return estate;
        };
        for (number, part) in parts.iter().enumerate() {
            let fate = if number == 0 { Fate::Remade } else { Fate::Kept };
            estate
                .regions
                .extend(part.regions().iter().map(|region| MappedRegion::of(region, fate, None)));
        }
        if parts.len() > 1 {
            observer.note("Regions that lie apart from these are left as they are. To remake one, click it on the map.");
        }
        estate
    }

    pub(super) fn in_no_view(self) -> Self {
        Self { part: 0, ..self }
    }

    fn paths(&self, uploads: &Uploads) -> Result<Vec<std::path::PathBuf>> {
        self.files.iter().flatten().map(|file| uploads.path_of(file)).collect()
    }

    fn read_files(&self, uploads: &Uploads) -> Result<opensim::RegionFiles> {
        Ok(opensim::read_region_files(&self.paths(uploads)?)?)
    }

    /// Earlier work names only the files, and remakes every region.
    pub(super) fn list_regions(&mut self, uploads: &Uploads) -> Result<()> {
        if self.regions.is_empty() {
            let layout = self.read_files(uploads)?.layout;
            self.regions = layout
                .regions()
                .iter()
                .map(|region| MappedRegion::of(region, Fate::Remade, None))
                .collect();
        }
        Ok(())
    }

    /// Its sections of a recipe. Files whose regions are all remade need none.
    pub(super) fn add_to(&self, recipe: &mut Value) {
        if self.files.is_none() || !self.regions.iter().all(|region| region.is(Fate::Remade)) {
            recipe["region"] = json!(self.regions);
            self.textures.iter().for_each(|textures| recipe["kept_textures"] = textures.clone());
        }
    }

    pub(super) fn subject(
        &self,
        recipe: Recipe,
        uploads: &Uploads,
        observer: &dyn Observer,
    ) -> Result<Subject> {
        let found = self.files.is_some().then(|| self.read_files(uploads)).transpose()?;
        let of_files = found.map(|found| {
            observer.notes(found.typed_notes);
            found.layout
        });
        let layout = match recipe.existing.layout()?.or(of_files) {
            Some(layout) => layout,
            None => {
                let at = typed_location(&self.at)?;
                Layout::rectangle((self.across, self.up), (at.x(), at.y()), recipe.size)?
            }
        };
        Ok(Subject::Estate { recipe, layout, part: self.part, files: self.paths(uploads)? })
    }
}

impl Place {
    /// Whether it is an estate of which some ground is known.
    pub(crate) fn knows_its_regions(&self) -> bool {
        self.estate.iter().flat_map(|estate| &estate.regions).any(|region| region.file.is_some())
    }
}

/// Gives the recipe the textures of the regions at its new land, and their water unless it `has_own_water`.
pub(super) fn suit_the_regions(
    recipe: &mut Recipe,
    has_own_water: bool,
    observer: &dyn Observer,
) -> Result<()> {
    let regions = &recipe.existing.regions;
    let new: Vec<&Region> =
        regions.iter().filter(|each| each.fate != Fate::Kept).map(|each| &each.region).collect();
    let mut known: Vec<_> = regions.iter().filter(|each| each.present.is_some()).collect();
    let near = known.iter().copied().filter(|each| new.iter().any(|own| own.touches(&each.region)));
    known = Some(near.collect::<Vec<_>>())
        .filter(|near| !near.is_empty())
        .unwrap_or_else(|| known.iter().copied().take(1).collect());
    known.sort_by_key(|each| each.fate != Fate::Kept);
    let (mut levels, mut textures) = (Vec::new(), None);
    for (each, present) in known.into_iter().filter_map(|each| Some((each, each.present.as_ref()?)))
    {
        let contents = present.contents()?;
        levels.extend(contents.water.map(|metres| (metres, each.region.clone())));
        textures = textures.or(contents
            .region
            .textures
            .filter(|_| each.fate == Fate::Kept)
            .map(KeptTextures::of));
    }
    recipe.existing.textures = textures.or(recipe.existing.textures);
    recipe.water =
        levels.first().filter(|_| !has_own_water).map_or(recipe.water, |(metres, _)| *metres);
    if let Some((metres, region)) = levels.iter().find(|(metres, _)| *metres != recipe.water) {
        observer.warn(note!("The region {region} has its water at {metres} m, and the new land gets {} m, so the sea would step at the border.", recipe.water));
    }
    Ok(())
}

impl Work {
    /// A running simulator's regions, all kept. New land gets the climate that they have, or else leaves the textures alone.
    pub(super) fn open_regions(
        &mut self,
        opensim: String,
        regions: Vec<MappedRegion>,
        sends: Option<String>,
        uploads: &Uploads,
        observer: &dyn Observer,
    ) -> Result<()> {
        let estate = Some(Estate { sends, ..Estate::of_regions(regions, None) });
        let place = Place { estate, opensim: Some(opensim), ..Place::default() };
        let design = Design {
            preset: self.design.shaping_preset(),
            takes_presets_climate: true,
            ..self.design.anew()
        };
        *self = Self { place, design, behind: None };
        let ids =
            self.recipe(uploads, observer)?.existing.textures.and_then(|textures| textures.ids);
        let (name, value) = match ids.and_then(climate_of) {
            Some(climate) => ("climate", json!(climate.name())),
            None => ("own_textures", json!(true)),
        };
        self.design.settings.insert(name.into(), value);
        Ok(())
    }

    /// Changes the region that lies `at` a location, or with `None` takes it away. It is then in view.
    pub(super) fn set_region(
        &mut self,
        at: [u32; 2],
        region: Option<MappedRegion>,
        uploads: &Uploads,
        observer: &dyn Observer,
    ) -> Result<()> {
        let Some(estate) = &mut self.place.estate else { anyhow::bail!("this is no estate") };
        let before = MappedRegion::layout_of(&estate.regions)?.origin();
        let old = estate
            .regions
            .iter()
            .position(|each| each.at == at)
            .map(|index| estate.regions.remove(index));
        ensure!(
            old.is_none_or(|old| old.is(Fate::Added)
                || region.as_ref().is_some_and(|new| (new.at, new.size) == (old.at, old.size))),
            "a region that exists cannot be taken away here"
        );
        let changed = region.as_ref().map(|region| region.at);
        if let Some(added) = region.as_ref().filter(|region| region.is(Fate::Added)) {
            added.check_beside(&estate.regions)?;
        }
        estate.regions.extend(region);
        let layout = MappedRegion::layout_of(&estate.regions)?;
        let (x, y) = layout.origin();
        let shift = [(before.0, x), (before.1, y)]
            .map(|(from, to)| (f64::from(from) - f64::from(to)) * REGION_UNIT as f64);
        let is_on_the_land = |[east, north]: [f64; 2]| {
            let is_in = |(region, x, y): (&Region, usize, usize)| {
                [(east, x), (north, y)].iter().all(|&(metres, low)| {
                    (low as f64..=(low + region.size()) as f64).contains(&metres)
                })
            };
            layout.placed().any(is_in)
        };
        if self.design.move_by(shift, is_on_the_land) > 0 {
            observer.note("What you had made in that region went with it. Undo brings it back.");
        }
        // Only the layout is read, so that a mistake in the design does not stop this.
        let recipe = recipe_json::of_regions(&estate.regions, uploads)?;
        let parts = landscapes_of(&recipe, &layout).unwrap_or_default();
        let has = |is_it: &dyn Fn(&Region) -> bool| {
            parts.iter().position(|part| part.regions().iter().any(is_it))
        };
        let is_new = |region: &Region| !recipe.existing.keeps(region);
        let part = has(&|region| is_new(region) && Some(region.location().into()) == changed)
            .or(has(&is_new));
        estate.part = part.unwrap_or(estate.part.min(parts.len().saturating_sub(1)));
        Ok(())
    }
}

impl Design {
    /// Moves its pads, edits and landing point. Those that end up off the land go, and it gives their count.
    fn move_by(&mut self, shift: [f64; 2], is_on_the_land: impl Fn([f64; 2]) -> bool) -> usize {
        // A whole number stays one, so that the page knows an edit that has not moved.
        let add = |value: &mut Value, axis: usize| {
            let moved = value.as_f64().unwrap_or_default() + shift[axis];
            if shift[axis] != 0.0 {
                *value = json!((moved * 1000.0).round() / 1000.0);
            }
            moved
        };
        let move_point = |point: &mut Value| match point.as_array_mut().map(Vec::as_mut_slice) {
            Some([x, y]) => is_on_the_land([add(x, 0), add(y, 1)]),
            _ => true,
        };
        let before = self.edits.len() + self.pads.len();
        self.edits.retain_mut(|edit| {
            let points = edit.0.get_mut("points").and_then(Value::as_array_mut);
            points.into_iter().flatten().all(move_point)
        });
        self.pads.retain_mut(|pad| {
            is_on_the_land(
                [("x", 0), ("y", 1)]
                    .map(|(key, axis)| pad.0.get_mut(key).map_or(0.0, |value| add(value, axis))),
            )
        });
        if self.settings.get_mut("landing").is_some_and(|point| !move_point(point)) {
            self.settings.remove("landing");
        }
        before - self.edits.len() - self.pads.len()
    }
}
