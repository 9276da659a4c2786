//! What a region is to become, and bringing it there. OpenSim reports success where it failed, so only what is read back counts.

use std::{fs, path::Path};

use anyhow::{Context, Result, bail, ensure};

use uuid::Uuid;

use super::{Site, dressing_goals::has_ours, replanting::WantedPlanting};
use crate::{
    Heightmap,
    base::note::Cure,
    dressing::Texture,
    jobs::Observer,
    opensim::{Corners, TextureHeights},
    sim::{LiveRegion, Surface, quoted},
};

/// OpenSim 0.8 holds heights in whole centimetres.
const SAME_HEIGHT: f32 = 0.011;

pub(super) struct Goal<'a> {
    pub(super) region: &'a LiveRegion,
    /// A `.r32`. If it is temporary, it goes before any restoring starts, so a load that OpenSim gets to late finds nothing.
    pub(super) terrain: Box<dyn AsRef<Path>>,
    /// `None` leaves the water and the textures alone.
    pub(super) surface: Option<WantedSurface>,
    /// `None` leaves our objects and the landing point alone. It needs a `surface`.
    pub(super) planting: Option<WantedPlanting>,
}

pub(super) struct WantedSurface {
    /// `None` keeps the region's own.
    pub(super) water: Option<f32>,
    pub(super) levels: TextureLevels,
    pub(super) slots: Slots,
    /// Heights that were set for our textures stay with them.
    pub(super) keeps_our_levels: bool,
}

/// The textures for a region's ground. `None` keeps what is there.
#[derive(Clone, Copy, Default)]
pub(super) struct Slots {
    pub(super) textures: Option<[Uuid; 4]>,
    pub(super) materials: Option<[Uuid; 4]>,
    /// A slot changes only if it is still as in this. With none, it changes only to or from a texture of ours.
    pub(super) only_from: Option<Surface>,
}

pub(super) enum TextureLevels {
    Kept,
    /// Kept, unless they were set for our textures. Then they become these, from before.
    Own(Option<Corners>),
    Given(Corners),
    /// The fit needs the water level, which may be known only from the backup.
    FittedTo(Heightmap),
}

impl Goal<'_> {
    pub(super) fn file(&self) -> &Path {
        (*self.terrain).as_ref()
    }
}

impl From<Surface> for WantedSurface {
    fn from(surface: Surface) -> Self {
        Self {
            water: Some(surface.water),
            levels: TextureLevels::Given(surface.corners),
            slots: Slots::default(),
            keeps_our_levels: false,
        }
    }
}

impl WantedSurface {
    pub(super) fn in_place_of(&self, old: Surface, observer: &dyn Observer) -> Surface {
        let water = self.water.unwrap_or(old.water);
        let corners = match &self.levels {
            TextureLevels::Kept => old.corners,
            _ if self.keeps_our_levels && old.textures.is_some_and(has_ours) => old.corners,
            TextureLevels::Own(earlier) => {
                earlier.filter(|_| old.textures.is_some_and(has_ours)).unwrap_or(old.corners)
            }
            TextureLevels::Given(corners) => *corners,
            TextureLevels::FittedTo(terrain) => {
                if terrain.extremes().1 <= water {
                    observer.warn(note!(
                        "All of this land lies under the water, which is at {water} m."
                    ));
                }
                [TextureHeights::for_land(terrain, water); 4]
            }
        };
        let Slots { textures, materials, only_from } = self.slots;
        let textures = filled(old.textures, textures, only_from.and_then(|from| from.textures));
        let materials = filled(old.materials, materials, only_from.and_then(|from| from.materials));
        Surface { water, corners, textures, materials }
    }
}

fn filled(
    present: Option<[Uuid; 4]>,
    wanted: Option<[Uuid; 4]>,
    only_from: Option<[Uuid; 4]>,
) -> Option<[Uuid; 4]> {
    let Some((present, wanted)) = present.zip(wanted) else { return present };
    let changes = |slot: usize| match only_from {
        Some(from) => from[slot] == present[slot],
        None => [present[slot], wanted[slot]].into_iter().any(|id| Texture::with_id(id).is_some()),
    };
    Some(std::array::from_fn(|slot| if changes(slot) { wanted[slot] } else { present[slot] }))
}

pub(super) fn heights_in(r32: &[u8]) -> impl Iterator<Item = f32> {
    r32.as_chunks().0.iter().copied().map(f32::from_le_bytes)
}

pub(super) fn read_r32(file: &Path) -> Result<Vec<u8>> {
    fs::read(file).with_context(|| format!("cannot read {}", quoted(file)))
}

pub(super) fn check_holds(region: &LiveRegion, held: &[u8], wanted: &[u8]) -> Result<()> {
    let is_near = |(a, b): (f32, f32)| a.to_bits() == b.to_bits() || (a - b).abs() <= SAME_HEIGHT;
    ensure!(
        held.len() == wanted.len() && heights_in(held).zip(heights_in(wanted)).all(is_near),
        "the land that {:?} holds after the load is not the land that was sent",
        region.name()
    );
    Ok(())
}

/// The height that OpenSim 0.8 cuts down to the whole centimetre nearest to this one.
fn for_whole_centimetres(metres: f32) -> f32 {
    let centimetres = (f64::from(metres) * 100.0).round();
    ((centimetres + 0.5_f64.copysign(centimetres)) / 100.0) as f32
}

impl Site {
    pub(super) fn put_terrain(&self, region: &LiveRegion, r32: &Path) -> Result<()> {
        let wanted = read_r32(r32)?;
        region.load_terrain(r32)?;
        let held = region.terrain(&self.exchange)?;
        check_holds(region, &held, &wanted)?;
        let is_in_centimetres = |metres: f32| (metres * 100.0).round() / 100.0 == metres;
        if held == wanted || !heights_in(&held).all(is_in_centimetres) {
            return Ok(());
        }
        // It has cut off the rest, and so takes a centimetre from half the samples even of a file that it saved itself.
        let rounded = self.exchange.fresh("r32")?;
        let heights = heights_in(&wanted).map(for_whole_centimetres);
        fs::write(&rounded, heights.flat_map(f32::to_le_bytes).collect::<Vec<_>>())
            .with_context(|| format!("cannot write {}", quoted(&rounded)))?;
        region.load_terrain(&rounded)?;
        check_holds(region, &region.terrain(&self.exchange)?, &wanted)
    }

    /// Sends only what differs from the `present` surface.
    pub(super) fn put_surface(
        &self,
        region: &LiveRegion,
        wanted: Surface,
        present: Surface,
    ) -> Result<()> {
        let lines = wanted.lines_from(&present, region.at());
        if lines.is_empty() {
            return Ok(());
        }
        lines.iter().try_for_each(|line| region.type_in_console(line))?;
        let held = self.opensim.save_archive(region, &self.exchange)?.surface;
        let (what, version) = match held {
            _ if !held.has_water_of(&wanted) => ("water level", "0.7.6"),
            _ if !held.has_corners_of(&wanted) => ("texture heights", "0.7.4"),
            _ if !held.has_textures_of(&wanted) => ("ground textures", "0.7.4"),
            _ => return Ok(()),
        };
        let problem = note!(
            "{:?} did not take its {what}. That needs OpenSim {version} or later, and the region to be running at {}, as its file says. The terrain alone can still be loaded",
            region.name(),
            region.at()
        );
        bail!(problem + Cure::TerrainOnly)
    }
}
