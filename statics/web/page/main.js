/** @file Starts the page. Each part listens for the state, in this order: the picture comes first. */

import "./stage.js";
import "./pointer.js";
import "./sliders.js";
import "./matrices.js";
import "./deck.js";
import "./log.js";
import "./prompt.js";
import "./gallery.js";
import "./header.js";
import "./dividers.js";
import { connect } from "./connection.js";

connect();
