// What is known of the OpenSim that the work is for.

import * as api from "../core/api.js";
import { REGION_UNIT } from "../core/work.js";
import { spokenDate } from "../ui/dom.js";

/** @import { Listing, LiveRegion, MappedRegion, Studio, Work } from "../core/types.js" */

const refreshes = { asked: 0, shown: 0 };

/** @param {Studio} studio */
const folderFor = ({ store, library }) => store.work.place.opensim ?? library.opensim;

/**
 * Asks again for the regions and their sends. If the folder has gone, the owner is asked for it at the next send.
 * @param {Studio} studio
 */
export async function refreshListing(studio) {
  const [opensim, number] = [folderFor(studio), ++refreshes.asked];
  let listing = null;
  try {
    if (opensim) listing = await api.post("sim/regions", { opensim });
  } catch (error) {
    if (!(error instanceof api.Refusal)) throw error;
    if (error instanceof api.Lost) return;
  }
  // A slow answer from during a send must not replace the one from after it.
  if (number < refreshes.shown || opensim !== folderFor(studio)) return;
  refreshes.shown = number;
  studio.simulator.update({ listing });
}

/** @param {Studio} studio */
export function followListing(studio) {
  /** @type {string | null | undefined} */
  let followed;
  studio.watch(() => {
    if (followed === folderFor(studio)) return;
    followed = folderFor(studio);
    if (studio.simulator.now.listing?.folder !== followed)
      studio.simulator.update({ listing: null });
    refreshListing(studio);
  });
  // The command line may have sent land meanwhile.
  addEventListener("focus", () => refreshListing(studio));
}

/**
 * The running region that the work is for. Work that names no OpenSim is for none: two may have a region of one name.
 * @param {Work} work
 * @param {Listing | null} listing
 * @returns {LiveRegion | undefined}
 */
export function regionOf({ place: { opensim, region } }, listing) {
  return listing && listing.folder === opensim
    ? listing.regions.find(({ id }) => id === region)
    : undefined;
}

/**
 * Whether that OpenSim has a region at its place, and of its size.
 * @param {Listing} listing
 * @param {MappedRegion} region
 */
export const isListed = ({ regions }, { at, size }) =>
  regions.some((region) => region.at === String(at) && region.size === size);

/** @param {string[]} names */
export const inQuotes = (names) =>
  new Intl.ListFormat("en-GB").format(names.map((name) => `“${name}”`));

/**
 * @param {Listing} listing
 * @param {string[]} ids
 */
export const namesOf = ({ regions }, ids) =>
  inQuotes(ids.map((id) => regions.find((region) => region.id === id)?.name ?? id));

/** @param {string} time As the program writes it, on the owner's own clock. */
export function spokenTime(time) {
  const date = new Date(time.replace(" ", "T"));
  return Number.isNaN(date.getTime()) ? time : spokenDate(date);
}

/**
 * The regions of the work's OpenSim that have a square in common with a region of this `size`.
 * @param {Studio} studio
 * @param {number[]} at
 * @param {number} size
 */
export function regionsWithin({ store, simulator }, at, size) {
  const { listing } = simulator.now;
  const overlaps = (/** @type {LiveRegion} */ region) =>
    region.at.split(",").every((line, axis) => {
      const metres = (Number(line) - at[axis]) * REGION_UNIT;
      return -region.size < metres && metres < size;
    });
  return listing?.folder === store.work.place.opensim ? listing.regions.filter(overlaps) : [];
}
