import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { startDouble } from "../double.js";
import { PROGRAM } from "../driver.js";
import {
  ODD_NAME,
  aimAt,
  connect,
  openRegion,
  replaceTheLand,
  sees,
  seesNo,
  simulatorTest,
  undo,
} from "./simulator.js";
import { savedWith } from "./support.js";

simulatorTest(
  "a region is opened, gets new land that fits it, and has its old land back",
  async ({ tab, double, before }) => {
    await openRegion(tab, double, "Home");
    await sees(tab, "its water, its builds and its neighbours");
    assert.equal(crc32(await tab.download(".r32")), before.Home.crc32);

    await tab.press("highlands");
    assert.match(String(await tab.download("recipe")), /water = 21.5[^]*\[keep_builds\]/);
    await tab.step("Shape");
    await sees(tab, "north, east");
    await tab.press("Send to my region");
    await tab.page.getByRole("dialog", { name: "Replace the land of “Home”?" }).waitFor();
    await sees(tab, "The ground stays as it is under all 3 builds");
    await replaceTheLand(tab);
    const { Home, ...others } = (await double.tell("restart")).regions;
    assert.equal(Home.crc32, crc32(await tab.download(".r32")));
    assert.notDeepEqual(Home.corners, before.Home.corners);
    assert.deepEqual({ ...others, Home: before.Home }, before);

    await savedWith(tab, "highlands");
    await tab.page.reload();
    await undo(tab);
    assert.deepEqual(await double.regions(), before);
    await tab.button("Undo the last send").waitFor({ state: "hidden" });
    await openRegion(tab, double, ODD_NAME);
    await seesNo(tab, "The old land is back");
  },
  { in3d: true },
);

simulatorTest(
  "a wrong size and a stopped OpenSim are told of, and one that is not set up can be",
  async ({ tab, desk, double }) => {
    await tab.step("Use");
    await tab.page.getByText("This PC").click();
    await tab.press("Send to my region");
    await connect(tab, desk.path("studio"));
    await sees(tab, "is not OpenSim's folder");
    await connect(tab, desk.path("Open Sim/bin/Regions"));
    await tab.button("Big").click();
    await sees(tab, "“Big” is 512 × 512 m");

    await tab.press("Change the region");
    await tab.press(ODD_NAME);
    await tab.press("Send to my region");
    await tab.page.getByRole("heading", { name: `Replace the land of “${ODD_NAME}”?` }).waitFor();
    await double.stop();
    await tab.press("Replace the land");
    await sees(tab, /OpenSim is not running.*Nothing was changed/);

    writeFileSync(desk.path("Open Sim/bin/OpenSim.ini"), "[Startup]\n");
    await tab.press("Open my region");
    await tab.press("Set it up");
    await sees(tab, "if OpenSim no longer starts");
    assert.ok(existsSync(desk.path("Open Sim/bin/config/simterra.ini")));
  },
);

simulatorTest(
  "a send goes to the OpenSim that it names, whichever was used last",
  async ({ tab, desk, double, before }) => {
    const other = await startDouble(desk.path("Other"));
    try {
      await openRegion(tab, double, "Home");
      await tab.press("highlands");
      execFileSync(PROGRAM, ["sim", "regions", "--opensim", "Other", "--dir", "studio"], {
        cwd: desk.folder,
      });
      await savedWith(tab, "highlands");
      await tab.page.reload();
      await tab.settled();
      await tab.press("Send to my region");
      await tab.page.getByRole("dialog").getByText(desk.path("Open Sim/bin")).waitFor();
      await replaceTheLand(tab);
      assert.notDeepEqual(await double.regions(), before);
      await undo(tab);
      assert.deepEqual([await double.regions(), await other.regions()], [before, before]);
    } finally {
      await other.stop();
    }
  },
);

simulatorTest(
  "land that was made for one region warns of the builds of another, and of what was done in the viewer",
  async ({ tab, double }) => {
    await double.tell(`build ${ODD_NAME}`);
    await openRegion(tab, double, "Home");
    await tab.press("highlands");
    await tab.press("Change the region");
    await tab.press(ODD_NAME);
    await tab.press("Send to my region");
    await sees(tab, "This land was made for “Home”");
    await sees(tab, /“House floor”: the ground (rises|drops) by up to/);
    await seesNo(tab, "The ground stays");
    await tab.press("Cancel");

    await openRegion(tab, double, "Big");
    await tab.press("highlands");
    await double.tell("build Big");
    const { regions } = await double.tell("terraform Big");
    await tab.press("Send to my region");
    await sees(tab, /“Big” has changed since you opened it. 10.m² .* by up to 3.0.m/);
    await sees(tab, /3 new builds since you opened it: .*“Tower”/);
    await tab.press("Open it again");
    await tab.page.waitForFunction(() => document.title.startsWith("Big"));
    await tab.settled();
    assert.equal(crc32(await tab.download(".r32")), regions.Big.crc32);
    await tab.press("highlands");
    await tab.press("Send to my region");
    await sees(tab, "The ground stays as it is under all 3 builds");
    await seesNo(tab, "since you opened it");
    assert.deepEqual(await double.regions(), regions);
  },
);

