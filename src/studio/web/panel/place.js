// The owner's region: its size, and what all land for it keeps.

import {
  exaggerationOf,
  isKept,
  knowsItsRegions,
  locksOf,
  makeAModel,
  plainWork,
} from "../core/work.js";
import { openMyRegion, openMyRegions } from "../sim/open.js";
import { confirmed } from "../ui/dialogs.js";
import { box, element, icon, rebuilder, strong, words } from "../ui/dom.js";
import { notice } from "../ui/messages.js";
import { button, field, iconButton } from "../ui/widgets.js";
import { enlarge } from "./enlarge.js";
import { regionMap } from "./region-map.js";

/** @import { Studio, Work } from "../core/types.js" */

/** @param {Work} work */
function whatIsKept(work) {
  const { name, builds, water, neighbours, enlarged } = work.place;
  const sides = Object.keys(neighbours);
  const list = new Intl.ListFormat("en-GB");
  const released = builds?.release.length
    ? `, but for the ${builds.release.length} that you released`
    : "";
  const kept = [
    enlarged ? "all its present ground" : "its size",
    water !== null && `its water at ${water}\u00a0m`,
    sides.length > 0 && `its ${list.format(sides)} ${sides.length === 1 ? "border" : "borders"}`,
    locksOf(work).length > 0 && "what you locked",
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
async function closeRegions({ store, setAside }) {
  const text =
    "You go on with one region of new land, which keeps nothing of them. This work stays under Recent.";
  if (!(await confirmed("Close these regions?", text, "Close them"))) return;
  await setAside();
  store.change((work) =>
    Object.assign(work, plainWork(work.design.preset, work.design.seed), {
      design: { ...work.design, edits: [], pads: [] },
    }),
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
    store.change(({ place, design: { opened } }) => {
      place.size = Number(size.value);
      if (opened && exaggerationOf(opened.mends)) makeAModel(opened, place.size);
    }),
  );
  const sizeField = field("", size);
  sizeField.dataset.setting = "size";
  const mine = button(
    { title: "Start from a region that is running on this computer" },
    () => openMyRegion(studio),
    icon("viewer"),
    "Open my region",
  );
  const all = button(
    { title: "See the whole simulator as a map, to add regions or remake some" },
    () => openMyRegions(studio),
    icon("regions"),
    "Open my regions",
  );
  const close = iconButton("close", "Close these regions", () => closeRegions(studio));
  const larger = button(
    { title: "Keep this land, and grow a larger region around it" },
    () => enlarge(studio, shown.now.land?.enlargement?.side ?? shown.now.land?.extent[0] ?? 0),
    icon("enlarge"),
    "Enlarge",
  );
  const [about, sizeRow] = [box("stack"), box("row level", sizeField, larger)];
  const rebuild = rebuilder(about);
  /** @type {string | null} */
  let told = null;
  studio.watch(() => {
    const { place, design } = store.work;
    const { land } = shown.now;
    const isTheFiles = Boolean(design.opened && !design.opened.isFitted);
    const isSettled =
      isTheFiles ||
      (Boolean(place.builds || place.enlarged || locksOf(store.work).length) && !place.estate);
    size.value = String((isSettled && land ? land.extent[0] : place.size) ?? library.sizes[0]);
    const isAModel = isTheFiles && Boolean(exaggerationOf(design.opened?.mends ?? null));
    size.disabled = isSettled && !(isAModel && !isKept(store.work));
    size.title = size.disabled ? `This is the size of your ${isTheFiles ? "file" : "region"}` : "";
    sizeField.children[0].textContent = place.estate
      ? "How large is each region?"
      : "How large is your region?";
    // Region files give their own sizes.
    sizeField.hidden = Boolean(place.estate?.files) || knowsItsRegions(place);
    sizeRow.hidden = sizeField.hidden;
    close.hidden = !knowsItsRegions(place);
    const canGrow = land?.knowsItsGround && land.extent[0] < Math.max(...library.sizes);
    larger.hidden = Boolean(place.estate) || !(place.enlarged || canGrow);
    const isAsked = !isSettled && !place.estate && !isKept(store.work) && place.size === null;
    rebuild([place, isAsked, isKept(store.work), locksOf(store.work).length > 0], () => [
      isAsked && words("muted", "The land must be the size of your region. Most are 256 × 256 m."),
      isKept(store.work) && !place.estate && whatIsKept(store.work),
    ]);
    // This card is out of sight on the other steps.
    const cautions = land?.cautions.join(" ") || null;
    if (cautions !== told)
      notice("place", (told = cautions), { label: "Close", run: () => notice("place", null) });
  });
  return box("stack", box("pair level", mine, all), sizeRow, about, regionMap(studio, close));
}
