/**
 * @file How a sheet lies on the stage. It is fitted, until the student pans, zooms or draws: then it is held still.
 * @import {Point, Sheet, Spot, Viewpoint} from "./types.js"
 */

/** Pixels for each point of a sheet, at which its lettering suits a projector. */
const COMFORTABLE = 1.5;
/** The points that the labels, loads and supports need beside a structure, across and down. */
const MARGINS = [170, 130];
/** Limits on the zoom, as multiples of the fitted size. */
const [LEAST, MOST] = [1 / 30, 60];

export class Camera {
  /** @type {Sheet | null} */
  sheet = null;
  /** The stage's size, and the place on it of the sheet's origin, in pixels. */
  size = [1, 1];
  origin = [0, 0];
  pixelsPerPoint = 1;
  /** Across and up, in degrees. */
  angles = [40, 30];
  /** @type {"" | "gesture" | "student"} */
  heldBy = "";
  /** @type {Viewpoint | null} */
  #viewpoint = null;
  #lettering = COMFORTABLE;
  #zoom = 1;

  get pixelsPerLength() {
    return this.pixelsPerPoint * (this.sheet?.geometry?.viewpoint.scale ?? 1);
  }

  get transform() {
    return `translate(${this.origin.join(" ")}) scale(${this.pixelsPerPoint})`;
  }

  /** How the server is to draw the next sheet. Zoomed, it is drawn afresh, so that the lettering keeps its size. */
  get framing() {
    const room = this.size.map((pixels, axis) => Math.max(70, pixels / COMFORTABLE - MARGINS[axis]));
    if (!this.#viewpoint) return { room, viewpoint: null, visible: null };
    const corners = [0, 0, ...this.size].map((pixels, index) => (pixels - this.origin[index % 2]) / this.#lettering);
    return { room, viewpoint: { ...this.#viewpoint, scale: this.pixelsPerLength / this.#lettering }, visible: corners };
  }

  /** @param {Sheet} sheet */
  take(sheet) {
    const before = this.pixelsPerLength;
    if (!sheet.geometry !== !this.sheet?.geometry) this.release();
    this.sheet = sheet;
    if (this.heldBy) this.pixelsPerPoint = before / (sheet.geometry?.viewpoint.scale ?? 1);
    else this.fit();
  }

  fit() {
    if (!this.sheet) return;
    const [left, top, right, bottom] = this.sheet.bounds;
    const [width, height] = this.size;
    const most = COMFORTABLE * this.sheet.textSize * (this.sheet.geometry ? 1.1 : 1.4);
    this.pixelsPerPoint = Math.min(most, width / (right - left), height / (bottom - top));
    this.origin = [
      (width - this.pixelsPerPoint * (left + right)) / 2,
      (height - this.pixelsPerPoint * (top + bottom)) / 2,
    ];
  }

  /** @param {"gesture" | "student"} by */
  hold(by) {
    if (!this.heldBy) {
      this.#viewpoint = this.sheet?.geometry?.viewpoint ?? null;
      this.#lettering = this.pixelsPerPoint;
    }
    if (this.heldBy !== "student") this.heldBy = by;
  }

  release() {
    [this.heldBy, this.#viewpoint, this.#zoom] = ["", null, 1];
  }

  /** @param {number[]} shift */
  pan(shift) {
    this.hold("student");
    this.origin = this.origin.map((each, axis) => each + shift[axis]);
  }

  /**
   * @param {number} wanted
   * @param {number[]} about
   */
  zoomBy(wanted, about = this.size.map((each) => each / 2)) {
    this.hold("student");
    const factor = Math.min(MOST, Math.max(LEAST, this.#zoom * wanted)) / this.#zoom;
    this.#zoom *= factor;
    this.pixelsPerPoint *= factor;
    this.origin = this.origin.map((each, axis) => about[axis] + (each - about[axis]) * factor);
    const comfortable = COMFORTABLE * (this.sheet?.textSize ?? 1);
    if (factor > 1) this.#lettering = Math.max(this.#lettering, Math.min(comfortable, this.#lettering * factor));
  }

  /** @param {number[]} degrees */
  orbit([across, up]) {
    this.hold("gesture");
    this.angles = [(this.angles[0] + across) % 360, Math.max(-89, Math.min(89, this.angles[1] + up))];
  }

  /**
   * Return where a point is on the stage, and the w by which perspective has divided.
   * @param {Point} point
   */
  project(point) {
    const rows = this.sheet?.geometry?.projection ?? [];
    const [x, y, w] = rows.map((row) => row[0] * point[0] + row[1] * point[1] + row[2] * point[2] + row[3]);
    return [this.origin[0] + (this.pixelsPerPoint * x) / w, this.origin[1] + (this.pixelsPerPoint * y) / w, w];
  }

  /**
   * Return the point under a spot, in the plane where one coordinate has some value; or null if that is out of sight.
   * @param {Spot} spot
   * @param {number} axis
   * @param {number} value
   */
  unproject(spot, axis, value) {
    const [first, second] = [0, 1, 2].filter((each) => each !== axis);
    const rows = this.sheet?.geometry?.projection ?? [];
    const [a, b] = spot.map((pixels, index) =>
      rows[index].map((term, column) => term - ((pixels - this.origin[index]) / this.pixelsPerPoint) * rows[2][column]),
    );
    const [p, q] = [a, b].map((row) => -row[3] - row[axis] * value);
    const determinant = a[first] * b[second] - a[second] * b[first];
    /** @type {Point} */
    const point = [value, value, value];
    point[first] = (p * b[second] - q * a[second]) / determinant;
    point[second] = (q * a[first] - p * b[first]) / determinant;
    const w = this.project(point)[2];
    return w > 0 && w < 5 ? point : null;
  }
}

export const camera = new Camera();
