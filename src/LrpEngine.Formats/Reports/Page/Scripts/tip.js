import { required } from "./elements.js";
import { clamp } from "./numbers.js";

const TIP_OFFSET = 14;

/**
 * Shows some lines beside a point of the window. The first is their title.
 * @param {string[]} lines
 * @param {number} x
 * @param {number} y
 */
export function showTip(lines, x, y) {
  const tip = required("#tip");
  tip.hidden = lines.length === 0;
  tip.textContent = lines.join("\n");
  tip.style.left = "0";
  const isLow = y + TIP_OFFSET + tip.offsetHeight > innerHeight;
  tip.style.top = `${scrollY + Math.max(0, isLow ? y - TIP_OFFSET - tip.offsetHeight : y + TIP_OFFSET)}px`;
  tip.style.left = `${clamp(x + TIP_OFFSET, 0, document.documentElement.clientWidth - tip.offsetWidth - 4)}px`;
}

export function hideTip() {
  required("#tip").hidden = true;
}

/**
 * A mouse takes its tip along. A finger's stays until the next touch.
 * @param {HTMLElement} element
 */
export function hideTipOnLeaving(element) {
  element.addEventListener("pointerleave", (event) => {
    if (event.pointerType !== "touch") hideTip();
  });
  element.addEventListener("blur", hideTip);
}
