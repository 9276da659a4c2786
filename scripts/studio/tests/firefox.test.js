// The main path in Debian's Firefox. Playwright drives only its own build of that, so this uses Puppeteer.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import puppeteer from "puppeteer-core";
import { startDouble } from "../double.js";
import { Desk, PATIENCE_MS } from "../driver.js";

const VILLAGE = fileURLToPath(new URL("../../../fixtures/opensim/village.oar", import.meta.url));

test("in Firefox, land is chosen, sculpted, downloaded and sent", async (t) => {
  const desk = await new Desk().start();
  const double = await startDouble(desk.path("OpenSim"));
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: execFileSync("sh", ["-c", "command -v firefox-esr || command -v firefox"])
      .toString()
      .trim(),
    defaultViewport: { width: 1100, height: 760 },
    timeout: PATIENCE_MS,
    extraPrefsFirefox: {
      "browser.download.folderList": 2,
      "browser.download.dir": desk.path("downloads"),
    },
  });
  t.after(() => Promise.all([browser.close(), double.stop()]).then(() => desk.close()));
  const [page, faults] = [await browser.newPage(), []];
  page.setDefaultTimeout(PATIENCE_MS);
  page.on("pageerror", (error) => faults.push(error));

  const settled = () => page.waitForSelector('#view[aria-busy="false"]');
  const sees = (text) =>
    page.waitForFunction((it) => document.body.innerText.includes(it), {}, text);
  const press = async (name) => {
    const find = (it) =>
      [...document.querySelectorAll("button")].find(
        (button) =>
          button.checkVisibility() && (button.ariaLabel ?? button.innerText.trim()) === it,
      );
    await (await page.waitForFunction(find, {}, name)).click();
  };
  const downloaded = async (count) => {
    await press("Use");
    await press("Download .r32");
    for (let waited = 0; waited < PATIENCE_MS; waited += await setTimeout(100, 100)) {
      const names = existsSync(desk.path("downloads")) ? readdirSync(desk.path("downloads")) : [];
      if (names.length === count && names.every((name) => name.endsWith(".r32")))
        return names.map((name) => desk.read(`downloads/${name}`));
    }
    assert.fail("The download never came.");
  };

  await page.goto(desk.url);
  await settled();
  await press("bay");
  await page.waitForSelector('.tile[aria-pressed="true"] img');
  await page.locator(".seed input").fill("7");
  await page.keyboard.press("Tab");
  await settled();
  desk.run("generate --preset bay --seed 7 -o bay.r32");
  assert.ok((await downloaded(1))[0].equals(desk.read("bay.r32")));

  await press("Shape");
  await press("Raise");
  await page.click("#view");
  await press("Done");
  await settled();
  assert.ok((await downloaded(2)).some((bytes) => !bytes.equals(desk.read("bay.r32"))));

  await (await page.$("#open")).uploadFile(VILLAGE);
  await sees("the ground under its builds");
  const before = await double.regions();
  await press("Open my region");
  await page.locator("dialog input").fill(double.folder);
  await press("Connect");
  await press("Home");
  await sees("All land for Home");
  await press("hills");
  await sees("keeps its size");
  await press("Use");
  await settled();
  await press("Send to my region");
  await press("Replace the land");
  await sees("The new land is in");
  assert.notEqual((await double.regions()).Home.crc32, before.Home.crc32);
  assert.deepEqual(faults, []);
});
