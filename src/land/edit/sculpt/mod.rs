//! Sculpted edits. Each is a function of the ground and of its line alone, so it does not matter how
//! many points the mouse reported, and it touches only the tiles that it changes.

mod beach;
mod borders;
mod brushes;
mod channel;
mod claims;
mod curve;
mod downhill;
mod flatten;
mod frontage;
mod gullies;
pub(crate) mod laid;
mod notes;
mod plot;
mod pond;
mod profile;
mod protection;
mod river;
mod road;
mod stream;
mod stream_bed;
mod street;
mod texture;
mod tiles;
mod way;

use std::collections::HashMap;

use super::sites::Hold;
use crate::{Pad, Result, Stroke, Tool, base::grid::Grid, land::geometry::line::Point};
pub(in crate::land) use borders::Border;
use claims::{Aim, Claim, Claims, Kind, NOBODY, Undo};
use laid::{Laid, Survey};
use notes::HeldBack;
use protection::Protection;
pub(crate) use street::roads_across;
use texture::Textures;
use tiles::Mask;
pub(in crate::land) use tiles::Track;
pub(crate) use tiles::{Place, SIDE as TILE_SIDE, Tile};

/// Metres by which kept ground must turn a stroke aside to be worth a word.
const NOTICEABLE: f32 = 0.5;

/// The settings that sculpting reads.
pub(in crate::land) struct Rules {
    pub(in crate::land) seed: u64,
    pub(in crate::land) water: f32,
    pub(in crate::land) protect: bool,
    pub(in crate::land) refuses_steep_roads: bool,
    /// More is held than the ground of builds.
    pub(in crate::land) keeps_land: bool,
    /// The south-west and north-east corners of each region that gets new land.
    pub(in crate::land) regions: Vec<[Point; 2]>,
}

impl Rules {
    fn is_on_the_land(&self, point: Point) -> bool {
        let holds = |[low, high]: &[Point; 2]| {
            (0..2).all(|axis| (low[axis]..high[axis]).contains(&point[axis]))
        };
        self.regions.iter().any(holds)
    }
}

/// Carves strokes into one land, in their order.
pub(crate) struct Sculptor {
    rules: Rules,
    textures: Textures,
    hold: Option<Hold>,
    borders: Vec<Border>,
    claims: Claims,
    /// Those of the pads and the borders alone.
    first_claims: Claims,
    /// Each tile that has been sculpted, as it was before.
    unsculpted: HashMap<Place, Tile>,
}

/// What one stroke did.
#[derive(Default)]
pub(crate) struct Cut {
    /// The tiles that it changed, as they were.
    pub(crate) before: Vec<Tile>,
    claims: Undo,
    pub(crate) laid: Laid,
    pub(crate) notes: Vec<String>,
}

/// The ground as a stroke alone would have it.
#[derive(Default)]
struct Shaped {
    tiles: Vec<Tile>,
    /// What it claims along its line, if anything.
    kind: Option<Kind>,
    /// What it claims besides. Protected ground nearby does not hold those samples back.
    exact: Vec<(Claim, Vec<(Place, Mask)>)>,
}

impl From<Vec<Tile>> for Shaped {
    fn from(tiles: Vec<Tile>) -> Self {
        Self { tiles, ..Self::default() }
    }
}

impl Shaped {
    /// Calls `visit` with a tile's place in the list, and the index of each of its exact samples.
    fn each_exact(&self, mut visit: impl FnMut(usize, usize)) {
        if self.exact.is_empty() {
            return;
        }
        let listed: HashMap<Place, usize> =
            self.tiles.iter().map(|tile| tile.place).zip(0..).collect();
        for (place, mask) in self.exact.iter().flat_map(|(_, marked)| marked) {
            let Some(&tile) = listed.get(place) else { continue };
            (0..mask.len()).filter(|&index| mask[index]).for_each(|index| visit(tile, index));
        }
    }
}

impl Cut {
    /// The tiles of 1 KB that it keeps for undoing.
    pub(crate) fn size(&self) -> usize {
        self.before.len() + self.claims.owners.len()
    }

    /// Frees those. After that, only [`Sculptor::start_again`] undoes it.
    pub(crate) fn forget(&mut self) {
        (self.before, self.claims) = Default::default();
    }
}

