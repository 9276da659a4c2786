// Pointing at a build, and releasing it with a click.

import { releasedIn, toggleRelease } from "../core/builds.js";
import { byId } from "../ui/dom.js";
import { toast } from "../ui/messages.js";
import { boxCopies, buildMet } from "./boxes.js";
import { add } from "./math.js";

/** @import { Build, Point, Studio, Vector } from "../core/types.js" */
/** @import { Lens } from "./math.js" */
/** @import { Frame } from "./renderer.js" */

/** On the map, a ray comes straight down from this many metres above the ground. */
const FROM_ABOVE = 100;

export class BuildPicker {
  /** @type {Build | null} */
  #pointedAt = null;
  /** @type {unknown[]} */
  #drawn = [];

  /**
   * @param {Studio} studio
   * @param {(boxes: Frame["boxes"]) => void} draw
   */
  constructor(studio, draw) {
    this.studio = studio;
    this.draw = draw;
    studio.shown.listen(() => this.#redraw());
    studio.store.listen(() => this.#redraw());
  }

  #redraw() {
    const [{ builds }, released] = [this.studio.shown.now, releasedIn(this.studio.store.work)];
    const subject = [builds, String(released), this.#pointedAt];
    if (subject.every((part, index) => part === this.#drawn[index])) return;
    this.#drawn = subject;
    this.draw({ builds, copies: boxCopies(builds, released, this.#pointedAt) });
  }

  /**
   * @param {Vector | null} ground Where the pixel meets the ground, which hides what is behind it.
   * @param {Lens | null | undefined} lens None for the flat map.
   * @param {Point} at
   */
  under(ground, lens, at) {
    const builds = this.studio.shown.now.builds.filter(({ stands }) => stands);
    if (!lens)
      return (
        ground && buildMet(builds, add(ground, [0, 0, FROM_ABOVE]), [0, 0, -1], FROM_ABOVE + 1)
      );
    const ray = lens.ray(...at);
    const reach = ground
      ? (Math.hypot(...add(ground, lens.eye, -1)) + 1) / Math.hypot(...ray)
      : Infinity;
    return buildMet(builds, lens.eye, ray, reach);
  }

  /** @param {Build | null} build */
  pointAt(build) {
    this.#pointedAt = build;
    byId("view").classList.toggle("pointing", build !== null && !build.isFixed);
    if (build)
      byId("readout").textContent = build.isFixed
        ? `${build.name} · on kept land`
        : `${build.name} · click to ${this.#isReleased(build) ? "keep" : "release"} its ground`;
    this.#redraw();
  }

  /** @param {Build} build */
  #isReleased({ id }) {
    return releasedIn(this.studio.store.work).includes(id);
  }

  /** @param {Build | null} build */
  toggle(build) {
    if (!build || build.isFixed) return;
    toggleRelease(this.studio, build);
    toast(
      this.#isReleased(build)
        ? `Released ${build.name}: the ground under it may change. Click it again to keep it.`
        : `${build.name} keeps its ground again.`,
    );
  }
}
