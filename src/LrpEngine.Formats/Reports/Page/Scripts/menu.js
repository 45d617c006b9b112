import { make, refill } from "./elements.js";

// A longer list is slow to open. The search reaches the rest.
const MOST_OPTIONS = 1000;

/** A drop-down whose options are numbers with names. */
export class Menu {
  #offered = "";

  /**
   * @param {string} label
   * @param {(value: number) => string} nameOf
   * @param {(value: number) => void} onChoose
   */
  constructor(label, nameOf, onChoose) {
    this.nameOf = nameOf;
    this.element = make("select", { "aria-label": label });
    this.element.addEventListener("change", () => onChoose(Number(this.element.value)));
  }

  /**
   * @param {number[]} values
   * @param {number} chosen
   */
  offer(values, chosen, most = MOST_OPTIONS) {
    const offered = [...new Set([...values.slice(0, most), chosen])];
    if (`${offered}` !== this.#offered) this.#fill(offered, values.length > most);
    this.element.value = `${chosen}`;
  }

  /**
   * @param {number[]} offered
   * @param {boolean} hasMore
   */
  #fill(offered, hasMore) {
    this.#offered = `${offered}`;
    const options = offered.map((value) => make("option", { value }, this.nameOf(value)));
    const rest = hasMore && make("option", { disabled: "" }, "Use the search for the others");
    refill(this.element, options, rest);
  }
}
