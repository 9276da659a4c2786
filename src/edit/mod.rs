//! The changes that turn a file from another tool into a region.

mod gullies;
mod model;
mod shore;

use std::ops::RangeInclusive;

use crate::{
    Error, Flip, Heightmap, Result, Span,
    base::{
        error::check_range,
        grid,
        note::{Note, texts},
    },
    format::{Rules, TerrainFile},
    heightmap::{MAX_SLOPES, cap_slopes},
    opensim::{DEFAULT_WATER, has_extra_row},
};
use model::Model;

pub(crate) const EXAGGERATIONS: RangeInclusive<f32> = 0.1..=50.0;
const OLD_REPAIR: &str = "simterra now repairs such a file better, but saved work and recipes keep the repair that they were saved with, so their land stays the same. Open the file again to get the new one.";
/// Inland ground keeps its lowest point this many metres above the water when it is scaled.
const FREEBOARD: f32 = 1.0;

/// Changes to a terrain, made in the order of these fields. The default makes none, except to drop
/// the extra row and column of a 2^k + 1 file.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Edits {
    /// Level spikes and pits of up to four samples across.
    pub despike: bool,
    /// Smooth away the stair-steps of 8-bit heights.
    pub deterrace: bool,
    /// Keep only this part: x and y of its south-west corner, width and height, in samples.
    pub crop: Option<[usize; 4]>,
    /// Keep the extra row and column of a 2^k + 1 file.
    pub keep_size: bool,
    /// Mirror it.
    pub flips: Vec<Flip>,
    /// Turn it clockwise by this many quarter turns.
    pub quarter_turns: i32,
    /// Resample it to this width and height.
    pub size: Option<(usize, usize)>,
    /// Stretch real elevation data to fill `size`, where otherwise its longer sides are trimmed.
    pub stretch: bool,
    /// Scale the heights of real elevation data as much as its ground, and set it at the `water`.
    pub true_slopes: bool,
    /// Make a region that looks like the real place: `true_slopes`, with a smooth shore, a sea bed to sail over,
    /// and small valleys where the data is coarse.
    pub real_place: bool,
    /// For `real_place`: the hills are so many times as tall as in a true model.
    pub exaggeration: f32,
    /// The water level in metres, for `true_slopes`, `real_place`, `ceiling` and `max_slope`.
    pub water: f32,
    /// Stretch the heights to fill this range.
    pub fit: Option<Span>,
    /// Raise it by this many metres.
    pub shift: f32,
    /// Raise any ground that is lower than this to it.
    pub floor: Option<f32>,
    /// If any ground is higher than this, lower all that is above the `water` until it fits.
    pub ceiling: Option<f32>,
    /// Ease any land above the `water` that is steeper than this many degrees.
    pub max_slope: Option<f32>,
    /// Metres between the samples of a true model.
    pub(crate) spacing: usize,
}

impl Default for Edits {
    fn default() -> Self {
        Self {
            despike: false,
            deterrace: false,
            crop: None,
            keep_size: false,
            flips: Vec::new(),
            quarter_turns: 0,
            size: None,
            stretch: false,
            true_slopes: false,
            real_place: false,
            exaggeration: 1.0,
            water: DEFAULT_WATER,
            fit: None,
            shift: 0.0,
            floor: None,
            ceiling: None,
            max_slope: None,
            spacing: 1,
        }
    }
}

/// A terrain after its edits.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Edited {
    /// The heights.
    pub heightmap: Heightmap,
    /// What was done, for the user to hear.
    pub notes: Vec<String>,
    pub(crate) typed_notes: Vec<Note>,
}

