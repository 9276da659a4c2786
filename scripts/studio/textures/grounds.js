// How each texture is drawn. Each gives back how strongly its heights are to show.

import { SIDE, blend, ramp, shaded } from "./swatch.js";

/** @import { Colour, Swatch } from "./swatch.js" */

export const everywhere = () => 1;
const GREYS = [
  [104, 102, 98],
  [140, 136, 128],
  [132, 120, 104],
  [168, 164, 156],
];
const RUSTS = [
  [132, 84, 58],
  [176, 120, 82],
  [196, 156, 116],
];
const STRAWS = [
  [140, 122, 72],
  [186, 166, 108],
];

/** @type {(swatch: Swatch, colours: Colour[], ripples: number) => void} */
function sand(swatch, [dark, light], ripples) {
  const [drift, wander, patches] = [
    swatch.noise(48),
    swatch.noise(72, 0.25),
    swatch.noise(80, 0.4),
  ];
  swatch.coat((x, y) => {
    const wave = Math.sin((2 * Math.PI * (13 * x + 41 * y)) / SIDE + 2.4 * wander(x, y));
    const colour = blend(dark, light, ramp(-2.2, 2.2, drift(x, y)));
    const height = ripples * wave * ramp(-1.2, 1.2, patches(x, y)) + 0.12 * drift(x, y);
    return { colour: shaded(colour, swatch.between(0.955, 1.045)), height };
  });
}

/** @type {(swatch: Swatch, count: number, radii: number[], colours: Colour[], sides?: number) => void} Most are small, and they lie in drifts. */
export function stones(swatch, count, [least, most], colours, sides = 6) {
  const drifts = swatch.noise(48);
  swatch.scatter(
    2 * count,
    (x, y) => ramp(-1, 1.2, drifts(x, y)),
    (x, y) =>
      swatch.stone(
        x,
        y,
        least + (most - least) * swatch.between() ** 3,
        swatch.oneOf(colours),
        sides,
      ),
  );
}

/** @type {(swatch: Swatch, colours: Colour[], length: number) => void} The colours run from deep to dry. */
function grass(swatch, [deep, usual, dry], length) {
  const [mottle, clumps, lie] = [swatch.noise(56, 0.8), swatch.noise(12), swatch.noise(40, 0.4)];
  /** @type {(x: number, y: number, jitter: number) => Colour} */
  const tone = (x, y, jitter) => {
    const dryness = mottle(x, y) + jitter;
    return blend(blend(deep, usual, ramp(-2.6, 0, dryness)), dry, ramp(0, 3, dryness));
  };
  swatch.coat((x, y) => ({ colour: shaded(tone(x, y, -0.5), 0.74), height: 0.4 * clumps(x, y) }));
  swatch.scatter(95_000, everywhere, (x, y) => {
    const colour = shaded(tone(x, y, swatch.between(-1.2, 1.2)), swatch.between(0.82, 1.2));
    swatch.blade(
      x,
      y,
      length * swatch.between(0.6, 1.3),
      colour,
      1.5 * lie(x, y) + swatch.between(-1.5, 1.5),
    );
  });
}

/** @type {(swatch: Swatch, count: number, radius: number, colours: Colour[]) => void} */
function tufts(swatch, count, radius, colours) {
  const drifts = swatch.noise(44);
  swatch.scatter(
    2 * count,
    (x, y) => ramp(-0.8, 1, drifts(x, y)),
    (x, y) => swatch.tuft(x, y, radius * swatch.between(0.55, 1.3), colours),
  );
}

/** @type {(swatch: Swatch, count: number, colour: Colour) => void} */
function flowers(swatch, count, colour) {
  const drifts = swatch.noise(32);
  swatch.scatter(
    6 * count,
    (x, y) => ramp(0.6, 1.6, drifts(x, y)),
    (x, y) => swatch.stone(x, y, 0.7, colour, 4, 0),
  );
}

/** @type {(swatch: Swatch, colours: Colour[]) => void} */
export function earth(swatch, [dark, light]) {
  const [tone, lumps] = [swatch.noise(52, 0.8), swatch.noise(10, 0.8)];
  swatch.coat((x, y) => ({
    colour: blend(dark, light, ramp(-2.4, 2.4, tone(x, y))),
    height: 0.22 * lumps(x, y),
  }));
}

