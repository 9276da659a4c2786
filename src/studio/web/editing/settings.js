// The values of the tool in hand, or of the selected edit, and what that edit comes to.
// They float over the land for a brush, and stand in the panel for what lays something out.

import { Refusal } from "../core/api.js";
import { editsOf } from "../core/edits.js";
import { box, byId, fill, rebuilder, strong, words } from "../ui/dom.js";
import { button } from "../ui/widgets.js";
import { choiceDial, nameDial, numberDial } from "./dials.js";
import { PARCEL_GRID, bounds, onTheGrid } from "./path.js";
import { shifted, shiftsForACopy } from "./selecting.js";
import { summaryOf, titleOfEdit } from "./summary.js";
import { laysOut } from "./tools.js";

/** @import { Edit, Point, Studio, Tool } from "../core/types.js" */
/** @import { Aim } from "./aim.js" */
/** @import { Dial } from "./dials.js" */

const PLOT_SIDES = { allowed: [8, 128], slider: [8, 64], step: PARCEL_GRID };
/** What a recipe's street has if it does not say. */
const USUAL_PLOTS = [24, 24];
const FURTHEST = 16384;

/** @param {Point[]} course */
const stretchesOf = (course) => course.slice(1).map((point, before) => [course[before], point]);

/**
 * @param {Studio} studio
 * @param {Tool} tool
 * @returns {Dial[]}
 */
function dialsOf(studio, tool) {
  const { kit } = studio;
  const numbers = [
    ...(tool.width ? [{ ...tool.width, slider: kit.widthRange(tool) }] : []),
    ...tool.numbers,
  ];
  const dials = numbers.map(({ name, label, unit, allowed, slider, usual }) =>
    numberDial(studio, {
      label,
      unit,
      allowed,
      slider: name === "height" ? null : slider,
      step: unit === "m" && name !== "width" ? 0.1 : 1,
      mayBeAuto: name === "height",
      get: () => kit.values[name] ?? usual ?? undefined,
      set: (value, gesture) => kit.set({ [name]: value }, gesture),
    }),
  );
  const { surface, sides, plots, name } = tool.keys;
  const size = () => kit.values.plots ?? USUAL_PLOTS;
  const plotSide = (/** @type {string} */ label, /** @type {number} */ axis) =>
    numberDial(studio, {
      ...PLOT_SIDES,
      label,
      unit: "m",
      get: () => size()[axis],
      set: (value, gesture) => kit.set({ plots: onTheGrid(size().with(axis, value)) }, gesture),
    });
  return [
    ...(plots ? ["Frontage", "Plot depth"].map(plotSide) : []),
    ...(sides ? [choiceDial(studio, "sides", sides, "both")] : []),
    ...dials,
    ...(surface ? [choiceDial(studio, "surface", surface, plots ? "paved" : "none")] : []),
    ...(name ? [nameDial(studio)] : []),
  ];
}

/**
 * Where the selected edit lies, and a rectangle's size.
 * @param {Studio} studio
 * @param {Aim} aim
 * @param {Edit} first
 * @returns {Dial[]}
 */
function placeDials(studio, aim, first) {
  const { kit } = studio;
  const isARectangle = first.tool === "plot" && first.points.length === 2;
  /** @type {(edit: Edit) => Point} */
  const anchor = ({ tool, points }) => (tool === "plot" ? bounds(points)[0] : points[0]);
  /** @type {(label: string, least: number, get: (edit: Edit) => number, change: (edit: Edit, value: number) => Edit) => Dial} */
  const dial = (label, least, get, change) =>
    numberDial(studio, {
      label,
      unit: "m",
      allowed: [least, FURTHEST],
      get: () => kit.edit && get(kit.edit),
      set(typed = 0, gesture) {
        const [value] = first.tool === "plot" ? onTheGrid([typed, 0]) : [typed];
        const changed = kit.edit && change(kit.edit, value);
        if (changed?.points.every((point) => aim.isOnTheLand(point)) && kit.now.selected !== null)
          kit.put(kit.now.selected, changed, gesture);
      },
    });
  /** @type {(axis: number, metres: number) => Point} */
  const along = (axis, metres) => (axis === 0 ? [metres, 0] : [0, metres]);
  const place = (first.tool === "plot" ? ["West edge", "South edge"] : ["East", "North"]).map(
    (label, axis) =>
      dial(
        label,
        0,
        (edit) => anchor(edit)[axis],
        (edit, value) => shifted(edit, along(axis, value - anchor(edit)[axis])),
      ),
  );
  const size = ["West to east", "South to north"].map((label, axis) =>
    dial(
      label,
      PARCEL_GRID,
      ({ points }) => Math.abs(points[1][axis] - points[0][axis]),
      (edit, value) => {
        const [low, high] = bounds(edit.points);
        high[axis] = low[axis] + value;
        return { ...edit, points: [low, high] };
      },
    ),
  );
  return [...(isARectangle ? size : []), ...place];
}

