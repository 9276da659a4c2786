import assert from "node:assert/strict";
import { colourAt, sameBytes, showsAnIsland, studioTest } from "./support.js";

studioTest(
  "choose and change land, and every download is the command line's",
  async ({ tab, desk }) => {
    await tab.type("Seed", 41);
    assert.ok(await showsAnIsland(tab));
    await tab.press("valley");
    await tab.press("Variation 43");
    await tab.select("Size", "512");
    await tab.type("Water level", 23.5);
    await tab.type("Land", 90);
    await tab.page.getByText("More", { exact: true }).click();
    await tab.select("Fractal", "ridged");
    await tab.type("Octaves", 5);

    desk.run(
      "generate --preset valley --seed 43 --size 512 --water 23.5 --land 0.9 --engine ridged --octaves 5 --climate temperate -o a.r32 -o a.raw -o a.oar -o a.png --preview map.png --save-recipe a.toml",
    );
    desk.run("scene a.oar --water 23.5 --seed 43 -o picture.png");
    const files = {
      ".r32": "a.r32",
      ".raw": "a.raw",
      ".oar": "a.oar",
      PNG: "a.png",
      map: "map.png",
      recipe: "a.toml",
      picture: "picture.png",
    };
    for (const [what, file] of Object.entries(files))
      sameBytes(await tab.download(what), desk.read(file), what);

    const command = await tab.page.locator("details pre").textContent();
    desk.run(command.trim().replace("simterra ", ""));
    sameBytes(
      desk.read(command.trim().split(" ").at(-1)),
      desk.read("a.oar"),
      "the page's command",
    );
  },
  { in3d: true },
);

studioTest(
  "a drag is one step to undo, queues nothing, and ends on its last value",
  async ({ tab, desk }) => {
    await tab.type("Seed", 5);
    let [running, most] = [0, 0];
    const isLand = (request) => request.url().endsWith("/land");
    tab.page.on("request", (request) => isLand(request) && (most = Math.max(most, ++running)));
    for (const end of ["requestfinished", "requestfailed"])
      tab.page.on(end, (request) => isLand(request) && running--);

    await tab.step("Shape");
    const slider = tab.page.getByRole("slider", { name: "Valleys" });
    await slider.scrollIntoViewIfNeeded();
    const { x, y, width, height } = await slider.boundingBox();
    await tab.page.mouse.move(x + width - 2, y + height / 2);
    await tab.page.mouse.down();
    await tab.page.mouse.move(x + 0.6 * width, y + height / 2, { steps: 30 });
    await tab.page.mouse.up();
    await tab.settled();
    // The end of one request may be reported just after the start of the next.
    assert.ok(most <= 2, `${most} requests at once`);

    desk.run(`generate --seed 5 --erosion ${await slider.inputValue()} -o dragged.r32`);
    desk.run("generate --seed 5 -o plain.r32");
    sameBytes(await tab.download(".r32"), desk.read("dragged.r32"), "the dragged land");
    await tab.press("Undo");
    sameBytes(await tab.download(".r32"), desk.read("plain.r32"), "the undone land");
    await tab.page.keyboard.press("Control+y");
    sameBytes(await tab.download(".r32"), desk.read("dragged.r32"), "the redone land");
  },
);

studioTest(
  "a pad goes where the land is clicked, and a neighbour is met",
  async ({ tab, desk }) => {
    desk.run("generate --preset hills --seed 2 -o theirs.r32");
    await tab.type("Seed", 9);
    await tab.press("From above");
    await tab.step("Shape");
    await tab.page.getByText("Building pads").click();
    await tab.button("Place a pad").click();
    // The compass is upright once the camera has arrived.
    await tab.page.waitForFunction(
      () => parseFloat(document.getElementById("compass").style.rotate) === 0,
    );
    const { width, height } = await tab.view.boundingBox();
    await tab.view.click({ position: { x: width / 2 + 60, y: height / 2 - 30 } });
    const [x, y] = await Promise.all(
      ["East", "North"].map(async (way) => Number(await tab.field(`${way} of pad 1`).inputValue())),
    );
    assert.ok(x > 150 && x < 175 && Math.abs((x - 128) / 2 - (y - 128)) < 2, `${x}, ${y}`);

    await tab.page.getByText("Neighbours", { exact: true }).click();
    await tab.field("Neighbour to the west").setInputFiles(desk.path("theirs.r32"));
    await tab.button("Remove the neighbour to the west").waitFor();
    await tab.settled();
    const [, green, blue] = await colourAt(tab, 0.25, 0.5);
    assert.ok(green > blue, "the neighbour is drawn to the west");
    desk.run(`generate --seed 9 --pad ${x},${y},14 --west theirs.r32 -o a.r32`);
    sameBytes(await tab.download(".r32"), desk.read("a.r32"), "the land");
  },
  { in3d: true },
);

