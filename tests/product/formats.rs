//! The formats that simterra writes, against OpenSim's own files.

use std::{fs, io::Cursor};

use proptest::prelude::*;
use simterra::{
    Engine, Heightmap, Span,
    format::{self, ByteOrder, Format, PngDepth, RawMultiplier, ReadOptions, WriteOptions},
    opensim::TextureHeights,
};

use crate::support::*;

#[test]
fn readers_give_exactly_what_opensim_held() {
    assert_eq!(read(fixture("opensim/marker.r32")), marker());
    assert_eq!(read(fixture("opensim/marker.oar")), marker());
    for (saved, held) in
        [("raw", "raw"), ("png", "png"), ("ter", "ter"), ("bmp", "png"), ("tif", "png")]
    {
        let (found, expected) =
            (format!("opensim/marker.{saved}"), format!("opensim/marker-{held}-loaded.r32"));
        assert_eq!(read(fixture(&found)), read(fixture(&expected)), "{saved}");
    }
    // The GIF is dithered, so only the block can be told.
    let gif = read(fixture("opensim/marker.gif"));
    assert!(gif.heights()[[215, 30]] > 50.0 && gif.heights()[[40, 30]] < 30.0);
}

#[test]
fn the_marker_block_is_written_in_the_north_west() {
    let from_north = (255 - 215) * 256 + 30;
    let from_south = 215 * 256 + 30;
    let expected = marker().heights()[[215, 30]];
    assert_eq!(encode(&marker(), Format::R32), fs::read(fixture("opensim/marker.r32")).unwrap());

    let raw = &encode(&marker(), Format::LindenRaw)[13 * from_north..][..13];
    assert!((f32::from(raw[0]) * f32::from(raw[1]) / 128.0 - expected).abs() < 0.05);
    assert_eq!(raw[2..], [20, 0, 0, 0, 0, 255, 255, 255, 255, raw[0], raw[1]]);

    let r16 = &encode(&marker(), Format::R16)[2 * from_north..];
    assert!(
        (f32::from(u16::from_le_bytes([r16[0], r16[1]])) / 65535.0 * 128.0 - expected).abs()
            < 0.002
    );

    let mut png =
        png::Decoder::new(Cursor::new(encode(&marker(), Format::Png))).read_info().unwrap();
    let mut pixels = vec![0; 2 * 65536];
    png.next_frame(&mut pixels).unwrap();
    assert!((f32::from(pixels[2 * from_north]) * 128.0 / 255.0 - expected).abs() < 0.5);

    let (ter, theirs) =
        (encode(&marker(), Format::Terragen), fs::read(fixture("opensim/marker.ter")).unwrap());
    let word = |at: usize| f32::from(i16::from_le_bytes([ter[at], ter[at + 1]]));
    assert!(ter.len() == theirs.len() && ter[24..60] == theirs[24..60]);
    assert!((word(62) + word(64 + 2 * from_south) * word(60) / 65536.0 - expected).abs() < 0.002);
}

#[test]
fn an_oar_holds_its_manifest_first_then_water_textures_and_heights() {
    let mut options = WriteOptions::default();
    options.water = Some(12.5);
    let mut bytes = Vec::new();
    format::write(&marker(), Format::Oar, &options, &mut bytes).unwrap();
    let mut tar = tar::Archive::new(flate2::read::GzDecoder::new(&bytes[..]));
    let entries: Vec<Vec<u8>> = tar
        .entries()
        .unwrap()
        .map(|entry| {
            std::io::Read::bytes(std::io::BufReader::new(entry.unwrap()))
                .map(Result::unwrap)
                .collect()
        })
        .collect();
    let [manifest, settings] = [0, 1]
        .map(|index| roxmltree::Document::parse(str::from_utf8(&entries[index]).unwrap()).unwrap());
    let text = |xml: &roxmltree::Document, tag| {
        xml.descendants().find(|node| node.has_tag_name(tag)).unwrap().text().unwrap().to_owned()
    };
    assert_eq!(
        [
            text(&manifest, "size_in_meters"),
            text(&settings, "WaterHeight"),
            text(&settings, "ElevationHighNE")
        ],
        ["256,256", "12.5", &TextureHeights::for_land(&marker(), 12.5).range.to_string()]
    );
    assert_eq!(entries[2], fs::read(fixture("opensim/marker.r32")).unwrap());
    assert_eq!(decode(&bytes, "x.oar").unwrap().water, Some(12.5));
}

