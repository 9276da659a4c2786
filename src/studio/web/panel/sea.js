// The sides that are open water, as a little map whose edges can be clicked.

import { toolNamed } from "../core/edits.js";
import { box, element, words } from "../ui/dom.js";
import { button } from "../ui/widgets.js";

/** @import { Studio } from "../core/types.js" */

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
    const { widest } = toolNamed(library, "sea") ?? {};
    const isOpenSea = store.work.design.edits.some(({ width }) => width === widest);
    summary.textContent = isOpenSea
      ? "You started from open sea. To end that, remove it under Edits."
      : (idle ?? `${where}. Click a side to change it.`);
    for (const edge of edges) edge.disabled = Boolean(idle) || isOpenSea;
  });
  return root;
}
