// The sides that are open water, as a little map whose edges can be clicked.

import { giveValue, givenValue } from "../core/work.js";
import { box, element, words } from "../ui/dom.js";
import { button } from "../ui/widgets.js";

/** @import { Studio } from "../core/types.js" */

const SEA = { section: "coast", name: "sea" };
const LAND = { section: "coast", name: "land" };

/** @param {Studio} studio */
export function seaSides({ library, store, shown, watch }) {
  /** The user's choice, or else the preset's. */
  const current = () => {
    const given = givenValue(store.work, SEA);
    const text = String(given === undefined || given === "auto" ? shown.now.land?.sea : given);
    return library.sides.filter((side) => text === "all" || text.includes(side));
  };
  /** @param {string} side */
  const toggle = (side) => {
    const open = current();
    const sides = library.sides.filter((each) => open.includes(each) !== (each === side));
    store.change((work) => {
      giveValue(work, SEA, sides.join(",") || "none");
      // The share of land then suits the sea.
      giveValue(work, LAND, undefined);
    });
  };
  const edges = library.sides.map((side) =>
    button(
      { class: side, "aria-label": `Sea to the ${side}`, title: `Sea to the ${side}` },
      () => toggle(side),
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
    summary.textContent = `${where}. Click a side to change it.`;
    root.hidden = Boolean(
      store.work.opened || shown.now.controls.find(({ name }) => name === SEA.name)?.idle,
    );
  });
  return root;
}
