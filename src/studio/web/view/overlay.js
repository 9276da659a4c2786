// What is drawn over the land: names, pads, plots, landing points and the places of findings.

import { cropOf, frameOf, isRepaired, locksOf, unrepaired } from "../core/work.js";
import { SVG, element } from "../ui/dom.js";

/** @import { Edit, Pad, Plot, Point, Studio, Vector } from "../core/types.js" */
/** @import { Pin } from "../editing/landing-pin.js" */
/** @import { Ground } from "./ground.js" */
/** @typedef {(point: Vector) => [number, number] | null} Project */
/**
 * What a tool draws, in a recipe's metres.
 * @typedef {{ rings: Pad[], lines: { points: Point[], kind: string }[], handles: Point[], labels: { place: Point, text: string }[] }} Sketch
 */
/** @typedef {{ x: number, y: number, text: string, kind: string, side?: number, least?: number }} Mark */

const RING_POINTS = 48;
/** A region that is narrower on the screen than this has no room for its name. */
const LEAST_LABELLED_PIXELS = 70;
const LEAST_NUMBERED_PIXELS = 16;
/** A line follows the ground in at most this many pieces between two of its points, of at least these metres. */
const DRAPING = { pieces: 24, metres: 4 };
const HANDLE_PIXELS = 6;
const MOST_MARKS = 150;
/** A lock is drawn as about so many discs at most, each of so many points. */
const LOCK_DISCS = { most: 240, points: 20 };

/**
 * @param {Studio} studio
 * @param {Ground} ground
 * @returns {Mark[]}
 */
