//! A street: a road, the level plots beside it, and the ground between them.

use std::collections::{BTreeMap, HashMap};

use rayon::prelude::*;

use super::{
    Cut, Sculptor, Shaped,
    claims::Kind,
    frontage::{Frontage, Lining, Rectangle, Unfit, distance_to},
    laid::LaidPlot,
    notes,
    plot::{claim_of, on_the_grid},
    road::{LaidRoad, course_of},
    tiles::{Place, SAMPLES, SIDE, Segment, Tile, Values},
};
use crate::{
    Result, StreetSides, Stroke,
    base::{
        grid::Grid,
        math::{length, lerp, smoothstep, soft_min, vectorised},
    },
    land::geometry::{
        bank::Bank,
        line::{self, Point},
        polygon::Polygon,
    },
    recipe::USUAL_PLOTS,
};

const BANK: Bank = Bank { slope: 0.6, shoulder: 1.0, run: 7.0 };
/// The plots' banks fade out between these metres from the nearest.
const FADE: [f32; 2] = [11.0, 18.0];
/// Levels that are up to this many metres further off than the nearest have a say in a bank's.
const BLEND: f32 = 6.0;
/// Between two levels that are fewer metres apart than the first, no natural ground is left. From the second on, all is.
const GAPS: [f32; 2] = [6.0, 14.0];
/// The rise for each metre that a later road may leave beside one of its plots.
const BESIDE_A_PLOT: f32 = 1.3;

/// Those of the `later` strokes that a street must leave room for. A road that finds its way goes around plots itself.
pub(crate) fn roads_across<'a>(
    street: &Stroke,
    later: impl Iterator<Item = &'a Stroke>,
) -> Vec<&'a Stroke> {
    if street.tool != crate::Tool::Street {
        return Vec::new();
    }
    let ([low, high], [frontage, depth]) =
        (line::bounds(&street.points), street.plots.unwrap_or(USUAL_PLOTS));
    let is_near = |road: &&Stroke| {
        let ([from, to], reach) =
            (line::bounds(&road.points), frontage + depth + street.width + road.width);
        (0..2).all(|axis| from[axis] < high[axis] + reach && low[axis] < to[axis] + reach)
    };
    later.filter(|stroke| stroke.tool.lays_a_road() && !stroke.find_way).filter(is_near).collect()
}

impl Sculptor {
    pub(super) fn lay_street(
        &self,
        land: &Grid,
        stroke: &Stroke,
        later_roads: &[Stroke],
        cut: &mut Cut,
    ) -> Result<Shaped> {
        let (road, half) = (self.lay_road(land, stroke, cut)?, 0.5 * stroke.width);
        let asked = stroke.plots.unwrap_or(USUAL_PLOTS);
        let size @ [frontage, depth] = asked.map(on_the_grid);
        if size != asked {
            cut.notes.push(format!(
                "{} has plots of {frontage} x {depth} m, to fit the parcels' 4 m grid.",
                notes::subject(stroke)
            ));
        }
        // Where a road ends on the street, the plots across from it are in nobody's way.
        let is_off_the_street =
            |&point: &Point| road.track.0.iter().all(|&own| line::distance(own, point) > half);
        let crossings = later_roads
            .iter()
            .map(|road| {
                (
                    course_of(&road.points).0.into_iter().filter(is_off_the_street).collect(),
                    0.5 * road.width,
                )
            })
            .collect();
        let lining = Lining { sculptor: self, land, road: &road, half, size, crossings };
        let (fit, unfit): (Vec<_>, Vec<_>) = lining
            .frontages(stroke.sides.unwrap_or(StreetSides::Both))
            .into_iter()
            .partition(|found| found.unfit.is_none());
        self.check_room_for(fit.len(), stroke)?;
        cut.notes.extend(note_on_plots(stroke, fit.len(), &unfit));

        let plots: Vec<(Rectangle, f32)> =
            fit.iter().map(|plot| (plot.rectangle, road.levels[plot.gate])).collect();
        let (earlier, mut exact) = (self.count_plots(), Vec::new());
        for (&(rectangle, level), count) in plots.iter().zip(1..) {
            let (number, outline) = (earlier + count, Polygon::rectangle(rectangle));
            let name = stroke.name.as_ref().map_or_else(
                || format!("Plot {number}"),
                |name| format!("{} {count}", name.trim()),
            );
            let plot = LaidPlot {
                number,
                name,
                level,
                squares: outline.squares(),
                outline,
                bank_slope: BESIDE_A_PLOT,
            };
            let mark = |place: Place| {
                (
                    place,
                    std::array::from_fn(|index| distance_to(rectangle, place.point(index)) == 0.0),
                )
            };
            exact.push((
                claim_of(plot, stroke, cut),
                Place::all_within(rectangle, 0.0, land).into_iter().map(mark).collect(),
            ));
        }
        Ok(Shaped { tiles: with_plots(land, road, half, &plots), kind: Some(Kind::Street), exact })
    }
}

fn note_on_plots(stroke: &Stroke, count: usize, unfit: &[Frontage]) -> Option<String> {
    let subject = notes::subject(stroke);
    let reasons = [
        (Unfit::Steep, "too steep"),
        (Unfit::Wet, "wet"),
        (Unfit::Build, "on a build"),
        (Unfit::Border, "across a region's border"),
    ];
    let counted = reasons.into_iter().filter_map(|(reason, words)| {
        let count = unfit.iter().filter(|plot| plot.unfit == Some(reason)).count();
        (count > 0).then(|| format!("{count} {words}"))
    });
    match (count, unfit.len()) {
        (0, 0) => {
            Some(format!("{subject} has no room for a plot. Make it longer, or its plots smaller."))
        }
        (_, 0) => None,
        (_, left_out) => Some(format!(
            "{subject} has {count} {}, and leaves out {left_out}: {}.",
            if count == 1 { "plot" } else { "plots" },
            counted.collect::<Vec<_>>().join(", ")
        )),
    }
}

