/**
 * @file The mouse, a finger and the keyboard on the stage.
 * @import {Spot} from "./types.js"
 */

import { camera } from "./camera.js";
import { perform } from "./connection.js";
import { find } from "./dom.js";
import { picked, preview, state } from "./events.js";
import { drawMarks, marks } from "./marks.js";
import { gridPointAt, hitAt, isSolid, placeOf } from "./places.js";
import { ownerOf, pointAt, pointAtNext, showStresses } from "./reading.js";
import { fit, follow, isLive, place } from "./stage.js";
import { addsNodes, chooseTool, endChain, tool, useTool } from "./tools.js";
import { dragTo } from "./track.js";

/** @typedef {{move: (spot: Spot, shift: Spot) => void, end?: (spot: Spot) => void, cancel?: () => void}} Drag */

const DEGREES_PER_PIXEL = 0.5;
const ZOOM_STEP = 1.3;

const stage = find("stage");
/** @type {Map<number, Spot>} Where each finger, or the mouse with a button down, now is. */
const down = new Map();
/** @type {Spot | null} Where a press began, until it becomes a drag. */
let pressed = null;
/** @type {Drag | null} */
let drag = null;
/** The pixels within which a node counts as hit. A finger needs more. */
let reach = 10;
/** Clicks are taken in order, each once the last has been answered. */
let clicks = Promise.resolve();

/**
 * @param {MouseEvent} event
 * @returns {Spot}
 */
