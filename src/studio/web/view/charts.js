// The pictures that the program draws over the land: the depth chart, and what has changed.

import * as api from "../core/api.js";
import { byId, element } from "../ui/dom.js";
import { takeCommas } from "../ui/widgets.js";

/** @import { Chart, Land, Work } from "../core/types.js" */

const KINDS = ["depth", "changes"];
const KEEL_METRES = { min: 0.1, max: 100 };

export class Charts {
  /** @type {{ kind: string, picture: ImageBitmap, blob: Blob, key: Chart["key"] } | null} */
  shown = null;
  #keel = element("input", {
    type: "number",
    step: 0.1,
    ...KEEL_METRES,
    placeholder: "none",
    "aria-label": "Keel",
  });
  #latest = 0;

  /** @param {() => void} changed Called when the keel has. */
  constructor(changed) {
    takeCommas(this.#keel);
    this.#keel.addEventListener("input", changed);
    byId("keel").append(element("label", {}, "Show where a keel of", this.#keel, "m can sail"));
  }

  /**
   * @param {string} colouring
   * @param {Land} land
   * @param {Work} work
   * @returns {Promise<boolean>} False if a later call has taken its place.
   */
  async fetch(colouring, land, work) {
    const turn = ++this.#latest;
    byId("keel").hidden = colouring !== "depth";
    if (!KINDS.includes(colouring) || land.draft) {
      this.shown = null;
      return true;
    }
    const metres = this.#keel.valueAsNumber;
    const keel = metres >= KEEL_METRES.min && metres <= KEEL_METRES.max ? metres : null;
    const request = {
      work,
      tab: api.TAB,
      revision: land.revision,
      showsChanges: colouring === "changes",
      keel,
    };
    try {
      const { picture, key } = await api.post("chart", request);
      const blob = new Blob([Uint8Array.from(atob(picture), (letter) => letter.charCodeAt(0))], {
        type: "image/png",
      });
      if (colouring === "depth" && keel === null && this.#keel.value)
        key.push([null, `A keel must be from ${KEEL_METRES.min} to ${KEEL_METRES.max} m`]);
      const chart = { kind: colouring, picture: await createImageBitmap(blob), blob, key };
      if (turn === this.#latest) this.shown = chart;
    } catch (error) {
      // The program drops a chart once a newer one is asked for.
      if (turn === this.#latest) throw error;
    }
    return turn === this.#latest;
  }
}
