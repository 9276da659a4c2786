// The tests' stand-in for OpenSim, which `cargo build --example opensim-double` builds.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { PROGRAM } from "./driver.js";

/** @param {string} folder Where its settings and region files are written. */
export async function startDouble(folder) {
  const program = join(dirname(PROGRAM), "examples", "opensim-double");
  const child = spawn(program, [folder], { stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface(child.stdout);
  await once(lines, "line");
  return {
    /** @returns {Promise<Record<string, { crc32: number, water: number, corners: number[][] }>>} By name. */
    async regions() {
      child.stdin.write("\n");
      return JSON.parse((await once(lines, "line"))[0]);
    },
    async stop() {
      if (child.kill()) await once(child, "exit");
    },
  };
}
