import assert from "node:assert/strict";
import { once } from "node:events";
import { fixture, sameBytes, savedWith, showsAnIsland, studioTest } from "./support.js";

studioTest("a reload keeps the work and its undo steps", async ({ tab }) => {
  await tab.type("Seed", 21);
  await tab.field("Water level").fill("26");
  await tab.page.reload();
  await tab.settled();
  assert.equal(await tab.field("Water level").inputValue(), "26");
  await tab.press("Undo");
  assert.deepEqual(
    [await tab.field("Seed").inputValue(), await tab.field("Water level").inputValue()],
    ["21", "20"],
  );
});

studioTest("two tabs go their own ways", async ({ tab, open }) => {
  await tab.type("Seed", 1);
  await savedWith(tab, '"seed":"1"');
  const other = await open();
  await other.type("Seed", 2);
  await savedWith(other, '"seed":"2"');
  await tab.type("Seed", 3);
  assert.equal((await savedWith(tab, '"seed":"3"')).length, 2);
  for (const [each, seed] of [
    [tab, "3"],
    [other, "2"],
  ]) {
    await each.page.reload();
    await each.settled();
    assert.equal(await each.field("Seed").inputValue(), seed);
  }
  await other.press("Recent");
  await other.page.getByRole("button", { name: /^Island 3/ }).click();
  await other.page.waitForFunction(() => document.title.startsWith("Island 3"));
});

studioTest(
  "a crash is told of, and even a change made after it is kept",
  async ({ tab, desk, open }) => {
    await tab.type("Seed", 31);
    await savedWith(tab, '"seed":"31"');
    await desk.crash();
    await tab.page.getByText("simterra has stopped").waitFor();
    await tab.type("Water level", 27);
    await tab.page.close();

    await desk.start();
    const again = await open();
    desk.run("generate --seed 31 --water 27 -o a.r32");
    sameBytes(await again.download(".r32"), desk.read("a.r32"), "the land");
    const quit = once(desk.process, "exit");
    await again.button("Quit").click();
    await again.page.getByText("Your work is saved").waitFor();
    assert.deepEqual(await quit, [0, null]);
  },
);

studioTest("when a lost connection comes back, the land catches up", async ({ tab }) => {
  await tab.page.route("**/api/**", (route) => route.abort());
  await tab.field("Size").selectOption("512");
  await tab.page.getByText("simterra has stopped").waitFor();
  await tab.page.unrouteAll();
  await tab.page.locator("dd", { hasText: "512 × 512 m" }).waitFor();
  await savedWith(tab, '"size":512');
});

studioTest("a lost WebGL context shows the map until it is back", async ({ tab }) => {
  await tab.type("Seed", 7);
  const switcher = await tab.page.evaluateHandle(() =>
    document.querySelector("canvas").getContext("webgl2").getExtension("WEBGL_lose_context"),
  );
  await switcher.evaluate((extension) => extension.loseContext());
  await tab.page.getByText("lost the graphics card").waitFor();
  await tab.view.locator("img").waitFor();
  await switcher.evaluate((extension) => extension.restoreContext());
  await tab.view.locator("canvas").waitFor();
  await tab.type("Water level", 21);
  assert.ok(await showsAnIsland(tab));
});

studioTest(
  "without WebGL2 the land is a map, on which pads can still be placed",
  async ({ tab, desk }) => {
    await tab.type("Seed", 7);
    assert.ok((await showsAnIsland(tab)) && (await tab.button("Walk").isDisabled()));
    await tab.page.getByText("Building pads").click();
    await tab.button("Place a pad").click();
    await tab.page.keyboard.press("Enter");
    desk.run("generate --seed 7 --pad 128,128,14 -o a.r32");
    sameBytes(await tab.download(".r32"), desk.read("a.r32"), "the land");
  },
  { before: () => (HTMLCanvasElement.prototype.getContext = () => null) },
);

studioTest(
  "opening a file leaves the last work under Recent, and Undo still goes back to it",
  async ({ tab }) => {
    await tab.type("Seed", 51);
    await tab.field("Open a file").setInputFiles(fixture("opensim/marker.r32"));
    await tab.button("Close this file").waitFor();
    const works = await savedWith(tab, "marker.r32");
    assert.deepEqual(
      works.map(({ work }) => Boolean(work.opened)),
      [true, false],
    );
    await tab.press("Undo");
    assert.equal(await tab.field("Seed").inputValue(), "51");
  },
);
