/**
 * @file The line to the program.
 * @import {Gesture, Notice} from "./types.js"
 */

import { find, make } from "./dom.js";
import { activity, logged, openTabs, state } from "./events.js";

const KEPT = "Your work is saved: start statics again in the same folder, and type RESUME.";
const LETTER_WIDTH = 7.9;

/** @type {Map<number, {resolve: (answer: never) => void, reject: (error: Error) => void}>} */
const waiting = new Map();
/** @type {WebSocket} */
let socket;
let asked = 0;
let mostBytes = Infinity;
let hasEnded = false;

export function connect() {
  socket = new WebSocket(new URL("socket", location.href.replace(/^http/, "ws")));
  socket.onmessage = (event) => receive(JSON.parse(event.data));
  socket.onclose = () => {
    for (const { reject } of waiting.values()) reject(new Error("statics has stopped."));
    waiting.clear();
    activity.send("");
    const banner = find("banner");
    const text = hasEnded ? `The workbench was closed. ${KEPT}` : `statics does not answer. If it has stopped: ${KEPT}`;
    if (banner.textContent !== text) banner.textContent = text;
    banner.hidden = false;
    if (!hasEnded) setTimeout(connect, 2000);
  };
}

/** @param {ReturnType<typeof JSON.parse>} message */
function receive(message) {
  if ("id" in message) {
    const asker = waiting.get(message.id);
    waiting.delete(message.id);
    if ("error" in message) asker?.reject(new Error(message.error));
    else asker?.resolve(/** @type {never} */ (message.answer));
  }
  if ("hello" in message) {
    mostBytes = message.hello;
    find("banner").hidden = true;
    find("log").replaceChildren();
  }
  if ("log" in message) logged.send(message.log);
  if ("state" in message) state.send(message.state);
  if ("activity" in message) activity.send(message.activity);
  if ("tabs" in message) openTabs.send(message.tabs);
  hasEnded ||= "ended" in message;
}

/**
 * @template T
 * @param {string} question
 * @param {object} fields
 * @returns {Promise<T>}
 */
export function ask(question, fields = {}) {
  const id = ++asked;
  const text = JSON.stringify({ id, ask: question, ...fields });
  return new Promise((resolve, reject) => {
    if (socket.readyState !== WebSocket.OPEN) return reject(new Error("statics has stopped, so that was not done."));
    if (new Blob([text]).size >= mostBytes) {
      return reject(new Error("That is too long to send. Put it in a file, and run that with SUBMIT F=."));
    }
    waiting.set(id, { resolve, reject });
    socket.send(text);
  });
}

/** @param {unknown} error */
export function wordsOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/**
 * Ask for something that writes in the log, where any refusal goes too.
 * @template T
 * @param {string} question
 * @param {object} fields
 * @returns {Promise<T | undefined>} Undefined if it was refused.
 */
export async function act(question, fields) {
  try {
    return await ask(question, { ...fields, width: Math.floor((find("log").clientWidth - 20) / LETTER_WIDTH) });
  } catch (error) {
    logged.send([{ kind: "error", text: wordsOf(error) }]);
    return undefined;
  }
}

/**
 * @param {Gesture} gesture
 * @returns {Promise<{isDone: boolean, node: string} | undefined>}
 */
export function perform(gesture) {
  return act("gesture", { gesture });
}

/** @param {string[]} lines */
export function runLines(...lines) {
  return perform({ kind: "lines", lines });
}

/**
 * Show notices, each with a button for the line that it offers.
 * @param {HTMLElement} parent
 * @param {Notice[]} notices
 */
export function showNotices(parent, notices) {
  const signature = JSON.stringify(notices);
  if (parent.dataset.shown === signature) return;
  parent.dataset.shown = signature;
  parent.replaceChildren(
    ...notices.map(({ text, remedy, kind }) => {
      const offer = remedy ? [make("button", { type: "button", onclick: () => runLines(remedy) }, remedy)] : [];
      return make("p", { className: `notice ${kind}` }, kind === "warning" ? `Warning: ${text}` : text, ...offer);
    }),
  );
  // What scrolls must be within the keyboard's reach.
  parent.tabIndex = notices.length ? 0 : -1;
}

/** Tell whether any question is still to be answered. */
export function isWaiting() {
  return waiting.size > 0;
}
