// Talking to the program behind the page.

import { Signal } from "./signal.js";
import { FLOATS_A_CORNER, FLOATS_A_PRIM } from "./work.js";

/** @import { AboutDownload, BackupMapRequest, DownloadRequest, Failure, Land, LandRequest } from "./types.js" */
/** @import { MapRequest, Patch, Routes, SculptRequest } from "./types.js" */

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
    /** @type {Partial<Failure>} */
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
 * @template {keyof Routes} Route
 * @param {Route} route
 * @param {Routes[Route]["request"]} request
 * @returns {Promise<Routes[Route]["reply"]>}
 */
export const post = (route, request) => send(route, posting(request), json);

/** By this the program knows the land that it keeps at hand for this page. */
export const TAB = crypto.randomUUID();

/**
 * A length, that much JSON, and then floats.
 * @param {Response} response
 */
async function withFloats(response) {
  const bytes = await response.arrayBuffer();
  const length = new DataView(bytes).getUint32(0, true);
  const about = JSON.parse(new TextDecoder().decode(new Uint8Array(bytes, 4, length)));
  return { ...about, floats: new Float32Array(bytes, 4 + length) };
}

/**
 * @param {LandRequest} request
 * @param {AbortSignal} [signal]
 * @returns {Promise<Land>} With no heights, if it is the `revision` that was asked about.
 */
export async function land(request, signal) {
  const { floats, ...about } = await send("land", posting(request, signal), withFloats);
  /** @type {import("./types.js").AboutDressing["sheets"]} */
  const sheets = about.dressing?.sheets ?? [];
  const afterPrims = FLOATS_A_PRIM * about.models;
  const afterSheets = sheets.reduce(
    (end, { corners }) => end + FLOATS_A_CORNER * corners,
    afterPrims,
  );
  return {
    ...about,
    prims: floats.subarray(0, afterPrims),
    sheets: floats.subarray(afterPrims, afterSheets),
    heights: floats.subarray(afterSheets),
  };
}

/**
 * @param {SculptRequest} request
 * @returns {Promise<Patch>}
 */
export async function sculpt(request) {
  const { floats, ...about } = await send("sculpt", posting(request), withFloats);
  return { ...about, heights: floats };
}

/** @returns {Promise<import("./types.js").Shapes>} */
export const models = () => send("models", posting(null), withFloats);

/** @param {string} id */
export const texture = (id) => send("texture", posting(id), (reply) => reply.blob());

/**
 * @param {MapRequest} request
 * @param {AbortSignal} [signal]
 */
export const map = (request, signal) =>
  send("map", posting(request, signal), (reply) => reply.blob());

/** @param {import("./types.js").NamedFile} file */
export const regionMap = (file) => send("region-map", posting(file), (reply) => reply.blob());

/** @param {BackupMapRequest} request */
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
 * @param {DownloadRequest} request
 * @returns {Promise<AboutDownload & { content: Blob }>}
 */
export function download(request) {
  return send("download", posting(request), async (reply) => ({
    ...JSON.parse(reply.headers.get("x-simterra-about") ?? "{}"),
    content: await reply.blob(),
  }));
}

/** Notices when the program stops, and when it is back. Returns a way to stop asking. */
export function watchConnection() {
  const timer = setInterval(() => post("alive", null).catch(() => {}), HEARTBEAT_MS);
  return () => clearInterval(timer);
}
