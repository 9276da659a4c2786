// Draws one frame: the ground with its water, the dressing, the avatar, and the sea and sky behind them.

import { boxTexture, cubeMesh } from "./boxes.js";
import { PrimPainter } from "./dressing/prims.js";
import { SheetPainter } from "./dressing/sheets.js";
import { capsuleMesh, partsOf } from "./figure.js";
import {
  Mesh,
  Program,
  makeTexture,
  shaderSource,
  squares,
  updateTexture,
  vectorTexture,
} from "./gl.js";
import { DEGREE, direction } from "./math.js";
import { NOISE_SIDE, noisePixels } from "./noise.js";
import { contourInterval } from "./readings.js";
import { MESHES, choosePatches, patchMesh } from "./patches.js";

/** @import { Build, Library } from "../core/types.js" */
/** @import { Supplies } from "./dressing/supplies.js" */
/** @import { Pose } from "./figure.js" */
/** @import { Uniforms } from "./gl.js" */
/** @import { Ground } from "./ground.js" */
/** @import { Lens } from "./math.js" */

/**
 * @typedef {object} Frame
 * @property {Lens} lens
 * @property {Ground[]} grounds The user's own, and then the neighbours'.
 * @property {{ builds: Build[], copies: Float32Array }} boxes
 * @property {string} colouring
 * @property {ImageBitmap | null} chart It covers the user's own ground.
 * @property {boolean} showsPrims
 * @property {Supplies} supplies
 * @property {Pose | null} figure
 * @property {number} haze The distance at which things are half lost in it.
 * @property {number} drawDistance
 * @property {number} seconds
 */

const SHADERS = [
  "terrain",
  "backdrop",
  "slopes",
  "light",
  "plants",
  "rocks",
  "sheet",
  "shade",
  "figure",
  "boxes",
];
/** An afternoon sun, a little south of west, so that the usual view from the south has side light. */
const SUN = direction(248 * DEGREE, -31 * DEGREE);
const TRIANGLES_A_BOX = 12;
/** The triangles of the ground, and of the prims. The second is for drawing without a graphics card. */
const BUDGETS = {
  card: { triangles: 1_300_000, primTriangles: 700_000, lightSide: 2048 },
  software: { triangles: 400_000, primTriangles: 240_000, lightSide: 512 },
};
/** Each neighbour's share of the triangles. */
const NEIGHBOUR_SHARE = 0.1;
/** The pixels of the prims' shadows: for each metre, and the most a side. */
const SHADOW_PIXELS = { aMetre: 6, most: 4096, inSoftware: 1536 };

/** @returns {Promise<Record<string, string>>} */
export async function loadShaders() {
  return Object.fromEntries(
    await Promise.all(SHADERS.map(async (name) => [name, await shaderSource(name)])),
  );
}

export class Renderer {
  /** @type {Map<string, Program>} */
  #programs = new Map();
  /** @type {Map<Ground, Record<string, WebGLTexture>>} */
  #prepared = new Map();
  /** @type {{ builds: Build[], texture: WebGLTexture } | null} */
  #boxMap = null;
  /** @type {Map<string, WebGLTexture>} */
  #photos = new Map();
  /** @type {PrimPainter | null} */
  #painter = null;
  /** @type {{ prims: Float32Array, primMap: WebGLTexture, shadowMap: WebGLTexture } | null} */
  #planted = null;
  /** @type {{ picture: ImageBitmap, texture: WebGLTexture } | null} */
  #chart = null;

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {Record<string, string>} shaders
   * @param {Library["slopes"]} slopes
   */
  constructor(gl, shaders, slopes) {
    this.gl = gl;
    this.shaders = shaders;
    this.slopeLimits = [slopes.build, slopes.walk, slopes.freeboard];
    const named = gl.getExtension("WEBGL_debug_renderer_info");
    this.isSoftware = /swiftshader|llvmpipe|basic render/i.test(
      gl.getParameter(named?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER),
    );
    this.budget = this.isSoftware ? BUDGETS.software : BUDGETS.card;
    this.filtersFloats = Boolean(gl.getExtension("OES_texture_float_linear"));
    this.anisotropy = this.isSoftware ? null : gl.getExtension("EXT_texture_filter_anisotropic");
    this.patches = MESHES.map((quads) => new Mesh(gl, patchMesh(quads)));
    this.square = new Mesh(gl, squares(1));
    this.blank = makeTexture(gl, { kind: "colours" });
    this.capsule = new Mesh(gl, capsuleMesh());
    this.cube = new Mesh(gl, cubeMesh());
    this.sheets = new SheetPainter(gl, this.#use.bind(this));
    this.target = gl.createFramebuffer();
    this.noise = makeTexture(gl, {
      kind: "colours",
      size: [NOISE_SIDE, NOISE_SIDE],
      pixels: noisePixels(),
      mipmaps: true,
      repeats: true,
    });
    this.#finishMipmaps();
  }

  /** For the texture that is bound. */
  #finishMipmaps() {
    const { gl, anisotropy } = this;
    gl.generateMipmap(gl.TEXTURE_2D);
    if (anisotropy)
      gl.texParameterf(
        gl.TEXTURE_2D,
        anisotropy.TEXTURE_MAX_ANISOTROPY_EXT,
        Math.min(8, gl.getParameter(anisotropy.MAX_TEXTURE_MAX_ANISOTROPY_EXT)),
      );
  }

