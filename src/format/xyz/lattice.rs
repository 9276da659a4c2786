//! Finding the even steps that the coordinates of gridded points take.

/// A coordinate may lie this share of a step off its node, since it was rounded when it was written.
const MOST_OFFSET: f64 = 0.25;

/// The different values of one coordinate, in order.
#[derive(Default)]
pub(super) struct Axis(Vec<f64>);

pub(super) struct Lattice {
    pub(super) first: f64,
    pub(super) step: f64,
    pub(super) count: usize,
}

impl Axis {
    pub(super) fn of(values: impl Iterator<Item = f64>) -> Self {
        let mut axis = Self::default();
        axis.add(Self(values.collect()));
        axis
    }

    pub(super) fn add(&mut self, other: Self) {
        self.0.extend(other.0);
        // The stable sort is the one that merges runs.
        self.0.sort_by(f64::total_cmp);
        self.0.dedup();
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// `None` if the values take no even steps. Some nodes may have no value.
    pub(super) fn lattice(&self) -> Option<Lattice> {
        let (first, last) = (*self.0.first()?, *self.0.last()?);
        let gaps: Vec<f64> = self.0.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let least = gaps.iter().copied().fold(f64::MAX, f64::min);
        let singles: Vec<f64> = gaps.iter().copied().filter(|&gap| gap < 1.6 * least).collect();
        let rough_step = singles.iter().sum::<f64>() / singles.len() as f64;
        let steps: f64 = gaps.iter().map(|gap| (gap / rough_step).round()).sum();
        let step = (last - first) / steps;
        let is_on_a_node = |value: &f64| {
            let nodes = (value - first) / step;
            (nodes - nodes.round()).abs() <= MOST_OFFSET
        };
        self.0.iter().all(is_on_a_node).then(|| Lattice {
            first,
            step,
            count: (steps as usize).saturating_add(1),
        })
    }
}
