//! A checked recipe, and the ground that it is to shape.

use super::{
    edit::{
        pads,
        sculpt::{Cut, Sculptor, roads_across},
    },
    geometry::footprint::{Footprint, Window},
    inputs::old_land::{Placed, Role, mosaic, placed_in_a_region},
};
use crate::{
    Error, Pad, Recipe, Result, Stroke,
    base::{grid::Grid, random::mix},
    opensim::{Layout, MAX_REGION, REGION_UNIT, Region},
    recipe::Fate,
};

pub(crate) struct Tract {
    /// Its edits are only those that paint the plan, and the locks.
    pub(super) recipe: Recipe,
    pub(super) footprint: Footprint,
    /// The south-west and north-east corners of each region that gets new land.
    pub(super) regions: Vec<[[f32; 2]; 2]>,
    /// The files of what is there already.
    pub(super) old: Vec<Placed>,
    /// Where an estate keeps regions: each group of the others. With none, all of the footprint is new.
    pub(super) patches: Option<Vec<Patch>>,
    /// A source file is to stay as it is, but for the edits.
    pub(super) is_only_edited: bool,
    pub(crate) sculpting: Vec<Stroke>,
    /// For one of an estate's several landscapes: metres from the corner that the sculpting counts from.
    pub(crate) offset: Option<[f32; 2]>,
}

/// New regions that touch, and so are made in one piece.
#[derive(PartialEq)]
pub(super) struct Patch {
    pub(super) window: Window,
    pub(super) footprint: Footprint,
    pub(super) seed: u64,
    /// That of the whole estate, in metres. Hills and valleys are larger on larger land.
    pub(super) breadth: usize,
}

/// Whether a point lies in one of the regions. It counts from that location.
fn covers(layout: &Layout, (west, south): (u32, u32), x: f32, y: f32) -> bool {
    let unit = |metres: f32| (metres / REGION_UNIT as f32) as u32;
    let (x, y) = (west.saturating_add(unit(x)), south.saturating_add(unit(y)));
    layout.regions().iter().any(|region| region.covers(x, y))
}

/// Each place gives other land.
fn seed_at(seed: u64, part: &Layout) -> u64 {
    mix(seed, u64::from(part.origin().0) << 32 | u64::from(part.origin().1))
}

impl Tract {
    pub(crate) fn region(recipe: &Recipe) -> Result<Self> {
        recipe.validate()?;
        if !recipe.existing.regions.is_empty() {
            return Err(Error::curable(
                Error::Mismatch,
                note!("this recipe lists the regions of an estate")
                    + by_flag!(". Make it with `simterra estate --recipe FILE`"),
            ));
        }
        let (footprint, old) = (Footprint::square(recipe.size), placed_in_a_region(recipe)?);
        let recipe = checked_on(recipe, |x, y| footprint.covers(x as isize, y as isize))?;
        let regions = vec![[[0.0; 2], [recipe.size as f32; 2]]];
        Ok(Self { old, ..Self::new(recipe, footprint, regions, None) })
    }

