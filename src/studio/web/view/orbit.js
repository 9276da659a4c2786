import { distanceToSee, outline } from "./framing.js";
import { DEGREE, add, clamp, direction, mix, smoothstep } from "./math.js";

/** @import { Vector } from "../core/types.js" */
/** @import { Ground } from "./ground.js" */
/** @import { Camera } from "./math.js" */

const FIELD_OF_VIEW = 52 * DEGREE;
/** A plan is seen from this many times as far, through a long lens, so that heights do not bend its grid. */
const PLAN_DISTANCE = 8;
const HOME = { heading: 14 * DEGREE, dip: 21 * DEGREE };
const SPARED = 0.025;
/** Large land, and mainland, is flat for its width, and shows more from higher up. */
const LARGE_LAND = { from: 256, to: 1280, dip: 31 * DEGREE };
/** Land that needs this much more or less room than the last is framed again. Less would make each seed jog the view. */
const REFRAME = 1.2;
const LEAST_DIP = 2 * DEGREE;
const STRAIGHT_DOWN = 90 * DEGREE;
const NEAREST = 6;
const TURN_A_PIXEL = 0.3 * DEGREE;
/** The camera covers all but 1/e of the way to where it is going in this many seconds. */
const EASE = 0.09;

/** @typedef {{ x: number, y: number, z: number, distance: number, heading: number, dip: number }} Stance */

/** The camera that circles the land. */
export class Orbit {
  /** @type {Stance} */
  goal = { x: 0, y: 0, z: 0, distance: 1, ...HOME };
  now = { ...this.goal };
  /** What "all of it" is: west, south, east and north. */
  #bounds = [0, 0, 1, 1];
  #aspect = 1;
  /** @type {Ground[]} */
  #grounds = [];
  /** Until the user moves the camera, it keeps all the land in view. */
  #isFraming = true;
  showsAPlan = false;

  get isFromAbove() {
    return this.goal.dip === STRAIGHT_DOWN;
  }

