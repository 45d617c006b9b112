import { shortened } from "../axes.js";

/** @import { Frame } from "./frame.js" */
/** @typedef {{font: string, colour: string, gap: number}} LabelStyle The gap is from the point to the text. */

// In pixels.
const LABEL_CELL = 4;
const LABEL_HEIGHT = 14;
const MOST_LABEL_LETTERS = 28;

/** Writes names on a map so that none covers another. The first to be placed wins. */
export class Labels {
  /** @type {{name: string, x: number, y: number}[]} */
  #written = [];

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Frame} frame
   */
  constructor(pen, frame) {
    this.pen = pen;
    this.columns = Math.ceil(frame.width / LABEL_CELL);
    this.rows = Math.ceil(frame.height / LABEL_CELL);
    this.taken = new Uint8Array(this.columns * this.rows);
  }

  /**
   * Whether a place has a name already, perhaps in another spelling.
   * @param {string} name
   * @param {number} x
   * @param {number} y
   */
  has(name, x, y) {
    return this.#written.some((other) => other.name === name || Math.hypot(other.x - x, other.y - y) < LABEL_HEIGHT);
  }

  /**
   * Keeps names off a mark.
   * @param {number} x
   * @param {number} y
   * @param {number} radius
   */
  keepClear(x, y, radius) {
    this.#take({ left: x - radius, top: y - radius, right: x + radius, bottom: y + radius });
  }

  /**
   * Writes a name on the first side of its point that is free.
   * @param {string} name
   * @param {number} x
   * @param {number} y
   * @param {LabelStyle} style
   * @param {boolean} isNeeded Whether it is written even if no side is.
   * @returns {boolean} Whether it was written.
   */
  place(name, x, y, { font, colour, gap }, isNeeded = false) {
    const { pen } = this;
    const text = shortened(name, MOST_LABEL_LETTERS);
    pen.font = font;
    const { width } = pen.measureText(text);
    const middle = y - LABEL_HEIGHT / 2;
    const above = y - gap - LABEL_HEIGHT;
    const corners = [
      [x + gap, middle],
      [x - gap - width, middle],
      ...[x - width / 2, x, x - width].flatMap((left) => [
        [left, above],
        [left, y + gap],
      ]),
    ];
    const boxes = corners.map(([left, top]) => ({ left, top, right: left + width, bottom: top + LABEL_HEIGHT }));
    const inside = boxes.filter((box) => this.#isInside(box));
    const box = inside.find((each) => this.#isFree(each)) ?? (isNeeded ? inside[0] : undefined);
    if (!box) return false;
    this.#take(box);
    this.#written.push({ name, x, y });
    pen.textAlign = "left";
    pen.textBaseline = "middle";
    pen.lineJoin = "round";
    pen.lineWidth = 3.5;
    pen.strokeStyle = "#ffffffe6";
    pen.fillStyle = colour;
    pen.strokeText(text, box.left, box.top + LABEL_HEIGHT / 2);
    pen.fillText(text, box.left, box.top + LABEL_HEIGHT / 2);
    return true;
  }

  /** @param {Box} box */
  #isInside({ left, top, right, bottom }) {
    return left >= 0 && top >= 0 && right <= this.columns * LABEL_CELL && bottom <= this.rows * LABEL_CELL;
  }

  /** @param {Box} box */
  #isFree(box) {
    return this.#stripsOf(box).every((strip) => !strip.includes(1));
  }

  /** @param {Box} box */
  #take(box) {
    for (const strip of this.#stripsOf(box)) strip.fill(1);
  }

  /**
   * The cells whose middles are in a box, row by row.
   * @param {Box} box
   */
  #stripsOf({ left, top, right, bottom }) {
    const cell = (/** @type {number} */ pixel) => Math.max(0, Math.round(pixel / LABEL_CELL));
    const strips = [];
    for (let row = cell(top); row < Math.min(this.rows, cell(bottom)); row++) {
      strips.push(
        this.taken.subarray(row * this.columns + cell(left), row * this.columns + Math.min(this.columns, cell(right))),
      );
    }
    return strips;
  }
}
