//! Flags for terrain files that are written.

use std::path::PathBuf;

use crate::{
    Heightmap, Span,
    format::{self, Format, PngDepth, RawMultiplier, WriteOptions},
};
use anyhow::Result;

use super::{apply_flags, choice};
use crate::cli::{paths::has_upper_case_extension, report::Report, staging::Staging, usage};
use crate::jobs::load_steps::Output;

#[derive(clap::Args)]
#[command(next_help_heading = "Writing a file")]
pub(crate) struct WriteArgs {
    /// The heights of black and white in PNG and R16 [default: 0..128, or wider if need be]
    #[arg(long, value_name = "MIN..MAX", allow_hyphen_values = true, hide_short_help = true)]
    range: Option<Span>,
    /// Bits in each sample of a PNG [default: 16]
    #[arg(long, value_name = "BITS", value_parser = choice::<PngDepth>(), hide_short_help = true)]
    png_bits: Option<PngDepth>,
    /// How Linden RAW stores heights [default: nearest]
    #[arg(long, value_name = "HOW", value_parser = choice::<RawMultiplier>(), ignore_case = true, hide_short_help = true)]
    raw_multiplier: Option<RawMultiplier>,
}

impl WriteArgs {
    pub(crate) fn options(&self, water: Option<f32>) -> WriteOptions {
        let mut options = WriteOptions::default();
        (options.water, options.range) = (water, self.range);
        apply_flags!(self.png_bits => options.png_depth, self.raw_multiplier => options.raw_multiplier);
        options
    }
}

/// Checks that each path names a format and can be written.
pub(crate) fn claim_terrains(
    paths: &[PathBuf],
    files: &mut Staging,
    report: &mut Report,
) -> Result<()> {
    for path in paths {
        let format = Format::for_output(path).map_err(usage)?;
        files.claim(path)?;
        if format.loads_in_opensim() && has_upper_case_extension(path) {
            report.warn(format!(
                "OpenSim will not load {}: it takes only lower-case extensions.",
                path.display()
            ));
        }
    }
    Ok(())
}

pub(crate) fn write_terrains(
    terrain: &Heightmap,
    paths: &[PathBuf],
    options: &WriteOptions,
    files: &mut Staging,
) -> Result<Vec<Output>> {
    let write = |path: &PathBuf| {
        let format = Format::for_output(path)?;
        let written = files.write(path, |file| format::write(terrain, format, options, file))?;
        Ok(Output { path: path.clone(), format, written })
    };
    paths.iter().map(write).collect()
}
