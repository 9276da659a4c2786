//! The tools that fade to nothing at the stroke's edge.

use std::collections::BTreeMap;

use super::{
    Sculptor, gullies,
    tiles::{self, Place, SIDE, Tile, Track, Values, Window},
};
use crate::{
    Stroke, Tool,
    base::{
        grid::{self, Grid},
        math::{lerp, smoothstep},
        random::mix,
    },
};

/// Smoothing, roughening, erosion and restoring have their whole strength within this share of the radius.
const FULL_STRENGTH: f32 = 0.5;
/// Smoothing reaches over this share of the stroke's width, within these metres.
const SMOOTHING: (f32, [f32; 2]) = (0.14, [1.0, 40.0]);
/// It looks at the ground for this many times that reach round the stroke.
const SMOOTHING_HALO: f32 = 3.0;
/// Beyond these metres of reach the blur is done on a halved grid, and that halo is rounded up to whole tiles.
const WIDE_SMOOTHING: f32 = 3.0;
/// Metres between the highest bump and the deepest dent, at full strength.
const BUMPS: f32 = 3.0;
/// A long stroke looks at the ground in blocks of this many metres, and never at the whole rectangle round it.
const BLOCK: isize = 256;
/// A stroke's line keeps at most this many points in the length of its own width.
const POINTS_IN_A_WIDTH: f32 = 64.0;

pub(super) fn track_of(stroke: &Stroke) -> Track {
    Track::through(&stroke.points, stroke.width / POINTS_IN_A_WIDTH)
}

impl Sculptor {
    pub(super) fn brush(&self, land: &Grid, stroke: &Stroke) -> Vec<Tile> {
        let (track, radius, amount) = (track_of(stroke), 0.5 * stroke.width, stroke.strength());
        let places = track.places(land, radius);
        let full = if matches!(stroke.tool, Tool::Raise | Tool::Lower) {
            0.0
        } else {
            FULL_STRENGTH * radius
        };
        // Moves the heights towards what `wanted` makes of them, by the brush's strength there.
        let apply =
            |places: &[Place], strength: f32, wanted: &(dyn Fn(Place, &mut Values) + Sync)| {
                tiles::changed(land, places, &|place, heights| {
                    let Some(metres) = track.distances(place, radius) else { return };
                    let mut goals = *heights;
                    wanted(place, &mut goals);
                    grid::update_run_beside(
                        heights,
                        [&goals, &metres],
                        &move |height, [goal, metres]| {
                            let share = strength * smoothstep(radius, full, metres);
                            if share < 1.0 { lerp(height, goal, share) } else { goal }
                        },
                    );
                })
            };
        let by_windows = |halo: usize, wanted: &dyn Fn(&Window) -> Grid| {
            let in_block = |places: Vec<Place>| {
                let window = Window::round(land, &places, halo);
                let (goals, corner) = (wanted(&window), window.corner);
                apply(&places, amount, &|place, heights| {
                    *heights =
                        Tile::of(&goals, Place { x: place.x - corner.x, y: place.y - corner.y })
                            .heights;
                })
            };
            let touched = places
                .iter()
                .copied()
                .filter(|&place| !track.segments_near(place, radius, 1.0).is_empty());
            blocks(touched, stroke.points[0]).flat_map(in_block).collect()
        };
        match stroke.tool {
            Tool::Raise | Tool::Lower => {
                let lift = if stroke.tool == Tool::Raise { amount } else { -amount };
                apply(&places, 1.0, &|_, heights| {
                    heights.iter_mut().for_each(|height| *height += lift)
                })
            }
            Tool::Roughen => {
                // Each stroke has bumps of its own.
                let shift =
                    mix(stroke.points[0][0].to_bits().into(), stroke.points[0][1].to_bits().into());
                let (bumps, [east, north]) =
                    (self.textures.fine(), [shift & 511, shift >> 55].map(|part| part as usize));
                apply(&places, amount, &|place, heights| {
                    for (index, height) in heights.iter_mut().enumerate() {
                        let (x, y) = place.sample(index);
                        *height += BUMPS * bumps.at(x + east, y + north);
                    }
                })
            }
            Tool::Smooth => {
                let sigma = (SMOOTHING.0 * stroke.width).clamp(SMOOTHING.1[0], SMOOTHING.1[1]);
                let halo = ((SMOOTHING_HALO * sigma).ceil() as usize)
                    .next_multiple_of(if sigma > WIDE_SMOOTHING { SIDE } else { 1 });
                by_windows(halo, &|window| grid::blur(&window.heights, sigma))
            }
            Tool::Erode => by_windows(gullies::HALO, &|window| {
                gullies::cut(window, self.rules.water, self.textures.broad())
            }),
            Tool::Restore => apply(&places, amount, &|place, heights| {
                self.unsculpted.get(&place).iter().for_each(|tile| *heights = tile.heights);
            }),
            _ => Vec::new(),
        }
    }
}

/// Groups tiles by blocks, of which the first is centred on `first`.
fn blocks(
    places: impl Iterator<Item = Place>,
    first: [f32; 2],
) -> impl Iterator<Item = Vec<Place>> {
    let mut blocks = BTreeMap::<_, Vec<Place>>::new();
    let block =
        |at: usize, first: f32| (at as isize - first as isize + BLOCK / 2).div_euclid(BLOCK);
    places.for_each(|place| {
        blocks.entry((block(place.y, first[1]), block(place.x, first[0]))).or_default().push(place)
    });
    blocks.into_values()
}
