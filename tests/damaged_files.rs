//! Cut-off and altered files give an error or a terrain: never a panic, a hang or a huge allocation.
//! This is one test in a binary of its own, because it watches the whole process's memory.

use std::{
    fs,
    io::{Cursor, Write},
    path::{Path, PathBuf},
};

use proptest::{
    prelude::*,
    sample::Index,
    test_runner::{Config, RngSeed, TestRunner},
};
use simterra::{
    Engine, Error, Recipe, Span,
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

/// For a longer pass: `DAMAGE_CASES=20000 DAMAGE_SEED=2 cargo test --test damaged_files`.
fn setting(name: &str, usual: u64) -> u64 {
    std::env::var(name).map_or(usual, |text| text.parse().unwrap())
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures")
}

/// A grid or its `.hdr` or `.prj` comes in a ZIP with the rest of those, and a tile with its neighbour.
fn as_it_arrives(name: &str, bytes: Vec<u8>) -> (&str, Vec<u8>) {
    if name == "unpacked" {
        return (name, gzip(&bytes));
    }
    let mut files = vec![(name.to_owned(), bytes)];
    for ending in ["bil", "bsq", "dat", "img", "flt", "bt", "hdr", "prj"] {
        let other = Path::new(name).with_extension(ending).to_str().unwrap().to_owned();
        let content = fs::read(fixtures().join("surveys").join(&other)).ok();
        files.extend(content.filter(|_| other != name).map(|content| (other, content)));
    }
    files.extend((name == "tile.asc").then(|| ("east.asc".into(), tile(3))));
    if files.len() == 1 {
        return (name, files.remove(0).1);
    }
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(&content).unwrap();
    }
    ("a.zip", zip.finish().unwrap().into_inner())
}

fn tile(west: usize) -> Vec<u8> {
    let rows = "10.25 11.25 12.25\n".repeat(9);
    format!("ncols 3\nnrows 9\nxllcorner {west}\nyllcorner 0\ncellsize 1\n{rows}").into()
}

fn samples() -> Vec<(String, Vec<u8>)> {
    let named = |path: PathBuf| {
        (path.file_name().unwrap().to_str().unwrap().to_owned(), fs::read(path).unwrap())
    };
    let files_in = |folder| {
        let mut paths: Vec<_> = fixtures()
            .join(folder)
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().path())
            .collect();
        paths.sort();
        paths.into_iter().filter(|path| path.extension().unwrap() != "txt")
    };
    // The stride shares no factor with the matrix's sides, so it meets every type, compression and tiling.
    let mut samples: Vec<_> =
        files_in("other-tools").chain(files_in("geotiff").step_by(11)).map(named).collect();
    // The first three of each format, and OpenEXR in each of its compressions.
    let is_wanted = |name: &str| {
        name.ends_with(".exr") || ["-0.", "-1.", "-2."].iter().any(|turn| name.contains(turn))
    };
    samples.extend(files_in("surveys").map(named).filter(|(name, _)| is_wanted(name)));
    samples.push(("tile.asc".into(), tile(0)));
    let shades: Vec<u8> = (0..40 * 40).map(|at| (at % 40 + at / 40 * 2) as u8).collect();
    samples.push(("grey.raw".into(), shades.clone()));
    samples.push(("rgb.raw".into(), shades.iter().flat_map(|&shade| [shade; 3]).collect()));
    samples.push(("planar.raw".into(), [shades, vec![128; 1600], vec![20; 11 * 1600]].concat()));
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
            cases: setting("DAMAGE_CASES", 300) as u32,
            rng_seed: RngSeed::Fixed(setting("DAMAGE_SEED", 1)),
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
                let (name, bytes) = as_it_arrives(&name, bytes);
                let outcome = read(&bytes, name, salvage, 200);
                prop_assert!(outcome.err().is_none_or(|error| error.to_string().len() > 20));
                Ok(())
            },
        );
        outcome.unwrap_or_else(|failure| panic!("{name}: {failure}"));
    }
}

