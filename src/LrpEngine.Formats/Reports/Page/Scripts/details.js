import { button, make, refill } from "./elements.js";
import { factLine } from "./facts.js";
import { counted, NONE } from "./numbers.js";

/** @import { Facts } from "./facts.js" */

// The tables have them all.
const MOST_DETAILS_LISTED = 200;

/** @param {Fact[]} facts */
export function factList(facts) {
  return make(
    "dl",
    {},
    facts.map(({ name, text }) => make("div", {}, make("dt", {}, name), make("dd", {}, text))),
  );
}

/** The box beside the map, which tells of the site or the route that is chosen. */
export class Details {
  /**
   * The table in which the choice was made.
   * @type {Element | null}
   */
  #source = null;

  /**
   * @param {HTMLElement} box
   * @param {Facts} facts
   * @param {() => void} showSheets
   */
  constructor(box, facts, showSheets) {
    this.box = box;
    this.facts = facts;
    this.choice = facts.choice;
    this.plan = facts.plan;
    this.showSheets = showSheets;
    this.choice.onChange((origin) => this.#follow(origin));
    addEventListener("click", ({ target }) => this.#noteSource(target), { capture: true });
  }

  /** @param {EventTarget | null} target */
  #noteSource(target) {
    if (target instanceof Element && !this.box.contains(target)) this.#source = target.closest("section.table");
  }

  /** @param {Origin} origin */
  #follow(origin) {
    const { site, route } = this.choice;
    const hadFocus = this.box.contains(document.activeElement);
    this.box.hidden = site === NONE && route === NONE;
    if (this.box.hidden) {
      if (hadFocus) this.#leave();
      return;
    }
    refill(this.box, site === NONE ? this.#ofRoute(route) : this.#ofSite(site));
    this.box.scrollTop = 0;
    if (origin === "table") this.box.closest(".explorer")?.scrollIntoView();
    if (origin === "table" || hadFocus) this.box.focus({ preventScroll: true });
  }

  /** Back to the table that the reader came from, or else to the search. */
  #leave() {
    const stop = this.#source?.querySelector('.scroll [tabindex="0"]') ?? document.querySelector(".search input");
    if (stop instanceof HTMLElement) stop.focus();
  }

  /** @param {string} title */
  #heading(title) {
    return make(
      "div",
      { class: "controls" },
      make("h2", {}, title),
      this.#source && button("Back to the table", () => this.#leave()),
      button("Close", () => this.choice.stepBack()),
    );
  }

  /** @param {number} route */
  #routeLink(route) {
    return button(this.plan.routeTitle(route), () => this.choice.chooseRoute(route, "controls"), { class: "link" });
  }

  /**
   * @param {string} title
   * @param {number} count
   * @param {(index: number) => HTMLElement} itemOf
   */
  #list(title, count, itemOf) {
    const items = Array.from({ length: Math.min(count, MOST_DETAILS_LISTED) }, (_, index) => itemOf(index));
    const rest = count > items.length && make("li", {}, `and ${counted(count - items.length, "other")}, in the tables`);
    return count === 0 ? [] : [make("h3", {}, title), make("ul", {}, items, rest)];
  }

  /** @param {number} site */
  #ofSite(site) {
    const calls = this.facts.callsAt(site);
    const routes = site === this.choice.depot ? this.choice.offeredRoutes() : [];
    return [
      this.#heading(this.plan.names[site]),
      make("p", { class: "note state" }, this.facts.stateOf(site)),
      factList(this.facts.ofSite(site)),
      ...this.#list("Visits", calls.length, (index) =>
        make(
          "li",
          {},
          this.#routeLink(calls[index].route),
          make("small", {}, calls[index].facts.map(factLine).join(" · ")),
        ),
      ),
      ...this.#list("Routes", routes.length, (index) => make("li", {}, this.#routeLink(routes[index]))),
    ];
  }

  /** @param {number} route */
  #ofRoute(route) {
    const { path } = this.plan.routes[route];
    const numbers = this.plan.stopNumbers(route);
    const stopOf = (/** @type {number} */ place) =>
      make(
        "li",
        {},
        make("span", { class: "stop" }, numbers[place] > 0 && `${numbers[place]}`),
        button(this.plan.names[path[place]], () => this.choice.chooseSite(path[place], "controls"), { class: "link" }),
      );
    return [
      this.#heading(this.plan.routes[route].name),
      factList(this.facts.ofRoute(route)),
      make("p", {}, button("Driver's sheet", this.showSheets)),
      ...this.#list("Stops", path.length, stopOf),
    ];
  }
}
