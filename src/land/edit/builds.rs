//! What there is to say about the builds whose ground was kept.

use ndarray::Array2;

use super::sites::BuildSites;
use crate::{
    Error, Result, Side, Sides,
    base::{grid::Grid, note::Note},
    opensim::{BuiltRegion, Needs},
};

/// With more of the region than this kept, there is little left to change.
const NEARLY_ALL: f32 = 0.7;

/// The builds of a recipe's archive, and their ground.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct BuildsKept {
    /// How many linked objects the archive holds, not counting damaged ones.
    pub found: usize,
    /// How many of them hold ground. The others are in the sky, off the region, released, or grass.
    pub standing: usize,
    /// How many objects could not be read. Their ground is not kept.
    pub damaged: usize,
    /// Whether each sample is the archive's, indexed `[[y, x]]`.
    pub is_kept: Array2<bool>,
}

impl BuildsKept {
    pub(in crate::land) fn new(
        region: &BuiltRegion,
        sites: BuildSites,
        notes: &mut Vec<Note>,
    ) -> Self {
        if region.builds.iter().any(|build| build.is_a_plant && build.needs == Needs::GroundUnderIt)
        {
            notes.push("Linden grass now keeps no ground, and a tree only that at its trunk. Saved work and recipes keep all the ground under both, so their land stays the same. Give the archive again to free that ground.".into());
        }
        let (found, damaged) = (region.builds.len(), region.damaged.len());
        let kept = Self { found, standing: sites.standing, damaged, is_kept: sites.is_kept };
        if sites.flooded > 0 {
            let builds = if sites.flooded == 1 {
                "1 kept build".into()
            } else {
                format!("{} kept builds", sites.flooded)
            };
            notes.push(note!("The water at {} m floods {builds}, which stood clear of the archive's water at {} m. To keep the builds dry, lower the water.", sites.water, region.water));
        }
        if let Some(first) = region.damaged.first() {
            let (objects, their) =
                if damaged == 1 { ("object", "its") } else { ("objects", "their") };
            notes.push(note!("Skipped {damaged} damaged {objects} in the archive, so {their} ground is not kept. The first is {first:?}."));
        }
        if !region.ours.is_empty() {
            notes.push(note!("The plants and rocks that simterra placed hold no ground. The archive has {} of them.", region.ours.len()));
        }
        if kept.share() > NEARLY_ALL {
            notes.push(note!("Builds hold nearly all of the ground ({:.0}%), so little can change. Release any that is only a backdrop.", 100.0 * kept.share()));
        } else if found + damaged == 0 {
            notes.push("The archive holds no builds, so no ground is kept.".into());
        }
        kept
    }

    /// The kept area in square metres.
    pub fn area(&self) -> usize {
        self.is_kept.iter().filter(|&&is_kept| is_kept).count()
    }

    /// The kept share of the region.
    pub fn share(&self) -> f32 {
        self.area() as f32 / self.is_kept.len() as f32
    }
}

/// For the `sea` sides on which the ground that is raised to the builds meets the border.
pub(in crate::land) fn warning_of_walls(land: &Grid, water: f32, sea: Sides) -> Option<Note> {
    /// Metres above the water.
    const LOWEST_WALL: f32 = 2.0;

    let height_of = |side| {
        let border = match side {
            Side::South => land.row(0),
            Side::West => land.column(0),
            Side::North => land.row(land.nrows() - 1),
            Side::East => land.column(land.ncols() - 1),
        };
        border.fold(f32::MIN, |highest, &height| highest.max(height)) - water
    };
    let walls =
        sea.iter().map(|side| (side, height_of(side))).filter(|(_, metres)| *metres > LOWEST_WALL);
    let walls: Vec<String> =
        walls.map(|(side, metres)| format!("{side} ({metres:.0} m high)")).collect();
    (!walls.is_empty()).then(|| {
        note!("The builds stand too high or too near the border for the land to reach the sea, so it ends in a wall on these borders: {}. Release the builds there, enlarge the region, or take a mainland kind such as hills.", walls.join(", "))
    })
}

/// Refuses a size that is not the archive's, and likewise any `water` level that is given.
pub(in crate::land) fn check_suits(
    region: &BuiltRegion,
    size: usize,
    water: Option<f32>,
) -> Result<()> {
    let own = region.ground.width();
    if size != own {
        return Err(Error::setting(
            "size",
            note!("must be {own}, as in the archive whose builds are kept, not {size}")
                + by_flag!(". To enlarge the region, give the archive to --keep-land instead"),
        ));
    }
    if let Some(water) = water.filter(|&water| water != region.water) {
        return Err(Error::setting(
            "water",
            format!(
                "must be {}, as in the archive whose builds are kept, not {}",
                region.water, water
            ),
        ));
    }
    Ok(())
}
