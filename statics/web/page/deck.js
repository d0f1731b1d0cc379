/**
 * @file The editor, in which a deck is opened, changed, run, stepped through and saved.
 * @import {Deck} from "./types.js"
 */

import { act, ask, wordsOf } from "./connection.js";
import { find, make, showChoices } from "./dom.js";
import { state } from "./events.js";

const LINE_HEIGHT = 20;
const text = find("deck-text", HTMLTextAreaElement);
const name = find("deck-name", HTMLInputElement);
const choice = find("deck-choice", HTMLSelectElement);
/** The deck as it was last opened or saved. */
let kept = /** @type {Deck} */ ({ name: name.value, text: "", stamp: "" });
let hasListed = false;

function isChanged() {
  return text.value !== kept.text;
}

/** Keep the text through a reload. */
function remember() {
  try {
    sessionStorage.setItem("deck", JSON.stringify({ kept, name: name.value, text: text.value }));
  } catch {
    // A deck that is too long for the browser to keep is still guarded by the question on leaving.
  }
}

/** @param {string} words */
function say(words) {
  find("deck-status").textContent = words;
}

/** @param {() => Promise<void>} work */
function reporting(work) {
  return () => work().catch((error) => say(wordsOf(error)));
}

/** @param {Deck} deck */
function take(deck) {
  [text.value, name.value] = [deck.text, deck.name];
  text.setSelectionRange(0, 0);
  text.scrollTop = 0;
  kept = { ...deck, text: text.value };
  remember();
  say("Run and Step take the deck in which the cursor stands.");
}

async function list() {
  /** @type {{files: string[], examples: {label: string, title: string}[], first: string}} */
  const { files, examples, first } = await ask("decks");
  const own = files.map((file) => new Option(file, `open:${file}`));
  const shipped = examples.map(({ label, title }) => new Option(`${label}: ${title.slice(0, 70)}`, `example:${label}`));
  choice.replaceChildren(
    new Option("Open…", ""),
    new Option("All that I have done so far", "record:"),
    make("optgroup", { label: "In this folder" }, ...own),
    make("optgroup", { label: "Examples" }, ...shipped),
  );
  if (first && !hasListed && !text.value) take(await ask("open", { name: first }));
  hasListed = true;
}

choice.onchange = reporting(async () => {
  const [question, ...rest] = choice.value.split(":");
  choice.value = "";
  if (!question || (isChanged() && !confirm(`Your changes to ${name.value} are not saved. Drop them?`))) return;
  const fields = { open: { name: rest.join(":") }, example: { label: rest[0] } }[question];
  take(await ask(question, fields));
});

find("deck-save").onclick = reporting(async () => {
  const deck = { name: name.value, text: text.value, stamp: name.value === kept.name ? kept.stamp : "" };
  /** @type {{isSaved: boolean, stamp: string}} */
  let result = await ask("save", deck);
  const why = deck.stamp ? "has been changed elsewhere since you opened it" : "exists already";
  if (!result.isSaved && confirm(`${deck.name} ${why}. Replace it?`)) {
    result = await ask("save", { ...deck, stamp: result.stamp });
  }
  if (!result.isSaved) return say("Not saved. Choose another name.");
  kept = { ...deck, stamp: result.stamp };
  remember();
  say(`Saved as ${deck.name}.`);
  await list();
});

/** @param {boolean} isStepped */
function run(isStepped) {
  const line = text.value.slice(0, text.selectionStart).split("\n").length - 1;
  if (state.value?.prompt.kind === "step") act("enter", { text: isStepped ? "" : "GO" });
  else act("run", { name: name.value, text: text.value, line, isStepped });
  if (isStepped) find("line").focus();
}

/** Mark the line that is to run next. */
function showLine() {
  const { deck, line = 0 } = state.value?.prompt ?? {};
  find("deck-line").hidden = deck !== name.value.trim();
  find("deck-line").style.top = `${(line - 1) * LINE_HEIGHT - text.scrollTop}px`;
}

/** @param {string} shown */
function showPane(shown) {
  const tabs = ["Matrices", "Deck"].map((label) => ({ value: label, label }));
  showChoices(find("data-tabs"), tabs, shown, showPane);
  find("deck").hidden = shown !== "Deck";
  for (const id of ["matrices", "steps", "matrix-choice"]) find(id).hidden = shown === "Deck";
  if (shown === "Deck") reporting(list)();
}

find("deck-run").onclick = () => run(false);
find("deck-step").onclick = () => run(true);
text.oninput = name.oninput = () => {
  remember();
  say(isChanged() ? "Not saved yet." : "");
};
text.onscroll = showLine;
state.listen((now) => {
  const line = now?.prompt.deck === name.value.trim() ? (now.prompt.line ?? 0) : 0;
  if (line) text.scrollTop = line * LINE_HEIGHT - text.clientHeight / 2;
  showLine();
});
addEventListener("beforeunload", (event) => isChanged() && event.preventDefault());

const earlier = JSON.parse(sessionStorage.getItem("deck") ?? "null");
if (earlier) [kept, name.value, text.value] = [earlier.kept, earlier.name, earlier.text];
showPane("Matrices");
