/**
 * @file Reading the values at the node or the section that is pointed at.
 * @import {Hit} from "./places.js"
 * @import {Reading} from "./types.js"
 */

import { camera } from "./camera.js";
import { ask, perform } from "./connection.js";
import { find, make, tidy, withoutQueueing } from "./dom.js";
import { pointed } from "./events.js";
import { drawMarks, marks } from "./marks.js";
import { chosen } from "./stage.js";

/** The pixels by which a section may move, to lie at a round distance or under a load. */
const SNAP = 3;
/** The keyboard reads each member at so many steps. */
const STEPS = 4;

const box = find("reading");
/** @type {Hit | null} */
let wanted = null;
let stepped = -1;

/**
 * @param {Hit} hit
 * @returns {Promise<Reading | null>}
 */
function read({ noun, index, share }) {
  return ask("read", { noun, index, share, reach: SNAP / camera.pixelsPerLength }).catch(() => null);
}

const update = withoutQueueing(async () => {
  const found = wanted && (await read(wanted));
  box.hidden = !(found && wanted);
  marks.section = found && wanted?.noun === "member" ? found.point : null;
  drawMarks();
  if (!found) return;
  const values = found.values.map(([name, value]) => make("span", {}, make("i", {}, `${name} = `), value));
  box.replaceChildren(make("strong", {}, found.title), make("div", {}, ...values));
});

/** @param {Hit | null} hit */
export function ownerOf(hit) {
  const geometry = camera.sheet?.geometry;
  return hit && geometry ? `${hit.noun} ${(hit.noun === "node" ? geometry.nodes : geometry.members)[hit.index]}` : "";
}

/**
 * Light a node or a member, here and in the matrices.
 * @param {Hit | null} hit
 * @param {boolean} reads Whether to show its values too.
 */
export function pointAt(hit, reads = true) {
  const owner = ownerOf(hit);
  if (owner !== pointed.value.owner) pointed.send({ owner, dof: "", isInMatrix: false });
  wanted = reads ? hit : null;
  box.ariaLive = "off";
  update();
}

/** @param {number} step Forwards or backwards through the members' quarter points. */
export function pointAtNext(step) {
  const count = (camera.sheet?.geometry?.members.length ?? 0) * (STEPS + 1);
  if (!count) return;
  stepped = (Math.min(stepped, count) + step + count) % count;
  const [index, share] = [Math.floor(stepped / (STEPS + 1)), (stepped % (STEPS + 1)) / STEPS];
  pointAt({ noun: "member", index, share, distance: 0 });
  box.ariaLive = "polite";
}

/**
 * Show the stresses over the section that is being read.
 * @param {Hit | null} hit
 */
export async function showStresses(hit = wanted) {
  if (hit?.noun !== "member") return;
  const name = ownerOf(hit).split(" ")[1];
  /** @type {Reading | null} */
  const found = await read(hit);
  const line = `STRESSAT MEMBER=${name} AT=${tidy(found?.x ?? 0)}`;
  if (found?.values.length) perform({ kind: "explain", line, case: chosen.case });
}
