// The way in for someone with OpenSim's console. The files are saved in the studio's own folder, since
// the lines must name their whole path, and a page is never told where a download went.

import * as api from "../core/api.js";
import { landKey } from "../core/work.js";
import { objectsOf } from "../core/work.js";
import { box, element, fill, rebuilder, spokenDate, strong, words } from "../ui/dom.js";
import { button, copyable, drawer, field, typedInput } from "../ui/widgets.js";
import { landingStep, step, steps, textureStep, valuesToEnter } from "./steps.js";

/** @import { ConsoleBackup as Backup, Land, SavedFolder as Saved, Studio, Work } from "../core/types.js" */

const POLL_MS = 1500;
const MOST_BACKUPS = 10;
const STORING =
  "Wait ten seconds before you shut OpenSim down. It takes a moment to store new land.";

/** @param {Work} work */
const keyOf = (work) => landKey(work) + work.place.at;

/**
 * @param {Saved} saved
 * @param {() => Promise<void>} startAgain
 */
function backupCheck({ name }, startAgain) {
  const outcome = box("stack");
  outcome.role = "status";
  const check = async () => {
    const { verdict, doubts } = await api.post("check-backup", name);
    fill(
      outcome,
      words(doubts.length > 0 ? "caution" : "good", verdict),
      ...doubts.map((doubt) => words("muted", doubt)),
      doubts.length > 0 && button({ class: "small" }, startAgain, "Start again, with a new backup"),
    );
  };
  return step(
    words(
      "",
      "When it has run, check that every region was really saved. OpenSim can miss one, and carry on.",
    ),
    button({}, check, "Check the backup"),
    outcome,
  );
}

/**
 * Once the backup is there, its line is gone: pasted after the load, it would save the new land over the old.
 * @param {Saved} saved
 * @param {Backup | undefined} backup
 */
function backupStep(saved, backup) {
  if (backup) return step(words("good", "OpenSim has saved the backup."));
  return step(
    words(
      "",
      "A load cannot be undone. Paste this into the console ",
      strong("first, and only once"),
      ", to save the present land. The line that brings it back then appears below. The water and the texture heights are not saved, so note them first.",
    ),
    copyable([saved.backup ?? ""], "the backup line"),
  );
}

/** @param {Backup} backup */
const wayBack = ({ line, isEstate }) => [
  words(
    "",
    isEstate
      ? "To bring the old terrain back, paste this."
      : "To bring the old terrain back, select the region and paste this.",
    " The water and the texture heights stay changed: set them back in your viewer's Region/Estate panel.",
  ),
  copyable([line], "the line that brings the old terrain back"),
];

/**
 * @param {Saved} saved
 * @param {Backup | undefined} backup
 * @param {() => Promise<void>} startAgain
 */
function estateSteps(saved, backup, startAgain) {
  const load = [copyable(saved.lines, "the load line"), words("muted", STORING)];
  if (!saved.backup) {
    return [
      step(
        words(
          "",
          "For a new simulator, copy ",
          strong("Regions.ini"),
          " from that folder into OpenSim's bin/Regions, and start it.",
        ),
        words(
          "caution",
          "If regions exist at these locations, this replaces their land for good. Give their region files under Choose instead, to get a backup.",
        ),
      ),
      step(words("", "Paste this into the console."), ...load),
    ];
  }
  return [
    backupStep(saved, backup),
    backupCheck(saved, startAgain),
    step(words("", "Then load. This also sets the water and the texture heights."), ...load),
  ];
}

/**
 * @param {Saved} saved
 * @param {Backup | undefined} backup
 * @param {Land} land
 * @param {Work} work
 */
function regionSteps(saved, backup, land, work) {
  const values = work.place.at.trim() ? null : valuesToEnter(land, work);
  return [
    step(
      words("", "In the console, type ", strong("change region"), " and your region's name."),
      words(
        "caution",
        "Check that the prompt shows that name. If it says root, the load would go into every region.",
      ),
    ),
    backupStep(saved, backup),
    step(
      words("", "Then paste this, to load the new land."),
      copyable(saved.lines, "the lines"),
      words("muted", STORING),
    ),
    values &&
      step(words("", "On the Terrain tab of your viewer's Region/Estate panel, set ", ...values)),
  ];
}

