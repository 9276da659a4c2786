use std::{
    fs,
    io::{Cursor, Write},
    path::{Path, PathBuf},
};

use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;
use simterra::{
    Heightmap, Preset, Recipe,
    format::{self, Format, ReadOptions, TerrainFile, WriteOptions},
};
use zip::{ZipWriter, write::SimpleFileOptions};

pub(crate) fn cases(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub(crate) fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name)
}

pub(crate) fn read(path: impl AsRef<Path>) -> Heightmap {
    format::read(path, &ReadOptions::default()).unwrap().heightmap
}

pub(crate) fn decode(bytes: &[u8], name: &str) -> simterra::Result<TerrainFile> {
    format::read_from(Cursor::new(bytes), name, &ReadOptions::default())
}

pub(crate) fn encode(terrain: &Heightmap, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    format::write(terrain, format, &WriteOptions::default(), &mut bytes).unwrap();
    bytes
}

pub(crate) fn marker() -> Heightmap {
    let block = |x, y| (20..40).contains(&x) && (200..230).contains(&y);
    Heightmap::from_fn(256, 256, |x, y| {
        10.0 + x as f32 / 16.0 + y as f32 / 64.0 + if block(x, y) { 60.0 } else { 0.0 }
    })
    .unwrap()
}

/// Smooth ground from about 15 to 50 m, unlike itself under any flip or turn.
pub(crate) fn rolling(width: usize, height: usize) -> Heightmap {
    let wave = |x: f32, y: f32| {
        28.0 + 9.0 * (x / 23.0 + y / 61.0).sin() + 5.0 * (y / 17.0).cos() + x / 70.0
    };
    Heightmap::from_fn(width, height, |x, y| wave(x as f32, y as f32)).unwrap()
}

pub(crate) fn land(preset: Preset, seed: u64, change: impl FnOnce(&mut Recipe)) -> Heightmap {
    let mut recipe = Recipe::new(preset, seed);
    change(&mut recipe);
    simterra::generate(&recipe).unwrap().heightmap
}

pub(crate) fn largest_difference(a: &Heightmap, b: &Heightmap) -> f32 {
    assert_eq!(a.heights().dim(), b.heights().dim());
    a.heights().iter().zip(b.heights()).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max)
}

/// A gzipped tar of these entries, in this order.
pub(crate) fn archive(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut tar =
        tar::Builder::new(flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast()));
    for (path, content) in entries {
        let mut header = tar::Header::new_gnu();
        header.set_size(content.len() as u64);
        tar.append_data(&mut header, path, *content).unwrap();
    }
    tar.into_inner().unwrap().finish().unwrap()
}

pub(crate) fn zip(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in entries {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

/// One text, saved in the ways that Windows programs save it.
pub(crate) fn as_people_save_it(text: &str) -> Vec<Vec<u8>> {
    let windows = text.replace('\n', "\r\n");
    let marked = format!("\u{feff}{windows}");
    vec![
        windows.clone().into(),
        marked.clone().into(),
        text.replace('\n', "\r").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ]
}

/// An empty folder to run the program in.
pub(crate) struct Desk(tempfile::TempDir);

pub(crate) struct Run {
    pub(crate) code: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Desk {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn put(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    /// Under their own names.
    pub(crate) fn put_fixtures(&self, folder: &str, names: &[&str]) {
        for name in names {
            self.put(name, fs::read(fixture(folder).join(name)).unwrap());
        }
    }

    pub(crate) fn put_terrain(&self, name: &str, terrain: &Heightmap) {
        self.put(name, encode(terrain, Format::of_path(Path::new(name)).unwrap()));
    }

    pub(crate) fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn terrain(&self, name: &str) -> Heightmap {
        read(self.path(name))
    }

    pub(crate) fn names_in(&self, folder: &str) -> Vec<String> {
        let mut names: Vec<String> = self
            .path(folder)
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    pub(crate) fn run(&self, line: &str) -> Run {
        let output = assert_cmd::cargo::cargo_bin_cmd!("simterra")
            .args(shlex::split(line).unwrap())
            .current_dir(self.0.path())
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            code: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    #[track_caller]
    pub(crate) fn ok(&self, line: &str) -> Run {
        let run = self.run(line);
        assert_eq!(run.code, 0, "{line}: {}", run.err);
        run
    }

    #[track_caller]
    pub(crate) fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{line} --json")).out).unwrap()
    }

    /// The command must exit with `code`, say each of `words`, and leave nothing behind.
    #[track_caller]
    pub(crate) fn fails(&self, line: &str, code: i32, words: &[&str]) {
        let before = self.names_in("");
        let run = self.run(line);
        assert!(
            run.code == code && words.iter().all(|word| run.err.contains(word)),
            "{line}: exit {}: {}",
            run.code,
            run.err
        );
        assert_eq!(self.names_in(""), before, "{line}");
    }
}
