// The list of the edits, and the notice about one that does not fit the land.

import { editsOf, idOf } from "../core/edits.js";
import { summaryOf, titleOfEdit } from "../editing/summary.js";
import { box, element, icon, rebuilder, words } from "../ui/dom.js";
import { attempt, notice } from "../ui/messages.js";
import { button, drawer, iconButton } from "../ui/widgets.js";
import { goTo } from "./navigation.js";
import { widestSea } from "./tools.js";

/** @import { Edit, Outcome, Studio } from "../core/types.js" */

/** The list grows by this many at a click. */
const PAGE = 25;

/**
 * @param {Studio} studio
 * @param {number} index
 */
function select({ kit }, index) {
  goTo("layout");
  kit.take("select", index);
}

/**
 * @param {Studio} studio
 * @param {Edit} edit
 * @param {number} index
 * @param {Outcome | undefined} outcome
 */
function editRow(studio, edit, index, outcome) {
  const isOpenSea = edit.width === widestSea(studio);
  const [x, y] = edit.points[0].map(Math.round);
  const level = typeof edit.height === "number" ? `, level at ${edit.height} m` : "";
  const plain = `${edit.width ? `${edit.width} m wide, from` : "From"} ${x}, ${y}${level}`;
  const about = outcome?.fault ? "It does not fit as it is" : summaryOf(edit, outcome) || plain;
  return box(
    outcome?.fault ? "edit faulty" : "edit",
    element("span", { class: "muted" }, String(index + 1)),
    icon(edit.tool),
    box(
      "grow",
      words("name", isOpenSea ? "Open sea" : titleOfEdit(edit, outcome)),
      !isOpenSea && words("muted", about),
    ),
    !isOpenSea &&
      button(
        { class: "small", "aria-label": `Change edit ${index + 1}` },
        () => select(studio, index),
        "Change",
      ),
    iconButton("close", `Remove edit ${index + 1}`, () => studio.kit.remove(index)),
  );
}

/** @param {Studio} studio */
function tellOfAFault(studio) {
  const { store, shown, kit } = studio;
  if (shown.now.busy && store.isMidGesture) return;
  const faulty = () => editsOf(store.work).findIndex((edit) => shown.now.outcomes.get(edit)?.fault);
  const edit = editsOf(store.work)[faulty()];
  const lay = {
    label: "Lay it anyway",
    run: () => attempt(() => studio.act({ kind: "laySteepRoads" })),
  };
  notice(
    "edit",
    shown.now.outcomes.get(edit)?.fault ?? null,
    store.work.design.leavesOutSteepRoads && edit?.tool === "road" ? lay : undefined,
    { label: "Change it", run: () => faulty() >= 0 && select(studio, faulty()) },
    { label: "Delete it", run: () => faulty() >= 0 && kit.remove(faulty()) },
  );
}

/** @param {Studio} studio */
export function editList(studio) {
  const { store, shown } = studio;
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
    const stateOf = (/** @type {Edit} */ edit, outcome = outcomes.get(edit)) => [
      outcome?.fault,
      titleOfEdit(edit, outcome),
      summaryOf(edit, outcome),
    ];
    rebuild(
      listed.map(([index, edit]) => [index, idOf(edit), stateOf(edit)]),
      () => [
        ...listed.map(([index, edit]) => editRow(studio, edit, index, outcomes.get(edit))),
        root.open && edits.length > most && button({ class: "small" }, showMore, "Show older ones"),
      ],
    );
    tellOfAFault(studio);
  };
  root.addEventListener("toggle", update);
  studio.watch(update);
  return root;
}