function marksOf({ store, shown }, { land }) {
  const { opened } = store.work.design;
  const { inspection, before } = shown.now;
  if (!opened) {
    return (land.regions ?? []).map(({ name, at, x, y, size, isKept }) => ({
      x: x + size / 2,
      y: y + size / 2,
      text: `${name ?? ""}\n${isKept ? "kept" : at}`.trim(),
      kind: isKept ? "label kept" : "label",
      side: size,
    }));
  }
  // The findings are of the part that was chosen, and "before" may be the whole file.
  if (before && frameOf(opened).length > 0 && !unrepaired(opened).mends) return [];
  // A repair may have changed the size.
  const samples = cropOf(opened)?.slice(2) ?? inspection?.size;
  const [east, north] = land.extent.map((metres, axis) => metres / (samples?.[axis] ?? metres));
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
function ring({ x, y, radius }, ground, project, length = RING_POINTS) {
  const points = Array.from({ length }, (_, step) => {
    const angle = (2 * Math.PI * step) / length;
    const [east, north] = [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
    return project([east, north, ground.surfaceAt(east, north)]);
  });
  return shape("polygon", points.every(Boolean) ? { points: points.join(" ") } : {});
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function shape(tag, attributes) {
  const made = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  return made;
}

/** @type {(points: Point[]) => Point[]} */
const draped = (points) =>
  points.flatMap(([x, y], at) => {
    const [east, north] = points[at + 1] ?? [x, y];
    const length =
      Math.min(Math.ceil(Math.hypot(east - x, north - y) / DRAPING.metres), DRAPING.pieces) || 1;
    return Array.from(
      { length },
      (_, step) =>
        /** @type {Point} */ ([
          x + ((east - x) * step) / length,
          y + ((north - y) * step) / length,
        ]),
    );
  });

/**
 * @param {Sketch} sketch
 * @param {Ground} ground
 * @param {Project} project
 */
function linesOf({ lines, handles }, ground, project) {
  const [west, south] = ground.land.offset;
  /** @param {Point[]} points */
  const onScreen = (points) =>
    points
      .map(([x, y]) => project([x - west, y - south, ground.surfaceAt(x - west, y - south)]))
      .filter((pixel) => pixel !== null);
  return [
    ...lines.map(({ points, kind }) =>
      shape("polyline", { class: kind, points: onScreen(draped(points)).join(" ") }),
    ),
    ...onScreen(handles).map(([cx, cy]) => shape("circle", { cx, cy, r: HANDLE_PIXELS })),
  ];
}

/**
 * The discs overlap, and the group is see-through as one.
 * @param {Edit[]} locks
 * @param {Ground} ground
 * @param {Project} project
 */
function lockShapes(locks, ground, project) {
  const [[west, south], group] = [ground.land.offset, shape("g", { class: "locked" })];
  const discs = locks.flatMap(({ points, width = 0 }) => {
    /** @type {Pad[]} */
    const along = [];
    points.forEach(([x, y], at) => {
      const [east, north] = points[at + 1] ?? [x, y];
      const count = Math.ceil((4 * Math.hypot(east - x, north - y)) / width) || 1;
      for (let step = 0; step < count; step++)
        along.push({
          x: x + ((east - x) * step) / count - west,
          y: y + ((north - y) * step) / count - south,
          radius: width / 2,
        });
    });
    return along;
  });
  const every = Math.ceil(discs.length / LOCK_DISCS.most);
  group.append(
    ...discs
      .filter((_, at) => at % every === 0)
      .map((disc) => ring(disc, ground, project, LOCK_DISCS.points)),
  );
  return group;
}

/** @param {Pin} pin */
function pinShape({ foot, tip }) {
  const [length, turn] = [
    Math.hypot(tip[0] - foot[0], tip[1] - foot[1]),
    Math.atan2(tip[1] - foot[1], tip[0] - foot[0]),
  ];
  const group = shape("g", {
    class: "landing",
    transform: `translate(${foot}) rotate(${(180 * turn) / Math.PI})`,
  });
  group.append(
    shape("path", { d: `M8 0H${length - 6}v-6l13 6-13 6v-6` }),
    shape("circle", { r: 8 }),
  );
  return group;
}

/**
 * @param {HTMLElement} root
 * @param {Studio} studio
 * @param {Ground} ground
 * @param {Project} project
 * @param {Sketch} sketch
 * @param {(Pin | null)[]} pins
 * @param {Plot[]} plots
 */
export function drawOverlay(root, studio, ground, project, sketch, pins, plots) {
  const [west, south] = ground.land.offset;
  const pads = studio.store.work.design.pads.map((pad) => ({
    ...pad,
    x: pad.x - west,
    y: pad.y - south,
  }));
  const rings = document.createElementNS(SVG, "svg");
  const aimed = sketch.rings.map((pad) => ({ ...pad, x: pad.x - west, y: pad.y - south }));
  rings.append(
    lockShapes(locksOf(studio.store.work), ground, project),
    ...[...pads, ...aimed].map((pad) => ring(pad, ground, project)),
    ...plots.flatMap(({ outline, level }) => {
      const corners = outline.map(([x, y]) => project([x - west, y - south, level]));
      return corners.every(Boolean)
        ? [shape("polygon", { class: "plot", points: corners.join(" ") })]
        : [];
    }),
    ...linesOf(sketch, ground, project),
    ...pins.flatMap((pin) => (pin ? [pinShape(pin)] : [])),
  );

  const numbers = pads.map(({ x, y }, index) => ({
    x,
    y,
    text: String(index + 1),
    kind: "badge calm",
  }));
  const { clientWidth, clientHeight } = root;
  const marks = [];
  for (const { x, y, text, kind, side, least = LEAST_LABELLED_PIXELS } of /** @type {Mark[]} */ ([
    ...sketch.labels.map(({ place: [x, y], text }) => ({
      x: x - west,
      y: y - south,
      text,
      kind: "label measure",
    })),
    ...plots.map(({ middle: [x, y], number, area }) => ({
      x: x - west,
      y: y - south,
      text: String(number),
      kind: "number",
      side: Math.sqrt(area),
      least: LEAST_NUMBERED_PIXELS,
    })),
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
      edges.some((edge) => edge && 2 * Math.hypot(edge[0] - at[0], edge[1] - at[1]) < least)
    )
      continue;
    const mark = element("span", { class: `mark ${kind}` }, text);
    mark.style.translate = `calc(${at[0]}px - 50%) calc(${at[1]}px - 50%)`;
    if (marks.push(mark) === MOST_MARKS) break;
  }
  root.replaceChildren(...marks, rings);
}
