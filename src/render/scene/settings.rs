//! The settings of the scenes. Heights on the page are shares of it, counted down from the top.

use crate::{
    Error, Result, Side,
    base::{choice::choice, error::check_range},
    opensim::{DEFAULT_WATER, GROUND_RANGE},
    render::Colour,
};

choice! {
    /// A kind of landscape picture.
    SceneStyle {
        /// Hills fading into fog
        Ridges = "ridges",
        /// Flat-colour mountains behind conifers
        Forest = "forest",
        /// Islands as rows of lines, for a pen plotter
        Plot = "plot",
    }
}

/// A landscape picture. Start from [`Scene::new`] and change the fields.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Scene {
    /// The kind of picture.
    pub style: SceneStyle,
    /// Each seed gives another picture.
    pub seed: u64,
    /// Width and height in pixels.
    pub size: (usize, usize),
    /// For ridges and forest: the colour of the furthest hills, or `None` for the style's own.
    pub far_colour: Option<Colour>,
    /// The colour of the nearest land, or of the pen, or `None` for the style's own.
    pub near_colour: Option<Colour>,
    /// For a terrain: the side that it is seen from.
    pub view_from: Side,
    /// For a terrain: the water level in metres.
    pub water: f32,
    /// For a terrain: metres between samples. It is 1, except for real elevation data.
    pub cell_size: f32,
    /// The terrain's own trees, as metres east and north, and a height. With `None` they are made up.
    pub(super) standing: Option<Vec<[f32; 3]>>,
    /// How much taller than usual the hills of a terrain or a plot are drawn.
    pub exaggeration: f32,
    /// For a terrain or a plot: no tree stands lower than this share of the way from the water to the top.
    pub tree_line: f32,
    /// The settings of the ridges style.
    pub ridges: Ridges,
    /// The settings of the forest style.
    pub forest: Forest,
    /// The settings of the plot style.
    pub plot: Plot,
}

/// Hills fading into fog.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Ridges {
    /// How many silhouettes there are.
    pub layers: usize,
    /// How often the furthest and the nearest skyline are broken. More rounds give finer crags.
    pub rounds: (u32, u32),
    /// How far along a segment it may break.
    pub break_at: (f32, f32),
    /// How far a break may move, as a share of the segment's length. More gives steeper hills.
    pub displacement: f32,
    /// The most that a skyline slopes before it is broken, as a rise per width.
    pub tilt: f32,
    /// From 0, flat colours, to 1, thick mist between the layers.
    pub mist: f32,
}

/// Flat-colour mountains behind conifers.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Forest {
    /// Where the far skyline lies.
    pub far_range: (f32, f32),
    /// Where the near skyline lies.
    pub near_range: (f32, f32),
    /// About how many peaks the near range has.
    pub peaks: f32,
    /// The far range's frequency as a share of the near one's. Less is smoother.
    pub far_frequency: f32,
    /// Where the far tree line lies.
    pub woods_at: f32,
    /// How many trees stand across the page in the far tree line.
    pub far_trees: usize,
    /// How many near trees come in from each side.
    pub near_trees: usize,
    /// How many different outlines the trees have, besides their mirror images.
    pub tree_kinds: usize,
}

/// Line art for a pen plotter.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Plot {
    /// The width of the paper in millimetres. Its height follows from the scene's size.
    pub paper: f32,
    /// The width of the pen in millimetres.
    pub pen: f32,
    /// How many rows are drawn.
    pub rows: usize,
    /// Layers of detail in made-up islands.
    pub octaves: u32,
    /// Each layer's strength as a share of the last.
    pub falloff: f32,
    /// The share of made-up ground that is sea.
    pub sea: f32,
    /// The height of the waves, as a share of the space between rows.
    pub wave_height: f32,
    /// How many waves there are along a row.
    pub waves: f32,
    /// What the space between rows shrinks to. Less looks from lower down.
    pub squeeze: f32,
    /// Heights shrink as `1 / (depth + offset)`, with depth from 0 to 1. Less shrinks them faster.
    pub depth_offset: f32,
    /// Whether far rows are narrower as well.
    pub perspective: bool,
    /// About how many trees there are.
    pub trees: usize,
}

/// A larger page would take over a gigabyte to paint.
const MAX_PAGE: usize = 12_000;

