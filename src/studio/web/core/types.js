// The shapes of what the page keeps, and of what the program sends it.

/** @typedef {[number, number, number]} Vector Metres east, north and up. */

/**
 * The keys and sections of a recipe file. Whatever is left out comes from the preset.
 * @typedef {{ version: number, preset: string, seed: string, pad?: Pad[], edit?: Edit[], [key: string]: any }} Recipe
 */
/** @typedef {{ x: number, y: number, radius: number, height?: number | "auto" }} Pad */
/** @typedef {[number, number]} Point Metres east and north, or pixels from the top left. */
/** @typedef {{ tool: string, points: Point[], width: number, [key: string]: any }} Edit */
/** @typedef {Record<string, string>} Reading The answers to what a file does not say. */
/** @typedef {string | object} Mend One step of a repair. */
/** @typedef {{ file: string, reading: Reading, water?: number, mends?: Mend[], corners?: [low: number, high: number][] }} Opened Only a backup has `corners`: its texture heights. */
/** @typedef {{ files?: string[], across?: number, up?: number, at?: string, part?: number }} Estate */
/** @typedef {{ opensim: string, region: string, name: string, file: string }} Origin A running region, and its archive from when it was opened. */
/** @typedef {{ recipe: Recipe, opened?: Opened, estate?: Estate, at?: string, opensim?: string, region?: string, origin?: Origin }} Work It is for the running `region` of the OpenSim in the folder `opensim`. */
/** @typedef {{ past: Work[], present: Work, future: Work[] }} History */

/** @typedef {{ name: string, summary: string }} Choice */

/** @typedef {{ name: string, label: string, unit: string, slider: [number, number] }} Dial */
/** @typedef {Choice & { kind: "plan" | "brush" | "curve", width: Dial, strength: Dial | null, usual: number | null }} Tool */

/**
 * What came of a road or a river.
 * @typedef {object} Outcome
 * @property {number} index Its place among the sculpted edits.
 * @property {{ course: Point[], width: number, grade: number, cut: number, fill: number } | null} survey
 * @property {string | null} fault Why it was left out.
 */

/**
 * The squares of land that some sculpting changed.
 * @typedef {{ revision: number, side: number, places: Point[], heights: Float32Array, outcomes: Outcome[] }} Patch
 */

/** @typedef {{ id: string, name: string, stands: boolean, boxes: number[] }} Build */
/** @typedef {{ size: number, water: number, builds: Build[] }} Archive */

/**
 * @typedef {object} Library
 * @property {number} recipeVersion
 * @property {Choice[]} presets
 * @property {Choice[]} scenes
 * @property {Tool[]} tools
 * @property {number} mostPoints In one edit.
 * @property {string[]} sides
 * @property {number[]} sizes
 * @property {{ walk: number, build: number, freeboard: number }} slopes
 * @property {{ most: number, refusal: string }} upload
 * @property {string} loadArchive
 * @property {string} downloads The user's download folder, with its last separator.
 * @property {string[]} opening Uploads that the program was started with.
 * @property {string | null} opensim The folder of the OpenSim that was last used.
 */

/** @typedef {{ id: string, name: string, at: string, size: number, problem: string | null }} LiveRegion */

/**
 * The OpenSim on this computer.
 * @typedef {object} Listing
 * @property {string} folder
 * @property {boolean} isSetUp
 * @property {LiveRegion[]} regions
 * @property {string | null} flaw What setting it up again would put right.
 * @property {Load[]} loads Each region's latest, the newest first.
 * @property {Attempt | null} latest
 * @property {string[]} notes
 */

/** @typedef {{ time: string, title: string | null, regions: string[], isFinished: boolean, halfDone: HalfDone | null }} Load */
/** @typedef {{ isUndo: boolean, replaced: string[], changing: string[], untouched: string[] }} HalfDone The names of the regions in each state. */
/** @typedef {{ kind: "load" | "restore" | "undo", names: string[], tag: string | null, failure: string | null, notes: string[] }} Attempt A change that has ended. */
/** @typedef {{ id: string, time: string, occasion: "before-load" | "before-undo" | "sent" | "restored", title: string | null, water: number | null, isThereNow: boolean }} Backup */
/** @typedef {{ listing: Listing | null, failure: { tag: string, message: string } | null }} Simulator The `failure` is of a request from this page. */

