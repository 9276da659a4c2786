//! Land that is kept between edits, so that a stroke, or its undoing, costs only its own ground.

use std::{collections::BTreeMap, sync::Arc};

use crate::{
    BuildsKept, Error, Heightmap, Progress, Result, Stroke,
    analysis::Rise,
    base::note::Note,
    land::{
        Groundwork, Standing, Store, Tract,
        edit::sculpt::{Cut, Place, Sculptor, Tile, laid::Laid, roads_across},
    },
};

/// Tiles of 1 KB that are kept for undoing. To go back further, the strokes are carved again from the start.
const MOST_TILES_TO_UNDO: usize = 100_000;

pub(crate) struct Workbench {
    tract: Tract,
    /// It is copied only if a view still holds it at the next stroke.
    land: Arc<Heightmap>,
    sculptor: Sculptor,
    /// Of the land before it was sculpted.
    rise: Rise,
    standing: Standing,
    notes: Vec<Note>,
    pub(crate) builds: Option<Arc<BuildsKept>>,
    steps: Vec<Step>,
    /// So many of the first steps can no longer be undone one by one.
    forgotten: usize,
    /// Another number whenever the land changes.
    revision: u32,
}

struct Step {
    stroke: Stroke,
    /// A stroke that fails is left out, so that the land can be seen while it is put right.
    cut: Result<Cut>,
}

/// What came of one sculpted edit.
pub(crate) struct Outcome<'a> {
    pub(crate) stroke: &'a Stroke,
    /// `None` if it has a fault.
    pub(crate) laid: Option<&'a Laid>,
    pub(crate) notes: &'a [String],
    pub(crate) fault: Option<&'a Error>,
}

impl Workbench {
    /// The tract's land, not sculpted yet.
    pub(crate) fn new(tract: Tract, store: &mut Store, progress: Progress) -> Result<Self> {
        let (land, sculptor) = tract.make_unsculpted(store, None, progress)?;
        let standing = land.groundwork.standing;
        let (notes, builds, land) = (
            [land.remarks.warnings, land.remarks.notes].concat(),
            land.builds.map(Arc::new),
            Arc::new(land.heightmap),
        );
        Ok(Self {
            rise: Rise::of(land.heights(), tract.water()),
            standing,
            tract,
            land,
            sculptor,
            notes,
            builds,
            steps: Vec::new(),
            forgotten: 0,
            revision: rand::random(),
        })
    }

    pub(crate) fn is_for(&self, tract: &Tract) -> bool {
        self.tract.has_the_land_of(tract)
    }

    /// Metres from the corner that the strokes count from to the land's own.
    pub(crate) fn offset(&self) -> [f32; 2] {
        self.tract.offset.unwrap_or_default()
    }

    pub(crate) fn water(&self) -> f32 {
        self.tract.water()
    }

    pub(crate) fn land(&self) -> Arc<Heightmap> {
        self.land.clone()
    }

    /// Its land, unless a view still holds that.
    pub(crate) fn into_land(self) -> Option<Heightmap> {
        Arc::into_inner(self.land)
    }

    pub(crate) fn revision(&self) -> u32 {
        self.revision
    }

    pub(crate) fn notes(&self) -> Vec<Note> {
        let of_strokes =
            self.steps.iter().flat_map(|step| &step.cut).flat_map(|cut| cut.notes.clone());
        let last = self.sculptor.last_notes(self.land.heights());
        self.notes.iter().cloned().chain(of_strokes.chain(last).map(Note::from)).collect()
    }

    pub(crate) fn groundwork(&self) -> Groundwork {
        let mut groundwork = Groundwork {
            rise: Some(self.rise),
            standing: self.standing.clone(),
            ..Groundwork::default()
        };
        for Outcome { stroke, laid, .. } in self.outcomes() {
            laid.into_iter().for_each(|laid| groundwork.add(stroke, laid));
        }
        groundwork
    }

