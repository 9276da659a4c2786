// The pieces that the three ways into OpenSim share.

import { element, strong } from "../ui/dom.js";

/** @import { Child } from "../ui/dom.js" */
/** @import { Land, Work } from "../core/types.js" */

const CORNERS = ["south-west", "north-west", "south-east", "north-east"];

/** @param {Child[]} items */
export const steps = (...items) => element("ol", { class: "how" }, ...items);

/** @param {Child[]} content */
export const step = (...content) => element("li", {}, ...content);

/**
 * What to set by hand, worded to follow "set". An opened file keeps its textures, unless it is a backup.
 * @param {Land} land
 * @param {Work} work
 * @returns {Child[] | null}
 */
export function valuesToEnter(
  { water, knowsWater, textures: [low, high] },
  { design: { opened } },
) {
  if (!knowsWater) return null;
  const level = ["the water height to ", strong(`${water}\u00a0m`)];
  if (opened?.corners) {
    const corner = (/** @type {[number, number]} */ [low, high], /** @type {number} */ number) =>
      `${CORNERS[number]} low\u00a0${low} and high\u00a0${high}`;
    return [
      ...level,
      ", and the texture heights to ",
      strong(opened.corners.map(corner).join("; ")),
      ".",
    ];
  }
  if (opened && !opened.isFitted) return [...level, "."];
  return [
    ...level,
    ", and the texture heights at all four corners to ",
    strong(`low\u00a0${low}`),
    " and ",
    strong(`high\u00a0${high}`),
    ".",
  ];
}
