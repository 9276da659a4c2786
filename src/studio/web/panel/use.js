// Step 3: getting the land into a region, by whichever way the owner has.

import { simRoute } from "../sim/route.js";
import { box, element, icon, rebuilder, strong, words } from "../ui/dom.js";
import { button, copyable, drawer, segments } from "../ui/widgets.js";
import { consoleRoute } from "./console-route.js";
import { download, downloads } from "./downloads.js";
import { step, steps, valuesToEnter } from "./steps.js";

/** @import { Land, Studio } from "../core/types.js" */

const ROUTES = [
  { value: "sim", text: "This PC", icon: "send" },
  { value: "viewer", text: "Viewer", icon: "viewer" },
  { value: "console", text: "Console", icon: "console" },
  { value: "host", text: "A host", icon: "host" },
];

/**
 * @param {Studio} studio
 * @param {Land} land
 */
function viewerRoute(studio, land) {
  const values = valuesToEnter(land, studio.store.work);
  return [
    steps(
      step(
        button(
          { class: "primary" },
          () => download(studio, "raw"),
          icon("down"),
          land.regions ? "Get the ZIP, and unpack it" : "Get the file to upload",
        ),
      ),
      step(
        words(
          "",
          land.regions
            ? "Stand in each region in turn; its file is named after its location. "
            : "Stand in your region. ",
          "Open the ",
          strong("Region/Estate"),
          " panel, and its ",
          strong("Terrain"),
          " tab.",
        ),
      ),
      step(
        words(
          "",
          strong("First download the RAW terrain that is there now."),
          " It is your only way back.",
        ),
      ),
      step(
        words(
          "",
          "Upload ",
          strong(land.regions ? "that region's new .raw" : `${land.stem}.raw`),
          " on that tab.",
        ),
      ),
      values && step(words("", "On the same tab, set ", ...values)),
    ),
    land.versionNote && words("muted", land.versionNote),
  ];
}

/**
 * @param {Studio} studio
 * @param {Land} land
 */
function hostRoute(studio, land) {
  const values = valuesToEnter(land, studio.store.work);
  const stem = land.regions ? "region-X-Y" : land.stem;
  /** @param {string} what */
  const request = (what) =>
    land.regions
      ? `Please back up each region, select it, and load ${what} that is named after its location X,Y. The ZIP's other files are not needed.`
      : `Please back up my region, select it, and load ${what}:`;
  const archive = drawer(
    "If your host takes only archives",
    button(
      {},
      () => download(studio, "oar"),
      icon("down"),
      land.regions ? "Get the ZIP of archives" : "Get the archive",
    ),
    copyable(
      [request("only the terrain of the .oar file"), `${studio.library.loadArchive} "${stem}.oar"`],
      "the request for an archive",
      "letter",
    ),
    words(
      "caution",
      "That line erases the region's telehub and its spawn points, so you would have to set them again. Loaded any other way, an archive deletes every object in the region.",
    ),
    words("muted", land.archiveNote),
  );
  return [
    steps(
      step(
        button(
          { class: "primary" },
          () => download(studio, "r32"),
          icon("down"),
          land.regions ? "Get the ZIP" : "Get the terrain file",
        ),
      ),
      step(
        words("", "Send it to your host, with these words:"),
        copyable(
          [request("the .r32 terrain file"), `terrain load "${stem}.r32"`],
          "the request",
          "letter",
        ),
      ),
      values &&
        step(
          words(
            "",
            "Afterwards, on the Terrain tab of your viewer's Region/Estate panel, set ",
            ...values,
          ),
        ),
    ),
    land.versionNote && words("muted", land.versionNote),
    box("drawers", archive.root),
  ];
}

/** @param {Studio} studio */
export function use(studio) {
  const { store, shown } = studio;
  /** @type {string | null} Until the owner picks one, it goes by what is known of them. */
  let picked = null;
  const [byFile, byConsole, bySim] = [box("stack"), consoleRoute(studio), simRoute(studio)];
  const rebuild = rebuilder(byFile);
  const update = () => {
    const { land } = shown.now;
    const route = picked ?? (store.work.region || studio.library.opensim ? "sim" : "viewer");
    question.show(route);
    bySim.hidden = route !== "sim";
    builds.hidden = route === "sim" || Boolean(!store.work.opened && store.work.recipe.keep_builds);
    byConsole.hidden = route !== "console";
    const subject = land && [
      route,
      land.stem,
      land.water,
      land.knowsWater,
      land.textures,
      land.versionNote,
      Boolean(store.work.opened),
    ];
    rebuild(subject, () =>
      !land || ["console", "sim"].includes(route)
        ? []
        : (route === "viewer" ? viewerRoute : hostRoute)(studio, land),
    );
  };
  const question = segments("How do you reach your region?", ROUTES, (value) => {
    picked = value;
    update();
  });
  const builds = words(
    "muted",
    "Your builds stay where they are, so new ground may bury them or leave them in the air.",
  );
  question.root.classList.add("routes");
  studio.watch(update);
  return box(
    "stack",
    element("h3", {}, "How do you reach your region?"),
    question.root,
    bySim,
    byFile,
    byConsole,
    builds,
    downloads(studio),
  );
}
