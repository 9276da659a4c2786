//! The files that dress a region from OpenSim's console or from a viewer, and the script that takes the objects out again.

use std::path::{Path, PathBuf};

use anyhow::Result;
use rayon::prelude::*;

use super::Staging;
use crate::{
    dressing::Texture,
    format,
    opensim::{
        Asset, Location, NOBODY, Scenery,
        console::{self, ScriptFolder},
    },
};

pub(crate) const DRESS_SCRIPT: &str = "dress.txt";
pub(crate) const UNDRESS_SCRIPT: &str = "undress.txt";
const ASSETS: &str = "assets.oar";

/// A folder of such files, for one region or for several.
pub(crate) struct DressingFiles {
    folder: PathBuf,
    /// Where the simulator will find it.
    scripts: ScriptFolder,
    assets: Vec<Asset>,
    has_pictures: bool,
    dress: Vec<String>,
    undress: Vec<String>,
}

/// The console lines that run the two scripts.
#[derive(Clone)]
pub(crate) struct DressingLines {
    pub(crate) folder: PathBuf,
    pub(crate) dress: String,
    pub(crate) undress: String,
}

/// A region to be dressed.
pub(crate) struct Target<'a> {
    pub(crate) stem: &'a str,
    /// Without it, the textures cannot be set.
    pub(crate) at: Option<Location>,
    /// The line that selects it. `None` leaves that to the owner.
    pub(crate) select: Option<String>,
}

/// The four ground textures as PNG files, numbered as in the viewer.
pub(crate) fn write_ground_pictures(
    scenery: &Scenery,
    folder: &Path,
    files: &mut Staging,
) -> Result<()> {
    let textures: Vec<&Texture> = scenery
        .ground
        .iter()
        .flat_map(|(ids, _)| ids)
        .filter_map(|&id| Texture::with_id(id))
        .collect();
    let encode = |texture: &&Texture| {
        let mut png = Vec::new();
        texture.write_png(&mut png).map(|()| png)
    };
    let pictures = textures.par_iter().map(encode).collect::<crate::Result<Vec<_>>>()?;
    for (number, (texture, png)) in (1..).zip(textures.iter().zip(pictures)) {
        let path = folder.join(format!("texture-{number}-{}.png", texture.name));
        files.claim(&path)?;
        files.write(&path, |file| Ok(std::io::Write::write_all(file, &png)?))?;
    }
    Ok(())
}

impl DressingFiles {
    pub(crate) fn begin(folder: &Path, scripts: ScriptFolder, files: &mut Staging) -> Result<Self> {
        files.make_folder(folder)?;
        [ASSETS, DRESS_SCRIPT, UNDRESS_SCRIPT]
            .iter()
            .try_for_each(|name| files.claim(&folder.join(name)))?;
        let (assets, has_pictures, dress, undress) = Default::default();
        Ok(Self { folder: folder.into(), scripts, assets, has_pictures, dress, undress })
    }

    pub(crate) fn add(
        &mut self,
        scenery: &Scenery,
        target: Target,
        files: &mut Staging,
    ) -> Result<()> {
        if !std::mem::replace(&mut self.has_pictures, true) {
            write_ground_pictures(scenery, &self.folder, files)?;
        }
        self.assets.extend_from_slice(&scenery.assets);
        if let Some(((ids, _), at)) = scenery.ground.zip(target.at) {
            for set in [console::set_texture_at, console::set_material_at] {
                self.dress.extend(ids.iter().enumerate().map(|(slot, &id)| set(slot, id, at)));
            }
        }
        if scenery.prims.is_empty() {
            return Ok(());
        }
        let name = format!("{}.xml", target.stem);
        let path = self.folder.join(&name);
        files.claim(&path)?;
        let ids = files.write(&path, |file| format::write_objects(&scenery.prims, NOBODY, file))?;
        for (script, lines) in [
            (&mut self.dress, vec![console::load_objects(&self.scripts.file(&name))]),
            (&mut self.undress, ids.into_iter().map(console::delete_object).collect()),
        ] {
            script.extend(
                target.select.iter().cloned().chain(lines).chain([console::STORE_OBJECTS.into()]),
            );
        }
        Ok(())
    }

    pub(crate) fn finish(mut self, files: &mut Staging) -> Result<DressingLines> {
        self.assets.sort_by_key(|asset| asset.id);
        self.assets.dedup_by_key(|asset| asset.id);
        files.write(&self.folder.join(ASSETS), |file| format::write_assets(&self.assets, file))?;
        self.dress.insert(0, console::load_assets(&self.scripts.file(ASSETS)));
        let dress = "# Adds textures and objects, and deletes nothing. No two regions may get the same objects.\n# An OpenSim before 0.9.3 does not know `set terrain pbr`, and does not need it.";
        let undress = "# Deletes the objects that dress.txt added, even those that you have changed. The textures stay.";
        for (name, heading, lines) in
            [(DRESS_SCRIPT, dress, &self.dress), (UNDRESS_SCRIPT, undress, &self.undress)]
        {
            files.write_text(
                &self.folder.join(name),
                &format!("{heading}\n{}\n", lines.join("\n")),
            )?;
        }
        let [dress, undress] = [DRESS_SCRIPT, UNDRESS_SCRIPT]
            .map(|name| console::run_script(&self.scripts.file(name)));
        Ok(DressingLines { folder: self.folder, dress, undress })
    }
}
