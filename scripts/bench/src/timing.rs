//! Timing rivals fairly on a noisy machine.

use std::{
    fs,
    hint::black_box,
    path::Path,
    process::{Command, Stdio},
    time::Instant,
};

use anyhow::{Context, Result, ensure};

/// Does its work once, and gives the milliseconds that it took.
pub type Rival<'a> = &'a dyn Fn() -> Result<f64>;

/// The median milliseconds of each rival. They take turns, so that a slow spell hits them all.
pub fn race<const N: usize>(rounds: usize, rivals: [Rival; N]) -> Result<[f64; N]> {
    let mut times = [(); N].map(|()| Vec::new());
    for _ in 0..rounds {
        for (rival, times) in rivals.iter().zip(&mut times) {
            times.push(rival()?);
        }
    }
    Ok(times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    }))
}

/// Times making a value, but not freeing it.
pub fn time<T>(work: impl FnOnce() -> Result<T>) -> Result<f64> {
    let start = Instant::now();
    let _value = black_box(work()?);
    Ok(start.elapsed().as_secs_f64() * 1000.0)
}

/// Runs `work`, and any programs that it starts, without large pages, as Windows would.
pub fn with_small_pages<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    rustix::thread::disable_transparent_huge_pages(true)?;
    let result = work();
    rustix::thread::disable_transparent_huge_pages(false)?;
    result
}

/// Runs whole programs in a scratch folder.
pub struct Shell<'a> {
    pub folder: &'a Path,
    pub simterra: &'a Path,
}

impl Shell<'_> {
    /// Times `line`, after removing the `output` of its last run.
    pub fn run(&self, line: &str, output: &str) -> Result<f64> {
        let old = self.folder.join(output);
        if old.is_dir() {
            fs::remove_dir_all(old)?;
        } else if old.exists() {
            fs::remove_file(old)?;
        }
        let mut words = line
            .split(' ')
            .map(|word| if word == "simterra" { self.simterra.as_os_str() } else { word.as_ref() });
        let mut command = Command::new(words.next().context("an empty command")?);
        command.args(words).current_dir(self.folder).stdout(Stdio::null());
        time(|| {
            ensure!(
                command.status().with_context(|| format!("cannot start: {line}"))?.success(),
                "failed: {line}"
            );
            Ok(())
        })
    }

    /// The peak memory of `line` in bytes, by GNU time.
    pub fn peak_memory(&self, line: &str, output: &str) -> Result<f64> {
        self.run(&format!("time -f %M -o memory.txt {line}"), output)?;
        Ok(fs::read_to_string(self.folder.join("memory.txt"))?.trim().parse::<f64>()? * 1024.0)
    }

    pub fn size_of(&self, file: &str) -> Result<f64> {
        Ok(self.folder.join(file).metadata()?.len() as f64)
    }
}
