//! From a recipe to finished land: reads the files that it names, then runs the engine and the shaping steps.

mod base;
mod builds;
mod draft;
mod easing;
mod neighbours;
mod readings;
mod source;
mod store;

use crate::{
    Error, Heightmap, Outline, Recipe, Result, Sides, SourceKind, Stroke,
    grid::Grid,
    opensim::{Layout, REGION_UNIT},
    random::mix,
    shape::{self, Chisel, Cut, Edge, Footprint, Hold, Progress, Sites},
};
use base::Base;
pub use builds::BuildsKept;
pub(crate) use draft::Draft;
use source::Source;
pub(crate) use source::read_file as read_source;
pub(crate) use store::Store;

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

/// What the user should hear about a recipe's files.
#[derive(Default)]
struct Remarks {
    notes: Vec<String>,
    warnings: Vec<String>,
}

/// Makes the land that a recipe describes.
pub fn generate(recipe: &Recipe) -> Result<Land> {
    generate_with_progress(recipe, &|_| ())
}

/// Like [`generate`], telling `progress` the share of the work that is done.
pub fn generate_with_progress(recipe: &Recipe, progress: Progress) -> Result<Land> {
    Plot::region(recipe)?.make(progress)
}

/// Makes one continuous landscape under `part`, which is one of [`Layout::landscapes`] of `estate`.
/// Cut it up with [`Layout::cut`]. The recipe's size is not used, and its pads and edits count from the
/// estate's south-west corner.
pub fn generate_estate(
    recipe: &Recipe,
    estate: &Layout,
    part: &Layout,
    progress: Progress,
) -> Result<Land> {
    Plot::in_estate(recipe, estate, part)?.make(progress)
}

/// A checked recipe, and the ground that it is to shape.
pub(crate) struct Plot {
    /// Its edits are only those that paint the plan.
    recipe: Recipe,
    footprint: Footprint,
    /// A source file is to stay as it is, but for the edits.
    is_only_edited: bool,
    pub(crate) sculpting: Vec<Stroke>,
    /// For one of an estate's several landscapes: metres from the corner that the sculpting counts from.
    pub(crate) offset: Option<[f32; 2]>,
}

impl Plot {
    pub(crate) fn region(recipe: &Recipe) -> Result<Self> {
        recipe.validate()?;
        let footprint = Footprint::square(recipe.size);
        let recipe = checked_on(recipe, |x, y| footprint.covers(x as isize, y as isize))?;
        Ok(Self::new(recipe, footprint, None))
    }

    /// See [`generate_estate`].
    pub(crate) fn in_estate(recipe: &Recipe, estate: &Layout, part: &Layout) -> Result<Self> {
        recipe.validate()?;
        part.check_extent()?;
        if recipe.neighbours.iter().next().is_some() {
            return Err(Error::Mismatch("an estate cannot be fitted to neighbours. Take them out of the recipe, or use `simterra generate` for one region".into()));
        }
        if recipe.kept_builds.is_some() {
            return Err(Error::Mismatch("builds are kept for one region at a time, and not for an estate. Take the archive out of the recipe, or use `simterra generate`".into()));
        }
        let covers = |layout: &Layout, x: f32, y: f32| {
            let (west, south) = estate.origin();
            let unit = |metres: f32| (metres / REGION_UNIT as f32) as u32;
            layout.regions().iter().any(|region| {
                region.covers(west.saturating_add(unit(x)), south.saturating_add(unit(y)))
            })
        };
        let mut own = checked_on(recipe, |x, y| covers(estate, x, y))?;
        let offset = (part != estate).then(|| offset_of(estate, part));
        if let Some([east, north]) = offset {
            own.pads.retain(|pad| covers(part, pad.x, pad.y));
            own.pads.iter_mut().for_each(|pad| (pad.x, pad.y) = (pad.x - east, pad.y - north));
            own.edits
                .iter_mut()
                .filter(|stroke| stroke.tool.paints_the_plan())
                .for_each(|stroke| *stroke = stroke.seen_from([east, north]));
            own.seed =
                mix(recipe.seed, u64::from(part.origin().0) << 32 | u64::from(part.origin().1));
        }
        Ok(Self::new(own, Footprint(part.coverage()), offset))
    }

    fn new(mut recipe: Recipe, footprint: Footprint, offset: Option<[f32; 2]>) -> Self {
        let is_only_edited =
            recipe.source.is_some() && recipe.erosion.amount == 0.0 && !recipe.edits.is_empty();
        let (plan, sculpting) =
            recipe.edits.drain(..).partition(|stroke| stroke.tool.paints_the_plan());
        Self {
            recipe: Recipe { edits: plan, ..recipe },
            footprint,
            is_only_edited,
            sculpting,
            offset,
        }
    }

