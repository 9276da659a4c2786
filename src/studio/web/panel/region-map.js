// An estate as a map. A click keeps a region or remakes it, and a click on an empty square adds one.

import * as api from "../core/api.js";
import { REGION_UNIT, knowsItsRegions, mappedRegions } from "../core/work.js";
import { isListed, regionsWithin } from "../sim/listing.js";
import { checkTheMap } from "../sim/open.js";
import { box, counted, element, icon, rebuilder, showPicture, words } from "../ui/dom.js";
import { attempt, toast } from "../ui/messages.js";
import { button, iconButton } from "../ui/widgets.js";

/** @import { MappedRegion, Studio } from "../core/types.js" */

/** The most pixels that the map's height takes before it scrolls, and the least and the most of a square. */
const MAP_PIXELS = 220;
const SQUARE_PIXELS = [22, 64];
const BADGES = { kept: "", remade: "Remake", added: "New" };

/** @param {MappedRegion} region */
export const nameOfRegion = ({ name, at }) => name?.trim() ?? `Region ${at.join(" ")}`;

/**
 * The lines of squares that the map shows along one axis: those with a region, and those beside them.
 * @param {MappedRegion[]} regions
 * @param {number} axis
 */
function linesOf(regions, axis) {
  const lines = regions.flatMap(({ at, size }) =>
    Array.from({ length: size / REGION_UNIT + 2 }, (_, step) => at[axis] - 1 + step),
  );
  return [...new Set(lines)].filter((line) => line >= 0).sort((a, b) => a - b);
}

/**
 * The empty squares that touch a region.
 * @param {MappedRegion[]} regions
 * @returns {[number, number][]}
 */
function freeSquares(regions) {
  /** @type {(margin: number) => string[]} */
  const squares = (margin) =>
    regions.flatMap(({ at: [x, y], size }) => {
      const side = size / REGION_UNIT + 2 * margin;
      return Array.from(
        { length: side * side },
        (_, index) => `${x - margin + (index % side)},${y - margin + Math.floor(index / side)}`,
      );
    });
  const taken = new Set(squares(0));
  const free = [...new Set(squares(1))].filter(
    (square) => !taken.has(square) && !square.includes("-"),
  );
  return free.map((square) => /** @type {[number, number]} */ (square.split(",").map(Number)));
}

/**
 * The second click of a double one would take back the first, or fall on a square that has moved.
 * @param {HTMLElement} map
 */
function ignoreSecondClicks(map) {
  map.addEventListener("click", (event) => event.detail > 1 && event.stopPropagation(), true);
}

/**
 * @param {Studio} studio
 * @param {[number, number]} at
 * @param {MappedRegion | null} region Null takes it away.
 * @returns {Promise<boolean>} Whether that was done.
 */
async function setRegion(studio, at, region) {
  const isInDate = await checkTheMap(studio);
  if (isInDate) await studio.act({ kind: "setRegion", at, region });
  return isInDate;
}

/**
 * One that OpenSim was given before has its name and its size from there.
 * @param {Studio} studio
 * @param {[number, number]} at
 */
function addAt(studio, at) {
  const listed = regionsWithin(studio, at, REGION_UNIT).find((region) => region.at === String(at));
  return setRegion(studio, at, {
    at,
    size: listed?.size ?? REGION_UNIT,
    name: listed?.name,
    land: "added",
  });
}

/**
 * @param {Studio} studio
 * @param {MappedRegion} region
 */
async function toggle(studio, region) {
  const { at, land, file } = region;
  const other = land === "kept" ? "remade" : "kept";
  const isDone = await setRegion(studio, at, land === "added" ? null : { ...region, land: other });
  if (isDone && land === "kept")
    toast(
      `“${nameOfRegion(region)}” gets new land${file ? " around its builds" : ", which may bury its builds"}. Click it again to keep it.`,
    );
}

/**
 * The name and the size of a region that is added.
 * @param {Studio} studio
 * @param {MappedRegion} region
 * @param {boolean} isFixed OpenSim has it already.
 */
function addedRow(studio, region, isFixed) {
  const [{ library, store }, { at }] = [studio, region];
  const name = element("input", {
    type: "text",
    maxlength: 64,
    "aria-label": `Name of the region at ${at}`,
  });
  const size = element(
    "select",
    { "aria-label": `Size of the region at ${at}` },
    ...library.sizes.map((metres) => element("option", { value: metres }, `${metres} m`)),
  );
  const present = () =>
    mappedRegions(store.work.place).find((each) => String(each.at) === String(at)) ?? region;
  const show = () => ([name.value, size.value] = [nameOfRegion(present()), String(present().size)]);
  /** @param {Partial<MappedRegion>} change A refused one is taken back. */
  const set = (change) =>
    attempt(() => setRegion(studio, at, { ...present(), ...change }).finally(show));
  name.addEventListener("change", () => set({ name: name.value.trim() || undefined }));
  size.addEventListener("change", () => set({ size: Number(size.value) }));
  show();
  const remove = iconButton("close", `Take away the new region at ${at}`, () =>
    setRegion(studio, at, null),
  );
  if (isFixed)
    for (const input of [name, size])
      Object.assign(input, { disabled: true, title: "OpenSim has this region already" });
  return box("row added", name, size, remove);
}

