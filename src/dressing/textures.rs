//! Our textures, for the ground, rocks, roads and water. `scripts/studio/textures/` draws them.

use std::io::Write;

use hayro_jpeg2000::{DecodeSettings, Image};
use uuid::{Uuid, uuid};

use crate::{
    Result,
    opensim::{Asset, AssetKind, Content},
};

const SIDE: u32 = 512;

pub(crate) struct Texture {
    pub(crate) name: &'static str,
    /// A hash of its bytes, since OpenSim never replaces an asset that it has.
    pub(crate) id: Uuid,
    codestream: &'static [u8],
}

macro_rules! textures {
    ($($constant:ident = $name:literal, $id:literal;)+) => {
        $(pub(super) static $constant: Texture = Texture {
            name: $name,
            id: uuid!($id),
            codestream: include_bytes!(concat!("textures/", $name, ".j2c")),
        };)+
        static ALL: &[&Texture] = &[$(&$constant),+];
    };
}

textures! {
    CORAL_SAND = "coral-sand", "cd251fba-d3dc-545d-8840-64e0415ef35f";
    SAND = "sand", "7e788a65-00ff-5cc1-94b8-8386fa3f4197";
    DUNE = "dune", "44c5eeb8-7a48-5a90-a54c-fc4ebfd15aef";
    SHINGLE = "shingle", "da531cde-5bd6-5f77-8e09-f84d37e3c6a3";
    TURF = "turf", "c881fc70-b252-590f-8a1a-36675eaa34c7";
    MEADOW = "meadow", "cc7031f4-24b2-51c9-ba1c-cf063b3c85fd";
    HEATH = "heath", "f2d13d47-82d7-5176-b99f-9f0790b9e43d";
    LUSH_GRASS = "lush-grass", "bcfec8b5-b853-5369-9469-06ca4e78da16";
    JUNGLE = "jungle", "21899c48-d9d9-5263-8d5e-2698b6d4e070";
    MOSSY_ROCK = "mossy-rock", "7a5244a3-24e1-5b5e-bf8d-027d48c79628";
    SCREE = "scree", "af6f6c94-a4e3-5102-9f03-4c397bcbe512";
    SNOW = "snow", "d02b0fb2-9394-5b89-bfad-0f8007bfd40f";
    FROSTED_GRASS = "frosted-grass", "775bee3c-16df-5268-b921-4940bdf2ba1b";
    SNOWY_ROCK = "snowy-rock", "9d851216-d617-5095-9508-061ce62c3a42";
    SCRUB = "scrub", "16621683-23f4-50fa-a77b-9aaa2d9f4dcf";
    RED_EARTH = "red-earth", "3354c3df-d017-555c-a2d0-2565ded5c911";
    SANDSTONE = "sandstone", "3b304c9d-8e79-5603-ae9b-5cbb842254eb";
    GRANITE = "granite", "06ed5ed2-62e6-5b2b-871a-3e9db9db4d61";
    BASALT = "basalt", "52e2366a-b830-541b-80fc-dc949622b16f";
    PATH = "path", "6f850e1c-df14-5b7a-a6d9-4dc0af3762cf";
    GRAVEL = "gravel", "87b1d465-db32-5d41-8035-f222f0e7b31c";
    PAVING = "paving", "31167009-8d0d-5ce7-a27a-2cf4a6dc0d7d";
    RIPPLES = "ripples", "0b0469cb-4502-51b6-8e5b-e832d0facc93";
    FOAM = "foam", "4c76142e-d95e-52d9-bad4-d5ca81914e9a";
}

/// For the texture of a road, of some water or of a beach.
pub(super) fn colour_on_a_map(id: Uuid) -> [u8; 3] {
    let colours = [
        (&PATH, [158, 124, 86]),
        (&GRAVEL, [205, 196, 176]),
        (&PAVING, [150, 148, 144]),
        (&FOAM, [228, 242, 246]),
        (&RIPPLES, [88, 166, 200]),
    ];
    colours
        .into_iter()
        .find(|(texture, _)| texture.id == id)
        .map_or([232, 214, 168], |(_, colour)| colour)
}

impl Texture {
    pub(crate) fn with_id(id: Uuid) -> Option<&'static Self> {
        ALL.iter().copied().find(|texture| texture.id == id)
    }

    pub(super) fn asset(&self) -> Asset {
        let content = |id| Self::with_id(id).map_or(&[][..], |texture| texture.codestream);
        Asset { id: self.id, kind: AssetKind::Texture, content: Content::BuiltIn(content) }
    }

    /// The very pixels that a viewer will decode.
    pub(crate) fn write_png(&self, out: impl Write) -> Result<()> {
        let pixels = Image::new(self.codestream, &DecodeSettings::default())
            .and_then(|image| image.decode());
        let pixels = pixels.expect("our own textures can be decoded");
        let mut encoder = png::Encoder::new(out, SIDE, SIDE);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(png::Compression::Fast);
        let written = encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(&pixels).and_then(|()| writer.finish()));
        Ok(written.map_err(std::io::Error::other)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::opensim::NOBODY;

    #[test]
    fn each_id_is_the_hash_of_a_bare_codestream() {
        for texture in ALL {
            assert_eq!(texture.id, Uuid::new_v5(&NOBODY, texture.codestream), "{}", texture.name);
            assert!(texture.codestream.starts_with(&[0xff, 0x4f, 0xff, 0x51]));
            let first_data = texture.codestream.windows(2).position(|pair| pair == [0xff, 0x93]);
            assert!(first_data.is_some_and(|at| at < 600), "a viewer first fetches 600 bytes");
        }
    }

    #[test]
    fn each_tiles_without_a_seam() {
        for texture in ALL {
            let mut png = Vec::new();
            texture.write_png(&mut png).unwrap();
            let mut pixels = vec![0; 3 * (SIDE * SIDE) as usize];
            png::Decoder::new(std::io::Cursor::new(png))
                .read_info()
                .unwrap()
                .next_frame(&mut pixels)
                .unwrap();
            for is_upright in [false, true] {
                let shade = |a: u32, b: u32| {
                    pixels[3 * if is_upright { b * SIDE + a } else { a * SIDE + b } as usize]
                };
                let step = |line: u32| -> u32 {
                    (0..SIDE)
                        .map(|at| u32::from(shade(line, at).abs_diff(shade((line + 1) % SIDE, at))))
                        .sum()
                };
                let roughest = (0..SIDE - 1).map(step).max().unwrap();
                assert!(step(SIDE - 1) < roughest * 3 / 2, "{}", texture.name);
            }
        }
    }
}