impl Edits {
    /// Makes the changes.
    pub fn apply(&self, file: TerrainFile) -> Result<Edited> {
        if self.true_slopes && !self.real_place && file.cell_size.is_none() {
            return Err(Error::setting(
                "true_slopes",
                note!(
                    "needs real elevation data with a cell size: GeoTIFF, .hgt, .asc and the like"
                ) + by_flag!(". Use --fit for other files"),
            ));
        }
        self.max_slope.map_or(Ok(()), |degrees| check_range("max_slope", degrees, MAX_SLOPES))?;
        check_range("exaggerate", self.exaggeration, EXAGGERATIONS)?;
        let (rules, sea) = (file.origin.rules, file.level_sea(self.water));
        let mut edited =
            Edited { heightmap: file.heightmap, notes: Vec::new(), typed_notes: Vec::new() };
        let cell = file.cell_size.map_or(1.0, |(east, north)| east.min(north));
        let has_smoothed = self.repair(&mut edited, rules, cell, sea);
        self.reframe(&mut edited, file.cell_size.is_some() || self.real_place)?;
        let guessed = || self.real_place.then(|| model::likely_cell(&mut edited));
        match file.cell_size.or_else(guessed) {
            Some((east, north)) => {
                let cell = if self.quarter_turns % 2 == 0 { (east, north) } else { (north, east) };
                let old = (edited.heightmap.width(), edited.heightmap.height());
                let (size, scale) = self.frame_survey(&mut edited, cell)?;
                // Smoothing and resampling lift the edge of a level sea above 0 m, where it would be land.
                let would_move_the_coast = self.true_slopes
                    && sea == Some(0.0)
                    && (has_smoothed || size != old)
                    && edited.heightmap.extremes().0 <= 0.0;
                if self.real_place || would_move_the_coast && rules == Rules::Third {
                    Model { edits: self, size, scale }.make(&mut edited)?;
                } else {
                    edited
                        .typed_notes
                        .extend((would_move_the_coast && !has_smoothed).then(|| OLD_REPAIR.into()));
                    self.resize_survey(&mut edited, size, scale)?;
                }
            }
            None => self.resize(&mut edited)?,
        }
        if let Some(span) = self.fit {
            edited.heightmap.fit(span);
        }
        if self.shift != 0.0 {
            edited.heightmap.shift(self.shift)?;
        }
        self.bring_into_range(&mut edited)?;
        if let Some(degrees) = self.max_slope {
            let mut heights = edited.heightmap.into_heights();
            let capped = cap_slopes(&mut heights, degrees, self.water, |_, _| false);
            edited.typed_notes.push(note!("{capped}"));
            edited.heightmap = Heightmap::from_grid(heights);
        }
        Ok(Edited { notes: texts(&edited.typed_notes), ..edited })
    }

    /// Says whether it smoothed any steps. `sea` is the height of a level one.
    fn repair(
        &self,
        Edited { heightmap, typed_notes: notes, .. }: &mut Edited,
        rules: Rules,
        cell: f32,
        sea: Option<f32>,
    ) -> bool {
        let is_old = rules < Rules::Third;
        if self.despike {
            let levelled = heightmap.level(|terrain| match self.real_place {
                true => terrain.sheer_spikes(cell),
                false => terrain.spikes((!is_old).then_some(cell)),
            });
            notes.push(note!("Levelled {levelled} spikes and pits."));
            notes.extend(
                (is_old && !heightmap.spikes(Some(cell)).is_empty()).then(|| OLD_REPAIR.into()),
            );
        }
        // A real place is smoothed later, once its lakes have been found.
        if !self.deterrace || self.real_place {
            return false;
        }
        let step = match sea.filter(|_| !is_old) {
            Some(level) => heightmap.deterrace_above(level),
            None => heightmap.deterrace(),
        };
        notes.push(match step {
            Some(step) => note!("Smoothed away stair-steps of {step:.2} m."),
            None => "Found no evenly spaced stair-steps to smooth.".into(),
        });
        notes.extend((is_old && sea.and(step).is_some()).then(|| OLD_REPAIR.into()));
        step.is_some()
    }

    /// Neither limit moves the coast.
    fn bring_into_range(
        &self,
        Edited { heightmap, typed_notes: notes, .. }: &mut Edited,
    ) -> Result<()> {
        if (self.floor, self.ceiling) == (None, None) {
            return Ok(());
        }
        let (water, (low, high)) = (self.water, heightmap.extremes());
        if let Some(floor) = self.floor {
            if floor >= water || floor.is_nan() {
                return Err(Error::setting(
                    "floor",
                    format!(
                        "must be below the water at {water} m, or the sea would be drained, not {floor}"
                    ),
                ));
            }
            grid::update(heightmap.heights_mut(), |_, _, height| height.max(floor));
            notes.extend((low < floor).then(|| note!("Raised the deepest ground from {low:.1} to {floor} m. The coast is where it was.")));
        }
        if let Some(ceiling) = self.ceiling.filter(|&ceiling| high > ceiling) {
            if ceiling <= water {
                return Err(Error::setting(
                    "ceiling",
                    format!(
                        "must be above the water at {water} m, or no land would be left, not {ceiling}"
                    ),
                ));
            }
            let lowered = grid::Stretch::new((water, high), (water, ceiling));
            grid::update(heightmap.heights_mut(), |_, _, height| {
                if height > water { lowered.of(height) } else { height }
            });
            notes.push(note!("Lowered the land, so that its top is at {ceiling} m and not {high:.1} m. The coast is where it was."));
        }
        Ok(())
    }

    fn reframe(
        &self,
        Edited { heightmap, typed_notes: notes, .. }: &mut Edited,
        is_survey: bool,
    ) -> Result<()> {
        if let Some([x, y, width, height]) = self.crop {
            *heightmap = heightmap.cropped(x, y, width, height)?;
        }
        let (width, height) = (heightmap.width(), heightmap.height());
        let is_resampled =
            self.size.is_some_and(|size| is_survey || size != (width - 1, height - 1));
        if has_extra_row(width, height) && !self.keep_size && !is_resampled {
            *heightmap = heightmap.cropped(0, 0, width - 1, height - 1)?;
            notes.push(note!("Cropped {width} x {height} to {0} x {0} by dropping the north row and the east column.", width - 1));
        }
        self.flips.iter().for_each(|&flip| *heightmap = heightmap.flipped(flip));
        if self.quarter_turns % 4 != 0 {
            *heightmap = heightmap.rotated(self.quarter_turns);
        }
        Ok(())
    }

