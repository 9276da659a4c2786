// Starting, steering and ending a walk.

import { byId } from "../ui/dom.js";
import { intentOf, isWalkingKey } from "./gestures.js";
import { Walker } from "./walker.js";

/** @import { Scene } from "./scene.js" */

/**
 * @param {Scene} scene
 * @param {() => void} changed
 * @returns {() => void} Ends the walk, if there is one.
 */
export function offerWalks(scene, changed) {
  /** @type {Set<string>} */
  const held = new Set();
  const steer = () => {
    scene.intent = intentOf(held);
    scene.redraw();
  };
  /** @param {boolean} isOn */
  const walk = (isOn) => {
    scene.walker = isOn && scene.grounds[0] ? new Walker(scene.grounds[0]) : null;
    held.clear();
    if (isOn) byId("view").focus({ preventScroll: true });
    steer();
    changed();
  };
  byId("walk").addEventListener("click", () => walk(!scene.walker));

  addEventListener("keydown", (event) => {
    if (!scene.walker || document.querySelector("dialog")) return;
    if (event.code === "Escape") return walk(false);
    // A slider or a list keeps the focus after a click, but the arrows are still meant for walking.
    const isForAControl =
      event.target instanceof Element && event.target.matches("[type=text], [type=number]");
    if (isForAControl || event.ctrlKey || event.metaKey) return;
    if (isWalkingKey(event.code)) held.add(event.code);
    else if (event.code === "KeyF" && !event.repeat) scene.walker.isFlying = !scene.walker.isFlying;
    else if (event.code === "KeyV" && !event.repeat)
      scene.look.viewersDistance = !scene.look.viewersDistance;
    else return;
    event.preventDefault();
    steer();
    changed();
  });
  addEventListener("change", () => scene.walker && byId("view").focus({ preventScroll: true }));
  addEventListener("keyup", (event) => held.delete(event.code) && steer());
  addEventListener("blur", () => held.size > 0 && (held.clear(), steer()));
  return () => scene.walker && walk(false);
}
