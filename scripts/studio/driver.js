// Starts the real program and a real browser, for the tests and the benchmark.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

/** @import { ChildProcess } from "node:child_process" */
/** @import { Locator, Page } from "playwright-core" */

export const PROGRAM = resolve(process.env.SIMTERRA ?? "target/debug/simterra");
export const PATIENCE_MS = Number(process.env.SIMTERRA_PATIENCE_MS ?? 90_000);
const FLAGS = [
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
];

/** @param {string[]} flags */
export function launchBrowser(...flags) {
  // The headless shell is the same engine, and spends no time on a window for each test.
  const find = "command -v chromium-headless-shell || command -v chromium";
  const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", find]).toString().trim();
  return chromium.launch({ executablePath, args: [...FLAGS, ...flags] });
}

/** An empty folder, with a studio running in it. */
export class Desk {
  folder = mkdtempSync(join(tmpdir(), "simterra "));
  url = "";
  /** @type {ChildProcess | undefined} */
  process;

  /** @param {string[]} more */
  async start(...more) {
    const port = this.url ? new URL(this.url).port : "0";
    const child = spawn(
      PROGRAM,
      ["studio", "--no-open", "--json", "--dir", "studio", "--port", port, ...more],
      { cwd: this.folder, stdio: ["ignore", "pipe", "inherit"] },
    );
    this.process = child;
    const [line] = await once(createInterface(child.stdout), "line");
    this.url = JSON.parse(line).url;
    return this;
  }

  async crash() {
    const { process } = this;
    if (process?.kill("SIGKILL")) await once(process, "exit");
  }

  async close() {
    await this.crash();
    rmSync(this.folder, { recursive: true });
  }

  /** @param {string} name */
  path(name) {
    return join(this.folder, name);
  }

  /** @param {string} name */
  read(name) {
    return readFileSync(this.path(name));
  }

  /** @param {string} line Its words have no spaces in them. */
  run(line) {
    return execFileSync(PROGRAM, [...line.split(" "), "--force", "--quiet"], {
      cwd: this.folder,
    }).toString();
  }
}

/** The page, by the names that a user sees. What works a control first goes to that control's step. */
export class Tab {
  /** @param {Page} page */
  constructor(page) {
    this.page = page;
    this.view = this.field("Terrain");
    page.setDefaultTimeout(PATIENCE_MS);
  }

  /** @param {string} name */
  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** @param {string} name */
  field(name) {
    return this.page.getByLabel(name, { exact: true });
  }

  /** @param {string} name */
  radio(name) {
    return this.page.getByRole("radio", { name, exact: true });
  }

  async settled() {
    await this.view.and(this.page.locator('[aria-busy="false"]')).waitFor();
  }

  /**
   * Goes to a step of the panel. As for a user, that puts down the tool in hand.
   * @param {"Choose" | "Shape" | "Lay out" | "Dress" | "Use"} name
   */
  async step(name) {
    await this.button(name).click();
  }

  /**
   * Goes to the step that holds a control, unless it is on show already.
   * @param {Locator} control It must match on a hidden step too.
   */
  async #reach(control) {
    const id = await control.evaluate((found) => found.closest("section[hidden]")?.id);
    if (id) await this.page.locator(`[data-step="${id}"]`).click();
  }

  /** @param {string} name */
  async #click(name) {
    if (!(await this.button(name).isVisible()))
      await this.#reach(
        this.page.getByRole("button", { name, exact: true, includeHidden: true }).first(),
      );
    await this.button(name).click();
  }

  /** @param {string} name */
  async press(name) {
    await this.#click(name);
    await this.settled();
  }

  /**
   * @param {string} name
   * @param {string | number} value
   */
  async type(name, value) {
    await this.#reach(this.field(name).first());
    await this.field(name).first().fill(String(value));
    await this.field(name).first().blur();
    await this.settled();
  }

  /**
   * It does not wait for the land.
   * @param {string} name
   * @param {string} value
   */
  async select(name, value) {
    await this.#reach(this.field(name));
    await this.field(name).selectOption(value);
  }

  /** @param {string} what */
  async download(what) {
    const [file] = await Promise.all([
      this.page.waitForEvent("download"),
      this.#click(`Download ${what}`),
    ]);
    return readFileSync(await file.path());
  }
}
