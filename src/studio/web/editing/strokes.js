// Dragging a brush: paint, sculpting, planting and beaches.

import { editsOf } from "../core/edits.js";
import { simplified, stepsBetween } from "./path.js";
import { laysOut } from "./tools.js";

/** @import { Point, Studio } from "../core/types.js" */
/** @import { Aim } from "./aim.js" */
/** @import { Drag, Handling } from "./hand.js" */

/** What Ctrl turns a tool into. */
const OPPOSITES = [
  ["raise", "lower"],
  ["land", "sea"],
  ["hills", "lowland"],
  ["smooth", "roughen"],
  ["woods", "clearing"],
];
/** A stroke keeps within this share of its width of the pointer's way, or these metres. */
const TOLERANCE = { share: 1 / 80, least: 0.05 };

/** @type {(place: Point | null, width: number) => import("../core/types.js").Pad[]} */
export const ringAt = (place, width) =>
  place ? [{ x: place[0], y: place[1], radius: width / 2 }] : [];

export class Strokes {
  /**
   * @param {Studio} studio
   * @param {Aim} aim
   */
  constructor(studio, aim) {
    this.studio = studio;
    this.aim = aim;
  }

  /** @type {Handling["press"]} */
  press({ tool: inHand, at, place, keys: { ctrlKey, metaKey, shiftKey } }) {
    const { kit, store, library } = this.studio;
    const opposite = OPPOSITES.find((pair) => pair.includes(inHand.name))?.find(
      (name) => name !== inHand.name,
    );
    const tool =
      kit.named(
        shiftKey && inHand.kind !== "plant" && inHand.name !== "lock"
          ? "smooth"
          : ctrlKey || metaKey
            ? opposite
            : null,
      ) ?? inHand;
    const held = kit.valuesFor(inHand);
    const width = Math.min(held.width, tool.width?.allowed[1] ?? Infinity);
    /** @type {import("../core/types.js").Edit} */
    const edit = { ...kit.newEdit(tool, [place]), width };
    // Inverted, a lift keeps its size.
    if (tool !== inHand && !shiftKey && inHand.numbers[0]?.unit === "m") edit.amount = held.amount;
    // A site that is levelled on dry land is meant to be built on, so it stays dry whatever becomes of the land around it.
    if (
      tool.name === "flatten" &&
      (edit.height ?? this.aim.heightAt(place)) > this.aim.ground.land.water
    )
      edit.dry = true;
    const [index, way] = [editsOf(store.work).length, [place]];
    const tolerance = Math.max(TOLERANCE.share * width, TOLERANCE.least);
    let last = at;
    /** @type {Drag} */
    const drag = {
      trace: ["plan", "plant"].includes(tool.kind) ? way : undefined,
      move: (pixels) => {
        for (const to of pixels) {
          const places = stepsBetween(last, to).map((step) => this.aim.placeAt(step));
          way.push(...places.filter((place) => place !== null));
          last = to;
        }
        const points = simplified(way, tolerance);
        if (points.length <= library.mostPoints) kit.put(index, { ...edit, points }, drag);
      },
    };
    kit.put(index, edit, drag);
    if (laysOut(tool)) kit.select(index);
    return drag;
  }

  /** @type {Handling["sketch"]} */
  sketch(_, place, drag) {
    return {
      rings: ringAt(place, this.studio.kit.values.width),
      lines: drag?.trace ? [{ points: drag.trace, kind: "trace" }] : [],
    };
  }
}
