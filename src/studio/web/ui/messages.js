// Telling the user things: passing toasts, and notices that stay while something is wrong.

import { Refusal } from "../core/api.js";
import { box, byId, element, icon, words } from "./dom.js";

/** Time to read a toast: a moment, and so much more for each letter. */
const TOAST_MS = { least: 2500, eachLetter: 55 };
const MOST_TOASTS = 3;

/** @type {Map<string, HTMLElement>} */
const notices = new Map();

/**
 * @param {string} text
 * @param {"failed" | "pending"} [kind] These stay until they are closed.
 */
export function toast(text, kind) {
  const toasts = byId("toasts");
  const made = box(`toast ${kind ?? ""}`, words("grow", text));
  if (kind === "failed") {
    made.role = "alert";
    made.append(
      element(
        "button",
        { class: "quiet square small", "aria-label": "Dismiss", onclick: () => made.remove() },
        icon("close"),
      ),
    );
  }
  if (!kind) setTimeout(() => made.remove(), TOAST_MS.least + TOAST_MS.eachLetter * text.length);
  toasts.append(made);
  while (toasts.children.length > MOST_TOASTS) toasts.firstElementChild?.remove();
  return made;
}

/**
 * Runs something that the user asked for, and tells them if it is refused.
 * @param {() => unknown} action
 */
export async function attempt(action) {
  for (const old of document.querySelectorAll(".toast.failed")) old.remove();
  try {
    await action();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    toast(error.message, "failed");
  }
}

/**
 * @param {string} topic There is one notice at most on each.
 * @param {string | null} text Null takes it down.
 * @param {({ label: string, run: () => void } | undefined)[]} actions
 */
export function notice(topic, text, ...actions) {
  if (notices.get(topic)?.firstChild?.textContent === text) return;
  notices.get(topic)?.remove();
  notices.delete(topic);
  if (text === null) return;
  const made = box(
    "notice",
    words("grow", text),
    ...actions.map((action) => action && element("button", { onclick: action.run }, action.label)),
  );
  notices.set(topic, made);
  byId("notices").append(made);
}
