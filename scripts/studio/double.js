// The tests' stand-in for OpenSim, which `cargo build --example opensim-double` builds.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { PROGRAM } from "./driver.js";

/** @typedef {Record<string, { crc32: number, water: number, corners: number[][] }>} Regions By name. */

const POLL_MS = 50;
const MOST_POLLS = 1200;

/** @param {string} folder Where its settings and region files are written. */
export async function startDouble(folder) {
  const program = join(dirname(PROGRAM), "examples", "opensim-double");
  const child = spawn(program, [folder], { stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface(child.stdout);
  await once(lines, "line");
  /**
   * @param {string} line What happens in the world, or on the console: see the program.
   * @returns {Promise<{ regions: Regions, isPaused: boolean }>}
   */
  const tell = async (line) => {
    child.stdin.write(`${line}\n`);
    return JSON.parse((await once(lines, "line"))[0]);
  };
  return {
    folder,
    tell,
    regions: async () => (await tell("")).regions,
    async paused() {
      for (let poll = 0; poll < MOST_POLLS; poll++) {
        if ((await tell("")).isPaused) return;
        await setTimeout(POLL_MS);
      }
      throw new Error("The call to pause at never came.");
    },
    async stop() {
      if (child.kill()) await once(child, "exit");
    },
  };
}
