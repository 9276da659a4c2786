//! What each of the owner's actions does to a work. This is the one place that decides what survives an action.
//!
//! A slider, a stroke or a typed number changes one field and nothing else, so the page does those by itself.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{
    Design, Edit, Estate, KeptArchive, MappedRegion, NamedFile, Opened, Origin, Place, Reading,
    Work, naming::stem_of_upload, recipe_json::PLAIN_PRESET, uploads::Uploads,
};
use crate::{
    Choice, Preset, Recipe, Side, Sides,
    jobs::Observer,
    opensim::{REGION_UNIT, is_region_size},
};

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(crate) enum Action {
    ChoosePreset {
        preset: String,
    },
    /// Unless it `keeps_place`, the file is another place. A backup's record tells its `water`.
    OpenFile {
        opened: Opened,
        water: Option<f64>,
        keeps_place: bool,
    },
    /// New land takes the place of the opened file.
    CloseFile,
    /// The opened file, with its repairs, becomes what new land grows from.
    GrowFromOpened {
        taken_as: String,
    },
    GrowFromDrawing {
        file: String,
        reading: Reading,
        taken_as: String,
    },
    OpenRecipe {
        #[cfg_attr(test, ts(type = "Record<string, any>"))]
        recipe: Value,
        keeps_place: bool,
    },
    OpenRegion {
        region: RunningRegion,
    },
    OpenRegionFiles {
        files: Vec<String>,
    },
    OpenRegions {
        opensim: String,
        regions: Vec<MappedRegion>,
        sends: Option<String>,
    },
    /// Puts the regions of earlier work's files on a map.
    MapRegions,
    SetRegion {
        at: [u32; 2],
        region: Option<MappedRegion>,
    },
    Enlarge {
        size: usize,
        at: [u32; 2],
    },
    MakeEstate,
    KeepBuilds {
        file: String,
        reading: Reading,
    },
    StopKeepingBuilds,
    AddNeighbour {
        side: String,
        neighbour: NamedFile,
    },
    ToggleSea {
        side: String,
    },
    /// The `sea` covers everything.
    StartFromOpenSea {
        sea: Edit,
        keeps_edits: bool,
    },
    RemoveOutside,
    LaySteepRoads,
    RaiseSeaFloor,
}

/// A running region, as it was just brought in.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct RunningRegion {
    pub(crate) origin: Origin,
    pub(crate) at: String,
    /// The upload of each neighbour's ground, by its side.
    pub(crate) neighbours: BTreeMap<String, String>,
}

impl KeptArchive {
    pub(super) fn of(opened: &Opened) -> Self {
        Self {
            file: opened.file.clone(),
            region: opened.reading.region.clone(),
            release: Vec::new(),
            reader: None,
        }
    }
}

/// An `f32` with its own digits, and not those of the nearest `f64`.
fn as_typed(number: f32) -> f64 {
    number.to_string().parse().unwrap_or(number.into())
}

fn side_named(name: &str) -> Result<Side> {
    Side::from_name(name).context("there is no such side")
}