simulatorTest(
  "saved work that names no OpenSim is asked for one, and still notices terraforming",
  async ({ tab, desk, double, open }) => {
    await openRegion(tab, double, "Home");
    const [{ id }] = await savedWith(tab, "Home.oar");
    await tab.page.close();
    const file = desk.path(`studio/work/${id}.json`);
    const saved = JSON.parse(readFileSync(file, "utf8"));
    const { size, water, builds } = saved.present.place;
    const recipe = {
      version: 2,
      preset: "island",
      seed: "1",
      size,
      water,
      keep_builds: { file: builds.file },
    };
    Object.assign(saved, {
      version: 1,
      past: [],
      present: { recipe, opened: { file: builds.file, reading: {} }, region: "Home" },
    });
    writeFileSync(file, JSON.stringify(saved));
    await double.tell("terraform Home");
    const next = await open();
    await aimAt(next, double, "Home");
    await sees(next, "“Home” has changed since you opened it");
  },
);

simulatorTest(
  "each region lists its earlier land under a new name too, and a backup opened as a file is whole",
  async ({ tab, desk, double, before }) => {
    await aimAt(tab, double, "Home");
    await replaceTheLand(tab);
    const island = (await double.regions()).Home;
    await tab.press("hills");
    await tab.press("Send to my region");
    await replaceTheLand(tab);
    await tab.press("Change the region");
    await tab.press(ODD_NAME);
    await tab.press("Send to my region");
    await replaceTheLand(tab);
    const { regions } = await double.tell("rename Home");

    await tab.press("Change the region");
    await tab.press("Renamed");
    await sees(tab, "Last sent to “Renamed”");
    await tab.press("Earlier land");
    const tiles = tab.page.getByRole("dialog").locator(".tile");
    await tiles.last().locator("img[src]").waitFor();
    assert.match(
      (await tiles.allTextContents()).join("|"),
      /^Sent: Hills.*There now\|Sent: Island[^|]*M\|Before the first send[^|]*M$/,
    );
    await tiles.nth(1).click();
    await tab.press("Bring this land back");
    await sees(tab, "The earlier land is back in “Renamed”");
    assert.deepEqual(await double.regions(), { ...regions, Renamed: island });

    const files = readdirSync(desk.path("studio/backups"), { recursive: true }).sort();
    const first = files.find((file) => /Home-1000-1000.*before-load\.r32$/.test(file));
    await tab.field("Open a file").setInputFiles(desk.path(`studio/backups/${first}`));
    await tab.page.waitForFunction(() => document.title.includes("before-load"));
    await tab.settled();
    await tab.press("Send to my region");
    await sees(tab, /set the water to 21.5.m, and bring back this backup's ground textures/);
    await tab.press("Replace the land");
    await sees(tab, "The earlier land is back");
    assert.deepEqual((await double.regions()).Renamed, before.Home);
  },
);

simulatorTest(
  "the console's backup gets a new name each time, and comes with the line that loads it",
  async ({ tab, double, before }) => {
    const lineWith = (text) =>
      tab.page.locator("pre span", { hasText: text }).first().textContent();
    const paste = async () => {
      await tab.press("Save, and show the lines");
      const lines = [await lineWith("terrain save"), await lineWith("terrain load")];
      for (const line of lines) await double.tell(line.trim());
      await sees(tab, "OpenSim has saved the backup");
      await seesNo(tab, "terrain save");
      return lines[0];
    };
    await double.tell("change region Home");
    await tab.step("Use");
    await tab.radio("Console").check();
    const first = await paste();
    await sees(tab, "The water and the texture heights stay changed");
    const wayBack = await lineWith("-before.r32");
    await tab.press("hills");
    await paste();
    await tab.press("Undo");
    assert.notEqual(await paste(), first);

    await tab.page.getByText("Earlier backups").click();
    await sees(tab, wayBack.trim());
    assert.notDeepEqual(await double.regions(), before);
    assert.deepEqual((await double.tell(wayBack.trim())).regions, before);

    await tab.radio("A host").check();
    await sees(tab, /terrain load "island-\d+-\w{6}\.r32"/);
    await sees(tab, "Your builds are not in it");
    await tab.select("Climate", "none");
    await tab.step("Use");
    await tab.page.getByText("If your host takes only archives").click();
    await sees(tab, "An archive replaces the whole region");
    await sees(tab, "erases the region's telehub");
  },
);
