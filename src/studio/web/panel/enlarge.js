// Making a region larger: where its present land is to lie, and what the owner must then do in OpenSim.

import { REGION_UNIT } from "../core/work.js";
import { inQuotes, regionOf, regionsWithin } from "../sim/listing.js";
import { actions, dialog } from "../ui/dialogs.js";
import { box, element, fill, rebuilder, strong, words } from "../ui/dom.js";
import { button, copyable, field } from "../ui/widgets.js";
import { step, steps } from "./steps.js";

/** @import { Studio } from "../core/types.js" */

const PLACES = [
  ["North-west", "North", "North-east"],
  ["West", "Middle", "East"],
  ["South-west", "South", "South-east"],
];

/**
 * A warning, if OpenSim has other regions where the work's own would lie at this `size`.
 * @param {Studio} studio
 * @param {number} size
 */
function inTheWay(studio, size) {
  const own = regionOf(studio.store.work, studio.simulator.now.listing);
  const within = own ? regionsWithin(studio, own.at.split(",").map(Number), size) : [];
  const names = within.filter((region) => region !== own).map(({ name }) => name);
  return names.length === 0
    ? ""
    : `A region grows north and east, so at this size it would overlap ${inQuotes(names)}. You would first have to give it a free location in Regions.ini. To add a region beside it instead, press “Open my regions”.`;
}

/**
 * @param {Studio} studio
 * @param {number} side That of the present land.
 */
export async function enlarge(studio, side) {
  const { library, store } = studio;
  const sizes = library.sizes.filter((metres) => metres > side);
  const isAgain = Boolean(store.work.place.enlarged);
  /** @type {{ size: number, at: [number, number] } | null} */
  const chosen = await dialog("Enlarge your region", (answer) => {
    const size = element(
      "select",
      {},
      ...sizes.map((metres) => element("option", { value: metres }, `${metres} × ${metres} m`)),
    );
    size.value = String(
      isAgain
        ? store.work.place.size
        : (sizes.find((metres) => metres === side + 2 * REGION_UNIT) ?? sizes[0]),
    );
    const [places, warning] = [box("places"), words("caution")];
    const offer = () => {
      warning.textContent = inTheWay(studio, Number(size.value));
      warning.hidden = !warning.textContent;
      const room = Number(size.value) - side;
      const choice = (/** @type {number} */ column, /** @type {number} */ row) => {
        const at = /** @type {[number, number]} */ ([(room * column) / 2, (room * (2 - row)) / 2]);
        return button(
          { title: `${at[0]} m east and ${at[1]} m north of the corner` },
          () => answer({ size: Number(size.value), at }),
          PLACES[row][column],
        );
      };
      fill(places, ...[0, 1, 2].flatMap((row) => [0, 1, 2].map((column) => choice(column, row))));
    };
    size.addEventListener("change", offer);
    offer();
    return [
      words(
        "",
        `All ${side} × ${side} m of your land stay as they were when you opened them, and new land grows around them.`,
      ),
      field("New size", size),
      warning,
      element("h3", {}, "Where should your present land lie?"),
      places,
      words(
        "muted",
        "In the south-west, your builds and parcels stay where they are. Anywhere else, one line in OpenSim's console moves the builds, but not the parcels.",
      ),
      actions(answer),
    ];
  });
  if (!chosen) return;
  if (!isAgain) await studio.setAside();
  await studio.act({ kind: "enlarge", ...chosen });
}

/**
 * It comes before any way of loading the land.
 * @param {Studio} studio
 */
export function enlargingSteps(studio) {
  const { store, shown } = studio;
  const root = box("stack");
  const rebuild = rebuilder(root);
  const update = () => {
    const [{ size, origin }, enlargement] = [store.work.place, shown.now.land?.enlargement];
    // Work from a file is named after the file, and no region may have that name.
    const name = origin?.name;
    const select = () => [
      ...(name
        ? [strong(`change region ${name}`)]
        : [strong("change region"), " and your region's name"]),
      ". Check that the prompt then shows that name",
    ];
    root.hidden = !enlargement;
    const warning = inTheWay(studio, size ?? 0);
    rebuild([enlargement, size, name, warning], () => {
      if (!enlargement) return [];
      const [there, back] = enlargement.movesBuilds ?? [];
      return [
        element("h3", {}, "First enlarge the region in OpenSim"),
        warning !== "" && words("caution", warning),
        steps(
          step(
            words(
              "",
              "In the console, type ",
              ...select(),
              ". Type ",
              strong("save oar"),
              " for a backup. Shut OpenSim down.",
            ),
          ),
          step(
            words(
              "",
              "Open Regions.ini in Notepad. It is in OpenSim's bin\\Regions folder. Put these lines under your region's name, in place of any like them. The region grows north and east, so no other region may lie there.",
            ),
            copyable([`SizeX = ${size}`, `SizeY = ${size}`], "the size"),
          ),
          step(words("", "Start OpenSim again.")),
          there &&
            step(
              words(
                "",
                "Type ",
                ...select(),
                ". With root selected, the builds of every region would move. Then paste this, only once.",
              ),
              copyable([there], "the line that moves the builds"),
              words("muted", "To move them back, type ", strong(back ?? ""), "."),
            ),
        ),
        words(
          "muted",
          "Your parcels stay in the south-west corner, and the new land lies in none. ",
          strong(enlargement.resetsParcels),
          " makes one parcel of the whole region, and deletes the old ones.",
        ),
      ];
    });
  };
  studio.watch(update);
  studio.simulator.listen(update);
  return root;
}
