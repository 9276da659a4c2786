// Sending land, undoing that, and going back to a backup. Each looks at the regions first, and asks.

import * as api from "../core/api.js";
import { dressingOf, groundFile, nameOf, titleOf } from "../core/work.js";
import { actions, dialog } from "../ui/dialogs.js";
import { box, element, strong, words } from "../ui/dom.js";
import { button } from "../ui/widgets.js";
import { addRegions, unlisted } from "./add.js";
import { pickRegion } from "./connect.js";
import { dressingWords, forecastWords, isRisky } from "./forecast.js";
import { inQuotes, refreshListing, regionOf, spokenTime } from "./listing.js";
import { openRegion } from "./open.js";
import { tagOf } from "./outcome.js";
import { waitFor } from "./waiting.js";

/** @import { Child } from "../ui/dom.js" */
/** @import { Backup, Errand, Forecast, Land, Listing, LiveRegion, Studio, Work } from "../core/types.js" */

const CUT_OFF =
  "simterra stopped before it had finished, so the land may be partly changed. Start simterra again, and it will tell you how each region stands.";

/**
 * Runs a step on the simulator. Why it failed stays in the panel, since that tells what state the regions are in.
 * @param {Studio} studio
 * @param {() => Promise<void>} step
 */
async function keepingFailure(studio, step) {
  const tag = tagOf(studio.store.work);
  try {
    await step();
  } catch (error) {
    if (!(error instanceof api.Refusal)) throw error;
    studio.simulator.update({ failure: { tag, message: error.message } });
  }
}

/**
 * @param {string} opensim
 * @param {Errand} errand
 */
const forecast = (opensim, errand) =>
  waitFor("Looking at the land that is there now", "sim/forecast", { opensim, errand });

/**
 * @param {Studio} studio
 * @param {string} heading
 * @param {{ opensim: string, errand: Errand, title?: string }} request
 * @param {Forecast[]} regions As the owner was told of them.
 */
async function carryOut(studio, heading, request, regions) {
  const seen = Object.fromEntries(regions.map(({ key, crc32 }) => [key, crc32]));
  const { listing } = studio.simulator.now;
  studio.simulator.update({ failure: null, listing: listing && { ...listing, latest: null } });
  try {
    await waitFor(heading, "sim/change", { ...request, seen, tag: tagOf(studio.store.work) });
  } catch (error) {
    throw error instanceof api.Lost ? new api.Refusal(CUT_OFF) : error;
  } finally {
    await refreshListing(studio);
  }
}

/**
 * @param {{ title: string, yes: string, opensim: string, regions: Forecast[] }} question
 * @param {{ lead?: Child, option?: Child, instead?: string | false, goesBack?: boolean }} more `instead` labels another way on.
 * @returns {Promise<"yes" | "instead" | null>}
 */
function ask({ title, yes, opensim, regions }, { lead, option, instead, goesBack = false }) {
  return dialog(title, (answer) => [
    words("muted", "In the OpenSim at ", strong(opensim)),
    lead,
    ...forecastWords(regions, goesBack),
    words(
      "",
      "No build is moved or deleted. The land that is there now is backed up first, so you can get it back.",
    ),
    option ?? box("stack", ...dressingWords(regions)),
    instead &&
      box(
        "card row",
        words(
          "grow muted",
          "To keep what is there, start from the region as it is now. This design stays under Recent.",
        ),
        button({}, () => answer("instead"), instead),
      ),
    actions(
      answer,
      button({ class: regions.some(isRisky) ? "" : "primary" }, () => answer("yes"), yes),
    ),
  ]);
}

/** @param {Forecast[]} regions */
const namesIn = (regions) => inQuotes(regions.map(({ name }) => name));

/**
 * Work that names no OpenSim was saved before origins were kept. If it opened a region, it still holds that archive.
 * @param {Work} work
 * @param {Listing} listing
 */
function originOfOlderWork({ place: { opensim, region: name, builds }, design }, listing) {
  const file = (design.opened ?? builds ?? design.source)?.file;
  const region = listing.regions.find((region) => region.name === name);
  return !opensim && region && file && nameOf(file) === `${name}.oar`
    ? { opensim: listing.folder, region: region.id, name: region.name, file }
    : null;
}

/**
 * Lets the owner aim the work at another region, or an estate at another OpenSim.
 * @param {Studio} studio
 */
export async function chooseTarget(studio) {
  const isEstate = Boolean(studio.shown.now.land?.landscapes);
  const picked = await pickRegion(
    studio,
    isEstate ? "Pick any region of the estate" : "Pick your region",
  );
  if (!picked) return false;
  const { listing, region } = picked;
  studio.simulator.update({ listing });
  studio.store.change((work) => {
    const origin = originOfOlderWork(work, listing);
    Object.assign(work.place, origin && { origin }, {
      opensim: listing.folder,
      region: region.id,
      at: region.at,
    });
  });
  return true;
}

/**
 * @param {Land} land
 * @param {Listing} listing
 * @param {LiveRegion | undefined} region
 * @param {boolean} enlarged
 */
function checkFits({ landscapes, extent }, listing, region, enlarged) {
  const astray = landscapes
    ?.flat()
    .find(({ at, isKept }) => !isKept && !listing.regions.some((region) => region.at === at));
  if (astray)
    throw new api.Refusal(
      `This OpenSim has no region at ${astray.at}. Under Choose, give the estate your own Regions folder.`,
    );
  if (region && extent.some((metres) => metres !== region.size))
    throw new api.Refusal(
      `“${region.name}” is ${region.size} × ${region.size} m, and this land is ${extent.join(" × ")} m. ${enlarged ? "Enlarge the region first, by the steps above." : "Make land of that size under Choose, or pick another region."}`,
    );
}

