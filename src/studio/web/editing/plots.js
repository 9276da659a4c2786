// Dragging a rectangle on the parcels' grid, or clicking a polygon's corners.

import { editsOf } from "../core/edits.js";
import { hasSlipped } from "./aim.js";
import { areaOf, bounds, cornersOf, distance, onTheGrid } from "./path.js";
import { squareMetres } from "./summary.js";

/** @import { Edit, Point, Studio } from "../core/types.js" */
/** @import { Aim } from "./aim.js" */
/** @import { Drag, Handling } from "./hand.js" */

/**
 * A plot's outline, with its size and its area.
 * @param {Point[]} points
 * @param {string} kind
 */
export function plotSketch(points, kind) {
  const [corners, [low, high]] = [cornersOf(points), bounds(points)];
  const size = points.length === 2 ? `${high[0] - low[0]} × ${high[1] - low[1]} m · ` : "";
  /** @type {Point} */
  const place = [(low[0] + high[0]) / 2, high[1]];
  return {
    lines: [{ points: [...corners, corners[0]], kind }],
    labels: [{ place, text: size + squareMetres(areaOf(corners)) }],
  };
}

/** @param {Point[]} points */
export const hasAnArea = (points) => areaOf(cornersOf(points)) > 0 || points.length > 3;

export class Plots {
  /** @type {Point[]} Those of a polygon that is not closed yet. */
  #corners = [];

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
    const { kit, store } = this.studio;
    const [corners, { tool }, index] = [
      this.#corners.splice(0),
      kit.now,
      editsOf(store.work).length,
    ];
    if (keeps && tool && corners.length > 1 && hasAnArea(corners)) {
      kit.put(index, kit.newEdit(tool, corners));
      kit.select(index);
    }
    return corners.length > 0;
  }

  stepBack() {
    return Boolean(this.#corners.pop());
  }

  /** @type {Handling["press"]} */
  press({ tool, at, place }) {
    const { kit, store } = this.studio;
    const [corner, corners, index] = [onTheGrid(place), this.#corners, editsOf(store.work).length];
    if (corners.length > 2 && this.aim.gripped([corners[0]], at) === 0) {
      this.finish(true);
      return {};
    }
    /** @type {Edit | undefined} */
    let made;
    /** @type {Drag} */
    const drag = {
      move: (pixels) => {
        const to = pixels[pixels.length - 1];
        const opposite = this.aim.placeAt(to);
        if (!opposite || corners.length > 1 || (!made && !hasSlipped(at, to))) return;
        const points = [corner, onTheGrid(opposite)];
        if (!hasAnArea(points)) return;
        // One stray click is no polygon.
        corners.length = 0;
        kit.put(index, { ...(made ??= kit.newEdit(tool, points)), points }, drag);
        kit.select(index);
      },
      end: () =>
        made || corners.some((other) => distance(other, corner) === 0) || corners.push(corner),
    };
    kit.select(null);
    return drag;
  }

  /** @type {Handling["sketch"]} */
  sketch(_, place, drag) {
    const [{ edit }, next] = [this.studio.kit, place && !drag ? [onTheGrid(place)] : []];
    const corners = [...this.#corners, ...next];
    if (corners.length > 2) return { ...plotSketch(corners, "trace"), handles: corners };
    if (this.#corners.length > 0)
      return { lines: [{ points: corners, kind: "trace" }], handles: corners };
    const isFaulty = edit && this.studio.shown.now.outcomes.get(edit)?.fault;
    return { ...(edit && plotSketch(edit.points, isFaulty ? "faulty" : "course")), handles: next };
  }
}
