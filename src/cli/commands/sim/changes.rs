//! `sim save`, `sim load` and `sim undo`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use serde_json::{Value, json};

use super::listing::region_json;
use crate::{
    Edits,
    cli::{
        args::{LayoutArgs, metres},
        failure::usage,
        report::{self, Report, number},
    },
    format::{Format, ReadOptions},
    jobs::{
        Observer, Staging,
        command_line::for_the_shell,
        convert::Change,
        sim::{Changed, EarlierDressing, Load, NewLand, Order, Site, Undo},
    },
    opensim::Arrival,
    sim::Surface,
};

#[derive(clap::Args)]
pub(super) struct SaveArgs {
    /// The file to write. An .oar holds the builds too, for --keep-builds. Repeatable
    #[arg(long, short, value_name = "FILE", required = true)]
    output: Vec<PathBuf>,
    /// The region's name or location [default: the only one]
    #[arg(long, value_name = "NAME")]
    region: Option<String>,
}

#[derive(clap::Args)]
pub(super) struct LoadArgs {
    /// A terrain file of any format, a backup, or an estate's folder
    file: PathBuf,
    /// The region's name or location [default: the only one]
    #[arg(long, value_name = "NAME")]
    region: Option<String>,
    /// The water level [default: the file's; if it has none, the region keeps its own]
    #[arg(long, value_name = "METRES", value_parser = metres, allow_negative_numbers = true)]
    water: Option<f32>,
    /// Leave the water, the textures and every object as they are
    #[arg(long, conflicts_with = "water")]
    terrain_only: bool,
    /// Which region of an OAR, or which terrain of a ZIP, by name or number
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    in_region: Option<String>,
    #[command(flatten)]
    layout: LayoutArgs,
}

#[derive(clap::Args)]
pub(super) struct UndoArgs {
    /// The region's name or location [default: the only one]
    #[arg(long, value_name = "NAME")]
    region: Option<String>,
    /// Take back the latest load in every region that it changed, as for an estate
    #[arg(long, conflicts_with = "region")]
    last: bool,
}

pub(super) fn save(args: SaveArgs, site: &Site, files: Staging, report: &Report) -> Result<()> {
    let region = site.opensim.region(args.region.as_deref())?;
    let files = site.save(region, &args.output, files, report)?;
    if files.iter().any(|file| Format::of_path(file) == Some(Format::Oar)) {
        report.note("The archive has the builds but not their assets, so it is no full backup of the region.");
    }
    let text = format!("Saved {region}\n{}", report::files_text(&files));
    report.finish(
        &text,
        json!({ "region": region_json(region), "files": report::files_json(&files) }),
    )
}

/// `dir` is where the user asked for backups to be kept.
pub(super) fn load(args: LoadArgs, site: &Site, dir: Option<&Path>, report: &Report) -> Result<()> {
    let title = args.file.file_name().map(|name| name.to_string_lossy().into_owned());
    let mut reading = ReadOptions { region: args.in_region, ..ReadOptions::default() };
    args.layout.apply(&mut reading);
    let land = if !args.file.is_dir() {
        let change = Change { file: args.file, reading, edits: Edits::default(), water: None };
        NewLand::File { change: change.into(), region: args.region, with_dressing: true }
    } else if args.region.is_some() || reading != ReadOptions::default() {
        return Err(usage(
            "an estate's folder is loaded whole, by location, so --region and the flags for reading a file do not apply. To load one region, name its file",
        ));
    } else {
        NewLand::Estate(args.file)
    };
    let job = Load {
        land,
        water: args.water,
        terrain_only: args.terrain_only,
        earlier_dressing: EarlierDressing::Stays,
    };
    let changed = job.run(site, &Order { title, ..Order::default() }, report)?;
    let cure = match &changed[..] {
        [_] if site.opensim.regions.len() == 1 => String::new(),
        [only] => format!(" --region {}", only.region.at()),
        _ => " --last".into(),
    };
    let flag =
        |name, folder: &Path| format!(" --{name} {}", for_the_shell(&folder.to_string_lossy()));
    let (opensim, dir) = (flag("opensim", &site.opensim.bin), dir.map(|dir| flag("dir", dir)));
    let more =
        format!("\nTo take it back: simterra sim undo{cure}{opensim}{}\n", dir.unwrap_or_default());
    finish(&changed, "Loaded and checked", &more, site, report)
}

