import { NONE } from "./numbers.js";

/** @import { Choice } from "./choice.js" */
/** @import { Rows } from "./rows.js" */

const MOST_CALLS_IN_TIP = 2;
const MOST_FACTS_IN_TIP = 5;

/** @param {Fact} fact */
export function factLine({ name, text }) {
  return `${name}: ${text}`;
}

/** All that the page's tables say of a site or a route. */
export class Facts {
  /**
   * @param {Choice} choice
   * @param {Rows[]} tables
   */
  constructor(choice, tables) {
    this.choice = choice;
    this.plan = choice.plan;
    this.tables = tables;
    this.calls = tables.find((rows) => rows.data.subject === "Call");
  }

  /**
   * Its kind, and whether it is left out.
   * @param {number} site
   */
  stateOf(site) {
    return this.plan.kindOf(site).name + (this.plan.isSkipped(site, this.choice.day) ? ", skipped" : "");
  }

  /**
   * The user's own columns first. A row of one day counts only while that day is shown.
   * @param {number} site
   */
  ofSite(site) {
    const own = this.plan.ownFacts(site);
    const isNew = (/** @type {ColumnData} */ column) =>
      column.link !== "Site" && !own.some((fact) => fact.name === column.name);
    const found = this.#tablesOf("Site").flatMap((rows) =>
      rows
        .about("Site", site)
        .filter((row) => [NONE, this.choice.day].includes(rows.target(row, "Day")))
        .flatMap((row) => rows.facts(row, isNew)),
    );
    return [...own, ...found.filter((fact) => fact.text !== this.plan.kindOf(site).name)];
  }

  /**
   * @param {number} route
   * @param {boolean} hasMoney
   */
  ofRoute(route, hasMoney = true) {
    const isWanted = (/** @type {ColumnData} */ column) => column.link !== "Route" && (hasMoney || !column.isMoney);
    return this.#tablesOf("Route").flatMap((rows) =>
      rows.about("Route", route).flatMap((row) => rows.facts(row, isWanted)),
    );
  }

  /**
   * The calls at a site by routes that start elsewhere, those of the day that is shown first.
   * @param {number} site
   */
  callsAt(site) {
    const { calls, choice } = this;
    if (!calls) return [];
    const isVisit = (/** @type {number} */ row) => this.plan.routes[calls.target(row, "Route")].path[0] !== site;
    const found = calls
      .about("Site", site)
      .filter(isVisit)
      .map((row) => ({
        route: calls.target(row, "Route"),
        isShown: choice.isOnDay(calls.target(row, "Day")),
        facts: calls.facts(row, (column) => column.link === "None"),
      }));
    return found.sort((a, b) => Number(b.isShown) - Number(a.isShown));
  }

  /** @param {number} site */
  siteTip(site) {
    const calls = this.callsAt(site).filter((call) => call.isShown);
    return [
      `${this.plan.names[site]} (${this.stateOf(site)})`,
      ...this.ofSite(site).slice(0, MOST_FACTS_IN_TIP).map(factLine),
      ...calls
        .slice(0, MOST_CALLS_IN_TIP)
        .map((call) => `${this.plan.routeTitle(call.route)}. ${call.facts.map(factLine).join(", ")}`),
    ];
  }

  /** @param {number} route */
  routeTip(route) {
    return [this.plan.routeTitle(route), ...this.ofRoute(route).map(factLine)];
  }

  /** @param {TableData["subject"]} subject */
  #tablesOf(subject) {
    return this.tables.filter((rows) => rows.data.subject === subject);
  }
}
