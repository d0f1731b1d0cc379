/** @file Making and finding elements. Whatever a student or a deck wrote goes in as text, never as markup. */

const SVG = "http://www.w3.org/2000/svg";

/**
 * @template {Element} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [_kind]
 */
export function find(id, _kind) {
  return /** @type {T} */ (/** @type {unknown} */ (document.getElementById(id)));
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {(Node | string)[]} children
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function shape(tag, attributes = {}, ...children) {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * Show one of the server's drawings, in which it has escaped all text.
 * @param {Element} parent
 * @param {string} drawing
 */
export function showDrawing(parent, drawing) {
  parent.innerHTML = drawing;
}

/**
 * Fill a row of buttons, of which one is chosen. Those that stay keep the focus.
 * @param {HTMLElement} row
 * @param {{value: string, label: string, title?: string}[]} choices
 * @param {string} chosen
 * @param {(value: string) => void} choose
 */
export function showChoices(row, choices, chosen, choose) {
  while (row.children.length > choices.length) row.lastChild?.remove();
  choices.forEach(({ value, label, title }, index) => {
    const button = row.children[index] ?? row.appendChild(make("button", { type: "button" }));
    Object.assign(button, { textContent: label, title: title ?? "", onclick: () => choose(value) });
    button.ariaPressed = String(value === chosen);
  });
}

/**
 * Return a function that does some work, but never twice at once. Calls that come meanwhile are dropped, all but one.
 * @param {() => Promise<void>} work
 */
export function withoutQueueing(work) {
  let isRunning = false;
  let isDue = false;
  return async () => {
    isDue = true;
    if (isRunning) return;
    isRunning = true;
    try {
      while (isDue) {
        isDue = false;
        await work();
      }
    } finally {
      isRunning = false;
    }
  };
}

/**
 * Return a value without the noise of binary arithmetic.
 * @param {number} value
 */
export function tidy(value) {
  return Number(value.toPrecision(12));
}

/**
 * Return the least of 1, 2 or 5 times a power of ten that is no smaller than this.
 * @param {number} least
 */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return tidy(power * ([1, 2, 5].find((each) => each * power >= least) ?? 10));
}
