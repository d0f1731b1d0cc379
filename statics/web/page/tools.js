/**
 * @file The drawing tools and their options. Each turns a click into a gesture, which the server turns into a line.
 * @import {Family, Gesture} from "./types.js"
 */

import { camera } from "./camera.js";
import { perform } from "./connection.js";
import { find, make, shape } from "./dom.js";
import { state } from "./events.js";
import { marks } from "./marks.js";
import { grid } from "./places.js";
import { choose, chosen, fit, LOADS, place } from "./stage.js";

/**
 * @typedef {object} Tool
 * @property {string} icon A path, in a box 22 by 20.
 * @property {(family: Family) => (Node | string)[]} options
 * @property {(place: object | null) => Gesture} [gesture]
 */

const WAYS = { X: ["right, +X", "left, −X"], Y: ["up, +Y", "down, −Y"], Z: ["along +Z", "along −Z"] };
/** What has been typed or chosen in each option. It stays while other tools are used. */
const values = /** @type {Record<string, string>} */ ({ Size: "10" });

/**
 * @param {string} name
 * @param {string[][]} choices Each is a value and its words.
 */
function menu(name, choices, changed = () => {}) {
  const select = make("select", { ariaLabel: name }, ...choices.map(([value, words]) => new Option(words, value)));
  values[name] = select.value = choices.some(([value]) => value === values[name]) ? values[name] : choices[0][0];
  select.onchange = () => {
    values[name] = select.value;
    changed();
  };
  return select;
}

/** @param {string} name */
function field(name, placeholder = "") {
  const input = make("input", { value: values[name] ?? "", placeholder, spellcheck: false });
  input.oninput = () => {
    values[name] = input.value;
    grid.step = Math.abs(Number(values.Snap)) || 0;
    grid.level = Number(values["Level Y"]) || 0;
    place();
  };
  return make("label", {}, `${name} `, input);
}

/** @param {string} text */
function hint(text) {
  return make("span", {}, text);
}

/** @param {Family} family */
function gridOptions({ axes }) {
  return [field("Snap", "auto"), ...(axes === "XYZ" ? [field("Level Y", "0")] : [])];
}

/** @param {Family} family */
function loadOptions({ dofs, bends, axes }) {
  const kinds = [
    ["point", "Point load"],
    ...(bends
      ? [
          ["spread", "Distributed load"],
          ["couple", "Couple"],
        ]
      : []),
  ];
  const kind = menu("Kind of load", kinds, showOptions);
  const forces = dofs.filter((dof) => dof[0] === "F").sort((a, b) => Number(b === "FY") - Number(a === "FY"));
  const ways = forces.flatMap((dof) => {
    const [plus, minus] = WAYS[/** @type {"X"} */ (dof[1])];
    return dof === "FY"
      ? [
          [`-${dof}`, minus],
          [dof, plus],
        ]
      : [
          [dof, plus],
          [`-${dof}`, minus],
        ];
  });
  const turns = dofs
    .filter((dof) => dof[0] === "M")
    .flatMap((dof) => {
      const words = axes.includes("Z") ? [`about +${dof[1]}`, `about −${dof[1]}`] : ["anticlockwise", "clockwise"];
      return [
        [dof, words[0]],
        [`-${dof}`, words[1]],
      ];
    });
  const where = kind.value === "spread" ? "a member" : bends ? "a node or a member" : "a node";
  return [kind, field("Size"), menu("Direction", kind.value === "couple" ? turns : ways), hint(`Click ${where}.`)];
}

/** @param {Family} family */
function supportOptions({ bends, axes }) {
  const wall = axes === "XY" ? [["FX", "Roller on a wall"]] : [];
  const kinds = [["PIN", "Pinned"], ["ROLLER", "Roller"], ...(bends ? [["FIXED", "Fixed"]] : []), ...wall];
  return [menu("Kind of support", kinds), hint("Click a node.")];
}

/**
 * @param {object | null} place
 * @returns {Gesture}
 */
function section(place) {
  const names = state.value?.family?.properties ?? [];
  const properties = Object.fromEntries(names.map((name) => [name, values[name] ?? ""]));
  return { kind: "section", place, properties: { SECTION: values.Steel ?? "", ...properties } };
}

