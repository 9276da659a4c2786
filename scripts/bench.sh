#!/usr/bin/env bash
# Prints the benchmark table: scripts/bench.sh [engines] [files] [islands] [estates]
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/packages.sh

need_packages gdal-bin time
cargo build --release --locked --quiet
cargo run --release --locked --quiet --manifest-path scripts/bench/Cargo.toml -- \
  "${CARGO_TARGET_DIR:-target}/release/simterra" "$@"
