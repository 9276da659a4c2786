//! The formats, and their names.

use std::path::Path;

use super::Rules;
use crate::{Choice, base::choice::choice};

choice! {
    /// A kind of terrain file.
    Format {
        /// 32-bit floats (.r32, .f32)
        R32 = "r32",
        /// Linden RAW, 13 channels (.raw)
        LindenRaw = "linden-raw",
        /// 16-bit whole numbers (.r16)
        R16 = "r16",
        /// Terragen (.ter)
        Terragen = "terragen",
        /// OpenSim archive (.oar)
        Oar = "oar",
        /// PNG image
        Png = "png",
        /// BMP image
        Bmp = "bmp",
        /// GIF image
        Gif = "gif",
        /// JPEG image
        Jpeg = "jpeg",
        /// TIFF image or GeoTIFF
        Tiff = "tiff",
        /// SRTM elevation tile (.hgt)
        Hgt = "hgt",
        /// ESRI text grid (.asc)
        Asc = "asc",
        /// WebP image
        WebP = "webp",
        /// Terrain-RGB, the elevation tiles of Mapbox and MapTiler
        TerrainRgb = "terrain-rgb",
        /// Terrarium, the open elevation tiles
        Terrarium = "terrarium",
        /// OpenSim's own TIFF of floats
        OpenSimTiff = "opensim-tiff",
        /// 8-bit grey with no header
        Grey8 = "grey8",
        /// 8-bit RGB with no header
        Rgb8 = "rgb8",
        /// Linden RAW's 13 channels, non-interleaved
        LindenPlanar = "linden-planar",
        /// ENVI or ESRI grid with a .hdr (.bil, .flt)
        Bil = "bil",
        /// L3DT heightfield (.hfz, .hf2)
        Hf2 = "hf2",
        /// Binary Terrain (.bt)
        Bt = "bt",
        /// List of points (.xyz)
        Xyz = "xyz",
        /// USGS elevation model (.dem)
        UsgsDem = "usgs-dem",
        /// OpenEXR image (.exr)
        Exr = "exr",
    }
}

impl Format {
    /// The extensions of this format, the usual one first.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::R32 => &["r32", "f32"],
            Self::LindenRaw | Self::LindenPlanar | Self::Grey8 | Self::Rgb8 => &["raw"],
            Self::R16 => &["r16"],
            Self::Terragen => &["ter"],
            Self::Oar => &["oar"],
            Self::Png => &["png"],
            Self::Bmp => &["bmp"],
            Self::Gif => &["gif"],
            Self::Jpeg => &["jpg", "jpeg"],
            Self::Tiff | Self::OpenSimTiff => &["tif", "tiff"],
            Self::Hgt => &["hgt"],
            Self::Asc => &["asc"],
            Self::WebP => &["webp"],
            Self::TerrainRgb | Self::Terrarium => &["png", "webp"],
            Self::Bil => &["bil", "flt", "bsq", "bip"],
            Self::Hf2 => &["hfz", "hf2"],
            Self::Bt => &["bt"],
            Self::Xyz => &["xyz"],
            Self::UsgsDem => &["dem"],
            Self::Exr => &["exr"],
        }
    }

    /// The format that a file's extension names, in any letter case.
    pub fn of_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        Self::ALL.iter().copied().find(|format| format.extensions().contains(&extension.as_str()))
    }

    /// The first rules that know it.
    pub(crate) fn since(self) -> Rules {
        let is_before = |other: Self| (self as u8) < other as u8;
        match (is_before(Self::WebP), is_before(Self::Bil)) {
            (true, _) => Rules::First,
            (_, true) => Rules::Second,
            _ => Rules::Third,
        }
    }

    /// Whether a file of it can say where it lies on a map.
    pub(super) fn may_be_placed(self) -> bool {
        use Format::{Asc, Bil, Bt, Hf2, Hgt, Tiff, UsgsDem, Xyz};
        matches!(self, Tiff | Hgt | Asc | Bil | Hf2 | Bt | Xyz | UsgsDem)
    }

    /// Whether a file of it is nothing but samples.
    pub(crate) fn is_headerless(self) -> bool {
        matches!(self, Self::R32 | Self::R16) || self.extensions() == ["raw"]
    }

    /// Whether OpenSim 0.9.2.2 loads files of this format.
    pub fn loads_in_opensim(self) -> bool {
        matches!(
            self,
            Self::R32
                | Self::LindenRaw
                | Self::Terragen
                | Self::Oar
                | Self::Png
                | Self::Bmp
                | Self::Gif
        )
    }
}
