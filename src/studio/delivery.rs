//! Runs the job that writes each kind of file, so that it is the one that the command line would write.

use std::{
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;
use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

use crate::{
    Choice, Edits, Recipe,
    format::{self, Format, ReadOptions, WriteOptions},
    jobs::{
        Observer, Staging,
        convert::{Change, Convert},
        dressing_files::{DressingLines, write_ground_pictures},
        estate::{MadeEstate, MakeEstate},
        generate::Generate,
        load_steps::LoadSteps,
        plots,
        sim::NewLand,
        view::View,
        work::{Subject, Task, portable},
    },
    opensim::{
        Location,
        console::{ScriptFolder, set_corners_at},
    },
    render::{
        PictureFormat, PreviewStyle,
        scene::{Scene, SceneFormat},
    },
    sim::Backup,
};

#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub(super) enum DownloadKind {
    R32,
    Raw,
    Oar,
    Png,
    Map,
    Recipe,
    /// The four for the ground, as a ZIP.
    Textures,
    /// The list of the plots, and their numbered map.
    Plots,
    PlotMap,
    /// In this style.
    Scene(String),
}

/// Writes a download into the `scratch` folder. An estate's terrain is a ZIP of its whole set, with
/// scripts for the folder that it will be unpacked in.
pub(super) fn one_file(
    task: &Task,
    kind: DownloadKind,
    unpacked_in: Option<&str>,
    scratch: &Path,
    observer: &dyn Observer,
) -> Result<PathBuf> {
    let named = |ending: &str| scratch.join(task.stem.clone() + ending);
    let extension = match kind {
        DownloadKind::R32 => "r32",
        DownloadKind::Raw => "raw",
        DownloadKind::Oar => "oar",
        DownloadKind::Png => "png",
        DownloadKind::Map => return map(task, named("-map.png"), observer),
        DownloadKind::Scene(style) => return scene(task, &style, named("-picture.png"), observer),
        DownloadKind::Textures => return textures(task, named("-textures.zip"), observer),
        DownloadKind::Plots => return plots(task, named("-plots.csv"), observer),
        DownloadKind::PlotMap => return plots(task, named("-plots.png"), observer),
        DownloadKind::Recipe => return recipe(task, scratch, observer),
    };
    if !matches!(task.subject, Subject::Estate { .. }) {
        let path = named(&format!(".{extension}"));
        return terrain(task, &path, None, None, Staging::new(false), observer).map(|_| path);
    }
    let (set, scripts) =
        (scratch.join("set"), ScriptFolder::typed(unpacked_in.unwrap_or_default())?);
    estate(task, &set, extension, Some(scripts), true, observer)?;
    task.subject.recipe().into_iter().for_each(|recipe| warn_of_archives(recipe, observer));
    pack(&set, named(&format!("-{extension}.zip")), observer)
}

fn dressed_view(task: &Task, observer: &dyn Observer) -> Result<View> {
    let mut view = task.subject.origin()?.view(false, observer)?;
    view.dress(observer).map(|()| view)
}

fn textures(task: &Task, zip: PathBuf, observer: &dyn Observer) -> Result<PathBuf> {
    let dressed =
        dressed_view(task, observer)?.dressed.filter(|dressed| dressed.scenery().ground.is_some());
    let dressed = dressed
        .context("this land has no ground textures of simterra's. Choose a climate first")?;
    let (set, mut files) = (zip.with_file_name("set"), Staging::new(false));
    files.make_folder(&set)?;
    write_ground_pictures(dressed.scenery(), &set, &mut files)?;
    files.commit()?;
    pack(&set, zip, observer)
}

/// Their list or their map, by the ending of the `path`.
fn plots(task: &Task, path: PathBuf, observer: &dyn Observer) -> Result<PathBuf> {
    let (ending, none) = (
        path.extension().unwrap_or_default(),
        "this land has no plots. Draw a plot or a street first",
    );
    ensure!(task.subject.recipe().is_some_and(Recipe::has_plots), none);
    if matches!(task.subject, Subject::Estate { .. }) {
        let set = path.with_file_name("set");
        estate(task, &set, "r32", None, false, observer)?;
        fs::rename(set.join("plots").with_extension(ending), &path)?;
        return Ok(path);
    }
    let view = dressed_view(task, observer)?;
    let dressed = view.dressed.as_ref().context(none)?;
    if ending == "csv" {
        fs::write(&path, plots::to_csv(&plots::list(dressed, None)))?;
    } else {
        plots::numbered_map(&view.terrain, view.water, dressed)?
            .write(PictureFormat::Png, File::create(&path)?)?;
    }
    Ok(path)
}

