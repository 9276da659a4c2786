// Building elements. Text always goes in as text, never as markup.

/** @typedef {Node | string | null | undefined | false} Child */

export const SVG = "http://www.w3.org/2000/svg";

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | undefined | ((event: any) => unknown)>} [attributes] Those that start with "on" are listeners.
 * @param {Child[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") made.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false)
      made.setAttribute(name, value === true ? "" : String(value));
  }
  fill(made, ...children);
  return made;
}

/**
 * @param {Element} parent
 * @param {Child[]} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(
    ...children.filter((child) => typeof child === "string" || child instanceof Node),
  );
}

/**
 * Returns a way to rebuild `parent` only when its subject has changed. The focus stays in its place.
 * @param {HTMLElement} parent
 * @returns {(subject: unknown, build: () => Child[]) => void}
 */
export function rebuilder(parent) {
  /** @type {string | undefined} */
  let built;
  const focusable = () =>
    /** @type {HTMLElement[]} */ ([...parent.querySelectorAll("button, input, select")]);
  return (subject, build) => {
    const key = JSON.stringify(subject ?? null);
    if (key === built) return;
    built = key;
    const focused = focusable().findIndex((control) => control === document.activeElement);
    fill(parent, ...build());
    if (focused >= 0) (focusable()[focused] ?? focusable().at(-1))?.focus({ preventScroll: true });
  };
}

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}`);
  return found;
}

/** @param {string} name One of the symbols in index.html. */
export function icon(name) {
  const [svg, use] = [document.createElementNS(SVG, "svg"), document.createElementNS(SVG, "use")];
  svg.setAttribute("class", "icon");
  svg.setAttribute("aria-hidden", "true");
  use.setAttribute("href", `#i-${name}`);
  svg.append(use);
  return svg;
}

/**
 * @param {string} classes
 * @param {Child[]} children
 */
export const box = (classes, ...children) => element("div", { class: classes }, ...children);

/**
 * @param {string} classes
 * @param {Child[]} children
 */
export const words = (classes, ...children) => element("p", { class: classes }, ...children);

/** @param {string} text */
export const strong = (text) => element("strong", {}, text);

/**
 * @param {HTMLImageElement} image
 * @param {Blob} picture
 */
export function showPicture(image, picture) {
  const address = URL.createObjectURL(picture);
  const release = () => URL.revokeObjectURL(address);
  image.src = address;
  image.decode().then(release, release);
}

/** @param {Date} date */
export const spokenDate = (date) =>
  date.toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

/**
 * Such as "2 pads", or nothing for none.
 * @param {number} count
 * @param {string} thing
 */
export const counted = (count, thing) =>
  count === 0 ? "" : `${count} ${thing}${count === 1 ? "" : "s"}`;
