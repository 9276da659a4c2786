//! What is wrong with a terrain file, and what repairs it.

use std::path::Path;

use super::mend::{self, Mend};
use crate::{
    Choice,
    base::{grid, note::Note},
    format::{Format, RAW_TOP, TerrainFile},
    opensim::{GROUND_RANGE, has_extra_row, is_region_size, nearest_region_size},
};

/// Metres to which hills are lowered for Linden RAW.
const CEILING: f32 = 500.0;

/// One thing that is wrong with a file.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// A name that never changes, such as `extra-row`. docs/formats.md lists them.
    pub code: &'static str,
    /// What is wrong, and what OpenSim would do.
    pub message: String,
    pub(crate) typed_message: Note,
    /// The repair, unless the file must be saved again.
    pub repair: Option<Repair>,
    /// The same repair, as data.
    pub(crate) mends: Vec<Mend>,
    /// Some of the samples that show it, as (x, y).
    pub(crate) places: Vec<(usize, usize)>,
}

/// The flags of a `simterra convert` to `.r32` that clears a finding. There may be none: converting is often enough.
pub type Repair = Vec<String>;

pub(super) fn finding(code: &'static str, message: impl Into<Note>, mends: &[Mend]) -> Finding {
    let (typed_message, repair) = (message.into(), Some(mend::flags(mends)));
    let message = typed_message.to_string();
    Finding { code, message, typed_message, repair, mends: mends.into(), places: Vec::new() }
}

impl Finding {
    /// What its repair does, for the owner.
    pub(crate) fn cure(&self) -> String {
        // Any conversion mends these, so they have no step of their own.
        let by_converting = match self.code {
            "extra-row" => Some("Drops the north row and the east column."),
            "not-a-number" => Some("Fills them from the ground around."),
            "extension" | "not-linden-raw" => Some("Writes it in a form that OpenSim takes."),
            _ => None,
        };
        let steps = self.mends.iter().map(|step| format!("{step}."));
        by_converting.map(String::from).into_iter().chain(steps).collect::<Vec<_>>().join(" ")
    }

    pub(super) fn at(self, places: Vec<(usize, usize)>) -> Self {
        Self { places, ..self }
    }

    /// Puts the steps that every repair needs before its own.
    pub(super) fn require(&mut self, first: &[Mend]) {
        self.mends = mend::joined([first, &self.mends]);
        self.repair = Some(mend::flags(&self.mends));
    }
}

/// What stops OpenSim from taking the file at all, or makes it read the file wrongly.
pub(super) fn about_the_file(path: &Path, file: &TerrainFile) -> Vec<Finding> {
    let mut findings = Vec::new();
    let (named, kind) = (Format::of_path(path), file.format.summary());
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    if file.format == Format::Oar {
        findings.extend(about_an_archive(named, file));
    } else if named == Some(Format::LindenRaw) && file.format != Format::LindenRaw {
        findings.push(finding("not-linden-raw", format!("This .raw holds {kind}, not the 13-channel Linden RAW that OpenSim and the viewer expect."), &[]));
    } else if !file.format.loads_in_opensim() {
        findings.push(finding(
            "extension",
            format!("OpenSim does not load this format: {kind}."),
            &[],
        ));
    } else if named != Some(file.format) {
        findings.push(finding(
            "extension",
            format!("OpenSim goes by the extension, and this file is really: {kind}."),
            &[],
        ));
    }
    if findings.iter().all(|found| found.code != "extension")
        && file.format != Format::Oar
        && extension != extension.to_lowercase()
    {
        findings.push(finding(
            "extension",
            format!("OpenSim has no loader for .{extension}: extensions must be lower case."),
            &[],
        ));
    }
    if file.origin.big_endian_floats {
        findings.push(finding(
            "big-endian",
            "The floats are big-endian. OpenSim would read them as nonsense.",
            &[Mend::ReadBigEndian],
        ));
    }
    if file.origin.holes > 0 {
        let message = format!(
            "{} samples hold no height (NaN, infinity or no-data). OpenSim would leave holes there.",
            file.origin.holes
        );
        findings.push(finding("not-a-number", message, &[]).at(file.origin.hole_places.clone()));
    }
    let (width, height) = (file.heightmap.width(), file.heightmap.height());
    if has_extra_row(width, height) {
        findings.push(finding("extra-row", format!("{width} x {height} is one row and column more than a region. OpenSim would shear it or refuse it."), &[]).at(vec![(width - 1, height - 1)]));
    } else if !is_region_size(width, height) {
        let message = format!(
            "{width} x {height} is not a region's size: a square of 256, 512, 768 ... 4096. OpenSim would scramble it or refuse it."
        );
        findings.push(finding(
            "illegal-size",
            message,
            &[Mend::Resample(nearest_region_size(width.min(height)))],
        ));
    }
    findings
}

/// `load oar` takes any name. A conversion would drop the builds, so these have no repair.
fn about_an_archive(named: Option<Format>, file: &TerrainFile) -> impl Iterator<Item = Finding> {
    let misnamed = named.filter(|&named| named != Format::Oar).map(|_| {
        ("extension", "This is an OpenSim archive under a terrain's name, and `terrain load` would misread it. Rename it to end in .oar.".into())
    });
    let megaregion = file.megaregion_note().map(|message| ("megaregion", message));
    let unrepaired =
        |(code, message): (_, Note)| Finding { repair: None, ..finding(code, message, &[]) };
    misnamed.into_iter().chain(megaregion).map(unrepaired)
}

