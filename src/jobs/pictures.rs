//! Drawing a terrain file: from above, or as a scene.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::{
    Observer, Refusal, Staging,
    estate::{join::read_joined, load_script::LoadScript},
    load_steps::RegionSetup,
    paths::region_files,
};
use crate::{
    Error, Heightmap,
    format::{self, ReadOptions, TerrainFile},
    opensim::{BuildingLand, DEFAULT_WATER, Layout, Location, Prim, REGION_UNIT},
    render::{
        PictureFormat, Preview, PreviewStyle,
        chart::Chart,
        draw_prims, estate_map,
        scene::{Scene, SceneFormat},
    },
};

/// A terrain file, or an estate's folder, to draw.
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
    /// For an estate's folder.
    layout: Option<Layout>,
}

/// A picture does no harm, and shows at once whether the size is right. Joined estates are seldom square.
fn read_at_its_likeliest_size(path: &Path, reading: &ReadOptions) -> crate::Result<TerrainFile> {
    format::read(path, reading).or_else(|error| match &error {
        Error::InFile { cause, .. }
            if matches!(**cause, Error::Ambiguous(_) | Error::CutOff(_)) =>
        {
            let guessed = format::read(path, &ReadOptions { salvage: true, ..reading.clone() });
            guessed.ok().filter(|file| file.origin.hole_places.is_empty()).ok_or(error)
        }
        _ => Err(error),
    })
}

impl Subject {
    fn read(&self, observer: &dyn Observer) -> Result<Posed> {
        let holds_tiles = || {
            region_files(&self.file).is_ok_and(|regions| regions.is_empty())
                && format::files_read_for(&self.file, &self.reading).is_ok()
        };
        if self.file.is_dir() && !holds_tiles() {
            let (layout, terrain, told) =
                read_joined(&self.file, &self.reading, self.water, observer)?;
            let first = layout.regions()[0].location();
            let known_water =
                told.or(LoadScript::in_folder(&self.file)?.water.get(&first).copied());
            let water = known_water.unwrap_or(DEFAULT_WATER);
            return Ok(Posed {
                terrain,
                cell_size: 1.0,
                water,
                known_water,
                prims: None,
                layout: Some(layout),
            });
        }
        let file = read_at_its_likeliest_size(&self.file, &self.reading)?;
        observer.notes(file.typed_notes.clone());
        let water = self.water.unwrap_or_else(|| file.usual_water());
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
            layout: None,
        })
    }
}

pub(crate) struct DrawMap {
    pub(crate) subject: Subject,
    /// The water level and the cell size are the subject's.
    pub(crate) look: Preview,
    pub(crate) picture: PathBuf,
    pub(crate) at: Option<Location>,
    /// For a chart of one file: the side of the regions that it holds.
    pub(crate) region_size: Option<usize>,
}

pub(crate) struct DrawnMap {
    /// On a chart: the square metres of each separate water, and the corners where four regions meet.
    pub(crate) waters: Vec<f32>,
    pub(crate) corners: Vec<[usize; 2]>,
    pub(crate) pixels: (usize, usize),
    pub(crate) files: Vec<PathBuf>,
    /// Empty, unless the map shows textures or the region's location is known.
    pub(crate) setup: RegionSetup,
}

impl DrawMap {
    /// The regions that one file holds. It does not tell, so they are taken to be small ones.
    fn regions_in(&self, terrain: &Heightmap, observer: &dyn Observer) -> Result<Option<Layout>> {
        let (size, width, height) =
            (self.region_size.unwrap_or(REGION_UNIT), terrain.width(), terrain.height());
        crate::opensim::check_region_size(size).map_err(|_| {
            crate::Error::setting(
                "region_size",
                format!("must be a multiple of 256, up to 4096, not {size}"),
            )
        })?;
        if width % size != 0 || height % size != 0 {
            anyhow::ensure!(
                self.region_size.is_none(),
                "this terrain is {width} x {height} m, which regions of {size} m do not fill"
            );
            return Ok(None);
        }
        if self.region_size.is_none() && width.min(height) > size {
            observer.notes(vec![
                note!("Took this terrain to be regions of {size} m.")
                    + by_flag!(" If they are larger, add --region-size."),
            ]);
        }
        Ok(Some(Layout::rectangle((width / size, height / size), (0, 0), size)?))
    }

    pub(crate) fn run(&self, mut files: Staging, observer: &dyn Observer) -> Result<DrawnMap> {
        let format = PictureFormat::for_output(&self.picture).map_err(Refusal::Misnamed)?;
        files.claim(&self.picture)?;
        let Posed { terrain, cell_size, water, known_water, prims, layout } =
            self.subject.read(observer)?;
        let look = Preview { water, cell_size, ..self.look.clone() };
        let Chart { picture, waters, corners } = if look.style == PreviewStyle::Depth {
            let layout = match layout {
                None if cell_size == 1.0 => self.regions_in(&terrain, observer)?,
                known => known,
            };
            look.chart(&terrain, layout.as_ref())?
        } else {
            let mut picture = look.draw(&terrain)?;
            if let Some(prims) = prims.filter(|_| look.style != PreviewStyle::Slope) {
                draw_prims(&prims, terrain.width(), water, &mut picture);
            }
            let picture =
                layout.map(|layout| estate_map(&layout, &picture)).unwrap_or(Ok(picture))?;
            Chart { picture, waters: Vec::new(), corners: Vec::new() }
        };
        files.write(&self.picture, |file| picture.write(format, file))?;

        let mut setup = RegionSetup { at: self.at, ..RegionSetup::default() };
        if self.look.style == PreviewStyle::Textures || self.at.is_some() {
            let fitted = || BuildingLand::of(&terrain, water, cell_size).best_textures();
            setup.textures = Some(self.look.textures.unwrap_or_else(fitted));
            setup.water = known_water;
        }
        Ok(DrawnMap {
            pixels: (picture.width(), picture.height()),
            files: files.commit()?,
            setup,
            waters,
            corners,
        })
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
