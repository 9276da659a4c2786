//! Which samples belong to a pad, a levelled site, a plot, a road, some water or a border with a neighbour.

use std::{collections::BTreeMap, sync::Arc};

use super::{
    laid::{LaidPlot, Water},
    tiles::{Mask, Place, SAMPLES, Tile, Track, Values},
};
use crate::{base::grid::Grid, land::geometry::line::Point};

/// Level sites whose heights differ by less than these metres count as one.
const SAME_LEVEL: f32 = 0.01;

/// For each sample of a tile: its claim's place in the list, from 1, or [`NOBODY`].
pub(super) type Owners = [u32; SAMPLES];
pub(super) const NOBODY: u32 = 0;

#[derive(Clone)]
pub(super) enum Kind {
    Level(f32),
    Road,
    Border,
    Plot(Arc<LaidPlot>),
    Street,
    Water(Arc<Water>),
    /// With the height of its bed. It holds nothing back, and is known only to warn of what fills it.
    Channel(f32),
}

impl Kind {
    /// Whether later strokes go around it even where sites are not protected.
    pub(super) fn is_firm(&self) -> bool {
        matches!(self, Self::Plot(_) | Self::Street | Self::Water(_))
    }

    pub(super) fn is_a_road(&self) -> bool {
        matches!(self, Self::Road | Self::Street)
    }

    pub(super) fn is_a_stream(&self) -> bool {
        matches!(self, Self::Water(water) if matches!(**water, Water::Stream(_)))
    }
}

/// What a stroke may change of the claimed ground.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    /// The site that it is meant to change, if any.
    pub(super) site: u32,
    /// Pads, levelled sites, roads and borders resist it.
    pub(super) spares_sites: bool,
    /// It may fill a stream's bed, which then runs on beneath it.
    pub(super) crosses_streams: bool,
}

#[derive(Clone)]
pub(super) struct Claim {
    pub(super) kind: Kind,
    /// "the pad at 128,128".
    pub(super) name: String,
    /// A track, and the metres that it reaches to each side. Only what was drawn as a line has one.
    shape: Option<(Arc<Track>, f32)>,
}

impl Claim {
    pub(super) fn along(kind: Kind, name: String, track: Track, reach: f32) -> Self {
        Self { kind, name, shape: Some((track.into(), reach)) }
    }

    pub(super) fn new(kind: Kind, name: String) -> Self {
        Self { kind, name, shape: None }
    }

    /// The metres, up to one, by which each sample of a tile lies inside its true edge.
    pub(super) fn insets(&self, place: Place) -> Values {
        let inside = |(track, reach): &(Arc<Track>, f32)| {
            Some(track.distances(place, *reach)?.map(|metres| (reach - metres).clamp(0.0, 1.0)))
        };
        self.shape.as_ref().and_then(inside).unwrap_or([0.0; SAMPLES])
    }
}

#[derive(Clone, Default)]
pub(super) struct Claims {
    list: Vec<Claim>,
    owners: BTreeMap<Place, Owners>,
    /// The claims whose ground a later stroke has moved, in that order.
    spoilt: Vec<u32>,
}

/// What one stroke changed in the claims.
#[derive(Default)]
pub(super) struct Undo {
    added: usize,
    spoilt: usize,
    pub(super) owners: Vec<(Place, Owners)>,
}

impl Claims {
    pub(super) fn get(&self, owner: u32) -> &Claim {
        &self.list[owner as usize - 1]
    }

    pub(super) fn owners_in(&self, place: Place) -> Option<&Owners> {
        self.owners.get(&place)
    }

    /// The tiles with claims on them, from the row of tiles at `south` to that at `north`.
    pub(super) fn rows(
        &self,
        south: usize,
        north: usize,
    ) -> impl Iterator<Item = (&Place, &Owners)> {
        self.owners.range(Place { y: south, x: 0 }..=Place { y: north, x: usize::MAX })
    }

    pub(super) fn owner_at(&self, x: usize, y: usize) -> u32 {
        let (place, index) = Place::holding(x, y);
        self.owners.get(&place).map_or(NOBODY, |owners| owners[index])
    }

    pub(super) fn owner_near(&self, [x, y]: Point) -> u32 {
        self.owner_at(x.round() as usize, y.round() as usize)
    }

