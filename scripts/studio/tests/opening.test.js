import assert from "node:assert/strict";
import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { sameAsItsRecipe } from "./editing.js";
import { sees } from "./simulator.js";
import { fixture, sameBytes, studioTest } from "./support.js";

const HOSTILE = "<img src=x onerror=document.title='taken'>";

studioTest("a file is opened, marked, repaired and compared", async ({ tab, desk }) => {
  const heights = new Float32Array(257 * 257).map(
    (_, at) => 20 + Math.round(9 * Math.sin((at % 257) / 30) + at / 5000),
  );
  heights[100 * 257 + 60] = 95;
  writeFileSync(desk.path("old.r32"), heights);
  await tab.field("Open a file").setInputFiles(desk.path("old.r32"));
  await tab.button("Repair all").waitFor();
  await tab.settled();
  const marks = tab.view.locator(".badge");
  assert.ok((await marks.allTextContents()).includes("2"), "the spike is marked");

  await tab.press("Repair problem 2");
  desk.run("convert old.r32 --despike -o one.r32");
  sameBytes(await tab.download(".r32"), desk.read("one.r32"), "one repair");
  await tab.press("Repair all");
  desk.run(JSON.parse(desk.run("inspect old.r32 --json")).fix_all.replace("simterra ", ""));
  sameBytes(await tab.download(".r32"), desk.read("old-fixed.r32"), "every repair");
  assert.equal(await marks.count(), 0);
  await tab.step("Choose");
  await tab.radio("Before").check();
  await tab.page.getByText("95 m", { exact: true }).waitFor();
});

studioTest("an ambiguous file is asked about, with pictures", async ({ tab, desk }) => {
  desk.run("estate --layout 2x1 --at 1,1 --seed 3 --dir out");
  desk.run("estate --join out -o wide.r32");
  await tab.field("Open a file").setInputFiles(desk.path("wide.r32"));
  await tab.button("256 x 512").locator("img[src]").waitFor();
  await tab.press("512 x 256");
  await tab.page.getByText("512 × 256 m", { exact: true }).waitFor();
});

studioTest(
  "a dropped drawing grows land, and its recipe asks for the drawing again",
  async ({ tab, desk }) => {
    const drawing = fixture("../docs/pictures/sketch.png");
    await tab.type("Seed", 4);
    const dataTransfer = await tab.page.evaluateHandle(
      (bytes) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], "sketch.png"));
        return transfer;
      },
      [...readFileSync(drawing)],
    );
    await tab.view.dispatchEvent("drop", { dataTransfer });
    await tab.page.getByRole("button", { name: "A drawing: black" }).click();
    writeFileSync(desk.path("sketch.png"), readFileSync(drawing));
    desk.run("generate --seed 4 --from sketch.png -o a.r32");
    sameBytes(await tab.download(".r32"), desk.read("a.r32"), "the grown land");

    writeFileSync(desk.path("mine.toml"), await sameAsItsRecipe(tab, desk));
    await tab.press("Undo");
    await tab.field("Open a file").setInputFiles(desk.path("a.zip"));
    await tab.page.getByText("Grown from").waitFor();
    sameBytes(await tab.download(".r32"), desk.read("a.r32"), "the ZIP's land");
    await tab.press("Undo");
    await tab.field("Open a file").setInputFiles(desk.path("mine.toml"));
    await tab.field("Find it").setInputFiles(drawing);
    await tab.page.getByText("Grown from").waitFor();
    sameBytes(await tab.download(".r32"), desk.read("a.r32"), "the recipe's land");
  },
);

studioTest(
  "an estate shows its names as text, and its ZIP holds the command line's files",
  async ({ tab, desk }) => {
    await tab.type("Seed", 6);
    await tab.radio("An estate").check();
    await tab.type("Across", 3);
    await tab.page.getByText("768 × 512 m", { exact: true }).waitFor();

    writeFileSync(
      desk.path("Regions.ini"),
      `[${HOSTILE}]\nLocation=7,7\n[Dock]\nLocation=8,7\nsizex=512\n`,
    );
    await tab.field("Open a file").setInputFiles(desk.path("Regions.ini"));
    await tab.view.getByText(HOSTILE).waitFor();
    await sees(tab, "OpenSim ignores sizex");
    await tab.step("Use");
    await sees(tab, "OpenSim ignores sizex");
    await tab.field("You will unpack it in").fill(desk.path("out"));
    desk.run("estate --regions Regions.ini --seed 6 --climate temperate --format raw --dir out");
    // The ZIP stores its files as they are.
    const zip = await tab.download(".raw");
    for (const name of [
      "region-7-7.r32",
      "region-8-7.raw",
      "preview.png",
      "load.txt",
      "backup.txt",
      "restore.txt",
    ]) {
      assert.ok(zip.includes(desk.read(`out/${name}`)), name);
    }

    await tab.radio("Console").check();
    await tab.press("Save, and show the lines");
    await tab.page
      .getByText(/command-script ".*terrains.estate-island-6-\w{6}.backup.txt"/)
      .waitFor();
    await tab.press("Check the backup");
    await tab.page.getByText("Do not load yet").waitFor();
    assert.doesNotMatch(await tab.page.title(), /taken/);
  },
  { in3d: true },
);

studioTest("DreamGrid's folder of regions opens whole", async ({ tab }) => {
  await tab.radio("An estate").check();
  await tab.field("Regions folder").setInputFiles(fixture("regions/nested/Regions"));
  for (const name of ["Welcome", "East Farm"]) await tab.view.getByText(name).waitFor();
});

studioTest("bad input gets a plain message, and the work stays", async ({ tab, desk }) => {
  await tab.type("Seed", 11);
  writeFileSync(desk.path("cut.png"), readFileSync(fixture("opensim/marker.png")).subarray(0, 500));
  writeFileSync(desk.path("letter.doc"), "Dear neighbour, about that fence");
  writeFileSync(desk.path("huge.r32"), "");
  truncateSync(desk.path("huge.r32"), 2 ** 31);
  const told = async (words) =>
    assert.doesNotMatch(
      await tab.page.getByRole("alert").filter({ hasText: words }).textContent(),
      /--/,
    );
  for (const [name, words] of [
    ["cut.png", "cut off"],
    ["letter.doc", "letter.doc"],
    ["huge.r32", "over 1 GB"],
  ]) {
    await tab.field("Open a file").setInputFiles(desk.path(name));
    await told(words);
  }
  await tab.type("Water level", 8000);
  await tab.type("Water level", 9000);
  await told("Water level must be from");
  await tab.press("Go back");
  desk.run("generate --seed 11 -o a.r32");
  sameBytes(await tab.download(".r32"), desk.read("a.r32"), "the land");
});
