// One recipe setting as a row: a slider with a number, or a list of names.

import { box, element } from "../ui/dom.js";
import { iconButton, typedInput } from "../ui/widgets.js";

/** @import { Control, Given, Work } from "../core/types.js" */
/** @import { Store } from "../core/store.js" */

const PERCENT = 100;
/** Left to simterra, it is no limit at all, which lies at the steep end. */
const LIMIT = "max_slope";

/** @param {number} value Loses the dust that binary fractions leave. */
const tidy = (value) => Number(value.toPrecision(7));

/** @param {Control} control */
function stepOf({ whole, slider, unit }) {
  const span = slider ? slider[1] - slider[0] : 1;
  if (whole || unit === "%" || span > 50) return 1;
  return span > 10 ? 0.5 : 0.01;
}

export class ControlRow {
  /**
   * @param {Store} store
   * @param {Control} control
   * @param {(work: Work, value: Given) => void} give Undefined is for the preset's value.
   */
  constructor(store, control, give) {
    const { label, help } = control;
    this.scale = control.unit === "%" ? PERCENT : 1;
    this.reset = iconButton(
      "close",
      "Back to the usual",
      () => store.change((work) => give(work, undefined)),
      "quiet square reset",
    );
    const caption = element("span", { class: "caption" }, label, this.reset);
    const explanation = (this.explanation = element("p", {
      class: "help",
      id: crypto.randomUUID(),
    }));
    const named = { "aria-label": label, "aria-describedby": explanation.id };
    this.root = box("control", caption, explanation);
    this.root.title = help;
    this.root.dataset.setting = control.name;

    if (control.isSwitch) {
      const tick = (this.tick = element("input", { type: "checkbox", ...named }));
      tick.addEventListener("change", () => store.change((work) => give(work, tick.checked)));
      this.root.append(tick);
      return;
    }
    if (control.choices.length > 0) {
      const options = control.choices.map(({ name, summary }) =>
        element("option", { title: summary, value: name }, name),
      );
      const select = (this.select = element("select", named, ...options));
      select.addEventListener("change", () => store.change((work) => give(work, select.value)));
      this.root.append(select);
      return;
    }
    /** @param {string} text */
    const valueOf = (text) => (text === "" ? undefined : tidy(Number(text) / this.scale));
    this.typed = typedInput(store, named, (work, text) =>
      give(work, valueOf(text) ?? (control.auto ? "auto" : undefined)),
    );
    // The number is the one that goes by the full name.
    const slider = (this.slider = element("input", {
      type: "range",
      ...named,
      "aria-label": label.replace(/ level$/, ""),
    }));
    const slid = () =>
      control.name === LIMIT && slider.value === slider.max ? "auto" : valueOf(slider.value);
    slider.addEventListener("input", () => store.change((work) => give(work, slid()), slider));
    slider.addEventListener("change", () => store.endGesture());
    this.root.append(slider, box("typed", this.typed.input, element("span", {}, control.unit)));
  }

  /**
   * @param {Control} control
   * @param {object} state
   * @param {Given} state.given What the user set.
   * @param {number | undefined} state.reached What the land came to, where it is left to simterra.
   * @param {boolean} state.isAtFault
   * @param {boolean} state.wasInVain
   */
  show(control, { given, reached, isAtFault, wasInVain }) {
    const value = given === "auto" ? null : (given ?? control.value);
    this.reset.hidden = given === undefined || given === "auto";
    const disabled = control.idle !== null;
    this.explanation.textContent =
      control.idle ?? (wasInVain ? "That changed nothing on this land." : control.help);
    this.explanation.hidden = control.rank !== null && !disabled && !wasInVain;
    if (this.tick) Object.assign(this.tick, { checked: String(value) === "true", disabled });
    if (this.select) Object.assign(this.select, { value: String(value), disabled });
    if (!this.slider || !this.typed || !control.slider) return;

    const [low, high] = control.slider.map((end) => tidy(end * this.scale));
    const resting =
      control.name === LIMIT
        ? high
        : reached === undefined
          ? (low + high) / 2
          : reached * this.scale;
    const number = value === null ? resting : tidy(Number(value) * this.scale);
    Object.assign(this.slider, {
      min: low,
      max: high,
      step: stepOf(control),
      value: number,
      disabled,
    });
    this.slider.style.setProperty(
      "--filled",
      `${(PERCENT * (this.slider.valueAsNumber - low)) / (high - low)}%`,
    );
    const placeholder =
      control.name === LIMIT ? "none" : reached === undefined ? "auto" : number.toFixed(0);
    Object.assign(this.typed.input, {
      placeholder,
      disabled,
      ariaInvalid: String(isAtFault),
    });
    this.typed.show(value === null ? "" : String(number));
  }
}
