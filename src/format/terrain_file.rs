//! What comes out of a file.

use uuid::Uuid;

use super::{ByteOrder, Format, RawChannels, Rules, Seeing};
use crate::{
    Heightmap, MAX_SIDE, Result,
    base::{grid::Grid, note::Note},
    heightmap::fill_holes,
    opensim::{Corners, DEFAULT_WATER},
};

/// A terrain, and what else its file told.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TerrainFile {
    /// The heights, one for each sample in the file.
    pub heightmap: Heightmap,
    /// What the file really is, whatever its name.
    pub format: Format,
    /// The water level, in formats that hold one.
    pub water: Option<f32>,
    /// For real elevation data: the metres between samples, to the east and to the north.
    pub cell_size: Option<(f32, f32)>,
    /// For Linden RAW: the channels besides the height.
    pub raw_channels: Option<RawChannels>,
    /// For an archive: how many linked objects the region holds.
    pub objects: Option<usize>,
    /// What was assumed or mended in reading, for the user to hear.
    pub notes: Vec<String>,
    /// `notes` is made from these when the reading ends.
    pub(crate) typed_notes: Vec<Note>,
    /// For an archive: its texture heights.
    pub(crate) corners: Option<Corners>,
    pub(crate) origin: Origin,
}

/// How the heights came out of the file, which shapes the advice about it.
#[derive(Debug, Clone, Default)]
pub(crate) struct Origin {
    /// Those that it was read by, and is to be repaired by.
    pub(crate) rules: Rules,
    /// It was made of several tiles.
    pub(crate) is_joined: bool,
    /// Samples that held no height.
    pub(crate) holes: usize,
    /// Where some of them, or of the missing ones, were.
    pub(crate) hole_places: Vec<(usize, usize)>,
    pub(crate) big_endian_floats: bool,
    /// The samples were shades from black to white, with no record of what those mean.
    pub(crate) plain_picture: bool,
    /// The samples were shares of a span, so `ReadOptions::range` has been applied.
    pub(crate) spanned: bool,
    /// `ReadOptions::unit` has been applied.
    pub(crate) has_its_unit: bool,
    /// The heights were taken as metres, and may well be feet.
    pub(crate) unit_in_doubt: bool,
    /// What a picture's colours make it, if its brightness would mislead.
    pub(crate) drawing: Option<Seeing>,
    pub(crate) is_see_through: bool,
    /// Its ink is an outline, which was filled.
    pub(crate) is_an_outline: bool,
    /// It was taken as ink because it looks like thin lines on paper.
    pub(crate) is_a_pen_drawing: bool,
    /// For a file with no header, where it matters.
    pub(crate) byte_order: Option<ByteOrder>,
    /// For an archive: its region's name, with `?` for each letter outside ASCII.
    pub(crate) region_name: Option<String>,
    /// For an archive: its region's UUID. Before OpenSim 0.7.5 it is a random one.
    pub(crate) region_uuid: Option<String>,
    /// For an archive: its ground textures, and the second set that OpenSim has from 0.9.3 on.
    pub(crate) textures: Option<[Uuid; 4]>,
    pub(crate) materials: Option<[Uuid; 4]>,
    /// For an archive: the id of its telehub's object.
    pub(crate) telehub: Option<Uuid>,
    /// It is an archive that we dressed.
    pub(crate) dressing: Option<Dressing>,
    /// For the archive of a megaregion: the metres east and north that it declares. It holds less ground.
    pub(crate) megaregion: Option<(usize, usize)>,
}

impl TerrainFile {
    /// Takes heights that may have holes, of which `missing` are the lost end of the file.
    pub(super) fn new(format: Format, mut heights: Grid, missing: usize) -> Result<Self> {
        let (holes, hole_places) = fill_holes(&mut heights)?;
        let holes = holes - missing;
        let mut notes = Vec::new();
        if holes > 0 {
            notes.push(note!("Filled {holes} samples that held no height (NaN, infinity or no-data) from the ground around them."));
        }
        if missing > 0 {
            notes.push(note!("The file is cut off. Filled the missing {missing} of {} samples from the ground beside them.", heights.len()));
        }
        let (heightmap, origin) =
            (Heightmap::from_grid(heights), Origin { holes, hole_places, ..Origin::default() });
        Ok(Self {
            heightmap,
            format,
            water: None,
            cell_size: None,
            raw_channels: None,
            objects: None,
            notes: Vec::new(),
            typed_notes: notes,
            corners: None,
            origin,
        })
    }

    /// Whether its heights count from the level of a real sea.
    pub(crate) fn is_real_ground(&self) -> bool {
        self.cell_size.is_some() || matches!(self.format, Format::TerrainRgb | Format::Terrarium)
    }

    /// The height of its sea, if that is stored as a level floor: at 0 m in real ground, or else at the `water`.
    pub(crate) fn level_sea(&self, water: f32) -> Option<f32> {
        let level = if self.is_real_ground() { 0.0 } else { water };
        self.heightmap.has_a_level_sea(level).then_some(level)
    }

    pub(crate) fn megaregion_note(&self) -> Option<Note> {
        let ((east, north), side) = (self.origin.megaregion?, self.heightmap.width());
        Some(note!(
            "This is the archive of a megaregion of {east} x {north} m, and it holds only the ground of the south-west {side} x {side} m. The ground under builds beyond that is not in it. Save the terrain of each of the other regions too."
        ))
    }

    /// The water level to show it with, if none is given.
    pub(crate) fn usual_water(&self) -> f32 {
        self.water.or_else(|| self.level_sea(DEFAULT_WATER)).unwrap_or(DEFAULT_WATER)
    }

    /// The water level that the land was made for. OpenSim writes 20 m into every RAW, whatever the
    /// region's own level, so there that value tells nothing.
    pub(crate) fn known_water(&self) -> Option<f32> {
        self.water.filter(|&water| self.raw_channels.is_none() || water != DEFAULT_WATER)
    }

    pub(crate) fn has_the_ground_of(&self, other: &Self) -> bool {
        (&self.heightmap, self.cell_size, self.origin.plain_picture)
            == (&other.heightmap, other.cell_size, other.origin.plain_picture)
    }

    /// The terrain on square cells, and their size in metres. Only real elevation data has any other.
    pub fn on_square_cells(self) -> Result<(Heightmap, f32)> {
        let Some((east, north)) = self.cell_size else { return Ok((self.heightmap, 1.0)) };
        let (across, along) =
            (self.heightmap.width() as f32 * east, self.heightmap.height() as f32 * north);
        // Near the poles cells are slivers, and their width would ask for a huge grid.
        let cell =
            east.min(north).max(east.max(north) / 4.0).max(across.max(along) / MAX_SIDE as f32);
        let count = |metres: f32| ((metres / cell).round() as usize).max(2);
        Ok((self.heightmap.resampled(count(across), count(along))?, cell))
    }
}

/// What an archive that we dressed holds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Dressing {
    /// Only the plots, roads and water of its edits.
    LaidOut,
    WithAClimate,
}
