import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { draw, ground } from "./editing.js";
import { openRegion, replaceTheLand, sees, simulatorTest, undo } from "./simulator.js";
import { colourAt, fixture, sameBytes, studioTest } from "./support.js";

async function prims(tab) {
  const text = await tab.page.locator("#figures dd").last().textContent();
  return Number(text.split(" of ")[0].replace(",", ""));
}

async function climate(tab, name) {
  await tab.select("Climate", name);
  await tab.settled();
}

const landing = (tab) =>
  Promise.all(
    ["east", "north"].map(async (way) =>
      Number(await tab.field(`Landing point ${way}`).inputValue()),
    ),
  );

studioTest(
  "new land is dressed, and the brushes, the sliders and the budget change the count in sight",
  async ({ tab, desk }) => {
    await tab.type("Seed", 7);
    const made = JSON.parse(
      desk.run("generate --preset hills --seed 7 --climate temperate -o a.oar -o a.r32 --json"),
    );
    assert.equal(await prims(tab), made.dressing.prims);
    sameBytes(await tab.download(".oar"), desk.read("a.oar"), "the archive");

    await tab.press("Clearing");
    await draw(tab, [20, 60], [230, 60], [230, 90], [20, 90]);
    const cleared = await prims(tab);
    await tab.press("Woods");
    await draw(tab, [20, 60], [230, 60]);
    const counts = [made.dressing.prims, cleared, await prims(tab)];
    assert.ok(counts[0] > cleared + 50 && counts[2] > cleared + 50, String(counts));
    sameBytes(await tab.download(".r32"), desk.read("a.r32"), "the land");

    await tab.step("Dress");
    await tab.page.getByText("More dressing").click();
    await tab.page.getByRole("spinbutton", { name: "Prim budget" }).fill("120");
    await tab.settled();
    assert.equal(await prims(tab), 120);
    await climate(tab, "none");
    await sees(tab, "This land is bare");
    assert.ok(!(await tab.page.locator("#figures").textContent()).includes("Prims"));
  },
  { preset: "hills" },
);

studioTest("the landing point is dragged and turned, and stops at the shore", async ({ tab }) => {
  await tab.type("Seed", 7);
  const first = await landing(tab);
  await draw(tab, first, [128, 128]);
  const moved = await landing(tab);
  assert.ok(
    moved.every((metres) => Math.abs(metres - 128) <= 1),
    String(moved),
  );

  const tip = await tab.page.locator(".landing path").evaluate((path) => {
    const { x, y } = new DOMPoint(34, 0).matrixTransform(path.getScreenCTM());
    return [x, y];
  });
  const ring = await tab.page.locator(".landing circle").boundingBox();
  await tab.page.mouse.move(...tip);
  await tab.page.mouse.down();
  await tab.page.mouse.move(ring.x - 200, ring.y + ring.height / 2);
  await tab.page.mouse.up();
  await tab.settled();
  assert.match(String(await tab.download("recipe")), /facing = 270/);

  await draw(tab, moved, [3, 3]);
  await sees(tab, "stopped at the shore");
  assert.deepEqual(await landing(tab), moved);
  await tab.press("Back to the best landing point");
  assert.deepEqual(await landing(tab), first);
});

studioTest("an opened file is bare until it is dressed, and keeps its heights", async ({ tab }) => {
  await tab.field("Open a file").setInputFiles(fixture("opensim/marker.r32"));
  await tab.button("Close this file").waitFor();
  await tab.press("Dress it");
  assert.ok((await prims(tab)) > 20);
  sameBytes(await tab.download(".r32"), readFileSync(fixture("opensim/marker.r32")), "the land");
});

studioTest(
  "the view has the climate's textures, and no trees where the route brings none",
  async ({ tab }) => {
    await tab.type("Seed", 7);
    await tab.step("Dress");
    await tab.page.getByRole("spinbutton", { name: "Trees" }).fill("1");
    await climate(tab, "desert");
    const [red, green] = await colourAt(tab, 0.5, 0.5);
    assert.ok(red > green + 10, `${red}, ${green}`);
    await climate(tab, "winter");
    const wooded = await colourAt(tab, 0.5, 0.5);
    await tab.step("Use");
    await tab.radio("A host").click({ force: true });
    await tab.radio("Viewer").click({ force: true });
    await sees(tab, "so none are shown");
    await tab.page.waitForTimeout(1500);
    assert.ok((await colourAt(tab, 0.5, 0.5))[0] > wooded[0] + 10);
  },
  { in3d: true, preset: "hills" },
);

simulatorTest(
  "a send names what it plants, and its undo takes all of that back",
  async ({ tab, double, before }) => {
    await openRegion(tab, double, "Home");
    await tab.press("bay");
    await tab.press("Send to my region");
    await sees(
      tab,
      `It gets ${await prims(tab)} plants and rocks. Visitors will arrive at ${(await landing(tab)).join(", ")}.`,
    );
    await replaceTheLand(tab);
    assert.equal((await double.tell("restart")).regions.Home.objects, await prims(tab));
    await undo(tab);
    assert.deepEqual(await double.regions(), before);
  },
);

studioTest(
  "a wall at a border becomes sea, and the land further in stays",
  async ({ tab }) => {
    await tab.type("Seed", 7);
    const before = await ground(tab);
    await tab.step("Shape");
    await sees(tab, "To the west, north and east, the land ends in a wall");
    await tab.press("Make it sea");
    await tab.button("Make it sea").waitFor({ state: "hidden" });
    const after = await ground(tab);
    for (let metres = 0; metres < 256; metres += 5) {
      assert.ok(Math.max(after(0, metres), after(255, metres), after(metres, 255)) < 20);
      if (metres > 90 && metres < 166)
        assert.ok(Math.abs(after(metres, 150) - before(metres, 150)) < 0.5);
    }
  },
  { preset: "bay" },
);
