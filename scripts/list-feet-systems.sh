#!/usr/bin/env bash
# Writes src/format/tiff/feet_systems.rs from the EPSG registry in PROJ's database.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/packages.sh
need_packages proj-data sqlite3
ask() { sqlite3 /usr/share/proj/proj.db "$1"; }
codes() {
  ask "select distinct cast(c.code as int) as n from (select * from (
         select auth_name, code, coordinate_system_code as system from projected_crs union
         select auth_name, code, coordinate_system_code from vertical_crs)) c
       join axis a on a.coordinate_system_code = c.system and a.coordinate_system_auth_name = 'EPSG'
       where c.auth_name = 'EPSG' and a.uom_code = $1 and n < 32767 order by n" | sed 's/$/,/' | xargs | fold -sw 116 | sed 's/^/    /; s/ $//'
}
cat > src/format/tiff/feet_systems.rs <<RUST
//! The projected and vertical systems that measure in feet, by their codes in EPSG $(ask "select value from metadata where key = 'EPSG.VERSION'").
//! A GeoTIFF may give only the code. \`scripts/list-feet-systems.sh\` writes this file.

#[rustfmt::skip]
pub(super) const IN_FEET: &[u16] = &[
$(codes 9002)
];

#[rustfmt::skip]
pub(super) const IN_SURVEY_FEET: &[u16] = &[
$(codes 9003)
];
RUST
