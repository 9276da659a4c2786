// A recipe's edits. One is never changed, only replaced, so every undo step can share it, and it is known by its identity.

/** @import { Edit, History, Library, Work } from "./types.js" */
/** @typedef {Work & { edit_runs?: [start: number, length: number][] }} PackedWork */
/** @typedef {{ past: PackedWork[], present: Work, future: PackedWork[], edits?: Edit[] }} PackedHistory */

/** @type {WeakMap<Edit, number>} */
const ids = new WeakMap();
let lastId = 0;

/** @param {Edit} edit */
export function idOf(edit) {
  if (!ids.has(edit)) ids.set(edit, ++lastId);
  return ids.get(edit);
}

/**
 * Short text that is the same for the same work, however many edits it has.
 * @param {unknown} value
 */
export const keyOf = (value) =>
  JSON.stringify(value, (key, part) => (key === "edit" ? part?.map(idOf) : part));

/** @param {Work} work */
export const editsOf = (work) => work.recipe.edit ?? [];

/**
 * @param {Work} work
 * @param {Edit[]} edits
 * @returns {Work}
 */
export function withEdits(work, edits) {
  const recipe = { ...work.recipe };
  setEdits({ recipe }, edits);
  return { ...work, recipe };
}

/**
 * @param {Work} work
 * @param {Edit[]} edits
 */
export function setEdits({ recipe }, edits) {
  if (edits.length > 0) recipe.edit = edits;
  else delete recipe.edit;
}

/** @param {Work} work */
export const copyOf = (work) => withEdits(structuredClone(withEdits(work, [])), [...editsOf(work)]);

/**
 * @param {Library} library
 * @param {string | null | undefined} name
 */
export const toolNamed = (library, name) => library.tools.find((tool) => tool.name === name);

/**
 * The work before it is sculpted, and the edits that sculpt it, each with its number among them all.
 * @param {Library} library
 * @param {Work} work
 */
export function splitOffSculpting(library, work) {
  /** @param {Edit} edit */
  const paints = (edit) => toolNamed(library, edit.tool)?.kind === "plan";
  const numbered = editsOf(work).map(
    (edit, index) => /** @type {[number, Edit]} */ ([index + 1, edit]),
  );
  return {
    unsculpted: withEdits(work, editsOf(work).filter(paints)),
    sculpting: numbered.filter(([, edit]) => !paints(edit)),
  };
}

/** @type {{ past: Work[], future: Work[], packed: Omit<PackedHistory, "present"> } | undefined} */
let lastPacked;

/**
 * The form in which it is saved: the undo steps name their edits by runs in one list.
 * @param {History} history
 * @returns {PackedHistory}
 */
export function packed({ past, present, future }) {
  // In a drag, only the present changes.
  if (lastPacked?.past === past && lastPacked.future.length + future.length === 0)
    return { ...lastPacked.packed, present };
  /** @type {Map<Edit, number>} */
  const places = new Map();
  /** @type {(work: Work) => PackedWork} */
  const pack = (work) => {
    /** @type {[number, number][]} */
    const runs = [];
    for (const edit of editsOf(work)) {
      const place = places.get(edit) ?? places.set(edit, places.size).size - 1;
      const last = runs.at(-1);
      if (last && last[0] + last[1] === place) last[1]++;
      else runs.push([place, 1]);
    }
    return runs.length > 0 ? { ...withEdits(work, []), edit_runs: runs } : work;
  };
  lastPacked = {
    past,
    future,
    packed: { past: past.map(pack), future: future.map(pack), edits: [...places.keys()] },
  };
  return { ...lastPacked.packed, present };
}

/**
 * @param {PackedHistory} saved
 * @returns {History}
 */
export function unpacked({ past, present, future, edits = [] }) {
  /** @type {(work: PackedWork) => Work} */
  const unpack = ({ edit_runs: runs, ...work }) =>
    runs
      ? withEdits(
          work,
          runs.flatMap(([start, length]) => edits.slice(start, start + length)),
        )
      : work;
  const byText = new Map(edits.map((edit) => [JSON.stringify(edit), edit]));
  const shared = editsOf(present).map((edit) => byText.get(JSON.stringify(edit)) ?? edit);
  return {
    past: past.map(unpack),
    present: withEdits(present, shared),
    future: future.map(unpack),
  };
}
