#!/usr/bin/env bash
# Draws the picture that each of the studio's cards shows until that of the present seed is made.
set -euo pipefail
cd "$(dirname "$0")/.."
simterra=${SIMTERRA:-target/debug/simterra}
work=$(mktemp -d) && trap 'rm -rf "$work"' EXIT
for sheet in docs/pictures/*-seeds.jpg; do
  preset=$(basename "$sheet" -seeds.jpg)
  "$simterra" generate --preset "$preset" --seed 1 --quiet --force -o "$work/land.r32"
  "$simterra" preview "$work/land.r32" --scale 0.5 --quiet --force -o "src/studio/web/cards/$preset.jpg"
done
