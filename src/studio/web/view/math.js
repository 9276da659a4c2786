// Vectors and the camera's lens. X is east, y north and z up.

/** @import { Vector } from "../core/types.js" */

export const DEGREE = Math.PI / 180;

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @type {(from: number, to: number, share: number) => number} */
export const mix = (from, to, share) => from + (to - from) * share;

/** @type {(from: number, to: number, value: number) => number} */
export function smoothstep(from, to, value) {
  const share = clamp((value - from) / (to - from), 0, 1);
  return share * share * (3 - 2 * share);
}

/** @type {(a: Vector, b: Vector, times?: number) => Vector} */
export const add = (a, b, times = 1) => [
  a[0] + times * b[0],
  a[1] + times * b[1],
  a[2] + times * b[2],
];

/** @type {(a: Vector, b: Vector) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/**
 * @param {number} heading Radians clockwise from north.
 * @param {number} dip Radians below the horizon.
 * @returns {Vector}
 */
export const direction = (heading, dip) => [
  Math.sin(heading) * Math.cos(dip),
  Math.cos(heading) * Math.cos(dip),
  -Math.sin(dip),
];

/** @typedef {{ eye: Vector, heading: number, dip: number, fieldOfView: number, near: number }} Camera */

/** A camera, and the picture that it fills. */
export class Lens {
  /**
   * @param {Camera} camera
   * @param {number} width In CSS pixels.
   * @param {number} height
   */
  constructor({ eye, heading, dip, fieldOfView, near }, width, height) {
    this.eye = eye;
    this.heading = heading;
    this.near = near;
    this.width = width;
    this.height = height;
    this.forward = direction(heading, dip);
    this.right = direction(heading + Math.PI / 2, 0);
    this.up = direction(heading, dip - Math.PI / 2);
    const tall = Math.tan(fieldOfView / 2);
    /** The picture's half-width and half-height, a metre from the eye. */
    this.spread = [(tall * width) / height, tall];
  }

  /** @param {Vector} point */
  #seen(point) {
    const offset = add(point, this.eye, -1);
    return [dot(offset, this.right), dot(offset, this.up), dot(offset, this.forward)];
  }

  /**
   * @param {Vector} point
   * @returns {[number, number] | null} Pixels from the top left, or null if it is behind the eye.
   */
  project(point) {
    const [across, up, depth] = this.#seen(point);
    if (depth < this.near) return null;
    return [
      ((1 + across / depth / this.spread[0]) * this.width) / 2,
      ((1 - up / depth / this.spread[1]) * this.height) / 2,
    ];
  }

  /**
   * The direction through a pixel.
   * @param {number} left
   * @param {number} top
   */
  ray(left, top) {
    const across = add(this.forward, this.right, ((2 * left) / this.width - 1) * this.spread[0]);
    return add(across, this.up, (1 - (2 * top) / this.height) * this.spread[1]);
  }

  /**
   * Whether any of a ball may be in the picture.
   * @param {Vector} centre
   * @param {number} radius
   */
  sees(centre, radius) {
    const [across, up, depth] = this.#seen(centre);
    return [across, up].every(
      (aside, axis) =>
        Math.abs(aside) - depth * this.spread[axis] <= radius * Math.hypot(1, this.spread[axis]),
    );
  }
}
