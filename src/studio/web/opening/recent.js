// The list of saved work.

import * as api from "../core/api.js";
import { unpacked } from "../core/edits.js";
import { freshWork, historyOf, titleOf } from "../core/work.js";
import { goTo } from "../panel/navigation.js";
import { actions, confirmed, dialog } from "../ui/dialogs.js";
import { box, element, icon, words } from "../ui/dom.js";
import { button, iconButton, tile } from "../ui/widgets.js";

/** @import { Entry, History, Studio } from "../core/types.js" */
/** @import { Saver } from "../core/saving.js" */

const TILE_PIXELS = 244;
const NEW = "new";

/**
 * @param {string} id
 * @returns {Promise<{ history: History, base: [string, number] }>}
 */
export async function loadWork(id) {
  const saved = await api.post("works/load", id);
  return { history: unpacked(saved), base: [id, saved.revision] };
}

/**
 * @param {Studio} studio
 * @param {Entry} entry
 * @param {boolean} isCurrent
 * @param {(id: string) => void} choose
 */
function workTile({ thumbnails }, { id, savedAt, work }, isCurrent, choose) {
  const when = new Date(savedAt).toLocaleString(undefined, {
    month: "short",
    day: "numeric",
    hour: "numeric",
    minute: "2-digit",
  });
  const { root, image } = tile(
    { "aria-pressed": String(isCurrent) },
    () => choose(id),
    titleOf(work),
    element("span", { class: "muted" }, when),
  );
  const load = async () => (await api.post("works/load", id)).present;
  thumbnails.fillLater(image, `${id} ${savedAt}`, load, TILE_PIXELS);
  const remove = async () => {
    if (
      !(await confirmed(
        `Delete ${titleOf(work)}?`,
        "This cannot be undone. Files that you saved or downloaded from it stay.",
        "Delete",
      ))
    )
      return;
    await api.post("works/delete", id);
    holder.remove();
  };
  const holder = box(
    "",
    root,
    !isCurrent && iconButton("close", `Delete ${titleOf(work)}`, remove, "square small"),
  );
  return holder;
}

/**
 * @param {Studio} studio
 * @param {Saver} saver
 */
export async function showRecent(studio, saver) {
  await studio.act();
  await saver.flush();
  const { works: entries, unreadable } = await api.post("works/list", null);
  /** @type {string | null} */
  const chosen = await dialog("Your recent work", (answer) => [
    words("muted", "Everything is saved as you go, with its undo steps."),
    ...unreadable.map((why) => words("caution", why)),
    box(
      "answers recent",
      ...entries.map((entry) => workTile(studio, entry, entry.id === saver.id, answer)),
    ),
    actions(
      answer,
      button({ class: "primary" }, () => answer(NEW), icon("plus"), "Start something new"),
    ),
  ]);
  if (!chosen) return;
  if (
    !saver.isUpToDate &&
    !(await confirmed("Leave this work?", "Its last changes could not be saved.", "Leave it"))
  )
    return;
  const { history, base } =
    chosen === NEW
      ? { history: historyOf(freshWork(studio.library)), base: null }
      : await loadWork(chosen);
  await saver.turnTo(history, base);
  if (base) await saver.touch();
  else goTo("choose");
}
