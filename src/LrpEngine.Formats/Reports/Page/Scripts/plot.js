import { refill, required } from "./elements.js";
import { clamp } from "./numbers.js";
import { hideTipOnLeaving, showTip } from "./tip.js";

/**
 * A part of a chart that has something to tell.
 * @typedef {{x: number, y: number, element: SVGElement, tell: () => string[], choose?: () => void}} Mark
 */

// In pixels. A finger need not hit a mark.
const MARK_REACH = 40;

/** The area of a chart. It is drawn for its width, and a pointer, a tap or the arrow keys reach its marks. */
export class Plot {
  /** @type {Mark[]} */
  #marks = [];
  #current = -1;
  #width = 0;

  /**
   * @param {HTMLElement} section
   * @param {(width: number) => {svg: SVGElement, marks: Mark[]}} drawFor
   */
  constructor(section, drawFor) {
    this.drawFor = drawFor;
    this.area = required(".plot", section);
    this.area.tabIndex = 0;
    this.area.role = "application";
    this.area.ariaLabel = `${required("h2", section).textContent}. The arrow keys read its values.`;
    this.area.addEventListener("pointermove", (event) => this.#point(event));
    this.area.addEventListener("click", (event) => {
      this.#point(event);
      this.#marks[this.#current]?.choose?.();
    });
    this.area.addEventListener("keydown", (event) => this.#onKey(event));
    hideTipOnLeaving(this.area);
    new ResizeObserver(() => {
      if (this.area.clientWidth !== this.#width) this.draw();
    }).observe(this.area);
  }

  draw() {
    this.#width = this.area.clientWidth;
    if (this.#width === 0) return;
    const { svg, marks } = this.drawFor(this.#width);
    this.#marks = marks;
    refill(this.area, svg);
  }

  /** @param {MouseEvent} event */
  #point(event) {
    const { left, top } = this.area.getBoundingClientRect();
    const gaps = this.#marks.map((mark) => {
      const box = mark.element.getBoundingClientRect();
      const y = clamp(event.clientY, box.top, box.bottom);
      return Math.hypot(clamp(event.clientX, box.left, box.right) - event.clientX, y - event.clientY);
    });
    const least = gaps.reduce((a, b) => Math.min(a, b), MARK_REACH);
    this.#show(gaps.indexOf(least), event.clientX - left, event.clientY - top);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const last = this.#marks.length - 1;
    const now = this.#current;
    if (event.key === "Enter") this.#marks[now]?.choose?.();
    const next = { ArrowRight: now + 1, ArrowLeft: now - 1, Home: 0, End: last }[event.key];
    if (next === undefined || last < 0) return;
    event.preventDefault();
    const index = clamp(next, 0, last);
    this.#show(index, this.#marks[index].x, this.#marks[index].y);
  }

  /**
   * @param {number} index −1 for none.
   * @param {number} x Within the area.
   * @param {number} y
   */
  #show(index, x, y) {
    const { left, top } = this.area.getBoundingClientRect();
    this.#marks[this.#current]?.element.classList.remove("pointed");
    this.#current = index;
    this.#marks[index]?.element.classList.add("pointed");
    showTip(this.#marks[index]?.tell() ?? [], left + x, top + y);
  }
}
