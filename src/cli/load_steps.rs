//! What to do next to get a file into OpenSim.

use std::path::PathBuf;

use simterra::{
    format::{Format, Written},
    opensim::{DEFAULT_WATER, TextureHeights, console},
};

use super::{
    paths::{has_upper_case_extension, unused_beside},
    report::Report,
};

/// A terrain file that was written.
pub(super) struct Output {
    pub(super) path: PathBuf,
    pub(super) format: Format,
    pub(super) written: Written,
}

/// Advice for the user, and the console lines within it.
#[derive(Default)]
pub(super) struct LoadSteps {
    pub(super) text: String,
    pub(super) lines: Vec<String>,
}

/// From the most exact to the least.
const PREFERENCE: [Format; 5] =
    [Format::R32, Format::Oar, Format::Terragen, Format::LindenRaw, Format::Png];

/// The steps for the best of `outputs`. `textures` are set too, if they are given.
pub(super) fn load_steps(
    outputs: &[Output],
    water: f32,
    textures: Option<TextureHeights>,
    report: &mut Report,
) -> LoadSteps {
    let find = |format: &Format| {
        outputs
            .iter()
            .find(|output| output.format == *format && !has_upper_case_extension(&output.path))
    };
    let Some(best) = PREFERENCE.iter().find_map(find) else { return LoadSteps::default() };
    let mut steps = LoadSteps::default();
    match console_lines(best, water, textures) {
        Ok(lines) => {
            steps.text += "\nIn the OpenSim console, type `change region NAME` and check that the prompt shows that name:\n";
            steps.text += "with root selected, a load goes into EVERY region. Then paste these lines. The first saves\nthe present terrain, since a load cannot be undone.\n\n";
            steps.text.extend(lines.iter().map(|line| format!("  {line}\n")));
            steps.lines = lines;
        }
        Err(error) => report.warn(error.to_string()),
    }
    if let Some(Ok(line)) = find(&Format::Oar).filter(|_| best.format != Format::Oar).map(load_line)
    {
        steps.text += &format!("\nTo load the OAR instead:\n\n  {line}\n");
    }
    if let Some(raw) = find(&Format::LindenRaw) {
        steps.text += &format!(
            "\nNo console? Upload {} in your viewer's Region/Estate panel, on its Terrain tab.\n",
            raw.path.display()
        );
    }
    steps
}

fn load_line(output: &Output) -> simterra::Result<String> {
    let command = if output.format == Format::Oar {
        "load oar --merge --force-terrain"
    } else {
        "terrain load"
    };
    Ok(format!("{command} {}", console::quoted_path(&output.path)?))
}

fn console_lines(
    output: &Output,
    water: f32,
    textures: Option<TextureHeights>,
) -> simterra::Result<Vec<String>> {
    let mut lines = vec![
        format!("terrain save {}", console::quoted_path(&unused_beside(&output.path, "before"))?),
        load_line(output)?,
    ];
    lines.extend(
        output.written.rescale.map(|(low, high)| format!("terrain rescale {low:.2} {high:.2}")),
    );
    if water != DEFAULT_WATER {
        lines.push(format!("set water height {water}"));
    }
    lines.extend(textures.map(console::set_textures));
    Ok(lines)
}
