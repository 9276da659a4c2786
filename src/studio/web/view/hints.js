// The line that says what the pointer and the keys do just now.

import { DRAW_DISTANCE } from "./walker.js";

/** @import { Studio } from "../core/types.js" */
/** @import { Scene } from "./scene.js" */

const LOOKING = "Alt-drag turns · right-drag moves";
/** @type {Record<string, string>} By a tool's name, or else by its kind. */
const WITH_A_TOOL = {
  plan: `Drag to paint · Ctrl does the opposite · ${LOOKING}`,
  brush: `Drag on the land · Ctrl inverts · Shift smooths · ${LOOKING}`,
  plant: `Drag on the land · ${LOOKING}`,
  curve: "Drag, or click along the way · drag a point to move it · Enter ends it",
  plot: "Drag a rectangle, or click each corner and then the first again",
  spot: "Click a hollow · drag a pond to move it",
  select: "Click an edit · drag it, or one of its points · Delete removes it",
  ruler: "Drag, or click two places",
  beach: `Drag along the shore · ${LOOKING}`,
  stream: "Click a spring or a pond, and it finds its way · or drag its course downhill",
  way: "Click where it starts, and then where it ends",
};

/**
 * @param {Studio} studio
 * @param {Scene | null} scene Null for the flat map.
 * @param {boolean} hasKeyboard
 */
export function hintFor({ shown, kit }, scene, hasKeyboard) {
  if (scene?.walker) {
    const sight = scene.look.viewersDistance
      ? "V clears the view"
      : `V limits sight to ${DRAW_DISTANCE} m`;
    const flight = scene.walker.isFlying
      ? "E and C rise and sink · F lands"
      : "Shift runs · F flies";
    return `W A S D move · ${flight} · ${sight} · Esc leaves`;
  }
  if (shown.now.placing) return "Click the land, or press Enter, to place the pad · Esc cancels";
  if (kit.now.tool)
    return hasKeyboard
      ? "Space uses it at the middle · [ and ] change its width · Esc puts it down"
      : (WITH_A_TOOL[kit.now.tool.name] ?? WITH_A_TOOL[kit.now.tool.kind]);
  if (!scene) return "";
  return hasKeyboard
    ? "Arrows turn · with Shift they move · + and − zoom"
    : "Drag to turn · right-drag to move · scroll to zoom";
}
