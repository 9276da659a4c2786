// The ways in for someone whose region another person runs: a letter to them, or their upload page.

import { beyondTheGround, dressingOf } from "../core/work.js";
import { box, element, icon, strong, words } from "../ui/dom.js";
import { button, copyable, drawer } from "../ui/widgets.js";
import { download } from "./downloads.js";
import { landingStep, step, steps, textureStep, valuesToEnter } from "./steps.js";

/** @import { DownloadKind, Land, Studio } from "../core/types.js" */

/**
 * @param {Studio} studio
 * @param {Land} land
 */
export function hostRoute(studio, land) {
  const stem = land.regions ? "region-X-Y" : land.stem;
  /** @param {string} what */
  const request = (what) =>
    land.regions
      ? `Please back up each region, select it, and load ${what} that is named after its location X,Y. The ZIP's other files are not needed.`
      : `Please back up my region, check that it is ${land.extent.join(" x ")} m, select it, and load ${what}:`;
  /** @type {(kind: DownloadKind, one: string, many: string, style?: string) => HTMLElement} */
  const get = (kind, one, many, style) =>
    button({ class: style }, () => download(studio, kind), icon("down"), land.regions ? many : one);
  const afterwards = (values = valuesToEnter(land, studio.store.work)) =>
    values &&
    step(
      words(
        "",
        "Afterwards, on the Terrain tab of your viewer's Region/Estate panel, set ",
        ...values,
      ),
    );
  const backUp = () =>
    step(
      words(
        "",
        strong("First save an archive of your region on your host's website, and download it."),
        " It is your only way back.",
      ),
    );

  const byPage = drawer(
    "If your host has an upload page for terrain",
    steps(
      backUp(),
      step(
        words("", "Get the kind of file that the page asks for."),
        box("pair", get("r32", "Get .r32", "ZIP of .r32"), get("raw", "Get .raw", "ZIP of .raw")),
      ),
      step(
        words(
          "",
          "Upload ",
          strong(`${stem}.r32`),
          " or ",
          strong(`${stem}.raw`),
          " there. It replaces the land, and no object.",
        ),
      ),
      afterwards(),
      textureStep(studio, land),
    ),
  );
  const intoAnEmptyRegion = steps(
    backUp(),
    step(get("oar", "Get the archive", "Get the ZIP of archives")),
    step(
      words(
        "",
        "Upload ",
        strong(`${stem}.oar`),
        " where the page restores or loads an archive, or ask your host to load it.",
      ),
    ),
  );
  const whole = box(
    "stack",
    element("h3", {}, "Or everything, into an empty region"),
    words(
      "caution",
      strong("An archive replaces the whole region."),
      ` It brings the land with its ${dressingOf(land)}, and deletes every object and parcel that you have there. Your builds are not in it.`,
    ),
    intoAnEmptyRegion,
  );
  const byArchive = drawer(
    "If your host takes only archives",
    words(
      "caution",
      strong("An archive replaces the whole region."),
      " Ours holds only land, so loading it in the usual way deletes every object that you have there.",
    ),
    steps(
      step(get("oar", "Get the archive", "Get the ZIP of archives")),
      step(
        words(
          "",
          "To keep your objects, do not use an upload page. Send your host the archive with these words:",
        ),
        copyable(
          [
            request("only the terrain of the .oar file"),
            `${studio.library.loadArchive} "${stem}.oar"`,
          ],
          "the request for an archive",
          "letter",
        ),
        words(
          "muted",
          "That line still erases the region's telehub and its spawn points, so you would have to set them again.",
        ),
      ),
    ),
    words("", "Only if nothing in the region is worth keeping, use the host's upload page:"),
    steps(
      backUp(),
      step(
        words(
          "",
          "Upload ",
          strong(`${stem}.oar`),
          " where the page restores or loads an archive.",
        ),
      ),
    ),
    words("muted", land.archiveNote),
  );
  return [
    dressingOf(land) && element("h3", {}, `Keep your builds, and get no ${beyondTheGround(land)}`),
    steps(
      step(get("r32", "Get the terrain file", "Get the ZIP", "primary")),
      step(
        words("", "Send it to your host, with these words:"),
        copyable(
          [request("the .r32 terrain file"), `terrain load "${stem}.r32"`],
          "the request",
          "letter",
        ),
      ),
      afterwards(),
      textureStep(studio, land),
      landingStep(land),
    ),
    land.versionNote && words("muted", land.versionNote),
    box("drawers", byPage.root, !dressingOf(land) && byArchive.root),
    dressingOf(land) && whole,
  ];
}
