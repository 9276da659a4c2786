// Steps that the tests of editing share.

import { writeFileSync } from "node:fs";
import { sameBytes } from "./support.js";

/** A pixel by its shares of the view. */
export async function pixel(tab, [across, down]) {
  const { x, y, width, height } = await tab.view.boundingBox();
  return [x + across * width, y + down * height];
}

export async function drag(tab, from, to, steps = 3) {
  await tab.page.mouse.move(...(await pixel(tab, from)));
  await tab.page.mouse.down();
  await tab.page.mouse.move(...(await pixel(tab, to)), { steps });
  await tab.page.mouse.up();
  await tab.settled();
}

export const click = (tab, at) => drag(tab, at, at, 1);

export async function fromAbove(tab) {
  await tab.press("From above");
  await tab.page.waitForTimeout(1500);
}

/** On the flat map of a 256 m region: drags through these places, in metres. */
export async function draw(tab, first, ...others) {
  const { x, y, width, height } = await tab.view.locator("img").first().boundingBox();
  const move = ([east, north]) =>
    tab.page.mouse.move(x + (width * east) / 256, y + height * (1 - north / 256));
  await move(first);
  await tab.page.mouse.down();
  for (const place of others) await move(place);
  await tab.page.mouse.up();
  await tab.settled();
}

/** The downloaded land, as its height at any place. */
export async function ground(tab) {
  const bytes = await tab.download(".r32");
  return (x, y) => bytes.readFloatLE(4 * (y * Math.sqrt(bytes.length / 4) + x));
}

/** The studio's ZIPs store each file as it is, after a header of 30 bytes, its name and some extras. */
function* entriesOf(zip) {
  for (let at = 0; zip.readUInt32LE(at) === 0x04034b50;) {
    const nameEnd = at + 30 + zip.readUInt16LE(at + 26);
    const start = nameEnd + zip.readUInt16LE(at + 28);
    const end = start + zip.readUInt32LE(at + 18);
    yield [zip.toString("utf8", at + 30, nameEnd), zip.subarray(start, end)];
    at = end;
  }
}

/** Makes the land of the downloaded recipe, with no file but those that came with it. Gives the recipe's text. */
export async function sameAsItsRecipe(tab, desk) {
  let recipe = await tab.download("recipe");
  if (recipe.toString("latin1", 0, 2) === "PK") {
    writeFileSync(desk.path("a.zip"), recipe);
    for (const [name, content] of entriesOf(desk.read("a.zip"))) {
      if (name.endsWith(".toml")) recipe = content;
      else writeFileSync(desk.path(name), content);
    }
  }
  writeFileSync(desk.path("a.toml"), recipe);
  desk.run("generate --recipe a.toml -o a.r32");
  sameBytes(await tab.download(".r32"), desk.read("a.r32"), "the download");
  return recipe;
}
