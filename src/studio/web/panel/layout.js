// Step 3: roads and rivers, and the list of all edits.

import { box, words } from "../ui/dom.js";
import { editList, palette } from "./tools.js";

/** @import { Studio } from "../core/types.js" */

/** @param {Studio} studio */
export function layout(studio) {
  const edits = editList(studio);
  edits.id = "edits";
  return box(
    "stack",
    words("muted", "Take a tool, then click or drag along the land."),
    palette(studio, { curve: "Lay" }, "Laying tools"),
    box("drawers", edits),
  );
}