fn check_pair<T: PartialOrd + Copy + std::fmt::Display>(
    name: &'static str,
    (low, high): (T, T),
    range: std::ops::RangeInclusive<T>,
) -> Result<()> {
    check_range(name, low, range.clone())?;
    check_range(name, high, range)?;
    if low > high {
        Err(Error::setting(name, format!("must run from low to high, not {low}..{high}")))
    } else {
        Ok(())
    }
}

impl Scene {
    /// A scene with every default.
    pub fn new(style: SceneStyle, seed: u64) -> Self {
        Self {
            style,
            seed,
            size: (1600, 1000),
            far_colour: None,
            near_colour: None,
            view_from: Side::South,
            water: DEFAULT_WATER,
            cell_size: 1.0,
            standing: None,
            exaggeration: 1.0,
            tree_line: if style == SceneStyle::Plot { 0.15 } else { 0.04 },
            ridges: Ridges {
                layers: 5,
                rounds: (3, 6),
                break_at: (0.4, 0.6),
                displacement: 0.125,
                tilt: 0.1,
                mist: 0.6,
            },
            forest: Forest {
                far_range: (0.2, 0.4),
                near_range: (0.25, 0.5),
                peaks: 4.0,
                far_frequency: 0.8,
                woods_at: 0.62,
                far_trees: 90,
                near_trees: 7,
                tree_kinds: 6,
            },
            plot: Plot {
                paper: 297.0,
                pen: 0.3,
                rows: 80,
                octaves: 4,
                falloff: 0.5,
                sea: 0.6,
                wave_height: 0.22,
                waves: 48.0,
                squeeze: 1.0 / 3.0,
                depth_offset: 1.0,
                perspective: false,
                trees: 700,
            },
        }
    }

    /// Checks every setting. [`Scene::draw`] does this first.
    pub fn validate(&self) -> Result<()> {
        let (ridges, forest, plot) = (&self.ridges, &self.forest, &self.plot);
        check_range("size", self.size.0, 16..=MAX_PAGE)?;
        check_range("size", self.size.1, 16..=MAX_PAGE)?;
        check_range("water", self.water, GROUND_RANGE)?;
        check_range("cell_size", self.cell_size, 1e-4..=1e7)?;
        check_range("exaggeration", self.exaggeration, 0.05..=10.0)?;
        check_range("tree_line", self.tree_line, 0.0..=1.0)?;
        check_range("layers", ridges.layers, 1..=30)?;
        check_pair("rounds", ridges.rounds, 0..=12)?;
        check_pair("break_at", ridges.break_at, 0.05..=0.95)?;
        check_range("displacement", ridges.displacement, 0.0..=0.5)?;
        check_range("tilt", ridges.tilt, 0.0..=0.5)?;
        check_range("mist", ridges.mist, 0.0..=1.0)?;
        check_pair("far_range", forest.far_range, 0.0..=1.0)?;
        check_pair("near_range", forest.near_range, 0.0..=1.0)?;
        check_range("peaks", forest.peaks, 0.5..=50.0)?;
        check_range("far_frequency", forest.far_frequency, 0.1..=4.0)?;
        check_range("woods_at", forest.woods_at, 0.1..=1.0)?;
        check_range("far_trees", forest.far_trees, 0..=500)?;
        check_range("near_trees", forest.near_trees, 0..=50)?;
        check_range("tree_kinds", forest.tree_kinds, 4..=50)?;
        check_range("paper", plot.paper, 20.0..=2000.0)?;
        check_range("pen", plot.pen, 0.01..=5.0)?;
        check_range("rows", plot.rows, 2..=1000)?;
        check_range("octaves", plot.octaves, 1..=10)?;
        check_range("falloff", plot.falloff, 0.0..=1.0)?;
        check_range("sea", plot.sea, 0.0..=1.0)?;
        check_range("wave_height", plot.wave_height, 0.0..=2.0)?;
        check_range("waves", plot.waves, 1.0..=200.0)?;
        check_range("squeeze", plot.squeeze, 0.05..=1.0)?;
        check_range("depth_offset", plot.depth_offset, 0.1..=100.0)?;
        check_range("trees", plot.trees, 0..=50_000)
    }
}
