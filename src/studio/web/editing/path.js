// The line of a stroke, from the places that the pointer reported.

/** @import { Point } from "../core/types.js" */

/** A move is followed in steps of this many pixels, so that a slow mouse and a fast one draw the same line. */
const STEP_PIXELS = 3;

/** @param {number} metres */
export const toCentimetres = (metres) => Math.round(100 * metres) / 100;

/**
 * The places on the screen after `from`, up to `to`.
 * @param {Point} from
 * @param {Point} to
 * @returns {Point[]}
 */
export function stepsBetween(from, to) {
  const count = Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) / STEP_PIXELS);
  return Array.from({ length: count }, (_, step) => [
    from[0] + ((to[0] - from[0]) * (step + 1)) / count,
    from[1] + ((to[1] - from[1]) * (step + 1)) / count,
  ]);
}

/**
 * @param {Point} point
 * @param {Point} from
 * @param {Point} to
 */
export function distanceToSegment([x, y], from, to) {
  const [east, north] = [to[0] - from[0], to[1] - from[1]];
  const along = ((x - from[0]) * east + (y - from[1]) * north) / (east * east + north * north || 1);
  const share = Math.min(Math.max(along, 0), 1);
  return Math.hypot(x - from[0] - share * east, y - from[1] - share * north);
}

/**
 * The fewest of the points that keep the line within `tolerance`, by Douglas and Peucker's method.
 * @param {Point[]} points
 * @param {number} tolerance
 */
export function simplified(points, tolerance) {
  const kept = new Set([0, points.length - 1]);
  const stretches = [[0, points.length - 1]];
  for (let stretch; (stretch = stretches.pop());) {
    const [first, last] = stretch;
    let [furthest, most] = [-1, tolerance];
    for (let index = first + 1; index < last; index++) {
      const distance = distanceToSegment(points[index], points[first], points[last]);
      if (distance > most) [furthest, most] = [index, distance];
    }
    if (furthest < 0) continue;
    kept.add(furthest);
    stretches.push([first, furthest], [furthest, last]);
  }
  return points.filter((_, index) => kept.has(index));
}

/**
 * The points, less each that is within `least` of the last one kept.
 * @param {Point[]} points
 * @param {number} least
 */
export function spacedOut([first, ...rest], least) {
  const kept = [first];
  for (const point of rest) {
    const [x, y] = kept[kept.length - 1];
    if (Math.hypot(point[0] - x, point[1] - y) >= least) kept.push(point);
  }
  return kept;
}
