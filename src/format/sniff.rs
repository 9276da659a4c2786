//! Telling a file's format from its first bytes and its name.

use std::io::Read;

use super::{Format, Input, Rules, asc, bil, usgs_dem, xyz};
use crate::{Choice, Error, Result, base::text};

const READABLE: &str = ".r32, .f32, .raw, .r16, .ter, .oar, .png, .bmp, .gif, .jpg, .webp, .tif, .exr, .hgt, .asc, .bil, .flt, .xyz, .dem, .hfz and .bt, also in a .gz or a .zip";
const BARE: &str = "If it holds bare heights, add --in-format r32, r16, grey8 or linden-raw";

fn is_named_headerless(input: &Input) -> bool {
    Format::of_path(input.name)
        .is_some_and(|format| format.is_headerless() || format == Format::Hgt)
}

/// A height can spell a signature of three or four bytes by chance.
pub(super) fn trusts_short_signatures(input: &Input) -> bool {
    if bil::is_described(input) {
        return false;
    }
    let is_square = |bytes: &u64| (input.length / bytes).isqrt().pow(2) * bytes == input.length;
    !(is_named_headerless(input) && [1, 2, 3, 4, 13].iter().any(is_square))
}

pub(super) fn format_of(input: &mut Input, rules: Rules) -> Result<Format> {
    let mut start = Vec::new();
    input.bytes.take(4096).read_to_end(&mut start)?;
    input.bytes.rewind()?;
    let named =
        Format::of_path(input.name).filter(|format| format.since() <= rules.max(Rules::Second));
    let knows_all = rules == Rules::Third;
    let words = text::decode(&start, None).content;
    let is_text = words.len() >= 16
        && words.chars().all(|letter| !letter.is_control() || letter.is_whitespace());
    let (named_headerless, trust_short_signatures) =
        (is_named_headerless(input), trusts_short_signatures(input));
    let signed = match start.as_slice() {
        [0x89, b'P', b'N', b'G', 13, 10, 26, 10, ..] => Some(Format::Png),
        [b'G', b'I', b'F', b'8', b'7' | b'9', b'a', ..] => Some(Format::Gif),
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => Some(Format::WebP),
        bytes if bytes.starts_with(b"TERRAGEN") => Some(Format::Terragen),
        _ if asc::begins_a_grid(&words) => Some(Format::Asc),
        [b'H', b'F', b'2', 0, 0, 0, ..] if knows_all && !named_headerless => Some(Format::Hf2),
        bytes if knows_all && bytes.starts_with(b"binterr1.") => Some(Format::Bt),
        _ if bil::is_described(input) => Some(Format::Bil),
        _ if !trust_short_signatures => None,
        [b'B', b'M', _, _, _, _, 0, 0, 0, 0, ..] => Some(Format::Bmp),
        [0xFF, 0xD8, 0xFF, ..] => Some(Format::Jpeg),
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Some(Format::Tiff),
        [0x1F, 0x8B, 8, ..] => Some(Format::Oar),
        [0x76, 0x2F, 0x31, 1, ..] if knows_all => Some(Format::Exr),
        [b'P', b'K', 3, 4, ..] => {
            return Err(Error::Unreadable("this is a ZIP archive. Unpack it first".into()));
        }
        _ if !knows_all || named_headerless => None,
        bytes if usgs_dem::begins_a_model(bytes) => Some(Format::UsgsDem),
        _ if is_text && xyz::begins_a_list(&words) => Some(Format::Xyz),
        _ => None,
    };
    match (signed, named) {
        (Some(format), _) => Ok(format),
        (None, _) if is_text && trust_short_signatures && words.trim_start().starts_with('<') => {
            Err(Error::Unreadable(
                "this is a web page or other text, not a terrain. Download it again".into(),
            ))
        }
        (None, Some(format @ (Format::Asc | Format::Xyz | Format::Bil))) => Ok(format),
        (None, Some(Format::UsgsDem)) => Ok(if is_text { Format::UsgsDem } else { Format::Bil }),
        (None, Some(format)) if named_headerless => Ok(format),
        (None, None) if input.beside.header.is_some() => Ok(Format::Bil),
        (None, Some(format)) => Err(Error::curable(
            Error::Unreadable,
            note!("the name says {}, but the content is something else", format.summary())
                + by_flag!(". {BARE}"),
        )),
        (None, None) => Err(Error::curable(
            Error::Unreadable,
            note!(
                "neither the name nor the content is of a terrain format. simterra reads {READABLE}"
            ) + by_flag!(". {BARE}"),
        )),
    }
}
