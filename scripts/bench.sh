#!/usr/bin/env bash
# Prints the benchmark table: scripts/bench.sh [engines] [files] [geotiff] [islands] [landforms] [edits] [estates] [sim] [studio]
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/packages.sh
export SIMTERRA=${CARGO_TARGET_DIR:-target}/release/simterra

need_packages gdal-bin time
cargo build --release --locked --quiet --bins --examples
cargo run --release --locked --quiet --manifest-path scripts/bench/Cargo.toml -- "$SIMTERRA" "$@"
if [ $# = 0 ] || [[ " $* " = *" studio "* ]]; then
  need_browser_tools
  node scripts/studio/bench.js
fi
