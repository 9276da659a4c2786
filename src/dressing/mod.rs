//! Dressing the land: ground textures, plants, rocks and a landing point. Nothing here changes a height.
//!
//! A released recipe keeps its objects, so a change to where things stand needs a new key.

mod brushes;
mod climates;
mod ground;
mod habitat;
mod landing;
mod plants;
mod rock_shapes;
mod rocks;
mod scatter;
mod textures;

use std::{collections::BTreeSet, sync::Arc};

use uuid::Uuid;

use crate::{
    Error, Heightmap, Land, Recipe, Result,
    analysis::Rise,
    base::{
        note::{Cure, Note, texts},
        random::seed_for,
    },
    format::WriteOptions,
    land::Groundwork,
    opensim::{Asset, Footing, Layout, Prim, REGION_UNIT, Scenery, TextureHeights, Vector},
};
use brushes::Sweep;
use climates::Biome;
use ground::Ground;
use habitat::{Habitat, Terrain};
use landing::Approach;
pub(crate) use rock_shapes::{ROCK_SHAPES, RockShape};
use scatter::Scatter;
pub(crate) use textures::Texture;

/// Objects in each 256 x 256 m.
const USUAL_BUDGET: usize = 1500;
/// The prims that most regions allow, and that the most generous do.
const USUAL_ALLOWANCE: usize = 15_000;
const LARGEST_ALLOWANCE: usize = 45_000;

/// A region's place on the land.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Square {
    pub(crate) corner: [f32; 2],
    pub(crate) size: usize,
}

impl Square {
    pub(crate) fn all_in(layout: &Layout) -> Vec<Self> {
        layout
            .placed()
            .map(|(region, x, y)| Self { corner: [x as f32, y as f32], size: region.size() })
            .collect()
    }

    fn local(&self, [x, y, z]: Vector) -> Vector {
        [x - self.corner[0], y - self.corner[1], z]
    }

    pub(crate) fn on_the_land(&self, [x, y, z]: Vector) -> Vector {
        [x + self.corner[0], y + self.corner[1], z]
    }

    fn holds(&self, [x, y]: [f32; 2]) -> bool {
        self.local([x, y, 0.0])[..2].iter().all(|metres| (0.0..self.size as f32).contains(metres))
    }

    fn blocks(&self) -> usize {
        (self.size / REGION_UNIT).pow(2)
    }
}

/// What stands on some land, and what covers it. See [`dress`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Dressed {
    /// What was assumed or could not be honoured, for the user to hear.
    pub notes: Vec<String>,
    /// What may go wrong unless the user acts.
    pub warnings: Vec<String>,
    pub(crate) typed_notes: Vec<Note>,
    pub(crate) typed_warnings: Vec<Note>,
    pub(crate) regions: Vec<(Square, Arc<Scenery>)>,
    /// For all the regions together.
    pub(crate) budget: usize,
    /// The sand line and the rock line.
    pub(crate) lines: [f32; 2],
    /// The landing point that the recipe gives lies on this land, and was used.
    pub(crate) has_the_given_landing: bool,
}

impl Dressed {
    /// How many objects there are. Each counts as one prim.
    pub fn prims(&self) -> usize {
        self.regions.iter().map(|(_, scenery)| scenery.prims.len()).sum()
    }

    /// That of the first region.
    pub(crate) fn scenery(&self) -> &Arc<Scenery> {
        &self.regions[0].1
    }

    /// With their places counted from the land's corner, and not from each region's.
    pub(crate) fn prims_on_the_land(&self) -> impl Iterator<Item = Prim> {
        self.regions.iter().flat_map(|(square, scenery)| {
            scenery.prims.iter().map(|prim| Prim { at: square.on_the_land(prim.at), ..*prim })
        })
    }

    /// Draws the trees and rocks on the map of land that is `width` metres wide.
    pub(crate) fn draw(&self, width: usize, water: f32, map: &mut crate::render::Picture) {
        crate::render::draw_prims(&self.prims_on_the_land().collect::<Vec<_>>(), width, water, map);
    }

    /// Has [`crate::format::write`] put all of it into an OAR. The other formats hold only heights.
    pub fn add_to(&self, options: &mut WriteOptions) {
        options.scenery = self.regions.first().map(|(_, scenery)| scenery.clone());
    }
}

