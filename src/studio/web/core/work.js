// Reading a piece of work, and changing single fields of it. Nothing here touches the page.

import { keyOf } from "./edits.js";

/** @import { Finding, Given, History, Library, Mend, NamedFile, Opened, Place, Reading, Work } from "./types.js" */

const READING_KEYS = [
  "in_format",
  "in_size",
  "in_range",
  "byte_order",
  "in_unit",
  "region",
  "reader",
];
/** It leaves a source file as it is. */
const PLAIN_PRESET = "classic";
/** Short enough to read out or retype. */
const MOST_RANDOM_SEED = 999_999;

/** The metres of one square of a grid. */
export const REGION_UNIT = 256;

/** What the program tells of each object: `floats_of` in routes/dressing.rs. */
export const FLOATS_A_PRIM = 12;
export const FLOATS_A_CORNER = 8;

export const randomSeed = () => String(1 + Math.floor(Math.random() * MOST_RANDOM_SEED));

/**
 * A preset's own land, in a place of which nothing is known.
 * @param {string} preset
 * @param {string} seed
 * @returns {Work}
 */
export const plainWork = (preset, seed) => ({
  place: {
    name: null,
    size: null,
    water: null,
    builds: null,
    neighbours: {},
    estate: null,
    ground: null,
    enlarged: null,
    at: "",
    opensim: null,
    region: null,
    origin: null,
  },
  design: {
    preset,
    seed,
    settings: {},
    opened: null,
    source: null,
    pads: [],
    edits: [],
    leavesOutSteepRoads: false,
    takesPresetsClimate: false,
  },
  behind: null,
});

/** @param {Library} library */
export function freshWork(library) {
  const work = plainWork(library.presets[0].name, randomSeed());
  work.design.takesPresetsClimate = true;
  return work;
}

/**
 * @param {Work} present
 * @returns {History}
 */
export const historyOf = (present) => ({ past: [], present, future: [] });

/**
 * All that decides the land.
 * @param {Work} work
 */
export const landOf = ({ place, design }) => [
  design,
  place.size,
  place.water,
  place.builds,
  place.neighbours,
  place.estate,
  place.enlarged,
];

/**
 * Two pieces of work with the same key have the same land.
 * @param {Work} work
 */
export const landKey = (work) => keyOf(landOf(work));

/** @param {string} upload */
export const nameOf = (upload) => upload.slice(upload.indexOf("/") + 1);

/** @param {string} word */
export const capitalised = (word) => word.charAt(0).toUpperCase() + word.slice(1);

/**
 * The upload whose own ground the land is, sculpted or not.
 * @param {Work} work
 */
export const groundFile = ({ design: { opened, source, preset } }) =>
  (opened ?? (preset === PLAIN_PRESET ? source : null))?.file;

/** @param {Work} work */
export function titleOf(work) {
  const [{ place, design }, file] = [work, groundFile(work)];
  if (file) return nameOf(file);
  const kind = `${capitalised(design.preset)} ${place.estate ? "estate " : ""}${design.seed}`;
  return place.name && !place.estate ? `${kind} for ${place.name}` : kind;
}

/** @param {Work} work */
export const locksOf = ({ design }) => design.edits.filter(({ tool }) => tool === "lock");

/**
 * The regions on the estate's map. Earlier work has no such field.
 * @param {Place} place
 */
export const mappedRegions = ({ estate }) => estate?.regions ?? [];

/**
 * Whether it is an estate of which some ground is known.
 * @param {Place} place
 */
export const knowsItsRegions = (place) => mappedRegions(place).some(({ file }) => file);

/**
 * Whether it holds something that the owner has asked us to keep.
 * @param {Work} work
 */
export function isKept(work) {
  const { builds, neighbours, origin, enlarged } = work.place;
  const parts = Object.keys(neighbours).length + locksOf(work).length;
  return Boolean(builds || origin || enlarged || parts > 0 || knowsItsRegions(work.place));
}

/**
 * The value that the user gave a setting, if any.
 * @param {Work} work
 * @param {string} name
 * @returns {Given}
 */
export const givenValue = ({ place, design }, name) =>
  name === "water" ? (place.water ?? undefined) : design.settings[name];

/**
 * @param {Work} work
 * @param {string} name
 * @param {Given} value Undefined gives it back to the preset.
 */
export function giveValue({ place, design }, name, value) {
  if (name === "water") place.water = value === undefined ? null : Number(value);
  else if (value === undefined) delete design.settings[name];
  else design.settings[name] = value;
}

