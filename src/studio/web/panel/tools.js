// The buttons of the tools.

import { locksOf } from "../core/work.js";
import { laysOut } from "../editing/tools.js";
import { actions, dialog } from "../ui/dialogs.js";
import { box, counted, element, icon, words } from "../ui/dom.js";
import { button } from "../ui/widgets.js";

/** @import { Studio, Tool } from "../core/types.js" */

/** @param {Studio} studio */
export const widestSea = ({ kit }) => kit.named("sea")?.width?.allowed[1] ?? 0;

/**
 * One dab of sea that covers everything, so that it holds for any size and seed.
 * @param {Studio} studio
 */
async function startFromOpenSea(studio) {
  const { kit, shown, store } = studio;
  const { pads, edits } = store.work.design;
  const made = [
    counted(edits.length - locksOf(store.work).length, "edit"),
    counted(pads.length, "pad"),
  ]
    .filter(Boolean)
    .join(" and ");
  /** @type {boolean | null} */
  const keepsEdits =
    !made ||
    (await dialog("Start from open sea?", (answer) => [
      words("", `You have made ${made}. If you keep those, the sea goes in under them.`),
      actions(
        answer,
        button({}, () => answer(false), "Remove them"),
        button({ class: "primary" }, () => answer(true), "Keep them"),
      ),
    ]));
  if (keepsEdits === null) return;
  const { regions, offset = [0, 0] } = shown.now.land ?? {};
  const [x, y] = [(regions?.[0].x ?? 0) + offset[0], (regions?.[0].y ?? 0) + offset[1]];
  kit.take("land");
  await studio.act({
    kind: "startFromOpenSea",
    sea: { tool: "sea", points: [[x, y]], width: widestSea(studio) },
    keepsEdits,
  });
}

/**
 * @param {Studio} studio
 * @param {Tool["kind"]} kind
 */
export const toolsOfKind = ({ kit }, kind) =>
  kit.tools.filter((tool) => tool.kind === kind && !laysOut(tool)).map(({ name }) => name);

/**
 * @param {Studio} studio
 * @param {Record<string, string[]>} groups The names of the tools, under each caption.
 * @param {string} label
 * @param {Record<string, HTMLElement>} [extras] What follows the tools of a group.
 */
export function palette({ kit }, groups, label, extras = {}) {
  /** @param {string} name */
  const buttonOf = (name) => {
    const tool = kit.named(name);
    const toggle = () => (kit.now.tool === tool ? kit.putDown() : kit.take(name));
    const root = button(
      { title: tool?.summary, "aria-pressed": "false" },
      toggle,
      icon(name),
      tool?.label,
    );
    kit.listen(() => (root.ariaPressed = String(kit.now.tool === tool)));
    return root;
  };
  const rows = Object.entries(groups).flatMap(([caption, names]) => [
    element("span", {}, caption),
    box("palette", ...names.map(buttonOf), extras[caption]),
  ]);
  return element("div", { class: "tools", role: "group", "aria-label": label }, ...rows);
}

/** @param {Studio} studio */
export function tools(studio) {
  const { store } = studio;
  const openSea = button(
    { class: "wide", title: "Sink it all, and paint your own island" },
    () => startFromOpenSea(studio),
    icon("open-sea"),
    "Start from open sea",
  );
  studio.watch(
    () => (openSea.hidden = Boolean(store.work.design.opened || store.work.design.source)),
  );
  const paints = toolsOfKind(studio, "plan").filter((name) => name !== "lock");
  const root = palette(
    studio,
    { Paint: paints, Sculpt: toolsOfKind(studio, "brush"), Keep: ["lock"] },
    "Tools",
    { Paint: openSea },
  );
  studio.watch(() => {
    const { land } = studio.shown.now;
    const canLock = Boolean(land?.knowsItsGround && !land.enlargement);
    for (const part of [...root.children].slice(-2)) part.toggleAttribute("hidden", !canLock);
    if (land && !canLock && studio.kit.now.tool?.name === "lock") studio.kit.putDown();
  });
  return root;
}