/**
 * @param {Studio} studio
 * @param {Aim} aim
 */
function copySelected({ kit, store, shown }, aim) {
  const [{ edit }, edits] = [kit, editsOf(store.work)];
  if (!edit) return;
  const copies = shiftsForACopy(edit).map((shift) => shifted({ ...edit, name: undefined }, shift));
  const fitting = copies.filter(({ points }) => points.every((point) => aim.isOnTheLand(point)));
  const taken = [...shown.now.outcomes.values()].flatMap(({ plots, survey, pond }) =>
    [
      ...plots.map(({ outline }) => outline),
      ...(pond ? [pond.shore] : []),
      ...stretchesOf(survey?.course ?? []),
    ].map(bounds),
  );
  /** @param {Edit} copy */
  const isFree = ({ points }) => {
    const [low, high] = bounds(points);
    return !taken.some((other) =>
      [0, 1].every((axis) => low[axis] < other[1][axis] && other[0][axis] < high[axis]),
    );
  };
  const copy = fitting.find(isFree) ?? fitting.at(0);
  if (!copy) throw new Refusal("There is no room for a copy beside it.");
  kit.put(edits.length, copy);
  kit.select(edits.length);
}

/**
 * @param {Studio} studio
 * @param {Aim} aim
 */
export function followToolSettings(studio, aim) {
  const { kit, shown } = studio;
  const [title, summary, told, list, places] = [
    strong(""),
    words("muted survey"),
    box("stack told"),
    box("dials"),
    box("dials places"),
  ];
  const [small, remove] = [
    { class: "small" },
    () => kit.now.selected !== null && kit.remove(kit.now.selected),
  ];
  const ofAnEdit = [
    button(small, () => copySelected(studio, aim), "Copy"),
    button(small, remove, "Delete"),
  ];
  const another = button(small, () => kit.select(null), "Another");
  const done = button(small, () => kit.putDown(), "Done");
  const root = box(
    "",
    title,
    list,
    places,
    box("row actions", ...ofAnEdit, another, done),
    summary,
    told,
  );
  const rebuildNotes = rebuilder(told);
  let [built, dials] = ["", /** @type {Dial[]} */ ([])];
  const update = () => {
    const { edit, subject, now } = kit;
    root.hidden = !subject;
    if (!subject) return;
    const [home, isSelecting] = [
      byId(laysOut(now.tool) ? "tool-card" : "brush"),
      now.tool?.kind === "select",
    ];
    root.className = laysOut(now.tool) ? "card tool-card" : "float brush";
    if (root.parentElement !== home) home.replaceChildren(root);
    const key = String([
      subject.name,
      kit.widthRange(subject),
      isSelecting && edit?.points.length === 2,
      isSelecting,
    ]);
    if (key !== built) {
      const [own, where] = [
        dialsOf(studio, subject),
        edit && isSelecting ? placeDials(studio, aim, edit) : [],
      ];
      fill(list, ...own.map(({ root }) => root));
      fill(places, ...where.map(({ root }) => root));
      [built, dials] = [key, [...own, ...where]];
    }
    for (const dial of dials) dial.show();
    for (const action of ofAnEdit) action.hidden = !edit;
    another.hidden = !edit || isSelecting;
    const outcome = edit && shown.now.outcomes.get(edit);
    // In a drag, the last figures stand until the next ones come.
    if (edit && !outcome && shown.now.busy) return;
    title.textContent = edit ? titleOfEdit(edit, outcome) : subject.label;
    summary.textContent = edit
      ? summaryOf(edit, outcome)
      : laysOut(now.tool)
        ? `${subject.summary}.`
        : "";
    rebuildNotes(outcome?.notes, () => (outcome?.notes ?? []).map((note) => words("good", note)));
  };
  studio.watch(update);
  kit.listen(update);
}
