#!/usr/bin/env bash
# Lints and type-checks the studio's page, and drives it in Chromium and Firefox. `--fix` reformats it first.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/packages.sh

need_browser_tools
command -v firefox >/dev/null || need_packages firefox-esr
export PATH=$PWD/scripts/studio/node_modules/.bin:$PATH
sources=(src/studio/web scripts/studio)

[ "${1:-}" != --fix ] || prettier --print-width 100 --log-level warn --write "${sources[@]}"
prettier --print-width 100 --log-level warn --check "${sources[@]}"
eslint --config scripts/studio/eslint.config.js --max-warnings 0 "${sources[@]}"
tsc --project scripts/studio
tsc --project scripts/studio/tsconfig.scripts.json

cargo build --locked --quiet --bins --examples
SIMTERRA=${CARGO_TARGET_DIR:-$PWD/target}/debug/simterra \
  node --test --test-concurrency=1 --test-reporter=spec scripts/studio/tests/*.test.js
