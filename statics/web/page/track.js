/**
 * @file Something that is dragged along a picture, such as a load on its influence line. A slider moves it too.
 * @import {Track} from "./types.js"
 */

import { camera } from "./camera.js";
import { ask } from "./connection.js";
import { find, roundStep, showDrawing, withoutQueueing } from "./dom.js";

const slider = find("track-position", HTMLInputElement);
let shown = "";

const update = withoutQueueing(async () => {
  /** @type {{drawing: string, text: string} | null} */
  const found = await ask("track", { position: slider.valueAsNumber }).catch(() => null);
  showDrawing(find("dragged"), found?.drawing ?? "");
  find("track-text").textContent = found?.text ?? "";
});

/** @param {Track | null} track */
export function showTrack(track) {
  find("track").hidden = !track;
  find("dragged").replaceChildren();
  if (!track) return;
  const { name, least, greatest, start } = track;
  find("track-name").textContent = name;
  Object.assign(slider, { min: least, max: greatest, step: roundStep((greatest - least) / 500) });
  if (shown !== `${name} ${greatest}`) slider.valueAsNumber = start;
  shown = `${name} ${greatest}`;
  update();
}

/** @param {number} pixels Across the stage. */
export function dragTo(pixels) {
  if (!camera.sheet?.track) return;
  const { least, greatest, across } = camera.sheet.track;
  const share = ((pixels - camera.origin[0]) / camera.pixelsPerPoint - across[0]) / (across[1] - across[0]);
  slider.valueAsNumber = least + share * (greatest - least);
  update();
}

slider.oninput = update;
