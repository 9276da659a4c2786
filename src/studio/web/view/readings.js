// The words and numbers that lie over the view.

import { objectsOf } from "../core/work.js";
import { box, byId, element, fill } from "../ui/dom.js";
import { DEGREE } from "./math.js";

/** @import { Land, Library } from "../core/types.js" */
/** @import { Ground } from "./ground.js" */

/** Metres of water. */
const OVER_ONES_HEAD = 1.9;

/** @param {number} share */
const percent = (share) => `${Math.round(100 * share)}%`;

/** @param {number} number */
const count = (number) => number.toLocaleString("en-GB");

/** @param {number} gradient */
const degrees = (gradient) => `${Math.round(Math.atan(gradient) / DEGREE)}°`;

/**
 * The metres between two contours of the plan: a round number that gives a few dozen.
 * @param {Land} land
 */
export const contourInterval = ({ figures, water }) =>
  [1, 2, 5, 10, 20].find((metres) => figures.max - Math.max(figures.min, water) < 50 * metres) ??
  50;

/** @param {Land} land */
export function showFigures({ extent, figures, dressing, hasAClimate, regions }) {
  const rows = [
    ["Size", `${extent[0]} × ${extent[1]} m`],
    ["Highest point", `${figures.max.toFixed(Math.abs(figures.max) < 10 ? 1 : 0)} m`],
    ["Walkable", percent(figures.walkable)],
    ["Buildable", percent(figures.buildable)],
    ...(hasAClimate && !regions?.every(({ isKept }) => isKept)
      ? [["Prims", dressing ? `${count(dressing.prims)} of ${count(dressing.budget)}` : "…"]]
      : dressing?.prims
        ? [["Prims", count(dressing.prims)]]
        : []),
  ];
  fill(
    byId("figures"),
    ...rows.map(([name, value]) => box("", element("dt", {}, name), element("dd", {}, value))),
  );
}

/**
 * @param {Ground} ground
 * @param {ArrayLike<number> | null} place
 */
export function showPlace(ground, place) {
  const [x, y] = [place?.[0] ?? -1, place?.[1] ?? -1];
  if (!ground.covers(x, y)) return void (byId("readout").textContent = "");
  const { water, regions } = ground.land;
  const height = ground.heightAt(x, y);
  // In an estate, a place counts from its own region's corner, as it does in the viewer.
  const region = regions?.find(
    (region) =>
      x >= region.x && y >= region.y && x < region.x + region.size && y < region.y + region.size,
  );
  const parts = [
    region && (region.name ?? region.at),
    `${Math.floor(x - (region?.x ?? 0))} east, ${Math.floor(y - (region?.y ?? 0))} north`,
    `ground at ${height.toFixed(1)} m`,
    height < water
      ? `${(water - height).toFixed(1)} m deep`
      : `${degrees(Math.hypot(...ground.gradientAt(x, y)))} slope`,
    (place?.[2] ?? water) < water - OVER_ONES_HEAD &&
      "under water: avatars do not swim, but F flies",
    (place?.[2] ?? 0) > Math.max(height, water) + 2 && `flying at ${place?.[2].toFixed(0)} m`,
  ];
  byId("readout").textContent = parts.filter(Boolean).join(" · ");
}

/**
 * Where the view is not all that the region will get.
 * @param {Land | null} land
 * @param {string | null} route
 */
function caveat(land, route) {
  if (land?.dressing?.prims && route === "viewer")
    return `A viewer cannot upload ${objectsOf(land, "or")}, so none are shown.`;
  if (land?.dressing?.prims && route === "host")
    return `These ${objectsOf(land, "and")} arrive only in the archive.`;
  return land?.hasAClimate && !land.ground
    ? "Your own ground textures stay. These stand in for them."
    : "";
}

/**
 * @param {string} colouring
 * @param {Library} library
 * @param {Land | null} land
 * @param {string | null} route
 * @param {import("../core/types.js").Chart["key"]} [chartKey]
 */
export function showLegend(colouring, { slopes }, land, route, chartKey) {
  const keys = chartKey
    ? chartKey.map(([colour, text]) => [colour ? `rgb(${colour})` : "", text])
    : colouring === "slope"
      ? [
          ["#4aa85c", `Build: up to ${degrees(slopes.build)}`],
          ["#e4cc72", `Walk: up to ${degrees(slopes.walk)}`],
          ["#a02c46", "Neither"],
        ]
      : colouring === "plan" && land
        ? [
            ["", "Grid 4 m, heavier every 32 m"],
            ["", `Contours every ${contourInterval(land)} m`],
          ]
        : [["", caveat(land, route)]].filter(([, text]) => text);
  const legend = byId("legend");
  legend.hidden = keys.length === 0;
  const entries = keys.map(([colour, text]) => {
    const swatch = element("i");
    swatch.style.background = colour;
    return element("span", {}, colour && swatch, text);
  });
  fill(legend, ...entries);
}
