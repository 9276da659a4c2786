// Bringing in a running region, so that new land fits its water, its builds and its neighbours.

import * as api from "../core/api.js";
import { goTo } from "../panel/navigation.js";
import { confirmed } from "../ui/dialogs.js";
import { toast } from "../ui/messages.js";
import { pickRegion, wholeSimulator } from "./connect.js";
import { waitFor } from "./waiting.js";

/** @import { Listing, LiveRegion, Studio } from "../core/types.js" */

/** @param {Studio} studio */
export async function openMyRegion(studio) {
  const picked = await pickRegion(studio, "Open my region");
  if (picked) await openRegion(studio, picked.listing.folder, picked.region);
}

/** @param {Studio} studio */
export async function openMyRegions(studio) {
  const picked = await pickRegion(studio, "Open my regions", wholeSimulator);
  if (picked) await openRegions(studio, picked.listing);
}

/** @param {Listing} listing */
const sendsIn = ({ loads }) => loads.map(({ time }) => time).join();

/**
 * A change on the map gives every new region other land, and shows kept ones as they were when they were opened. So
 * after a send they must be opened again, or a region that is in use would be remade unasked.
 * @param {Studio} studio
 * @returns {Promise<boolean>} Whether the map still shows the regions as they are.
 */
export async function checkTheMap(studio) {
  const [{ estate, opensim }, { listing }] = [studio.store.work.place, studio.simulator.now];
  const sends = estate?.sends ?? null;
  if (sends === null || listing?.folder !== opensim || sendsIn(listing) === sends) return true;
  const text =
    "Their land has been replaced since you opened them, so this map is out of date. Open them again, and all of them are kept as they are now. This design stays under Recent.";
  if (await confirmed("Open your regions again?", text, "Open them again"))
    await openRegions(studio, await api.post("sim/regions", { opensim, connect: true }));
  return false;
}

/**
 * @param {Studio} studio
 * @param {Listing} listing
 */
async function openRegions(studio, listing) {
  const { folder: opensim, regions: all } = listing;
  const running = all.filter(({ problem }) => !problem).map(({ id }) => id);
  const { regions, notes } = await waitFor("Opening your regions", "sim/open-all", {
    opensim,
    running,
  });
  goTo("choose");
  await studio.setAside();
  await studio.act({ kind: "openRegions", opensim, regions, sends: sendsIn(listing) });
  studio.simulator.update({ listing });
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
