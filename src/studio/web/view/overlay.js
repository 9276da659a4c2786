// What is drawn over the land: names, pads and the places of findings.

import { isRepaired } from "../core/work.js";
import { SVG, element } from "../ui/dom.js";

/** @import { Pad, Studio, Vector } from "../core/types.js" */
/** @import { Ground } from "./ground.js" */
/** @typedef {(point: Vector) => [number, number] | null} Project */
/** @typedef {{ x: number, y: number, text: string, kind: string, side?: number }} Mark */

const RING_POINTS = 48;
/** A region that is narrower on the screen than this has no room for its name. */
const LEAST_LABELLED_PIXELS = 70;
const MOST_MARKS = 150;

/**
 * @param {Studio} studio
 * @param {Ground} ground
 * @returns {Mark[]}
 */
function marksOf({ store, shown }, { land }) {
  const { opened } = store.work;
  const { inspection, before } = shown.now;
  if (!opened) {
    return (land.regions ?? []).map(({ name, at, x, y, size }) => ({
      x: x + size / 2,
      y: y + size / 2,
      text: name ? `${name}\n${at}` : at,
      kind: "label",
      side: size,
    }));
  }
  // A repair may have changed the size.
  const [east, north] = land.extent.map(
    (metres, axis) => metres / (inspection?.size?.[axis] ?? metres),
  );
  return (inspection?.findings ?? []).flatMap((finding, index) =>
    !before && isRepaired(opened, finding)
      ? []
      : finding.places.map(([x, y]) => ({
          x: x * east,
          y: y * north,
          text: String(index + 1),
          kind: "badge",
        })),
  );
}

/**
 * @param {Pad} pad
 * @param {Ground} ground
 * @param {Project} project
 */
function ring({ x, y, radius }, ground, project) {
  const points = Array.from({ length: RING_POINTS }, (_, step) => {
    const angle = (2 * Math.PI * step) / RING_POINTS;
    const [east, north] = [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
    return project([east, north, ground.surfaceAt(east, north)]);
  });
  const polygon = document.createElementNS(SVG, "polygon");
  if (points.every(Boolean)) polygon.setAttribute("points", points.join(" "));
  return polygon;
}

/**
 * @param {HTMLElement} root
 * @param {Studio} studio
 * @param {Ground} ground
 * @param {Project} project
 * @param {Pad | null} aimed The pad that a click would place.
 */
export function drawOverlay(root, studio, ground, project, aimed) {
  const { opened, recipe } = studio.store.work;
  const [west, south] = ground.land.offset;
  const pads = (opened ? [] : (recipe.pad ?? [])).map((pad) => ({
    ...pad,
    x: pad.x - west,
    y: pad.y - south,
  }));
  const rings = document.createElementNS(SVG, "svg");
  rings.append(...[...pads, ...(aimed ? [aimed] : [])].map((pad) => ring(pad, ground, project)));

  const numbers = pads.map(({ x, y }, index) => ({
    x,
    y,
    text: String(index + 1),
    kind: "badge calm",
  }));
  const { clientWidth, clientHeight } = root;
  const marks = [];
  for (const { x, y, text, kind, side } of /** @type {Mark[]} */ ([
    ...numbers,
    ...marksOf(studio, ground),
  ])) {
    const z = ground.surfaceAt(x, y);
    const [at, ...edges] = [
      [0, 0],
      [0.5, 0],
      [0, 0.5],
    ].map(([east, north]) => project([x + east * (side ?? 0), y + north * (side ?? 0), z]));
    if (!at || at[0] < 0 || at[1] < 0 || at[0] > clientWidth || at[1] > clientHeight) continue;
    if (
      side &&
      edges.some(
        (edge) => edge && 2 * Math.hypot(edge[0] - at[0], edge[1] - at[1]) < LEAST_LABELLED_PIXELS,
      )
    )
      continue;
    const mark = element("span", { class: `mark ${kind}` }, text);
    mark.style.translate = `calc(${at[0]}px - 50%) calc(${at[1]}px - 50%)`;
    if (marks.push(mark) === MOST_MARKS) break;
  }
  root.replaceChildren(rings, ...marks);
}