pub(super) fn undo(args: UndoArgs, site: &Site, report: &Report) -> Result<()> {
    let undo = match args.last {
        true => Undo::Newest,
        false => Undo::Only(site.opensim.region(args.region.as_deref())?),
    };
    let more = "\nThe backup holds what was there just now. `simterra sim load` brings it back.\n";
    finish(
        &undo.run(site, &Order::default(), report)?,
        "Undid the latest load in",
        more,
        site,
        report,
    )
}

fn surface_text(surface: &Surface, old: &Surface) -> String {
    let state = |is_same| if is_same { ", as before" } else { "" };
    let [first, rest @ ..] = surface.corners;
    let new_set = if surface.has_textures_of(old) { "" } else { "another set, with " };
    let textures = if rest == [first; 3] {
        format!("low {} and high {}", first.low, first.range)
    } else {
        "each corner's own".into()
    };
    format!(
        "  Water    {} m{}\n  Textures {new_set}{textures}{}\n",
        surface.water,
        state(surface.has_water_of(old)),
        state(surface.has_corners_of(old) && new_set.is_empty())
    )
}

fn finish(changed: &[Changed], verb: &str, more: &str, site: &Site, report: &Report) -> Result<()> {
    let text = |Changed { region, backup, surface, planted, .. }: &Changed| {
        let planted = planted.iter().map(|planted| {
            let landing =
                planted.now.landing.map(|Arrival { routing, at: [x, y, z], .. }| match routing {
                    Arrival::AT_THE_POINT => format!("  Landing  {x:.0}, {y:.0}, {z:.0}\n"),
                    _ => "  Landing  none\n".into(),
                });
            let count = planted.now.plots.len();
            let plots = if count + backup.plots().len() > 0 {
                format!("  Plots    {count} of simterra's\n")
            } else {
                String::new()
            };
            format!(
                "  Objects  {} added, and {} of simterra's removed\n{plots}{}",
                planted.added,
                planted.removed,
                landing.unwrap_or_default()
            )
        });
        let surface = surface.zip(backup.surface).map(|(new, old)| surface_text(&new, &old));
        format!(
            "{verb} {region}\n{}{}  Backup   {}\n",
            surface.unwrap_or_default(),
            planted.collect::<String>(),
            backup.file.display()
        )
    };
    let fields = |Changed { region, backup, surface, planted, .. }: &Changed| {
        let mut fields = region_json(region);
        let corners = surface.map(|surface| {
            surface
                .corners
                .map(|corner| json!({ "low": number(corner.low), "high": number(corner.range) }))
        });
        fields["backup"] = backup.file.to_string_lossy().into();
        fields["water"] = json!(surface.map(|surface| number(surface.water)));
        fields["corners"] = json!(corners);
        fields["objects"] = json!(
            planted
                .as_ref()
                .map(|planted| json!({ "added": planted.added, "removed": planted.removed }))
        );
        fields["plots"] = json!(planted.as_ref().map(|planted| planted.now.plots.len()));
        fields["landing_point"] = json!(
            planted.as_ref().and_then(|planted| planted.now.landing).and_then(report::landing_json)
        );
        fields
    };
    let regions: Value = changed.iter().map(fields).collect();
    let opensim = site.opensim.bin.to_string_lossy();
    report.finish(
        &format!("OpenSim in {opensim}\n{}{more}", changed.iter().map(text).collect::<String>()),
        json!({ "opensim": opensim, "regions": regions }),
    )
}
