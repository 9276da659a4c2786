// The pointer with a tool in it: it draws strokes, and places and drags the points of a curve.

import { editsOf, toolNamed } from "../core/edits.js";
import { distanceToSegment, simplified, spacedOut, stepsBetween, toCentimetres } from "./path.js";

/** @import { Point, Studio, Tool, Vector } from "../core/types.js" */
/** @import { Ground } from "../view/ground.js" */
/** @import { Sketch } from "../view/overlay.js" */
/** @typedef {{ grounds: Ground[], pick: (left: number, top: number) => Vector | null, project: (point: Vector) => Point | null }} Surface */
/** @typedef {{ ctrlKey: boolean, metaKey: boolean, shiftKey: boolean }} Keys */

/** What Ctrl turns a tool into. */
const OPPOSITES = [
  ["raise", "lower"],
  ["land", "sea"],
  ["hills", "lowland"],
  ["smooth", "roughen"],
  ["woods", "clearing"],
];
/** A stroke keeps within this share of its width of the pointer's way, or these metres. */
const TOLERANCE = { share: 1 / 80, least: 0.05 };
/** A press within this many pixels of a curve's point takes hold of it. */
const GRIP_PIXELS = 12;
/** Metres that two points of a curve keep apart. */
const LEAST_APART = 1.5;

export class Hand {
  /** @type {{ move: (way: Point[]) => void, trace?: Point[] } | null} */
  #drag = null;
  /** @type {Point | null} The first point of a curve that has no second yet. */
  #first = null;
  /** The curve that is being shaped came from one drag. */
  #wasDrawn = false;

  /**
   * @param {Studio} studio
   * @param {() => Surface} surface
   */
  constructor(studio, surface) {
    this.studio = studio;
    this.surface = surface;
    studio.kit.listen(() => studio.kit.now.tool?.kind === "curve" || (this.#first = null));
  }

  /**
   * The place under a pixel, as a recipe gives it.
   * @param {Point} at
   * @param {boolean} [toTheEdge] A place off the land becomes the nearest on its edge.
   * @returns {Point | null}
   */
  #placeAt(at, toTheEdge = false) {
    const [ground] = this.surface().grounds;
    const picked = ground && this.surface().pick(...at);
    if (!picked) return null;
    const { extent, offset } = ground.land;
    const [x, y] = [0, 1].map((axis) =>
      toTheEdge ? Math.min(Math.max(picked[axis], 0), extent[axis] - 1) : picked[axis],
    );
    return ground.covers(x, y)
      ? [toCentimetres(x + offset[0]), toCentimetres(y + offset[1])]
      : null;
  }

  /** @param {Point} place */
  #onScreen(place) {
    const [ground] = this.surface().grounds;
    const [x, y] = [0, 1].map((axis) => place[axis] - ground.land.offset[axis]);
    return this.surface().project([x, y, ground.surfaceAt(x, y)]);
  }

  /**
   * @param {Point} at
   * @param {Keys} keys
   * @returns {boolean} Whether the tool has taken the pointer. Far off the land it has not, so the view can turn.
   */
  press(at, keys) {
    const { tool } = this.studio.kit.now;
    const place = tool && this.#startAt(at, tool);
    if (!tool || !place) return false;
    // The line must not depend on how soon the ground moves under it.
    this.surface().grounds[0].holdStill(true);
    if (tool.kind === "curve") this.#takePoint(tool, at, place);
    else this.#startStroke(tool, at, place, keys);
    return true;
  }

