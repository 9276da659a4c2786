//! Writing down how a recipe's files were read, so that no later guess can move its land.

use super::source;
use crate::{
    InputFile, Neighbours, Recipe, Result, Side, SourceKind,
    format::{HeightUnit, Seeing, TerrainFile},
};

fn record(file: &mut InputFile, read: &TerrainFile) {
    let options = &mut file.options;
    options.format = Some(read.format);
    options.size =
        read.format.is_headerless().then(|| (read.heightmap.width(), read.heightmap.height()));
    options.byte_order = read.origin.byte_order;
    options.unit = options.unit.or(read.origin.unit_in_doubt.then_some(HeightUnit::Metres));
}

/// A recipe that gains each guess about its files as they are read.
pub(crate) struct Readings {
    recorded: Recipe,
    /// Only then is it worth trying the files by the first rules.
    may_be_version_1: bool,
    /// The same files for a version 1 recipe, where that reads them alike.
    older_source: Option<InputFile>,
    older_neighbours: Neighbours,
}

/// The same file for a version 1 recipe, if that reads it alike.
fn by_first_rules(file: &InputFile, read: &TerrainFile, seeing: Seeing) -> Option<InputFile> {
    let mut first = file.clone();
    first.options.by_first_rules = true;
    let is_read_alike = file.options.by_first_rules
        || first.read_as_told(seeing).is_ok_and(|old| old.has_the_ground_of(read));
    is_read_alike.then_some(first)
}

impl Readings {
    pub(crate) fn of(recipe: &Recipe) -> Self {
        let without_files =
            Recipe { source: None, neighbours: Neighbours::default(), ..recipe.clone() };
        Self {
            recorded: recipe.clone(),
            may_be_version_1: without_files.version() == 1,
            older_source: None,
            older_neighbours: Neighbours::default(),
        }
    }

    pub(super) fn add_source(&mut self, read: &TerrainFile, kind: SourceKind) {
        let Recipe { source: Some(input), source_kind, .. } = &mut self.recorded else { return };
        // Left to itself, simterra takes clear as black even in heights, which it does not if it is told.
        let is_safe = kind != SourceKind::Terrain || !read.origin.is_see_through;
        *source_kind = source_kind.or(is_safe.then_some(kind));
        record(input, read);
        if self.may_be_version_1 {
            self.older_source = by_first_rules(input, read, source::seeing_for(*source_kind));
        }
    }

    pub(super) fn add_neighbour(&mut self, side: Side, read: &TerrainFile) {
        let Recipe { neighbours, size, .. } = &mut self.recorded;
        let Some(input) = &mut neighbours[side] else { return };
        record(input, read);
        if self.may_be_version_1 {
            self.older_neighbours[side] = by_first_rules(input, read, Seeing::Heights);
        }
        let sides = [read.heightmap.width(), read.heightmap.height()];
        if sides.iter().any(|side| side.wrapping_sub(*size) > 1) {
            neighbours.set_offset(side, neighbours.offset(side).or(Some(0)));
        }
    }

    /// Version 1 is kept where it will do, as older copies of simterra read that.
    pub(crate) fn into_recipe(self) -> Recipe {
        let mut plain = self.recorded.clone();
        plain.source = self.older_source.or(plain.source);
        for (side, file) in self.older_neighbours.iter() {
            plain.neighbours[side] = Some(file.clone());
        }
        if plain.version() == 1 { plain } else { self.recorded }
    }
}

impl Recipe {
    /// The same recipe, with every guess about its files written in. Save this one. It reads those files.
    pub fn with_readings(&self) -> Result<Self> {
        let mut readings = Readings::of(self);
        if let Some(input) = &self.source {
            let (read, kind) = source::read_file(input, self.told_source_kind())?;
            readings.add_source(&read, kind);
        }
        for (side, input) in self.neighbours.iter() {
            readings.add_neighbour(side, &input.read(Seeing::Heights)?);
        }
        Ok(readings.into_recipe())
    }
}
