// Placing and dragging the points of a road, a street or a watercourse.

import { editsOf } from "../core/edits.js";
import { hasSlipped } from "./aim.js";
import {
  distance,
  distanceToSegment,
  nearestOn,
  onTheGrid,
  simplified,
  spacedOut,
  toCentimetres,
} from "./path.js";
import { ringAt } from "./strokes.js";
import { makerOf } from "./tools.js";

/** @import { Edit, Point, Studio, Tool } from "../core/types.js" */
/** @import { Aim } from "./aim.js" */
/** @import { Drag, Handling, Press } from "./hand.js" */

/** Metres that two points of a curve keep apart. */
const LEAST_APART = 1.5;
/** A street that is this near to running along the grid is made to, so that its plots stand in a row. */
const STRAIGHTENS = 0.09;
/** Metres beside a road from which another road's point is drawn onto it. */
const JOINS = 1.5;

/** @param {{ tool: string }} edit */
const isARoad = ({ tool }) => ["road", "street"].includes(tool);

/**
 * Where a curve's point goes: a street's on the grid, and any road's onto a road that it touches.
 * @param {Studio} studio
 * @param {{ tool: string }} edit
 * @param {Point} place
 * @param {Point | undefined} beside The point before it.
 * @returns {Point}
 */
function snapped({ store, shown, kit }, edit, place, beside) {
  if (!isARoad(edit)) return place;
  /** @type {Point} */
  let point = edit.tool === "street" ? onTheGrid(place) : [...place];
  for (const axis of [0, 1])
    if (
      edit.tool === "street" &&
      beside &&
      Math.abs(place[axis] - beside[axis]) < STRAIGHTENS * distance(place, beside)
    )
      point[axis] = beside[axis];
  for (const other of editsOf(store.work).filter((other) => isARoad(other) && other !== kit.edit)) {
    const course = shown.now.outcomes.get(other)?.survey?.course ?? other.points;
    if (distance(nearestOn(course, place), place) < (other.width ?? 0) / 2 + JOINS)
      point = nearestOn(course, point);
  }
  return [toCentimetres(point[0]), toCentimetres(point[1])];
}

/**
 * Drags one point of the selected curve.
 * @param {Studio} studio
 * @param {Aim} aim
 * @param {number} point
 * @param {Point} from The pixel that was pressed.
 */
export function pointDrag(studio, aim, point, from) {
  let isMoving = false;
  /** @type {Drag} */
  const drag = {
    move(pixels) {
      const [at, { edit, now }] = [pixels[pixels.length - 1], studio.kit];
      const place = aim.placeAt(at);
      isMoving ||= distance(from, at) > 2;
      if (!isMoving || !place || !edit || now.selected === null) return;
      const neighbours = [edit.points[point - 1], edit.points[point + 1]].filter(Boolean);
      const moved = snapped(studio, edit, place, neighbours[0]);
      if (
        aim.isOnTheLand(moved) &&
        neighbours.every((other) => distance(moved, other) >= LEAST_APART)
      )
        studio.kit.put(now.selected, { ...edit, points: edit.points.with(point, moved) }, drag);
    },
  };
  return drag;
}

/**
 * @param {Studio} studio
 * @param {Edit} edit
 */
export function courseLine({ shown }, edit) {
  const outcome = shown.now.outcomes.get(edit);
  return {
    points: outcome?.survey?.course ?? edit.points,
    kind: outcome?.fault ? "faulty" : "course",
  };
}

export class Curves {
  /** @type {Point | null} The first point of a curve that has no second yet. */
  #first = null;
  /** The selected curve is whole, so a press elsewhere begins the next. */
  #isWhole = false;

  /**
   * @param {Studio} studio
   * @param {Aim} aim
   */
  constructor(studio, aim) {
    this.studio = studio;
    this.aim = aim;
  }

