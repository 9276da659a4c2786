//! Pairing the shores that reach a border from one side with those that leave it on the other.

/// Metres between the two rows that tell which way a shore runs.
pub(super) const APART: usize = 6;
/// The most metres that a shore is taken to run along the border in those.
const MOST_LEAN: usize = 10;
/// The most metres by which a shore is moved.
const MOST_SHIFT: f32 = 130.0;
/// The most times that what lies between two is stretched or squeezed: land, and water.
const MOST_STRETCH: [f32; 2] = [1.8, 4.0];
/// Beside a metre of border that is wet on one side only: what stretching and turning weigh, and a shore with no partner.
const STRETCH_WEIGHT: f32 = 0.5;
const TURN_WEIGHT: f32 = 4.0;
const UNPAIRED_WEIGHT: f32 = 6.0;
/// Metres between the places at which the two sides are compared.
const STATION: usize = 3;
/// A pair looks back over at most so many others. Ground that is awash has a shore every few metres.
const MOST_SKIPPED: usize = 24;

#[derive(Clone, Copy)]
struct Shore {
    along: f32,
    /// Whether the water lies before it.
    is_a_landfall: bool,
    /// The metres that it runs along the border for each metre away from that.
    lean: f32,
}

/// The ground along one side of a border, metre by metre.
pub(super) struct Section {
    /// `None` where there is no ground.
    is_wet: Vec<Option<bool>>,
    shores: Vec<Shore>,
}

/// A kept shore, and how the new one differs from it.
#[derive(Clone, Copy, Default)]
pub(super) struct Pin {
    pub(super) along: f32,
    /// So many metres further along, and so many more for each metre out.
    pub(super) shift: f32,
    pub(super) turn: f32,
}

pub(super) struct Pairing {
    /// In order. The first and the last are the border's ends.
    pub(super) pins: Vec<Pin>,
    /// About the metres of border that stay wet on one side only.
    pub(super) misfit: f32,
}

impl Pairing {
    pub(super) fn is_empty(&self) -> bool {
        self.pins.len() == 2
    }
}

impl Section {
    /// From the heights at the border, and those [`APART`] from it.
    pub(super) fn new([near, far]: [Vec<Option<f32>>; 2], water: f32) -> Self {
        let wet = |height: &Option<f32>| height.map(|height| height < water);
        let shore = |at: usize| {
            let (before, after) = (near[at]? - water, near[at + 1]? - water);
            let is_a_landfall = before < 0.0;
            (is_a_landfall != (after < 0.0)).then(|| {
                let far_at = |steps| far.get(at.wrapping_add_signed(steps)).and_then(wet);
                let way = if far_at(0) == Some(is_a_landfall) { 1 } else { -1 };
                let metres = (1..=MOST_LEAN as isize)
                    .take_while(|steps| far_at(way * steps) == far_at(0))
                    .count();
                let past = before / (before - after);
                Shore {
                    along: at as f32 + past,
                    is_a_landfall,
                    lean: (way as f32 * (metres as f32 + 0.5) - past) / APART as f32,
                }
            })
        };
        Self {
            shores: (0..near.len() - 1).filter_map(shore).collect(),
            is_wet: near.iter().map(wet).collect(),
        }
    }

    pub(super) fn has_dry_ground(&self) -> bool {
        self.is_wet.contains(&Some(false))
    }

    /// The cheapest way to bring the `new` shores to these.
    pub(super) fn paired_with(&self, new: &Self) -> Pairing {
        let mut pins = vec![Pin::default()];
        for kept in &self.shores {
            let partners = new.shores.iter().filter(|new| new.is_a_landfall == kept.is_a_landfall);
            // The two lean away from the border in opposite directions.
            let pin = |new: &Shore| Pin {
                along: kept.along,
                shift: new.along - kept.along,
                turn: new.lean + kept.lean,
            };
            pins.extend(partners.map(pin).filter(|pin| pin.shift.abs() < MOST_SHIFT));
        }
        pins.push(Pin { along: (self.is_wet.len() - 1) as f32, ..Pin::default() });
        // The least cost up to each pin, and the pin before it on that way.
        let mut ways = vec![(UNPAIRED_WEIGHT * (self.shores.len() + 1) as f32, 0)];
        for (at, &pin) in pins.iter().enumerate().skip(1) {
            let earlier = (0..1).chain(at.saturating_sub(MOST_SKIPPED).max(1)..at);
            let costs = earlier.map(|from| (ways[from].0 + self.cost(new, pins[from], pin), from));
            let (cost, from) = costs.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
            ways.push((cost + TURN_WEIGHT * pin.turn * pin.turn - UNPAIRED_WEIGHT, from));
        }
        let last = pins.len() - 1;
        let back = std::iter::successors(Some(last), |&at| (at > 0).then(|| ways[at].1));
        let mut chosen: Vec<Pin> = back.map(|at| pins[at]).collect();
        chosen.reverse();
        Pairing { pins: chosen, misfit: ways[last].0 }
    }

    /// That of the stretch of border between two pins.
    fn cost(&self, new: &Self, from: Pin, to: Pin) -> f32 {
        let (length, more) = (to.along - from.along, to.shift - from.shift);
        let stretch = (length + more) / length;
        let most = MOST_STRETCH
            [usize::from(self.is_wet[(from.along + 0.5 * length) as usize] == Some(true))];
        if !(1.0 / most..most).contains(&stretch) {
            return f32::INFINITY;
        }
        let differs = |&along: &usize| {
            let source = from.along + from.shift + (along as f32 - from.along) * stretch;
            self.is_wet[along]
                .zip(new.is_wet[source as usize])
                .is_some_and(|(kept, new)| kept != new)
        };
        let stations = (from.along.ceil() as usize..to.along as usize).step_by(STATION);
        (STATION * stations.filter(differs).count()) as f32
            + STRETCH_WEIGHT * more * more / (length + 0.5 * more)
    }
}
