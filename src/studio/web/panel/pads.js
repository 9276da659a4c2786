// Level places to build: placed by a click on the land, and listed here.

import { box, element, icon, rebuilder, words } from "../ui/dom.js";
import { button, drawer, field, iconButton, typedInput } from "../ui/widgets.js";

/** @import { Studio } from "../core/types.js" */

/** @type {["x" | "y" | "radius" | "height", string][]} */
const FIELDS = [
  ["x", "East"],
  ["y", "North"],
  ["radius", "Radius"],
  ["height", "Level"],
];

/**
 * @param {Studio} studio
 * @param {number} index
 */
function padRow({ store }, index) {
  const inputs = FIELDS.map(([key, label]) => {
    const attributes = {
      "aria-label": `${label} of pad ${index + 1}`,
      placeholder: key === "height" ? "auto" : "",
    };
    return typedInput(store, attributes, ({ design }, text) => {
      const pad = design.pads[index];
      if (pad && text !== "") pad[key] = Number(text);
      else if (pad && key === "height") delete pad.height;
    });
  });
  const remove = () => store.change(({ design }) => design.pads.splice(index, 1));
  const fields = inputs.map(({ input }, at) => field(FIELDS[at][1], input));
  return {
    root: box(
      "pad",
      element("span", { class: "badge calm" }, String(index + 1)),
      ...fields,
      iconButton("close", `Remove pad ${index + 1}`, remove),
    ),
    show() {
      const values = FIELDS.map(([key]) => store.work.design.pads[index][key]);
      inputs.forEach(({ show }, at) =>
        show(typeof values[at] === "number" ? String(values[at]) : ""),
      );
    },
  };
}

/** @param {Studio} studio */
export function pads(studio) {
  const { store, shown } = studio;
  const place = button(
    {},
    () => shown.update({ placing: !shown.now.placing }),
    icon("plus"),
    "Place a pad",
  );
  const list = box("stack");
  const { root, tally } = drawer(
    "Building pads",
    words(
      "muted",
      "A pad is a round, exactly level site, with banks into the ground around it. All in metres. Its level is a height like the water's, so keep it above that, or leave it to follow the ground.",
    ),
    list,
    place,
  );
  root.dataset.setting = "pad";
  const rebuild = rebuilder(list);
  /** @type {ReturnType<typeof padRow>[]} */
  let rows = [];
  studio.watch(() => {
    const count = store.work.design.pads.length;
    rebuild(count, () =>
      (rows = Array.from({ length: count }, (_, index) => padRow(studio, index))).map(
        (row) => row.root,
      ),
    );
    rows.forEach((row) => row.show());
    tally.textContent = count > 0 ? String(count) : "";
    place.ariaPressed = String(shown.now.placing);
    if (shown.now.refusal?.setting === "pad") root.open = true;
  });
  return root;
}
