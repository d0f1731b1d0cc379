/**
 * @file A slider for each variable. While one is dragged its effect is only shown; letting go runs one SET.
 * @import {Variable} from "./types.js"
 */

import { camera } from "./camera.js";
import { perform } from "./connection.js";
import { find, make, roundStep, tidy } from "./dom.js";
import { preview, state } from "./events.js";

const panel = find("sliders");

/** @param {string} name */
function row(name) {
  const slider = make("input", { type: "range", ariaLabel: name });
  const box = make("input", { type: "text", ariaLabel: `Value of ${name}`, inputMode: "decimal" });
  slider.oninput = () => {
    box.value = slider.value;
    if (camera.heldBy === "gesture") camera.release();
    preview.send({ kind: "set", name, value: slider.value });
  };
  slider.onchange = () => {
    perform({ kind: "set", name, value: slider.value });
    preview.send(null);
  };
  // A slider that is let go where it began has no change to tell of.
  slider.onpointerup = slider.onpointercancel = () => setTimeout(() => preview.value && preview.send(null));
  box.onchange = async () => {
    await perform({ kind: "set", name, value: box.value });
    show();
  };
  return make("div", { title: name }, make("span", {}, name), slider, box);
}

/**
 * A slider runs from 0 to about twice the value that it was first given, and grows if it must.
 * @param {Element} element
 * @param {Variable} variable
 */
function showValue(element, { value }) {
  const [slider, box] = element.querySelectorAll("input");
  const [least, greatest, unit] = [slider.min, slider.max, slider.step].map(Number);
  const isOutside = value < least || value >= greatest || (value < 0 && value === least);
  if (!slider.step || (isOutside && value) || (value && Math.abs(value) < unit)) {
    const step = roundStep(Math.abs(value || 5) / 60);
    const far = tidy(Math.ceil((2 * Math.abs(value || 5)) / step) * step);
    Object.assign(slider, { min: value > 0 ? 0 : -far, max: value < 0 ? 0 : far, step });
  }
  slider.valueAsNumber = value;
  box.value = String(Number(value.toPrecision(8)));
}

function show() {
  const variables = state.value?.variables ?? [];
  const rows = [...panel.querySelectorAll("div")];
  if (rows.map(({ title }) => title).join() !== variables.map(({ name }) => name).join()) {
    panel.replaceChildren(...variables.map(({ name }) => row(name)));
  }
  panel.hidden = !variables.length;
  if (!preview.value) for (const [index, each] of variables.entries()) showValue(panel.children[index], each);
}

state.listen(show);
