import { makeSvg } from "./elements.js";
import { roundStep, ticks } from "./numbers.js";

/** @typedef {{low: number, high: number}} Span */
/** @typedef {{at: number, name: string}} Tick */

// In pixels, of the charts' 12 px type.
export const LETTER_WIDTH = 7;

/**
 * A span of some width, even if all values are the same.
 * @param {Span} span
 */
export function widened({ low, high }) {
  const margin = high - low > 1e-9 * Math.abs(high) ? 0 : Math.abs(high) / 100 || 1;
  return { low: low === 0 ? 0 : low - margin, high: high + margin };
}

/**
 * The function that places a value of a span between two pixels.
 * @param {Span} span
 * @param {number} from
 * @param {number} to
 */
export function scaleOf({ low, high }, from, to) {
  return (/** @type {number} */ value) => from + ((to - from) * (value - low)) / (high - low);
}

/**
 * @param {Span} span
 * @param {number} most
 * @param {boolean} isWhole Whether there is nothing between two whole numbers, as with depots.
 * @returns {Tick[]}
 */
export function numberTicks(span, most, isWhole) {
  const step = Math.max(isWhole ? 1 : 0, roundStep((span.high - span.low) / Math.max(1, most)));
  return ticks(span, step).map((at) => ({ at, name: at.toLocaleString("en-GB", { maximumSignificantDigits: 12 }) }));
}

/**
 * @param {string} name
 * @param {number} letters
 */
export function shortened(name, letters) {
  return name.length > letters ? `${name.slice(0, letters - 1)}…` : name;
}

/**
 * As many of some names as fit side by side.
 * @param {string[]} names
 * @param {number} width
 * @returns {Tick[]}
 */
export function nameTicks(names, width) {
  const all = names.map((name, at) => ({ at, name: shortened(name, 16) }));
  const widest = all.reduce((most, tick) => Math.max(most, tick.name.length), 0) * LETTER_WIDTH + 8;
  return all.filter(({ at }) => at % Math.ceil((all.length * widest) / width) === 0);
}

/**
 * @param {string} text
 * @param {number} x
 * @param {number} y
 * @param {"start" | "middle" | "end"} anchor
 */
export function svgText(text, x, y, anchor, className = "") {
  return makeSvg("text", { x, y, "text-anchor": anchor, class: className }, text);
}

/**
 * @param {number} width
 * @param {number} height
 */
export function blankChart(width, height) {
  return makeSvg("svg", { viewBox: `0 0 ${width} ${height}`, width, height });
}
