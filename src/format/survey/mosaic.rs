//! Joining neighbouring tiles into one ground. Their headers are read first, so a bad set is refused before it takes memory.

use ndarray::s;

use super::{Decoded, MapUnit, Placement, Survey};
use crate::{
    Error, MAX_SIDE, Result,
    base::grid,
    format::{Format, Input, ReadOptions, TerrainFile, decode, placement_of},
    heightmap::is_hole,
};

/// Visits each terrain of a set, in the same order each time.
pub(in crate::format) type Tiles<'a> =
    &'a mut dyn FnMut(&mut dyn FnMut(&mut Input) -> Result<()>) -> Result<()>;

pub(in crate::format) const MOST_TILES: usize = 4096;
/// Cells count as the same within this share. Headers round them.
const SAME_STEP: f64 = 1e-4;
/// A tile may lie this share of a cell off the first one's grid.
const MOST_OFFSET: f64 = 0.3;
/// The tiles must cover one part in so many of the rectangle around them.
const LEAST_COVER: usize = 8;

struct Tile {
    name: String,
    format: Format,
    placement: Placement,
}

/// Where each tile lies in the whole.
pub(in crate::format) struct Mosaic {
    whole: Placement,
    format: Format,
    /// The south-west sample of each, and its size.
    windows: Vec<([usize; 2], (usize, usize))>,
}

fn name_of(input: &Input) -> String {
    input.name.file_name().unwrap_or_default().to_string_lossy().into()
}

fn unjoinable(cause: String) -> Error {
    Error::Mismatch(format!("the files cannot be joined: {cause}"))
}

impl Tile {
    /// Samples east and north from the `first` tile's corner.
    fn offset_from(&self, first: &Self) -> Result<[f64; 2]> {
        let (own, other, names) = (&self.placement, &first.placement, (&self.name, &first.name));
        let [unit, other_unit] =
            [own, other].map(|each| each.system.likely_unit(each.step.0, each.first[1]));
        let is_near = |a: f64, b: f64| (a / b - 1.0).abs() < SAME_STEP;
        let has_the_unit = match (unit, other_unit) {
            (MapUnit::Length(a), MapUnit::Length(b)) => is_near(a, b),
            (a, b) => a == b,
        };
        let identities = own.system.identity.as_ref().zip(other.system.identity.as_ref());
        if !has_the_unit || self.format == first.format && identities.is_some_and(|(a, b)| a != b) {
            return Err(unjoinable(format!(
                "{:?} has another projection than {:?}. Download all tiles in one projection",
                names.0, names.1
            )));
        }
        if !is_near(own.step.0, other.step.0) || !is_near(own.step.1, other.step.1) {
            let [cells, others] =
                [own, other].map(|each| format!("{} x {}", each.step.0 as f32, each.step.1 as f32));
            return Err(unjoinable(format!(
                "{:?} has cells of {cells}, and {:?} has cells of {others}. Download all tiles with one cell size",
                names.0, names.1
            )));
        }
        let steps = <[f64; 2]>::from(other.step);
        let offset = [0, 1].map(|axis| (own.first[axis] - other.first[axis]) / steps[axis]);
        if !offset.iter().all(|cells| (cells - cells.round()).abs() <= MOST_OFFSET) {
            return Err(unjoinable(format!(
                "the cells of {:?} do not line up with those of {:?}. Download all tiles from one survey",
                names.0, names.1
            )));
        }
        Ok(offset.map(f64::round))
    }
}

impl Mosaic {
    pub(in crate::format) fn plan(each_tile: Tiles, options: &ReadOptions) -> Result<Self> {
        let (mut tiles, mut offsets) = (Vec::<Tile>::new(), Vec::new());
        each_tile(&mut |input| {
            let name = name_of(input);
            let placed = placement_of(input, options).map_err(|error| error.in_file(name.as_ref()));
            let (format, placement) = placed?.ok_or_else(|| {
                unjoinable(format!("{name:?} does not say where it lies on a map"))
            })?;
            if tiles.len() == MOST_TILES {
                return Err(Error::TooLarge(format!("the limit is {MOST_TILES} tiles")));
            }
            tiles.push(Tile { name, format, placement });
            offsets.push(tiles[tiles.len() - 1].offset_from(&tiles[0])?);
            Ok(())
        })?;
        let first = tiles.first().ok_or_else(|| unjoinable("none holds a terrain".into()))?;
        let sizes = tiles.iter().map(|tile| tile.placement.size);
        let [(west, width), (south, height)] = [0, 1].map(|axis| {
            let start = offsets.iter().map(|at| at[axis]).fold(f64::MAX, f64::min);
            let ends = offsets.iter().zip(sizes.clone());
            let ends = ends.map(|(at, size)| at[axis] + <[usize; 2]>::from(size)[axis] as f64);
            (start, ends.fold(f64::MIN, f64::max) - start)
        });
        let covered: usize = sizes.clone().map(|size| size.0 * size.1).sum();
        if ((covered * LEAST_COVER) as f64) < width * height {
            return Err(unjoinable(format!(
                "the tiles lie too far apart, over {width} x {height} samples. Use only tiles that are neighbours"
            )));
        }
        if width.max(height) > MAX_SIDE as f64 {
            return Err(Error::TooLarge(format!(
                "joined, the tiles are {width} x {height} samples, and the limit is {MAX_SIDE} a side. Use fewer tiles"
            )));
        }
        let Placement { first: [x, y], step, .. } = first.placement;
        let (size, corner) =
            ((width as usize, height as usize), [x + west * step.0, y + south * step.1]);
        let corners = offsets.iter().map(|[x, y]| [x - west, y - south].map(|at| at as usize));
        let mosaic = Self {
            whole: Placement { size, first: corner, ..first.placement.clone() },
            format: first.format,
            windows: corners.zip(sizes).collect(),
        };
        match mosaic.two_of_one_ground() {
            Some([a, b]) => Err(unjoinable(format!(
                "{:?} and {:?} cover the same ground. Use only one of them",
                tiles[a].name, tiles[b].name
            ))),
            None => Ok(mosaic),
        }
    }

