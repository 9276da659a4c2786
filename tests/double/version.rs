//! What differs between the versions that owners run.

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) enum Version {
    /// It reads included settings after `config/`.
    V0_7,
    /// It holds heights in whole centimetres.
    V0_8,
    #[default]
    V0_9,
}

impl Version {
    pub(super) fn methods(self) -> Vec<&'static str> {
        let first = [
            "admin_save_heightmap",
            "admin_load_heightmap",
            "admin_save_oar",
            "admin_console_command",
        ];
        let later: &[&str] = match self {
            Self::V0_7 => &[],
            Self::V0_8 => &["admin_reset_land"],
            Self::V0_9 => &["admin_reset_land", "admin_get_opensim_version", "admin_refresh_map"],
        };
        [&first, later].concat()
    }

    /// As much of the plugin's file as holds its methods' names.
    pub(super) fn plugin(self) -> Vec<u8> {
        let strings = self.methods().join("\u{1}");
        b"MZ\0".iter().copied().chain(strings.encode_utf16().flat_map(u16::to_le_bytes)).collect()
    }

    /// What it makes of a `.r32`. Cutting off what lies under a centimetre does not give back what it saved itself.
    pub(crate) fn holding(self, r32: &[u8]) -> Vec<u8> {
        let held = |metres: f32| match self {
            Self::V0_8 => (f64::from(metres) * 100.0) as i32 as f32 / 100.0,
            _ => metres,
        };
        r32.as_chunks()
            .0
            .iter()
            .flat_map(|&bytes| held(f32::from_le_bytes(bytes)).to_le_bytes())
            .collect()
    }
}
