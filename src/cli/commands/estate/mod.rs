//! `simterra estate`: one landscape over many regions.

mod check_backup;
mod join;

use std::{
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::Result;
use serde_json::json;

use crate::{
    Recipe,
    cli::{
        args::{RecipeArgs, WriteArgs, dimensions, ids, list},
        report::{self, Report},
        usage,
    },
    format::WriteOptions,
    jobs::{
        Observer, Staging,
        command_line::for_the_shell,
        estate::{MadeEstate, MakeEstate, join::Join, keeping::Keeping, stem_of},
        paths::DEFAULT_FOLDER,
    },
    opensim::{self, Layout},
    recipe::Fate,
};

const EXAMPLES: &str = "\
Examples:
  simterra estate --layout 2x2 --at 1000,1000 --dir my-estate
  simterra estate --regions opensim/bin/Regions --preset hills --dir our-estate
  simterra estate --layout 3x2 --at 1000,1000 --keep my-estate --dir two-more
  simterra estate --join my-estate -o whole.png";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, group = clap::ArgGroup::new("plan"), group = clap::ArgGroup::new("any").args(["layout", "regions", "join", "check_backup", "recipe"]).multiple(true).required(true))]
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
    /// Keep each region-X-Y terrain in this folder, and continue its land
    #[arg(long, value_name = "FOLDER", conflicts_with_all = ["join", "check_backup"])]
    keep: Option<PathBuf>,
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
    #[arg(long, value_name = "FOLDER", group = "plan", conflicts_with_all = ["dir", "format", "output"], conflicts_with_all = ids::<RecipeArgs>(), conflicts_with_all = ids::<WriteArgs>(), hide_short_help = true)]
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
    /// With what becomes of its regions.
    fn layout(&self, recipe: &Recipe, report: &Report) -> Result<Option<(Layout, Fate)>> {
        if let Some((count, at)) = self.layout.zip(self.at) {
            return Ok(Some((Layout::rectangle(count, at.into(), recipe.size)?, Fate::Added)));
        }
        let Some(path) = &self.regions else {
            let missing = "this recipe lists no regions, so give --layout and --at, or --regions";
            return if recipe.existing.regions.is_empty() { Err(usage(missing)) } else { Ok(None) };
        };
        let found = opensim::read_regions(path, self.encoding.as_deref())?;
        // A misread name would spoil the backup, so these are never kept quiet.
        found.typed_notes.into_iter().for_each(|note| report.warn(note));
        Ok(Some((found.layout, Fate::Remade)))
    }
}

pub(crate) fn run(mut args: Args, files: Staging, report: &Report) -> Result<ExitCode> {
    let writing = args.writing.options();
    if let Some(folder) = &args.check_backup {
        return check_backup::run(folder, report);
    }
    if let Some(folder) = args.join {
        report.warn_if_idle(
            true,
            args.recipe.shaping_flags(),
            "with --join, which makes no new land",
        );
        args.writing.warn_of_idle_flags(&args.output, report);
        let water = args.recipe.settings.get("water", |recipe| recipe.water);
        let (reading, writing) = (args.recipe.reading.options(), WriteOptions { water, ..writing });
        join::run(&Join { folder, terrains: args.output, reading, writing }, files, report)?;
        return Ok(ExitCode::SUCCESS);
    }
    let keeping = Keeping {
        regions: args.keep.take(),
        builds: args.recipe.keep_builds.take(),
        has_own_water: args.recipe.settings.get("water", |recipe| recipe.water).is_some(),
    };
    let mut recipe = args.recipe.resolve(report)?;
    let planned = args.layout(&recipe, report)?;
    let kinds: Vec<PathBuf> =
        args.format.iter().map(|extension| format!("region.{extension}").into()).collect();
    args.writing.warn_of_idle_flags(&kinds, report);
    let job = MakeEstate {
        layout: keeping.apply(&mut recipe, planned, report)?,
        regions_exist: args.regions.is_some(),
        folder: args.dir.unwrap_or_else(|| Path::new(DEFAULT_FOLDER).join(stem_of(&recipe))),
        final_folder: None,
        formats: args.format,
        with_dressing_files: true,
        writing,
        recipe,
    };
    tell(&job, &job.run(files, report)?, report)?;
    Ok(ExitCode::SUCCESS)
}

