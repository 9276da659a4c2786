// The builds of the archive that the work keeps, fetched once for each archive.

import * as api from "./api.js";

/** @import { Build, Studio, Work } from "./types.js" */

/**
 * @param {Work} work
 * @returns {string[]} The ids of the builds whose ground may change.
 */
export const releasedIn = (work) => work.place.builds?.release ?? [];

/**
 * @param {Studio} studio
 * @param {Build} build
 */
export function toggleRelease({ store }, { id }) {
  store.change((work) => {
    const others = releasedIn(work).filter((other) => other !== id);
    if (work.place.builds)
      work.place.builds.release = releasedIn(work).includes(id) ? others : [...others, id];
  });
}

/** @param {Studio} studio */
export function followBuilds({ store, shown }) {
  let wanted = "";
  const follow = async () => {
    const { builds, estate } = store.work.place;
    const archive = builds && !estate ? { ...builds, release: [] } : null;
    const key = archive ? JSON.stringify([archive.file, archive.region]) : "";
    if (key === wanted) return;
    wanted = key;
    if (shown.now.builds.length > 0) shown.update({ builds: [] });
    // If the archive cannot be read, the main view says why.
    const found = archive && (await api.post("builds", archive).catch(() => null));
    if (found && key === wanted) shown.update({ builds: found });
  };
  store.listen(follow);
  follow();
}
