//! A recipe's neighbours, read and lined up with the new region.

use super::{Readings, Remarks};
use crate::{
    Error, InputFile, Recipe, Result, Side,
    base::grid,
    format::Seeing,
    land::geometry::border::Edge,
    opensim::{REGION_UNIT, has_extra_row},
};

pub(in crate::land) fn read_edges(
    recipe: &Recipe,
    remarks: &mut Remarks,
    mut readings: Option<&mut Readings>,
) -> Result<Vec<Edge>> {
    recipe
        .neighbours
        .iter()
        .map(|(side, file)| read_edge(recipe, side, file, remarks, readings.as_deref_mut()))
        .collect()
}

fn read_edge(
    recipe: &Recipe,
    side: Side,
    file: &InputFile,
    remarks: &mut Remarks,
    readings: Option<&mut Readings>,
) -> Result<Edge> {
    let (neighbour, size) = (file.read(Seeing::Heights)?, recipe.size);
    if let Some(readings) = readings {
        readings.add_neighbour(side, &neighbour);
    }
    let notes = neighbour.typed_notes.iter().cloned();
    remarks.notes.extend(notes.map(|note| note.about(format!("{side} neighbour"))));
    if let Some(water) = neighbour.known_water().filter(|water| (water - recipe.water).abs() > 0.01)
    {
        remarks.warnings.push(note!(
            "The {side} neighbour's water is at {water} m and this region's at {} m, so the sea would step at the border.",
            recipe.water
        ) + by_flag!(" To match it, add --water {water}."));
    }
    let (mut width, mut height) = (neighbour.heightmap.width(), neighbour.heightmap.height());
    if has_extra_row(width, height) {
        remarks.notes.push(note!(
            "Left out the extra row and column of the {side} neighbour's {width} x {height}."
        ));
        (width, height) = (width - 1, height - 1);
    }
    let refuse = |problem: String| Err(Error::Mismatch(problem).in_file(&file.path));
    if width % REGION_UNIT != 0 || height % REGION_UNIT != 0 {
        return refuse(format!(
            "this neighbour is {width} x {height} m, and a region's sides are multiples of 256 m. Inspect the file, and repair it first"
        ));
    }
    let (length, corner) = match side {
        Side::North | Side::South => (width, "west"),
        Side::East | Side::West => (height, "south"),
    };
    let given = recipe.neighbours.offset(side);
    let offset = given.unwrap_or(0) as isize;
    if offset <= -(length as isize) || offset >= size as isize {
        let (least, most) = (REGION_UNIT as isize - length as isize, size - REGION_UNIT);
        return refuse(format!(
            "at an offset of {offset} m, this neighbour of {length} m does not touch the new region. The offset must be from {least} to {most}"
        ));
    }
    if given.is_none() && length != size {
        remarks.notes.push(note!("The {side} neighbour is {length} m long and this region {size} m, so their {corner} ends were lined up") + by_flag!("; --{side}-offset moves it along the border."));
    }
    let heights = grid::crop_corner(neighbour.heightmap.into_heights(), width, height);
    Ok(Edge::new(side, &heights, size, offset, recipe.blend, recipe.water))
}
