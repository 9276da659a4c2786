//! Sculpted edits. Each is a function of the ground and of its line alone, so it does not matter how
//! many points the mouse reported, and it touches only the tiles that it changes.

mod borders;
mod brushes;
mod claims;
mod curve;
mod flatten;
mod gullies;
mod notes;
mod profile;
mod protection;
mod river;
mod road;
mod texture;
mod tiles;

use std::collections::HashMap;

use super::sites::Hold;
use crate::{Pad, Result, Stroke, Tool, base::grid::Grid, land::geometry::line::Point};
pub(in crate::land) use borders::Border;
use claims::{Claim, Claims, Kind, NOBODY, Undo};
use notes::HeldBack;
use protection::Protection;
use texture::Textures;
pub(in crate::land) use tiles::Track;
pub(crate) use tiles::{Place, SIDE as TILE_SIDE, Tile};

/// Metres by which kept ground must turn a stroke aside to be worth a word.
const NOTICEABLE: f32 = 0.5;

/// The settings that sculpting reads.
#[derive(Clone, Copy)]
pub(in crate::land) struct Rules {
    pub(in crate::land) seed: u64,
    pub(in crate::land) water: f32,
    pub(in crate::land) protect: bool,
    pub(in crate::land) refuses_steep_roads: bool,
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
    pub(crate) survey: Option<Survey>,
    pub(crate) notes: Vec<String>,
}

/// The course of a road or a river.
#[derive(Clone)]
pub(crate) struct Survey {
    pub(crate) course: Vec<Point>,
    /// The steepest rise for each metre. A river has none.
    pub(crate) grade: f32,
    /// The most metres that were cut and filled along its middle.
    pub(crate) cut: f32,
    pub(crate) fill: f32,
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
            let claim = Claim::border(format!("the {} border", border.side));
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

    /// A stroke that fails leaves the land as it was.
    pub(crate) fn carve(&mut self, land: &mut Grid, stroke: &Stroke) -> Result<Cut> {
        let (mut cut, target) = (Cut::default(), self.target_of(stroke));
        let (mut tiles, kind) = self.shape(land, stroke, &mut cut)?;
        let track = cut
            .survey
            .as_ref()
            .map_or_else(|| brushes::track_of(stroke), |survey| Track(survey.course.clone()));
        // Restoring is the way to take a site away.
        let is_restoring = stroke.tool == Tool::Restore;
        let places: Vec<Place> = tiles.iter().map(|tile| tile.place).collect();
        if !is_restoring && let Some(protection) = self.protection(&places, target, land) {
            let allowed = protection.allowed(&tiles, land, !promises_a_shape(stroke));
            let held = HeldBack { stroke, wanted: &tiles, allowed: &allowed };
            cut.notes.extend(held.note(&track, land, self.rules.water, &protection));
            tiles = allowed;
        }
        let kept_ground_note = self.spare_kept_ground(&mut tiles, land, stroke);
        cut.notes.extend(kept_ground_note);
        if is_restoring {
            self.claims.release(&tiles, land, &mut cut.claims);
        } else {
            cut.notes.extend(notes::on_spoilt_sites(
                stroke,
                target,
                &tiles,
                land,
                &mut self.claims,
                &mut cut.claims,
            ));
        }
        if let Some(kind) = kind {
            let site = if kind == Kind::Road { "road" } else { "levelled site" };
            let name = format!("the {site} of edit {}", stroke.written.number);
            let claim = Claim::along(kind, name, track, 0.5 * stroke.width);
            let takes_from =
                |claims: &Claims, owner| !(self.rules.protect && claims.resists(owner, target));
            self.claims.add_along(claim, land, &mut cut.claims, takes_from);
        }
        for tile in &mut tiles {
            tile.swap_with(land);
            self.unsculpted.entry(tile.place).or_insert_with(|| tile.clone());
        }
        Ok(Cut { before: tiles, ..cut })
    }

    /// The site that a stroke is meant to change: the one on which a brush starts, or a flatten with its own height.
    fn target_of(&self, stroke: &Stroke) -> u32 {
        let may_aim = !promises_a_shape(stroke) || stroke.height.is_some();
        if may_aim { self.claims.owner_near(stroke.points[0]) } else { NOBODY }
    }

    fn protection(&self, places: &[Place], target: u32, land: &Grid) -> Option<Protection<'_>> {
        self.rules.protect.then(|| Protection::round(places, &self.claims, target, land))?
    }

    /// The tiles as the stroke alone would have them, and the kind of site that it makes.
    fn shape(
        &self,
        land: &Grid,
        stroke: &Stroke,
        cut: &mut Cut,
    ) -> Result<(Vec<Tile>, Option<Kind>)> {
        let water = self.rules.water;
        Ok(match stroke.tool {
            Tool::Road => (self.lay_road(land, stroke, cut)?, Some(Kind::Road)),
            Tool::River => {
                let (tiles, survey) = river::dig(land, stroke, water, self.textures.broad());
                cut.survey = Some(survey);
                (tiles, None)
            }
            Tool::Flatten => {
                let level = flatten::level_of(stroke, land, water);
                // A typed height under water is dredging, unless the site is meant to be dry.
                if level < water && (stroke.dry || stroke.height.is_none()) {
                    cut.notes.push(format!("{} is level at {level:.1} m, under the water at {water} m. For a dry site, give it a greater height.", notes::subject(stroke)));
                }
                (flatten::flatten(land, stroke, level), Some(Kind::Level(level)))
            }
            _ => (self.brush(land, stroke), None),
        })
    }

    /// Gives a note if that bends a shape that the stroke promises.
    fn spare_kept_ground(
        &self,
        tiles: &mut [Tile],
        land: &Grid,
        stroke: &Stroke,
    ) -> Option<String> {
        let (hold, mut turned_aside) = (self.hold.as_ref()?, 0.0f32);
        for tile in tiles {
            for (index, height) in tile.heights.iter_mut().enumerate() {
                let (x, y) = tile.place.sample(index);
                let held = hold.limit(x, y, *height, land[[y, x]]);
                turned_aside = turned_aside.max((held - std::mem::replace(height, held)).abs());
            }
        }
        (promises_a_shape(stroke) && turned_aside > NOTICEABLE).then(|| {
            format!(
                "The ground at a kept build stays as it is, so {} gives way there.",
                stroke.title()
            )
        })
    }
}

fn promises_a_shape(stroke: &Stroke) -> bool {
    stroke.tool.follows_a_curve() || stroke.tool == Tool::Flatten
}
