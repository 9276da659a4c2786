//! The 4 m squares that a parcel is made of.

/// Parcels are made of squares of this many metres.
pub(crate) const PARCEL_GRID: usize = 4;

/// Runs of squares from the south-west: a row, its first column, and the column after its last.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Squares(pub(crate) Vec<[u16; 3]>);

impl Squares {
    /// It must come after all the others.
    pub(crate) fn push(&mut self, column: usize, row: usize) {
        let (column, row) = (column as u16, row as u16);
        match self.0.last_mut() {
            Some([last_row, _, end]) if (*last_row, *end) == (row, column) => *end += 1,
            _ => self.0.push([row, column, column + 1]),
        }
    }

    /// Each as its column and its row.
    pub(crate) fn iter(&self) -> impl Iterator<Item = [usize; 2]> {
        self.0.iter().flat_map(|&[row, first, end]| {
            (first..end).map(move |column| [column.into(), row.into()])
        })
    }

    /// The middle of each, in metres.
    pub(crate) fn middles(&self) -> impl Iterator<Item = [f32; 2]> {
        self.iter().map(|square| square.map(|count| (count as f32 + 0.5) * PARCEL_GRID as f32))
    }

    /// A place on them that is as near to their middle as can be.
    pub(crate) fn middle(&self) -> [f32; 2] {
        let count = (self.area() / PARCEL_GRID.pow(2)) as f64;
        let mean = [0, 1]
            .map(|axis| (self.middles().map(|at| f64::from(at[axis])).sum::<f64>() / count) as f32);
        let remoteness = |at: &[f32; 2]| (at[0] - mean[0]).abs() + (at[1] - mean[1]).abs();
        match self.covers(mean) {
            true => mean,
            false => self
                .middles()
                .min_by(|a, b| remoteness(a).total_cmp(&remoteness(b)))
                .unwrap_or_default(),
        }
    }

    /// The south-west and north-east corners of each run, in metres.
    pub(crate) fn rectangles(&self) -> impl Iterator<Item = [[f32; 2]; 2]> {
        let metres = |corner: [u16; 2]| corner.map(|count| f32::from(count) * PARCEL_GRID as f32);
        self.0.iter().map(move |&[row, first, end]| [[first, row], [end, row + 1]].map(metres))
    }

    /// In square metres.
    pub(crate) fn area(&self) -> usize {
        self.0.iter().map(|[_, first, end]| usize::from(end - first)).sum::<usize>()
            * PARCEL_GRID.pow(2)
    }

    pub(crate) fn covers(&self, [x, y]: [f32; 2]) -> bool {
        let [column, row] = [x, y].map(|metres| (metres as usize / PARCEL_GRID) as u16);
        let runs_before =
            self.0.partition_point(|&[own_row, first, _]| (own_row, first) <= (row, column));
        self.0[..runs_before]
            .last()
            .is_some_and(|&[own_row, _, end]| own_row == row && column < end)
    }

    /// Those in a region of this `size` with this south-west `corner`, counted from there.
    pub(crate) fn within(&self, corner: [f32; 2], size: usize) -> Self {
        let ([west, south], side) = (
            corner.map(|metres| (metres as usize / PARCEL_GRID) as u16),
            (size / PARCEL_GRID) as u16,
        );
        let clipped = self.0.iter().filter(|[row, ..]| (south..south + side).contains(row)).map(
            |&[row, first, end]| {
                let [first, end] =
                    [first, end].map(|column| column.clamp(west, west + side) - west);
                [row - south, first, end]
            },
        );
        Self(clipped.filter(|[_, first, end]| first < end).collect())
    }

    /// A bit for each square of a region of this `size`, in rows from the south-west, lowest bit first.
    pub(crate) fn bitmap(&self, size: usize) -> Vec<u8> {
        let side = size / PARCEL_GRID;
        let mut bytes = vec![0; side * side / 8];
        for [column, row] in self.iter().filter(|square| square.iter().all(|&count| count < side)) {
            bytes[(row * side + column) / 8] |= 1 << (column % 8);
        }
        bytes
    }

    pub(crate) fn of_bitmap(bytes: &[u8]) -> Self {
        let (side, mut squares) = ((8 * bytes.len()).isqrt(), Self::default());
        for (index, byte) in bytes.iter().enumerate().filter(|(_, byte)| **byte != 0) {
            let set = (0..8).filter(|bit| byte >> bit & 1 == 1).map(|bit| 8 * index + bit);
            set.for_each(|square| squares.push(square % side, square / side));
        }
        squares
    }

    /// What these `parts` leave of a region of this `size`.
    pub(crate) fn all_but<'a>(parts: impl Iterator<Item = &'a Self>, size: usize) -> Self {
        let taken = Self(parts.flat_map(|part| part.0.iter().copied()).collect());
        Self::of_bitmap(&taken.bitmap(size).into_iter().map(|byte| !byte).collect::<Vec<_>>())
    }
}
