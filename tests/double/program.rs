//! Runs the stand-in for OpenSim, with its folder at the first argument, until standard input ends.
//!
//! It prints one line of JSON with its state at the start, and again for each line that it is sent. Such a line
//! may say what happens in the world: `terraform REGION`, `build REGION`, `rename REGION` (to `Renamed`),
//! `pause CALLS_TO_PASS CALL`, `resume`, `restart`, or any line for the console.

#[allow(dead_code)]
#[path = "mod.rs"]
mod double;

use std::{io::stdin, path::PathBuf};

use double::{Double, Region, State};
use serde_json::{Value, json};

fn obey(state: &mut State, line: &str) {
    let (verb, rest) = line.split_once(' ').unwrap_or((line, ""));
    let region = state.regions.iter_mut().find(|region| region.name == rest);
    match (verb, region) {
        ("terraform", Some(region)) => region.terraform(),
        ("build", Some(region)) => region.is_built = true,
        ("rename", Some(region)) => region.name = "Renamed".into(),
        ("pause", _) => {
            let (to_pass, call) = rest.split_once(' ').unwrap();
            state.pause_at = Some((call.into(), to_pass.parse().unwrap()));
        }
        ("resume", _) => state.is_paused = false,
        ("restart", _) => state.restart(),
        _ => state.type_in(line),
    }
}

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
        let state = json!({ "crc32": crc32fast::hash(&region.terrain), "water": region.water, "corners": region.corners, "objects": region.objects.len(), "textures": region.textures });
        (region.name.clone(), state)
    };
    let tell = || {
        let state = double.state();
        let regions: Value = state.regions.iter().map(entry).collect();
        println!("{}", json!({ "regions": regions, "isPaused": state.is_paused }));
    };
    tell();
    for line in stdin().lines().map_while(Result::ok) {
        obey(&mut double.state(), &line);
        if line == "restart" {
            double.start_added_regions(&folder);
        }
        if line.starts_with("rename") {
            double.install(&folder);
        }
        tell();
    }
}
