//! The console, which never says what came of a line.

use std::fs;

use super::{
    State, Version,
    regions::{element, files_in, with_element},
};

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
            drop(first.map(|region| fs::write(local(path), region.archive(self.version))));
        } else if let Some(path) = after("terrain save ") {
            self.regions[reached]
                .iter()
                .for_each(|region| drop(fs::write(local(path), &region.terrain)));
        } else if let Some(terrain) = after("terrain load ").and_then(|path| fs::read(path).ok()) {
            let held = self.version.holding(&terrain);
            self.regions[reached].iter_mut().for_each(|region| region.terrain = held.clone());
        } else if let Some(path) = after("command-script ") {
            let script = fs::read_to_string(local(path)).unwrap_or_default();
            script
                .lines()
                .filter(|line| !line.starts_with('#'))
                .for_each(|line| self.type_in(line));
        } else if let Some(path) = after("load xml ") {
            self.load_objects(&fs::read_to_string(local(path)).unwrap_or_default(), reached.start);
        } else if let Some(id) = after("delete object id ") {
            // With the root selected, 0.8.1 throws.
            self.selected.iter().for_each(|&index| drop(self.regions[index].objects.remove(id)));
            self.selected.and_then(|index| self.stored_objects.get_mut(&index)?.remove(id));
        } else if let Some(path) = after("load oar --merge --force-parcels ") {
            self.merge(path, true, reached.start);
        } else if let Some(path) = after("load oar --merge ") {
            self.merge(path, false, reached.start);
        } else if line == "backup" {
            reached.for_each(|index| {
                drop(self.stored_objects.insert(index, self.regions[index].objects.clone()))
            });
        } else {
            self.regions.iter_mut().for_each(|region| region.obey(line, self.version));
        }
    }

    /// An id that the region has already is ignored.
    fn load_objects(&mut self, xml: &str, region: usize) {
        for group in xml.lines().filter(|line| line.starts_with("<SceneObjectGroup>")) {
            let part = element(group, "RootPart");
            self.regions[region].objects.entry(element(part, "UUID").into()).or_insert(part.into());
        }
    }

    /// Any archive that names a region erases its telehub. Before 0.9, a parcel that overlaps another is refused.
    fn merge(&mut self, path: &str, with_parcels: bool, region: usize) {
        let Ok(archive) = fs::read(local(path)) else { return };
        let (region, files) = (&mut self.regions[region], files_in(&archive));
        let inside = |folder| {
            files.iter().filter_map(move |(path, content)| {
                Some((path.strip_prefix(folder)?, String::from_utf8_lossy(content)))
            })
        };
        self.assets.extend(inside("assets/").map(|(name, _)| name[..36].to_owned()));
        region
            .telehub
            .take_if(|_| inside("archive.xml").all(|(_, xml)| !xml.contains("<row></row>")));
        if with_parcels && self.version == Version::V0_9 {
            // A merge gives each a new id, which nobody can foresee. The first keeps the old one here, so regions can be compared.
            let id = element(&region.parcels[0], "GlobalID").to_owned();
            region.parcels = inside("landdata/").map(|(_, xml)| xml.into()).collect();
            region.parcels[0] = with_element(&region.parcels[0], "GlobalID", id);
        }
    }
}
