//! `simterra estate`: one landscape over many regions.

mod check_backup;
mod join;
mod landscapes;

use std::{
    path::{Path, PathBuf},
    process::ExitCode,
};

use crate::{
    Recipe,
    opensim::{self, Layout, console, versions::Needs},
};
use anyhow::Result;
use serde_json::json;

use crate::cli::{
    args::{RecipeArgs, WriteArgs, dimensions, ids, list},
    paths::DEFAULT_FOLDER,
    report::{self, Report},
    staging::Staging,
};
use landscapes::Estate;

const EXAMPLES: &str = "\
Examples:
  simterra estate --layout 2x2 --at 1000,1000 --dir my-estate
  simterra estate --regions opensim/bin/Regions --preset hills --dir our-estate
  simterra estate --join my-estate -o whole.png";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, group = clap::ArgGroup::new("plan").required(true))]
pub(crate) struct Args {
    /// Regions across and up, such as 3x2
    #[arg(long, value_name = "WxH", value_parser = dimensions, group = "plan", requires = "at")]
    layout: Option<(usize, usize)>,
    /// The location of the south-west region, such as 1000,1000
    #[arg(long, value_name = "X,Y", value_parser = |text: &str| list::<u32, 2>(text, ",", "1000,1000"), conflicts_with_all = ["regions", "join", "check_backup"])]
    at: Option<[u32; 2]>,
    /// Or take the layout from your Regions.ini, or its folder
    #[arg(long, value_name = "PATH", group = "plan", conflicts_with = "size")]
    regions: Option<PathBuf>,
    /// For the labels: the code page of a Regions.ini that is not Unicode [default: windows-1252]
    #[arg(long, value_name = "NAME", conflicts_with_all = ["layout", "join", "check_backup"], hide_short_help = true)]
    encoding: Option<String>,
    /// Where the files go [default: a new folder in terrains/]
    #[arg(long, value_name = "FOLDER")]
    dir: Option<PathBuf>,
    /// Write each region in these formats too, besides .r32
    #[arg(long, value_delimiter = ',', value_parser = ["r32", "raw", "png", "oar", "ter", "r16"], ignore_case = true, hide_short_help = true)]
    format: Vec<String>,
    /// Or stitch this folder's region files into one heightmap, -o
    #[arg(long, value_name = "FOLDER", group = "plan", requires = "output", conflicts_with_all = ["dir", "format", "preset", "seed", "size", "from", "recipe"])]
    join: Option<PathBuf>,
    /// Or check what this estate's backup.txt saved
    #[arg(long, value_name = "FOLDER", group = "plan", conflicts_with_all = ["dir", "format", "output"], conflicts_with_all = ids::<RecipeArgs>(), conflicts_with_all = ids::<WriteArgs>())]
    check_backup: Option<PathBuf>,
    /// The heightmap that --join writes
    #[arg(short, long, value_name = "FILE", conflicts_with_all = ["layout", "regions"], hide_short_help = true)]
    output: Vec<PathBuf>,
    #[command(flatten)]
    recipe: RecipeArgs,
    #[command(flatten)]
    writing: WriteArgs,
}

impl Args {
    fn layout(&self, size: usize, report: &mut Report) -> Result<Layout> {
        if let Some((count, at)) = self.layout.zip(self.at) {
            return Ok(Layout::rectangle(count, at.into(), size)?);
        }
        let found = opensim::read_regions(
            self.regions.as_ref().expect("clap requires a plan"),
            self.encoding.as_deref(),
        )?;
        // A misread name would spoil the backup, so these are never kept quiet.
        found.notes.into_iter().for_each(|note| report.warn(note));
        Ok(found.layout)
    }
}

/// The text files that do not depend on the land, by name.
fn side_files(
    args: &Args,
    recipe: &Recipe,
    layout: &Layout,
    folder: &Path,
    report: &mut Report,
) -> Result<Vec<(&'static str, String)>> {
    let mut texts = vec![("recipe.toml", recipe.to_toml(folder))];
    if args.regions.is_none() {
        texts.push(("Regions.ini", opensim::regions_ini(layout, recipe.seed)));
        return Ok(texts);
    }
    let scripts = console::backup_scripts(layout, &folder.join("backup"))?;
    for region in &scripts.left_out {
        report.warn(format!("The console cannot safely select the region {region} by name, so backup.txt leaves it out. Rename it, or save its terrain yourself."));
    }
    texts.extend([("backup.txt", scripts.backup), ("restore.txt", scripts.restore)]);
    Ok(texts)
}