    /// See [`super::generate_estate`].
    pub(crate) fn in_estate(recipe: &Recipe, estate: &Layout, part: &Layout) -> Result<Self> {
        recipe.validate()?;
        part.check_extent()?;
        if recipe.neighbours.iter().next().is_some() {
            return Err(Error::Mismatch("an estate cannot be fitted to neighbours. Take them out of the recipe, or make one region".into()));
        }
        if recipe.kept_builds.is_some()
            || recipe.existing.land.is_some()
            || recipe.existing.locked.is_some()
        {
            return Err(Error::curable(
                Error::Mismatch,
                note!(
                    "this recipe keeps the builds or the land of one region, and not of an estate. Take that out of the recipe, or make one region"
                ) + by_flag!(". An estate takes --keep and --keep-builds"),
            ));
        }
        let covers = |layout: &Layout, x: f32, y: f32| covers(layout, estate.origin(), x, y);
        let mut own = checked_on(recipe, |x, y| covers(estate, x, y))?;
        let offset = (part != estate).then(|| offset_of(estate, part));
        if let Some([east, north]) = offset {
            own.pads.retain(|pad| covers(part, pad.x, pad.y));
            own.pads.iter_mut().for_each(|pad| (pad.x, pad.y) = (pad.x - east, pad.y - north));
            own.edits
                .iter_mut()
                .filter(|stroke| stroke.tool.acts_first())
                .for_each(|stroke| *stroke = stroke.seen_from([east, north]));
            own.seed = seed_at(recipe.seed, part);
        }
        let corners = |(region, x, y): (&Region, usize, usize)| {
            [0, region.size()].map(|side| [(x + side) as f32, (y + side) as f32])
        };
        let is_new = |region: &Region| !recipe.existing.keeps(region);
        let regions = part.placed().filter(|(region, ..)| is_new(region)).map(corners).collect();
        let mut old = Vec::new();
        for (region, x, y) in part.placed() {
            let Some(present) = recipe.existing.about(region).and_then(|each| each.present.clone())
            else {
                continue;
            };
            present.contents_for(region)?;
            let role = if is_new(region) { Role::Remade } else { Role::Kept };
            old.push(Placed { corner: [x, y], present, role });
        }
        let kept = recipe.existing.regions.iter().filter(|each| each.fate == Fate::Kept);
        let breadth =
            kept.map(|each| each.region.size().pow(2)).sum::<usize>().isqrt().min(MAX_REGION);
        let patch = |group: &Layout| {
            let ([west, south], (width, height)) =
                (offset_of(part, group).map(|metres| metres as usize), group.extent());
            let window = Window { west, south, width, height };
            Patch {
                window,
                footprint: Footprint(group.coverage()),
                seed: seed_at(recipe.seed, group),
                breadth,
            }
        };
        let groups = part.only(is_new).map(|new| new.landscapes()).transpose()?.unwrap_or_default();
        // A source is spread over the kept regions too.
        let is_patched = recipe.source.is_none() && !part.regions().iter().all(is_new);
        let patches = is_patched.then(|| groups.iter().map(patch).collect());
        Ok(Self { old, patches, ..Self::new(own, Footprint(part.coverage()), regions, offset) })
    }

    /// The ground that is there now. It is NaN where that is not known.
    pub(crate) fn present_ground(&self) -> Result<Option<Grid>> {
        (!self.old.is_empty())
            .then(|| mosaic(self.footprint.size(), &self.old, |_| true))
            .transpose()
    }

    /// The rectangle around the regions that get new land, and a few metres of what lies beside them.
    pub(super) fn window(&self) -> Window {
        let bounds = |axis: usize| {
            let low = self.regions.iter().map(|[low, _]| low[axis] as usize).min().unwrap_or(0);
            (low, self.regions.iter().map(|[_, high]| high[axis] as usize).max().unwrap_or(0) - low)
        };
        let ((west, width), (south, height)) = (bounds(0), bounds(1));
        Window { west, south, width, height }.widened(4, self.footprint.size())
    }

    pub(crate) fn water(&self) -> f32 {
        self.recipe.water
    }

    fn new(
        mut recipe: Recipe,
        footprint: Footprint,
        regions: Vec<[[f32; 2]; 2]>,
        offset: Option<[f32; 2]>,
    ) -> Self {
        // Dressing changes no height, so land that differs only in that is the same land.
        recipe.dressing = Default::default();
        recipe.edits.retain(|stroke| !stroke.tool.dresses());
        recipe.existing = Default::default();
        let is_only_edited =
            recipe.source.is_some() && recipe.erosion.amount == 0.0 && !recipe.edits.is_empty();
        let (plan, sculpting) = recipe.edits.drain(..).partition(|stroke| stroke.tool.acts_first());
        Self {
            recipe: Recipe { edits: plan, ..recipe },
            footprint,
            regions,
            old: Vec::new(),
            patches: None,
            is_only_edited,
            sculpting,
            offset,
        }
    }

    /// Whether the two are the same until they are sculpted.
    pub(crate) fn has_the_land_of(&self, other: &Self) -> bool {
        (&self.recipe, &self.regions) == (&other.recipe, &other.regions)
            && (&self.old, &self.patches) == (&other.old, &other.patches)
            && (self.is_only_edited, self.offset) == (other.is_only_edited, other.offset)
    }

    /// "the pad at 128,128", by the place that the recipe gives it.
    pub(super) fn name_of(&self, pad: &Pad) -> String {
        let [east, north] = self.offset.unwrap_or_default();
        format!("the pad at {:.0},{:.0}", pad.x + east, pad.y + north)
    }

