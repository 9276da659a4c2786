//! `simterra sim`, against the stand-in for OpenSim.

mod dressing;
mod earlier_land;
mod faults;
mod loading;
mod parcels;
mod settings;
mod simulators;
mod storing;
mod versions;

use std::{fs, path::PathBuf, thread, time::Duration};

use serde_json::Value;

use crate::{
    double::{Double, PASSWORD, Region, Version},
    support::{Desk, Run},
};

/// Every kind of letter that a name must survive.
pub(crate) const ODD_NAME: &str = "Île d'Été & <co>/2";

const PAIR: [(&str, [i64; 2], usize); 2] =
    [("Home", [1000, 1000], 256), (ODD_NAME, [1001, 1000], 256)];

/// A desk with OpenSim in its folder `Open Sim é`.
pub(crate) struct Grid {
    pub(crate) desk: Desk,
    pub(crate) double: Double,
    pub(crate) original: Vec<Region>,
}

impl Grid {
    pub(crate) fn of(regions: &[(&str, [i64; 2], usize)]) -> Self {
        Self::running(Version::V0_9, regions)
    }

    fn running(version: Version, regions: &[(&str, [i64; 2], usize)]) -> Self {
        let region = |&(name, at, size)| {
            let region = Region::new(name, at, size);
            Region { terrain: version.holding(&region.terrain), ..region }
        };
        let original: Vec<_> = regions.iter().map(region).collect();
        let (desk, double) = (Desk::new(), Double::start(0, original.clone()));
        double.state().version = version;
        double.install(&desk.path("Open Sim é"));
        desk.put_terrain("new.r32", &crate::support::marker());
        Self { desk, double, original }
    }

    pub(crate) fn pair() -> Self {
        Self::of(&PAIR)
    }

    fn line(line: &str) -> String {
        format!("sim {line} --opensim 'Open Sim é' --dir data")
    }

    fn run(&self, line: &str) -> Run {
        let run = self.desk.run(&Self::line(line));
        assert!(
            !run.out.contains(&PASSWORD[..6]) && !run.err.contains(&PASSWORD[..6]),
            "{line} shows the password"
        );
        run
    }

    #[track_caller]
    fn ok(&self, line: &str) -> Run {
        let run = self.run(line);
        assert_eq!(run.code, 0, "{line}: {}", run.err);
        run
    }

    #[track_caller]
    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{line} --json")).out).unwrap()
    }

    /// The command must fail, say each of `words`, and leave every region as it was.
    #[track_caller]
    fn fails(&self, line: &str, words: &[&str]) {
        let before = self.regions();
        let run = self.run(line);
        assert!(
            run.code != 0 && words.iter().all(|word| run.err.contains(word)),
            "{line}: {}",
            run.err
        );
        assert!(self.regions() == before, "{line} changed a region");
    }

    pub(crate) fn regions(&self) -> Vec<Region> {
        self.double.state().regions.clone()
    }

    pub(crate) fn is_as_it_was(&self) -> bool {
        self.regions() == self.original
    }

    /// The names of the calls since this was last asked.
    pub(crate) fn take_calls(&self) -> Vec<String> {
        std::mem::take(&mut self.double.state().calls).iter().map(|call| call.name()).collect()
    }

    pub(crate) fn wait_until_paused(&self) {
        let is_paused = |_| {
            thread::sleep(Duration::from_millis(5));
            self.double.state().is_paused
        };
        assert!((0..12_000).any(is_paused));
    }

    fn in_bin(&self, name: &str) -> PathBuf {
        self.desk.path("Open Sim é/bin").join(name)
    }

    pub(crate) fn put(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.in_bin(name).parent().unwrap()).unwrap();
        fs::write(self.in_bin(name), content).unwrap();
    }
}