fn half_a_file_is_never_taken_for_a_whole_one() {
    let holds_heights =
        |name: &str| !["unpacked", ".hdr", ".prj"].iter().any(|end| name.ends_with(end));
    for (name, whole) in samples().into_iter().filter(|(name, _)| holds_heights(name)) {
        let (shown, half) = as_it_arrives(&name, whole[..whole.len() * 5 / 9].into());
        assert!(read(&half, shown, false, 20).is_err(), "{name}");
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
    let mut zip = patched("bumps.zip", 0, b"PK");
    let entry = zip.windows(4).position(|four| four == b"PK\x01\x02").unwrap();
    zip[entry + 24..entry + 28].copy_from_slice(&(3u32 << 30).to_le_bytes());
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
        ("zip", zip),
        ("bt", patched("terrain-0.bt", 10, &20000u32.to_le_bytes())),
        ("hf2", patched("l3dt-0.hf2", 6, &20000u32.to_le_bytes())),
        ("dem", patched("usgs-0.dem", 858, b" 20000")),
        ("hdr", as_it_arrives("esri-0.hdr", b"ncols 20000\nnrows 20000\n".into()).1),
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
    let beyond =
        |west| format!("ncols 16000\nnrows 16000\nxllcorner {west}\nyllcorner 0\ncellsize 1\n1 2");
    let folder = tempfile::tempdir().unwrap();
    for west in [0, 16000] {
        fs::write(folder.path().join(format!("{west}.asc")), beyond(west)).unwrap();
    }
    MEMORY.reset_peak_usage();
    let joined = format::read(folder.path(), &ReadOptions::default()).map(drop).unwrap_err();
    assert!(
        joined.to_string().contains("32000 x 16000") && MEMORY.peak_usage() < 4 << 20,
        "{joined}"
    );
}

fn altered_recipes_never_do_harm() {
    let folder = fixtures().join("recipes");
    let words = prop::sample::select(
        &[
            "nan",
            "-1",
            "1e39",
            "0",
            "[]",
            "[[1]]",
            "{}",
            "\"auto\"",
            "\"\"",
            "true",
            "-2147483648",
            "99999999999999999999",
        ][..],
    );
    for name in [
        "every-tool.toml",
        "every-feature.toml",
        "evolved-neighbours.toml",
        "kept-builds.toml",
        "from-sketch.toml",
    ] {
        let text = fs::read_to_string(folder.join(name)).unwrap();
        let config = Config {
            cases: setting("DAMAGE_CASES", 300) as u32,
            rng_seed: RngSeed::Fixed(setting("DAMAGE_SEED", 1)),
            failure_persistence: None,
            ..Config::default()
        };
        let changes =
            (any::<Index>(), words.clone(), prop::option::of((any::<Index>(), any::<char>())));
        let outcome = TestRunner::new(config).run(&changes, |(line, word, slip)| {
            let mut lines: Vec<String> = text.lines().map(String::from).collect();
            let line = line.get_mut(&mut lines);
            *line = format!("{} = {word}", line.split(" =").next().unwrap());
            let mut letters: Vec<char> = lines.join("\n").chars().collect();
            slip.into_iter().for_each(|(place, letter)| *place.get_mut(&mut letters) = letter);
            if let Ok(recipe) = Recipe::from_toml(&String::from_iter(letters), &folder, None) {
                prop_assert!(Recipe::from_toml(&recipe.to_toml(&folder), &folder, None).is_ok());
            }
            Ok(())
        });
        outcome.unwrap_or_else(|failure| panic!("{name}: {failure}"));
    }
}

#[test]
fn damaged_files() {
    claims_past_the_limit_are_refused_without_allocating();
    half_a_file_is_never_taken_for_a_whole_one();
    altered_files_never_do_harm();
    altered_recipes_never_do_harm();
}
