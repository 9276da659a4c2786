// What was assumed in making the land, or could not be honoured.

import { box, rebuilder, words } from "../ui/dom.js";

/** @import { Land, Studio, Work } from "../core/types.js" */

/**
 * The dressing's notes are shown beside its own controls.
 * @param {Land} land
 */
export const landNotes = ({ notes, dressing }) =>
  notes.filter((note) => !dressing?.notes.includes(note));

/**
 * Notes on land that comes from a file are shown beside that file.
 * @param {Work} work
 */
export const stepOfNotes = ({ design, place }) =>
  design.opened || design.source || place.estate?.files ? "choose" : "shape";

/**
 * @param {Studio} studio
 * @param {(work: Work) => boolean} belongsHere
 * @param {string} kind
 */
export function notes({ store, shown, watch }, belongsHere, kind) {
  const root = box("stack");
  const rebuild = rebuilder(root);
  watch(() => {
    const { land } = shown.now;
    if (!land || land.draft) return;
    const told = belongsHere(store.work) ? landNotes(land) : [];
    rebuild(told, () => told.map((note) => words(kind, note)));
  });
  return root;
}
