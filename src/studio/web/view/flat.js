// The map that stands in for the 3D view where there is no WebGL2.

import * as api from "../core/api.js";
import { element } from "../ui/dom.js";
import { contourInterval } from "./readings.js";

/** @import { Vector, Work } from "../core/types.js" */
/** @import { Ground } from "./ground.js" */

/** The program's names for the colourings that are maps. */
const STYLES = new Map([
  ["true", "map"],
  ["slope", "slope"],
  ["plan", "map"],
]);
/** Pixels to leave free for the bars above and below. */
const MARGIN = 80;
const PIXELS = 1024;

export class FlatMap {
  /** @type {Ground[]} */
  grounds = [];
  #latest = 0;
  #grid = element("div", { class: "grid" });

  /**
   * @param {HTMLElement} root
   * @param {() => void} moved
   */
  constructor(root, moved) {
    this.root = root;
    this.moved = moved;
    new ResizeObserver(() => this.#place()).observe(root);
  }

  /**
   * @param {{ ground: Ground, work: Work }[]} pieces
   * @param {string} colouring
   * @param {Blob} [chart] It takes the place of the first piece's map.
   */
  async show(pieces, colouring, chart) {
    const turn = ++this.#latest;
    const images = [];
    for (const { ground, work } of pieces) {
      /** @type {Blob} */
      const picture =
        (images.length === 0 && chart) ||
        (await api.map({
          work,
          pixels: PIXELS,
          style: STYLES.get(colouring),
          draft: ground.land.draft,
          contours: colouring === "plan" ? contourInterval(ground.land) : null,
        }));
      const image = element("img", { alt: "", src: URL.createObjectURL(picture) });
      await image.decode();
      URL.revokeObjectURL(image.src);
      images.push(image);
    }
    if (turn !== this.#latest) return;
    this.grounds = pieces.map(({ ground }) => ground);
    this.root.replaceChildren(...images, ...(colouring === "plan" ? [this.#grid] : []));
    this.#place();
  }

  /** Pixels for each metre, with the user's own land in the middle. */
  get #scale() {
    const [{ width, depth }, ...neighbours] = this.grounds;
    const room = Math.min(
      (this.root.clientWidth - MARGIN) / width,
      (this.root.clientHeight - 2 * MARGIN) / depth,
    );
    return Math.max(room, 0.01) / (neighbours.length > 0 ? 1.5 : 1);
  }

  #place() {
    this.grounds.forEach(({ corner: [x, y], width, depth }, index) => {
      const [left, top] = this.project([x, y + depth, 0]) ?? [0, 0];
      const parts = [
        /** @type {HTMLElement} */ (this.root.children[index]),
        ...(index === 0 ? [this.#grid] : []),
      ];
      this.#grid.style.setProperty("--metre", `${this.#scale}px`);
      for (const { style } of parts)
        Object.assign(style, {
          left: `${left}px`,
          top: `${top}px`,
          width: `${width * this.#scale}px`,
          height: `${depth * this.#scale}px`,
        });
    });
    this.moved();
  }

  /**
   * @param {Vector} point
   * @returns {[number, number] | null}
   */
  project([x, y]) {
    const [own] = this.grounds;
    return own
      ? [
          this.root.clientWidth / 2 + (x - own.width / 2) * this.#scale,
          this.root.clientHeight / 2 - (y - own.depth / 2) * this.#scale,
        ]
      : null;
  }

  /**
   * @param {number} left
   * @param {number} top
   * @returns {Vector | null}
   */
  pick(left, top) {
    const [own] = this.grounds;
    if (!own) return null;
    const [x, y] = [
      own.width / 2 + (left - this.root.clientWidth / 2) / this.#scale,
      own.depth / 2 - (top - this.root.clientHeight / 2) / this.#scale,
    ];
    return [x, y, own.surfaceAt(x, y)];
  }
}
