import { clamp, extent } from "../numbers.js";
import { Ground } from "./ground.js";
import { Streets } from "./streets.js";

/** @typedef {{x: number, y: number, scale: number}} Viewpoint The middle of a map, and its pixels for a unit. */

const KM_PER_DEGREE = 111.195;
const KM_PER_MILE = 1.609344;

// Pixels for a degree at the street tiles' closest level.
const CLOSEST_ON_GLOBE = (256 * 2 ** 19) / 360;

/**
 * Mercator's projection, in degrees and southwards.
 * @param {number} latitude
 */
export function mercator(latitude) {
  return (-Math.asinh(Math.tan((clamp(latitude, -85, 85) * Math.PI) / 180)) * 180) / Math.PI;
}

/** What the maps of a page share: their coordinates, in which y runs down; their ground; and their viewpoint. */
export class World {
  /** @type {Viewpoint} */
  viewpoint = { x: 0, y: 0, scale: 1 };

  /**
   * The box that the maps are fitted to, until the reader moves them.
   * @type {Box | undefined}
   */
  fitted;

  /** @type {(() => void)[]} */
  listeners = [];

  /** @param {AtlasData} atlas */
  constructor(atlas) {
    this.atlas = atlas;
    this.ground = atlas.globe && new Ground(atlas.globe);
    this.streets = atlas.globe && new Streets(atlas.globe, () => this.tell());

    /** The width after which the map repeats. */
    this.turn = atlas.globe ? 360 : Infinity;
    this.positions = new Map(atlas.plans.map((plan) => [plan, this.#project(plan)]));
    const boxes = [...this.positions.values()].map(({ xs, ys }) => ({ x: extent(xs), y: extent(ys) }));
    const x = extent(boxes.flatMap((box) => [box.x.low, box.x.high]).filter(Number.isFinite));
    const y = extent(boxes.flatMap((box) => [box.y.low, box.y.high]).filter(Number.isFinite));

    /** @type {Box} */
    this.all = { left: x.low, top: y.low, right: x.high, bottom: y.high };
    this.side = Math.max(x.high - x.low, y.high - y.low) || (atlas.globe ? 0.5 : 1);
    this.fitted = this.all;
  }

  tell() {
    for (const listener of this.listeners) listener();
  }

  /**
   * @param {Box} box
   * @param {number} width In pixels, of which a margin is left for names.
   * @param {number} height
   */
  fit(box, width, height) {
    const least = box === this.all ? this.side / 10 : this.side / 1e4;
    const across = (width - Math.min(150, width / 4)) / Math.max(least, box.right - box.left);
    const down = (height - 80) / Math.max(least, box.bottom - box.top);
    const middle = { x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 };
    this.moveTo({ ...middle, scale: this.limited(Math.min(across, down)) });
    this.fitted = box;
  }

  /** @param {Viewpoint} viewpoint */
  moveTo(viewpoint) {
    this.viewpoint = viewpoint;
    this.fitted = undefined;
    this.tell();
  }

  /** @param {number} scale */
  limited(scale) {
    const farthest = 100 / Math.max(this.side, this.ground ? 1 : 0);
    return clamp(scale, farthest, this.ground ? CLOSEST_ON_GLOBE : 1e8 / this.side);
  }

  /** The length of a pixel in the middle of the map. On the globe it is in miles if the problem is, or else in km. */
  pixelLength() {
    const { distanceUnit, distanceScale } = this.atlas;
    const { y, scale } = this.viewpoint;
    if (!this.ground) return { length: distanceScale / scale, unit: distanceUnit };
    const km = KM_PER_DEGREE / Math.cosh((y * Math.PI) / 180) / scale;
    return /^mi(les?)?$/i.test(distanceUnit) ? { length: km / KM_PER_MILE, unit: "mi" } : { length: km, unit: "km" };
  }

  /**
   * A site without a position has NaN.
   * @param {PlanData} plan
   */
  #project({ sites }) {
    const down = this.atlas.globe ? mercator : (/** @type {number} */ y) => -y;
    return {
      xs: Float64Array.from(sites.xs, (x) => x ?? NaN),
      ys: Float64Array.from(sites.ys, (y) => (y === null ? NaN : down(y))),
    };
  }
}
