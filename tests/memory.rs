//! Bounds on memory. These tests have a binary of their own and take turns, because they watch the whole process.

use std::sync::{Mutex, PoisonError};

use simterra::{
    Choice, InputFile, Preset, Recipe, Side,
    format::{self, Format, WriteOptions},
};

#[global_allocator]
static MEMORY: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;
static TURN: Mutex<()> = Mutex::new(());

/// Each thread has buffers of its own, so the bounds are for a known number of them.
fn alone(test: impl FnOnce() + Send) {
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(test);
}

#[test]
fn easing_beside_a_steep_neighbour_takes_at_most_64_bytes_a_sample() {
    alone(|| {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("m.r32");
        let mountains = simterra::generate(&Recipe::new(Preset::Mountains, 1)).unwrap().heightmap;
        let file = std::fs::File::create(&path).unwrap();
        format::write(&mountains, Format::R32, &WriteOptions::default(), file).unwrap();
        // The bare fractal takes next to nothing by itself, so the peak is that of the easing.
        let mut recipe = Recipe::new(Preset::Classic, 1);
        recipe.neighbours[Side::South] = Some(InputFile::new(&path).unwrap());
        recipe.max_slope = Some(10.0);

        let before = MEMORY.current_usage();
        MEMORY.reset_peak_usage();
        let notes = simterra::generate(&recipe).unwrap().notes;
        let each = (MEMORY.peak_usage() - before) / recipe.size.pow(2);
        assert!(each <= 64, "{each} bytes a sample");
        assert!(notes.iter().any(|note| note.contains("still steeper")), "it must have given up");
    });
}

#[test]
fn memory_levels_off_however_many_lands_are_made() {
    alone(|| {
        let make_each_kind = |seed| {
            let make = |&preset| drop(simterra::generate(&Recipe::new(preset, seed)).unwrap());
            Preset::ALL.iter().for_each(make);
            MEMORY.current_usage()
        };
        let (first, later) = (make_each_kind(1), (2..4).map(make_each_kind).max().unwrap());
        // Less than one of the engine's buffers.
        assert!(later < first + 100_000, "{first} bytes became {later}");
    });
}
