// Saving work as it goes. A change is noted in the browser at once, and stays there until the program has it.
// A note holds the whole history, so a drag is noted only if it cannot be saved or the page is left.

import * as api from "./api.js";
import { packed } from "./edits.js";

/** @import { History } from "./types.js" */
/** @import { Store } from "./store.js" */
/** @typedef {[id: string, revision: number] | null} Base */

const UNSENT = "simterra-unsent-";
/** A drag changes the work many times a second. */
const PAUSE_MS = 200;

/**
 * The browser may forbid its storage, or be out of room. The program's own copy does not depend on it.
 * @param {(storage: Storage) => void} use
 */
function withStorage(use) {
  try {
    use(localStorage);
  } catch {
    // Saving goes on without it.
  }
}

/**
 * Hands over what tabs that have since closed could not send. A tab that is open holds a lock of its name.
 * @returns {Promise<{ moved: Map<string, string>, refusal: string | null }>} The id under which each piece was saved, by
 * its old one. A piece that is refused stays in the browser, for the next start.
 */
export async function sendLeftovers() {
  const moved = new Map();
  let refusal = null;
  const open = (await navigator.locks.query()).held?.map((lock) => lock.name) ?? [];
  /** @type {[string, string][]} */
  let entries = [];
  withStorage((storage) => (entries = Object.entries(storage)));
  for (const [key, text] of entries) {
    if (!key.startsWith(UNSENT) || (open.includes(key) && key !== sessionKey())) continue;
    try {
      const unsent = JSON.parse(text);
      const { base } = await api.post("works/save", unsent);
      moved.set(unsent.base?.[0] ?? "", base[0]);
      withStorage((storage) => storage.removeItem(key));
    } catch (error) {
      if (error instanceof api.Lost) throw error;
      refusal = error instanceof api.Refusal ? error.message : "They are damaged.";
    }
  }
  return { moved, refusal };
}

/** The key that this tab used before it was reloaded. Its lock may outlive it by a moment. */
function sessionKey() {
  return typeof history.state === "string" ? history.state : null;
}

export class Saver {
  #key = UNSENT + crypto.randomUUID();
  /** @type {Base} */
  #base = null;
  /** @type {History | null} */
  #saved = null;
  /** @type {Promise<void>} */
  #sending = Promise.resolve();
  #timer = 0;

  /**
   * @param {Store} store
   * @param {{ failed: (why: string | null) => void, parted: (why: string) => void }} tell
   */
  constructor(store, tell) {
    this.store = store;
    this.tell = tell;
    navigator.locks.request(this.#key, () => new Promise(() => {}));
    history.replaceState(this.#key, "");
    store.listen(() => this.#changed());
    addEventListener("pagehide", () => this.#noteUnsent());
    document.addEventListener("visibilitychange", () => this.#noteUnsent());
    api.connection.listen(() => api.connection.now.lost || this.flush());
  }

  get id() {
    return this.#base?.[0];
  }

  get isUpToDate() {
    return this.#saved === this.store.now;
  }

  /**
   * Carries on with other work.
   * @param {History} history
   * @param {Base} base Null for work that has never been saved.
   */
  async turnTo(history, base) {
    this.#base = base;
    this.store.replace(history);
    if (!base) return this.flush();
    this.#saved = this.store.now;
    this.#noteUnsent();
    api.putInAddress("work", base[0]);
  }

  /** The next change is saved as a new piece of work. */
  async setAside() {
    await this.flush();
    if (this.isUpToDate) this.#base = null;
  }

  /** Saves it again, which makes it the one that the studio opens next time. */
  touch() {
    this.#saved = null;
    return this.flush();
  }

  /** Resolves when the program has everything, or has refused it. */
  flush() {
    clearTimeout(this.#timer);
    this.#timer = 0;
    this.#sending = this.#sending.then(() => this.#send());
    return this.#sending;
  }

  get #isWatchedDrag() {
    return this.store.isMidGesture && !document.hidden;
  }

  #changed() {
    if (!this.#isWatchedDrag) this.#noteUnsent();
    this.#timer ||= setTimeout(() => this.flush(), this.store.isMidGesture ? PAUSE_MS : 0);
  }

  #noteUnsent() {
    withStorage((storage) => {
      if (this.isUpToDate) storage.removeItem(this.#key);
      else
        storage.setItem(
          this.#key,
          JSON.stringify({ base: this.#base, history: packed(this.store.now) }),
        );
    });
  }

  async #send() {
    if (this.isUpToDate) return;
    const [history, base] = [this.store.now, this.#base];
    try {
      const { base: saved, parted } = await api.post("works/save", {
        base,
        history: packed(history),
      });
      [this.#base, this.#saved] = [saved, history];
      // Any note is of an earlier revision, and would come back as a copy.
      if (this.#isWatchedDrag) withStorage((storage) => storage.removeItem(this.#key));
      else this.#noteUnsent();
      api.putInAddress("work", saved[0]);
      this.tell.failed(null);
      if (parted) this.tell.parted(parted);
    } catch (error) {
      this.#noteUnsent();
      if (!(error instanceof api.Refusal)) throw error;
      if (!(error instanceof api.Lost)) this.tell.failed(error.message);
    }
  }
}
