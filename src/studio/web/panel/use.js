// Step 5: getting the land into a region, by whichever way the owner has.

import {
  exaggerationOf,
  beyondTheGround,
  dressingOf,
  knowsItsRegions,
  locksOf,
} from "../core/work.js";
import { addOffer } from "../sim/add.js";
import { simRoute } from "../sim/route.js";
import { box, element, icon, rebuilder, strong, words } from "../ui/dom.js";
import { button, segments } from "../ui/widgets.js";
import { cautions } from "./cautions.js";
import { consoleRoute } from "./console-route.js";
import { download, downloads } from "./downloads.js";
import { enlargingSteps } from "./enlarge.js";
import { hostRoute } from "./host-route.js";
import { plotFiles } from "./layout.js";
import { landingStep, step, steps, textureStep, valuesToEnter } from "./steps.js";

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
  const cure = floorCure(studio, land);
  if (cure) return [cure];
  const getTheFile = () => {
    studio.shown.update({ route: "viewer" });
    return download(studio, "raw");
  };
  return [
    beyondTheGround(land) &&
      words(
        "caution",
        `A viewer can upload the land${land.ground ? " and its ground textures" : ""}, but no ${beyondTheGround(land)}. The other ways can bring more.`,
      ),
    steps(
      step(
        button(
          { class: "primary" },
          getTheFile,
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
      textureStep(studio, land),
      landingStep(land),
    ),
    land.versionNote && words("muted", land.versionNote),
  ];
}

/**
 * The viewer's file holds no ground below 0 m.
 * @param {Studio} studio
 * @param {Land} land
 */
function floorCure({ store, act }, { figures, water }) {
  if (figures.min >= 0 || water <= 0 || store.work.design.settings.min_height === 0) return null;
  return box(
    "card stack",
    words(
      "",
      `The viewer cannot upload ground below 0 m, and this sea floor goes down to ${figures.min.toFixed(1)} m. Raising it makes the water less deep. The coast and the dry land hardly change.`,
    ),
    button(
      { class: "primary" },
      () => act({ kind: "raiseSeaFloor" }),
      "Raise the sea floor to 0 m",
    ),
  );
}

/** @param {import("../core/types.js").Place} place */
const keepsItsBuilds = (place) =>
  place.estate ? knowsItsRegions(place) : Boolean(place.builds || place.enlarged);

/**
 * @param {Land} land
 * @param {import("../core/types.js").Opened | null} opened
 */
function sizeToMatch({ extent, regions, kept, enlargement }, opened) {
  if (enlargement)
    return `This land is ${extent.join(" × ")} m, and fits your region once that is enlarged.`;
  if (regions?.some(({ isKept }) => isKept))
    return "Only the regions that you remake or add get land. The kept ones are not touched.";
  if (kept && !regions)
    return `This land is ${extent.join(" × ")} m, like the region in your archive.`;
  if (regions) return "Each file fits only a region of its own size. Check the sizes under Choose.";
  if (opened && !opened.isFitted && !exaggerationOf(opened.mends))
    return `This land has the size of your file, ${extent.join(" × ")} m, and your region must be that size too.`;
  return `This land is ${extent.join(" × ")} m, and your region must be that size too. If it is not, change the size under Choose.`;
}

/** @param {Studio} studio */
export function use(studio) {
  const { store, shown } = studio;
  const [byFile, byConsole, bySim] = [box("stack"), consoleRoute(studio), simRoute(studio)];
  const rebuild = rebuilder(byFile);
  const update = () => {
    const { land } = shown.now;
    // Until the owner picks one, it goes by what is known of them.
    const route =
      shown.now.route ?? (store.work.place.region || studio.library.opensim ? "sim" : "viewer");
    question.show(route);
    bySim.hidden = route !== "sim";
    builds.hidden = route === "sim" || keepsItsBuilds(store.work.place);
    builds.textContent = locksOf(store.work).length
      ? "The ground that you locked stays. Elsewhere, new ground may bury builds or leave them in the air."
      : "Your builds stay where they are, so new ground may bury them or leave them in the air.";
    size.textContent = land ? sizeToMatch(land, store.work.design.opened) : "";
    byConsole.hidden = route !== "console";
    const subject = land && [
      route,
      land.stem,
      land.water,
      land.knowsWater,
      land.textures,
      land.ground,
      dressingOf(land),
      land.dressing?.landings,
      land.versionNote,
      land.figures.min < 0 && [land.figures.min, store.work.design.settings.min_height],
    ];
    rebuild(subject, () =>
      !land || ["console", "sim"].includes(route)
        ? []
        : (route === "viewer" ? viewerRoute : hostRoute)(studio, land),
    );
  };
  const question = segments("How do you reach your region?", ROUTES, (route) =>
    shown.update({ route }),
  );
  const [builds, size] = [words("muted"), words("muted")];
  question.root.classList.add("routes");
  studio.watch(update);
  return box(
    "stack",
    cautions(studio),
    addOffer(studio),
    enlargingSteps(studio),
    element("h3", {}, "How do you reach your region?"),
    question.root,
    size,
    bySim,
    byFile,
    byConsole,
    builds,
    downloads(studio),
    plotFiles(studio),
  );
}
