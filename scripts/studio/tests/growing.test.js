import assert from "node:assert/strict";
import { existsSync, writeFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { draw, ground, sameAsItsRecipe } from "./editing.js";
import { connect, replaceTheLand, sees, simulatorTest, undo } from "./simulator.js";
import { colourAt, fixture, savedWith, studioTest } from "./support.js";

async function openAll(tab, double) {
  await tab.press("Open my regions");
  await connect(tab, double.folder);
  await tab.button("Open 3 regions").click();
  await sees(tab, "3 regions, all kept exactly as they are");
  await tab.settled();
}

simulatorTest(
  "a region is added on the map and another remade, and no third is touched",
  async ({ tab, double, desk, before }) => {
    await openAll(tab, double);
    await tab.press("Send to my regions");
    await sees(tab, "there is nothing to send");
    await tab.step("Choose");
    await tab.button("Add a region at 999,1000").dblclick();
    await sees(tab, "3 kept, 1 to add");
    await tab.select("Size of the region at 999,1000", "512");
    await sees(tab, "overlap");
    await tab.type("Name of the region at 999,1000", "West [End]");
    await sees(tab, "cannot be called");
    await tab.type("Name of the region at 999,1000", "home");
    await sees(tab, "already. Give the new one another name");
    await tab.type("Name of the region at 999,1000", "West End");
    await tab.press("Home");
    await tab.press("hills");
    await sees(tab, "2 kept, 1 to remake, 1 to add");

    await tab.press("Send to my regions");
    await tab.press("Add them");
    await tab.press("Close");
    assert.ok(existsSync(desk.path("Open Sim/bin/Regions/simterra-999-1000.ini")));
    await tab.step("Choose");
    assert.ok(await tab.field("Name of the region at 999,1000").isDisabled());
    const started = (await double.tell("restart")).regions;
    await savedWith(tab, "West End");
    await tab.page.reload();
    await tab.settled();
    await tab.press("Send to my regions");
    await tab.page
      .getByRole("dialog", { name: "Replace the land of “West End” and “Home”?" })
      .waitFor();
    await sees(tab, "The ground stays as it is under all 3 builds");
    await replaceTheLand(tab);
    const { Home, "West End": added, ...others } = await double.regions();
    assert.deepEqual({ ...others, Home: before.Home }, before);
    assert.ok(Home.crc32 !== before.Home.crc32 && added.crc32 !== started["West End"].crc32);
    assert.equal(added.water, 21.5);
    await undo(tab);
    assert.deepEqual(await double.regions(), started);
  },
);

simulatorTest("a click on the map after a send keeps what was sent", async ({ tab, double }) => {
  await openAll(tab, double);
  await tab.press("Home");
  await tab.press("Send to my regions");
  await replaceTheLand(tab);
  for (const [square, answer, summary] of [
    ["Home", "Cancel", "2 kept, 1 to remake"],
    ["Add a region at 999,1000", "Open them again", "3 regions, all kept"],
  ]) {
    await tab.press(square);
    await tab.press(answer);
    await sees(tab, summary);
  }
  await tab.press("Add a region at 999,1000");
  await sees(tab, "3 kept, 1 to add");
});

simulatorTest("enlarging names the regions that are in the way", async ({ tab, double }) => {
  await tab.press("Open my region");
  await connect(tab, double.folder);
  await tab.page.getByRole("dialog").getByRole("button", { name: "Home" }).click();
  await sees(tab, "All land for Home");
  await tab.press("Enlarge");
  await sees(tab, /would overlap “.+” and “.+”/);
});

simulatorTest("a grown estate's recipe opens again with its map", async ({ tab, double, desk }) => {
  await openAll(tab, double);
  await tab.press("Add a region at 1002,1000");
  const map = await tab.download("map");
  writeFileSync(desk.path("a.zip"), await tab.download("recipe"));
  await tab.press("Close these regions");
  await tab.press("Close them");
  await tab.field("Open a file").setInputFiles(desk.path("a.zip"));
  await tab.step("Choose");
  await sees(tab, "3 kept, 1 to add");
  await tab.settled();
  assert.equal(crc32(await tab.download("map")), crc32(map));
});

studioTest(
  "locked ground outlasts a card, and the changes show around it",
  async ({ tab, desk }) => {
    await tab.step("Shape");
    assert.equal(await tab.button("Lock").count(), 0);
    desk.run("generate --preset plains --seed 2 -o mine.r32");
    await tab.field("Open a file").setInputFiles(desk.path("mine.r32"));
    await tab.page.getByText("Changes", { exact: true }).click();
    await sees(tab, "No ground that was there has changed");
    const old = await ground(tab);
    await tab.press("Lock");
    await draw(tab, [100, 128], [156, 128]);
    await tab.press("mountains");
    await sees(tab, "what you locked");
    await sees(tab, /Filled by up to \d\d/);
    const now = await ground(tab);
    assert.equal(now(128, 128), old(128, 128));
    assert.notEqual(now(20, 230), old(20, 230));
    assert.match(String(await sameAsItsRecipe(tab, desk)), /\[locked_ground\]/);
    await tab.field("Open a file").setInputFiles(desk.path("mine.r32"));
    await tab.button("Fit it to this region").waitFor();
  },
);

studioTest(
  "a region is enlarged around its land, with the line that moves its builds",
  async ({ tab, desk }) => {
    await tab.field("Open a file").setInputFiles(fixture("opensim/village.oar"));
    await sees(tab, "All land for village");
    const old = await ground(tab);
    for (const [place, x, y] of [
      ["Middle", 256, 256],
      ["East", 512, 256],
    ]) {
      await tab.press("Enlarge");
      await tab.press(place);
      await tab.step("Use");
      await sees(tab, `translate scene ${x} ${y} 0`);
      await tab.settled();
      assert.equal((await ground(tab))(x + 60, y + 180), old(60, 180));
    }
    assert.match(String(await sameAsItsRecipe(tab, desk)), /keep_at = \[512, 256\]/);
  },
);

studioTest(
  "the depth chart lies over the land, and follows the keel",
  async ({ tab }) => {
    await tab.page.getByText("Depth", { exact: true }).click();
    await sees(tab, "Deeper");
    await tab.type("Keel", 999);
    await sees(tab, "A keel must be from");
    await tab.type("Keel", 50);
    await sees(tab, "No water is deep enough");
    await tab.page.waitForTimeout(2000);
    const [red, , blue] = await colourAt(tab, 0.5, 0.5);
    assert.ok(red > 150 && red > blue + 25, "the land is not the chart's buff");
  },
  { in3d: true },
);
