/**
 * @file What the parts of the page tell one another.
 * @import {Gesture, LogEntry, State} from "./types.js"
 */

/** @template T */
class Signal {
  /** @type {((value: T) => void)[]} */
  #listeners = [];

  /** @param {T} value */
  constructor(value) {
    this.value = value;
  }

  /** @param {(value: T) => void} listener */
  listen(listener) {
    this.#listeners.push(listener);
  }

  /** @param {T} value */
  send(value) {
    this.value = value;
    for (const listener of this.#listeners) listener(value);
  }
}

export const state = new Signal(/** @type {State | null} */ (null));
export const logged = new Signal(/** @type {LogEntry[]} */ ([]));
/** What long work is doing, or nothing. */
export const activity = new Signal("");
export const openTabs = new Signal(1);
/** A gesture that is under way, whose effect is shown but is not yet in the database. */
export const preview = new Signal(/** @type {Gesture | null} */ (null));
/** The node or member under the pointer, as "node A", with any direction; and whether that is in a matrix. */
export const pointed = new Signal({ owner: "", dof: "", isInMatrix: false });
/** The node or member that was clicked in the picture. */
export const picked = new Signal("");
/** The number of a command's picture that the student wants to see again. */
export const recalled = new Signal(0);
