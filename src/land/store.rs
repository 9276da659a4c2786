//! What is kept from one land to the next, so that a change of settings redoes only the steps that it affects.

use ndarray::Array2;
use rayon::prelude::*;

use super::{
    geometry::{border::Edge, canvas::Offing},
    settings::Shaping,
};
use crate::{
    InputFile, SourceKind,
    base::grid::{self, Grid},
    opensim::MAX_REGION,
};

pub(crate) struct Store {
    /// A larger grid is not worth the memory.
    most_samples: usize,
    /// The latest finished land, and the latest draft, as erosion left them.
    eroded: [Option<Eroded>; 2],
    /// Memory that the system has handed over already. Its values mean nothing.
    spare: Grid,
}

/// All that the slow step is given.
#[derive(PartialEq)]
pub(super) struct Given {
    pub(super) shaping: Shaping,
    pub(super) footprint: Array2<bool>,
    /// It stands for the sketch or the heights that were read from it.
    pub(super) source: Option<(InputFile, Option<SourceKind>)>,
    pub(super) source_as_it_is: bool,
    /// A real place's exaggeration.
    pub(super) real_place: Option<f32>,
    pub(super) keeps_its_shape: bool,
    /// The level at which a terrain file's rivers end.
    pub(super) water: Option<f32>,
    pub(super) edges: Vec<Edge>,
    pub(super) offing: Option<Offing>,
}

struct Eroded {
    made_from: Given,
    land: Grid,
}

impl Default for Store {
    fn default() -> Self {
        Self { most_samples: MAX_REGION * MAX_REGION, ..Self::none() }
    }
}

impl Store {
    /// One that keeps nothing.
    pub(crate) fn none() -> Self {
        Self { most_samples: 0, eroded: [None, None], spare: Grid::default((0, 0)) }
    }

    pub(crate) fn empty(&mut self) {
        *self = Self { most_samples: self.most_samples, ..Self::none() };
    }

    /// Takes a grid that is done with, for the next land to fill.
    pub(crate) fn recycle(&mut self, grid: Grid) {
        if grid.len() <= self.most_samples {
            self.spare = grid;
        }
    }

    /// A grid for [`grid::reusing`].
    pub(super) fn spare(&mut self) -> Grid {
        std::mem::take(&mut self.spare)
    }

    /// What `make` gives, unless it is here from the last time.
    pub(super) fn land_for(
        &mut self,
        made_from: Given,
        is_draft: bool,
        make: impl FnOnce(&Given) -> Grid,
    ) -> Grid {
        // A draft would only waste it.
        let spare = if is_draft { Grid::default((0, 0)) } else { self.spare() };
        let slot = &mut self.eroded[usize::from(is_draft)];
        if let Some(kept) = slot.as_ref().filter(|kept| kept.made_from == made_from) {
            return copy_into(spare, &kept.land);
        }
        *slot = None;
        let land = make(&made_from);
        if land.len() <= self.most_samples {
            *slot = Some(Eroded { made_from, land: copy_into(spare, &land) });
        }
        land
    }
}

fn copy_into(spare: Grid, land: &Grid) -> Grid {
    let mut copy = grid::reusing(spare, land.ncols(), land.nrows());
    grid::rows_mut(&mut copy).for_each(|(y, row)| row.copy_from_slice(grid::row(land, y as isize)));
    copy
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use super::*;
    use crate::{
        Pad, Preset, Recipe, Side,
        format::{self, Format, WriteOptions},
        land::Tract,
    };

    /// Checks the land against a fresh one, and says whether erosion ran for it.
    fn erodes_again(recipe: &Recipe, store: &mut Store) -> bool {
        let shares = Mutex::new(Vec::new());
        let progress = |share| shares.lock().unwrap().push(share);
        let (land, _) =
            Tract::region(recipe).unwrap().make_unsculpted(store, None, &progress).unwrap();
        assert_eq!(land.heightmap, crate::generate(recipe).unwrap().heightmap);
        store.recycle(land.heightmap.into_heights());
        shares.into_inner().unwrap().iter().any(|&share| share < 0.8)
    }

    #[test]
    fn water_heights_and_pads_leave_erosion_alone() {
        for preset in [Preset::Island, Preset::Mountains, Preset::Isles] {
            let (mut recipe, store) = (Recipe::new(preset, 5), &mut Store::default());
            assert!(erodes_again(&recipe, store));
            let changes: [fn(&mut Recipe); 5] = [
                |recipe| recipe.water = 31.0,
                |recipe| recipe.max_height = Some(77.0),
                |recipe| recipe.min_height = Some(9.0),
                |recipe| recipe.max_slope = Some(30.0),
                |recipe| recipe.pads.push("128,128,30".parse::<Pad>().unwrap()),
            ];
            for change in changes {
                change(&mut recipe);
                assert!(!erodes_again(&recipe, store));
            }
            recipe.seed += 1;
            assert!(erodes_again(&recipe, store));
        }
    }

    #[test]
    fn the_water_counts_where_it_meets_a_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("hills.r32");
        let hills = crate::generate(&Recipe::new(Preset::Hills, 2)).unwrap().heightmap;
        let file = std::fs::File::create(&path).unwrap();
        format::write(&hills, Format::R32, &WriteOptions::default(), file).unwrap();
        let [mut reworked, mut beside] =
            [Preset::Island, Preset::Isles].map(|preset| Recipe::new(preset, 5));
        reworked.grow_from(InputFile::new(&path).unwrap());
        beside.neighbours[Side::North] = Some(InputFile::new(&path).unwrap());
        for mut recipe in [reworked, beside] {
            let store = &mut Store::default();
            assert!(erodes_again(&recipe, store));
            recipe.max_height = Some(90.0);
            assert!(!erodes_again(&recipe, store));
            recipe.water = 26.0;
            assert!(erodes_again(&recipe, store));
        }
    }

    #[test]
    fn nothing_of_the_last_land_shows_through_its_memory() {
        let store = &mut Store::default();
        for (seed, size) in [(1, 512), (2, 512), (3, 256), (4, 512)] {
            erodes_again(&Recipe { size, ..Recipe::new(Preset::Classic, seed) }, store);
        }
    }
}
