/** @file The line that the student types: its history, completion and hints, and the way to stop a command. */

import { act, ask } from "./connection.js";
import { find, make, withoutQueueing } from "./dom.js";
import { activity, state } from "./events.js";

/** @typedef {{text: string, back: number, meaning: string}} Offer */

const line = find("line", HTMLTextAreaElement);
const list = find("offers");
/** @type {string[]} */
let history = [];
let recalling = { index: 0, typed: "" };
let usage = "";
/** The completions on show, and the text on either side of the caret that they are for. */
let menu = { offers: /** @type {Offer[]} */ ([]), chosen: -1, before: "", after: "" };

function takesCommands() {
  return ["command", "step"].includes(state.value?.prompt.kind ?? "");
}

function show() {
  const prompt = state.value?.prompt;
  const hint = takesCommands() && line.value ? usage : "";
  find("message").textContent = prompt?.message ?? "";
  find("advice").textContent = find("advice").title = activity.value || hint || (prompt?.advice ?? "");
  find("stop").hidden = !activity.value && (prompt?.kind ?? "command") === "command";
  find("next").hidden = prompt?.kind !== "step";
}

/**
 * @param {string} text
 * @returns {Promise<{offers: Offer[], usage: string}>}
 */
async function completions(text) {
  const none = { offers: [], usage: "" };
  return takesCommands() && text.length < 2000 ? ask("complete", { text }).catch(() => none) : none;
}

const updateUsage = withoutQueueing(async () => {
  usage = (await completions(line.value)).usage;
  show();
});

/** @param {string} text */
function setLine(text, caret = text.length) {
  if (line.value !== text) {
    line.value = text;
    line.setSelectionRange(caret, caret);
  }
  line.rows = Math.min(6, text.split("\n").length);
  if (text.length < 100_000) sessionStorage.setItem("line", text);
  updateUsage();
}

function closeMenu() {
  menu.offers = [];
  list.hidden = true;
  line.removeAttribute("aria-activedescendant");
}

/** @param {number} index */
function choose(index) {
  menu.chosen = (index + menu.offers.length) % menu.offers.length;
  const { text, back } = menu.offers[menu.chosen];
  const start = menu.before.slice(0, menu.before.length - back) + text;
  setLine(start + menu.after, start.length);
  for (const [place, option] of [...list.children].entries()) option.ariaSelected = String(place === menu.chosen);
  list.children[menu.chosen].scrollIntoView({ block: "nearest" });
  line.setAttribute("aria-activedescendant", `offer-${menu.chosen}`);
}

async function complete() {
  const [before, after] = [line.value.slice(0, line.selectionStart), line.value.slice(line.selectionStart)];
  const { offers } = await completions(before);
  if (!offers.length || line.value !== before + after) return;
  menu = { offers, chosen: -1, before, after };
  list.replaceChildren(
    ...offers.map(({ text, meaning }, index) => {
      const option = make("div", { id: `offer-${index}`, role: "option" }, text, make("span", {}, meaning));
      option.onpointerdown = (event) => {
        event.preventDefault();
        choose(index);
        closeMenu();
      };
      return option;
    }),
  );
  list.hidden = false;
  choose(0);
  if (offers.length === 1) closeMenu();
}

/**
 * As at the terminal, only lines that begin with what has been typed come back.
 * @param {number} step
 */
function recall(step) {
  if (recalling.index >= history.length) recalling.typed = line.value;
  const start = recalling.typed.toUpperCase();
  let index = recalling.index + step;
  while (history[index] !== undefined && !history[index].toUpperCase().startsWith(start)) index += step;
  if (index < 0) return;
  recalling.index = Math.min(index, history.length);
  setLine(history[index] ?? recalling.typed);
}

async function enter() {
  const text = line.value;
  if (takesCommands() && text.trim() && text !== history.at(-1)) history.push(text);
  recalling = { index: history.length, typed: "" };
  setLine("");
  const wasRefused = (await act("enter", { text })) === undefined;
  if (wasRefused && !line.value) setLine(text);
}

function stop() {
  act("stop", {});
  line.focus();
}

line.onkeydown = (event) => {
  const { key, shiftKey } = event;
  const isOpen = menu.offers.length > 0;
  const step = key === "ArrowUp" || shiftKey ? -1 : 1;
  const isArrow = key === "ArrowUp" || key === "ArrowDown";
  if (event.isComposing || key === "Shift") return;
  if (isOpen && (isArrow || key === "Tab")) choose(menu.chosen + step);
  // On an empty line Tab moves on, so that the keyboard is never trapped here.
  else if (key === "Tab" && !shiftKey && line.value && takesCommands()) complete();
  else if (isArrow && (line.rows === 1 || recalling.index < history.length)) recall(step);
  else if (key === "Escape" && isOpen) closeMenu();
  else if (key === "Escape") setLine("");
  else if (key === "c" && event.ctrlKey && line.selectionStart === line.selectionEnd && !find("stop").hidden) stop();
  else {
    closeMenu();
    if (key !== "Enter" || shiftKey) return;
    enter();
  }
  event.preventDefault();
};
line.oninput = () => {
  recalling.index = history.length;
  setLine(line.value);
};
line.onblur = closeMenu;
find("stop").onclick = stop;
find("next").onclick = () => act("enter", { text: "" });
find("skip").onclick = () => line.focus();
activity.listen(show);

let hasHistory = false;
state.listen(async () => {
  show();
  if (hasHistory) return;
  hasHistory = true;
  history = [.../** @type {string[]} */ (await ask("history").catch(() => [])), ...history];
  recalling.index = history.length;
});
line.value = sessionStorage.getItem("line") ?? "";
line.focus();
