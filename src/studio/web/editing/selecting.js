// Picking an edit on the land, and moving it whole or by its points. A pond is put down and moved in the same way.

import { editsOf } from "../core/edits.js";
import { courseLine, pointDrag } from "./curves.js";
import {
  PARCEL_GRID,
  bounds,
  cornersOf,
  distance,
  encloses,
  nearestOn,
  onTheGrid,
  toCentimetres,
} from "./path.js";
import { hasAnArea, plotSketch } from "./plots.js";
import { ringAt } from "./strokes.js";
import { laysOut, makerOf } from "./tools.js";

/** @import { Edit, Point, Studio } from "../core/types.js" */
/** @import { Sketch } from "../view/overlay.js" */
/** @import { Aim } from "./aim.js" */
/** @import { Drag, Handling, Press } from "./hand.js" */

/** Metres beside a narrow edit within which it can still be picked, and pixels by which a press must move to move it. */
const SLACK = { metres: 1.5, pixels: 4 };
/** A wider edit is the open sea, which lies under everything. */
const WIDEST_PICKED = 5000;

/** @type {(edit: Edit, shift: number[]) => Edit} */
export const shifted = (edit, [east, north]) => ({
  ...edit,
  points: edit.points.map(([x, y]) => [toCentimetres(x + east), toCentimetres(y + north)]),
});

/**
 * The ways in which a copy can stand clear of an edit, the best first.
 * @param {Edit} edit
 */
export function shiftsForACopy({ tool, points, width = 0, plots }) {
  const [low, high] = bounds(points);
  const gap =
    tool === "pond"
      ? 1.4 * width + 8
      : width + PARCEL_GRID + (plots ? 2 * plots[1] + PARCEL_GRID : 0);
  const [east, north] = [0, 1].map(
    (axis) => PARCEL_GRID * Math.ceil((high[axis] - low[axis] + gap) / PARCEL_GRID),
  );
  return [
    [east, 0],
    [-east, 0],
    [0, north],
    [0, -north],
  ].sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
}

/**
 * The place among the edits of the one that lies at a place, or -1. What has a clear outline lies over what has none.
 * @param {Studio} studio
 * @param {Point} place
 */
function editAt({ store, shown, kit }, place) {
  const edits = editsOf(store.work);
  /** @param {Edit} edit */
  const isThere = (edit) => {
    const { survey, pond, plots = [] } = shown.now.outcomes.get(edit) ?? {};
    if (edit.tool === "plot") return encloses(cornersOf(edit.points), place);
    if (pond) return encloses(pond.shore, place);
    const reach = (edit.width ?? 0) / 2;
    return (
      (reach < WIDEST_PICKED &&
        distance(nearestOn(survey?.course ?? edit.points, place), place) < reach + SLACK.metres) ||
      plots.some(({ outline }) => encloses(outline, place))
    );
  };
  /** @type {((edit: Edit) => boolean)[]} */
  const layers = [
    ({ tool }) => ["plot", "pond"].includes(tool),
    ({ tool }) => ["road", "street", "stream"].includes(tool),
    (edit) => laysOut(kit.named(makerOf(edit)) ?? null),
    () => true,
  ];
  for (const isInIt of layers) {
    const index = edits.findLastIndex((edit) => isInIt(edit) && isThere(edit));
    if (index >= 0) return index;
  }
  return -1;
}

/**
 * Drags the selected edit, which stays on the land.
 * @param {Studio} studio
 * @param {Aim} aim
 * @param {Press} press
 */
function wholeDrag({ kit }, aim, { at, place }) {
  let [start, isMoving] = [/** @type {Edit | undefined} */ (undefined), false];
  /** @type {Drag} */
  const drag = {
    move(pixels) {
      const to = aim.placeAt(pixels[pixels.length - 1]);
      start ??= kit.edit;
      isMoving ||= distance(at, pixels[pixels.length - 1]) > SLACK.pixels;
      if (!isMoving || !to || !start || kit.now.selected === null) return;
      /** @type {Point} */
      const shift = [to[0] - place[0], to[1] - place[1]];
      const moved = shifted(
        start,
        ["plot", "street"].includes(start.tool) ? onTheGrid(shift) : shift,
      );
      if (moved.points.every((point) => aim.isOnTheLand(point)))
        kit.put(kit.now.selected, moved, drag);
    },
  };
  return drag;
}

