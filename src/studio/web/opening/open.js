// Opening whatever the user brings: a terrain, a drawing, a recipe or region files.

import * as api from "../core/api.js";
import { asOpened, makeAModel, nameOf, showing } from "../core/work.js";
import { goTo } from "../panel/navigation.js";
import { chooseByPicture } from "../ui/dialogs.js";
import { toast } from "../ui/messages.js";
import { readTerrain, upload } from "./files.js";
import { askWhichPlace } from "./place.js";
import { openRecipe } from "./recipe.js";

/** @import { Action, Inspection, Opened, Studio, Surface, Work } from "../core/types.js" */

const WHAT_IT_SHOWS = "What does this picture show?";
const WAYS_TO_GROW = {
  sketch: "A drawing: black is water, and brighter is higher",
  map: "A map: blue is water",
  ink: "A drawing: the ink is land",
  terrain: "Heights: keep the shape, and add valleys",
};

/**
 * Each way to take a picture, the likeliest first, with the work that it would give.
 * @param {Studio} studio
 * @param {string | null} seems
 * @param {(takenAs: string) => Action | null} actionFor
 * @returns {Promise<{ label: string, work: Work, value: Action }[]>}
 */
async function waysToGrow({ store }, seems, actionFor) {
  const kinds = Object.entries(WAYS_TO_GROW)
    .filter(([kind]) => kind !== "map" || seems === kind)
    .sort(([a], [b]) => Number(b === seems) - Number(a === seems));
  const ways = [];
  for (const [kind, label] of kinds) {
    const action = actionFor(kind);
    if (action)
      ways.push({
        label,
        value: action,
        work: (await api.post("act", { work: store.work, action })).work,
      });
  }
  return ways;
}

/**
 * @param {Studio} studio
 * @param {Opened} opened
 * @param {Inspection} inspection
 */
export async function offerToGrow(studio, opened, { seems }) {
  /** @type {(takenAs: string) => Action} */
  const grow = (takenAs) => ({ kind: "growFromOpened", takenAs });
  // What was repaired is heights.
  const action =
    seems && !opened.mends?.length
      ? await chooseByPicture(
          studio,
          nameOf(opened.file),
          WHAT_IT_SHOWS,
          await waysToGrow(studio, seems, grow),
        )
      : grow("terrain");
  if (action) await studio.act(action);
}

/**
 * @param {Studio} studio
 * @param {string} file
 * @param {Surface | null} backup
 */
async function openTerrain(studio, file, backup) {
  const read = await readTerrain(studio, file);
  if (!read) return;
  const { reading, inspection } = read;
  const opened = { ...asOpened(file, reading), corners: backup?.corners ?? null };
  /** @type {Action} */
  const open = { kind: "openFile", opened, water: backup?.water ?? null, keepsPlace: false };
  /** @type {Action | null} */
  let action = open;
  if (inspection.seems && inspection.seems !== "terrain") {
    const drawings = await waysToGrow(studio, inspection.seems, (takenAs) =>
      takenAs === "terrain" ? null : { kind: "growFromDrawing", file, reading, takenAs },
    );
    const asItIs = {
      label: "A finished terrain: open it as it is",
      work: showing(opened),
      value: open,
    };
    action = await chooseByPicture(studio, nameOf(file), WHAT_IT_SHOWS, [...drawings, asItIs]);
  }
  // An archive is a region of its own.
  if (action === open && inspection.objects === null) {
    const keepsPlace = await askWhichPlace(studio, nameOf(file));
    const size = studio.store.work.place.size ?? studio.shown.now.land?.extent[0];
    if (keepsPlace && inspection.isSurvey && size) makeAModel(opened, size);
    action = keepsPlace === null ? null : { ...open, keepsPlace };
  }
  if (!action) return;
  await studio.setAside();
  await studio.act(action);
}

/**
 * @param {Studio} studio
 * @param {string[]} uploads
 * @returns {Promise<void>}
 */
export async function openUploads(studio, uploads) {
  const gathered = uploads.length > 1 ? await api.post("gather", uploads) : null;
  const known = [];
  for (const file of uploads) known.push({ file, ...(await api.post("identify", file)) });
  const bundle = known.find((each) => each.kind === "bundle");
  if (bundle)
    return openUploads(studio, [
      ...bundle.files,
      ...uploads.filter((file) => file !== bundle.file),
    ]);
  // Tiles come with descriptions in XML, which are no region files.
  const regions = known
    .filter(({ kind, file }) => kind === "regions" && !(gathered && /\.xml$/i.test(file)))
    .map(({ file }) => file);
  const recipe = known.find((each) => each.kind === "recipe")?.recipe;
  if (recipe) await openRecipe(studio, recipe, uploads);
  if (regions.length > 0) await studio.act({ kind: "openRegionFiles", files: regions });
  if (!recipe && regions.length === 0) {
    // A backup's record may come along with it.
    const all = known.filter((each) => each.kind === "terrain");
    const terrains = all.filter(({ file }) => !file.endsWith(".json"));
    const { file, backup } = gathered ? { ...gathered, backup: null } : (terrains[0] ?? all[0]);
    if (terrains.length > 1 && !gathered)
      toast(`The studio shows one terrain at a time. This is ${nameOf(file)}.`);
    await openTerrain(studio, file, backup);
  }
  // What was opened, and what is wrong with it, is shown there.
  goTo("choose");
}

/**
 * @param {Studio} studio
 * @param {File[]} files
 */
export async function openFiles(studio, files) {
  await openUploads(studio, await upload(studio, files));
}

/**
 * @param {{ file: File, path: string }[]} entries Each path begins with the folder's own name.
 * @param {"pick-regions" | "pick-tiles"} route
 */
async function pick(entries, route) {
  const isWanted = await api.post(
    route,
    entries.map(({ path }) => path.slice(path.indexOf("/", 1) + 1)),
  );
  return entries.filter((_, index) => isWanted[index]).map(({ file }) => file);
}

/**
 * @param {Studio} studio
 * @param {{ file: File, path: string }[]} entries
 */
export async function openRegionFolder(studio, entries) {
  const files = await pick(entries, "pick-regions");
  if (files.length === 0)
    throw new api.Refusal(
      "That folder holds no region files. Pick the one called Regions, in OpenSim's bin folder.",
    );
  await studio.act({ kind: "openRegionFiles", files: await upload(studio, files) });
}

/**
 * A folder of elevation tiles, or else of region files.
 * @param {Studio} studio
 * @param {{ file: File, path: string }[]} entries
 */
export async function openFolder(studio, entries) {
  const [tiles, regions] = [await pick(entries, "pick-tiles"), await pick(entries, "pick-regions")];
  // A survey describes its tiles in XML, which is also what OpenSim's older region files are.
  const holdsRegions = regions.some(({ name }) => name.toLowerCase().endsWith(".ini"));
  await (tiles.length > 0 && !holdsRegions
    ? openFiles(studio, tiles)
    : openRegionFolder(studio, entries));
}