fn advice(folder: &Path, recipe: &Recipe, made: &MadeEstate) -> String {
    let load = &made.load_line;
    let mut advice = made.added_regions.as_ref().map_or(String::new(), |name| {
        format!("If the new regions do not exist yet, copy {name} into OpenSim's bin/Regions folder, and restart OpenSim.\n")
    });
    advice += &match &made.backup_line {
        Some(backup) => format!(
            "Loading cannot be undone, so in the OpenSim console run the backup FIRST, and only once:\n\n  {backup}\n\nIf the console does not find a name, it saves another region's land in its place. So check the backup:\n\n  simterra estate --check-backup {}\n\nThen load. restore.txt brings the old terrain back, but not the water or the texture heights.\nIf you may want those again, note them first.\n\n  {load}\n",
            for_the_shell(&folder.to_string_lossy())
        ),
        None if made.added_regions.is_some() => format!(
            "Then, in the OpenSim console, run this. It touches no kept region, and cannot be undone.\n\n  {load}\n"
        ),
        None => format!(
            "Starting from nothing? Copy Regions.ini into OpenSim's bin/Regions folder first.\nLoading cannot be undone: if these regions exist, use --regions, which writes a backup script.\nThen, in the OpenSim console:\n\n  {load}\n"
        ),
    };
    advice += crate::cli::load_steps::STORING;
    if let Some(lines) = &made.dressing {
        advice += &crate::cli::load_steps::dressing_advice(
            lines,
            "The script selects each region by its name.",
            recipe,
        );
    }
    if made.prims.is_some() {
        advice += &format!(
            "\nOr let simterra do all of it, with the parcels, the landing points and an undo:\n\n  simterra sim load {}\n",
            for_the_shell(&folder.to_string_lossy())
        );
    }
    advice.extend(made.version_note.map(|note| format!("\n{note}\n")));
    advice
}

fn tell(job: &MakeEstate, made: &MadeEstate, report: &Report) -> Result<()> {
    let MakeEstate { recipe, layout, folder, .. } = job;
    let kept = layout.regions().iter().filter(|region| recipe.existing.keeps(region)).count();
    let counts = [
        (kept, "Kept     {} regions, exactly as they are"),
        (made.standing, "Builds   {} keep their ground"),
    ];
    let counts = counts.iter().filter(|(count, _)| *count > 0);
    let kept_text: String = counts
        .map(|(count, line)| format!("  {}\n", line.replace("{}", &count.to_string())))
        .collect();
    let text = format!(
        "Made {} with seed {}, over {} regions{}.\n{}{}  Look at  {}\n\n{}",
        recipe.preset,
        recipe.seed,
        layout.regions().len() - kept,
        if made.landscapes > 1 {
            format!(" in {} separate landscapes", made.landscapes)
        } else {
            String::new()
        },
        report::figures_text(&made.figures, recipe.water)
            + &kept_text
            + &report::plots_text(&made.plots)
            + &made
                .prims
                .filter(|_| recipe.dressing.is_on())
                .map(|prims| format!(
                    "  Dressing {}, with {prims} prims\n",
                    recipe.dressing.climate
                ))
                .unwrap_or_default(),
        report::files_text(std::slice::from_ref(folder)),
        made.preview.display(),
        advice(folder, recipe, made),
    );
    let regions = layout.regions().iter().map(|region| {
        let (x, y) = region.location();
        json!({ "name": region.name(), "console_name": region.console_name(), "x": x, "y": y, "size": region.size(), "kept": recipe.existing.keeps(region) })
    });
    let console = made
        .backup_line
        .iter()
        .chain([&made.load_line])
        .chain(made.dressing.iter().map(|lines| &lines.dress));
    let climate = recipe.dressing.climate.to_string();
    let fields = json!({
        "preset": recipe.preset.to_string(),
        "seed": recipe.seed,
        "regions": regions.collect::<Vec<_>>(),
        "landscapes": made.landscapes,
        "plots": report::plots_json(&made.plots),
        "files": report::files_json(&made.files),
        "console": console.collect::<Vec<_>>(),
        "dressing": made.prims.map(|prims| json!({ "climate": climate, "prims": prims })),
    });
    report.finish(&text, report::with_figures(fields, layout.extent(), &made.figures, recipe.water))
}
