//! Regions and their places on the grid.

use std::collections::HashMap;

use ndarray::{Array2, s};

use super::{Location, REGION_UNIT, check_region_size};
use crate::{Error, Heightmap, MAX_SIDE, Result, base::grid};

/// The most 256 m squares along one side of a landscape.
const MAX_UNITS: usize = MAX_SIDE / REGION_UNIT;

/// One region of a grid.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Region {
    name: Option<String>,
    console_name: Option<String>,
    x: u32,
    y: u32,
    size: usize,
}

impl Region {
    /// A region of `size` metres whose south-west corner is at `x`, `y`, in units of 256 m.
    pub fn new(name: Option<String>, x: u32, y: u32, size: usize) -> Result<Self> {
        check_region_size(size)?;
        Location::new(x, y)?;
        Ok(Self { console_name: name.clone(), name, x, y, size })
    }

    /// By the name that OpenSim holds.
    pub(crate) fn called(
        console_name: Option<String>,
        x: u32,
        y: u32,
        size: usize,
    ) -> Result<Self> {
        let name = console_name.as_deref().map(|name| name.trim().into());
        Ok(Self { console_name, ..Self::new(name, x, y, size)? })
    }

    pub(super) fn unnamed(&self) -> Self {
        Self { name: None, console_name: None, ..*self }
    }

    pub(super) fn answering_to(self, console_name: String) -> Self {
        Self { console_name: Some(console_name), ..self }
    }

    /// Its name as a person reads it, if that is known. To select it, use [`Region::console_name`].
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The name that OpenSim holds, with any leading spaces and garbled letters.
    pub fn console_name(&self) -> Option<&str> {
        self.console_name.as_deref()
    }

    /// Whether an archive would call it by this `name`. Its paths have a `?` for each letter that is not ASCII.
    pub(crate) fn is_archived_as(&self, name: &str) -> bool {
        let plain =
            |name: &str| name.trim().replace(|letter: char| !letter.is_ascii(), "?").to_lowercase();
        plain(self.console_name().unwrap_or(&self.usual_name())) == plain(name)
    }

    /// What a new region is called in the `Regions.ini` that we write.
    pub(crate) fn usual_name(&self) -> String {
        format!("Region {} {}", self.x, self.y)
    }

    pub(crate) fn name_or_usual(&self) -> String {
        self.name().map_or_else(|| self.usual_name(), Into::into)
    }

    /// Its south-west corner, in units of 256 m.
    pub fn location(&self) -> (u32, u32) {
        (self.x, self.y)
    }

    pub(crate) fn at(&self) -> Location {
        Location::new(self.x, self.y).expect("checked when the region was made")
    }

    /// Its side in metres.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The name of its terrain file, without the extension. Its own name plays no part, so cannot do harm.
    pub fn file_stem(&self) -> String {
        format!("region-{}-{}", self.x, self.y)
    }

    /// The location that a name from [`Region::file_stem`] gives.
    pub fn location_of_stem(stem: &str) -> Option<(u32, u32)> {
        let stem = stem.to_ascii_lowercase();
        let (x, y) = stem.strip_prefix("region-")?.split_once('-')?;
        x.parse().ok().zip(y.parse().ok())
    }

    fn units(&self) -> u32 {
        (self.size / REGION_UNIT) as u32
    }

    pub(crate) fn covers(&self, x: u32, y: u32) -> bool {
        (self.x..self.x + self.units()).contains(&x) && (self.y..self.y + self.units()).contains(&y)
    }

    /// Whether the two overlap, or meet at an edge or a corner.
    pub(crate) fn touches(&self, other: &Self) -> bool {
        let meet =
            |own: u32, theirs: u32| own <= theirs + other.units() && theirs <= own + self.units();
        meet(self.x, other.x) && meet(self.y, other.y)
    }

    pub(crate) fn squares(&self) -> impl Iterator<Item = (u32, u32)> {
        (self.y..self.y + self.units())
            .flat_map(|y| (self.x..self.x + self.units()).map(move |x| (x, y)))
    }
}