impl Work {
    /// The work after an `action`. What the owner should know of it goes to the `observer`.
    pub(crate) fn after(
        mut self,
        action: Action,
        uploads: &Uploads,
        observer: &dyn Observer,
    ) -> Result<Self> {
        self.settle_place(uploads, observer);
        // Locks are drawn as edits, but they belong to the place.
        let leaves_the_place = matches!(
            action,
            Action::OpenRecipe { keeps_place: false, .. }
                | Action::OpenRegions { .. }
                | Action::Enlarge { .. }
                | Action::SetRegion { .. }
        );
        let locks: Vec<Edit> = self
            .design
            .edits
            .iter()
            .filter(|edit| edit.is_a_lock() && !leaves_the_place)
            .cloned()
            .collect();
        let Self { place, design, behind } = &mut self;
        match action {
            Action::ChoosePreset { preset } => design.choose(preset, observer),
            Action::OpenFile { opened, water, keeps_place: false } => {
                *place = Place { water, ..place.another() };
                return self.showing(opened, uploads, observer);
            }
            Action::OpenFile { opened, keeps_place: true, .. } => {
                *design = Design { opened: Some(opened), ..design.anew() };
                design.fit_opened();
            }
            Action::CloseFile => match behind.take() {
                Some(earlier) => return Ok(*earlier),
                None => design.choose(design.preset.clone(), observer),
            },
            Action::GrowFromOpened { taken_as } => {
                let opened = design.opened.clone().context("no file is open")?;
                let opened = opened.modelled(place.size.unwrap_or(REGION_UNIT), uploads)?;
                // New land is brought to the place's size anyway.
                let (source, _) = Opened { is_fitted: true, ..opened }.as_source(
                    place.water,
                    uploads,
                    observer,
                )?;
                design.choose(design.shaping_preset(), observer);
                design.source = Some(source.taken_as(&taken_as));
            }
            Action::GrowFromDrawing { file, reading, taken_as } => {
                let source = Some(NamedFile::new(&file, &reading).taken_as(&taken_as));
                *design = Design {
                    preset: design.shaping_preset(),
                    source,
                    takes_presets_climate: true,
                    ..design.anew()
                };
            }
            Action::OpenRecipe { recipe, keeps_place } => {
                self.open_recipe(recipe, keeps_place, observer)?
            }
            Action::OpenRegion { region } => {
                let opened = Opened { file: region.origin.file.clone(), ..Opened::default() };
                *place = region.into();
                return self.showing(opened, uploads, observer);
            }
            Action::OpenRegionFiles { files } => {
                place.estate = Some(Estate::of_files(files, uploads, observer));
                design.opened = None;
            }
            Action::OpenRegions { opensim, regions, sends } => {
                self.open_regions(opensim, regions, sends, uploads, observer)?
            }
            Action::MapRegions => {
                place.estate.iter_mut().try_for_each(|estate| estate.list_regions(uploads))?
            }
            Action::SetRegion { at, region } => self.set_region(at, region, uploads, observer)?,
            Action::Enlarge { size, at } => self.enlarge(size, at, uploads, observer)?,
            Action::MakeEstate => place.estate = Some(Estate::default()),
            Action::KeepBuilds { file, reading } => {
                let archive =
                    KeptArchive { file, region: reading.region, release: Vec::new(), reader: None };
                self.keep_builds(archive, uploads, observer)?;
            }
            Action::StopKeepingBuilds => place.builds = None,
            Action::AddNeighbour { side, neighbour } => {
                let side = side_named(&side)?;
                place.neighbours.insert(side.to_string(), neighbour);
                design.fit_opened();
                design.close_sea(side, observer);
            }
            Action::ToggleSea { side } => self.toggle_sea(side_named(&side)?, uploads, observer)?,
            Action::StartFromOpenSea { sea, keeps_edits } => {
                if !keeps_edits {
                    (design.pads, design.edits) = Default::default();
                }
                design.edits.retain(|edit| *edit != sea);
                design.edits.insert(0, sea);
            }
            Action::RemoveOutside => {
                let (pads, edits) = self.outside(uploads, observer)?;
                pads.into_iter().rev().for_each(|index| _ = self.design.pads.remove(index));
                edits.into_iter().rev().for_each(|index| _ = self.design.edits.remove(index));
            }
            Action::LaySteepRoads => design.leaves_out_steep_roads = false,
            Action::RaiseSeaFloor => _ = design.settings.insert("min_height".into(), 0.into()),
        }
        let lost: Vec<Edit> =
            locks.into_iter().filter(|lock| !self.design.edits.contains(lock)).collect();
        self.design.edits.extend(lost);
        self.behind = self.behind.filter(|_| self.design.opened.is_some());
        Ok(self)
    }