/**
 * @param {Studio} studio
 * @param {HTMLElement} close It stands beside the advice.
 */
export function regionMap(studio, close) {
  const { store } = studio;
  const [map, rows] = [
    element("div", { class: "region-map", role: "group", "aria-label": "Map of the regions" }),
    box("stack"),
  ];
  const [summary, advice] = [words("good"), words("muted grow")];
  const root = box("stack", box("row", advice, close), box("region-frame", map), summary, rows);
  const [rebuildMap, rebuildRows] = [map, rows].map(rebuilder);
  /** @type {Map<string, HTMLImageElement>} */
  const pictures = new Map();
  /** @type {(file: string, region?: string) => HTMLImageElement} */
  const pictureOf = (file, region = "auto") => {
    const known = pictures.get(file + region);
    if (known) return known;
    const image = element("img", { alt: "", draggable: "false" });
    // If it cannot be read, the main view says why.
    api.regionMap({ file, region }).then(
      (picture) => showPicture(image, picture),
      () => pictures.delete(file + region),
    );
    pictures.set(file + region, image);
    return image;
  };
  ignoreSecondClicks(map);
  studio.watch(() => {
    const { place } = store.work;
    const [regions, canGrow] = [mappedRegions(place), knowsItsRegions(place)];
    root.hidden = regions.length === 0;
    const count = (/** @type {string} */ fate) =>
      regions.filter(({ land }) => land === fate).length;
    const parts = [
      [count("kept"), "kept"],
      [count("remade"), "to remake"],
      [count("added"), "to add"],
    ];
    advice.textContent = `Click a region to remake it, or to keep it again.${canGrow ? " Click + to add one." : ""}`;
    summary.textContent =
      count("kept") === regions.length
        ? `${counted(regions.length, "region")}, all kept exactly as they are.`
        : `${parts
            .filter(([number]) => number)
            .map((part) => part.join(" "))
            .join(", ")}.${count("kept") ? " Kept regions do not change, and are not sent." : ""}`;
    rebuildMap(regions, () => {
      const [columns, lines] = [linesOf(regions, 0), linesOf(regions, 1).reverse()];
      const side = Math.min(
        Math.max(MAP_PIXELS / Math.max(lines.length, 0.85 * columns.length), SQUARE_PIXELS[0]),
        SQUARE_PIXELS[1],
      );
      map.style.setProperty("--square", `${Math.floor(side)}px`);
      /** @type {(made: HTMLElement, at: number[], size: number) => HTMLElement} */
      const placed = (made, [x, y], size) => {
        const units = size / REGION_UNIT;
        made.style.gridArea = `${lines.indexOf(y + units - 1) + 1} / ${columns.indexOf(x) + 1} / span ${units} / span ${units}`;
        return made;
      };
      const cells = regions.map((region) => {
        const { at, size, land, file } = region;
        const name = nameOfRegion(region);
        const title = `${name}, ${size} m, at ${at}. Click to ${{ kept: "remake it", remade: "keep it", added: "take it away" }[land]}.`;
        const label = {
          class: land,
          title,
          "aria-label": name,
          "aria-pressed": String(land !== "kept"),
        };
        const made = button(
          label,
          () => toggle(studio, region),
          file && pictureOf(file, region.region),
          BADGES[land] && element("b", {}, BADGES[land]),
          element("span", {}, name),
        );
        return { at, made: placed(made, at, size) };
      });
      const free = (canGrow ? freeSquares(regions) : []).map((at) => {
        const add = () => addAt(studio, at);
        const label = `Add a region at ${at}`;
        return {
          at,
          made: placed(
            button({ class: "free", title: label, "aria-label": label }, add, icon("plus")),
            at,
            REGION_UNIT,
          ),
        };
      });
      return [...cells, ...free]
        .sort((a, b) => b.at[1] - a.at[1] || a.at[0] - b.at[0])
        .map(({ made }) => made);
    });
  });
  const showRows = () => {
    const added = mappedRegions(store.work.place)
      .filter(({ land }) => land === "added")
      .sort((a, b) => a.at[1] - b.at[1] || a.at[0] - b.at[0]);
    const { listing } = studio.simulator.now;
    const listed = added.map(
      (region) => listing?.folder === store.work.place.opensim && isListed(listing, region),
    );
    rebuildRows([added, listed], () =>
      added.map((region, index) => addedRow(studio, region, listed[index])),
    );
  };
  studio.watch(showRows);
  studio.simulator.listen(showRows);
  return root;
}
