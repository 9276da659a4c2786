//! The order of all stages: the generator, paint, the sites of builds, neighbours, kept ground, slopes and pads, sculpting.

use super::{
    edit::{
        builds::{self, BuildsKept},
        easing, mirror,
        own_border::OwnBorder,
        pads, paint,
        sculpt::{Border, Rules, Sculptor},
        seam,
        sites::{self, BuildSites, Hold},
    },
    finish::features,
    geometry::{border::Edge, canvas::Canvas, footprint::Footprint},
    groundwork::Groundwork,
    inputs::{
        Readings, Remarks, neighbours,
        source::{self, Source},
    },
    settings::{Levels, Shaping},
    store::{Given, Store},
    tract::Tract,
    v1::{
        carve,
        grow::{self, Shoreline},
    },
    v2,
};
use crate::{
    Error, Heightmap, Outline, Progress, Recipe, Result, Sides, SourceKind, Stroke,
    analysis::Rise,
    base::{
        grid::Grid,
        math::lerp,
        note::{Note, texts},
    },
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
    /// The notes and the warnings, with their cures as data.
    pub(crate) remarks: Remarks,
    pub(crate) groundwork: Groundwork,
}

impl Land {
    fn new(heights: Grid, remarks: Remarks, builds: Option<BuildsKept>) -> Self {
        let (notes, warnings) = (texts(&remarks.notes), texts(&remarks.warnings));
        Self {
            heightmap: Heightmap::from_grid(heights),
            notes,
            warnings,
            builds,
            remarks,
            groundwork: Groundwork::default(),
        }
    }
}

impl Tract {
    /// Any `readings` learn how the files were read, so that saving the recipe need not read them again.
    pub(crate) fn make(&self, readings: Option<&mut Readings>, progress: Progress) -> Result<Land> {
        let (Land { heightmap, mut remarks, builds, .. }, mut sculptor) =
            self.make_unsculpted(&mut Store::none(), readings, progress)?;
        let mut land = heightmap.into_heights();
        let rise = (!self.sculpting.is_empty()).then(|| Rise::of(&land, self.recipe.water));
        let mut groundwork = Groundwork { rise, ..Groundwork::default() };
        rayon::scope(|_| {
            self.sculpting.iter().enumerate().try_for_each(|(index, stroke)| {
                progress(1.0);
                self.carve(&mut sculptor, &mut land, stroke, &self.sculpting[index + 1..]).map(
                    |cut| {
                        groundwork.add(stroke, &cut.laid);
                        remarks.notes.extend(cut.notes.into_iter().map(Note::from));
                    },
                )
            })
        })?;
        remarks.notes.extend(sculptor.last_notes(&land).map(Note::from));
        Ok(Land { groundwork, ..Land::new(land, remarks, builds) })
    }

