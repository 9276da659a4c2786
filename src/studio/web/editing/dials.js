// The controls for a tool's values. Each is made for one tool, and then follows the kit.

import { capitalised } from "../core/work.js";
import { box, element } from "../ui/dom.js";
import { toast } from "../ui/messages.js";
import { takeCommas } from "../ui/widgets.js";

/** @import { Named, Studio } from "../core/types.js" */
/** @typedef {{ root: HTMLElement, show: () => void }} Dial */
/**
 * @typedef {object} Quantity
 * @property {string} label
 * @property {string} unit
 * @property {number[]} allowed
 * @property {number[] | null} [slider]
 * @property {number} [step]
 * @property {boolean} [mayBeAuto] Left empty, it is simterra's to choose.
 * @property {() => number | undefined} get
 * @property {(value: number | undefined, gesture: unknown) => void} set
 */

const PERCENT = 100;

/** @param {string} label */
const caption = (label) => element("span", { class: "caption", "aria-hidden": "true" }, label);

/**
 * A number to type, and perhaps a slider. What is half typed, or not allowed, changes nothing.
 * @param {Studio} studio
 * @param {Quantity} quantity
 * @returns {Dial}
 */
export function numberDial(
  { store },
  { label, unit, allowed, slider, step = 1, mayBeAuto, get, set },
) {
  const scale = unit === "%" ? PERCENT : 1;
  /** @param {number} number */
  const shown = (number) => Number((number * scale).toPrecision(6));
  const [min, max] = allowed.map(shown);
  const typed = element("input", {
    type: "number",
    step: "any",
    min,
    max,
    placeholder: mayBeAuto ? "auto" : "",
    title: `From ${min} to ${max}`,
    "aria-label": slider ? `${label}, typed` : label,
  });
  const range =
    slider &&
    element("input", {
      type: "range",
      min: shown(slider[0]),
      max: shown(slider[1]),
      step,
      "aria-label": label,
    });
  const show = () => {
    const value = get();
    if (document.activeElement !== typed)
      typed.value = value === undefined ? "" : String(shown(value));
    typed.ariaInvalid = String(!typed.validity.valid);
    if (!range || !slider || value === undefined) return;
    range.value = String(shown(value));
    range.style.setProperty(
      "--filled",
      `${(PERCENT * (value - slider[0])) / (slider[1] - slider[0])}%`,
    );
  };
  for (const input of [typed, ...(range ? [range] : [])]) {
    input.addEventListener("input", () => {
      if (input.value === "" && mayBeAuto && input.validity.valid) set(undefined, input);
      else if (input.value !== "" && input.validity.valid)
        set(Number((input.valueAsNumber / scale).toPrecision(6)), input);
      show();
    });
    input.addEventListener("change", () => store.endGesture());
  }
  // On its way to 9999, the typing passed 99.
  let before = get();
  typed.addEventListener("focus", () => (before = get()));
  typed.addEventListener("change", () => {
    if (typed.validity.valid) return void (before = get());
    toast(`${label} can be from ${min} to ${max}${unit === "m" ? " m" : unit}.`);
    if (get() !== before) set(before, null);
    typed.value = before === undefined ? "" : String(shown(before));
    show();
  });
  takeCommas(typed);
  typed.addEventListener("blur", () => queueMicrotask(show));
  return {
    root: box("dial", caption(label), range, box("typed", typed, element("span", {}, unit))),
    show,
  };
}

/**
 * @param {Studio} studio
 * @param {string} key
 * @param {Named[]} choices
 * @param {string} usual
 * @returns {Dial}
 */
export function choiceDial({ kit }, key, choices, usual) {
  const label = capitalised(key);
  const options = choices.map(({ name, summary }) =>
    element("option", { value: name, title: summary }, capitalised(name)),
  );
  const select = element("select", { "aria-label": label }, ...options);
  select.addEventListener("change", () => kit.set({ [key]: select.value }));
  return {
    root: box("dial", caption(label), select),
    show: () => (select.value = kit.values[key] ?? usual),
  };
}

/** The program counts a name's bytes. */
const LONGEST_NAME = 58;

/**
 * @param {Studio} studio
 * @returns {Dial}
 */
export function nameDial({ kit, store }) {
  const input = element("input", {
    type: "text",
    placeholder: "Plot, and a number",
    autocomplete: "off",
    "aria-label": "Name",
  });
  input.addEventListener("input", () => {
    const letters = [...input.value.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ")];
    while (new TextEncoder().encode(letters.join("")).length > LONGEST_NAME) letters.pop();
    if (letters.join("") !== input.value) input.value = letters.join("");
    kit.set({ name: input.value.trim() || undefined }, input);
  });
  input.addEventListener("change", () => store.endGesture());
  return {
    root: box("dial", caption("Name"), input),
    show: () => document.activeElement === input || (input.value = kit.values.name ?? ""),
  };
}
