//! What the page needs to draw a dressing exactly as it will be sent.

use std::{collections::BTreeMap, sync::Arc};

use anyhow::Context;
use axum::body::Bytes;
use tokio::task::spawn_blocking;
use uuid::Uuid;

use super::{
    floats::WithFloats,
    table::{Png, replies},
};
use crate::{
    Choice, Dressed,
    base::grid,
    dressing::{Piece, ROCK_SHAPES, RockShape, Texture},
    jobs::view::View,
    opensim::{Look, Prim, SheetKind, Species, mesh::Vertex},
    studio::{App, failure::Reply, wording},
};

/// Of a rock's four levels of detail, the page draws these, from far and from near.
const ROCK_LEVELS: [usize; 2] = [1, 3];

replies! {
    pub(super) struct AboutDressing {
        prims: usize,
        sheets: Vec<Sheet>,
        budget: usize,
        /// For each region: x, y, and the degrees from north that a visitor faces.
        landings: Vec<[f32; 3]>,
        sand_line: f32,
        rock_line: f32,
        /// Those of the land's notes that are about its dressing.
        notes: Vec<String>,
    }

    /// All the road or all the water that has one look.
    struct Sheet {
        texture: String,
        opacity: f32,
        /// The repeats of its texture that slide by in a second.
        flow: f32,
        corners: usize,
    }

    pub(super) struct Models {
        /// Each one's name, and whether it is a patch of tufts. The rock shapes are numbered after them.
        species: Vec<(&'static str, bool)>,
        rock_shapes: usize,
        /// How many corners each shape has, from far and from near.
        rock_corners: [usize; 2],
    }
}

fn by_look(dressed: &Dressed) -> BTreeMap<(SheetKind, Uuid), Vec<&Piece>> {
    let mut looks = BTreeMap::<_, Vec<_>>::new();
    for piece in &dressed.pieces {
        if let Look::Sheet { kind, texture, .. } = piece.prim.look {
            looks.entry((kind, texture)).or_default().push(piece);
        }
    }
    looks
}

impl AboutDressing {
    pub(super) fn of(dressed: &Dressed) -> Self {
        let landings = dressed.regions.iter().filter_map(|(square, scenery)| {
            let arrival = scenery.arrival?;
            let [x, y, _] = square.on_the_land(arrival.at);
            Some([x, y, arrival.facing()])
        });
        let [sand_line, rock_line] = dressed.lines;
        let sheets = by_look(dressed).into_iter().map(|((kind, texture), pieces)| {
            let (opacity, flow) = kind.opacity_and_flow();
            let corners = pieces.iter().map(|piece| piece.mesh.corners.len()).sum();
            Sheet {
                texture: texture.to_string(),
                opacity: f32::from(opacity) / 255.0,
                flow,
                corners,
            }
        });
        Self {
            prims: dressed.prims(),
            sheets: sheets.collect(),
            budget: dressed.budget,
            landings: landings.collect(),
            sand_line,
            rock_line,
            notes: dressed
                .typed_notes
                .iter()
                .chain(&dressed.typed_warnings)
                .filter_map(wording::of_note)
                .collect(),
        }
    }
}

/// How many plants and rocks there are to draw, and the texture of the rocks.
pub(super) fn models_of(View { dressed, kept_prims, .. }: &View) -> (usize, Option<String>) {
    let new = dressed.iter().flat_map(Dressed::prims_on_the_land).filter(|prim| !prim.is_a_sheet());
    let all: Vec<Prim> = new.chain(kept_prims.iter().copied()).collect();
    (all.len(), all.iter().find_map(|prim| prim.assets().nth(1)).map(|id| id.to_string()))
}

/// Twelve for each plant or rock: its place and its model's number; its turn and the ground's height; its size in metres, and a
/// tuft's width. By the ground's height, the page lets it ride on a stroke that is under way.
/// Then come the corners of the sheets.
pub(super) fn floats_of(View { dressed, kept_prims, terrain: land, spacing, .. }: &View) -> Bytes {
    let floats = |prim: Prim| {
        let ([x, y, z], [a, b, c], [height, width]) = (prim.at, prim.turn, prim.size());
        let (model, [east, north, up], tuft) = match prim.look {
            Look::Plant(species) => (species as usize, [width, width, height], species.size()[1]),
            Look::Rock { mesh, .. } | Look::Sheet { mesh, .. } => (
                Species::ALL.len() + RockShape::number_of(mesh).unwrap_or_default(),
                prim.scale,
                0.0,
            ),
        };
        let ground = grid::sample_linear(land.heights(), x / spacing, y / spacing);
        [x, y, z, model as f32, a, b, c, ground, east, north, up, tuft]
    };
    let new = dressed.iter().flat_map(Dressed::prims_on_the_land).filter(|prim| !prim.is_a_sheet());
    let models = kept_prims.iter().copied().chain(new).flat_map(floats);
    let corners = dressed
        .iter()
        .flat_map(|dressed| by_look(dressed).into_values())
        .flatten()
        .flat_map(Piece::corners)
        .flat_map(floats_of_a_corner);
    Bytes::from(models.chain(corners).flat_map(f32::to_le_bytes).collect::<Vec<u8>>())
}

/// A place and u, then a normal and v.
fn floats_of_a_corner(
    Vertex { at: [x, y, z], normal: [east, north, up], on_texture: [u, v] }: Vertex,
) -> [f32; 8] {
    [x, y, z, u, east, north, up, v]
}

pub(super) async fn texture(_: Arc<App>, id: String) -> Reply<Png> {
    let decoded = spawn_blocking(move || {
        let mut png = Vec::new();
        id.parse()
            .ok()
            .and_then(Texture::with_id)
            .context("there is no such texture")?
            .write_png(&mut png)?;
        anyhow::Ok(Png(png))
    });
    Ok(decoded.await??)
}

/// The floats are the corners of the rocks' triangles, the far ones first.
pub(super) async fn models(_: Arc<App>, (): ()) -> Reply<WithFloats<Models>> {
    let made = spawn_blocking(|| {
        let meshes: Vec<_> = ROCK_SHAPES.iter().map(RockShape::mesh).collect();
        let rock_corners = ROCK_LEVELS.map(|level| {
            meshes.iter().map(|mesh| mesh.0[level].corners.len()).max().unwrap_or_default()
        });
        let mut floats: Vec<f32> = Vec::new();
        for (level, count) in ROCK_LEVELS.into_iter().zip(rock_corners) {
            for triangles in meshes.iter().map(|mesh| &mesh.0[level]) {
                let end = floats.len() + 8 * count;
                for &corner in &triangles.corners {
                    floats.extend(floats_of_a_corner(triangles.vertices[usize::from(corner)]));
                }
                floats.resize(end, 0.0);
            }
        }
        let species =
            Species::ALL.iter().map(|species| (species.name(), species.is_a_grass())).collect();
        let about = Models { species, rock_shapes: meshes.len(), rock_corners };
        WithFloats(about, vec![Bytes::copy_from_slice(bytemuck::cast_slice(&floats))])
    });
    Ok(made.await?)
}
