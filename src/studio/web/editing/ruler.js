// Measuring between two places, by a drag or by two clicks.

import { hasSlipped } from "./aim.js";
import { distance } from "./path.js";

/** @import { Point } from "../core/types.js" */
/** @import { Aim } from "./aim.js" */
/** @import { Handling } from "./hand.js" */

export class Ruler {
  /** @type {Point[]} */
  #ends = [];

  /** @param {Aim} aim */
  constructor(aim) {
    this.aim = aim;
  }

  finish() {
    return this.#ends.splice(0).length > 0;
  }

  /** @type {Handling["press"]} */
  press({ at, place }) {
    const ends = (this.#ends = this.#ends.length === 1 ? [this.#ends[0], place] : [place]);
    return {
      move: (pixels) => {
        const to = pixels[pixels.length - 1];
        const end = this.aim.placeAt(to);
        if (end && (ends.length > 1 || hasSlipped(at, to))) ends[1] = end;
      },
    };
  }

  /** @type {Handling["sketch"]} */
  sketch(_, place) {
    const [from, to = place] = this.#ends;
    if (!from || !to) return { handles: this.#ends };
    const [metres, rise] = [distance(from, to), this.aim.heightAt(to) - this.aim.heightAt(from)];
    const slope = `${Math.abs(rise).toFixed(1)} m ${rise < 0 ? "down" : "up"} · ${Math.round((100 * Math.abs(rise)) / (metres || 1))}%`;
    return {
      lines: [{ points: [from, to], kind: "course" }],
      handles: [from, to],
      labels: [{ place: to, text: `${metres.toFixed(1)} m · ${slope}` }],
    };
  }
}
