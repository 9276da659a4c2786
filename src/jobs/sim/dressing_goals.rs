//! What each kind of change wants of a region's textures, our objects and the landing point.

use std::path::Path;

use anyhow::Result;

use super::{
    Site,
    goal::{Goal, Slots, TextureLevels},
    replanting::{Going, WantedLanding, WantedPlanting, without},
};
use crate::{
    dressing::Texture,
    format,
    jobs::{Observer, note_of},
    opensim::{Arrival, Prim, STANDARD_TEXTURES},
    sim::{Backup, Occasion},
};

/// What becomes of an earlier dressing when bare land is loaded.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum EarlierDressing {
    Stays,
    /// The land is the region's own, changed here and there.
    GivesWay,
    Goes,
}

/// The land is worth more than its plants, so it comes back without them.
fn prims_of(backup: &Backup, observer: &dyn Observer) -> Option<Vec<Prim>> {
    backup
        .prims()
        .inspect_err(|error| {
            observer
                .warn(note!("Some plants and rocks may be wrong, since ") + note_of(error) + ".")
        })
        .ok()
}

impl Goal<'_> {
    fn set_slots(&mut self, slots: Slots) {
        self.surface.iter_mut().for_each(|surface| surface.slots = slots);
    }

    /// With what is in an `archive` that we dressed.
    pub(super) fn dress(&mut self, archive: &Path, site: &Site) -> Result<()> {
        let dressed = format::read_built_region(archive, None)?;
        let ours = dressed
            .textures
            .map(|(ids, _)| ids)
            .filter(|ids| ids.iter().all(|&id| Texture::with_id(id).is_some()));
        match ours {
            Some(_) => self.set_slots(Slots { textures: ours, materials: ours, only_from: None }),
            None => self.own_textures(site),
        }
        let landing = dressed.arrival().map(|to| WantedLanding { to, only_from: None });
        self.planting =
            Some(WantedPlanting { going: Going::All, coming: dressed.our_prims(), landing });
        Ok(())
    }

    /// The region keeps its own textures with their heights. If it has ours, it gets its own back.
    fn own_textures(&mut self, site: &Site) {
        let Bare { slots, .. } = Bare::of(self, site);
        let own = site
            .backups
            .all_of(self.region, &site.opensim)
            .iter()
            .rev()
            .filter_map(|backup| backup.surface)
            .find(|surface| !surface.textures.is_some_and(has_ours));
        self.set_slots(slots);
        self.surface
            .iter_mut()
            .for_each(|surface| surface.levels = TextureLevels::Own(own.map(|own| own.corners)));
    }

    pub(super) fn undress(&mut self, earlier: EarlierDressing, site: &Site) {
        self.planting = match earlier {
            EarlierDressing::Stays => None,
            EarlierDressing::GivesWay => {
                self.surface.iter_mut().for_each(|surface| surface.keeps_our_levels = true);
                Some(WantedPlanting {
                    going: Going::WhereTheGroundMoves,
                    ..WantedPlanting::default()
                })
            }
            EarlierDressing::Goes => {
                let Bare { slots, landing } = Bare::of(self, site);
                self.set_slots(slots);
                Some(WantedPlanting { landing, ..WantedPlanting::default() })
            }
        };
    }

    /// As the region was dressed at the time of a `backup`, or bare if it was.
    pub(super) fn dress_as_in(&mut self, backup: &Backup, site: &Site, observer: &dyn Observer) {
        let bare = Bare::of(self, site);
        let known = backup.surface.filter(|surface| surface.textures.is_some());
        self.set_slots(known.map_or(bare.slots, |surface| Slots {
            textures: surface.textures,
            materials: surface.materials.or(surface.textures),
            only_from: None,
        }));
        let coming = prims_of(backup, observer).unwrap_or_default();
        let landing = backup
            .landing()
            .map(|to| WantedLanding { to, only_from: None })
            .or(bare.landing.filter(|_| coming.is_empty()));
        self.planting = Some(WantedPlanting { going: Going::All, coming, landing });
    }

    /// Takes back only what the load itself changed, from `before` to what it `sent`. That is not known if it was cut off.
    pub(super) fn take_back(
        &mut self,
        before: &Backup,
        sent: Option<&Backup>,
        observer: &dyn Observer,
    ) {
        let Some(old) = before.surface else { return };
        self.set_slots(Slots {
            textures: old.textures,
            materials: old.materials,
            only_from: sent.and_then(|sent| sent.surface),
        });
        let only_from = sent.map(|sent| sent.landing().into_iter().collect());
        let landing = before.landing().map(|to| WantedLanding { to, only_from });
        let earlier = prims_of(before, observer).unwrap_or_default();
        self.planting = Some(match sent.and_then(|sent| prims_of(sent, observer)) {
            Some(later) => WantedPlanting {
                going: Going::These(without(&later, &earlier)),
                coming: without(&earlier, &later),
                landing,
            },
            None => WantedPlanting { going: Going::All, coming: earlier, landing },
        });
    }
}

pub(super) fn has_ours(textures: [uuid::Uuid; 4]) -> bool {
    textures.into_iter().any(|id| Texture::with_id(id).is_some())
}

/// What a region had before we dressed it, by its backups.
struct Bare {
    slots: Slots,
    landing: Option<WantedLanding>,
}

impl Bare {
    fn of(goal: &Goal, site: &Site) -> Self {
        let all = site.backups.all_of(goal.region, &site.opensim);
        let own = all
            .iter()
            .rev()
            .filter_map(|backup| backup.surface)
            .find(|surface| surface.textures.is_some_and(|ids| !has_ours(ids)));
        let textures = own.and_then(|own| own.textures).or(Some(STANDARD_TEXTURES));
        let slots = Slots {
            textures,
            materials: own.and_then(|own| own.materials).or(textures),
            only_from: None,
        };

        let was_dressed = |backup: &&Backup| {
            backup.occasion() == Occasion::Sent
                && (backup.has_prims()
                    || backup.surface.and_then(|surface| surface.textures).is_some_and(has_ours))
        };
        let ours: Vec<Arrival> =
            all.iter().filter(was_dressed).filter_map(Backup::landing).collect();
        let mut earlier = all
            .iter()
            .rev()
            .filter(|backup| backup.occasion().is_before_a_change())
            .filter_map(Backup::landing);
        let to = earlier.find(|landing| !ours.iter().any(|ours| ours.is_same_as(landing)));
        Self { slots, landing: to.map(|to| WantedLanding { to, only_from: Some(ours) }) }
    }
}
