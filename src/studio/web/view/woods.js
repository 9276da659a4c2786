// Trees, as scenery. They show the scale of the land, keep off the building ground, and are in no file.

import { distanceToSegment } from "../editing/path.js";
import { smoothstep } from "./math.js";
import { hash, noiseField, sampleNoise } from "./noise.js";

/** @import { Ground } from "./ground.js" */
/** @import { Lens } from "./math.js" */

/** Metres between the places where a tree may stand. */
const SPACING = 4;
const TILE = 128;
const MOST_MAP_CELLS = 768;
/** Metres round the landing point, so that a walk begins with a view. */
const CLEARING = 12;
/** Metres above the water. */
const TREE_LINE = 170;
/** Further off, a tree is a pixel or two, and the ground's own tint stands in for it. */
const TREE_REACH = 1900;
const NUMBERS_A_TREE = 4;

/** @type {Float32Array | undefined} */
let groves;

export class Woods {
  /** @type {Map<number, Float32Array>} */
  #tiles = new Map();

  /** @param {Ground} ground */
  constructor(ground) {
    this.ground = ground;
    this.cell = Math.max(2, Math.max(ground.width, ground.depth) / MOST_MAP_CELLS);
    this.columns = Math.ceil(ground.width / this.cell);
    this.rows = Math.ceil(ground.depth / this.cell);
    /** Two bytes a cell: how wooded it is, and whether a region covers it. */
    this.map = new Uint8Array(2 * this.columns * this.rows);
    this.replant(0, 0, ground.width, ground.depth);
  }

  /**
   * Follows the ground in a rectangle of metres.
   * @param {number} west
   * @param {number} south
   * @param {number} width
   * @param {number} depth
   * @returns {number[]} The cells of the map that it covers: x, y, width and depth.
   */
  replant(west, south, width, depth) {
    const { ground, cell } = this;
    const [left, right] = [
      Math.floor(west / cell),
      Math.min(Math.ceil((west + width) / cell), this.columns),
    ];
    const [first, end] = [
      Math.floor(south / cell),
      Math.min(Math.ceil((south + depth) / cell), this.rows),
    ];
    for (let row = first; row < end; row++) {
      for (
        let column = left, at = 2 * (row * this.columns + left);
        column < right;
        column++, at += 2
      ) {
        const x = ((column + 0.5) * ground.width) / this.columns;
        const y = ((row + 0.5) * ground.depth) / this.rows;
        if (!ground.covers(x, y)) continue;
        this.map[at] = 255 * this.#woodedness(x, y);
        this.map[at + 1] = 255;
      }
    }
    for (let y = south - (south % TILE); y < south + depth; y += TILE)
      for (let x = west - (west % TILE); x < west + width; x += TILE)
        this.#tiles.delete(y * ground.width + x);
    return [left, first, right - left, end - first];
  }

  /**
   * Trees like slopes and hollows, and come in groves.
   * @param {number} x
   * @param {number} y
   */
  #woodedness(x, y) {
    const { ground } = this;
    const height = ground.heightAt(x, y);
    const above = height - ground.land.water;
    if (above < 1) return 0;
    groves ??= noiseField(7, 4, 0.62);
    const reach = Math.max(9, 2 * this.cell);
    const around =
      ground.heightAt(x - reach, y) +
      ground.heightAt(x + reach, y) +
      ground.heightAt(x, y - reach) +
      ground.heightAt(x, y + reach);
    const hollow = (around / 4 - height) / reach;
    const [east, north] = ground.gradientAt(x, y);
    const slope = Math.sqrt(east * east + north * north);
    const grove =
      0.6 * sampleNoise(groves, x / 310, y / 310) + 0.4 * sampleNoise(groves, y / 1730, x / 1730);
    const liking =
      grove +
      0.55 * hollow +
      0.1 * smoothstep(0.05, 0.25, slope) -
      0.3 * smoothstep(0.3 * TREE_LINE, TREE_LINE, above);
    const { landing } = ground.land;
    const clearing = landing
      ? smoothstep(CLEARING, 1.6 * CLEARING, Math.hypot(x - landing[0], y - landing[1]))
      : 1;
    return (
      clearing *
      smoothstep(0.6, 0.68, liking) *
      smoothstep(1, 1.6, above) *
      smoothstep(0.85, 0.62, slope) *
      smoothstep(0.005, 0.03, slope)
    );
  }

  /**
   * @param {number} west
   * @param {number} south
   * @returns {Float32Array} For each tree: where it stands, and a number from 0 to 1 that gives its look.
   */
  #plant(west, south) {
    const { ground } = this;
    const trees = [];
    for (let row = south / SPACING; row < (south + TILE) / SPACING; row++) {
      for (let column = west / SPACING; column < (west + TILE) / SPACING; column++) {
        const [x, y] = [
          (column + hash(column, row, 1)) * SPACING,
          (row + hash(column, row, 2)) * SPACING,
        ];
        if (!ground.covers(x, y)) continue;
        const cell =
          Math.floor((y / ground.depth) * this.rows) * this.columns +
          Math.floor((x / ground.width) * this.columns);
        if (this.map[2 * cell] / 255 <= 1.5 * hash(column, row, 3)) continue;
        const height = ground.heightAt(x, y);
        if (height > ground.land.water + 1 && !this.#isOnARoad(x, y))
          trees.push(x, y, height, hash(column, row, 4));
      }
    }
    return new Float32Array(trees);
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  #isOnARoad(x, y) {
    const { outcomes, offset } = this.ground.land;
    /** @type {[number, number]} */
    const place = [x + offset[0], y + offset[1]];
    return outcomes.some(({ survey }) =>
      survey?.course.some(
        (from, index, course) =>
          distanceToSegment(place, from, course[index + 1] ?? from) < survey.width / 2 + 1,
      ),
    );
  }

  /**
   * The trees in sight, the nearest first, and how far they go.
   * @param {Lens} lens
   * @param {number} most
   */
  inSight(lens, most) {
    const { ground } = this;
    const tiles = [];
    for (let south = 0; south < ground.depth; south += TILE) {
      for (let west = 0; west < ground.width; west += TILE) {
        const [x, y] = [west + TILE / 2, south + TILE / 2];
        const z = ground.surfaceAt(x, y);
        const distance = Math.hypot(x - lens.eye[0], y - lens.eye[1], z - lens.eye[2]);
        if (distance < TREE_REACH + TILE && lens.sees([x, y, z], TILE))
          tiles.push({ west, south, distance });
      }
    }
    const trees = new Float32Array(most * NUMBERS_A_TREE);
    let length = 0;
    for (const { west, south, distance } of tiles.sort((a, b) => a.distance - b.distance)) {
      const key = south * ground.width + west;
      const planted = this.#tiles.get(key) ?? this.#plant(west, south);
      this.#tiles.set(key, planted);
      if (length + planted.length > trees.length)
        return { trees: trees.subarray(0, length), reach: distance - TILE / 2 };
      trees.set(planted, length);
      length += planted.length;
    }
    return { trees: trees.subarray(0, length), reach: TREE_REACH };
  }
}