/// The road's tiles, and those of the `plots` with their levels.
fn with_plots(land: &Grid, road: LaidRoad, half: f32, plots: &[(Rectangle, f32)]) -> Vec<Tile> {
    let mut nearby = BTreeMap::<Place, Vec<(Rectangle, f32)>>::new();
    for &plot in plots {
        Place::all_within(plot.0, FADE[1], land)
            .into_iter()
            .for_each(|place| nearby.entry(place).or_default().push(plot));
    }
    let (beside, apart): (Vec<_>, Vec<_>) =
        road.tiles.into_iter().partition(|tile| nearby.contains_key(&tile.place));
    let beside: HashMap<Place, Tile> = beside.into_iter().map(|tile| (tile.place, tile)).collect();
    let shape = |(&place, plots): (&Place, &Vec<(Rectangle, f32)>)| {
        let ground = Tile::of(land, place).heights;
        let segments = road.track.segments_near(place, half + FADE[1] + BLEND, 1.0);
        let street = street_at(&road.track.0, &road.levels, &segments, place, half);
        let heights = between_levels(
            place,
            &ground,
            beside.get(&place).map_or(&ground, |tile| &tile.heights),
            &street,
            plots,
        );
        (heights != ground).then_some(Tile { place, heights })
    };
    nearby.par_iter().filter_map(shape).chain(apart).collect()
}

vectorised! {
    /// For each sample, the metres to the street's edge and its level there.
    fn street_at(course: &[Point], levels: &[f32], segments: &[usize], place: Place, half: f32) -> [Values; 2] {
        let (mut nearest, mut level) = ([1e6; SAMPLES], [0.0; SAMPLES]);
        for &at in segments {
            let (segment, from, to) = (Segment::new(course, at, place), levels[at], levels[at + 1]);
            for index in 0..SAMPLES {
                let ([east, north], share) = segment.seen_from(index);
                let squared = east * east + north * north;
                level[index] = if squared < nearest[index] { lerp(from, to, share.clamp(0.0, 1.0)) } else { level[index] };
                nearest[index] = if squared < nearest[index] { squared } else { nearest[index] };
            }
        }
        [nearest.map(|squared| (squared.sqrt() - half).max(0.0)), level]
    }
}

vectorised! {
    /// `with_road` is the `ground` once the road is laid. Across a gap or a verge, the ground runs straight from level to level.
    fn between_levels(place: Place, ground: &Values, with_road: &Values, street: &[Values; 2], plots: &[(Rectangle, f32)]) -> Values {
        let distances = |[low, high]: Rectangle| -> Values {
            let outside = |at: usize, axis: usize| {
                let metres = at as i32 as f32;
                (low[axis] - metres).max(metres - high[axis]).max(0.0)
            };
            let [east, north]: [[f32; SIDE]; 2] = [(place.x, 0), (place.y, 1)].map(|(corner, axis)| std::array::from_fn(|step| outside(corner + step, axis)));
            std::array::from_fn(|index| length(east[index % SIDE], north[index / SIDE]))
        };
        let each: Vec<Values> = plots.iter().map(|plot| distances(plot.0)).collect();
        let (mut nearest, mut second, mut to_a_plot, mut own) = (street[0], [1e3; SAMPLES], [1e3; SAMPLES], [0.0; SAMPLES]);
        for (metres, &(_, level)) in each.iter().zip(plots) {
            for index in 0..SAMPLES {
                let (less, more) = if metres[index] < nearest[index] { (metres[index], nearest[index]) } else { (nearest[index], metres[index]) };
                (nearest[index], second[index]) = (less, if more < second[index] { more } else { second[index] });
                own[index] = if metres[index] < to_a_plot[index] { level } else { own[index] };
                to_a_plot[index] = if metres[index] < to_a_plot[index] { metres[index] } else { to_a_plot[index] };
            }
        }
        let say = |metres: f32, nearest: f32| (1.0 - (metres - nearest) * (1.0 / BLEND)).max(0.0) / (metres + 1e-3);
        let mut weights: Values = std::array::from_fn(|index| say(street[0][index], nearest[index]));
        let mut sums: Values = std::array::from_fn(|index| weights[index] * (street[1][index] - own[index]));
        for (metres, &(_, level)) in each.iter().zip(plots) {
            for index in 0..SAMPLES {
                let weight = say(metres[index], nearest[index]);
                (weights[index], sums[index]) = (weights[index] + weight, sums[index] + weight * (level - own[index]));
            }
        }
        let mut heights = [0.0; SAMPLES];
        for index in 0..SAMPLES {
            let level = own[index] + sums[index] / weights[index];
            let rise = BANK.rise(nearest[index] * smoothstep(GAPS[0], GAPS[1], nearest[index] + second[index]));
            let gap = ground[index] - level;
            let banked = level + soft_min(gap.abs(), rise, rise.clamp(1e-6, 1.5)).max(0.0).copysign(gap);
            let banked = if gap.abs() < rise - 1.5 { ground[index] } else { banked };
            let share = if street[0][index] > 0.0 { smoothstep(FADE[1], FADE[0], to_a_plot[index]) } else { 0.0 };
            heights[index] = if to_a_plot[index] > 0.0 { with_road[index] + share * (banked - with_road[index]) } else { own[index] };
        }
        heights
    }
}
