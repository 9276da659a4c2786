//! The list of a land's plots, and its numbered map.

use std::fmt::Write;

use crate::{
    Dressed, Heightmap, Result,
    land::geometry::line,
    opensim::Layout,
    render::{Picture, Preview, draw_plots},
};

/// A map has this many pixels for each metre, and no more than so many a side.
const MAP_SCALE: f32 = 4.0;
const MOST_PIXELS: f32 = 4096.0;

/// One parcel. A plot that lies across a border has one in each region.
pub(crate) struct ListedPlot {
    pub(crate) number: usize,
    pub(crate) name: String,
    /// Its name or its location, in an estate.
    pub(crate) region: Option<String>,
    pub(crate) area: usize,
    /// These count from the region's corner, as a viewer does.
    pub(crate) middle: [f32; 2],
    pub(crate) bounds: [[f32; 2]; 2],
    pub(crate) level: f32,
}

/// `landscape` is that of an estate.
pub(crate) fn list(dressed: &Dressed, landscape: Option<&Layout>) -> Vec<ListedPlot> {
    let names: Vec<String> = landscape
        .iter()
        .flat_map(|layout| layout.placed())
        .map(|(region, ..)| region.name().map_or_else(|| region.at().to_string(), Into::into))
        .collect();
    let mut listed = Vec::new();
    for plot in &dressed.plots {
        for (index, (square, _)) in dressed.regions.iter().enumerate() {
            let squares = plot.squares.within(square.corner, square.size);
            listed.extend((squares.area() > 0).then(|| ListedPlot {
                number: plot.number,
                name: plot.name.clone(),
                region: names.get(index).cloned(),
                area: squares.area(),
                middle: squares.middle(),
                bounds: line::bounds(&squares.rectangles().flatten().collect::<Vec<_>>()),
                level: (plot.level * 100.0).round() / 100.0,
            }));
        }
    }
    listed
}

/// A spreadsheet would run a cell that begins like a formula, and turn one with no letters into a number or a date.
fn as_text(text: &str) -> String {
    let is_a_location = text
        .split_once(',')
        .is_some_and(|(x, y)| x.parse::<u32>().is_ok() && y.parse::<u32>().is_ok());
    let is_risky =
        text.trim_start().starts_with(['=', '+', '-', '@']) || !text.contains(char::is_alphabetic);
    let text = if is_a_location {
        format!("at {text}")
    } else if is_risky {
        format!("'{text}")
    } else {
        text.into()
    };
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// With the byte-order mark by which Excel knows UTF-8.
pub(crate) fn to_csv(plots: &[ListedPlot]) -> String {
    let mut csv =
        String::from("\u{feff}number,name,area,x,y,height,west,south,east,north,region\r\n");
    for ListedPlot {
        number,
        name,
        region,
        area,
        middle: [x, y],
        bounds: [[west, south], [east, north]],
        level,
    } in plots
    {
        let (name, region) = (as_text(name), region.as_deref().map(as_text).unwrap_or_default());
        write!(csv, "{number},{name},{area},{x:.0},{y:.0},{level},{west},{south},{east},{north},{region}\r\n").expect("a string takes any text");
    }
    csv
}

pub(crate) fn numbered_map(land: &Heightmap, water: f32, dressed: &Dressed) -> Result<Picture> {
    let scale = MAP_SCALE.min(MOST_PIXELS / land.width().max(land.height()) as f32);
    let mut map = Preview { water, scale, ..Preview::default() }.draw(land)?;
    dressed.draw(land, water, &mut map);
    draw_plots(
        dressed.plots.iter().map(|plot| (plot.number, &plot.squares, plot.squares.middle())),
        land.width(),
        &mut map,
    );
    Ok(map)
}
