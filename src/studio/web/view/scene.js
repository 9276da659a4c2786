// The 3D view: when frames are drawn, how sharp they are, and which camera takes them.

import { notice } from "../ui/messages.js";
import { Supplies } from "./dressing/supplies.js";
import { Lens } from "./math.js";
import { Orbit } from "./orbit.js";
import { Renderer } from "./renderer.js";
import { DRAW_DISTANCE } from "./walker.js";

/** @import { Library, Vector } from "../core/types.js" */
/** @import { Ground } from "./ground.js" */
/** @import { Intent, Walker } from "./walker.js" */

/** Frames slower than this are drawn with fewer pixels while things move. */
const SLOW_FRAME_MS = 45;
const LEAST_SHARPNESS = 0.35;
const MOST_PIXELS = 4_000_000;
const LONGEST_FRAME_SECONDS = 1;
const WALKING_HAZE = 1500;
const NO_LIMIT = 1e9;

export class Scene {
  orbit = new Orbit();
  /** @type {Walker | null} */
  walker = null;
  /** @type {Intent} */
  intent = { ahead: 0, turn: 0, rise: 0, run: false };
  /** @type {Ground[]} */
  grounds = [];
  /** @type {Lens | null} */
  lens = null;
  /** @type {import("./renderer.js").Frame["boxes"]} */
  boxes = { builds: [], copies: new Float32Array() };
  look = {
    colouring: "true",
    chart: /** @type {ImageBitmap | null} */ (null),
    showsPrims: true,
    viewersDistance: false,
  };
  supplies = new Supplies();
  /** @type {(() => void)[]} Called when the next frame is on the screen. */
  #waiting = [];
  #isDrawing = false;
  #isStale = false;
  #isHurried = false;
  /** The share of the pixels across that a moving frame gets. */
  #sharpness = 1;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {WebGL2RenderingContext} gl
   * @param {Record<string, string>} shaders
   * @param {Library} library
   * @param {{ moved: () => void, lost: (isLost: boolean) => void }} tell
   */
  constructor(canvas, gl, shaders, library, tell) {
    this.canvas = canvas;
    this.gl = gl;
    this.tell = tell;
    this.renderer = new Renderer(gl, shaders, library.slopes);
    new ResizeObserver(() => this.redraw()).observe(canvas);
    canvas.addEventListener("webglcontextlost", (event) => {
      // Otherwise the browser never gives it back.
      event.preventDefault();
      notice(
        "graphics",
        "The 3D view has lost the graphics card, so here is the map until it is back. Your work is safe.",
      );
      tell.lost(true);
    });
    canvas.addEventListener("webglcontextrestored", () => {
      this.renderer = new Renderer(gl, shaders, library.slopes);
      notice("graphics", null);
      tell.lost(false);
    });
  }

  /**
   * @param {Ground[]} grounds
   * @param {boolean} isMidDrag More land is coming, so this need not be sharp, and the camera stays.
   */
  show(grounds, isMidDrag) {
    this.grounds = grounds;
    this.orbit.follow(grounds, this.canvas.clientWidth / this.canvas.clientHeight, isMidDrag);
    this.walker?.settle(grounds[0]);
    this.#isHurried = isMidDrag || grounds[0].land.draft;
    return this.redraw();
  }

  /** Draws land that has been patched, and will be again. */
  hurry() {
    this.#isHurried = true;
    this.redraw();
  }

