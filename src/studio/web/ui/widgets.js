// The small controls that the panel is made of.

import { box, element, icon } from "./dom.js";
import { attempt, toast } from "./messages.js";

/** @import { Child } from "./dom.js" */
/** @import { Store } from "../core/store.js" */
/** @import { Work } from "../core/types.js" */

/**
 * A button that shows that it is busy while its action runs, and tells of any refusal.
 * @param {Record<string, string | undefined>} attributes
 * @param {() => unknown} action
 * @param {Child[]} children
 */
export function button(attributes, action, ...children) {
  const made = element("button", { type: "button", ...attributes }, ...children);
  made.addEventListener("click", async () => {
    if (made.ariaBusy === "true") return;
    made.ariaBusy = "true";
    await attempt(action);
    made.ariaBusy = null;
  });
  return made;
}

/**
 * @param {string} name
 * @param {string} label
 * @param {() => unknown} action
 * @param {string} [classes]
 */
export function iconButton(name, label, action, classes = "quiet square small") {
  const made = button({ class: classes, "aria-label": label, title: label }, action, icon(name));
  // The second click of a double one would fall on the row that has moved up.
  if (name === "close")
    made.addEventListener(
      "click",
      (event) => event.detail > 1 && event.stopImmediatePropagation(),
      true,
    );
  return made;
}

/**
 * @param {Record<string, string | boolean>} attributes Of the file input.
 * @param {(files: File[]) => unknown} take
 * @param {Child[]} children
 */
export function filePicker(attributes, take, ...children) {
  const input = element("input", { type: "file", class: "unseen", ...attributes });
  onFiles(input, take);
  return element("label", { class: "button" }, ...children, input);
}

/**
 * @param {HTMLInputElement} input
 * @param {(files: File[]) => unknown} take
 */
export function onFiles(input, take) {
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])];
    // So that the same file can be picked again.
    input.value = "";
    if (files.length > 0) attempt(() => take(files));
  });
}

/**
 * @param {string} label
 * @param {HTMLElement} input
 */
export function field(label, input) {
  input.ariaLabel ??= label;
  return element(
    "label",
    { class: "field" },
    element("span", { "aria-hidden": "true" }, label),
    input,
  );
}

/**
 * Half the world writes 0,3, and a number box would swallow the comma.
 * @param {HTMLInputElement} input
 */
export function takeCommas(input) {
  input.addEventListener("beforeinput", (event) => {
    if (input.type !== "number" || event.data !== ",") return;
    event.preventDefault();
    document.execCommand("insertText", false, ".");
  });
}

/**
 * An input whose typing changes the work as it goes, and is undone in one step.
 * @param {Store} store
 * @param {Record<string, string | number>} attributes
 * @param {(work: Work, text: string) => void} apply
 */
export function typedInput(store, attributes, apply) {
  const input = element("input", {
    type: "number",
    step: "any",
    autocomplete: "off",
    ...attributes,
  });
  /** The work as this input left it. While that stands, a half-typed "2." must not be tidied. */
  let typedInto = /** @type {Work | null} */ (null);
  let latest = "";
  const show = (text = latest) => {
    latest = text;
    if (document.activeElement !== input || store.work !== typedInto) input.value = text;
  };
  input.addEventListener("focus", () => (typedInto = store.work));
  takeCommas(input);
  input.addEventListener("input", () => {
    if (input.validity.badInput) return;
    const text = input.value;
    store.change((work) => apply((typedInto = work), text), input);
    typedInto = store.work;
  });
  input.addEventListener("change", () => store.endGesture());
  input.addEventListener("blur", () => show());
  return { input, show };
}

/**
 * A row of radio buttons.
 * @param {string} label
 * @param {{ value: string, text: string, icon?: string }[]} options
 * @param {(value: string) => void} choose
 */
export function segments(label, options, choose) {
  const name = crypto.randomUUID();
  const inputs = options.map(({ value }) =>
    element("input", {
      type: "radio",
      class: "unseen",
      name,
      value,
      onchange: () => choose(value),
    }),
  );
  const labels = options.map((option, index) =>
    element("label", {}, inputs[index], option.icon && icon(option.icon), option.text),
  );
  return {
    root: element("div", { class: "segments", role: "radiogroup", "aria-label": label }, ...labels),
    /** @param {string} value */
    show: (value) => inputs.forEach((input) => (input.checked = input.value === value)),
  };
}

/**
 * A button with a square picture, which is filled in later.
 * @param {Record<string, string>} attributes
 * @param {() => unknown} action
 * @param {Child[]} caption
 */
export function tile(attributes, action, ...caption) {
  const image = element("img", { alt: "", draggable: "false" });
  return {
    image,
    root: button(
      { class: "tile", ...attributes },
      action,
      element("span", { class: "picture" }, image),
      ...caption,
    ),
  };
}

/**
 * @param {string} title
 * @param {Child[]} content
 */
export function drawer(title, ...content) {
  const tally = element("span", { class: "muted" });
  return {
    tally,
    root: element("details", {}, element("summary", {}, title, tally), box("stack", ...content)),
  };
}

/**
 * Lines to copy.
 * @param {string[]} lines
 * @param {string} what
 * @param {string} [kind] "letter" for words, which may wrap.
 */
export function copyable(lines, what, kind = "") {
  const text = element(
    "pre",
    { tabindex: 0 },
    ...lines.map((line) => element("span", {}, `${line}\n`)),
  );
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(lines.join("\n"));
      toast("Copied.");
    } catch {
      getSelection()?.selectAllChildren(text);
      toast("Press Ctrl+C to copy the selected lines.");
    }
  };
  return box(`lines ${kind}`, text, iconButton("copy", `Copy ${what}`, copy));
}