/**
 * What a change would do to one region.
 * @typedef {object} Forecast
 * @property {string} key
 * @property {string} name
 * @property {number} crc32 Of its present terrain.
 * @property {{ isSinceOpening: boolean, squareMetres: number, most: number } | null} terraformed
 * @property {{ standing: number, disturbed: { name: string, rise: number }[], new: string[], unread: number } | null} builds
 */

/**
 * One recipe setting, as the library describes it.
 * @typedef {object} Control
 * @property {string} section
 * @property {string} name
 * @property {string} label
 * @property {string} help
 * @property {string} unit
 * @property {[number, number] | null} slider
 * @property {number | null} rank Its place among the main sliders.
 * @property {boolean} kept It outlives a change of preset.
 * @property {boolean} idle
 * @property {boolean} whole
 * @property {boolean} auto
 * @property {Choice[]} choices
 * @property {string | null} value
 */

/** @typedef {{ name: string | null, at: string, x: number, y: number, size: number }} Region */

/**
 * @typedef {object} Land
 * @property {Float32Array} heights From the south-west, row by row.
 * @property {number} columns
 * @property {number} rows
 * @property {number} spacing Metres between samples.
 * @property {[number, number]} extent
 * @property {[number, number]} offset From the whole estate's corner to this landscape's.
 * @property {boolean} draft
 * @property {number | null} revision By which the program knows it, if it can be sculpted in place.
 * @property {Outcome[]} outcomes
 * @property {{ found: number, standing: number, area: number } | null} kept
 * @property {number} water
 * @property {boolean} knowsWater
 * @property {[number, number]} textures
 * @property {number} grass The share of the buildable land that reads as grass with those.
 * @property {string} [sea] The sides that are open water, as a recipe spells them.
 * @property {{ min: number, max: number, land: number, walkable: number, buildable: number }} figures
 * @property {Vector | null} landing
 * @property {Control[]} [controls]
 * @property {Region[]} [regions]
 * @property {Region[][]} [landscapes]
 * @property {string[]} notes
 * @property {string} stem
 * @property {string | null} versionNote
 * @property {string} archiveNote
 * @property {{ line: string, needs: string[] }} command
 */

/** @typedef {{ code: string, message: string, mends: Mend[] | null, does: string, places: [number, number][] }} Finding */

/**
 * @typedef {object} Inspection
 * @property {string | null} format Null if the file cannot be read.
 * @property {[number, number] | null} size
 * @property {Point | null} cell Metres on the ground between its samples.
 * @property {boolean} isSurvey It is real elevation data.
 * @property {boolean} mayBeMirrored Nothing in it says which edge comes first.
 * @property {number | null} objects For an archive: how many builds it holds.
 * @property {string | null} seems For a plain picture: "sketch", "map", "ink" or "terrain".
 * @property {Finding[]} findings
 * @property {{ asks: string, answers: { label: string, reading: Reading }[] } | null} question
 */

/**
 * What is on show, as opposed to what is saved.
 * @typedef {object} Shown
 * @property {Land | null} land
 * @property {string} landKey The key of the work that it was made from.
 * @property {Control[]} controls
 * @property {boolean} busy
 * @property {Map<Edit, Outcome>} outcomes
 * @property {Build[]} builds
 * @property {import("./api.js").Refusal | null} refusal Why the land could not be made.
 * @property {Inspection | null} inspection
 * @property {boolean} before An opened file is shown without its repairs.
 * @property {boolean} placing The next click on the land places a pad.
 */

/**
 * What every part of the page is given.
 * @typedef {object} Studio
 * @property {Library} library
 * @property {import("./store.js").Store} store
 * @property {import("./signal.js").Signal<Shown>} shown
 * @property {import("./signal.js").Signal<Simulator>} simulator
 * @property {import("../editing/kit.js").Kit} kit
 * @property {import("./thumbnails.js").Thumbnails} thumbnails
 * @property {() => Promise<void>} setAside Leaves the work as it is under Recent, and goes on with a copy.
 * @property {(update: () => void) => void} watch Calls `update` now, and after every change.
 */

export {};
