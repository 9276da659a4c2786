//! Finding out which regions answer.

use std::thread;

use super::Site;
use crate::{
    base::note::Note,
    jobs::note_of,
    sim::{Fault, LiveRegion},
};

/// DreamGrid may have hundreds, and each that is asleep takes two seconds to show it.
const SIMULATORS_AT_ONCE: usize = 256;

impl Site {
    /// Each region, and why it does not answer. Only saving its terrain proves that one is there.
    pub(crate) fn survey(&self) -> Vec<(&LiveRegion, Option<Note>)> {
        let mut regions: Vec<&LiveRegion> = self.opensim.regions.iter().collect();
        regions.sort_by_key(|region| region.simulator());
        let simulators: Vec<_> = regions
            .chunk_by(|a, b| a.simulator().is_some() && a.simulator() == b.simulator())
            .collect();
        let mut found = Vec::new();
        for batch in simulators.chunks(SIMULATORS_AT_ONCE) {
            thread::scope(|scope| {
                let asking: Vec<_> =
                    batch.iter().map(|regions| scope.spawn(|| self.ask(regions))).collect();
                found.extend(
                    asking
                        .into_iter()
                        .flat_map(|asked| asked.join().expect("asking does not panic")),
                );
            });
        }
        found.sort_by_key(|(region, _)| region.name().to_lowercase());
        found
    }

    fn ask<'a>(&self, regions: &[&'a LiveRegion]) -> Vec<(&'a LiveRegion, Option<Note>)> {
        let mut general = None;
        let mut problem_of = |region: &LiveRegion| {
            general.clone().or_else(|| {
                let error = region.save_terrain(&self.exchange).err()?;
                general = error
                    .downcast_ref()
                    .filter(|fault: &&Fault| fault.is_general())
                    .map(Fault::note);
                Some(note_of(&error))
            })
        };
        regions.iter().map(|&region| (region, problem_of(region))).collect()
    }
}
