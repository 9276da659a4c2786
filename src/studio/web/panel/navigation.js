// The panel shows one step at a time. The bar above it and the button below it lead to the others.

import { byId } from "../ui/dom.js";

/** @import { Studio } from "../core/types.js" */
/** @typedef {"choose" | "shape" | "layout" | "dress" | "use"} Step */

const STORAGE_KEY = "simterra-step";

const stepButtons = () =>
  /** @type {HTMLElement[]} */ ([...byId("steps").querySelectorAll("[data-step]")]);

/** @param {HTMLElement} button */
const stepOf = (button) => /** @type {Step} */ (button.dataset.step);

/** @param {Step} step */
const buttonAfter = (step) =>
  stepButtons().find((_, index, all) => index > 0 && stepOf(all[index - 1]) === step);

/** @type {Step} */
let current = "choose";
/** @type {(to: Step) => void} */
let onLeaving = () => {};

/** @param {Step} step */
function show(step) {
  current = step;
  for (const button of stepButtons()) {
    button.ariaCurrent = stepOf(button) === step ? "step" : null;
    byId(stepOf(button)).hidden = stepOf(button) !== step;
  }
  const next = buttonAfter(step);
  byId("onward").hidden = !next;
  byId("next").textContent = next ? `Next: ${next.textContent}` : "";
}

/**
 * Shows a step from its top.
 * @param {Step} step
 */
export function goTo(step) {
  if (step !== current) {
    const losesFocus = document.activeElement?.closest("#sections, #onward");
    onLeaving(step);
    show(step);
    sessionStorage.setItem(STORAGE_KEY, step);
    // A screen reader then names the step, and Tab goes on from there.
    if (losesFocus) byId(step).querySelector("h2")?.focus({ preventScroll: true });
  }
  byId("sections").scrollTo({ top: 0 });
  // Zoomed far in, the whole page scrolls instead.
  byId("steps").scrollIntoView();
}

/**
 * Brings a part of the panel into sight, whichever step and drawer it is in, and gives it the focus.
 * @param {Element} part
 */
export function reveal(part) {
  goTo(/** @type {Step} */ (part.closest("section")?.id));
  const drawer = part.closest("details");
  if (drawer) drawer.open = true;
  /** @type {HTMLElement | null} */
  const control = part.querySelector("summary, input:not([type=range]), select");
  control?.focus({ preventScroll: true });
  part.scrollIntoView({ block: "nearest" });
}

/** @param {Studio} studio */
export function followSteps({ kit, shown }) {
  // Each tool has its button on one step, so the tool in hand belongs to the step that is left.
  onLeaving = (step) => {
    if (kit.now.tool) kit.putDown();
    // Use describes the land on show, so that must be the land that is used.
    shown.update({ placing: false, step, ...(step === "use" && { before: false }) });
  };
  for (const button of stepButtons()) button.addEventListener("click", () => goTo(stepOf(button)));
  byId("next").addEventListener("click", () => buttonAfter(current)?.click());
  const kept = sessionStorage.getItem(STORAGE_KEY);
  show(
    stepButtons()
      .map(stepOf)
      .find((step) => step === kept) ?? current,
  );
  shown.update({ step: current });
}
