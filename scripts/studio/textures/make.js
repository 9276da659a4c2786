// Draws the named textures, and has OpenJPEG encode them: node scripts/studio/textures/make.js NAME...
//
// A released texture never changes, since regions know it by a hash of its bytes. Add another beside it.

import { execFileSync } from "node:child_process";
import { mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { GROUNDS } from "./grounds.js";
import { SURFACES } from "./surfaces.js";
import { SIDE, Swatch } from "./swatch.js";

const DRAWINGS = { ...GROUNDS, ...SURFACES };
const FOLDER = fileURLToPath(new URL("../../../src/dressing/textures", import.meta.url));
/** Five levels, 64 x 64 blocks, the 9/7 wavelet and layers first, as viewers upload. A viewer may fetch only the first layers. */
const ENCODING = "-n 6 -b 64,64 -I -p LRCP -r 1280,320,80,24,8".split(" ");

const scratch = mkdtempSync(join(FOLDER, "scratch-"));
try {
  for (const name of process.argv.slice(2)) {
    const swatch = new Swatch(name);
    const pixels = swatch.finished(DRAWINGS[name](swatch));
    const [drawn, encoded] = ["drawn.ppm", "encoded.j2c"].map((file) => join(scratch, file));
    writeFileSync(
      drawn,
      Buffer.concat([Buffer.from(`P6\n${SIDE} ${SIDE}\n255\n`), Buffer.from(pixels)]),
    );
    execFileSync("opj_compress", ["-i", drawn, "-o", encoded, ...ENCODING]);
    renameSync(encoded, join(FOLDER, `${name}.j2c`));
  }
} finally {
  rmSync(scratch, { recursive: true });
}
