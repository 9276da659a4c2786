// Adds two regions to an estate in the studio, and takes the manual's pictures of it:
// node scripts/studio/growing.js FOLDER

import { readdirSync, rmSync } from "node:fs";
import { photograph } from "./photographer.js";

await photograph(async ({ tab, desk, pointer, picture }) => {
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
});
