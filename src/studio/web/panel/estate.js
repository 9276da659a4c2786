// One region or many: a layout that is typed, or the owner's own region files.

import { knowsItsRegions, mappedRegions, nameOf } from "../core/work.js";
import { openFiles, openRegionFolder } from "../opening/open.js";
import { box, element, rebuilder, strong, words } from "../ui/dom.js";
import { attempt } from "../ui/messages.js";
import { button, field, filePicker, iconButton, segments, typedInput } from "../ui/widgets.js";

/** @import { Studio } from "../core/types.js" */

const MOST_NAMED_FILES = 3;

/** @param {Studio} studio */
function typedLayout({ store, watch }) {
  /** @param {"across" | "up"} key */
  const count = (key) =>
    typedInput(store, { min: 1, step: 1 }, ({ place: { estate } }, text) => {
      if (estate && /^\d{1,6}$/.test(text)) estate[key] = Number(text);
    });
  const [across, up] = [count("across"), count("up")];
  const at = typedInput(
    store,
    { type: "text" },
    ({ place: { estate } }, text) => estate && (estate.at = text),
  );
  const root = box(
    "pair",
    box("pair", field("Across", across.input), field("Up", up.input)),
    field("South-west location", at.input),
  );
  watch(() => {
    const { estate } = store.work.place;
    root.hidden = Boolean(estate?.files) || knowsItsRegions(store.work.place);
    across.show(String(estate?.across ?? ""));
    up.show(String(estate?.up ?? ""));
    at.show(estate?.at ?? "");
  });
  return root;
}

/** @param {Studio} studio */
function regionFiles(studio) {
  const { store, shown } = studio;
  const root = box("stack");
  const rebuild = rebuilder(root);
  const pickers = () => [
    words(
      "muted",
      "Do these regions exist already? Give OpenSim's own region files, to get their names, sizes and a backup.",
    ),
    box(
      "pair",
      filePicker(
        { multiple: true, accept: ".ini,.xml" },
        (files) => openFiles(studio, files),
        "Regions.ini",
      ),
      filePicker(
        { webkitdirectory: true },
        (files) =>
          openRegionFolder(
            studio,
            files.map((file) => ({ file, path: file.webkitRelativePath })),
          ),
        "Regions folder",
      ),
    ),
  ];
  studio.watch(() => {
    const { files, part = 0 } = store.work.place.estate ?? {};
    const landscapes = shown.now.land?.landscapes ?? [];
    const isMapped = mappedRegions(store.work.place).length > 0;
    rebuild([files, isMapped, (files || isMapped) && landscapes], () => {
      if (!files && !isMapped) return pickers();
      const source =
        (files?.length ?? 0) > MOST_NAMED_FILES
          ? `${files?.length} files`
          : (files ?? []).map(nameOf).join(", ");
      const forget = iconButton("close", "Forget the region files", () =>
        studio.act({ kind: "makeEstate" }),
      );
      const options = landscapes.map(([first, ...rest], index) =>
        element(
          "option",
          { value: index },
          `${first.name ?? first.at}${rest.length > 0 ? ` and ${rest.length} more` : ""}`,
        ),
      );
      const inView = element("select", {}, ...options);
      inView.addEventListener("change", () =>
        store.change(({ place: { estate } }) => estate && (estate.part = Number(inView.value))),
      );
      const lookAt = landscapes.length > 1 && field("These lie apart. Look at", inView);
      if (!files) return [lookAt];
      return [
        box(
          "card stack",
          box("row", words("grow name", "Regions from ", strong(source)), forget),
          lookAt,
          !isMapped &&
            button({}, () => studio.act({ kind: "mapRegions" }), "Choose which to remake"),
        ),
      ];
    });
    const inView = root.querySelector("select");
    if (inView) inView.value = String(part);
  });
  return root;
}

/** @param {Studio} studio */
export function estate(studio) {
  const { store, shown } = studio;
  const options = [
    { value: "region", text: "One region" },
    { value: "estate", text: "An estate" },
  ];
  const kind = segments("How many regions", options, (value) =>
    value === "region"
      ? store.change(({ place }) => (place.estate = null))
      : attempt(() => studio.act({ kind: "makeEstate" })),
  );
  const settings = box("stack", typedLayout(studio), regionFiles(studio));
  studio.watch(() => {
    if (shown.now.acting === 0) kind.show(store.work.place.estate ? "estate" : "region");
    settings.hidden = !store.work.place.estate;
    kind.root.hidden = knowsItsRegions(store.work.place);
  });
  return box("stack", kind.root, settings);
}
