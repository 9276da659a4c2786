// Keeps the land in step with the work. One request runs, and only the newest change waits.

import * as api from "./api.js";
import { landKey } from "./work.js";

/** @import { Land, Studio, Work } from "./types.js" */

/** In a drag, the pointer must rest this long before large land is made in full. */
const REST_MS = 180;

/**
 * @param {number} milliseconds
 * @param {AbortSignal} signal Ends the wait early.
 */
function rest(milliseconds, signal) {
  return new Promise((resolve) => {
    setTimeout(resolve, milliseconds);
    signal.addEventListener("abort", resolve);
  });
}

export class Maker {
  #tab = crypto.randomUUID();
  /** @type {Work | null} */
  #wanted = null;
  /** @type {{ stop: AbortController, isSlow: boolean } | null} */
  #running = null;

  /**
   * @param {Studio} studio
   * @param {{ mostSamples: number, draw: (land: Land, work: Work) => Promise<void> }} stage
   */
  constructor(studio, stage) {
    this.studio = studio;
    this.stage = stage;
    studio.watch(() => this.#follow());
    api.connection.listen(() => {
      if (api.connection.now.lost || !(studio.shown.now.refusal instanceof api.Lost)) return;
      this.#wanted = null;
      this.#follow();
    });
  }

  #follow() {
    const { store, shown } = this.studio;
    const { opened } = store.work;
    const work =
      opened && shown.now.before
        ? { ...store.work, opened: { ...opened, mends: undefined } }
        : store.work;
    if (this.#wanted && landKey(work) === landKey(this.#wanted)) return;
    this.#wanted = work;
    // In a drag, a quick answer is let through. Stopping each one would show nothing until the drag ended.
    if (this.#running && (this.#running.isSlow || !store.isMidGesture)) this.#running.stop.abort();
    if (!this.#running) this.#run();
  }

  async #run() {
    const { shown } = this.studio;
    for (let work = null; this.#wanted && work !== this.#wanted;) {
      work = this.#wanted;
      const job = (this.#running = { stop: new AbortController(), isSlow: false });
      try {
        // The request leaves first, so that the program works while the page brings itself up to date.
        const making = this.#make(work, job);
        if (!shown.now.busy) shown.update({ busy: true });
        await making;
      } catch (error) {
        if (error instanceof api.Refusal) {
          if (work === this.#wanted) shown.update({ refusal: error });
        } else if (!job.stop.signal.aborted) {
          reportError(error);
        }
      }
      // An undo may have made this very work the wanted one again.
      if (job.stop.signal.aborted) work = null;
    }
    this.#running = null;
    shown.update({ busy: false });
  }

  /**
   * @param {Work} work
   * @param {{ stop: AbortController, isSlow: boolean }} job
   */
  async #make(work, job) {
    const { signal } = job.stop;
    const request = { work, tab: this.#tab, most: this.stage.mostSamples };
    const first = await api.land({ ...request, draft: true }, signal);
    if (!first.draft || work !== this.#wanted) return this.#show(first, work);
    job.isSlow = true;
    const drawn = this.#show(first, work);
    if (this.studio.store.isMidGesture) await Promise.all([drawn, rest(REST_MS, signal)]);
    await this.#show(await api.land(request, signal), work);
  }

  /**
   * @param {Land} land
   * @param {Work} work
   */
  #show(land, work) {
    const { shown } = this.studio;
    shown.update({
      land,
      landKey: landKey(work),
      refusal: null,
      controls: land.controls ?? shown.now.controls,
    });
    return this.stage.draw(land, work);
  }
}
