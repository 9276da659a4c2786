//! A repair as data. The command line words it as flags, and the studio shows a button.

use crate::{
    Edits, Flip, Span,
    format::{ByteOrder, ReadOptions},
};

/// One step of a repair. The studio's saved work holds these by name.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(
    feature = "studio",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[cfg_attr(all(test, feature = "studio"), derive(ts_rs::TS), ts(rename_all = "kebab-case"))]
pub(crate) enum Mend {
    Salvage,
    ReadAsSize(usize, usize),
    ReadBigEndian,
    /// Read the values 0 and 1 as 0 m and this height.
    ReadUpTo(f32),
    /// X and y of the south-west corner, width and height, in samples.
    Crop([usize; 4]),
    FlipNorthSouth,
    Resample(usize),
    TrueSlopes,
    Despike,
    Deterrace,
    Fit(f32, f32),
    Shift(f32),
    /// With hills so many times as tall as in a true model.
    RealPlace(f32),
    Floor(f32),
    Ceiling(f32),
}

#[cfg(feature = "studio")]
impl Mend {
    /// Whether it only takes out blemishes, so that the land still meets what it met before.
    pub(crate) fn is_slight(&self) -> bool {
        matches!(self, Self::Despike | Self::Deterrace)
    }

    pub(crate) fn heeds_the_water(&self) -> bool {
        use Mend::{Ceiling, Deterrace, Floor, RealPlace, TrueSlopes};
        matches!(self, TrueSlopes | RealPlace(_) | Deterrace | Floor(_) | Ceiling(_))
    }
}

/// Every step once, in order.
pub(crate) fn joined<'a>(repairs: impl IntoIterator<Item = &'a [Mend]>) -> Vec<Mend> {
    let mut steps = Vec::new();
    for step in repairs.into_iter().flatten() {
        if !steps.contains(step) {
            steps.push(*step);
        }
    }
    steps
}

/// The flags of a `simterra convert` that takes these steps.
pub(crate) fn flags(steps: &[Mend]) -> Vec<String> {
    let words = |step: &Mend| match *step {
        Mend::Salvage => vec!["--salvage".into()],
        Mend::ReadAsSize(width, height) => vec!["--in-size".into(), format!("{width}x{height}")],
        Mend::ReadBigEndian => vec!["--byte-order".into(), "big".into()],
        Mend::ReadUpTo(top) => vec![format!("--in-range=0..{top}")],
        Mend::Crop([x, y, width, height]) => vec![format!("--crop={x},{y},{width},{height}")],
        Mend::FlipNorthSouth => vec!["--flip=north-south".into()],
        Mend::Resample(side) => vec!["--size".into(), side.to_string()],
        Mend::TrueSlopes => vec!["--true-slopes".into()],
        Mend::Despike => vec!["--despike".into()],
        Mend::Deterrace => vec!["--deterrace".into()],
        Mend::Fit(low, high) => vec![format!("--fit={low}..{high}")],
        Mend::Shift(metres) => vec![format!("--shift={metres}")],
        Mend::RealPlace(1.0) => vec!["--real-place".into()],
        Mend::RealPlace(times) => vec!["--real-place".into(), format!("--exaggerate={times}")],
        Mend::Floor(metres) => vec![format!("--floor={metres}")],
        Mend::Ceiling(metres) => vec![format!("--ceiling={metres}")],
    };
    steps.iter().flat_map(words).collect()
}

impl Mend {
    /// Adds this step to the settings of a conversion.
    pub(crate) fn add_to(self, reading: &mut ReadOptions, edits: &mut Edits) -> crate::Result<()> {
        match self {
            Self::Salvage => reading.salvage = true,
            Self::ReadAsSize(width, height) => reading.size = Some((width, height)),
            Self::ReadBigEndian => reading.byte_order = Some(ByteOrder::Big),
            Self::ReadUpTo(top) => reading.range = Some(Span::new(0.0, top)?),
            Self::Crop(part) => edits.crop = Some(part),
            Self::FlipNorthSouth => edits.flips.push(Flip::NorthSouth),
            Self::Resample(side) => edits.size = Some((side, side)),
            Self::TrueSlopes => edits.true_slopes = true,
            Self::Despike => edits.despike = true,
            Self::Deterrace => edits.deterrace = true,
            Self::Fit(low, high) => edits.fit = Some(Span::new(low, high)?),
            Self::Shift(metres) => edits.shift = metres,
            Self::RealPlace(times) => (edits.real_place, edits.exaggeration) = (true, times),
            Self::Floor(metres) => edits.floor = Some(metres),
            Self::Ceiling(metres) => edits.ceiling = Some(metres),
        }
        Ok(())
    }
}

impl std::fmt::Display for Mend {
    /// What it does, in words for the owner.
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Self::Salvage => write!(out, "Keeps what is there, and fills in the rest"),
            Self::ReadAsSize(width, height) => write!(out, "Reads it as {width} x {height}"),
            Self::ReadBigEndian => write!(out, "Turns the bytes round"),
            Self::ReadUpTo(top) => write!(out, "Makes the heights run from 0 to {top} m"),
            Self::Crop([.., width, height]) => {
                write!(out, "Keeps {width} x {height} of its samples")
            }
            Self::FlipNorthSouth => write!(out, "Swaps north and south"),
            Self::Resample(side) => write!(out, "Resamples it to {side} x {side} m"),
            Self::TrueSlopes => write!(out, "Scales the heights as much as the ground"),
            Self::Despike => write!(out, "Levels the spikes and pits"),
            Self::Deterrace => write!(out, "Smooths the steps away"),
            Self::Fit(low, high) => write!(out, "Stretches the heights over {low} to {high} m"),
            Self::Shift(metres) if metres < 0.0 => write!(out, "Lowers it by {} m", -metres),
            Self::Shift(metres) => write!(out, "Raises it by {metres} m"),
            Self::RealPlace(_) => {
                write!(out, "Makes a scale model of the place, at the water's edge")
            }
            Self::Floor(metres) => {
                write!(out, "Raises the deepest sea bed to {metres} m, and keeps the coast")
            }
            Self::Ceiling(metres) => {
                write!(out, "Lowers the hills to {metres} m, and keeps the coast")
            }
        }
    }
}
