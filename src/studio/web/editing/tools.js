// The tools that the page offers: the library's, and a few of its own.

import { capitalised } from "../core/work.js";

/** @import { Edit, Library, Tool } from "../core/types.js" */

/** The tools of the step Lay out, by their groups. The others paint, sculpt or plant. */
export const LAYING_TOOLS = {
  Build: ["plot", "quay", "street", "road", "way"],
  Water: ["beach", "pond", "stream", "channel", "river"],
  Check: ["select", "ruler"],
};

/** What the page gives a new edit, where a recipe would leave it out. */
const FIRST_VALUES = {
  quay: { bank: 90, surface: "paved", name: "Quay" },
  road: { surface: "gravel" },
  way: { surface: "path", find_way: true, width: 3, grade: 0.15 },
  street: { surface: "paved", sides: "both", plots: [16, 24] },
};

/**
 * @param {Library} library
 * @returns {Tool[]}
 */
export function allTools({ tools }) {
  const own = tools.map((tool) => ({ ...tool, label: capitalised(tool.name), makes: tool.name }));
  /** @type {(of: string, name: string, label: string, summary: string) => Tool[]} */
  const variant = (of, name, label, summary) =>
    own.filter((tool) => tool.name === of).map((tool) => ({ ...tool, name, label, summary }));
  const plain = { width: null, numbers: [], keys: {}, makes: null };
  return [
    ...own,
    ...variant("plot", "quay", "Quay", "A paved plot with a wall. Drag it across the water's edge"),
    ...variant(
      "road",
      "way",
      "Find a way",
      "A road between two clicks, which winds as it must to keep its grade",
    ),
    {
      ...plain,
      name: "select",
      kind: "select",
      label: "Select",
      summary: "Move, copy, change or delete an edit",
    },
    {
      ...plain,
      name: "ruler",
      kind: "ruler",
      label: "Ruler",
      summary: "Measure a distance and a slope",
    },
  ];
}

/**
 * @param {Tool} tool
 * @returns {Record<string, unknown>}
 */
export const firstValuesOf = ({ name }) => FIRST_VALUES[/** @type {"road"} */ (name)] ?? {};

/**
 * The name of the tool that makes such an edit.
 * @param {Edit} edit
 */
export const makerOf = (edit) => (edit.find_way ? "way" : edit.tool);

/** @param {Tool | null} tool */
export const laysOut = (tool) =>
  Object.values(LAYING_TOOLS).some((names) => names.includes(tool?.name ?? ""));
