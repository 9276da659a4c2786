// Step 3: plots, streets and water, the values of the one in hand, and the list of all edits.

import { squareMetres } from "../editing/summary.js";
import { LAYING_TOOLS } from "../editing/tools.js";
import { box, counted, element, icon, words } from "../ui/dom.js";
import { toast } from "../ui/messages.js";
import { button } from "../ui/widgets.js";
import { download } from "./downloads.js";
import { editList } from "./edit-list.js";
import { palette } from "./tools.js";

/** @import { Studio } from "../core/types.js" */

/**
 * How many plots there are, with their list and their numbered map.
 * @param {Studio} studio
 */
export function plotFiles(studio) {
  const count = words("grow");
  /** @type {(kind: "plots" | "plotmap", text: string, title: string) => HTMLElement} */
  const get = (kind, text, title) =>
    button(
      { class: "small", "aria-label": `Download the ${text.toLowerCase()} of plots`, title },
      () => download(studio, kind),
      icon("down"),
      text,
    );
  const root = box(
    "row",
    count,
    get("plots", "List", "Names, areas and positions, for a spreadsheet"),
    get("plotmap", "Map", "A map with each plot's number"),
  );
  studio.watch(() => {
    const plots = [...studio.shown.now.outcomes.values()].flatMap(({ plots }) => plots);
    root.hidden = plots.length === 0;
    count.textContent = `${counted(plots.length, "plot")} · ${squareMetres(plots.reduce((sum, { area }) => sum + area, 0))}`;
  });
  return root;
}

/**
 * Another seed or size can put a street's plots under water, and nobody is looking at their count then.
 * @param {Studio} studio
 */
function tellOfLostPlots({ shown }) {
  let before = { edits: /** @type {unknown[]} */ ([]), count: 0 };
  shown.listen(() => {
    const { land, outcomes, busy } = shown.now;
    if (!land || land.draft || busy || shown.now.before) return;
    const [edits, count] = [
      [...outcomes.keys()],
      [...outcomes.values()].flatMap(({ plots }) => plots).length,
    ];
    if (
      count < before.count &&
      edits.length === before.edits.length &&
      edits.every((edit, index) => edit === before.edits[index])
    )
      toast(
        `This land has room for ${count} of your ${counted(before.count, "plot")}. Undo brings the others back.`,
      );
    before = { edits, count };
  });
}

/** @param {Studio} studio */
export function layout(studio) {
  tellOfLostPlots(studio);
  const edits = editList(studio);
  edits.id = "edits";
  const advice = words(
    "muted",
    "Take a tool, and then click or drag on the land. Plan, above the land, shows a grid and contours.",
  );
  studio.kit.listen(() => (advice.hidden = Boolean(studio.kit.now.tool)));
  return box(
    "stack layout",
    palette(studio, LAYING_TOOLS, "Laying tools"),
    advice,
    element("div", { id: "tool-card" }),
    plotFiles(studio),
    box("drawers", edits),
  );
}