    /// The land before its sculpted edits, and what carves those.
    pub(crate) fn make_unsculpted(
        &self,
        store: &mut Store,
        readings: Option<&mut Readings>,
        progress: Progress,
    ) -> Result<(Land, Sculptor)> {
        let mut remarks = Remarks::default();
        let kept = self.recipe.kept_builds.as_ref();
        let water = self.recipe.water;
        let shared_water = kept.filter(|kept| !kept.own_water).map(|_| water);
        let region = kept.map(|kept| kept.contents()).transpose()?;
        region
            .iter()
            .try_for_each(|region| builds::check_suits(region, self.recipe.size, shared_water))?;
        let sites = region
            .as_ref()
            .zip(kept)
            .map(|(region, kept)| BuildSites::of(region, &kept.released, water));
        let (recipe, edges, mut land) =
            self.shape(1, sites.as_ref(), &mut remarks, readings, store, progress)?;
        let (recipe, Remarks { mut notes, mut warnings }) = (&recipe, remarks);
        if recipe.min_height.is_some_and(|min| min >= recipe.water)
            && recipe.coast.outline != Outline::None
            && recipe.source.is_none()
        {
            notes.push(note!(
            "The lowest ground is not below the water at {} m, so the sea or lake bed lies dry.",
            recipe.water
        ));
        }
        if recipe.max_height.is_some_and(|max| max <= recipe.water) {
            notes.push(note!(
                "The highest ground is not above the water at {} m, so there is no land.",
                recipe.water
            ));
        }
        if !edges.is_empty() && !recipe.has_its_own_ground() {
            let meet = match recipe.coast.outline.generator() {
                Generator::Engine | Generator::V1(_) => mirror::meet_neighbours,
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
        let borders = edges.iter().map(|edge| Border::of(edge, &land)).collect();
        match recipe.max_slope {
            Some(degrees) => notes.extend(
                easing::ease_and_level(
                    &mut land,
                    recipe.levels(),
                    &recipe.pads,
                    &edges,
                    hold.as_ref(),
                    degrees,
                )
                .into_iter()
                .map(Note::from),
            ),
            None => pads::level_pads(&mut land, &recipe.pads, recipe.water),
        }
        hold.iter().filter(|_| !recipe.pads.is_empty()).for_each(|hold| hold.impose(&mut land));
        let builds = region
            .as_ref()
            .zip(sites)
            .map(|(region, sites)| BuildsKept::new(region, sites, &mut notes));
        progress(1.0);
        let named_pads = || recipe.pads.iter().map(|pad| (*pad, self.name_of(pad)));
        warnings.extend(
            named_pads()
                .filter_map(|(pad, name)| pads::warning_if_wet(&land, &pad, &name, water))
                .map(Note::from),
        );
        let Recipe { seed, protect, refuses_steep_roads, .. } = *recipe;
        let rules =
            Rules { seed, water, protect, refuses_steep_roads, regions: self.regions.clone() };
        let sculptor = Sculptor::new(rules, &land, named_pads(), borders, hold);
        Ok((Land::new(land, Remarks { notes, warnings }, builds), sculptor))
    }

    /// The land before its neighbours and pads, on samples `spacing` metres apart. With it come the recipe as its
    /// files have left it, and the neighbours' edges.
    pub(super) fn shape(
        &self,
        spacing: usize,
        sites: Option<&BuildSites>,
        remarks: &mut Remarks,
        mut readings: Option<&mut Readings>,
        store: &mut Store,
        progress: Progress,
    ) -> Result<(Recipe, Vec<Edge>, Grid)> {
        let (footprint, (width, height)) = (&self.footprint, self.footprint.size());
        let edges = neighbours::read_edges(&self.recipe, remarks, readings.as_deref_mut())?;
        let size = (width / spacing, height / spacing);
        let source =
            source::read(&self.recipe, size, spacing, self.is_only_edited, remarks, readings)?;
        let recipe = self.recipe_beside(&edges, source.as_ref());
        let own_borders = match &source {
            Some(Source::Terrain(ground)) if recipe.has_its_own_ground() && spacing == 1 => {
                edges.iter().map(|edge| OwnBorder::of(edge, ground)).collect()
            }
            _ => Vec::new(),
        };
        let unpainted = if recipe.edits.is_empty() { 1.0 } else { 0.5 };
        // Inside the pool, each of the many small parallel steps starts without waking a thread.
        let land = rayon::scope(|_| {
            let (shaping, levels) = (&recipe.shaping(), recipe.levels());
            let base = Base { recipe: &recipe, shaping, levels, footprint, edges: &edges, spacing };
            let mut land = base.make(source, store, &|share| progress(unpainted * share))?;
            let paint = |strokes: &[Stroke], land: &mut Grid| {
                if !strokes.is_empty() {
                    let progress = |share| progress(lerp(unpainted, 1.0, share));
                    let is_a_file = recipe.reworks_a_file();
                    paint::paint(
                        (shaping, levels),
                        is_a_file,
                        footprint,
                        strokes,
                        land,
                        spacing,
                        &progress,
                    );
                }
            };
            paint(&recipe.edits, &mut land);
            own_borders.iter().for_each(|border| border.restore(&mut land));
            // A file is the owner's own ground, and is not bent.
            if let Some(sites) = sites.filter(|_| !recipe.reworks_a_file()) {
                paint(&sites::missing_land(sites, &land), &mut land);
                let canvas = Canvas::new(footprint, &recipe.engine, recipe.seed);
                sites::fit_round(sites, &canvas, &mut land);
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
            let is_closed =
                |side| edges.iter().any(|edge| edge.side == side && edge.dry_share() > 0.0);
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
    shaping: &'a Shaping,
    levels: Levels,
    footprint: &'a Footprint,
    edges: &'a [Edge],
    /// Metres between the samples.
    spacing: usize,
}

impl Base<'_> {
    fn make(self, source: Option<Source>, store: &mut Store, progress: Progress) -> Result<Grid> {
        let Self { shaping, levels, footprint, edges, spacing, .. } = self;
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
            (None, None, Generator::V1(shape)) => grown(Shoreline::Shaped(shape), store),
            (None, None, Generator::Engine) => self.bare(store, progress)?,
        };
        features::add_features(&mut land, shaping, levels, footprint, spacing, progress);
        Ok(land)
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
            water: None,
            edges: Vec::new(),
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