/// The recipe alone, or a ZIP of it and the files that it names.
fn recipe(task: &Task, scratch: &Path, observer: &dyn Observer) -> Result<PathBuf> {
    let recipe = task.subject.recipe().context("a file that is only opened has no recipe")?;
    let path = scratch.join("set").join(task.recipe_name());
    write_with_its_files(recipe, &path, "")?;
    if portable::names_of_files(recipe).is_empty() {
        return Ok(path);
    }
    warn_of_archives(recipe, observer);
    pack(&scratch.join("set"), scratch.join(task.recipe_name()).with_extension("zip"), observer)
}

fn warn_of_archives(recipe: &Recipe, observer: &dyn Observer) {
    if recipe.kept_builds.is_some()
        || recipe.existing.paths().any(|path| format::is_an_archive(&path))
    {
        observer.note("The ZIP holds your archive, so whoever gets it has your builds too.");
    }
}

/// The studio's copies of files are not for keeps, so a recipe takes its own along, in the `inner` folder beside it.
fn write_with_its_files(recipe: &Recipe, path: &Path, inner: &str) -> Result<()> {
    let folder = path.with_file_name(inner);
    fs::create_dir_all(&folder)?;
    for (file, name) in portable::names_of_files(recipe) {
        fs::copy(file, folder.join(name))?;
    }
    Ok(fs::write(path, portable::to_toml(recipe, inner)?)?)
}

/// What to paste into the console.
pub(super) struct ConsoleSteps {
    /// To run once, before the rest. An estate of new regions has none.
    pub(super) backup_line: Option<String>,
    pub(super) lines: Vec<String>,
    pub(super) dressing: Option<DressingLines>,
    pub(super) version_note: Option<&'static str>,
}

/// Writes the land into a new `folder`, where it stays.
pub(super) fn for_the_console(
    task: &Task,
    at: Option<Location>,
    folder: &Path,
    observer: &dyn Observer,
) -> Result<ConsoleSteps> {
    if matches!(task.subject, Subject::Estate { .. }) {
        let MadeEstate { backup_line, load_line, dressing, version_note, .. } =
            estate(task, folder, "r32", None, true, observer)?;
        return Ok(ConsoleSteps { backup_line, lines: vec![load_line], dressing, version_note });
    }
    let mut files = Staging::new(false);
    files.make_folder(folder)?;
    let (steps, dressing) = terrain(
        task,
        &folder.join(task.stem.clone() + ".r32"),
        Some(folder.join("dressing")),
        at,
        files,
        observer,
    )?;
    let steps = steps.context("no region can load this land")?;
    let mut lines = steps.lines?;
    if let (Subject::File { brought, .. }, Some(at)) = (&task.subject, at) {
        let kept = Backup::open(&brought.file).ok().and_then(|backup| backup.surface);
        lines.extend(kept.into_iter().flat_map(|surface| set_corners_at(surface.corners, at)));
    }
    Ok(ConsoleSteps {
        backup_line: Some(lines.remove(0)),
        lines,
        dressing,
        version_note: steps.version_note,
    })
}

/// Writes the land into the `scratch` folder, as a load into running regions. An estate needs no `region`.
pub(super) fn for_the_simulator(
    task: &Task,
    region: Option<String>,
    scratch: &Path,
    observer: &dyn Observer,
) -> Result<NewLand> {
    let change = match &task.subject {
        Subject::Estate { .. } => {
            return estate(task, scratch, "r32", None, false, observer)
                .map(|_| NewLand::Estate(scratch.into()));
        }
        Subject::File { brought, mends } => brought.change(mends.as_deref().unwrap_or_default())?,
        Subject::Region(recipe) => {
            let (format, ending) =
                if recipe.is_dressed() { (Format::Oar, ".oar") } else { (Format::R32, ".r32") };
            let file = scratch.join(task.stem.clone() + ending);
            terrain(task, &file, None, None, Staging::new(false), observer)?;
            let reading = ReadOptions { format: Some(format), ..ReadOptions::default() };
            Change { file, reading, edits: Edits::default(), water: Some(recipe.water) }
        }
    };
    Ok(NewLand::File {
        change: change.into(),
        region,
        with_dressing: task.subject.recipe().is_some(),
    })
}