/** @type {(swatch: Swatch, colours: Colour[], beds: number) => void} Weathered plates, with cracks between them. */
function rock(swatch, colours, beds) {
  const [grain, stain, wander] = [
    swatch.noise(24, 0.85),
    swatch.noise(64, 0.75),
    swatch.noise(96, 0.45),
  ];
  const middle = blend(colours[0], colours[colours.length - 1], 0.5);
  swatch.coat(() => ({ colour: middle }));
  for (const [count, radius] of [
    [170, 44],
    [260, 19],
    [260, 8],
  ])
    swatch.scatter(count, everywhere, (x, y) =>
      swatch.stone(
        x,
        y,
        radius * swatch.between(0.6, 1.3),
        blend(middle, swatch.oneOf(colours), 0.5),
        7,
        0.085,
      ),
    );
  const tones = Array.from({ length: 32 }, () => swatch.between(-1, 1));
  swatch.coat((x, y) => {
    const bed =
      tones[Math.floor((y + SIDE + 4 * wander(x, y)) / (SIDE / tones.length)) % tones.length];
    const colour = blend(
      colours[0],
      colours[colours.length - 1],
      ramp(-2, 2, 0.7 * stain(x, y) + 0.6 * grain(x, y) + beds * bed),
    );
    return {
      colour: shaded(colour, swatch.between(0.88, 1.12)),
      height: 1.1 * grain(x, y) + 2 * beds * bed,
      cover: 0.5,
    };
  });
}

/** @type {(swatch: Swatch, colour: Colour, from: number, most: number) => void} Moss, lichen or snow, which lies in the low places. */
function patches(swatch, colour, from, most) {
  const [where, grain] = [swatch.noise(20, 0.95), swatch.noise(6)];
  const heights = swatch.heights.slice();
  swatch.coat((x, y) => ({
    colour: shaded(colour, 1 + 0.025 * grain(x, y)),
    height: 0.5 * heights[y * SIDE + x] + 0.1 * grain(x, y),
    cover: most * ramp(from - 0.8, from + 0.8, where(x, y) - 0.35 * heights[y * SIDE + x]),
  }));
}

/** @type {(swatch: Swatch) => void} */
const snow = (swatch) =>
  sand(
    swatch,
    [
      [208, 216, 228],
      [230, 233, 238],
    ],
    0.1,
  );

