//! What each kind of change wants of a region's textures, our objects, our plots and the landing point.

use std::path::Path;

use anyhow::Result;

use super::{
    Site,
    dividing::WantedPlots,
    goal::{Goal, Slots, TextureLevels},
    replanting::{Going, WantedLanding, WantedPlanting, without},
};
use crate::{
    dressing::Texture,
    format::{self, Dressing},
    jobs::{Observer, note_of},
    opensim::{Arrival, Corners, Prim, STANDARD_TEXTURES},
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
    pub(super) fn dress(
        &mut self,
        archive: &Path,
        origin: Dressing,
        earlier: EarlierDressing,
        site: &Site,
    ) -> Result<()> {
        let (dressed, bare) = (format::read_built_region(archive, None)?, Bare::of(self, site));
        let keeps_its_layout = earlier == EarlierDressing::GivesWay;
        let plots =
            Some(WantedPlots { plots: dressed.our_plots(), own_parcel: bare.own_parcel.clone() });
        if origin == Dressing::LaidOut {
            self.undress_as(if keeps_its_layout { earlier } else { EarlierDressing::Goes }, bare);
        } else {
            let ours = dressed
                .textures
                .map(|(ids, _)| ids)
                .filter(|ids| ids.iter().all(|&id| Texture::with_id(id).is_some()));
            match ours {
                Some(_) => {
                    self.set_slots(Slots { textures: ours, materials: ours, only_from: None })
                }
                // The region keeps its own textures with their heights. If it has ours, it gets its own back.
                None => {
                    self.set_slots(bare.slots);
                    self.surface
                        .iter_mut()
                        .for_each(|surface| surface.levels = TextureLevels::Own(bare.corners));
                }
            }
            let landing = dressed
                .arrival()
                .filter(|to| to.routing == Arrival::AT_THE_POINT)
                .map(|to| WantedLanding { to, only_from: None });
            self.planting = Some(WantedPlanting { landing, ..WantedPlanting::default() });
        }
        let coming = dressed.our_prims();
        let meshes = format::read_meshes(archive, &coming)?;
        self.planting = self.planting.take().map(|wanted| WantedPlanting {
            coming,
            meshes,
            plots,
            keeps_its_layout,
            ..wanted
        });
        Ok(())
    }

    pub(super) fn undress(&mut self, earlier: EarlierDressing, site: &Site) {
        if earlier != EarlierDressing::Stays {
            self.undress_as(earlier, Bare::of(self, site));
        }
    }

    fn undress_as(
        &mut self,
        earlier: EarlierDressing,
        Bare { slots, landing, own_parcel, .. }: Bare,
    ) {
        let wanted = WantedPlanting {
            plots: Some(WantedPlots { plots: Vec::new(), own_parcel }),
            ..WantedPlanting::default()
        };
        self.planting = Some(if earlier == EarlierDressing::GivesWay {
            self.surface.iter_mut().for_each(|surface| surface.keeps_our_levels = true);
            WantedPlanting { going: Going::WhereTheGroundMoves, keeps_its_layout: true, ..wanted }
        } else {
            self.set_slots(slots);
            WantedPlanting { landing, ..wanted }
        });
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
        let plots = Some(WantedPlots { plots: backup.plots(), own_parcel: bare.own_parcel });
        self.planting =
            Some(WantedPlanting { coming, landing, plots, ..WantedPlanting::default() });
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
        let plots = Some(WantedPlots { plots: before.plots(), own_parcel: before.own_parcel() });
        let plots = plots.filter(|_| sent.is_none_or(|sent| sent.plots() != before.plots()));
        let wanted = WantedPlanting { landing, plots, ..WantedPlanting::default() };
        self.planting = Some(match sent.and_then(|sent| prims_of(sent, observer)) {
            Some(later) => WantedPlanting {
                going: Going::These(without(&later, &earlier)),
                coming: without(&earlier, &later),
                ..wanted
            },
            None => WantedPlanting { coming: earlier, ..wanted },
        });
    }
}

pub(super) fn has_ours(textures: [uuid::Uuid; 4]) -> bool {
    textures.into_iter().any(|id| Texture::with_id(id).is_some())
}

/// What a region had before we dressed it, by its backups.
struct Bare {
    slots: Slots,
    /// The heights of those textures.
    corners: Option<Corners>,
    landing: Option<WantedLanding>,
    own_parcel: Option<String>,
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
        let mut surfaces = all.iter().rev().filter_map(|backup| backup.surface);
        Self {
            slots,
            corners: surfaces
                .find(|surface| !surface.textures.is_some_and(has_ours))
                .map(|own| own.corners),
            landing: to.map(|to| WantedLanding { to, only_from: Some(ours) }),
            own_parcel: all.iter().rev().find_map(Backup::own_parcel),
        }
    }
}
