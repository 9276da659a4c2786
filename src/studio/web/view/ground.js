import { FLOATS_A_CORNER } from "../core/work.js";
import { DEGREE, add, clamp, mix } from "./math.js";

/** @import { Land, Patch, Vector } from "../core/types.js" */

/** The side of the smallest region. An estate covers whole squares of it. */
export const SQUARE = 256;

/** One piece of land, and the questions that the page asks of its heights. */
export class Ground {
  /** @type {number[][]} The rectangles that have changed since it was drawn: x, y, width and depth in samples. */
  changes = [];
  /** Whether its shadows are older than its heights. */
  hasOldShadows = false;
  /** @type {Map<number, number> | null} While it is held still: the samples that have changed, as they were. */
  #before = null;
  /** @type {{ sheets: Float32Array, lifts: Map<number, number> } | null} */
  #paving = null;

  /**
   * @param {Land} land
   * @param {[number, number]} [corner] Where its south-west corner lies.
   */
  constructor(land, corner = [0, 0]) {
    this.land = land;
    this.corner = corner;
    this.width = land.extent[0];
    this.depth = land.extent[1];
    this.across = Math.ceil(this.width / SQUARE);
    this.up = Math.ceil(this.depth / SQUARE);
    this.top = Math.max(land.figures.max, land.water);
    this.bottom = Math.max(land.figures.min, land.water);
    /** For each square, the number of its region from 1, or 0 in a gap. */
    this.owners = new Uint16Array(this.across * this.up).fill(land.regions ? 0 : 1);
    land.regions?.forEach(({ x, y, size }, index) => {
      for (let row = y / SQUARE; row < (y + size) / SQUARE; row++) {
        this.owners.fill(
          index + 1,
          row * this.across + x / SQUARE,
          row * this.across + (x + size) / SQUARE,
        );
      }
    });
    this.hasGaps = this.owners.includes(0);
  }

  /**
   * Takes the new figures of land that has the same heights.
   * @param {Land} land
   */
  revise(land) {
    this.land = land;
    this.top = Math.max(land.figures.max, land.water);
    this.bottom = Math.max(land.figures.min, land.water);
    this.hasOldShadows = true;
  }

  /**
   * Where a visitor arrives. In an estate, it is the landing point nearest the middle.
   * @returns {{ at: Vector, heading?: number } | null}
   */
  get arrival() {
    const { dressing, landing } = this.land;
    /** @param {number[]} place */
    const fromMiddle = ([x, y]) => Math.hypot(x - this.width / 2, y - this.depth / 2);
    const [x, y, facing] =
      [...(dressing?.landings ?? [])].sort((a, b) => fromMiddle(a) - fromMiddle(b))[0] ?? [];
    if (facing === undefined) return landing && { at: landing };
    return { at: [x, y, this.heightAt(x, y)], heading: facing * DEGREE };
  }

  /**
   * The metres by which a road's surface lies above the ground there.
   * @param {number} x
   * @param {number} y
   */
  pavingAt(x, y) {
    const { sheets, dressing } = this.land;
    if (this.#paving?.sheets !== sheets) {
      const [lifts, roads] = [
        new Map(),
        dressing?.sheets.filter(({ opacity }) => opacity === 1) ?? [],
      ];
      const end = roads.reduce((sum, { corners }) => sum + FLOATS_A_CORNER * corners, 0);
      for (let at = 0; at < end; at += FLOATS_A_CORNER) {
        const [east, north, up] = sheets.subarray(at, at + 3);
        const [sample, lift] = [
          Math.round(north) * this.width + Math.round(east),
          up - this.heightAt(east, north),
        ];
        if (lift > 0) lifts.set(sample, lift);
      }
      this.#paving = { sheets, lifts };
    }
    return this.#paving.lifts.get(Math.round(y) * this.width + Math.round(x)) ?? 0;
  }

