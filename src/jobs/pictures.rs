//! Drawing a terrain file: from above, or as a scene.

use std::path::PathBuf;

use anyhow::Result;

use super::{Observer, Refusal, Staging, load_steps::RegionSetup};
use crate::{
    Heightmap,
    format::{self, ReadOptions},
    opensim::{BuildingLand, DEFAULT_WATER, Location, Prim},
    render::{
        PictureFormat, Preview, PreviewStyle, draw_prims,
        scene::{Scene, SceneFormat},
    },
};

/// A terrain file to draw.
pub(crate) struct Subject {
    pub(crate) file: PathBuf,
    pub(crate) reading: ReadOptions,
    /// Overrides the file's own.
    pub(crate) water: Option<f32>,
}

struct Posed {
    terrain: Heightmap,
    cell_size: f32,
    water: f32,
    known_water: Option<f32>,
    /// Those of an archive that we dressed.
    prims: Option<Vec<Prim>>,
}

impl Subject {
    fn read(&self, observer: &dyn Observer) -> Result<Posed> {
        let file = format::read(&self.file, &self.reading)?;
        observer.notes(file.typed_notes.clone());
        let water = self.water.or(file.water).unwrap_or(DEFAULT_WATER);
        let known_water = self.water.or(file.known_water());
        let dressed = file
            .origin
            .dressing
            .is_some()
            .then(|| format::read_built_region(&self.file, None))
            .transpose()?;
        let (terrain, cell_size) = file.on_square_cells()?;
        Ok(Posed {
            terrain,
            cell_size,
            water,
            known_water,
            prims: dressed.map(|region| region.our_prims()),
        })
    }
}

pub(crate) struct DrawMap {
    pub(crate) subject: Subject,
    /// The water level and the cell size are the subject's.
    pub(crate) look: Preview,
    pub(crate) picture: PathBuf,
    pub(crate) at: Option<Location>,
}

pub(crate) struct DrawnMap {
    pub(crate) pixels: (usize, usize),
    pub(crate) files: Vec<PathBuf>,
    /// Empty, unless the map shows textures or the region's location is known.
    pub(crate) setup: RegionSetup,
}

impl DrawMap {
    pub(crate) fn run(&self, mut files: Staging, observer: &dyn Observer) -> Result<DrawnMap> {
        let format = PictureFormat::for_output(&self.picture).map_err(Refusal::Misnamed)?;
        files.claim(&self.picture)?;
        let Posed { terrain, cell_size, water, known_water, prims } =
            self.subject.read(observer)?;
        let mut picture = Preview { water, cell_size, ..self.look.clone() }.draw(&terrain)?;
        if let Some(prims) = prims.filter(|_| self.look.style != PreviewStyle::Slope) {
            draw_prims(&prims, terrain.width(), water, &mut picture);
        }
        files.write(&self.picture, |file| picture.write(format, file))?;

        let mut setup = RegionSetup { at: self.at, ..RegionSetup::default() };
        if self.look.style == PreviewStyle::Textures || self.at.is_some() {
            let fitted = || BuildingLand::of(&terrain, water, cell_size).best_textures();
            setup.textures = Some(self.look.textures.unwrap_or_else(fitted));
            setup.water = known_water;
        }
        Ok(DrawnMap { pixels: (picture.width(), picture.height()), files: files.commit()?, setup })
    }
}

pub(crate) struct DrawScene {
    /// `None` makes a landscape up from the scene's seed.
    pub(crate) subject: Option<Subject>,
    pub(crate) scene: Scene,
    /// Trees are made up, even for an archive that has its own.
    pub(crate) invents_trees: bool,
    pub(crate) frames: usize,
    /// Seconds that each frame stays.
    pub(crate) every: f32,
    pub(crate) pictures: Vec<PathBuf>,
}

impl DrawScene {
    /// Gives the files that were written.
    pub(crate) fn run(&self, mut files: Staging, observer: &dyn Observer) -> Result<Vec<PathBuf>> {
        let mut scene = self.scene.clone();
        scene.validate()?;
        let formats = self.pictures.iter().map(|path| SceneFormat::for_output(path));
        let formats = formats.collect::<Result<Vec<_>, _>>().map_err(Refusal::Misnamed)?;
        self.pictures.iter().try_for_each(|path| files.claim(path))?;
        let posed = self.subject.as_ref().map(|subject| subject.read(observer)).transpose()?;
        if let Some(posed) = &posed {
            (scene.water, scene.cell_size) = (posed.water, posed.cell_size);
            posed.prims.iter().filter(|_| !self.invents_trees).for_each(|prims| scene.plant(prims));
        }
        let terrain = posed.as_ref().map(|posed| &posed.terrain);
        for (path, format) in self.pictures.iter().zip(formats) {
            files.write(path, |file| {
                scene.animate(terrain, self.frames, self.every, format, file)
            })?;
        }
        files.commit()
    }
}
