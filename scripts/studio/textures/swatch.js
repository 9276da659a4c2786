// A square of ground that wraps round at its edges, and the marks that can be made on it.

/** @typedef {number[]} Colour Red, green and blue, from 0 to 255. */
/** @typedef {(x: number, y: number) => number} Field */

export const SIDE = 512;
const TAU = 2 * Math.PI;

/** @type {(from: Colour, to: Colour, share: number) => Colour} */
export const blend = (from, to, share) => from.map((part, at) => part + (to[at] - part) * share);

/** @type {(colour: Colour, times: number) => Colour} */
export const shaded = (colour, times) => colour.map((part) => part * times);

/** @type {(from: number, to: number, value: number) => number} */
export function ramp(from, to, value) {
  const share = Math.min(Math.max((value - from) / (to - from), 0), 1);
  return share * share * (3 - 2 * share);
}

/** @type {(x: number, y: number) => number} */
const indexOf = (x, y) => (Math.floor(y) & (SIDE - 1)) * SIDE + (Math.floor(x) & (SIDE - 1));

/** @type {(values: Float32Array, radius: number) => Float32Array} Close to a Gaussian. */
function blurred(values, radius) {
  for (let pass = 0; pass < 6; pass++) {
    const turned = new Float32Array(values.length);
    for (let y = 0; y < SIDE; y++) {
      let sum = 0;
      for (let x = -radius; x <= radius; x++) sum += values[indexOf(x, y)];
      for (let x = 0; x < SIDE; x++) {
        turned[x * SIDE + y] = sum / (2 * radius + 1);
        sum += values[indexOf(x + radius + 1, y)] - values[indexOf(x - radius, y)];
      }
    }
    values = turned;
  }
  return values;
}

export class Swatch {
  channels = [0, 1, 2].map(() => new Float32Array(SIDE * SIDE));
  /** In pixels, like every other length here. On the ground, one is 2.3 cm. */
  heights = new Float32Array(SIDE * SIDE);
  #state = 1;

  /** @param {string} seed */
  constructor(seed) {
    for (const letter of seed) this.#state = Math.imul(this.#state, 131) + letter.charCodeAt(0);
  }

