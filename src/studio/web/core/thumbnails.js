// Small maps for cards and choices. They are fetched one at a time, and give way to the main view.

import { showPicture } from "../ui/dom.js";
import * as api from "./api.js";
import { landKey } from "./work.js";

/** @import { Shown, Work } from "./types.js" */
/** @import { Signal } from "./signal.js" */

const MOST_KEPT = 200;
/** A drag has pauses, and pictures are not worth making in those. */
const QUIET_MS = 250;

export class Thumbnails {
  /** @type {Map<string, Blob>} The least recently used first. */
  #kept = new Map();
  /** @type {Map<HTMLImageElement, { key: string, load: () => Promise<Work>, pixels: number }>} */
  #waiting = new Map();
  /** @type {WeakMap<HTMLImageElement, string>} */
  #showing = new WeakMap();
  /** @type {AbortController | null} */
  #running = null;
  #timer = 0;

  /** @param {Signal<Shown>} shown */
  constructor(shown) {
    this.shown = shown;
    shown.listen(() => {
      if (shown.now.busy) this.#running?.abort();
      else this.#soon(QUIET_MS);
    });
  }

  /**
   * The image keeps its old picture until the new one is there.
   * @param {HTMLImageElement} image
   * @param {Work} work
   * @param {number} pixels
   */
  fill(image, work, pixels) {
    this.fillLater(image, landKey(work), async () => work, pixels);
  }

  /**
   * The same, for work that is loaded only when its turn comes.
   * @param {HTMLImageElement} image
   * @param {string} name The same for the same land.
   * @param {() => Promise<Work>} load
   * @param {number} pixels
   */
  fillLater(image, name, load, pixels) {
    const key = `${pixels} ${name}`;
    const kept = this.#kept.get(key);
    if (kept) return this.#put(image, key, kept);
    if (this.#waiting.get(image)?.key === key) return;
    this.#waiting.set(image, { key, load, pixels });
    this.#soon(0);
  }

  /** @param {number} milliseconds */
  #soon(milliseconds) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#run(), milliseconds);
  }

  /**
   * @param {HTMLImageElement} image
   * @param {string} key
   * @param {Blob} picture
   */
  #put(image, key, picture) {
    this.#waiting.delete(image);
    this.#kept.delete(key);
    this.#kept.set(key, picture);
    for (const old of [...this.#kept.keys()].slice(0, -MOST_KEPT)) this.#kept.delete(old);
    if (this.#showing.get(image) === key) return;
    this.#showing.set(image, key);
    showPicture(image, picture);
  }

  /** A dialog's pictures come first, since the user is waiting on them. */
  #next() {
    for (const image of this.#waiting.keys()) if (!image.isConnected) this.#waiting.delete(image);
    const waiting = [...this.#waiting];
    return waiting.find(([image]) => image.closest("dialog")) ?? waiting[0];
  }

  async #run() {
    for (let next; !this.#running && !this.shown.now.busy && (next = this.#next());) {
      const [image, wanted] = next;
      const { signal } = (this.#running = new AbortController());
      const picture = await wanted
        .load()
        .then((work) => api.map({ work, pixels: wanted.pixels, draft: true }, signal))
        .catch(() => null);
      this.#running = null;
      if (signal.aborted || this.#waiting.get(image) !== wanted) continue;
      // Land that cannot be made has no picture. The main view says why.
      if (picture) this.#put(image, wanted.key, picture);
      else this.#waiting.delete(image);
    }
  }
}
