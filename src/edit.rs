//! The changes that turn a file from another tool into a region.

use crate::{
    Error, Flip, Heightmap, Result, Span,
    base::{
        error::check_range,
        grid,
        note::{Note, texts},
    },
    format::TerrainFile,
    heightmap::{MAX_SLOPES, cap_slopes},
    opensim::{DEFAULT_WATER, has_extra_row},
};

/// Inland ground keeps its lowest point this many metres above the water when it is scaled.
const FREEBOARD: f32 = 1.0;

/// Changes to a terrain, made in the order of these fields. The default makes none, except to drop
/// the extra row and column of a 2^k + 1 file.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Edits {
    /// Level single-sample spikes and pits.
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
    /// The water level in metres, for `true_slopes` and `max_slope`.
    pub water: f32,
    /// Stretch the heights to fill this range.
    pub fit: Option<Span>,
    /// Raise it by this many metres.
    pub shift: f32,
    /// Ease any land above the `water` that is steeper than this many degrees.
    pub max_slope: Option<f32>,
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
            water: DEFAULT_WATER,
            fit: None,
            shift: 0.0,
            max_slope: None,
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
        if self.true_slopes && file.cell_size.is_none() {
            return Err(Error::setting(
                "true_slopes",
                note!("needs real elevation data with a cell size: GeoTIFF, .hgt or .asc")
                    + by_flag!(". Use --fit for other files"),
            ));
        }
        self.max_slope.map_or(Ok(()), |degrees| check_range("max_slope", degrees, MAX_SLOPES))?;
        let mut edited =
            Edited { heightmap: file.heightmap, notes: Vec::new(), typed_notes: Vec::new() };
        self.repair(&mut edited);
        self.reframe(&mut edited, file.cell_size.is_some())?;
        match file.cell_size {
            Some((east, north)) => self.resize_survey(
                &mut edited,
                if self.quarter_turns % 2 == 0 { (east, north) } else { (north, east) },
            )?,
            None => self.resize(&mut edited)?,
        }
        if let Some(span) = self.fit {
            edited.heightmap.fit(span);
        }
        if self.shift != 0.0 {
            edited.heightmap.shift(self.shift)?;
        }
        if let Some(degrees) = self.max_slope {
            let mut heights = edited.heightmap.into_heights();
            let capped = cap_slopes(&mut heights, degrees, self.water, |_, _| false);
            edited.typed_notes.push(note!("{capped}"));
            edited.heightmap = Heightmap::from_grid(heights);
        }
        Ok(Edited { notes: texts(&edited.typed_notes), ..edited })
    }

    fn repair(&self, Edited { heightmap, typed_notes: notes, .. }: &mut Edited) {
        if self.despike {
            notes.push(note!("Levelled {} spikes and pits.", heightmap.despike()));
        }
        if self.deterrace {
            notes.push(match heightmap.deterrace() {
                Some(step) => note!("Smoothed away stair-steps of {step:.2} m."),
                None => "Found no evenly spaced stair-steps to smooth.".into(),
            });
        }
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

    /// Real ground keeps its proportions: its cells are seldom square.
    fn resize_survey(
        &self,
        Edited { heightmap, typed_notes: notes, .. }: &mut Edited,
        cell: (f32, f32),
    ) -> Result<()> {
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
        notes.push(note!("The file covers {:.0} x {:.0} m of real ground, so each metre of the region stands for {scale:.2} m.", ground.0, ground.1));
        if (across, along) != (columns, rows) {
            *heightmap =
                heightmap.cropped((columns - across) / 2, (rows - along) / 2, across, along)?;
            let (kept_x, kept_y) = (across as f32 * cell.0, along as f32 * cell.1);
            notes.push(note!("Cropped it to the middle {kept_x:.0} x {kept_y:.0} m, so that shapes stay true.") + by_flag!(" `convert --stretch` keeps it all."));
        } else {
            notes.extend(stretch_note((ground.0 as usize, ground.1 as usize), (width, height)));
        }
        if (across, along) != (width, height) {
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
            notes.push(note!("Scaled the heights as much as the ground, and put the real {datum:.0} m at {base} m."));
        } else if self.fit.is_none() && (scale - 1.0).abs() > 0.1 {
            notes.push(note!("The heights are kept, so slopes are {scale:.1} times as steep as the real ones.") + by_flag!(" Add --true-slopes for a true model."));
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
