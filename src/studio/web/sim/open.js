// Bringing in a running region, so that new land fits its water, its builds and its neighbours.

import { goTo } from "../panel/navigation.js";
import { toast } from "../ui/messages.js";
import { pickRegion, wholeSimulator } from "./connect.js";
import { waitFor } from "./waiting.js";

/** @import { LiveRegion, Studio } from "../core/types.js" */

/** @param {Studio} studio */
export async function openMyRegion(studio) {
  const picked = await pickRegion(studio, "Open my region");
  if (picked) await openRegion(studio, picked.listing.folder, picked.region);
}

/** @param {Studio} studio */
export async function openMyRegions(studio) {
  const picked = await pickRegion(studio, "Open my regions", wholeSimulator);
  if (!picked) return;
  const { folder: opensim, regions: all } = picked.listing;
  const running = all.filter(({ problem }) => !problem).map(({ id }) => id);
  const { regions, notes } = await waitFor("Opening your regions", "sim/open-all", {
    opensim,
    running,
  });
  goTo("choose");
  await studio.setAside();
  await studio.act({ kind: "openRegions", opensim, regions });
  for (const note of notes) toast(note);
}

/**
 * @param {Studio} studio
 * @param {string} opensim Its folder.
 * @param {LiveRegion} region
 */
export async function openRegion(studio, opensim, region) {
  const brought = await waitFor(`Opening “${region.name}”`, "sim/open", {
    opensim,
    region: region.id,
  });
  goTo("choose");
  await studio.setAside();
  await studio.act({ kind: "openRegion", region: brought.region });
  const { builds, neighbours } = studio.store.work.place;
  const fits = [
    "its water",
    builds && "its builds",
    Object.keys(neighbours).length > 0 && "its neighbours",
  ].filter((what) => typeof what === "string");
  toast(
    `This is “${region.name}” as it is now. Sculpt it, or choose new land, which will fit ${new Intl.ListFormat("en-GB").format(fits)}.`,
  );
  for (const note of brought.notes) toast(note);
}
