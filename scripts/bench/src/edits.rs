//! Replaying strokes, and keeping the builds of a crowded region.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use anyhow::Result;
use flate2::{Compression, read::GzDecoder, write::GzEncoder};
use simterra::{Preset, Recipe, Stroke, Tool};

use crate::{
    table::{Target, Target::AtMost, row},
    timing::{Shell, race, time},
};

const BRUSHES: [Tool; 7] = [
    Tool::Raise,
    Tool::Lower,
    Tool::Flatten,
    Tool::Smooth,
    Tool::Roughen,
    Tool::Erode,
    Tool::Restore,
];
const PARTS: usize = 50_000;
const ASSET_BYTES: u64 = 400_000_000;

/// 1,000 strokes of 100 m by 20 m, scattered over 1024 m, with these tools in turn.
fn strokes(tools: &[Tool]) -> Vec<Stroke> {
    let stroke = |number: usize| {
        let [x, y] = [0.754_877_7, 0.569_840_3]
            .map(|step: f32| 110.0 + 800.0 * (number as f32 * step).fract());
        let (sine, cosine) = (number as f32 * 2.4).sin_cos();
        Stroke::new(
            tools[number % tools.len()],
            [[x, y], [x + 100.0 * cosine, y + 100.0 * sine]],
            20.0,
        )
    };
    (0..1000).map(stroke).collect()
}

/// The milliseconds that the strokes add, and those of the land alone.
fn replay(tools: &[Tool]) -> Result<[f64; 2]> {
    let mut plain = Recipe::new(Preset::Island, 1);
    plain.size = 1024;
    let mut edited = plain.clone();
    edited.edits = strokes(tools);
    let make = |recipe| time(|| Ok(simterra::generate(recipe)?));
    let [both, land] = race(9, [&|| make(&edited), &|| make(&plain)])?;
    Ok([both - land, land])
}

/// The village with its house of three parts copied all over it, and one large asset.
fn write_crowded_archive(path: &Path) -> Result<()> {
    let village =
        File::open(concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/opensim/village.oar"))?;
    let mut crowded = tar::Builder::new(GzEncoder::new(File::create(path)?, Compression::fast()));
    let mut add = |name: &str, length: u64, content: &mut dyn Read| {
        let mut header = tar::Header::new_gnu();
        header.set_size(length);
        crowded.append_data(&mut header, name, content)
    };
    for entry in tar::Archive::new(GzDecoder::new(village)).entries()? {
        let mut entry = entry?;
        let name = entry.path()?.to_string_lossy().into_owned();
        if name.starts_with("objects/House") {
            let house = io::read_to_string(entry)?;
            for number in 0..PARTS / 3 + 1 {
                let place = format!("<X>{}</X><Y>{}</Y>", 20 + number % 100, 20 + number / 100);
                let moved = house.replace("<X>60</X><Y>180</Y>", &place);
                add(&format!("objects/{number}.xml"), moved.len() as u64, &mut moved.as_bytes())?;
            }
        } else if entry.header().entry_type().is_file() {
            add(&name, entry.size(), &mut entry)?;
        }
    }
    add("assets/large.jp2", ASSET_BYTES, &mut io::repeat(7).take(ASSET_BYTES))?;
    crowded.into_inner()?.finish()?;
    Ok(())
}

pub fn run(shell: &Shell) -> Result<()> {
    row(
        "1,000 strokes of the seven brushes, 1024",
        replay(&BRUSHES)?,
        "ms",
        "`island`",
        AtMost(3.0),
    );
    for tool in BRUSHES {
        let target = if tool == Tool::Erode { AtMost(3.0) } else { Target::None };
        row(&format!("... all `{tool}`"), replay(&[tool])?, "ms", "`island`", target);
    }
    let archive = shell.folder.join("crowded.oar");
    write_crowded_archive(&archive)?;
    let line =
        "simterra generate --preset mountains --seed 1 --keep-builds crowded.oar -q -o x.r32";
    let unpack =
        || time(|| Ok(io::copy(&mut GzDecoder::new(File::open(&archive)?), &mut io::sink())?));
    let [whole, unpacking] = race(5, [&|| shell.run(line, "x.r32"), &unpack])?;
    row(
        "Keeping 50,000 parts, beyond unpacking",
        [whole - unpacking, 2000.0],
        "ms",
        "limit",
        AtMost(1.0),
    );
    let memory = [shell.peak_memory(line, "x.r32")?, ASSET_BYTES as f64].map(|bytes| bytes / 1e6);
    row("... peak memory", memory, "MB", "its one asset", AtMost(0.25));
    Ok(())
}