/** @type {Record<string, (swatch: Swatch) => number>} */
export const GROUNDS = {
  "coral-sand"(swatch) {
    sand(
      swatch,
      [
        [204, 190, 156],
        [220, 209, 180],
      ],
      0.17,
    );
    stones(
      swatch,
      130,
      [0.6, 1.5],
      [
        [186, 168, 138],
        [240, 234, 220],
      ],
    );
    return 1;
  },
  sand(swatch) {
    sand(
      swatch,
      [
        [180, 162, 122],
        [198, 182, 144],
      ],
      0.17,
    );
    stones(
      swatch,
      260,
      [0.6, 2],
      [
        [140, 128, 108],
        [214, 204, 184],
      ],
    );
    return 1;
  },
  dune(swatch) {
    sand(
      swatch,
      [
        [196, 160, 110],
        [212, 180, 130],
      ],
      0.34,
    );
    return 1;
  },
  shingle(swatch) {
    earth(swatch, [
      [104, 100, 88],
      [132, 126, 110],
    ]);
    stones(swatch, 15_000, [1.2, 4.2], GREYS, 8);
    return 0.55;
  },
  turf(swatch) {
    grass(
      swatch,
      [
        [62, 100, 42],
        [86, 122, 50],
        [118, 138, 62],
      ],
      4,
    );
    tufts(swatch, 300, 5, [
      [62, 102, 44],
      [92, 128, 54],
    ]);
    flowers(swatch, 260, [226, 226, 206]);
    return 0.8;
  },
  meadow(swatch) {
    grass(
      swatch,
      [
        [78, 110, 48],
        [108, 132, 58],
        [146, 148, 78],
      ],
      6,
    );
    tufts(swatch, 520, 7, [
      [76, 108, 48],
      [116, 136, 62],
      [152, 150, 86],
    ]);
    flowers(swatch, 520, [224, 196, 66]);
    flowers(swatch, 240, [150, 122, 190]);
    return 0.8;
  },
  heath(swatch) {
    grass(
      swatch,
      [
        [84, 104, 54],
        [116, 126, 66],
        [148, 140, 86],
      ],
      5,
    );
    stones(swatch, 520, [1.2, 10], GREYS);
    tufts(swatch, 1000, 6, [
      [74, 94, 52],
      [112, 120, 64],
      [120, 100, 96],
    ]);
    return 0.7;
  },
  "lush-grass"(swatch) {
    grass(
      swatch,
      [
        [56, 106, 38],
        [84, 132, 44],
        [122, 148, 56],
      ],
      5,
    );
    tufts(swatch, 420, 6, [
      [56, 108, 40],
      [96, 142, 50],
    ]);
    return 0.8;
  },
  jungle(swatch) {
    grass(
      swatch,
      [
        [44, 84, 36],
        [62, 110, 42],
        [98, 126, 50],
      ],
      6,
    );
    stones(
      swatch,
      4200,
      [1.4, 3.4],
      [
        [48, 94, 40],
        [84, 134, 50],
        [112, 124, 52],
      ],
      4,
    );
    tufts(swatch, 420, 10, [
      [48, 98, 40],
      [88, 138, 52],
    ]);
    return 0.6;
  },
  "mossy-rock"(swatch) {
    rock(
      swatch,
      [
        [66, 66, 62],
        [116, 110, 98],
      ],
      0,
    );
    patches(swatch, [68, 102, 44], -0.7, 0.92);
    tufts(swatch, 1200, 6, [
      [52, 94, 40],
      [98, 128, 52],
    ]);
    return 0.8;
  },
  scree(swatch) {
    earth(swatch, [
      [104, 100, 86],
      [128, 122, 106],
    ]);
    stones(swatch, 9000, [1.2, 5], GREYS, 5);
    stones(swatch, 520, [4, 15], GREYS, 5);
    tufts(swatch, 330, 5, [
      [88, 106, 58],
      [132, 130, 80],
    ]);
    return 0.45;
  },
  snow(swatch) {
    snow(swatch);
    return 0.8;
  },
  "frosted-grass"(swatch) {
    grass(
      swatch,
      [
        [110, 108, 84],
        [140, 130, 98],
        [164, 152, 116],
      ],
      5,
    );
    patches(swatch, [214, 220, 229], -1.3, 0.97);
    tufts(swatch, 300, 5, [
      [132, 120, 90],
      [186, 178, 156],
    ]);
    return 0.5;
  },
  "snowy-rock"(swatch) {
    rock(
      swatch,
      [
        [92, 94, 100],
        [146, 146, 148],
      ],
      0,
    );
    patches(swatch, [216, 222, 232], -1.25, 0.98);
    return 0.55;
  },
  scrub(swatch) {
    earth(swatch, [
      [172, 140, 98],
      [196, 166, 120],
    ]);
    stones(swatch, 1500, [0.7, 3], RUSTS);
    tufts(swatch, 430, 6, [[116, 120, 78], ...STRAWS]);
    return 0.8;
  },
  "red-earth"(swatch) {
    earth(swatch, [
      [156, 102, 68],
      [182, 130, 88],
    ]);
    stones(swatch, 4200, [0.8, 5], RUSTS, 5);
    tufts(swatch, 70, 5, STRAWS);
    return 0.6;
  },
  sandstone(swatch) {
    rock(
      swatch,
      [
        [146, 92, 62],
        [200, 152, 108],
      ],
      1.1,
    );
    return 0.7;
  },
  granite(swatch) {
    rock(
      swatch,
      [
        [102, 99, 94],
        [160, 154, 143],
      ],
      0.25,
    );
    patches(swatch, [128, 136, 92], 1, 0.5);
    return 0.8;
  },
  basalt(swatch) {
    rock(
      swatch,
      [
        [68, 66, 64],
        [122, 114, 104],
      ],
      0.2,
    );
    patches(swatch, [76, 104, 52], 0.6, 0.7);
    return 0.8;
  },
};
