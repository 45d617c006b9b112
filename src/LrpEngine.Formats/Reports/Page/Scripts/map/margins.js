import { make, refill } from "../elements.js";
import { figure, roundStep } from "../numbers.js";

/** @import { World } from "./world.js" */

// In pixels. The bar is the next round length.
const LEAST_SCALE_BAR = 50;

/** The scale bar and the credit, in the lower corners of a map. */
export class Margins {
  #credited = "";

  /**
   * @param {HTMLElement} holder
   * @param {World} world
   */
  constructor(holder, world) {
    this.world = world;
    this.scale = make("div", { class: "scale" });
    this.credit = make("div", { class: "credit" });
    holder.append(this.scale, this.credit);
  }

  /** @param {number} width Of the map, in pixels. */
  update(width) {
    const { length, unit } = this.world.pixelLength();
    const round = roundStep(LEAST_SCALE_BAR * length);

    // As a share, so that it stays true when the map is scaled for paper.
    this.scale.style.width = `${(100 * round) / length / width}%`;
    this.scale.textContent = unit === "km" && round < 1 ? `${figure(1000 * round)} m` : `${figure(round)} ${unit}`;
    this.#updateCredit();
  }

  #updateCredit() {
    const { streets } = this.world;
    const state = `${streets?.isOn} ${streets?.hasFailed}`;
    if (!streets || state === this.#credited) return;
    this.#credited = state;
    const { tileCredit, tileTerms } = streets.data;
    const tiles = tileTerms
      ? make("a", { href: tileTerms, target: "_blank", rel: "noopener" }, tileCredit)
      : tileCredit;
    const failure = streets.hasFailed && `No streets came from ${streets.host} · `;
    refill(this.credit, streets.isOn ? [failure, tiles, " · "] : [], "Made with Natural Earth");
  }
}
