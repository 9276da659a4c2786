// The avatar: a few rounded parts, 1.9 m in all.

import { add, direction } from "./math.js";

/** @import { Vector } from "../core/types.js" */
/** @typedef {{ at: Vector, heading: number, stride: number }} Pose `stride` is the legs' swing, from -1 to 1. */

const COAT = [0.62, 0.13, 0.05];
const TROUSERS = [0.03, 0.05, 0.09];
const SKIN = [0.55, 0.33, 0.22];
const HAIR = [0.05, 0.03, 0.02];

/** A capsule. Each vertex is a point on a ball, and which of the two ends it belongs to. */
export function capsuleMesh() {
  const [around, rings] = [14, 11];
  const [vertices, indices] = /** @type {number[][]} */ ([[], []]);
  for (let ring = 0; ring <= rings; ring++) {
    const end = Number(ring > rings / 2);
    for (let step = 0; step <= around; step++) {
      const at = vertices.length / 4;
      vertices.push(
        ...direction((2 * Math.PI * step) / around, Math.PI * (0.5 - (ring - end) / (rings - 1))),
        end,
      );
      if (ring < rings && step < around)
        indices.push(at, at + 1, at + around + 2, at, at + around + 2, at + around + 1);
    }
  }
  return { vertices: new Float32Array(vertices), indices: new Uint16Array(indices) };
}

/**
 * Each part as a capsule: its lower and upper ends with their radii, and its colour.
 * @param {Pose} pose
 */
export function partsOf({ at, heading, stride }) {
  const [ahead, right] = [direction(heading, 0), direction(heading + Math.PI / 2, 0)];
  /** @type {(aside: number, forward: number, up: number, radius: number) => number[]} */
  const joint = (aside, forward, up, radius) => [
    ...add(add(add(at, right, aside), ahead, forward), [0, 0, up]),
    radius,
  ];
  /** @type {(lower: number[], upper: number[], colour: number[]) => Record<string, number[]>} */
  const part = (lower, upper, colour) => ({ lower, upper, colour });
  const limbs = [-1, 1].flatMap((side) => {
    const swing = side * stride;
    const knee = joint(0.1 * side, 0.03 + 0.24 * swing, 0.53, 0.068);
    const ankle = joint(
      0.1 * side,
      0.38 * swing - 0.06 * Math.abs(swing),
      0.07 + 0.14 * Math.max(0, -swing),
      0.052,
    );
    const elbow = joint(0.25 * side, -0.14 * swing - 0.02, 1.2, 0.048);
    const wrist = joint(0.26 * side, 0.06 - 0.26 * swing, 0.96, 0.04);
    return [
      part(knee, joint(0.085 * side, 0, 0.98, 0.092), TROUSERS),
      part(ankle, knee, TROUSERS),
      part([...add(/** @type {Vector} */ (ankle.slice(0, 3)), ahead, 0.13), 0.045], ankle, HAIR),
      part(elbow, joint(0.195 * side, 0, 1.49, 0.062), COAT),
      part(wrist, elbow, COAT),
      part(joint(0.26 * side, 0.07 - 0.29 * swing, 0.89, 0.036), wrist, SKIN),
    ];
  });
  return [
    ...limbs,
    part(joint(-0.07, 0, 0.98, 0.11), joint(0.07, 0, 0.98, 0.11), TROUSERS),
    part(joint(0, 0, 1.05, 0.135), joint(0, 0, 1.42, 0.15), COAT),
    part(joint(-0.17, 0, 1.485, 0.078), joint(0.17, 0, 1.485, 0.078), COAT),
    part(joint(0, 0, 1.55, 0.05), joint(0, 0.01, 1.7, 0.05), SKIN),
    part(joint(0, 0.03, 1.73, 0.085), joint(0, 0.02, 1.78, 0.098), SKIN),
    part(joint(0, -0.02, 1.75, 0.088), joint(0, 0, 1.797, 0.103), HAIR),
  ];
}