  between(low = 0, high = 1) {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 16), 0x2c1b3c6d);
    bits = Math.imul(bits ^ (bits >>> 15), 0x297a2d39);
    return low + ((high - low) * ((bits ^ (bits >>> 15)) >>> 0)) / 2 ** 32;
  }

  /** @param {Colour[]} colours Gives one that lies along them. */
  oneOf(colours) {
    const place = this.between(0, colours.length - 1);
    return blend(colours[Math.floor(place)], colours[Math.ceil(place)], place % 1);
  }

  /**
   * Noise with a mean of 0 and a spread of 1.
   * @param {number} width Of its largest features.
   * @param {number} falloff The strength of each finer layer, as a share of the last.
   * @returns {Field}
   */
  noise(width, falloff = 0.6) {
    /** @type {(values: Float32Array) => Float32Array} */
    const evened = (values) => {
      const mean = values.reduce((sum, value) => sum + value) / values.length;
      const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
      return values.map((value) => (value - mean) / Math.sqrt(squares / values.length));
    };
    let sum = new Float32Array(SIDE * SIDE);
    for (let radius = width / 4, strength = 1; radius >= 0.4; radius /= 2, strength *= falloff) {
      const smooth = blurred(
        sum.map(() => this.between(-1, 1)),
        Math.round(radius),
      );
      const wider = blurred(smooth, Math.round(2.5 * radius));
      const layer = evened(smooth.map((value, at) => value - wider[at]));
      sum = sum.map((value, at) => value + strength * layer[at]);
    }
    const field = evened(sum);
    return (x, y) => field[indexOf(x, y)];
  }

  /** @type {(at: number, colour: Colour, cover: number) => void} */
  #paint(at, colour, cover) {
    this.channels.forEach((channel, part) => (channel[at] += (colour[part] - channel[at]) * cover));
  }

  /** @param {(x: number, y: number) => { colour: Colour, height?: number, cover?: number }} look */
  coat(look) {
    for (let at = 0; at < SIDE * SIDE; at++) {
      const { colour, height = 0, cover = 1 } = look(at % SIDE, Math.floor(at / SIDE));
      this.#paint(at, colour, cover);
      this.heights[at] += (height - this.heights[at]) * cover;
    }
  }

  /** @type {(tries: number, chance: Field, mark: (x: number, y: number) => void) => void} */
  scatter(tries, chance, mark) {
    for (let count = 0; count < tries; count++) {
      const [x, y] = [this.between(0, SIDE), this.between(0, SIDE)];
      if (this.between() < chance(x, y)) mark(x, y);
    }
  }

  /** @type {(x: number, y: number, length: number, colour: Colour, angle?: number) => void} It is paler at its tip. */
  blade(x, y, length, colour, angle = this.between(0, TAU)) {
    const bend = this.between(-0.15, 0.15);
    for (let step = 0; step < length; step++, angle += bend) {
      const at = indexOf((x += Math.cos(angle)), (y += Math.sin(angle)));
      this.#paint(at, shaded(colour, 0.85 + (0.3 * step) / length), 0.7);
      this.heights[at] += 0.15;
    }
  }

  /** @type {(x: number, y: number, radius: number, colours: Colour[]) => void} */
  tuft(x, y, radius, colours) {
    const colour = this.oneOf(colours);
    for (let count = 0; count < 5 * radius; count++)
      this.blade(x, y, radius * this.between(0.5, 1.2), shaded(colour, this.between(0.8, 1.2)));
  }

  /**
   * A lump with flat faces. Many sides make a pebble, and few a shard.
   * @type {(x: number, y: number, radius: number, colour: Colour, sides: number, rise?: number) => void}
   */
  stone(x, y, radius, colour, sides, rise = 0.6) {
    const [turn, slimness] = [this.between(0, TAU), this.between(0.55, 0.95)];
    const faces = Array.from({ length: sides }, (_, side) => {
      const angle = (TAU * (side + this.between(-0.3, 0.3))) / sides;
      const [along, across] = [Math.cos(angle), Math.sin(angle) / slimness];
      const reach = radius * this.between(0.8, 1);
      return [
        along * Math.cos(turn) - across * Math.sin(turn),
        along * Math.sin(turn) + across * Math.cos(turn),
      ].map((part) => part / reach);
    });
    const [foot, tilt] = [this.heights[indexOf(x, y)], [0, 1].map(() => this.between(-0.25, 0.25))];
    const reach = Math.ceil(2 * radius);
    for (let north = -reach; north <= reach; north++) {
      for (let east = -reach; east <= reach; east++) {
        const out = Math.max(...faces.map(([a, b]) => a * east + b * north));
        const [at, cover] = [indexOf(x + east, y + north), Math.min((1 - out) * radius + 0.5, 1)];
        if (cover <= 0) continue;
        const top =
          0.4 * foot +
          rise * radius * Math.min(1, 2.2 * (1.1 - out)) +
          tilt[0] * east +
          tilt[1] * north;
        this.#paint(at, shaded(colour, this.between(0.93, 1.07)), cover);
        this.heights[at] += (top - this.heights[at]) * cover;
      }
    }
  }

  /**
   * Lights it, and takes out whatever is wide enough to show as a pattern from the air.
   * @param {number} relief How strongly the heights show.
   * @returns {Uint8ClampedArray} Red, green and blue, row by row.
   */
  finished(relief) {
    const { heights } = this;
    const around = blurred(heights, 2);
    const light = heights.map((height, at) => {
      const [x, y] = [at % SIDE, Math.floor(at / SIDE)];
      const facing = heights[indexOf(x + 1, y + 1)] - heights[indexOf(x - 1, y - 1)];
      return 1 + 0.42 * Math.tanh(relief * (0.45 * (height - around[at]) + 0.16 * facing));
    });
    const even = this.channels.map((channel) => {
      const lit = channel.map((value, at) => value * light[at]);
      const [broad, mean] = [
        blurred(lit, 22),
        lit.reduce((sum, value) => sum + value) / lit.length,
      ];
      return lit.map((value, at) => (value * mean) / broad[at]);
    });
    return new Uint8ClampedArray(3 * SIDE * SIDE).map((_, at) => even[at % 3][Math.floor(at / 3)]);
  }
}
