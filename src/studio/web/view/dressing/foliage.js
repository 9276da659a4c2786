// The leaves and bark of our stand-in plants, painted once into one picture. The viewer has its own.

import { hash } from "../noise.js";

/** @typedef {(low?: number, high?: number) => number} Dice */
/** @typedef {(pen: CanvasRenderingContext2D, dice: Dice) => void} Painter Across from -1 to 1, and up from 0 to 2. */

const TILE_PIXELS = 256;
const TILES_ACROSS = 4;

/**
 * @param {number} seed
 * @returns {Dice}
 */
export function diceOf(seed) {
  let rolls = 0;
  return (low = 0, high = 1) => low + (high - low) * hash(rolls++, seed, 7);
}

/** @type {(colour: number[], light: number, turn?: number) => string} `colour` is a hue, a saturation and a lightness. */
const shade = ([hue, saturation, lightness], light, turn = 0) =>
  `hsl(${hue + turn} ${saturation}% ${lightness * light}%)`;

/** @type {(pen: CanvasRenderingContext2D, from: number[], angle: number, length: number, width: number, bend?: number) => void} The angle counts from upright. */
function leaf(pen, [x, y], angle, length, width, bend = 0) {
  pen.save();
  pen.translate(x, y);
  pen.rotate(-angle);
  pen.beginPath();
  pen.moveTo(0, 0);
  pen.quadraticCurveTo(width, 0.45 * length, bend * length, length);
  pen.quadraticCurveTo(-width, 0.45 * length, 0, 0);
  pen.fill();
  pen.restore();
}

/** @type {(pen: CanvasRenderingContext2D, from: number[], angle: number, length: number, width: number) => number[]} Gives its end. */
function twig(pen, [x, y], angle, length, width) {
  const end = [x + length * Math.sin(angle), y + length * Math.cos(angle)];
  pen.lineWidth = width;
  pen.beginPath();
  pen.moveTo(x, y);
  pen.lineTo(end[0], end[1]);
  pen.stroke();
  return end;
}

/** @type {(colour: number[], scars: number) => Painter} */
const bark = (colour, scars) => (pen, dice) => {
  pen.fillStyle = shade(colour, 1);
  pen.fillRect(-1.1, -0.1, 2.2, 2.2);
  for (let count = 0; count < 260; count++) {
    const isAScar = dice() < scars;
    pen.fillStyle = shade(colour, isAScar ? 0.4 : dice(0.7, 1.25));
    pen.fillRect(
      dice(-1.2, 1),
      dice(-0.1, 2),
      isAScar ? dice(0.4, 1.2) : dice(0.04, 0.14),
      isAScar ? 0.018 : dice(0.05, 0.3),
    );
  }
};

/** @type {(colour: number[], size: number[], count: number, blossom?: string) => Painter} */
const cluster =
  (colour, [length, width], count, blossom) =>
  (pen, dice) => {
    const sprays = Array.from({ length: 11 }, (_, index) => {
      const reach = 0.6 * Math.sqrt((index + 0.3) / 11);
      return [reach * Math.cos(2.4 * index), 1 + reach * Math.sin(2.4 * index)];
    });
    for (let index = 0; index < count; index++) {
      const [[x, y], angle, out] = [
        sprays[index % sprays.length],
        dice(0, 7),
        (0.36 - 0.8 * length) * Math.sqrt(dice()),
      ];
      const at = [x + out * Math.sin(angle), y + out * Math.cos(angle)];
      pen.fillStyle = shade(
        colour,
        0.62 + (0.45 * index) / count + 0.5 * (at[1] - y) + dice(0, 0.2),
        dice(-9, 9),
      );
      if (!blossom || index < 0.95 * count) {
        leaf(pen, at, angle + dice(-0.8, 0.8), length * dice(0.7, 1.1), width);
        continue;
      }
      pen.fillStyle = blossom;
      for (let petal = 0; petal < 5; petal++) leaf(pen, at, angle + 1.26 * petal, 0.036, 0.026);
    }
  };

/** @type {(colour: number[], isSnowy?: boolean) => Painter} */
const bough = (colour, isSnowy) => (pen, dice) => {
  /** @type {(from: number[], angle: number, length: number, light: number) => void} */
  const needles = (from, angle, length, light) => {
    for (let along = 0; along < length; along += 0.012) {
      const at = [from[0] + along * Math.sin(angle), from[1] + along * Math.cos(angle)];
      const isWhite = isSnowy && light > 0.9 && along < 0.75 * length && dice() < 0.4;
      pen.strokeStyle = isWhite
        ? "#eef3f8"
        : shade(colour, light * dice(0.75, 1.1) + (0.3 * along) / length, dice(-8, 8));
      twig(pen, at, angle + dice(-1.1, 1.1), dice(0.06, 0.13), isWhite ? 0.04 : 0.02);
    }
  };
  for (const light of [0.7, 1]) {
    for (let up = 0.12; up < 1.7; up += dice(0.1, 0.2)) {
      const reach = 0.98 * Math.min(0.25 + 1.3 * up, 1.45 - 0.76 * up);
      for (const side of [-1, 1])
        needles([0, up], side * dice(0.75, 1.05), reach * dice(0.7, 0.95), light);
    }
    needles([0, 0], 0, 1.85, light);
  }
};

