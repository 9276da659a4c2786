// Giving OpenSim the regions that were added on the map.

import * as api from "../core/api.js";
import { mappedRegions } from "../core/work.js";
import { actions, dialog } from "../ui/dialogs.js";
import { box, element, icon, rebuilder, strong, words } from "../ui/dom.js";
import { button } from "../ui/widgets.js";
import { inQuotes, isListed, refreshListing } from "./listing.js";

/** @import { Listing, NewRegion, Studio, Work } from "../core/types.js" */

/**
 * @param {Work} work
 * @param {Listing | null} listing
 */
export const unlisted = ({ place }, listing) =>
  listing && listing.folder === place.opensim
    ? mappedRegions(place).filter((region) => region.land === "added" && !isListed(listing, region))
    : [];

/** @param {NewRegion[]} planned */
const listOf = (planned) =>
  element(
    "ul",
    {},
    ...planned.map(({ name, at, size, port }) =>
      element("li", {}, strong(name), `: ${size} m, at ${at}, on port ${port}`),
    ),
  );

/** @param {NewRegion[]} added */
const restartAdvice = (added) =>
  dialog("Now restart OpenSim", (answer) => [
    words(
      "good",
      `OpenSim gets ${inQuotes(added.map(({ name }) => name))} at its next start. Type `,
      strong("shutdown"),
      " in its console, and start it again. Then send the land.",
    ),
    added.some(({ hasAnEstate }) => !hasAnEstate) &&
      words(
        "",
        "If the console asks whether to join an existing estate, and which one, press Enter for both.",
      ),
    words("muted", "Visitors from the internet need each new port opened in your router, for UDP."),
    words(
      "muted",
      "If OpenSim no longer starts, someone else on your grid may have that location. Delete ",
      strong(added.map(({ file }) => file?.replace(/.*[\\/]/, "")).join(" and ")),
      " from its Regions folder",
      ", and start it again.",
    ),
    box(
      "row actions",
      button({ class: "primary" }, () => answer(null), "Close"),
    ),
  ]);

/** @param {Studio} studio */
export async function addRegions(studio) {
  const [{ work }, { listing }] = [studio.store, studio.simulator.now];
  const request = { opensim: listing?.folder ?? "", regions: unlisted(work, listing) };
  const planned = await api.post("sim/add", { ...request, writes: false });
  const canWrite = planned.every(({ file }) => file);
  const isWanted =
    planned.length > 0 &&
    (await dialog("Add these regions to OpenSim?", (answer) => [
      listOf(planned),
      words(
        "",
        canWrite
          ? "Each gets a new file in OpenSim's Regions folder. None of your own files is changed."
          : "DreamGrid makes its own regions and ports. Add these in its launcher, with these locations and sizes, and start them. Then send the land.",
      ),
      actions(answer, canWrite && button({ class: "primary" }, () => answer(true), "Add them")),
    ]));
  const added = isWanted ? await api.post("sim/add", { ...request, writes: true }) : [];
  await refreshListing(studio);
  if (added.length > 0) await restartAdvice(added);
}

/**
 * Whichever way the land is loaded, the regions must exist first.
 * @param {Studio} studio
 */
export function addOffer(studio) {
  const root = box("card row");
  const rebuild = rebuilder(root);
  const update = () => {
    const { length } = unlisted(studio.store.work, studio.simulator.now.listing);
    root.hidden = length === 0;
    rebuild(length, () => [
      words("grow", `OpenSim does not have your new ${length === 1 ? "region" : "regions"} yet.`),
      button({ class: "primary" }, () => addRegions(studio), icon("plus"), "Add to OpenSim"),
    ]);
  };
  studio.watch(update);
  studio.simulator.listen(update);
  return root;
}
