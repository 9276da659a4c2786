//! Everything that exists on a tract, laid out on its samples.

use std::sync::Arc;

use ndarray::{Array2, s};
use rayon::prelude::*;

use crate::{
    Error, Heightmap, Recipe, Result, Stroke, Tool,
    base::grid::{self, Grid},
    land::{
        edit::{graft::KeptGround, sculpt::Track},
        groundwork::Standing,
    },
    opensim::{BuiltRegion, Footing},
    recipe::{Holdings, PresentLand},
};

/// A file's ground, where it lies on a tract.
#[derive(Clone, PartialEq)]
pub(in crate::land) struct Placed {
    /// In metres from the tract's corner.
    pub(in crate::land) corner: [usize; 2],
    pub(in crate::land) present: PresentLand,
    pub(in crate::land) role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::land) enum Role {
    /// All of its ground stays.
    Kept,
    /// The ground under its builds and under locks stays.
    Remade,
    /// Only locks hold its ground.
    ForLocks,
}

/// An estate's builds as if it were one region, the ids of those released, and where they can hold ground.
type EstateBuilds = (Arc<BuiltRegion>, Vec<String>, Option<Array2<bool>>);

pub(in crate::land) struct OldLand {
    /// `None` if no ground is kept, but for that of builds.
    pub(in crate::land) kept: Option<KeptGround>,
    pub(in crate::land) built: Option<EstateBuilds>,
    pub(in crate::land) standing: Standing,
}

/// What one region's recipe keeps, if that fits it.
pub(in crate::land) fn placed_in_a_region(recipe: &Recipe) -> Result<Vec<Placed>> {
    let (size, mut placed) = (recipe.size, Vec::new());
    if let Some(present) = recipe.existing.locked.as_ref().filter(|_| recipe.has_locks()) {
        let side = present.contents()?.region.ground.width();
        if side != size {
            let problem = format!("must be {side}, as the locked ground is, not {size}");
            return Err(Error::setting("size", problem));
        }
        placed.push(Placed { corner: [0; 2], present: present.clone(), role: Role::ForLocks });
    }
    if let Some(kept) = &recipe.existing.land {
        let (side, corner) =
            (kept.present.contents()?.region.ground.width(), kept.at.map(|at| at as usize));
        let name = kept.present.file.path.file_name().unwrap_or_default().to_string_lossy();
        if side >= size {
            let problem = format!(
                "must be more than the {side} m of {name}, or no land would be new, not {size}"
            );
            return Err(Error::setting("size", problem));
        }
        if let [x, y] = corner
            && x.max(y) > size - side
        {
            let most = size - side;
            let problem = format!(
                "{x},{y} puts part of {name}, which is {side} m, outside the region of {size} m. Each number must be from 0 to {most}"
            );
            return Err(Error::setting("keep_at", problem));
        }
        placed.push(Placed { corner, present: kept.present.clone(), role: Role::Kept });
    }
    Ok(placed)
}

/// One grid of the ground of those that are `wanted`. It is NaN elsewhere.
pub(in crate::land) fn mosaic(
    (width, height): (usize, usize),
    placed: &[Placed],
    is_wanted: impl Fn(Role) -> bool,
) -> Result<Grid> {
    let mut ground = grid::from_fn(width, height, |_, _| f32::NAN);
    for Placed { corner: [x, y], present, .. } in placed.iter().filter(|each| is_wanted(each.role))
    {
        let own = &present.contents()?.region.ground;
        ground.slice_mut(s![*y..y + own.height(), *x..x + own.width()]).assign(own.heights());
    }
    Ok(ground)
}

impl OldLand {
    pub(in crate::land) fn read(
        size: (usize, usize),
        placed: &[Placed],
        strokes: &[Stroke],
        water: f32,
    ) -> Result<Self> {
        let contents: Vec<&Holdings> =
            placed.par_iter().map(|each| each.present.contents()).collect::<Result<_>>()?;
        let locks: Vec<&Stroke> = strokes.iter().filter(|each| each.tool == Tool::Lock).collect();
        let mut standing = Standing::default();
        standing
            .closed
            .extend(locks.iter().flat_map(|lock| Footing::along(&lock.points, 0.5 * lock.width)));
        for (Placed { corner, role, .. }, contents) in placed.iter().zip(&contents) {
            let (corner, side) =
                (corner.map(|at| at as f32), contents.region.ground.width() as f32);
            match (role, contents.is_an_archive) {
                (Role::Kept | Role::Remade, true) => {
                    standing.archives.push((corner, contents.region.clone()))
                }
                // Anything may stand there.
                (Role::Kept, false) => {
                    standing.closed.push(Footing::rectangle([corner, corner.map(|at| at + side)]))
                }
                _ => {}
            }
        }

        let has = |role: Role| placed.iter().any(|each| each.role == role);
        let mut kept = None;
        if has(Role::Kept) || !locks.is_empty() {
            let mut heights = mosaic(size, placed, |role| role == Role::Kept)?;
            if !locks.is_empty() {
                lock(&mut heights, &mosaic(size, placed, |_| true)?, &locks);
            }
            kept = KeptGround::new(heights);
        }
        let has_builds = placed
            .iter()
            .zip(&contents)
            .any(|(each, contents)| each.role == Role::Remade && contents.is_an_archive);
        let built =
            has_builds.then(|| as_one_region(size, placed, &contents, water)).transpose()?;
        Ok(Self { kept, built, standing })
    }
}

fn lock(kept: &mut Grid, present: &Grid, locks: &[&Stroke]) {
    for stroke in locks {
        let (track, radius) = (Track::through(&stroke.points, 0.0), 0.5 * stroke.width);
        for place in track.places(present, radius) {
            let Some(distances) = track.distances(place, radius + 1.0) else { continue };
            for index in (0..distances.len()).filter(|&index| distances[index] <= radius) {
                let (x, y) = place.sample(index);
                kept[[y, x]] = present[[y, x]];
            }
        }
    }
}

/// A kept region's builds are among them, since one may reach over the border.
fn as_one_region(
    size: (usize, usize),
    placed: &[Placed],
    contents: &[&Holdings],
    water: f32,
) -> Result<EstateBuilds> {
    let may_hold = mosaic(size, placed, |role| role == Role::Remade)?.mapv(f32::is_finite);
    let mut ground = mosaic(size, placed, |_| true)?;
    grid::update(&mut ground, |_, _, height| if height.is_nan() { water } else { height });
    let remade = || placed.iter().zip(contents).filter(|(each, _)| each.role == Role::Remade);
    let lowest_water = remade().filter_map(|(_, contents)| contents.water).fold(f32::MAX, f32::min);
    let mut whole = BuiltRegion::bare(Heightmap::from_grid(ground), lowest_water);
    for (Placed { corner, .. }, Holdings { region, .. }) in placed.iter().zip(contents) {
        whole
            .builds
            .extend(region.builds.iter().map(|build| build.moved_by(corner.map(|at| at as f32))));
    }
    whole.damaged = remade().flat_map(|(_, contents)| contents.region.damaged.clone()).collect();
    let released = placed.iter().flat_map(|each| each.present.released.clone()).collect();
    Ok((Arc::new(whole), released, Some(may_hold)))
}
