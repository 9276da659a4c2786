// The sides that are open water, as a little map whose edges can be clicked.

import { toolNamed } from "../core/edits.js";
import { groundFile } from "../core/work.js";
import { box, element, words } from "../ui/dom.js";
import { button } from "../ui/widgets.js";

/** @import { Point, Studio } from "../core/types.js" */

/** A strip of sea is this many times as wide as the land's side to that power: 20 m on a 256 m region. */
const [SEA_STRIP, SEA_STRIP_GROWTH] = [0.31, 0.75];

/** @param {Studio} studio */
export function seaSides({ library, store, shown, act, watch }) {
  /** The user's choice, or else the preset's. */
  const current = () => {
    const given = store.work.design.settings.sea;
    const text = String(given === undefined || given === "auto" ? shown.now.land?.sea : given);
    const isOpen = (/** @type {string} */ side) => text === "all" || text.includes(side);
    return library.sides.filter((side) => isOpen(side) && !store.work.place.neighbours[side]);
  };
  const edges = library.sides.map((side) =>
    button(
      { class: side, "aria-label": `Sea to the ${side}`, title: `Sea to the ${side}` },
      () => act({ kind: "toggleSea", side }),
      side[0].toUpperCase(),
    ),
  );
  const summary = words("muted");
  const root = box("sea", element("span", {}, "Sea"), box("edges", ...edges), summary);
  watch(() => {
    const open = current();
    edges.forEach(
      (edge, index) => (edge.ariaPressed = String(open.includes(library.sides[index]))),
    );
    const where =
      open.length === 0
        ? "No sea"
        : open.length === edges.length
          ? "Sea all round"
          : `Sea to the ${open.join(", ")}`;
    const idle = shown.now.controls.find(({ name }) => name === "sea")?.idle;
    const widest = toolNamed(library, "sea")?.width?.allowed[1];
    const isOpenSea = store.work.design.edits.some(({ width }) => width === widest);
    summary.textContent = isOpenSea
      ? "You started from open sea. To end that, remove that edit under Lay out."
      : (idle ?? `${where}. Click a side to change it.`);
    for (const edge of edges) edge.disabled = Boolean(idle) || isOpenSea;
  });
  return root;
}

/**
 * Paints sea along each border that is a wall. The rest of the land stays as it is.
 * @param {Studio} studio
 */
function drownWalls({ store, shown }) {
  const { land, busy } = shown.now;
  if (!land || busy) return;
  const [[west, south], [width, depth]] = [land.offset, land.extent];
  /** @type {Record<string, Point[]>} Round the land, in shares of its sides. */
  const borders = {
    south: [
      [0, 0],
      [1, 0],
    ],
    east: [
      [1, 0],
      [1, 1],
    ],
    north: [
      [1, 1],
      [0, 1],
    ],
    west: [
      [0, 1],
      [0, 0],
    ],
  };
  const strokes = land.walls.map(([side]) => ({
    tool: "sea",
    points: borders[side].map(
      ([x, y]) => /** @type {Point} */ ([west + x * width, south + y * depth]),
    ),
    width: Math.round(SEA_STRIP * Math.min(width, depth) ** SEA_STRIP_GROWTH),
  }));
  store.change(({ design }) => design.edits.push(...strokes));
}

/**
 * Says at which borders the land ends in a wall, or nothing if there are none to cure.
 * @param {Studio} studio
 */
export function wallWarning({ store, shown }) {
  const { walls = [], regions, extent = [0, 0] } = shown.now.land ?? {};
  const hasGaps =
    regions && regions.reduce((area, { size }) => area + size * size, 0) < extent[0] * extent[1];
  if (walls.length === 0 || hasGaps || groundFile(store.work)) return "";
  const highest = Math.max(...walls.map(([, metres]) => metres));
  const where =
    walls.length === 4
      ? "On every side"
      : `To the ${new Intl.ListFormat("en-GB").format(walls.map(([side]) => side))}`;
  return `${where}, the land ends in a wall up to ${highest.toFixed(0)}\u00a0m high. Visitors will see that, unless another region lies there.`;
}

/**
 * Points out the borders where the land ends in a wall.
 * @param {Studio} studio
 */
export function walls(studio) {
  const text = words("muted grow");
  const root = box(
    "row",
    text,
    button(
      { class: "small", title: "Paint a strip of sea there" },
      () => drownWalls(studio),
      "Make it sea",
    ),
  );
  studio.watch(() => {
    text.textContent = wallWarning(studio);
    root.hidden = !text.textContent;
  });
  return root;
}
