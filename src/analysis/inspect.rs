//! Looking a file over, even one that cannot be read as it stands.

use std::path::Path;

use super::{
    Figures, Finding, Repair,
    findings::{about_the_file, about_the_heights, finding},
    mend::{self, Mend},
};
use crate::{
    Error,
    base::note::{Cure, Note},
    format::{self, Format, ReadOptions, TerrainFile},
    opensim::DEFAULT_WATER,
};

/// What a file holds, and what is wrong with it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Inspection {
    /// `None` if the file could not be read. A finding then says why.
    pub measured: Option<Measured>,
    /// What is wrong. Each repair works alone on the file as it is.
    pub findings: Vec<Finding>,
    /// What was assumed in reading.
    pub notes: Vec<String>,
}

/// What a readable file holds.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Measured {
    /// What the file really is.
    pub format: Format,
    /// Samples from west to east.
    pub width: usize,
    /// Samples from south to north.
    pub height: usize,
    /// For real elevation data: the metres between samples, to the east and to the north.
    pub cell_size: Option<(f32, f32)>,
    /// The water level that the figures assume.
    pub water: f32,
    /// For an archive: how many linked objects the region holds.
    pub objects: Option<usize>,
    /// Heights and shares.
    pub figures: Figures,
    /// The heights were taken as metres, and may well be feet.
    pub(crate) unit_in_doubt: bool,
}

impl Inspection {
    /// The flags that make every repair at once.
    pub fn full_repair(&self) -> Option<Repair> {
        let has_a_repair = self.findings.iter().any(|found| found.repair.is_some());
        has_a_repair
            .then(|| mend::flags(&mend::joined(self.findings.iter().map(|found| &*found.mends))))
    }
}

/// Inspects a file. `water` overrides the level that the file holds, or else 20 m, or 0 m for a real sea.
pub fn inspect(path: impl AsRef<Path>, options: &ReadOptions, water: Option<f32>) -> Inspection {
    inspect_framed(path.as_ref(), options, water, &[])
}

/// The findings are of what is left after any crop and flip among the steps of the `frame`.
pub(crate) fn inspect_framed(
    path: &Path,
    options: &ReadOptions,
    water: Option<f32>,
    frame: &[Mend],
) -> Inspection {
    let (file, mut findings) = read_somehow(path, options);
    let Some(mut file) = file else {
        return Inspection { measured: None, findings, notes: Vec::new() };
    };
    let water = water.unwrap_or_else(|| file.usual_water());
    findings.extend(about_the_file(path, &file));
    let (width, height) = (file.heightmap.width(), file.heightmap.height());
    reframe(&mut file, &mut findings, frame);
    // No conversion runs until the file can be read and has a region's size.
    let blocks =
        |found: &&Finding| ["cut-off", "unknown-size", "illegal-size"].contains(&found.code);
    let mut needed = mend::joined(findings.iter().filter(blocks).map(|found| &*found.mends));
    // Real ground that is squeezed into a region turns to cliffs, and its sea lies at 0 m.
    let is_resampled = needed.iter().any(|step| matches!(step, Mend::Resample(_)));
    let is_scaled = |(east, north): (f32, f32)| is_resampled || (east * north - 1.0).abs() > 0.2;
    let to_be_modelled = file.cell_size.is_some_and(is_scaled)
        || file.is_real_ground() && file.level_sea(DEFAULT_WATER).is_some();
    needed.extend(to_be_modelled.then_some(Mend::RealPlace(1.0)));
    let of_heights = about_the_heights(&file, water, to_be_modelled);
    let low = file.heightmap.extremes().0;
    if low < 0.0
        && !to_be_modelled
        && of_heights.iter().all(|found| !found.code.starts_with("beyond"))
    {
        file.notes.push(format!("The sea bed reaches {low:.1} m. OpenSim takes that from a .r32 or an archive. Linden RAW holds nothing below 0 m, so add --floor 0 to write one."));
    }
    findings.extend(of_heights);
    findings
        .iter_mut()
        .filter(|found| found.repair.is_some())
        .for_each(|found| found.require(&needed));
    let (terrain, cell_size) = (&file.heightmap, file.cell_size);
    let figures = Figures::on_cells(terrain, water, cell_size.unwrap_or((1.0, 1.0)));
    let measured = Measured {
        format: file.format,
        width,
        height,
        cell_size,
        water,
        objects: file.objects,
        figures,
        unit_in_doubt: file.origin.unit_in_doubt,
    };
    Inspection { measured: Some(measured), findings, notes: file.notes }
}

/// Crops and flips the terrain, in that order, and moves the findings' places along.
fn reframe(file: &mut TerrainFile, findings: &mut [Finding], frame: &[Mend]) {
    let crop = frame.iter().find_map(|step| match *step {
        Mend::Crop([x, y, width, height]) => {
            Some((x, y, file.heightmap.cropped(x, y, width, height).ok()?))
        }
        _ => None,
    });
    if let Some((west, south, part)) = crop {
        let inside = |&(x, y): &(usize, usize)| {
            x.checked_sub(west)
                .zip(y.checked_sub(south))
                .filter(|&(x, y)| x < part.width() && y < part.height())
        };
        findings
            .iter_mut()
            .for_each(|found| found.places = found.places.iter().filter_map(inside).collect());
        file.heightmap = part;
    }
    if frame.contains(&Mend::FlipNorthSouth) {
        file.heightmap = file.heightmap.flipped(crate::Flip::NorthSouth);
        let top = file.heightmap.height() - 1;
        findings.iter_mut().flat_map(|found| &mut found.places).for_each(|(_, y)| *y = top - *y);
    }
}

fn read_somehow(path: &Path, options: &ReadOptions) -> (Option<TerrainFile>, Vec<Finding>) {
    let (error, problem) = match format::read(path, options) {
        Ok(file) => return (Some(file), Vec::new()),
        Err(Error::InFile { cause, typed_cause, .. }) => (*cause, typed_cause),
        Err(Error::Setting { name, problem, typed_problem }) => {
            (Error::Mismatch(problem), Note::from(Cure::Setting(name)) + " " + typed_problem)
        }
        Err(other) => (Error::Unreadable(other.to_string()), other.note()),
    };
    let message = problem.capitalised() + ".";
    let code = match error {
        Error::CutOff(_) => "cut-off",
        Error::Ambiguous(_) => "ambiguous",
        Error::TooLarge(_) => "too-large",
        _ => "unreadable",
    };
    let may_salvage = matches!(error, Error::CutOff(_) | Error::Ambiguous(_));
    let salvaged = may_salvage
        .then(|| format::read(path, &ReadOptions { salvage: true, ..options.clone() }).ok())
        .flatten();
    let found = match &salvaged {
        None => Finding { repair: None, ..finding(code, message, &[]) },
        Some(file) if code == "cut-off" => {
            finding(code, message, &[Mend::Salvage]).at(file.origin.hole_places.clone())
        }
        Some(file) => finding(
            "unknown-size",
            message,
            &[Mend::ReadAsSize(file.heightmap.width(), file.heightmap.height())],
        ),
    };
    (salvaged, vec![found])
}