    /// Carves a stroke, unless it belongs to another landscape of the estate. A street looks ahead to the `later` ones.
    pub(crate) fn carve(
        &self,
        sculptor: &mut Sculptor,
        land: &mut Grid,
        stroke: &Stroke,
        later: &[Stroke],
    ) -> Result<Cut> {
        let roads = roads_across(stroke, later.iter()).into_iter();
        let roads: Vec<Stroke> =
            roads.map(|road| road.seen_from(self.offset.unwrap_or_default())).collect();
        let Some(own) = self.offset.map(|offset| stroke.seen_from(offset)) else {
            return sculptor.carve(land, stroke, &roads);
        };
        let is_here = own
            .points
            .iter()
            .any(|&[x, y]| self.footprint.covers(x.floor() as isize, y.floor() as isize));
        if is_here { sculptor.carve(land, &own, &roads) } else { Ok(Cut::default()) }
    }
}

impl Recipe {
    /// The indices of the pads and of the edits that are refused for lying outside land of this size.
    pub(crate) fn outside(&self, width_m: usize, height_m: usize) -> (Vec<usize>, Vec<usize>) {
        self.off_the_land(|x, y| (x as usize) < width_m && (y as usize) < height_m)
    }

    /// The same for an estate, which may have gaps.
    pub(crate) fn outside_of(&self, estate: &Layout) -> (Vec<usize>, Vec<usize>) {
        self.off_the_land(|x, y| covers(estate, estate.origin(), x, y))
    }

    fn off_the_land(&self, is_on_land: impl Fn(f32, f32) -> bool) -> (Vec<usize>, Vec<usize>) {
        let pads = (0..self.pads.len()).filter(|&at| !is_on_land(self.pads[at].x, self.pads[at].y));
        let edits =
            (0..self.edits.len()).filter(|&at| self.edits[at].check_points(&is_on_land).is_err());
        (pads.collect(), edits.collect())
    }
}

/// The recipe with its edits numbered, if they and its pads are on the land.
fn checked_on(recipe: &Recipe, is_on_land: impl Fn(f32, f32) -> bool) -> Result<Recipe> {
    let mut recipe = recipe.clone();
    recipe.edits.iter_mut().zip(1..).for_each(|(stroke, number)| stroke.written.number = number);
    let (pads, edits) = recipe.off_the_land(&is_on_land);
    pads::check_pads(&recipe.pads, &pads)?;
    edits.into_iter().try_for_each(|at| recipe.edits[at].check_points(&is_on_land))?;
    Ok(recipe)
}

/// Metres east and north from an estate's corner to that of one of its landscapes.
pub(crate) fn offset_of(estate: &Layout, part: &Layout) -> [f32; 2] {
    let ((west, south), (x, y)) = (estate.origin(), part.origin());
    [(west, x), (south, y)]
        .map(|(from, to)| (f64::from(to) - f64::from(from)) as f32 * REGION_UNIT as f32)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Preset, Tool};

    #[test]
    fn what_lies_outside_is_exactly_what_is_refused() {
        let mut recipe = Recipe::new(Preset::Plains, 1);
        recipe.pads =
            [[255.9, 9.0], [256.0, 9.0], [9.0, 300.0]].map(|[x, y]| Pad::new(x, y, 4.0)).into();
        let line = |end| Stroke::new(Tool::Raise, [[9.0, 9.0], end], 8.0);
        recipe.edits = [[300.0, 9.0], [256.0, 256.0], [9.0, 256.5]].map(line).into();
        assert_eq!(recipe.outside(256, 256), (vec![1, 2], vec![0, 2]));
        assert_eq!(recipe.outside(512, 256), (vec![2], vec![2]));
        let is_refused = |pads: &[Pad], edits: &[Stroke]| {
            Tract::region(&Recipe { pads: pads.into(), edits: edits.into(), ..recipe.clone() })
                .is_err()
        };
        assert_eq!([0, 1, 2].map(|at| is_refused(&recipe.pads[at..=at], &[])), [false, true, true]);
        assert_eq!(
            [0, 1, 2].map(|at| is_refused(&[], &recipe.edits[at..=at])),
            [true, false, true]
        );
    }
}
