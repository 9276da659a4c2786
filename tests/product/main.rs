//! Tests of the library's public face and of the real program, in one binary to keep linking quick.

mod brought;
mod builds;
mod charts;
mod commands;
mod console;
mod convert;
#[cfg(feature = "sim")]
#[path = "../double/mod.rs"]
mod double;
mod dressing;
mod easing;
mod estates;
mod features;
mod findings;
mod foreign_formats;
mod formats;
mod growing;
#[cfg(unix)]
mod interrupting;
mod landforms;
mod layout;
#[cfg(feature = "sim")]
mod live;
mod measure;
mod neighbours;
mod painting;
mod presets;
mod previews;
mod protecting;
mod reach;
mod recipes;
mod region_files;
#[cfg(target_os = "linux")]
mod replacing;
mod sculpting;
mod shaping;
#[cfg(feature = "sim")]
mod sim;
#[cfg(feature = "studio")]
mod studio;
mod support;
