// Actions are done by the program, which alone decides what survives each.

import { toast } from "../ui/messages.js";
import * as api from "./api.js";
import { sharingEdits } from "./edits.js";

/** @import { Action, Studio } from "./types.js" */

/**
 * @param {Pick<Studio, "store" | "shown">} studio
 * @returns {Studio["act"]}
 */
export function actor({ store, shown }) {
  let queue = Promise.resolve();
  /** @param {Action} action */
  const run = async (action) => {
    const asked = store.work;
    const { work, notes } = await api.post("act", { work: asked, action });
    // A slider or an undo came in between, and must not be lost.
    if (store.work !== asked) return run(action);
    store.change((next) => Object.assign(next, sharingEdits(work, asked.design.edits)));
    for (const note of notes) toast(note);
  };
  /** @param {number} more */
  const count = (more) => shown.update({ acting: shown.now.acting + more });
  return (action) => {
    if (!action) return queue;
    count(1);
    const done = queue.then(() => run(action)).finally(() => count(-1));
    queue = done.catch(() => {});
    return done;
  };
}
