import assert from "node:assert/strict";
import { copyFileSync, writeFileSync } from "node:fs";
import { sameAsItsRecipe } from "./editing.js";
import { sees } from "./simulator.js";
import { fixture, sameBytes, studioTest } from "./support.js";

const open = (tab, name) => tab.field("Open a file").setInputFiles(fixture(name));

studioTest(
  "a square is dragged over a survey, and gives the command line's model of that part",
  async ({ tab, desk }) => {
    await open(tab, "brought/zstd.tif");
    await tab.press("Choose the part you want");
    await tab.page.getByText("1,536 m a side on the ground").waitFor();
    const { x, y, width, height } = await tab.page.locator(".part-picker").boundingBox();
    const drag = async (from, to) => {
      await tab.page.mouse.move(x + from[0] * width, y + from[1] * height);
      await tab.page.mouse.down();
      await tab.page.mouse.move(x + to[0] * width, y + to[1] * height, { steps: 2 });
      await tab.page.mouse.up();
    };
    await drag([0.5, 0.5], [0.05, 0.05]);
    await drag([0.585, 0.585], [0.5, 0.5]);
    await tab.page.getByText(/^1,2[789]\d m a side on the ground/).waitFor();
    await tab.page.getByRole("dialog").getByRole("combobox").selectOption("512");
    await tab.press("Use this part");

    copyFileSync(fixture("brought/zstd.tif"), desk.path("a.tif"));
    desk.run("convert a.tif --crop 0,128,128,128 --size 512 --real-place -o a.r32");
    sameBytes(await tab.download(".r32"), desk.read("a.r32"), "the north-west quarter");

    // The height stays when the part is chosen again.
    await tab.step("Choose");
    await tab.page.getByRole("spinbutton", { name: "Height", exact: true }).fill("2.5");
    await tab.press("Choose another part");
    await tab.press("Use this part");
    desk.run(
      "convert a.tif --crop 0,128,128,128 --size 512 --real-place --exaggerate 2.5 -o a.r32",
    );
    sameBytes(await tab.download(".r32"), desk.read("a.r32"), "the taller model");
    await tab.press("Grow new land from it");
    await tab.page.getByText("zstd-fixed.r32").first().waitFor();
  },
);

studioTest(
  "a real place takes the size of the region that it is for, or else the size that is picked",
  async ({ tab, desk }) => {
    copyFileSync(fixture("downloads/l3dt.hfz"), desk.path("a.hfz"));
    await open(tab, "downloads/l3dt.hfz");
    await tab.press("Repair all");
    await tab.select("Size", "512");
    await sees(tab, "Repaired.");
    await tab.settled();
    desk.run("convert a.hfz --size 512 --real-place -o a.r32");
    sameBytes(await tab.download(".r32"), desk.read("a.r32"), "the larger model");

    await open(tab, "opensim/village.oar");
    await tab.button("Make new land around its builds").waitFor();
    await open(tab, "downloads/l3dt.hfz");
    await tab.press("Fit it to this region");
    await tab.press("Choose the part you want");
    assert.ok(await tab.page.getByRole("dialog").getByRole("combobox").isDisabled());
    await tab.press("Use this part");
    assert.equal((await tab.download(".r32")).length, 4 * 256 * 256);
  },
);

studioTest("Help opens the manual, with its pictures", async ({ tab }) => {
  const opening = tab.page.context().waitForEvent("page");
  await tab.page.getByRole("link", { name: "Help" }).click();
  const help = await opening;
  await help.getByRole("link", { name: "My first region" }).click();
  await help.getByRole("heading", { name: "1. Choose the land" }).waitFor();
  await help
    .locator("main img")
    .first()
    .evaluate((picture) => picture.decode());
});

studioTest(
  "a grid with its header, and neighbouring tiles, are opened together",
  async ({ tab, desk }) => {
    await open(tab, "downloads/envi.bil");
    await sees(tab, "envi.hdr");
    const pair = ["hdr", "bil"].map((ending) => fixture(`downloads/envi.${ending}`));
    await tab.field("Open a file").setInputFiles(pair);
    await sees(tab, "96 × 80");

    const tiles = [0, 1].map((column) => {
      const row = Array.from({ length: 20 }, (_, x) => Math.max(0, 20 * column + x - 18)).join(" ");
      const header = `ncols 20\nnrows 40\nxllcorner ${200 * column}\nyllcorner 0\ncellsize 10\n`;
      writeFileSync(desk.path(`${column}.asc`), header + `${row}\n`.repeat(40));
      return desk.path(`${column}.asc`);
    });
    await tab.field("Open a file").setInputFiles(tiles);
    await sees(tab, "40 × 40");
    await tab.press("Repair all");
    desk.run("convert 0.asc 1.asc --size 256 --real-place --deterrace -o a.r32");
    sameBytes(await tab.download(".r32"), desk.read("a.r32"), "the joined coast");

    desk.run("generate --from 0.asc --from 1.asc --real-place --save-recipe a.toml -o a.r32");
    await tab.field("Open a file").setInputFiles([desk.path("a.toml"), ...tiles]);
    await sees(tab, "Grown from");
    await tab.settled();
    sameBytes(await tab.download(".r32"), desk.read("a.r32"), "the recipe of two tiles");
  },
);

studioTest(
  "a unit in doubt is asked about, and a map grows the land that the command line grows",
  async ({ tab, desk }) => {
    await open(tab, "other-tools/feet.tif");
    await tab.press("Heights in feet");
    await tab.button("Choose the part you want").waitFor();

    await open(tab, "brought/blue-green.png");
    await tab.press("A map: blue is water");
    await tab.type("Seed", 3);
    copyFileSync(fixture("brought/blue-green.png"), desk.path("a.png"));
    desk.run("generate --from a.png --seed 3 -o a.r32");
    sameBytes(await tab.download(".r32"), desk.read("a.r32"), "the grown map");
  },
);

studioTest(
  "a larger neighbour is placed along the border, and an old recipe keeps its reading",
  async ({ tab, desk }) => {
    desk.run("generate --preset hills --seed 1 --size 512 -o big.r32");
    await tab.step("Shape");
    await tab.page.getByText("Neighbours", { exact: true }).click();
    await tab.field("Neighbour to the west").setInputFiles(desk.path("big.r32"));
    await tab.page
      .getByRole("dialog")
      .getByRole("combobox")
      .selectOption({ label: "256 m further south than yours" });
    await tab.press("Fit to it");
    assert.match(String(await sameAsItsRecipe(tab, desk)), /offset = -256/);

    const old = fixture("recipes/misread-scaled.toml");
    await tab.field("Open a file").setInputFiles([old, fixture("brought/scaled.tif")]);
    await tab.press("Open it by itself");
    await sees(tab, "now reads this file better");
    await tab.settled();
    assert.match(String(await sameAsItsRecipe(tab, desk)), /version = 1/);
  },
);