/** @type {Record<string, Tool>} */
const TOOLS = {
  Select: { icon: "M6 2v14l4-4 3 6 2-1-3-6h5z", options: () => [] },
  Member: {
    icon: "M3 17 19 3M2 16h2v2H2zM18 2h2v2h-2z",
    options: (family) => [...gridOptions(family), hint("Click from node to node. Click the last again to finish.")],
  },
  Node: {
    icon: "M11 7a3 3 0 1 0 .01 0M11 1v3M11 16v3M2 10h3M17 10h3",
    options: (family) => [...gridOptions(family), hint("Click on the grid, or on a member to split it.")],
    gesture: (place) => ({ kind: "node", place }),
  },
  Support: {
    icon: "M11 3 4 14h14zM2 18h18",
    options: supportOptions,
    gesture: (place) => ({ kind: "support", place, holds: values["Kind of support"] }),
  },
  Hinge: {
    icon: "M1 10h6M15 10h6M11 6a4 4 0 1 0 .01 0",
    options: () => [hint("Click for a pin. Just beside a node, it is a hinge in that member alone.")],
    gesture: (place) => ({ kind: "hinge", place }),
  },
  Load: {
    icon: "M11 1v13M7 10l4 5 4-5M2 18h18",
    options: loadOptions,
    gesture: (place) => {
      const isDistributed = values["Kind of load"] === "spread";
      return { kind: "load", place, isDistributed, size: values.Size, direction: values.Direction, case: chosen.case };
    },
  },
  Section: {
    icon: "M4 2h14v3h-6v10h6v3H4v-3h6V5H4z",
    options: ({ properties }) => [
      ...properties.map((name) => field(name)),
      field("Steel", "name"),
      make("button", { type: "button", onclick: () => perform(section(null)) }, "To all members"),
      hint("or click one"),
    ],
    gesture: section,
  },
  Erase: {
    icon: "M4 4l14 12M18 4 4 16",
    options: () => [
      menu("What to erase", [
        ["", "Node or member"],
        ["LOADS", "All its loads"],
        ["SUPPORT", "Support"],
        ["HINGE", "Hinge"],
      ]),
      hint("Click its node or its member."),
    ],
    gesture: (place) => ({ kind: "erase", place, part: values["What to erase"], case: chosen.case }),
  },
};

/** The tool in use, and for the Member tool the node at which the next member begins. */
export const tool = { name: "Select", start: "" };

export function addsNodes() {
  return tool.name === "Member" || tool.name === "Node";
}

export function endChain() {
  [tool.start, marks.start] = ["", null];
  place();
}

/** @param {{node?: string, point: import("./types.js").Point}} where */
export async function useTool(where) {
  camera.hold("gesture");
  const { gesture } = TOOLS[tool.name];
  if (gesture) {
    await perform(gesture(where));
  } else if (tool.start && marks.start?.join() === where.point.join()) {
    endChain();
  } else {
    const done = await perform({ kind: "member", start: tool.start, place: where });
    if (done?.isDone && tool.name === "Member") [tool.start, marks.start] = [done.node, where.point];
    else endChain();
  }
}

function showOptions() {
  const family = state.value?.family;
  const hadFocus = find("options").contains(document.activeElement);
  find("options").replaceChildren(...(family ? TOOLS[tool.name].options(family) : []));
  find("options").hidden = tool.name === "Select";
  find("title").hidden = tool.name !== "Select";
  if (hadFocus) find("options").querySelector("select")?.focus();
}

/** @param {string} name */
export function chooseTool(name) {
  tool.name = name;
  for (const button of find("tools").children) button.ariaPressed = String(button.textContent === name);
  find("stage").classList.toggle("is-drawing", name !== "Select");
  [marks.hasGrid, marks.proposed] = [addsNodes(), null];
  showOptions();
  endChain();
  if (name === "Select" && camera.heldBy === "gesture") fit();
  if (name !== "Select" && !camera.sheet?.isEditable) choose({ view: LOADS });
}

for (const [name, { icon }] of Object.entries(TOOLS)) {
  const picture = shape("svg", { viewBox: "0 0 22 20", "aria-hidden": "true" }, shape("path", { d: icon }));
  find("tools").append(make("button", { type: "button", onclick: () => chooseTool(name) }, picture, name));
}

let noun = "";
state.listen((now) => {
  const family = now?.family;
  for (const button of find("tools").querySelectorAll("button")) {
    const isForAll = button.textContent === "Select";
    const isOdd = !family || family.noun === "cable" || (button.textContent === "Hinge" && !family.bends);
    button.disabled = isOdd && !isForAll;
  }
  if (noun !== (family?.noun ?? "none")) chooseTool("Select");
  noun = family?.noun ?? "none";
});