studioTest(
  "a walk starts at the landing point, moves, and ends with Esc",
  async ({ tab, desk }) => {
    await tab.type("Seed", 7);
    const made = desk.run("generate --seed 7 --climate temperate -o a.r32 -o a.oar --json");
    const { x, y } = JSON.parse(made).dressing.landing_point;
    const start = tab.page.getByText(`${x} east, ${y} north`);
    await tab.step("Shape");
    await tab.press("Walk");
    await start.waitFor();
    const [sky, ground] = [await colourAt(tab, 0.25, 0.16), await colourAt(tab, 0.25, 0.7)];
    assert.ok(sky[2] > 150 && ground[1] > ground[2], `${sky} over ${ground}`);
    // The arrows walk, even with the focus on a slider.
    await tab.page.getByRole("slider", { name: "Valleys" }).focus();
    await tab.page.keyboard.down("ArrowUp");
    await start.waitFor({ state: "hidden" });
    await tab.page.keyboard.up("ArrowUp");
    sameBytes(await tab.download(".r32"), desk.read("a.r32"), "the land");
    await tab.page.keyboard.press("Escape");
    assert.equal(await tab.button("Walk").getAttribute("aria-pressed"), "false");
  },
  { in3d: true },
);

studioTest(
  "a click on a side opens it to the sea, and a comma is a decimal point",
  async ({ tab, desk }) => {
    await tab.type("Seed", 3);
    await tab.press("Sea to the east");
    await tab.field("Valleys").last().fill("");
    await tab.page.keyboard.type("0,6");
    await tab.press("bay");
    desk.run("generate --preset bay --seed 3 --sea south,east --erosion 0.6 -o a.r32");
    sameBytes(await tab.download(".r32"), desk.read("a.r32"), "the land");
  },
  { preset: "bay" },
);

studioTest(
  "each colouring looks different",
  async ({ tab }) => {
    await tab.type("Seed", 7);
    const first = await colourAt(tab, 0.5, 0.5);
    const differs = async () =>
      (await colourAt(tab, 0.5, 0.5)).some((value, at) => Math.abs(value - first[at]) > 8);
    for (const [name, isOther] of [
      ["Slope", true],
      ["As it arrives", false],
    ]) {
      await tab.radio(name).check();
      for (let tries = 0; tries < 20 && (await differs()) !== isOther;) tries++;
      assert.equal(await differs(), isOther, name);
    }
  },
  { in3d: true },
);

studioTest(
  "large land comes first as a draft, and the view is busy until the rest is drawn",
  async ({ tab }) => {
    let release;
    const held = new Promise((resolve) => (release = resolve));
    await tab.page.route("**/api/land", async (route) => {
      if (!route.request().postDataJSON().draft) await held;
      await route.continue();
    });
    await tab.select("Size", "1536");
    await tab.page.getByText("This is a draft").waitFor();
    assert.equal(await tab.view.getAttribute("aria-busy"), "true");
    release();
    await tab.settled();
    assert.equal(await tab.page.getByText("This is a draft").count(), 0);
  },
  { in3d: true },
);

studioTest(
  "at 200% zoom, nothing spills sideways and the keyboard reaches a download",
  async ({ tab }) => {
    const fits = () => tab.page.evaluate(() => document.documentElement.scrollWidth <= innerWidth);
    assert.ok(await fits());
    const walk = await tab.button("Walk").boundingBox();
    assert.ok(walk.x + walk.width <= 512);
    const isThere = () => tab.button("Download .raw").and(tab.page.locator(":focus")).count();
    for (let presses = 0; presses < 160 && !(await isThere()); presses++) {
      await tab.page.keyboard.press("Tab");
      if (await tab.page.locator("#next:focus").count()) await tab.page.keyboard.press("Enter");
      assert.ok(await fits());
    }
    const [file] = await Promise.all([
      tab.page.waitForEvent("download"),
      tab.page.keyboard.press("Enter"),
    ]);
    assert.match(file.suggestedFilename(), /^island-\d+-\w{6}\.raw$/);
  },
  { viewport: { width: 512, height: 320 }, deviceScaleFactor: 2 },
);
