import assert from "node:assert/strict";
import { once } from "node:events";
import { mkdirSync, readFileSync, renameSync, rmdirSync, writeFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { fixture, sameBytes, savedWith, showsAnIsland, studioTest } from "./support.js";

studioTest("a reload keeps the work and its undo steps", async ({ tab }) => {
  await tab.type("Seed", 21);
  await tab.step("Shape");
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

studioTest(
  "a drag is not written to the browser's storage until the page is left",
  async ({ tab }) => {
    await tab.type("Seed", 41);
    await tab.step("Shape");
    await savedWith(tab, '"seed":"41"');
    const writes = await tab.field("Water level").evaluate((field) => {
      let count = 0;
      const { setItem } = Storage.prototype;
      Storage.prototype.setItem = function (...entry) {
        count++;
        setItem.apply(this, entry);
      };
      for (let metres = 1; metres <= 27; metres++) {
        field.value = metres;
        field.dispatchEvent(new Event("input", { bubbles: true }));
      }
      // Nothing more reaches the program from this page, so only the browser can keep the change.
      window.fetch = () => new Promise(() => {});
      return count;
    });
    assert.equal(writes, 0);
    await tab.page.reload();
    await tab.settled();
    assert.equal(await tab.field("Water level").inputValue(), "27");
  },
);

studioTest("Recent draws each work with its edits", async ({ tab }) => {
  await tab.page.evaluate(async () => {
    const edits = [{ tool: "raise", points: [[99, 99]], width: 20 }];
    const present = { place: {}, design: { preset: "hills", seed: "8", edits } };
    const history = { past: [], present, future: [] };
    await (await import("./core/api.js")).post("works/save", { history });
  });
  const drawn = tab.page.waitForRequest(
    (request) => request.url().endsWith("/map") && request.postData().includes('"raise"'),
  );
  await tab.press("Recent");
  await drawn;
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
  await tab.select("Size", "512");
  await tab.page.getByText("simterra has stopped").waitFor();
  await tab.page.unrouteAll();
  await tab.page.locator("dd", { hasText: "512 × 512 m" }).waitFor();
  await savedWith(tab, '"size":512');
});

studioTest(
  "a lost WebGL context shows the map until it is back",
  async ({ tab }) => {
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
  },
  { in3d: true },
);

studioTest(
  "without WebGL2 the land is a map, on which pads can still be placed",
  async ({ tab, desk }) => {
    await tab.type("Seed", 7);
    assert.ok((await showsAnIsland(tab)) && (await tab.button("Walk").isDisabled()));
    await tab.step("Shape");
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
      works.map(({ work }) => Boolean(work.design.opened)),
      [true, false],
    );
    await tab.press("Undo");
    assert.equal(await tab.field("Seed").inputValue(), "51");
  },
);

studioTest(
  "damaged work is named and left alone, and the studio opens other work",
  async ({ tab, desk, open }) => {
    await tab.type("Seed", 61);
    await savedWith(tab, '"seed":"61"');
    await tab.page.evaluate(() => localStorage.setItem("simterra-unsent-1", "{cut off"));
    await tab.page.close();
    const file = desk.path("studio/work/00000000000000aa.json");
    const damaged = JSON.stringify({
      version: 1,
      revision: 1,
      saved_at: 9e12,
      past: [],
      present: {},
      future: [],
    });
    writeFileSync(file, damaged);
    const present = { place: {}, design: { preset: "hills", seed: "1" } };
    writeFileSync(
      desk.path("studio/work/00000000000000bb.json"),
      JSON.stringify({ ...JSON.parse(damaged), past: [{}], present }),
    );
    const next = await open();
    await next.page.getByText(/00000000000000aa.json.*00000000000000bb.json/).waitFor();
    desk.run("generate --seed 61 -o a.r32");
    sameBytes(await next.download(".r32"), desk.read("a.r32"), "the other work");
    assert.equal(readFileSync(file, "utf8"), damaged);
  },
);

studioTest(
  "a save that is refused neither stops the next start nor loses the change",
  async ({ tab, desk, open }) => {
    await tab.type("Seed", 71);
    await savedWith(tab, '"seed":"71"');
    // With a folder in the lock's place, every save fails, as on a full disk.
    const lock = desk.path("studio/work/.lock");
    renameSync(lock, desk.path("lock"));
    mkdirSync(lock);
    await tab.type("Seed", 72);
    await tab.page.getByText("Cannot save your work").waitFor();
    await tab.page.close();
    const next = await open();
    await next.page.getByText("stay in this browser").waitFor();
    await next.page.close();
    rmdirSync(lock);
    desk.run("generate --seed 72 -o a.r32");
    sameBytes(await (await open()).download(".r32"), desk.read("a.r32"), "the unsaved change");
  },
);

studioTest(
  "released work opens with the same land at every undo step",
  async ({ tab, desk, open }) => {
    await tab.page.close();
    const text = readFileSync(fixture("studio/version-1-tour.json"), "utf8");
    for (const [, id, name] of text.matchAll(/"(\w{16})\/([^"]+)"/g)) {
      mkdirSync(desk.path(`studio/files/${id}`), { recursive: true });
      writeFileSync(
        desk.path(`studio/files/${id}/${name}`),
        readFileSync(fixture(`opensim/${name}`)),
      );
    }
    writeFileSync(
      desk.path("studio/work/00000000000000aa.json"),
      JSON.stringify({ ...JSON.parse(text), saved_at: 9e12 }),
    );
    const next = await open();
    while (await next.button("Redo").isEnabled()) await next.press("Redo");
    // What was migrated has now been saved again, and must still be the same.
    await savedWith(next, '"up":1');
    await next.page.reload();
    await next.settled();
    const lands = readFileSync(fixture("studio/version-1-tour.txt"), "utf8").match(/^\w{8} .*/gm);
    for (const [step, line] of [...lands.entries()].reverse()) {
      const [sum, water] = line.split(" ");
      assert.equal(await next.field("Water level").inputValue(), water, `step ${step}`);
      await next.step("Choose");
      // An estate's download is a ZIP.
      if (!(await next.radio("An estate").and(next.page.locator(":checked")).count()))
        assert.equal(crc32(await next.download(".r32")), parseInt(sum, 16), `step ${step}`);
      if (step > 0) await next.press("Undo");
    }
    assert.ok(await next.button("Undo").isDisabled());
  },
);
