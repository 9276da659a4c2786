//! Plots, streets, roads, beaches and water, judged by the heights and the archive.

pub(crate) mod delivered;
mod files;
mod plots;
mod random;
mod roads;
mod water;

use delivered::Delivered;
use simterra::{
    Heightmap, InputFile, Preset, Recipe, Stroke, Tool,
    format::{self, Format, WriteOptions},
};

use crate::support::Desk;

const WATER: &[&str] = &["Pond", "Stream", "Waterfall"];
const SEA: f32 = 20.0;

struct Place {
    land: Heightmap,
    notes: String,
    archive: Vec<u8>,
    delivered: Delivered,
}

impl Place {
    fn of(recipe: &Recipe) -> simterra::Result<Self> {
        let (land, mut options, mut archive) =
            (simterra::generate(recipe)?, WriteOptions::default(), Vec::new());
        simterra::dress(recipe, &land)?.iter().for_each(|dressed| dressed.add_to(&mut options));
        format::write(&land.heightmap, Format::Oar, &options, &mut archive)?;
        Ok(Self {
            land: land.heightmap,
            notes: land.notes.join("\n"),
            delivered: Delivered::of(&archive),
            archive,
        })
    }

    /// Some `edits` on ground of this `height`.
    fn on(height: impl Fn(f32, f32) -> f32 + Sync, edits: &[Stroke]) -> simterra::Result<Self> {
        let (desk, mut recipe) = (Desk::new(), Recipe::new(Preset::Classic, 1));
        desk.put_terrain(
            "a.r32",
            &Heightmap::from_fn(256, 256, |x, y| height(x as f32, y as f32))?,
        );
        recipe.grow_from(InputFile::new(desk.path("a.r32"))?);
        recipe.edits = edits.into();
        Self::of(&recipe)
    }

    fn sample(&self, [x, y]: [usize; 2]) -> f32 {
        self.land.heights()[[y, x]]
    }

    /// Between the samples, by straight lines.
    fn ground(&self, [x, y]: [f32; 2]) -> f32 {
        let last = self.land.width() - 2;
        let [column, row] = [x, y].map(|metres| (metres as usize).min(last));
        let [east, north] = [x - column as f32, y - row as f32].map(|share| share.clamp(0.0, 1.0));
        let along = |row| {
            self.sample([column, row])
                + east * (self.sample([column + 1, row]) - self.sample([column, row]))
        };
        along(row) + north * (along(row + 1) - along(row))
    }

    /// The level of a plot, whose every sample must have it.
    #[track_caller]
    fn level_of(&self, plot: &delivered::Parcel) -> f32 {
        let level = self.sample(plot.squares[0]);
        let stray = plot.samples(self.land.width()).find(|&sample| self.sample(sample) != level);
        assert_eq!(stray, None, "{} is not level", plot.name);
        level
    }

    /// Every open edge of the water lies under the ground, under the sea or at other water.
    #[track_caller]
    fn assert_no_water_hangs(&self) {
        let water: Vec<_> = self.delivered.named(WATER).collect();
        for (number, mesh) in water.iter().enumerate() {
            for [from, to] in mesh.open_edges() {
                for [x, y, z] in [0.1, 0.5, 0.9]
                    .map(|share| [0, 1, 2].map(|axis| from[axis] + share * (to[axis] - from[axis])))
                {
                    let is_met = |(other, mesh): (usize, &&delivered::Mesh)| {
                        let heights: Vec<f32> = mesh
                            .heights_at([x, y], 0.02)
                            .filter(|&height| height > z - 0.1)
                            .collect();
                        heights.len() > usize::from(other == number)
                    };
                    let clearance = z - self.ground([x, y]).max(SEA);
                    assert!(
                        clearance < 0.05 || water.iter().enumerate().any(is_met),
                        "a {} hangs by {clearance} m at {x},{y}",
                        mesh.name
                    );
                }
            }
        }
    }

    /// Its texture slides towards the lower coordinates, so that is downstream. A spring's first row is under the ground.
    #[track_caller]
    fn assert_no_stream_climbs(&self) {
        for mesh in self.delivered.named(&WATER[1..]) {
            let mut rows = std::collections::BTreeMap::new();
            for (along, [.., z]) in mesh.along.iter().zip(&mesh.vertices) {
                rows.entry(std::cmp::Reverse(along))
                    .and_modify(|top: &mut f32| *top = top.max(*z))
                    .or_insert(*z);
            }
            let levels: Vec<f32> = rows.into_values().skip(1).collect();
            assert!(levels.is_sorted_by(|upper, lower| *lower <= upper + 0.002), "{levels:?}");
        }
    }
}

fn edit(tool: Tool, points: &[[f32; 2]], width: f32, change: impl FnOnce(&mut Stroke)) -> Stroke {
    let mut stroke = Stroke::new(tool, points, width);
    change(&mut stroke);
    stroke
}

fn plain(tool: Tool, points: &[[f32; 2]], width: f32) -> Stroke {
    Stroke::new(tool, points, width)
}

#[track_caller]
fn assert_refused(outcome: simterra::Result<Place>, words: &[&str]) {
    let message = outcome.err().expect("it is refused").to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
}
