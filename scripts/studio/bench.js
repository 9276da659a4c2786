// Prints the studio's rows of the benchmark. `scripts/bench.sh studio` runs this.
//
// The real page runs in Chromium. Its triangles are counted and not drawn: with no graphics card,
// drawing them would take the cores that are being measured. So would imitating a card to
// compose the page.

import { readFileSync } from "node:fs";
import { Desk, Tab, launchBrowser } from "./driver.js";

/** @typedef {{ changed: number, arrivals: number[], answered: number, patched: number, waiting: number, mostWaiting: number, triangles: number, mostTriangles: number }} Probe */

const ROUNDS = 11;
/** The part of a change that is not weighed against `generate`: the browser's own round trip. */
const ALLOWANCE_MS = 30;
const DAB_MS = 16;
const DRAG_SECONDS = 10;

/** Runs in the page, before its own code. */
function installProbe() {
  /** @type {Probe} */
  const probe = {
    changed: 0,
    arrivals: [],
    answered: 0,
    patched: 0,
    waiting: 0,
    mostWaiting: 0,
    triangles: 0,
    mostTriangles: 0,
  };
  Object.assign(window, { probe });
  for (const kind of ["input", "pointerdown", "keydown"])
    addEventListener(
      kind,
      () =>
        Object.assign(probe, { changed: performance.now(), arrivals: [], answered: 0, patched: 0 }),
      true,
    );
  new PerformanceObserver((list) => {
    const patch = list.getEntries().find(({ name }) => name.endsWith("api/sculpt"));
    if (patch) probe.answered ||= patch.startTime + patch.duration - probe.changed;
  }).observe({ type: "resource" });
  const realFetch = fetch;
  window.fetch = async (address, request) => {
    if (address === "api/sculpt") {
      const response = await realFetch(address, request);
      const bytes = await response.arrayBuffer();
      probe.patched ||= performance.now() - probe.changed;
      return Object.assign(response, { arrayBuffer: async () => bytes });
    }
    if (address !== "api/land") return realFetch(address, request);
    probe.mostWaiting = Math.max(probe.mostWaiting, ++probe.waiting);
    try {
      const response = await realFetch(address, request);
      const bytes = await response.arrayBuffer();
      probe.arrivals.push(performance.now() - probe.changed);
      return Object.assign(response, { arrayBuffer: async () => bytes });
    } finally {
      probe.waiting--;
    }
  };
  const gl = WebGL2RenderingContext.prototype;
  const { getParameter } = gl;
  const UNMASKED_RENDERER = 0x9246;
  // So that the page spends the triangles that it would on a graphics card.
  gl.getParameter = function (name) {
    return name === UNMASKED_RENDERER ? "a card" : getParameter.call(this, name);
  };
  gl.generateMipmap = gl.texSubImage2D = () => {};
  gl.clear = () => (probe.triangles = 0);
  gl.drawArrays = (_mode, _first, count) => (probe.triangles += count / 3);
  gl.drawElementsInstanced = (_mode, count, _type, _offset, copies) => {
    probe.triangles += (count / 3) * copies;
    probe.mostTriangles = Math.max(probe.mostTriangles, probe.triangles);
  };
}

/**
 * Runs in the page. Waiting from outside would poll it, and that takes a core too.
 * @param {HTMLInputElement} input
 * @param {string} value
 */
function changeAndWait(input, value) {
  const view = /** @type {Element} */ (document.querySelector("[role=application]"));
  input.value = value;
  for (const kind of ["input", "change"]) input.dispatchEvent(new Event(kind));
  return new Promise((resolve) => {
    new MutationObserver(() => view.ariaBusy === "false" && resolve(null)).observe(view, {
      attributes: true,
    });
  });
}

/** @type {(tab: Tab) => Promise<Probe>} */
const probeOf = (tab) => tab.page.evaluate("probe");

