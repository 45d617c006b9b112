export const NONE = -1;

/** @param {number} value */
export function figure(value) {
  const digits = Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 };
  return value.toLocaleString("en-GB", digits);
}

/**
 * "1 route", or "2 routes".
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${figure(count)} ${count === 1 ? noun : noun.replace(/([^aeiou])y$/, "$1ie") + "s"}`;
}

/** @param {number} count */
export function upTo(count) {
  return Array.from({ length: count }, (_, index) => index);
}

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export function clamp(value, least, most) {
  return Math.max(least, Math.min(most, value));
}

/**
 * The least and the greatest. NaN is passed over.
 * @param {Iterable<number>} values
 */
export function extent(values) {
  let low = Infinity;
  let high = -Infinity;
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return { low, high };
}

/**
 * The least of 1, 2, 5, 10, 20 and so on that is no less than a number.
 * @param {number} rough
 */
export function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
}

/**
 * The multiples of a step in a range.
 * @param {{low: number, high: number}} range
 * @param {number} step
 */
export function ticks({ low, high }, step) {
  const first = Math.ceil(low / step - 1e-9);
  const last = Math.floor(high / step + 1e-9);

  // Adding 0 turns −0 into 0.
  return upTo(last - first + 1).map((index) => (first + index) * step + 0);
}

/**
 * The number that a cell shows, for sorting. A clock time counts in minutes. NaN if it has none.
 * @param {string} text
 */
export function numberIn(text) {
  const clock = /(\d+):(\d\d)(?: \+(\d+)d)?/.exec(text);
  if (clock) return 60 * Number(clock[1]) + Number(clock[2]) + 1440 * Number(clock[3] ?? 0);
  return parseFloat(text.replaceAll(",", "").replace("−", "-"));
}
