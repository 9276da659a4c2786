//! The rock under the land: beds of uneven thickness, tilted, folded and faulted.
//!
//! A point's place in the pile of beds is its height plus the `structure` there.

use crate::{
    Beds,
    base::{
        grid::Grid,
        math::{lerp, smoothstep},
        random::Dice,
    },
    land::geometry::canvas::Canvas,
};

/// The pile repeats after this many steps of a table.
const STEPS: usize = 1024;
/// Steps in a bed of usual thickness.
const STEPS_IN_A_BED: f32 = 48.0;
/// Metres in a soft bed of usual thickness, on a 256 m region, and its growth with the land.
const BED: (f32, f32) = (6.5, 0.68);
/// The wavelength and the height of the swells in a bed, in thicknesses.
const SWELLS: (f32, f32) = (6.0, 0.7);
/// Metres from one ridge of the grain to the next, and its growth with the land.
const GRAIN: (f32, f32) = (135.0, 0.62);
/// How much of its slope a soft bed keeps, where the beds show in full.
const BENCH: f32 = 0.45;
/// Metres over which a fault's offset is spread, as a share of the grain.
const FAULT_ZONE: f32 = 0.15;

pub(in crate::land) struct Strata {
    /// Metres to add to a height.
    pub(in crate::land) structure: Grid,
    /// Counts the ridges of the grain, across it. Whole numbers are the feet of their scarps.
    pub(in crate::land) grain: Grid,
    pub(in crate::land) pile: Pile,
}

/// The beds from bottom to top.
#[derive(Clone)]
pub(in crate::land) struct Pile {
    steps_in_a_metre: f32,
    /// From 0, soft, to 1, hard.
    hardness: [f32; STEPS],
    /// Metres by which ledges stand above an even slope.
    ledge: [f32; STEPS],
}

impl Strata {
    pub(in crate::land) fn new(canvas: &Canvas, beds: Beds) -> Self {
        /// The least and most spacing of the ridges, in usual spacings.
        const SPACINGS: [f32; 2] = [0.85, 1.2];
        /// The least and most radians between the fault and the grain.
        const FAULT_ANGLES: [f32; 2] = [0.9, 2.2];
        /// The fault passes through a point between these shares of the land's width and height.
        const FAULT_PLACES: [f32; 2] = [0.25, 0.75];
        /// The least and most ridges by which it shifts the grain.
        const SLIPS: [f32; 2] = [0.15, 0.35];
        /// Ridges by which a unit of the folds' noise moves the fault aside.
        const FAULT_BENDING: f32 = 0.3;
        /// The count of ridges starts anywhere up to this.
        const LATEST_START: f32 = 8.0;
        /// The wavelengths of the folds and of the kinks in the grain, in ridges.
        const FOLD_LENGTH: f32 = 4.5;
        const KINK_LENGTH: f32 = 0.8;
        /// Ridges by which a unit of the kinks' noise moves the grain.
        const KINKING: f32 = 0.12;

        let mut dice = Dice::new(canvas.seed, "rock");
        let spacing = canvas.scaled(GRAIN.0, GRAIN.1) * dice.between(SPACINGS[0], SPACINGS[1]);
        let strike = dice.angle();
        let (across, fault) = (
            libm::sincosf(strike),
            libm::sincosf(strike + dice.between(FAULT_ANGLES[0], FAULT_ANGLES[1])),
        );
        let (width, height) = canvas.footprint.size();
        let on_the_fault = [width, height]
            .map(|metres| metres as f32 * dice.between(FAULT_PLACES[0], FAULT_PLACES[1]));
        let (slip, start) = (dice.between(SLIPS[0], SLIPS[1]), dice.between(0.0, LATEST_START));
        // The rise of the beds for each metre across the grain, and how far folding bends the grain.
        let (dip, bending) = match beds {
            Beds::Level => (0.025, 0.8),
            Beds::Tilted => (0.16, 0.9),
            Beds::Folded => (0.42, 1.5),
        };
        let (bends, kinks) = (
            canvas.noise("folds", FOLD_LENGTH * spacing, 2),
            canvas.noise("kinks", KINK_LENGTH * spacing, 3),
        );
        let grain = canvas.grid(|x, y| {
            let [east, north] = [
                (x * canvas.cell) as f32 - on_the_fault[0],
                (y * canvas.cell) as f32 - on_the_fault[1],
            ];
            let beyond_the_fault =
                (east * fault.0 + north * fault.1) / spacing + FAULT_BENDING * bends[[y, x]];
            start
                + (east * across.0 + north * across.1) / spacing
                + bending * bends[[y, x]]
                + KINKING * kinks[[y, x]]
                + slip * smoothstep(-FAULT_ZONE, FAULT_ZONE, beyond_the_fault)
        });
        // No bed keeps one thickness, or lies quite true.
        let bed = canvas.scaled(BED.0, BED.1);
        let mut structure = canvas.noise("swells", SWELLS.0 * bed, 3);
        crate::base::grid::combine(&mut structure, &grain, |swell, ridges| {
            (ridges - start) * spacing * dip + SWELLS.1 * bed * swell
        });
        Self { structure, grain, pile: Pile::new(bed, &mut dice) }
    }
}

