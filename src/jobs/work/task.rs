//! A work in the library's terms.

use std::path::PathBuf;

use anyhow::Result;

use super::{Opened, Work, uploads::Uploads};
use crate::{
    Climate, Recipe, Tool,
    analysis::mend::Mend,
    jobs::{
        Observer, estate::landscapes_of, repair::BroughtFile, sim::EarlierDressing, view::Origin,
        workbench::Workbench,
    },
    land::{Store, Tract},
    opensim::{Layout, Location},
    recipe::DRESSING_SECTION,
};

pub(crate) struct Task {
    /// What its files are called, short of their endings.
    pub(crate) stem: String,
    pub(crate) subject: Subject,
}

pub(crate) enum Subject {
    Region(Recipe),
    /// The `files` are those that the layout was read from, if its regions exist.
    Estate {
        recipe: Recipe,
        layout: Layout,
        part: usize,
        files: Vec<PathBuf>,
    },
    /// A file that is only converted or repaired, and so keeps all else that it holds.
    File {
        brought: BroughtFile,
        mends: Option<Vec<Mend>>,
    },
}

impl Work {
    /// The opened file, if the design and the place ask nothing of it but its repairs.
    fn plain_file(&self) -> Option<&Opened> {
        let Self { place, design, .. } = self;
        let opened = design.opened.as_ref()?;
        let all = self.recipe_for_controls().settings();
        let is_idle = |name: &String| {
            ["protect", "strict_slope"].contains(&name.as_str())
                || all
                    .iter()
                    .any(|setting| setting.key.name == name && setting.section == DRESSING_SECTION)
        };
        let is_shaped = !design.edits.is_empty()
            || place.enlarged.is_some()
            || !design.pads.is_empty()
            || design.climate() != Climate::None
            || !design.settings.keys().all(is_idle);
        let holds_ground = self.repairs_upset_the_place() && !opened.repairs_ignore_the_place;
        (!is_shaped && !holds_ground && !opened.is_fitted && place.estate.is_none())
            .then_some(opened)
    }

    /// Whether the opened file's repairs would move the ground under builds, or away from a neighbour.
    pub(super) fn repairs_upset_the_place(&self) -> bool {
        let mends = self.design.opened.as_ref().map(Opened::mends).unwrap_or_default();
        (self.place.builds.is_some() && !mends.is_empty())
            || (!self.place.neighbours.is_empty() && !mends.iter().all(Mend::is_slight))
    }

    /// What to show.
    pub(crate) fn task(&self, uploads: &Uploads, observer: &dyn Observer) -> Result<Task> {
        let subject = match (self.plain_file(), &self.place.estate) {
            (Some(opened), _) => Subject::File {
                brought: opened.brought(self.place.water, uploads)?,
                mends: opened.mends.clone(),
            },
            (None, None) => Subject::Region(self.recipe(uploads, observer)?),
            (None, Some(estate)) => {
                estate.subject(self.recipe(uploads, observer)?, uploads, observer)?
            }
        };
        Ok(Task { stem: self.stem(), subject })
    }

    /// What to write: the same land, from a recipe that a file can hold.
    pub(crate) fn task_for_files(
        &self,
        uploads: &Uploads,
        observer: &dyn Observer,
    ) -> Result<Task> {
        let mut task = self.task(uploads, observer)?;
        let may_fail = |recipe: &Recipe| {
            recipe.refuses_steep_roads || recipe.edits.iter().any(|stroke| stroke.tool.can_fail())
        };
        let tracts = match &task.subject {
            Subject::Region(recipe) if may_fail(recipe) => vec![Tract::region(recipe)?],
            Subject::Estate { recipe, layout, .. } if may_fail(recipe) => {
                let tract = |part| Tract::in_estate(recipe, layout, part);
                landscapes_of(recipe, layout)?.iter().map(tract).collect::<crate::Result<_>>()?
            }
            _ => Vec::new(),
        };
        let mut left_out = Vec::new();
        for mut tract in tracts {
            let strokes = std::mem::take(&mut tract.sculpting);
            let mut bench =
                Workbench::new(tract, &mut Store::none(), &|share| observer.progress(share))?;
            bench.follow(&strokes);
            let faulty = bench.outcomes().filter(|made| made.fault.is_some());
            left_out.extend(faulty.map(|made| (made.stroke.written.number, made.stroke.tool)));
        }
        if let Subject::Region(recipe) | Subject::Estate { recipe, .. } = &mut task.subject {
            let mut numbers = 1..;
            recipe.edits.retain(|_| {
                numbers
                    .next()
                    .is_some_and(|number| left_out.iter().all(|(faulty, _)| *faulty != number))
            });
            *recipe = super::portable::as_written(recipe);
        }
        if !task.subject.uses_its_landing(observer)? {
            task.subject.forget_landing();
        }
        let (roads, others): (Vec<_>, Vec<_>) =
            left_out.into_iter().partition(|(_, tool)| *tool == Tool::Road);
        if !roads.is_empty() {
            observer
                .note("Roads that cannot keep their grade are left out, as they are in the view.");
        }
        for (number, tool) in others {
            observer.warn(note!("Edit {number} ({tool}) does not fit the land, so it is left out, as it is in the view."));
        }
        Ok(task)
    }

