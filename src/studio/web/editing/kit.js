// The tool in hand, and the size and strength that each tool was last given.

import { Refusal } from "../core/api.js";
import { editsOf, toolNamed } from "../core/edits.js";
import { Signal } from "../core/signal.js";

/** @import { Edit, Point, Studio, Tool } from "../core/types.js" */

/** The first width of each kind, in metres on a 256 m region. */
const FIRST_WIDTHS = { plan: 56, brush: 28, curve: 6, plant: 30 };
/** The widths that a slider offers, in metres on a 256 m region. */
const WIDTHS = { plan: [12, 200], brush: [2, 128], curve: [2, 32], plant: [6, 128] };
/** Each kind's widths grow with the land by this power. */
const GROWTH = { plan: 0.9, brush: 0.5, curve: 0.25, plant: 0.5 };
const SMALLEST_REGION = 256;

/**
 * `curve` is the place among the edits of the road or river that is being shaped.
 * @extends {Signal<{ tool: Tool | null, curve: number | null }>}
 */
export class Kit extends Signal {
  /** @type {Map<string, number>} */
  #widths = new Map();
  /** @type {Map<string, number>} */
  #strengths = new Map();
  /** @type {number | null} The height that Flatten levels to. Without one, it takes the ground's where it starts. */
  level = null;

  /** @param {Pick<Studio, "library" | "store" | "shown">} studio */
  constructor(studio) {
    super({ tool: null, curve: null });
    this.studio = studio;
    const { store, shown } = studio;
    let file = store.work.design.opened?.file;
    store.listen(() => {
      const before = file;
      file = store.work.design.opened?.file;
      if (file && file !== before && this.now.tool) this.putDown();
      else if (this.now.curve !== null && !this.curve) this.update({ curve: null });
    });
    shown.listen(() => (shown.now.placing || shown.now.before) && this.now.tool && this.putDown());
  }

  /** The road or river that is being shaped. */
  get curve() {
    const { curve, tool } = this.now;
    const edit = curve === null ? undefined : editsOf(this.studio.store.work)[curve];
    return edit?.tool === tool?.name ? edit : undefined;
  }

  /**
   * @param {string} name
   * @param {number | null} [curve]
   */
  take(name, curve = null) {
    const { store, shown, library } = this.studio;
    const [width, depth] = shown.now.land?.extent ?? [];
    if (
      store.work.design.opened &&
      !shown.now.before &&
      !shown.now.busy &&
      !(width === depth && library.sizes.includes(width ?? 0))
    )
      throw new Refusal(
        "This file has no region's size, so it cannot be shaped yet. Repair its size first.",
      );
    shown.update({ placing: false, before: false });
    this.update({ tool: toolNamed(library, name) ?? null, curve });
  }

  putDown() {
    this.update({ tool: null, curve: null });
  }

  /** @param {Tool} tool */
  #growth({ kind }) {
    const extent = this.studio.shown.now.land?.extent ?? [SMALLEST_REGION];
    return (Math.min(...extent) / SMALLEST_REGION) ** GROWTH[kind];
  }

  /** @param {Tool} tool */
  widthRange(tool) {
    const [least, most] = WIDTHS[tool.kind];
    return [least, Math.min(Math.round(most * this.#growth(tool)), tool.widest)];
  }

  /**
   * The brushes share a width, and so does the paint. A road and a river each have their own.
   * @param {Tool} tool
   */
  widthOf(tool) {
    const [least, most] = this.widthRange(tool);
    const given = this.#widths.get(tool.kind === "curve" ? tool.name : tool.kind);
    const width = given ?? Math.round(FIRST_WIDTHS[tool.kind] * this.#growth(tool));
    return this.curve?.width ?? Math.min(Math.max(width, least), most);
  }

  /** @param {Tool} tool */
  strengthOf(tool) {
    const own = tool.strength && this.curve?.[tool.strength.name];
    return Number(own ?? this.#strengths.get(tool.name) ?? tool.usual);
  }

  /**
   * @param {{ width?: number, strength?: number }} change It changes a curve that is being shaped too.
   * @param {unknown} [gesture]
   */
  set({ width, strength }, gesture) {
    const { tool, curve } = this.now;
    if (!tool) return;
    if (width !== undefined) this.#widths.set(tool.kind === "curve" ? tool.name : tool.kind, width);
    if (strength !== undefined) this.#strengths.set(tool.name, strength);
    if (this.curve && curve !== null) {
      const own =
        strength === undefined || !tool.strength ? {} : { [tool.strength.name]: strength };
      this.put(curve, { ...this.curve, width: width ?? this.curve.width, ...own }, gesture);
    }
    this.update({});
  }

  /**
   * @param {Tool} tool
   * @param {Point[]} points
   * @param {Tool} [inHand] The tool whose width it takes.
   * @returns {Edit}
   */
  editWith(tool, points, inHand = tool) {
    const own = tool.strength ? { [tool.strength.name]: this.strengthOf(tool) } : {};
    return {
      tool: tool.name,
      points,
      width: Math.min(this.widthOf(inHand), tool.widest),
      ...own,
    };
  }

  /**
   * @param {number} index One past the last adds an edit.
   * @param {Edit} edit
   * @param {unknown} [gesture]
   */
  put(index, edit, gesture) {
    this.studio.store.change((work) => editsOf(work).splice(index, 1, edit), gesture);
  }
}
