/**
 * @file What lies under a spot on the stage: a node, a place along a member, or a point of the snapping grid.
 * @import {Geometry, Point, Spot} from "./types.js"
 */

import { camera } from "./camera.js";
import { roundStep, tidy } from "./dom.js";

/** @typedef {{noun: "node" | "member", index: number, share: number, distance: number}} Hit */

/** The least gap between the lines of the grid, in pixels. */
const GRID_GAP = 18;

/** What the student has chosen for the grid: its step, or 0 to follow the zoom; and its Y in a space structure. */
export const grid = { step: 0, level: 0 };

export function isSolid() {
  return camera.sheet?.geometry?.axes.includes("Z") ?? false;
}

export function gridStep() {
  return grid.step || roundStep((GRID_GAP * (isSolid() ? 1.5 : 1)) / camera.pixelsPerLength);
}

/**
 * Return the nearest node if one is within reach, or else the nearest member.
 * @param {Spot} spot
 * @param {number} reach In pixels.
 * @param {boolean} byX Whether the spot's height is of no account, as among a beam's diagrams.
 * @returns {Hit | null}
 */
export function hitAt([x, y], reach, byX = false) {
  const { points = [], ends = [], hiddenNodes = [] } = camera.sheet?.geometry ?? {};
  const spots = points.map((point) => camera.project(point));
  /** @type {Hit | null} */
  let nearest = null;
  for (const [index, spot] of spots.entries()) {
    const distance = Math.hypot(spot[0] - x, spot[1] - y);
    if (hiddenNodes.includes(index)) continue;
    if (distance < (nearest?.distance ?? reach)) nearest = { noun: "node", index, share: 0, distance };
  }
  if (nearest) return nearest;
  const weight = byX ? 1e-4 : 1;
  for (const [index, [i, j]] of ends.entries()) {
    const run = [spots[j][0] - spots[i][0], (spots[j][1] - spots[i][1]) * weight];
    const to = [x - spots[i][0], (y - spots[i][1]) * weight];
    const seen = Math.min(1, Math.max(0, (to[0] * run[0] + to[1] * run[1]) / (run[0] ** 2 + run[1] ** 2 || 1)));
    const distance = Math.hypot(to[0] - seen * run[0], to[1] - seen * run[1]);
    // In perspective, the far half of a member looks the shorter.
    const share = (seen * spots[i][2]) / (seen * spots[i][2] + (1 - seen) * spots[j][2]);
    if (distance < (nearest?.distance ?? reach * 3)) nearest = { noun: "member", index, share, distance };
  }
  return nearest;
}

/**
 * @param {Spot} spot
 * @param {number} level The Y of the plane, in a space structure.
 * @returns {Point | null}
 */
export function gridPointAt(spot, level = grid.level) {
  const axes = camera.sheet?.geometry?.axes ?? "";
  const point = isSolid() ? camera.unproject(spot, 1, axes.includes("Y") ? level : 0) : camera.unproject(spot, 2, 0);
  if (!point) return null;
  const step = gridStep();
  const [x, y, z] = point.map((each) => tidy(Math.round(each / step) * step) + 0);
  return [x, isSolid() ? point[1] : axes.includes("Y") ? y : 0, z];
}

/**
 * Return the place that a hit stands for, as a gesture names it. Along a member it snaps to the grid's step.
 * @param {Geometry} geometry
 * @param {Hit} hit
 */
export function placeOf({ nodes, points, members, ends }, { noun, index, share }) {
  if (noun === "node") return { node: nodes[index], point: points[index] };
  const [from, to] = ends[index].map((node) => points[node]);
  const length = Math.hypot(...to.map((each, axis) => each - from[axis]));
  const isMiddle = Math.abs(share - 0.5) * length < gridStep() / 3;
  const x = isMiddle ? length / 2 : Math.min(length, tidy(Math.round((share * length) / gridStep()) * gridStep()));
  const point = /** @type {Point} */ (from.map((each, axis) => tidy(each + ((to[axis] - each) * x) / length)));
  const end = Math.round(share);
  const isInSpan = Math.abs(share - 0.5) < 0.35 && x > 0 && x < length;
  return { member: members[index], x, point, isInSpan, end: { index: end, node: nodes[ends[index][end]] } };
}

/** @param {Point} point */
export function coordinates(point) {
  const axes = [...(camera.sheet?.geometry?.axes ?? "")];
  return `(${axes.map((axis) => Number(point["XYZ".indexOf(axis)].toPrecision(6))).join(", ")})`;
}
