/** @file The examples, each by its picture. */

import { camera } from "./camera.js";
import { ask, runLines } from "./connection.js";
import { find, make, shape, showDrawing } from "./dom.js";
import { state } from "./events.js";
import { choose, showGallery } from "./stage.js";
import { chooseTool } from "./tools.js";

/**
 * @param {string} label
 * @param {string} view
 */
async function open(label, view) {
  // The last example's variables would have sliders that move nothing. One UNDO brings them back.
  const done = await runLines(...(state.value?.matrices.length ? ["START"] : []), `SUBMIT ${label}`);
  if (!done?.isDone) return;
  camera.release();
  chooseTool("Select");
  choose({ view, mode: 1 });
}

async function fill() {
  if (find("gallery").hidden || find("cards").childElementCount) return;
  /** @type {{label: string, title: string, view: string}[]} */
  const examples = await ask("examples");
  const pictures = examples.map(() => shape("svg", { class: "drawing", "aria-hidden": "true" }));
  find("cards").replaceChildren(
    ...examples.map(({ label, title, view }, index) =>
      make("li", {}, make("button", { type: "button", onclick: () => open(label, view) }, pictures[index], title)),
    ),
  );
  // One at a time, so that a command that is typed meanwhile need not wait for them all.
  for (const [index, { label }] of examples.entries()) {
    /** @type {{drawing: string, box: number[]}} */
    const { drawing, box } = await ask("thumbnail", { label });
    pictures[index].setAttribute("viewBox", box.join(" "));
    showDrawing(pictures[index], drawing);
  }
}

function tryToFill() {
  fill().catch(() => find("cards").replaceChildren());
}

state.listen(tryToFill);
find("examples").onclick = () => {
  showGallery(Boolean(find("gallery").hidden));
  tryToFill();
};