/// Dresses the `land` that a `recipe` made. Gives `None` if the recipe has no climate.
///
/// ```
/// use simterra::{Climate, Preset, Recipe, format::{self, Format, WriteOptions}};
///
/// let mut recipe = Recipe::new(Preset::Bay, 7);
/// recipe.dressing.climate = Climate::Temperate;
/// let land = simterra::generate(&recipe)?;
/// let dressed = simterra::dress(&recipe, &land)?.expect("it has a climate");
///
/// let (mut options, mut archive) = (WriteOptions::default(), Vec::new());
/// dressed.add_to(&mut options);
/// format::write(&land.heightmap, Format::Oar, &options, &mut archive)?;
/// # assert!(dressed.prims() > 100);
/// # Ok::<(), simterra::Error>(())
/// ```
pub fn dress(recipe: &Recipe, land: &Land) -> Result<Option<Dressed>> {
    recipe.validate()?;
    let (size, heights) = (recipe.size, land.heightmap.heights());
    if heights.dim() != (size, size) {
        return Err(Error::Mismatch(format!(
            "the recipe is for a region of {size} m, and this land is {} x {} m",
            heights.ncols(),
            heights.nrows()
        )));
    }
    Undressed::region(&land.heightmap, &land.groundwork).dress(recipe).map_err(Error::public)
}

/// Finished land, and the regions on it.
pub(crate) struct Undressed<'a> {
    pub(crate) land: &'a Heightmap,
    pub(crate) groundwork: &'a Groundwork,
    pub(crate) regions: Vec<Square>,
    /// For one of an estate's several landscapes: metres from the corner that the recipe counts from.
    pub(crate) offset: Option<[f32; 2]>,
}

/// Refuses a landing point that lies in no region. `layout` is `None` for a single one.
pub(crate) fn check_landing(recipe: &Recipe, layout: Option<&Layout>) -> Result<()> {
    let regions =
        layout.map_or(vec![Square { corner: [0.0; 2], size: recipe.size }], Square::all_in);
    let dressing = &recipe.dressing;
    match dressing.landing.filter(|_| dressing.is_on() && !dressing.landing_gives_way) {
        Some(at @ [x, y]) if !regions.iter().any(|region| region.holds(at)) => Err(Error::setting(
            "landing",
            format!(
                "at {x},{y} lies outside the land. Give metres east and north of the south-west corner"
            ),
        )),
        _ => Ok(()),
    }
}

/// The warning for a recipe whose strokes plant on land that has no climate.
pub(crate) fn idle_strokes(recipe: &Recipe) -> Option<Note> {
    (!recipe.dressing.is_on() && recipe.edits.iter().any(|stroke| stroke.tool.dresses())).then(
        || {
            note!("The woods, clearings and boulders among the edits have no effect without ")
                + Cure::Setting("climate")
                + "."
        },
    )
}

/// The ground textures alone, which a draft of the land is enough to choose.
pub(crate) fn ground_for(recipe: &Recipe, land: &Heightmap) -> Option<([Uuid; 4], TextureHeights)> {
    let biome = Biome::of(recipe.dressing.climate).filter(|_| !recipe.dressing.own_textures)?;
    let ground = Ground::choose(
        biome,
        &recipe.dressing,
        Rise::of(land.heights(), recipe.water),
        recipe.water,
    );
    Some((ground.textures.map(|texture| texture.id), ground.heights))
}

/// Those of ours that some ground `textures` and `prims` use.
pub(crate) fn assets_of(textures: Option<[Uuid; 4]>, prims: &[Prim]) -> Vec<Asset> {
    let ids: BTreeSet<Uuid> =
        textures.into_iter().flatten().chain(prims.iter().flat_map(Prim::assets)).collect();
    let rock = |id| RockShape::number_of(id).map(|number| ROCK_SHAPES[number].asset());
    ids.into_iter()
        .filter_map(|id| Texture::with_id(id).map(Texture::asset).or_else(|| rock(id)))
        .collect()
}

impl<'a> Undressed<'a> {
    pub(crate) fn region(land: &'a Heightmap, groundwork: &'a Groundwork) -> Self {
        Self {
            land,
            groundwork,
            regions: vec![Square { corner: [0.0; 2], size: land.width() }],
            offset: None,
        }
    }

