// Between the pixels of the view and the places of a recipe.

import { toCentimetres } from "./path.js";

/** @import { Point, Vector } from "../core/types.js" */
/** @import { Ground } from "../view/ground.js" */
/** @typedef {{ grounds: Ground[], pick: (left: number, top: number) => Vector | null, project: (point: Vector) => Point | null }} Surface */

/** A press within this many pixels of a point takes hold of it, and a click that slips by less is still a click. */
export const GRIP_PIXELS = 12;

/** @type {(from: Point, to: Point) => boolean} */
export const hasSlipped = (from, to) => Math.hypot(to[0] - from[0], to[1] - from[1]) >= GRIP_PIXELS;

export class Aim {
  /** @param {() => Surface} surface */
  constructor(surface) {
    this.surface = surface;
  }

  get ground() {
    return this.surface().grounds[0];
  }

  /**
   * The place under a pixel. One that is off the land becomes the nearest on its edge.
   * @param {Point} at
   * @param {number} [reach] The most metres that it may be off the land.
   * @returns {Point | null}
   */
  placeAt(at, reach = Infinity) {
    const picked = this.ground && this.surface().pick(...at);
    if (!picked) return null;
    const { extent, offset } = this.ground.land;
    const [x, y] = [0, 1].map((axis) => Math.min(Math.max(picked[axis], 0), extent[axis] - 1));
    return this.ground.covers(x, y) && Math.hypot(picked[0] - x, picked[1] - y) <= reach
      ? [toCentimetres(x + offset[0]), toCentimetres(y + offset[1])]
      : null;
  }

  /**
   * The far edge counts, though the last sample is a metre short of it.
   * @param {Point} place
   */
  isOnTheLand([x, y]) {
    const [east, north] = [x - this.ground.land.offset[0], y - this.ground.land.offset[1]];
    return [0, 0.5].some((less) =>
      this.ground.covers(
        Math.max(east - less, Math.min(east, 0)),
        Math.max(north - less, Math.min(north, 0)),
      ),
    );
  }

  /** @param {Point} place */
  heightAt([x, y]) {
    const { offset } = this.ground.land;
    return this.ground.heightAt(x - offset[0], y - offset[1]);
  }

  /**
   * Which of some places is within a grip of a pixel, or -1.
   * @param {Point[]} places
   * @param {Point} at
   */
  gripped(places, at) {
    const { offset } = this.ground.land;
    const distances = places.map((place) => {
      const [x, y] = [place[0] - offset[0], place[1] - offset[1]];
      const pixel = this.surface().project([x, y, this.ground.surfaceAt(x, y)]);
      return pixel ? Math.hypot(pixel[0] - at[0], pixel[1] - at[1]) : Infinity;
    });
    const least = Math.min(...distances);
    return least < GRIP_PIXELS ? distances.indexOf(least) : -1;
  }
}
