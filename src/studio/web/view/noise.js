// Noise that repeats without a seam. It roughens the ground and ripples the water.

import { mix } from "./math.js";

export const NOISE_SIDE = 256;

/**
 * A number from 0 to 1 that depends only on these whole numbers.
 * @type {(x: number, y: number, seed: number) => number}
 */
export function hash(x, y, seed) {
  let bits = Math.imul(x, 0x2c1b3c6d) ^ Math.imul(y, 0x297a2d39) ^ Math.imul(seed + 1, 0x4cf5ad43);
  bits = Math.imul(bits ^ (bits >>> 15), 0x6b43a9b5);
  bits = Math.imul(bits ^ (bits >>> 13), 0x5e2d58d9);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

/**
 * Layers of gradient noise, centred on 0.5, with a spread of 0.16.
 * @param {number} seed
 * @param {number} waves How many of the largest lie across it.
 * @param {number} falloff Each layer's share of the last one's strength.
 */
function noiseField(seed, waves, falloff) {
  const field = new Float32Array(NOISE_SIDE * NOISE_SIDE);
  for (let cells = waves, strength = 1; cells < NOISE_SIDE; cells *= 2, strength *= falloff) {
    const angles = Array.from(
      { length: cells * cells },
      (_, index) => 2 * Math.PI * hash(index, cells, seed),
    );
    const [east, north] = [angles.map(Math.cos), angles.map(Math.sin)];
    /** @type {(column: number, row: number, x: number, y: number) => number} */
    const slope = (column, row, x, y) => {
      const at = (row % cells) * cells + (column % cells);
      return east[at] * (x - column) + north[at] * (y - row);
    };
    /** @param {number} t */
    const ease = (t) => t * t * t * (t * (6 * t - 15) + 10);
    for (let at = 0; at < field.length; at++) {
      const x = (((at % NOISE_SIDE) + 0.5) * cells) / NOISE_SIDE;
      const y = ((Math.floor(at / NOISE_SIDE) + 0.5) * cells) / NOISE_SIDE;
      const [column, row] = [Math.floor(x), Math.floor(y)];
      const across = ease(x - column);
      const southern = mix(slope(column, row, x, y), slope(column + 1, row, x, y), across);
      field[at] +=
        strength *
        mix(
          southern,
          mix(slope(column, row + 1, x, y), slope(column + 1, row + 1, x, y), across),
          ease(y - row),
        );
    }
  }
  return normalised(field);
}

/** @param {Float32Array} field Centred on 0. */
function normalised(field) {
  const spread = Math.sqrt(field.reduce((sum, value) => sum + value * value, 0) / field.length);
  return field.map((value) => 0.5 + (0.16 * value) / spread);
}

/**
 * @param {Float32Array} field
 * @param {number} u Repeats at 1.
 * @param {number} v
 */
function sampleNoise(field, u, v) {
  const wrap = NOISE_SIDE - 1;
  return field[
    (Math.floor(v * NOISE_SIDE) & wrap) * NOISE_SIDE + (Math.floor(u * NOISE_SIDE) & wrap)
  ];
}

/** Red is soft noise and green is grainy. Blue and alpha are the slopes of a third, east and north. */
export function noisePixels() {
  const bumps = noiseField(3, 8, 0.42);
  /** @type {(east: number, north: number) => Float32Array} */
  const slopes = (east, north) =>
    normalised(
      bumps.map((_, at) => {
        const [u, v] = [(at % NOISE_SIDE) / NOISE_SIDE, Math.floor(at / NOISE_SIDE) / NOISE_SIDE];
        return sampleNoise(bumps, u + east, v + north) - sampleNoise(bumps, u - east, v - north);
      }),
    );
  const channels = [
    noiseField(1, 4, 0.55),
    noiseField(2, 16, 0.9),
    slopes(1 / NOISE_SIDE, 0),
    slopes(0, 1 / NOISE_SIDE),
  ];
  return new Uint8ClampedArray(4 * bumps.length).map((_, at) => 255 * channels[at & 3][at >> 2]);
}
