//! The land, for the page to draw.

use std::sync::Arc;

use anyhow::Result;
use axum::body::Bytes;

use super::{
    controls::Control,
    dressing::{self, AboutDressing},
    edits::{self, Outcome},
    floats::WithFloats,
    table::{Png, replies, requests},
};
use crate::{
    Choice, Heightmap, Recipe, Side, Stroke, analysis,
    dressing::ground_for,
    jobs::{
        estate::landscapes_of,
        view::{Origin, View},
        work::{Subject, Task, Work},
        workbench::Workbench,
    },
    opensim::{Layout, MAX_REGION, REGION_UNIT, console::enlarge, versions::Needs},
    recipe::KeptLand,
    render::{PictureFormat, PreviewStyle},
    studio::{App, failure::Reply},
};

const MOST_MAP_PIXELS: usize = 2048;
/// A smaller map shows no trees.
const LEAST_DRESSED_PIXELS: usize = 512;
/// Metres above the water. Higher ground at a border shows as a wall.
const LOW_BANK: f32 = 2.0;

requests! {
    pub(super) struct LandRequest {
        work: Work,
        /// Names the main view that asks. Only its newest request is answered.
        tab: Option<String>,
        /// Large land may come back as a draft.
        draft: Option<bool>,
        /// A tool is in hand, so even a plain file is to be ready for its first stroke.
        for_sculpting: Option<bool>,
        /// The most samples a side that the page can draw.
        most: Option<usize>,
        /// Of the land that the page has. If that is the one, its heights are not sent again.
        revision: Option<u32>,
    }

    pub(super) struct MapRequest {
        work: Work,
        pixels: usize,
        style: Option<String>,
        /// Metres between them.
        contours: Option<f32>,
        /// Large land may be drawn from a draft.
        draft: Option<bool>,
    }
}

