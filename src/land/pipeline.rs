//! The order of all stages: the generator, paint, the sites of builds, neighbours, kept ground, slopes and pads, sculpting.

use super::{
    edit::{
        builds::{self, BuildsKept},
        easing, mirror, pads, paint,
        sculpt::Sculptor,
        seam,
        sites::{self, BuildSites, Hold},
    },
    finish::features,
    geometry::{border::Edge, canvas::Canvas, footprint::Footprint},
    inputs::{
        Remarks, neighbours,
        source::{self, Source},
    },
    plot::Plot,
    store::Store,
    v1::{carve, grow},
    v2,
};
use crate::{
    Erosion, Error, Heightmap, Outline, Progress, Recipe, Result, Sides, SourceKind, Stroke,
    base::{grid::Grid, math::lerp},
    heightmap::resample,
    recipe::Generator,
};

/// Finished land.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Land {
    /// The heights.
    pub heightmap: Heightmap,
    /// What was assumed or could not be honoured, for the user to hear.
    pub notes: Vec<String>,
    /// What will look wrong unless the user acts.
    pub warnings: Vec<String>,
    /// What was kept, if the recipe keeps builds.
    pub builds: Option<BuildsKept>,
}

impl Plot {
    pub(crate) fn make(&self, progress: Progress) -> Result<Land> {
        let (Land { heightmap, mut notes, warnings, builds }, mut sculptor) =
            self.make_unsculpted(&mut Store::none(), progress)?;
        let mut land = heightmap.into_heights();
        rayon::scope(|_| {
            self.sculpting.iter().try_for_each(|stroke| {
                progress(1.0);
                self.carve(&mut sculptor, &mut land, stroke).map(|cut| notes.extend(cut.note))
            })
        })?;
        Ok(Land { heightmap: Heightmap::from_grid(land), notes, warnings, builds })
    }

    /// The land before its sculpted edits, and what carves those.
    pub(crate) fn make_unsculpted(
        &self,
        store: &mut Store,
        progress: Progress,
    ) -> Result<(Land, Sculptor)> {
        let (footprint, mut remarks) = (&self.footprint, Remarks::default());
        let kept = self.recipe.kept_builds.as_ref();
        let region = kept.map(|kept| kept.contents()).transpose()?;
        region.iter().try_for_each(|region| builds::check_suits(&self.recipe, region))?;
        let sites =
            region.as_ref().zip(kept).map(|(region, kept)| BuildSites::of(region, &kept.released));
        let (recipe, edges, mut land) =
            self.shape(1, sites.as_ref(), &mut remarks, store, progress)?;
        let (recipe, Remarks { mut notes, warnings }) = (&recipe, remarks);
        if recipe.min_height.is_some_and(|min| min >= recipe.water)
            && recipe.coast.outline != Outline::None
            && recipe.source.is_none()
        {
            notes.push(format!(
            "The lowest ground is not below the water at {} m, so the sea or lake bed lies dry.",
            recipe.water
        ));
        }
        if recipe.max_height.is_some_and(|max| max <= recipe.water) {
            notes.push(format!(
                "The highest ground is not above the water at {} m, so there is no land.",
                recipe.water
            ));
        }
        if !edges.is_empty() {
            let meet = match recipe.coast.outline.generator() {
                Generator::Engine | Generator::V1 => mirror::meet_neighbours,
                Generator::V2(_) => seam::join_neighbours,
            };
            meet(&mut land, &edges, recipe.seed);
        }
        let hold = sites.as_ref().and_then(Hold::of);
        // The region's own file is left as it is.
        if let Some(hold) =
            hold.as_ref().filter(|hold| !(recipe.reworks_a_file() && hold.is_met_by(&land)))
        {
            hold.impose(&mut land);
            hold.ease_approaches(&mut land, recipe.water);
        }
        match recipe.max_slope {
            Some(degrees) => notes.extend(easing::ease_and_level(
                &mut land,
                recipe,
                footprint,
                hold.as_ref(),
                degrees,
            )),
            None => pads::level_pads(&mut land, &recipe.pads, recipe.water),
        }
        hold.iter().filter(|_| !recipe.pads.is_empty()).for_each(|hold| hold.impose(&mut land));
        let builds = region
            .as_ref()
            .zip(sites)
            .map(|(region, sites)| BuildsKept::new(region, sites, &mut notes));
        progress(1.0);
        let land = Land { heightmap: Heightmap::from_grid(land), notes, warnings, builds };
        Ok((land, Sculptor::new(recipe.seed, recipe.water, hold)))
    }

