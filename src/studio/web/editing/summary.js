// What an edit came to, in a line.

import { capitalised } from "../core/work.js";
import { counted } from "../ui/dom.js";

/** @import { Edit, Outcome } from "../core/types.js" */

/** @param {number} area */
export const squareMetres = (area) => `${Math.round(area).toLocaleString("en-GB")} m²`;

/** @param {number} height */
const metres = (height) => `${height.toFixed(1)} m`;

/**
 * @param {Edit} edit
 * @param {Outcome | undefined} outcome
 */
export function summaryOf({ tool, points }, outcome) {
  const { survey, plots = [], pond, falls = 0 } = outcome ?? {};
  if (pond) return `Water at ${metres(pond.level)}`;
  if (!survey)
    return plots
      .map(
        ({ area, level }) =>
          `${points.length > 2 ? "A parcel of " : ""}${squareMetres(area)} · level at ${metres(level)}`,
      )
      .join();
  const [length, grade] = [
    `${Math.round(survey.length)} m long`,
    `grade ${Math.round(100 * survey.grade)}%`,
  ];
  const cut = `deepest cut ${metres(survey.cut)}`;
  const parts = {
    road: [grade, cut, `highest fill ${metres(survey.fill)}`, length],
    street: [counted(plots.length, "plot") || "no plots", length, grade],
    stream: [length, counted(falls, "waterfall") || "no waterfall"],
  }[tool] ?? [cut, length];
  return capitalised(parts.join(" · "));
}

/**
 * @param {Edit} edit
 * @param {Outcome | undefined} outcome
 */
export const titleOfEdit = (edit, outcome) =>
  edit.name ??
  (edit.tool === "plot" ? outcome?.plots[0]?.name : undefined) ??
  capitalised(edit.tool);
