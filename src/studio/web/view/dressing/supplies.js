// The textures and the shapes that a dressing uses. Each is fetched once.

import * as api from "../../core/api.js";

/** @import { Land, Shapes } from "../../core/types.js" */

export class Supplies {
  /** @type {Map<string, ImageBitmap>} */
  pictures = new Map();
  /** @type {Shapes | null} */
  shapes = null;
  /** @type {Map<string, Promise<unknown>>} */
  #asked = new Map();

  /** @param {Land} land */
  async fetchFor({ ground, dressing, models, stone }) {
    /** @type {(name: string, fetch: () => Promise<unknown>) => Promise<unknown>} */
    const once = (name, fetch) => {
      const asked = this.#asked.get(name) ?? fetch();
      this.#asked.set(name, asked);
      asked.catch(() => this.#asked.delete(name));
      return asked;
    };
    const ids = [
      ...(ground ?? []),
      ...(stone ? [stone] : []),
      ...(dressing?.sheets ?? []).map(({ texture }) => texture),
    ];
    await Promise.all([
      ...ids.map((id) =>
        once(id, async () => this.pictures.set(id, await createImageBitmap(await api.texture(id)))),
      ),
      models && once("shapes", async () => (this.shapes = await api.models())),
    ]);
  }
}
