// The builds of the archives that the work keeps, fetched once for each archive.

import * as api from "./api.js";
import { mappedRegions } from "./work.js";

/** @import { Build, KeptArchive, Land, Studio, Work } from "./types.js" */
/** @typedef {Pick<Build, "home" | "isFixed"> & { archive: KeptArchive, corner: number[] }} Placed */

/** A box is its centre, and then its three arms. */
const NUMBERS_A_BOX = 12;

/**
 * @param {Work} work
 * @returns {string[]} The ids of the builds whose ground may change.
 */
export const releasedIn = ({ place }) =>
  place.estate
    ? mappedRegions(place).flatMap(({ land, release }) => (land === "kept" ? [] : (release ?? [])))
    : (place.builds?.release ?? []);

/**
 * @param {Studio} studio
 * @param {Build} build
 */
export function toggleRelease({ store }, { id, home }) {
  store.change(({ place }) => {
    const holder = home ? mappedRegions(place).find(({ at }) => String(at) === home) : place.builds;
    const released = holder?.release ?? [];
    if (holder)
      holder.release = released.includes(id)
        ? released.filter((other) => other !== id)
        : [...released, id];
  });
}

/**
 * @param {Work} work
 * @param {Land | null} land
 * @returns {Placed[]} Those in view.
 */
function archivesOf({ place }, land) {
  /** @type {(named: { file: string, region?: string | null }) => KeptArchive} */
  const archiveOf = ({ file, region }) => ({
    file,
    region: region && region !== "auto" ? region : null,
    release: [],
  });
  if (place.estate)
    return (land?.regions ?? []).flatMap(({ at, x, y, isKept }) => {
      const { file, region } = mappedRegions(place).find((each) => String(each.at) === at) ?? {};
      return file
        ? [{ archive: archiveOf({ file, region }), corner: [x, y], home: at, isFixed: isKept }]
        : [];
    });
  if (place.enlarged)
    return [{ archive: archiveOf(place.enlarged.file), corner: place.enlarged.at, isFixed: true }];
  return place.builds ? [{ archive: archiveOf(place.builds), corner: [0, 0] }] : [];
}

/** @param {Studio} studio */
export function followBuilds({ store, shown, watch }) {
  let wanted = "[]";
  /** @type {Map<string, Promise<Build[]>>} */
  let fetched = new Map();
  watch(async () => {
    const placed = archivesOf(store.work, shown.now.land);
    const key = JSON.stringify(placed);
    if (key === wanted) return;
    wanted = key;
    if (shown.now.builds.length > 0) shown.update({ builds: [] });
    const before = fetched;
    fetched = new Map();
    const all = placed.map(async ({ archive, corner, home, isFixed }) => {
      const name = JSON.stringify(archive);
      // A terrain has no builds. If an archive cannot be read, the main view says why.
      const found =
        before.get(name) ?? api.post("builds", { archive, among: placed.length }).catch(() => []);
      fetched.set(name, found);
      return (await found).map((build) => {
        const boxes = build.boxes.map((number, at) => number + (corner[at % NUMBERS_A_BOX] ?? 0));
        return { ...build, boxes, home, isFixed };
      });
    });
    const builds = (await Promise.all(all)).flat();
    if (key === wanted && builds.length > 0) shown.update({ builds });
  });
}
