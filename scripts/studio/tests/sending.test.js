import assert from "node:assert/strict";
import { existsSync, writeFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { startDouble } from "../double.js";
import { savedWith, studioTest } from "./support.js";

const ODD_NAME = "Île <b>d'Été & co";

async function withDouble(desk, run) {
  const double = await startDouble(desk.path("Open Sim"));
  await run(double).finally(() => double.stop());
}

async function connect(tab, folder) {
  await tab.field("OpenSim's folder").fill(folder);
  await tab.button("Connect").click();
}

studioTest(
  "a region is opened, gets new land that fits it, and has its old land back",
  ({ tab, desk }) =>
    withDouble(desk, async (double) => {
      const before = await double.regions();
      await tab.press("Open my region");
      await connect(tab, desk.path("Open Sim"));
      await tab.button(ODD_NAME).waitFor();
      await tab.button("Home").click();
      await tab.page.getByText("its water, its builds and its neighbours").waitFor();
      await tab.settled();
      assert.equal(crc32(await tab.download(".r32")), before.Home.crc32);

      await tab.press("highlands");
      assert.match(String(await tab.download("recipe")), /water = 21.5[^]*\[keep_builds\]/);
      await tab.page.getByText("north, east").waitFor();
      await tab.press("Send to my region");
      await tab.page.getByRole("dialog", { name: "Replace the land of “Home”?" }).waitFor();
      await tab.press("Replace the land");
      await tab.page.getByText("The new land is in “Home”").waitFor();
      const { Home, ...others } = await double.regions();
      assert.equal(Home.crc32, crc32(await tab.download(".r32")));
      assert.notDeepEqual(Home.corners, before.Home.corners);
      assert.deepEqual({ ...others, Home: before.Home }, before);

      await savedWith(tab, "highlands");
      await tab.page.reload();
      await tab.press("Undo the last send");
      await tab.press("Bring the old land back");
      await tab.page.getByText("The old land is back in “Home”").waitFor();
      assert.deepEqual(await double.regions(), before);
      await tab.button("Undo the last send").waitFor({ state: "hidden" });
    }),
);

studioTest(
  "a wrong size and a stopped OpenSim are told of, and one that is not set up can be",
  ({ tab, desk }) =>
    withDouble(desk, async (double) => {
      await tab.page.getByText("This PC").click();
      await tab.press("Send to my region");
      await connect(tab, desk.path("studio"));
      await tab.page.getByText("is not OpenSim's folder").waitFor();
      await connect(tab, desk.path("Open Sim"));
      await tab.button("Big").click();
      await tab.page.getByText("“Big” is 512 × 512 m").waitFor();

      await tab.press("Change the region");
      await tab.press(ODD_NAME);
      await tab.press("Send to my region");
      await tab.page.getByRole("heading", { name: `Replace the land of “${ODD_NAME}”?` }).waitFor();
      await double.stop();
      await tab.press("Replace the land");
      await tab.page.getByText(/OpenSim is not running.*Nothing was changed/).waitFor();

      writeFileSync(desk.path("Open Sim/bin/OpenSim.ini"), "[Startup]\n");
      await tab.press("Open my region");
      await tab.press("Set it up");
      await tab.page.getByText("Now restart OpenSim").waitFor();
      assert.ok(existsSync(desk.path("Open Sim/bin/config/simterra.ini")));
    }),
);
