import assert from "node:assert/strict";
import { draw, ground, sameAsItsRecipe } from "./editing.js";
import { colourAt, studioTest } from "./support.js";

const shows = (tab, text) => tab.page.getByText(text).locator("visible=true").first().waitFor();

async function onLevelLand(tab) {
  await tab.type("Seed", 1);
  await tab.type("Height", 26);
  await tab.press("Flatten");
  await tab.type("Level to", 30);
  await tab.type("Width, typed", 400);
  await draw(tab, [128, 128]);
  await tab.step("Shape");
  await tab.page.getByText("More", { exact: true }).click();
  await tab.field("Protect sites and borders").uncheck();
  await tab.step("Lay out");
}

studioTest(
  "a plot is dragged on the grid, then moved, resized, copied and deleted",
  async ({ tab, desk }) => {
    await onLevelLand(tab);
    await tab.press("Plot");
    await tab.type("Level to", 33.5);
    await tab.type("Bank, typed", 90);
    await draw(tab, [63, 65], [95, 89]);
    await shows(tab, "32 × 24 m · 768 m²");
    await tab.type("Name", "<b>Quay</b>");
    await shows(tab, "<b>Quay</b>");

    await tab.press("Select");
    await draw(tab, [80, 76], [121, 76]);
    await draw(tab, [136, 88], [144, 104]);
    await shows(tab, "40 × 40 m · 1,600 m²");
    await tab.type("South edge", 100);
    await tab.press("Copy");
    await shows(tab, "2 plots · 3,200 m²");
    await tab.press("Copy");
    await shows(tab, "3 plots · 4,800 m²");
    await tab.press("Delete");
    // A click beside every edit lets go, and a second Delete then takes nothing.
    await tab.view.press("Delete");
    await shows(tab, "2 plots · 3,200 m²");
    const list = (await tab.download("the list of plots")).toString();
    assert.match(
      list,
      /1,"<b>Quay<\/b>",1600,124,120,33.5,104,100,144,140,\r\n2,"Plot 2",1600,168,120,33.5/,
    );
    const at = await ground(tab);
    assert.deepEqual([at(104, 100), at(144, 140), at(103, 100), at(80, 76)], [33.5, 33.5, 30, 30]);
    await sameAsItsRecipe(tab, desk);
  },
);

studioTest(
  "an edit that does not fit is named, stays out of the files, and can be mended",
  async ({ tab, desk }) => {
    await onLevelLand(tab);
    await tab.press("Plot");
    for (const corner of [
      [40, 40],
      [100, 100],
      [100, 40],
      [40, 100],
      [40, 40],
    ])
      await draw(tab, corner);
    await shows(tab, /Edit 2 \(plot\): its outline crosses itself near 70,70/);
    await sameAsItsRecipe(tab, desk);
    await shows(tab, /Edit 2 \(plot\) does not fit the land, so it is left out/);
    await tab.press("Change it");
    await draw(tab, [40, 100], [72, 20]);
    await shows(tab, /^1 plot · /);
    assert.ok(await tab.button("Change it").isHidden());

    await tab.press("Pond");
    await tab.type("Water at", 40);
    await draw(tab, [180, 180]);
    await shows(tab, /Edit 3 \(pond\): it has no rim/);
    await tab.type("Water at", "");
    await shows(tab, "Water at 29.7 m");
    // A second click takes hold of that pond, and digs no other.
    await draw(tab, [182, 181]);
    assert.equal((await sameAsItsRecipe(tab, desk)).toString().match(/"pond"/g).length, 1);
  },
);

studioTest(
  "a street makes room for a road that is drawn later, and the ruler measures",
  async ({ tab, desk }) => {
    await onLevelLand(tab);
    await tab.press("Street");
    await draw(tab, [21, 127], [217, 133]);
    await shows(tab, /^20 plots · 196 m long/);
    await tab.press("Road");
    await draw(tab, [108, 130], [108, 220]);
    await shows(tab, /^19 plots · 7,296 m²/);
    await tab.press("Undo");
    await shows(tab, /^20 plots · 7,680 m²/);
    await tab.press("Find a way");
    for (const end of [
      [30, 200],
      [30, 60],
    ])
      await draw(tab, end);
    await shows(tab, /^Grade 0%.* 14\d m long/);
    await tab.press("Ruler");
    await draw(tab, [100, 20], [130, 60]);
    await shows(tab, /^(49|50)\.\d m · 0\.0 m up · 0%/);
    assert.match(
      (await sameAsItsRecipe(tab, desk)).toString(),
      /\[\[20, 128\], \[216, 128\]\][^]*find_way = true/,
    );
    await tab.step("Use");
    await shows(tab, /but no plants, rocks, road surfaces, inland water or parcels/);
  },
);

