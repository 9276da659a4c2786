// The bar over the land while a tool is in hand: its size and strength, and what a road or a river comes to.

import { capitalised } from "../core/work.js";
import { box, element, strong, words } from "../ui/dom.js";
import { button } from "../ui/widgets.js";

/** @import { Outcome, Studio } from "../core/types.js" */

const PERCENT = 100;

/**
 * @param {string} tool
 * @param {Outcome | undefined} outcome
 */
export function surveyText(tool, outcome) {
  if (!outcome?.survey) return "";
  const { grade, cut, fill } = outcome.survey;
  const deepest = `deepest cut ${cut.toFixed(1)} m`;
  return tool === "road"
    ? `Grade ${Math.round(PERCENT * grade)}% · ${deepest} · highest fill ${fill.toFixed(1)} m`
    : capitalised(deepest);
}

/**
 * @param {Studio} studio
 * @param {(value: number, gesture: unknown) => void} give
 */
function slider({ store }, give) {
  const input = element("input", { type: "range" });
  const [caption, reading] = [element("span", { "aria-hidden": "true" }), element("output")];
  let scale = 1;
  input.addEventListener("input", () =>
    give(Number((input.valueAsNumber / scale).toPrecision(6)), input),
  );
  input.addEventListener("change", () => store.endGesture());
  return {
    root: box("dial", caption, input, reading),
    /** @type {(label: string, unit: string, range: number[], value: number, step: number) => void} */
    show(label, unit, range, value, step) {
      scale = unit === "%" ? PERCENT : 1;
      const [min, max, now] = [...range, value].map((number) =>
        Number((number * scale).toPrecision(6)),
      );
      Object.assign(input, { min, max, step, value: now, ariaLabel: label });
      input.style.setProperty(
        "--filled",
        `${(PERCENT * (input.valueAsNumber - min)) / (max - min)}%`,
      );
      caption.textContent = label;
      reading.textContent = `${now}${unit === "%" ? "" : " "}${unit}`;
    },
  };
}

/** @param {Studio} studio */
export function brushBar(studio) {
  const { kit, shown } = studio;
  const width = slider(studio, (width, gesture) => kit.set({ width }, gesture));
  const strength = slider(studio, (strength, gesture) => kit.set({ strength }, gesture));
  const [title, survey] = [strong(""), words("muted survey")];
  const done = button({ class: "small" }, () => kit.putDown(), "Done");
  const height = element("input", {
    type: "number",
    step: "any",
    placeholder: "auto",
    "aria-label": "Level to",
  });
  height.addEventListener(
    "input",
    () => (kit.level = Number.isNaN(height.valueAsNumber) ? null : height.valueAsNumber),
  );
  const level = box("dial", element("span", { "aria-hidden": "true" }, "Level to"), height, "m");
  const root = box("float brush", title, width.root, strength.root, level, done, survey);
  const update = () => {
    const { tool } = kit.now;
    root.hidden = !tool;
    if (!tool) return;
    title.textContent = capitalised(tool.name);
    width.show("Width", "m", kit.widthRange(tool), kit.widthOf(tool), 1);
    strength.root.hidden = !tool.strength;
    level.hidden = tool.name !== "flatten";
    if (tool.strength?.slider) {
      const { label, unit, slider: range } = tool.strength;
      strength.show(label, unit, range, kit.strengthOf(tool), unit === "%" ? 1 : 0.1);
    }
    // In a drag, the last figures stand until the next ones come.
    const text = kit.curve ? surveyText(tool.name, shown.now.outcomes.get(kit.curve)) : "";
    if (text || !kit.curve || !shown.now.busy) survey.textContent = text;
  };
  studio.watch(update);
  kit.listen(update);
  return root;
}
