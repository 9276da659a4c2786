//! Flags that settle what a terrain file cannot say for itself.

use std::path::PathBuf;

use super::{apply_flags, choice, square_or_dimensions};
use crate::{
    Choice, Span,
    cli::idle::given,
    format::{ByteOrder, Format, HeightUnit, ReadOptions},
    jobs::pictures::Subject,
};

#[derive(clap::Args)]
#[command(next_help_heading = "Reading a file")]
pub(crate) struct LayoutArgs {
    /// The size of a file with no header that is not square
    #[arg(long, value_name = "WxH", value_parser = square_or_dimensions, hide_short_help = true)]
    in_size: Option<(usize, usize)>,
    /// The heights of black and white, or of the values 0 and 1 [default: 0..128]
    #[arg(long, value_name = "MIN..MAX", allow_hyphen_values = true, hide_short_help = true)]
    in_range: Option<Span>,
    /// What the file holds, whatever its name
    #[arg(long, value_name = "FORMAT", value_parser = choice::<Format>(), ignore_case = true, hide_short_help = true)]
    in_format: Option<Format>,
    /// What the heights are in: metres, feet or survey-feet [default: as the file says, or metres]
    #[arg(long, value_name = "UNIT", value_parser = height_unit, hide_short_help = true)]
    in_unit: Option<HeightUnit>,
    /// The byte order of a file with no header
    #[arg(long, value_name = "ORDER", value_parser = choice::<ByteOrder>(), ignore_case = true, hide_short_help = true)]
    byte_order: Option<ByteOrder>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading a file")]
pub(crate) struct ReadArgs {
    #[command(flatten)]
    layout: LayoutArgs,
    /// Which region of an OAR, or which terrain of a ZIP, by name or number
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    region: Option<String>,
}

/// Also takes the short and the American spellings.
fn height_unit(text: &str) -> Result<HeightUnit, String> {
    match text.to_lowercase().as_str() {
        "m" | "metre" | "meter" | "meters" => Ok(HeightUnit::Metres),
        "ft" | "foot" => Ok(HeightUnit::Feet),
        "us-feet" | "us-ft" | "survey-foot" => Ok(HeightUnit::SurveyFeet),
        name => {
            HeightUnit::from_name(name).ok_or_else(|| "write metres, feet or survey-feet".into())
        }
    }
}

impl LayoutArgs {
    pub(crate) fn apply(&self, options: &mut ReadOptions) {
        apply_flags! {
            self.in_size => options.size,
            self.in_range => options.range,
            self.in_format => options.format,
            self.in_unit => options.unit,
            self.byte_order => options.byte_order,
        }
    }
}

impl ReadArgs {
    pub(crate) fn apply(&self, options: &mut ReadOptions) {
        self.layout.apply(options);
        apply_flags!(self.region.clone() => options.region);
    }

    pub(crate) fn given(&self) -> Vec<String> {
        [
            given!(self.layout; in_size, in_range, in_format, in_unit, byte_order),
            given!(self; region),
        ]
        .concat()
    }

    pub(crate) fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        self.apply(&mut options);
        options
    }

    pub(crate) fn subject(&self, file: PathBuf, water: Option<f32>) -> Subject {
        Subject { file, reading: self.options(), water }
    }
}
