// The builds of the archive that the work keeps, fetched once for each archive.

import * as api from "./api.js";

/** @import { Archive, Build, Studio, Work } from "./types.js" */

/**
 * @param {Work} work
 * @returns {string[]} The ids of the builds whose ground may change.
 */
export const releasedIn = (work) => work.recipe.keep_builds?.release ?? [];

/**
 * @param {Studio} studio
 * @param {Build} build
 */
export function toggleRelease({ store }, { id }) {
  store.change((work) => {
    const others = releasedIn(work).filter((other) => other !== id);
    work.recipe.keep_builds.release = releasedIn(work).includes(id) ? others : [...others, id];
  });
}

/**
 * Makes the work keep an archive's builds, at its size and its water level.
 * @param {Studio} studio
 * @param {string} file An upload.
 * @param {string | undefined} region
 */
export async function keepBuilds({ store }, file, region) {
  /** @type {Archive} */
  const { size, water } = await api.post("builds", { file, region });
  store.change((work) => {
    Object.assign(work.recipe, { size, water, keep_builds: region ? { file, region } : { file } });
    delete work.opened;
    delete work.estate;
  });
}

/** @param {Studio} studio */
export function followBuilds({ store, shown }) {
  let wanted = "";
  const follow = async () => {
    const { opened, recipe } = store.work;
    const { file, region } = (!opened && recipe.keep_builds) || {};
    const key = file ? JSON.stringify({ file, region }) : "";
    if (key === wanted) return;
    wanted = key;
    if (shown.now.builds.length > 0) shown.update({ builds: [] });
    // If the archive cannot be read, the main view says why.
    const archive = key ? await api.post("builds", { file, region }).catch(() => null) : null;
    if (archive && key === wanted) shown.update({ builds: archive.builds });
  };
  store.listen(follow);
  follow();
}
