//! `simterra generate`: land for one region.

use std::path::{Path, PathBuf};

use anyhow::Result;
use serde_json::json;

use crate::{
    InputFile, Recipe, Side,
    cli::{
        args::{RecipeArgs, WriteArgs, apply_flags, list},
        load_steps::{advice, dressing_advice, enlarging, textures_json},
        report::{self, Report},
        usage,
    },
    jobs::{
        Observer, Staging,
        command_line::for_the_shell,
        generate::{Generate, Generated},
        paths::DEFAULT_FOLDER,
        plots,
    },
    opensim::{Location, REGION_UNIT},
};

const EXAMPLES: &str = "\
Examples:
  simterra generate
  simterra generate --preset mountains --size 1024 --seed 7
  simterra generate --pad 128,128,20 -o home.raw --preview home-map.png
  simterra generate --preset bay --climate tropical
  simterra generate --preset bay --keep-builds home.oar
  simterra generate --size 768 --keep-land home.oar --keep-at 256,256";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Write only this: .r32 .raw .png .ter .r16 .oar [default: a whole set]
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Draw a map of the land, as .png or .jpg
    #[arg(long, value_name = "FILE")]
    preview: Option<PathBuf>,
    /// The region's location, for the lines that set its water and textures
    #[arg(long, value_name = "X,Y")]
    at: Option<Location>,
    /// Save every setting, to edit or to make the same land again
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    save_recipe: Option<PathBuf>,
    /// Enlarge a region: grow new land around this terrain or archive
    #[arg(long, value_name = "FILE")]
    keep_land: Option<PathBuf>,
    /// Metres east and north to the kept land's corner [default: 0,0, where no build need move]
    #[arg(long, value_name = "X,Y", value_parser = |text: &str| list::<u32, 2>(text, ",", "256,256"), hide_short_help = true)]
    keep_at: Option<[u32; 2]>,
    #[command(flatten)]
    recipe: RecipeArgs,
    #[command(flatten)]
    neighbours: NeighbourArgs,
    #[command(flatten)]
    writing: WriteArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Fitting to neighbours")]
struct NeighbourArgs {
    /// Continue the ground of the region to the north
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    north: Option<PathBuf>,
    /// ... to the east
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    east: Option<PathBuf>,
    /// ... to the south
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    south: Option<PathBuf>,
    /// ... to the west
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    west: Option<PathBuf>,
    /// For a neighbour of another size: metres east from our west edge to its own, such as -256
    #[arg(long, value_name = "METRES", value_parser = offset, allow_negative_numbers = true, hide_short_help = true)]
    north_offset: Option<i32>,
    /// ... metres north from our south edge to its own
    #[arg(long, value_name = "METRES", value_parser = offset, allow_negative_numbers = true, hide_short_help = true)]
    east_offset: Option<i32>,
    /// ... as for the north
    #[arg(long, value_name = "METRES", value_parser = offset, allow_negative_numbers = true, hide_short_help = true)]
    south_offset: Option<i32>,
    /// ... as for the east
    #[arg(long, value_name = "METRES", value_parser = offset, allow_negative_numbers = true, hide_short_help = true)]
    west_offset: Option<i32>,
}

fn offset(text: &str) -> Result<i32, String> {
    let metres = text.parse().ok().filter(|metres| metres % REGION_UNIT as i32 == 0);
    metres.ok_or_else(|| "write a multiple of 256, such as 0, 256 or -256".into())
}

impl NeighbourArgs {
    fn apply(&self, recipe: &mut Recipe) -> Result<()> {
        for (side, path, offset) in [
            (Side::North, &self.north, self.north_offset),
            (Side::East, &self.east, self.east_offset),
            (Side::South, &self.south, self.south_offset),
            (Side::West, &self.west, self.west_offset),
        ] {
            apply_flags!(path.as_ref().map(InputFile::new).transpose()? => recipe.neighbours[side]);
            if offset.is_some() && recipe.neighbours[side].is_none() {
                return Err(usage(format!(
                    "--{side}-offset needs a neighbour there: add --{side} FILE"
                )));
            } else if offset.is_some() || path.is_some() {
                recipe.neighbours.set_offset(side, offset);
            }
        }
        Ok(())
    }
}

impl Args {
    fn keep_land(&self, recipe: &mut Recipe, report: &Report) -> Result<()> {
        if let Some(path) = &self.keep_land {
            let kept = recipe.existing.land.get_or_insert_default();
            kept.present = InputFile::new(path)?.into();
            let asked = self.recipe.settings.get("water", |recipe| recipe.water);
            match (kept.present.contents()?.water, asked) {
                (Some(own), Some(asked)) if own != asked => report.warn(note!(
                    "The kept land had its water at {own} m, and gets it at {asked} m."
                )),
                (Some(own), None) if own != recipe.water => {
                    report.note(&format!("Took the water level, {own} m, from the kept land."));
                    recipe.water = own;
                }
                _ => {}
            }
        }
        match (&mut recipe.existing.land, self.keep_at) {
            (Some(kept), Some(at)) => kept.at = at,
            (None, Some(_)) => {
                return Err(usage("--keep-at needs land to keep: add --keep-land FILE"));
            }
            _ => {}
        }
        Ok(())
    }
}

