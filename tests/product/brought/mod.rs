//! The files that people bring: surveys, map tiles, downloads, an editor's exports and drawings.

mod downloads;
mod drawings;
mod elevation;
mod exports;
mod headers;
mod idle_flags;
mod old_recipes;
mod points;
mod real_places;
mod surveys;
mod tiles;

use simterra::{
    Heightmap,
    format::{self, ReadOptions, TerrainFile},
};

use crate::support::{Desk, fixture};

fn open(name: &str) -> TerrainFile {
    format::read(fixture(name), &ReadOptions::default()).unwrap()
}

fn tells(file: &TerrainFile, words: &str) -> bool {
    file.notes.iter().any(|note| note.contains(words))
}

/// A desk with these files of `fixtures/brought` on it.
fn desk_with(names: &[&str]) -> Desk {
    let desk = Desk::new();
    desk.put_fixtures("brought", names);
    desk
}

/// The ground as an ESRI text grid, with its south-west corner at this place.
fn text_grid(ground: &Heightmap, [west, south]: [f64; 2], cell: f64) -> String {
    let (width, height) = (ground.width(), ground.height());
    let rows = ground
        .heights()
        .rows()
        .into_iter()
        .map(|row| row.iter().map(f32::to_string).collect::<Vec<_>>().join(" ") + "\n");
    let rows: String = rows.collect::<Vec<_>>().into_iter().rev().collect();
    format!(
        "ncols {width}\nnrows {height}\nxllcorner {west}\nyllcorner {south}\ncellsize {cell}\n{rows}"
    )
}

/// Top row first.
fn png(side: usize, colour: impl Fn(usize, usize) -> [u8; 4]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, side as u32, side as u32);
    encoder.set_color(png::ColorType::Rgba);
    let pixels: Vec<u8> = (0..side * side).flat_map(|at| colour(at % side, at / side)).collect();
    encoder.write_header().unwrap().write_image_data(&pixels).unwrap();
    bytes
}
