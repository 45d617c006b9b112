/**
 * What a map does for its reader. Positions are in its pixels.
 * @typedef {object} Steering
 * @property {(east: number, south: number) => void} pan
 * @property {(factor: number, x?: number, y?: number) => void} zoom
 * @property {() => void} fit
 * @property {(x: number, y: number) => void} point
 * @property {(x: number, y: number, isFinger: boolean) => void} tap
 */

export const ZOOM_STEP = 1.6;

// In pixels.
const KEY_STEP = 80;
const LEAST_DRAG = 4;

/**
 * Neither the wheel nor one finger moves a map that the reader is only scrolling past.
 * @param {HTMLCanvasElement} canvas
 * @param {Steering} map
 */
export function steer(canvas, map) {
  steerByMouse(canvas, map);
  steerByFingers(canvas, map);
  canvas.addEventListener("keydown", (event) => {
    const action = {
      ArrowLeft: () => map.pan(KEY_STEP, 0),
      ArrowRight: () => map.pan(-KEY_STEP, 0),
      ArrowUp: () => map.pan(0, KEY_STEP),
      ArrowDown: () => map.pan(0, -KEY_STEP),
      "+": () => map.zoom(ZOOM_STEP),
      "=": () => map.zoom(ZOOM_STEP),
      "-": () => map.zoom(1 / ZOOM_STEP),
      0: () => map.fit(),
      Enter: () => map.tap(canvas.clientWidth / 2, canvas.clientHeight / 2, true),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Steering} map
 */
function steerByMouse(canvas, map) {
  /** @type {PointerEvent | undefined} */
  let held;
  let dragged = 0;
  let isFinger = false;
  canvas.addEventListener("pointerdown", (event) => {
    dragged = 0;
    isFinger = event.pointerType === "touch";
    if (isFinger || event.button !== 0) return;
    held = event;
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("lostpointercapture", () => {
    held = undefined;
  });
  canvas.addEventListener("pointermove", (event) => {
    if (event.pointerType === "touch") return;
    if (!held) return map.point(event.offsetX, event.offsetY);
    const east = event.clientX - held.clientX;
    const south = event.clientY - held.clientY;
    dragged += Math.hypot(east, south);
    held = event;
    map.pan(east, south);
  });
  canvas.addEventListener("click", (event) => {
    if (dragged < LEAST_DRAG) map.tap(event.offsetX, event.offsetY, isFinger);
  });
  const onWheel = (/** @type {WheelEvent} */ event) => {
    if (!event.ctrlKey && !event.metaKey && document.activeElement !== canvas) return;
    event.preventDefault();
    map.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), event.offsetX, event.offsetY);
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Steering} map
 */
function steerByFingers(canvas, map) {
  /** @type {{x: number, y: number, spread: number} | undefined} */
  let last;
  const onTouch = (/** @type {TouchEvent} */ event) => {
    const before = last;
    last = undefined;
    if (event.touches.length !== 2) return;
    if (event.cancelable) event.preventDefault();
    const [a, b] = event.touches;
    const { left, top } = canvas.getBoundingClientRect();
    const spread = Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
    last = { x: (a.clientX + b.clientX) / 2 - left, y: (a.clientY + b.clientY) / 2 - top, spread };
    if (!before || event.type !== "touchmove") return;
    map.pan(last.x - before.x, last.y - before.y);
    map.zoom(spread / before.spread || 1, last.x, last.y);
  };
  canvas.addEventListener("touchstart", onTouch, { passive: false });
  canvas.addEventListener("touchmove", onTouch, { passive: false });
}