    pub(super) fn near(&self, point: Point) -> Option<&Claim> {
        Some(self.owner_near(point)).filter(|&owner| owner != NOBODY).map(|owner| self.get(owner))
    }

    pub(super) fn kinds(&self) -> impl Iterator<Item = &Kind> {
        self.list.iter().map(|claim| &claim.kind)
    }

    /// Whether two owners are the same road, or sites at the same level. Overlapping strokes make one site.
    pub(super) fn are_one_site(&self, one: u32, other: u32) -> bool {
        one != NOBODY
            && other != NOBODY
            && match (&self.get(one).kind, &self.get(other).kind) {
                (Kind::Level(one), Kind::Level(other)) => (one - other).abs() < SAME_LEVEL,
                (kind, _) => matches!(kind, Kind::Road) && one == other,
            }
    }

    pub(super) fn resists(&self, owner: u32, aim: Aim) -> bool {
        owner != NOBODY
            && match &self.get(owner).kind {
                Kind::Channel(_) => false,
                kind if kind.is_a_stream() => !aim.crosses_streams,
                kind => kind.is_firm() || aim.spares_sites && !self.are_one_site(owner, aim.site),
            }
    }

    /// Claims the samples within its reach, of those owners that it `takes_from`.
    pub(super) fn add_along(
        &mut self,
        claim: Claim,
        land: &Grid,
        undo: &mut Undo,
        takes_from: impl Fn(&Self, u32) -> bool,
    ) {
        let Some((track, reach)) = claim.shape.clone() else { return };
        self.list.push(claim);
        undo.added += 1;
        for place in track.places(land, reach) {
            let Some(metres) = track.distances(place, reach) else { continue };
            self.assign(self.list.len() as u32, place, undo, |claims, index, owner| {
                metres[index] <= reach && takes_from(claims, owner)
            });
        }
    }

    /// Claims the marked samples, whoever has them.
    pub(super) fn add_marked(&mut self, claim: Claim, marked: &[(Place, Mask)], undo: &mut Undo) {
        self.list.push(claim);
        undo.added += 1;
        for (place, mask) in marked {
            self.assign(self.list.len() as u32, *place, undo, |_, index, _| mask[index]);
        }
    }

    /// Claims these samples, each as `[y, x]`. That cannot be undone.
    pub(super) fn add_samples(&mut self, claim: Claim, samples: impl Iterator<Item = [usize; 2]>) {
        self.list.push(claim);
        for (place, index) in samples.map(|[y, x]| Place::holding(x, y)) {
            self.owners.entry(place).or_insert([NOBODY; SAMPLES])[index] = self.list.len() as u32;
        }
    }

    /// Frees the samples that the `tiles` are about to move.
    pub(super) fn release(&mut self, tiles: &[Tile], land: &Grid, undo: &mut Undo) {
        for tile in tiles {
            let present = Tile::of(land, tile.place).heights;
            self.assign(NOBODY, tile.place, undo, |_, index, _| {
                (tile.heights[index] - present[index]).abs() > SAME_LEVEL
            });
        }
    }

    /// Gives `owner` the samples of a tile that `takes` picks by their index and their present owner.
    fn assign(
        &mut self,
        owner: u32,
        place: Place,
        undo: &mut Undo,
        takes: impl Fn(&Self, usize, u32) -> bool,
    ) {
        let before = self.owners.get(&place).copied().unwrap_or([NOBODY; SAMPLES]);
        let after = std::array::from_fn(|index| {
            if takes(self, index, before[index]) { owner } else { before[index] }
        });
        if after != before {
            self.owners.insert(place, after);
            undo.owners.push((place, before));
        }
    }

    /// Whether that is news.
    pub(super) fn mark_spoilt(&mut self, owner: u32, undo: &mut Undo) -> bool {
        let is_new = !self.spoilt.contains(&owner);
        self.spoilt.extend(is_new.then_some(owner));
        undo.spoilt += usize::from(is_new);
        is_new
    }

    pub(super) fn count_spoilt(&self) -> usize {
        self.spoilt.len()
    }

    /// The latest stroke must be undone first.
    pub(super) fn undo(&mut self, undo: Undo) {
        self.list.truncate(self.list.len() - undo.added);
        self.spoilt.truncate(self.spoilt.len() - undo.spoilt);
        self.owners.extend(undo.owners.into_iter().rev());
    }
}
