//! Between a work and a recipe. Both ways go through the keys and sections of the TOML form, as JSON, so a new
//! setting needs nothing here.

use std::path::Path;

use anyhow::{Result, anyhow};
use serde_json::{Map, Value, json};

use super::{
    Design, Edit, Enlarged, Estate, KeptArchive, MappedRegion, NamedFile, OwnGround, Place, Work,
    estate::suit_the_regions, uploads::Uploads,
};
use crate::{
    Choice, Climate, KeptBuilds, Outline, Preset, Recipe, Side, Stroke,
    jobs::Observer,
    recipe::{PresentLand, VERSION},
};

/// It leaves a source file as it is.
pub(super) const PLAIN_PRESET: Preset = Preset::Classic;

/// Each file that it names must be an upload.
fn read(mut json: Value, uploads: &Uploads) -> Result<Recipe> {
    json["version"] = VERSION.into();
    let text = toml::to_string(&json).map_err(|_| anyhow!("this is no recipe"))?;
    let mut recipe = Recipe::from_made_up_toml(&text)?;
    for file in recipe.files_mut() {
        for path in [&mut file.path].into_iter().chain(&mut file.options.other_tiles) {
            *path = uploads.path_of(&path.to_string_lossy())?;
        }
    }
    recipe.kept_builds.iter_mut().for_each(|kept| uploads.remember(kept));
    uploads.remember_lands(recipe.existing.presents_mut());
    Ok(recipe)
}

pub(super) fn of_regions(regions: &[MappedRegion], uploads: &Uploads) -> Result<Recipe> {
    read(json!({ "region": regions }), uploads)
}

pub(crate) fn present_land(file: &NamedFile, uploads: &Uploads) -> Result<PresentLand> {
    let recipe = read(json!({ "locked_ground": file }), uploads)?;
    Ok(recipe.existing.locked.expect("the recipe has that section"))
}

pub(crate) fn strokes(edits: &[Edit], uploads: &Uploads) -> Result<Vec<Stroke>> {
    Ok(read(json!({ "edit": edits }), uploads)?.edits)
}

/// Its files keep only their names.
pub(crate) fn write(recipe: &Recipe) -> Result<Value> {
    let mut recipe = recipe.clone();
    for file in recipe.files_mut() {
        for path in [&mut file.path].into_iter().chain(&mut file.options.other_tiles) {
            *path = super::uploads::harmless(&path.to_string_lossy()).into();
        }
    }
    let mut json: Value = toml::from_str(&recipe.to_toml(Path::new("")))?;
    json["seed"] = recipe.seed.to_string().into();
    Ok(json)
}

impl KeptArchive {
    fn section(&self) -> Value {
        let region = self.region.as_deref().unwrap_or("auto");
        let reader = self.reader.unwrap_or(VERSION);
        json!({ "file": self.file, "region": region, "release": self.release, "reader": reader })
    }

    pub(crate) fn builds(&self, uploads: &Uploads) -> Result<KeptBuilds> {
        let recipe = read(json!({ "keep_builds": self.section() }), uploads)?;
        Ok(recipe.kept_builds.expect("the recipe has that section"))
    }
}

impl Work {
    /// The recipe of this design in this place. An opened file is its source.
    pub(crate) fn recipe(&self, uploads: &Uploads, observer: &dyn Observer) -> Result<Recipe> {
        let Self { place, design, .. } = self;
        let mut json = design.settings_json();
        let (mut size, mut water) = (place.size, place.water);
        if let Some(opened) = &design.opened {
            let (source, side) = opened.as_source(place.water, uploads, observer)?;
            json["source"] =
                json!(source.with("as_it_is", true).with("own_ground", opened.is_own_ground()));
            size = size.filter(|_| opened.is_fitted).or(Some(side));
            water =
                water.or(opened.own_water(uploads)?.filter(|_| !opened.is_fitted).map(f64::from));
        }
        json["pad"] = json!(design.pads);
        let ground = design.has_locks().then(|| self.own_ground(uploads, observer)).flatten();
        let may_lock = ground.is_some() || place.knows_its_regions();
        json["edit"] = design
            .edits
            .iter()
            .filter(|edit| may_lock || !edit.is_a_lock())
            .map(|edit| json!(edit))
            .collect();
        ground.iter().for_each(|ground| json["locked_ground"] = json!(ground.file));
        place.estate.iter().for_each(|estate| estate.add_to(&mut json));
        size.into_iter().for_each(|metres| json["size"] = metres.into());
        water.into_iter().for_each(|metres| json["water"] = metres.into());
        // These are one region's. They stay in the place, and its cautions say so.
        if place.estate.is_none() {
            place.neighbours.iter().for_each(|(side, file)| json[side] = json!(file));
            place.builds.iter().for_each(|kept| json["keep_builds"] = kept.section());
            if let Some(Enlarged { file, at }) = &place.enlarged {
                json["keep_land"] = json!(file.clone().with("keep_at", json!(at)));
            }
        }
        let mut recipe = read(json, uploads)?;
        if let Some(kept) = &mut recipe.kept_builds {
            let archives = kept.contents()?.water;
            kept.own_water = place.water.is_some_and(|metres| metres as f32 != archives);
        }
        recipe.suit_the_archive()?;
        suit_the_regions(&mut recipe, place.water.is_some(), observer)?;
        // Another seed may drown it, and must still be shown.
        recipe.dressing.landing_gives_way = true;
        recipe.refuses_steep_roads = design.leaves_out_steep_roads;
        Ok(recipe)
    }

