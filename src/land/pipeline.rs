//! The order of all stages: the generator, paint, the sites of builds, neighbours, kept land and builds, slopes and pads, sculpting.

use super::{
    base::Base,
    edit::{
        builds::{self, BuildsKept},
        easing,
        graft::{KeptGround, Origin},
        mirror,
        own_border::OwnBorder,
        pads, paint,
        sculpt::{Border, Rules, Sculptor},
        seam,
        sites::{self, BuildSites, Hold},
    },
    geometry::{border::Edge, canvas::Canvas},
    groundwork::Groundwork,
    inputs::{
        Readings, Remarks, neighbours,
        old_land::OldLand,
        source::{self, Source},
    },
    store::Store,
    tract::Tract,
};
use crate::{
    Error, Heightmap, Outline, Progress, Recipe, Result, Sides, SourceKind, Stroke, Tool,
    analysis::Rise,
    base::{
        grid::{self, Grid},
        math::lerp,
        note::{Note, texts},
    },
    recipe::Generator,
};

/// What new land is grown around.
#[derive(Clone, Copy, Default)]
pub(super) struct Fixed<'a> {
    sites: Option<&'a BuildSites<'a>>,
    kept: Option<&'a KeptGround>,
}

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
    /// Whether `strict_slope` made a difference.
    pub(crate) has_corrected_slopes: bool,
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
            has_corrected_slopes: false,
        }
    }
}

impl Tract {
    /// Any `readings` learn how the files were read, so that saving the recipe need not read them again.
    pub(crate) fn make(&self, readings: Option<&mut Readings>, progress: Progress) -> Result<Land> {
        let (
            Land { heightmap, mut remarks, builds, mut groundwork, has_corrected_slopes, .. },
            mut sculptor,
        ) = self.make_unsculpted(&mut Store::none(), readings, progress)?;
        let mut land = heightmap.into_heights();
        groundwork.rise = (!self.sculpting.is_empty()).then(|| Rise::of(&land, self.recipe.water));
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
        Ok(Land { groundwork, has_corrected_slopes, ..Land::new(land, remarks, builds) })
    }

