//! A plot: ground that is exactly level to its corners, with a bank or a wall around it.

use std::sync::Arc;

use super::{
    Cut, Sculptor, Shaped,
    claims::{Claim, Kind, NOBODY},
    laid::LaidPlot,
    notes,
    tiles::{self, Mask, Outline, Place, SAMPLES},
};
use crate::{
    Result, Stroke,
    base::{grid::Grid, math::lerp},
    land::{
        edit::pads::FREEBOARD,
        geometry::{
            bank::Bank,
            line,
            polygon::{ON_THE_EDGE, Polygon},
        },
    },
    opensim::{MOST_PLOTS, PARCEL_GRID},
};

const USUAL_BANK: f32 = 30.0;
const MOST_CORNERS: usize = 200;
/// Beside a slanting edge, the ground between samples is level only if those this many metres outside are too.
const BESIDE_A_SLANT: f32 = 1.42;
/// A slanting wall drops over this many metres at least, or it would show as a staircase.
const SLANTING_WALL: f32 = 1.5;

pub(super) fn on_the_grid(metres: f32) -> f32 {
    (metres / PARCEL_GRID as f32).round() * PARCEL_GRID as f32
}

fn outline_of(stroke: &Stroke, cut: &mut Cut) -> Result<Polygon> {
    let mut corners = stroke.points.clone();
    corners.dedup();
    if corners.len() > 2 && corners.first() == corners.last() {
        corners.pop();
    }
    if corners.len() == 2 {
        let given = line::bounds(&corners);
        let snapped @ [[west, south], [east, north]] = given.map(|corner| corner.map(on_the_grid));
        if snapped != given {
            cut.notes.push(format!(
                "{} is moved onto the parcels' 4 m grid, where it measures {} x {} m.",
                notes::subject(stroke),
                east - west,
                north - south
            ));
        }
        return Ok(Polygon::rectangle(snapped));
    }
    if corners.len() > MOST_CORNERS {
        return Err(stroke.fault(format!(
            "it has {} corners, and the limit is {MOST_CORNERS}. Take some out",
            corners.len()
        )));
    }
    let polygon = Polygon(corners);
    match polygon.crossing() {
        Some([x, y]) => Err(stroke.fault(format!(
            "its outline crosses itself near {x:.0},{y:.0}. Move a corner, so that the corners go around the plot in order"
        ))),
        None => Ok(polygon),
    }
}

/// What lies under a plot.
#[derive(Default)]
struct Underlay<'a> {
    /// The samples that it takes.
    marked: Vec<(Place, Mask)>,
    /// The sum of their heights, and their count. Then the same for those of roads, level sites and kept builds.
    all: (f64, usize),
    made: (f64, usize),
    neighbours: Vec<&'a Arc<LaidPlot>>,
}

impl Sculptor {
    pub(super) fn count_plots(&self) -> usize {
        self.claims.kinds().filter(|kind| matches!(kind, Kind::Plot(_))).count()
    }

    pub(super) fn check_room_for(&self, plots: usize, stroke: &Stroke) -> Result<()> {
        match self.count_plots() + plots {
            ..=MOST_PLOTS => Ok(()),
            count => Err(stroke.fault(format!("with it there are {count} plots, and the limit is {MOST_PLOTS}. Make fewer, larger ones"))),
        }
    }

