//! Pictures that the page lays over the land: the depth chart, and what has changed.

use std::{collections::HashSet, sync::Arc};

use anyhow::{Context, Result};
use axum::Json;
use base64::{Engine, prelude::BASE64_STANDARD};
use tokio::task::spawn_blocking;

use super::table::{Png, replies, requests};
use crate::{
    base::grid,
    jobs::work::{NamedFile, Work, recipe_json},
    land::edit::sites::BuildSites,
    opensim::{REGION_UNIT, Region},
    render::{
        Picture, PictureFormat, Preview, PreviewStyle,
        changes::{self, Earthwork},
        chart, draw_footprints, draw_prims,
    },
    studio::{App, failure::Reply},
};

/// About the pixels along a chart's longer side. Its soundings can then be read when all the land is in view.
const CHART_PIXELS: f32 = 768.0;
const MOST_CHART_PIXELS: f32 = 2048.0;
const REGION_PIXELS: f32 = 160.0;

requests! {
    pub(super) struct ChartRequest {
        work: Work,
        /// Those of the land on show, which need not be made again.
        tab: String,
        revision: Option<u32>,
        shows_changes: bool,
        keel: Option<f32>,
    }
}

replies! {
    pub(super) struct Chart {
        /// A PNG, in base 64.
        picture: String,
        /// Colours, if any, and what they mean.
        key: Vec<(Option<[u8; 3]>, String)>,
    }
}

type Key = Vec<(Option<[u8; 3]>, String)>;

fn png_of(picture: &Picture) -> Result<Vec<u8>> {
    let mut png = Vec::new();
    picture.write(PictureFormat::Png, &mut png)?;
    Ok(png)
}

fn depth_key(chart: &chart::Chart, keel: Option<f32>) -> Key {
    let band = |&(end, colour): &(f32, [u8; 3])| {
        (Some(colour), if end.is_finite() { format!("{end} m") } else { "Deeper".into() })
    };
    let mut key: Key = chart::DEPTH_BANDS.iter().map(band).collect();
    key.extend(keel.map(|_| (Some(chart::TOO_SHALLOW), "Too shallow".into())));
    key.extend(keel.map(|_| match chart.waters.len() {
        0 => (None, "No water is deep enough".into()),
        1 => (None, "All the water joins up".into()),
        count => (Some(chart::CUT_OFF[0]), format!("Cut off from water A: {}", count - 1)),
    }));
    key.extend(
        (!chart.corners.is_empty()).then(|| (Some(chart::CORNER_MARK), "Four regions meet".into())),
    );
    key
}

fn in_thousands(number: u64) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", in_thousands(number / 1000), number % 1000)
    }
}

fn changes_key([cut, fill]: [Earthwork; 2], has_new_ground: bool) -> Key {
    let done = [(cut, changes::CUT, "Cut"), (fill, changes::FILL, "Filled")]
        .into_iter()
        .filter(|(work, ..)| work.most > 0.0);
    let line = |(Earthwork { most, volume }, colour, verb)| {
        (
            Some(colour),
            format!(
                "{verb} by up to {:.1} m, {} m³ in all",
                f32::max(most, 0.1),
                in_thousands(volume.ceil() as u64)
            ),
        )
    };
    let mut key: Key = done.map(line).collect();
    key.extend(key.is_empty().then(|| (None, "No ground that was there has changed".into())));
    key.extend(has_new_ground.then(|| (Some(changes::NEW), "New ground".into())));
    key
}

pub(super) async fn chart(app: Arc<App>, asked: ChartRequest) -> Reply<Json<Chart>> {
    let (shared, bench) = (app.clone(), app.benches.of(&asked.tab));
    let drawn = app.queue.run(Some(format!("{} chart", asked.tab)), move |listener| {
        let (work, uploads) = (&asked.work, &shared.folder.uploads);
        let origin = work.task(uploads, listener)?.subject.origin()?;
        let at_hand = bench
            .lock()
            .0
            .as_ref()
            .filter(|bench| Some(bench.revision()) == asked.revision)
            .map(|bench| (bench.land(), bench.water()));
        let (land, water) = at_hand.map_or_else(
            || origin.view(false, listener).map(|view| (view.terrain, view.water)),
            Ok,
        )?;
        let (longer, layout) = (land.width().max(land.height()) as f32, origin.landscape()?);
        let scale = (CHART_PIXELS / longer).max(1.0).min(MOST_CHART_PIXELS / longer);
        let look = Preview {
            style: PreviewStyle::Depth,
            water,
            scale,
            keel: asked.keel,
            ..Preview::default()
        };
        let (picture, key) = if asked.shows_changes {
            let own = work.ground_of_size(land.width(), uploads, listener);
            let own = own
                .map(|own| own.contents().map(|own| own.region.ground.heights().clone()))
                .transpose()?;
            let before = origin
                .present_ground()?
                .or(own)
                .filter(|before| before.dim() == land.heights().dim());
            let mut before = before
                .context("open your region first, so that there is ground to compare with")?;
            if let Some(layout) = &layout {
                // A gap between regions gets no ground.
                let squares: HashSet<_> =
                    layout.regions().iter().flat_map(Region::squares).collect();
                let (west, south) = layout.origin();
                grid::update(&mut before, |x, y, height| {
                    let square =
                        (west + (x / REGION_UNIT) as u32, south + (y / REGION_UNIT) as u32);
                    if height.is_nan() && !squares.contains(&square) {
                        land.heights()[[y, x]]
                    } else {
                        height
                    }
                });
            }
            let key = changes_key(
                changes::earthworks(&before, &land),
                before.iter().any(|height| height.is_nan()),
            );
            (look.draw_changes(&before, &land)?, key)
        } else {
            let chart = look.chart(&land, layout.as_ref())?;
            let key = depth_key(&chart, asked.keel);
            (chart.picture, key)
        };
        Ok(Chart { picture: BASE64_STANDARD.encode(png_of(&picture)?), key })
    });
    Ok(Json(drawn.await?))
}

/// One region as it is, with its builds, for the map of an estate.
pub(super) async fn region(app: Arc<App>, file: NamedFile) -> Reply<Png> {
    let drawn = spawn_blocking(move || {
        let present = recipe_json::present_land(&file, &app.folder.uploads)?;
        let region = &present.contents()?.region;
        let (water, side) = (region.water, region.ground.width());
        let mut map = Preview { water, scale: REGION_PIXELS / side as f32, ..Preview::default() }
            .draw(&region.ground)?;
        draw_prims(&region.our_prims(), side, water, &mut map);
        draw_footprints(&BuildSites::of(region, &[], None, water).is_kept, &mut map);
        png_of(&map)
    });
    Ok(Png(drawn.await??))
}
