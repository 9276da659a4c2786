// Our stand-in for each species: cards of leaves, in a plant that is 1 high and 1 wide.

import { add, direction } from "../math.js";
import { diceOf, numberOf } from "./foliage.js";

/** @import { Vector } from "../../core/types.js" */
/** @import { Dice, Tile } from "./foliage.js" */

/**
 * It runs from its `foot` to its `tip`. `side` is half its width, or a number if it turns to face the eye.
 * @typedef {object} Card
 * @property {Tile} tile
 * @property {Vector} foot
 * @property {Vector} tip
 * @property {Vector | number} side
 * @property {Vector} outward The way that it takes the light from.
 * @property {number} openness From 0 deep in a crown to 1 outside it.
 * @property {"limb" | "ball" | "tuft"} [turns] About its length, or every way. A tuft also follows the ground.
 * @property {number[]} [part] The part of its tile that it shows, from foot to tip.
 */
/** @typedef {(cards: number, dice: Dice) => Card[]} Form */

/** The cards in a plant, from far and from near. */
export const CARDS = [14, 64];
/** The turn from one leaf to the next that spreads them best. */
const GOLDEN = 2.4;

/** @type {(count: number, make: (share: number, index: number) => Card | Card[]) => Card[]} */
const times = (count, make) =>
  Array.from({ length: count }, (_, index) => make((index + 0.5) / count, index)).flat();

/** @type {(tile: Tile, foot: Vector, tip: Vector, side: number) => Card} */
const limb = (tile, foot, tip, side) => ({
  tile,
  foot,
  tip,
  side,
  outward: [0, 0, 0],
  openness: 0.75,
  turns: "limb",
});

/** @type {(tile: Tile, lowest: number, shape?: { bark?: Tile, taper?: number, width?: number }) => Form} */
const broadleaf =
  (tile, lowest, { bark = "bark", taper = 0, width = 0.5 } = {}) =>
  (cards, dice) => {
    const [limbs, depth] = [cards > 20 ? 6 : 0, (1 - lowest) / 2];
    const leaves = cards - limbs - 1;
    const radius = (0.9 * Math.min(width, 1.4 * depth)) / leaves ** 0.22;
    const fork = /** @type {Vector} */ ([0.012, 0, lowest + 0.3 * depth]);
    return [
      limb(bark, [0, 0, -0.08], limbs ? fork : [0, 0, lowest + depth], 0.022),
      ...times(limbs, (_, index) =>
        limb(
          bark,
          add(fork, [0, 0, -0.03]),
          add(
            [0, 0, lowest + depth * dice(0.8, 1.5)],
            direction(GOLDEN * index, 0),
            width * dice(0.3, 0.6),
          ),
          0.011,
        ),
      ),
      ...times(leaves, (share, index) => {
        const outward = direction(GOLDEN * index, -Math.asin(1.65 * share - 0.7));
        const out = dice(0.62, 1.08);
        const girth = (width - 0.6 * radius) * out * (1 - taper * (share - 0.3));
        /** @type {Vector} */
        const foot = [
          girth * outward[0],
          girth * outward[1],
          lowest + 0.85 * depth + (1.15 * depth - 0.7 * radius) * out * outward[2],
        ];
        return {
          tile,
          foot,
          tip: foot,
          side: radius * dice(0.85, 1.15),
          outward,
          openness: (0.5 + 0.55 * share) * out,
          turns: "ball",
        };
      }),
    ];
  };

/** @type {(tile: Tile, lowest: number, width: number) => Form} */
const conifer = (tile, lowest, width) => (cards, dice) => {
  const broad = cards > 20 ? 0.5 : 0.8;
  return [
    limb("bark", [0, 0, -0.05], [0, 0, 0.8], 0.016),
    {
      tile,
      foot: [0, 0, cards > 20 ? 0.76 : 0.45],
      tip: [0, 0, 1.02],
      side: (cards > 20 ? 0.2 : 0.45) * width,
      outward: [0, 0, 1],
      openness: 1,
      turns: "limb",
    },
    ...times(cards - 2, (share, index) => {
      const [heading, level] = [
        GOLDEN * index + dice(-0.3, 0.3),
        lowest + (0.9 - lowest) * share ** 1.1,
      ];
      const reach = width * (1.08 - 0.88 * share) * dice(0.8, 1.1);
      const tip = add([0, 0, level - reach * dice(0.1, 0.3)], direction(heading, 0), reach);
      const side = add(
        [0, 0, 0],
        direction(heading + Math.PI / 2, dice(0.25, 0.6) * (index % 2 ? 1 : -1)),
        broad * reach,
      );
      return {
        tile,
        foot: [0, 0, level + 0.1],
        tip,
        side,
        outward: direction(heading, -0.7),
        openness: 0.55 + 0.5 * share,
      };
    }),
  ];
};

