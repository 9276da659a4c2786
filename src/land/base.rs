//! The first stage: one generator's land, or a file's. One exhaustive match says which.

use ndarray::s;

use super::{
    edit::graft::KeptGround,
    finish::{features, heights},
    geometry::{
        border::Edge,
        canvas::{Canvas, Offing},
        footprint::{Footprint, Window},
    },
    inputs::source::Source,
    settings::{Levels, Shaping},
    store::{Given, Store},
    tract::Patch,
    v1::{
        carve,
        grow::{self, Shoreline},
    },
    v2,
};
use crate::{
    Progress, Recipe, Result,
    base::grid::{self, Grid},
    heightmap::resample,
    opensim::REGION_UNIT,
    recipe::Generator,
};

/// The preset's or the file's own land, before anything is painted, kept or levelled.
#[derive(Clone, Copy)]
pub(super) struct Base<'a> {
    pub(super) recipe: &'a Recipe,
    pub(super) shaping: &'a Shaping,
    pub(super) levels: Levels,
    pub(super) footprint: &'a Footprint,
    pub(super) edges: &'a [Edge],
    pub(super) offing: Option<&'a Offing>,
    /// Metres between the samples.
    pub(super) spacing: usize,
}

impl Base<'_> {
    pub(super) fn make(
        self,
        source: Option<Source>,
        store: &mut Store,
        progress: Progress,
    ) -> Result<Grid> {
        let Self { shaping, levels, footprint, edges, offing, spacing, .. } = self;
        let grown = |shoreline: Shoreline, store: &mut Store| {
            let mut land = store.land_for(self.given(), spacing > 1, |given| {
                grow::grow(&given.shaping, footprint, shoreline, spacing, progress)
            });
            grow::settle_grown(&mut land, shaping.coast.outline, levels, footprint, spacing);
            land
        };
        let (sketch, terrain) = match source {
            Some(Source::Sketch(sketch)) => (Some(sketch), None),
            Some(Source::Terrain(heights)) => (None, Some(heights)),
            None => (None, None),
        };
        let mut land = match (terrain, &sketch, shaping.coast.outline.generator()) {
            (Some(mut heights), ..) => {
                if spacing == 1 && shaping.erosion.amount > 0.0 {
                    let given = Given { water: Some(levels.water), ..self.given() };
                    heights = store.land_for(given, false, |given| {
                        carve::cut_valleys(
                            &given.shaping,
                            levels.water,
                            footprint,
                            heights,
                            progress,
                        )
                    });
                }
                carve::refit(shaping, levels, footprint, heights, spacing)
            }
            (None, sketch, Generator::V2(landform)) => {
                let canvas = Canvas::new(footprint, &shaping.engine, shaping.seed);
                let given = Given { edges: edges.into(), ..self.given() };
                let mut land =
                    store.land_for(given, spacing > 1, |Given { shaping, edges, .. }| {
                        v2::evolve(
                            &canvas,
                            shaping,
                            landform,
                            sketch.as_ref(),
                            edges,
                            spacing,
                            progress,
                        )
                    });
                v2::settle_evolved(&mut land, shaping.coast.sea(), levels, &canvas, spacing);
                return Ok(land);
            }
            (None, Some(sketch), Generator::Engine | Generator::V1(_)) => {
                grown(Shoreline::Drawn(sketch), store)
            }
            (None, None, Generator::V1(shape)) => grown(Shoreline::Shaped(shape, offing), store),
            (None, None, Generator::Engine) => self.bare(store, progress)?,
        };
        features::add_features(&mut land, shaping, levels, footprint, spacing, progress);
        Ok(land)
    }

    /// The same, grown onto the `kept` ground. With `patches`, only those are made, each by itself.
    pub(super) fn make_onto(
        self,
        kept: &KeptGround,
        patches: Option<&[Patch]>,
        source: Option<Source>,
        store: &mut Store,
        progress: Progress,
    ) -> Result<Grid> {
        let Self { shaping, levels, footprint, .. } = self;
        let (width, height) = footprint.size();
        let Some(patches) = patches else {
            let window = Window::over((width, height));
            let halfway = |share: f32| progress(0.5 * share);
            // A file, a sketch and neighbours each say which way round the land lies.
            let mut land = match source.is_some() || !self.edges.is_empty() {
                true => self.make(source, store, &halfway)?,
                false => self.make_beside(kept, window, store, &halfway)?,
            };
            // A file is the owner's own ground, and is not grown again.
            if !self.recipe.reworks_a_file() {
                kept.regrow((shaping, levels), window, 0, &mut land, &|share| {
                    progress(0.5 + 0.5 * share)
                });
            }
            return Ok(land);
        };
        let floor = heights::sea_floor(levels.water, heights::SEA_DEPTH);
        let (mut whole, mut is_taken) =
            (grid::from_fn(width, height, |_, _| floor), footprint.0.clone());
        for (done, Patch { window, footprint, seed, breadth }) in patches.iter().enumerate() {
            let progress = |half: f32, share: f32| {
                progress((done as f32 + 0.5 * (half + share)) / patches.len() as f32)
            };
            let mut shaping = Shaping { seed: *seed, ..shaping.clone() };
            if matches!(shaping.coast.outline.generator(), Generator::V2(_))
                && shaping.coast.sea.is_none()
            {
                shaping.coast.sea =
                    Some(kept.sea_sides(*window, levels.water, shaping.coast.sea()));
            }
            let base = Base { shaping: &shaping, footprint, ..self };
            let mut land = base.make_beside(kept, *window, store, &|share| progress(0.0, share))?;
            kept.regrow((&shaping, levels), *window, *breadth, &mut land, &|share| {
                progress(1.0, share)
            });
            // Its gaps are filled too, or the land would seem to end in a cliff there.
            for ((y, x), &is_its_own) in footprint.0.indexed_iter() {
                let ([x, y], side) = ([x, y].map(|square| square * REGION_UNIT), REGION_UNIT);
                let (east, north) = (window.west + x, window.south + y);
                if !std::mem::replace(&mut is_taken[[north / side, east / side]], true)
                    || is_its_own
                {
                    let square = land.slice(s![y..y + side, x..x + side]);
                    whole.slice_mut(s![north..north + side, east..east + side]).assign(&square);
                }
            }
        }
        kept.put_back(&mut whole);
        Ok(whole)
    }

    /// The preset's land for that `window` of the `kept` ground, laid out to suit it.
    fn make_beside(
        self,
        kept: &KeptGround,
        window: Window,
        store: &mut Store,
        progress: Progress,
    ) -> Result<Grid> {
        let (place, shaping, water) = ((window, self.footprint), self.shaping, self.levels.water);
        match kept.offing(place, shaping, water) {
            Some(offing) => Base { offing: Some(&offing), ..self }.make(None, store, progress),
            None => kept.choose_land(place, shaping, water, |footprint| {
                Base { footprint, ..self }.make(None, store, progress)
            }),
        }
    }

    /// What every slow step is given.
    fn given(self) -> Given {
        let source = self.recipe.source.clone().map(|file| (file, self.recipe.source_kind));
        let (shaping, footprint) = (self.shaping.clone(), self.footprint.0.clone());
        Given {
            shaping,
            footprint,
            source,
            source_as_it_is: self.recipe.source_as_it_is,
            real_place: self
                .recipe
                .source_is_a_real_place
                .then_some(self.recipe.source_exaggeration),
            keeps_its_shape: self.recipe.source_keeps_its_shape,
            water: None,
            edges: Vec::new(),
            offing: self.offing.cloned(),
        }
    }

    /// The bare engine's land. A draft of it has no valleys.
    fn bare(self, store: &mut Store, progress: Progress) -> Result<Grid> {
        let Self { shaping, levels, footprint, spacing, .. } = self;
        if spacing == 1 {
            return carve::bare(shaping, levels, footprint, store.spare(), progress);
        }
        let mut plain = shaping.clone();
        (plain.erosion.amount, plain.smooth) = (0.0, 0.0);
        let land = carve::bare(&plain, levels, footprint, store.spare(), progress)?;
        let draft = resample(&land, land.ncols() / spacing, land.nrows() / spacing);
        store.recycle(land);
        Ok(draft)
    }
}