  /** @param {Patch} patch */
  patch({ side, places, heights: fresh }) {
    const { heights, columns } = this.land;
    places.forEach(([x, y], tile) => {
      for (let row = 0, from = tile * side * side; row < side; row++) {
        for (let at = (y + row) * columns + x, end = at + side; at < end; at++, from++) {
          if (this.#before && heights[at] !== fresh[from] && !this.#before.has(at))
            this.#before.set(at, heights[at]);
          heights[at] = fresh[from];
          if (fresh[from] > this.top) this.top = fresh[from];
        }
      }
      // The tiles come row by row, so most join the one before.
      const last = this.changes.at(-1);
      if (last?.[1] === y && last[0] + last[2] === x) last[2] += side;
      else this.changes.push([x, y, side, side]);
    });
  }

  /**
   * While it is held still, rays meet the ground as it was.
   * @param {boolean} isHeld
   */
  holdStill(isHeld) {
    this.#before = isHeld ? new Map() : null;
  }

  /**
   * @param {number} column
   * @param {number} row
   */
  ownerOf(column, row) {
    return column < 0 || row < 0 || column >= this.across || row >= this.up
      ? 0
      : this.owners[row * this.across + column];
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  covers(x, y) {
    return (
      x < this.width &&
      y < this.depth &&
      this.ownerOf(Math.floor(x / SQUARE), Math.floor(y / SQUARE)) > 0
    );
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {Map<number, number> | null} [instead] Other heights for some samples.
   */
  heightAt(x, y, instead = null) {
    const { heights, columns, rows, spacing } = this.land;
    const east = clamp(x / spacing, 0, columns - 1);
    const north = clamp(y / spacing, 0, rows - 1);
    const column = Math.min(Math.floor(east), columns - 2);
    const row = Math.min(Math.floor(north), rows - 2);
    const at = row * columns + column;
    const southWest = instead?.get(at) ?? heights[at];
    const southEast = instead?.get(at + 1) ?? heights[at + 1];
    const northWest = instead?.get(at + columns) ?? heights[at + columns];
    const northEast = instead?.get(at + columns + 1) ?? heights[at + columns + 1];
    const southern = mix(southWest, southEast, east - column);
    return mix(southern, mix(northWest, northEast, east - column), north - row);
  }

  /**
   * The height of whatever one sees there: ground or water.
   * @param {number} x
   * @param {number} y
   * @param {Map<number, number> | null} [instead]
   */
  surfaceAt(x, y, instead = null) {
    return this.covers(x, y)
      ? Math.max(this.heightAt(x, y, instead), this.land.water)
      : this.land.water;
  }

  /**
   * The rise for each metre east, and north.
   * @param {number} x
   * @param {number} y
   */
  gradientAt(x, y, reach = this.land.spacing) {
    return [
      (this.heightAt(x + reach, y) - this.heightAt(x - reach, y)) / (2 * reach),
      (this.heightAt(x, y + reach) - this.heightAt(x, y - reach)) / (2 * reach),
    ];
  }

  /**
   * Where a ray first meets the ground or the water.
   * @param {Vector} from
   * @param {Vector} ray
   * @returns {Vector | null}
   */
  meet(from, ray) {
    /** @param {number} distance */
    const clearance = (distance) => {
      const [x, y, z] = add(from, ray, distance);
      return z - this.surfaceAt(x, y, this.#before);
    };
    const furthest = Math.hypot(...from) + 2 * (this.width + this.depth) + this.top;
    let before = ray[2] < 0 ? Math.max(0, (this.top - from[2]) / ray[2]) : 0;
    for (let after = before; after < furthest; after += 0.5 + after / 600) {
      if (clearance(after) <= 0) {
        while (after - before > 0.01) {
          const middle = (before + after) / 2;
          if (clearance(middle) > 0) before = middle;
          else after = middle;
        }
        return add(from, ray, after);
      }
      before = after;
    }
    return null;
  }
}
