import assert from "node:assert/strict";
import { test } from "node:test";
import { packed, unpacked } from "../../../src/studio/web/core/edits.js";
import { distanceToSegment, simplified } from "../../../src/studio/web/editing/path.js";
import { click, drag, fromAbove, pixel, sameAsItsRecipe } from "./editing.js";
import { fixture, sameBytes, savedWith, studioTest } from "./support.js";

const toolsIn = (recipe) =>
  [...String(recipe).matchAll(/^tool = "(\w+)"/gm)].map(([, name]) => name);

studioTest(
  "a bay, a hill and a road outlive undo and a new seed, and are the command line's",
  async ({ tab, desk }) => {
    await tab.type("Seed", 5);
    await fromAbove(tab);
    const plain = await tab.download(".r32");
    await tab.press("Sea");
    await drag(tab, [0.5, 0.8], [0.5, 0.6]);
    await tab.press("Raise");
    await drag(tab, [0.4, 0.45], [0.45, 0.4]);
    await tab.press("Road");
    await tab.page.getByRole("slider", { name: "Steepest grade" }).fill("30");
    for (const at of [
      [0.35, 0.6],
      [0.5, 0.4],
      [0.65, 0.55],
    ])
      await click(tab, at);
    await drag(tab, [0.5, 0.4], [0.5, 0.35]);
    await tab.page
      .getByText(/Grade \d+% · deepest cut/)
      .first()
      .waitFor();
    const withRoad = await tab.download(".r32");
    assert.ok(!withRoad.equals(plain));

    await tab.press("Raise");
    await tab.page.keyboard.down("Control");
    await click(tab, [0.6, 0.4]);
    await tab.page.keyboard.up("Control");
    assert.deepEqual(toolsIn(await tab.download("recipe")), ["sea", "raise", "road", "lower"]);
    await tab.press("Undo");
    sameBytes(await tab.download(".r32"), withRoad, "the undone land");

    await tab.type("Seed", 6);
    const recipe = await sameAsItsRecipe(tab, desk);
    assert.deepEqual(toolsIn(recipe), ["sea", "raise", "road"]);
    assert.match(String(recipe), /seed = 6\b[^]*grade = 0.3\b/);

    await tab.press("Show them");
    await tab.press("Remove edit 2");
    await savedWith(tab, "road");
    await tab.page.reload();
    await tab.settled();
    assert.deepEqual(toolsIn(await tab.download("recipe")), ["sea", "road"]);
    await tab.press("Undo");
    assert.deepEqual(toolsIn(await tab.download("recipe")), ["sea", "raise", "road"]);
  },
  { in3d: true },
);

studioTest(
  "the ground moves during a drag, and a slow mouse leaves what a fast one does",
  async ({ tab }) => {
    const heights = async () => new Float32Array(new Uint8Array(await tab.download(".r32")).buffer);
    const underThePointer = async () =>
      Number(/ground at ([\d.]+)/.exec(await tab.page.locator("#readout").textContent())[1]);
    await tab.type("Seed", 5);
    await fromAbove(tab);
    await tab.press("Raise");
    await tab.page.mouse.move(...(await pixel(tab, [0.5, 0.5])));
    const before = await underThePointer();
    await tab.page.mouse.down();
    await tab.settled();
    assert.ok(
      Math.abs((await underThePointer()) - before - 2) < 0.5,
      "it has risen before the button is let go",
    );
    await tab.page.mouse.up();
    await tab.press("Undo");

    await drag(tab, [0.35, 0.4], [0.65, 0.6], 1);
    const fast = await heights();
    await tab.press("Undo");
    await tab.press("Raise");
    await drag(tab, [0.35, 0.4], [0.65, 0.6], 20);
    assert.ok((await heights()).every((height, at) => Math.abs(height - fast[at]) < 0.15));
  },
  { in3d: true },
);

studioTest(
  "an opened archive is sculpted in place, and its builds are kept until one is released",
  async ({ tab, desk }) => {
    const village = fixture("opensim/village.oar");
    await tab.field("Open a file").setInputFiles(village);
    await tab.button("Make new land around its builds").waitFor();
    await tab.settled();
    const old = await tab.download(".r32");
    await tab.press("Raise");
    await tab.page.getByText("3 kept").waitFor();
    await fromAbove(tab);
    await click(tab, [0.5, 0.5]);
    await tab.press("Done");
    const sculpted = await tab.download(".r32");
    const changed = [...Array(256 * 256).keys()].filter(
      (at) => sculpted.readFloatLE(4 * at) !== old.readFloatLE(4 * at),
    );
    assert.ok(
      changed.length > 400 && changed.length <= Math.PI * 14.5 ** 2,
      `${changed.length} samples changed`,
    );

    await tab.press("Undo");
    await tab.press("Make new land around its builds");
    await tab.press("mountains");
    const tower = 4 * (70 * 256 + 190);
    await sameAsItsRecipe(tab, desk);
    assert.equal(desk.read("a.r32").readFloatLE(tower), old.readFloatLE(tower));

    const found = async (across, down) => {
      await tab.page.mouse.move(...(await pixel(tab, [across, down])));
      return tab.page.locator("#readout").textContent();
    };
    // The readout tells where two pixels lie, and so where the tower does.
    const [a, b] = [await found(0.45, 0.45), await found(0.55, 0.55)].map((text) =>
      text.match(/\d+/g).map(Number),
    );
    await click(
      tab,
      [190, 70].map((metres, axis) => 0.45 + (0.1 * (metres - a[axis])) / (b[axis] - a[axis])),
    );
    await tab.step("Shape");
    await tab.button("Keep Tower").waitFor();
    await sameAsItsRecipe(tab, desk);
    assert.notEqual(desk.read("a.r32").readFloatLE(tower), old.readFloatLE(tower));
  },
  { in3d: true },
);

test("saved steps share their edits, and come back whole", () => {
  const edits = Array.from({ length: 300 }, (_, at) => ({
    tool: "raise",
    points: [[at, 1]],
    width: 9,
  }));
  const step = (edit) => ({ place: {}, design: { preset: "hills", seed: "1", edits: edit } });
  const past = edits.slice(100).map((_, at) => step(edits.slice(0, 100 + at)));
  const history = { past, present: step(edits), future: [step(edits.toSpliced(7, 1))] };
  const text = JSON.stringify(packed(history));
  assert.deepEqual(unpacked(JSON.parse(text)), history);
  assert.ok(text.length < JSON.stringify(history).length / 20);
});

test("a simplified line keeps within its tolerance", () => {
  const arc = Array.from({ length: 400 }, (_, at) => [
    50 * Math.cos(at / 100),
    50 * Math.sin(at / 100),
  ]);
  const line = simplified(arc, 0.2);
  assert.ok(line.length < 40);
  for (const point of arc)
    assert.ok(line.some((from, at) => distanceToSegment(point, from, line[at + 1] ?? from) <= 0.2));
});
