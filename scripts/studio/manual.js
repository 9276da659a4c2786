// Does the manual's tasks in the studio, and takes their pictures. `places.js` takes those of the town.
// node scripts/studio/manual.js FOLDER [TASK...]

import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { startDouble } from "./double.js";
import { photograph } from "./photographer.js";

/** @import { Sitting } from "./photographer.js" */

/** The cards of the other kinds of land are made one by one. */
const CARDS_MS = 8000;
const VILLAGE = fileURLToPath(new URL("../../fixtures/opensim/village.oar", import.meta.url));
const SIDE = 1024;
/** The survey keeps one height in so many. */
const STRIDE = 8;

/**
 * Our own land as a survey would publish it: whole metres in cells of 30 m, with the sea at 0 m.
 * @param {Buffer} r32
 */
function surveyOf(r32) {
  const places = Array.from({ length: SIDE / STRIDE }, (_, index) => index * STRIDE);
  /** @type {(x: number, y: number) => number} */
  const real = (x, y) =>
    Math.max(0, Math.ceil(((r32.readFloatLE(4 * (y * SIDE + x)) - 20) * 30) / STRIDE));
  const rows = places.map((y) => places.map((x) => real(x, SIDE - 1 - y)).join(" "));
  return [`ncols ${places.length}`, `nrows ${places.length}`, "cellsize 30", ...rows].join("\n");
}

/** @type {Record<string, (sitting: Sitting) => Promise<void>>} */
const TASKS = {
  async "first-region"({ tab, picture }) {
    await tab.press("island");
    await tab.type("Seed", 12);
    await tab.page.locator("#sections").evaluate((panel) => panel.scrollTo(0, 0));
    await tab.page.waitForTimeout(CARDS_MS);
    await picture("choosing");
    await tab.step("Shape");
    await picture("shaping");
    await tab.step("Use");
    await picture("by-viewer");
    await tab.step("Dress");
    await tab.press("Walk");
    await picture("walking");
  },

  async "around-my-builds"({ tab, picture }) {
    await tab.field("Open a file").setInputFiles(VILLAGE);
    await tab.press("Make new land around its builds");
    await tab.press("island");
    await tab.type("Seed", 4);
    await tab.select("Climate", "none");
    await tab.step("Choose");
    await tab.page.locator("#sections").evaluate((panel) => panel.scrollTo(0, 0));
    await tab.page.waitForTimeout(CARDS_MS);
    await picture("around-builds");
  },

  async "into-my-region"({ tab, desk, picture }) {
    const double = await startDouble(desk.path("OpenSim"));
    try {
      await tab.press("Open my region");
      await tab.field("OpenSim's folder").fill(double.folder);
      await tab.press("Connect");
      await tab.press("Home");
      await tab.page.getByText("All land for Home").waitFor();
      await tab.press("highlands");
      await tab.press("Send to my region");
      await tab.button("Replace the land").waitFor();
      // The stand-in lives in a scratch folder, which would mean nothing to a reader.
      await tab.page.getByText(/^In the OpenSim at/).evaluateAll((lines) => {
        for (const line of lines) line.textContent = "In the OpenSim at C:\\OpenSim\\bin";
      });
      await picture("sending");
    } finally {
      await double.stop();
    }
  },

  async "more-regions"({ tab, desk, pointer, picture }) {
    // A recipe brings the kept regions in, so that no OpenSim need run.
    const estate = "estate --at 1000,1000 --climate temperate";
    desk.run(`${estate} --layout 2x2 --preset bay --seed 5 --dir old`);
    const files = readdirSync(desk.path("old")).map((name) => desk.path(`old/${name}`));
    for (const file of files.filter((name) => name.endsWith(".r32"))) rmSync(file);
    desk.run(`${estate} --layout 3x2 --preset coast --seed 4 --keep old --dir new`);
    const archives = files.filter((name) => name.endsWith(".oar"));
    await tab.field("Open a file").setInputFiles([desk.path("new/recipe.toml"), ...archives]);
    await tab.page.getByText("4 kept, 2 to add").waitFor();
    await tab.settled();
    await picture("growing");
    await pointer.look("Depth");
    await tab.type("Keel", 2);
    await picture("chart");
  },

  async "real-place"({ tab, desk, picture }) {
    desk.run(`generate --preset fjord --seed 3 --size ${SIDE} -o land.r32`);
    writeFileSync(desk.path("survey.asc"), surveyOf(desk.read("land.r32")));
    await tab.field("Open a file").setInputFiles(desk.path("survey.asc"));
    await tab.press("Choose the part you want");
    await tab.page.getByRole("dialog").getByRole("combobox").selectOption("512");
    await picture("real-place-square");
    await tab.press("Use this part");
    await tab.press("Repair all");
    await picture("real-place");
  },

  async "something-looks-wrong"({ tab, desk, picture }) {
    desk.run("generate --preset island --seed 5 -o old.r32");
    const heights = new Float32Array(new Uint8Array(desk.read("old.r32")).buffer).map(Math.round);
    for (const sample of [20_570, 33_400, 44_950]) heights[sample] += 45;
    writeFileSync(desk.path("old.r32"), heights);
    await tab.field("Open a file").setInputFiles(desk.path("old.r32"));
    await tab.button("Repair all").waitFor();
    await picture("repairing");
  },
};

const chosen = process.argv.slice(3);
for (const name of chosen.length > 0 ? chosen : Object.keys(TASKS)) await photograph(TASKS[name]);
