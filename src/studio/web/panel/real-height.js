// How tall the hills of a real place are.

import { exaggerationOf } from "../core/work.js";
import { box } from "../ui/dom.js";
import { ControlRow } from "./control.js";

/** @import { Control, Studio } from "../core/types.js" */

const [LEAST, MOST] = [0.1, 50];
const OVERRULED =
  "You have set the highest point under Shape. Clear that number to use this slider.";
/** @type {Control} */
const HEIGHT = {
  name: "exaggerate",
  label: "Height",
  help: "At 1 the slopes are the real ones. A flat place looks better at 2 or 3.",
  unit: "×",
  value: "1",
  slider: [0.5, 6],
  section: "",
  rank: null,
  idle: null,
  whole: false,
  auto: false,
  isSwitch: false,
  choices: [],
};

/** @param {Studio} studio */
export function realHeight(studio) {
  const row = new ControlRow(studio.store, HEIGHT, ({ design: { opened } }, value) => {
    const times = Math.min(Math.max(Number(value ?? 1) || LEAST, LEAST), MOST);
    if (opened?.mends)
      opened.mends = opened.mends.map((mend) =>
        exaggerationOf([mend]) ? { "real-place": times } : mend,
      );
  });
  const root = box("stack");
  studio.watch(() => {
    const times = exaggerationOf(studio.store.work.design.opened?.mends ?? null);
    // Other controls are called Height too, so this one is in the page only while it applies.
    if (times === undefined) return row.root.remove();
    if (!row.root.isConnected) root.append(row.root);
    const given = times === 1 ? undefined : times;
    const idle = studio.store.work.design.settings.max_height === undefined ? null : OVERRULED;
    row.show(
      { ...HEIGHT, idle },
      { given, reached: undefined, isAtFault: false, wasInVain: false },
    );
  });
  return root;
}
