// Choosing the part of real elevation data that is to become the region.

import { cropOf, makeAModel, showing } from "../core/work.js";
import { actions, dialog } from "../ui/dialogs.js";
import { box, element, words } from "../ui/dom.js";
import { button, field } from "../ui/widgets.js";
import { clamp } from "../view/math.js";

/** @import { Mend, Opened, Point, Studio } from "../core/types.js" */

const MAP_PIXELS = 760;
/** The square holds at least this many samples a side. */
const LEAST_SAMPLES = 8;
/** An arrow key moves it by this share of its side. */
const NUDGE = 0.05;
/** @type {Record<string, Point>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/**
 * Whether a square takes the place of this step of a repair.
 * @param {any} mend
 */
const isFraming = (mend) =>
  mend === "true-slopes" ||
  ["crop", "fit", "shift", "floor", "ceiling"].some((step) => mend[step] !== undefined);

/** @param {number} metres */
const distance = (metres) =>
  metres < 10_000
    ? `${Math.round(metres).toLocaleString("en")} m`
    : `${(metres / 1000).toFixed(1)} km`;

/**
 * @param {Studio} studio
 * @param {Opened} opened
 * @param {Point} samples Across and up.
 * @param {Point | null} cell In metres on the ground, if the file tells that.
 */
export async function chooseSquare({ store, library, shown, thumbnails }, opened, samples, cell) {
  const step = cell ?? [1, 1];
  const ground = samples.map((count, axis) => count * step[axis]);
  const most = Math.min(...ground);
  const least = Math.min(most, LEAST_SAMPLES * Math.max(...step));
  const before = cropOf(opened);
  let side = before ? before[2] * step[0] : Math.max(least, 0.6 * most);
  /** Its south-west corner. */
  let corner = ground.map((metres, axis) =>
    before ? before[axis] * step[axis] : (metres - side) / 2,
  );

  const image = element("img", { alt: "", draggable: "false" });
  const handle = box("handle");
  const square = element(
    "div",
    {
      class: "chosen",
      tabindex: 0,
      role: "application",
      "aria-label": "The part to keep. Arrow keys move it",
    },
    handle,
  );
  const map = box("part-picker", image, square);
  map.style.setProperty("--shape", String(ground[0] / ground[1]));
  const width = element("input", { type: "range", min: least, max: most, step: "any" });
  const size = element(
    "select",
    {},
    ...library.sizes.map((metres) =>
      element("option", { value: metres }, `${metres} × ${metres} m`),
    ),
  );
  const resampled = /** @type {any[] | null} */ (opened.mends)?.find((mend) => mend.resample);
  const present = opened.isFitted ? shown.now.land?.extent[0] : resampled?.resample;
  size.value = String(present ?? store.work.place.size ?? library.sizes[0]);
  // It is for a region whose size is known.
  size.disabled = opened.isFitted;
  const reading = element("p", { role: "status" });
  // Real heights count from the sea, wherever the region's own water is.
  thumbnails.fill(image, showing({ ...opened, mends: null }, 0), MAP_PIXELS);

  const draw = () => {
    side = clamp(side, least, most);
    corner = corner.map((metres, axis) => clamp(metres, 0, ground[axis] - side));
    const percent = (/** @type {number} */ metres, /** @type {number} */ axis) =>
      `${(100 * metres) / ground[axis]}%`;
    Object.assign(square.style, {
      left: percent(corner[0], 0),
      bottom: percent(corner[1], 1),
      width: percent(side, 0),
      height: percent(side, 1),
    });
    width.value = String(side);
    reading.textContent = cell
      ? `${distance(side)} a side on the ground. Each metre of your region stands for ${Number((side / Number(size.value)).toPrecision(3))} m.`
      : `${Math.round(side)} samples a side. The file does not tell its size on the ground, so it gets the slopes of ordinary hills.`;
  };
  /** @param {PointerEvent} event */
  const placeOf = ({ clientX, clientY }) => {
    const { left, bottom, width, height } = map.getBoundingClientRect();
    return [((clientX - left) / width) * ground[0], ((bottom - clientY) / height) * ground[1]];
  };
  map.addEventListener("pointerdown", (down) => {
    const start = placeOf(down);
    if (down.target === image) corner = start.map((metres) => metres - side / 2);
    draw();
    const [from, top] = [corner, corner[1] + side];
    map.setPointerCapture(down.pointerId);
    map.onpointermove = (event) => {
      const place = placeOf(event);
      if (down.target === handle) {
        // The north-west corner stays.
        side = clamp(
          Math.max(place[0] - from[0], top - place[1]),
          least,
          Math.min(ground[0] - from[0], top),
        );
        corner = [from[0], top - side];
      } else corner = from.map((metres, axis) => metres + place[axis] - start[axis]);
      draw();
    };
  });
  map.addEventListener("lostpointercapture", () => (map.onpointermove = null));
  square.addEventListener("keydown", (event) => {
    const way = ARROWS[event.key];
    if (!way) return;
    event.preventDefault();
    corner = corner.map((metres, axis) => metres + way[axis] * NUDGE * side);
    draw();
  });
  width.addEventListener("input", () => {
    corner = corner.map((metres) => metres + (side - width.valueAsNumber) / 2);
    side = width.valueAsNumber;
    draw();
  });
  size.addEventListener("change", draw);
  draw();

  const isTaken = await dialog("Which part do you want?", (answer) => [
    words("muted", "Drag the square, and its corner. North is up."),
    map,
    box("pair", field("Width of the square", width), field("Your region", size)),
    reading,
    actions(
      answer,
      button({ class: "primary" }, () => answer(true), "Use this part"),
    ),
  ]);
  if (!isTaken) return;
  const counts = samples.map((all, axis) => clamp(Math.round(side / step[axis]), 2, all));
  const starts = samples.map((all, axis) =>
    Math.min(Math.round(corner[axis] / step[axis]), all - counts[axis]),
  );
  store.change(({ design: { opened } }) => {
    if (!opened) return;
    const others = (opened.mends ?? []).filter((mend) => !isFraming(mend));
    opened.mends = /** @type {Mend[]} */ ([...others, { crop: [...starts, ...counts] }]);
    makeAModel(opened, Number(size.value));
  });
}
