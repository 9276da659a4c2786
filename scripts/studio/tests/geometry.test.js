// The view's arithmetic, against answers known from geometry. No browser is needed.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Ground } from "../../../src/studio/web/view/ground.js";
import { DEGREE, Lens } from "../../../src/studio/web/view/math.js";
import { hash } from "../../../src/studio/web/view/noise.js";
import {
  MESHES,
  choosePatches,
  patchMesh,
  trianglesOf,
} from "../../../src/studio/web/view/patches.js";
import { Walker } from "../../../src/studio/web/view/walker.js";

const STILL = { ahead: 0, turn: 0, rise: 0, run: false };

/** A plane that rises to the east, from 30 m. */
function ramp(side, gradient, more = {}) {
  const spacing = side / 256;
  const heights = new Float32Array(256 * 256).map((_, at) => 30 + gradient * spacing * (at % 256));
  const figures = { min: 30, max: 30 + gradient * side };
  return new Ground({
    heights,
    columns: 256,
    rows: 256,
    spacing,
    extent: [side, side],
    water: 20,
    figures,
    sheets: new Float32Array(),
    landing: [128, 128, 0],
    ...more,
  });
}

const near = (actual, expected, within) =>
  assert.ok(Math.abs(actual - expected) <= within, `${actual} is not ${expected}`);

test("the ground under a pixel is the point that was drawn there", () => {
  const ground = ramp(256, 0.3);
  for (let trial = 0; trial < 50; trial++) {
    const [x, y, turn] = [0, 1, 2].map((axis) => hash(trial, axis, 1));
    const lens = new Lens(
      { eye: [128, 128, 500], heading: 7 * turn, dip: 75 * DEGREE, fieldOfView: 1, near: 1 },
      900,
      600,
    );
    const point = [5 + 240 * x, 5 + 240 * y, 30 + 0.3 * (5 + 240 * x)];
    ground
      .meet(lens.eye, lens.ray(...lens.project(point)))
      .forEach((metres, axis) => near(metres, point[axis], 0.02));
  }
});

test("patches keep within their budget, and cover each region once", () => {
  const chequered = Array.from({ length: 2048 }, (_, at) => ({
    x: 256 * (((2 * at) % 64) + ((at >> 5) % 2)),
    y: 256 * (at >> 5),
    size: 256,
  }));
  for (const [side, regions] of [[256], [4096], [16384], [16384, chequered]]) {
    const ground = ramp(side, 0.01, { regions });
    Object.assign(ground.land, {
      columns: Math.min(side, 4096),
      rows: 2,
      spacing: Math.max(1, side / 4096),
    });
    ground.land.heights = new Float32Array(2 * ground.land.columns).fill(30);
    // So wide a lens, from just above the ground, sees all of it.
    const lens = new Lens(
      {
        eye: [side / 2, side / 2, 300],
        heading: 0,
        dip: 90 * DEGREE,
        fieldOfView: 179 * DEGREE,
        near: 1,
      },
      2e5,
      2e5,
    );
    const { patches, mesh } = choosePatches(ground, lens, 1_300_000);
    assert.ok((patches.length / 4) * trianglesOf(MESHES[mesh]) <= 1_300_000, `${side} m`);
    const area = patches.reduce((sum, value, at) => sum + (at % 4 === 2 ? value * value : 0), 0);
    assert.equal(area, regions ? 2048 * 256 * 256 : side * side);
  }
  for (const quads of MESHES) assert.equal(patchMesh(quads).indices.length, 3 * trianglesOf(quads));
});

test("the avatar keeps the viewer's pace along the ground", () => {
  for (const [gradient, change, pace] of [
    [0, {}, 4.1],
    [0, { run: true }, 5.3],
    [0.75, {}, 4.1 * 0.8],
  ]) {
    const ground = ramp(256, gradient);
    const walker = Object.assign(new Walker(ground), { heading: 90 * DEGREE });
    walker.advance(ground, { ...STILL, ahead: 1, ...change }, 10);
    near(walker.at[0], 128 + 10 * pace, 0.1);
    near(walker.at[2], 30 + gradient * walker.at[0], 0.01);
  }
});

test("the avatar stands on any slope, walks on the sea bed, and cannot fly out of the region", () => {
  const [cliff, seaBed] = [ramp(256, Math.tan(75 * DEGREE)), ramp(256, 0, { water: 45 })];
  const [climber, diver] = [new Walker(cliff), new Walker(seaBed)];
  climber.advance(cliff, STILL, 2);
  diver.advance(seaBed, { ...STILL, ahead: 1 }, 2);
  near(climber.at[0], 128, 0.01);
  near(diver.at[2], 30, 0.01);
  const ground = ramp(256, 0);
  const walker = Object.assign(new Walker(ground), { heading: 0, isFlying: true });
  walker.advance(ground, { ...STILL, ahead: 1 }, 2);
  near(walker.at[1], 128 + 32, 0.1);
  walker.advance(ground, { ...STILL, ahead: 1 }, 60);
  near(walker.at[1], 256, 0.5);
});