    pub(crate) fn outcomes(&self) -> impl Iterator<Item = Outcome<'_>> {
        self.steps.iter().map(|Step { stroke, cut }| Outcome {
            stroke,
            laid: cut.as_ref().ok().map(|cut| &cut.laid),
            notes: cut.as_ref().map_or(&[], |cut| &cut.notes),
            fault: cut.as_ref().err(),
        })
    }

    /// Leaves the land with just these `strokes`.
    pub(crate) fn follow(&mut self, strokes: &[Stroke]) {
        let kept = self
            .steps
            .iter()
            .zip(strokes)
            .take_while(|(step, stroke)| step.stroke == **stroke)
            .count();
        self.change(kept, strokes[kept..].to_vec());
    }

    /// Undoes all but the first strokes that are `asked` for, and carves `more`. Gives the count of the strokes that could stay
    /// as they were, and the tiles that are now different.
    pub(crate) fn change(&mut self, asked: usize, mut more: Vec<Stroke>) -> (usize, Vec<Tile>) {
        let asked = asked.min(self.steps.len());
        if asked == self.steps.len() && more.is_empty() {
            return (asked, Vec::new());
        }
        let strokes =
            |range: std::ops::Range<usize>| self.steps[range].iter().map(|step| &step.stroke);
        let has_other_crossings = |&at: &usize| {
            let street = &self.steps[at].stroke;
            roads_across(street, strokes(asked..self.steps.len()))
                != roads_across(street, more.iter())
        };
        let kept = (0..asked).find(has_other_crossings).unwrap_or(asked);
        more.splice(..0, strokes(kept..asked).cloned());
        let land = Arc::make_mut(&mut self.land).heights_mut();
        let mut before = BTreeMap::<Place, Tile>::new();
        let mut remember =
            |tile: &Tile| _ = before.entry(tile.place).or_insert_with(|| tile.clone());
        let to_undo = if kept < self.forgotten {
            more.splice(..0, self.steps.drain(..).take(kept).map(|step| step.stroke));
            self.forgotten = 0;
            self.sculptor.start_again()
        } else {
            let undone = self.steps.drain(kept..).rev();
            undone
                .filter_map(|step| step.cut.ok())
                .flat_map(|cut| self.sculptor.undo(cut))
                .collect()
        };
        for mut tile in to_undo {
            tile.swap_with(land);
            remember(&tile);
        }
        let tiles_of = |step: &Step| step.cut.as_ref().map_or(0, Cut::size);
        let mut tiles: usize = self.steps.iter().map(tiles_of).sum();
        rayon::scope(|_| {
            for (index, stroke) in more.iter().cloned().enumerate() {
                let step = Step {
                    cut: self.tract.carve(&mut self.sculptor, land, &stroke, &more[index + 1..]),
                    stroke,
                };
                step.cut.iter().flat_map(|cut| &cut.before).for_each(&mut remember);
                tiles += tiles_of(&step);
                self.steps.push(step);
                while tiles > MOST_TILES_TO_UNDO && self.forgotten + 1 < self.steps.len() {
                    tiles -= tiles_of(&self.steps[self.forgotten]);
                    self.steps[self.forgotten].cut.iter_mut().for_each(Cut::forget);
                    self.forgotten += 1;
                }
            }
        });
        self.revision = self.revision.wrapping_add(1);
        let now = before.into_values().map(|old| (Tile::of(land, old.place), old));
        (kept, now.filter(|(new, old)| new.heights != old.heights).map(|(new, _)| new).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Choice, Pad, Preset, Recipe, Tool};

    fn bench_for(recipe: &Recipe) -> Workbench {
        Workbench::new(Tract::region(recipe).unwrap(), &mut Store::none(), &|_| ()).unwrap()
    }

    #[test]
    fn any_way_to_a_list_of_strokes_gives_the_land_of_its_recipe() {
        let tools = Tool::ALL
            .iter()
            .filter(|tool| !tool.paints_the_plan())
            .take_while(|tool| !tool.dresses());
        let line = |step: f32| [[40.0 + 9.0 * step, 70.0], [190.0, 120.0 + 7.0 * step]];
        let all: Vec<Stroke> = (0u8..)
            .zip(tools)
            .map(|(step, &tool)| Stroke::new(tool, line(step.into()), 30.0))
            .collect();
        for protect in [false, true] {
            let pads = vec![Pad::new(150.0, 110.0, 9.0)];
            let mut recipe = Recipe { protect, pads, ..Recipe::new(Preset::Plains, 3) };
            let mut bench = bench_for(&recipe);
            // The river follows the road, which protects its ground only for as long as it is there.
            let without_the_road = [&all[..7], &all[8..]].concat();
            for (edits, forgotten) in [
                (&all[..], 0),
                (&without_the_road, 0),
                (&all[..4], 0),
                (&all[2..], 0),
                (&all[3..], 5),
                (&all[3..5], 5),
                (&[], 0),
            ] {
                bench.forgotten = forgotten;
                recipe.edits = edits.into();
                bench.follow(&Tract::region(&recipe).unwrap().sculpting);
                let land = crate::generate(&recipe).unwrap();
                assert_eq!(*bench.land(), land.heightmap);
                assert_eq!(
                    bench.notes().iter().map(ToString::to_string).collect::<Vec<_>>(),
                    land.notes
                );
            }
        }
    }

    #[test]
    fn a_street_is_laid_again_when_a_later_road_comes_moves_or_goes() {
        let street = Stroke::new(Tool::Street, [[20.0, 128.0], [236.0, 128.0]], 6.0);
        let plot = Stroke::new(Tool::Plot, [[8.0, 8.0], [40.0, 40.0]], 0.0);
        let road = |x: f32| Stroke::new(Tool::Road, [[x, 128.0], [x, 220.0]], 6.0);
        let mut recipe = Recipe::new(Preset::Plains, 3);
        let mut bench = bench_for(&recipe);
        for later in
            [vec![], vec![road(60.0)], vec![road(150.0)], vec![road(150.0), road(90.0)], vec![]]
        {
            recipe.edits = [vec![street.clone(), plot.clone()], later].concat();
            bench.follow(&Tract::region(&recipe).unwrap().sculpting);
            let land = crate::generate(&recipe).unwrap();
            assert_eq!(*bench.land(), land.heightmap);
            assert_eq!(bench.groundwork().plots.len(), land.groundwork.plots.len());
        }
    }

    #[test]
    fn steep_roads_are_left_out_only_where_they_are_refused() {
        let straight = vec![[100.0, 135.0], [130.0, 120.0], [165.0, 125.0]];
        let crossing =
            vec![[20.0, 20.0], [60.0, 230.0], [90.0, 120.0], [10.0, 110.0], [120.0, 30.0]];
        for (points, grade, words) in
            [(straight, 0.01, "ends differ"), (crossing, 0.3, "meets itself")]
        {
            let road = Stroke { grade: Some(grade), ..Stroke::new(Tool::Road, points, 5.0) };
            let [refused, laid] = [true, false].map(|refuses_steep_roads| {
                let mut bench =
                    bench_for(&Recipe { refuses_steep_roads, ..Recipe::new(Preset::Mountains, 3) });
                bench.follow(std::slice::from_ref(&road));
                bench.outcomes().find_map(|outcome| Some(outcome.fault?.to_string()))
            });
            assert!(
                refused.is_some_and(|fault| fault.contains(words)) && laid.is_none(),
                "{words}"
            );
        }
    }
}