    /// Writes into the place what only its archive or its opened file knew, since an action may close those.
    fn settle_place(&mut self, uploads: &Uploads, observer: &dyn Observer) {
        if self.place.estate.is_none() {
            self.place.ground = self.own_ground(uploads, observer);
        }
        let Self { place, design, .. } = self;
        let own = design.opened.as_ref().filter(|opened| !opened.is_fitted);
        // A file that cannot be read has nothing to tell, and must not stop the action that gets rid of it.
        let (size, water) = match (&place.builds, own) {
            (Some(kept), _) => {
                let region = kept.builds(uploads).ok().and_then(|kept| kept.contents().ok());
                region.map(|region| (region.ground.width(), region.water)).unzip()
            }
            (None, Some(opened)) => (
                opened.as_source(place.water, uploads, observer).ok().map(|(_, side)| side),
                opened.own_water(uploads).ok().flatten(),
            ),
            (None, None) => return,
        };
        place.size = size.filter(|&side| is_region_size(side, side)).or(place.size);
        place.water = place.water.or(water.map(as_typed));
    }

    /// A new design, whose land is the place's own ground.
    fn showing(
        mut self,
        opened: Opened,
        uploads: &Uploads,
        observer: &dyn Observer,
    ) -> Result<Self> {
        let brought = opened.brought(None, uploads)?;
        let objects =
            uploads.facts(&brought.file, &brought.reading).ok().and_then(|facts| facts.objects);
        if objects.is_some() {
            self.place.name.get_or_insert_with(|| stem_of_upload(&opened.file));
        }
        self.place.builds = objects.filter(|&count| count > 0).map(|_| KeptArchive::of(&opened));
        (self.design, self.behind) = (Design { opened: Some(opened), ..self.design.anew() }, None);
        self.settle_place(uploads, observer);
        Ok(self)
    }

    fn open_recipe(
        &mut self,
        recipe: Value,
        keeps_place: bool,
        observer: &dyn Observer,
    ) -> Result<()> {
        let Self { place: own, design, .. } = Self::of_recipe(recipe)?;
        self.design = design;
        if keeps_place {
            for side in self.place.neighbours.keys() {
                self.design.close_sea(side_named(side)?, observer);
            }
            observer.note("The recipe was fitted to your region, so its land may differ from what it gives alone.");
            return Ok(());
        }
        // The recipe of an estate that keeps nothing does not hold its layout.
        let Place { size, water, builds, neighbours, estate, ground, enlarged, .. } = own;
        let is_one_region =
            builds.is_some() || !neighbours.is_empty() || ground.is_some() || enlarged.is_some();
        let fits_it = !is_one_region && !self.place.knows_its_regions();
        let estate = estate.or(self.place.estate.take().filter(|_| fits_it));
        self.place = Place {
            size,
            water,
            builds,
            neighbours,
            estate,
            ground,
            enlarged,
            ..self.place.another()
        };
        Ok(())
    }

    fn keep_builds(
        &mut self,
        archive: KeptArchive,
        uploads: &Uploads,
        observer: &dyn Observer,
    ) -> Result<()> {
        let region = archive.builds(uploads)?.contents()?;
        let (size, water) = (region.ground.width(), as_typed(region.water));
        let place = &mut self.place;
        if place.size.is_some_and(|own| own != size) || place.water.is_some_and(|own| own != water)
        {
            observer.note(&format!(
                "Took the size, {size} m, and the water level, {water} m, from the archive."
            ));
        }
        if self.design.opened.as_ref().is_some_and(|opened| opened.file != archive.file) {
            self.design.fit_opened();
        }
        place.ground.take_if(|ground| ground.size != size || !self.design.has_locks());
        place.name.get_or_insert_with(|| stem_of_upload(&archive.file));
        (place.size, place.water, place.builds) = (Some(size), Some(water), Some(archive));
        Ok(())
    }