impl std::fmt::Display for Region {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if let Some(name) = &self.name {
            write!(formatter, "{name:?} ")?;
        }
        write!(formatter, "({} m at {},{})", self.size, self.x, self.y)
    }
}

/// One or more regions that do not overlap, from south-west to north-east.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Layout(Vec<Region>);

fn too_large(what: String) -> Error {
    Error::TooLarge(format!(
        "{what}. The limit is {MAX_SIDE} m a side, or {MAX_UNITS} x {MAX_UNITS} regions of 256 m"
    ))
}

impl Layout {
    /// Refuses regions that overlap, and more land than 64 x 64 regions of 256 m.
    pub fn new(mut regions: Vec<Region>) -> Result<Self> {
        if regions.is_empty() {
            return Err(Error::Mismatch("there are no regions".into()));
        }
        let squares: usize = regions.iter().map(|region| region.units().pow(2) as usize).sum();
        if squares > MAX_UNITS * MAX_UNITS {
            return Err(too_large(format!(
                "these regions cover as much as {squares} regions of 256 m, which is too large"
            )));
        }
        regions.sort_by_key(|region| (region.y, region.x));
        let mut owners = HashMap::new();
        for (region, square) in
            regions.iter().flat_map(|region| region.squares().map(move |square| (region, square)))
        {
            if let Some(other) = owners.insert(square, region) {
                return Err(Error::Mismatch(format!(
                    "the regions {other} and {region} overlap. Move one: locations count 256 m, whatever a region's size"
                )));
            }
        }
        Ok(Self(regions))
    }

    /// `across` by `up` regions of `size` metres, the south-western one at `x`, `y`.
    pub fn rectangle(
        (across, up): (usize, usize),
        (x, y): (u32, u32),
        size: usize,
    ) -> Result<Self> {
        Region::new(None, x, y, size)?;
        if across.max(up).saturating_mul(size) > MAX_SIDE {
            return Err(too_large(format!("{across} x {up} regions of {size} m is too large")));
        }
        let step = |count: usize| (count * size / REGION_UNIT) as u32;
        let places = (0..up)
            .flat_map(|row| (0..across).map(move |column| (x + step(column), y + step(row))));
        Self::new(places.map(|(x, y)| Region::new(None, x, y, size)).collect::<Result<_>>()?)
    }

    /// Those that `is_wanted` picks, or `None` if it picks none.
    pub(crate) fn only(&self, is_wanted: impl Fn(&Region) -> bool) -> Option<Self> {
        let regions: Vec<Region> = self.0.iter().filter(|each| is_wanted(each)).cloned().collect();
        (!regions.is_empty()).then_some(Self(regions))
    }

    /// The regions.
    pub fn regions(&self) -> &[Region] {
        &self.0
    }

    /// The south-west corner of the rectangle round the regions, in units of 256 m.
    pub fn origin(&self) -> (u32, u32) {
        self.0
            .iter()
            .fold((u32::MAX, u32::MAX), |(x, y), region| (x.min(region.x), y.min(region.y)))
    }

    /// The width and height of that rectangle in metres.
    pub fn extent(&self) -> (usize, usize) {
        self.placed().fold((0, 0), |(width, height), (region, x, y)| {
            (width.max(x + region.size), height.max(y + region.size))
        })
    }

    /// Each region, with the metres east and north from the origin to its corner.
    pub fn placed(&self) -> impl Iterator<Item = (&Region, usize, usize)> {
        let (west, south) = self.origin();
        self.0.iter().map(move |region| {
            (
                region,
                (region.x - west) as usize * REGION_UNIT,
                (region.y - south) as usize * REGION_UNIT,
            )
        })
    }

