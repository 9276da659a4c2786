// The regions next door, whose ground the new land continues.

import { capitalised, nameOf } from "../core/work.js";
import { readTerrain, upload } from "../opening/files.js";
import { box, element, icon, rebuilder, words } from "../ui/dom.js";
import { drawer, filePicker, iconButton } from "../ui/widgets.js";

/** @import { Studio } from "../core/types.js" */

/**
 * @param {Studio} studio
 * @param {string} side
 */
function sideSlot(studio, side) {
  const { store } = studio;
  const present = store.work.recipe[side];
  /** @param {File[]} files */
  const take = async (files) => {
    const [file] = await upload(studio, files);
    const read = await readTerrain(studio, file);
    if (read) store.change(({ recipe }) => (recipe[side] = { file, ...read.reading }));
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
        store.change(({ recipe }) => delete recipe[side]),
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
      "Give the terrain file of a region next to yours, of the same size. Your land will meet it without a step.",
    ),
    slots,
  );
  const rebuild = rebuilder(slots);
  studio.watch(() => {
    const files = library.sides.map((side) => store.work.recipe[side]?.file);
    rebuild(files, () => library.sides.map((side) => sideSlot(studio, side)));
    tally.textContent = library.sides.filter((_, index) => files[index]).join(", ");
    root.hidden = Boolean(store.work.estate) && !files.some(Boolean);
  });
  return root;
}
