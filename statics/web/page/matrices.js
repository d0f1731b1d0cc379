/**
 * @file The list of matrices, the five steps of the method, and the matrix that is on show.
 * @import {MatrixWindow} from "./types.js"
 */

import { ask, runLines, showNotices, wordsOf } from "./connection.js";
import { find, make, withoutQueueing } from "./dom.js";
import { picked, pointed, preview, state } from "./events.js";
import { afterPicture } from "./stage.js";
import { replace, showTable } from "./table.js";

const LIST = " list";
/** In a large matrix, the pixels of a cell and of the headings: down, and across. */
const [CELL, HEADINGS] = [
  [24, 104],
  [38, 130],
];
/** No browser scrolls much further than this. */
const MOST_PIXELS = 8e6;
/** A matrix with more rows or columns than this moves to a node or a member only when that is clicked. */
const MOST_SOUGHT = 6000;

const [scroller, extent, choice] = [find("scroller"), find("extent"), find("matrix-choice", HTMLSelectElement)];
/** The student's choice. Until there is one, it is [A] or else the nodes. */
let wanted = sessionStorage.getItem("matrix") ?? "";
let shown = { name: "", size: [0, 0], isWhole: true };
let seek = "";
let version = 0;

function name() {
  const names = [LIST, ...(state.value?.matrices.map((each) => each.name) ?? [])];
  return [wanted, "AE", "A"].find((each) => names.includes(each)) ?? LIST;
}

/** @param {string} chosen */
function choose(chosen) {
  wanted = chosen;
  sessionStorage.setItem("matrix", wanted);
  showChoice();
  refresh();
}

function showList() {
  const matrices = state.value?.matrices ?? [];
  const rows = matrices.map(({ name, size, meaning, isStale }) => {
    const button = make("button", { type: "button", id: `list-${name}`, onclick: () => choose(name) }, name);
    const words = make("td", { className: "words" }, meaning, isStale ? " (out of date)" : "");
    return make("tr", {}, make("th", { scope: "row" }, button), make("td", {}, size), words);
  });
  replace(make("tbody", {}, ...rows));
  find("matrix-title").textContent = matrices.length ? "The matrices in the database" : "There are no matrices yet";
  showNotices(find("matrix-notices"), []);
  setExtent({ name: LIST, size: [0, 0], isWhole: true });
}

/** @param {typeof shown} now */
function setExtent(now) {
  if (now.name !== shown.name) scroller.scrollTo(0, 0);
  shown = now;
  const [height, width] = now.size.map((count, axis) => Math.min(MOST_PIXELS, HEADINGS[axis] + count * CELL[axis]));
  extent.className = now.isWhole ? "" : "windowed";
  Object.assign(extent.style, now.isWhole ? { height: "", width: "" } : { height: `${height}px`, width: `${width}px` });
}

/** Return, down and across: how far the scroller can go, and the rows and columns that fit. */
function room() {
  const seen = [scroller.clientHeight, scroller.clientWidth];
  const travel = [scroller.scrollHeight - seen[0], scroller.scrollWidth - seen[1]];
  return { travel, count: seen.map((pixels, axis) => Math.max(1, Math.floor((pixels - HEADINGS[axis]) / CELL[axis]))) };
}

const refresh = withoutQueueing(async () => {
  await afterPicture();
  if (name() === LIST || find("matrices").hidden) return showList();
  const { travel, count } = room();
  const spare = shown.size.map((size, axis) => (shown.name === name() ? Math.max(0, size - count[axis]) : 0));
  const first = [scroller.scrollTop, scroller.scrollLeft].map((at, axis) =>
    Math.round((at / (travel[axis] || 1)) * spare[axis]),
  );
  const fields = { name: name(), first, count, seek, preview: preview.value };
  seek = "";
  try {
    /** @type {MatrixWindow} */
    const part = await ask("matrix", fields);
    showTable(fields.name, part);
    find("matrix-title").textContent = part.title;
    showNotices(find("matrix-notices"), part.notices);
    setExtent({ name: fields.name, size: part.size, isWhole: part.isWhole });
    const [top, left] = part.first.map((index, axis) => (index / (spare[axis] || 1)) * travel[axis]);
    if (fields.seek) scroller.scrollTo({ top, left });
  } catch (error) {
    if (!find("banner").hidden) return;
    replace();
    showNotices(find("matrix-notices"), [{ text: wordsOf(error), remedy: "", kind: "problem" }]);
  }
});

/** @param {number} index */
function madeBy(index) {
  const made = state.value?.steps[index].matrix ?? "";
  // In a determinate structure EQ holds the inverse, whereas AE is always [A].
  return index === 0 ? made.replace("EQ", "AE") : made;
}

/** @param {number} index */
async function takeStep(index) {
  if (!madeBy(index)) await runLines(`ANALYSE UPTO=${index + 1}`);
  if (madeBy(index)) choose(madeBy(index));
}

function showChoice() {
  const { matrices = [], steps = [], family } = state.value ?? {};
  const options = matrices.map(({ name, meaning }) => make("option", { value: name, title: meaning }, name));
  choice.replaceChildren(new Option("List", LIST), ...options);
  choice.value = name();
  const row = find("steps");
  for (const [index, step] of steps.entries()) {
    const button = row.children[index] ?? row.appendChild(make("button", { type: "button" }, step.symbol));
    const title = `${step.matrix ? "Show" : "Take"} step ${index + 1}: the ${step.name} ${step.symbol}`;
    Object.assign(button, { title, disabled: !family, onclick: () => takeStep(index) });
    button.className = step.matrix ? "done" : "";
    button.ariaPressed = String(madeBy(index) === name());
  }
}

/** @param {string} owner */
function bringIntoView(owner) {
  seek = shown.isWhole ? "" : owner;
  if (seek) refresh();
}

state.listen((now) => {
  if (now?.version === version) return;
  version = now?.version ?? 0;
  afterPicture().then(showChoice);
  refresh();
});
preview.listen(refresh);
picked.listen(bringIntoView);
pointed.listen(
  ({ owner, isInMatrix }) => !isInMatrix && Math.max(...shown.size) <= MOST_SOUGHT && bringIntoView(owner),
);
choice.onchange = () => choose(choice.value);
scroller.onscroll = () => shown.isWhole || refresh();
new ResizeObserver(() => state.value && (shown.name !== name() || !shown.isWhole) && refresh()).observe(scroller);
