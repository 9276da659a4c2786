// Regions that a send left half changed are told of over the land, whichever work is open.

import * as api from "../core/api.js";
import { attempt, notice } from "../ui/messages.js";
import { undo } from "./errands.js";
import { inQuotes, refreshListing, spokenTime } from "./listing.js";

/** @import { HalfDone, Studio } from "../core/types.js" */

/**
 * @param {string} time
 * @param {HalfDone} halfDone
 */
function warning(time, { isUndo, replaced, changing, untouched }) {
  const sentences = [
    `The ${isUndo ? "undo of the send" : "send"} of ${spokenTime(time)} stopped before it was finished.`,
    replaced.length > 0 &&
      `${inQuotes(replaced)} got the ${isUndo ? "old" : "new"} land, but simterra did not see OpenSim store it.`,
    changing.length > 0 && `${inQuotes(changing)} may have either land.`,
    untouched.length > 0 && `${inQuotes(untouched)} did not change.`,
    "The old land is backed up.",
  ];
  return sentences.filter(Boolean).join(" ");
}

/** @param {Studio} studio */
export function warnOfUnfinished(studio) {
  const { listing } = studio.simulator.now;
  const load = listing?.loads.find(({ halfDone }) => halfDone);
  if (!listing || !load?.halfDone) return notice("unfinished", null);
  const [opensim, [region]] = [listing.folder, load.regions];
  const accept = () =>
    api.post("sim/accept", { opensim, region }).then(() => refreshListing(studio));
  notice(
    "unfinished",
    warning(load.time, load.halfDone),
    { label: "Put the old land back", run: () => attempt(() => undo(studio, opensim, region)) },
    { label: "Leave it as it is", run: () => attempt(accept) },
  );
}
