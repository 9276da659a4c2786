// The main view with its bars: the 3D scene where there is one, and the flat map where there is not.

import { Hand } from "../editing/hand.js";
import { LandingPins } from "../editing/landing-pin.js";
import { byId } from "../ui/dom.js";
import { attempt, toast } from "../ui/messages.js";
import { segments } from "../ui/widgets.js";
import { BuildPicker } from "./build-picker.js";
import { Charts } from "./charts.js";
import { FlatMap } from "./flat.js";
import { followPointer, orbitByKey } from "./gestures.js";
import { Ground } from "./ground.js";
import { hintFor } from "./hints.js";
import { drawOverlay } from "./overlay.js";
import { showFigures, showLegend, showPlace } from "./readings.js";
import { loadShaders } from "./renderer.js";
import { Scene } from "./scene.js";
import { Surroundings } from "./surroundings.js";
import { offerWalks } from "./walking.js";

/** @import { Land, Pad, Patch, Studio, Work } from "../core/types.js" */
/** @import { Gestures } from "./gestures.js" */

const COLOURINGS = [
  { value: "true", text: "As it arrives" },
  { value: "slope", text: "Slope" },
  { value: "plan", text: "Plan" },
  { value: "depth", text: "Depth" },
  { value: "changes", text: "Changes" },
];
/** Room for a house and a garden. */
const PAD_RADIUS = 14;
/** One press of [ or ] changes a tool's width by this factor. */
const WIDTH_STEP = 1.2;