    /// A recipe whose settings are this design's, to describe them. It names no real file, and is never refused.
    pub(crate) fn recipe_for_controls(&self) -> Recipe {
        let design = &self.design;
        let preset = design.preset().unwrap_or(Preset::Island);
        let mut recipe = Recipe { protect: true, strict_slope: true, ..Recipe::new(preset, 1) };
        if design.opened.is_some() {
            recipe.grow_from(crate::InputFile::default());
            recipe.source_kind = Some(crate::SourceKind::Terrain);
        }
        recipe.size = self.place.size.unwrap_or(recipe.size);
        recipe.dressing.climate = design.climate();
        recipe
    }

    /// Splits a recipe, as [`write`] gives it but with uploads for its files, into a place and a design.
    pub(super) fn of_recipe(recipe: Value) -> Result<Self> {
        let Value::Object(mut keys) = recipe else { anyhow::bail!("this is no recipe") };
        let version = take::<Option<u32>>(keys.remove("version"))?.unwrap_or(VERSION);
        let mut file = |section: &str| {
            let mut file = keys.remove(section)?.as_object()?.clone();
            // Files that are added later are read by today's rules. These keep their own.
            if version == 1 || version < VERSION && !file.contains_key("reader") {
                file.insert("reader".into(), version.into());
            }
            Some(NamedFile(file))
        };
        let [source, kept_land, locked] = ["source", "keep_land", "locked_ground"].map(&mut file);
        let neighbours = Side::ALL
            .iter()
            .filter_map(|side| Some((side.to_string(), file(side.name())?)))
            .collect();
        let archive = keys.remove("keep_builds").unwrap_or_default();
        let has_its_water = archive.is_null() || archive["own_water"] == true;
        let builds = take::<Option<KeptArchive>>(Some(archive))?.map(|kept| KeptArchive {
            region: kept.region.filter(|name| name != "auto"),
            reader: Some(kept.reader.unwrap_or(version.max(2))).filter(|&reader| reader < VERSION),
            ..kept
        });
        let size = take::<Option<usize>>(keys.remove("size"))?;
        let (regions, textures) =
            (take::<Vec<_>>(keys.remove("region"))?, keys.remove("kept_textures"));
        let enlarged = kept_land
            .map(|mut file| take(file.0.remove("keep_at")).map(|at| Enlarged { file, at }));
        let place = Place {
            size,
            estate: (!regions.is_empty()).then(|| Estate::of_regions(regions, textures)),
            ground: locked.zip(size).map(|(file, size)| OwnGround { file, size }),
            enlarged: enlarged.transpose()?,
            water: take::<Option<f64>>(keys.remove("water"))?.filter(|_| has_its_water),
            builds,
            neighbours,
            ..Place::default()
        };
        let mut design = Design {
            preset: take(keys.remove("preset"))?,
            seed: take(keys.remove("seed"))?,
            pads: take(keys.remove("pad"))?,
            edits: take(keys.remove("edit"))?,
            source,
            ..Design::default()
        };
        for (name, value) in keys {
            design.settings.extend(match value {
                Value::Object(section) => section,
                value => Map::from_iter([(name, value)]),
            });
        }
        if design.settings.get("max_slope").is_some_and(|degrees| degrees != "auto") {
            // Its land stays as it was, even where that is wrong.
            design.settings.entry("strict_slope").or_insert(false.into());
        } else {
            design.settings.remove("strict_slope");
        }
        if !design.edits.is_empty() {
            design.leave_unprotected();
        }
        Ok(Self { place, design, behind: None })
    }
}

fn take<T: serde::de::DeserializeOwned + Default>(value: Option<Value>) -> Result<T> {
    Ok(value.map(serde_json::from_value).transpose()?.unwrap_or_default())
}

impl Design {
    fn preset(&self) -> Option<Preset> {
        if self.opened.is_some() { Some(PLAIN_PRESET) } else { Preset::from_name(&self.preset) }
    }

    pub(super) fn climate(&self) -> Climate {
        let given =
            self.settings.get("climate").and_then(Value::as_str).and_then(Climate::from_name);
        let usual = self.preset().filter(|_| self.takes_presets_climate && self.opened.is_none());
        given.or(usual.map(Preset::climate)).unwrap_or(Climate::None)
    }

    /// For edits that were made without protection, and would give other land with it.
    pub(super) fn leave_unprotected(&mut self) {
        self.settings.entry("protect").or_insert(false.into());
    }

    fn settings_json(&self) -> Value {
        let preset = self.preset().map_or(self.preset.as_str(), |preset| preset.name());
        let mut json =
            json!({ "preset": preset, "seed": self.seed, "protect": true, "strict_slope": true });
        self.source.iter().for_each(|source| json["source"] = json!(source));
        let usual = Recipe::new(self.preset().unwrap_or(Preset::Island), 0);
        let mut settings = self.settings.clone();
        settings.entry("climate").or_insert(self.climate().name().into());
        let outline = settings.get("outline").and_then(Value::as_str).and_then(Outline::from_name);
        if outline.unwrap_or(usual.coast.outline) == Outline::None
            && (&self.source, &self.opened) == (&None, &None)
        {
            // The bare fractal refuses these. They are shown as idle, and come back with an outline.
            settings.extend(["cliffs", "streams", "strata"].map(|name| (name.into(), 0.into())));
            settings.remove("sea");
        }
        for setting in usual.settings() {
            if let Some(value) = settings.remove(setting.key.name) {
                let table =
                    if setting.section.is_empty() { &mut json } else { &mut json[setting.section] };
                table[setting.key.name] = value;
            }
        }
        json
    }
}