    /// The land before its neighbours and pads, on samples `spacing` metres apart. With it come the recipe as its
    /// files have left it, and the neighbours' edges.
    pub(super) fn shape(
        &self,
        spacing: usize,
        sites: Option<&BuildSites>,
        remarks: &mut Remarks,
        store: &mut Store,
        progress: Progress,
    ) -> Result<(Recipe, Vec<Edge>, Grid)> {
        let (footprint, (width, height)) = (&self.footprint, self.footprint.size());
        let edges = neighbours::read_edges(&self.recipe, remarks)?;
        let size = (width / spacing, height / spacing);
        let source = source::read(&self.recipe, size, spacing, self.is_only_edited, remarks)?;
        let recipe = self.recipe_beside(&edges, source.as_ref());
        let unpainted = if recipe.edits.is_empty() { 1.0 } else { 0.5 };
        // Inside the pool, each of the many small parallel steps starts without waking a thread.
        let land = rayon::scope(|_| {
            let base = Base { recipe: &recipe, footprint, edges: &edges, spacing };
            let mut land = base.make(source, store, &|share| progress(unpainted * share))?;
            let paint = |strokes: &[Stroke], land: &mut Grid| {
                if !strokes.is_empty() {
                    let progress = |share| progress(lerp(unpainted, 1.0, share));
                    paint::paint(&recipe, footprint, strokes, land, spacing, &progress);
                }
            };
            paint(&recipe.edits, &mut land);
            // A file is the owner's own ground, and is not bent.
            if let Some(sites) = sites.filter(|_| !recipe.reworks_a_file()) {
                paint(&sites::missing_land(sites, &land), &mut land);
                sites::fit_round(sites, &recipe, footprint, &mut land);
            }
            Ok::<_, Error>(land)
        })?;
        Ok((recipe, edges, land))
    }

    /// The recipe, once its files have been seen. A neighbour's dry land takes the place of an outline's own sea.
    fn recipe_beside(&self, edges: &[Edge], source: Option<&Source>) -> Recipe {
        let mut recipe = self.recipe.clone();
        if matches!(source, Some(Source::Terrain(_))) {
            recipe.source_kind = Some(SourceKind::Terrain);
        }
        if matches!(recipe.coast.outline.generator(), Generator::V2(_))
            && (source.is_some() || !edges.is_empty())
        {
            let is_closed = |side| {
                edges.iter().any(|edge| edge.side == side && edge.dry_share(recipe.water) > 0.0)
            };
            // A file draws its own coast.
            let own = if source.is_some() { Sides::NONE } else { recipe.sea() };
            recipe.coast.sea =
                recipe.coast.sea.or(Some(own.iter().filter(|&side| !is_closed(side)).collect()));
        }
        recipe
    }
}

/// The preset's or the file's own land, before anything is painted, kept or levelled.
#[derive(Clone, Copy)]
struct Base<'a> {
    recipe: &'a Recipe,
    footprint: &'a Footprint,
    edges: &'a [Edge],
    /// Metres between the samples.
    spacing: usize,
}

impl Base<'_> {
    fn make(self, source: Option<Source>, store: &mut Store, progress: Progress) -> Result<Grid> {
        let Self { recipe, footprint, edges, spacing } = self;
        let (sketch, terrain) = match source {
            Some(Source::Sketch(sketch)) => (Some(sketch), None),
            Some(Source::Terrain(heights)) => (None, Some(heights)),
            None => (None, None),
        };
        let mut land = match (terrain, recipe.coast.outline.generator()) {
            (Some(mut heights), _) => {
                if spacing == 1 && recipe.erosion.amount > 0.0 {
                    // A file's rivers end at the water.
                    heights = self.eroded(recipe.water, store, |recipe| {
                        carve::cut_valleys(recipe, footprint, heights, progress)
                    });
                }
                carve::refit(recipe, footprint, heights, spacing)
            }
            (None, Generator::Engine) if sketch.is_none() => self.bare(store, progress)?,
            (None, Generator::V2(landform)) => {
                let canvas = Canvas::new(footprint, &recipe.engine, recipe.seed);
                // The water decides where a neighbour is dry.
                let water = if edges.is_empty() { 0.0 } else { recipe.water };
                let mut land = self.eroded(water, store, |recipe| {
                    v2::evolve(&canvas, recipe, landform, sketch.as_ref(), edges, spacing, progress)
                });
                v2::settle_evolved(&mut land, recipe, &canvas, spacing);
                return Ok(land);
            }
            (None, Generator::Engine | Generator::V1) => {
                let mut land = self.eroded(0.0, store, |recipe| {
                    grow::grow(recipe, footprint, sketch.as_ref(), spacing, progress)
                });
                grow::settle_grown(&mut land, recipe, footprint, spacing);
                land
            }
        };
        features::add_features(&mut land, recipe, footprint, spacing, progress);
        Ok(land)
    }

    /// The slow step, from the store if it is there. The step never sees the settings that act after it, so what is
    /// stored cannot depend on them.
    fn eroded(self, water: f32, store: &mut Store, step: impl FnOnce(&Recipe) -> Grid) -> Grid {
        let early_settings = Recipe {
            water,
            min_height: None,
            max_height: None,
            max_slope: None,
            pads: Vec::new(),
            edits: Vec::new(),
            kept_builds: None,
            ..self.recipe.clone()
        };
        store.land_for(early_settings, self.footprint, self.spacing, step)
    }

    /// The bare engine's land. A draft of it has no valleys.
    fn bare(self, store: &mut Store, progress: Progress) -> Result<Grid> {
        let Self { recipe, footprint, spacing, .. } = self;
        if spacing == 1 {
            return carve::bare(recipe, footprint, store.spare(), progress);
        }
        let erosion = Erosion { amount: 0.0, ..recipe.erosion.clone() };
        let plain = Recipe { erosion, smooth: 0.0, ..recipe.clone() };
        let land = carve::bare(&plain, footprint, store.spare(), progress)?;
        let draft = resample(&land, land.ncols() / spacing, land.nrows() / spacing);
        store.recycle(land);
        Ok(draft)
    }
}
