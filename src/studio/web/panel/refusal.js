// Land that cannot be made: why not, and the ways on.

import * as api from "../core/api.js";
import { landKey } from "../core/work.js";
import { byId, counted } from "../ui/dom.js";
import { attempt, notice } from "../ui/messages.js";
import { reveal } from "./navigation.js";

/** @import { Studio, Work } from "../core/types.js" */

/**
 * The control at fault may be on another step, or in a closed drawer.
 * @param {api.Refusal | null} refusal
 */
function wayToSetting(refusal) {
  const control = refusal?.setting && document.querySelector(`[data-setting="${refusal.setting}"]`);
  return control ? { label: "Show the setting", run: () => reveal(control) } : undefined;
}

/** @param {Studio} studio */
export function followRefusals({ store, shown, act, watch }) {
  /** @type {api.Refusal | null} */
  let told = null;
  /** @param {Work} work */
  const isOnShow = (work) => landKey(work) === shown.now.landKey;
  watch(async () => {
    const refusal = shown.now.refusal instanceof api.Lost ? null : shown.now.refusal;
    // Land from other work must not stand behind this work's refusal.
    byId("stage").classList.toggle("empty", refusal !== null && !store.now.past.some(isOnShow));
    if (refusal === told) return;
    told = refusal;
    const goBack =
      store.now.past.length > 0
        ? { label: "Go back", run: () => store.undoTo(isOnShow) }
        : undefined;
    notice("land", refusal?.message ?? null, wayToSetting(refusal), goBack);
    const outside = refusal && (await api.post("outside", store.work).catch(() => null));
    if (!outside || refusal !== told || outside.pads + outside.edits === 0) return;
    const things = [counted(outside.pads, "pad"), counted(outside.edits, "edit")]
      .filter(Boolean)
      .join(" and ");
    notice(
      "land",
      `${things} ${outside.pads + outside.edits === 1 ? "lies" : "lie"} outside land of this size, so the land cannot be made yet.`,
      {
        label: "Remove what lies outside",
        run: () => attempt(() => act({ kind: "removeOutside" })),
      },
      goBack,
    );
  });
}