impl Sculptor {
    /// Each pad comes with its name. The `land` has them levelled already.
    pub(in crate::land) fn new(
        rules: Rules,
        land: &Grid,
        pads: impl Iterator<Item = (Pad, String)>,
        borders: Vec<Border>,
        hold: Option<Hold>,
    ) -> Self {
        let (mut claims, undo) = (Claims::default(), &mut Undo::default());
        for (pad, name) in pads {
            let kind = Kind::Level(super::pads::height_in(land, &pad));
            let claim =
                Claim::along(kind, name, Track::through(&[[pad.x, pad.y]], 0.0), pad.radius);
            claims.add_along(claim, land, undo, |_, _| true);
        }
        for border in borders.iter().filter(|_| rules.protect) {
            let claim = Claim::new(Kind::Border, border.name());
            claims.add_samples(claim, border.samples.iter().map(|(at, _)| *at));
        }
        let (textures, first_claims) = (Textures::new(rules.seed), claims.clone());
        Self { rules, textures, hold, borders, claims, first_claims, unsculpted: HashMap::new() }
    }

    /// Takes back the latest stroke, and gives the tiles to swap into the land.
    pub(crate) fn undo(&mut self, cut: Cut) -> Vec<Tile> {
        self.claims.undo(cut.claims);
        cut.before
    }

    /// Takes back every stroke, and gives the tiles to swap into the land.
    pub(crate) fn start_again(&mut self) -> Vec<Tile> {
        self.claims = self.first_claims.clone();
        self.unsculpted.values().cloned().collect()
    }

    /// What there is to say once all strokes are carved.
    pub(crate) fn last_notes(&self, land: &Grid) -> impl Iterator<Item = String> {
        let steps = self.borders.iter().filter_map(|border| border.note_on_step(land));
        notes::on_unnamed_sites(&self.claims).into_iter().chain(steps)
    }

    /// A stroke that fails leaves the land as it was. A street leaves room for the `later_roads`.
    pub(crate) fn carve(
        &mut self,
        land: &mut Grid,
        stroke: &Stroke,
        later_roads: &[Stroke],
    ) -> Result<Cut> {
        let (mut cut, aim) = (Cut::default(), self.aim_of(stroke));
        let shaped = self.shape(land, stroke, later_roads, &mut cut)?;
        let surveyed = cut.laid.survey.as_ref().map(|survey| Track(survey.course.clone()));
        let track = surveyed.unwrap_or_else(|| brushes::track_of(stroke));
        let places: Vec<Place> = shaped.tiles.iter().map(|tile| tile.place).collect();
        let mut allowed = None;
        if let Some(protection) = self.protection(&places, aim, land) {
            let tiles =
                allowed.insert(protection.allowed(&shaped.tiles, land, !promises_a_shape(stroke)));
            let held = HeldBack { stroke, wanted: &shaped.tiles, allowed: tiles };
            cut.notes.extend(held.note(&track, land, self.rules.water, &protection));
            shaped.each_exact(|tile, index| {
                tiles[tile].heights[index] = shaped.tiles[tile].heights[index]
            });
        }
        if let Some(hold) = &self.hold {
            let tiles = allowed.get_or_insert_with(|| shaped.tiles.clone());
            cut.notes.extend(spare_kept_ground(
                hold,
                tiles,
                &shaped,
                land,
                stroke,
                self.rules.keeps_land,
            )?);
        }
        let Shaped { tiles, kind, exact } = shaped;
        let mut tiles = allowed.unwrap_or(tiles);
        if aim.crosses_streams {
            self.only_fill_streams(&mut tiles, land);
        }
        // Restoring is the way to take a site away.
        if stroke.tool == Tool::Restore {
            self.claims.release(&tiles, land, &mut cut.claims);
        } else {
            let claims = &mut self.claims;
            cut.notes.extend(notes::on_spoilt_sites(
                stroke,
                aim.site,
                &tiles,
                land,
                claims,
                &mut cut.claims,
            ));
        }
        if let Some(kind) = kind {
            self.claim_along(kind, track, stroke, aim, land, &mut cut.claims);
        }
        for (claim, marked) in exact {
            self.claims.add_marked(claim, &marked, &mut cut.claims);
        }
        for tile in &mut tiles {
            tile.swap_with(land);
            self.unsculpted.entry(tile.place).or_insert_with(|| tile.clone());
        }
        Ok(Cut { before: tiles, ..cut })
    }

    /// A stroke is meant to change the site on which it starts, if it is a brush or a flatten with its own height.
    fn aim_of(&self, stroke: &Stroke) -> Aim {
        let may_aim =
            !promises_a_shape(stroke) || stroke.tool == Tool::Flatten && stroke.height.is_some();
        Aim {
            site: if may_aim { self.claims.owner_near(stroke.points[0]) } else { NOBODY },
            spares_sites: self.rules.protect && stroke.tool != Tool::Restore,
            crosses_streams: stroke.tool.lays_a_road(),
        }
    }

