// Opening whatever the user brings: a terrain, a drawing, a recipe or region files.

import * as api from "../core/api.js";
import { copyOf } from "../core/edits.js";
import { choosePreset, fitForEstate, growFrom, nameOf, showing } from "../core/work.js";
import { chooseByPicture } from "../ui/dialogs.js";
import { byId } from "../ui/dom.js";
import { toast } from "../ui/messages.js";
import { readTerrain, upload } from "./files.js";
import { openRecipe } from "./recipe.js";

/** @import { Inspection, Opened, Studio, Work } from "../core/types.js" */

/**
 * @param {Studio} studio
 * @param {Opened} opened
 * @param {Inspection} inspection
 * @returns {{ label: string, work: Work, value: string }[]}
 */
function waysToGrow({ store, shown, library }, opened, { seems, size }) {
  const labels = {
    sketch: "A drawing: black is water, and brighter is higher",
    map: "A map: blue is water",
    ink: "A drawing: the ink is land",
    terrain: "Heights: keep the shape, and add valleys",
  };
  return Object.entries(labels)
    .filter(([kind]) => kind === "terrain" || (seems && (kind !== "map" || seems === kind)))
    .sort(([a], [b]) => Number(b === seems) - Number(a === seems))
    .map(([kind, label]) => {
      const work = copyOf(store.work);
      // What shaped the last land would only spoil this one. A terrain is another region altogether.
      choosePreset(work, work.recipe.preset, shown.now.controls);
      for (const key of [
        "pad",
        "edit",
        ...(kind === "terrain" ? [...library.sides, "keep_builds"] : []),
      ])
        delete work.recipe[key];
      growFrom(work, opened, kind);
      // A region's own terrain keeps its size.
      if (
        kind === "terrain" &&
        !work.estate &&
        size &&
        size[0] === size[1] &&
        library.sizes.includes(size[0])
      )
        work.recipe.size = size[0];
      if (opened.water !== undefined) work.recipe.water = opened.water;
      return { label, work, value: kind };
    });
}

/**
 * @param {Studio} studio
 * @param {Work} next
 */
function take({ store }, next) {
  store.change((work) => {
    delete work.opened;
    Object.assign(work, next);
  });
}

/**
 * @param {Studio} studio
 * @param {Opened} opened
 * @param {Inspection} inspection
 */
export async function offerToGrow(studio, opened, inspection) {
  const { land } = studio.shown.now;
  // Repairs and a chosen part go into a file of their own, which the land then grows from.
  const isChanged = Boolean(opened.mends?.length);
  const repaired = isChanged && (await api.post("adopt", opened));
  const ways = repaired
    ? waysToGrow(
        studio,
        { file: repaired.file, reading: {}, water: land?.water },
        { ...inspection, seems: null, size: [repaired.size, repaired.size] },
      )
    : waysToGrow(studio, { ...opened, water: land?.water }, inspection);
  const kind =
    ways.length === 1
      ? ways[0].value
      : await chooseByPicture(studio, nameOf(opened.file), "What does this picture show?", ways);
  const chosen = ways.find(({ value }) => value === kind);
  if (!chosen) return;
  take(studio, chosen.work);
}

/**
 * @param {Studio} studio
 * @param {{ file: string, backup: Pick<Opened, "water" | "corners"> | null }} terrain
 */
async function openTerrain(studio, { file, backup }) {
  const read = await readTerrain(studio, file);
  if (!read) return;
  const opened = { file, reading: read.reading, ...backup };
  const asItIs = {
    label: "A finished terrain: open it as it is",
    work: showing(studio.store.work, opened),
    value: "open",
  };
  const ways =
    read.inspection.seems && read.inspection.seems !== "terrain"
      ? [
          ...waysToGrow(studio, opened, read.inspection).filter(({ value }) => value !== "terrain"),
          asItIs,
        ]
      : [asItIs];
  const kind =
    ways.length === 1
      ? asItIs.value
      : await chooseByPicture(studio, nameOf(file), "What does this picture show?", ways);
  const chosen = ways.find(({ value }) => value === kind);
  if (!chosen) return;
  await studio.setAside();
  take(studio, chosen.work);
}

/**
 * @param {Studio} studio
 * @param {string[]} files Uploads.
 */
async function openRegions({ store, library }, files) {
  store.change((work) => {
    work.estate = { files };
    delete work.opened;
    for (const text of fitForEstate(work, library)) toast(text);
  });
}

/**
 * @param {Studio} studio
 * @param {string[]} uploads
 */
export async function openUploads(studio, uploads) {
  const known = [];
  for (const file of uploads) known.push({ file, ...(await api.post("identify", file)) });
  const regions = known.filter(({ kind }) => kind === "regions").map(({ file }) => file);
  const recipe = known.find(({ kind }) => kind === "recipe")?.recipe;
  if (recipe) await openRecipe(studio, recipe, uploads);
  if (regions.length > 0) await openRegions(studio, regions);
  if (!recipe && regions.length === 0) {
    // A backup's record may come along with it.
    const terrains = known.filter(({ file }) => known.length === 1 || !file.endsWith(".json"));
    if (terrains.length > 1)
      toast(`The studio shows one terrain at a time. This is ${nameOf(terrains[0].file)}.`);
    await openTerrain(studio, terrains[0] ?? known[0]);
  }
  byId("sections").scrollTo({ top: 0 });
}

/**
 * @param {Studio} studio
 * @param {File[]} files
 */
export async function openFiles(studio, files) {
  await openUploads(studio, await upload(studio, files));
}

/**
 * @param {Studio} studio
 * @param {{ file: File, path: string }[]} entries Each path begins with the folder's own name.
 */
export async function openRegionFolder(studio, entries) {
  /** @type {boolean[]} */
  const isWanted = await api.post(
    "pick-regions",
    entries.map(({ path }) => path.slice(path.indexOf("/", 1) + 1)),
  );
  const files = entries.filter((_, index) => isWanted[index]).map(({ file }) => file);
  if (files.length === 0)
    throw new api.Refusal(
      "That folder holds no region files. Pick the one called Regions, in OpenSim's bin folder.",
    );
  await openRegions(studio, await upload(studio, files));
}