function spotOf(event) {
  const { left, top } = stage.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

/** @param {Spot} spot */
function target(spot) {
  const geometry = camera.sheet?.geometry;
  if (!geometry) return { hit: null, where: null };
  const isReading = tool.name === "Select";
  const near = hitAt(spot, reach, isReading && geometry.runsAlongX);
  const hit = near && (!addsNodes() || near.distance < reach * 0.8) ? near : null;
  const point = addsNodes() ? gridPointAt(spot) : null;
  return { hit, where: hit ? placeOf(geometry, hit) : point && { point } };
}

/** @param {Spot} spot */
function hover(spot) {
  const { hit, where } = target(spot);
  marks.proposed = addsNodes() || (tool.name === "Load" && hit) ? (where?.point ?? null) : null;
  stage.classList.toggle("is-on-node", tool.name === "Select" && hit?.noun === "node" && !!camera.sheet?.isEditable);
  pointAt(hit, tool.name === "Select");
}

/** @param {Spot} spot */
function click(spot) {
  const { hit, where } = target(spot);
  if (tool.name !== "Select" && where && camera.sheet?.isEditable) clicks = clicks.then(() => useTool(where));
  else if (camera.sheet?.track) dragTo(spot[0]);
  else if (hit) {
    picked.send(ownerOf(hit));
    if (state.value?.family?.hasShapes && camera.sheet?.isEditable) showStresses(hit);
  }
  hover(spot);
}

/**
 * While a node is dragged, the database is left alone. Letting go runs one line, which is one step for UNDO.
 * @param {number} index
 * @returns {Drag}
 */
function nodeDrag(index) {
  const { nodes = [], points = [] } = camera.sheet?.geometry ?? {};
  const [node, from] = [nodes[index], points[index]];
  const finish = () => {
    [marks.hasGrid, marks.proposed] = [false, null];
    place();
    preview.send(null);
  };
  camera.hold("gesture");
  marks.hasGrid = true;
  pointAt(null);
  place();
  return {
    move(spot) {
      const point = gridPointAt(spot, from[1]);
      if (!point || point.join() === marks.proposed?.join()) return;
      marks.proposed = point;
      drawMarks();
      preview.send({ kind: "move", node, point });
    },
    end() {
      if (preview.value && marks.proposed?.join() !== from.join()) perform(preview.value);
      finish();
    },
    cancel: finish,
  };
}

/**
 * @param {Spot} from
 * @param {boolean} pans Whether the student has asked to pan, with Shift or another button.
 * @returns {Drag}
 */
function beginDrag(from, pans) {
  const hit = hitAt(from, reach);
  const isEditable = !pans && camera.sheet?.isEditable;
  if (isEditable && tool.name === "Select" && hit?.noun === "node") return nodeDrag(hit.index);
  if (isEditable && tool.name === "Member") {
    clicks = clicks.then(endChain);
    click(from);
    const end = (/** @type {Spot} */ spot) => {
      click(spot);
      clicks = clicks.then(endChain);
    };
    return { move: hover, end };
  }
  pointAt(null);
  if (!pans && camera.sheet?.track) return { move: ([x]) => dragTo(x) };
  if (!pans && isSolid() && isLive()) return { move: (_, [x, y]) => orbit(-x, y) };
  return { move: (_, shift) => pan(shift), end: () => follow(camera.sheet?.geometry?.isCut) };
}

/** @param {number[]} shift */
function pan(shift) {
  camera.pan(shift);
  follow(false);
}

/** @param {number[]} pixels */
function orbit(...pixels) {
  camera.orbit(pixels.map((each) => each * DEGREES_PER_PIXEL));
  follow();
}

/**
 * @param {number} factor
 * @param {number[]} [about]
 */
function zoom(factor, about) {
  camera.zoomBy(factor, about);
  follow();
}

function cancelDrag() {
  drag?.cancel?.();
  [drag, pressed] = [null, null];
}

stage.onpointerdown = (event) => {
  reach = event.pointerType === "touch" ? 20 : 10;
  stage.setPointerCapture(event.pointerId);
  down.set(event.pointerId, spotOf(event));
  if (down.size > 1) cancelDrag();
  else pressed = spotOf(event);
};

stage.onpointermove = (event) => {
  const [spot, before] = [spotOf(event), down.get(event.pointerId)];
  if (!before) return hover(spot);
  const other = [...down].find(([id]) => id !== event.pointerId)?.[1];
  if (pressed && Math.hypot(spot[0] - pressed[0], spot[1] - pressed[1]) < reach / 2) return;
  down.set(event.pointerId, spot);
  if (other) {
    const [was, is] = [before, spot].map(([x, y]) => Math.hypot(x - other[0], y - other[1]) || 1);
    camera.pan([(spot[0] - before[0]) / 2, (spot[1] - before[1]) / 2]);
    return zoom(is / was, [(spot[0] + other[0]) / 2, (spot[1] + other[1]) / 2]);
  }
  if (pressed) [drag, pressed] = [beginDrag(pressed, event.shiftKey || event.buttons > 1), null];
  drag?.move(spot, [spot[0] - before[0], spot[1] - before[1]]);
};

stage.onpointerup = (event) => {
  down.delete(event.pointerId);
  if (pressed && event.button === 0) click(pressed);
  else if (pressed) endChain();
  drag?.end?.(spotOf(event));
  [drag, pressed] = [null, null];
};

stage.onpointercancel = (event) => {
  down.delete(event.pointerId);
  cancelDrag();
};

stage.onpointerleave = (event) => {
  marks.proposed = null;
  // A finger's reading stays until the next touch.
  if (event.pointerType !== "touch") pointAt(null);
};

stage.oncontextmenu = (event) => event.preventDefault();

stage.addEventListener(
  "wheel",
  (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
    zoom(ZOOM_STEP ** Math.max(-1, Math.min(1, -pixels / 120)), spotOf(event));
  },
  { passive: false },
);

/** @type {Record<string, () => void>} */
const KEYS = {
  "+": () => zoom(ZOOM_STEP),
  "=": () => zoom(ZOOM_STEP),
  "-": () => zoom(1 / ZOOM_STEP),
  0: fit,
  "]": () => pointAtNext(1),
  Enter: () => showStresses(),
  "[": () => pointAtNext(-1),
  Escape: () => (drag ? cancelDrag() : tool.start ? endChain() : chooseTool("Select")),
};
/** @type {Record<string, Spot>} */
const ARROWS = { ArrowLeft: [30, 0], ArrowRight: [-30, 0], ArrowUp: [0, 30], ArrowDown: [0, -30] };

stage.onkeydown = (event) => {
  const arrow = ARROWS[event.key];
  if (event.metaKey || (event.ctrlKey && !event.altKey) || !(arrow || KEYS[event.key])) return;
  event.preventDefault();
  if (!arrow) return KEYS[event.key]();
  if (event.shiftKey && isSolid() && isLive()) return orbit(arrow[0], -arrow[1]);
  pan(arrow);
  follow(camera.sheet?.geometry?.isCut);
};

find("zoom-in").onclick = KEYS["+"];
find("zoom-out").onclick = KEYS["-"];
find("fit").onclick = fit;
