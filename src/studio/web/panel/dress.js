// Step 4: the climate, how much grows, and where visitors arrive.

import { giveValue, givenValue } from "../core/work.js";
import { box, element, rebuilder, words } from "../ui/dom.js";
import { button, drawer, iconButton, typedInput } from "../ui/widgets.js";
import { ControlRow } from "./control.js";
import { palette, toolsOfKind } from "./tools.js";

/** @import { Land, Studio } from "../core/types.js" */

const MAIN = ["trees", "rocks"];
const OTHERS = ["facing", "prims", "sand_line", "rock_line", "own_textures"];
const SMALLEST_REGION = 256;

/**
 * The landing point that the settings speak of, in a recipe's metres, with its facing.
 * @param {Land | null} land
 * @param {unknown} given
 */
function landingOf(land, given) {
  const all = (land?.dressing?.landings ?? []).map(([x, y, facing]) => [
    x + (land?.offset[0] ?? 0),
    y + (land?.offset[1] ?? 0),
    facing,
  ]);
  return all.find(([x, y]) => String([x, y]) === String(given)) ?? all.at(0);
}

/** @param {Studio} studio */
function landingRow({ store, shown, watch }) {
  const current = () => {
    const given = store.work.design.settings.landing;
    return Array.isArray(given) ? given : landingOf(shown.now.land, given)?.slice(0, 2);
  };
  const inputs = ["east", "north"].map((way, axis) =>
    typedInput(store, { "aria-label": `Landing point ${way}` }, (work, text) => {
      const place = [...(current() ?? [0, 0])];
      place[axis] = Number(text);
      if (text !== "") giveValue(work, "landing", place);
    }),
  );
  const forget = () =>
    store.change((work) =>
      ["landing", "facing"].forEach((name) => giveValue(work, name, undefined)),
    );
  const reset = iconButton("close", "Back to the best landing point", forget, "quiet square reset");
  watch(() => {
    inputs.forEach(({ show }, axis) => show(String(current()?.[axis] ?? "")));
    reset.hidden = !Array.isArray(store.work.design.settings.landing);
  });
  return box(
    "landing-row",
    element("span", { class: "caption" }, "Landing point", reset),
    ...inputs.map(({ input }, axis) => box("typed", input, element("span", {}, "EN"[axis]))),
    words("help", "Drag the orange ring on the land to move it, and its arrow to turn it."),
  );
}

/** @param {Studio} studio */
export function dress(studio) {
  const { store, shown } = studio;
  /** @type {Map<string, ControlRow>} */
  const rows = new Map();
  /** @param {string} name */
  const row = (name) => {
    const control = shown.now.controls.find((control) => control.name === name);
    if (!control) throw new Error(`There is no setting ${name}`);
    const made = new ControlRow(store, control, (work, value) => giveValue(work, name, value));
    rows.set(name, made);
    return made.root;
  };
  const dressIt = () => store.change((work) => giveValue(work, "climate", "temperate"));
  const offer = box(
    "row",
    words(
      "muted grow",
      "This land is bare. A climate adds ground textures, plants, rocks and a landing point, and changes no height.",
    ),
    button({ class: "small" }, dressIt, "Dress it"),
  );
  const told = box("stack");
  const rebuild = rebuilder(told);
  const dressed = box(
    "stack",
    box("sliders", ...MAIN.map(row)),
    palette(studio, { Plant: toolsOfKind(studio, "plant") }, "Planting tools"),
    landingRow(studio),
    told,
    box("drawers", drawer("More dressing", box("sliders", ...OTHERS.map(row))).root),
  );
  const root = box("stack dress", box("sliders", row("climate")), offer, dressed);

  studio.watch(() => {
    const [{ work }, { land, refusal, controls }] = [store, shown.now];
    const climate =
      givenValue(work, "climate") ?? controls.find(({ name }) => name === "climate")?.value;
    [offer.hidden, dressed.hidden] = [climate !== "none", climate === "none"];
    const notes = land?.dressing?.notes ?? [];
    rebuild(notes, () => notes.map((note) => words("caution", note)));
    const blocks = (land?.regions?.map(({ size }) => size) ?? [land?.extent[0] ?? 0]).reduce(
      (sum, size) => sum + (size / SMALLEST_REGION) ** 2,
      0,
    );
    /** @type {Record<string, number | undefined>} */
    const reached = {
      facing: landingOf(land, work.design.settings.landing)?.[2],
      prims: land?.dressing && land.hasAClimate ? land.dressing.budget / blocks : undefined,
      sand_line: land?.hasAClimate ? land.dressing?.sandLine : undefined,
      rock_line: land?.hasAClimate ? land.dressing?.rockLine : undefined,
    };
    for (const control of controls) {
      const { name } = control;
      // The main rows go without their help.
      const rank = OTHERS.includes(name) ? null : 0;
      rows.get(name)?.show(
        { ...control, rank },
        {
          given: givenValue(work, name),
          reached: reached[name],
          isAtFault: refusal?.setting === name,
          wasInVain: false,
        },
      );
    }
  });
  return root;
}
