// What is known of the OpenSim on this computer.

import * as api from "../core/api.js";

/** @import { Listing, Studio } from "../core/types.js" */

/**
 * @param {Studio} studio
 * @param {{ folder?: string, ask?: boolean }} [request] With `ask`, each region is tried.
 * @returns {Promise<Listing>}
 */
export async function listRegions({ simulator }, request = {}) {
  /** @type {Listing} */
  const listing = await api.post("sim/regions", request);
  simulator.update({ listing });
  return listing;
}

/**
 * @param {Listing} listing
 * @param {string[]} ids
 */
export function namesOf({ regions }, ids) {
  const names = ids.map((id) => `“${regions.find((region) => region.id === id)?.name ?? id}”`);
  return new Intl.ListFormat("en-GB").format(names);
}