  /** @returns {Promise<void>} Resolves once it is on the screen. */
  redraw() {
    this.#isStale = true;
    const drawn = new Promise((resolve) => this.#waiting.push(() => resolve(undefined)));
    if (!this.#isDrawing) this.#drawUntilStill();
    return drawn;
  }

  /** @param {Vector} point */
  project(point) {
    return this.lens?.project(point) ?? null;
  }

  /**
   * @param {number} left
   * @param {number} top
   */
  pick(left, top) {
    return this.lens && this.grounds[0].meet(this.lens.eye, this.lens.ray(left, top));
  }

  /** Nothing is drawn while nothing moves, which spares a laptop's battery. */
  async #drawUntilStill() {
    this.#isDrawing = true;
    for (let last = performance.now() - 16, wasMoving = false; this.#isStale;) {
      // A hidden tab gets no animation frames, and its work must not wait for one.
      if (!document.hidden) await new Promise(requestAnimationFrame);
      else await new Promise((resolve) => setTimeout(resolve));
      const [start, waiting] = [performance.now(), this.#waiting.splice(0)];
      this.#isStale = false;
      if (this.grounds.length > 0 && !this.gl.isContextLost() && this.canvas.clientHeight > 0) {
        const isMoving = this.#advance(Math.min((start - last) / 1000, LONGEST_FRAME_SECONDS));
        const sharpness = isMoving || this.#isHurried ? this.#sharpness : 1;
        // The water ripples during a walk, unless that would keep a machine with no graphics card busy.
        this.#isStale =
          isMoving ||
          sharpness < 1 ||
          Boolean(this.walker && !this.renderer.isSoftware && !document.hidden);
        this.#isHurried = false;
        this.#draw(sharpness);
        await this.#finished();
        if (wasMoving || this.renderer.isSoftware)
          this.#adapt(sharpness, performance.now() - start);
        wasMoving = isMoving;
      }
      last = start;
      for (const resolve of waiting) resolve();
    }
    this.#isDrawing = false;
  }

  /**
   * @param {number} seconds
   * @returns {boolean} Whether anything moves.
   */
  #advance(seconds) {
    if (!this.walker) return this.orbit.advance(seconds);
    const before = this.walker.pose;
    this.walker.advance(this.grounds[0], this.intent, seconds);
    const after = this.walker.pose;
    const { ahead, turn, rise } = this.intent;
    return (
      Boolean(ahead || turn || rise) ||
      String(before.at) !== String(after.at) ||
      Math.abs(after.stride) > 0.02
    );
  }

  /**
   * @param {number} sharpness
   * @param {number} milliseconds
   */
  #adapt(sharpness, milliseconds) {
    const affordable = sharpness * Math.sqrt(SLOW_FRAME_MS / milliseconds);
    if (Math.abs(affordable - this.#sharpness) > 0.15)
      this.#sharpness = Math.min(1, Math.max(LEAST_SHARPNESS, affordable));
  }

  /** @param {number} sharpness */
  #draw(sharpness) {
    const { canvas, grounds, walker, orbit, look } = this;
    const { clientWidth, clientHeight } = canvas;
    const scale =
      sharpness * Math.min(devicePixelRatio, Math.sqrt(MOST_PIXELS / (clientWidth * clientHeight)));
    const [width, height] = [clientWidth, clientHeight].map((pixels) =>
      Math.max(1, Math.round(pixels * scale)),
    );
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    const lens = (this.lens = new Lens(
      (walker ?? orbit).camera(grounds[0]),
      clientWidth,
      clientHeight,
    ));
    const { arrival } = grounds[0];
    this.renderer.draw({
      lens,
      grounds,
      boxes: this.boxes,
      colouring: look.colouring,
      chart: look.chart,
      showsPrims: look.showsPrims,
      supplies: this.supplies,
      figure:
        walker?.pose ??
        (arrival && { at: arrival.at, heading: arrival.heading ?? Math.PI, stride: 0 }),
      haze: walker ? WALKING_HAZE : orbit.haze,
      drawDistance: walker && look.viewersDistance ? DRAW_DISTANCE : NO_LIMIT,
      seconds: walker && !this.renderer.isSoftware ? (performance.now() / 1000) % 3600 : 0,
    });
    this.tell.moved();
  }

  /** Waiting for each frame keeps a slow machine from falling behind the pointer. */
  async #finished() {
    const { gl } = this;
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
    while (fence && gl.clientWaitSync(fence, 0, 0) === gl.TIMEOUT_EXPIRED)
      await new Promise((resolve) => setTimeout(resolve, 2));
    gl.deleteSync(fence);
  }
}
