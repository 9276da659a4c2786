// Step 2: the main sliders, the tools that paint and sculpt, and drawers for the rest.

import { editsOf } from "../core/edits.js";
import { capitalised, giveValue, givenValue } from "../core/work.js";
import { box, byId, counted, element, words } from "../ui/dom.js";
import { button, drawer } from "../ui/widgets.js";
import { builds } from "./builds.js";
import { ControlRow } from "./control.js";
import { reveal } from "./navigation.js";
import { neighbours } from "./neighbours.js";
import { notes, stepOfNotes } from "./notes.js";
import { pads } from "./pads.js";
import { seaSides, walls } from "./sea.js";
import { tools } from "./tools.js";

/** @import { Control, Land, Studio } from "../core/types.js" */

/** These have controls of their own. */
const CHOSEN = ["preset", "seed", "size", "sea"];

/**
 * What a setting that is left to simterra came to.
 * @param {string} name
 * @param {Land | null} land
 */
function reached(name, land) {
  return { land: land?.figures.land, min_height: land?.figures.min, max_height: land?.figures.max }[
    name
  ];
}

/** @param {Studio} studio */
function editCount({ store, watch }) {
  const count = element("span");
  const show = button({ class: "link" }, () => reveal(byId("edits")));
  const root = words("muted edit-count", count, " · ", show);
  watch(() => {
    const { length } = editsOf(store.work);
    root.hidden = length === 0;
    count.textContent = counted(length, "edit");
    show.textContent = length === 1 ? "Show it" : "Show them";
  });
  return root;
}

/** @param {Studio} studio */
export function shape(studio) {
  const { store, shown } = studio;
  const controls = shown.now.controls.filter(
    ({ name, section }) => !CHOSEN.includes(name) && section !== "dressing",
  );
  /** @type {Map<string, ControlRow>} */
  const rows = new Map();
  /** @param {Control} control */
  const row = (control) => {
    const made = new ControlRow(store, control, (work, value) =>
      giveValue(work, control.name, value),
    );
    rows.set(control.name, made);
    return made.root;
  };

  const main = controls
    .filter(({ rank }) => rank !== null)
    .sort((a, b) => Number(a.rank) - Number(b.rank));
  const others = controls.filter(({ rank }) => rank === null);
  const groups = [...new Set(others.map(({ section }) => section))].flatMap((section) => [
    element("h3", {}, capitalised(section || "finish")),
    box("sliders", ...others.filter((control) => control.section === section).map(row)),
  ]);
  const drawers = box(
    "drawers",
    builds(studio),
    pads(studio),
    neighbours(studio),
    drawer("More", ...groups).root,
  );
  const forAFile = words(
    "muted",
    "The sliders reshape all of your file. A tool changes one part, and the rest stays exactly as it is.",
  );
  const root = box(
    "stack",
    box("sliders", ...main.map(row), seaSides(studio)),
    tools(studio),
    editCount(studio),
    // These come and go, and so lie below the tools, which then keep their place.
    walls(studio),
    notes(studio, (work) => stepOfNotes(work) === "shape", "good"),
    forAFile,
    drawers,
  );

  studio.watch(() => {
    const { work } = store;
    const { land, refusal } = shown.now;
    forAFile.hidden = !work.design.opened || work.design.opened.isFitted;
    for (const control of shown.now.controls) {
      const value = control.name === "water" && land ? String(land.water) : control.value;
      rows.get(control.name)?.show(
        { ...control, value },
        {
          given: givenValue(work, control.name),
          reached: reached(control.name, land),
          isAtFault: refusal?.setting === control.name,
          wasInVain: shown.now.inVain === control.name,
        },
      );
    }
  });
  return root;
}
