// The plumbing of WebGL2: programs, textures and meshes.

/** @typedef {Record<string, number | ArrayLike<number> | WebGLTexture>} Uniforms */

const INCLUDE = /^#include "(.+)"$/gm;
const VECTORS_A_ROW = 2048;
const HEADER =
  "#version 300 es\nprecision highp float;\nprecision highp int;\nprecision highp sampler2D;\n";

/** @type {Map<string, Promise<string>>} Most shaders include the same few files. */
const texts = new Map();

/**
 * A shader file with its includes in place.
 * @param {string} name
 * @returns {Promise<string>}
 */
export async function shaderSource(name) {
  const address = new URL(`shaders/${name}.glsl`, import.meta.url);
  const loading = texts.get(name) ?? fetch(address).then((response) => response.text());
  texts.set(name, loading);
  const text = await loading;
  const included = await Promise.all(
    [...text.matchAll(INCLUDE)].map(([, other]) => shaderSource(other)),
  );
  return text.replace(INCLUDE, () => included.shift() ?? "");
}

export class Program {
  /**
   * @param {WebGL2RenderingContext} gl
   * @param {string} source Both stages, told apart by VERTEX and FRAGMENT.
   * @param {string[]} defines
   */
  constructor(gl, source, defines) {
    this.gl = gl;
    this.program = gl.createProgram();
    let log = "";
    for (const [stage, kind] of Object.entries({
      VERTEX: gl.VERTEX_SHADER,
      FRAGMENT: gl.FRAGMENT_SHADER,
    })) {
      const shader = gl.createShader(kind);
      if (!shader) continue;
      gl.shaderSource(
        shader,
        HEADER + [stage, ...defines].map((name) => `#define ${name}\n`).join("") + source,
      );
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
      log += gl.getShaderInfoLog(shader);
    }
    gl.linkProgram(this.program);
    if (!gl.getProgramParameter(this.program, gl.LINK_STATUS) && !gl.isContextLost()) {
      throw new Error(log + gl.getProgramInfoLog(this.program));
    }
    const count = gl.getProgramParameter(this.program, gl.ACTIVE_UNIFORMS) ?? 0;
    this.uniforms = Array.from({ length: count }, (_, index) => {
      const { name = "", type = 0 } = gl.getActiveUniform(this.program, index) ?? {};
      return { name, type, location: gl.getUniformLocation(this.program, name) };
    });
  }

  /** @param {Uniforms} values It takes those that it needs. */
  use(values) {
    const { gl } = this;
    gl.useProgram(this.program);
    let unit = 0;
    for (const { name, type, location } of this.uniforms) {
      const value = /** @type {any} */ (values[name]);
      if (type === gl.SAMPLER_2D) {
        gl.activeTexture(gl.TEXTURE0 + unit);
        gl.bindTexture(gl.TEXTURE_2D, value);
        gl.uniform1i(location, unit++);
      } else if (type === gl.FLOAT) gl.uniform1f(location, value);
      else if (type === gl.FLOAT_VEC2) gl.uniform2fv(location, value);
      else if (type === gl.FLOAT_VEC3) gl.uniform3fv(location, value);
      else gl.uniform4fv(location, value);
    }
  }
}

/**
 * @param {WebGL2RenderingContext} gl
 * @param {object} texture
 * @param {"heights" | "vectors" | "colours" | "photo"} texture.kind One float, four floats, four bytes, or four in sRGB.
 * @param {ImageBitmap | HTMLCanvasElement} [texture.picture] In place of a size and pixels.
 * @param {number[]} [texture.size]
 * @param {ArrayBufferView} [texture.pixels]
 * @param {boolean} [texture.smooth]
 * @param {boolean} [texture.mipmaps] The caller makes them.
 * @param {boolean} [texture.repeats]
 */
