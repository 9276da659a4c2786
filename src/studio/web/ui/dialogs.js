// Questions that the user must answer before something can go on.

import { box, element, words } from "./dom.js";
import { button, tile } from "./widgets.js";

/** @import { Child } from "./dom.js" */
/** @import { Studio, Work } from "../core/types.js" */

const ANSWER_PIXELS = 380;

/**
 * @template T
 * @param {string} title
 * @param {(answer: (value: T | null) => void) => Child[]} build
 * @returns {Promise<T | null>} Null if it was cancelled.
 */
export function dialog(title, build) {
  return new Promise((resolve) => {
    const made = element("dialog", { "aria-label": title });
    /** @param {T | null} value */
    const answer = (value) => {
      resolve(value);
      made.close();
      made.remove();
    };
    made.addEventListener("close", () => answer(null));
    made.append(box("stack", element("h2", {}, title), ...build(answer)));
    document.body.append(made);
    made.showModal();
  });
}

/**
 * @param {(value: null) => void} answer
 * @param {Child[]} others
 */
export const actions = (answer, ...others) =>
  box(
    "row actions",
    button({}, () => answer(null), "Cancel"),
    ...others,
  );

/**
 * @param {string} title
 * @param {string} text
 * @param {string} yes
 */
export async function confirmed(title, text, yes) {
  /** @param {(value: true | null) => void} answer */
  const build = (answer) => [
    words("", text),
    actions(
      answer,
      button({ class: "primary" }, () => answer(true), yes),
    ),
  ];
  return (await dialog(title, build)) === true;
}

/**
 * Asks with a picture of what each answer would give.
 * @template T
 * @param {Studio} studio
 * @param {string} title
 * @param {string} question
 * @param {{ label: string, work: Work, value: T }[]} choices
 * @returns {Promise<T | null>}
 */
export function chooseByPicture({ thumbnails }, title, question, choices) {
  return dialog(title, (answer) => {
    const tiles = choices.map(({ label, work, value }) => {
      const { root, image } = tile({}, () => answer(value), label);
      thumbnails.fill(image, work, ANSWER_PIXELS);
      return root;
    });
    return [words("", question), box("answers", ...tiles), actions(answer)];
  });
}

/**
 * The page's last word: nothing can be done after it.
 * @param {string} title
 * @param {string} text
 */
export function farewell(title, text) {
  const made = element(
    "dialog",
    { closedby: "none", oncancel: (event) => event.preventDefault() },
    box("stack", element("h2", {}, title), words("", text)),
  );
  document.body.append(made);
  made.showModal();
}
