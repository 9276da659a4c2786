//! A hard bed on top of soft ones: level tables and buttes, with cliffs above slopes of scree.

use crate::{
    Relief,
    base::{
        grid::{self, Grid, Rows},
        math::{lerp, smoothstep},
    },
    land::{finish::rock::Strata, geometry::canvas::Canvas},
};

/// Metres of cliff on a 256 m region, and its growth with the land.
const CLIFF: (f32, f32) = (8.0, 0.3);
/// The share of its thickness that the cap gains for each unit of noise.
const THICKNESS_VARIES: f32 = 1.3;
/// That noise's wavelength in metres, and its growth with the land.
const SWELL_WAVELENGTH: (f32, f32) = (130.0, 0.7);
/// Metres of the old slope's height that the cliff takes up, where it is sheer and where it has crumbled.
const FOOTING: [f32; 2] = [1.3, 7.0];
/// The power by which those grow with the land.
const FOOTING_GROWTH: f32 = 0.6;
/// The wavelength of the rockfalls as a multiple of the notches' on a 256 m region, and its growth with the land.
const ROCKFALLS: (f32, f32) = (3.0, 0.7);
/// The cliff is sheer where their noise is below the first value, and has crumbled above the second.
const CRUMBLING: [f32; 2] = [-0.05, 0.35];
/// On larger land the cap covers a larger share, by this power.
const SPREAD: f32 = 0.32;
/// It covers no more than this share of the dry land.
const MOST_COVERED: f32 = 0.95;
/// The tops are at the height that this share of the dry land lies below.
const TOPS: f32 = 0.96;
/// The cap's base lies no higher than this share of the tops, or it would be full of holes.
const HIGHEST_BASE: f32 = 0.85;
/// Before it dips, it lies at least this many metres above the water.
const LOWEST_BASE: f32 = 4.0;
/// The share of the old relief that is left on top of a table, near its rim.
const TOP_RELIEF: f32 = 0.1;
/// Higher ground keeps less: a top's relief levels off at that share of the cap's thickness, divided by this.
const TOP_LEVELLING: f32 = 0.5;
/// The cap bridges this share of a gully, up to about this many metres wide on a 256 m region, and that width's growth.
const BRIDGED: f32 = 0.7;
const GULLIES: (f32, f32) = (4.0, 0.85);
/// The most by which the bed dips, as a share of its height, and how that falls as the land grows.
const DIP: (f32, f32) = (0.4, -0.25);
/// How far the rim wanders, in metres of height, and over what wavelength.
const NOTCHES: (f32, f32) = (1.6, 11.0);
/// The power by which that wavelength grows with the land.
const NOTCH_GROWTH: f32 = 0.6;
/// Samples of blur on the capped land.
const SPIKE_BLUR: f32 = 0.5;

pub(super) struct Caprock {
    /// The height of the cap's base, on the canvas.
    base: Grid,
    /// Its thickness in metres.
    thickness: Grid,
    footing: Grid,
}

impl Caprock {
    /// A cap over the share of the land that the recipe calls plateau.
    pub(super) fn new(
        canvas: &Canvas,
        relief: &Relief,
        rock: &Strata,
        heights: &Grid,
        cell: usize,
    ) -> Option<Self> {
        if relief.plateau == 0.0 {
            return None;
        }
        let heights = grid::at_cell_size(heights, cell, canvas.cell);
        let highest = grid::quantile(&heights, TOPS, |x, y| heights[[y, x]] > 0.0);
        let level = grid::quantile(
            &heights,
            1.0 - canvas.scaled(relief.plateau, SPREAD).min(MOST_COVERED),
            |x, y| heights[[y, x]] > 0.0,
        )
        .min(HIGHEST_BASE * highest)
        .max(LOWEST_BASE);
        let (notches, swells) = (
            canvas.noise("notches", canvas.scaled(NOTCHES.1, NOTCH_GROWTH), 3),
            canvas.noise("cap", canvas.scaled(SWELL_WAVELENGTH.0, SWELL_WAVELENGTH.1), 2),
        );
        let smooth = canvas.blur(&heights, canvas.scaled(GULLIES.0, GULLIES.1));
        // The bed dips, but stays above the plain.
        let most_dip = canvas.scaled(DIP.0, DIP.1);
        let base = grid::from_cells(
            [&rock.structure, &notches, &heights, &smooth],
            move |[structure, notch, height, smooth]| {
                let dip = structure / level;
                level * (1.0 - most_dip * dip / (1.0 + dip.abs()))
                    + NOTCHES.0 * notch
                    + BRIDGED * (height - smooth)
            },
        );
        let cliff = canvas.scaled(CLIFF.0, CLIFF.1) * relief.steepness.sqrt();
        let thickness = grid::from_cells(
            [&swells, &notches, &heights, &smooth],
            move |[swell, notch, height, smooth]| {
                // The base's own bumps are taken out again, so the top is level and the cliff's height varies.
                let bumps = NOTCHES.0 * notch + BRIDGED * (height - smooth);
                cliff * (1.0 + THICKNESS_VARIES * swell) - bumps * (1.0 - TOP_RELIEF)
            },
        );
        let (falls, growth) = (
            canvas.noise("rockfalls", canvas.scaled(ROCKFALLS.0 * NOTCHES.1, ROCKFALLS.1), 2),
            canvas.scaled(1.0, FOOTING_GROWTH),
        );
        let footing = grid::map(&falls, |fall| {
            growth * lerp(FOOTING[0], FOOTING[1], smoothstep(CRUMBLING[0], CRUMBLING[1], fall))
        });
        Some(Self { base, thickness, footing })
    }

    pub(super) fn shape(&self, canvas: &Canvas, land: &mut Grid, spacing: usize) {
        let base = Rows::at_cell_size(&self.base, canvas.cell, spacing);
        let [thickness, footing] = [&self.thickness, &self.footing]
            .map(|values| Rows::Linear(values, canvas.cell / spacing));
        grid::update_beside(
            land,
            [&base, &thickness, &footing],
            #[inline(always)]
            |height, [base, thickness, footing]| {
                let above = height - base;
                if above <= 0.0 {
                    return height;
                }
                base + TOP_RELIEF * above / (1.0 + TOP_LEVELLING * above / thickness.max(1.0))
                    + thickness * smoothstep(0.0, footing, above)
            },
        );
        // The last of a butte would be a spike.
        *land = grid::blur(land, SPIKE_BLUR);
    }
}
