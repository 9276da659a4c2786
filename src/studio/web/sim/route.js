// The way in for an OpenSim on this computer: one button to send the land, and one to take it back.

import * as api from "../core/api.js";
import { isFromAFile } from "../core/work.js";
import { actions, confirmed, dialog } from "../ui/dialogs.js";
import { box, element, fill, icon, rebuilder, strong, words } from "../ui/dom.js";
import { button } from "../ui/widgets.js";
import { pickRegion } from "./connect.js";
import { listRegions, namesOf } from "./listing.js";
import { waitFor } from "./waiting.js";

/** @import { Land, Listing, LiveRegion, Studio } from "../core/types.js" */

/**
 * The regions that the land on show would replace. Null if the user gave up.
 * @param {Studio} studio
 * @param {Land} land
 * @returns {Promise<LiveRegion[] | null>}
 */
async function targetsOf(studio, land) {
  const known = () => studio.simulator.now.listing?.regions ?? [];
  if (land.landscapes) {
    const isReady = studio.simulator.now.listing?.isSetUp;
    if (!isReady && !(await pickRegion(studio, "Pick any region of the estate"))) return null;
    return land.landscapes.flat().map(({ at }) => {
      const region = known().find((region) => region.at === at);
      if (region) return region;
      throw new api.Refusal(
        `This OpenSim has no region at ${at}. Under Choose, give the estate your own Regions folder.`,
      );
    });
  }
  const region =
    known().find(({ id }) => id === studio.store.work.region) ?? (await choose(studio));
  return region && [region];
}

/** @param {Studio} studio */
async function choose(studio) {
  const region = await pickRegion(studio, "Send to my region");
  if (region) studio.store.change((work) => (work.region = region.id));
  return region;
}

/**
 * @param {Studio} studio
 * @param {Land} land
 * @param {string} names
 * @returns {Promise<{ terrainOnly: boolean } | null>}
 */
function askToSend({ store: { work } }, land, names) {
  const surface = element("input", { type: "checkbox", checked: !isFromAFile(work) });
  const water = land.knowsWater ? `set the water to ${land.water}\u00a0m, and ` : "";
  const keepsBuilds = !work.opened && work.recipe.keep_builds;
  return dialog(`Replace the land of ${names}?`, (answer) => [
    words("", "The land that is there now is backed up first, and you can undo this."),
    keepsBuilds
      ? words(
          "muted",
          "The ground stays under the builds that you see here. Any newer ones may be buried.",
        )
      : words(
          "caution",
          "Builds stay where they are, so new ground may bury them or leave them in the air.",
        ),
    element("label", { class: "row" }, surface, `Also ${water}fit the ground textures`),
    actions(
      answer,
      button(
        { class: "primary" },
        () => answer({ terrainOnly: !surface.checked }),
        "Replace the land",
      ),
    ),
  ]);
}

/** @param {Studio} studio */
export function simRoute(studio) {
  const { store, shown, simulator, library } = studio;
  const outcome = element("div", { class: "stack", role: "status" });

  /**
   * The outcome stays in the panel, since a failure tells what state the region is in.
   * @param {Promise<{ notes: string[] }>} job
   * @param {string} success
   */
  const follow = async (job, success) => {
    fill(outcome);
    try {
      const { notes } = await job;
      fill(outcome, words("good", success), ...notes.map((note) => words("caution", note)));
    } catch (error) {
      if (!(error instanceof api.Refusal)) throw error;
      fill(outcome, words("caution", error.message));
    }
    await listRegions(studio);
    outcome.scrollIntoView({ block: "nearest" });
  };

  const send = async () => {
    const { land, refusal, busy } = shown.now;
    if (refusal) throw refusal;
    if (!land || busy) throw new api.Refusal("The land is still being made. Look at it first.");
    const targets = await targetsOf(studio, land);
    const { listing } = simulator.now;
    if (!targets || !listing) return;
    const names = namesOf(
      listing,
      targets.map(({ id }) => id),
    );
    const [{ id, size }] = targets;
    if (!land.landscapes && land.extent.some((metres) => metres !== size)) {
      throw new api.Refusal(
        `${names} is ${size} × ${size} m, and this land is ${land.extent.join(" × ")} m. Make land of that size under Choose, or pick another region.`,
      );
    }
    const answer = await askToSend(studio, land, names);
    if (!answer) return;
    const request = { work: store.work, region: id, ...answer };
    await follow(
      waitFor("Sending the land", "sim/send", request),
      `The new land is in ${names}. It was read back, and is right.`,
    );
  };

  /**
   * @param {Listing} listing
   * @param {{ time: string, regions: string[] }} latest
   */
  const undoCard = (listing, { time, regions }) => {
    const names = namesOf(listing, regions);
    const undo = async () => {
      const text = `This brings back the land from before ${time}. What is there now is backed up first.`;
      if (!(await confirmed(`Undo the last change to ${names}?`, text, "Bring the old land back")))
        return;
      await follow(waitFor("Undoing", "sim/undo", regions), `The old land is back in ${names}.`);
    };
    return box(
      "card stack",
      words("name", "Last sent to ", strong(names), `, ${time.slice(0, -3)}`),
      box(
        "pair",
        button({ "aria-label": "Undo the last send" }, undo, icon("undo"), "Undo"),
        button({}, () => api.post("sim/show-backups"), "Show backups"),
      ),
    );
  };

  const [target, history] = [box("stack"), box("stack")];
  const [rebuildTarget, rebuildHistory] = [rebuilder(target), rebuilder(history)];
  const update = () => {
    const { listing } = simulator.now;
    const isEstate = Boolean(shown.now.land?.landscapes);
    const region = listing?.regions.find(({ id }) => id === store.work.region);
    rebuildTarget([isEstate, region?.name], () => [
      region && !isEstate
        ? box(
            "row",
            words("grow name", "Your region is ", strong(region.name)),
            button(
              { class: "small", "aria-label": "Change the region" },
              () => choose(studio),
              "Change",
            ),
          )
        : words(
            "muted",
            "If OpenSim runs on this computer, simterra can back up the old land, load the new, and check it for you.",
          ),
      button(
        { class: "primary" },
        send,
        icon("send"),
        isEstate ? "Send to my regions" : "Send to my region",
      ),
    ]);
    rebuildHistory(listing?.latest, () =>
      listing?.latest ? [undoCard(listing, listing.latest)] : [],
    );
  };
  studio.watch(update);
  simulator.listen(update);
  // If the folder has gone, the owner hears of it when they next connect.
  if (library.opensim) listRegions(studio).catch(() => {});
  return box("stack", target, outcome, history);
}