/** @type {(tile: Tile, crown: Vector, size: number[], cards: number, dice: Dice) => Card[]} Arching fronds, as far out and up as `size`. */
function fronds(tile, crown, [out, up], cards, dice) {
  const pieces = cards > 20 ? 3 : 2;
  return times(Math.floor(cards / pieces), (share, index) => {
    const [heading, lift] = [GOLDEN * index, -0.25 + 1.5 * share + dice(-0.1, 0.1)];
    /** @param {number} along */
    const at = (along) =>
      add(
        add(crown, direction(heading, 0), out * along * Math.cos(0.8 * lift)),
        [0, 0, up],
        along * (1.7 * Math.sin(lift) + 0.3) - along * along,
      );
    const side = add([0, 0, 0], direction(heading + Math.PI / 2, dice(-0.3, 0.3)), 0.27 * out);
    return times(pieces, (_, piece) => {
      const part = [piece / pieces, (piece + 1) / pieces];
      return {
        tile,
        foot: at(part[0]),
        tip: at(part[1]),
        side,
        part,
        outward: direction(heading, -0.9),
        openness: 0.7 + 0.4 * share,
      };
    });
  });
}

/** @type {(lean: number) => Form} */
const palm = (lean) => (cards, dice) => {
  const pieces = cards > 20 ? 4 : 2;
  /** @type {(share: number) => Vector} */
  const at = (share) => [lean * share * share, 0, 0.87 * share - 0.04];
  return [
    ...times(pieces, (_, piece) =>
      limb(
        "palmBark",
        at(piece / pieces),
        at((piece + 1.02) / pieces),
        0.028 - (0.008 * piece) / pieces,
      ),
    ),
    ...fronds("palm", at(1), [0.54, 0.19], cards - pieces, dice),
  ];
};

/** @type {Form} */
const fern = (cards, dice) => fronds("fern", [0, 0, 0.1], [0.5, 0.85], Math.min(cards, 39), dice);

/** @type {(tile: Tile) => Form} */
const clump = (tile) => (cards, dice) =>
  times(cards > 20 ? 9 : 4, (share, index) => {
    const way = direction(GOLDEN * index, 0);
    return {
      tile,
      foot: add([0, 0, -0.1], way, 0.16 * share),
      tip: add([0, 0, dice(0.7, 1)], way, 0.34 * share),
      side: 0.18,
      outward: [0, 0, 1],
      openness: 1,
      turns: "limb",
    };
  });

/** @type {(tile: Tile) => Form} */
const patch = (tile) => (cards, dice) =>
  times(Math.min(cards, 32), (share, index) => {
    const foot = add([0, 0, -0.05], direction(GOLDEN * index + dice(), 0), 0.5 * share ** 0.75);
    return {
      tile,
      foot,
      tip: add(foot, [0, 0, dice(0.6, 1.1)]),
      side: 0.5,
      outward: [0, 0, 1],
      openness: 1,
      turns: "tuft",
    };
  });

/** @type {Form} */
const bare = (cards, dice) => [
  limb("paleBark", [0, 0, -0.05], [0.01, 0, 0.75], 0.014),
  ...times(Math.min(cards - 1, 22), (share, index) => {
    const [foot, way] = [
      /** @type {Vector} */ ([0, 0, 0.2 + 0.45 * share]),
      direction(GOLDEN * index, -0.75 - 0.7 * share),
    ];
    return {
      tile: "twigs",
      foot,
      tip: add(foot, way, dice(0.33, 0.43)),
      side: 0.2,
      outward: way,
      openness: 1,
      turns: "limb",
    };
  }),
];

/** @type {Record<string, Form>} A species' stated width includes the clear margins of its leaves. */
const FORMS = {
  pine: conifer("pine", 0.24, 0.36),
  "pine-2": conifer("pine", 0.16, 0.38),
  "winter-pine": conifer("snowyPine", 0.16, 0.38),
  "winter-pine-2": conifer("snowyPine", 0.14, 0.46),
  oak: broadleaf("oak", 0.26, { width: 0.44 }),
  dogwood: broadleaf("dogwood", 0.24, { width: 0.44 }),
  plumeria: broadleaf("plumeria", 0.26, { width: 0.4 }),
  eucalyptus: broadleaf("gum", 0.34, { bark: "paleBark", width: 0.4 }),
  cypress: broadleaf("cypress", 0.14, { taper: 0.4, width: 0.4 }),
  "cypress-2": broadleaf("cypress", 0.18, { taper: 0.7, width: 0.38 }),
  "tropical-bush": broadleaf("jungle", 0, { width: 0.44 }),
  "tropical-bush-2": broadleaf("plumeria", 0, { width: 0.44 }),
  "winter-aspen": bare,
  palm: palm(0.16),
  "palm-2": palm(0.07),
  fern,
  "beach-grass": clump("reeds"),
  "grass-2": patch("reeds"),
  undergrowth: patch("fern"),
};
const TURNS = [undefined, "limb", "ball", "tuft"];

/**
 * Each species' cards, the far ones first, as four vectors each. plants.glsl reads them.
 * @param {[string, boolean][]} species
 */
export function plantModels(species) {
  const floats = new Float32Array(16 * species.length * (CARDS[0] + CARDS[1]));
  let start = 0;
  for (const count of CARDS) {
    species.forEach(([name, isAPatch], number) => {
      const form = FORMS[name] ?? (isAPatch ? patch : clump)("grass");
      form(count, diceOf(number)).forEach(
        ({ tile, foot, tip, side, outward, openness, turns, part = [0, 1] }, index) => {
          const across = typeof side === "number" ? [side, 0, 0] : side;
          floats.set(
            [
              ...foot,
              numberOf(tile),
              ...tip,
              part[0],
              ...across,
              part[1],
              ...outward,
              2 * TURNS.indexOf(turns) + Math.min(openness, 1),
            ],
            start + 16 * index,
          );
        },
      );
      start += 16 * count;
    });
  }
  return floats;
}
