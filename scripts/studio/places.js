// Makes the manual's two places in the studio, by pointer alone, and takes their pictures and the README's:
// node scripts/studio/places.js FOLDER [town] [home-island]

import { photograph } from "./photographer.js";

/** @import { Tab } from "./driver.js" */
/** @import { Pointer } from "./pointer.js" */
/** @typedef {(tab: Tab, pointer: Pointer, picture: (name: string) => Promise<void>) => Promise<void>} Job */

/** @type {Record<string, { preset: string, seed: number, make: Job }>} */
const JOBS = {
  town: {
    preset: "bay",
    seed: 7,
    async make(tab, pointer, picture) {
      await tab.press("Quay");
      await pointer.drag([104, 168], [160, 192]);
      await tab.press("Channel");
      await pointer.drag([108, 156], [156, 156]);
      await tab.press("Street");
      await pointer.slide("Plot depth", 0.15);
      await pointer.drag([20, 228], [252, 228]);
      await pointer.drag([232, 212], [228, 96]);
      await picture("laying-out");
      await tab.press("Road");
      await pointer.drag([132, 228], [132, 190]);
      await pointer.drag([232, 228], [232, 214]);
    },
  },
  "home-island": {
    preset: "island",
    seed: 3,
    async make(tab, pointer) {
      await tab.press("Beach");
      await pointer.drag([30, 70], [60, 45], [100, 45]);
      await tab.press("Plot");
      await pointer.drag([64, 124], [92, 148]);
      await tab.press("Pond");
      await pointer.click([134, 98]);
      await tab.press("Stream");
      await pointer.drag([132, 97], [112, 78]);
      await tab.press("Find a way");
      await pointer.click([91, 136]);
      await pointer.click([134, 150]);
    },
  },
};

/** The cards of the other kinds of land are made one by one. */
const CARDS_MS = 15000;

const names = process.argv.slice(3);
for (const name of names.length > 0 ? names : Object.keys(JOBS)) {
  const { preset, seed, make } = JOBS[name];
  await photograph(async ({ tab, pointer, picture }) => {
    await tab.press(preset);
    await tab.type("Seed", seed);
    if (name === "town") await tab.page.waitForTimeout(CARDS_MS).then(() => picture("studio"));
    await tab.step("Lay out");
    await pointer.look("Plan");
    await make(tab, pointer, picture);
    await tab.press("Done");
    await pointer.look("As it arrives");
    await tab.press("From above");
    await picture(name);
  });
}