studioTest(
  "a pond's water is drawn, and the plan has other colours",
  async ({ tab }) => {
    await tab.type("Seed", 1);
    await tab.select("Climate", "desert");
    await tab.press("From above");
    await tab.page.waitForTimeout(1500);
    const dry = await colourAt(tab, 0.5, 0.5);
    await tab.press("Pond");
    await tab.type("Width, typed", 60);
    await tab.view.click();
    await tab.settled();
    await tab.press("Done");
    const wet = await colourAt(tab, 0.5, 0.5);
    assert.ok(dry[0] > dry[2] + 20 && wet[2] > wet[0] + 10, `${dry} ${wet}`);
    const ground = await colourAt(tab, 0.4, 0.35);
    await tab.radio("Plan").locator("..").click();
    await shows(tab, "Contours every 1 m");
    await tab.page.waitForTimeout(1500);
    const plan = await colourAt(tab, 0.4, 0.35);
    assert.ok(plan[1] - plan[0] > ground[1] - ground[0] + 10, `${ground} ${plan}`);
  },
  { in3d: true, preset: "plains" },
);

studioTest(
  "what is typed goes to the edit that was just made, and a height to no other",
  async ({ tab, desk }) => {
    await onLevelLand(tab);
    await tab.press("Quay");
    await draw(tab, [20, 20], [60, 40]);
    await tab.type("Level to", 22);
    await draw(tab, [160, 20], [200, 40]);
    await shows(tab, "800 m² · level at 30.0 m");
    await tab.press("Street");
    await draw(tab, [20, 128]);
    await draw(tab, [220, 128]);
    await tab.view.press("Enter");
    await tab.type("Name", "High Street");
    await tab.field("Frontage, typed").clear();
    await tab.field("Frontage, typed").pressSequentially("9999");
    await tab.field("Frontage, typed").press("Enter");
    await shows(tab, "Frontage can be from 8 to 128 m.");
    await tab.settled();
    const recipe = (await sameAsItsRecipe(tab, desk)).toString();
    assert.match(recipe, /name = "High Street"/);
    assert.match(recipe, /plots = \[16, 24\]/);
    assert.equal(recipe.match(/bank = 90/g).length, 2);
  },
);

studioTest("a slip of the hand takes back only what was meant", async ({ tab }) => {
  await onLevelLand(tab);
  await tab.press("Plot");
  await draw(tab, [160, 160], [200, 200]);
  for (const corner of [
    [40, 40],
    [100, 40],
    [100, 100],
    [60, 140],
  ])
    await draw(tab, corner);
  await tab.view.press("Control+z");
  await draw(tab, [40, 100]);
  await tab.view.press("Enter");
  await shows(tab, "2 plots · 5,200 m²");

  const { x, y, width, height } = await tab.view.boundingBox();
  await tab.page.mouse.move(x + width / 2, y + height / 2);
  await tab.page.mouse.down();
  await tab.page.mouse.move(x + width / 2 + 60, y + height / 2 + 60, { steps: 3 });
  await shows(tab, /^3 plots · /);
  await tab.page.keyboard.press("Escape");
  await tab.page.mouse.up();
  await shows(tab, "2 plots · 5,200 m²");

  await tab.press("Done");
  await tab.page.locator("#edits summary").click();
  await tab.button("Remove edit 3").dblclick();
  await tab.settled();
  await shows(tab, "1 plot · 1,600 m²");
});

studioTest(
  "a land that has less room for a street's plots says so",
  async ({ tab }) => {
    await tab.type("Seed", 1);
    await tab.type("Height", 26);
    await tab.press("Street");
    await draw(tab, [60, 128], [200, 128]);
    await shows(tab, /^\d+ plots · [\d,]+ m²/);
    await tab.step("Choose");
    await tab.press("atoll");
    await shows(tab, /This land has room for \d+ of your \d+ plots/);
  },
  { preset: "plains" },
);