    fn underlay(
        &self,
        land: &Grid,
        stroke: &Stroke,
        polygon: &Polygon,
        margin: f32,
    ) -> Result<Underlay<'_>> {
        let (outline, mut under) = (Outline::of(polygon), Underlay::default());
        for place in Place::all_within(line::bounds(&polygon.0), margin, land) {
            let (metres, owners) = (outline.distances(place), self.claims.owners_in(place));
            let mut mask = [false; SAMPLES];
            for index in (0..SAMPLES).filter(|&index| metres[index] <= margin) {
                let (x, y) = place.sample(index);
                let claim = owners.map(|owners| owners[index]).filter(|&owner| owner != NOBODY);
                let claim = claim.map(|owner| self.claims.get(owner));
                let overlap = |name| {
                    stroke
                        .fault(format!("it overlaps {name}. Move one of them, or make it smaller"))
                };
                let is_made = match claim.map(|claim| (&claim.kind, &claim.name)) {
                    Some((Kind::Water(_), name)) => return Err(overlap(name)),
                    Some((Kind::Plot(other), name)) => {
                        if metres[index].max(other.outline.distance_to(place.point(index)))
                            < -ON_THE_EDGE
                        {
                            return Err(overlap(name));
                        }
                        if !under.neighbours.iter().any(|known| Arc::ptr_eq(known, other)) {
                            under.neighbours.push(other);
                        }
                        continue;
                    }
                    Some((Kind::Level(_) | Kind::Road | Kind::Street, _)) => true,
                    _ => self.hold.as_ref().is_some_and(|hold| hold.is_kept(x, y)),
                };
                mask[index] = true;
                for (sum, count) in
                    [&mut under.all].into_iter().chain(is_made.then_some(&mut under.made))
                {
                    (*sum, *count) = (*sum + f64::from(land[[y, x]]), *count + 1);
                }
            }
            under.marked.push((place, mask));
        }
        Ok(under)
    }

    /// With no height of its own, it takes that of a plot or a road that it touches, or else the mean of its ground.
    pub(super) fn level_plot(&self, land: &Grid, stroke: &Stroke, cut: &mut Cut) -> Result<Shaped> {
        let (polygon, water) = (outline_of(stroke, cut)?, self.rules.water);
        let squares = polygon.squares();
        if squares.area() == 0 {
            return Err(
                stroke.fault("it holds no whole square of the parcels' 4 m grid. Make it larger")
            );
        }
        self.check_room_for(1, stroke)?;
        let is_upright = polygon.follows_the_samples();
        let margin = if is_upright { ON_THE_EDGE } else { BESIDE_A_SLANT };
        let Underlay { marked, all, made, neighbours } =
            self.underlay(land, stroke, &polygon, margin)?;
        let mean = |(sum, count): (f64, usize)| (count > 0).then(|| sum / count as f64);
        let own = mean(all)
            .map_or(water, |mean| ((10.0 * mean).round() / 10.0) as f32)
            .max(water + FREEBOARD);
        let met =
            neighbours.first().map(|other| other.level).or(mean(made).map(|mean| mean as f32));
        let level = stroke.height.or(met.filter(|&level| level > water)).unwrap_or(own);
        if level < water {
            cut.notes.push(notes::on_a_wet_site(stroke, level, water));
        }
        cut.notes.extend(neighbours.iter().find(|other| other.level != level).map(|other| {
            format!(
                "{} touches {}, which is level at {} m, so its edge there is a step. For two plots that are level to every edge, leave 4 m between them.",
                notes::subject(stroke),
                other.name,
                (other.level * 10.0).round() / 10.0
            )
        }));

        let (outline, bank) =
            (Outline::of(&polygon), Bank::of_degrees(stroke.bank.unwrap_or(USUAL_BANK)));
        let places = Place::all_within(line::bounds(&polygon.0), margin + 1.0, land);
        let tiles = tiles::changed_outward(land, places, &|place, heights| {
            for (height, metres) in heights.iter_mut().zip(outline.distances(place)) {
                let (out, banked) =
                    (metres - margin, bank.between(level, *height, metres - margin));
                let is_softened =
                    !is_upright && (0.0..SLANTING_WALL).contains(&out) && banked == *height;
                *height =
                    if is_softened { lerp(level, banked, out / SLANTING_WALL) } else { banked };
            }
        });
        let number = self.count_plots() + 1;
        let name = stroke
            .name
            .as_ref()
            .map_or_else(|| format!("Plot {number}"), |name| name.trim().into());
        let plot =
            LaidPlot { number, name, level, squares, bank_slope: bank.slope, outline: polygon };
        Ok(Shaped { exact: vec![(claim_of(plot, stroke, cut), marked)], ..tiles.into() })
    }
}

/// The `cut` gains the plot.
pub(super) fn claim_of(plot: LaidPlot, stroke: &Stroke, cut: &mut Cut) -> Claim {
    let (name, plot) = (format!("{} (edit {})", plot.name, stroke.written.number), Arc::new(plot));
    cut.laid.plots.push(plot.clone());
    Claim::new(Kind::Plot(plot), name)
}
