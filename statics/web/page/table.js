/**
 * @file A window on a matrix as a table, whose rows and columns are linked to the picture.
 * @import {Heading, MatrixWindow} from "./types.js"
 */

import { perform } from "./connection.js";
import { find, make } from "./dom.js";
import { pointed, state } from "./events.js";
import { chosen } from "./stage.js";

const table = find("matrix", HTMLTableElement);
/** @type {MatrixWindow | null} */
let shown = null;

/**
 * @param {HTMLElement} element
 * @param {Heading} heading
 */
function link(element, { owner, dof }) {
  element.onpointerenter = () => pointed.send({ owner, dof, isInMatrix: true });
  element.addEventListener("focusin", () => pointed.send({ owner, dof, isInMatrix: true }));
}

/**
 * Show a row's free body and, if it is an equation of equilibrium, write that out.
 * @param {Heading} heading
 */
async function explain({ owner, dof }) {
  const [noun, name] = owner.split(" ");
  const lines = [`FREEBD ${noun.toUpperCase()}=${name}`, ...(dof ? [`EQUATION NODE=${name} DIR=${dof}`] : [])];
  const shownCase = chosen.case;
  for (const line of lines) await perform({ kind: "explain", line, case: shownCase });
}

/**
 * @param {string} name
 * @param {MatrixWindow} part
 * @param {number} row
 * @param {number} column
 */
function editable(name, { cells, exact, first, rows, columns }, row, column) {
  const [rounded, whole] = [cells[row][column], exact?.[row][column] ?? ""];
  const input = make("input", { value: rounded, ariaLabel: `${rows[row].text}, ${columns[column].text}` });
  input.id = `cell-${first[0] + row}-${first[1] + column}`;
  input.onfocus = () => {
    input.value = whole;
    input.select();
  };
  const commit = () => {
    const value = input.value;
    input.value = document.activeElement === input ? whole : rounded;
    if (value !== whole) perform({ kind: "modify", name, row: first[0] + row, column: first[1] + column, value });
  };
  input.onblur = commit;
  input.onkeydown = ({ key }) => {
    if (key === "Escape") input.value = whole;
    if (key === "Enter") commit();
  };
  return input;
}

/** @param {string} text */
function stacked(text) {
  return text.length > 8 ? text.replace(/^(member|support|node) (?=\S+ )/, "$1\n").replace(" (", "\n(") : text;
}

/**
 * @param {string} name
 * @param {MatrixWindow} part
 */
export function showTable(name, part) {
  const heads = part.columns.map((heading) => {
    const head = make("th", { scope: "col" }, stacked(heading.text));
    link(head, heading);
    return head;
  });
  const rows = part.rows.map((heading, row) => {
    const explains = heading.owner && state.value?.family && !part.exact;
    const button = make("button", { type: "button", id: `row-${part.first[0] + row}` }, heading.text);
    const cells = part.cells[row].map((text, column) =>
      make("td", { className: text === "0" ? "zero" : "" }, part.exact ? editable(name, part, row, column) : text),
    );
    const element = make("tr", {}, make("th", { scope: "row" }, explains ? button : heading.text), ...cells);
    if (explains) element.onclick = () => explain(heading);
    link(element, heading);
    return element;
  });
  replace(make("thead", {}, make("tr", {}, make("td"), ...heads)), make("tbody", {}, ...rows));
  shown = part;
  light();
}

/**
 * Put other rows in the table. What had the focus keeps it, and keeps what was being typed.
 * @param {Node[]} parts
 */
export function replace(...parts) {
  const old = table.contains(document.activeElement) ? document.activeElement : null;
  const isTyping = old instanceof HTMLInputElement && old.value !== shownExactly(old);
  if (old instanceof HTMLInputElement) old.onblur = null;
  shown = null;
  table.replaceChildren(...parts);
  const again = old && document.getElementById(old.id);
  again?.focus({ preventScroll: true });
  if (isTyping && again instanceof HTMLInputElement) again.value = old.value;
}

/** @param {HTMLInputElement} input */
function shownExactly({ id }) {
  const [row, column] = id
    .split("-")
    .slice(1)
    .map((index, axis) => Number(index) - (shown?.first[axis] ?? 0));
  return shown?.exact?.[row]?.[column];
}

/** Light what belongs to the node or member that is pointed at. Where that is rows and columns too, it is a block. */
function light() {
  if (!shown) return;
  const { owner, dof, isInMatrix } = pointed.value;
  const [rows, columns] = [shown.rows, shown.columns].map((headings) =>
    headings.map((each) => owner !== "" && each.owner === owner && (!dof || each.dof === dof)),
  );
  const isBlock = rows.includes(true) && columns.includes(true) && !dof && owner.startsWith("member");
  for (const [row, element] of [...table.rows].entries()) {
    for (const [column, cell] of [...element.cells].entries()) {
      const [inRow, inColumn] = [rows[row - 1] ?? false, columns[column - 1] ?? false];
      cell.classList.toggle("lit", isBlock && row && column ? inRow && inColumn : inRow || inColumn);
    }
  }
  if (isInMatrix || !shown.isWhole || !owner) return;
  for (const end of [/** @type {const} */ ("lastIndexOf"), /** @type {const} */ ("indexOf")]) {
    const [row, column] = [rows[end](true), columns[end](true)];
    if (row >= 0 || column >= 0) reveal(table.rows[row + 1].cells[column + 1], row >= 0, column >= 0);
  }
}

/**
 * @param {HTMLElement} cell
 * @param {boolean} down
 * @param {boolean} across
 */
function reveal(cell, down, across) {
  const scroller = find("scroller");
  const [box, own] = [scroller, cell].map((each) => each.getBoundingClientRect());
  const corner = table.rows[0].cells[0].getBoundingClientRect();
  const [bottom, right] = [box.top + scroller.clientHeight, box.left + scroller.clientWidth];
  if (down) scroller.scrollTop += Math.min(own.top - corner.bottom, Math.max(0, own.bottom - bottom));
  if (across) scroller.scrollLeft += Math.min(own.left - corner.right, Math.max(0, own.right - right));
}

pointed.listen(light);
table.onpointerleave = () => pointed.send({ owner: "", dof: "", isInMatrix: true });
table.addEventListener("focusout", () => pointed.send({ owner: "", dof: "", isInMatrix: true }));
