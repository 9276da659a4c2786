// The click beside the intended one must not drop what the owner asked to keep.

import assert from "node:assert/strict";
import { draw, ground, sameAsItsRecipe } from "./editing.js";
import { openRegion, sees, simulatorTest } from "./simulator.js";
import { fixture, sameBytes, studioTest } from "./support.js";

const HOUSE = [60, 180];
const TOWER = [190, 70];

async function open(tab, path) {
  await tab.field("Open a file").setInputFiles(path);
  await tab.button("Grow new land from it").waitFor();
  await tab.settled();
}

studioTest(
  "an opened archive keeps its builds through a card, a new water level, a brush and other files",
  async ({ tab, desk }) => {
    await tab.press("Sea");
    await draw(tab, [128, 128]);
    await open(tab, fixture("opensim/village.oar"));
    await tab.step("Shape");
    await sees(tab, "3 kept");
    const old = await ground(tab);
    const keepsItsBuilds = async (after) => {
      const now = await ground(tab);
      for (const build of [HOUSE, TOWER]) assert.equal(now(...build), old(...build), after);
      return now;
    };
    await tab.type("Water level", 21);
    await tab.press("Raise");
    await draw(tab, [30, 180], [100, 180]);
    assert.ok((await keepsItsBuilds("a brush"))(95, 180) > old(95, 180) + 1);
    await tab.press("mountains");
    const fresh = await keepsItsBuilds("a card");
    // New land may cross the old at any one place.
    assert.ok([32, 80, 128, 176, 224].some((x) => Math.abs(fresh(x, 20) - old(x, 20)) > 1));
    const recipe = String(await sameAsItsRecipe(tab, desk));
    assert.ok(
      /water = 21\b/.test(recipe) &&
        !recipe.includes('tool = "sea"') &&
        !recipe.includes("[source]"),
    );

    await tab.field("Open a file").setInputFiles(fixture("opensim/marker.png"));
    await tab.press("Fit it to this region");
    await tab.press("Repair all");
    await keepsItsBuilds("a repaired file");
    await tab.press("Grow new land from it");
    await keepsItsBuilds("growing");
    await tab.step("Choose");
    await tab.radio("An estate").check();
    await sees(tab, "This estate does not keep your builds");
    await tab.radio("One region").check();
    await keepsItsBuilds("an estate");
    assert.equal(await tab.field("Water level").inputValue(), "21");
  },
);

studioTest(
  "a card keeps an archive's size and water, and a tool leaves an 8-bit picture as it is",
  async ({ tab, desk }) => {
    desk.run("generate --size 512 --water 25 --seed 1 -o big.oar");
    await tab.type("Seed", 8);
    await open(tab, desk.path("big.oar"));
    await tab.press("mountains");
    desk.run("generate --preset mountains --size 512 --water 25 --seed 8 -o a.r32");
    sameBytes(await tab.download(".r32"), desk.read("a.r32"), "the new land");

    await open(tab, fixture("opensim/marker.png"));
    const before = await tab.download(".r32");
    await tab.press("Raise");
    sameBytes(await tab.download(".r32"), before, "the picture");
  },
);

simulatorTest(
  "a running region keeps its borders through a brush and a card",
  async ({ tab, double }) => {
    await openRegion(tab, double, "Home");
    assert.equal(await tab.view.locator("img").count(), 3, "its neighbours are drawn");
    const old = await ground(tab);
    await tab.press("Raise");
    await draw(tab, [250, 120], [250, 140]);
    for (const next of ["mountains", "isles"]) {
      const now = await ground(tab);
      for (let along = 0; along < 256; along += 5)
        assert.ok(Math.abs(now(255, along) - old(255, along)) < 0.3, `before ${next}, at ${along}`);
      await tab.press(next);
    }
  },
);

studioTest(
  "a dragged road and a levelled site outlive a new seed and a river",
  async ({ tab, desk }) => {
    await tab.type("Seed", 7);
    await tab.press("Road");
    await draw(tab, [100, 135], [130, 120], [165, 125]);
    await draw(tab, [40, 40], [70, 45]);
    await tab.press("Flatten");
    await draw(tab, [190, 180], [215, 180]);
    await tab.type("Level to", 31.5);
    await draw(tab, [60, 200], [70, 200]);
    await tab.press("River");
    await draw(tab, [65, 240], [65, 160]);
    for (const seed of [3, 4]) {
      await tab.type("Seed", seed);
      const now = await ground(tab);
      assert.ok(now(200, 180) > 20 && now(130, 120) > 20 && now(65, 200) === 31.5, `seed ${seed}`);
    }
    assert.equal(String(await sameAsItsRecipe(tab, desk)).match(/tool = "road"/g).length, 2);

    await tab.press("Start from open sea");
    await tab.press("Keep them");
    assert.ok((await ground(tab))(200, 180) > 20);
  },
  { preset: "hills" },
);

studioTest(
  "what lies outside a smaller size can be removed, after a reload too",
  async ({ tab, desk }) => {
    await tab.type("Seed", 2);
    await tab.select("Size", "512");
    await tab.settled();
    await tab.press("Raise");
    await draw(tab, [200, 200]);
    await tab.select("Size", "256");
    await sees(tab, "1 edit lies outside");
    await tab.page.reload();
    await tab.press("Remove what lies outside");
    desk.run("generate --seed 2 -o a.r32");
    sameBytes(await tab.download(".r32"), desk.read("a.r32"), "the land");
  },
);

studioTest(
  "an idle control says why, and the others do what they say",
  async ({ tab, desk }) => {
    await tab.type("Seed", 3);
    await tab.step("Shape");
    await sees(tab, "no effect on a river with no sea side");
    assert.ok(await tab.page.getByRole("slider", { name: "Ruggedness" }).isDisabled());
    await tab.type("Land", 70);
    await tab.press("Sea to the south");
    assert.ok(await tab.page.getByRole("slider", { name: "Ruggedness" }).isEnabled());
    await tab.page.getByText("More", { exact: true }).click();
    const limit = tab.page.getByRole("slider", { name: "Steepest slope" });
    const top = await limit.getAttribute("max");
    assert.equal(await limit.inputValue(), top);
    await limit.fill("20");
    await limit.fill(top);
    desk.run("generate --preset river --seed 3 --sea south --land 0.7 -o a.r32");
    sameBytes(await tab.download(".r32"), desk.read("a.r32"), "the land");
    await tab.select("Outline", "none");
    await sameAsItsRecipe(tab, desk);
  },
  { preset: "river" },
);

studioTest(
  "the viewer's steps name the newest file, and cure a sea floor below 0 m",
  async ({ tab }) => {
    await tab.step("Shape");
    await tab.page.getByText("More", { exact: true }).click();
    await tab.type("Sea floor", -6);
    await tab.step("Use");
    await sees(tab, "This land is 256 × 256 m, and your region must be that size");
    const getFile = async () => {
      await tab.step("Use");
      const [file] = await Promise.all([
        tab.page.waitForEvent("download"),
        tab.button("Get the file to upload").click(),
      ]);
      await sees(tab, `Upload ${file.suggestedFilename()}`);
      return file.suggestedFilename();
    };
    await tab.press("Raise the sea floor to 0 m");
    const first = await getFile();
    await tab.type("Land", 55);
    assert.notEqual(await getFile(), first);
  },
);
