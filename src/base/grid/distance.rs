//! Distance to the line where a field crosses zero.

use rayon::prelude::*;

use super::{Grid, combine, from_vec, gradient, numbered_rows, row, update};
use crate::base::math::{length, vectorised};

/// A point so far off that anything is nearer, for fields that never cross zero.
const FAR_AWAY: [f32; 2] = [-1e5, -1e5];
/// Nodes that are tested together for any that a neighbour's crossing is nearer to.
const RUN: usize = 16;

/// The distance in cells to the nearest zero crossing, with the sign of the field. Crossings are
/// placed between nodes, so the result has no stair-steps.
pub(crate) fn signed_distance(field: &Grid) -> Grid {
    let (height, width) = field.dim();
    let [mut east, mut north, mut squared] = [(); 3].map(|()| vec![0.0; width * height]);
    let rows = numbered_rows(&mut squared, width)
        .zip(east.par_chunks_mut(width).zip(north.par_chunks_mut(width)));
    rows.for_each(|((y, squared), (east, north))| {
        find_crossings(field, Nearest { y, east, north, squared })
    });
    // Sweeps in both directions hand each crossing on to the nodes that it is nearest to.
    let northwards = (0..height).map(|y| (y, y.saturating_sub(1)));
    let mut offered = [Vec::new(), Vec::new()];
    for (y, from_row) in northwards.chain((0..height - 1).rev().map(|y| (y, y + 1))) {
        for (offered, known) in offered.iter_mut().zip([&east, &north]) {
            let known = &known[from_row * width..][..width];
            offered.clear();
            [&known[..1], known, &known[width - 1..]]
                .into_iter()
                .for_each(|part| offered.extend(part));
        }
        let [east, north, squared] =
            [&mut east, &mut north, &mut squared].map(|all| &mut all[y * width..][..width]);
        sweep_row(Nearest { y, east, north, squared }, &offered[0], &offered[1]);
    }
    let mut distance = from_vec(width, height, squared);
    combine(&mut distance, field, |squared, value| {
        squared.sqrt() * if value > 0.0 { 1.0 } else { -1.0 }
    });
    distance
}

/// The same in metres, for nodes `cell` metres apart. A field that never crosses zero gets no more than the grid's two sides.
pub(crate) fn signed_metres(field: &Grid, cell: usize) -> Grid {
    let (furthest, mut distance) = ((field.ncols() + field.nrows()) as f32, signed_distance(field));
    update(&mut distance, move |_, _, cells| cells.max(-furthest).min(furthest) * cell as f32);
    distance
}

/// For each node of row `y`: where the nearest crossing so far lies, and the square of the distance to it.
struct Nearest<'a> {
    y: usize,
    east: &'a mut [f32],
    north: &'a mut [f32],
    squared: &'a mut [f32],
}

#[inline(always)]
fn squared_distance(x: i32, y: usize, at: [f32; 2]) -> f32 {
    let (east, north) = (at[0] - x as f32, at[1] - y as i32 as f32);
    east * east + north * north
}

fn find_crossings(field: &Grid, Nearest { y, east, north, squared }: Nearest) {
    let [below, here, above] = [-1, 0, 1].map(|step| row(field, y as isize + step));
    east.fill(FAR_AWAY[0]);
    north.fill(FAR_AWAY[1]);
    (0..).zip(&mut *squared).for_each(|(x, squared)| *squared = squared_distance(x, y, FAR_AWAY));
    let above_zero =
        |values: &[f32]| values.iter().map(|&value| u32::from(value > 0.0)).sum::<u32>() as usize;
    let is_near_a_crossing = |&first: &usize| {
        let run = first.saturating_sub(1)..here.len().min(first + 2 * RUN + 1);
        let count: usize =
            [below, here, above].iter().map(|line| above_zero(&line[run.clone()])).sum();
        count != 0 && count != 3 * run.len()
    };
    let runs = (0..here.len()).step_by(2 * RUN).filter(is_near_a_crossing);
    for x in runs.flat_map(|first| first..here.len().min(first + 2 * RUN)) {
        let beside =
            [below[x], above[x], here[x.saturating_sub(1)], here[(x + 1).min(here.len() - 1)]];
        if beside.iter().any(|&other| (other > 0.0) != (here[x] > 0.0)) {
            let at = crossing_beside(field, x, y);
            (east[x], north[x], squared[x]) = (at[0], at[1], squared_distance(x as i32, y, at));
        }
    }
}

fn crossing_beside(field: &Grid, x: usize, y: usize) -> [f32; 2] {
    let here = field[[y, x]];
    let (east, north) = gradient(field, x, y);
    let steepness = length(east, north).max(1e-12);
    let step = (here / steepness).clamp(-1.0, 1.0) / steepness;
    [x as f32 - east * step, y as f32 - north * step]
}

vectorised! {
    /// The offered crossings are those of the row before, with its first and last repeated.
    fn sweep_row(mut nearest: Nearest, offered_east: &[f32], offered_north: &[f32]) {
        let width = nearest.squared.len();
        let (y, east, north, squared) = (nearest.y, &mut nearest.east[..width], &mut nearest.north[..width], &mut *nearest.squared);
        let (offered_east, offered_north) = (&offered_east[..width + 2], &offered_north[..width + 2]);
        for x in 0..width {
            let mut best = (east[x], north[x], squared[x]);
            for beside in [x, x + 1, x + 2] {
                let at = [offered_east[beside], offered_north[beside]];
                let other = (at[0], at[1], squared_distance(x as i32, y, at));
                best = if other.2 < best.2 { other } else { best };
            }
            (east[x], north[x], squared[x]) = best;
        }
        for first in (1..width).step_by(RUN) {
            if first + RUN > width || nearest.any_gains(first, first - 1) {
                (first..width.min(first + RUN)).for_each(|x| nearest.pass_on(x - 1, x));
            }
        }
        for end in (1..width).rev().step_by(RUN) {
            if end < RUN || nearest.any_gains(end - RUN, end - RUN + 1) {
                (end.saturating_sub(RUN)..end).rev().for_each(|x| nearest.pass_on(x + 1, x));
            }
        }
    }
}

impl Nearest<'_> {
    /// Whether any node of the run that starts at `first` is nearer to its fellow's crossing in the run `from`.
    #[inline(always)]
    fn any_gains(&self, first: usize, from: usize) -> bool {
        let (east, north, squared) =
            (&self.east[from..][..RUN], &self.north[from..][..RUN], &self.squared[first..][..RUN]);
        let mut gains = 0;
        for lane in 0..RUN {
            let x = first as i32 + lane as i32;
            gains |=
                u32::from(squared_distance(x, self.y, [east[lane], north[lane]]) < squared[lane]);
        }
        gains != 0
    }

    #[inline(always)]
    fn pass_on(&mut self, from: usize, x: usize) {
        let at = [self.east[from], self.north[from]];
        let squared = squared_distance(x as i32, self.y, at);
        if squared < self.squared[x] {
            (self.east[x], self.north[x], self.squared[x]) = (at[0], at[1], squared);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::grid::from_fn;

    #[test]
    fn distances_to_a_circle_match_geometry() {
        let radius_at = |x: usize, y: usize| length(x as f32 - 40.3, y as f32 - 33.0);
        let distance = signed_distance(&from_fn(90, 70, |x, y| 400.0 - radius_at(x, y).powi(2)));
        for ((y, x), found) in distance.indexed_iter() {
            assert!((found - (20.0 - radius_at(x, y))).abs() < 0.35, "{found} at {x},{y}");
        }
    }
}
