// The tool in hand, the edit that it has hold of, and the values that each tool was last given.

import { Refusal } from "../core/api.js";
import { editsOf } from "../core/edits.js";
import { Signal } from "../core/signal.js";
import { allTools, firstValuesOf, laysOut, makerOf } from "./tools.js";

/** @import { Edit, Point, Studio, Tool } from "../core/types.js" */

/** For each kind: its first width and its slider's ends, in metres on a 256 m region. Those grow with the land by a power. */
const WIDTHS = {
  plan: { first: 56, range: [12, 200], growth: 0.9 },
  brush: { first: 28, range: [2, 128], growth: 0.5 },
  plant: { first: 30, range: [6, 128], growth: 0.5 },
  curve: { first: 6, range: [2, 32], growth: 0.25 },
  spot: { first: 24, range: [6, 80], growth: 0.25 },
};
const SMALLEST_REGION = 256;
/** These suit one place only: a quay's height would sink the next plot, up on a hill, into a pit. */
const USED_ONCE = ["name", "height"];

/**
 * `selected` is the place among the edits of the one whose points and numbers can be changed.
 * @extends {Signal<{ tool: Tool | null, selected: number | null }>}
 */
export class Kit extends Signal {
  /** @type {Map<string, number>} */
  #widths = new Map();
  /** @type {Map<string, Record<string, unknown>>} */
  #given = new Map();

  /** @param {Pick<Studio, "library" | "store" | "shown">} studio */
  constructor(studio) {
    super({ tool: null, selected: null });
    this.studio = studio;
    this.tools = allTools(studio.library);
    const { store, shown } = studio;
    let [file, count] = [store.work.design.opened?.file, editsOf(store.work).length];
    store.listen(() => {
      const before = { file, count };
      [file, count] = [store.work.design.opened?.file, editsOf(store.work).length];
      if (file && file !== before.file && this.now.tool) this.putDown();
      // After an undo, another edit may stand in its place.
      else if (this.now.selected !== null && (count !== before.count || !this.edit))
        this.select(null);
    });
    shown.listen(() => (shown.now.placing || shown.now.before) && this.now.tool && this.putDown());
  }

  /** @param {string | null | undefined} name */
  named(name) {
    return this.tools.find((tool) => tool.name === name);
  }

  /** The selected edit. */
  get edit() {
    const { selected, tool } = this.now;
    const edit = selected === null ? undefined : editsOf(this.studio.store.work)[selected];
    const isItsOwn =
      tool?.kind === "plot" ? edit?.tool === "plot" : edit && makerOf(edit) === tool?.name;
    return tool?.kind === "select" || isItsOwn ? edit : undefined;
  }

  /** The tool whose settings are on show. */
  get subject() {
    return this.edit ? this.named(makerOf(this.edit)) : (this.now.tool ?? undefined);
  }

  /**
   * @param {string} name
   * @param {number | null} [selected]
   */
  take(name, selected = null) {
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
    this.update({ tool: this.named(name) ?? null, selected });
  }

  putDown() {
    this.update({ tool: null, selected: null });
  }

  /** @param {number | null} selected */
  select(selected) {
    this.update({ selected });
  }

  /** @param {Tool} tool */
  #widthsOf({ kind, width }) {
    const { first, range, growth } = WIDTHS[/** @type {"brush"} */ (kind)] ?? WIDTHS.brush;
    const extent = this.studio.shown.now.land?.extent ?? [SMALLEST_REGION];
    const times = (Math.min(...extent) / SMALLEST_REGION) ** growth;
    const [least, most] = width?.allowed ?? range;
    return {
      first: width?.usual ?? Math.round(first * times),
      range: [Math.max(range[0], least), Math.min(Math.round(range[1] * times), most)],
    };
  }

  /** @param {Tool} tool */
  widthRange(tool) {
    return this.#widthsOf(tool).range;
  }

  /**
   * The brushes share a width, and so does the paint. What lays something out has its own.
   * @param {Tool} tool
   */
  #sharesWidthAs(tool) {
    return laysOut(tool) ? tool.name : tool.kind;
  }

  /**
   * The values that a tool's next edit gets.
   * @param {Tool} tool
   * @returns {Record<string, any>}
   */
  valuesFor(tool) {
    const usual = tool.numbers.map(({ name, usual }) => [
      name,
      name === "bank" ? undefined : usual,
    ]);
    const width =
      this.#widths.get(this.#sharesWidthAs(tool)) ??
      firstValuesOf(tool).width ??
      this.#widthsOf(tool).first;
    return {
      ...Object.fromEntries(usual),
      ...firstValuesOf(tool),
      ...this.#given.get(tool.name),
      width: tool.width && Math.min(Number(width), tool.width.allowed[1]),
    };
  }

  /**
   * The values on show.
   * @returns {Record<string, any>}
   */
  get values() {
    return this.edit ?? (this.now.tool ? this.valuesFor(this.now.tool) : {});
  }

  /**
   * Changes the selected edit, and the next ones that the tool in hand makes.
   * @param {Record<string, any>} change Undefined leaves a value to simterra.
   * @param {unknown} [gesture]
   */
  set(change, gesture) {
    const [{ tool, selected }, { edit }] = [this.now, this];
    if (!tool) return;
    const { width, ...others } = change;
    if (tool.makes) {
      if (width) this.#widths.set(this.#sharesWidthAs(tool), width);
      if (edit) for (const key of USED_ONCE) delete others[key];
      this.#given.set(tool.name, { ...this.#given.get(tool.name), ...others });
    }
    if (edit && selected !== null) this.put(selected, { ...edit, ...change }, gesture);
    this.update({});
  }

  /**
   * @param {Tool} tool
   * @param {Point[]} points
   * @returns {Edit}
   */
  newEdit(tool, points) {
    const values = this.valuesFor(tool);
    if (laysOut(tool)) for (const key of USED_ONCE) delete this.#given.get(tool.name)?.[key];
    return { tool: tool.makes ?? "", points, ...values };
  }

  /**
   * @param {number} index One past the last adds an edit.
   * @param {Edit} edit
   * @param {unknown} [gesture]
   */
  put(index, edit, gesture) {
    const given = Object.entries(edit).filter(([, value]) => value !== undefined && value !== null);
    const tidy = /** @type {Edit} */ (Object.fromEntries(given));
    this.studio.store.change((work) => editsOf(work).splice(index, 1, tidy), gesture);
  }

  /** @param {number} index */
  remove(index) {
    this.studio.store.change((work) => editsOf(work).splice(index, 1));
  }
}