/**
 * Drags one corner of the selected plot. A rectangle stays one.
 * @param {Studio} studio
 * @param {Aim} aim
 * @param {Edit} plot
 * @param {number} corner
 */
function cornerDrag({ kit }, aim, plot, corner) {
  const opposite = cornersOf(plot.points)[(corner + 2) % 4];
  /** @type {Drag} */
  const drag = {
    move(pixels) {
      const place = aim.placeAt(pixels[pixels.length - 1]);
      if (!place || kit.now.selected === null) return;
      const points =
        plot.points.length === 2
          ? bounds([opposite, onTheGrid(place)])
          : plot.points.with(corner, onTheGrid(place));
      if (hasAnArea(points)) kit.put(kit.now.selected, { ...plot, points }, drag);
    },
  };
  return drag;
}

/**
 * @param {Studio} studio
 * @param {Edit} edit
 * @returns {Partial<Sketch>}
 */
function sketchOf(studio, edit) {
  const { pond, fault } = studio.shown.now.outcomes.get(edit) ?? {};
  const [kind, ends] = [
    studio.kit.named(makerOf(edit))?.kind,
    [edit.points[0], edit.points[edit.points.length - 1]],
  ];
  if (kind === "plot")
    return {
      ...plotSketch(edit.points, fault ? "faulty" : "course"),
      handles: cornersOf(edit.points),
    };
  if (pond) return { lines: [{ points: [...pond.shore, pond.shore[0]], kind: "course" }] };
  if (kind === "curve") return { lines: [courseLine(studio, edit)], handles: edit.points };
  return {
    lines: [courseLine(studio, edit)],
    rings: ends.flatMap((end) => ringAt(end, edit.width ?? 0)),
  };
}

export class Selecting {
  /**
   * @param {Studio} studio
   * @param {Aim} aim
   */
  constructor(studio, aim) {
    this.studio = studio;
    this.aim = aim;
  }

  /** @type {Handling["press"]} */
  press(press) {
    const [{ studio, aim }, { edit }] = [this, this.studio.kit];
    const handle = edit ? aim.gripped(sketchOf(studio, edit).handles ?? [], press.at) : -1;
    if (edit && handle >= 0)
      return edit.tool === "plot"
        ? cornerDrag(studio, aim, edit, handle)
        : pointDrag(studio, aim, handle, press.at);
    const index = editAt(studio, press.place);
    studio.kit.select(index < 0 ? null : index);
    return index < 0 ? null : wholeDrag(studio, aim, press);
  }

  /** @type {Handling["sketch"]} */
  sketch(_, place, drag) {
    const { kit, store } = this.studio;
    const under = place && !drag ? editsOf(store.work)[editAt(this.studio, place)] : undefined;
    const offered = under && under !== kit.edit ? (sketchOf(this.studio, under).lines ?? []) : [];
    const own = kit.edit ? sketchOf(this.studio, kit.edit) : {};
    return {
      ...own,
      lines: [...(own.lines ?? []), ...offered.map((line) => ({ ...line, kind: "trace" }))],
    };
  }
}

export class Spots extends Selecting {
  /** @type {Handling["press"]} */
  press(press) {
    const { kit, store } = this.studio;
    const [edits, under] = [editsOf(store.work), editAt(this.studio, press.place)];
    const [isThere, drag] = [
      edits[under]?.tool === press.tool.makes,
      wholeDrag(this.studio, this.aim, press),
    ];
    if (!isThere) kit.put(edits.length, kit.newEdit(press.tool, [press.place]), drag);
    kit.select(isThere ? under : edits.length);
    return drag;
  }

  /** @type {Handling["sketch"]} */
  sketch(tool, place, drag) {
    const { kit } = this.studio;
    const own = kit.edit ? sketchOf(this.studio, kit.edit) : {};
    return {
      ...own,
      rings: [...(own.rings ?? []), ...ringAt(drag ? null : place, kit.valuesFor(tool).width)],
    };
  }
}