/**
 * Whether the land on show still follows the region that was opened.
 * @param {Work} work
 */
const followsItsOrigin = ({ place: { origin, builds, neighbours }, design }) =>
  Object.keys(neighbours).length > 0 ||
  [design.opened, design.source, builds].some((used) => used && used.file === origin?.file);

/**
 * @param {Work} work
 * @param {Land} land
 * @param {Forecast[]} regions
 */
function surfaceOption(work, land, regions) {
  const [isABackup, dressing] = [Boolean(work.design.opened?.corners), dressingWords(regions)];
  const tick = element("input", {
    type: "checkbox",
    checked:
      Boolean(dressingOf(land)) ||
      dressing.length > 0 ||
      isABackup ||
      !groundFile(work) ||
      Boolean(work.design.opened?.isFitted),
  });
  const water = land.knowsWater ? `set the water to ${land.water}\u00a0m, and ` : "";
  const rest = dressingOf(land)
    ? `send the ${dressingOf(land)}`
    : isABackup
      ? "bring back this backup's ground textures"
      : "fit the ground textures";
  const told = box("stack", ...dressing);
  tick.addEventListener("change", () => (told.hidden = !tick.checked));
  return {
    tick,
    label: box("stack", element("label", { class: "row" }, tick, `Also ${water}${rest}`), told),
  };
}

/** @param {Studio} studio */
export async function send(studio) {
  const { store, shown, simulator } = studio;
  const { land, refusal, busy, acting } = shown.now;
  if (refusal) throw refusal;
  if (!land || busy || acting > 0)
    throw new api.Refusal("The land is still being made. Look at it first.");
  if (land.landscapes?.flat().every(({ isKept }) => isKept))
    throw new api.Refusal(
      "Every region is kept, so there is nothing to send. Under Choose, click a region to remake it, or add one.",
    );
  await refreshListing(studio);
  const isAimed = land.landscapes
    ? store.work.place.opensim && simulator.now.listing?.isSetUp
    : regionOf(store.work, simulator.now.listing);
  if (!isAimed && !(await chooseTarget(studio))) return;
  const [{ work }, { listing }] = [store, simulator.now];
  if (!listing) return;
  const [opensim, region] = [listing.folder, land.landscapes ? undefined : regionOf(work, listing)];
  if (unlisted(work, listing).length > 0) return addRegions(studio);
  checkFits(land, listing, region, Boolean(work.place.enlarged));

  const { origin } = work.place;
  const isItsOrigin = origin?.opensim === opensim && origin.region === region?.id;
  /** @type {Errand} */
  const errand = {
    kind: "send",
    work,
    terrainOnly: false,
    region: region?.id ?? null,
    opened: isItsOrigin ? origin.file : null,
  };
  await keepingFailure(studio, async () => {
    const { regions } = await forecast(opensim, errand);
    const surface = surfaceOption(work, land, regions);
    const isForAnother = origin && !isItsOrigin && followsItsOrigin(work);
    const where = origin?.opensim === opensim ? "" : " in another OpenSim";
    const answer = await ask(
      {
        title: `Replace the land of ${namesIn(regions)}?`,
        yes: "Replace the land",
        opensim,
        regions,
      },
      {
        lead:
          isForAnother &&
          words(
            "caution",
            `This land was made for “${origin.name}”${where}. It was not fitted to the builds or the neighbours here.`,
          ),
        option: surface.label,
        instead:
          region &&
          regions.some(isRisky) &&
          (isItsOrigin ? "Open it again" : "Open this region first"),
      },
    );
    if (answer === "instead" && region) await openRegion(studio, opensim, region);
    if (answer !== "yes") return;
    const request = {
      opensim,
      errand: { ...errand, terrainOnly: !surface.tick.checked },
      title: titleOf(work),
    };
    await carryOut(studio, "Sending the land", request, regions);
  });
}

/**
 * @param {Studio} studio
 * @param {string} opensim
 * @param {string} region The latest send to it is taken back, in every region where that still stands.
 */
export const undo = (studio, opensim, region) =>
  keepingFailure(studio, async () => {
    /** @type {Errand} */
    const errand = { kind: "undo", region };
    const { undoes, regions } = await forecast(opensim, errand);
    const title = `Undo the last change to ${namesIn(regions)}?`;
    const lead = words("", `This brings back the land from before ${spokenTime(undoes ?? "")}.`);
    if (
      await ask(
        { title, yes: "Bring the old land back", opensim, regions },
        { lead, goesBack: true },
      )
    )
      await carryOut(studio, "Undoing", { opensim, errand }, regions);
  });

/**
 * @param {Studio} studio
 * @param {string} opensim
 * @param {string} region
 * @param {Backup} backup
 */
export const goBack = (studio, opensim, region, backup) =>
  keepingFailure(studio, async () => {
    /** @type {Errand} */
    const errand = { kind: "goBack", region, backup: backup.id };
    const { regions } = await forecast(opensim, errand);
    const when = spokenTime(backup.time);
    const lead = words(
      "",
      backup.water === null
        ? `This brings back the terrain of ${when}. The water and the ground textures stay as they are now.`
        : `This brings back the terrain of ${when}, with its ground textures and its water at ${backup.water}\u00a0m.`,
    );
    const title = `Go back to earlier land in ${namesIn(regions)}?`;
    if (
      await ask({ title, yes: "Bring this land back", opensim, regions }, { lead, goesBack: true })
    )
      await carryOut(
        studio,
        "Bringing earlier land back",
        { opensim, errand, title: backup.title ?? "Earlier land" },
        regions,
      );
  });