    pub(crate) fn dress(&self, recipe: &Recipe) -> Result<Option<Dressed>> {
        let Some(biome) = Biome::of(recipe.dressing.climate) else { return Ok(None) };
        if self.offset.is_none() && self.regions.len() == 1 {
            check_landing(&Recipe { size: self.land.width(), ..recipe.clone() }, None)?;
        }
        let (dressing, offset) = (&recipe.dressing, self.offset.unwrap_or_default());
        let here = |[x, y]: [f32; 2]| [x - offset[0], y - offset[1]];
        let terrain = Terrain { heights: self.land.heights(), water: recipe.water };
        let rise = self.groundwork.rise.unwrap_or_else(|| Rise::of(terrain.heights, terrain.water));
        let seed = seed_for(recipe.seed, &format!("dressing {offset:?}"));
        let (ground, habitat) = (
            Ground::choose(biome, dressing, rise, terrain.water),
            Habitat::new(terrain, biome, rise, seed),
        );
        let sweeps: Vec<Sweep> =
            recipe.edits.iter().filter_map(|stroke| Sweep::of(stroke, offset)).collect();

        let archive = recipe.kept_builds.as_ref().map(|kept| kept.contents()).transpose()?;
        let builds: Vec<Footing> =
            archive.iter().flat_map(|archive| &archive.builds).flat_map(Footing::under).collect();
        let pads: Vec<Footing> = recipe
            .pads
            .iter()
            .map(|pad| Footing::line(here([pad.x, pad.y]), here([pad.x, pad.y]), pad.radius))
            .collect();
        let mut footings = [&builds[..], &pads].concat();
        for (course, width) in &self.groundwork.roads {
            footings
                .extend(Footing::along(&brushes::thinned(course, offset, 3.0), 0.5 * width + 0.5));
        }

        let (mut notes, mut warnings, mut landings) = (Vec::new(), Vec::new(), Vec::new());
        let mut has_the_given_landing = false;
        for &region in &self.regions {
            let approach = Approach { terrain, region, builds: &builds, pads: &pads };
            let given = dressing.landing.filter(|&at| region.holds(here(at)));
            let given = match given.map(|at| approach.check(here(at), at)) {
                Some(Err(refusal)) if !dressing.landing_gives_way => return Err(refusal),
                Some(Err(_)) => {
                    notes.push("Your landing point is under water on this land, so the best dry place stands in for it.".into());
                    None
                }
                _ => given.map(here),
            };
            if given.is_some_and(|at| approach.is_in_a_build(at, -1.0)) {
                warnings.push("The landing point is inside a build, so visitors may arrive in a wall or on a roof.".into());
            }
            has_the_given_landing |= given.is_some();
            let facing = dressing.facing.filter(|_| given.is_some() || dressing.landing.is_none());
            let own = archive
                .as_deref()
                .filter(|_| given.is_none())
                .and_then(|archive| approach.kept_from(archive, facing));
            let landing = own.or_else(|| approach.choose(given, facing));
            footings.extend(landing.map(|landing| landing.clearing()));
            landings.push(landing.map(|landing| (approach.arrival(landing), landing.sightline())));
        }
        if self.offset.is_none() && dressing.landing.is_some_and(|at| !self.regions[0].holds(at)) {
            notes.push(
                "Your landing point lies outside this land, so the best place stands in for it."
                    .into(),
            );
        }
        if landings.iter().all(Option::is_none) {
            notes.push("There is no free, dry ground, so there is no landing point.".into());
        }

        let (mut regions, mut whole_budget, mut is_thinned) = (Vec::new(), 0, false);
        let textures = (!dressing.own_textures).then(|| ground.textures.map(|texture| texture.id));
        for (&region, landing) in self.regions.iter().zip(landings) {
            let budget = dressing
                .prims
                .map_or(USUAL_BUDGET.min(LARGEST_ALLOWANCE / region.blocks()), |prims| {
                    prims as usize
                });
            let (arrival, sightline) = landing.unzip();
            let (prims, is_full) = Scatter {
                habitat: &habitat,
                dressing,
                seed,
                region,
                sweeps: &sweeps,
                footings: &footings,
                sightline,
                budget,
            }
            .run();
            (whole_budget, is_thinned) =
                (whole_budget + budget * region.blocks(), is_thinned || is_full);
            let assets = assets_of(textures, &prims);
            regions.push((
                region,
                Arc::new(Scenery {
                    ground: textures.map(|ids| (ids, ground.heights)),
                    prims,
                    arrival,
                    assets,
                }),
            ));
        }
        let fullest =
            regions.iter().map(|(_, scenery)| scenery.prims.len()).max().unwrap_or_default();
        match dressing.prims.map_or(0, |prims| prims as usize) {
            budget if budget > USUAL_ALLOWANCE => warnings.push(note!("A budget of {budget} prims in each 256 x 256 m is more than most regions allow, which is 15,000 in all.")),
            _ if fullest > LARGEST_ALLOWANCE => warnings.push(note!("A region gets {fullest} prims, and few regions allow more than 45,000. Lower ") + Cure::Setting("prims") + "."),
            _ if fullest > USUAL_ALLOWANCE => notes.push(note!("A region gets {fullest} prims. If yours allows only 15,000, as many do, lower ") + Cure::Setting("prims") + "."),
            _ => {}
        }
        if is_thinned && dressing.prims.is_some_and(|prims| prims > 0) {
            notes.push("The prim budget is reached, so some plants and rocks are left out.".into());
        }
        let (typed_notes, typed_warnings) = (notes, warnings);
        let (notes, warnings) = (texts(&typed_notes), texts(&typed_warnings));
        Ok(Some(Dressed {
            notes,
            warnings,
            typed_notes,
            typed_warnings,
            regions,
            budget: whole_budget,
            lines: ground.lines(),
            has_the_given_landing,
        }))
    }
}
