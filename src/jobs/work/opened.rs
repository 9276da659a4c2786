//! A terrain file that the owner has opened, with its repairs.

use std::hash::{DefaultHasher, Hash, Hasher};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::{NamedFile, uploads::Uploads};
use crate::{
    Choice, SourceKind,
    analysis::mend::Mend,
    base::error::check_range,
    format::{ReadOptions, Rules, WriteOptions},
    jobs::{Observer, Staging, convert::Convert, repair::BroughtFile},
    opensim::{GROUND_RANGE, is_region_size},
};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Opened {
    pub(super) file: String,
    pub(super) reading: Reading,
    /// The steps that were taken, and not the findings that led to them, so that saved work stays the
    /// same when inspection improves. `None` shows the file as it stands.
    pub(super) mends: Option<Vec<Mend>>,
    /// Only a backup has these: its texture heights.
    pub(super) corners: Option<Vec<[f64; 2]>>,
    /// It is not the place's own ground, so it is brought to the place's size and to its neighbours.
    pub(super) is_fitted: bool,
    /// Only in work from version 1, where a repair moved the ground under builds and at borders too.
    pub(super) repairs_ignore_the_place: bool,
}

/// The answers to what a file does not say, spelt as in a recipe.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub(crate) struct Reading {
    #[serde(skip_serializing_if = "Option::is_none")]
    in_format: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    in_size: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    in_range: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    byte_order: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    in_unit: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) region: Option<String>,
    /// Only work from version 1 has it, and so keeps the reading and the repairs of its time.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) reader: Option<u32>,
}

impl Opened {
    pub(crate) fn mends(&self) -> &[Mend] {
        self.mends.as_deref().unwrap_or_default()
    }

    /// Whether its borders are still those that the place's neighbours meet.
    pub(super) fn is_own_ground(&self) -> bool {
        !self.is_fitted && self.mends().iter().all(Mend::is_slight)
    }

    /// `water` overrides the file's own level.
    pub(crate) fn brought(&self, water: Option<f64>, uploads: &Uploads) -> Result<BroughtFile> {
        let water = water.map(|metres| metres as f32);
        water.map_or(Ok(()), |metres| check_range("water", metres, GROUND_RANGE))?;
        Ok(BroughtFile {
            file: uploads.path_of(&self.file)?,
            reading: self.reading.options()?,
            water,
        })
    }

    /// A recipe's source that gives the very heights on show, and their side in metres. With repairs, it is a copy.
    pub(super) fn as_source(
        &self,
        water: Option<f64>,
        uploads: &Uploads,
        observer: &dyn Observer,
    ) -> Result<(NamedFile, usize)> {
        let brought = self.brought(water, uploads)?;
        let change = brought.change(self.mends())?;
        let facts = uploads.facts(&change.file, &change.reading)?;
        if self.mends().is_empty() && !facts.is_survey {
            let (width, height) = facts.size;
            ensure!(
                self.is_fitted || is_region_size(width, height),
                "this file has no region's size, so it cannot be shaped yet. Repair its size first"
            );
            return Ok((
                NamedFile::source(&self.file, &self.reading, SourceKind::Terrain.name()),
                width,
            ));
        }
        let water = brought
            .water
            .filter(|_| self.mends().iter().any(Mend::heeds_the_water))
            .map(f32::to_bits);
        let mut hasher = DefaultHasher::new();
        (serde_json::to_string(&(&self.file, &self.reading, self.mends()))?, water)
            .hash(&mut hasher);
        let stem = brought.file.file_stem().unwrap_or_default().to_string_lossy();
        let (copy, bytes) =
            uploads.derived(hasher.finish(), &format!("{stem}-fixed.r32"), |path| {
                let (terrains, writing) = (vec![path.into()], WriteOptions::default());
                Convert { change, terrains, writing, at: None }
                    .run(Staging::new(true), observer)
                    .map(drop)
            })?;
        let side = (bytes as usize / size_of::<f32>()).isqrt();
        Ok((NamedFile::source(&copy, &Reading::default(), SourceKind::Terrain.name()), side))
    }

    /// Real ground of which no part was chosen becomes a model of this `size`.
    pub(super) fn modelled(mut self, size: usize, uploads: &Uploads) -> Result<Self> {
        let brought = self.brought(None, uploads)?;
        if uploads.facts(&brought.file, &brought.reading)?.is_survey
            && self.mends().iter().all(Mend::is_slight)
        {
            self.mends.get_or_insert_default().extend([Mend::Resample(size), Mend::RealPlace(1.0)]);
        }
        Ok(self)
    }

    /// The water level that the file was made for, if it tells that.
    pub(super) fn own_water(&self, uploads: &Uploads) -> Result<Option<f32>> {
        let change = self.brought(None, uploads)?.change(self.mends())?;
        Ok(uploads.facts(&change.file, &change.reading)?.water)
    }
}

impl NamedFile {
    pub(super) fn new(file: &str, reading: &Reading) -> Self {
        let mut keys = match serde_json::to_value(reading) {
            Ok(Value::Object(answers)) => answers,
            _ => Map::new(),
        };
        keys.insert("file".into(), file.into());
        Self(keys)
    }

    pub(super) fn source(file: &str, reading: &Reading, taken_as: &str) -> Self {
        Self::new(file, reading).with("from_as", taken_as)
    }

    /// For new work, in which a drawing is never squeezed.
    pub(super) fn taken_as(self, kind: &str) -> Self {
        let source = self.with("from_as", kind);
        if source.is_a_drawing() { source.with("keep_shape", true) } else { source }
    }

    pub(super) fn with(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.0.insert(key.into(), value.into());
        self
    }

    pub(super) fn without(mut self, key: &str) -> Self {
        self.0.remove(key);
        self
    }

    pub(super) fn is_a_drawing(&self) -> bool {
        let kind = self.0.get("from_as").and_then(Value::as_str).and_then(SourceKind::from_name);
        kind.is_some_and(|kind| kind != SourceKind::Terrain)
    }
}

impl Reading {
    pub(crate) fn of(options: &ReadOptions) -> Self {
        Self {
            in_format: options.format.map(|format| format.to_string()),
            in_size: options.size.map(|(width, height)| format!("{width}x{height}")),
            in_range: options.range.map(|span| span.to_string()),
            byte_order: options.byte_order.map(|order| order.to_string()),
            in_unit: options.unit.map(|unit| unit.to_string()),
            region: options.region.clone(),
            reader: (options.rules < Rules::default()).then_some(options.rules as u32),
        }
    }

    pub(super) fn options(&self) -> Result<ReadOptions> {
        fn parse<T>(
            text: &Option<String>,
            parser: impl Fn(&str) -> Option<T>,
        ) -> Result<Option<T>> {
            let parse =
                |text| parser(text).with_context(|| format!("a file cannot be read as {text:?}"));
            text.as_deref().map(parse).transpose()
        }
        let size = |text: &str| {
            let (width, height) = text.split_once('x')?;
            width.parse().ok().zip(height.parse().ok())
        };
        Ok(ReadOptions {
            format: parse(&self.in_format, Choice::from_name)?,
            size: parse(&self.in_size, size)?,
            range: parse(&self.in_range, |text| text.parse().ok())?,
            byte_order: parse(&self.byte_order, Choice::from_name)?,
            unit: parse(&self.in_unit, Choice::from_name)?,
            region: self.region.clone(),
            rules: self.reader.and_then(Rules::numbered).unwrap_or_default(),
            ..ReadOptions::default()
        })
    }
}
