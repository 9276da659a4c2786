// An avatar, with the pace and the camera that the viewer's source and settings give it.

import { DEGREE, add, clamp, direction } from "./math.js";

/** @import { Vector } from "../core/types.js" */
/** @import { Pose } from "./figure.js" */
/** @import { Ground } from "./ground.js" */
/** @import { Camera } from "./math.js" */

const HEIGHT = 1.9;
/** Metres a second with BulletSim, OpenSim's usual physics. With it no slope is too steep, and nobody swims. */
const PACE = { walk: 4.1, run: 5.3, fly: 16 };
const CAMERA = { behind: 3, above: 0.75, fieldOfView: 60 * DEGREE, dip: 13.5 * DEGREE };
export const DRAW_DISTANCE = 128;

const TURN_A_SECOND = 100 * DEGREE;
const TURN_A_PIXEL = 0.25 * DEGREE;
const GRAVITY = 9.8;
const JUMP = 5;
const LONGEST_STEP_SECONDS = 0.02;
/** The directions that are tried for the first view. */
const LOOKS = 24;
/** Metres covered in two paces. */
const GAIT = 2.6;

/** @typedef {{ ahead: number, turn: number, rise: number, run: boolean }} Intent Each number is -1, 0 or 1. */

/**
 * How much there is to see one way: whatever nothing hides, with more for the far and for water.
 * @type {(ground: Ground, from: Vector, heading: number) => number}
 */
function landInSight(ground, from, heading) {
  let [skyline, seen] = [-Infinity, 0];
  for (let metres = 4; metres < 600; metres *= 1.08) {
    const [x, y] = add(from, direction(heading, 0), metres);
    const height = ground.surfaceAt(x, y);
    const rise = (height - from[2] - HEIGHT) / metres;
    if (rise > skyline && ground.covers(x, y))
      seen += Math.sqrt(metres) * (height > ground.land.water ? 1 : 2);
    skyline = Math.max(skyline, rise);
  }
  return seen;
}

export class Walker {
  isFlying = false;
  #climb = 0;
  #walked = 0;
  #swing = 0;
  /** Metres of road under its feet. */
  #paving = 0;
  /** How far the camera has been swung from behind the avatar. */
  #look = { around: 0, dip: CAMERA.dip };

  /**
   * It starts at the landing point. On bare land, it faces the longest view.
   * @param {Ground} ground
   */
  constructor(ground) {
    const { arrival } = ground;
    const [x, y] = arrival?.at ?? [ground.width / 2, ground.depth / 2];
    /** @type {Vector} */
    this.at = [x, y, ground.heightAt(x, y)];
    const headings = Array.from({ length: LOOKS }, (_, step) => (2 * Math.PI * step) / LOOKS);
    const views = headings.map((heading) => landInSight(ground, this.at, heading));
    const wide = views.map((_, step) =>
      [-2, -1, 0, 1, 2].reduce(
        (sum, aside) => sum + views[(step + aside + LOOKS) % LOOKS],
        views[step],
      ),
    );
    this.heading = arrival?.heading ?? headings[wide.indexOf(Math.max(...wide))];
  }

  /**
   * @param {number} across Pixels that the pointer moved.
   * @param {number} down
   * @param {boolean} cameraOnly
   */
  look(across, down, cameraOnly) {
    if (cameraOnly) this.#look.around += across * TURN_A_PIXEL;
    else this.heading += across * TURN_A_PIXEL;
    this.#look.dip = clamp(this.#look.dip + down * TURN_A_PIXEL, -40 * DEGREE, 70 * DEGREE);
  }

  /**
   * @param {Ground} ground
   * @param {Intent} intent
   * @param {number} seconds
   */
  advance(ground, intent, seconds) {
    const steps = Math.ceil(seconds / LONGEST_STEP_SECONDS);
    for (let step = 0; step < steps; step++) this.#step(ground, intent, seconds / steps);
  }

  /** @type {(ground: Ground, intent: Intent, seconds: number) => void} */
  #step(ground, { ahead, turn, rise, run }, seconds) {
    const [x, y, z] = this.at;
    const isGrounded = !this.isFlying && z <= ground.heightAt(x, y) + 0.01;
    const [east, north] = ground.heightAt(x, y) >= z - 0.01 ? ground.gradientAt(x, y, 0.5) : [0, 0];
    this.heading += turn * TURN_A_SECOND * seconds;
    if (ahead) this.#look.around *= 1 - 4 * seconds;

    const way = direction(this.heading, 0);
    // Its pace is along the ground, so it covers less of the map on a slope.
    const pace = this.isFlying
      ? PACE.fly
      : (run ? PACE.run : PACE.walk) / Math.hypot(1, way[0] * east + way[1] * north);
    const next = add(this.at, way, ahead * pace * seconds);
    if (!ground.covers(next[0], y)) next[0] = x;
    if (!ground.covers(next[0], next[1])) next[1] = y;

    if (this.isFlying) this.#climb = (rise * PACE.fly) / 2;
    else this.#climb = isGrounded ? (rise > 0 ? JUMP : 0) : this.#climb - GRAVITY * seconds;
    const footing = ground.heightAt(next[0], next[1]);
    const keepsToTheGround = isGrounded && this.#climb === 0 && z - footing < 0.5;
    next[2] = keepsToTheGround ? footing : Math.max(footing, z + this.#climb * seconds);
    if (this.isFlying && rise < 0 && next[2] === footing) this.isFlying = false;

    this.#walked += Math.hypot(next[0] - x, next[1] - y);
    this.#swing += (Number(isGrounded && ahead !== 0) - this.#swing) * 10 * seconds;
    this.#paving = ground.pavingAt(next[0], next[1]);
    this.at = next;
  }

  /**
   * Puts it back on the land, after that has changed under it.
   * @param {Ground} ground
   */
  settle(ground) {
    const [x, y] = ground.covers(this.at[0], this.at[1]) ? this.at : new Walker(ground).at;
    const footing = ground.heightAt(x, y);
    this.at = [x, y, this.isFlying ? Math.max(footing, this.at[2]) : footing];
  }

  /** @returns {Pose} */
  get pose() {
    return {
      at: add(this.at, [0, 0, this.#paving]),
      heading: this.heading,
      stride: this.#swing * Math.sin((2 * Math.PI * this.#walked) / GAIT),
    };
  }

  /**
   * @param {Ground} ground
   * @returns {Camera}
   */
  camera(ground) {
    const [heading, { dip }] = [this.heading + this.#look.around, this.#look];
    const overhead = add(this.at, [0, 0, HEIGHT + CAMERA.above]);
    const eye = add(overhead, direction(heading, dip - CAMERA.dip), -CAMERA.behind);
    eye[2] = Math.max(eye[2], ground.surfaceAt(eye[0], eye[1]) + 0.6);
    return { eye, heading, dip, fieldOfView: CAMERA.fieldOfView, near: 0.25 };
  }
}
