//! The bare engines, beside other crates.

use std::cell::RefCell;

use anyhow::Result;
use quick_noise::{Fbm, Grid, Perlin, simd::dispatch_simd};
use simterra::{Engine, EngineKind, Span};
use symbios_ground::{DiamondSquare, HeightMap, TerrainGenerator};

use crate::{
    SIDE,
    table::{
        Target::{self, AtLeast},
        row,
    },
    timing::{race, time, with_small_pages},
};

const FEATURE: f32 = 512.0;
const ROUNDS: usize = 15;
const PEER: &str = "symbios-ground";

pub fn peer_diamond_square(side: usize) -> HeightMap {
    let mut map = HeightMap::new(side + 1, side + 1, 1.0);
    DiamondSquare::new(1, 0.55).generate(&mut map);
    map
}

/// The attribute turns on the crate's run-time choice of vector instructions.
#[dispatch_simd(A)]
fn peer_noise() -> Vec<f32> {
    Grid::<2, A>::new(SIDE, SIDE)
        .builder::<Fbm, Perlin>()
        .octaves(8)
        .frequency(1.0 / FEATURE)
        .build()
}

/// Our engine's time depends a little on the seed, so every round has another.
fn seeds() -> impl Fn() -> u64 {
    let last = std::cell::Cell::new(0);
    move || last.replace(last.get() + 1)
}

/// Ours and the peer's times, into grids that are reused, and then into fresh ones.
fn diamond_square() -> Result<[[f64; 2]; 2]> {
    let (engine, seed) = (Engine::default(), seeds());
    let own_grid = RefCell::new(engine.heightmap(1, SIDE, SIDE, Span::OPENSIM)?);
    let peer_grid = RefCell::new(peer_diamond_square(SIDE));
    let refill_peer = || {
        DiamondSquare::new(seed(), 0.55).generate(&mut peer_grid.borrow_mut());
        Ok(())
    };
    let [reused, peer_reused, fresh, peer_fresh] = race(
        ROUNDS,
        [
            &|| time(|| Ok(engine.refill(seed(), &mut own_grid.borrow_mut(), Span::OPENSIM)?)),
            &|| time(refill_peer),
            &|| time(|| Ok(engine.heightmap(seed(), SIDE, SIDE, Span::OPENSIM)?)),
            &|| time(|| Ok(peer_diamond_square(SIDE))),
        ],
    )?;
    Ok([[reused, peer_reused], [fresh, peer_fresh]])
}

pub fn run() -> Result<()> {
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let [reused, fresh] = diamond_square()?;
    row("Default engine, 4096, fitted, into a reused grid", reused, "ms", PEER, AtLeast(25.0));
    row("... into a fresh grid", fresh, "ms", PEER, AtLeast(10.0));
    let [reused, fresh] = with_small_pages(diamond_square)?;
    row("... large pages off, reused", reused, "ms", PEER, AtLeast(12.0));
    row("... large pages off, fresh", fresh, "ms", PEER, AtLeast(12.0));
    let [reused, fresh] = one_thread.install(diamond_square)?;
    row("... on one thread, reused", reused, "ms", PEER, Target::None);
    row("... on one thread, fresh", fresh, "ms", PEER, Target::None);

    let mut engine = Engine::default();
    (engine.kind, engine.feature_size) = (EngineKind::Noise, Some(FEATURE));
    let ours = || time(|| Ok(engine.heightmap(1, SIDE, SIDE, Span::OPENSIM)?));
    let [noise, alone, peer] =
        race(ROUNDS, [&ours, &|| one_thread.install(ours), &|| time(|| Ok(peer_noise()))])?;
    row("8 octaves of noise, 4096", [noise, peer], "ms", "quick-noise grid", AtLeast(1.0));
    row("... on one thread", [alone, peer], "ms", "quick-noise grid", Target::None);
    Ok(())
}
