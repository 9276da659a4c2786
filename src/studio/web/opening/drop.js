// Files, and a folder of regions or of tiles, dropped anywhere on the page.

import { byId } from "../ui/dom.js";
import { attempt } from "../ui/messages.js";
import { openFiles, openFolder } from "./open.js";

/** @import { Studio } from "../core/types.js" */

/** No region file lies deeper in a folder, and someone may drop a whole disk. */
const DEEPEST = 3;

/**
 * @param {FileSystemEntry} entry
 * @param {number} depth
 * @returns {Promise<{ file: File, path: string }[]>}
 */
async function filesIn(entry, depth) {
  if (entry.isFile) {
    const file = await new Promise((resolve) =>
      /** @type {FileSystemFileEntry} */ (entry).file(resolve, () => resolve(null)),
    );
    return file ? [{ file, path: entry.fullPath }] : [];
  }
  const found = [];
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  while (depth < DEEPEST) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((resolve) => reader.readEntries(resolve, () => resolve([])));
    if (batch.length === 0) break;
    for (const inner of batch) found.push(...(await filesIn(inner, depth + 1)));
  }
  return found;
}

/** @param {Studio} studio */
export function takeDrops(studio) {
  const veil = byId("drop");
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    veil.hidden = false;
  });
  addEventListener("dragleave", (event) => (veil.hidden ||= event.relatedTarget === null));
  addEventListener("drop", (event) => {
    veil.hidden = true;
    const files = [...(event.dataTransfer?.files ?? [])];
    // A file dropped on one picker, such as a neighbour's, is meant for that one.
    if (
      files.length === 0 ||
      (event.target instanceof HTMLInputElement && event.target.type === "file")
    )
      return;
    event.preventDefault();
    const folder = event.dataTransfer?.items[0]?.webkitGetAsEntry();
    attempt(async () =>
      folder?.isDirectory ? openFolder(studio, await filesIn(folder, 0)) : openFiles(studio, files),
    );
  });
}
