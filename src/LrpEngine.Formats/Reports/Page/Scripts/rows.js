import { NONE, numberIn, upTo } from "./numbers.js";

/** @import { Choice } from "./choice.js" */

/** The rows of a table, which go by their numbers. */
export class Rows {
  /** @param {TableData} data */
  constructor(data) {
    this.data = data;
    this.columns = data.columns;
    this.warnings = new Set(data.warnings);
    this.all = upTo(data.rows.length);
  }

  /** @param {number} row */
  cells(row) {
    return this.data.rows[row].split("\t");
  }

  /**
   * The site, route or day that a row is about.
   * @param {number} row
   * @param {Link} link
   */
  target(row, link) {
    return this.#targets(link)[row] ?? NONE;
  }

  /**
   * The rows that are about one site, route or day.
   * @param {Link} link
   * @param {number} target
   */
  about(link, target) {
    const targets = this.#targets(link);
    const found = [];
    for (let row = targets.indexOf(target); row >= 0; row = targets.indexOf(target, row + 1)) found.push(row);
    return found;
  }

  /**
   * A row's cells that are not blank, with their units.
   * @param {number} row
   * @param {(column: ColumnData) => boolean} isWanted
   * @returns {Fact[]}
   */
  facts(row, isWanted) {
    const cells = this.cells(row);
    return this.columns.flatMap((column, index) =>
      cells[index] && isWanted(column) ? [{ name: column.name, text: withUnit(cells[index], column) }] : [],
    );
  }

  /**
   * The rows that a choice leaves, and some words on that.
   * @param {Choice} choice
   * @param {boolean} hasAllDays
   */
  narrowed(choice, hasAllDays) {
    const { narrowing, days, routes, sites } = this.data;
    const { plan } = choice;
    let rows = this.all;
    const words = [];
    if (narrowing !== "None" && days.length > 0 && choice.day !== NONE && !hasAllDays) {
      rows = rows.filter((row) => choice.isOnDay(days[row]));
      words.push(plan.days[choice.day]);
    }
    const isByRoute = narrowing === "Route" && choice.route !== NONE;
    const isByDepot = (narrowing === "Route" || narrowing === "Depot") && choice.depot !== NONE;
    if (isByRoute || isByDepot) {
      const kept = isByRoute ? [choice.route] : upTo(plan.routes.length).filter((route) => choice.isOfDepot(route));
      const targets = routes.length > 0 ? routes : sites;
      const wanted = new Set(routes.length > 0 ? kept : sitesServed(choice, kept));
      rows = rows.filter((row) => wanted.has(targets[row]));
      words.push(isByRoute ? plan.routes[choice.route].name : plan.names[choice.depot]);
    }
    return { rows, words };
  }

  /**
   * Blank cells come last, either way.
   * @param {number[]} rows
   * @param {number} column
   * @param {number} sign 1 for ascending, and −1 for descending.
   */
  sorted(rows, column, sign) {
    const texts = rows.map((row) => this.cells(row)[column]);
    const numbers = this.columns[column].isNumber ? texts.map(numberIn) : null;
    const { compare } = new Intl.Collator("en", { numeric: true });
    const isBlank = (/** @type {number} */ at) => (numbers ? Number.isNaN(numbers[at]) : texts[at] === "");
    const places = upTo(rows.length);
    const ordered = places
      .filter((at) => !isBlank(at))
      .sort((a, b) => sign * (numbers ? numbers[a] - numbers[b] : compare(texts[a], texts[b])));
    return [...ordered, ...places.filter(isBlank)].map((at) => rows[at]);
  }

  /**
   * @param {Link} link
   * @returns {number[]}
   */
  #targets(link) {
    return { None: [], Site: this.data.sites, Route: this.data.routes, Day: this.data.days }[link];
  }
}

/**
 * A currency's symbol goes before its amount.
 * @param {string} text
 * @param {ColumnData} column
 */
function withUnit(text, { unit, isMoney }) {
  const symbol = isMoney ? (/^\S*\p{Sc}/u.exec(unit)?.[0] ?? "") : "";
  return `${symbol}${text} ${unit.slice(symbol.length).trim()}`.trim();
}

/**
 * The sites of some routes. A trunk route's other depots are not served by the depot that is chosen.
 * @param {Choice} choice
 * @param {number[]} routes
 */
function sitesServed({ plan, depot }, routes) {
  const own = routes.map((route) => plan.routes[route]).filter(({ isTrunk, path }) => !isTrunk || path[0] === depot);
  return [depot, ...own.flatMap((route) => route.path)];
}
