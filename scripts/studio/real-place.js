// Makes a region of a coarse survey in the studio, and takes the manual's pictures of it:
// node scripts/studio/real-place.js FOLDER

import { writeFileSync } from "node:fs";
import { photograph } from "./photographer.js";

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

await photograph(async ({ tab, desk, picture }) => {
  desk.run(`generate --preset fjord --seed 3 --size ${SIDE} -o land.r32`);
  writeFileSync(desk.path("survey.asc"), surveyOf(desk.read("land.r32")));
  await tab.field("Open a file").setInputFiles(desk.path("survey.asc"));
  await tab.press("Choose the part you want");
  await tab.page.getByRole("dialog").getByRole("combobox").selectOption("512");
  await picture("real-place-square");
  await tab.press("Use this part");
  await picture("real-place");
});