impl Pile {
    fn new(bed_metres: f32, dice: &mut Dice) -> Self {
        /// The range of the root of a soft bed's thickness, in usual thicknesses. Squaring makes thick ones rare.
        const SOFT_ROOT: [f32; 2] = [0.45, 2.0];
        /// The range of a hard bed's thickness itself.
        const HARD_THICKNESS: [f32; 2] = [0.15, 1.1];
        /// The range of hardness in a soft bed, and in a hard one.
        const SOFT: [f32; 2] = [0.0, 0.25];
        const HARD: [f32; 2] = [0.3, 1.0];

        let mut hardness = Vec::with_capacity(2 * STEPS);
        while hardness.len() < STEPS {
            let thickness = dice.between(SOFT_ROOT[0], SOFT_ROOT[1]);
            let soft = (dice.between(SOFT[0], SOFT[1]), thickness * thickness);
            let hard = (
                dice.between(HARD[0], HARD[1]),
                dice.between(HARD_THICKNESS[0], HARD_THICKNESS[1]),
            );
            for (value, beds) in [soft, hard] {
                hardness.extend(std::iter::repeat_n(value, (beds * STEPS_IN_A_BED) as usize));
            }
        }
        let hardness: [f32; STEPS] = std::array::from_fn(|step| hardness[step]);
        // A ledge is the hardness summed up the pile, less its mean over the beds nearby.
        let steps_in_a_metre = STEPS_IN_A_BED / bed_metres;
        let reach = STEPS_IN_A_BED as usize;
        let (repeated, mut ledge) = ([hardness; 3].concat(), [-0.0; STEPS]);
        for away in 1..reach {
            let weight = smoothstep(reach as f32, 0.0, away as f32);
            let pairs = repeated[STEPS - away..].iter().zip(&repeated[STEPS + away..]);
            for (sum, (below, above)) in ledge.iter_mut().zip(pairs) {
                *sum += (below - above) * weight;
            }
        }
        let ledge = ledge.map(|sum| sum * 2.0 * (1.0 - BENCH) / steps_in_a_metre);
        Self { steps_in_a_metre, ledge, hardness }
    }

    pub(in crate::land) fn bed_metres(&self) -> f32 {
        STEPS_IN_A_BED / self.steps_in_a_metre
    }

    /// The step at a place in the pile, and the share of the way to the next.
    #[inline(always)]
    fn step_at(&self, place: f32) -> (usize, f32) {
        // Far enough up the pile that no place is below it.
        let steps = place * self.steps_in_a_metre + (64 * STEPS) as f32;
        /// Adding this leaves a whole number in the low bits. A cast would not be vectorised.
        const WHOLE: f32 = (3 << 22) as f32;
        let whole = steps.trunc();
        ((whole + WHOLE).to_bits() as usize, steps - whole)
    }

    #[inline(always)]
    pub(in crate::land) fn hardness(&self, place: f32) -> f32 {
        self.hardness[self.step_at(place).0 % STEPS]
    }

    #[inline(always)]
    pub(in crate::land) fn ledge(&self, place: f32) -> f32 {
        let (step, share) = self.step_at(place);
        lerp(self.ledge[step % STEPS], self.ledge[(step + 1) % STEPS], share)
    }
}