    fn resize(&self, Edited { heightmap, typed_notes: notes, .. }: &mut Edited) -> Result<()> {
        let old = (heightmap.width(), heightmap.height());
        if let Some((width, height)) = self.size.filter(|size| *size != old) {
            *heightmap = heightmap.resampled(width, height)?;
            notes.push(note!(
                "Resampled {} x {} to {width} x {height}, with the heights as they were.",
                old.0,
                old.1
            ));
            notes.extend(stretch_note(old, (width, height)));
        }
        Ok(())
    }

    /// Real ground keeps its proportions: its cells are seldom square. Gives its new size, and the real metres in each new sample.
    fn frame_survey(
        &self,
        Edited { heightmap, typed_notes: notes, .. }: &mut Edited,
        cell: (f32, f32),
    ) -> Result<((usize, usize), f32)> {
        let (columns, rows) = (heightmap.width(), heightmap.height());
        let (width, height) = self.size.unwrap_or((columns, rows));
        let ground = (columns as f32 * cell.0, rows as f32 * cell.1);
        let scales = (ground.0 / width as f32, ground.1 / height as f32);
        let trims = self.size.is_some() && !self.stretch;
        let scale = if trims { scales.0.min(scales.1) } else { (scales.0 * scales.1).sqrt() };
        let kept = |metres: usize, cell: f32, all: usize| {
            if trims {
                ((metres as f32 * scale / cell).round() as usize).clamp(2, all)
            } else {
                all
            }
        };
        let (across, along) = (kept(width, cell.0, columns), kept(height, cell.1, rows));
        notes.push(note!("{} covers {:.0} x {:.0} m of real ground, so each metre of the region stands for {scale:.2} m.", if self.crop.is_some() { "That part" } else { "The file" }, ground.0, ground.1));
        if (across, along) != (columns, rows) {
            *heightmap =
                heightmap.cropped((columns - across) / 2, (rows - along) / 2, across, along)?;
            let (kept_x, kept_y) = (across as f32 * cell.0, along as f32 * cell.1);
            notes.push(note!("Cropped it to the middle {kept_x:.0} x {kept_y:.0} m, so that shapes stay true.") + by_flag!(" `convert --stretch` keeps it all."));
        } else {
            notes.extend(stretch_note((ground.0 as usize, ground.1 as usize), (width, height)));
        }
        Ok(((width, height), scale))
    }

    fn resize_survey(
        &self,
        Edited { heightmap, typed_notes: notes, .. }: &mut Edited,
        (width, height): (usize, usize),
        scale: f32,
    ) -> Result<()> {
        if (heightmap.width(), heightmap.height()) != (width, height) {
            *heightmap = heightmap.resampled(width, height)?;
        }
        if self.true_slopes {
            // Ground that reaches sea level keeps its coast; a sea stored as 0 m must end up under water.
            let lowest = heightmap.extremes().0;
            let (datum, base) =
                if lowest > 0.0 { (lowest, self.water + FREEBOARD) } else { (0.0, self.water) };
            let scaled = grid::map(heightmap.heights(), |height| {
                base + (height - datum) / scale - if height <= 0.0 { 0.5 } else { 0.0 }
            });
            *heightmap = Heightmap::new(scaled)?;
            notes.push(note!("Scaled the heights as much as the ground, and put the real {datum:.0} m at {base} m.") + by_flag!(" --real-place also gives a sea its bed, and coarse ground its detail."));
            if self.spacing > 1 {
                let (foot, metres) = (heightmap.extremes().0.max(self.water), self.spacing as f32);
                grid::update(heightmap.heights_mut(), |_, _, height| {
                    foot + (height - foot) * metres
                });
            }
        } else if self.fit.is_none() && (scale - 1.0).abs() > 0.1 {
            notes.push(note!("The heights are kept, so slopes are {scale:.1} times as steep as the real ones.") + by_flag!(" Add --real-place or --true-slopes for a true model."));
        }
        Ok(())
    }
}

/// Tells of a change of proportions that would show.
pub(crate) fn stretch_note(old: (usize, usize), new: (usize, usize)) -> Option<Note> {
    let widening = (new.0 as f32 / old.0 as f32) / (new.1 as f32 / old.1 as f32);
    let (factor, way) = if widening > 1.0 {
        (widening, "east to west")
    } else {
        (1.0 / widening, "north to south")
    };
    (factor > 1.02).then(|| {
        note!("The proportions differ, so shapes are stretched {factor:.2} times from {way}.")
            + by_flag!(" To avoid that, cut it first with `convert --crop`.")
    })
}
