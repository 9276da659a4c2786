// A file that was opened: what it is, what is wrong with it, and the repairs.

import * as api from "../core/api.js";
import { FLIP, cropOf, frameOf, isRepaired, nameOf, repair, unrepaired } from "../core/work.js";
import { offerToGrow } from "../opening/open.js";
import { chooseSquare } from "../opening/square.js";
import { box, byId, element, icon, rebuilder, words } from "../ui/dom.js";
import { button, iconButton, segments } from "../ui/widgets.js";
import { realHeight } from "./real-height.js";

/** @import { Finding, Inspection, Opened, Studio } from "../core/types.js" */

/**
 * Keeps the inspection in step with the file, its water level, and the part of it that is wanted.
 * @param {Studio} studio
 */
function followInspection({ store, shown }) {
  let [wanted, file, isAsking] = ["", "", false];
  const ask = async () => {
    isAsking = true;
    for (let asked; asked !== wanted && wanted;) {
      asked = wanted;
      const inspection = await api.post("inspect", JSON.parse(asked)).catch(() => null);
      if (asked === wanted && inspection) shown.update({ inspection });
    }
    isAsking = false;
  };
  const follow = () => {
    const [{ opened }, { water }] = [store.work.design, store.work.place];
    if ((opened?.file ?? "") !== file) {
      file = opened?.file ?? "";
      shown.update({ inspection: null, placing: false });
    }
    if (shown.now.before) shown.update({ before: false });
    const key = opened
      ? JSON.stringify({ opened: { ...opened, mends: frameOf(opened) }, water })
      : "";
    if (key === wanted && shown.now.inspection) return;
    wanted = key;
    if (!isAsking) ask();
  };
  store.listen(follow);
  follow();
}

/**
 * The findings that have a repair which has not been made.
 * @param {Opened} opened
 * @param {Inspection} inspection
 */
export const findingsLeft = (opened, inspection) =>
  inspection.findings.filter((finding) => finding.mends && !isRepaired(opened, finding));

/**
 * @param {Studio} studio
 * @param {Opened} opened
 * @param {Inspection} inspection
 */
function findingCards({ store }, opened, inspection) {
  const { findings } = inspection;
  /** @param {Finding[]} chosen */
  const mend = (chosen) =>
    store.change(({ design }) => design.opened && repair(design.opened, chosen));
  const cards = findings.map((finding, index) => {
    const isDone = isRepaired(opened, finding);
    const action = isDone
      ? words("muted", "Repaired")
      : button(
          { class: "small", "aria-label": `Repair problem ${index + 1}` },
          () => mend([finding]),
          "Repair",
        );
    return box(
      "card finding",
      element(
        "span",
        { class: isDone ? "badge calm" : "badge" },
        isDone ? icon("tick") : String(index + 1),
      ),
      words("", finding.message),
      finding.mends && box("row", words("muted grow", finding.does), action),
    );
  });
  const left = findingsLeft(opened, inspection);
  if (findings.length === 0)
    return [
      words("good", cropOf(opened) ? "This part is ready to use." : "Nothing is wrong with it."),
    ];
  const next =
    left.length > 0
      ? button(
          { class: inspection.isSurvey && !opened.mends ? "" : "primary" },
          () => mend(left),
          "Repair all",
        )
      : words("good", "Repaired. Your own file is untouched: download the new one under Use.");
  return [next, ...cards];
}

/**
 * What only the owner can tell: which part they want, and which way up it lies.
 * @param {Studio} studio
 * @param {Opened} opened
 * @param {Inspection} inspection
 */
function framing(studio, opened, { isSurvey, size, cell, mayBeMirrored }) {
  const isFlipped = Boolean(opened.mends?.includes(FLIP));
  const flip = () =>
    studio.store.change(({ design: { opened } }) => {
      const others = opened?.mends?.filter((mend) => mend !== FLIP) ?? [];
      if (opened) opened.mends = isFlipped ? others : [...others, FLIP];
    });
  return [
    isSurvey &&
      !opened.mends &&
      words(
        "",
        "This is real ground, and it is not yet to scale. Choosing a part puts that right, and most of the problems below.",
      ),
    isSurvey &&
      size &&
      button(
        { class: cropOf(opened) ? "" : "primary" },
        () => chooseSquare(studio, opened, size, cell),
        cropOf(opened) ? "Choose another part" : "Choose the part you want",
      ),
    mayBeMirrored && button({ "aria-pressed": String(isFlipped) }, flip, "Swap north and south"),
  ];
}

/** @param {Studio} studio */
export function openedFile(studio) {
  const { store, shown } = studio;
  followInspection(studio);
  const options = [
    { value: "before", text: "Before" },
    { value: "after", text: "After" },
  ];
  const compare = segments("Compare", options, (value) =>
    shown.update({ before: value === "before" }),
  );
  const floating = box("float", compare.root);
  byId("compare").append(floating);

  // The slider stands between the two, since a rebuild would take it from under the pointer.
  const [about, faults] = [box("stack"), box("stack")];
  const root = box("stack", about, realHeight(studio), faults);
  const [rebuildAbout, rebuildFaults] = [rebuilder(about), rebuilder(faults)];
  studio.watch(() => {
    const [{ opened }, { builds }] = [store.work.design, store.work.place];
    const { inspection, before } = shown.now;
    const isUnchanged = !opened?.mends || unrepaired(opened).mends?.length === opened.mends.length;
    byId("compare").hidden = isUnchanged || shown.now.step === "use";
    compare.show(before ? "before" : "after");
    root.hidden = !opened;
    rebuildFaults([opened, inspection], () =>
      opened && inspection ? findingCards(studio, opened, inspection) : [],
    );
    rebuildAbout([opened, inspection, builds?.file], () => {
      if (!opened) return [];
      const close = iconButton("close", "Close this file", () => studio.act({ kind: "closeFile" }));
      const kind = inspection?.size
        ? `${inspection.format}, ${inspection.size.join(" × ")}`
        : "Looking it over…";
      const card = box(
        "card stack",
        box(
          "row",
          box("grow", element("h3", { class: "name" }, nameOf(opened.file)), words("muted", kind)),
          close,
        ),
        ...(inspection ? framing(studio, opened, inspection) : []),
        inspection &&
          button({}, () => offerToGrow(studio, opened, inspection), "Grow new land from it"),
        Boolean(inspection?.objects) &&
          builds?.file === opened.file &&
          button(
            {},
            () => studio.act({ kind: "choosePreset", preset: store.work.design.preset }),
            "Make new land around its builds",
          ),
      );
      return [card];
    });
  });
  return root;
}
