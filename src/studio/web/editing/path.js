// Lines and outlines on the land, from the places that the pointer reported.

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

/** @type {(point: Point, from: Point, to: Point) => Point} */
function nearestOnSegment([x, y], from, to) {
  const [east, north] = [to[0] - from[0], to[1] - from[1]];
  const along = ((x - from[0]) * east + (y - from[1]) * north) / (east * east + north * north || 1);
  const share = Math.min(Math.max(along, 0), 1);
  return [from[0] + share * east, from[1] + share * north];
}

/** @type {(point: Point, from: Point, to: Point) => number} */
export const distanceToSegment = (point, from, to) =>
  distance(point, nearestOnSegment(point, from, to));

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

/** Parcels are made of squares of this many metres. */
export const PARCEL_GRID = 4;

/** @type {(place: Point) => Point} */
export const onTheGrid = ([x, y]) => [
  PARCEL_GRID * Math.round(x / PARCEL_GRID) + 0,
  PARCEL_GRID * Math.round(y / PARCEL_GRID) + 0,
];

/** @type {(from: Point, to: Point) => number} */
export const distance = (from, to) => Math.hypot(to[0] - from[0], to[1] - from[1]);

/**
 * The south-west and north-east corners around some points.
 * @param {Point[]} points
 * @returns {Point[]}
 */
export const bounds = (points) =>
  [Math.min, Math.max].map((most) => [
    most(...points.map(([x]) => x)),
    most(...points.map(([, y]) => y)),
  ]);

/**
 * A plot's corners, in order. Two points are those of a rectangle.
 * @param {Point[]} points
 * @returns {Point[]}
 */
export function cornersOf(points) {
  if (points.length !== 2) return points;
  const [[west, south], [east, north]] = bounds(points);
  return [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
  ];
}

/** @type {(corners: Point[]) => Point[][]} */
const edgesOf = (corners) => corners.map((from, at) => [from, corners[(at + 1) % corners.length]]);

/** @param {Point[]} corners */
export const areaOf = (corners) =>
  Math.abs(
    edgesOf(corners).reduce((sum, [from, to]) => sum + from[0] * to[1] - to[0] * from[1], 0) / 2,
  );

/** @type {(corners: Point[], place: Point) => boolean} */
export const encloses = (corners, [x, y]) =>
  edgesOf(corners).filter(
    ([from, to]) =>
      from[1] <= y !== to[1] <= y &&
      from[0] + ((y - from[1]) / (to[1] - from[1])) * (to[0] - from[0]) < x,
  ).length %
    2 ===
  1;

/**
 * The nearest point of a line, which may be a single point.
 * @param {Point[]} line
 * @param {Point} place
 */
export function nearestOn(line, place) {
  const each = line.map((from, at) => nearestOnSegment(place, from, line[at + 1] ?? from));
  return each.reduce((best, point) =>
    distance(point, place) < distance(best, place) ? point : best,
  );
}