  /**
   * A stroke may begin just off the edge, as a river or a bay does.
   * @param {Point} at
   * @param {Tool} tool
   */
  #startAt(at, tool) {
    const [place, picked] = [
      this.#placeAt(at, true),
      this.surface().grounds[0] && this.surface().pick(...at),
    ];
    if (!place || !picked) return null;
    const { offset, extent } = this.surface().grounds[0].land;
    const beyond = Math.hypot(picked[0] + offset[0] - place[0], picked[1] + offset[1] - place[1]);
    return beyond <= Math.max(this.studio.kit.widthOf(tool) / 2, extent[0] / 20) ? place : null;
  }

  /** @param {Point[]} way The pixels that the pointer has passed, up to where it is. */
  move(way) {
    this.#drag?.move(way);
  }

  release() {
    this.#drag = null;
    this.surface().grounds[0]?.holdStill(false);
    this.studio.store.endGesture();
  }

  /** @returns {boolean} Whether there was a curve to finish. */
  finishCurve() {
    const { kit } = this.studio;
    const hadOne = Boolean(this.#first || kit.curve);
    [this.#first, this.#wasDrawn] = [null, false];
    kit.update({ curve: null });
    return hadOne;
  }

  /**
   * @param {Tool} inHand
   * @param {Point} at
   * @param {Point} place
   * @param {Keys} keys
   */
  #startStroke(inHand, at, place, { ctrlKey, metaKey, shiftKey }) {
    const { kit, store, library } = this.studio;
    const opposite = OPPOSITES.find((pair) => pair.includes(inHand.name))?.find(
      (name) => name !== inHand.name,
    );
    const tool =
      toolNamed(
        library,
        shiftKey && inHand.kind !== "plant" ? "smooth" : ctrlKey || metaKey ? opposite : null,
      ) ?? inHand;
    const edit = kit.editWith(tool, [place], inHand);
    // Inverted, a lift keeps its size.
    if (tool !== inHand && !shiftKey && inHand.strength?.unit === "m")
      edit.amount = kit.strengthOf(inHand);
    if (tool.name === "flatten") Object.assign(edit, this.#levelAt(place));
    const [index, way] = [editsOf(store.work).length, [place]];
    const tolerance = Math.max(TOLERANCE.share * edit.width, TOLERANCE.least);
    let last = at;
    const drag = {
      trace: ["plan", "plant"].includes(tool.kind) ? way : undefined,
      /** @param {Point[]} pixels */
      move: (pixels) => {
        for (const to of pixels) {
          const places = stepsBetween(last, to).map((step) => this.#placeAt(step, true));
          way.push(...places.filter((place) => place !== null));
          last = to;
        }
        const points = simplified(way, tolerance);
        if (points.length <= library.mostPoints) kit.put(index, { ...edit, points }, drag);
      },
    };
    this.#drag = drag;
    kit.put(index, edit, drag);
  }

  /**
   * A site that is levelled on dry land is meant to be built on, so it stays dry whatever becomes of the land around it.
   * @param {Point} place
   */
  #levelAt([x, y]) {
    const [ground] = this.surface().grounds;
    const { offset, water } = ground.land;
    const { level } = this.studio.kit;
    const isDry = (level ?? ground.heightAt(x - offset[0], y - offset[1])) > water;
    return { ...(level !== null && { height: level }), ...(isDry && { dry: true }) };
  }

  /**
   * A drag from a curve's first point draws all of it.
   * @param {Tool} tool
   * @param {Point} at
   * @param {Point} place
   */
  #drawCurve(tool, at, place) {
    const { kit, store } = this.studio;
    const [index, way] = [editsOf(store.work).length, [place]];
    const drag = {
      /** @param {Point[]} pixels */
      move: (pixels) => {
        way.push(
          ...pixels.map((pixel) => this.#placeAt(pixel, true)).filter((passed) => passed !== null),
        );
        const [left, top] = pixels[pixels.length - 1];
        // A click that slips a little is still a click.
        if (this.#first && Math.hypot(left - at[0], top - at[1]) < GRIP_PIXELS) return;
        const points = spacedOut(simplified(way, kit.widthOf(tool) / 2), LEAST_APART);
        if (points.length < 2) return;
        [this.#first, this.#wasDrawn] = [null, true];
        kit.put(index, kit.editWith(tool, points), drag);
        kit.update({ curve: index });
      },
    };
    this.#drag = drag;
  }

  /**
   * Takes hold of a point of any curve of this kind, or else adds one.
   * @param {Tool} tool
   * @param {Point} at
   * @param {Point} place
   */
  #takePoint(tool, at, place) {
    const { kit, store } = this.studio;
    /** @type {{ move: (way: Point[]) => void }} */
    const drag = { move() {} };
    const gripped = this.#pointNear(tool, at);
    // A curve that was drawn is whole, so a press elsewhere begins the next.
    if (this.#wasDrawn && !gripped) kit.update({ curve: null });
    this.#wasDrawn &&= Boolean(gripped);
    let point = gripped?.point ?? 0;
    if (gripped) {
      kit.update({ curve: gripped.index });
    } else if (kit.curve && kit.now.curve !== null) {
      const { points, width } = kit.curve;
      // A click on the curve adds a point there, and any other goes on from its end.
      const before = points.findIndex(
        (from, index) =>
          points[index + 1] && distanceToSegment(place, from, points[index + 1]) < width,
      );
      point = before < 0 ? points.length : before + 1;
      kit.put(kit.now.curve, { ...kit.curve, points: points.toSpliced(point, 0, place) }, drag);
    } else if (
      this.#first &&
      Math.hypot(place[0] - this.#first[0], place[1] - this.#first[1]) >= LEAST_APART
    ) {
      const index = editsOf(store.work).length;
      kit.put(index, kit.editWith(tool, [this.#first, place]), drag);
      kit.update({ curve: index });
      point = 1;
    } else {
      this.#first = place;
      kit.update({});
      return this.#drawCurve(tool, at, place);
    }
    this.#first = null;
    drag.move = (way) => {
      const [moved, edit, { curve }] = [
        this.#placeAt(way[way.length - 1], true),
        kit.curve,
        kit.now,
      ];
      if (!moved || !edit || curve === null) return;
      const isCrowded = [point - 1, point + 1].some(
        (other) =>
          edit.points[other] &&
          distanceToSegment(moved, edit.points[other], edit.points[other]) < LEAST_APART,
      );
      if (!isCrowded) kit.put(curve, { ...edit, points: edit.points.with(point, moved) }, drag);
    };
    this.#drag = drag;
  }

  /**
   * While a curve is being laid, only its own points count, so that it can end on another's.
   * @param {Tool} tool
   * @param {Point} at
   */
  #pointNear(tool, at) {
    const { kit, store } = this.studio;
    let [nearest, least] = [
      /** @type {{ index: number, point: number } | null} */ (null),
      GRIP_PIXELS,
    ];
    for (const [index, edit] of editsOf(store.work).entries()) {
      if (this.#first || edit.tool !== tool.name || (kit.curve && edit !== kit.curve)) continue;
      for (const [point, place] of edit.points.entries()) {
        const pixel = this.#onScreen(place);
        const distance = pixel ? Math.hypot(pixel[0] - at[0], pixel[1] - at[1]) : Infinity;
        if (distance < least) [nearest, least] = [{ index, point }, distance];
      }
    }
    return nearest;
  }

  /**
   * What to draw over the land, in a recipe's metres.
   * @param {Point | null} pointer
   * @returns {Sketch}
   */
  sketch(pointer) {
    const { kit, store, shown } = this.studio;
    const { tool } = kit.now;
    if (!tool) return { rings: [], lines: [], handles: [] };
    const place =
      pointer && (this.#drag ? this.#placeAt(pointer, true) : this.#startAt(pointer, tool));
    const rings = place ? [{ x: place[0], y: place[1], radius: kit.widthOf(tool) / 2 }] : [];
    if (tool.kind !== "curve") {
      return {
        rings,
        lines: this.#drag?.trace ? [{ points: this.#drag.trace, kind: "trace" }] : [],
        handles: [],
      };
    }
    const curves = editsOf(store.work).filter(
      (edit) => edit.tool === tool.name && (!kit.curve || edit === kit.curve),
    );
    const lines = curves.map((edit) => {
      const outcome = shown.now.outcomes.get(edit);
      return {
        points: outcome?.survey?.course ?? edit.points,
        kind: outcome?.fault ? "faulty" : "course",
      };
    });
    const end = this.#first ?? kit.curve?.points.at(-1);
    if (end && place && !this.#drag) lines.push({ points: [end, place], kind: "trace" });
    return {
      rings,
      lines,
      handles: [...curves.flatMap((edit) => edit.points), ...(this.#first ? [this.#first] : [])],
    };
  }
}
