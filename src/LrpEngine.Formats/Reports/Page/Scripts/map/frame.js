/** @import { Viewpoint } from "./world.js" */

// In pixels. A mark that is just outside still shows in part.
const FRAME_MARGIN = 10;

/** A viewpoint on a map of some size. It turns the world's coordinates into pixels, and back. */
export class Frame {
  /**
   * @param {Viewpoint} viewpoint
   * @param {number} width
   * @param {number} height
   */
  constructor(viewpoint, width, height) {
    this.viewpoint = viewpoint;
    this.scale = viewpoint.scale;
    this.width = width;
    this.height = height;
  }

  /** @param {number} x */
  across(x) {
    return (x - this.viewpoint.x) * this.scale + this.width / 2;
  }

  /** @param {number} y */
  down(y) {
    return (y - this.viewpoint.y) * this.scale + this.height / 2;
  }

  /**
   * The point of the world under a pixel.
   * @param {number} across
   * @param {number} down
   */
  pointAt(across, down) {
    const { x, y } = this.viewpoint;
    return { x: x + (across - this.width / 2) / this.scale, y: y + (down - this.height / 2) / this.scale };
  }

  /**
   * False for NaN.
   * @param {number} x
   * @param {number} y
   */
  holds(x, y) {
    const isAcross = Math.abs(x - this.viewpoint.x) * this.scale < this.width / 2 + FRAME_MARGIN;
    return isAcross && Math.abs(y - this.viewpoint.y) * this.scale < this.height / 2 + FRAME_MARGIN;
  }

  /** @param {Box} box */
  meets({ left, top, right, bottom }) {
    const isAcross = this.across(right) >= 0 && this.across(left) <= this.width;
    return isAcross && this.down(bottom) >= 0 && this.down(top) <= this.height;
  }
}