export class Stage {
  view = byId("view");
  /** @type {Scene | null} */
  scene = null;
  flat = new FlatMap(byId("flat"), () => this.#moved());
  mostSamples = 4096;
  #isFlat = true;
  #colouring = COLOURINGS[0].value;
  #colourings = segments("Colouring", COLOURINGS, (value) => attempt(() => this.#colour(value)));
  #charts = new Charts(() => attempt(() => this.#present()));
  #surroundings = new Surroundings();
  /** @type {{ ground: Ground, work: Work }[]} The user's own land, and then the neighbours'. */
  #pieces = [];
  /** @type {[number, number] | null} */
  #pointer = null;
  #endWalk = () => {};
  /** @type {string | undefined} What the pointer is for, other than looking. */
  #task;

  /** @param {Studio} studio */
  static async open(studio) {
    return new Stage(studio, await loadShaders());
  }

  /**
   * @param {Studio} studio
   * @param {Record<string, string>} shaders
   */
  constructor(studio, shaders) {
    this.studio = studio;
    this.hand = new Hand(studio, () => this.#surface);
    this.pins = new LandingPins(studio, () => this.#surface);
    this.builds = new BuildPicker(studio, (boxes) => {
      if (this.scene) this.scene.boxes = boxes;
      this.#inScene(() => {});
    });
    const canvas = /** @type {HTMLCanvasElement} */ (byId("canvas"));
    const gl = canvas.getContext("webgl2", { alpha: false });
    if (gl) {
      this.mostSamples = gl.getParameter(gl.MAX_TEXTURE_SIZE) ?? this.mostSamples;
      this.scene = new Scene(canvas, gl, shaders, studio.library, {
        moved: () => this.#moved(),
        lost: (isLost) => this.#goFlat(isLost),
      });
      this.#endWalk = offerWalks(this.scene, () => this.#update());
    } else {
      toast(
        "This browser cannot draw in 3D, so the land is shown as a map. Everything else works.",
      );
    }
    this.#goFlat(!gl);
    this.#followInput();
    this.#followToolbar();
    studio.watch(() => this.#update());
    studio.kit.listen(() => this.#update());
  }

  /**
   * @param {Land} land
   * @param {Work} work
   */
  async draw(land, work) {
    showFigures(land);
    const own = this.#pieces[0]?.ground;
    const isPatched = own?.land.heights === land.heights;
    if (isPatched) own.revise(land);
    const ground = isPatched ? own : new Ground(land);
    // A stroke may come before the neighbours do.
    this.#pieces = [{ ground, work }];
    this.#pieces = [...this.#pieces, ...(await this.#surroundings.around(work, land))];
    await this.#present();
  }

  /** @param {Patch} patch Of the land that was last drawn. */
  patch(patch) {
    this.#pieces[0].ground.patch(patch);
    if (!this.#isFlat) this.scene?.hurry();
  }

  /** @returns {Promise<void>} */
  async #present() {
    const grounds = this.#pieces.map(({ ground }) => ground);
    if (grounds.length === 0) return;
    const { land } = grounds[0];
    this.#colourings.root.lastElementChild?.toggleAttribute("hidden", !land.knowsItsGround);
    if (this.#colouring === "changes" && !land.knowsItsGround)
      return this.#colour(COLOURINGS[0].value);
    if (!(await this.#charts.fetch(this.#colouring, land, this.#pieces[0].work))) return;
    const chart = this.#charts.shown;
    this.#showLegend();
    if (this.#isFlat) await this.flat.show(this.#pieces, this.#colouring, chart?.blob);
    else if (this.scene) {
      const isAChart = ["depth", "changes"].includes(this.#colouring);
      Object.assign(this.scene.look, {
        chart: chart?.picture ?? null,
        colouring: isAChart ? "plan" : this.#colouring,
      });
      await this.scene.supplies.fetchFor(grounds[0].land);
      await this.scene.show(grounds, this.studio.store.isMidGesture);
    }
  }

  /** @param {boolean} isFlat */
  #goFlat(isFlat) {
    this.#isFlat = isFlat;
    this.#endWalk();
    byId("flat").hidden = !isFlat;
    byId("canvas").hidden = isFlat;
    for (const id of ["walk", "top", "compass"])
      /** @type {HTMLButtonElement} */ (byId(id)).disabled = isFlat;
    attempt(() => this.#present());
    this.#update();
  }

  /** @returns {[number, number]} */
  get #middle() {
    return [this.view.clientWidth / 2, this.view.clientHeight / 2];
  }

  get #surface() {
    return this.scene && !this.#isFlat ? this.scene : this.flat;
  }

  /**
   * @param {[number, number] | null} at
   * @returns {Pad | null}
   */
  #padAt(at) {
    const point = at && this.studio.shown.now.placing ? this.#surface.pick(...at) : null;
    const [[x, y], [ground]] = [(point ?? [-1, -1]).map(Math.floor), this.#surface.grounds];
    if (!ground?.covers(x, y)) return null;
    return { x: x + ground.land.offset[0], y: y + ground.land.offset[1], radius: PAD_RADIUS };
  }

  /** @param {[number, number]} at */
  #placePad(at) {
    const { store, shown } = this.studio;
    const pad = this.#padAt(at);
    if (!pad) return;
    shown.update({ placing: false });
    store.change(({ design }) => design.pads.push(pad));
  }

  /**
   * The build under a pixel, while the pointer has nothing else to do.
   * @param {[number, number] | null} at
   */
  #buildAt(at) {
    const { kit, shown } = this.studio;
    if (
      !at ||
      kit.now.tool ||
      shown.now.placing ||
      this.scene?.walker ||
      shown.now.builds.length === 0
    )
      return null;
    return this.builds.under(this.#surface.pick(...at), this.#isFlat ? null : this.scene?.lens, at);
  }

  get #plotsOnShow() {
    const { step, outcomes } = this.studio.shown.now;
    return step === "layout" || this.#colouring === "plan"
      ? [...outcomes.values()].flatMap(({ plots }) => plots)
      : [];
  }

  /** After the camera or the pointer has moved. */
  #moved() {
    const surface = this.#surface;
    const [ground] = surface.grounds;
    if (!ground) return;
    const walker = this.scene?.walker;
    const aim = this.#pointer ?? (this.view.matches(":focus-visible") ? this.#middle : null);
    const [sketch, pad] = [this.hand.sketch(aim), this.#padAt(aim)];
    if (pad) sketch.rings.push(pad);
    if (walker) byId("overlay").replaceChildren();
    else
      drawOverlay(
        byId("overlay"),
        this.studio,
        ground,
        (point) => surface.project(point),
        sketch,
        this.pins.all,
        this.#plotsOnShow,
      );
    const isOnAPin = !walker && Boolean(this.pins.under(this.#pointer));
    this.view.classList.toggle("gripping", isOnAPin);
    this.view.title = isOnAPin
      ? "The landing point. Drag it to move it, or its arrow to turn it."
      : "";
    showPlace(ground, walker?.at ?? (this.#pointer && surface.pick(...this.#pointer)));
    this.builds.pointAt(isOnAPin ? null : this.#buildAt(this.#pointer));
    byId("compass").style.rotate = `${this.#isFlat ? 0 : -(this.scene?.lens?.heading ?? 0)}rad`;
    byId("top").ariaPressed = String(Boolean(this.scene?.orbit.isFromAbove && !walker));
  }

  #update() {
    const { land, refusal, placing, acting, route } = this.studio.shown.now;
    const busy = this.studio.shown.now.busy || acting > 0;
    const { tool } = this.studio.kit.now;
    const task = placing ? "pad" : tool?.name;
    const isNew = task && task !== this.#task;
    this.#task = task;
    if (isNew) {
      this.#endWalk();
      this.view.focus({ preventScroll: true });
    } else if (tool && this.scene?.walker) {
      return this.studio.kit.putDown();
    }
    this.view.classList.toggle("editing", Boolean(tool));
    const walker = this.scene?.walker;
    this.view.ariaBusy = String(busy);
    this.view.classList.toggle("placing", placing);
    this.view.classList.toggle("failed", refusal !== null);
    byId("stage").classList.toggle("walking", Boolean(walker));
    byId("walk")
      .querySelector("use")
      ?.setAttribute("href", walker ? "#i-close" : "#i-walk");
    byId("walk").ariaPressed = String(Boolean(walker));
    byId("status").textContent =
      !busy || (tool && tool.kind !== "plan" && !land?.draft)
        ? ""
        : land?.draft
          ? "This is a draft. The detail is coming…"
          : "Making the land…";
    byId("hint").textContent = hintFor(
      this.studio,
      this.#isFlat ? null : this.scene,
      this.view.matches(":focus-visible") && !this.#pointer,
    );
    this.#showLegend();
    const showsPrims = route !== "viewer";
    if (this.scene?.look.showsPrims !== showsPrims)
      this.#inScene(({ look }) => (look.showsPrims = showsPrims));
    this.#moved();
  }

  #showLegend() {
    const { land, route } = this.studio.shown.now;
    showLegend(this.#colouring, this.studio.library, land, route, this.#charts.shown?.key);
  }

  /** @param {string} value */
  #colour(value) {
    const isAMap = ["plan", "depth"].includes(value);
    this.#colouring = value;
    this.#colourings.show(value);
    if (this.scene) this.scene.orbit.showsAPlan = isAMap;
    if (isAMap && !this.scene?.orbit.isFromAbove) this.#showAll(true);
    this.#update();
    return this.#present();
  }

  /** @param {(scene: Scene) => void} change */
  #inScene(change) {
    if (!this.scene || this.#isFlat) return;
    change(this.scene);
    this.scene.redraw();
  }

  /**
   * @param {boolean} fromAbove
   * @param {number} [heading]
   */
  #showAll(fromAbove, heading) {
    this.#endWalk();
    this.#inScene(({ orbit }) => orbit.showAll(fromAbove, heading));
  }

  #followInput() {
    const { view } = this;
    /** @type {Gestures} */
    const gestures = {
      turn: (across, down, { altKey }) =>
        this.#inScene(({ walker, orbit }) =>
          walker ? walker.look(across, down, altKey) : orbit.turn(across, down),
        ),
      pan: (across, down) =>
        this.#inScene(({ walker, orbit }) =>
          walker
            ? walker.look(across, down, false)
            : orbit.pan(across / view.clientHeight, down / view.clientHeight),
        ),
      zoom: (factor, at) =>
        this.#inScene((scene) => scene.walker || scene.orbit.zoom(factor, at && scene.pick(...at))),
      hover: (at) => {
        this.#pointer = at;
        this.#moved();
      },
      click: (at) => {
        this.builds.toggle(this.#buildAt(at));
        this.#placePad(at);
      },
      press: (at, event) => {
        const isTaken = this.hand.press(at, event) || (!this.scene?.walker && this.pins.press(at));
        if (isTaken) this.scene?.orbit.stay();
        return isTaken;
      },
      drag: (way) => {
        this.hand.move(way);
        this.pins.move(way[way.length - 1]);
        gestures.hover(way[way.length - 1]);
      },
      release: () => {
        this.pins.release();
        this.hand.release();
      },
    };
    followPointer(view, gestures);
    view.addEventListener("keydown", (event) => {
      if (this.scene?.walker || event.ctrlKey || event.metaKey || event.altKey) return;
      if (this.#toolByKey(event)) this.#moved();
      else if (event.key === "Enter") this.#placePad(this.#middle);
      else if (event.key === "Home") this.#showAll(false);
      else if (event.code === "KeyT") byId("top").click();
      else if (!orbitByKey(event, gestures)) return;
      event.preventDefault();
    });
    for (const change of ["focus", "blur"]) view.addEventListener(change, () => this.#update());
    view.addEventListener(
      "dblclick",
      () => this.studio.kit.now.tool?.kind !== "select" && this.hand.finish(true),
    );
    addEventListener("keydown", ({ key }) => {
      if (key !== "Escape" || document.querySelector("dialog")) return;
      if (this.studio.shown.now.placing) this.studio.shown.update({ placing: false });
      else if (!this.hand.finish(false)) this.studio.kit.putDown();
    });
  }

  /**
   * @param {KeyboardEvent} event
   * @returns {boolean} Whether the key was for the tool in hand.
   */
  #toolByKey(event) {
    const { kit } = this.studio;
    const { tool } = kit.now;
    const factor = { "[": 1 / WIDTH_STEP, "]": WIDTH_STEP }[event.key];
    if (!tool) return false;
    if (factor && kit.subject?.width) {
      const [[least, most], round] = [
        kit.widthRange(kit.subject),
        factor < 1 ? Math.floor : Math.ceil,
      ];
      kit.set({ width: Math.min(Math.max(round(factor * kit.values.width), least), most) });
    } else if (event.key === "Enter") {
      this.hand.finish(true);
    } else if (["Delete", "Backspace"].includes(event.key) && kit.now.selected !== null) {
      kit.remove(kit.now.selected);
    } else if (event.key === " ") {
      if (this.hand.press(this.#pointer ?? this.#middle, event)) this.hand.release();
    } else {
      return false;
    }
    return true;
  }

  #followToolbar() {
    this.#colourings.show(this.#colouring);
    byId("colourings").append(this.#colourings.root);
    byId("top").addEventListener("click", () => this.#showAll(byId("top").ariaPressed !== "true"));
    byId("compass").addEventListener("click", () =>
      this.#showAll(Boolean(this.scene?.orbit.isFromAbove), 0),
    );
  }
}
