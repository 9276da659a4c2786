import assert from "node:assert/strict";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { Desk, Tab, launchBrowser } from "../driver.js";

const DICE = Number(process.env.SIMTERRA_DICE ?? 20_000);

// With no graphics card, this is the cheaper way to put a page on the screen.
const browser = await launchBrowser("--disable-gpu-compositing");
after(() => browser.close());

export const fixture = (name) =>
  fileURLToPath(new URL(`../../../fixtures/${name}`, import.meta.url));

export const sameBytes = (ours, theirs, what) =>
  assert.ok(ours.equals(theirs), `${what} differs from the command line's`);

/** The page rolls its first seed, and a test must meet the same land each time. */
function loadTheDice(state) {
  const modulus = 2 ** 31 - 1;
  Math.random = () => (state = (state * 48271) % modulus) / modulus;
}

function withoutWebGl() {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind, ...settings) {
    return kind === "webgl2" ? null : getContext.call(this, kind, ...settings);
  };
}

/**
 * A test with a fresh studio open. It fails on any script error, breach of the policy, or request to another host.
 * Drawing 3D in software is slow, so the page shows its flat map unless the test asks for `in3d`.
 */
export function studioTest(name, run, { in3d, before, preset = "island", ...settings } = {}) {
  test(name, async (t) => {
    const desk = await new Desk().start();
    const context = await browser.newContext({
      viewport: { width: 1024, height: 640 },
      // The layout is the same, with a quarter of the pixels to draw.
      deviceScaleFactor: 0.5,
      ...settings,
    });
    t.after(() => context.close().then(() => desk.close()));
    const faults = [];
    context.on("weberror", (error) => faults.push(error.error().stack));
    context.on(
      "console",
      (message) =>
        /Content Security|GL_INVALID|INVALID_/.test(message.text()) && faults.push(message.text()),
    );
    context.on(
      "request",
      (request) => request.url().includes(new URL(desk.url).origin) || faults.push(request.url()),
    );
    await context.addInitScript(loadTheDice, DICE);
    if (!in3d) await context.addInitScript(withoutWebGl);
    if (before) await context.addInitScript(before);
    const open = async () => {
      const tab = new Tab(await context.newPage());
      await tab.page.goto(desk.url);
      await tab.settled();
      return tab;
    };
    const tab = await open();
    await tab.press(preset);
    await run({ tab, desk, open });
    assert.deepEqual(faults, []);
  });
}

/** Waits until the program has saved work that holds this text. Gives all saved work, the latest first. */
export async function savedWith(tab, text) {
  for (let tries = 0; tries < 300; tries++) {
    await tab.page.waitForFunction(() => localStorage.length === 0);
    const works = await tab.page.evaluate(async () => {
      const { post } = await import("./core/api.js");
      const whole = async ({ id }) => ({ id, work: (await post("works/load", id)).present });
      return Promise.all((await post("works/list", null)).works.map(whole));
    });
    if (JSON.stringify(works).includes(text)) return works;
    await tab.page.waitForTimeout(100);
  }
  assert.fail(`no saved work holds ${text}`);
}

/** The mean red, green and blue of a square in the view, at shares of its width and height. */
export async function colourAt(tab, across, down) {
  const { x, y, width, height } = await tab.view.boundingBox();
  const png = await tab.page.screenshot({
    scale: "css",
    clip: { x: x + across * width - 20, y: y + down * height - 20, width: 40, height: 40 },
  });
  return tab.page.evaluate(
    async (bytes) => {
      const paper = new OffscreenCanvas(40, 40).getContext("2d");
      paper.drawImage(await createImageBitmap(new Blob([new Uint8Array(bytes)])), 0, 0);
      const { data } = paper.getImageData(0, 0, 40, 40);
      return [0, 1, 2].map(
        (channel) =>
          data.filter((_, at) => at % 4 === channel).reduce((sum, value) => sum + value, 0) / 1600,
      );
    },
    [...png],
  );
}

/** Whether land is in the middle of the view, and water at its side. */
export async function showsAnIsland(tab) {
  const [middle, side] = [await colourAt(tab, 0.5, 0.5), await colourAt(tab, 0.04, 0.35)];
  return middle[1] > middle[2] + 10 && side[2] > side[0] + 20;
}