/**
 * @param {string} file An upload.
 * @param {Reading} reading
 * @returns {Opened}
 */
export const asOpened = (file, reading) => ({
  file,
  reading,
  mends: null,
  corners: null,
  isFitted: false,
  repairsIgnoreThePlace: false,
});

/**
 * Work that shows one file, and nothing else.
 * @param {Opened} opened
 * @param {number | null} [water]
 */
export function showing(opened, water = null) {
  const work = plainWork(PLAIN_PRESET, "1");
  work.design.opened = { ...opened, isFitted: false };
  work.place.water = water;
  return work;
}

/**
 * A neighbour, as a file to show.
 * @param {NamedFile} named
 * @returns {Opened}
 */
export function namedAsOpened(named) {
  const answers = Object.entries(named).filter(
    ([key, value]) => READING_KEYS.includes(key) && value !== "auto",
  );
  return { ...asOpened(named.file, Object.fromEntries(answers)), mends: [] };
}

/**
 * How many times as tall as in a true model the hills are, if a step makes a real place.
 * @param {Mend[] | null} mends
 * @returns {number | undefined}
 */
export const exaggerationOf = (mends) =>
  /** @type {any[] | null} */ (mends)?.find((mend) => mend["real-place"])?.["real-place"];

/**
 * The file to compare its repairs with. A real place is a model in both.
 * @param {Opened} opened
 * @returns {Opened}
 */
export const unrepaired = (opened) => ({
  ...opened,
  mends: exaggerationOf(opened.mends)
    ? (opened.mends ?? []).filter((mend) => mend !== "despike")
    : null,
});

/**
 * Makes real ground a model for a region of this size.
 * @param {Opened} opened
 * @param {number} size
 */
export function makeAModel(opened, size) {
  const others = (opened.mends ?? []).filter((mend) => !isOfTheModel(mend));
  opened.mends = [
    ...others,
    { resample: size },
    { "real-place": exaggerationOf(opened.mends) ?? 1 },
  ];
}

/** @param {Mend} mend */
const isOfTheModel = (mend) =>
  typeof mend === "object" && ("resample" in mend || "real-place" in mend);

/**
 * A model has its own size and height, whichever a repair would give it.
 * @param {Mend[]} mends
 * @param {Mend} mend
 */
const holds = (mends, mend) =>
  (isOfTheModel(mend) && Boolean(exaggerationOf(mends))) ||
  mends.some((held) => JSON.stringify(held) === JSON.stringify(mend));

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

export const FLIP = "flip-north-south";

/**
 * @param {Opened} opened
 * @returns {number[] | undefined} Its x, y, width and height in samples.
 */
export const cropOf = ({ mends }) =>
  /** @type {any[] | null} */ (mends)?.find((mend) => mend.crop)?.crop;

/**
 * The steps that pick a part of a file, and say which way up it lies.
 * @param {Opened} opened
 */
export const frameOf = ({ mends }) =>
  (mends ?? []).filter((mend) => mend === FLIP || (typeof mend === "object" && "crop" in mend));

/**
 * @param {(string | false | null)[]} parts
 * @param {string} joint "and" or "or".
 */
const listed = (parts, joint) =>
  parts
    .filter(Boolean)
    .join(", ")
    .replace(/, (?!.*, )/, ` ${joint} `);

/** @param {import("./types.js").AboutLand} land */
const objectKinds = ({ hasAClimate, hasSheets }) => [
  hasAClimate && "plants, rocks",
  hasSheets && "road surfaces, inland water",
];

/**
 * The objects that a land gets, such as "plants and rocks".
 * @param {import("./types.js").AboutLand} land
 * @param {string} joint
 */
export const objectsOf = (land, joint) => listed(objectKinds(land), joint);

/**
 * All that a land gets besides its heights, or nothing.
 * @param {import("./types.js").AboutLand} land
 */
export const dressingOf = (land) =>
  listed(
    [
      land.ground && "ground textures",
      ...objectKinds(land),
      land.hasPlots && "parcels",
      land.hasAClimate && "landing point",
    ],
    "and",
  );

/**
 * What no upload of terrain and textures can bring, worded to follow "no".
 * @param {import("./types.js").AboutLand} land
 */
export const beyondTheGround = (land) =>
  listed([...objectKinds(land), land.hasPlots && "parcels"], "or");
