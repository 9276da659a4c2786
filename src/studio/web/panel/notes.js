import { box, rebuilder, words } from "../ui/dom.js";

/** @import { Studio, Work } from "../core/types.js" */

/**
 * What was assumed in making the land, or could not be honoured.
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
    const told = belongsHere(store.work)
      ? land.notes.filter((note) => !land.dressing?.notes.includes(note))
      : [];
    rebuild(told, () => told.map((note) => words(kind, note)));
  });
  return root;
}
