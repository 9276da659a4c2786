//! From a recipe to finished land: reads the files that it names, then runs the engine and the shaping steps.

mod draft;
mod easing;
mod source;

use crate::{
    Error, Heightmap, Outline, Pad, Recipe, Result, Side, Sides, SourceKind,
    grid::{self, Grid},
    opensim::{Layout, REGION_UNIT, has_extra_row},
    random::mix,
    shape::{self, Edge, Footprint, Progress},
};
pub(crate) use draft::Draft;
use source::Source;
pub(crate) use source::seeming_kind;

/// Finished land.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Land {
    /// The heights.
    pub heightmap: Heightmap,
    /// What was assumed or could not be honoured, for the user to hear.
    pub notes: Vec<String>,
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
/// Cut it up with [`Layout::cut`]. The recipe's size is not used, and its pads count from the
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
    recipe: Recipe,
    footprint: Footprint,
}

impl Plot {
    pub(crate) fn region(recipe: &Recipe) -> Result<Self> {
        recipe.validate()?;
        let footprint = Footprint::square(recipe.size);
        shape::check_pads(&recipe.pads, |x, y| footprint.covers(x as isize, y as isize))?;
        Ok(Self { recipe: recipe.clone(), footprint })
    }

    /// See [`generate_estate`].
    pub(crate) fn in_estate(recipe: &Recipe, estate: &Layout, part: &Layout) -> Result<Self> {
        recipe.validate()?;
        part.check_extent()?;
        if recipe.neighbours.iter().next().is_some() {
            return Err(Error::Mismatch("an estate cannot be fitted to neighbours. Take them out of the recipe, or use `simterra generate` for one region".into()));
        }
        let covers = |layout: &Layout, x: f32, y: f32| {
            let (west, south) = estate.origin();
            let unit = |metres: f32| (metres / REGION_UNIT as f32) as u32;
            layout.regions().iter().any(|region| {
                region.covers(west.saturating_add(unit(x)), south.saturating_add(unit(y)))
            })
        };
        shape::check_pads(&recipe.pads, |x, y| covers(estate, x, y))?;
        let mut own = recipe.clone();
        if part != estate {
            let ((west, south), (x, y)) = (estate.origin(), part.origin());
            let offset =
                |from: u32, to: u32| (f64::from(to) - f64::from(from)) as f32 * REGION_UNIT as f32;
            let pads = recipe.pads.iter().filter(|pad| covers(part, pad.x, pad.y));
            own.pads = pads
                .map(|pad| Pad { x: pad.x - offset(west, x), y: pad.y - offset(south, y), ..*pad })
                .collect();
            own.seed = mix(recipe.seed, u64::from(x) << 32 | u64::from(y));
        }
        Ok(Self { recipe: own, footprint: Footprint(part.coverage()) })
    }

    pub(crate) fn make(&self, progress: Progress) -> Result<Land> {
        let (footprint, mut notes) = (&self.footprint, Vec::new());
        let edges = read_edges(&self.recipe, &mut notes)?;
        let source = source::read(&self.recipe, footprint.size(), 1, &mut notes)?;
        let recipe = &self.recipe_beside(&edges, source.as_ref());
        let mut land = shape_land(recipe, footprint, source, &edges, 1, progress)?;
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
        match recipe.max_slope {
            Some(degrees) => {
                notes.extend(easing::ease_and_level(&mut land, recipe, footprint, degrees))
            }
            None => shape::level_pads(&mut land, &recipe.pads, recipe.water),
        }
        progress(1.0);
        Ok(Land { heightmap: Heightmap::from_grid(land), notes })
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

/// The land before its neighbours and pads, on samples `spacing` metres apart.
fn shape_land(
    recipe: &Recipe,
    footprint: &Footprint,
    source: Option<Source>,
    edges: &[Edge],
    spacing: usize,
    progress: Progress,
) -> Result<Grid> {
    let (sketch, terrain) = match source {
        Some(Source::Sketch(sketch)) => (Some(sketch), None),
        Some(Source::Terrain(heights)) => (None, Some(heights)),
        None => (None, None),
    };
    // Inside the pool, each of the many small parallel steps starts without waking a thread.
    rayon::scope(|_| {
        let mut land = match terrain {
            Some(heights) if spacing > 1 => shape::refit(recipe, footprint, heights, spacing),
            Some(heights) => shape::rework(recipe, footprint, heights, progress),
            None if sketch.is_none() && recipe.coast.outline == Outline::None => {
                draft::bare(recipe, footprint, spacing, progress)?
            }
            None if recipe.coast.outline.evolves() => {
                return Ok(shape::evolve(
                    recipe,
                    footprint,
                    sketch.as_ref(),
                    edges,
                    spacing,
                    progress,
                ));
            }
            None => shape::grow(recipe, footprint, sketch.as_ref(), spacing, progress),
        };
        shape::add_features(&mut land, recipe, footprint, spacing, progress);
        Ok(land)
    })
}

fn read_edges(recipe: &Recipe, notes: &mut Vec<String>) -> Result<Vec<Edge>> {
    let size = recipe.size;
    let read = |(side, file): (Side, &crate::InputFile)| {
        let neighbour = file.read(false)?;
        notes.extend(neighbour.notes.iter().map(|note| format!("{side} neighbour: {note}")));
        let (width, height) = (neighbour.heightmap.width(), neighbour.heightmap.height());
        if has_extra_row(width, height) && width == size + 1 {
            notes.push(format!(
                "Left out the extra row and column of the {side} neighbour's {width} x {height}."
            ));
        } else if (width, height) != (size, size) {
            let problem = format!(
                "this neighbour is {width} x {height} m and the new region {size} x {size}, so their edges do not line up. Set --size to match, or cut out the part beside the new region with `simterra convert --crop`"
            );
            return Err(Error::Mismatch(problem).in_file(&file.path));
        }
        let heights: Grid = grid::crop_corner(neighbour.heightmap.into_heights(), size, size);
        Ok(Edge::new(side, &heights, recipe.blend))
    };
    recipe.neighbours.iter().map(read).collect()
}