/** @type {(colour: number[], leaflets: number, width: number, sweep: number) => Painter} */
const frond = (colour, leaflets, width, sweep) => (pen, dice) => {
  for (let index = 0; index < leaflets; index++) {
    const share = index / leaflets;
    for (const side of [-1, 1]) {
      pen.fillStyle = shade(colour, dice(0.75, 1.15) + 0.2 * share, dice(-8, 6));
      leaf(
        pen,
        [0, 0.15 + 1.6 * share],
        side * (sweep - 0.7 * share ** 2),
        0.95 * Math.sin(0.6 + 2.3 * share) * dice(0.9, 1.05),
        width,
      );
    }
  }
  pen.strokeStyle = shade(colour, 1.3, -20);
  twig(pen, [0, 0], 0, 1.8, 0.035);
};

/** @type {(colour: number[], blades: number, width: number) => Painter} */
const tuft = (colour, blades, width) => (pen, dice) => {
  for (let index = 0; index < blades; index++) {
    const aside = dice(-1, 1);
    pen.fillStyle = shade(colour, 0.7 + (0.45 * index) / blades + dice(0, 0.2), dice(-14, 8));
    leaf(
      pen,
      [0.4 * aside, -0.1],
      0.14 * aside + dice(-0.08, 0.08),
      dice(0.9, 2),
      width,
      0.14 * aside,
    );
  }
};

/** @type {Painter} */
function twigs(pen, dice) {
  /** @type {(from: number[], angle: number, length: number, depth: number) => void} */
  const grow = (from, angle, length, depth) => {
    pen.strokeStyle = depth < 2 ? "#c9cdd2" : "#8d8478";
    const end = twig(pen, from, angle, length, 0.009 + 0.005 * depth);
    if (depth > 0)
      for (const turn of depth > 2 ? [-0.55, 0, 0.55] : [-0.4, 0.4])
        grow(end, 0.85 * angle + turn + dice(-0.2, 0.2), length * dice(0.6, 0.82), depth - 1);
  };
  grow([0, 0], 0, 0.6, 4);
}

/** @satisfies {Record<string, Painter>} */
const PAINTERS = {
  bark: bark([28, 20, 27], 0),
  paleBark: bark([42, 12, 68], 0.14),
  palmBark: bark([34, 16, 36], 0.3),
  oak: cluster([88, 44, 25], [0.11, 0.06], 1000),
  dogwood: cluster([84, 42, 28], [0.11, 0.06], 800, "#eeead8"),
  plumeria: cluster([100, 44, 25], [0.2, 0.07], 420, "#f2b9c4"),
  gum: cluster([92, 30, 28], [0.15, 0.036], 950),
  cypress: cluster([98, 34, 24], [0.08, 0.034], 2400),
  jungle: cluster([104, 48, 24], [0.26, 0.11], 190),
  pine: bough([104, 30, 20]),
  snowyPine: bough([130, 22, 17], true),
  twigs,
  palm: frond([90, 46, 24], 30, 0.055, 1.1),
  fern: frond([94, 46, 26], 17, 0.1, 1.45),
  grass: tuft([82, 42, 29], 44, 0.05),
  reeds: tuft([60, 32, 36], 52, 0.036),
};

/** @typedef {keyof typeof PAINTERS} Tile */

/** @param {Tile} tile */
export const numberOf = (tile) => Object.keys(PAINTERS).indexOf(tile);

/** @type {HTMLCanvasElement | undefined} */
let painted;

export function foliagePicture() {
  if (painted) return painted;
  const side = TILES_ACROSS * TILE_PIXELS;
  painted = Object.assign(document.createElement("canvas"), { width: side, height: side });
  // A graphics card is slow at so many small shapes.
  const pen = /** @type {CanvasRenderingContext2D} */ (
    painted.getContext("2d", { willReadFrequently: true })
  );
  Object.values(PAINTERS).forEach((paint, number) => {
    const [left, top] = [number % TILES_ACROSS, Math.floor(number / TILES_ACROSS)].map(
      (tiles) => tiles * TILE_PIXELS,
    );
    pen.save();
    pen.beginPath();
    pen.rect(left, top, TILE_PIXELS, TILE_PIXELS);
    pen.clip();
    pen.setTransform(TILE_PIXELS / 2, 0, 0, TILE_PIXELS / 2, left + TILE_PIXELS / 2, top);
    paint(pen, diceOf(number));
    pen.restore();
  });
  return painted;
}