pub(crate) fn run(args: Args, files: Staging, report: &mut Report) -> Result<ExitCode> {
    match (&args.check_backup, &args.join) {
        (Some(folder), _) => return check_backup::run(folder, report),
        (_, Some(folder)) => join::run(folder, &args.output, &args.writing, files, report),
        _ => make(&args, files, report),
    }?;
    Ok(ExitCode::SUCCESS)
}

fn make(args: &Args, mut files: Staging, report: &mut Report) -> Result<()> {
    let recipe = args.recipe.resolve(report)?;
    let layout = args.layout(recipe.size, report)?;
    // A source file is spread over the whole layout, gaps and all.
    let landscapes = if recipe.source.is_some() {
        layout.check_extent().map(|()| vec![layout.clone()])
    } else {
        layout.landscapes()
    }?;
    let folder = args.dir.clone().unwrap_or_else(|| {
        Path::new(DEFAULT_FOLDER).join(format!("estate-{}-{}", recipe.preset, recipe.seed))
    });
    let (load_path, preview_path) = (folder.join("load.txt"), folder.join("preview.png"));
    let script_line = |name: &str| {
        console::quoted_path(&folder.join(name)).map(|path| format!("command-script {path}"))
    };
    let mut lines = vec![script_line("load.txt")?];
    let texts = side_files(args, &recipe, &layout, &folder, report)?;

    let mut estate = Estate::new(
        &recipe,
        &layout,
        &landscapes,
        &folder,
        &args.format,
        args.writing.options(Some(recipe.water)),
    );
    files.make_folder(&if args.regions.is_some() {
        folder.join("backup")
    } else {
        folder.clone()
    })?;
    let others = texts
        .iter()
        .map(|(name, _)| folder.join(name))
        .chain([load_path.clone(), preview_path.clone()]);
    layout
        .regions()
        .iter()
        .flat_map(|region| estate.paths(region))
        .chain(others)
        .try_for_each(|path| files.claim(&path))?;

    for (done, part) in landscapes.iter().enumerate() {
        estate.add_landscape(part, &mut files, &|share| {
            report.progress.set((done as f32 + share) / landscapes.len() as f32)
        })?;
    }
    estate.write_preview(&preview_path, &mut files)?;
    files.write_text(&load_path, &console::load_script(&estate.commands))?;
    texts.iter().try_for_each(|(name, text)| files.write_text(&folder.join(name), text))?;
    let written = files.commit()?;
    report.notes(estate.notes.drain(..));
    estate.warn_of_leftovers(&written, report)?;

    let mut advice = if args.regions.is_some() {
        lines.insert(0, script_line("backup.txt")?);
        format!(
            "Loading cannot be undone, so in the OpenSim console run the backup FIRST, and only once:\n\n  {}\n\nIf the console does not find a name, it saves another region's land in its place. So check the backup:\n\n  simterra estate --check-backup {}\n\nThen load. restore.txt brings the old terrain back.\n\n  {}\n",
            lines[0],
            super::inspect::for_the_shell(&folder.to_string_lossy()),
            lines[1]
        )
    } else {
        format!(
            "Starting from nothing? Copy Regions.ini into OpenSim's bin/Regions folder first.\nLoading cannot be undone: if these regions exist, use --regions, which writes a backup script.\nThen, in the OpenSim console:\n\n  {}\n",
            lines[0]
        )
    };
    let size = layout.regions().iter().map(|region| region.size()).max().unwrap_or_default();
    let needs = Needs { size, water_line: true, texture_line: true, archive: false };
    advice.extend(needs.note().map(|note| format!("\n{note}\n")));
    let (figures, count) = (estate.figures.expect("a layout has a region"), layout.regions().len());
    let text = format!(
        "Made {} with seed {}, over {count} regions{}.\n{}{}  Look at  {}\n\n{advice}",
        recipe.preset,
        recipe.seed,
        if landscapes.len() > 1 {
            format!(" in {} separate landscapes", landscapes.len())
        } else {
            String::new()
        },
        report::figures_text(&figures, recipe.water),
        report::files_text(std::slice::from_ref(&folder)),
        preview_path.display(),
    );
    let regions = layout.regions().iter().map(|region| json!({ "name": region.name(), "console_name": region.console_name(), "x": region.location().0, "y": region.location().1, "size": region.size() }));
    let fields = json!({
        "preset": recipe.preset.to_string(),
        "seed": recipe.seed,
        "regions": regions.collect::<Vec<_>>(),
        "landscapes": landscapes.len(),
        "files": report::files_json(&written),
        "console": lines,
    });
    report.finish(&text, report::with_figures(fields, layout.extent(), &figures, recipe.water))
}
