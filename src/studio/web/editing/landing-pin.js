// The landing point on the view: its pin is dragged to move it, and its arrow to turn it.

import { toast } from "../ui/messages.js";
import { DEGREE } from "../view/math.js";

/** @import { Point, Studio } from "../core/types.js" */
/** @import { Surface } from "./aim.js" */
/** @typedef {{ place: Point, foot: Point, tip: Point }} Pin The `place` is in the land's metres, and the others in pixels. */

const ARROW_PIXELS = 34;
const GRIP_PIXELS = 13;
/** Metres above the water that a landing point needs, with some to spare. */
const DRY = 0.15;

export class LandingPins {
  /** @type {{ move: (at: Point) => void, isWet?: boolean } | null} */
  #drag = null;
  /** @type {number[] | null} The one that is held: its place and its facing, ahead of the program's answer. */
  #held = null;
  #heldIndex = 0;

  /**
   * @param {Studio} studio
   * @param {() => Surface} surface
   */
  constructor(studio, surface) {
    this.studio = studio;
    this.surface = surface;
  }

  /** @returns {(Pin | null)[]} One for each region. There are none while the pointer has other work. */
  get all() {
    const [surface, { kit, shown }] = [this.surface(), this.studio];
    const [ground] = surface.grounds;
    if (!ground || kit.now.tool || shown.now.placing) return [];
    return (ground.land.dressing?.landings ?? []).map((landing, index) => {
      const [x, y, facing] = (index === this.#heldIndex && this.#held) || landing;
      const z = ground.surfaceAt(x, y);
      const [foot, ahead] = [0, 1].map((metres) =>
        surface.project([
          x + metres * Math.sin(facing * DEGREE),
          y + metres * Math.cos(facing * DEGREE),
          z,
        ]),
      );
      if (!foot || !ahead) return null;
      const stretch = ARROW_PIXELS / (Math.hypot(ahead[0] - foot[0], ahead[1] - foot[1]) || 1);
      return {
        place: [x, y],
        foot,
        tip: [foot[0] + stretch * (ahead[0] - foot[0]), foot[1] + stretch * (ahead[1] - foot[1])],
      };
    });
  }

  /**
   * @param {Point | null} at
   * @returns {{ pin: Pin, index: number, turns: boolean } | undefined}
   */
  under(at) {
    /** @param {Point} pixel */
    const isNear = (pixel) =>
      Boolean(at && Math.hypot(pixel[0] - at[0], pixel[1] - at[1]) < GRIP_PIXELS);
    const all = this.all;
    const index = all.findIndex((pin) => pin && (isNear(pin.foot) || isNear(pin.tip)));
    const pin = all[index];
    return pin ? { pin, index, turns: !isNear(pin.foot) } : undefined;
  }

  /**
   * @param {Point} at
   * @returns {boolean} Whether a pin has taken the pointer.
   */
  press(at) {
    const [found, surface] = [this.under(at), this.surface()];
    const [ground] = surface.grounds;
    if (!found || !ground.land.dressing) return false;
    const { pin, index, turns } = found;
    const held = (this.#held = [...ground.land.dressing.landings[(this.#heldIndex = index)]]);
    const drag = (this.#drag = {
      isWet: /** @type {boolean} */ (false),
      /** @param {Point} to */
      move: (to) => {
        if (turns) {
          const pixelsOf = (/** @type {number} */ east, /** @type {number} */ north) =>
            surface
              .project([held[0] + east, held[1] + north, ground.surfaceAt(held[0], held[1])])
              ?.map((pixel, axis) => pixel - pin.foot[axis]) ?? [0, 0];
          const [[a, b], [c, d], [x, y]] = [
            pixelsOf(1, 0),
            pixelsOf(0, 1),
            [to[0] - pin.foot[0], to[1] - pin.foot[1]],
          ];
          const sign = Math.sign(a * d - b * c);
          held[2] =
            (Math.round(Math.atan2(sign * (x * d - y * c), sign * (a * y - b * x)) / DEGREE) +
              360) %
            360;
        } else {
          const [x, y] = (
            surface.pick(to[0] + pin.foot[0] - at[0], to[1] + pin.foot[1] - at[1]) ?? [-1, -1]
          ).map(Math.round);
          drag.isWet = !ground.covers(x, y) || ground.heightAt(x, y) < ground.land.water + DRY;
          if (drag.isWet) return;
          [held[0], held[1]] = [x, y];
        }
        this.studio.store.change(({ design: { settings } }) => {
          settings.landing = [held[0] + ground.land.offset[0], held[1] + ground.land.offset[1]];
          if (turns) settings.facing = held[2];
        }, drag);
      },
    });
    return true;
  }

  /** @param {Point} at */
  move(at) {
    this.#drag?.move(at);
  }

  release() {
    if (this.#drag?.isWet)
      toast("Visitors must arrive on dry land, so the landing point stopped at the shore.");
    [this.#drag, this.#held] = [null, null];
  }
}
