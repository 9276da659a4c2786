use proptest::prelude::*;

use super::{steps::Steps, *};
use crate::base::random::mix;

/// Few levels give wide flats, and many give a pit in every ninth cell.
fn rough_ground(seed: u64, (width, height): (usize, usize), levels: u64) -> Grid {
    grid::from_fn(width, height, |x, y| (mix(seed, (y * width + x) as u64) % levels) as f32 - 5.0)
}

proptest! {
    #![proptest_config(crate::testing::cases(64))]

    #[test]
    fn any_bands_give_what_following_each_cell_to_its_outlet_does(
        seed: u64, width in 2..140usize, height in 2..70usize, levels in 1..200u64, outlets_in_1000 in 0..50u64, bands in 1..12usize,
    ) {
        let (heights, cells) = (rough_ground(seed, (width, height), levels), width * height);
        let is_outlet: Vec<bool> = (0..cells as u64).map(|cell| mix(!seed, cell) % 1000 < outlets_in_1000).collect();
        let jitter: Vec<u16> = (0..cells as u64).map(|cell| mix(seed ^ 1, cell) as u16).collect();
        let (mut network, mut area) = (Network::new(width, height), vec![0; cells]);
        network.route_in(bands, &heights, rows_of(&is_outlet, &jitter), &mut area);
        let mut distance = vec![0.0; cells];
        network.climb(&mut distance, |_, _, below| below + 1.0);
        let mut in_runs = vec![[7.0; 2]; cells];
        network.climb_from_zero(&mut in_runs, |_, _| [1.0], |[one], below| [below[0] + one, below[1] - one]);
        prop_assert_eq!(in_runs, distance.iter().map(|&steps| [steps, -steps]).collect::<Vec<_>>());

        let (direction, mut visits) = (network.direction(), vec![0; cells]);
        for (start, distance) in distance.into_iter().enumerate() {
            let next = |&cell: &usize| (direction[cell] != OUTLET).then(|| Steps::new(width).ahead(cell, direction[cell]));
            let path = std::iter::successors(Some(start), next).take(cells + 1);
            prop_assert_eq!(path.inspect(|&cell| visits[cell] += 1).count() as f32 - 1.0, distance);
        }
        prop_assert_eq!(area.into_iter().map(cells_in).collect::<Vec<_>>(), visits);
        let outlets = direction.iter().filter(|&&to| to == OUTLET).count();
        prop_assert_eq!(outlets, is_outlet.iter().filter(|outlet| **outlet).count().max(1));
    }

    #[test]
    fn filling_raises_each_cell_to_the_highest_on_its_way_out(seed: u64, width in 2..140usize, height in 2..70usize, levels in 1..200u64) {
        let mut filled = rough_ground(seed, (width, height), levels);
        let mut expected = filled.clone();
        let is_outlet: Vec<bool> = filled.indexed_iter().map(|((y, x), &z)| z <= 0.0 || y % (height - 1) == 0 || x % (width - 1) == 0).collect();
        let drainage = Drainage::of(&filled, rows_of(&is_outlet, &vec![u16::MAX / 2; width * height]));
        let cells = grid::cells_mut(&mut expected);
        drainage.walk_upstream(|cell, receiver| cells[cell] = cells[cell].max(cells[receiver]));
        fill_hollows(&mut filled);
        prop_assert_eq!(filled, expected);
    }
}

#[test]
fn a_hollow_drains_over_its_lowest_pass() {
    let mut heights = grid::from_fn(9, 5, |x, _| [0.0, 1.0, 9.0, 4.0, 3.0, 4.0, 9.0, 1.0, 0.0][x]);
    heights[[3, 6]] = 6.0;
    let is_outlet: Vec<bool> = heights.iter().map(|&height| height == 0.0).collect();
    let drainage = Drainage::of(&heights, rows_of(&is_outlet, &[30000; 45]));
    assert!(drainage.area[3 * 9 + 6] >= 16, "the hollow's 15 cells leave by the notch");
}