/// What would make the ground look or behave wrongly. If it is `to_be_modelled`, that cures any fault of its level.
pub(super) fn about_the_heights(
    file: &TerrainFile,
    water: f32,
    to_be_modelled: bool,
) -> Vec<Finding> {
    let mut findings = Vec::new();
    let mut terrain = std::borrow::Cow::Borrowed(&file.heightmap);
    let cell = file.cell_size.map_or(1.0, |(east, north)| east.min(north));
    let spikes = terrain.sheer_spikes(cell);
    if let Some((x, y, _)) = spikes.first() {
        findings.push(
            finding(
                "spikes",
                match spikes.len() {
                    1 => format!("The sample at {x},{y} is a spike or a pit."),
                    count => format!("{count} samples are spikes or pits, the first at {x},{y}."),
                },
                &[Mend::Despike],
            )
            .at(grid::spread_out(terrain.heights(), spikes.iter().map(|&(x, y, _)| (x, y)))),
        );
        terrain.to_mut().level(|terrain| terrain.sheer_spikes(cell));
    }
    // The rest is judged without the spikes, so each repair must remove them too.
    let mut add = |code, message: String, cure: &[Mend], places| {
        let despike = (!spikes.is_empty()).then_some(Mend::Despike);
        let mends: Vec<Mend> = despike.into_iter().chain(cure.iter().copied()).collect();
        findings.push(finding(code, message, &mends).at(places));
    };
    let extremes_outside = |range: std::ops::RangeInclusive<f32>| {
        let (low, high) = terrain.extremes();
        let place =
            |height: f32| terrain.heights().indexed_iter().find(|(_, here)| **here == height);
        let outside = [low, high].into_iter().filter(|height| !range.contains(height));
        outside.filter_map(place).map(|((y, x), _)| (x, y)).collect()
    };
    if let Some(step) = terrain.terrace_step() {
        add(
            "terraced",
            format!(
                "The heights climb in stair-steps of {step:.2} m, as 8-bit images and whole metres give."
            ),
            &[Mend::Deterrace],
            Vec::new(),
        );
    }
    let (low, high) = terrain.extremes();
    let fit = |low: f32, high: f32| Mend::Fit(low.round(), high.round());
    let shift =
        |metres: f32| Mend::Shift(if metres > 0.0 { metres.ceil() } else { metres.floor() });
    let sea_floor = (water - 12.0).max(0.0);
    if low >= -0.001 && high <= 1.001 && high > low {
        // One fixed range lets the tiles of a set still meet. It will not do for ground that it leaves under water.
        let top = (4.0 * water).round().max(1.0);
        let cure = if spikes.is_empty()
            && !file.origin.spanned
            && high * top > water + 1.0
            && low >= 0.0
            && top < RAW_TOP
        {
            Mend::ReadUpTo(top)
        } else {
            fit(sea_floor, water + 40.0)
        };
        add("unit-heights", "The heights run from 0 to 1, not in metres, so the region would be flat and under water.".into(), &[cure], Vec::new());
        return findings;
    }
    // One repair for both faults of height, so that they can be run together.
    let lift = if high <= water {
        (water + 1.0 - grid::quantile(terrain.heights(), 0.5, |_, _| true)).max(-low)
    } else if low < 0.0 {
        -low
    } else {
        water + 1.0 - low
    };
    let fits_after_lift = low + lift >= -0.001 && high + lift < RAW_TOP - 2.0;
    let has_a_coast = low < water && water < high && 0.0 < water && water < CEILING;
    let limits = [(low < 0.0, Mend::Floor(0.0)), (high > RAW_TOP, Mend::Ceiling(CEILING))];
    let cure: &[Mend] = &match (to_be_modelled, has_a_coast, fits_after_lift) {
        (true, ..) => Vec::new(),
        (_, true, _) => {
            limits.into_iter().filter(|(is_past, _)| *is_past).map(|(_, limit)| limit).collect()
        }
        (.., true) => vec![shift(lift)],
        _ => vec![fit(sea_floor, (water + 380.0).min(CEILING))],
    };
    if high <= water {
        add(
            "under-water",
            format!(
                "The highest ground is at {high:.1} m, so all of it lies under the water at {water} m."
            ),
            cure,
            Vec::new(),
        );
    }
    if !GROUND_RANGE.contains(&low) || !GROUND_RANGE.contains(&high) {
        add(
            "beyond-opensim",
            format!(
                "The heights run from {low:.1} to {high:.1} m, and OpenSim's physics stops at -100 and 4000 m."
            ),
            cure,
            extremes_outside(GROUND_RANGE),
        );
    } else if high > RAW_TOP || low < 0.0 && high <= water {
        // A sea bed below 0 m is no fault of sound land. Only writing a RAW needs a cure, and names one.
        add(
            "beyond-raw",
            format!(
                "The heights run from {low:.1} to {high:.1} m. OpenSim takes that from .r32, but RAW holds only 0 to 508 m."
            ),
            cure,
            extremes_outside(0.0..=RAW_TOP),
        );
    }
    findings
}
