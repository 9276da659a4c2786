//! The order in which finished land is dressed.

use std::sync::Arc;

use super::{
    Dressed, Piece, Square, assets_of,
    brushes::Sweep,
    check_landing,
    climates::Biome,
    ground::Ground,
    habitat::{Habitat, Terrain},
    landing::{Approach, Landing},
    paving,
    scatter::Scatter,
    water,
};
use crate::{
    Heightmap, Recipe, Result,
    analysis::Rise,
    base::{
        note::{Cure, Note, texts},
        random::seed_for,
    },
    land::Groundwork,
    opensim::{Arrival, Asset, AssetKind, Content, Footing, PlotParcel, Prim, Scenery},
};

/// Objects in each 256 x 256 m.
const USUAL_BUDGET: usize = 1500;
/// The prims that most regions allow, and that the most generous do.
const USUAL_ALLOWANCE: usize = 15_000;
const LARGEST_ALLOWANCE: usize = 45_000;

/// Finished land, and the regions on it.
pub(crate) struct Undressed<'a> {
    pub(crate) land: &'a Heightmap,
    pub(crate) groundwork: &'a Groundwork,
    pub(crate) regions: Vec<Square>,
    /// For one of an estate's several landscapes: metres from the corner that the recipe counts from.
    pub(crate) offset: Option<[f32; 2]>,
}