/// The owner has put the sea floor at 0 m, but an edit, a neighbour or kept ground may still lie lower.
fn writing(task: &Task) -> WriteOptions {
    let raises_raw_floor = task
        .subject
        .recipe()
        .is_some_and(|recipe| recipe.min_height == Some(0.0) && recipe.water > 0.0);
    WriteOptions { raises_raw_floor, ..WriteOptions::default() }
}

fn terrain(
    task: &Task,
    path: &Path,
    dressing_folder: Option<PathBuf>,
    at: Option<Location>,
    files: Staging,
    observer: &dyn Observer,
) -> Result<(Option<LoadSteps>, Option<DressingLines>)> {
    let (terrains, writing) = (vec![path.into()], writing(task));
    match &task.subject {
        Subject::File { brought, mends } => {
            let change = brought.change(mends.as_deref().unwrap_or_default())?;
            Ok((Convert { change, terrains, writing, at }.run(files, observer)?.steps, None))
        }
        Subject::Region(recipe) | Subject::Estate { recipe, .. } => {
            let recipe = recipe.clone();
            let job = Generate {
                recipe,
                terrains,
                optional: None,
                preview: None,
                save_recipe: None,
                dressing_folder,
                plot_files: None,
                writing,
                at,
            };
            job.run(files, observer).map(|made| (made.steps, made.dressing))
        }
    }
}

fn estate(
    task: &Task,
    folder: &Path,
    extension: &str,
    final_folder: Option<ScriptFolder>,
    with_dressing_files: bool,
    observer: &dyn Observer,
) -> Result<MadeEstate> {
    let Subject::Estate { recipe, layout, files, .. } = &task.subject else {
        bail!("this is no estate")
    };
    let job = MakeEstate {
        recipe: recipe.clone(),
        layout: layout.clone(),
        regions_exist: !files.is_empty(),
        folder: folder.into(),
        final_folder,
        with_dressing_files,
        formats: vec![extension.into()],
        writing: writing(task),
    };
    let made = job.run(Staging::new(false), observer)?;
    if recipe.source.is_some() || with_dressing_files && recipe.existing.paths().next().is_some() {
        write_with_its_files(recipe, &folder.join("recipe.toml"), "source")?;
    }
    Ok(made)
}

fn map(task: &Task, path: PathBuf, observer: &dyn Observer) -> Result<PathBuf> {
    if matches!(task.subject, Subject::Estate { .. }) {
        let made = estate(task, &path.with_file_name("set"), "r32", None, false, observer)?;
        fs::rename(made.preview, &path)?;
    } else {
        let map = dressed_view(task, observer)?.map(PreviewStyle::Map, None, None)?;
        map.write(PictureFormat::Png, File::create(&path)?)?;
    }
    Ok(path)
}

fn scene(task: &Task, style: &str, path: PathBuf, observer: &dyn Observer) -> Result<PathBuf> {
    let style = Choice::from_name(style).context("there is no such kind of picture")?;
    let seed = task.subject.recipe().map_or(1, |recipe| recipe.seed);
    let view = dressed_view(task, observer)?;
    let mut scene = Scene::new(style, seed);
    scene.water = view.water;
    view.dressed
        .iter()
        .for_each(|dressed| scene.plant(&dressed.prims_on_the_land().collect::<Vec<_>>()));
    scene.animate(
        Some(&view.terrain),
        1,
        1.0,
        SceneFormat::for_output(&path)?,
        File::create(&path)?,
    )?;
    Ok(path)
}

/// Zips a folder's files, and its folders even if they are empty: the backup script needs its own.
fn pack(root: &Path, zip: PathBuf, observer: &dyn Observer) -> Result<PathBuf> {
    let mut archive = ZipWriter::new(BufWriter::new(File::create(&zip)?));
    // Heights hardly shrink, and the file goes no further than this computer.
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut folders = vec![root.to_owned()];
    while let Some(folder) = folders.pop() {
        for entry in folder.read_dir()? {
            let path = entry?.path();
            observer.progress(1.0);
            if path.is_dir() {
                archive.add_directory_from_path(path.strip_prefix(root)?, options)?;
                folders.push(path);
            } else {
                archive.start_file_from_path(path.strip_prefix(root)?, options)?;
                io::copy(&mut File::open(path)?, &mut archive)?;
            }
        }
    }
    archive.finish()?.flush()?;
    Ok(zip)
}
