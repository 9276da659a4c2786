//! Loading into the tests' stand-in for OpenSim, which keeps each connection open for 2 s as the real one does.

use std::{
    io::{BufRead, BufReader},
    process::{Command, Stdio},
};

use anyhow::{Context, Result};

use crate::{
    table::{Target, row},
    timing::{Shell, race},
};

pub fn run(shell: &Shell) -> Result<()> {
    let program = shell.simterra.with_file_name("examples").join("opensim-double");
    let mut double = Command::new(program)
        .arg(shell.folder.join("opensim"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    BufReader::new(double.stdout.take().context("no pipe")?).read_line(&mut String::new())?;
    shell.run("simterra generate --seed 1 -q -o sent.r32", "sent.r32")?;
    let sim = |action: &str| {
        shell.run(
            &format!("simterra sim {action} --region Home --opensim opensim --dir data -q"),
            "nothing",
        )
    };
    let [load, undo] = race(15, [&|| sim("load sent.r32 --water 20"), &|| sim("undo")])?;
    // The stand-in's own work and its seven frames are counted too. One wait for a connection to close would be 2 s.
    row("`sim load`, 256, with its 9 calls", [load, 400.0], "ms", "limit", Target::AtMost(1.0));
    row("`sim undo`", [undo, load], "ms", "`sim load`", Target::None);
    // It ends when its input does.
    double.wait()?;
    Ok(())
}
