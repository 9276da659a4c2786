//! Cut-off and altered files give an error or a terrain: never a panic, a hang or a huge allocation.
//! This is one test in a binary of its own, because it watches the whole process's memory.

use std::{
    fs,
    io::{Cursor, Write},
    path::Path,
};

use proptest::{
    prelude::*,
    sample::Index,
    test_runner::{Config, RngSeed, TestRunner},
};
use simterra::{
    Engine, Error, Span,
    format::{self, Format, ReadOptions, WriteOptions},
};

#[global_allocator]
static MEMORY: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

fn read(bytes: &[u8], name: &str, salvage: bool, most_megabytes: usize) -> simterra::Result<()> {
    let mut options = ReadOptions::default();
    options.salvage = salvage;
    MEMORY.reset_peak_usage();
    let file = format::read_from(Cursor::new(bytes), name, &options);
    assert!(
        MEMORY.peak_usage() < most_megabytes << 20,
        "{name} took {} bytes",
        MEMORY.peak_usage()
    );
    file.map(|file| assert!(file.heightmap.heights().iter().all(|height| height.is_finite())))
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn samples() -> Vec<(String, Vec<u8>)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/other-tools");
    let named = |path: std::path::PathBuf| {
        (path.file_name().unwrap().to_str().unwrap().to_owned(), fs::read(path).unwrap())
    };
    let mut samples: Vec<_> =
        folder.read_dir().unwrap().map(|entry| named(entry.unwrap().path())).collect();
    let terrain = Engine::default().heightmap(1, 40, 40, Span::OPENSIM).unwrap();
    for (name, format) in [
        ("a.r32", Format::R32),
        ("a.raw", Format::LindenRaw),
        ("b.raw", Format::R16),
        ("a.hgt", Format::R16),
        ("a.ter", Format::Terragen),
        ("a.png", Format::Png),
        ("a.oar", Format::Oar),
    ] {
        let mut bytes = Vec::new();
        format::write(&terrain, format, &WriteOptions::default(), &mut bytes).unwrap();
        samples.push((name.into(), bytes));
    }
    // Altered before it is packed, the damage gets past gzip's checksum.
    let mut unpacked = Vec::new();
    std::io::copy(&mut flate2::read::GzDecoder::new(&samples.last().unwrap().1[..]), &mut unpacked)
        .unwrap();
    samples.push(("unpacked".into(), unpacked));
    samples
}

fn altered_files_never_do_harm() {
    let changes = prop::collection::vec(
        (any::<Index>(), any::<bool>(), prop_oneof![Just(0u8), Just(255), any::<u8>()]),
        0..5,
    );
    for (name, whole) in samples() {
        let config = Config {
            cases: 300,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..Config::default()
        };
        let outcome = TestRunner::new(config).run(
            &(prop::option::of(any::<Index>()), &changes, any::<bool>()),
            |(cut, changes, salvage)| {
                let mut bytes = whole.clone();
                for (place, in_header, value) in changes {
                    bytes
                        [place.index(if in_header { whole.len().min(160) } else { whole.len() })] =
                        value;
                }
                bytes.truncate(cut.map_or(whole.len(), |cut| cut.index(whole.len())));
                let outcome = read(
                    &if name == "unpacked" { gzip(&bytes) } else { bytes },
                    &name,
                    salvage,
                    200,
                );
                prop_assert!(outcome.err().is_none_or(|error| error.to_string().len() > 20));
                Ok(())
            },
        );
        outcome.unwrap_or_else(|failure| panic!("{name}: {failure}"));
    }
}

fn half_a_file_is_never_taken_for_a_whole_one() {
    for (name, whole) in samples().into_iter().filter(|(name, _)| name != "unpacked") {
        assert!(read(&whole[..whole.len() * 5 / 9], &name, false, 20).is_err(), "{name}");
    }
}

fn claims_past_the_limit_are_refused_without_allocating() {
    let patched = |name: &str, at: usize, patch: &[u8]| {
        let mut bytes = samples().into_iter().find(|sample| sample.0 == name).unwrap().1;
        bytes[at..at + patch.len()].copy_from_slice(patch);
        bytes
    };
    let mut png = patched("a.png", 16, &20000u32.to_be_bytes());
    let checksum = crc32fast::hash(&png[12..29]);
    png[29..33].copy_from_slice(&checksum.to_be_bytes());
    let claim = |path: &str, size: u64| {
        let mut header = tar::Header::new_gnu();
        header.set_path(path).unwrap();
        header.set_size(size);
        header.set_cksum();
        gzip(header.as_bytes())
    };
    for (name, bytes) in [
        ("png", png),
        ("ter", patched("a.ter", 28, &20000u16.to_le_bytes())),
        ("bmp", patched("blocks-palette.bmp", 18, &20000u32.to_le_bytes())),
        ("gif", patched("blocks.gif", 6, &20000u16.to_le_bytes())),
        ("asc", b"ncols 99999999999\nnrows 99999\ncellsize 1\n1 2 3".to_vec()),
        ("oar terrain", claim("terrains/a.r32", 2 << 30)),
        ("oar asset", claim("assets/a", 7 << 30)),
        ("oar settings", claim("archive.xml", 1 << 30)),
    ] {
        let outcome = read(&bytes, name, true, 2);
        assert!(matches!(outcome, Err(Error::TooLarge(_))), "{name}: {outcome:?}");
    }
    // Within the limit, but far more than the file could hold.
    assert!(matches!(
        read(b"ncols 16384\nnrows 16384\ncellsize 1\n1 2 3", "a.asc", true, 2),
        Err(Error::CutOff(_))
    ));
    assert!(matches!(
        read(&patched("blocks.gif", 6, &[0, 64, 0, 64]), "a.gif", true, 2),
        Err(Error::CutOff(_))
    ));
}

#[test]
fn damaged_files() {
    claims_past_the_limit_are_refused_without_allocating();
    half_a_file_is_never_taken_for_a_whole_one();
    altered_files_never_do_harm();
}
