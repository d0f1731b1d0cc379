/**
 * @file What the page draws under and over a picture: the snapping grid, and whatever is pointed at or proposed.
 * @import {Point} from "./types.js"
 */

import { camera } from "./camera.js";
import { find, shape, tidy } from "./dom.js";
import { pointed } from "./events.js";
import { coordinates, grid, gridStep, isSolid } from "./places.js";

const MOST_LINES = 150;

export const marks = {
  hasGrid: false,
  /** @type {Point | null} The section that is being read. */
  section: null,
  /** @type {Point | null} Where a click would put a node, or a load. */
  proposed: null,
  /** @type {Point | null} Where the next member would begin. */
  start: null,
};

/** @param {Point[]} points */
function path(...points) {
  return `M${points.map((point) => camera.project(point).slice(0, 2).join(" ")).join(" ")}`;
}

/** Return the corners of the grid: the whole stage, or in perspective a patch round the structure. */
function gridCorners() {
  const geometry = camera.sheet?.geometry;
  if (!geometry) return null;
  if (!isSolid()) return [camera.unproject([0, camera.size[1]], 2, 0), camera.unproject([camera.size[0], 0], 2, 0)];
  const { centre, distance } = geometry.viewpoint;
  const level = geometry.axes.includes("Y") ? grid.level : 0;
  return [-1, 1].map((side) => [centre[0] + (side * distance) / 5, level, centre[2] + (side * distance) / 5]);
}

function gridLines() {
  const [low, high] = gridCorners() ?? [];
  if (!low || !high) return [];
  const step = gridStep();
  const lines = ["", ""];
  const numbers = [];
  for (const axis of [0, isSolid() ? 2 : 1]) {
    const count = (high[axis] - low[axis]) / step;
    const every = Math.ceil(44 / (step * camera.pixelsPerLength));
    for (let n = Math.ceil(low[axis] / step); n * step <= high[axis] && count < MOST_LINES; n++) {
      const [from, to] = [low, high].map((end) => /** @type {Point} */ (end.with(axis, n * step)));
      lines[n ? 0 : 1] += path(from, to);
      const [x, y] = camera.project(from);
      const isNumbered = n % every === 0 && camera.sheet?.geometry?.axes.includes("XYZ"[axis]);
      if (isNumbered) numbers.push(shape("text", { x: x + 3, y: y - 3 }, String(tidy(n * step))));
    }
  }
  return [shape("path", { d: lines[0] }), shape("path", { d: lines[1], class: "axis" }), ...numbers];
}

/**
 * An arrow for a force or a movement along an axis, or an arc for a moment or a rotation about one.
 * @param {Point} point
 * @param {string} dof
 */
function direction(point, dof) {
  const axis = "XYZ".indexOf(dof[1]);
  const reach = 46 / camera.pixelsPerLength;
  /** @type {(along: number, turn: number, radius: number) => Point} */
  const beside = (along, turn, radius) => {
    const offsets = [along, radius * Math.cos(turn), radius * Math.sin(turn)];
    return /** @type {Point} */ (point.map((each, index) => each + offsets[(index - axis + 3) % 3]));
  };
  const turns = Array.from({ length: 25 }, (_, index) => index / 5 - 1);
  const line = dof[0] === "F" ? [point, beside(reach, 0, 0)] : turns.map((turn) => beside(0, turn, reach / 1.7));
  const [before, [x, y]] = line.slice(-2).map((each) => camera.project(each));
  const angle = Math.atan2(y - before[1], x - before[0]);
  const [left, right] = [-0.5, 0.5].map((side) => [x - 10 * Math.cos(angle + side), y - 10 * Math.sin(angle + side)]);
  return shape("path", { d: `${path(...line)}M${left} ${x},${y} ${right}`, class: "direction" });
}

/**
 * @param {Point} point
 * @param {number} r
 * @param {string} look
 */
function ring(point, r, look) {
  const [cx, cy] = camera.project(point);
  return shape("circle", { cx, cy, r, class: look });
}

function lit() {
  const { nodes = [], points = [], members = [], ends = [] } = camera.sheet?.geometry ?? {};
  const { owner, dof } = pointed.value;
  const [noun, name] = owner.split(" ");
  const [point, joined] = [points[nodes.indexOf(name)], ends[members.indexOf(name)]];
  if (noun === "member" && joined)
    return [shape("path", { d: path(...joined.map((n) => points[n])), class: "member" })];
  return noun === "node" && point ? [ring(point, 9, "node"), ...(dof ? [direction(point, dof)] : [])] : [];
}

export function drawMarks() {
  const { section, proposed, start } = marks;
  const parts = lit();
  if (section && camera.sheet?.geometry) {
    const x = camera.project(section)[0];
    if (camera.sheet.geometry.runsAlongX) parts.push(shape("path", { d: `M${x} 0V${camera.size[1]}`, class: "guide" }));
    parts.push(ring(section, 5, "dot"));
  }
  if (start && proposed) parts.push(shape("path", { d: path(start, proposed), class: "proposed" }));
  if (start) parts.push(ring(start, 5, "dot"));
  if (proposed) {
    const [x, y] = camera.project(proposed);
    parts.push(ring(proposed, 5, "dot"), shape("text", { x: x + 12, y: y - 12 }, coordinates(proposed)));
  }
  find("marks").replaceChildren(...parts);
}

export function drawGrid() {
  find("grid").replaceChildren(...(marks.hasGrid && camera.sheet?.isEditable ? gridLines() : []));
}

pointed.listen(drawMarks);
