// The tools that paint and sculpt, and the list of what they have done.

import { editsOf, idOf, toolNamed } from "../core/edits.js";
import { capitalised } from "../core/work.js";
import { surveyText } from "../editing/brush-bar.js";
import { actions, dialog } from "../ui/dialogs.js";
import { box, counted, element, icon, rebuilder, words } from "../ui/dom.js";
import { attempt, notice } from "../ui/messages.js";
import { button, drawer, iconButton } from "../ui/widgets.js";
import { goTo } from "./navigation.js";

/** @import { Edit, Outcome, Studio, Tool } from "../core/types.js" */

const GROUPS = { plan: "Paint", brush: "Sculpt" };
/** The list grows by this many at a click. */
const PAGE = 25;

/** @param {Studio} studio */
const widestSea = ({ library }) => toolNamed(library, "sea")?.widest ?? 0;

/**
 * One dab of sea that covers everything, so that it holds for any size and seed.
 * @param {Studio} studio
 */
async function startFromOpenSea(studio) {
  const { kit, shown, store } = studio;
  const { pads, edits } = store.work.design;
  const made = [counted(edits.length, "edit"), counted(pads.length, "pad")]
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
 * @param {Edit} edit
 * @param {number} index
 * @param {Outcome | undefined} outcome
 */
function editRow(studio, edit, index, outcome) {
  const { store, kit, library } = studio;
  const tool = toolNamed(library, edit.tool);
  const isOpenSea = edit.width === widestSea(studio);
  const [x, y] = edit.points[0].map(Math.round);
  const about = outcome?.fault
    ? "It cannot be laid as it is"
    : surveyText(edit.tool, outcome) ||
      (isOpenSea
        ? ""
        : `${edit.width} m wide, from ${x}, ${y}${typeof edit.height === "number" ? `, level at ${edit.height} m` : ""}`);
  const remove = () => {
    kit.update({ curve: null });
    store.change((work) => editsOf(work).splice(index, 1));
  };
  return box(
    outcome?.fault ? "edit faulty" : "edit",
    element("span", { class: "muted" }, String(index + 1)),
    icon(edit.tool),
    box(
      "grow",
      words("name", isOpenSea ? "Open sea" : capitalised(edit.tool)),
      words("muted name", about),
    ),
    tool?.kind === "curve" &&
      button(
        { class: "small", "aria-label": `Reshape edit ${index + 1}` },
        () => kit.take(edit.tool, index),
        "Reshape",
      ),
    iconButton("close", `Remove edit ${index + 1}`, remove),
  );
}

/** @param {Studio} studio */
export function editList(studio) {
  const { store, shown, kit } = studio;
  const list = box("edits");
  const { root, tally } = drawer(
    "Edits",
    words(
      "muted",
      "They are made again on a new seed or kind of land, and follow its ground. The newest is first.",
    ),
    list,
  );
  const rebuild = rebuilder(list);
  let most = PAGE;
  const update = () => {
    const [edits, { outcomes }] = [editsOf(store.work), shown.now];
    root.hidden = edits.length === 0;
    tally.textContent = String(edits.length);
    const listed = root.open ? [...edits.entries()].slice(-most).reverse() : [];
    const showMore = () => ((most += PAGE), update());
    rebuild(
      listed.map(([index, edit]) => [
        index,
        idOf(edit),
        outcomes.has(edit) && surveyText(edit.tool, outcomes.get(edit)),
      ]),
      () => [
        ...listed.map(([index, edit]) => editRow(studio, edit, index, outcomes.get(edit))),
        root.open && edits.length > most && button({ class: "small" }, showMore, "Show older ones"),
      ],
    );
    if (shown.now.busy && store.isMidGesture) return;
    const faulty = edits.findIndex((edit) => outcomes.get(edit)?.fault);
    const mend = {
      label: "Reshape it",
      run: () => (goTo("layout"), kit.take(edits[faulty].tool, faulty)),
    };
    const lay = {
      label: "Lay it anyway",
      run: () => attempt(() => studio.act({ kind: "laySteepRoads" })),
    };
    notice(
      "edit",
      outcomes.get(edits[faulty])?.fault ?? null,
      store.work.design.leavesOutSteepRoads && edits[faulty]?.tool === "road" ? lay : undefined,
      kit.now.curve === faulty ? undefined : mend,
    );
  };
  root.addEventListener("toggle", update);
  studio.watch(update);
  return root;
}

/**
 * The tools of some kinds.
 * @param {Studio} studio
 * @param {Record<string, string>} groups A caption for each kind.
 * @param {string} label
 * @param {Record<string, HTMLElement>} [extras] What follows the tools of a kind.
 */
export function palette({ library, kit }, groups, label, extras = {}) {
  /** @param {Tool} tool */
  const buttonOf = (tool) => {
    const toggle = () => (kit.now.tool === tool ? kit.putDown() : kit.take(tool.name));
    const root = button(
      { title: tool.summary, "aria-pressed": "false" },
      toggle,
      icon(tool.name),
      capitalised(tool.name),
    );
    kit.listen(() => (root.ariaPressed = String(kit.now.tool === tool)));
    return root;
  };
  const rows = Object.entries(groups).flatMap(([kind, caption]) => [
    element("span", {}, caption),
    box(
      "palette",
      ...library.tools.filter((tool) => tool.kind === kind).map(buttonOf),
      extras[kind],
    ),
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
  return palette(studio, GROUPS, "Tools", { plan: openSea });
}
