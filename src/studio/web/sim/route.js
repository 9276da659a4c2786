// The way in for an OpenSim on this computer: one button to send the land, and one to take it back.

import { goTo } from "../panel/navigation.js";
import { box, element, icon, rebuilder, strong, words } from "../ui/dom.js";
import { button } from "../ui/widgets.js";
import { showEarlierLand } from "./earlier.js";
import { chooseTarget, send, undo } from "./errands.js";
import { followListing, namesOf, regionOf, spokenTime } from "./listing.js";
import { outcomeFor } from "./outcome.js";
import { warnOfUnfinished } from "./unfinished.js";

/** @import { Listing, LiveRegion, Load, Studio } from "../core/types.js" */

/**
 * @param {Studio} studio
 * @param {string | false | null} opensim The folder, if the work is aimed at one.
 * @param {LiveRegion | undefined} region Undefined for an estate.
 */
function targetCard(studio, opensim, region) {
  if (!opensim)
    return words(
      "muted",
      "If OpenSim runs on this computer, simterra can back up the old land, load the new, and check it for you.",
    );
  return box(
    "row",
    box(
      "grow",
      region && words("name", "Your region is ", strong(region.name)),
      words("muted name", `In the OpenSim at ${opensim}`),
    ),
    button(
      { class: "small", "aria-label": region ? "Change the region" : "Change the OpenSim" },
      () => chooseTarget(studio),
      "Change",
    ),
  );
}

/**
 * @param {Studio} studio
 * @param {Listing} listing
 * @param {Load | undefined} load
 * @param {string} region The one whose earlier land is shown first.
 */
function undoCard(studio, listing, load, region) {
  const earlier = button(
    {},
    () => showEarlierLand(studio, listing, region),
    icon("saved"),
    "Earlier land",
  );
  if (!load) return earlier;
  const about = [load.title, spokenTime(load.time)].filter(Boolean).join(", ");
  return box(
    "card stack",
    box(
      "",
      words(
        "name",
        load.isFinished ? "Last sent to " : "Not finished in ",
        strong(namesOf(listing, load.regions)),
      ),
      words("muted name", about),
    ),
    box(
      "pair",
      button(
        { "aria-label": "Undo the last send" },
        () => undo(studio, listing.folder, load.regions[0]),
        icon("undo"),
        "Undo",
      ),
      earlier,
    ),
  );
}

/**
 * Turns to the outcome when a send or an undo ends, since another step or another tab may have asked for it.
 * @param {Studio} studio
 */
function followOutcomes({ store, shown, simulator }) {
  /** @type {string | undefined} */
  let known;
  simulator.listen(() => {
    const { listing, failure } = simulator.now;
    if (!listing && !failure) return;
    const [before, [line]] = [known, outcomeFor(simulator.now, store.work)];
    known = JSON.stringify([listing?.latest, failure]);
    // Of what ended before this page was opened, only a failure is news.
    if (!line || known === before || (before === undefined && line.kind !== "caution")) return;
    if (shown.now.route) shown.update({ route: "sim" });
    goTo("use");
  });
}

/** @param {Studio} studio */
export function simRoute(studio) {
  const { store, shown, simulator } = studio;
  const [target, history] = [box("stack"), box("stack")];
  const outcome = element("div", { class: "stack", role: "status" });
  const [rebuildTarget, rebuildOutcome, rebuildHistory] = [target, outcome, history].map(rebuilder);
  const update = () => {
    const [{ work }, { listing }] = [store, simulator.now];
    const estate = shown.now.land?.landscapes?.flat();
    const region = estate ? undefined : regionOf(work, listing);
    const opensim = Boolean(listing && (estate || region)) && work.place.opensim;
    rebuildTarget([Boolean(estate), opensim, region], () => [
      targetCard(studio, opensim, region),
      button(
        { class: "primary" },
        () => send(studio),
        icon("send"),
        estate ? "Send to my regions" : "Send to my region",
      ),
    ]);

    const lines = outcomeFor(simulator.now, work);
    rebuildOutcome(lines, () => {
      if (lines.length > 0)
        requestAnimationFrame(() => outcome.scrollIntoView({ block: "nearest" }));
      return lines.map(({ kind, text }) => words(kind, text));
    });

    const isMeant = (/** @type {LiveRegion} */ other) =>
      estate ? estate.some(({ at }) => at === other.at) : !region || other.id === region.id;
    const meant = listing?.regions.filter(isMeant).map(({ id }) => id) ?? [];
    // Earlier land may have been brought back in another region, and Undo must then mean that.
    const hasGoneBack = lines[0]?.kind === "good" && listing?.latest?.kind === "restore";
    const load = listing?.loads.find(
      ({ regions }) => hasGoneBack || regions.some((id) => meant.includes(id)),
    );
    const first = region?.id ?? load?.regions[0] ?? meant[0];
    rebuildHistory([listing?.folder, listing?.regions, load, first], () =>
      listing?.isSetUp && first ? [undoCard(studio, listing, load, first)] : [],
    );
    warnOfUnfinished(studio);
  };
  studio.watch(update);
  simulator.listen(update);
  followOutcomes(studio);
  followListing(studio);
  return box("stack", target, outcome, history);
}