/** @param {Desk} desk */
const megabytes = ({ process }) =>
  Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${process?.pid}/status`, "utf8"))?.[1]) / 1000;

/** @param {number[]} values */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** @type {(work: string, values: number[], unit: string, against: string, most: number) => void} */
function row(work, [ours, other], unit, against, most) {
  const ratio = ours / other;
  console.log(
    `| ${work} | ${ours.toFixed(1)} ${unit} | ${against}: ${other.toFixed(1)} ${unit} | ${ratio.toFixed(2)}x as much | at most ${most}x | ${ratio <= most ? "holds" : "MISSED"} |`,
  );
}

/**
 * The page makes its small pictures after each change. A measurement starts once those are done.
 * @param {Tab} tab
 */
async function quiet(tab) {
  await tab.settled();
  while (await tab.page.waitForRequest("**/api/map", { timeout: 500 }).catch(() => null));
}

/**
 * @param {Tab} tab
 * @param {Desk} desk
 * @param {number} size
 * @param {number} limit For the first heights to arrive, in milliseconds.
 */
async function changes(tab, desk, size, limit) {
  await tab.select("Size", String(size));
  const [first, finished, generate] = /** @type {number[][]} */ ([[], [], []]);
  for (let seed = 1; seed <= ROUNDS; seed++) {
    await quiet(tab);
    const start = performance.now();
    desk.run(`generate --seed ${seed} --size ${size} -o a.r32`);
    generate.push(performance.now() - start);
    await tab.field("Seed").evaluate(changeAndWait, String(seed));
    const { arrivals } = await probeOf(tab);
    first.push(arrivals[0]);
    finished.push(Math.max(...arrivals));
  }
  const hasDraft = first[0] !== finished[0];
  row(
    `Studio, a new seed, ${size}: ${hasDraft ? "a draft is" : "its heights are"} in`,
    [median(first), limit],
    "ms",
    "limit",
    1,
  );
  row(
    `... finished, beyond the first ${ALLOWANCE_MS} ms`,
    [Math.max(0, median(finished) - ALLOWANCE_MS), median(generate)],
    "ms",
    "`generate`",
    1.5,
  );
}

/**
 * A change that leaves erosion alone, beside one that does not.
 * @param {Tab} tab
 * @param {number} size
 */
async function levels(tab, size) {
  await tab.select("Size", String(size));
  /** @type {(field: string, value: number) => Promise<number>} */
  const finished = async (field, value) => {
    await quiet(tab);
    await tab.field(field).last().evaluate(changeAndWait, String(value));
    return Math.max(...(await probeOf(tab)).arrivals);
  };
  const [seed, water, top] = /** @type {number[][]} */ ([[], [], []]);
  for (let round = 1; round <= ROUNDS; round++) {
    seed.push(await finished("Seed", size + round));
    water.push(await finished("Water level", 20 + round));
    top.push(await finished("Height", 90 + round));
  }
  for (const [name, times] of Object.entries({ "water level": water, height: top }))
    row(`Studio, a new ${name}, ${size}`, [times, seed].map(median), "ms", "a new seed", 0.6);
}

/**
 * @param {Tab} tab
 * @param {Desk} desk
 * @param {number} size
 */
async function drag(tab, desk, size) {
  await tab.select("Size", String(size));
  await quiet(tab);
  await tab.step("Shape");
  const slider = tab.page.getByRole("slider", { name: "Ruggedness" });
  await slider.scrollIntoViewIfNeeded();
  const { x, y, width, height } = (await slider.boundingBox()) ?? {
    x: 0,
    y: 0,
    width: 0,
    height: 0,
  };
  const halves = /** @type {number[][]} */ ([[], []]);
  await tab.page.mouse.move(x + width / 2, y + height / 2);
  await tab.page.mouse.down();
  for (
    let start = performance.now(), seconds = 0;
    seconds < DRAG_SECONDS;
    seconds = (performance.now() - start) / 1000
  ) {
    await tab.page.mouse.move(
      x + width * (0.05 + 0.9 * Math.abs((seconds % 2) - 1)),
      y + height / 2,
    );
    halves[Number(seconds > DRAG_SECONDS / 2)].push(megabytes(desk));
  }
  await tab.page.mouse.up();
  await tab.settled();
  row(
    `A ${DRAG_SECONDS} s drag, ${size}: most requests at once`,
    [(await probeOf(tab)).mostWaiting, 1],
    "",
    "limit",
    1,
  );
  row(
    "... the program's memory, second half",
    halves.map(median).reverse(),
    "MB",
    "first half",
    1.2,
  );
}

/**
 * From the press to the changed ground's arrival in the page.
 * @param {Tab} tab
 * @param {number} size
 */
async function dabs(tab, size) {
  await tab.select("Size", String(size));
  await quiet(tab);
  await tab.press("Raise");
  const [dab, undo] = /** @type {Probe[][]} */ ([[], []]);
  for (let round = 0; round < ROUNDS; round++) {
    await tab.view.click();
    await quiet(tab);
    dab.push(await probeOf(tab));
    await tab.page.keyboard.down("Control");
    await tab.page.keyboard.press("z");
    await tab.page.keyboard.up("Control");
    await quiet(tab);
    undo.push(await probeOf(tab));
  }
  await tab.press("Done");
  for (const [name, probes] of Object.entries({ "a dab": dab, "undoing it": undo })) {
    const [answered, patched] = [
      probes.map((probe) => probe.answered),
      probes.map((probe) => probe.patched),
    ];
    row(
      `Studio, ${name}, ${size}: the answer is in the browser`,
      [median(answered), DAB_MS],
      "ms",
      "limit",
      1,
    );
    row(
      "... the page, busy with a frame, has taken it",
      [median(patched), DAB_MS],
      "ms",
      "limit",
      1,
    );
  }
}

/**
 * From each move of a drag to the changed ground's arrival in the browser, beside that of a dab.
 * @param {Tab} tab
 */
async function toolDrags(tab) {
  await tab.press("plains");
  await tab.select("Size", "1024");
  await quiet(tab);
  const { x = 0, y = 0, width = 0, height = 0 } = (await tab.view.boundingBox()) ?? {};
  const { mouse } = tab.page;
  /** @param {string} tool */
  const answers = async (tool) => {
    await tab.press(tool);
    await mouse.move(x + 0.45 * width, y + 0.55 * height);
    await mouse.down();
    const times = [];
    for (let step = 1; step <= ROUNDS; step++) {
      await tab.page.evaluate(() => dispatchEvent(new PointerEvent("pointerdown")));
      await mouse.move(x + 0.47 * width + 8 * step, y + 0.53 * height - step);
      await quiet(tab);
      times.push((await probeOf(tab)).answered);
    }
    await mouse.up();
    await tab.press("Undo");
    return median(times);
  };
  const brush = await answers("Raise");
  for (const tool of ["Plot", "Street", "Pond"])
    row(
      `Studio, a move in a drag of ${tool}, 1024`,
      [await answers(tool), brush],
      "ms",
      "Raise",
      1.25,
    );
}

/** @param {Tab} tab */
async function triangles(tab) {
  await tab.page.setViewportSize({ width: 3840, height: 2160 });
  await tab.press("hills");
  await tab.select("Size", "4096");
  await tab.settled();
  await tab.view.hover();
  for (let step = 0; step < 12; step++) {
    await tab.page.mouse.wheel(0, -250);
    await tab.page.waitForTimeout(200);
  }
  await tab.press("Walk");
  await tab.page.keyboard.press("d", { delay: 4000 });
  row(
    "Most triangles in a frame",
    [(await probeOf(tab)).mostTriangles / 1e6, 2],
    "million",
    "limit",
    1,
  );
}

/** @param {Tab} tab It has just been opened. */
async function cards(tab) {
  await tab.settled();
  const arrivals = await tab.page.evaluate(() =>
    performance
      .getEntriesByType("resource")
      .filter(({ name }) => name.includes("/cards/"))
      .map(({ startTime, duration }) => startTime + duration),
  );
  const work = `Studio, from opening the page until its ${arrivals.length} cards have pictures`;
  row(work, [Math.max(...arrivals), 300], "ms", "limit", 1);
}

/** @param {Desk} desk */
async function manyLands(desk) {
  const [address, token] = desk.url.split("#token=");
  const headers = { "X-Simterra-Token": token, "Content-Type": "application/json" };
  const readings = [];
  for (let seed = 1; seed <= 3000; seed++) {
    const work = { place: {}, design: { preset: "hills", seed: String(seed) } };
    const body = JSON.stringify({ work });
    const reply = await fetch(`${address}api/land`, { method: "POST", headers, body });
    if (!reply.ok) throw new Error(await reply.text());
    await reply.arrayBuffer();
    if (seed === 300 || seed === 3000) readings.unshift(megabytes(desk));
  }
  row("Studio, its memory after 3,000 lands", readings, "MB", "after 300", 1.2);
}

const [browser, desk] = [
  await launchBrowser("--disable-gpu-compositing"),
  await new Desk().start(),
];
try {
  const tab = new Tab(await browser.newPage({ viewport: { width: 1280, height: 720 } }));
  await tab.page.addInitScript(installProbe);
  await tab.page.goto(desk.url);
  await cards(tab);
  await manyLands(desk);
  await tab.press("island");
  for (const [size, limit] of [
    [256, 50],
    [1024, 150],
    [4096, 150],
  ])
    await changes(tab, desk, size, limit);
  for (const size of [1024, 4096]) await levels(tab, size);
  for (const size of [1024, 4096]) await drag(tab, desk, size);
  for (const size of [256, 4096]) await dabs(tab, size);
  await toolDrags(tab);
  await triangles(tab);
} finally {
  await browser.close();
  await desk.close();
}
