// The mouse, the touchpad, fingers and keys, as movements of the view.

/** @import { Intent } from "./walker.js" */

/**
 * @typedef {object} Gestures
 * @property {(across: number, down: number, event: { altKey: boolean }) => void} turn
 * @property {(across: number, down: number) => void} pan
 * @property {(factor: number, at: [number, number] | null) => void} zoom
 * @property {(at: [number, number] | null) => void} hover
 * @property {(at: [number, number]) => void} click
 * @property {(at: [number, number], event: PointerEvent) => boolean} press Whether a tool takes the drag.
 * @property {(way: [number, number][]) => void} drag
 * @property {() => void} release
 */

/** A press that wanders less than this many pixels is a click. */
const CLICK_SLACK = 4;
const PIXELS_A_LINE = 33;
/** How far one press of a key moves the view, in pixels of dragging. */
const KEY_PIXELS = 24;
const KEY_ZOOM = 1.25;

/** By their place on the keyboard, so that they work in any layout. */
const WALKING_KEYS = {
  ahead: [
    ["KeyS", "ArrowDown"],
    ["KeyW", "ArrowUp"],
  ],
  turn: [
    ["KeyA", "ArrowLeft"],
    ["KeyD", "ArrowRight"],
  ],
  rise: [
    ["KeyC", "PageDown"],
    ["KeyE", "PageUp"],
  ],
};

/**
 * @param {HTMLElement} view
 * @param {Gestures} gestures
 */
export function followPointer(view, gestures) {
  /** @type {Map<number, [number, number]>} */
  const pressed = new Map();
  let wandered = 0;
  /** @type {number | null} The pointer that holds a tool. */
  let tooled = null;
  const release = () => {
    if (tooled !== null) gestures.release();
    tooled = null;
  };
  /** @type {(event: MouseEvent) => [number, number]} */
  const placeOf = (event) => {
    const { left, top } = view.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  view.addEventListener("contextmenu", (event) => event.preventDefault());
  view.addEventListener("pointerdown", (event) => {
    view.setPointerCapture(event.pointerId);
    wandered = pressed.size > 0 ? Infinity : 0;
    pressed.set(event.pointerId, placeOf(event));
    // A second finger is for the view.
    release();
    if (
      pressed.size > 1 ||
      event.button !== 0 ||
      event.altKey ||
      !gestures.press(placeOf(event), event)
    )
      return;
    [tooled, wandered] = [event.pointerId, Infinity];
  });
  view.addEventListener("pointermove", (event) => {
    const [from, to] = [pressed.get(event.pointerId), placeOf(event)];
    if (!from) return gestures.hover(to);
    const [across, down] = [to[0] - from[0], to[1] - from[1]];
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    pressed.set(event.pointerId, to);
    wandered += Math.hypot(across, down);
    if (tooled === event.pointerId) {
      // The browser may have folded several reports into this one.
      gestures.drag([...(event.getCoalescedEvents?.() ?? []).slice(0, -1).map(placeOf), to]);
    } else if (other) {
      const [before, after] = [from, to].map(
        ([left, top]) => 1 + Math.hypot(left - other[0], top - other[1]),
      );
      gestures.zoom(before / after, null);
      gestures.pan(across / 2, down / 2);
    } else if (event.buttons !== 1 || event.shiftKey) gestures.pan(across, down);
    else gestures.turn(across, down, event);
  });
  view.addEventListener("pointerup", (event) => {
    release();
    if (pressed.delete(event.pointerId) && wandered < CLICK_SLACK && event.button === 0)
      gestures.click(placeOf(event));
  });
  view.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId) && release());
  view.addEventListener("pointerleave", () => gestures.hover(null));
  /** @param {WheelEvent} event */
  const wheel = (event) => {
    event.preventDefault();
    const [across, down] = [event.deltaX, event.deltaY].map((delta) =>
      event.deltaMode === 0 ? delta : delta * PIXELS_A_LINE,
    );
    // A pinch on a touchpad arrives as a small scroll with Ctrl.
    if (Math.abs(across) > Math.abs(down)) gestures.turn(-across / 2, 0, event);
    else
      gestures.zoom(
        Math.exp(down * (event.ctrlKey && Math.abs(down) < 50 ? 0.012 : 0.0016)),
        placeOf(event),
      );
  };
  view.addEventListener("wheel", wheel, { passive: false });
}

/**
 * The arrows turn the view, or move it with Shift; W, A, S and D move it too.
 * @param {KeyboardEvent} event
 * @param {Gestures} gestures
 * @returns {boolean} Whether the key was one of these.
 */
export function orbitByKey(event, gestures) {
  const [across, down] = [WALKING_KEYS.turn, WALKING_KEYS.ahead].map(
    (ways) => Number(ways[1].includes(event.code)) - Number(ways[0].includes(event.code)),
  );
  const zoom = { "+": 1 / KEY_ZOOM, "=": 1 / KEY_ZOOM, "-": KEY_ZOOM }[event.key];
  if (zoom) gestures.zoom(zoom, null);
  else if (!across && !down) return false;
  else if (event.shiftKey || event.code.startsWith("Key"))
    gestures.pan(-across * KEY_PIXELS, down * KEY_PIXELS);
  else gestures.turn(-across * KEY_PIXELS, down * KEY_PIXELS, event);
  return true;
}

/** @param {string} code */
export const isWalkingKey = (code) =>
  Object.values(WALKING_KEYS).flat(2).includes(code) || code.startsWith("Shift");

/**
 * @param {Set<string>} held
 * @returns {Intent}
 */
export function intentOf(held) {
  /** @param {string[][]} ways */
  const along = (ways) =>
    Number(ways[1].some((key) => held.has(key))) - Number(ways[0].some((key) => held.has(key)));
  const { ahead, turn, rise } = WALKING_KEYS;
  return {
    ahead: along(ahead),
    turn: along(turn),
    rise: along(rise),
    run: held.has("ShiftLeft") || held.has("ShiftRight"),
  };
}
