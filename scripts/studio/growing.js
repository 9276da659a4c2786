// Adds two regions to an estate in the studio, and takes the manual's pictures of it:
// node scripts/studio/growing.js FOLDER

import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Desk, Tab, launchBrowser } from "./driver.js";
import { Pointer } from "./pointer.js";

const [browser, desk] = [await launchBrowser(), await new Desk().start()];
const tab = new Tab(
  await (await browser.newContext({ viewport: { width: 1366, height: 768 } })).newPage(),
);
const pointer = new Pointer(tab);
/** @param {string} file */
const picture = async (file) => {
  await tab.page.waitForTimeout(4000);
  await pointer.leave();
  await tab.page.screenshot({ path: join(process.argv[2], `${file}.jpg`), quality: 82 });
};
try {
  // A recipe brings the kept regions in, so that no OpenSim need run.
  const estate = "estate --at 1000,1000 --climate temperate";
  desk.run(`${estate} --layout 2x2 --preset bay --seed 5 --dir old`);
  const files = readdirSync(desk.path("old")).map((name) => desk.path(`old/${name}`));
  for (const file of files.filter((name) => name.endsWith(".r32"))) rmSync(file);
  desk.run(`${estate} --layout 3x2 --preset coast --seed 4 --keep old --dir new`);
  await tab.page.goto(desk.url);
  await tab.settled();
  const archives = files.filter((name) => name.endsWith(".oar"));
  await tab.field("Open a file").setInputFiles([desk.path("new/recipe.toml"), ...archives]);
  await tab.page.getByText("4 kept, 2 to add").waitFor();
  await tab.settled();
  await picture("growing");
  await pointer.look("Depth");
  await tab.type("Keel", 2);
  await picture("chart");
} finally {
  await browser.close();
  await desk.close();
}
