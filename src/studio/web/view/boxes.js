// Builds as plain boxes: their mesh, and which one a ray meets.

import { add, dot } from "./math.js";

/** @import { Build, Vector } from "../core/types.js" */

/** A box is its centre and its three arms. */
const NUMBERS = 12;
/** boxes.glsl reads rows of this many. */
const BOXES_IN_A_ROW = 100;
/** Metres by which a thin part is thickened, so that it can be hit. */
const LEAST_ARM = 0.4;

/** A cube from -1 to 1. */
export function cubeMesh() {
  const corners = Array.from({ length: 8 }, (_, bits) => [
    ...[0, 1, 2].map((axis) => 2 * ((bits >> axis) & 1) - 1),
    0,
  ]);
  const faces = [0, 1, 2].flatMap((axis) => {
    const [across, up] = [1, 2].map((turn) => 1 << ((axis + turn) % 3));
    return [0, 1 << axis].flatMap((side) =>
      [0, across, across | up, 0, across | up, up].map((bits) => bits | side),
    );
  });
  return { vertices: new Float32Array(corners.flat()), indices: new Uint16Array(faces) };
}

/**
 * Every box's numbers, as a texture.
 * @param {Build[]} builds
 */
export function boxTexture(builds) {
  const numbers = builds.flatMap(({ boxes }) => boxes);
  const size = [
    NUMBERS * BOXES_IN_A_ROW,
    Math.max(1, Math.ceil(numbers.length / NUMBERS / BOXES_IN_A_ROW)),
  ];
  const pixels = new Float32Array(size[0] * size[1]);
  pixels.set(numbers);
  return { size, pixels };
}

/**
 * For each box: its number, whether its build is released, and whether it is pointed at.
 * @param {Build[]} builds
 * @param {string[]} released
 * @param {Build | null} pointedAt
 */
export function boxCopies(builds, released, pointedAt) {
  const copies = [];
  for (const build of builds) {
    const look = [Number(released.includes(build.id)), Number(build === pointedAt), 0];
    for (let at = 0; at < build.boxes.length; at += NUMBERS)
      copies.push(copies.length / 4, ...look);
  }
  return new Float32Array(copies);
}

/**
 * The build that a ray meets first, within so many lengths of itself.
 * @param {Build[]} builds
 * @param {Vector} from
 * @param {Vector} ray
 * @param {number} reach
 */
export function buildMet(builds, from, ray, reach) {
  let [nearest, least] = [/** @type {Build | null} */ (null), reach];
  for (const build of builds) {
    const { boxes } = build;
    /** @type {(at: number) => Vector} */
    const vector = (at) => [boxes[at], boxes[at + 1], boxes[at + 2]];
    for (let at = 0; at < boxes.length; at += NUMBERS) {
      const offset = add(from, vector(at), -1);
      let [enters, leaves] = [0, least];
      for (let arm = at + 3; arm < at + NUMBERS && enters <= leaves; arm += 3) {
        const way = vector(arm);
        const length = Math.hypot(...way);
        if (length === 0) continue;
        const [start, pace, half] = [
          dot(offset, way) / length,
          dot(ray, way) / length,
          Math.max(length, LEAST_ARM),
        ];
        const [one, other] = [(-half - start) / pace, (half - start) / pace];
        [enters, leaves] = [
          Math.max(enters, Math.min(one, other)),
          Math.min(leaves, Math.max(one, other)),
        ];
      }
      if (enters > 0 && enters <= leaves) [nearest, least] = [build, enters];
    }
  }
  return nearest;
}
