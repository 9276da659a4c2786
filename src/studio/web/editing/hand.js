// The pointer with a tool in it. Each kind of tool has its own way of handling, in a file of its own.

import { Aim } from "./aim.js";
import { Curves } from "./curves.js";
import { Plots } from "./plots.js";
import { Ruler } from "./ruler.js";
import { Selecting, Spots } from "./selecting.js";
import { Strokes } from "./strokes.js";

/** @import { Point, Studio, Tool } from "../core/types.js" */
/** @import { Sketch } from "../view/overlay.js" */
/** @import { Surface } from "./aim.js" */
/** @typedef {{ ctrlKey: boolean, metaKey: boolean, shiftKey: boolean }} Keys */
/** @typedef {{ tool: Tool, at: Point, place: Point, keys: Keys }} Press */
/** @typedef {{ move?: (pixels: Point[]) => void, end?: () => void, trace?: Point[] }} Drag */
/**
 * @typedef {object} Handling
 * @property {(press: Press) => Drag | null} press Null leaves the drag to the view.
 * @property {(tool: Tool, place: Point | null, drag: Drag | null) => Partial<Sketch>} sketch
 * @property {(keeps: boolean) => boolean} [finish] Ends what is half made, and says whether there was anything.
 * @property {() => boolean} [stepBack] Takes back the last click of what is half made, if there is one.
 */

export class Hand {
  /** @type {Drag | null} */
  #drag = null;

  /**
   * @param {Studio} studio
   * @param {() => Surface} surface
   */
  constructor(studio, surface) {
    this.studio = studio;
    const aim = (this.aim = new Aim(surface));
    const strokes = new Strokes(studio, aim);
    /** @type {Record<Tool["kind"], Handling>} */
    this.handlings = {
      plan: strokes,
      brush: strokes,
      plant: strokes,
      curve: new Curves(studio, aim),
      plot: new Plots(studio, aim),
      spot: new Spots(studio, aim),
      select: new Selecting(studio, aim),
      ruler: new Ruler(aim),
    };
    let { tool } = studio.kit.now;
    studio.kit.listen(() => {
      const before = tool;
      tool = studio.kit.now.tool;
      if (before && before !== tool) this.handlings[before.kind].finish?.(false);
    });
  }

  /**
   * A stroke may begin just off the edge, as a river or a bay does.
   * @param {Point} at
   */
  #startAt(at) {
    const { width = 0 } = this.studio.kit.values;
    return this.aim.placeAt(at, Math.max(width / 2, (this.aim.ground?.width ?? 0) / 20));
  }

  /**
   * @param {Point} at
   * @param {Keys} keys
   * @returns {boolean} Whether the tool has taken the pointer. Far off the land it has not, so the view can turn.
   */
  press(at, keys) {
    const { tool } = this.studio.kit.now;
    const place = tool && this.#startAt(at);
    if (!tool || !place) return false;
    // The line must not depend on how soon the ground moves under it.
    this.aim.ground.holdStill(true);
    this.#drag = this.handlings[tool.kind].press({ tool, at, place, keys });
    if (!this.#drag) this.aim.ground.holdStill(false);
    return Boolean(this.#drag);
  }

  /** @param {Point[]} way The pixels that the pointer has passed, up to where it is. */
  move(way) {
    this.#drag?.move?.(way);
  }

  release() {
    const drag = this.#drag;
    this.#drag = null;
    drag?.end?.();
    this.aim.ground?.holdStill(false);
    this.studio.store.endGesture();
    if (drag) this.studio.kit.update({});
  }

  /** Puts back whatever the drag in progress has done, and says whether there was one. */
  #cancelDrag() {
    if (!this.#drag) return false;
    this.studio.store.cancelGesture(this.#drag);
    this.#drag = null;
    this.release();
    this.studio.kit.update({});
    return true;
  }

  /** Undoes the last of what is not an edit yet, and says whether there was anything. */
  stepBack() {
    const { kit } = this.studio;
    if (this.#cancelDrag()) return true;
    if (!kit.now.tool || !this.handlings[kit.now.tool.kind].stepBack?.()) return false;
    kit.update({});
    return true;
  }

  /**
   * @param {boolean} keeps Whether what is half made is completed and stays selected, or is let go of.
   * @returns {boolean} Whether there was anything to finish.
   */
  finish(keeps) {
    const { kit } = this.studio;
    if (!keeps && this.#cancelDrag()) return true;
    const [{ tool }, hadOne] = [kit.now, Boolean(kit.edit)];
    if (tool && this.handlings[tool.kind].finish?.(keeps)) kit.update({});
    else if (hadOne) kit.select(keeps ? kit.now.selected : null);
    else return false;
    return true;
  }

  /**
   * What to draw over the land, in a recipe's metres.
   * @param {Point | null} pointer
   * @returns {Sketch}
   */
  sketch(pointer) {
    const { tool } = this.studio.kit.now;
    const place =
      tool && pointer && (this.#drag ? this.aim.placeAt(pointer) : this.#startAt(pointer));
    const own = tool && this.handlings[tool.kind].sketch(tool, place, this.#drag);
    return { rings: [], lines: [], handles: [], labels: [], ...own };
  }
}
