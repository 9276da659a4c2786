//! Flags for terrain files that are written.

use std::path::PathBuf;

use super::{apply_flags, choice};
use crate::{
    Span,
    cli::{idle::given, report::Report},
    format::{Format, PngDepth, RawMultiplier, WriteOptions},
};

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
    /// `paths` are the terrain files that are written.
    pub(crate) fn warn_of_idle_flags(&self, paths: &[PathBuf], report: &Report) {
        let lacks = |format| paths.iter().all(|path| Format::of_path(path) != Some(format));
        report.warn_if_idle(
            lacks(Format::Png) && lacks(Format::R16),
            given!(self; range),
            "without a .png or an .r16 to write",
        );
        report.warn_if_idle(lacks(Format::Png), given!(self; png_bits), "without a .png to write");
        report.warn_if_idle(
            lacks(Format::LindenRaw),
            given!(self; raw_multiplier),
            "without a .raw to write",
        );
    }

    pub(crate) fn options(&self) -> WriteOptions {
        let mut options = WriteOptions { range: self.range, ..WriteOptions::default() };
        apply_flags!(self.png_bits => options.png_depth, self.raw_multiplier => options.raw_multiplier);
        options
    }
}
