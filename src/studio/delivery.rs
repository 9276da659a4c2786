//! Runs the job that writes each kind of file, so that it is the one that the command line would write.

use std::{
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail};
use serde::Deserialize;
use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

use super::{recipe_json::beside_its_files, work::Task};
use crate::{
    Choice, Edits,
    format::{Format, ReadOptions, WriteOptions},
    jobs::{
        Observer, Staging,
        convert::{Change, Convert},
        estate::{MadeEstate, MakeEstate},
        generate::Generate,
        load_steps::LoadSteps,
        sim::NewLand,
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
#[serde(rename_all = "lowercase")]
pub(super) enum Kind {
    R32,
    Raw,
    Oar,
    Png,
    Map,
    Recipe,
    /// In this style.
    Scene(String),
}

/// Writes a download into the `scratch` folder. An estate's terrain is a ZIP of its whole set, with
/// scripts for the folder that it will be unpacked in.
pub(super) fn one_file(
    task: &Task,
    kind: Kind,
    unpacked_in: Option<&str>,
    scratch: &Path,
    observer: &dyn Observer,
) -> Result<PathBuf> {
    let named = |ending: &str| scratch.join(task.stem() + ending);
    let extension = match kind {
        Kind::R32 => "r32",
        Kind::Raw => "raw",
        Kind::Oar => "oar",
        Kind::Png => "png",
        Kind::Map => return map(task, named("-map.png"), observer),
        Kind::Scene(style) => return scene(task, &style, named("-picture.png"), observer),
        Kind::Recipe => {
            let (Task::Region(recipe) | Task::Estate { recipe, .. }) = task else {
                bail!("a file that was opened has no recipe");
            };
            fs::write(
                named(".toml"),
                beside_its_files(&recipe.with_readings()?).to_toml(Path::new("")),
            )?;
            return Ok(named(".toml"));
        }
    };
    if !matches!(task, Task::Estate { .. }) {
        let path = named(&format!(".{extension}"));
        return terrain(task, &path, None, Staging::new(false), observer).map(|_| path);
    }
    let (set, scripts) =
        (scratch.join("set"), ScriptFolder::typed(unpacked_in.unwrap_or_default())?);
    estate(task, &set, extension, Some(scripts), observer)?;
    let mut archive =
        ZipWriter::new(BufWriter::new(File::create(named(&format!("-{extension}.zip")))?));
    pack(&set, &mut archive, observer)?;
    archive.finish()?.flush()?;
    Ok(named(&format!("-{extension}.zip")))
}

/// What to paste into the console.
pub(super) struct ConsoleSteps {
    /// To run once, before the rest. An estate of new regions has none.
    pub(super) backup_line: Option<String>,
    pub(super) lines: Vec<String>,
    pub(super) version_note: Option<&'static str>,
}

/// Writes the land into a new `folder`, where it stays.
pub(super) fn for_the_console(
    task: &Task,
    at: Option<Location>,
    folder: &Path,
    observer: &dyn Observer,
) -> Result<ConsoleSteps> {
    if matches!(task, Task::Estate { .. }) {
        let MadeEstate { backup_line, load_line, version_note, .. } =
            estate(task, folder, "r32", None, observer)?;
        return Ok(ConsoleSteps { backup_line, lines: vec![load_line], version_note });
    }
    let mut files = Staging::new(false);
    files.make_folder(folder)?;
    let steps = terrain(task, &folder.join(task.stem() + ".r32"), at, files, observer)?;
    let steps = steps.context("no region can load this land")?;
    let mut lines = steps.lines?;
    if let (Task::File { brought, .. }, Some(at)) = (task, at) {
        let kept = Backup::open(&brought.file).ok().and_then(|backup| backup.surface);
        lines.extend(kept.into_iter().flat_map(|surface| set_corners_at(surface.corners, at)));
    }
    Ok(ConsoleSteps { backup_line: Some(lines.remove(0)), lines, version_note: steps.version_note })
}

/// Writes the land into the `scratch` folder, as a load into running regions. An estate needs no `region`.
pub(super) fn for_the_simulator(
    task: &Task,
    region: Option<String>,
    scratch: &Path,
    observer: &dyn Observer,
) -> Result<NewLand> {
    let change = match task {
        Task::Estate { .. } => {
            return estate(task, scratch, "r32", None, observer)
                .map(|_| NewLand::Estate(scratch.into()));
        }
        Task::File { brought, mends } => brought.change(mends.as_deref().unwrap_or_default())?,
        Task::Region(recipe) => {
            let file = scratch.join(task.stem() + ".r32");
            terrain(task, &file, None, Staging::new(false), observer)?;
            let reading = ReadOptions { format: Some(Format::R32), ..ReadOptions::default() };
            Change { file, reading, edits: Edits::default(), water: Some(recipe.water) }
        }
    };
    Ok(NewLand::File { change: change.into(), region })
}

fn terrain(
    task: &Task,
    path: &Path,
    at: Option<Location>,
    files: Staging,
    observer: &dyn Observer,
) -> Result<Option<LoadSteps>> {
    let (terrains, writing) = (vec![path.into()], WriteOptions::default());
    match task {
        Task::File { brought, mends } => {
            let change = brought.change(mends.as_deref().unwrap_or_default())?;
            Ok(Convert { change, terrains, writing, at }.run(files, observer)?.steps)
        }
        Task::Region(recipe) | Task::Estate { recipe, .. } => {
            let recipe = recipe.clone();
            let job = Generate {
                recipe,
                terrains,
                optional: None,
                preview: None,
                save_recipe: None,
                writing,
                at,
            };
            Ok(job.run(files, observer)?.steps)
        }
    }
}

fn estate(
    task: &Task,
    folder: &Path,
    extension: &str,
    final_folder: Option<ScriptFolder>,
    observer: &dyn Observer,
) -> Result<MadeEstate> {
    let Task::Estate { recipe, layout, files, .. } = task else { bail!("this is no estate") };
    let job = MakeEstate {
        recipe: recipe.clone(),
        layout: layout.clone(),
        regions_exist: !files.is_empty(),
        folder: folder.into(),
        final_folder,
        formats: vec![extension.into()],
        writing: WriteOptions::default(),
    };
    let made = job.run(Staging::new(false), observer)?;
    // The studio's copy of a source is not for keeps, so the set takes one along.
    if let Some(source) = &recipe.source {
        let mut portable = recipe.with_readings()?;
        let name =
            format!("source/{}", source.path.file_name().unwrap_or_default().to_string_lossy());
        fs::create_dir(folder.join("source"))?;
        fs::copy(&source.path, folder.join(&name))?;
        portable.files_mut().for_each(|file| file.path = folder.join(&name));
        fs::write(folder.join("recipe.toml"), portable.to_toml(folder))?;
    }
    Ok(made)
}

fn map(task: &Task, path: PathBuf, observer: &dyn Observer) -> Result<PathBuf> {
    if matches!(task, Task::Estate { .. }) {
        let made = estate(task, &path.with_file_name("set"), "r32", None, observer)?;
        fs::rename(made.preview, &path)?;
    } else {
        let map = task.origin()?.view(false, observer)?.map(PreviewStyle::Map, None)?;
        map.write(PictureFormat::Png, File::create(&path)?)?;
    }
    Ok(path)
}

fn scene(task: &Task, style: &str, path: PathBuf, observer: &dyn Observer) -> Result<PathBuf> {
    let style = Choice::from_name(style).context("there is no such kind of picture")?;
    let seed = match task {
        Task::Region(recipe) | Task::Estate { recipe, .. } => recipe.seed,
        Task::File { .. } => 1,
    };
    let view = task.origin()?.view(false, observer)?;
    let scene = Scene { water: view.water, ..Scene::new(style, seed) };
    scene.animate(
        Some(&view.terrain),
        1,
        1.0,
        SceneFormat::for_output(&path)?,
        File::create(&path)?,
    )?;
    Ok(path)
}

/// Adds a folder's files, and its folders even if they are empty: the backup script needs its own.
fn pack(
    root: &Path,
    archive: &mut ZipWriter<BufWriter<File>>,
    observer: &dyn Observer,
) -> Result<()> {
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
                io::copy(&mut File::open(path)?, archive)?;
            }
        }
    }
    Ok(())
}
