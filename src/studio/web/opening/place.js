// A file may be new land for the owner's region, or have nothing to do with it. Only they can tell.

import { isKept } from "../core/work.js";
import { actions, dialog } from "../ui/dialogs.js";
import { box, words } from "../ui/dom.js";
import { button } from "../ui/widgets.js";

/** @import { Studio } from "../core/types.js" */

/**
 * @param {Studio} studio
 * @param {string} name The file's.
 * @returns {Promise<boolean | null>} Whether the place is to stay. Null if the user gave up.
 */
export async function askWhichPlace({ store }, name) {
  const { place } = store.work;
  if (!isKept(store.work)) return false;
  const region = place.estate ? "your regions" : place.name ? `“${place.name}”` : "your region";
  return dialog(`Is ${name} for ${region}?`, (answer) => [
    box(
      "card row",
      words(
        "grow",
        `It is brought to the size of ${region}. What you keep or have locked, the ground under your builds, your water level and your borders stay as they are.`,
      ),
      button({ class: "primary" }, () => answer(true), "Fit it to this region"),
    ),
    box(
      "card row",
      words(
        "grow",
        `It is shown as it is, and keeps nothing of ${region}. Your present work stays under Recent.`,
      ),
      button({}, () => answer(false), "Open it by itself"),
    ),
    actions(answer),
  ]);
}