    fn toggle_sea(&mut self, side: Side, uploads: &Uploads, observer: &dyn Observer) -> Result<()> {
        let mut recipe =
            self.recipe(uploads, observer).unwrap_or_else(|_| self.recipe_for_controls());
        let has_neighbour = |side: Side| recipe.neighbours[side].is_some();
        ensure!(
            !has_neighbour(side),
            "a neighbour lies to the {side}, so that side cannot be open sea"
        );
        let is_open =
            |each: Side| !has_neighbour(each) && recipe.sea().contains(each) != (each == side);
        let sides: Sides = Sides::ALL.iter().filter(|&each| is_open(each)).collect();
        let settings = &mut self.design.settings;
        settings.insert("sea".into(), sides.to_string().into());
        recipe.coast.sea = Some(sides);
        let most = as_typed(recipe.coast.most_land());
        if settings.get("land").and_then(Value::as_f64).is_some_and(|share| share > most) {
            settings.insert("land".into(), most.into());
            observer.note(&format!(
                "Land went down to {}%, to leave room for that much sea.",
                (100.0 * most) as f32
            ));
        }
        Ok(())
    }
}

impl Place {
    /// A place of which nothing is known. Where to send land is kept, unless that went with a region that was opened.
    fn another(&self) -> Self {
        let Self { at, opensim, region, origin: None, .. } = self.clone() else {
            return Self::default();
        };
        Self { at, opensim, region, ..Self::default() }
    }
}

impl From<RunningRegion> for Place {
    fn from(RunningRegion { origin, at, neighbours }: RunningRegion) -> Self {
        let named =
            |(side, file): (String, String)| (side, NamedFile::new(&file, &Reading::default()));
        Self {
            name: Some(origin.name.clone()),
            neighbours: neighbours.into_iter().map(named).collect(),
            at,
            opensim: Some(origin.opensim.clone()),
            region: Some(origin.region.clone()),
            origin: Some(origin),
            ..Self::default()
        }
    }
}

impl Design {
    /// Starts again from a preset. The pads and the edits stay, and so does a drawing.
    fn choose(&mut self, preset: String, observer: &dyn Observer) {
        let was_a_file = self.opened.take().is_some() || self.is_a_files_ground();
        // A second click on the same card must not undo the shaping.
        if preset == self.preset && !was_a_file {
            return;
        }
        if self.source.take_if(|source| !source.is_a_drawing()).is_some() && !was_a_file {
            observer.note("This land no longer grows from your file. Undo takes that back.");
        }
        let lasting = Recipe::new(Preset::Island, 0).settings();
        let lasts = |name: &str| {
            lasting.iter().any(|setting| setting.key.name == name && setting.key.is_the_regions)
        };
        self.settings.retain(|name, _| lasts(name));
        (self.preset, self.takes_presets_climate) = (preset, true);
    }

    /// A recipe, or work from version 1, holds a sculpted file this way.
    pub(super) fn is_a_files_ground(&self) -> bool {
        self.preset == PLAIN_PRESET.name()
            && self.source.as_ref().is_some_and(|source| !source.is_a_drawing())
    }

    /// The plain preset would add nothing to a source.
    pub(super) fn shaping_preset(&self) -> String {
        if self.preset == PLAIN_PRESET.name() {
            Preset::Hills.to_string()
        } else {
            self.preset.clone()
        }
    }

    fn fit_opened(&mut self) {
        self.opened.iter_mut().for_each(|opened| opened.is_fitted = true);
    }

    fn close_sea(&mut self, side: Side, observer: &dyn Observer) {
        let given = self
            .settings
            .get("sea")
            .and_then(Value::as_str)
            .and_then(|text| text.parse::<Sides>().ok());
        if let Some(sea) = given.filter(|sea| sea.contains(side)) {
            let others: Sides = sea.iter().filter(|&each| each != side).collect();
            self.settings.insert("sea".into(), others.to_string().into());
            observer.note(&format!(
                "The {side} side is no longer open sea, since a neighbour lies there."
            ));
        }
    }
}