  /**
   * @param {string} name
   * @param {Uniforms} uniforms
   * @param {string[]} defines
   */
  #use(name, uniforms, ...defines) {
    const key = [name, ...defines].join();
    const program =
      this.#programs.get(key) ??
      new Program(
        this.gl,
        this.shaders[name],
        this.filtersFloats ? ["FILTERS_FLOATS", ...defines] : defines,
      );
    this.#programs.set(key, program);
    program.use(uniforms);
  }

  /**
   * @param {WebGLTexture} texture
   * @param {number[]} size
   * @param {() => void} draw
   */
  #drawInto(texture, size, draw) {
    const { gl } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.target);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
    gl.viewport(0, 0, size[0], size[1]);
    draw();
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, null, 0);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.bindTexture(gl.TEXTURE_2D, texture);
    this.#finishMipmaps();
    return texture;
  }

  /**
   * Runs a shader once over the ground, and keeps the result.
   * @param {string} name
   * @param {number[]} size
   * @param {Uniforms} uniforms
   * @param {WebGLTexture} [texture] One to bring up to date.
   * @param {number[]} [part] The only pixels of it that need that: x, y, width and height.
   */
  #bake(
    name,
    size,
    uniforms,
    texture = makeTexture(this.gl, { kind: "colours", size, mipmaps: true }),
    part = [0, 0, ...size],
  ) {
    const { gl } = this;
    return this.#drawInto(texture, size, () => {
      this.#use(name, uniforms);
      gl.enable(gl.SCISSOR_TEST);
      gl.scissor(part[0], part[1], part[2], part[3]);
      this.square.draw();
      gl.disable(gl.SCISSOR_TEST);
    });
  }

  /**
   * @param {string | null | undefined} id
   * @param {Supplies} supplies
   */
  #photo(id, { pictures }) {
    const picture = id && pictures.get(id);
    if (picture && !this.#photos.has(id)) {
      this.#photos.set(
        id,
        makeTexture(this.gl, { kind: "photo", picture, mipmaps: true, repeats: true }),
      );
      this.#finishMipmaps();
    }
    return this.#photos.get(id ?? "") ?? this.blank;
  }

  /**
   * The textures that hold a ground's prims and their shadows. They are made when the prims change.
   * @param {Ground} ground
   * @param {Supplies} supplies
   * @param {Uniforms} uniforms
   */
  #plant({ land: { prims, extent } }, { shapes }, uniforms) {
    const { gl } = this;
    if (!shapes || prims.length === 0) return null;
    const painter = (this.#painter ??= new PrimPainter(gl, shapes, this.#use.bind(this)));
    if (this.#planted?.prims === prims) return this.#planted;
    for (const old of [this.#planted?.primMap, this.#planted?.shadowMap])
      gl.deleteTexture(old ?? null);
    const scale = Math.min(
      SHADOW_PIXELS.aMetre,
      SHADOW_PIXELS[this.isSoftware ? "inSoftware" : "most"] / Math.max(...extent),
    );
    const [size, primMap] = [
      extent.map((metres) => Math.ceil(metres * scale)),
      vectorTexture(gl, prims),
    ];
    const shadowMap = this.#drawInto(
      makeTexture(gl, { kind: "colours", size, mipmaps: true }),
      size,
      () => {
        gl.enable(gl.BLEND);
        gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_COLOR);
        painter.draw(prims, { ...uniforms, primMap });
        gl.disable(gl.BLEND);
      },
    );
    return (this.#planted = { prims, primMap, shadowMap });
  }

  /**
   * What the shaders need to know of a ground. Its textures are made the first time.
   * @param {Ground} ground
   */
  #prepare(ground) {
    const { gl } = this;
    const { heights, columns, rows, spacing, water, textures: textureHeights } = ground.land;
    const facts = {
      corner: ground.corner,
      samples: [columns, rows],
      spacing,
      water,
      summit: ground.top,
      foot: ground.bottom,
      textureHeights,
      sun: SUN,
    };
    const lightScale = Math.min(2, this.budget.lightSide / Math.max(columns, rows));
    const lightSize = [columns, rows].map((count) => Math.ceil(count * lightScale));
    let prepared = this.#prepared.get(ground);
    if (prepared) this.#followSculpting(ground, prepared, facts, lightSize);
    [ground.changes, ground.hasOldShadows] = [[], false];
    if (!prepared) {
      const borders = new Uint8Array(4 * ground.owners.length).map((_, at) => {
        const [column, row, [east, north]] = [
          (at >> 2) % ground.across,
          Math.floor((at >> 2) / ground.across),
          [
            [-1, 0],
            [1, 0],
            [0, -1],
            [0, 1],
          ][at & 3],
        ];
        return ground.ownerOf(column, row) === ground.ownerOf(column + east, row + north) ? 0 : 255;
      });
      const heightMap = makeTexture(gl, {
        kind: "heights",
        size: [columns, rows],
        pixels: heights,
        smooth: this.filtersFloats,
      });
      prepared = {
        heightMap,
        coverMap: makeTexture(gl, {
          kind: "colours",
          size: [ground.across, ground.up],
          pixels: new Uint8Array(borders.length).map(
            (_, at) => 255 * Math.sign(ground.owners[at >> 2]),
          ),
        }),
        borderMap: makeTexture(gl, {
          kind: "colours",
          size: [ground.across, ground.up],
          pixels: borders,
          smooth: false,
        }),
        slopeMap: this.#bake("slopes", [columns, rows], { ...facts, heightMap }),
        lightMap: this.#bake("light", lightSize, { ...facts, heightMap }),
      };
      this.#prepared.set(ground, prepared);
    }
    return { ...facts, ...prepared };
  }

  /**
   * Redoes only what a stroke has touched. The shadows that it casts further off wait until it has ended.
   * @param {Ground} ground
   * @param {Record<string, WebGLTexture>} textures
   * @param {Uniforms} facts
   * @param {number[]} lightSize
   */
  #followSculpting({ changes, hasOldShadows, land }, textures, facts, lightSize) {
    const { heightMap, slopeMap, lightMap } = textures;
    const uniforms = { ...facts, heightMap };
    let [west, south, east, north] = [Infinity, Infinity, 0, 0];
    for (const [x, y, width, depth] of changes) {
      updateTexture(this.gl, heightMap, land.heights, land.columns, [x, y, width, depth]);
      [west, south] = [Math.min(west, x - 1), Math.min(south, y - 1)];
      [east, north] = [Math.max(east, x + width + 1), Math.max(north, y + depth + 1)];
    }
    const part = [west, south, east - west, north - south];
    if (changes.length > 0)
      this.#bake("slopes", [land.columns, land.rows], uniforms, slopeMap, part);
    const lit = part.map((samples) => Math.ceil((samples * lightSize[0]) / land.columns));
    if (hasOldShadows) this.#bake("light", lightSize, uniforms, lightMap);
    else if (changes.length > 0) this.#bake("light", lightSize, uniforms, lightMap, lit);
  }

  /**
   * @param {Frame["boxes"]} boxes
   * @param {Uniforms} uniforms
   */
  #drawBoxes({ builds, copies }, uniforms) {
    if (builds.length === 0) return;
    if (this.#boxMap?.builds !== builds) {
      this.gl.deleteTexture(this.#boxMap?.texture ?? null);
      this.#boxMap = {
        builds,
        texture: makeTexture(this.gl, { kind: "heights", smooth: false, ...boxTexture(builds) }),
      };
    }
    this.#use("boxes", { ...uniforms, boxMap: this.#boxMap.texture });
    this.cube.draw(copies);
  }

  /** @param {ImageBitmap | null} picture */
  #chartMap(picture) {
    if (this.#chart?.picture !== picture) {
      this.gl.deleteTexture(this.#chart?.texture ?? null);
      this.#chart = picture && {
        picture,
        texture: makeTexture(this.gl, { kind: "colours", picture, mipmaps: true }),
      };
      if (picture) this.#finishMipmaps();
    }
    return this.#chart?.texture ?? this.blank;
  }

  /** @param {Ground[]} grounds */
  #keepOnly(grounds) {
    for (const [ground, textures] of this.#prepared) {
      if (grounds.includes(ground)) continue;
      for (const texture of Object.values(textures)) this.gl.deleteTexture(texture);
      this.#prepared.delete(ground);
    }
  }

  /** @param {Frame} frame */
  draw({
    lens,
    grounds,
    boxes,
    colouring,
    chart,
    showsPrims,
    supplies,
    figure,
    haze,
    drawDistance,
    seconds,
  }) {
    const { gl, budget } = this;
    this.#keepOnly(grounds);
    gl.disable(gl.DEPTH_TEST);
    const prepared = grounds.map((ground) => this.#prepare(ground));
    const { land } = grounds[0];
    const planted =
      showsPrims && colouring === "true" ? this.#plant(grounds[0], supplies, prepared[0]) : null;
    const { eye, forward, right, up, spread, near } = lens;
    const shared = {
      eye,
      forward,
      right,
      up,
      spread,
      near,
      haze,
      drawDistance,
      seconds,
      noise: this.noise,
      slopeLimits: this.slopeLimits,
      water: land.water,
      contour: contourInterval(land),
      shadowMap: this.blank,
    };
    const photos = (land.ground ?? []).map((id, slot) => [
      `ground${slot}`,
      this.#photo(id, supplies),
    ]);
    const own = {
      ...prepared[0],
      ...shared,
      ...planted,
      ...Object.fromEntries(photos),
      chartMap: this.#chartMap(chart),
      stone: this.#photo(land.stone, supplies),
    };

    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.enable(gl.DEPTH_TEST);
    gl.depthFunc(gl.LEQUAL);
    gl.clear(gl.DEPTH_BUFFER_BIT | gl.COLOR_BUFFER_BIT);
    grounds.forEach((ground, index) => {
      const share = index > 0 ? NEIGHBOUR_SHARE : 1 - NEIGHBOUR_SHARE * (grounds.length - 1);
      const { patches, mesh } = choosePatches(
        ground,
        lens,
        share * (budget.triangles - (TRIANGLES_A_BOX * boxes.copies.length) / 4),
      );
      const textures = ground.land.ground ? "OUR_TEXTURES" : "STANDARD_TEXTURES";
      const look =
        colouring === "true" ? textures : chart && index === 0 ? "CHART" : colouring.toUpperCase();
      this.#use(
        "terrain",
        {
          ...(index > 0 ? { ...prepared[index], ...shared } : own),
          isNeighbour: Number(index > 0),
        },
        look,
      );
      this.patches[mesh].draw(patches);
    });
    // A platform in the sky would hide the water under it.
    if (!chart) this.#drawBoxes(boxes, own);
    this.#use("backdrop", own);
    this.square.draw();
    if (showsPrims && colouring !== "slope" && !chart)
      this.sheets.draw(land, own, (id) => this.#photo(id, supplies));

    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ZERO, gl.SRC_COLOR);
    gl.depthMask(false);
    this.#use("shade", own);
    if (figure) this.square.draw(new Float32Array([...figure.at, 0]));
    gl.depthMask(true);
    gl.disable(gl.BLEND);

    gl.enable(gl.SAMPLE_ALPHA_TO_COVERAGE);
    if (planted) this.#painter?.draw(planted.prims, own, { lens, triangles: budget.primTriangles });
    gl.disable(gl.SAMPLE_ALPHA_TO_COVERAGE);
    for (const part of figure ? partsOf(figure) : []) {
      this.#use("figure", { ...own, ...part });
      this.capsule.draw();
    }
  }
}
