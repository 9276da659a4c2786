// Keeps the land in step with the work. One request runs, and only the newest change waits.

import * as api from "./api.js";
import { splitOffSculpting } from "./edits.js";
import { landKey, showing, unrepaired } from "./work.js";

/** @import { Land, Patch, Studio, Work } from "./types.js" */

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

/** @typedef {{ land: Land, work: Work }} Made */

/**
 * The one setting by which two works differ, if their land is the same for all that.
 * @param {Made} old
 * @param {Made} now
 */
function settingInVain(old, now) {
  const [before, after] = [old, now].map(({ work }) => work.design.settings);
  const names = Object.keys({ ...before, ...after }).filter(
    (name) => String(before[name]) !== String(after[name]),
  );
  const keys = [old, now].map(({ work }) =>
    landKey({ ...work, design: { ...work.design, settings: {} } }),
  );
  if (names.length !== 1 || keys[0] !== keys[1] || old.land.draft || now.land.draft) return null;
  if (now.land.controls.find(({ name }) => name === names[0])?.section === "dressing") return null;
  return now.land.heights.every((height, at) => height === old.land.heights[at]) ? names[0] : null;
}

export class Maker {
  /** @type {Work | null} */
  #wanted = null;
  /** @type {{ stop: AbortController, isSlow: boolean } | null} */
  #running = null;
  /** @type {Made | null} The last land that came, and the work that it now shows. */
  #held = null;
  /** An opened file is asked for in a form that can be patched. */
  #forSculpting = false;

  /**
   * @param {Studio} studio
   * @param {{ mostSamples: number, draw: (land: Land, work: Work) => Promise<void>, patch: (patch: Patch) => void }} stage
   */
  constructor(studio, stage) {
    this.studio = studio;
    this.stage = stage;
    studio.watch(() => this.#follow());
    studio.kit.listen(() => this.#follow());
    api.connection.listen(() => {
      if (api.connection.now.lost || !(studio.shown.now.refusal instanceof api.Lost)) return;
      this.#wanted = null;
      this.#follow();
    });
  }

  #follow() {
    const { store, shown, kit } = this.studio;
    const { opened } = store.work.design;
    const work =
      opened && shown.now.before ? showing(unrepaired(opened), store.work.place.water) : store.work;
    const forSculpting = Boolean(opened && kit.now.tool);
    const isReady = !forSculpting || this.#forSculpting;
    this.#forSculpting = forSculpting;
    if (this.#wanted && isReady && landKey(work) === landKey(this.#wanted)) return;
    this.#wanted = { ...work };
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
    const { store } = this.studio;
    if (await this.#sculpt(work)) {
      if (work !== this.#wanted) return;
      // The figures take a look at all of the land, so they wait for a pause.
      job.isSlow = true;
      if (store.isMidGesture) await rest(REST_MS, signal);
    }
    const request = {
      work,
      tab: api.TAB,
      forSculpting: this.#forSculpting,
      most: this.stage.mostSamples,
      revision: this.#held?.land.revision,
    };
    const first = await api.land({ ...request, draft: true }, signal);
    if (!first.draft || work !== this.#wanted) return this.#show(first, work);
    job.isSlow = true;
    const drawn = this.#show(first, work);
    if (store.isMidGesture) await Promise.all([drawn, rest(REST_MS, signal)]);
    await this.#show(await api.land({ ...request, revision: null }, signal), work);
  }

  /**
   * Patches the land on show, if the work differs from it only in its sculpting. This is never stopped half-way,
   * or the page and the program would no longer have the same land.
   * @param {Work} work
   * @returns {Promise<boolean>} Whether that could be done.
   */
  async #sculpt(work) {
    const { library, shown } = this.studio;
    const held = this.#held;
    if (!held || held.land.revision === null) return false;
    const [old, now] = [held.work, work].map((each) => splitOffSculpting(library, each));
    // A source's first edit also stops it from being mended.
    const flips =
      work.design.source && !held.work.design.edits.length !== !work.design.edits.length;
    if (flips || landKey(old.unsculpted) !== landKey(now.unsculpted)) return false;
    const differs = now.sculpting.findIndex(
      ([, edit], index) => edit !== old.sculpting[index]?.[1],
    );
    const kept = differs < 0 ? now.sculpting.length : differs;
    if (kept === now.sculpting.length && kept === old.sculpting.length) return false;
    const request = {
      tab: api.TAB,
      revision: held.land.revision,
      kept,
      more: now.sculpting.slice(kept),
    };
    // Asking for the whole land either cures a refusal or explains it.
    const patch = await api
      .sculpt(request)
      .catch((error) => (error instanceof api.Refusal ? null : Promise.reject(error)));
    if (!patch) return false;
    held.land.revision = patch.revision;
    held.land.outcomes = [
      ...held.land.outcomes.filter(({ index }) => index < patch.kept),
      ...patch.outcomes,
    ];
    held.work = work;
    this.stage.patch(patch);
    shown.update({
      landKey: landKey(work),
      refusal: null,
      outcomes: this.#outcomes(held.land, work),
    });
    return true;
  }

  /**
   * @param {Land} land
   * @param {Work} work
   */
  #outcomes(land, work) {
    const { sculpting } = splitOffSculpting(this.studio.library, work);
    return new Map(land.outcomes.map((outcome) => [sculpting[outcome.index][1], outcome]));
  }

  /**
   * @param {Land} land
   * @param {Work} work
   */
  #show(land, work) {
    const { shown } = this.studio;
    if (land.heights.length === 0 && this.#held) land.heights = this.#held.land.heights;
    const inVain = this.#held && settingInVain(this.#held, { land, work });
    this.#held = { land, work };
    shown.update({
      inVain,
      land,
      landKey: landKey(work),
      refusal: null,
      controls: land.controls,
      outcomes: this.#outcomes(land, work),
    });
    return this.stage.draw(land, work);
  }
}
