// The neighbours' own land, to draw in its place.

import * as api from "../core/api.js";
import { landKey, namedAsOpened, showing } from "../core/work.js";
import { Ground } from "./ground.js";

/** @import { Land, Work } from "../core/types.js" */

const MOST_SAMPLES = 1024;
/** @type {Record<string, [number, number]>} */
const STEPS = { north: [0, 1], east: [1, 0], south: [0, -1], west: [-1, 0] };

export class Surroundings {
  /** @type {Map<string, { ground: Ground, work: Work }>} */
  #known = new Map();

  /**
   * @param {Work} work
   * @param {Land} land
   */
  async around(work, land) {
    /** @type {Map<string, { ground: Ground, work: Work }>} */
    const wanted = new Map();
    for (const [side, [east, north]] of Object.entries(STEPS)) {
      const neighbour = work.place.neighbours[side];
      if (!neighbour || work.place.estate) continue;
      // Drawn at our water level, as it would be seen from our region.
      const theirs = showing(namedAsOpened(neighbour), land.water);
      const offset = Number(neighbour.offset) || 0;
      const key = [side, offset, land.extent, landKey(theirs)].join();
      const fetched = async () => {
        const beside = await api.land({ work: theirs, most: MOST_SAMPLES });
        const [x, y] = [east, north].map((step, axis) =>
          step === 0 ? offset : step * (step > 0 ? land : beside).extent[axis],
        );
        return new Ground(beside, [x, y]);
      };
      wanted.set(key, this.#known.get(key) ?? { ground: await fetched(), work: theirs });
    }
    this.#known = wanted;
    return [...wanted.values()];
  }
}
