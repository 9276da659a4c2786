// Every file that can be had, whichever way the owner reaches their region.

import * as api from "../core/api.js";
import { capitalised } from "../core/work.js";
import { box, element, icon, rebuilder, words } from "../ui/dom.js";
import { toast } from "../ui/messages.js";
import { button, copyable, drawer, field } from "../ui/widgets.js";

/** @import { DownloadKind, Studio } from "../core/types.js" */

/** The browser needs the file's address only until it has begun to save it. */
const ADDRESS_LIFE_MS = 60_000;
/** @typedef {{ kind: DownloadKind & string, text: string, title: string }} Offer */
/** @type {Offer[]} */
const TERRAINS = [
  { kind: "r32", text: ".r32", title: "Exact heights, for the console or a host" },
  { kind: "raw", text: ".raw", title: "For the viewer's upload" },
  {
    kind: "oar",
    text: ".oar",
    title: "The whole region with its dressing. It replaces everything",
  },
  { kind: "png", text: "PNG", title: "16-bit heights, for editors and game engines" },
];
/** @type {Offer[]} */
const OTHERS = [
  { kind: "map", text: "map", title: "The land from above" },
  {
    kind: "recipe",
    text: "recipe",
    title: "Every setting, to make the same land again. With its files, it is a ZIP",
  },
];

/** An estate's scripts name each file by its whole path. Left empty, it is where Windows unpacks a download. */
const folderInput = element("input", { type: "text", spellcheck: "false" });

/**
 * @param {Studio} studio
 * @param {DownloadKind} kind
 */
export async function download(studio, kind) {
  await studio.act();
  const { work } = studio.store;
  const isASet = work.place.estate && TERRAINS.some((terrain) => terrain.kind === kind);
  const folder = isASet ? folderInput.value.trim() || folderInput.placeholder : undefined;
  const { name, notes, content } = await api.download({ work, kind, folder });
  const address = URL.createObjectURL(content);
  element("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), ADDRESS_LIFE_MS);
  const news = notes.filter((note) => !studio.shown.now.land?.notes.includes(note));
  toast(
    [
      `Downloaded ${name}.`,
      ...(folder ? [`Its scripts expect it to be unpacked in ${folder}.`] : []),
      ...news,
    ].join(" "),
  );
}

/** @param {Studio} studio */
export function downloads(studio) {
  const { library, store, shown } = studio;
  const buttons = [...TERRAINS, ...OTHERS].map(({ kind, text, title }) =>
    button(
      { "aria-label": `Download ${text}`, title, name: kind },
      () => download(studio, kind),
      icon("down"),
      capitalised(text),
    ),
  );
  const style = element(
    "select",
    { "aria-label": "Style of picture" },
    ...library.scenes.map(({ name, summary }) =>
      element("option", { value: name, title: summary }, capitalised(name)),
    ),
  );
  const picture = button(
    { "aria-label": "Download picture" },
    () => download(studio, { scene: style.value }),
    icon("down"),
    "Picture",
  );
  const command = box("stack");
  const rebuild = rebuilder(command);
  const forASet = box(
    "stack",
    words("muted", "An estate comes as one ZIP, with every region, a map and the console scripts."),
    field("You will unpack it in", folderInput),
  );
  studio.watch(() => {
    forASet.hidden = !store.work.place.estate;
    folderInput.placeholder = library.downloads + (shown.now.land?.stem ?? "");
    for (const made of buttons)
      made.disabled = made.name === "recipe" && shown.now.land?.hasRecipe === false;
    const { command: line, commandNeeds: needs } = shown.now.land ?? {};
    rebuild([line, needs], () =>
      line && needs
        ? [
            copyable([line], "the command"),
            needs.length > 0 &&
              words("muted", `Run it in a folder that holds ${needs.join(", ")}.`),
          ]
        : [],
    );
  });
  return box(
    "stack",
    element("h3", {}, "All downloads"),
    forASet,
    box("downloads", ...buttons, picture, style),
    words(
      "muted",
      "PNG holds the heights, for other programs. The map and the picture, in the style beside it, are to look at.",
    ),
    box("drawers", drawer("The same land from a command line", command).root),
  );
}