/// One dressing while it is made.
struct Fitting<'a> {
    recipe: &'a Recipe,
    terrain: Terrain<'a>,
    builds: Vec<Footing>,
    /// Each region's so far.
    sceneries: Vec<Scenery>,
    dressed: Dressed,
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
        if !recipe.is_dressed() || self.regions.is_empty() {
            return Ok(None);
        }
        if self.offset.is_none() && self.regions.len() == 1 {
            check_landing(&Recipe { size: self.land.width(), ..recipe.clone() }, None)?;
        }
        let terrain = Terrain { heights: self.land.heights(), water: recipe.water };
        let builds = self.groundwork.standing.footings();
        let is_on_the_land = |point| self.regions.iter().any(|region| region.holds(point));
        let biome = Biome::of(recipe.dressing.climate);
        let sand = biome.filter(|_| !recipe.dressing.own_textures).map(|biome| biome.coastal[0]);
        let mut pieces = paving::pave(self.groundwork, sand, terrain, &builds, &is_on_the_land);
        pieces.extend(water::fill(&self.groundwork.waters, terrain));
        pieces.retain(|Piece { prim, .. }| is_on_the_land([prim.at[0], prim.at[1]]));
        let sceneries = self.regions.iter().map(|&region| self.laid_out(region, &pieces)).collect();
        let dressed = Dressed {
            notes: Vec::new(),
            warnings: Vec::new(),
            typed_notes: Vec::new(),
            typed_warnings: Vec::new(),
            regions: Vec::new(),
            pieces,
            plots: self.groundwork.plots.clone(),
            budget: 0,
            lines: [recipe.water; 2],
            has_the_given_landing: false,
        };
        let mut fitting = Fitting { recipe, terrain, builds, sceneries, dressed };
        if let Some(biome) = biome {
            self.add_climate(biome, &mut fitting)?;
        }
        Ok(Some(fitting.finish(&self.regions)))
    }

    /// A region's part of the roads, the water and the plots.
    fn laid_out(&self, region: Square, pieces: &[Piece]) -> Scenery {
        let parcels = self.groundwork.plots.iter().map(|plot| PlotParcel {
            squares: plot.squares.within(region.corner, region.size),
            name: plot.name.clone(),
        });
        Scenery {
            prims: region.own(pieces.iter().map(|piece| piece.prim)).collect(),
            plots: parcels.filter(|parcel| parcel.squares.area() > 0).collect(),
            ..Scenery::default()
        }
    }

    fn add_climate(&self, biome: &'static Biome, fitting: &mut Fitting) -> Result<()> {
        let (recipe, terrain, offset) =
            (fitting.recipe, fitting.terrain, self.offset.unwrap_or_default());
        let dressing = &recipe.dressing;
        let rise = self.groundwork.rise.unwrap_or_else(|| Rise::of(terrain.heights, terrain.water));
        let seed = seed_for(recipe.seed, &format!("dressing {offset:?}"));
        let ground = Ground::for_recipe(biome, recipe, rise);
        let has_kept_textures = recipe.existing.textures.is_some() && !dressing.own_textures;
        if has_kept_textures && Ground::of_kept_regions(biome, recipe).is_none() {
            fitting.dressed.typed_warnings.push(
                note!("The kept regions have other ground textures than these, so the border will show. To avoid that, turn on ") + Cure::Setting("own_textures") + ".",
            );
        }
        let habitat = Habitat::new(terrain, biome, rise, seed);
        let sweeps: Vec<Sweep> =
            recipe.edits.iter().filter_map(|stroke| Sweep::of(stroke, offset)).collect();
        let pads =
            recipe.pads.iter().map(|pad| ([pad.x - offset[0], pad.y - offset[1]], pad.radius));
        let taken: Vec<Footing> = pads
            .map(|(at, radius)| Footing::line(at, at, radius))
            .chain(self.groundwork.taken_ground())
            .collect();
        let landings = self.landings(&taken, fitting)?;
        let mut footings = [fitting.builds.clone(), self.groundwork.open_ground()].concat();
        let mut at_falls = self.groundwork.rocks_at_falls(terrain, biome.stone.id, seed);
        at_falls.retain(|rock| {
            dressing.rocks > 0.0 && !footings.iter().any(|footing| footing.is_in_the_way_of(rock))
        });
        footings.extend(
            taken
                .into_iter()
                .chain(landings.iter().flatten().map(|(landing, _)| landing.clearing())),
        );

        let mut is_thinned = false;
        for ((&region, landing), scenery) in
            self.regions.iter().zip(landings).zip(&mut fitting.sceneries)
        {
            let whole = dressing
                .prims
                .map_or(USUAL_BUDGET.min(LARGEST_ALLOWANCE / region.blocks()), |prims| {
                    prims as usize
                });
            let room = (whole * region.blocks()).saturating_sub(scenery.prims.len());
            scenery.prims.extend(region.own(at_falls.iter().copied()).take(room));
            let budget = whole.saturating_sub(scenery.prims.len().div_ceil(region.blocks()));
            let sightline = landing.map(|(landing, _)| landing.sightline());
            let scatter = Scatter {
                habitat: &habitat,
                dressing,
                seed,
                region,
                sweeps: &sweeps,
                footings: &footings,
                sightline,
                budget,
            };
            let (prims, is_full) = scatter.run();
            scenery.prims.extend(prims);
            scenery.ground = (!dressing.own_textures)
                .then(|| (ground.textures.map(|texture| texture.id), ground.heights));
            (scenery.arrival, scenery.has_a_climate) = (landing.map(|(_, arrival)| arrival), true);
            fitting.dressed.budget += whole * region.blocks();
            is_thinned |= is_full;
        }
        fitting.dressed.lines = ground.lines();
        fitting.speak_of_the_budget(is_thinned);
        Ok(())
    }

    /// One for each region that has free, dry ground. None is chosen on `taken` ground.
    fn landings(
        &self,
        taken: &[Footing],
        fitting: &mut Fitting,
    ) -> Result<Vec<Option<(Landing, Arrival)>>> {
        let Fitting {
            recipe: Recipe { dressing, .. }, terrain, ref builds, ref mut dressed, ..
        } = *fitting;
        let (offset, mut landings) = (self.offset.unwrap_or_default(), Vec::new());
        let here = |[x, y]: [f32; 2]| [x - offset[0], y - offset[1]];
        for &region in &self.regions {
            let approach = Approach { terrain, region, builds, pads: taken };
            let given = dressing.landing.filter(|&at| region.holds(here(at)));
            let given = match given.map(|at| approach.check(here(at), at)) {
                Some(Err(refusal)) if !dressing.landing_gives_way => return Err(refusal),
                Some(Err(_)) => {
                    dressed.typed_notes.push("Your landing point is under water on this land, so the best dry place stands in for it.".into());
                    None
                }
                _ => given.map(here),
            };
            if given.is_some_and(|at| approach.is_in_a_build(at, -1.0)) {
                dressed.typed_warnings.push("The landing point is inside a build, so visitors may arrive in a wall or on a roof.".into());
            }
            if given.is_some_and(|at| {
                self.groundwork.waters.iter().any(|water| water.level_at(at).is_some())
            }) {
                dressed.typed_warnings.push("The landing point is in a pond or a stream, so visitors will arrive in the water.".into());
            }
            dressed.has_the_given_landing |= given.is_some();
            let facing = dressing.facing.filter(|_| given.is_some() || dressing.landing.is_none());
            let mut archives = self.groundwork.standing.archives.iter().filter(|_| given.is_none());
            let own =
                archives.find_map(|(corner, archive)| approach.kept_from(archive, *corner, facing));
            let landing = own.or_else(|| approach.choose(given, facing));
            landings.push(landing.map(|landing| (landing, approach.arrival(landing))));
        }
        if self.offset.is_none() && dressing.landing.is_some_and(|at| !self.regions[0].holds(at)) {
            dressed.typed_notes.push(
                "Your landing point lies outside this land, so the best place stands in for it."
                    .into(),
            );
        }
        if landings.iter().all(Option::is_none) {
            dressed
                .typed_notes
                .push("There is no free, dry ground, so there is no landing point.".into());
        }
        Ok(landings)
    }
}

