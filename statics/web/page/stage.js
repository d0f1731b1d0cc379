/**
 * @file The picture on the stage, and the tabs that choose it.
 * @import {Sheet, State} from "./types.js"
 */

import { camera } from "./camera.js";
import { ask, showNotices, wordsOf } from "./connection.js";
import { find, shape, showChoices, showDrawing, withoutQueueing } from "./dom.js";
import { preview, recalled, state } from "./events.js";
import { drawGrid, drawMarks, marks } from "./marks.js";
import { showTrack } from "./track.js";

export const LOADS = "STRUCTURE";
/** The view of a picture that a command drew, which stays as it was drawn. */
const DRAWN = "drawn";
const KEY_PIXELS_PER_POINT = 1.4;

/** What the student has chosen to see. */
export const chosen = { view: sessionStorage.getItem("view") ?? LOADS, case: "", mode: 1, drawn: 0 };
const stage = find("stage");
const surface = find("sheet", SVGSVGElement);
/** @type {State | null} */
let last = null;
let lastLive = chosen.view;
let drawnFor = [0, 0];
let mayBeOutOfSight = false;
let isPaused = matchMedia("(prefers-reduced-motion: reduce)").matches;

/** @type {Promise<unknown>} */
let arrival = Promise.resolve();

/** Wait until any picture that is on its way has been painted. The eye is on that, so it goes first. */
export async function afterPicture() {
  await arrival;
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
}

/** Put the picture where the camera now has it. */
export function place() {
  for (const id of ["drawing", "dragged"]) find(id).setAttribute("transform", camera.transform);
  drawGrid();
  drawMarks();
}

function measure() {
  camera.size = [stage.clientWidth || 600, stage.clientHeight || 400];
}

/** @param {Sheet} sheet */
function show(sheet) {
  const [x, y, right, bottom] = sheet.bounds;
  const image = { href: sheet.image, x, y, width: right - x, height: bottom - y };
  if (sheet.image) find("drawing").replaceChildren(shape("image", image));
  else showDrawing(find("drawing"), sheet.drawing);
  find("title").textContent = sheet.title;
  find("caption").textContent = sheet.caption;
  find("pause").hidden = !sheet.moves;
  showNotices(find("notices"), sheet.notices);
  const { drawing = "", width = 0, height = 0 } = sheet.key ?? {};
  const key = find("key");
  showDrawing(key, drawing);
  key.setAttribute("viewBox", `0 0 ${width} ${height}`);
  key.setAttribute("height", String(height * KEY_PIXELS_PER_POINT));
  showTrack(sheet.track);
  measure();
  camera.take(sheet);
  marks.section = null;
  find("reading").hidden = true;
  place();
}

/** @param {string} text */
function showRefusal(text) {
  showNotices(find("notices"), [{ text, remedy: "", kind: "problem" }]);
  // The last picture must not pass for this one.
  for (const id of ["drawing", "dragged", "key"]) find(id).replaceChildren();
  find("caption").textContent = "";
}

function isInSight() {
  const spots = camera.sheet?.geometry?.points.map((point) => camera.project(point)) ?? [];
  return !spots.length || spots.some(([x, y]) => x > 0 && y > 0 && x < camera.size[0] && y < camera.size[1]);
}

export const redraw = withoutQueueing(async () => {
  const { view, drawn: number, mode } = chosen;
  if (view !== DRAWN && !state.value?.views.some(({ word }) => word === view)) return;
  measure();
  drawnFor = camera.size;
  const { framing, angles } = camera;
  const fields = { view, mode, framing, angles, case: chosen.case, preview: preview.value };
  try {
    const sheet = view === DRAWN ? ask("drawn", { number }) : ask("picture", fields);
    arrival = sheet.catch(() => {});
    show(await sheet);
  } catch (error) {
    if (find("banner").hidden) showRefusal(wordsOf(error));
  }
  if (mayBeOutOfSight && camera.heldBy && !isInSight()) fit();
  mayBeOutOfSight = false;
});

/** Tell whether the picture follows the model, and can be drawn from another side. */
export function isLive() {
  return chosen.view !== DRAWN;
}

