//! A model of OpenSim's console, to play our lines on.

use std::{collections::BTreeMap, fs, path::Path};

use simterra::Heightmap;

use crate::support::*;

/// What a region holds in the model below.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Simulated {
    pub(crate) name: String,
    pub(crate) terrain: Heightmap,
    pub(crate) water: f32,
    pub(crate) textures: [f32; 2],
}

/// OpenSim's console as it was seen to behave, traps included.
pub(crate) struct Console {
    pub(crate) regions: BTreeMap<(u32, u32), Simulated>,
    /// `None` is the root: every region.
    pub(crate) selected: Option<(u32, u32)>,
}

impl Console {
    pub(crate) fn new(regions: &[(&str, u32, u32, usize)]) -> Self {
        let region = |&(name, x, y, size): &(&str, u32, u32, usize)| {
            let terrain =
                Heightmap::from_fn(size, size, |_, _| (x % 50 + 2 * (y % 50)) as f32).unwrap();
            ((x, y), Simulated { name: name.into(), terrain, water: 20.0, textures: [10.0, 60.0] })
        };
        let regions: BTreeMap<_, _> = regions.iter().map(region).collect();
        Self { selected: regions.keys().last().copied(), regions }
    }

    /// The selected regions, or the one of them at a location.
    fn targets(&mut self, location: &[&str]) -> impl Iterator<Item = &mut Simulated> {
        let (selected, at) = (
            self.selected,
            location.first().map(|x| (x.parse().unwrap(), location[1].parse().unwrap())),
        );
        self.regions
            .iter_mut()
            .filter(move |(place, _)| {
                [selected, at].iter().flatten().all(|wanted| wanted == *place)
            })
            .map(|(_, region)| region)
    }

    /// What a `set` line reaches: the region at its location, or else all, whichever is selected.
    fn located(&mut self, location: &[&str]) -> impl Iterator<Item = &mut Simulated> {
        let at = location.first().map(|x| (x.parse().unwrap(), location[1].parse().unwrap()));
        let reached =
            self.regions.iter_mut().filter(move |(place, _)| at.is_none_or(|at| at == **place));
        reached.map(|(_, region)| region)
    }

    pub(crate) fn play(&mut self, script: &str) {
        for line in script.lines().filter(|line| !line.starts_with('#')) {
            // Quotes protect spaces, and nothing can escape one.
            let words: Vec<&str> = line
                .split('"')
                .enumerate()
                .flat_map(|(index, part)| {
                    if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
                })
                .collect();
            match words[..] {
                ["change", "region", "root"] => self.selected = None,
                ["change", "region", name] => {
                    self.selected = self
                        .regions
                        .iter()
                        .find(|(_, region)| region.name == name)
                        .map(|(place, _)| *place)
                        .or(self.selected)
                }
                ["terrain", "save", file] => self.targets(&[]).for_each(|region| {
                    fs::write(file, encode(&region.terrain, simterra::format::Format::R32)).unwrap()
                }),
                ["terrain", "load-tile", file, "1", "1", x, y] => {
                    self.targets(&[x, y]).for_each(|region| {
                        assert!(
                            Path::new(file).is_absolute()
                                && read(file).width() == region.terrain.width()
                        );
                        region.terrain = read(file);
                    })
                }
                ["terrain", "load", file] => {
                    self.targets(&[]).for_each(|region| region.terrain = read(file))
                }
                ["set", "water", "height", level, ref at @ ..] => {
                    self.located(at).for_each(|region| region.water = level.parse().unwrap())
                }
                ["set", "terrain", "heights", "-1", low, high, ref at @ ..] => {
                    self.located(at).for_each(|region| {
                        region.textures = [low, high].map(|number| number.parse().unwrap())
                    })
                }
                _ => panic!("OpenSim was never seen to take: {line}"),
            }
        }
    }
}

pub(crate) fn ini(regions: &[(&str, u32, u32, usize)]) -> String {
    regions
        .iter()
        .map(|(name, x, y, size)| {
            format!("[{name}]\nLocation = {x},{y}\nSizeX = {size}\nSizeY = {size}\n")
        })
        .collect()
}
