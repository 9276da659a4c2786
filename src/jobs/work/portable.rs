//! A recipe that leaves the studio, with the files that it names.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::{Subject, Task, uploads::harmless};
use crate::{
    InputFile, Recipe,
    jobs::command_line::{self, Command},
};

/// Without what only the studio needs. With no edits to resist, it needs no protection, and so no newer version.
/// The same goes for a strict slope where there is no limit.
pub(super) fn as_written(recipe: &Recipe) -> Recipe {
    let protect = recipe.protect && !recipe.edits.is_empty();
    let strict_slope = recipe.strict_slope && recipe.max_slope.is_some();
    Recipe { protect, strict_slope, refuses_steep_roads: false, ..recipe.clone() }
}

/// Each file that a recipe names, once, with a name that no other has. Windows tells no letter case apart.
pub(crate) fn names_of_files(recipe: &Recipe) -> Vec<(PathBuf, String)> {
    let mut named: Vec<(PathBuf, String)> = Vec::new();
    for file in recipe.without_edits().files_mut() {
        if named.iter().all(|(path, _)| *path != file.path) {
            let own = harmless(&file.path.to_string_lossy());
            let is_free = |name: &String| {
                named.iter().all(|(_, taken)| taken.to_lowercase() != name.to_lowercase())
            };
            let mut names = [own.clone()]
                .into_iter()
                .chain((2..).map(|number| harmless(&format!("{number}-{own}"))));
            named.push((file.path.clone(), names.find(is_free).expect("some number is free")));
        }
    }
    named
}

/// The recipe's text, for a folder that holds its files in `inner`, under their [`names_of_files`].
pub(crate) fn to_toml(recipe: &Recipe, inner: &str) -> Result<String> {
    let (mut portable, names) = (recipe.with_readings()?, names_of_files(recipe));
    for file in portable.files_mut() {
        let (path, name) =
            names.iter().find(|(path, _)| *path == file.path).expect("each file is named");
        (file.checksum, file.path) = (InputFile::new(path)?.checksum, Path::new(inner).join(name));
    }
    Ok(portable.to_toml(Path::new("")))
}

impl Task {
    pub(crate) fn recipe_name(&self) -> String {
        format!("{}-recipe.toml", self.stem)
    }

    /// The command that makes the same land, in a folder that holds what it needs.
    pub(crate) fn command(&self) -> Command {
        let (stem, recipe_name) = (&self.stem, self.recipe_name());
        let mut command = match &self.subject {
            Subject::Region(recipe) => {
                command_line::generate(&as_written(recipe), &recipe_name, stem)
            }
            Subject::Estate { recipe, layout, files, .. } => {
                command_line::estate(&as_written(recipe), &recipe_name, layout, files, stem)
            }
            Subject::File { brought, mends } => {
                brought.command(mends.as_deref().unwrap_or_default(), stem)
            }
        };
        let files = self.subject.recipe().map(names_of_files).unwrap_or_default();
        command.needs.extend(files.into_iter().map(|(_, name)| name));
        command
    }
}
