//! Files that belong together, such as tiles or a grid and its header, as one upload. That is a ZIP, so reading it opens no other file.

use std::{collections::HashMap, fs::File, io, path::PathBuf};

use anyhow::{Context, Result, ensure};
use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

use super::uploads::Uploads;
use crate::{
    format::{is_a_companion, may_be_a_tile},
    recipe::checksum_of,
};

/// No larger file can be named in a recipe.
const MOST_GB: u64 = 4;

impl Uploads {
    /// The new upload, and the checksum that a recipe has for those files side by side. `None` unless some belong together.
    pub(crate) fn gather(&self, uploads: &[String]) -> Result<Option<(String, u32)>> {
        let mut paths =
            uploads.iter().map(|upload| self.path_of(upload)).collect::<Result<Vec<_>>>()?;
        let described: Vec<_> = paths
            .iter()
            .filter(|path| is_a_companion(path))
            .filter_map(|path| path.file_stem().map(|stem| stem.to_ascii_lowercase()))
            .collect();
        let is_described = |path: &PathBuf| {
            let names = [path.file_stem(), path.file_name()].into_iter().flatten();
            names.into_iter().any(|name| described.contains(&name.to_ascii_lowercase()))
        };
        let is_a_grid = |path: &PathBuf| {
            let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
            may_be_a_tile(path)
                || is_described(path)
                    && ["", "dat", "img", "bin", "raw", "txt"].iter().any(|known| ending == *known)
        };
        paths.retain(|path| is_a_companion(path) || is_a_grid(path));
        let grids: Vec<&PathBuf> = paths.iter().filter(|path| !is_a_companion(path)).collect();
        let (Some(first), 2..) = (grids.first(), paths.len()) else { return Ok(None) };
        let bytes = paths.iter().map(|path| Ok(path.metadata()?.len())).sum::<io::Result<u64>>()?;
        ensure!(
            bytes < (MOST_GB << 30) - (1 << 24),
            "together these files are over {MOST_GB} GB, which is more than the studio opens. Open fewer tiles"
        );

        let stem = first.file_name().unwrap_or_default().to_string_lossy();
        let stem = stem.split('.').next().unwrap_or_default();
        let (upload, path) =
            self.reserve(&format!("{stem}{}.zip", if grids.len() > 1 { "-tiles" } else { "" }))?;
        let write = || -> Result<()> {
            let (mut bundle, mut namesakes) =
                (ZipWriter::new(io::BufWriter::new(File::create(path)?)), HashMap::new());
            for path in &paths {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                // Tiles from several folders may share a name.
                let count = *namesakes
                    .entry(name.to_lowercase())
                    .and_modify(|count| *count += 1)
                    .or_insert(1);
                let name = if count == 1 { name.into() } else { format!("{count}/{name}") };
                bundle.start_file(
                    name,
                    SimpleFileOptions::default().compression_method(CompressionMethod::Stored),
                )?;
                io::copy(&mut File::open(path)?, &mut bundle)?;
            }
            Ok(io::Write::flush(&mut bundle.finish()?)?)
        };
        write().context("cannot keep a copy of the files")?;
        Ok(Some((upload, checksum_of(paths)?)))
    }
}
