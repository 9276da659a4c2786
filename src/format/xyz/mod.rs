//! `.xyz`: one point a line, in any order. The points are read twice: to find their grid, and to fill it.

mod lattice;
mod points;

pub(super) use points::begins_a_list;

use super::{
    Format, Input, ends_too_soon,
    survey::{Placement, Survey, System},
};
use crate::{
    Error, MAX_SIDE, Result,
    base::grid,
    heightmap::{check_size, is_hole},
};
use lattice::Axis;

/// The points must fill one part in so many of their grid.
const LEAST_FILL: usize = 8;

fn scattered() -> Error {
    Error::Unreadable(
        "its points are scattered, and form no grid, as in a laser scan's point cloud. Download the gridded terrain model (DTM, DEM or DGM) instead".into(),
    )
}

pub(super) fn placement(input: &mut Input) -> Result<Placement> {
    let (mut axes, mut count) = ([Axis::default(), Axis::default()], 0);
    let places = |points: Vec<[f64; 3]>| {
        (points.len(), [0, 1].map(|axis| Axis::of(points.iter().map(|point| point[axis]))))
    };
    points::read(input, places, |(more, places)| {
        count += more;
        axes.iter_mut().zip(places).for_each(|(axis, places)| axis.add(places));
        let [columns, rows] = axes.each_ref().map(Axis::len);
        match columns.max(rows) > MAX_SIDE {
            true if columns * rows > LEAST_FILL * count => Err(scattered()),
            true => Err(Error::TooLarge(format!(
                "its points make a grid that is too large: the limit is {MAX_SIDE} a side"
            ))),
            false => Ok(()),
        }
    })?;
    check_size(axes[0].len(), axes[1].len())?;
    let [Some(east), Some(north)] = axes.map(|axis| axis.lattice()) else {
        return Err(scattered());
    };
    if east.count.saturating_mul(north.count) > LEAST_FILL * count {
        return Err(scattered());
    }
    check_size(east.count, north.count)?;
    Ok(Placement {
        size: (east.count, north.count),
        first: [east.first, north.first],
        step: (east.step, north.step),
        system: System::beside(input, System::unstated()),
    })
}

pub(super) fn read(input: &mut Input) -> Result<Survey> {
    let placement = placement(input)?;
    let Placement { size: (width, height), first, step, .. } = placement;
    let mut heights = grid::from_fn(width, height, |_, _| f32::NAN);
    let node =
        |metres: f64, step: f64, count: usize| ((metres / step + 0.5) as usize).min(count - 1);
    let placed = |points: Vec<[f64; 3]>| -> Vec<(usize, f32)> {
        let place = |[east, north, up]: [f64; 3]| {
            (
                node(north - first[1], step.1, height) * width
                    + node(east - first[0], step.0, width),
                up as f32,
            )
        };
        points.into_iter().map(place).collect()
    };
    let (cells, mut count, mut clashes) = (grid::cells_mut(&mut heights), 0, 0);
    let ends_a_line = points::read(input, placed, |points| {
        count += points.len();
        for (at, height) in points {
            clashes += usize::from(!is_hole(cells[at]) && cells[at] != height);
            // The lowest is the ground, whatever the order.
            cells[at] = cells[at].min(height);
        }
        Ok(())
    })?;
    // Nothing else tells a cut-off list from one with holes.
    if !ends_a_line && count < width * height && count % width != 0 && count % height != 0 {
        let (first_row, last_row) =
            (grid::row(&heights, 0), grid::row(&heights, height as isize - 1));
        let holes = |row: &[f32]| row.iter().filter(|height| is_hole(**height)).count();
        if holes(first_row).max(holes(last_row)) == width * height - count {
            return Err(ends_too_soon(Format::Xyz));
        }
    }
    let mut survey = Survey::new(Format::Xyz, heights);
    survey.notes.extend((clashes > 0).then(|| {
        note!("{clashes} points lie at the same place as another, at a different height. Took the lowest.")
    }));
    survey.at(&placement)
}