/** After a pan or a zoom: move the picture at once, and have a structure drawn afresh if it must be. */
export function follow(mustRedraw = true) {
  place();
  if (mustRedraw && isLive() && camera.sheet?.geometry) redraw();
}

export function fit() {
  camera.release();
  camera.fit();
  follow();
}

function showTabs() {
  const { views = [], cases = [] } = state.value ?? {};
  const tabs = views.map(({ word, label, meaning }) => ({ value: word, label, title: meaning }));
  if (chosen.view === DRAWN) tabs.push({ value: DRAWN, label: "Picture", title: "As its command drew it" });
  showChoices(find("views"), tabs, chosen.view, (view) => choose({ view, mode: 1 }));
  const modes = Math.min(20, views.find(({ word }) => word === chosen.view)?.modes ?? 0);
  const numbers = Array.from({ length: modes }, (_, n) => ({ value: `${n + 1}`, label: n ? `${n + 1}` : "Mode 1" }));
  const isOfModel = chosen.view !== DRAWN && !state.value?.matrices.some(({ name }) => name === chosen.view);
  const named = isOfModel ? cases.map((name, n) => ({ value: name, label: n ? name : `Case ${name}` })) : [];
  if (modes) showChoices(find("cases"), numbers, String(chosen.mode), (mode) => choose({ mode: Number(mode) }));
  else showChoices(find("cases"), named, chosen.case, (name) => choose({ case: name }));
  showGallery(!tabs.length);
}

/** @param {boolean} isShown */
export function showGallery(isShown) {
  const hasPicture = find("views").childElementCount > 0;
  find("gallery").hidden = !isShown && hasPicture;
  find("bench").hidden = isShown || !hasPicture;
  find("examples").ariaPressed = String(!find("gallery").hidden);
}

/** @param {Partial<typeof chosen>} change */
export function choose(change) {
  const isAnother = (change.view ?? chosen.view) !== chosen.view;
  const wasDrawn = chosen.view === DRAWN;
  Object.assign(chosen, change);
  if (wasDrawn || chosen.view === DRAWN || (isAnother && camera.heldBy === "gesture")) camera.release();
  if (chosen.view !== DRAWN) {
    lastLive = chosen.view;
    sessionStorage.setItem("view", lastLive);
  }
  showTabs();
  redraw();
}

state.listen((now) => {
  if (!now) return;
  const before = last;
  last = now;
  const hasChanged = now.version !== before?.version;
  const hasDrawn = before !== null && now.drawn.number !== before.drawn.number;
  if (!hasChanged && !hasDrawn) return;
  if (now.family?.noun !== before?.family?.noun) camera.release();
  mayBeOutOfSight = true;
  if (now.currentCase !== before?.currentCase || !now.cases.includes(chosen.case)) chosen.case = now.currentCase;
  if (before && now.openCase !== before.openCase && now.cases.includes(now.openCase)) chosen.case = now.openCase;
  const live = now.views.find(({ word }) => word === lastLive);
  if (hasDrawn)
    choose({
      view: now.drawn.view || DRAWN,
      drawn: now.drawn.number,
      ...(now.drawn.view && { case: now.currentCase }),
    });
  else choose({ view: live?.word ?? LOADS, mode: Math.max(1, Math.min(chosen.mode, live?.modes ?? 1)) });
});
preview.listen(() => (chosen.view === DRAWN ? choose({ view: lastLive }) : redraw()));
recalled.listen((drawn) => choose({ view: DRAWN, drawn }));

new ResizeObserver(() => {
  measure();
  if (!camera.heldBy) camera.fit();
  follow(!camera.heldBy && camera.size.some((each, axis) => Math.abs(each / drawnFor[axis] - 1) > 0.08));
}).observe(stage);

function showPause() {
  find("pause").ariaPressed = String(isPaused);
  if (isPaused) surface.pauseAnimations();
  else surface.unpauseAnimations();
}

find("pause").onclick = () => {
  isPaused = !isPaused;
  showPause();
};
showPause();
