// Step 1: the region, the kind of land and its seed.

import { splitOffSculpting } from "../core/edits.js";
import { groundFile, nameOf, plainWork, randomSeed } from "../core/work.js";
import { box, element, rebuilder, strong, words } from "../ui/dom.js";
import { field, iconButton, segments, tile, typedInput } from "../ui/widgets.js";
import { estate } from "./estate.js";
import { notes } from "./notes.js";
import { openedFile } from "./opened-file.js";
import { placeCard } from "./place.js";

/** @import { Studio } from "../core/types.js" */

const CARD_PIXELS = 144;
const STRIP = { tiles: 5, pixels: CARD_PIXELS };

/** @param {Studio} studio */
function presetCards({ library, store, thumbnails, act, watch }) {
  const cards = library.presets.map(({ name, summary }) => {
    const choose = () => act({ kind: "choosePreset", preset: name });
    const card = tile({ title: summary }, choose, name);
    // Another seed's land stands in, until this one's has been made.
    card.image.src = `cards/${name}.jpg`;
    return { name, ...card };
  });
  watch(() => {
    for (const { name, root, image } of cards) {
      root.ariaPressed = String(!groundFile(store.work) && store.work.design.preset === name);
      // One small region shows the kind of land best, and soonest.
      thumbnails.fill(image, plainWork(name, store.work.design.seed), CARD_PIXELS);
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
    tile({}, () => store.change(({ design }) => (design.seed = seeds[index]))),
  );
  watch(() => {
    // Sculpting would hardly show in so small a picture, and each stroke would make all five again.
    const work = splitOffSculpting(library, store.work).unsculpted;
    const { seed } = work.design;
    if (work.design.opened || shown.now.refusal || !/^\d+$/.test(seed)) return;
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
        { ...work, design: { ...work.design, seed: seeds[index] } },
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
function seedField({ store, shown, watch }) {
  const seed = typedInput(
    store,
    { min: 0, step: 1 },
    ({ design }, text) => (design.seed = text || design.seed),
  );
  const shuffle = iconButton(
    "dice",
    "Shuffle",
    () => store.change(({ design }) => (design.seed = randomSeed())),
    "square",
  );
  watch(() => {
    seed.show(store.work.design.seed);
    seed.input.ariaInvalid = String(shown.now.refusal?.setting === "seed");
  });
  return element(
    "div",
    { class: "row seed", "data-setting": "seed" },
    field("Seed", seed.input),
    shuffle,
  );
}

/** @param {Studio} studio */
function sourceCard({ store, watch }) {
  const root = box("stack");
  const rebuild = rebuilder(root);
  watch(() => {
    const { source } = store.work.design;
    rebuild(source, () => {
      if (!source) return [];
      const options = [
        { value: "sketch", text: "Sketch" },
        { value: "map", text: "Map" },
        { value: "ink", text: "Ink" },
        { value: "terrain", text: "Heights" },
      ];
      const kind = segments("How the file is taken", options, (value) =>
        store.change(({ design }) => {
          // Only heights can be taken as they are.
          if (design.source)
            design.source = {
              ...design.source,
              from_as: value,
              as_it_is: false,
              own_ground: false,
            };
        }),
      );
      kind.show(source.from_as);
      const stop = iconButton("close", "Stop growing from this file", () =>
        store.change(({ design }) => (design.source = null)),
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
    notes(studio, (work) => Boolean(work.design.opened), "muted"),
    element("h3", {}, "Or make new land"),
  );
  const making = box(
    "stack",
    seedStrip(studio),
    seedField(studio),
    estate(studio),
    sourceCard(studio),
    notes(studio, (work) => Boolean(work.design.source && !work.place.estate?.files), "good"),
    notes(studio, (work) => Boolean(work.place.estate?.files), "caution"),
  );
  studio.watch(() => {
    making.hidden = Boolean(studio.store.work.design.opened);
    forAFile.hidden = !making.hidden;
  });
  return box("stack", placeCard(studio), forAFile, presetCards(studio), making);
}
