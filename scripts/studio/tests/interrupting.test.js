import assert from "node:assert/strict";
import { once } from "node:events";
import { aimAt, replaceTheLand, sees, seesNo, simulatorTest, undo } from "./simulator.js";
import { savedWith } from "./support.js";

/** Holds a send of an estate over Home and its neighbour, as it is about to load the second. */
async function sendHalfAnEstate(tab, double) {
  await tab.radio("An estate").check();
  await tab.type("Across", 2);
  await tab.type("Up", 1);
  await aimAt(tab, double, "Home", "Send to my regions");
  await savedWith(tab, "Open Sim");
  await double.tell("pause 1 load_heightmap");
  await tab.button("Replace the land").click();
  await double.paused();
}

simulatorTest(
  "a send goes on through a reload, and every tab shows how it ends",
  async ({ tab, double, before, open }) => {
    await aimAt(tab, double, "Home");
    await replaceTheLand(tab);
    const first = await double.regions();
    await tab.press("hills");
    await savedWith(tab, "hills");
    const other = await open();
    await tab.press("Send to my region");
    await tab.button("Replace the land").waitFor();
    await double.tell("pause 0 save oar");
    await tab.button("Replace the land").click();
    await double.paused();
    await tab.page.reload();
    for (const each of [tab, other]) await sees(each, 'Backing up "Home"');
    await double.tell("resume");
    for (const each of [tab, other]) {
      await sees(each, "The new land is in “Home”");
      await each.page.locator(".card", { hasText: /Last sent to “Home”\s*Hills/ }).waitFor();
    }
    await undo(other);
    assert.deepEqual(await double.regions(), first);
    await tab.page.locator(".card", { hasText: /Last sent to “Home”\s*Island/ }).waitFor();
    assert.notDeepEqual(first, before);
  },
);

simulatorTest(
  "an estate that was cut off is told of after a restart, region by region, and can be put back",
  async ({ tab, desk, double, before, open }) => {
    await sendHalfAnEstate(tab, double);
    await desk.crash();
    await sees(tab, "the land may be partly changed");
    await double.tell("resume");
    assert.notDeepEqual((await double.regions()).Home, before.Home);

    await tab.page.close();
    await desk.start();
    const next = await open();
    await sees(
      next,
      /before it was finished. “Home” got the new land.* “Île.*” may have either land/,
    );
    await next.step("Use");
    await seesNo(next, "Last sent to");
    await next.step("Shape");
    await next.press("Put the old land back");
    await next.press("Bring the old land back");
    await sees(next, "The old land is back");
    await seesNo(next, "before it was finished");
    assert.deepEqual(await double.regions(), before);
  },
);

simulatorTest(
  "Stop during the last check puts the old land back",
  async ({ tab, double, before }) => {
    await aimAt(tab, double, "Home");
    await double.tell("pause 2 save_heightmap");
    await tab.button("Replace the land").click();
    await double.paused();
    await sees(tab, 'Checking "Home"');
    await tab.button("Stop").click();
    await tab.button("Stopping…").waitFor();
    await double.tell("resume");
    await sees(tab, 'Stopped, as you asked. "Home" has its old land');
    assert.deepEqual((await double.tell("restart")).regions, before);
    await seesNo(tab, "Last sent to");
  },
);

simulatorTest(
  "Ctrl-C in the program's window puts the old land back before it leaves",
  async ({ tab, desk, double, before, open }) => {
    await sendHalfAnEstate(tab, double);
    const ended = once(desk.process, "exit");
    desk.process.kill("SIGINT");
    await tab.button("Stopping…").waitFor();
    await double.tell("resume");
    await ended;
    assert.deepEqual((await double.tell("restart")).regions, before);

    await tab.page.close();
    await desk.start();
    await sees(await open(), "Every region has its old land");
  },
);
