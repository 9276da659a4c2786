//! Which waters a boat can sail between.

use std::ops::Range;

use crate::base::grid::{self, Grid};

/// One stretch of water that is deep enough throughout.
pub(crate) struct Body {
    /// In samples.
    pub(crate) area: usize,
    /// The middle of its longest row, as x and y.
    pub(crate) middle: (usize, usize),
}

pub(crate) struct Waters {
    /// For each row, its runs of deep water, each with its body.
    rows: Vec<Vec<(Range<usize>, usize)>>,
    /// The largest first.
    pub(crate) bodies: Vec<Body>,
}

fn root(parents: &mut [usize], mut run: usize) -> usize {
    while parents[run] != run {
        parents[run] = parents[parents[run]];
        run = parents[run];
    }
    run
}

impl Waters {
    /// The ground at or below the `floor`, where it `counts`. Samples that touch only at a corner do not join.
    pub(crate) fn of(heights: &Grid, floor: f32, counts: impl Fn(usize, usize) -> bool) -> Self {
        let (mut rows, mut parents) = (Vec::<Vec<(Range<usize>, usize)>>::new(), Vec::new());
        for y in 0..heights.nrows() {
            let (row, mut runs, mut x) = (grid::row(heights, y as isize), Vec::new(), 0);
            let is_deep = |x: usize| row[x] <= floor && counts(x, y);
            while let Some(start) = (x..row.len()).find(|&x| is_deep(x)) {
                x = (start..row.len()).find(|&x| !is_deep(x)).unwrap_or(row.len());
                let (own, below) = (parents.len(), rows.last().map_or(&[][..], |runs| runs));
                parents.push(own);
                let first = below.partition_point(|(run, _)| run.end <= start);
                for (_, other) in below[first..].iter().take_while(|(run, _)| run.start < x) {
                    let other = root(&mut parents, *other);
                    parents[other] = own;
                }
                runs.push((start..x, own));
            }
            rows.push(runs);
        }
        let mut found = std::collections::BTreeMap::<usize, (Body, usize)>::new();
        for (y, runs) in rows.iter_mut().enumerate() {
            for (run, body) in runs {
                *body = root(&mut parents, *body);
                let (body, longest) =
                    found.entry(*body).or_insert((Body { area: 0, middle: (0, 0) }, 0));
                body.area += run.len();
                if run.len() > *longest {
                    (*longest, body.middle) = (run.len(), (run.start + run.len() / 2, y));
                }
            }
        }
        let mut found: Vec<_> = found.into_iter().map(|(root, (body, _))| (root, body)).collect();
        found.sort_by_key(|(_, body)| std::cmp::Reverse(body.area));
        found.iter().enumerate().for_each(|(rank, (root, _))| parents[*root] = rank);
        rows.iter_mut().flatten().for_each(|(_, body)| *body = parents[*body]);
        Self { rows, bodies: found.into_iter().map(|(_, body)| body).collect() }
    }

    /// The index of the body that a sample belongs to.
    pub(crate) fn at(&self, x: usize, y: usize) -> Option<usize> {
        let runs = self.rows.get(y)?;
        let (run, body) = runs.get(runs.partition_point(|(run, _)| run.end <= x))?;
        run.contains(&x).then_some(*body)
    }
}
