// Step 1: the kind of land, its seed and its size.

import { splitOffSculpting } from "../core/edits.js";
import { choosePreset, nameOf, randomSeed } from "../core/work.js";
import { openMyRegion } from "../sim/open.js";
import { box, element, icon, rebuilder, strong, words } from "../ui/dom.js";
import { button, field, iconButton, segments, tile, typedInput } from "../ui/widgets.js";
import { estate } from "./estate.js";
import { notes } from "./notes.js";
import { openedFile } from "./opened-file.js";

/** @import { Studio } from "../core/types.js" */

const CARD_PIXELS = 144;
const STRIP = { tiles: 5, pixels: CARD_PIXELS };

/** @param {Studio} studio */
function presetCards({ library, store, shown, thumbnails, watch }) {
  const cards = library.presets.map(({ name, summary }) => {
    const choose = () =>
      store.change((work) => {
        // A second click on the same card must not undo the shaping.
        if (work.recipe.preset === name) delete work.opened;
        else choosePreset(work, name, shown.now.controls);
      });
    return { name, ...tile({ title: summary }, choose, name) };
  });
  watch(() => {
    for (const { name, root, image } of cards) {
      root.ariaPressed = String(!store.work.opened && store.work.recipe.preset === name);
      // One small region shows the kind of land best, and soonest.
      const { version, seed } = store.work.recipe;
      thumbnails.fill(image, { recipe: { version, seed, preset: name } }, CARD_PIXELS);
    }
  });
  return box("tiles", ...cards.map(({ root }) => root));
}

/**
 * The strip stands still while one of its seeds is chosen, so that they can be compared.
 * @param {Studio} studio
 */
function seedStrip({ library, store, shown, thumbnails, watch }) {
  /** @type {string[]} */
  let seeds = [];
  const tiles = Array.from({ length: STRIP.tiles }, (_, index) =>
    tile({}, () => store.change(({ recipe }) => (recipe.seed = seeds[index]))),
  );
  watch(() => {
    // Sculpting would hardly show in so small a picture, and each stroke would make all five again.
    const work = splitOffSculpting(library, store.work).unsculpted;
    const { seed } = work.recipe;
    if (work.opened || shown.now.refusal || !/^\d+$/.test(seed)) return;
    if (!seeds.includes(seed))
      seeds = tiles.map((_, step) => String(BigInt.asUintN(64, BigInt(seed) + BigInt(step))));
    tiles.forEach(({ root, image }, index) => {
      Object.assign(root, {
        ariaLabel: `Variation ${seeds[index]}`,
        title: seeds[index],
        ariaPressed: String(seeds[index] === seed),
      });
      thumbnails.fill(
        image,
        { ...work, recipe: { ...work.recipe, seed: seeds[index] } },
        STRIP.pixels,
      );
    });
  });
  return box(
    "field",
    element("span", {}, "Others like it"),
    box("tiles", ...tiles.map(({ root }) => root)),
  );
}

/** @param {Studio} studio */
function seedAndSize({ library, store, shown, watch }) {
  const seed = typedInput(
    store,
    { min: 0, step: 1 },
    ({ recipe }, text) => (recipe.seed = text || recipe.seed),
  );
  const shuffle = iconButton(
    "dice",
    "Shuffle",
    () => store.change(({ recipe }) => (recipe.seed = randomSeed())),
    "square",
  );
  const size = element(
    "select",
    {},
    ...library.sizes.map((metres) =>
      element("option", { value: metres }, `${metres} × ${metres} m`),
    ),
  );
  size.addEventListener("change", () =>
    store.change(({ recipe }) => (recipe.size = Number(size.value))),
  );
  const sizeField = field("Size", size);
  watch(() => {
    const { recipe, estate } = store.work;
    seed.show(recipe.seed);
    seed.input.ariaInvalid = String(shown.now.refusal?.setting === "seed");
    size.value = String(recipe.size ?? library.sizes[0]);
    size.disabled = Boolean(recipe.keep_builds);
    // Region files give their own sizes.
    sizeField.children[0].textContent = estate ? "Size of each region" : "Size";
    sizeField.hidden = Boolean(estate?.files);
  });
  return box("pair", box("row", field("Seed", seed.input), shuffle), sizeField);
}

/** @param {Studio} studio */
function sourceCard({ store, watch }) {
  const root = box("stack");
  const rebuild = rebuilder(root);
  watch(() => {
    const { source } = store.work.recipe;
    rebuild(source, () => {
      if (!source) return [];
      const options = [
        { value: "sketch", text: "Sketch" },
        { value: "map", text: "Map" },
        { value: "ink", text: "Ink" },
        { value: "terrain", text: "Heights" },
      ];
      const kind = segments("How the file is taken", options, (value) =>
        store.change(({ recipe }) => (recipe.source.from_as = value)),
      );
      kind.show(source.from_as);
      const stop = iconButton("close", "Stop growing from this file", () =>
        store.change(({ recipe }) => delete recipe.source),
      );
      return [
        box(
          "card stack",
          box("row", words("grow name", "Grown from ", strong(nameOf(source.file))), stop),
          kind.root,
        ),
      ];
    });
  });
  return root;
}

/** @param {Studio} studio */
export function choose(studio) {
  const forAFile = box(
    "stack",
    openedFile(studio),
    notes(studio, (work) => Boolean(work.opened), "muted"),
    element("h3", {}, "Or make new land"),
  );
  const making = box(
    "stack",
    seedStrip(studio),
    seedAndSize(studio),
    estate(studio),
    sourceCard(studio),
    notes(studio, (work) => !work.opened && Boolean(work.estate?.files), "caution"),
  );
  studio.watch(() => {
    making.hidden = Boolean(studio.store.work.opened);
    forAFile.hidden = !making.hidden;
  });
  const mine = button(
    { title: "Start from a region that is running on this computer" },
    () => openMyRegion(studio),
    icon("viewer"),
    "Open my region",
  );
  return box("stack", mine, forAFile, presetCards(studio), making);
}