proptest! {
    #![proptest_config(cases(32))]

    #[test]
    fn round_trips_stay_within_each_formats_bound(seed: u64, width in 2..90usize, height in 2..90usize, min in 0.0..30.0f32, max in 31.0..400.0f32) {
        let terrain = Engine::default().heightmap(seed, width, height, Span::new(min, max).unwrap()).unwrap();
        let span = max.ceil().max(128.0);
        let nearest = if max <= 128.0 { 0.047 } else if max <= 256.0 { 0.071 } else { 0.114 };
        let defaults = WriteOptions::default;
        let (mut constant, mut eight_bits) = (defaults(), defaults());
        (constant.raw_multiplier, eight_bits.png_depth) = (RawMultiplier::Constant, PngDepth::Eight);
        for (format, options, bound) in [
            (Format::R32, defaults(), 0.0),
            (Format::Oar, defaults(), 0.0),
            (Format::LindenRaw, defaults(), nearest),
            (Format::LindenRaw, constant, (max / 255.0 + 1.0 / 128.0) / 2.0),
            (Format::Png, defaults(), 0.52 * span / 65535.0),
            (Format::Png, eight_bits, 0.501 * span / 255.0),
            (Format::R16, defaults(), 0.52 * span / 65535.0),
            (Format::Terragen, defaults(), 0.52 * (max - min + 3.0) / 65535.0),
        ] {
            let (mut bytes, mut reading) = (Vec::new(), ReadOptions::default());
            format::write(&terrain, format, &options, &mut bytes).unwrap();
            (reading.format, reading.size, reading.byte_order) = (Some(format), Some((width, height)), Some(ByteOrder::Little));
            reading.range = (format == Format::R16).then(|| Span::new(0.0, span).unwrap());
            let back = format::read_from(Cursor::new(bytes), "", &reading).unwrap().heightmap;
            prop_assert!(largest_difference(&terrain, &back) <= bound, "{format}");
        }
    }

    #[test]
    fn raw_stores_the_nearest_of_all_pairs(height in 0.0..508.0f32) {
        let bytes = encode(&Heightmap::from_fn(2, 2, |_, _| height).unwrap(), Format::LindenRaw);
        let error = |a: u8, b: u8| (f32::from(a) * f32::from(b) / 128.0 - height).abs();
        let best = (0..=255).flat_map(|a| (0..=a).map(move |b| error(a, b))).fold(f32::MAX, f32::min);
        prop_assert_eq!(error(bytes[0], bytes[1]), best);
    }
}

#[test]
fn a_constant_multiplier_is_the_same_throughout() {
    let desk = Desk::new();
    desk.ok("generate --seed 1 --water 25 --raw-multiplier constant -o a.raw");
    let bytes = desk.bytes("a.raw");
    assert!(bytes.chunks(13).all(|record| record[1] == bytes[1] && record[2] == 25));
}

#[test]
fn a_tall_terrain_widens_the_png_and_prints_the_rescale_line() {
    let desk = Desk::new();
    let run = desk.ok("generate --seed 1 --max-height 300 -o a.png");
    assert!(run.out.contains("terrain rescale 8.00 300.00") && run.err.contains("8 bits"));
    assert!(!desk.ok("generate --seed 1 -o b.png").out.contains("rescale"));
    desk.fails("generate --seed 1 --range 10..30 -o c.png", 1, &["--range", "clip"]);
}

#[test]
fn heights_that_raw_cannot_hold_are_refused() {
    let desk = Desk::new();
    desk.fails("generate --min-height -5 -o a.r32 -o a.raw", 1, &["0 to 508", "--min-height"]);
    desk.fails("generate --max-height 600 -o a.raw", 1, &["0 to 508", ".r32"]);
    assert!(desk.ok("generate --seed 1 --min-height -5").err.contains("0 to 508"));
    assert_eq!(desk.names_in("terrains").len(), 4);
}

#[test]
fn an_error_with_a_cure_is_of_the_variant_that_programs_match() {
    use simterra::{Error, format};
    let cut_off = &encode(&rolling(256, 256), Format::R32)[..200_000];
    let is_cut_off =
        |error: &Error| matches!(error, Error::CutOff(why) if why.contains("--salvage"));
    assert!(is_cut_off(&decode(cut_off, "a.r32").unwrap_err()));

    let desk = Desk::new();
    desk.put("a.r32", cut_off);
    let error = format::read(desk.path("a.r32"), &Default::default()).unwrap_err();
    assert!(matches!(error, Error::InFile { cause, .. } if is_cut_off(&cause)));

    let high = simterra::Heightmap::from_fn(256, 256, |_, _| 600.0).unwrap();
    let error = format::write(&high, Format::LindenRaw, &Default::default(), Vec::new());
    assert!(matches!(error, Err(Error::Mismatch(why)) if why.contains("Write .r32 instead")));
}
