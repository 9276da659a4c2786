// The regions next door, whose ground the new land continues.

import { capitalised, nameOf } from "../core/work.js";
import { readTerrain, upload } from "../opening/files.js";
import { actions, dialog } from "../ui/dialogs.js";
import { box, element, icon, rebuilder, words } from "../ui/dom.js";
import { button, drawer, field, filePicker, iconButton } from "../ui/widgets.js";

/** @import { Studio } from "../core/types.js" */

/**
 * Where a neighbour of another size lies along the border.
 * @param {Studio} studio
 * @param {string} side
 * @param {number} samples Along the border. A file may have one extra.
 * @returns {Promise<{ offset?: number } | null>} Null if the user gave up.
 */
async function askForOffset({ store, library }, side, samples) {
  const [unit] = library.sizes;
  const [theirs, ours] = [samples - (samples % unit), store.work.place.size ?? unit];
  if (theirs === ours || samples % unit > 1) return {};
  const [start, end] = ["north", "south"].includes(side) ? ["west", "east"] : ["south", "north"];
  const offsets = Array.from(
    { length: (theirs + ours) / unit - 1 },
    (_, step) => unit - theirs + step * unit,
  );
  const wording = (/** @type {number} */ metres) =>
    metres === 0
      ? "in line with yours"
      : `${Math.abs(metres)} m further ${metres < 0 ? start : end} than yours`;
  const choice = element(
    "select",
    {},
    ...offsets.map((metres) =>
      element("option", { value: metres, selected: metres === 0 }, wording(metres)),
    ),
  );
  return dialog(`Where does the ${side} neighbour lie?`, (answer) => [
    words("", `It is ${theirs} m long, and your region ${ours} m.`),
    field(`Its ${start} edge is`, choice),
    actions(
      answer,
      button({ class: "primary" }, () => answer({ offset: Number(choice.value) }), "Fit to it"),
    ),
  ]);
}

/**
 * @param {Studio} studio
 * @param {string} side
 */
function sideSlot(studio, side) {
  const { store } = studio;
  const present = store.work.place.neighbours[side];
  /** @param {File[]} files */
  const take = async (files) => {
    const [file] = await upload(studio, files);
    const read = await readTerrain(studio, file);
    if (!read?.inspection.size) return;
    const length = read.inspection.size[["north", "south"].includes(side) ? 0 : 1];
    const offset = await askForOffset(studio, side, length);
    if (offset !== null)
      await studio.act({
        kind: "addNeighbour",
        side,
        neighbour: { file, ...read.reading, ...offset },
      });
  };
  const caption = element(
    "span",
    { class: "name" },
    present ? nameOf(present.file) : capitalised(side),
  );
  const slot = box(
    present ? "row filled" : "row",
    filePicker(
      { "aria-label": `Neighbour to the ${side}` },
      take,
      !present && icon("plus"),
      caption,
    ),
    present &&
      iconButton("close", `Remove the neighbour to the ${side}`, () =>
        store.change(({ place }) => delete place.neighbours[side]),
      ),
  );
  slot.style.gridArea = side;
  return slot;
}

/** @param {Studio} studio */
export function neighbours(studio) {
  const { store, library } = studio;
  const slots = box("sides");
  const { root, tally } = drawer(
    "Neighbours",
    words(
      "muted",
      "Give the terrain file of a region next to yours. Your land will meet it without a step.",
    ),
    slots,
  );
  const rebuild = rebuilder(slots);
  studio.watch(() => {
    const files = library.sides.map((side) => store.work.place.neighbours[side]?.file);
    rebuild(files, () => library.sides.map((side) => sideSlot(studio, side)));
    tally.textContent = library.sides.filter((_, index) => files[index]).join(", ");
    root.hidden = Boolean(store.work.place.estate) && !files.some(Boolean);
  });
  return root;
}
