//! Writing down how a recipe's files were read, so that no later guess can move its land.

use super::source;
use crate::{
    InputFile, Recipe, Result, Side, SourceKind,
    format::{HeightUnit, Rules, Seeing, TerrainFile},
};

fn record(file: &mut InputFile, read: &TerrainFile) {
    let options = &mut file.options;
    // Tiles need not be of one format.
    options.format = (!read.origin.is_joined).then_some(read.format).or(options.format);
    options.size =
        read.format.is_headerless().then(|| (read.heightmap.width(), read.heightmap.height()));
    options.byte_order = read.origin.byte_order;
    options.unit = options.unit.or(read.origin.unit_in_doubt.then_some(HeightUnit::Metres));
}

/// A recipe that gains each guess about its files as they are read.
pub(crate) struct Readings {
    recorded: Recipe,
    /// The older rules that its other settings allow, and by which all its files so far give the same land.
    older_rules: Vec<Rules>,
}

impl Readings {
    pub(crate) fn of(recipe: &Recipe) -> Self {
        let mut older_rules = vec![Rules::First, Rules::Second];
        older_rules.retain(|&rules| by_older_rules(recipe, rules).version() <= rules as u32);
        let mut readings = Self { recorded: recipe.clone(), older_rules };
        if let Some(kept) =
            recipe.kept_builds.as_ref().filter(|kept| kept.archive.options.rules == Rules::Third)
            && !kept
                .contents()
                .is_ok_and(|region| region.builds.iter().all(|build| !build.is_a_plant))
        {
            readings.older_rules.clear();
        }
        readings
    }

    /// Keeps the older rules that make the same of this `file`.
    fn compare(older_rules: &mut Vec<Rules>, file: &InputFile, read: &TerrainFile, seeing: Seeing) {
        let is_one_file = file.files().is_ok_and(|files| files == [file.path.clone()]);
        let is_read_alike = |&rules: &Rules| {
            let mut older = file.clone();
            older.options.rules = rules;
            file.options.rules <= rules
                || is_one_file
                    && older.read_as_told(seeing).is_ok_and(|old| old.has_the_ground_of(read))
        };
        // What the first rules read alike, the second do too.
        older_rules
            .drain(..older_rules.iter().position(is_read_alike).unwrap_or(older_rules.len()));
    }

    pub(super) fn add_source(&mut self, read: &TerrainFile, kind: SourceKind) {
        self.recorded.source_keeps_its_shape = source::keeps_its_shape(&self.recorded, read);
        let Recipe { source: Some(input), source_kind, water, .. } = &mut self.recorded else {
            return;
        };
        // Left to itself, simterra takes clear as black even in heights, which it does not if it is told.
        let is_safe = kind != SourceKind::Terrain || !read.origin.is_see_through;
        *source_kind = source_kind.or(is_safe.then_some(kind));
        record(input, read);
        if kind == SourceKind::Terrain
            && read.origin.rules == Rules::Third
            && read.level_sea(*water).is_some()
        {
            self.older_rules.clear();
        }
        Self::compare(&mut self.older_rules, input, read, source::seeing_for(*source_kind));
    }

    pub(super) fn add_neighbour(&mut self, side: Side, read: &TerrainFile) {
        let Recipe { neighbours, size, .. } = &mut self.recorded;
        let Some(input) = &mut neighbours[side] else { return };
        record(input, read);
        Self::compare(&mut self.older_rules, input, read, Seeing::Heights);
        let sides = [read.heightmap.width(), read.heightmap.height()];
        if sides.iter().any(|side| side.wrapping_sub(*size) > 1) {
            neighbours.set_offset(side, neighbours.offset(side).or(Some(0)));
        }
    }

    /// The earliest version is kept that will do, as older copies of simterra read that. Only a recipe whose land
    /// `has_corrected_slopes` needs the version that has `strict_slope`.
    pub(crate) fn into_recipe(self, has_corrected_slopes: bool) -> Recipe {
        if has_corrected_slopes {
            return self.recorded;
        }
        let older = |&rules: &Rules| {
            Some(by_older_rules(&self.recorded, rules))
                .filter(|older| older.version() <= rules as u32)
        };
        self.older_rules.iter().find_map(older).unwrap_or(self.recorded)
    }
}

fn by_older_rules(recipe: &Recipe, rules: Rules) -> Recipe {
    let mut older = Recipe { strict_slope: false, ..recipe.clone() };
    older.files_mut().for_each(|file| file.options.rules = file.options.rules.min(rules));
    older
}

impl Recipe {
    /// The same recipe, with every guess about its files written in. Save this one. It reads those files.
    pub fn with_readings(&self) -> Result<Self> {
        Ok(self.readings()?.into_recipe(self.strict_slope))
    }

    pub(crate) fn readings(&self) -> Result<Readings> {
        let mut readings = Readings::of(self);
        if let Some(input) = &self.source {
            let (read, kind) = source::read_source_of(self, input)?;
            readings.add_source(&read, kind);
        }
        for (side, input) in self.neighbours.iter() {
            readings.add_neighbour(side, &input.read(Seeing::Heights)?);
        }
        Ok(readings)
    }
}
