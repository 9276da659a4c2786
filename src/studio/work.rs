//! What the owner is working on, as the page sends it and as it is saved.

use std::path::PathBuf;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{recipe_json, uploads::Uploads};
use crate::{
    Choice, Recipe,
    analysis::mend::Mend,
    format::ReadOptions,
    jobs::{Observer, estate, generate, repair::BroughtFile, view::Origin},
    opensim::{self, Layout, Location},
};

#[derive(Debug, Deserialize)]
pub(super) struct Work {
    /// See [`recipe_json`].
    recipe: Value,
    /// While a file is open, it is the land, and the recipe waits.
    opened: Option<Opened>,
    estate: Option<Estate>,
    /// The location of a single region, as it was typed.
    #[serde(default)]
    at: String,
}

#[derive(Debug, Deserialize)]
pub(super) struct Opened {
    file: String,
    #[serde(default)]
    reading: Reading,
    water: Option<f32>,
    /// The steps that were taken, and not the findings that led to them, so that saved work stays the
    /// same when inspection improves. `None` shows the file as it stands.
    mends: Option<Vec<Mend>>,
}

/// The answers to what a file does not say, spelt as in a recipe.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Reading {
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
    region: Option<String>,
}

#[derive(Debug, Deserialize)]
struct Estate {
    #[serde(flatten)]
    plan: EstateRegions,
    /// Which of its separate landscapes is in view.
    #[serde(default)]
    part: usize,
}

#[derive(Debug, Deserialize)]
#[serde(untagged)]
enum EstateRegions {
    /// Uploads of the owner's region files.
    Files {
        files: Vec<String>,
    },
    Grid {
        across: usize,
        up: usize,
        at: String,
    },
}

/// A [`Work`] in the library's terms.
pub(super) enum Task {
    Region(Recipe),
    /// The `files` are those that the layout was read from, if its regions exist.
    Estate {
        recipe: Recipe,
        layout: Layout,
        part: usize,
        files: Vec<PathBuf>,
    },
    File {
        brought: BroughtFile,
        mends: Option<Vec<Mend>>,
    },
}

impl Work {
    pub(super) fn task(&self, uploads: &Uploads, observer: &dyn Observer) -> Result<Task> {
        if let Some(opened) = &self.opened {
            return Ok(Task::File {
                brought: opened.brought(uploads)?,
                mends: opened.mends.clone(),
            });
        }
        let recipe = recipe_json::read(&self.recipe, uploads)?;
        let Some(Estate { plan, part }) = &self.estate else { return Ok(Task::Region(recipe)) };
        let (layout, files) = match plan {
            EstateRegions::Grid { across, up, at } => {
                let at = typed_location(at)?;
                (Layout::rectangle((*across, *up), (at.x(), at.y()), recipe.size)?, Vec::new())
            }
            EstateRegions::Files { files } => {
                let files =
                    files.iter().map(|file| uploads.path_of(file)).collect::<Result<Vec<_>>>()?;
                let found = opensim::read_region_files(&files)?;
                observer.notes(found.typed_notes);
                (found.layout, files)
            }
        };
        Ok(Task::Estate { recipe, layout, part: *part, files })
    }

    pub(super) fn location(&self) -> Result<Option<Location>> {
        Ok(Some(self.at.trim())
            .filter(|typed| !typed.is_empty())
            .map(typed_location)
            .transpose()?)
    }
}

/// The console's own lines have a space between the two numbers.
fn typed_location(text: &str) -> crate::Result<Location> {
    if text.contains(',') { text.parse() } else { text.trim().replacen(' ', ",", 1).parse() }
}

impl Opened {
    pub(super) fn mends(&self) -> &[Mend] {
        self.mends.as_deref().unwrap_or_default()
    }

    pub(super) fn brought(&self, uploads: &Uploads) -> Result<BroughtFile> {
        if let Some(water) = self.water {
            crate::base::error::check_range("water", water, opensim::GROUND_RANGE)?;
        }
        Ok(BroughtFile {
            file: uploads.path_of(&self.file)?,
            reading: self.reading.options()?,
            water: self.water,
        })
    }
}

impl Reading {
    pub(super) fn of(options: &ReadOptions) -> Self {
        Self {
            in_format: options.format.map(|format| format.to_string()),
            in_size: options.size.map(|(width, height)| format!("{width}x{height}")),
            in_range: options.range.map(|span| span.to_string()),
            byte_order: options.byte_order.map(|order| order.to_string()),
            in_unit: options.unit.map(|unit| unit.to_string()),
            region: options.region.clone(),
        }
    }

    fn options(&self) -> Result<ReadOptions> {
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
            ..ReadOptions::default()
        })
    }
}

impl Task {
    pub(super) fn origin(&self) -> Result<Origin> {
        Ok(match self {
            Self::Region(recipe) => Origin::Region(recipe.clone()),
            Self::Estate { recipe, layout, part, .. } => {
                Origin::Estate { recipe: recipe.clone(), layout: layout.clone(), part: *part }
            }
            Self::File { brought, mends: Some(mends) } => Origin::File(brought.change(mends)?),
            Self::File { brought, mends: None } => Origin::File(brought.unrepaired()),
        })
    }

    /// What its files are called, short of their endings.
    pub(super) fn stem(&self) -> String {
        match self {
            Self::Region(recipe) => generate::stem_of(recipe),
            Self::Estate { recipe, .. } => estate::stem_of(recipe),
            Self::File { brought, mends } => {
                let stem = brought.file.file_stem().unwrap_or_default().to_string_lossy();
                format!("{stem}-{}", if mends.is_some() { "fixed" } else { "copy" })
            }
        }
    }
}