    /// Whether the two are the same until they are sculpted.
    pub(crate) fn has_the_land_of(&self, other: &Self) -> bool {
        (&self.recipe, &self.footprint.0) == (&other.recipe, &other.footprint.0)
            && (self.is_only_edited, self.offset) == (other.is_only_edited, other.offset)
    }

    /// Carves a stroke, unless it belongs to another landscape of the estate.
    pub(crate) fn carve(
        &self,
        chisel: &mut Chisel,
        land: &mut Grid,
        stroke: &Stroke,
    ) -> Result<Cut> {
        let Some(own) = self.offset.map(|offset| stroke.seen_from(offset)) else {
            return chisel.carve(land, stroke);
        };
        let is_here = own
            .points
            .iter()
            .any(|&[x, y]| self.footprint.covers(x.floor() as isize, y.floor() as isize));
        if is_here { chisel.carve(land, &own) } else { Ok(Cut::default()) }
    }

    pub(crate) fn make(&self, progress: Progress) -> Result<Land> {
        let (Land { heightmap, mut notes, warnings, builds }, mut chisel) =
            self.make_unsculpted(&mut Store::none(), progress)?;
        let mut land = heightmap.into_heights();
        rayon::scope(|_| {
            self.sculpting.iter().try_for_each(|stroke| {
                progress(1.0);
                self.carve(&mut chisel, &mut land, stroke).map(|cut| notes.extend(cut.note))
            })
        })?;
        Ok(Land { heightmap: Heightmap::from_grid(land), notes, warnings, builds })
    }

    /// The land before its sculpted edits, and what carves those.
    pub(crate) fn make_unsculpted(
        &self,
        store: &mut Store,
        progress: Progress,
    ) -> Result<(Land, Chisel)> {
        let (footprint, mut remarks) = (&self.footprint, Remarks::default());
        let kept = self.recipe.kept_builds.as_ref();
        let region = kept.map(|kept| kept.contents()).transpose()?;
        region.iter().try_for_each(|region| builds::check_suits(&self.recipe, region))?;
        let sites =
            region.as_ref().zip(kept).map(|(region, kept)| Sites::of(region, &kept.released));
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
            let meet = if recipe.coast.outline.evolves() {
                shape::join_neighbours
            } else {
                shape::meet_neighbours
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
            None => shape::level_pads(&mut land, &recipe.pads, recipe.water),
        }
        hold.iter().filter(|_| !recipe.pads.is_empty()).for_each(|hold| hold.impose(&mut land));
        let builds = region
            .as_ref()
            .zip(sites)
            .map(|(region, sites)| BuildsKept::new(region, sites, &mut notes));
        progress(1.0);
        let land = Land { heightmap: Heightmap::from_grid(land), notes, warnings, builds };
        Ok((land, Chisel::new(recipe.seed, recipe.water, hold)))
    }

    /// The land before its neighbours and pads, on samples `spacing` metres apart. With it come the recipe as its
    /// files have left it, and the neighbours' edges.
    fn shape(
        &self,
        spacing: usize,
        sites: Option<&Sites>,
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
                    let progress = |share| progress(crate::math::lerp(unpainted, 1.0, share));
                    shape::paint(&recipe, footprint, strokes, land, spacing, &progress);
                }
            };
            paint(&recipe.edits, &mut land);
            // A file is the owner's own ground, and is not bent.
            if let Some(sites) = sites.filter(|_| !recipe.reworks_a_file()) {
                paint(&shape::missing_land(sites, &land), &mut land);
                shape::fit_round(sites, &recipe, footprint, &mut land);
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
        if recipe.coast.outline.evolves() && (source.is_some() || !edges.is_empty()) {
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

/// The recipe with its edits numbered, if they and its pads are on the land.
fn checked_on(recipe: &Recipe, is_on_land: impl Fn(f32, f32) -> bool) -> Result<Recipe> {
    shape::check_pads(&recipe.pads, &is_on_land)?;
    let mut recipe = recipe.clone();
    for (stroke, number) in recipe.edits.iter_mut().zip(1..) {
        stroke.written.number = number;
        stroke.check_points(&is_on_land)?;
    }
    Ok(recipe)
}

/// Metres east and north from an estate's corner to that of one of its landscapes.
fn offset_of(estate: &Layout, part: &Layout) -> [f32; 2] {
    let ((west, south), (x, y)) = (estate.origin(), part.origin());
    [(west, x), (south, y)]
        .map(|(from, to)| (f64::from(to) - f64::from(from)) as f32 * REGION_UNIT as f32)
}
