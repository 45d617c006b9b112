import { mercator } from "./world.js";

/** @import { Frame } from "./frame.js" */
/** @import { Labels } from "./labels.js" */

const GROUND = { sea: "#d9e7f1", land: "#f9f8f4", coast: "#adc3d3", border: "#b3a9bd", town: "#6b7380" };

// One town's name for so many square pixels, at most.
const AREA_PER_TOWN = 14_000;

/** Natural Earth's coasts, lakes, borders and towns. */
export class Ground {
  /** @param {GlobeData} data */
  constructor(data) {
    const [west, south, east, north] = data.area;
    this.data = data;
    this.box = { left: west, top: mercator(north), right: east, bottom: mercator(south) };
    this.shores = this.#pathOf(data.shores);
    this.borders = this.#pathOf(data.borders);
    this.towns = data.towns.map((town) => ({ ...town, y: mercator(town.y) }));
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Frame} frame
   */
  paint(pen, frame) {
    const { left, top, right, bottom } = this.box;

    // The shores were cut off along the box, and that cut is no coast.
    const inset = Math.max(this.data.step * 2, 1 / frame.scale);
    const area = new Path2D();
    area.rect(inset, inset, right - left - 2 * inset, bottom - top - 2 * inset);
    pen.save();
    pen.translate(frame.across(left), frame.down(top));
    pen.scale(frame.scale, frame.scale);
    pen.clip(area);
    pen.fillStyle = GROUND.sea;
    pen.fill(area);
    pen.fillStyle = GROUND.land;
    pen.fill(this.shores, "evenodd");
    pen.lineWidth = 0.99 / frame.scale / devicePixelRatio;
    pen.strokeStyle = GROUND.coast;
    pen.stroke(this.shores);
    pen.lineWidth = 1.2 / frame.scale;
    pen.strokeStyle = GROUND.border;
    pen.stroke(this.borders);
    pen.restore();
  }

  /**
   * The largest towns for which there is room.
   * @param {Labels} labels
   * @param {Frame} frame
   */
  nameTowns(labels, frame) {
    const style = { font: "italic 11px system-ui, sans-serif", colour: GROUND.town, gap: 4 };
    let left = (frame.width * frame.height) / AREA_PER_TOWN;
    for (const { name, x, y } of this.towns) {
      if (left <= 0 || !frame.holds(x, y) || labels.has(name, frame.across(x), frame.down(y))) continue;
      if (!labels.place(name, frame.across(x), frame.down(y), style)) continue;
      labels.pen.fillRect(frame.across(x) - 1.5, frame.down(y) - 1.5, 3, 3);
      left--;
    }
  }

  /**
   * From the box's corner, so that a path's floats keep their digits.
   * @param {number[][]} lines
   */
  #pathOf(lines) {
    const { area, step } = this.data;
    const path = new Path2D();
    for (const moves of lines) {
      let east = 0;
      let north = 0;
      for (let at = 0; at < moves.length; at += 2) {
        east += moves[at];
        north += moves[at + 1];
        const y = mercator(area[1] + north * step) - this.box.top;
        if (at === 0) path.moveTo(east * step, y);
        else path.lineTo(east * step, y);
      }
    }
    return path;
  }
}
