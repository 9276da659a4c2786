/**
 * A record that tells its listeners when it changes.
 * @template {object} T
 */
export class Signal {
  /** @type {Set<() => void>} */
  #listeners = new Set();

  /** @param {T} now */
  constructor(now) {
    this.now = now;
  }

  /** @param {Partial<T>} change */
  update(change) {
    this.now = { ...this.now, ...change };
    for (const listener of this.#listeners) listener();
  }

  /** @param {() => void} listener */
  listen(listener) {
    this.#listeners.add(listener);
  }
}
