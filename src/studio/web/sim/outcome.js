// What came of the latest send or undo. It is kept on disk, and shown beside the work that it was asked from.

import { withKeysInOrder } from "../core/edits.js";
import { landKey, landOf } from "../core/work.js";
import { inQuotes } from "./listing.js";

/** @import { Simulator, Work } from "../core/types.js" */

let last = { key: "", tag: "" };

/**
 * Short text that is the same, in any tab, for the same land aimed at the same region.
 * @param {Work} work
 */
export function tagOf(work) {
  const key = landKey(work) + work.place.opensim + work.place.region;
  if (key !== last.key) {
    const subject = [landOf(work), work.place.opensim, work.place.region];
    let hash = 0;
    for (const letter of JSON.stringify(subject, withKeysInOrder))
      hash = (Math.imul(hash, 16_777_619) ^ letter.charCodeAt(0)) >>> 0;
    last = { key, tag: String(hash) };
  }
  return last.tag;
}

/**
 * @param {Simulator} simulator
 * @param {Work} work
 * @returns {{ kind: string, text: string }[]}
 */
export function outcomeFor({ failure, listing }, work) {
  const latest = listing?.latest;
  if (failure && failure.tag === tagOf(work)) return [{ kind: "caution", text: failure.message }];
  if (!latest?.tag || latest.tag !== tagOf(work)) return [];
  if (latest.failure) return [{ kind: "caution", text: latest.failure }];
  const names = inQuotes(latest.names);
  const done = {
    undo: `The old land is back in ${names}.`,
    restore: `The earlier land is back in ${names}.`,
    load: `The new land is in ${names}.`,
  };
  return [
    {
      kind: "good",
      text: `${done[latest.kind]} OpenSim has stored it, so it will be there after a restart.`,
    },
    ...(latest.kind === "load"
      ? []
      : [{ kind: "muted", text: "The view still shows your design." }]),
    ...latest.notes.map((text) => ({ kind: "muted", text })),
  ];
}
