// Where a camera must stand to have all the land in its picture.

import { Lens, add, direction } from "./math.js";

/** @import { Vector } from "../core/types.js" */
/** @import { Ground } from "./ground.js" */

const SURVEY = 24;
/** The shares of the picture's width and height that are left free, for air and for the bars. */
const MARGINS = [0.07, 0.12];

/**
 * Points that outline what is worth seeing: the dry land, or else the whole of each region.
 * @param {Ground[]} grounds
 * @param {boolean} onlyDry
 * @returns {Vector[]}
 */
export function outline(grounds, onlyDry) {
  const points = grounds.flatMap((ground) =>
    Array.from({ length: (SURVEY + 1) ** 2 }, (_, index) => {
      const x = ((index % (SURVEY + 1)) * (ground.width - 1)) / SURVEY;
      const y = (Math.floor(index / (SURVEY + 1)) * (ground.depth - 1)) / SURVEY;
      return /** @type {Vector} */ ([
        x + ground.corner[0],
        y + ground.corner[1],
        ground.surfaceAt(x, y),
      ]);
    }),
  );
  const dry = points.filter(([, , z]) => z > grounds[0].land.water);
  return onlyDry && dry.length > SURVEY ? dry : points;
}

/**
 * The least distance from `target` at which the points are in the picture.
 * @param {Vector[]} points
 * @param {Vector} target
 * @param {{ heading: number, dip: number, fieldOfView: number, aspect: number }} view
 * @param {number} spared The share of the points that may be left out: a corner, or a far skerry.
 */
export function distanceToSee(points, target, { aspect, ...view }, spared) {
  /** @param {number} distance */
  const seesAll = (distance) => {
    const lens = new Lens(
      { ...view, eye: add(target, direction(view.heading, view.dip), -distance), near: 1 },
      aspect,
      1,
    );
    const seen = points.filter((point) =>
      lens
        .project(point)
        ?.every((at, axis) => Math.abs(at / [aspect, 1][axis] - 0.5) <= 0.5 - MARGINS[axis]),
    );
    return seen.length >= (1 - spared) * points.length;
  };
  let [near, far] = [1, 1e7];
  while (far > 1.01 * near) {
    const middle = Math.sqrt(near * far);
    if (seesAll(middle)) far = middle;
    else near = middle;
  }
  return far;
}
