//! What dresses one region: its ground textures, its objects, its plots and its landing point.

use std::{borrow::Cow, sync::Arc};

use uuid::Uuid;

use super::{PlotParcel, Species, TextureHeights, Vector, mesh::Triangles, species::TREE_SCALE};

/// The owner of our objects where the real one is not known. An archive's load gives them to the estate's owner.
pub(crate) const NOBODY: Uuid = uuid::uuid!("51a7e88a-0000-4000-8000-000000000001");
/// What a new region has.
pub(crate) const STANDARD_TEXTURES: [Uuid; 4] = [
    uuid::uuid!("b8d3965a-ad78-bf43-699b-bff8eca6c975"),
    uuid::uuid!("abb783e6-3e93-26c0-248a-247666855da3"),
    uuid::uuid!("179cdabd-398a-9b6b-1391-4dc333ba321f"),
    uuid::uuid!("beb169c7-11ea-fff2-efe5-0f24dc881df2"),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Look {
    Plant(Species),
    Rock {
        mesh: Uuid,
        texture: Uuid,
    },
    /// A mesh that was made for its very place.
    Sheet {
        kind: SheetKind,
        mesh: Uuid,
        texture: Uuid,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum SheetKind {
    Road,
    Beach,
    Pond,
    Stream,
    Waterfall,
}

impl SheetKind {
    /// The object's name, by which it is known again.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Road => "Road",
            Self::Beach => "Beach",
            Self::Pond => "Pond",
            Self::Stream => "Stream",
            Self::Waterfall => "Waterfall",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        [Self::Road, Self::Beach, Self::Pond, Self::Stream, Self::Waterfall]
            .into_iter()
            .find(|kind| kind.name() == name)
    }

    /// Of 255, and the repeats of its texture that slide by in a second.
    pub(crate) fn opacity_and_flow(self) -> (u8, f32) {
        match self {
            Self::Road | Self::Beach => (255, 0.0),
            Self::Pond => (205, 0.012),
            Self::Stream => (190, 0.12),
            Self::Waterfall => (235, 0.7),
        }
    }
}

/// One object of ours.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Prim {
    pub(crate) look: Look,
    /// A plant's foot, or a mesh's centre.
    pub(crate) at: Vector,
    /// The x, y and z of a quaternion whose w is not below zero.
    pub(crate) turn: Vector,
    pub(crate) scale: Vector,
}

impl Prim {
    /// Its numbers keep so few digits that every OpenSim saves them back unchanged.
    pub(crate) fn new(look: Look, at: Vector, [x, y, z, w]: [f32; 4], scale: Vector) -> Self {
        let centimetres = |metres: f32| (metres * 100.0).round() / 100.0;
        let turn = [x, y, z].map(|part| (part * w.signum() * 1000.0).trunc() / 1000.0 + 0.0);
        Self { look, at: at.map(centimetres), turn, scale: scale.map(centimetres) }
    }

    pub(crate) fn quaternion(&self) -> [f32; 4] {
        let [x, y, z] = self.turn;
        [x, y, z, (1.0 - x * x - y * y - z * z).max(0.0).sqrt()]
    }

    /// Its height and its width in metres.
    pub(crate) fn size(&self) -> [f32; 2] {
        match self.look {
            // The tufts scatter by 0.15 of the scale, so nearly all lie within this.
            Look::Plant(grass) if grass.is_a_grass() => [grass.size()[0], 0.6 * self.scale[0]],
            Look::Plant(tree) => tree.size().map(|metres| metres * self.scale[0] / TREE_SCALE),
            Look::Rock { .. } | Look::Sheet { .. } => {
                [self.scale[2], self.scale[0].max(self.scale[1])]
            }
        }
    }

    /// Whether it is tall enough to count as a tree in a picture.
    pub(crate) fn is_a_tree(&self) -> bool {
        let is_seaweed = matches!(self.look, Look::Plant(Species::Kelp | Species::Kelp2));
        matches!(self.look, Look::Plant(_)) && self.size()[0] > 3.5 && !is_seaweed
    }

    pub(crate) fn assets(&self) -> impl Iterator<Item = Uuid> + use<> {
        let used = match self.look {
            Look::Plant(_) => None,
            Look::Rock { mesh, texture } | Look::Sheet { mesh, texture, .. } => {
                Some([mesh, texture])
            }
        };
        used.into_iter().flatten()
    }

    pub(crate) fn is_a_sheet(&self) -> bool {
        matches!(self.look, Look::Sheet { .. })
    }
}

/// Where a parcel's visitors arrive.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Arrival {
    /// The parcel's `LandingType`.
    pub(crate) routing: u8,
    pub(crate) at: Vector,
    /// The direction that they face.
    pub(crate) looking: Vector,
}

impl Arrival {
    pub(crate) const AT_THE_POINT: u8 = 1;
    /// An avatar's position is its middle, and it must not start in the ground.
    pub(crate) const ABOVE_THE_GROUND: f32 = 1.2;

    /// `facing` is in degrees, clockwise from north.
    pub(crate) fn on([x, y, ground]: Vector, facing: f32) -> Self {
        let tidy = |number: f32| (number * 100.0).round() / 100.0 + 0.0;
        let (east, north) = libm::sincosf(facing.to_radians());
        let at = [x, y, ground + Self::ABOVE_THE_GROUND].map(tidy);
        Self { routing: Self::AT_THE_POINT, at, looking: [east, north, 0.0].map(tidy) }
    }

    /// As far as an archive's figures can tell.
    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        let is_near = |a: Vector, b: Vector| (0..3).all(|axis| (a[axis] - b[axis]).abs() < 0.01);
        self.routing == other.routing
            && is_near(self.at, other.at)
            && is_near(self.looking, other.looking)
    }

    /// In whole degrees, clockwise from north.
    pub(crate) fn facing(&self) -> f32 {
        libm::atan2f(self.looking[0], self.looking[1]).to_degrees().round().rem_euclid(360.0)
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum AssetKind {
    Texture,
    Mesh,
}

#[derive(Debug, Clone)]
pub(crate) struct Asset {
    pub(crate) id: Uuid,
    pub(crate) kind: AssetKind,
    pub(crate) content: Content,
}

/// Packing a mesh takes a moment, so that waits until it is written.
#[derive(Debug, Clone)]
pub(crate) enum Content {
    BuiltIn(fn(Uuid) -> &'static [u8]),
    Sheet(Arc<Triangles>),
    Read(Arc<[u8]>),
}

impl Asset {
    pub(crate) fn bytes(&self) -> Cow<'_, [u8]> {
        match &self.content {
            Content::BuiltIn(content) => content(self.id).into(),
            Content::Sheet(triangles) => triangles.sheet_asset().into(),
            Content::Read(bytes) => bytes[..].into(),
        }
    }
}

/// Places count from the region's own corner.
#[derive(Debug, Clone, Default)]
pub(crate) struct Scenery {
    /// `None` keeps the region's own textures, and their heights.
    pub(crate) ground: Option<([Uuid; 4], TextureHeights)>,
    pub(crate) prims: Vec<Prim>,
    pub(crate) arrival: Option<Arrival>,
    pub(crate) plots: Vec<PlotParcel>,
    /// Without one, it has only what its edits laid out.
    pub(crate) has_a_climate: bool,
    /// All that the ground and the prims use.
    pub(crate) assets: Vec<Asset>,
}