    /// What the owner asked to keep, and this work does not.
    pub(crate) fn cautions(&self) -> Vec<&'static str> {
        let Self { place, .. } = self;
        let is_estate = place.estate.is_some();
        let cautions = [
            (
                is_estate && place.builds.is_some(),
                "This estate does not keep your builds, so their ground may change. Choose One region to keep them again, or press Open my regions.",
            ),
            (
                is_estate
                    && (place.enlarged.is_some()
                        || self.design.has_locks() && !place.knows_its_regions()),
                "This estate does not keep your region's land or what you locked. Choose One region to keep that again.",
            ),
            (
                is_estate && !place.neighbours.is_empty(),
                "This estate is not fitted to your neighbours, so its borders may have steps. Choose One region to fit them again.",
            ),
            (
                self.plain_file().is_some() && self.repairs_upset_the_place(),
                "These repairs were made by an earlier simterra, and move the ground under builds and at borders too.",
            ),
        ];
        cautions.into_iter().filter(|(holds, _)| *holds).map(|(_, caution)| caution).collect()
    }

    /// What becomes of an earlier dressing, if this land is bare.
    pub(crate) fn earlier_dressing(&self) -> EarlierDressing {
        let is_a_files_ground = self.design.opened.is_some() || self.design.is_a_files_ground();
        if is_a_files_ground { EarlierDressing::GivesWay } else { EarlierDressing::Goes }
    }

    pub(crate) fn location(&self) -> Result<Option<Location>> {
        let typed = Some(self.place.at.trim()).filter(|typed| !typed.is_empty());
        Ok(typed.map(typed_location).transpose()?)
    }

    /// The indices of the pads and of the edits that lie outside the land.
    pub(crate) fn outside(
        &self,
        uploads: &Uploads,
        observer: &dyn Observer,
    ) -> Result<(Vec<usize>, Vec<usize>)> {
        Ok(match self.task(uploads, observer)?.subject {
            Subject::Region(recipe) => recipe.outside(recipe.size, recipe.size),
            Subject::Estate { recipe, layout, .. } => recipe.outside_of(&layout),
            Subject::File { .. } => Default::default(),
        })
    }
}

/// The console's own lines have a space between the two numbers.
pub(super) fn typed_location(text: &str) -> crate::Result<Location> {
    if text.contains(',') { text.parse() } else { text.trim().replacen(' ', ",", 1).parse() }
}

impl Subject {
    pub(crate) fn origin(&self) -> Result<Origin> {
        Ok(match self {
            Self::Region(recipe) => Origin::Region(recipe.clone()),
            Self::Estate { recipe, layout, part, .. } => {
                Origin::Estate { recipe: recipe.clone(), layout: layout.clone(), part: *part }
            }
            Self::File { brought, mends: Some(mends) } => Origin::File(brought.change(mends)?),
            Self::File { brought, mends: None } => Origin::File(brought.unrepaired()),
        })
    }

    fn uses_its_landing(&self, observer: &dyn Observer) -> Result<bool> {
        let origins = match self {
            _ if self.recipe().is_none_or(|recipe| recipe.dressing.landing.is_none()) => {
                return Ok(true);
            }
            Self::Estate { recipe, layout, .. } => {
                let origin =
                    |part| Origin::Estate { recipe: recipe.clone(), layout: layout.clone(), part };
                (0..landscapes_of(recipe, layout)?.len()).map(origin).collect()
            }
            _ => vec![self.origin()?],
        };
        for origin in origins {
            let mut view = origin.view(false, observer)?;
            view.dress(observer)?;
            if view.dressed.is_none_or(|dressed| dressed.has_the_given_landing) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// For one that gave way in the view, and that a recipe file would be refused for.
    pub(crate) fn forget_landing(&mut self) {
        if let Self::Region(recipe) | Self::Estate { recipe, .. } = self {
            (recipe.dressing.landing, recipe.dressing.facing) = (None, None);
        }
    }

    pub(crate) fn recipe(&self) -> Option<&Recipe> {
        match self {
            Self::Region(recipe) | Self::Estate { recipe, .. } => Some(recipe),
            Self::File { .. } => None,
        }
    }
}