impl Square {
    /// Those of some `prims` on the land that stand in it, with their places counted from its corner.
    fn own(self, prims: impl Iterator<Item = Prim>) -> impl Iterator<Item = Prim> {
        let inside = prims.filter(move |prim| self.holds([prim.at[0], prim.at[1]]));
        inside.map(move |prim| {
            Prim::new(prim.look, self.local(prim.at), prim.quaternion(), prim.scale)
        })
    }
}

impl Fitting<'_> {
    fn speak_of_the_budget(&mut self, is_thinned: bool) {
        let Dressed { typed_notes: notes, typed_warnings: warnings, budget: whole, .. } =
            &mut self.dressed;
        let (asked, counts) =
            (self.recipe.dressing.prims, self.sceneries.iter().map(|scenery| scenery.prims.len()));
        let fullest = counts.clone().max().unwrap_or_default();
        let lower = |start: Note| start + Cure::Setting("prims") + ".";
        match asked.map_or(0, |prims| prims as usize) {
            budget if budget > USUAL_ALLOWANCE => warnings.push(note!("A budget of {budget} prims in each 256 x 256 m is more than most regions allow, which is 15,000 in all.")),
            _ if fullest > LARGEST_ALLOWANCE => warnings.push(lower(note!("A region gets {fullest} prims, and few regions allow more than 45,000. Lower "))),
            _ if fullest > USUAL_ALLOWANCE => notes.push(lower(note!("A region gets {fullest} prims. If yours allows only 15,000, as many do, lower "))),
            _ => {}
        }
        if counts.sum::<usize>() > *whole {
            notes.push("The road surfaces and the water alone need more prims than the budget. They are all kept.".into());
        } else if is_thinned && asked.is_some_and(|prims| prims > 0) {
            notes.push("The prim budget is reached, so some plants and rocks are left out.".into());
        }
    }

    fn finish(self, regions: &[Square]) -> Dressed {
        let Self { sceneries, dressed, .. } = self;
        let mesh = |Piece { prim, mesh }: &Piece| {
            Some(Asset {
                id: prim.assets().next()?,
                kind: AssetKind::Mesh,
                content: Content::Sheet(mesh.clone()),
            })
        };
        let meshes: Vec<Asset> = dressed.pieces.iter().filter_map(mesh).collect();
        let with_assets = |scenery: Scenery| {
            let assets = assets_of(scenery.ground.map(|(ids, _)| ids), &scenery.prims, &meshes);
            Arc::new(Scenery { assets, ..scenery })
        };
        Dressed {
            notes: texts(&dressed.typed_notes),
            warnings: texts(&dressed.typed_warnings),
            regions: regions.iter().copied().zip(sceneries.into_iter().map(with_assets)).collect(),
            ..dressed
        }
    }
}