  /** @param {boolean} keeps */
  finish(keeps) {
    const hadOne = Boolean(this.#first);
    [this.#first, this.#isWhole] = [null, keeps && Boolean(this.studio.kit.edit)];
    return hadOne;
  }

  stepBack() {
    return Boolean(this.#first) && this.finish(false);
  }

  /**
   * Takes hold of a point of any curve of this kind, or else adds one.
   * @type {Handling["press"]}
   */
  press(press) {
    const [{ tool, at }, { studio, aim }] = [press, this];
    const { kit, store } = studio;
    const gripped = this.#pointNear(tool, at);
    if (gripped) {
      this.#isWhole ||= tool.name === "way" || tool.name === "stream";
      kit.select(gripped.index);
      return pointDrag(studio, aim, gripped.point, at);
    }
    if (this.#isWhole) kit.select(null);
    this.#isWhole = false;
    const [{ edit, now }, first] = [kit, this.#first];
    const place = snapped(
      studio,
      { tool: tool.makes ?? "" },
      press.place,
      edit?.points.at(-1) ?? first ?? undefined,
    );
    if (!aim.isOnTheLand(place)) return {};
    if (edit && now.selected !== null) {
      const { points, width = 0 } = edit;
      if (points.some((point) => distance(point, place) < LEAST_APART)) return {};
      // A click on the curve adds a point there, and any other goes on from its end.
      const before = points.findIndex(
        (from, index) =>
          points[index + 1] && distanceToSegment(place, from, points[index + 1]) < width,
      );
      const point = before < 0 ? points.length : before + 1;
      const drag = pointDrag(studio, aim, point, at);
      kit.put(now.selected, { ...edit, points: points.toSpliced(point, 0, place) }, drag);
      return drag;
    }
    if (!first || distance(place, first) < LEAST_APART) return this.#begin({ ...press, place });
    const [index, drag] = [editsOf(store.work).length, pointDrag(studio, aim, 1, at)];
    [this.#first, this.#isWhole] = [null, tool.name === "way"];
    kit.put(index, kit.newEdit(tool, [first, place]), drag);
    kit.select(index);
    return drag;
  }

  /**
   * A drag from a curve's first point draws all of it. A stream needs no more than that point.
   * @param {Press} press
   */
  #begin({ tool, at, place }) {
    const { kit, store } = this.studio;
    const [index, way] = [editsOf(store.work).length, [place]];
    /** @type {Edit | undefined} */
    let made;
    /** @param {Point[]} points */
    const put = (points) => {
      [this.#first, this.#isWhole] = [null, true];
      kit.put(index, { ...(made ??= kit.newEdit(tool, points)), points }, drag);
      kit.select(index);
    };
    /** @type {Drag} */
    const drag = {
      move: (pixels) => {
        way.push(
          ...pixels.map((pixel) => this.aim.placeAt(pixel)).filter((passed) => passed !== null),
        );
        if (!made && !hasSlipped(at, pixels[pixels.length - 1])) return;
        const tolerance = { way: Infinity, street: 4 }[tool.name] ?? kit.values.width / 2;
        const points = [place];
        for (const [count, point] of simplified(way, tolerance).entries()) {
          const isFree = tool.name !== "street" && point !== way.at(-1);
          if (count > 0)
            points.push(
              isFree
                ? point
                : snapped(this.studio, { tool: tool.makes ?? "" }, point, points.at(-1)),
            );
        }
        const spaced = spacedOut(points, LEAST_APART);
        if (spaced.length > 1 && spaced.every((point) => this.aim.isOnTheLand(point))) put(spaced);
      },
      end: () => !made && tool.name === "stream" && put([place]),
    };
    this.#first = place;
    kit.update({});
    return drag;
  }

  /** @param {Tool} tool */
  #curves(tool) {
    const { kit, store } = this.studio;
    // While a curve is being laid, only its own points count, so that it can end on another's.
    const counts = (/** @type {Edit} */ edit) =>
      makerOf(edit) === tool.name && (!kit.edit || edit === kit.edit);
    return [...editsOf(store.work).entries()].filter(([, edit]) => counts(edit));
  }

  /**
   * @param {Tool} tool
   * @param {Point} at
   */
  #pointNear(tool, at) {
    if (this.#first) return undefined;
    const all = this.#curves(tool).flatMap(([index, { points }]) =>
      points.map((place, point) => ({ index, point, place })),
    );
    return all[
      this.aim.gripped(
        all.map(({ place }) => place),
        at,
      )
    ];
  }

  /** @type {Handling["sketch"]} */
  sketch(tool, place, drag) {
    const { kit } = this.studio;
    const curves = this.#curves(tool).map(([, edit]) => edit);
    const lines = curves.map((edit) => courseLine(this.studio, edit));
    const end = this.#first ?? (this.#isWhole ? null : kit.edit?.points.at(-1));
    const isReaching = end && place && !drag;
    if (isReaching) lines.push({ points: [end, place], kind: "trace" });
    return {
      rings: ringAt(place, kit.values.width),
      lines,
      handles: [...curves.flatMap((edit) => edit.points), ...(this.#first ? [this.#first] : [])],
      labels: isReaching ? [{ place, text: `${Math.round(distance(end, place))} m` }] : [],
    };
  }
}
