//! Making land to look at, with no files.

use std::sync::Arc;

use anyhow::Result;

use super::{Observer, convert::Change, estate::landscapes_of, workbench::Workbench};
use crate::{
    BuildsKept, Dressed, Heightmap, Recipe,
    analysis::{Figures, landing_point_clear_of},
    base::grid::Grid,
    dressing::{Square, Undressed},
    land::{Draft, Groundwork, Store, Tract, offset_of},
    opensim::{BuildingLand, Footing, Layout, Prim, Region, TextureHeights},
    render::{Picture, Preview, PreviewStyle, draw_footprints, draw_regions},
};

/// Where some land comes from.
pub(crate) enum Origin {
    Region(Recipe),
    /// `part` picks one of the layout's separate landscapes.
    Estate {
        recipe: Recipe,
        layout: Layout,
        part: usize,
    },
    File(Change),
}

pub(crate) struct View {
    pub(crate) terrain: Arc<Heightmap>,
    /// Metres between the samples.
    pub(crate) spacing: f32,
    /// The real metres that each of its own stands for. A map is shaded by those.
    scale: f32,
    pub(crate) is_draft: bool,
    pub(crate) water: f32,
    /// The level that the land was made for.
    pub(crate) known_water: Option<f32>,
    pub(crate) textures: TextureHeights,
    /// The share of the buildable land that reads as grass with those.
    pub(crate) grass: f32,
    pub(crate) figures: Figures,
    /// X, y and the ground's height, in metres.
    pub(crate) landing: Option<(f32, f32, f32)>,
    /// The regions, if it is an estate's landscape.
    pub(crate) landscape: Option<Layout>,
    pub(crate) builds: Option<Arc<BuildsKept>>,
    /// The plants and rocks that we placed in the regions that are kept.
    pub(crate) kept_prims: Vec<Prim>,
    /// For finished land that is to be dressed.
    bare: Option<Bare>,
    /// `None` until [`Self::dress`].
    pub(crate) dressed: Option<Dressed>,
}

/// What dressing needs. It is done apart, so that it holds up no stroke.
struct Bare {
    recipe: Recipe,
    land: Arc<Heightmap>,
    groundwork: Groundwork,
    offset: Option<[f32; 2]>,
}

impl Origin {
    /// For an estate: the regions in view.
    pub(crate) fn landscape(&self) -> Result<Option<Layout>> {
        let Self::Estate { recipe, layout, part } = self else { return Ok(None) };
        let mut parts = landscapes_of(recipe, layout)?;
        Ok(Some(parts.swap_remove((*part).min(parts.len() - 1))))
    }

    /// The ground that its recipe knows to be there now, with NaN elsewhere. `None` if it knows none.
    pub(crate) fn present_ground(&self) -> Result<Option<Grid>> {
        let tract = match (self, self.landscape()?) {
            (Self::Estate { recipe, layout, .. }, Some(part)) => {
                Tract::in_estate(recipe, layout, &part)?
            }
            (Self::Region(recipe), _) => Tract::region(recipe)?,
            _ => return Ok(None),
        };
        Ok(tract.present_ground()?)
    }

    /// With `draft_will_do`, large land comes back coarse, and sooner.
    pub(crate) fn view(&self, draft_will_do: bool, observer: &dyn Observer) -> Result<View> {
        self.view_on(&mut None, &mut Store::none(), draft_will_do, observer)
    }

    /// Like [`Self::view`], from the land on the `bench` if it is the same but for its sculpting. Finished land is left there.
    /// Other land is made with what the `store` has kept.
    pub(crate) fn view_on(
        &self,
        bench: &mut Option<Workbench>,
        store: &mut Store,
        draft_will_do: bool,
        observer: &dyn Observer,
    ) -> Result<View> {
        let (recipe, mut tract, landscape) = match self {
            Self::Region(recipe) => (recipe, Tract::region(recipe)?, None),
            Self::Estate { recipe, layout, .. } => {
                let part = self.landscape()?.expect("it is an estate");
                (recipe, Tract::in_estate(recipe, layout, &part)?, Some(part))
            }
            Self::File(change) => {
                *bench = None;
                store.empty();
                let changed = change.apply(observer)?;
                let (water, known_water) = (changed.shown_water, changed.known_water);
                observer.notes(changed.notes);
                let view = View::measure(changed.terrain.into(), 1, water, None, &[])?;
                return Ok(View { known_water, scale: changed.cell.unwrap_or(1.0), ..view });
            }
        };
        let progress = |share| observer.progress(share);
        let strokes = std::mem::take(&mut tract.sculpting);
        let bench = match bench {
            Some(bench) if bench.is_for(&tract) => bench,
            _ => {
                if let Some(Draft { heightmap, spacing }) =
                    if draft_will_do { tract.draft(store, &progress)? } else { None }
                {
                    return View::measure(heightmap.into(), spacing, recipe.water, landscape, &[]);
                }
                if let Some(old) = bench.take().and_then(Workbench::into_land) {
                    store.recycle(old.into_heights());
                }
                bench.insert(Workbench::new(tract, store, &progress)?)
            }
        };
        bench.follow(&strokes);
        observer.notes(bench.notes());
        let offset = match (self, &landscape) {
            (Self::Estate { layout, .. }, Some(part)) => Some(offset_of(layout, part)),
            _ => None,
        };
        let bare = || Bare {
            recipe: recipe.clone(),
            land: bench.land(),
            groundwork: bench.groundwork(),
            offset,
        };
        let builds = bench.groundwork().standing.under_builds();
        let view = View::measure(bench.land(), 1, recipe.water, landscape.clone(), &builds)?;
        Ok(View {
            bare: recipe.is_dressed().then(bare),
            builds: bench.builds.clone(),
            kept_prims: landscape.iter().flat_map(|part| kept_prims(recipe, part)).collect(),
            textures: recipe.existing.textures.map_or(view.textures, |kept| kept.heights),
            ..view
        })
    }
}