/**
 * @param {Studio} studio
 * @param {Saved} saved
 * @param {Land} land
 */
function dressingSteps(studio, { dressing }, land) {
  const parcels =
    land.hasPlots &&
    step(
      words(
        "",
        "These lines make no parcels. This PC and the archive do. Or cut them with Subdivide in the viewer's land tools, by the list of plots below.",
      ),
    );
  if (!dressing) return [parcels];
  const objects = objectsOf(land, "and");
  const setsTextures = land.ground && (land.regions || studio.store.work.place.at.trim());
  return [
    step(
      words(
        "",
        `Paste this to add the ${setsTextures ? "ground textures, " : ""}${objects}. It deletes nothing.`,
        !land.regions && " Use it in this one region only.",
      ),
      copyable([dressing[0]], "the line that dresses the land"),
      words("", `This line takes the ${objects} out again. Use it before you load other land.`),
      copyable([dressing[1]], `the line that takes the ${objects} out`),
    ),
    !setsTextures && textureStep(studio, land),
    landingStep(land),
    parcels,
  ];
}

/** @param {Backup[]} backups */
function earlierBackups(backups) {
  const entry = (/** @type {Backup} */ backup) =>
    box(
      "stack",
      element("h3", {}, `Before ${backup.name}`),
      words("muted", spokenDate(new Date(backup.savedAt))),
      ...wayBack(backup),
    );
  return box(
    "drawers",
    drawer("Earlier backups", ...backups.slice(0, MOST_BACKUPS).map(entry)).root,
  );
}

/** @param {Studio} studio */
export function consoleRoute(studio) {
  const { store, shown } = studio;
  /** @type {{ key: string, saved: Saved } | null} Other land ends it, so land that comes back gets a new name for its backup. */
  let current = null;
  /** @type {Backup[]} */
  let backups = [];
  const at = typedInput(
    store,
    { type: "text", placeholder: "such as 1000,1000" },
    (work, text) => (work.place.at = text),
  );
  const location = box(
    "stack",
    field("Your region's location, if you know it", at.input),
    words(
      "muted",
      "The console's ",
      strong("show regions"),
      " tells it. With it, the lines set the water and the textures too.",
    ),
  );
  const [list, earlier] = [box("stack"), box("stack")];
  const [rebuild, rebuildEarlier] = [rebuilder(list), rebuilder(earlier)];
  const root = box("stack", location, list, earlier);

  const save = async () => {
    await studio.act();
    const { work } = store;
    current = { key: keyOf(work), saved: await api.post("save", work) };
    update();
  };
  const update = () => {
    const { work } = store;
    const { land } = shown.now;
    if (current?.key !== keyOf(work)) current = null;
    const saved = current?.saved;
    const backup = backups.find(({ name }) => name === saved?.name);
    const others = backups.filter((other) => other !== backup);
    rebuildEarlier(others, () => (others.length > 0 ? [earlierBackups(others)] : []));
    const isEstate = Boolean(work.place.estate);
    at.show(work.place.at);
    location.hidden = isEstate;
    rebuild([saved, backup?.line, saved && land?.textures], () => {
      if (!saved || !land) return [button({ class: "primary" }, save, "Save, and show the lines")];
      const showFolder = button(
        { class: "small" },
        () => api.post("show-folder", saved.name),
        "Show the folder",
      );
      return [
        steps(
          step(words("", "Saved in ", strong(saved.folder)), showFolder),
          ...(isEstate ? estateSteps(saved, backup, save) : regionSteps(saved, backup, land, work)),
          ...dressingSteps(studio, saved, land),
        ),
        backup && box("card stack", ...wayBack(backup)),
        ...saved.notes
          .filter((note) => !land.notes.includes(note))
          .map((note) => words("caution", note)),
        words("muted", "These paths are on this computer. ", saved.versionNote),
      ];
    });
  };
  const lookForBackups = async () => {
    if (root.hidden || api.connection.now.lost) return;
    backups = await api.post("console-backups", null).catch(() => backups);
    update();
  };
  setInterval(lookForBackups, POLL_MS);
  addEventListener("focus", lookForBackups);
  studio.watch(update);
  return root;
}
