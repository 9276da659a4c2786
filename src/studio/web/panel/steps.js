// The pieces that the three ways into OpenSim share.

import { element, icon, strong, words } from "../ui/dom.js";
import { button } from "../ui/widgets.js";
import { download } from "./downloads.js";

/** @import { Child } from "../ui/dom.js" */
/** @import { Land, Studio, Work } from "../core/types.js" */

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
  { water, knowsWater, ground, hasAClimate, textures: [low, high] },
  { design: { opened } },
) {
  if (!knowsWater) return null;
  const level = ["the water height to ", strong(`${water}\u00a0m`)];
  if (opened?.corners && !ground) {
    const corner = (/** @type {[number, number]} */ [low, high], /** @type {number} */ number) =>
      `${CORNERS[number]} low\u00a0${low} and high\u00a0${high}`;
    return [
      ...level,
      ", and the texture heights to ",
      strong(opened.corners.map(corner).join("; ")),
      ".",
    ];
  }
  if (!ground && (hasAClimate || (opened && !opened.isFitted))) return [...level, "."];
  return [
    ...level,
    ", and the texture heights at all four corners to ",
    strong(`low\u00a0${low}`),
    " and ",
    strong(`high\u00a0${high}`),
    ".",
  ];
}

/**
 * @param {Studio} studio
 * @param {Land} land
 */
export const textureStep = (studio, { ground }) =>
  ground &&
  step(
    button({}, () => download(studio, "textures"), icon("down"), "Get the four textures"),
    words(
      "",
      "Unpack them, and upload each with ",
      strong("Build > Upload > Image"),
      ". Note which four the Terrain tab has now, and then put ours there in the order of their numbers.",
    ),
  );

/** @param {Land} land */
export function landingStep({ dressing, regions }) {
  const [x, y] = dressing?.landings[0] ?? [];
  if (regions || x === undefined || y === undefined) return null;
  return step(
    words(
      "",
      "For the landing point, stand at ",
      strong(`${x.toFixed(0)}, ${y.toFixed(0)}`),
      " and set it on the Options tab of About Land.",
    ),
  );
}
