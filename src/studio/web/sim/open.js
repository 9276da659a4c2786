// Bringing in a running region, so that new land fits its water, its builds and its neighbours.

import { toast } from "../ui/messages.js";
import { pickRegion } from "./connect.js";
import { waitFor } from "./waiting.js";

/** @import { LiveRegion, Studio } from "../core/types.js" */

/** @param {Studio} studio */
export async function openMyRegion(studio) {
  const picked = await pickRegion(studio, "Open my region");
  if (picked) await openRegion(studio, picked.listing.folder, picked.region);
}

/**
 * @param {Studio} studio
 * @param {string} opensim Its folder.
 * @param {LiveRegion} region
 */
export async function openRegion(studio, opensim, region) {
  /** @type {{ file: string, size: number, water: number, objects: number, neighbours: Record<string, string>, notes: string[] }} */
  const { file, size, water, objects, neighbours, notes } = await waitFor(
    `Opening “${region.name}”`,
    "sim/open",
    { opensim, region: region.id },
  );
  await studio.setAside();
  studio.store.change((work) => {
    const { version, preset, seed } = work.recipe;
    work.recipe = { version, preset, seed, size, water };
    if (objects > 0) work.recipe.keep_builds = { file };
    for (const [side, ground] of Object.entries(neighbours)) work.recipe[side] = { file: ground };
    Object.assign(work, {
      opened: { file, reading: {} },
      opensim,
      region: region.id,
      at: region.at,
    });
    work.origin = { opensim, region: region.id, name: region.name, file };
    delete work.estate;
  });
  const fits = [
    "its water",
    objects > 0 && "its builds",
    Object.keys(neighbours).length > 0 && "its neighbours",
  ].filter((what) => typeof what === "string");
  toast(
    `This is “${region.name}” as it is now. Sculpt it, or choose new land, which will fit ${new Intl.ListFormat("en-GB").format(fits)}.`,
  );
  for (const note of notes) toast(note);
}
