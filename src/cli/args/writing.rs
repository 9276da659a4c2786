//! Flags for terrain files that are written.

use super::{apply_flags, choice};
use crate::{
    Span,
    format::{PngDepth, RawMultiplier, WriteOptions},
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
    pub(crate) fn options(&self) -> WriteOptions {
        let mut options = WriteOptions { range: self.range, ..WriteOptions::default() };
        apply_flags!(self.png_bits => options.png_depth, self.raw_multiplier => options.raw_multiplier);
        options
    }
}
