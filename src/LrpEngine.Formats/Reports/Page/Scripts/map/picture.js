/** @import { Frame } from "./frame.js" */
/** @typedef {(pen: CanvasRenderingContext2D, frame: Frame) => Generator<void>} Painter */
/** @typedef {{pen: CanvasRenderingContext2D, frame: Frame}} Sheet */

// In milliseconds. A picture that took longer is not painted again until the map has rested.
const QUICK_PAINTING = 25;
const RESTING_TIME = 120;

/** @param {HTMLCanvasElement} canvas */
function penOf(canvas = document.createElement("canvas")) {
  const pen = canvas.getContext("2d");
  if (!pen) throw new Error("The browser cannot draw.");
  return pen;
}

/**
 * Keeps a canvas up to date without stalling the page. A picture is painted out of sight and in slices, and until it
 * is done the last one is only moved.
 */
export class Picture {
  /** @type {Sheet | undefined} */
  #last;

  /** @type {(Sheet & {steps: Iterator<void>}) | undefined} */
  #next;
  #spare = penOf();
  #probe = penOf();
  #spent = 0;
  #isSlow = false;
  #timer = 0;
  #request = 0;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Painter} paint
   */
  constructor(canvas, paint) {
    this.pen = penOf(canvas);
    this.paint = paint;
  }

  /** @param {Frame} frame */
  update(frame) {
    this.#next = { pen: this.#spare, frame, steps: this.#stepsFor(frame) };
    this.#spent = 0;
    this.pen.canvas.dataset.state = "drawing";
    this.#cancel();
    if (this.#isSlow) {
      this.#request = requestAnimationFrame(() => this.#show(frame));
      this.#timer = setTimeout(() => this.#goOn(), RESTING_TIME);
    } else {
      this.#request = requestAnimationFrame(() => this.#goOn());
    }
  }

  /** For a printer, which does not wait. */
  finish() {
    this.#cancel();
    while (this.#next) this.#step(this.#next);
  }

  #cancel() {
    clearTimeout(this.#timer);
    cancelAnimationFrame(this.#request);
  }

  /** @param {Frame} frame */
  *#stepsFor(frame) {
    const pen = this.#spare;
    resizeFor(pen, frame);
    yield* this.paint(pen, frame);
  }

  #goOn() {
    const until = this.#spent + QUICK_PAINTING / 2;
    while (this.#next && this.#spent < until) this.#step(this.#next);
    if (!this.#next) return;
    this.#show(this.#next.frame);
    this.#request = requestAnimationFrame(() => this.#goOn());
  }

  /** @param {Sheet & {steps: Iterator<void>}} sheet */
  #step({ pen, frame, steps }) {
    const started = performance.now();
    const { done } = steps.next();

    // A canvas puts its work off until it is read, which would make one long stall of all the slices.
    this.#probe.drawImage(pen.canvas, 0, 0, 1, 1, 0, 0, 1, 1);
    this.#probe.clearRect(0, 0, this.#probe.canvas.width, this.#probe.canvas.height);
    this.#spent += performance.now() - started;
    this.#isSlow = this.#spent > QUICK_PAINTING || (this.#isSlow && !done);
    if (!done) return;
    this.#spare = this.#last?.pen ?? penOf();
    this.#last = { pen, frame };
    this.#next = undefined;
    this.#show(frame);
    this.pen.canvas.dataset.state = "drawn";
  }

  /** @param {Frame} frame */
  #show(frame) {
    const sheet = this.#last ?? this.#next;
    if (!sheet) return;
    const corner = sheet.frame.pointAt(0, 0);
    const grown = frame.scale / sheet.frame.scale;
    const { width, height } = sheet.frame;
    resizeFor(this.pen, frame);
    this.pen.drawImage(sheet.pen.canvas, frame.across(corner.x), frame.down(corner.y), width * grown, height * grown);
  }
}

/**
 * Clears a canvas, and makes it sharp at a frame's size.
 * @param {CanvasRenderingContext2D} pen
 * @param {Frame} frame
 */
function resizeFor(pen, { width, height }) {
  pen.canvas.width = Math.round(width * devicePixelRatio);
  pen.canvas.height = Math.round(height * devicePixelRatio);
  pen.scale(pen.canvas.width / width, pen.canvas.height / height);
}
