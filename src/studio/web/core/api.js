// Talking to the program behind the page.

import { Signal } from "./signal.js";

/** @import { Edit, Land, Patch, Work } from "./types.js" */

const HEARTBEAT_MS = 2000;
const UNAUTHORIZED = 401;

/** The program said no, in words for the user. */
export class Refusal extends Error {
  /**
   * @param {string} message
   * @param {string | null} [setting] The recipe key at fault.
   */
  constructor(message, setting = null) {
    super(message);
    this.setting = setting;
  }
}

/** The program did not answer, or is not the run that this page belongs to. */
export class Lost extends Refusal {
  constructor() {
    super("simterra is not running, so that could not be done.");
  }
}

export const connection = new Signal({ lost: false });

/** @param {string} name */
export function fromAddress(name) {
  return new URLSearchParams(location.hash.slice(1)).get(name);
}

/**
 * @param {string} name
 * @param {string} value
 */
export function putInAddress(name, value) {
  const fragment = new URLSearchParams(location.hash.slice(1));
  fragment.set(name, value);
  history.replaceState(history.state, "", `#${fragment}`);
}

/**
 * @template T
 * @param {string} route
 * @param {RequestInit} request
 * @param {(response: Response) => Promise<T>} read
 * @returns {Promise<T>}
 */
async function send(route, request, read) {
  const headers = { ...request.headers, "x-simterra-token": fromAddress("token") ?? "" };
  try {
    const response = await fetch(`api/${route}`, { ...request, headers });
    if (response.status === UNAUTHORIZED) throw new TypeError("another run");
    if (connection.now.lost) connection.update({ lost: false });
    if (response.ok) return await read(response);
    const said = await response.json().catch(() => ({}));
    throw new Refusal(said.error ?? "simterra could not do that.", said.setting);
  } catch (error) {
    // That is how fetch reports a dead connection.
    if (!(error instanceof TypeError)) throw error;
    connection.update({ lost: true });
    throw new Lost();
  }
}

/**
 * @param {unknown} body
 * @param {AbortSignal} [signal]
 * @returns {RequestInit}
 */
function posting(body, signal) {
  return {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
    signal,
  };
}

/** @param {Response} response */
async function json(response) {
  return JSON.parse((await response.text()) || "null");
}

/**
 * @param {string} route
 * @param {"GET" | "DELETE"} [method]
 */
export const ask = (route, method = "GET") => send(route, { method }, json);

/**
 * @param {string} route
 * @param {unknown} [body]
 */
export const post = (route, body = null) => send(route, posting(body), json);

/**
 * A length, that much JSON, and then heights.
 * @param {Response} response
 */
async function withHeights(response) {
  const bytes = await response.arrayBuffer();
  const length = new DataView(bytes).getUint32(0, true);
  const about = JSON.parse(new TextDecoder().decode(new Uint8Array(bytes, 4, length)));
  return { ...about, heights: new Float32Array(bytes, 4 + length) };
}

/**
 * @param {{ work: Work, tab?: string, draft?: boolean, most?: number, revision?: number | null }} request
 * @param {AbortSignal} [signal]
 * @returns {Promise<Land>} With no heights, if it is the `revision` that was asked about.
 */
export const land = (request, signal) => send("land", posting(request, signal), withHeights);

/**
 * @param {{ tab: string, revision: number, kept: number, more: [number, Edit][] }} request
 * @returns {Promise<Patch>}
 */
export const sculpt = (request) => send("sculpt", posting(request), withHeights);

/**
 * @param {{ work: Work, pixels: number, style?: string, draft?: boolean }} request
 * @param {AbortSignal} [signal]
 */
export const map = (request, signal) =>
  send("map", posting(request, signal), (reply) => reply.blob());

/** @param {{ opensim: string, region: string, backup: string, water?: number }} request */
export const backupMap = (request) =>
  send("sim/backup-map", posting(request), (reply) => reply.blob());

/**
 * @param {File} file
 * @returns {Promise<string>} Its id.
 */
export function upload(file) {
  return send(`upload?name=${encodeURIComponent(file.name)}`, { method: "POST", body: file }, json);
}

/**
 * @param {{ work: Work, kind: string | object, folder?: string }} request
 * @returns {Promise<{ name: string, notes: string[], content: Blob }>}
 */
export function download(request) {
  return send("download", posting(request), async (reply) => ({
    ...JSON.parse(reply.headers.get("x-simterra-about") ?? "{}"),
    content: await reply.blob(),
  }));
}

/** Notices when the program stops, and when it is back. Returns a way to stop asking. */
export function watchConnection() {
  const timer = setInterval(() => ask("alive").catch(() => {}), HEARTBEAT_MS);
  return () => clearInterval(timer);
}
