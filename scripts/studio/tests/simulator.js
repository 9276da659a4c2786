// Steps that the tests of sending share.

import { startDouble } from "../double.js";
import { studioTest } from "./support.js";

export const ODD_NAME = "Île <b>d'Été & co";

/** A studio test with the stand-in for OpenSim running, and its regions as they were `before`. */
export function simulatorTest(name, run, settings) {
  const withDouble = async (given) => {
    const double = await startDouble(given.desk.path("Open Sim"));
    await run({ ...given, double, before: await double.regions() }).finally(() => double.stop());
  };
  studioTest(name, withDouble, settings);
}

export const sees = (tab, text) =>
  tab.page.getByText(text).filter({ visible: true }).first().waitFor();
export const seesNo = (tab, text) => tab.page.getByText(text).waitFor({ state: "hidden" });

export async function connect(tab, folder) {
  await tab.field("OpenSim's folder").fill(folder);
  await tab.button("Connect").click();
}

export async function openRegion(tab, double, name) {
  await tab.press("Open my region");
  await connect(tab, double.folder);
  await tab.button(name).click();
  await sees(tab, `All land for ${name}`);
  await tab.step("Use");
  await sees(tab, `Your region is ${name}`);
  await tab.settled();
}

/** Presses Send, for work that is aimed at no region yet. */
export async function aimAt(tab, double, name, send = "Send to my region") {
  await tab.step("Use");
  await tab.page.getByText("This PC").click();
  await tab.press(send);
  await connect(tab, double.folder);
  await tab.button(name).click();
  await tab.button("Replace the land").waitFor();
}

export async function replaceTheLand(tab) {
  await tab.press("Replace the land");
  await sees(tab, "The new land is in");
}

export async function undo(tab) {
  await tab.press("Undo the last send");
  await tab.press("Bring the old land back");
  await sees(tab, "The old land is back in");
}