  get #remoteness() {
    return this.showsAPlan
      ? mix(1, PLAN_DISTANCE, smoothstep(70 * DEGREE, STRAIGHT_DOWN, this.now.dip))
      : 1;
  }

  get #span() {
    const [west, south, east, north] = this.#bounds;
    return Math.max(east - west, north - south);
  }

  /**
   * Takes in new land. If it covers other ground than the last, it is shown whole.
   * @param {Ground[]} grounds
   * @param {number} aspect The picture's width over its height.
   * @param {boolean} holdStill
   */
  follow(grounds, aspect, holdStill) {
    const bounds = [
      ...[0, 1].map((axis) => Math.min(...grounds.map(({ corner }) => corner[axis]))),
      ...[0, 1].map((axis) =>
        Math.max(...grounds.map(({ corner, land }) => corner[axis] + land.extent[axis])),
      ),
    ];
    const isElsewhere = String(bounds) !== String(this.#bounds);
    [this.#grounds, this.#bounds, this.#aspect] = [grounds, bounds, aspect];
    const whole = this.#whole(this.isFromAbove, isElsewhere ? undefined : this.goal.heading);
    const rise = whole.z - this.goal.z;
    const misfit = Math.max(
      whole.distance / this.goal.distance,
      this.goal.distance / whole.distance,
    );
    if (isElsewhere || (this.#isFraming && !holdStill && misfit > REFRAME)) {
      [this.goal, this.now, this.#isFraming] = [whole, { ...whole }, true];
    } else if (this.goal.z < grounds[0].bottom || this.goal.z > grounds[0].top + 0.1 * this.#span) {
      // The water level has moved, and the land with it.
      this.goal.z += rise;
      this.now.z += rise;
    }
  }

  /** The view stays as it is while the land is being worked on. */
  stay() {
    this.#isFraming = false;
  }

  /**
   * @param {boolean} fromAbove
   * @param {number} [heading]
   */
  showAll(fromAbove, heading) {
    if (this.#grounds.length > 0)
      [this.goal, this.#isFraming] = [this.#whole(fromAbove, heading), true];
  }

  /**
   * @param {boolean} fromAbove
   * @param {number} [heading]
   * @returns {Stance}
   */
  #whole(fromAbove, heading = fromAbove ? 0 : HOME.heading) {
    const [[west, south, east, north], [own]] = [this.#bounds, this.#grounds];
    // A spike must not lift the view off the land.
    const z = own.bottom + Math.min(0.3 * (own.top - own.bottom), 0.03 * this.#span);
    const [x, y] = [(west + east) / 2, (south + north) / 2];
    const dip = fromAbove
      ? STRAIGHT_DOWN
      : mix(
          HOME.dip,
          LARGE_LAND.dip,
          Math.max(
            smoothstep(LARGE_LAND.from, LARGE_LAND.to, this.#span),
            own.land.figures.land ** 3 / 2,
          ),
        );
    const view = { heading, dip, fieldOfView: FIELD_OF_VIEW, aspect: this.#aspect };
    const distance = distanceToSee(
      outline(this.#grounds, !fromAbove),
      [x, y, z],
      view,
      fromAbove ? 0 : SPARED,
    );
    // By the shortest way round.
    const turns = Math.round((this.now.heading - heading) / (2 * Math.PI));
    return { x, y, z, distance, heading: heading + 2 * Math.PI * turns, dip };
  }

  /**
   * @param {number} across Pixels that the pointer moved.
   * @param {number} down
   */
  turn(across, down) {
    this.#isFraming = false;
    this.goal.heading += across * TURN_A_PIXEL;
    this.goal.dip = clamp(this.goal.dip + down * TURN_A_PIXEL, LEAST_DIP, STRAIGHT_DOWN);
  }

  /**
   * @param {number} across The share of the picture's height that the pointer moved.
   * @param {number} down
   */
  pan(across, down) {
    const metres = 2 * Math.tan(FIELD_OF_VIEW / 2) * this.goal.distance;
    this.#move((down * metres) / Math.max(Math.sin(this.goal.dip), 0.35), -across * metres);
  }

  /**
   * @param {number} ahead
   * @param {number} right
   */
  #move(ahead, right) {
    const { goal } = this;
    this.#isFraming = false;
    const [x, y] = add(
      add([goal.x, goal.y, 0], direction(goal.heading, 0), ahead),
      direction(goal.heading + Math.PI / 2, 0),
      right,
    );
    [goal.x, goal.y] = [
      clamp(x, this.#bounds[0], this.#bounds[2]),
      clamp(y, this.#bounds[1], this.#bounds[3]),
    ];
  }

  /**
   * @param {number} factor Below 1 goes nearer.
   * @param {Vector | null} towards This point stays under the pointer.
   */
  zoom(factor, towards) {
    const { goal } = this;
    const distance = clamp(
      goal.distance * factor,
      NEAREST,
      Math.max(goal.distance, 4 * this.#span),
    );
    const share = 1 - distance / goal.distance;
    if (towards && share > 0)
      [goal.x, goal.y, goal.z] = [goal.x, goal.y, goal.z].map((metres, axis) =>
        mix(metres, towards[axis], share),
      );
    goal.distance = distance;
    this.#move(0, 0);
  }

  /**
   * @param {number} seconds
   * @returns {boolean} Whether it is still moving.
   */
  advance(seconds) {
    const keys = /** @type {(keyof Stance)[]} */ (Object.keys(this.goal));
    const share = 1 - Math.exp(-seconds / EASE);
    for (const key of keys) this.now[key] = mix(this.now[key], this.goal[key], share);
    const isMoving = keys.some(
      (key) =>
        Math.abs(this.now[key] - this.goal[key]) > 0.001 * (key in HOME ? 1 : this.goal.distance),
    );
    if (!isMoving) this.now = { ...this.goal };
    return isMoving;
  }

  /**
   * @param {Ground} ground The camera stays out of it.
   * @returns {Camera}
   */
  camera(ground) {
    const { x, y, z, distance, heading, dip } = this.now;
    const eye = add([x, y, z], direction(heading, dip), -distance * this.#remoteness);
    const fieldOfView = 2 * Math.atan(Math.tan(FIELD_OF_VIEW / 2) / this.#remoteness);
    eye[2] = Math.max(eye[2], ground.surfaceAt(eye[0], eye[1]) + 2);
    const clearance = Math.max(eye[2] - ground.top, 0);
    return { eye, heading, dip, fieldOfView, near: 0.5 + 0.3 * clearance };
  }

  /** Haze grows with the view, so that land of any size has depth, and none is lost in it. */
  get haze() {
    return (1500 + 6 * this.now.distance) * this.#remoteness;
  }
}
