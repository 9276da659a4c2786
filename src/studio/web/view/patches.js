// Levels of detail. The ground is drawn as square patches of one mesh: small ones near the eye, large ones far off.

import { SQUARE } from "./ground.js";

/** @import { Ground } from "./ground.js" */
/** @import { Lens } from "./math.js" */

/** Quads along a patch's side. The coarser mesh is for an estate with too many gaps for the finer one. */
export const MESHES = [32, 8];
/** A quad is worth splitting while it spans more pixels than this. */
const FINEST_PIXELS = 2.5;
/** West, east, south and north. Their places here are their bits in a patch's walls. */
const SIDES = [
  [-1, 0],
  [1, 0],
  [0, -1],
  [0, 1],
];

/** @param {number} quads */
export const trianglesOf = (quads) => 2 * quads * (quads + SIDES.length);

/**
 * A unit square with a skirt, which hides the cracks between levels and makes the walls round the land.
 * Each vertex is its place, its skirt's side from 1, and 1 at the skirt's hem.
 * @param {number} quads
 */
export function patchMesh(quads) {
  const [vertices, indices] = /** @type {number[][]} */ ([[], []]);
  /** @type {(columns: number, rows: number, vertex: (u: number, v: number) => number[]) => void} */
  const sheet = (columns, rows, vertex) => {
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++) {
        const at = vertices.length / 4;
        vertices.push(...vertex(column / columns, row / rows));
        if (row < rows && column < columns)
          indices.push(at, at + 1, at + columns + 2, at, at + columns + 2, at + columns + 1);
      }
    }
  };
  sheet(quads, quads, (u, v) => [u, v, 0, 0]);
  SIDES.forEach(([east, north], side) => {
    sheet(quads, 1, (along, hem) => [
      east ? Number(east > 0) : along,
      north ? Number(north > 0) : along,
      side + 1,
      hem,
    ]);
  });
  return { vertices: new Float32Array(vertices), indices: new Uint16Array(indices) };
}

/**
 * The share of a rectangle that regions cover.
 * @type {(ground: Ground, x: number, y: number, width: number, depth: number) => number}
 */
function coverage(ground, x, y, width, depth) {
  if (x < 0 || y < 0 || x >= ground.width || y >= ground.depth) return 0;
  if (!ground.hasGaps) return 1;
  let [covered, all] = [0, 0];
  for (let north = y; north < Math.min(y + depth, ground.depth); north += SQUARE) {
    for (let east = x; east < Math.min(x + width, ground.width); east += SQUARE, all++)
      covered += Number(ground.covers(east, north));
  }
  return covered / all;
}

/**
 * @param {Ground} ground
 * @param {Lens} lens
 * @param {number} pixels The most that a quad may span.
 * @returns {number[]} For each patch: x, y and side in metres, and which sides are walls.
 */
function split(ground, lens, pixels) {
  const { spacing, columns, rows } = ground.land;
  const smallest = MESHES[0] * spacing;
  const metresInAPixel = (2 * lens.spread[1]) / lens.height;
  const eye = [lens.eye[0] - ground.corner[0], lens.eye[1] - ground.corner[1], lens.eye[2]];
  /** @type {number[]} */
  const patches = [];
  /** @type {(x: number, y: number, side: number) => void} */
  const visit = (x, y, side) => {
    const [covered, half, relief] = [
      coverage(ground, x, y, side, side),
      side / 2,
      ground.top - ground.land.water,
    ];
    const middle = [x + half, y + half];
    if (
      covered === 0 ||
      !lens.sees(
        [middle[0] + ground.corner[0], middle[1] + ground.corner[1], ground.top - relief / 2],
        Math.hypot(half, half, relief / 2),
      )
    )
      return;
    const [east, north] = middle.map((metres, axis) =>
      Math.max(0, Math.abs(eye[axis] - metres) - half),
    );
    const distance = Math.hypot(
      east,
      north,
      Math.max(0, Math.abs(eye[2] - ground.surfaceAt(middle[0], middle[1])) - half),
    );
    if (side > smallest && (covered < 1 || side / MESHES[0] > pixels * metresInAPixel * distance)) {
      for (const quarter of [0, 1, 2, 3])
        visit(x + half * (quarter & 1), y + half * (quarter >> 1), half);
      return;
    }
    const walls = SIDES.map(([east, north]) => {
      const beyond = [east, north].map((step) => (step > 0 ? side : step));
      return coverage(ground, x + beyond[0], y + beyond[1], east ? 1 : side, north ? 1 : side) < 1;
    });
    patches.push(
      x,
      y,
      side,
      walls.reduce((bits, isWall, index) => bits | (Number(isWall) << index), 0),
    );
  };
  visit(0, 0, spacing * 2 ** Math.ceil(Math.log2(Math.max(columns, rows, MESHES[0]))));
  return patches;
}

/**
 * The finest patches that keep within a number of triangles.
 * @param {Ground} ground
 * @param {Lens} lens
 * @param {number} budget
 */
export function choosePatches(ground, lens, budget) {
  for (let pixels = FINEST_PIXELS; ; pixels *= 1.3) {
    const patches = split(ground, lens, pixels);
    const fits = (patches.length / 4) * trianglesOf(MESHES[0]) <= budget;
    if (fits || pixels > 40 * FINEST_PIXELS)
      return { patches: new Float32Array(patches), mesh: fits ? 0 : 1 };
  }
}
