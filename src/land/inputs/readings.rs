//! Writing down how a recipe's files were read, so that no later guess can move its land.

use super::source;
use crate::{
    Choice, InputFile, Recipe, Result, SourceKind,
    format::{HeightUnit, ReadOptions, Seeing, TerrainFile},
};

fn record(file: &mut InputFile, read: &TerrainFile) {
    let options = &mut file.options;
    options.format = Some(read.format);
    options.size =
        read.format.is_headerless().then(|| (read.heightmap.width(), read.heightmap.height()));
    options.byte_order = read.origin.byte_order;
    options.unit = options.unit.or(read.origin.unit_in_doubt.then_some(HeightUnit::Metres));
}

/// The same file for a version 1 recipe, if that reads it alike.
fn by_first_rules(file: &InputFile, read: &TerrainFile, seeing: Seeing) -> Option<InputFile> {
    let first = InputFile {
        options: ReadOptions { by_first_rules: true, ..file.options.clone() },
        ..file.clone()
    };
    first.read_as_told(seeing).is_ok_and(|old| old.has_the_ground_of(read)).then_some(first)
}

impl Recipe {
    /// The same recipe, with every guess about its files written in. Save this one. It reads those files.
    pub fn with_readings(&self) -> Result<Self> {
        let mut recorded = self.clone();
        let mut older = Vec::new();
        if let Some(input) = &mut recorded.source {
            let (read, kind) = source::read_file(input, self.source_kind)?;
            // Left to itself, simterra takes clear as black even in heights, which it does not if it is told.
            let is_safe = kind != SourceKind::Terrain || !read.origin.is_see_through;
            recorded.source_kind = self.source_kind.or(is_safe.then_some(kind));
            record(input, &read);
            older.push(by_first_rules(input, &read, source::seeing_for(recorded.source_kind)));
        }
        for &side in crate::Side::ALL {
            if let Some(input) = &mut recorded.neighbours[side] {
                let read = input.read(Seeing::Heights)?;
                record(input, &read);
                older.push(by_first_rules(input, &read, Seeing::Heights));
                let has_our_size = [read.heightmap.width(), read.heightmap.height()]
                    .iter()
                    .all(|side| side.wrapping_sub(self.size) <= 1);
                if !has_our_size {
                    recorded.neighbours.set_offset(side, self.neighbours.offset(side).or(Some(0)));
                }
            }
        }
        // Version 1 is kept where it will do, as older copies of simterra read that.
        let mut plain = recorded.clone();
        plain
            .files_mut()
            .zip(older)
            .for_each(|(file, first)| first.into_iter().for_each(|first| *file = first));
        Ok(if plain.version() == 1 { plain } else { recorded })
    }
}
