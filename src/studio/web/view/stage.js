// The main view with its bars: the 3D scene where there is one, and the flat map where there is not.

import { byId } from "../ui/dom.js";
import { attempt, toast } from "../ui/messages.js";
import { segments } from "../ui/widgets.js";
import { FlatMap } from "./flat.js";
import { followPointer, orbitByKey } from "./gestures.js";
import { Ground } from "./ground.js";
import { drawOverlay } from "./overlay.js";
import { showFigures, showLegend, showPlace } from "./readings.js";
import { loadShaders } from "./renderer.js";
import { Scene } from "./scene.js";
import { Surroundings } from "./surroundings.js";
import { DRAW_DISTANCE } from "./walker.js";
import { offerWalks } from "./walking.js";

/** @import { Land, Pad, Studio, Work } from "../core/types.js" */
/** @import { Gestures } from "./gestures.js" */

const COLOURINGS = [
  { value: "natural", text: "Natural" },
  { value: "slope", text: "Slope" },
  { value: "viewer", text: "As in the viewer" },
];
/** Room for a house and a garden. */
const PAD_RADIUS = 14;
const HINTS = {
  orbit: "Drag to turn · right-drag to move · scroll to zoom",
  keys: "Arrows turn · with Shift they move · + and − zoom",
  placing: "Click the land, or press Enter, to place the pad · Esc cancels",
  flat: "",
};

export class Stage {
  view = byId("view");
  /** @type {Scene | null} */
  scene = null;
  flat = new FlatMap(byId("flat"), () => this.#moved());
  mostSamples = 4096;
  #isFlat = true;
  #colouring = COLOURINGS[0].value;
  #surroundings = new Surroundings();
  /** @type {{ ground: Ground, work: Work }[]} The user's own land, and then the neighbours'. */
  #pieces = [];
  /** @type {[number, number] | null} */
  #pointer = null;
  #endWalk = () => {};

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
  }

  /**
   * @param {Land} land
   * @param {Work} work
   */
  async draw(land, work) {
    showFigures(land);
    this.#pieces = [
      { ground: new Ground(land), work },
      ...(await this.#surroundings.around(work, land)),
    ];
    await this.#present();
  }

  async #present() {
    const grounds = this.#pieces.map(({ ground }) => ground);
    if (grounds.length === 0) return;
    if (this.#isFlat) await this.flat.show(this.#pieces, this.#colouring);
    else await this.scene?.show(grounds, this.studio.store.isMidGesture);
  }

  /** @param {boolean} isFlat */
  #goFlat(isFlat) {
    this.#isFlat = isFlat;
    this.#endWalk();
    byId("flat").hidden = !isFlat;
    byId("canvas").hidden = isFlat;
    for (const id of ["walk", "top", "trees", "compass"])
      /** @type {HTMLButtonElement} */ (byId(id)).disabled = isFlat;
    attempt(() => this.#present());
    this.#update();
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
    const [x, y] = (point ?? [-1, -1]).map(Math.floor);
    return this.#surface.grounds[0]?.covers(x, y) ? { x, y, radius: PAD_RADIUS } : null;
  }

  /** @param {[number, number]} at */
  #placePad(at) {
    const { store, shown } = this.studio;
    const pad = this.#padAt(at);
    if (!pad) return;
    const [west, south] = this.#surface.grounds[0].land.offset;
    shown.update({ placing: false });
    store.change(({ recipe }) =>
      (recipe.pad ??= []).push({ ...pad, x: pad.x + west, y: pad.y + south }),
    );
  }

  /** After the camera or the pointer has moved. */
  #moved() {
    const surface = this.#surface;
    const [ground] = surface.grounds;
    if (!ground) return;
    const walker = this.scene?.walker;
    if (walker) byId("overlay").replaceChildren();
    else
      drawOverlay(
        byId("overlay"),
        this.studio,
        ground,
        (point) => surface.project(point),
        this.#padAt(this.#pointer),
      );
    showPlace(ground, walker?.at ?? (this.#pointer && surface.pick(...this.#pointer)));
    byId("compass").style.rotate = `${this.#isFlat ? 0 : -(this.scene?.lens?.heading ?? 0)}rad`;
    byId("top").ariaPressed = String(Boolean(this.scene?.orbit.isFromAbove && !walker));
  }

  #update() {
    const { busy, land, refusal, placing } = this.studio.shown.now;
    if (placing && !this.view.classList.contains("placing")) {
      this.view.classList.add("placing");
      this.#endWalk();
      this.view.focus({ preventScroll: true });
    }
    const walker = this.scene?.walker;
    this.view.ariaBusy = String(busy);
    this.view.classList.toggle("placing", placing);
    this.view.classList.toggle("failed", refusal !== null);
    byId("stage").classList.toggle("walking", Boolean(walker));
    byId("walk")
      .querySelector("use")
      ?.setAttribute("href", walker ? "#i-close" : "#i-walk");
    byId("walk").ariaPressed = String(Boolean(walker));
    byId("status").textContent = !busy
      ? ""
      : land?.draft
        ? "This is a draft. The detail is coming…"
        : "Making the land…";
    const sight = this.scene?.look.viewersDistance
      ? "V clears the view"
      : `V limits sight to ${DRAW_DISTANCE} m`;
    const walking = `W A S D move · ${walker?.isFlying ? "E and C rise and sink · F lands" : "Shift runs · F flies"} · ${sight} · Esc leaves`;
    byId("hint").textContent = walker
      ? walking
      : HINTS[
          placing
            ? "placing"
            : this.#isFlat
              ? "flat"
              : this.view.matches(":focus-visible")
                ? "keys"
                : "orbit"
        ];
    showLegend(this.#colouring, this.studio.library, land);
    this.#moved();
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
      click: (at) => this.#placePad(at),
    };
    followPointer(view, gestures);
    view.addEventListener("keydown", (event) => {
      if (this.scene?.walker || event.ctrlKey || event.metaKey || event.altKey) return;
      if (event.key === "Enter") this.#placePad([view.clientWidth / 2, view.clientHeight / 2]);
      else if (event.key === "Home") this.#showAll(false);
      else if (event.code === "KeyT") byId("top").click();
      else if (!orbitByKey(event, gestures)) return;
      event.preventDefault();
    });
    for (const change of ["focus", "blur"]) view.addEventListener(change, () => this.#update());
    addEventListener(
      "keydown",
      ({ key }) =>
        key === "Escape" &&
        this.studio.shown.now.placing &&
        this.studio.shown.update({ placing: false }),
    );
  }

  #followToolbar() {
    const colourings = segments("Colouring", COLOURINGS, (value) => {
      this.#colouring = value;
      if (this.scene) this.scene.look.colouring = value;
      attempt(() => this.#present());
      this.#update();
    });
    colourings.show(this.#colouring);
    byId("colourings").append(colourings.root);
    byId("top").addEventListener("click", () => this.#showAll(byId("top").ariaPressed !== "true"));
    byId("compass").addEventListener("click", () =>
      this.#showAll(Boolean(this.scene?.orbit.isFromAbove), 0),
    );
    byId("trees").addEventListener("click", () =>
      this.#inScene(({ look }) => (byId("trees").ariaPressed = String((look.trees = !look.trees)))),
    );
  }
}
