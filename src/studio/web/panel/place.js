// The owner's region: its size, and what all land for it keeps.

import { isKept } from "../core/work.js";
import { openMyRegion } from "../sim/open.js";
import { box, element, icon, rebuilder, strong, words } from "../ui/dom.js";
import { notice } from "../ui/messages.js";
import { button, field } from "../ui/widgets.js";

/** @import { Place, Studio } from "../core/types.js" */

/** @param {Place} place */
function whatIsKept({ name, builds, water, neighbours }) {
  const sides = Object.keys(neighbours);
  const list = new Intl.ListFormat("en-GB");
  const released = builds?.release.length
    ? `, but for the ${builds.release.length} that you released`
    : "";
  const kept = [
    "its size",
    water !== null && `its water at ${water}\u00a0m`,
    sides.length > 0 && `its ${list.format(sides)} ${sides.length === 1 ? "border" : "borders"}`,
    builds && `the ground under its builds${released}`,
  ].filter((what) => typeof what === "string");
  return words(
    "good",
    "All land for ",
    name ? strong(name) : "your region",
    ` keeps ${list.format(kept)}.`,
  );
}

/** @param {Studio} studio */
export function placeCard(studio) {
  const { library, store, shown } = studio;
  const sizes = library.sizes.map((metres) =>
    element("option", { value: metres }, `${metres} × ${metres} m`),
  );
  const size = element("select", { "aria-label": "Size" }, ...sizes);
  size.addEventListener("change", () =>
    store.change(({ place }) => (place.size = Number(size.value))),
  );
  const sizeField = field("", size);
  sizeField.dataset.setting = "size";
  const mine = button(
    { title: "Start from a region that is running on this computer" },
    () => openMyRegion(studio),
    icon("viewer"),
    "Open my region",
  );
  const about = box("stack");
  const rebuild = rebuilder(about);
  /** @type {string | null} */
  let told = null;
  studio.watch(() => {
    const { place, design } = store.work;
    const { land } = shown.now;
    const isTheFiles = Boolean(design.opened && !design.opened.isFitted);
    const isSettled = isTheFiles || Boolean(place.builds && !place.estate);
    size.value = String((isSettled && land ? land.extent[0] : place.size) ?? library.sizes[0]);
    size.disabled = isSettled;
    size.title = isSettled ? `This is the size of your ${isTheFiles ? "file" : "archive"}` : "";
    sizeField.children[0].textContent = place.estate
      ? "How large is each region?"
      : "How large is your region?";
    // Region files give their own sizes.
    sizeField.hidden = Boolean(place.estate?.files);
    const isAsked = !isSettled && !place.estate && !isKept(place) && place.size === null;
    rebuild([place, isAsked], () => [
      isAsked && words("muted", "The land must be the size of your region. Most are 256 × 256 m."),
      isKept(place) && !place.estate && whatIsKept(place),
    ]);
    // This card is out of sight on the other steps.
    const cautions = land?.cautions.join(" ") || null;
    if (cautions !== told)
      notice("place", (told = cautions), { label: "Close", run: () => notice("place", null) });
  });
  return box("stack", box("pair level", sizeField, mine), about);
}