    /// The land before its sculpted edits, and what carves those.
    pub(crate) fn make_unsculpted(
        &self,
        store: &mut Store,
        readings: Option<&mut Readings>,
        progress: Progress,
    ) -> Result<(Land, Sculptor)> {
        let mut remarks = Remarks::default();
        let Recipe { water, kept_builds, edits, .. } = &self.recipe;
        let (water, size) = (*water, self.footprint.size());
        let OldLand { kept, mut built, mut standing } =
            OldLand::read(size, &self.old, edits, water)?;
        if let Some(archive) = kept_builds {
            let region = archive.contents()?;
            builds::check_suits(&region, self.recipe.size, (!archive.own_water).then_some(water))?;
            standing.archives.push(([0.0; 2], region.clone()));
            built = Some((region, archive.released.clone(), None));
        }
        let region = built.as_ref().map(|(region, ..)| region);
        let sites = built.as_ref().map(|(region, released, may_hold)| {
            BuildSites::of(region, released, may_hold.as_ref(), water)
        });
        let fixed = Fixed { sites: sites.as_ref(), kept: kept.as_ref() };
        let (recipe, edges, mut land) =
            self.shape(1, fixed, &mut remarks, readings, store, progress)?;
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
        // The region's own file is left as it is.
        let is_a_file = recipe.reworks_a_file();
        if let Some(kept) = kept.as_ref().filter(|kept| !(is_a_file && kept.is_met_by(&land))) {
            let fitted = (!edges.is_empty()).then(|| land.clone());
            let origin = match edits.iter().any(|edit| edit.tool.paints_the_plan()) {
                _ if is_a_file => Origin::File,
                true => Origin::Painted,
                false => Origin::Grown,
            };
            kept.stitch(
                &mut land,
                self.window(),
                &self.footprint,
                recipe.levels(),
                recipe.seed,
                origin,
            );
            fitted.iter().for_each(|fitted| kept.spare_borders(&mut land, fitted, &edges));
        }
        let is_bent_later =
            sites.is_some() || recipe.max_slope.is_some() || !recipe.pads.is_empty();
        let stitched = (kept.is_some() && is_bent_later).then(|| land.clone());
        let hold = sites.as_ref().and_then(Hold::of);
        if let Some(hold) = hold.as_ref().filter(|hold| !(is_a_file && hold.is_met_by(&land))) {
            hold.impose(&mut land);
            hold.ease_approaches(&mut land, recipe.water);
        }
        let mut borders: Vec<_> = edges.iter().map(|edge| Border::of(edge, &land)).collect();
        let whole_hold = kept.as_ref().map(|kept| {
            let is_on_the_land = |x, y| self.footprint.covers(x, y);
            borders.push(Border::of_kept_ground(kept.rim(self.window(), is_on_the_land)));
            let of_a_build = |x, y| sites.as_ref()?.kept_at(x, y);
            Hold::all_but(self.window(), |x, y| {
                kept.at(x as isize, y as isize).or_else(|| of_a_build(x, y))
            })
        });
        let mut has_corrected_slopes = false;
        match recipe.max_slope {
            Some(degrees) => {
                let told;
                (told, has_corrected_slopes) = easing::ease_and_level(
                    &mut land,
                    recipe.levels(),
                    &recipe.pads,
                    &edges,
                    whole_hold.as_ref().or(hold.as_ref()),
                    (degrees, recipe.strict_slope),
                );
                notes.extend(told);
            }
            None => pads::level_pads(&mut land, &recipe.pads, recipe.water),
        }
        hold.iter().filter(|_| !recipe.pads.is_empty()).for_each(|hold| hold.impose(&mut land));
        if let Some((hold, stitched)) = whole_hold.as_ref().zip(stitched) {
            grid::update(&mut land, |x, y, wanted| hold.limit(x, y, wanted, stitched[[y, x]]));
        }
        if hold.is_some() && kept.is_none() && recipe.source.is_none() {
            let is_open = |&side: &_| edges.iter().all(|edge| edge.side != side);
            warnings.extend(builds::warning_of_walls(
                &land,
                water,
                recipe.sea().iter().filter(is_open).collect(),
            ));
        }
        warnings
            .extend(standing.archives.iter().filter_map(|(_, archive)| archive.megaregion.clone()));
        let builds =
            region.zip(sites).map(|(region, sites)| BuildsKept::new(region, sites, &mut notes));
        progress(1.0);
        let named_pads = || recipe.pads.iter().map(|pad| (*pad, self.name_of(pad)));
        warnings.extend(
            named_pads()
                .filter_map(|(pad, name)| pads::warning_if_wet(&land, &pad, &name, water))
                .map(Note::from),
        );
        let Recipe { seed, protect, refuses_steep_roads, .. } = *recipe;
        let (regions, keeps_land) = (self.regions.clone(), kept.is_some());
        let rules = Rules { seed, water, protect, refuses_steep_roads, keeps_land, regions };
        let sculptor = Sculptor::new(rules, &land, named_pads(), borders, whole_hold.or(hold));
        let groundwork = Groundwork { standing, ..Groundwork::default() };
        let land = Land::new(land, Remarks { notes, warnings }, builds);
        Ok((Land { groundwork, has_corrected_slopes, ..land }, sculptor))
    }

    /// The land before its neighbours and pads, on samples `spacing` metres apart. With it come the recipe as its
    /// files have left it, and the neighbours' edges.
    pub(super) fn shape(
        &self,
        spacing: usize,
        Fixed { sites, kept }: Fixed,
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
        let mut painted = recipe.edits.clone();
        painted.retain(|stroke| stroke.tool != Tool::Lock);
        let unpainted = if painted.is_empty() { 1.0 } else { 0.5 };
        // Inside the pool, each of the many small parallel steps starts without waking a thread.
        let land = rayon::scope(|_| {
            let (shaping, levels) = (&recipe.shaping(), recipe.levels());
            let base = Base {
                recipe: &recipe,
                shaping,
                levels,
                footprint,
                edges: &edges,
                offing: None,
                spacing,
            };
            let growing = |share| progress(unpainted * share);
            let mut land = match kept {
                Some(kept) => {
                    base.make_onto(kept, self.patches.as_deref(), source, store, &growing)?
                }
                None => base.make(source, store, &growing)?,
            };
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
            paint(&painted, &mut land);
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
