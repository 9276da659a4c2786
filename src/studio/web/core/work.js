// Reading and changing a piece of work. Nothing here touches the page.

import { keyOf } from "./edits.js";

/** @import { Control, Finding, History, Library, Mend, Opened, Reading, Work } from "./types.js" */

const READING_KEYS = ["in_format", "in_size", "in_range", "byte_order", "in_unit", "region"];
/** It leaves a source file as it is. */
const PLAIN_PRESET = "classic";
/** Short enough to read out or retype. */
const MOST_RANDOM_SEED = 999_999;

export const randomSeed = () => String(1 + Math.floor(Math.random() * MOST_RANDOM_SEED));

/**
 * @param {Library} library
 * @returns {Work}
 */
export function freshWork(library) {
  return {
    recipe: { version: library.recipeVersion, preset: library.presets[0].name, seed: randomSeed() },
  };
}

/**
 * @param {Work} present
 * @returns {History}
 */
export const historyOf = (present) => ({ past: [], present, future: [] });

/**
 * Two pieces of work with the same key have the same land.
 * @param {Work} work
 */
export const landKey = (work) => keyOf(work.opened ?? [work.recipe, work.estate]);

/** @param {string} upload */
export const nameOf = (upload) => upload.slice(upload.indexOf("/") + 1);

/** @param {string} word */
export const capitalised = (word) => word.charAt(0).toUpperCase() + word.slice(1);

/**
 * Whether the land is a file's own ground, sculpted or not.
 * @param {Work} work
 */
export const isFromAFile = ({ opened, recipe }) =>
  Boolean(opened || (recipe.source && recipe.preset === PLAIN_PRESET));

/** @param {Work} work */
export function titleOf(work) {
  const { opened, recipe, estate } = work;
  if (isFromAFile(work)) return nameOf((opened ?? recipe.source).file);
  return `${capitalised(recipe.preset)} ${estate ? "estate " : ""}${recipe.seed}`;
}

/**
 * The value that the user gave a setting, if any.
 * @param {Work} work
 * @param {Pick<Control, "section" | "name">} control
 * @returns {string | number | undefined}
 */
export function givenValue({ recipe }, { section, name }) {
  return (section ? recipe[section] : recipe)?.[name];
}

/**
 * @param {Work} work
 * @param {Pick<Control, "section" | "name">} control
 * @param {string | number | undefined} value Undefined gives it back to the preset.
 */
export function giveValue({ recipe }, { section, name }, value) {
  const table = section ? (recipe[section] ??= {}) : recipe;
  if (value === undefined) delete table[name];
  else table[name] = value;
  if (section && Object.keys(table).length === 0) delete recipe[section];
}

/**
 * Starts again from a preset, keeping only what describes the owner's region.
 * @param {Work} work
 * @param {string} preset
 * @param {Control[]} controls
 */
export function choosePreset(work, preset, controls) {
  for (const control of controls) if (!control.kept) giveValue(work, control, undefined);
  work.recipe.preset = preset;
  delete work.opened;
}

/**
 * Work that shows one file, with the changes that any use of it makes.
 * @param {Work} work
 * @param {Opened} opened
 * @returns {Work}
 */
export const showing = (work, opened) => ({ recipe: work.recipe, opened });

/**
 * A recipe's source or neighbour, as a file to show.
 * @param {Record<string, string>} section
 * @returns {Opened}
 */
export function asOpened(section) {
  const answers = Object.entries(section).filter(
    ([key, value]) => READING_KEYS.includes(key) && value !== "auto",
  );
  return { file: section.file, reading: Object.fromEntries(answers), mends: [] };
}

/**
 * @param {Work} work
 * @param {{ file: string, reading: Reading }} source
 * @param {string} kind As a recipe's `from_as`.
 */
export function growFrom(work, { file, reading }, kind) {
  work.recipe.source = { file, ...reading, from_as: kind };
  // The file decides the share of land.
  giveValue(work, { section: "coast", name: "land" }, undefined);
  delete work.opened;
}

/**
 * Turns an opened file into a recipe that gives the same heights, and can hold edits.
 * @param {Work} work
 * @param {Opened} opened
 * @param {{ file?: string, size: number, water: number }} adopted With repairs, it has a file of its own.
 * @param {boolean} hasBuilds
 */
export function asSource(work, opened, { file, size, water }, hasBuilds) {
  const { version, seed } = work.recipe;
  work.recipe = { version, seed, preset: PLAIN_PRESET, size, water };
  growFrom(work, file ? { file, reading: {} } : opened, "terrain");
  if (hasBuilds && !file && opened.water === undefined) {
    const { region } = opened.reading;
    work.recipe.keep_builds = region ? { file: opened.file, region } : { file: opened.file };
  }
  delete work.estate;
}

/**
 * @param {Mend[]} mends
 * @param {Mend} mend
 */
const holds = (mends, mend) => mends.some((held) => JSON.stringify(held) === JSON.stringify(mend));

/**
 * @param {Opened} opened
 * @param {Finding} finding
 */
export function isRepaired({ mends }, finding) {
  return Boolean(mends && finding.mends?.every((mend) => holds(mends, mend)));
}

/**
 * @param {Opened} opened
 * @param {Finding[]} findings
 */
export function repair(opened, findings) {
  const mends = (opened.mends ??= []);
  for (const mend of findings.flatMap((finding) => finding.mends ?? [])) {
    if (!holds(mends, mend)) mends.push(mend);
  }
}

/**
 * Takes off what only a single region can have.
 * @param {Work} work
 * @param {Library} library
 * @returns {string[]} What to tell the user.
 */
export function fitForEstate({ recipe }, { sides }) {
  const told = [];
  if (sides.some((side) => recipe[side]))
    told.push("An estate cannot be fitted to neighbours, so they were taken off.");
  if (recipe.keep_builds) told.push("An estate cannot keep builds, so their ground may change.");
  for (const key of [...sides, "keep_builds"]) delete recipe[key];
  return told.map((text) => `${text} Undo takes that back.`);
}
