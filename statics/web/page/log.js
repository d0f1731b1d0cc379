/**
 * @file The log of commands and their answers.
 * @import {LogEntry} from "./types.js"
 */

import { find, make } from "./dom.js";
import { logged, recalled } from "./events.js";

const MOST_ENTRIES = 3000;
const log = find("log");
let willScroll = false;

/** @param {LogEntry} entry */
function element({ kind, text, prompt, number }) {
  const line = make("div", { className: kind });
  if (kind === "picture") {
    line.append(make("button", { type: "button", onclick: () => recalled.send(number ?? 0) }, `Picture: ${text}`));
  } else if (kind === "typed") {
    line.append(make("span", {}, prompt ?? ""), text);
  } else {
    line.append(kind === "step" ? `> ${text}` : text);
  }
  return line;
}

function scrollToEnd() {
  willScroll = false;
  log.scrollTo(0, log.scrollHeight);
}

logged.listen((entries) => {
  log.append(...entries.map(element));
  while (log.childElementCount > MOST_ENTRIES) log.firstChild?.remove();
  if (!willScroll) requestAnimationFrame(scrollToEnd);
  willScroll = true;
});
new ResizeObserver(scrollToEnd).observe(log);
