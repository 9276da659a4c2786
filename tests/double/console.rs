//! The console, which never says what came of a line.

use std::fs;

use super::{State, Version};

/// A program under Wine sees this computer's files on drive Z.
pub(super) fn local(path: &str) -> String {
    path.strip_prefix("Z:")
        .filter(|_| cfg!(unix))
        .map_or(path.into(), |rest| rest.replace('\\', "/"))
}

impl State {
    pub(crate) fn type_in(&mut self, line: &str) {
        if self.ignored_lines.iter().any(|start| line.starts_with(start)) {
            return;
        }
        let after = |command: &str| Some(line.strip_prefix(command)?.trim_matches('"'));
        // With the root selected, a terrain command goes to each region in turn.
        let reached = self.selected.map_or(0..self.regions.len(), |index| index..index + 1);
        if let Some(name) = after("change region ") {
            let is_meant = |own: &str| {
                own == name || self.version != Version::V0_9 && own.eq_ignore_ascii_case(name)
            };
            let found = self.regions.iter().position(|region| is_meant(&region.name));
            self.selected = if name == "root" { None } else { found.or(self.selected) };
        } else if let Some(path) = after("save oar --noassets ") {
            let first = self.regions.get(reached.start).filter(|_| !self.is_starting);
            drop(first.map(|region| fs::write(local(path), region.archive())));
        } else if let Some(path) = after("terrain save ") {
            self.regions[reached]
                .iter()
                .for_each(|region| drop(fs::write(local(path), &region.terrain)));
        } else if let Some(terrain) = after("terrain load ").and_then(|path| fs::read(path).ok()) {
            let held = self.version.holding(&terrain);
            self.regions[reached].iter_mut().for_each(|region| region.terrain = held.clone());
        } else {
            self.regions.iter_mut().for_each(|region| region.obey(line));
        }
    }
}