    /// Neighbours may share a strip. A hillshade or another survey beside the heights shares nearly all.
    fn two_of_one_ground(&self) -> Option<[usize; 2]> {
        let count = self.windows.len();
        (0..count).flat_map(|a| (a + 1..count).map(move |b| [a, b])).find(|pair| {
            let [(a, a_size), (b, b_size)] = pair.map(|index| self.windows[index]);
            let shared = |a: usize, a_side: usize, b: usize, b_side: usize| {
                (a + a_side).min(b + b_side).saturating_sub(a.max(b))
            };
            let area =
                shared(a[0], a_size.0, b[0], b_size.0) * shared(a[1], a_size.1, b[1], b_size.1);
            10 * area > 9 * (a_size.0 * a_size.1).min(b_size.0 * b_size.1)
        })
    }

    /// The samples that no tile covers.
    fn gaps(&self) -> usize {
        let mut starts: Vec<_> = self.windows.clone();
        starts.sort_unstable();
        let covered_in = |row: usize| {
            let crossed = starts.iter().filter(|([_, y], size)| (*y..y + size.1).contains(&row));
            let add = |(count, end): (usize, usize),
                       ([x, _], size): &([usize; 2], (usize, usize))| {
                (count + (x + size.0).saturating_sub(end.max(*x)), end.max(x + size.0))
            };
            crossed.fold((0, 0), add).0
        };
        (0..self.whole.size.1).map(|row| self.whole.size.0 - covered_in(row)).sum()
    }

    pub(in crate::format) fn read(
        &self,
        each_tile: Tiles,
        options: &ReadOptions,
    ) -> Result<TerrainFile> {
        let (width, height) = self.whole.size;
        let mut whole = Survey::new(self.format, grid::from_fn(width, height, |_, _| f32::NAN));
        let (mut windows, mut units) = (self.windows.iter(), Vec::new());
        each_tile(&mut |input| {
            let name = name_of(input);
            let decoded = decode(input, options).map_err(|error| error.in_file(name.as_ref()))?;
            let (Decoded::Survey(mut tile), Some(&([x, y], size))) = (decoded, windows.next())
            else {
                return Err(unjoinable(format!("{name:?} holds shades, and not heights")));
            };
            if tile.heights.dim() != (size.1, size.0) {
                return Err(unjoinable(format!("{name:?} changed while it was read")));
            }
            if !tile.is_settled {
                tile.settle(options);
                options.unit.into_iter().for_each(|unit| tile.scale(unit.in_metres()));
            }
            let mut window = whole.heights.slice_mut(s![y..y + size.1, x..x + size.0]);
            window.zip_mut_with(&tile.heights, |known, &own| {
                *known = if is_hole(*known) { own } else { *known }
            });
            units.push(tile.own_unit);
            tile.notes.retain(|note| !whole.notes.contains(note));
            whole.notes.extend(tile.notes);
            Ok(())
        })?;
        let mut notes = std::mem::take(&mut whole.notes);
        let mut whole = whole.at(&self.whole)?;
        whole.notes.retain(|note| !notes.contains(note));
        notes.append(&mut whole.notes);
        let own_unit = units.iter().copied().reduce(Option::and).flatten();
        let mut file =
            Survey { own_unit, is_settled: true, notes, ..whole }.into_terrain(options)?;
        file.origin.is_joined = true;
        let (count, gaps) = (self.windows.len(), self.gaps());
        let joined = note!("Joined {count} tiles into one ground of {width} x {height} samples.");
        let gaps = (gaps > 0).then(|| {
            let share = 100.0 * gaps as f32 / (width * height) as f32;
            note!("The tiles leave gaps of {gaps} samples ({share:.1}%), so the ground there is made up. Add the missing tiles to get the real ground.")
        });
        file.typed_notes.splice(..0, [joined].into_iter().chain(gaps));
        Ok(file)
    }
}
