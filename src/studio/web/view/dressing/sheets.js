// Draws a dressing's road surfaces and water, with the very meshes that will be sent.

import { FLOATS_A_CORNER } from "../../core/work.js";

/** @import { Land } from "../../core/types.js" */
/** @import { Uniforms } from "../gl.js" */
/** @import { UseShader } from "./prims.js" */

const BYTES = Float32Array.BYTES_PER_ELEMENT;

export class SheetPainter {
  /** @type {Float32Array | null} */
  #loaded = null;

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {UseShader} use
   */
  constructor(gl, use) {
    this.gl = gl;
    this.use = use;
    this.array = gl.createVertexArray();
    this.buffer = gl.createBuffer();
    gl.bindVertexArray(this.array);
    gl.bindBuffer(gl.ARRAY_BUFFER, this.buffer);
    for (const attribute of [0, 1]) {
      gl.enableVertexAttribArray(attribute);
      gl.vertexAttribPointer(
        attribute,
        4,
        gl.FLOAT,
        false,
        BYTES * FLOATS_A_CORNER,
        BYTES * 4 * attribute,
      );
    }
  }

  /**
   * The roads come first in the list, so the water blends over them.
   * @param {Land} land
   * @param {Uniforms} uniforms
   * @param {(id: string) => WebGLTexture} photoOf
   */
  draw({ sheets, dressing }, uniforms, photoOf) {
    const { gl } = this;
    gl.bindVertexArray(this.array);
    gl.bindBuffer(gl.ARRAY_BUFFER, this.buffer);
    if (this.#loaded !== sheets) gl.bufferData(gl.ARRAY_BUFFER, sheets, gl.STATIC_DRAW);
    this.#loaded = sheets;
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
    // As in a viewer, a face that is turned away is not drawn.
    gl.enable(gl.CULL_FACE);
    let first = 0;
    for (const { texture, opacity, flow, corners } of dressing?.sheets ?? []) {
      this.use("sheet", { ...uniforms, photo: photoOf(texture), opacity, flow });
      gl.drawArrays(gl.TRIANGLES, first, corners);
      first += corners;
    }
    gl.disable(gl.CULL_FACE);
    gl.disable(gl.BLEND);
  }
}