export function makeTexture(
  gl,
  {
    kind,
    picture,
    size: [width, height] = [picture?.width ?? 1, picture?.height ?? 1],
    pixels,
    smooth = true,
    mipmaps = false,
    repeats = false,
  },
) {
  const [stored, layout, type] = {
    heights: [gl.R32F, gl.RED, gl.FLOAT],
    vectors: [gl.RGBA32F, gl.RGBA, gl.FLOAT],
    colours: [gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE],
    photo: [gl.SRGB8_ALPHA8, gl.RGBA, gl.UNSIGNED_BYTE],
  }[kind];
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texStorage2D(
    gl.TEXTURE_2D,
    mipmaps ? 1 + Math.floor(Math.log2(Math.max(width, height))) : 1,
    stored,
    width,
    height,
  );
  gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
  gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, Boolean(picture));
  if (picture) gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, layout, type, picture);
  gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, false);
  if (pixels) gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, height, layout, type, pixels);
  const filter = smooth ? gl.LINEAR : gl.NEAREST;
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, filter);
  gl.texParameteri(
    gl.TEXTURE_2D,
    gl.TEXTURE_MIN_FILTER,
    mipmaps ? gl.LINEAR_MIPMAP_LINEAR : filter,
  );
  for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T])
    gl.texParameteri(gl.TEXTURE_2D, axis, repeats ? gl.REPEAT : gl.CLAMP_TO_EDGE);
  return texture;
}

/**
 * A list of vectors, for a shader to look up by number.
 * @param {WebGL2RenderingContext} gl
 * @param {Float32Array} floats
 */
export function vectorTexture(gl, floats) {
  const size = [VECTORS_A_ROW, Math.max(1, Math.ceil(floats.length / 4 / VECTORS_A_ROW))];
  const pixels = new Float32Array(4 * size[0] * size[1]);
  pixels.set(floats);
  return makeTexture(gl, { kind: "vectors", size, pixels, smooth: false });
}

/**
 * Brings a rectangle of a texture of heights up to date.
 * @param {WebGL2RenderingContext} gl
 * @param {WebGLTexture} texture
 * @param {Float32Array} heights All of them.
 * @param {number} columns
 * @param {number[]} rectangle X, y, width and height.
 */
export function updateTexture(gl, texture, heights, columns, [x, y, width, height]) {
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.pixelStorei(gl.UNPACK_ROW_LENGTH, columns);
  gl.texSubImage2D(
    gl.TEXTURE_2D,
    0,
    x,
    y,
    width,
    height,
    gl.RED,
    gl.FLOAT,
    heights,
    y * columns + x,
  );
  gl.pixelStorei(gl.UNPACK_ROW_LENGTH, 0);
}

/** Triangles that are drawn many times over. Each vertex, and each copy, is four numbers. */
export class Mesh {
  /**
   * @param {WebGL2RenderingContext} gl
   * @param {{ vertices: Float32Array, indices: Uint16Array }} shape
   */
  constructor(gl, { vertices, indices }) {
    this.gl = gl;
    this.length = indices.length;
    this.array = gl.createVertexArray();
    gl.bindVertexArray(this.array);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW);
    this.copies = gl.createBuffer();
    [gl.createBuffer(), this.copies].forEach((buffer, attribute) => {
      gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
      gl.bufferData(gl.ARRAY_BUFFER, vertices, gl.STATIC_DRAW);
      gl.enableVertexAttribArray(attribute);
      gl.vertexAttribPointer(attribute, 4, gl.FLOAT, false, 0, 0);
      gl.vertexAttribDivisor(attribute, attribute);
    });
  }

  /** @param {Float32Array} [copies] */
  draw(copies = new Float32Array(4)) {
    const { gl } = this;
    if (copies.length === 0) return;
    gl.bindVertexArray(this.array);
    gl.bindBuffer(gl.ARRAY_BUFFER, this.copies);
    gl.bufferData(gl.ARRAY_BUFFER, copies, gl.STREAM_DRAW);
    gl.drawElementsInstanced(gl.TRIANGLES, this.length, gl.UNSIGNED_SHORT, 0, copies.length / 4);
  }
}

/**
 * Squares from -1 to 1. Each vertex is its corner and its square's number.
 * @param {number} count
 */
export function squares(count) {
  const numbers = Array.from({ length: count }, (_, number) => number);
  return {
    vertices: new Float32Array(
      numbers.flatMap((number) => [
        -1,
        -1,
        number,
        0,
        1,
        -1,
        number,
        0,
        1,
        1,
        number,
        0,
        -1,
        1,
        number,
        0,
      ]),
    ),
    indices: new Uint16Array(
      numbers.flatMap((number) => [0, 1, 2, 0, 2, 3].map((corner) => 4 * number + corner)),
    ),
  };
}
