//! Runs the stand-in for OpenSim, with its folder at the first argument, until standard input ends.
//!
//! It prints one line of JSON with each region's state at the start, and again for each line that it is sent.

#[allow(dead_code)]
#[path = "mod.rs"]
mod double;

use std::{io::stdin, path::PathBuf};

use double::{Double, Region};
use serde_json::{Value, json};

fn main() {
    let folder = PathBuf::from(std::env::args_os().nth(1).expect("give a folder for OpenSim"));
    let home = Region { is_built: true, ..Region::new("Home", [1000, 1000], 256) };
    let others = [
        Region::new("Île <b>d'Été & co", [1001, 1000], 256),
        Region::new("Big", [1000, 1001], 512),
    ];
    let double = Double::start(0, [home].into_iter().chain(others).collect());
    double.install(&folder);
    let entry = |region: &Region| {
        let state = json!({ "crc32": crc32fast::hash(&region.terrain), "water": region.water, "corners": region.corners });
        (region.name.clone(), state)
    };
    let tell = || println!("{}", double.state().regions.iter().map(entry).collect::<Value>());
    tell();
    stdin().lines().for_each(|_| tell());
}
