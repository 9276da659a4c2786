import { copyOf, keyOf } from "./edits.js";
import { Signal } from "./signal.js";

/** @import { History, Work } from "./types.js" */

const MOST_UNDO_STEPS = 200;

/**
 * The work, and the steps that undo and redo it.
 * @extends {Signal<History>}
 */
export class Store extends Signal {
  /** @type {unknown} */
  #gesture = null;

  get work() {
    return this.now.present;
  }

  /** Whether the last change is part of a drag, or of some typing, that goes on. */
  get isMidGesture() {
    return this.#gesture !== null;
  }

  /**
   * @param {(work: Work) => void} edit Changes a copy of the work.
   * @param {unknown} [gesture] Changes in a row with the same one are undone together.
   */
  change(edit, gesture = null) {
    const { past, present } = this.now;
    const next = copyOf(present);
    edit(next);
    if (keyOf(next) === keyOf(present)) return;
    const continues = gesture !== null && gesture === this.#gesture;
    this.#gesture = gesture;
    this.update({
      past: continues ? past : [...past, present].slice(-MOST_UNDO_STEPS),
      present: next,
      future: [],
    });
  }

  endGesture() {
    this.#gesture = null;
  }

  /** @param {unknown} gesture If it is the one that goes on, its changes are dropped, with nothing to redo. */
  cancelGesture(gesture) {
    const { past } = this.now;
    if (gesture === this.#gesture)
      this.replace({ past: past.slice(0, -1), present: past[past.length - 1], future: [] });
  }

  undo() {
    const { past, present, future } = this.now;
    const earlier = past.at(-1);
    if (earlier)
      this.replace({ past: past.slice(0, -1), present: earlier, future: [present, ...future] });
  }

  /**
   * Undoes as many steps as it takes, or one if none will do.
   * @param {(work: Work) => boolean} willDo
   */
  undoTo(willDo) {
    const { past, present, future } = this.now;
    const index = past.findLastIndex(willDo);
    if (index < 0) return this.undo();
    this.replace({
      past: past.slice(0, index),
      present: past[index],
      future: [...past.slice(index + 1), present, ...future],
    });
  }

  redo() {
    const { past, present, future } = this.now;
    if (future[0])
      this.replace({ past: [...past, present], present: future[0], future: future.slice(1) });
  }

  /** @param {History} history */
  replace(history) {
    this.endGesture();
    this.update(history);
  }
}
