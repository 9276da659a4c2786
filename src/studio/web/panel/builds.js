// The builds whose ground is kept.

import { releasedIn, toggleRelease } from "../core/builds.js";
import { nameOf } from "../core/work.js";
import { readTerrain, upload } from "../opening/files.js";
import { actions, dialog } from "../ui/dialogs.js";
import { box, icon, rebuilder, strong, words } from "../ui/dom.js";
import { button, drawer, filePicker, iconButton } from "../ui/widgets.js";

/** @import { Build, Studio } from "../core/types.js" */

/** The others are reached by a click on the land. */
const MOST_LISTED = 30;

/**
 * @param {Studio} studio
 * @param {Build} build
 * @param {boolean} isReleased
 */
function buildRow(studio, build, isReleased) {
  const [name, verb] = [build.name || "(no name)", isReleased ? "Keep" : "Release"];
  return box(
    isReleased ? "edit faulty" : "edit",
    words("grow name", name),
    button(
      { class: "small", "aria-label": `${verb} ${name}` },
      () => toggleRelease(studio, build),
      verb,
    ),
  );
}

/** @param {Studio} studio */
async function stopKeeping(studio) {
  const isSure = await dialog("Stop keeping your builds?", (answer) => [
    words("caution", "New land may then bury them, or leave them in the air."),
    actions(
      answer,
      button({}, () => answer(true), "Stop keeping them"),
    ),
  ]);
  if (isSure) await studio.act({ kind: "stopKeepingBuilds" });
}

/** @param {Studio} studio */
export function builds(studio) {
  const { store, shown } = studio;
  /** @param {File[]} files */
  const take = async (files) => {
    const [file] = await upload(studio, files);
    const read = await readTerrain(studio, file);
    if (read) await studio.act({ kind: "keepBuilds", file, reading: read.reading });
  };
  const offer = () => [
    words(
      "muted",
      "Give an archive (.oar) of your region. The ground under everything that stands there stays exactly as it is, and the new land grows around it.",
    ),
    filePicker(
      { "aria-label": "Archive with your builds" },
      take,
      icon("plus"),
      "Choose an archive",
    ),
  ];
  const content = box("stack");
  const { root, tally } = drawer("Keep my builds", content);
  const rebuild = rebuilder(content);
  let lastFile = "";
  studio.watch(() => {
    const [file, released] = [store.work.place.builds?.file, releasedIn(store.work)];
    const { builds: all, land } = shown.now;
    const standing = all.filter(({ id, stands }) => stands && !released.includes(id)).length;
    const kept = file && land?.kept;
    if (file && file !== lastFile) root.open = true;
    lastFile = file ?? "";
    root.hidden = Boolean(store.work.place.estate || store.work.place.enlarged) && !file;
    tally.textContent =
      all.length > 0
        ? `${standing} kept${released.length > 0 ? `, ${released.length} released` : ""}`
        : "";
    rebuild([file, released, all.length, kept], () => {
      if (!file) return offer();
      const stop = () => stopKeeping(studio);
      const freed = all.filter(({ id }) => released.includes(id));
      const listed = [
        ...new Set([...all.filter(({ stands }) => stands).slice(0, MOST_LISTED), ...freed]),
      ];
      return [
        box(
          "row",
          words("grow name", "From ", strong(nameOf(file))),
          iconButton("close", "Stop keeping these builds", stop),
        ),
        kept &&
          words(
            "muted",
            `Builds found: ${kept.found}. Holding ground: ${kept.standing}, on ${kept.area.toLocaleString("en")} m².`,
            all.some(({ stands }) => !stands) && " Builds in the sky need none.",
          ),
        all.length > 0 && words("muted", "Click a build on the land to release its ground."),
        freed.length > 0 &&
          words("caution", "New land may bury a released build, or leave it in the air."),
        box("edits", ...listed.map((build) => buildRow(studio, build, freed.includes(build)))),
      ];
    });
  });
  return root;
}
