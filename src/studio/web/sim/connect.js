// Finding the owner's OpenSim, setting it up, and picking one of its regions.

import * as api from "../core/api.js";
import { actions, dialog } from "../ui/dialogs.js";
import { box, element, fill, strong, words } from "../ui/dom.js";
import { button, field } from "../ui/widgets.js";

/** @import { Child } from "../ui/dom.js" */
/** @import { Listing, LiveRegion, Studio } from "../core/types.js" */

/** @param {() => Promise<void>} setUp */
const setupOffer = (setUp) => [
  words(
    "",
    "simterra needs OpenSim's remote administration, which is off. Setting it up adds one file, ",
    strong("config/simterra.ini"),
    ", with a random password. Only programs on this computer that can read that file get in. None of your own files is changed.",
  ),
  button({ class: "primary" }, setUp, "Set it up"),
];

/** @param {{ file: string, notes: string[] }} done */
const restartAdvice = ({ file, notes }) => [
  words("good", "That is set up. Now restart OpenSim, and then press Connect."),
  words(
    "muted",
    "To turn it off again, or if OpenSim no longer starts, delete ",
    strong(file),
    " and start OpenSim again.",
  ),
  ...notes.map((note) => words("caution", note)),
];

/**
 * @param {Listing} listing
 * @param {(region: LiveRegion) => void} pick
 * @returns {Child[]}
 */
function regionList({ regions }, pick) {
  if (regions.length === 0) return [words("caution", "This OpenSim has no regions yet.")];
  const row = (/** @type {LiveRegion} */ region) =>
    button(
      { class: "region", "aria-label": region.name, disabled: region.problem ? "" : undefined },
      () => pick(region),
      element("span", { class: "grow name" }, region.name),
      element(
        "span",
        { class: "muted" },
        region.problem ? "does not answer" : `${region.size} m, at ${region.at}`,
      ),
    );
  const problems = new Set(regions.map(({ problem }) => problem).filter(Boolean));
  return [
    regions.some(({ problem }) => !problem) && element("h3", {}, "Which region?"),
    box("regions", ...regions.map(row)),
    ...[...problems].map((problem) => words("caution", problem)),
  ];
}

/**
 * @param {Listing} listing
 * @param {(region: LiveRegion) => void} pick
 * @returns {Child[]}
 */
export function wholeSimulator({ regions }, pick) {
  const running = regions.filter(({ problem }) => !problem);
  const problems = new Set(regions.map(({ problem }) => problem).filter(Boolean));
  return [
    regions.length === 0 && words("caution", "This OpenSim has no regions yet."),
    running.length > 0 &&
      button(
        { class: "primary" },
        () => pick(running[0]),
        running.length === 1 ? "Open its region" : `Open ${running.length} regions`,
      ),
    running.length > 0 &&
      words("muted", "They are only read. Nothing changes until you send land."),
    ...[...problems].map((problem) => words("caution", problem)),
  ];
}

/**
 * @param {Studio} studio
 * @param {string} title
 * @param {typeof regionList} offer
 * @returns {Promise<{ listing: Listing, region: LiveRegion } | null>} One that answers, or null if the user gave up.
 */
export function pickRegion(studio, title, offer = regionList) {
  return dialog(title, (answer) => {
    const folder = element("input", {
      type: "text",
      value: studio.store.work.place.opensim ?? studio.library.opensim ?? "",
      placeholder: "such as C:\\OpenSim",
      spellcheck: "false",
      onkeydown: (event) => event.key === "Enter" && connect.click(),
    });
    const found = element("div", { class: "stack", role: "status" });
    /** @param {() => Promise<Child[]>} step A toast would lie behind the dialog. */
    const show = async (step) => {
      try {
        fill(found, ...(await step()));
      } catch (error) {
        if (!(error instanceof api.Refusal)) throw error;
        fill(found, words("caution", error.message));
      }
    };
    const look = async () => {
      if (!folder.value.trim()) return [words("caution", "Give OpenSim's folder first.")];
      fill(found, words("muted", "Looking…"));
      /** @type {Listing} */
      const listing = await api.post("sim/regions", { opensim: folder.value, connect: true });
      studio.library.opensim = listing.folder;
      const setUp = () =>
        show(async () => restartAdvice(await api.post("sim/setup", listing.folder)));
      const pick = (/** @type {LiveRegion} */ region) => answer({ listing, region });
      return [
        ...(listing.isSetUp ? offer(listing, pick) : setupOffer(setUp)),
        listing.flaw && words("caution", listing.flaw),
        listing.flaw && button({}, setUp, "Set it up again"),
        ...listing.notes.map((note) => words("caution", note)),
      ];
    };
    const connect = button({}, () => show(look), "Connect");
    // The regions on show belong to the folder that was there before.
    folder.addEventListener("input", () => fill(found));
    if (folder.value) connect.click();
    return [
      words(
        "muted",
        "For an OpenSim, a Sim on a Stick or a DreamGrid that runs on this computer. Open its folder, copy the address from the top of that window, and paste it here.",
      ),
      box("row", field("OpenSim's folder", folder), connect),
      found,
      actions(answer),
    ];
  });
}
