// How ways and water are drawn. Each gives back how strongly its heights are to show.
//
// These repeat sooner than the ground: a pixel is 0.8 cm, or 1.2 cm in `ripples`.

import { earth, everywhere, stones } from "./grounds.js";
import { SIDE, blend, ramp, shaded } from "./swatch.js";

/** @import { Field, Swatch } from "./swatch.js" */

const TAU = 2 * Math.PI;
const BUFFS = [
  [146, 140, 130],
  [176, 164, 142],
  [186, 180, 168],
  [208, 198, 176],
];
const SETTS = [
  [126, 129, 131],
  [140, 140, 138],
  [150, 145, 135],
  [150, 141, 127],
];

/** @type {(offset: number) => number} The shorter way round. */
const wrapped = (offset) => offset - SIDE * Math.round(offset / SIDE);

/**
 * Noise with a spread of 1 which, unlike a swatch's, can be stretched and read between pixels.
 * @type {(swatch: Swatch, length: number, width: number) => Field} Typical wavelengths along x and y.
 */
function waves(swatch, length, width) {
  const parts = Array.from({ length: 64 }, () => {
    const [angle, pitch] = [swatch.between(0, TAU), 2 ** swatch.between(-0.8, 0.7)];
    // Only a whole number of waves meets itself at the edge.
    const [east, north] = [Math.cos(angle) / length, Math.sin(angle) / width].map(
      (part) => (TAU / SIDE) * Math.round(SIDE * pitch * part),
    );
    return { east, north, phase: swatch.between(0, TAU) };
  });
  return (x, y) =>
    parts.reduce((sum, { east, north, phase }) => sum + Math.sin(east * x + north * y + phase), 0) /
    Math.sqrt(parts.length / 2);
}

/** @type {(swatch: Swatch, gap: number) => number[][]} Places that fill the square in no rows, which would show as a direction. */
function spaced(swatch, gap) {
  /** @type {number[][]} */
  const places = [];
  swatch.scatter(8000, everywhere, (x, y) => {
    if (places.every(([a, b]) => Math.hypot(wrapped(a - x), wrapped(b - y)) > gap))
      places.push([x, y]);
  });
  return places;
}

/** @type {Record<string, (swatch: Swatch) => number>} */
export const SURFACES = {
  path(swatch) {
    earth(swatch, [
      [130, 103, 74],
      [150, 123, 90],
    ]);
    const [worn, dents] = [swatch.noise(36, 0.8), swatch.noise(28, 0.6)];
    const crumbs = swatch.noise(6, 0.8);
    swatch.coat((x, y) => ({
      colour: shaded([152, 125, 93], swatch.between(0.9, 1.1)),
      // Feet have smoothed the worn places.
      height: 1.5 * dents(x, y) + 0.9 * crumbs(x, y) * ramp(1, -1.2, worn(x, y)),
      cover: 0.25 + 0.4 * ramp(-1, 1.5, worn(x, y)),
    }));
    const pebbles = [
      [104, 88, 72],
      [134, 118, 98],
      [152, 140, 122],
    ];
    stones(swatch, 2600, [0.5, 1.3], pebbles);
    stones(swatch, 420, [1.5, 3.8], pebbles, 8);
    return 0.7;
  },
  gravel(swatch) {
    earth(swatch, [
      [140, 130, 112],
      [160, 150, 130],
    ]);
    swatch.scatter(30_000, everywhere, (x, y) =>
      swatch.stone(x, y, 1.6 + 2 * swatch.between() ** 2, swatch.oneOf(BUFFS), 6),
    );
    return 0.7;
  },
  paving(swatch) {
    const setts = spaced(swatch, 29).map(([x, y]) => ({
      x,
      y,
      colour: shaded(swatch.oneOf(SETTS), swatch.between(0.9, 1.1)),
      tilt: [0, 1].map(() => swatch.between(-0.07, 0.07)),
    }));
    const [grain, stain, chips] = [swatch.noise(8, 0.8), swatch.noise(28, 0.7), swatch.noise(16)];
    const moss = swatch.noise(40);
    swatch.coat((x, y) => {
      const [own, ...others] = setts
        .map((sett) => ({ sett, east: wrapped(sett.x - x), north: wrapped(sett.y - y) }))
        .filter(({ east, north }) => east ** 2 + north ** 2 < 70 ** 2)
        .map((near) => ({ ...near, square: near.east ** 2 + near.north ** 2 }))
        .sort((a, b) => a.square - b.square);
      // A soft minimum of the distances to the stone's sides wears its corners round.
      const nearness = others.reduce((sum, { east, north, square }) => {
        const side = (square - own.square) / (2 * Math.hypot(east - own.east, north - own.north));
        return sum + Math.exp(-side / 2.2);
      }, 0);
      const inside = -2.2 * Math.log(nearness) + 0.28 * chips(x, y);
      const { colour, tilt } = own.sett;
      const face = shaded(colour, 1 + 0.03 * stain(x, y) + swatch.between(-0.045, 0.045));
      const joint = blend([84, 77, 67], [74, 82, 56], ramp(0, 1.5, moss(x, y)));
      const top = 2.6 + 0.13 * grain(x, y) + 0.25 * stain(x, y);
      return {
        colour: blend(shaded(joint, swatch.between(0.85, 1.15)), face, ramp(0, 1.6, inside)),
        height: ramp(-1.5, 5.5, inside) * (top + tilt[0] * own.east + tilt[1] * own.north),
      };
    });
    return 0.65;
  },
  ripples(swatch) {
    const [swell, chop, fine] = [84, 34, 14].map((width) => waves(swatch, 2 * width, width));
    const [wander, breeze] = [waves(swatch, 110, 90), waves(swatch, 130, 80)];
    swatch.coat((x, y) => {
      const bent = y + 2.6 * wander(x, y);
      /** @type {(north: number) => number} */
      const level = (north) => 2 * swell(x, north) + 1.5 * chop(x, north) + 0.3 * fine(x, north);
      // Water shows the sky where it tilts away, so its slope sets its colour.
      const slope = (level(bent + 0.5) - level(bent - 0.5)) / 0.28;
      const body = blend([54, 104, 112], [74, 128, 132], ramp(-2.4, 1.6, slope));
      const sheen = blend(body, [126, 170, 178], 0.6 * ramp(0.3, 2.6, slope));
      const glint = ramp(1.5, 3.2, 0.7 * slope + 0.6 * fine(2 * x, 2 * bent) + 0.2 * breeze(x, y));
      return { colour: blend(sheen, [208, 228, 228], 0.5 * glint) };
    });
    return 0;
  },
  foam(swatch) {
    const [sheets, ropes, threads] = [
      waves(swatch, 340, 40),
      waves(swatch, 260, 15),
      waves(swatch, 110, 5.5),
    ];
    const [wander, froth] = [waves(swatch, 170, 70), swatch.noise(6, 0.9)];
    swatch.coat((x, y) => {
      const bent = y + 0.8 * wander(x, y);
      const air =
        0.35 * sheets(x, bent) +
        0.65 * ropes(x, bent) +
        0.5 * threads(x, bent) +
        0.27 * froth(x, y);
      const water = blend([140, 182, 190], [198, 221, 225], ramp(-2.8, -0.2, air));
      return { colour: blend(water, [248, 251, 251], ramp(-1.3, 1.8, air)) };
    });
    swatch.scatter(2600, everywhere, (x, y) =>
      swatch.stone(x, y, swatch.between(0.5, 1), [242, 246, 246], 5, 0),
    );
    return 0;
  },
};
