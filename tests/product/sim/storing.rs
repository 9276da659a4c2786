//! Whatever is announced survives a restart at that very moment.

use std::time::Duration;

use super::Grid;
use crate::double::Mishap;

/// Its settings promise a store every 20 frames of 20 ms, and each takes `real_frame` milliseconds.
fn with_frames_of(real_frame: u64) -> Grid {
    let grid = Grid::pair();
    grid.put(
        "OpenSimDefaults.ini",
        "[Startup]\nUpdateTerrainEveryNFrames = 20; \nMinFrameTime = 0.02",
    );
    let mut state = grid.double.state();
    (state.frames.between_stores, state.frames.length) = (20, Duration::from_millis(real_frame));
    drop(state);
    grid
}

fn load_and_undo_across_restarts(grid: &Grid) {
    grid.desk.ok("estate --layout 2x1 --at 1000,1000 --seed 1 --dir estate");
    grid.ok("load estate");
    let loaded = grid.regions();
    grid.double.state().restart();
    assert!(grid.regions() == loaded && !grid.is_as_it_was());
    grid.ok("undo --last");
    grid.double.state().restart();
    assert!(grid.is_as_it_was());
}

#[test]
fn a_load_and_its_undo_survive_even_when_the_simulator_lags() {
    load_and_undo_across_restarts(&with_frames_of(100));
}

#[test]
fn they_survive_when_the_simulator_does_not_tell_of_its_frames() {
    let grid = with_frames_of(30);
    grid.double.state().hides_its_frames = true;
    load_and_undo_across_restarts(&grid);
}

#[test]
fn land_that_was_put_back_after_a_failure_survives_too() {
    let grid = with_frames_of(40);
    let line = "load new.r32 --region Home --terrain-only";
    // The last check fails, when the new land has been stored.
    grid.double.state().mishaps = vec![(3..4, Mishap::DropBefore)];
    grid.fails(line, &["dropped", "has its old land"]);
    assert_eq!(grid.take_calls()[1..4], ["load_heightmap", "save_heightmap", "save_heightmap"]);
    grid.double.state().restart();
    assert!(grid.is_as_it_was());
}

#[test]
fn a_region_that_stands_still_is_not_said_to_have_its_new_land() {
    let grid = Grid::pair();
    grid.double.state().frames.are_stalled = true;
    grid.fails(
        "load new.r32 --region Home --timeout 1",
        &["stood still for 1 s", "undo this load"],
    );
}
