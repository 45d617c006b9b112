import { clamp } from "../numbers.js";

/** @import { Frame } from "./frame.js" */

const TILE_PIXELS = 256;
const CLOSEST_LEVEL = 19;
const MOST_KEPT_TILES = 400;

// In milliseconds. Tiles are asked for only once the map rests, to spare their server.
const TILE_DELAY = 200;

/** Street tiles. Nothing is asked of their server until the reader turns them on. */
export class Streets {
  isOn = false;

  /** Whether the last tile to arrive did not. */
  hasFailed = false;

  /** @type {Map<string, HTMLImageElement>} */
  #tiles = new Map();
  #timer = 0;

  /**
   * @param {GlobeData} data
   * @param {() => void} onChange
   */
  constructor(data, onChange) {
    this.data = data;
    this.onChange = onChange;
    this.host = new URL(data.tiles).host;
  }

  toggle() {
    this.isOn = !this.isOn;
    this.hasFailed = false;
    this.#tiles.clear();
    clearTimeout(this.#timer);
    this.onChange();
  }

  /**
   * Draws the tiles that are here, and asks for the others.
   * @param {CanvasRenderingContext2D} pen
   * @param {Frame} frame
   * @returns {boolean} Whether it drew any.
   */
  paint(pen, frame) {
    if (!this.isOn) return false;
    const wanted = this.#tilesIn(frame);
    const missing = wanted.map((tile) => tile.address).filter((address) => !this.#tiles.has(address));
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => new Set(missing).forEach((address) => this.#ask(address)), TILE_DELAY);
    let hasDrawn = false;
    for (const { address, x, y, size } of wanted) {
      const image = this.#tiles.get(address);
      if (!image?.naturalWidth) continue;
      pen.drawImage(image, x, y, size + 0.5, size + 0.5);
      hasDrawn = true;
    }
    return hasDrawn;
  }

  /** @param {Frame} frame */
  #tilesIn(frame) {
    const level = clamp(Math.round(Math.log2((360 * frame.scale) / TILE_PIXELS)), 0, CLOSEST_LEVEL);
    const count = 2 ** level;
    const degrees = 360 / count;
    const indexOf = (/** @type {number} */ coordinate) => Math.floor((coordinate + 180) / degrees);
    const first = frame.pointAt(0, 0);
    const last = frame.pointAt(frame.width, frame.height);
    const tiles = [];
    for (let row = Math.max(0, indexOf(first.y)); row <= Math.min(count - 1, indexOf(last.y)); row++) {
      for (let column = indexOf(first.x); column <= indexOf(last.x); column++) {
        const wrapped = ((column % count) + count) % count;
        tiles.push({
          address: this.data.tiles.replace("{z}", `${level}`).replace("{x}", `${wrapped}`).replace("{y}", `${row}`),
          x: frame.across(column * degrees - 180),
          y: frame.down(row * degrees - 180),
          size: degrees * frame.scale,
        });
      }
    }
    return tiles;
  }

  /** @param {string} address */
  #ask(address) {
    const image = new Image();
    for (const outcome of ["load", "error"]) {
      image.addEventListener(outcome, () => {
        this.hasFailed = outcome === "error";
        this.onChange();
      });
    }
    image.src = address;
    this.#tiles.set(address, image);
    if (this.#tiles.size > MOST_KEPT_TILES) this.#tiles.delete(this.#tiles.keys().next().value ?? "");
  }
}
