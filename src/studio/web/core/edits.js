// A design's edits. One is never changed, only replaced, so every undo step can share it, and it is known by its identity.

/** @import { Edit, History, Library, PackedHistory, Work } from "./types.js" */
/** @typedef {PackedHistory["past"][number]} PackedWork */

/** @type {WeakMap<Edit, number>} */
const ids = new WeakMap();
let lastId = 0;

/** @param {Edit} edit */
export function idOf(edit) {
  if (!ids.has(edit)) ids.set(edit, ++lastId);
  return ids.get(edit);
}

/** @type {(key: string, value: any) => unknown} Work comes back from the program with its keys in another order. */
export const withKeysInOrder = (_, value) =>
  value?.constructor === Object
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/**
 * Short text that is the same for the same work, however many edits it has.
 * @param {unknown} value
 */
export const keyOf = (value) =>
  JSON.stringify(value, (key, part) =>
    key === "edits"
      ? part.map(idOf)
      : key === "behind"
        ? Boolean(part)
        : withKeysInOrder(key, part),
  );

/** @param {Work} work */
export const editsOf = (work) => work.design.edits;

/**
 * @param {Work} work
 * @param {Edit[]} edits
 * @returns {Work}
 */
export const withEdits = (work, edits) => ({ ...work, design: { ...work.design, edits } });

/** @param {Work} work */
export const copyOf = (work) =>
  withEdits({ ...structuredClone(withEdits({ ...work, behind: null }, [])), behind: work.behind }, [
    ...editsOf(work),
  ]);

/**
 * Work from the program, with the `known` edits in place of their copies.
 * @param {Work} work
 * @param {Edit[]} known
 */
export function sharingEdits(work, known) {
  /** @param {Edit} edit */
  const textOf = ({ points, ...others }) => JSON.stringify(others, withKeysInOrder) + points.join();
  /** @type {Map<string, Edit[]>} */
  const byText = new Map();
  for (const edit of known) {
    const text = textOf(edit);
    byText.set(text, [...(byText.get(text) ?? []), edit]);
  }
  // Two strokes may be alike, and each must keep its own identity.
  return withEdits(
    work,
    editsOf(work).map((edit) => byText.get(textOf(edit))?.shift() ?? edit),
  );
}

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
  const kindOf = (edit) => toolNamed(library, edit.tool)?.kind ?? "";
  const numbered = editsOf(work).map(
    (edit, index) => /** @type {[number, Edit]} */ ([index + 1, edit]),
  );
  return {
    unsculpted: withEdits(
      work,
      editsOf(work).filter((edit) => kindOf(edit) === "plan"),
    ),
    sculpting: numbered.filter(([, edit]) => !["plan", "plant"].includes(kindOf(edit))),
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
export function unpacked({ past, present, future, edits }) {
  /** @type {(work: PackedWork) => Work} */
  const unpack = ({ edit_runs: runs, ...work }) =>
    runs
      ? withEdits(
          work,
          runs.flatMap(([start, length]) => edits.slice(start, start + length)),
        )
      : work;
  return {
    past: past.map(unpack),
    present: sharingEdits(present, edits),
    future: future.map(unpack),
  };
}
