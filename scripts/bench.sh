#!/usr/bin/env bash
# Prints the benchmark table: scripts/bench.sh [engines] [released] [files] [geotiff] [surveys] [islands] [landforms] [edits] [dressing] [layout] [estates] [growing] [sim] [studio]
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/packages.sh
export SIMTERRA=${CARGO_TARGET_DIR:-target}/release/simterra

parts=" $* "
wants() { [ "$parts" = "  " ] || [[ $parts = *" $1 "* ]]; }

need_packages gdal-bin openimageio-tools time
if wants released; then
  old=target/last-release
  export LAST_RELEASE=$old/target/release/simterra
  if [ ! -x $LAST_RELEASE ]; then
    mkdir -p $old
    git archive b01508b | tar -x -C $old
    cargo build --release --locked --quiet --manifest-path $old/Cargo.toml --target-dir $old/target
  fi
fi
cargo build --release --locked --quiet --bins --examples
cargo run --release --locked --quiet --manifest-path scripts/bench/Cargo.toml -- "$SIMTERRA" "$@"
if wants studio; then
  need_browser_tools
  node scripts/studio/bench.js
fi