impl View {
    fn measure(
        terrain: Arc<Heightmap>,
        spacing: usize,
        water: f32,
        landscape: Option<Layout>,
        builds: &[Footing],
    ) -> Result<Self> {
        let metres = spacing as f32;
        let measure = |terrain: &Heightmap| Figures::on_cells(terrain, water, (metres, metres));
        let landing_in = |terrain: &Heightmap, west: usize, south: usize| {
            let (x, y, height) =
                landing_point_clear_of(terrain, water, builds, [west as f32, south as f32])?;
            Some(((west + x * spacing) as f32, (south + y * spacing) as f32, height))
        };
        let (figures, landing) = match &landscape {
            None => rayon::join(|| measure(&terrain), || landing_in(&terrain, 0, 0)),
            // The gaps between an estate's regions count for nothing.
            Some(layout) => {
                let (mut figures, mut landing) = (Vec::new(), None);
                for (region, x, y) in from_the_middle(layout) {
                    let side = region.size() / spacing;
                    let part = terrain.cropped(x / spacing, y / spacing, side, side)?;
                    figures.push(measure(&part));
                    landing = landing.or_else(|| landing_in(&part, x, y));
                }
                (
                    figures.into_iter().reduce(Figures::merged).expect("a layout has a region"),
                    landing,
                )
            }
        };
        let building_land = BuildingLand::of(&terrain, water, metres);
        let textures = building_land.best_textures();
        let grass = building_land.grass(textures);
        Ok(Self {
            terrain,
            spacing: metres,
            scale: 1.0,
            is_draft: spacing > 1,
            water,
            known_water: Some(water),
            textures,
            grass,
            figures,
            landing,
            landscape,
            builds: None,
            kept_prims: Vec::new(),
            bare: None,
            dressed: None,
        })
    }

    pub(crate) fn dress(&mut self, observer: &dyn Observer) -> Result<()> {
        let Some(Bare { recipe, land, groundwork, offset }) = self.bare.take() else {
            return Ok(());
        };
        let whole = Undressed::region(&land, &groundwork);
        let regions = self
            .landscape
            .as_ref()
            .map_or(whole.regions.clone(), |part| Square::all_in(part, &recipe));
        self.dressed =
            super::dress::dress(&Undressed { regions, offset, ..whole }, &recipe, observer)?;
        Ok(())
    }

    /// Width and height in metres.
    pub(crate) fn extent(&self) -> (usize, usize) {
        let metres = |samples: usize| (samples as f32 * self.spacing).round() as usize;
        (metres(self.terrain.width()), metres(self.terrain.height()))
    }

    /// Thins the samples until no side has more than `most`.
    pub(crate) fn shrink_to(&mut self, most: usize) -> Result<()> {
        let (width, height) = (self.terrain.width(), self.terrain.height());
        let factor = width.max(height).div_ceil(most).next_power_of_two();
        if factor > 1 {
            self.terrain =
                self.terrain.resampled((width / factor).max(2), (height / factor).max(2))?.into();
            self.spacing *= factor as f32;
        }
        Ok(())
    }

    /// A map whose longer side has about so many `pixels`, or one for each sample. It shows an
    /// estate's borders, and leaves the names to the caller.
    pub(crate) fn map(
        &self,
        style: PreviewStyle,
        contours: Option<f32>,
        pixels: Option<usize>,
    ) -> Result<Picture> {
        let longer = self.terrain.width().max(self.terrain.height());
        let scale = pixels.map_or(1.0, |pixels| (pixels as f32 / longer as f32).min(8.0));
        let look = Preview {
            style,
            contours,
            water: self.water,
            scale,
            cell_size: self.spacing * self.scale,
            ..Preview::default()
        };
        let mut map = look.draw(&self.terrain)?;
        self.builds.iter().for_each(|builds| draw_footprints(&builds.is_kept, &mut map));
        if let Some(dressed) = self.dressed.as_ref().filter(|_| style != PreviewStyle::Slope) {
            dressed.draw(&self.terrain, self.water, &mut map);
        }
        Ok(match &self.landscape {
            Some(layout) => draw_regions(layout, &map, false)?,
            None => map,
        })
    }
}

fn kept_prims(recipe: &Recipe, part: &Layout) -> Vec<Prim> {
    let of = |(region, x, y): (&Region, usize, usize)| {
        let present = recipe
            .existing
            .about(region)
            .filter(|_| recipe.existing.keeps(region))?
            .present
            .as_ref()?;
        let square = Square { corner: [x as f32, y as f32], size: region.size() };
        let ours = present
            .contents()
            .ok()?
            .region
            .our_prims()
            .into_iter()
            .filter(|prim| !prim.is_a_sheet());
        Some(ours.map(move |prim| Prim { at: square.on_the_land(prim.at), ..prim }))
    };
    part.placed().filter_map(of).flatten().collect()
}

/// Each region with its corner, the one nearest the middle first.
fn from_the_middle(layout: &Layout) -> Vec<(&Region, usize, usize)> {
    let (width, height) = layout.extent();
    let mut placed: Vec<_> = layout.placed().collect();
    placed.sort_by_key(|(region, x, y)| {
        (2 * x + region.size()).abs_diff(width) + (2 * y + region.size()).abs_diff(height)
    });
    placed
}
