// Opens a studio for a script that takes the manual's pictures. They go to the folder that the command line names.

import { join } from "node:path";
import { Desk, Tab, launchBrowser } from "./driver.js";
import { Pointer } from "./pointer.js";

/**
 * @typedef {object} Sitting
 * @property {Tab} tab
 * @property {Desk} desk
 * @property {Pointer} pointer
 * @property {(name: string) => Promise<void>} picture
 */

/** @param {(sitting: Sitting) => Promise<void>} run */
export async function photograph(run) {
  const [browser, desk] = [await launchBrowser(), await new Desk().start()];
  const context = await browser.newContext({ viewport: { width: 1366, height: 768 } });
  const tab = new Tab(await context.newPage());
  const pointer = new Pointer(tab);
  tab.page.on("pageerror", (error) => console.error(error));
  /** @param {string} name */
  const picture = async (name) => {
    // The camera glides, and messages fade.
    await tab.page.waitForTimeout(4000);
    await pointer.leave();
    await tab.page.screenshot({ path: join(process.argv[2], `${name}.jpg`), quality: 82 });
  };
  try {
    await tab.page.goto(desk.url);
    await tab.settled();
    await run({ tab, desk, pointer, picture });
  } finally {
    await browser.close();
    await desk.close();
  }
}
