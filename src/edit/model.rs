//! Real ground as a scale model at the water's edge.

use super::{Edited, Edits, FREEBOARD, gullies, shore};
use crate::{
    Heightmap, Result,
    base::{
        grid::{self, Grid},
        math::{length, smoothstep},
        note::Note,
    },
    heightmap::{check_size, fill_holes, resample},
};

/// The depth that the sea bed tends to, and the metres from the shore at which it has half of that.
const SEA_DEPTH: f32 = 10.0;
const SHELF: f32 = 20.0;
/// The lowest land stands this many metres above the water, and half as high this far from the shore.
/// Otherwise a real plain of 2 m, at a twentieth of its size, would be awash.
const BANK: (f32, f32) = (0.9, 3.0);
/// A smaller share of the ground is a pit or a fault in the data, and sets no level.
const STRAY: f32 = 0.002;
/// No coast lacks all land below this many metres.
const LOWEST_COAST: f32 = 20.0;
/// A lake covers at least this share of the ground.
const SMALLEST_LAKE: f32 = 0.02;

pub(super) struct Model<'a> {
    pub(super) edits: &'a Edits,
    pub(super) size: (usize, usize),
    /// The real metres in each of its samples.
    pub(super) scale: f32,
}

/// What the real heights are counted from.
#[derive(Clone, Copy)]
enum Datum {
    /// A sea or a lake.
    Water(f32),
    /// The lowest ground of a place inland.
    Ground(f32),
}

/// For a file that does not tell its size on the ground: cells that give it the slopes of ordinary hills.
pub(super) fn likely_cell(Edited { heightmap, typed_notes: notes, .. }: &mut Edited) -> (f32, f32) {
    /// A tenth of such land rises faster than this.
    const STEEP: f32 = 0.5;

    let heights = heightmap.heights();
    let rises = grid::survey(heights).map(|(x, y)| grid::gradient(heights, x, y));
    let mut rises: Vec<f32> =
        rises.map(|(east, north)| length(east, north)).filter(|&rise| rise > 0.0).collect();
    let cell = (crate::base::math::quantile(&mut rises, 0.9) / STEEP).max(1e-6);
    notes.push("The file does not tell its size on the ground, so it was given the slopes of ordinary hills.".into());
    (cell, cell)
}

fn share_of(ground: &Grid, counts: impl Fn(f32) -> bool) -> f32 {
    ground.iter().filter(|&&height| counts(height)).count() as f32 / ground.len() as f32
}

fn find_datum(ground: &mut Heightmap, notes: &mut Vec<Note>) -> Result<Datum> {
    let (low, high) = ground.extremes();
    let heights = ground.heights_mut();
    let above = |heights: &Grid, level: f32| {
        heights.iter().filter(|&&height| height > level).fold(f32::MAX, |a, &b| a.min(b))
    };
    if low == 0.0 && high > 0.0 && above(heights, 0.0) > LOWEST_COAST {
        grid::update(heights, |_, _, height| if height == 0.0 { f32::NAN } else { height });
        let (holes, _) = fill_holes(heights)?;
        notes.push(note!(
            "Took {holes} samples at 0 m to hold no data, since no shore leads down to them."
        ));
        return find_datum(ground, notes);
    }
    if high > 0.0 && share_of(heights, |height| height <= 0.0) > STRAY {
        return Ok(Datum::Water(0.0));
    }
    // Surveys level their lakes. The floor of a valley in whole metres is level too, but no larger than the next tread.
    let (floor, next) = {
        let floor = grid::quantile(heights, STRAY, |_, _| true);
        (floor, above(heights, floor))
    };
    let [level, tread] = [floor, next].map(|level| share_of(heights, |height| height == level));
    if high > floor && level > SMALLEST_LAKE.max(4.0 * tread) {
        notes.push(note!("Took the level ground at {floor:.0} m to be a lake."));
        return Ok(Datum::Water(floor));
    }
    Ok(Datum::Ground(floor))
}

impl Model<'_> {
    pub(super) fn make(
        &self,
        Edited { heightmap, typed_notes: notes, .. }: &mut Edited,
    ) -> Result<()> {
        let (&Edits { real_place, exaggeration, water, spacing, .. }, (width, height)) =
            (self.edits, self.size);
        check_size(width, height)?;
        let datum = if real_place { find_datum(heightmap, notes)? } else { Datum::Water(0.0) };
        let (Datum::Water(level) | Datum::Ground(level)) = datum;
        let is_stepped = real_place && (self.edits.deterrace || heightmap.terrace_step().is_some());
        let step = is_stepped.then(|| match datum {
            Datum::Water(_) => heightmap.deterrace_above(level),
            Datum::Ground(_) => heightmap.deterrace(),
        });
        notes.extend(step.flatten().map(|step| note!("Smoothed away stair-steps of {step:.2} m.")));

        // New samples for each of the file's.
        let zoom = (width as f32 / heightmap.width() as f32)
            .max(height as f32 / heightmap.height() as f32);
        let gain = if real_place { exaggeration } else { 1.0 } / self.scale;
        let mut land =
            resample(&grid::map(heightmap.heights(), |real| (real - level) * gain), width, height);
        if real_place {
            gullies::add_detail(&mut land, zoom);
        }
        let metres = spacing as f32;
        let base = match datum {
            Datum::Water(_) => {
                let inland =
                    shore::distance_inland(heightmap.heights(), level, self.size, real_place);
                // Linden RAW holds nothing below 0 m.
                let deepest = water.max(SEA_DEPTH);
                grid::combine(&mut land, &inland, |rise, samples| {
                    let (rise, from_shore) = (rise * metres, (samples.abs() + 0.1) * metres);
                    if samples > 0.0 {
                        let bank = BANK.0 * from_shore / (from_shore + BANK.1);
                        water + bank + rise.max(0.0) * smoothstep(-0.2 * zoom, 0.8 * zoom, samples)
                    } else {
                        water
                            - (SEA_DEPTH * from_shore / (from_shore + SHELF))
                                .max(-rise * smoothstep(0.0, zoom, -samples))
                                .min(deepest)
                    }
                });
                notes.push(
                    "Kept the coast where it is, and gave the water a bed to sail over.".into(),
                );
                water
            }
            Datum::Ground(_) => {
                grid::update(&mut land, |_, _, rise| {
                    water + FREEBOARD + (rise * metres).max(-0.4 * FREEBOARD)
                });
                water + FREEBOARD
            }
        };
        *heightmap = Heightmap::new(land)?;
        notes.push(if real_place && exaggeration != 1.0 {
            note!("Made the hills {exaggeration} times as tall as in a true model. What is {level:.0} m high in the real place is {base} m high here.")
        } else {
            note!("Kept the slopes of the real place. What is {level:.0} m high there is {base} m high here.")
        });
        Ok(())
    }
}
