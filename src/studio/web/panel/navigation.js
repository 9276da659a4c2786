// The three steps lie in one scrolling column. The bar above it jumps between them.

import { byId } from "../ui/dom.js";

/** A step is the current one once its top is within this share of the column's height. */
const READING_LINE = 0.3;

/** @param {string} step */
export function goTo(step) {
  byId(step).scrollIntoView({ behavior: "smooth", block: "start" });
}

export function followSteps() {
  const column = byId("sections");
  const buttons = /** @type {HTMLElement[]} */ ([...document.querySelectorAll("[data-step]")]);
  for (const button of buttons)
    button.addEventListener("click", () => goTo(button.dataset.step ?? ""));
  column.addEventListener("scroll", () => {
    const line = column.scrollTop + READING_LINE * column.clientHeight;
    const current = buttons.findLast((button) => byId(button.dataset.step ?? "").offsetTop <= line);
    for (const button of buttons) button.ariaCurrent = button === current ? "step" : null;
  });
}
