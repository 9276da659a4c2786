import { add, clamp, mix } from "./math.js";

/** @import { Land, Vector } from "../core/types.js" */

/** The side of the smallest region. An estate covers whole squares of it. */
export const SQUARE = 256;

/** One piece of land, and the questions that the page asks of its heights. */
export class Ground {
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
   */
  heightAt(x, y) {
    const { heights, columns, rows, spacing } = this.land;
    const east = clamp(x / spacing, 0, columns - 1);
    const north = clamp(y / spacing, 0, rows - 1);
    const column = Math.min(Math.floor(east), columns - 2);
    const row = Math.min(Math.floor(north), rows - 2);
    const at = row * columns + column;
    const southern = mix(heights[at], heights[at + 1], east - column);
    return mix(
      southern,
      mix(heights[at + columns], heights[at + columns + 1], east - column),
      north - row,
    );
  }

  /**
   * The height of whatever one sees there: ground or water.
   * @param {number} x
   * @param {number} y
   */
  surfaceAt(x, y) {
    return this.covers(x, y) ? Math.max(this.heightAt(x, y), this.land.water) : this.land.water;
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
      return z - this.surfaceAt(x, y);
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
