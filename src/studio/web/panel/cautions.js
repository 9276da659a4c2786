// What the other steps warn of, told again where the land is about to be used.

import { releasedIn } from "../core/builds.js";
import { box, counted, rebuilder, words } from "../ui/dom.js";
import { button } from "../ui/widgets.js";
import { goTo } from "./navigation.js";
import { findingsLeft } from "./opened-file.js";
import { landNotes, stepOfNotes } from "./notes.js";
import { wallWarning } from "./sea.js";

/** @import { Studio } from "../core/types.js" */
/** @import { Step } from "./navigation.js" */

/**
 * @param {Studio} studio
 * @returns {{ kind: string, text: string, step: Step }[]}
 */
function gather(studio) {
  const [{ work }, { land, inspection }] = [studio.store, studio.shown.now];
  if (!land) return [];
  const { opened } = work.design;
  const problems = counted(
    opened && inspection ? findingsLeft(opened, inspection).length : 0,
    "problem",
  );
  const released = counted(releasedIn(work).length, "build");
  const notes = landNotes(land);
  /** @type {(kind: string, step: Step, texts: (string | false)[]) => ReturnType<typeof gather>} */
  const from = (kind, step, texts) => texts.flatMap((text) => (text ? [{ kind, text, step }] : []));
  return [
    ...from("caution", "choose", [
      ...land.cautions,
      problems && `Your file has ${problems} left to repair.`,
    ]),
    ...from("caution", "shape", [
      released &&
        `You released ${released}. New land may bury a released build, or leave it in the air.`,
    ]),
    ...from(
      "caution",
      "layout",
      [...studio.shown.now.outcomes.values()].map(
        ({ fault }) => fault !== null && `${fault} Until then it is left out.`,
      ),
    ),
    ...from("caution", "dress", land.dressing?.notes ?? []),
    ...(work.place.estate?.files
      ? from("caution", stepOfNotes(work), notes)
      : from("muted", stepOfNotes(work), [
          notes.length > 0 && `simterra has ${counted(notes.length, "note")} on this land.`,
        ])),
    ...from("muted", "shape", [
      Boolean(wallWarning(studio)) && "The land ends in a wall at a border.",
    ]),
  ];
}

/** @param {Studio} studio */
export function cautions(studio) {
  const root = box("stack");
  const rebuild = rebuilder(root);
  studio.watch(() => {
    // A draft comes without its notes.
    if (studio.shown.now.land?.draft) return;
    const all = gather(studio);
    rebuild(all, () =>
      all.map(({ kind, text, step }) =>
        box(
          `row ${kind}`,
          words("grow", text),
          button({ class: "small", "aria-label": `Show: ${text}` }, () => goTo(step), "Show"),
        ),
      ),
    );
  });
  return root;
}
