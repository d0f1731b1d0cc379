/** @file The page's top line: a new structure, UNDO, HELP and the theme. */

import { camera } from "./camera.js";
import { runLines } from "./connection.js";
import { find, make } from "./dom.js";
import { openTabs, state } from "./events.js";
import { choose, LOADS } from "./stage.js";
import { chooseTool, endChain } from "./tools.js";

/** @param {string} kind */
async function begin(kind) {
  if (!(await runLines(`NEW ${kind.toUpperCase()}`))?.isDone) return;
  camera.release();
  choose({ view: LOADS });
  chooseTool("Member");
}

function undo() {
  endChain();
  runLines("UNDO");
}

/** @param {boolean} isDark */
function setTheme(isDark) {
  document.documentElement.classList.toggle("dark", isDark);
  find("theme").ariaPressed = String(isDark);
}

function showStatus() {
  const units = state.value?.units ? `Units: ${state.value.units}` : "";
  const tabs = openTabs.value > 1 ? `${openTabs.value} tabs show this same work` : "";
  find("status").textContent = [tabs, units].filter(Boolean).join(" · ");
}

for (const kind of ["Beam", "Truss", "Frame", "Grid", "Space"]) {
  find("new").append(make("button", { type: "button", onclick: () => begin(kind) }, kind));
}
find("undo").onclick = undo;
find("help").onclick = () => runLines("HELP WORKBENCH");
addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof Element && event.target.matches("textarea, input:not([type=range])");
  if (event.key !== "z" || !(event.ctrlKey || event.metaKey) || event.shiftKey || isTyping) return;
  event.preventDefault();
  undo();
});

const system = matchMedia("(prefers-color-scheme: dark)");
setTheme(JSON.parse(sessionStorage.getItem("dark") ?? "null") ?? system.matches);
system.onchange = () => setTheme(system.matches);
find("theme").onclick = () => {
  setTheme(find("theme").ariaPressed !== "true");
  sessionStorage.setItem("dark", String(find("theme").ariaPressed));
};
state.listen(showStatus);
openTabs.listen(showStatus);
