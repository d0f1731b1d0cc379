/** @file The two dividers between the parts of the page, which can be dragged or moved by the arrow keys. */

import { find } from "./dom.js";

const panes = find("panes");

for (const way of ["across", "down"]) {
  const divider = find(`split-${way}`);
  /** @param {number} wanted As a percentage. */
  const move = (wanted) => {
    const share = Math.min(80, Math.max(20, wanted));
    panes.style.setProperty(`--${way}`, `${share}%`);
    divider.ariaValueNow = share.toFixed(0);
  };
  divider.onpointerdown = (event) => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  };
  divider.onpointermove = ({ pointerId, clientX, clientY }) => {
    if (!divider.hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = panes.getBoundingClientRect();
    move(100 * (way === "across" ? (clientX - left) / width : (clientY - top) / height));
  };
  divider.onkeydown = ({ key }) => {
    const step = { ArrowLeft: -4, ArrowUp: -4, ArrowRight: 4, ArrowDown: 4 }[key];
    if (step) move(Number(divider.ariaValueNow) + step);
  };
}
