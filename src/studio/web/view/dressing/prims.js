// Draws a dressing's plants and rocks, in four calls however many there are.

import { FLOATS_A_PRIM } from "../../core/work.js";
import { Mesh, makeTexture, squares, vectorTexture } from "../gl.js";
import { foliagePicture } from "./foliage.js";
import { CARDS, plantModels } from "./plant-models.js";

/** @import { Shapes } from "../../core/types.js" */
/** @import { Uniforms } from "../gl.js" */
/** @import { Lens } from "../math.js" */
/** @typedef {(name: string, uniforms: Uniforms, ...defines: string[]) => void} UseShader */
/** @typedef {Float32Array[]} Batches The far plants, the near plants, the far rocks and the near rocks. */

/** A prim is drawn if it is so many pixels across, and in full detail from so many. */
const PIXELS = { least: 1.25, near: 42 };

/**
 * The prims that show, within so many `triangles`. Each is its number, and three unused floats.
 * @param {Float32Array} prims
 * @param {number} firstRock The number of the first rock's model.
 * @param {number[]} costs The triangles in one of each batch.
 * @param {{ lens: Lens, triangles: number }} [sight] Without it, all are drawn.
 * @returns {Batches}
 */
export function chooseBatches(prims, firstRock, costs, sight) {
  const pixels = new Float32Array(prims.length / FLOATS_A_PRIM).fill(PIXELS.least);
  for (let number = 0, at = 0; sight && number < pixels.length; number++, at += FLOATS_A_PRIM) {
    const { eye, forward, right, up, spread, height } = sight.lens;
    const [x, y, z] = [prims[at] - eye[0], prims[at + 1] - eye[1], prims[at + 2] - eye[2]];
    const [size, depth] = [
      Math.max(prims[at + 8], prims[at + 10]),
      x * forward[0] + y * forward[1] + z * forward[2],
    ];
    const isInSight =
      Math.abs(x * right[0] + y * right[1]) < depth * spread[0] + 2 * size &&
      Math.abs(x * up[0] + y * up[1] + z * up[2]) < depth * spread[1] + 2 * size;
    pixels[number] = isInSight ? (size * height) / (2 * spread[1] * Math.max(depth, 1)) : 0;
  }
  for (let { least, near } = PIXELS; ; near *= 1.4, least *= 1.25) {
    /** @type {number[][]} */
    const batches = [[], [], [], []];
    pixels.forEach((across, number) => {
      if (across >= least)
        batches[
          2 * Number(prims[FLOATS_A_PRIM * number + 3] >= firstRock) + Number(across >= near)
        ].push(number);
    });
    if (
      sight &&
      batches.reduce((sum, { length }, batch) => sum + length * costs[batch], 0) > sight.triangles
    )
      continue;
    return batches.map((numbers) => {
      const copies = new Float32Array(4 * numbers.length);
      numbers.forEach((number, index) => (copies[4 * index] = number));
      return copies;
    });
  }
}

export class PrimPainter {
  /**
   * @param {WebGL2RenderingContext} gl
   * @param {Shapes} shapes
   * @param {UseShader} use
   */
  constructor(gl, { species, rockShapes, rockCorners, floats }, use) {
    this.gl = gl;
    this.use = use;
    this.firstRock = species.length;
    const foliage = makeTexture(gl, { kind: "colours", picture: foliagePicture(), mipmaps: true });
    gl.generateMipmap(gl.TEXTURE_2D);
    const [cards, corners] = [plantModels(species), floats].map((vectors) =>
      vectorTexture(gl, vectors),
    );
    /** @param {number} count */
    const numbered = (count) => ({
      vertices: new Float32Array(4 * count).map((_, at) => at >> 2),
      indices: new Uint16Array(count).map((_, at) => at),
    });
    // `model` tells where a level's models start, how long each is, and the first one's number.
    this.kinds = [
      ...CARDS.map((count, level) => ({
        shader: "plants",
        mesh: new Mesh(gl, squares(count)),
        own: { foliage, models: cards, model: [level * CARDS[0] * species.length, count, 0] },
      })),
      ...rockCorners.map((count, level) => ({
        shader: "rocks",
        mesh: new Mesh(gl, numbered(count)),
        own: {
          models: corners,
          model: [level * rockCorners[0] * rockShapes, count, species.length],
        },
      })),
    ];
  }

  /**
   * @param {Float32Array} prims
   * @param {Uniforms} uniforms
   * @param {{ lens: Lens, triangles: number }} [sight] Without it, their shadows are drawn, on a map of the ground.
   */
  draw(prims, uniforms, sight) {
    const costs = this.kinds.map(({ mesh }) => mesh.length / 3);
    chooseBatches(prims, this.firstRock, costs, sight).forEach((copies, batch) => {
      if (copies.length === 0) return;
      const { shader, mesh, own } = this.kinds[batch];
      this.use(shader, { ...uniforms, ...own }, ...(sight ? [] : ["SHADOW"]));
      mesh.draw(copies);
    });
  }
}