replies! {
    pub(super) struct AboutLand {
        columns: usize,
        rows: usize,
        /// Metres between the samples.
        spacing: f32,
        extent: (usize, usize),
        /// From the whole estate's corner to this landscape's.
        offset: [usize; 2],
        draft: bool,
        /// By this the program knows the land, if it can be sculpted in place.
        revision: Option<u32>,
        outcomes: Vec<Outcome>,
        kept: Option<Kept>,
        water: f32,
        knows_water: bool,
        textures: [f32; 2],
        /// The ids of our four ground textures, if it gets them.
        ground: Option<[String; 4]>,
        has_a_climate: bool,
        /// It gets road surfaces, ponds or streams.
        has_sheets: bool,
        has_plots: bool,
        /// `None` for a draft too.
        dressing: Option<AboutDressing>,
        /// How many plants and rocks there are to draw, those of kept regions too. With them comes the rocks' texture.
        models: usize,
        stone: Option<String>,
        /// It is known what ground is there now, so it can be locked and compared with.
        knows_its_ground: bool,
        enlargement: Option<Enlargement>,
        /// The sides where the land ends high above the water with no neighbour, each with its greatest height.
        walls: Vec<(&'static str, f32)>,
        /// The share of the buildable land that reads as grass with those.
        grass: f32,
        /// The sides that are open water, as a recipe spells them.
        sea: String,
        figures: Figures,
        landing: Option<(f32, f32, f32)>,
        controls: Vec<Control>,
        regions: Option<Vec<Region>>,
        landscapes: Option<Vec<Vec<Region>>>,
        notes: Vec<String>,
        /// What the owner asked to keep, and this land does not.
        cautions: Vec<&'static str>,
        stem: String,
        has_recipe: bool,
        version_note: Option<&'static str>,
        archive_note: Option<&'static str>,
        command: String,
        /// The files that must lie in the folder where the command is run.
        command_needs: Vec<String>,
    }

    struct Enlargement {
        /// Of the land that is kept.
        side: usize,
        /// The console lines that move its builds, and that move them back.
        moves_builds: Option<[String; 2]>,
        resets_parcels: &'static str,
    }

    struct Kept {
        found: usize,
        standing: usize,
        area: usize,
    }

    struct Figures {
        min: f32,
        max: f32,
        land: f32,
        walkable: f32,
        buildable: f32,
    }

    struct Region {
        name: Option<String>,
        at: String,
        x: usize,
        y: usize,
        size: usize,
        is_kept: bool,
    }
}

/// Lends the heights to the reply, which saves a copy of up to 64 MB.
struct Samples(Arc<Heightmap>);

impl AsRef<[u8]> for Samples {
    fn as_ref(&self) -> &[u8] {
        bytemuck::cast_slice(crate::base::grid::cells(self.0.heights()))
    }
}

/// The floats are those of the prims, and then the heights, row by row from the south-west.
pub(super) async fn heights(app: Arc<App>, asked: LandRequest) -> Reply<WithFloats<AboutLand>> {
    let shared = app.clone();
    let bench = asked.tab.as_deref().map(|tab| app.benches.of(tab)).unwrap_or_default();
    let made = app.queue.run(asked.tab, move |listener| {
        let (work, uploads) = (&asked.work, &shared.folder.uploads);
        let mut task = work.task(uploads, listener)?;
        let origin = match (&task.subject, asked.for_sculpting) {
            (Subject::File { .. }, Some(true)) => Origin::Region(work.recipe(uploads, listener)?),
            (subject, _) => subject.origin()?,
        };
        let mut held = bench.lock();
        let (bench, store) = &mut *held;
        let mut view = origin.view_on(bench, store, asked.draft == Some(true), listener)?;
        let extent = view.extent();
        view.shrink_to(asked.most.unwrap_or(MAX_REGION).clamp(REGION_UNIT, MAX_REGION))?;
        let finished = bench.as_ref().filter(|_| !view.is_draft);
        // Tiles can only be patched into land that has every sample.
        let revision = finished.filter(|_| view.spacing == 1.0).map(Workbench::revision);
        let outcomes = finished.map(|bench| edits::outcomes(bench, 0)).unwrap_or_default();
        if !view.is_draft && revision.is_none() {
            *bench = None;
        }
        drop(held);
        view.dress(listener)?;
        if view.dressed.as_ref().is_some_and(|dressed| !dressed.has_the_given_landing)
            && task.subject.recipe().is_some_and(|recipe| recipe.dressing.landing.is_some())
        {
            task.subject.forget_landing();
        }
        let about = AboutLand {
            revision,
            outcomes,
            knows_its_ground: work.place.knows_its_regions()
                || work.place.enlarged.is_some()
                || work.ground_of_size(extent.0, uploads, listener).is_some(),
            notes: listener.heard(),
            ..describe(work, task, &view, extent)?
        };
        let prims = dressing::floats_of(&view);
        let has_them = revision.is_some() && revision == asked.revision;
        let floats = if has_them { Bytes::new() } else { Bytes::from_owner(Samples(view.terrain)) };
        Ok(WithFloats(about, vec![prims, floats]))
    });
    made.await
}

fn describe(work: &Work, task: Task, view: &View, extent: (usize, usize)) -> Result<AboutLand> {
    let analysis::Figures { min, max, land, walkable, buildable, .. } = view.figures;
    let stand_in = work.recipe_for_controls();
    let (recipe, command) = (task.subject.recipe().unwrap_or(&stand_in), task.command());
    let ground = view
        .dressed
        .as_ref()
        .map_or_else(|| ground_for(recipe, &view.terrain), |dressed| dressed.scenery().ground);
    let textures = ground.map_or(view.textures, |(_, heights)| heights);
    let (models, stone) = dressing::models_of(view);
    let mut about = AboutLand {
        columns: view.terrain.width(),
        rows: view.terrain.height(),
        spacing: view.spacing,
        extent,
        offset: [0, 0],
        draft: view.is_draft,
        revision: None,
        outcomes: Vec::new(),
        kept: view.builds.as_ref().map(|kept| Kept {
            found: kept.found,
            standing: kept.standing,
            area: kept.area(),
        }),
        water: view.water,
        knows_water: view.known_water.is_some(),
        textures: [textures.low, textures.range],
        ground: ground.map(|(ids, _)| ids.map(|id| id.to_string())),
        has_a_climate: recipe.dressing.is_on(),
        has_sheets: recipe.edits.iter().any(Stroke::has_objects),
        has_plots: recipe.has_plots(),
        dressing: view.dressed.as_ref().map(AboutDressing::of),
        models,
        stone,
        knows_its_ground: false,
        enlargement: recipe.existing.land.as_ref().map(enlargement).transpose()?,
        walls: walls(view, recipe),
        grass: view.grass,
        sea: recipe.sea().to_string(),
        figures: Figures { min, max, land, walkable, buildable },
        landing: view.landing,
        controls: Control::all_of(recipe),
        regions: None,
        landscapes: None,
        notes: Vec::new(),
        cautions: work.cautions(),
        stem: task.stem.clone(),
        has_recipe: task.subject.recipe().is_some(),
        version_note: Needs { size: extent.0, ..Needs::default() }.note(),
        archive_note: Needs { archive: true, ..Needs::default() }.note(),
        command: command.line,
        command_needs: command.needs,
    };
    if let Subject::Estate { recipe, layout, .. } = &task.subject {
        let part = view.landscape.as_ref().unwrap_or(layout);
        let ((west, south), (x, y)) = (layout.origin(), part.origin());
        let largest = layout.regions().iter().map(|region| region.size()).max().unwrap_or_default();
        // The sliders' reach, and what is idle, go by the size of the whole landscape.
        about.controls =
            Control::all_of(&Recipe { size: extent.0.min(extent.1), ..recipe.without_edits() });
        // Kept regions end as they did.
        about.walls.retain(|_| recipe.existing.regions.is_empty());
        about.regions = Some(regions(part, recipe));
        about.offset = [x - west, y - south].map(|units| units as usize * REGION_UNIT);
        about.landscapes =
            Some(landscapes_of(recipe, layout)?.iter().map(|part| regions(part, recipe)).collect());
        about.version_note = Needs { size: largest, ..Needs::default() }.note();
    }
    Ok(about)
}

fn enlargement(kept: &KeptLand) -> Result<Enlargement> {
    let (side, moves_builds) =
        (kept.present.contents()?.region.ground.width(), enlarge::move_builds(kept.at));
    Ok(Enlargement { side, moves_builds, resets_parcels: enlarge::RESET_PARCELS })
}

fn walls(view: &View, recipe: &Recipe) -> Vec<(&'static str, f32)> {
    let heights = view.terrain.heights();
    let wall = |&side: &Side| {
        let edge = match side {
            Side::North => heights.row(heights.nrows() - 1),
            Side::East => heights.column(heights.ncols() - 1),
            Side::South => heights.row(0),
            Side::West => heights.column(0),
        };
        let is_a_wall =
            edge.iter().filter(|&&height| height > view.water + LOW_BANK).count() > edge.len() / 10;
        let is_free = recipe.neighbours[side].is_none() && !recipe.sea().contains(side);
        (is_a_wall && is_free)
            .then(|| (side.name(), edge.iter().copied().fold(f32::MIN, f32::max) - view.water))
    };
    Side::ALL.iter().filter_map(wall).collect()
}

fn regions(layout: &Layout, recipe: &Recipe) -> Vec<Region> {
    let placed = layout.placed().map(|(region, x, y)| {
        let (east, north) = region.location();
        Region {
            name: region.name().map(String::from),
            at: format!("{east},{north}"),
            x,
            y,
            size: region.size(),
            is_kept: recipe.existing.keeps(region),
        }
    });
    placed.collect()
}

/// A picture from above: for cards and choices, and in place of the 3D view.
pub(super) async fn map(app: Arc<App>, asked: MapRequest) -> Reply<Png> {
    let shared = app.clone();
    let is_a_card = asked.draft == Some(true) && asked.pixels < LEAST_DRESSED_PIXELS;
    let queue = if is_a_card { &app.card_queue } else { &app.queue };
    let picture = queue.run(None, move |listener| {
        let task = asked.work.task(&shared.folder.uploads, listener)?;
        let mut view = task.subject.origin()?.view(asked.draft == Some(true), listener)?;
        if asked.pixels >= LEAST_DRESSED_PIXELS {
            view.dress(listener)?;
        }
        let style = asked.style.as_deref().and_then(Choice::from_name).unwrap_or(PreviewStyle::Map);
        let mut png = Vec::new();
        view.map(style, asked.contours, Some(asked.pixels.clamp(32, MOST_MAP_PIXELS)))?
            .write(PictureFormat::Png, &mut png)?;
        Ok(Png(png))
    });
    picture.await
}