    fn protection(&self, places: &[Place], aim: Aim, land: &Grid) -> Option<Protection<'_>> {
        let may_resist = aim.spares_sites || self.claims.kinds().any(Kind::is_firm);
        may_resist.then(|| Protection::round(places, &self.claims, aim, land))?
    }

    fn claim_along(
        &mut self,
        kind: Kind,
        track: Track,
        stroke: &Stroke,
        aim: Aim,
        land: &Grid,
        undo: &mut Undo,
    ) {
        let site = if stroke.tool == Tool::Flatten {
            "levelled site".into()
        } else {
            stroke.tool.to_string()
        };
        let takes_from = |claims: &Claims, owner| match stroke.tool {
            Tool::Channel => owner == NOBODY,
            _ => !claims.resists(owner, Aim { crosses_streams: false, ..aim }),
        };
        let name = format!("the {site} of edit {}", stroke.written.number);
        self.claims.add_along(
            Claim::along(kind, name, track, 0.5 * stroke.width),
            land,
            undo,
            takes_from,
        );
    }

    fn shape(
        &self,
        land: &Grid,
        stroke: &Stroke,
        later_roads: &[Stroke],
        cut: &mut Cut,
    ) -> Result<Shaped> {
        let water = self.rules.water;
        let claiming = |tiles: Vec<Tile>, kind| Shaped { kind: Some(kind), ..tiles.into() };
        Ok(match stroke.tool {
            Tool::Road => claiming(self.lay_road(land, stroke, cut)?.tiles, Kind::Road),
            Tool::Street => self.lay_street(land, stroke, later_roads, cut)?,
            Tool::Plot => self.level_plot(land, stroke, cut)?,
            Tool::Pond => self.dig_pond(land, stroke, cut)?,
            Tool::Stream => self.run_stream(land, stroke, cut)?,
            Tool::Beach => beach::shelve(land, stroke, water, cut).into(),
            Tool::Channel => {
                let bed = water - stroke.strength();
                claiming(channel::dredge(land, stroke, bed, cut), Kind::Channel(bed))
            }
            Tool::River => {
                let (tiles, survey) = river::dig(land, stroke, water, self.textures.broad());
                cut.laid.survey = Some(survey);
                tiles.into()
            }
            Tool::Flatten => {
                let level = flatten::level_of(stroke, land, water);
                // A typed height under water is dredging, unless the site is meant to be dry.
                if level < water && (stroke.dry || stroke.height.is_none()) {
                    cut.notes.push(notes::on_a_wet_site(stroke, level, water));
                }
                claiming(flatten::flatten(land, stroke, level), Kind::Level(level))
            }
            _ => self.brush(land, stroke).into(),
        })
    }

    /// A cutting would leave a stream's water in the air.
    fn only_fill_streams(&self, tiles: &mut [Tile], land: &Grid) {
        for tile in tiles {
            for (index, &owner) in
                self.claims.owners_in(tile.place).into_iter().flatten().enumerate()
            {
                if owner != NOBODY && self.claims.get(owner).kind.is_a_stream() {
                    let (x, y) = tile.place.sample(index);
                    tile.heights[index] = tile.heights[index].max(land[[y, x]]);
                }
            }
        }
    }
}

/// Gives a note if that bends a shape that the stroke promises. A pond cannot give way.
fn spare_kept_ground(
    hold: &Hold,
    tiles: &mut [Tile],
    shaped: &Shaped,
    land: &Grid,
    stroke: &Stroke,
    keeps_land: bool,
) -> Result<Option<String>> {
    let (mut turned_aside, mut is_exact, mut moves) = (0.0f32, true, false);
    for tile in &mut *tiles {
        for (index, height) in tile.heights.iter_mut().enumerate() {
            let (x, y) = tile.place.sample(index);
            let held = hold.limit(x, y, *height, land[[y, x]]);
            moves |= held != land[[y, x]];
            turned_aside = turned_aside.max((held - std::mem::replace(height, held)).abs());
        }
    }
    shaped.each_exact(|tile, index| {
        is_exact &= tiles[tile].heights[index] == shaped.tiles[tile].heights[index]
    });
    let (near, ground) = match keeps_land {
        true => ("land that is kept", "Kept land"),
        false => ("a build whose ground is kept", "The ground at a kept build"),
    };
    if stroke.tool == Tool::Pond && !is_exact {
        return Err(
            stroke.fault(format!("it is too near {near}. Move it away, or make it narrower"))
        );
    }
    let gives_way = !is_exact || promises_a_shape(stroke) && turned_aside > NOTICEABLE;
    Ok(match keeps_land && !moves && turned_aside > 0.0 {
        true => Some(format!("{ground} stays as it is, so {} changes nothing.", stroke.title())),
        false => gives_way
            .then(|| format!("{ground} stays as it is, so {} gives way there.", stroke.title())),
    })
}

fn promises_a_shape(stroke: &Stroke) -> bool {
    stroke.tool.follows_a_curve()
        || matches!(stroke.tool, Tool::Flatten | Tool::Plot | Tool::Pond | Tool::Beach)
}
