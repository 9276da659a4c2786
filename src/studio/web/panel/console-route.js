// The way in for someone with OpenSim's console. The files are saved in the studio's own folder, since
// the lines must name their whole path, and a page is never told where a download went.

import * as api from "../core/api.js";
import { landKey } from "../core/work.js";
import { box, fill, rebuilder, strong, words } from "../ui/dom.js";
import { button, copyable, field, typedInput } from "../ui/widgets.js";
import { step, steps, valuesToEnter } from "./steps.js";

/** @import { Land, Studio, Work } from "../core/types.js" */
/** @typedef {{ name: string, folder: string, backup: string | null, lines: string[], versionNote: string | null, notes: string[] }} Saved */

/** @param {Work} work */
const keyOf = (work) => landKey(work) + (work.at ?? "");

/** @param {Saved} saved */
function backupCheck({ name }) {
  const outcome = box("stack");
  outcome.role = "status";
  const check = async () => {
    /** @type {{ verdict: string, doubts: string[] }} */
    const { verdict, doubts } = await api.post("check-backup", name);
    fill(
      outcome,
      words(doubts.length > 0 ? "caution" : "good", verdict),
      ...doubts.map((doubt) => words("muted", doubt)),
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

/** @param {Saved} saved */
function estateSteps(saved) {
  const load = copyable(saved.lines, "the load line");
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
      step(words("", "Paste this into the console."), load),
    ];
  }
  return [
    step(
      words(
        "",
        "A load cannot be undone. Paste this into the console ",
        strong("first, and only once"),
        ".",
      ),
      copyable([saved.backup], "the backup line"),
    ),
    backupCheck(saved),
    step(words("", "Then load. restore.txt, in the same folder, brings the old land back."), load),
  ];
}

/**
 * @param {Saved} saved
 * @param {Land} land
 * @param {Work} work
 */
function regionSteps(saved, land, work) {
  const values = work.at?.trim() ? null : valuesToEnter(land, work);
  return [
    step(
      words("", "In the console, type ", strong("change region"), " and your region's name."),
      words(
        "caution",
        "Check that the prompt shows that name. If it says root, the load would go into every region.",
      ),
    ),
    step(
      words("", "Paste these. The first saves the present land, as a load cannot be undone."),
      copyable(saved.lines, "the lines"),
    ),
    values &&
      step(words("", "On the Terrain tab of your viewer's Region/Estate panel, set ", ...values)),
  ];
}

/** @param {Studio} studio */
export function consoleRoute(studio) {
  const { store, shown } = studio;
  /** @type {Map<string, Saved>} So that an undo brings back the same folder, with its backup. */
  const saves = new Map();
  const at = typedInput(
    store,
    { type: "text", placeholder: "such as 1000,1000" },
    (work, text) => (work.at = text),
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
  const list = box("stack");
  const rebuild = rebuilder(list);

  const save = async () => {
    const { work } = store;
    saves.set(keyOf(work), await api.post("save", work));
    update();
  };
  const update = () => {
    const { work } = store;
    const { land } = shown.now;
    const saved = saves.get(keyOf(work));
    const isEstate = Boolean(work.estate && !work.opened);
    at.show(work.at ?? "");
    location.hidden = isEstate;
    rebuild([saved, saved && land?.textures], () => {
      if (!saved || !land) return [button({ class: "primary" }, save, "Save, and show the lines")];
      const showFolder = button(
        { class: "small" },
        () => api.post("show-folder", saved.name),
        "Show the folder",
      );
      return [
        steps(
          step(words("", "Saved in ", strong(saved.folder)), showFolder),
          ...(isEstate ? estateSteps(saved) : regionSteps(saved, land, work)),
        ),
        ...saved.notes
          .filter((note) => !land.notes.includes(note))
          .map((note) => words("caution", note)),
        words("muted", "These paths are on this computer. ", saved.versionNote),
      ];
    });
  };
  studio.watch(update);
  return box("stack", location, list);
}