    /// Refuses regions that lie too far apart for one heightmap.
    pub fn check_extent(&self) -> Result<()> {
        let (width, height) = self.extent();
        if width.max(height) > MAX_SIDE {
            return Err(too_large(format!(
                "these regions stretch over {width} x {height} m, which is too large for one landscape"
            )));
        }
        Ok(())
    }

    /// The groups of regions that touch, at an edge or a corner. Each is a landscape of its own.
    pub fn landscapes(&self) -> Result<Vec<Self>> {
        let mut unvisited: HashMap<(u32, u32), &Region> = self
            .0
            .iter()
            .flat_map(|region| region.squares().map(move |square| (square, region)))
            .collect();
        let mut groups = Vec::new();
        for first in &self.0 {
            let (mut group, mut squares) = (Vec::new(), vec![first.location()]);
            while let Some((x, y)) = squares.pop() {
                let Some(region) = unvisited.remove(&(x, y)) else { continue };
                if region.location() == (x, y) {
                    group.push(region.clone());
                }
                squares.extend(grid::NEIGHBOURS.map(|(east, north)| {
                    (x.wrapping_add_signed(east as i32), y.wrapping_add_signed(north as i32))
                }));
            }
            if !group.is_empty() {
                groups.push(Self::new(group)?);
            }
        }
        groups.iter().try_for_each(Self::check_extent)?;
        Ok(groups)
    }

    /// The metres east and north from the origin to each point where four regions meet.
    pub(crate) fn corners_of_four(&self) -> Vec<[usize; 2]> {
        let mut meeting = std::collections::BTreeMap::<[usize; 2], usize>::new();
        for (Region { size, .. }, x, y) in self.placed() {
            for corner in [[x, y], [x + size, y], [x, y + size], [x + size, y + size]] {
                *meeting.entry(corner).or_default() += 1;
            }
        }
        meeting.into_iter().filter(|(_, regions)| *regions == 4).map(|(corner, _)| corner).collect()
    }

    /// Which 256 m squares of the rectangle are covered, indexed `[[y, x]]`.
    pub(crate) fn coverage(&self) -> Array2<bool> {
        let ((width, height), (west, south)) = (self.extent(), self.origin());
        let mut covered = Array2::from_elem((height / REGION_UNIT, width / REGION_UNIT), false);
        self.0
            .iter()
            .flat_map(Region::squares)
            .for_each(|(x, y)| covered[[(y - south) as usize, (x - west) as usize]] = true);
        covered
    }

    /// Each region with its part of a landscape that fills the rectangle.
    pub fn cut<'a>(
        &'a self,
        landscape: &'a Heightmap,
    ) -> impl Iterator<Item = Result<(&'a Region, Heightmap)>> {
        self.placed()
            .map(|(region, x, y)| Ok((region, landscape.cropped(x, y, region.size, region.size)?)))
    }

    /// One heightmap from each region's `terrain`. Gaps lie at the height of the lowest ground.
    pub fn join(&self, mut terrain: impl FnMut(&Region) -> Result<Heightmap>) -> Result<Heightmap> {
        self.check_extent()?;
        let (width, height) = self.extent();
        let (mut whole, mut lowest) = (grid::zeros(width, height), f32::MAX);
        for (region, x, y) in self.placed() {
            let part = terrain(region)?;
            if (part.width(), part.height()) != (region.size, region.size) {
                return Err(Error::Mismatch(format!(
                    "the terrain of the region {region} is {} x {}",
                    part.width(),
                    part.height()
                )));
            }
            lowest = lowest.min(part.extremes().0);
            whole.slice_mut(s![y..y + region.size, x..x + region.size]).assign(part.heights());
        }
        for ((y, x), _) in self.coverage().indexed_iter().filter(|(_, covered)| !**covered) {
            whole
                .slice_mut(s![
                    y * REGION_UNIT..(y + 1) * REGION_UNIT,
                    x * REGION_UNIT..(x + 1) * REGION_UNIT
                ])
                .fill(lowest);
        }
        Ok(Heightmap::from_grid(whole))
    }
}