pub(crate) fn run(args: Args, mut files: Staging, report: &Report) -> Result<()> {
    let recipe = args.recipe.resolve_with(report, |recipe| {
        args.keep_land(recipe, report)?;
        args.neighbours.apply(recipe)
    })?;
    let mut job = Generate {
        recipe,
        terrains: args.output,
        optional: None,
        preview: args.preview,
        save_recipe: args.save_recipe,
        dressing_folder: None,
        plot_files: None,
        writing: args.writing.options(),
        at: args.at,
    };
    if job.terrains.is_empty() {
        job.write_usual_set(Path::new(DEFAULT_FOLDER), args.recipe.recipe.is_some());
        files.make_folder(Path::new(DEFAULT_FOLDER))?;
    }
    args.writing.warn_of_idle_flags(&job.terrains, report);
    let Generated {
        figures,
        landing,
        grass,
        builds,
        dressed,
        dressing,
        whole_archive,
        files: written,
        setup,
        steps,
    } = job.run(files, report)?;

    let (recipe, water) = (&job.recipe, job.recipe.water);
    let mut steps = advice(steps, job.at.is_some(), report);
    if let Some(kept) = &recipe.existing.land {
        let first = enlarging(recipe.size, kept.at);
        steps.text.insert_str(0, &first.text);
        steps.lines.splice(..0, first.lines);
    }
    if let Some(lines) = &dressing {
        let how = match job.at.is_some() || recipe.dressing.own_textures || !recipe.dressing.is_on()
        {
            true => "Keep that region selected, and use the script in no other.",
            false => {
                "Keep that region selected, and use the script in no other.\nIt can set the textures only if you add --at X,Y."
            }
        };
        steps.text += &dressing_advice(lines, how, recipe);
        steps.lines.push(lines.dress.clone());
    }
    steps.text.extend(whole_archive.map(|archive| {
        format!("\nThis brings in the land and all its dressing, keeps your builds, and can be undone:\n\n  simterra sim load {}\n", for_the_shell(&archive.to_string_lossy()))
    }));
    let arrival = dressed.as_ref().and_then(|dressed| dressed.scenery().arrival);
    let mut text =
        format!("Made {0} with seed {1}, {2} x {2} m.\n", recipe.preset, recipe.seed, recipe.size)
            + &report::figures_text(&figures, water);
    let plots = dressed.as_ref().map(|dressed| plots::list(dressed, None)).unwrap_or_default();
    text += &report::plots_text(&plots);
    if let Some(dressed) = dressed.as_ref().filter(|_| recipe.dressing.is_on()) {
        text += &format!(
            "  Dressing {}, with {} prims of at most {}\n",
            recipe.dressing.climate,
            dressed.prims(),
            dressed.budget
        );
        text.extend(arrival.map(|arrival| {
            let [x, y, z] = arrival.at;
            format!(
                "  Landing  {x:.0}, {y:.0}, {z:.0}, facing {} degrees from north\n",
                arrival.facing()
            )
        }));
    } else {
        text += &format!(
            "  Grass    {:.0}% of the buildable land, with the fitted texture heights\n",
            100.0 * grass
        );
        text.extend(landing.map(|(x, y, height)| {
            format!("  Landing  a good point is {x}, {y}, {:.0}\n", height.ceil() + 1.0)
        }));
    }
    text.extend(builds.as_ref().map(|builds| {
        format!(
            "  Builds   {} found, and {} of them keep {} square metres of ground ({:.1}% of the region)\n",
            builds.found, builds.standing, builds.area(), 100.0 * builds.share()
        )
    }));
    let builds = builds.map(|builds| {
        json!({
            "found": builds.found,
            "standing": builds.standing,
            "damaged": builds.damaged,
            "kept_area": builds.area(),
            "kept_share": report::number(builds.share()),
        })
    });
    let fields = json!({
        "builds": builds,
        "dressing": dressed.map(|dressed| json!({
            "climate": recipe.dressing.climate.to_string(),
            "prims": dressed.prims(),
            "budget": dressed.budget,
            "landing_point": arrival.and_then(report::landing_json),
        })),
        "plots": report::plots_json(&plots),
        "preset": recipe.preset.to_string(),
        "seed": recipe.seed,
        "size": recipe.size,
        "landing_point": landing.map(|(x, y, height)| json!({ "x": x, "y": y, "z": report::number(height) })),
        "files": report::files_json(&written),
        "grass": report::number(grass),
        "texture_heights": textures_json(&setup),
        "console": steps.lines,
    });
    report.finish(
        &(text + &report::files_text(&written) + &steps.text),
        report::with_figures(fields, (recipe.size, recipe.size), &figures, water),
    )
}
