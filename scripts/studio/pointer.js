// A pointer that finds a place on the land as a user does: by the metres that the page shows under it.

/** @import { Tab } from "./driver.js" */

/** Drawn in software, the view takes this long to come to rest. */
const REST_MS = 2500;

export class Pointer {
  /** @param {Tab} tab The land must be seen from above, with north up. */
  constructor(tab) {
    this.tab = tab;
    this.mouse = tab.page.mouse;
  }

  /** @param {number[]} pixel */
  async #placeAt([left, top]) {
    await this.mouse.move(left, top);
    await this.tab.page.evaluate(() => new Promise(requestAnimationFrame));
    const text = await this.tab.page.locator("#readout").textContent();
    return text
      ?.match(/(\d+) east, (\d+) north/)
      ?.slice(1)
      .map(Number);
  }

  /** @param {number[]} place Metres east and north. */
  async #pixelOf(place) {
    const { x, y, width, height } = (await this.tab.view.boundingBox()) ?? {
      x: 0,
      y: 0,
      width: 0,
      height: 0,
    };
    let pixel = [x + width / 2, y + height / 2];
    const [middle, beside] = [
      await this.#placeAt(pixel),
      await this.#placeAt([pixel[0] + 100, pixel[1]]),
    ];
    // A little short, so that it never runs off the land.
    const scale = 90 / ((beside?.[0] ?? 1) - (middle?.[0] ?? 0));
    for (let tries = 0, at = middle; tries < 8 && String(at) !== String(place); tries++) {
      if (!at) throw new Error(`The pointer left the land on its way to ${place}.`);
      pixel = [pixel[0] + scale * (place[0] - at[0]), pixel[1] - scale * (place[1] - at[1])];
      at = await this.#placeAt(pixel);
    }
    return pixel;
  }

  /** @param {number[][]} places */
  async drag(...places) {
    const pixels = [];
    for (const place of places) pixels.push(await this.#pixelOf(place));
    await this.mouse.move(pixels[0][0], pixels[0][1]);
    await this.mouse.down();
    for (const [left, top] of pixels.slice(1)) await this.mouse.move(left, top, { steps: 3 });
    await this.mouse.up();
    await this.tab.settled();
  }

  /** @param {number[]} place */
  click(place) {
    return this.drag(place);
  }

  /**
   * @param {string} name
   * @param {number} share Of the way along the slider.
   */
  async slide(name, share) {
    const slider = this.tab.page.getByRole("slider", { name, exact: true });
    const { width = 0, height = 0 } = (await slider.boundingBox()) ?? {};
    await slider.click({ position: { x: 8 + share * (width - 10), y: height / 2 } });
    await this.tab.settled();
  }

  /** @param {string} colouring */
  async look(colouring) {
    await this.tab.radio(colouring).locator("..").click();
    await this.leave();
  }

  async leave() {
    await this.mouse.move(5, 5);
    await this.tab.page.waitForTimeout(REST_MS);
  }
}
