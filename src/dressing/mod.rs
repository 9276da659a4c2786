//! Dressing the land: ground textures, plants, rocks, a landing point, road surfaces, water and parcels.
//! Nothing here changes a height.
//!
//! A released recipe keeps its objects, so a change to where things stand needs a new key.

mod brushes;
mod climates;
mod ground;
mod habitat;
mod landing;
mod layout;
mod paving;
mod plants;
mod rock_shapes;
mod rocks;
mod scatter;
mod sheet;
mod textures;
mod undressed;
mod water;

use std::{
    collections::{BTreeSet, HashMap},
    sync::Arc,
};

use uuid::Uuid;

use crate::{
    Error, Heightmap, Land, Recipe, Result, Tool,
    analysis::Rise,
    base::note::{Cure, Note},
    format::WriteOptions,
    land::edit::sculpt::laid::LaidPlot,
    opensim::{Asset, Layout, Prim, REGION_UNIT, Scenery, TextureHeights, Vector},
};
use climates::Biome;
use ground::Ground;
pub(crate) use ground::climate_of;
pub(crate) use rock_shapes::{ROCK_SHAPES, RockShape};
pub(crate) use sheet::Piece;
pub(crate) use textures::Texture;
pub(crate) use undressed::Undressed;

/// A region's place on the land.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Square {
    pub(crate) corner: [f32; 2],
    pub(crate) size: usize,
}

impl Square {
    /// Those of a `layout` that get new land.
    pub(crate) fn all_in(layout: &Layout, recipe: &Recipe) -> Vec<Self> {
        layout
            .placed()
            .filter(|(region, ..)| !recipe.existing.keeps(region))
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
    pub(crate) pieces: Vec<Piece>,
    pub(crate) plots: Vec<Arc<LaidPlot>>,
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

    /// How many plots there are. Each becomes a parcel.
    pub fn plots(&self) -> usize {
        self.plots.len()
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

    /// Draws the roads, the water, the trees and the rocks on the map of its `land`.
    pub(crate) fn draw(&self, land: &Heightmap, water: f32, map: &mut crate::render::Picture) {
        for piece in &self.pieces {
            let corners: Vec<Vector> = piece.corners().map(|corner| corner.at).collect();
            let colour = piece.prim.assets().nth(1).map_or([0; 3], textures::colour_on_a_map);
            crate::render::draw_triangles(&corners, colour, land, water, map);
        }
        crate::render::draw_prims(
            &self.prims_on_the_land().collect::<Vec<_>>(),
            land.width(),
            water,
            map,
        );
    }

    /// Has [`crate::format::write`] put all of it into an OAR. The other formats hold only heights.
    pub fn add_to(&self, options: &mut WriteOptions) {
        options.scenery = self.regions.first().map(|(_, scenery)| scenery.clone());
    }
}

/// Dresses the `land` that a `recipe` made. Gives `None` if the recipe has no climate, and no plots, road surfaces,
/// ponds or streams.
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

/// Refuses a landing point that lies in no region. `layout` is `None` for a single one.
pub(crate) fn check_landing(recipe: &Recipe, layout: Option<&Layout>) -> Result<()> {
    let regions = layout.map_or(vec![Square { corner: [0.0; 2], size: recipe.size }], |layout| {
        Square::all_in(layout, recipe)
    });
    let dressing = &recipe.dressing;
    match dressing.landing.filter(|_| dressing.is_on() && !dressing.landing_gives_way) {
        Some(at @ [x, y]) if !regions.iter().any(|region| region.holds(at)) => Err(Error::setting(
            "landing",
            format!(
                "at {x},{y} lies outside the {}land. Give metres east and north of the south-west corner",
                if recipe.existing.regions.is_empty() { "" } else { "new " }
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

fn has_a_beach(recipe: &Recipe) -> bool {
    recipe.edits.iter().any(|stroke| stroke.tool == Tool::Beach)
}

/// The ground textures alone, which a draft of the land is enough to choose.
pub(crate) fn ground_for(recipe: &Recipe, land: &Heightmap) -> Option<([Uuid; 4], TextureHeights)> {
    let biome = Biome::of(recipe.dressing.climate).filter(|_| !recipe.dressing.own_textures)?;
    let ground = Ground::for_recipe(biome, recipe, Rise::of(land.heights(), recipe.water));
    Some((ground.textures.map(|texture| texture.id), ground.heights))
}

/// Those that some ground `textures` and `prims` use, of the built-in ones and of these `meshes`.
pub(crate) fn assets_of(
    textures: Option<[Uuid; 4]>,
    prims: &[Prim],
    meshes: &[Asset],
) -> Vec<Asset> {
    let ids: BTreeSet<Uuid> =
        textures.into_iter().flatten().chain(prims.iter().flat_map(Prim::assets)).collect();
    let rock = |id| RockShape::number_of(id).map(|number| ROCK_SHAPES[number].asset());
    let meshes: HashMap<Uuid, &Asset> = meshes.iter().map(|mesh| (mesh.id, mesh)).collect();
    ids.into_iter()
        .filter_map(|id| {
            Texture::with_id(id)
                .map(Texture::asset)
                .or_else(|| rock(id))
                .or_else(|| meshes.get(&id).copied().cloned())
        })
        .collect()
}
