import { NONE, upTo } from "./numbers.js";

export const UNVISITED_COLOUR = "#98a1ac";

/** A plan's sites and routes. */
export class Plan {
  /**
   * @param {PlanData} data
   * @param {string[]} palette
   */
  constructor(data, palette) {
    /** @type {PlanData} */
    this.data = data;
    this.palette = palette;
    this.names = data.sites.names;
    this.routes = data.routes;
    this.days = data.days;
    this.depotColours = new Map(data.depots.map((depot) => [depot.site, depot.colour]));

    /** The sites other than customers that routes call at, such as depots and plants. */
    this.hubs = new Set(data.depots.map((depot) => depot.site));
    for (const route of this.routes) {
      for (const site of route.path) {
        if (!this.isCustomer(site)) this.hubs.add(site);
      }
    }
  }

  /** @param {number} site */
  kindOf(site) {
    return this.data.kinds[this.data.sites.kinds[site]];
  }

  /** @param {number} site */
  isCustomer(site) {
    return this.kindOf(site).shape === "Dot";
  }

  /**
   * The user's own columns.
   * @param {number} site
   * @returns {Fact[]}
   */
  ownFacts(site) {
    const parts = this.data.sites.own[site] ? this.data.sites.own[site].split("\t") : [];
    return upTo(parts.length / 2).map((pair) => ({ name: parts[2 * pair], text: parts[2 * pair + 1] }));
  }

  /**
   * Its name, with its depot and its day.
   * @param {number} route
   */
  routeTitle(route) {
    const { name, path, day } = this.routes[route];
    const from = path.length > 0 ? ` from ${this.names[path[0]]}` : "";
    return name + from + (day === NONE ? "" : `, ${this.days[day]}`);
  }

  /**
   * Each place of a route's path has its stop's number, or 0 for the start, a reload and the return.
   * @param {number} route
   */
  stopNumbers(route) {
    const { path, reloads } = this.routes[route];
    let stop = 0;
    return path.map((site, place) => {
      const isEnd = place === 0 || (place === path.length - 1 && site === path[0]);
      if (isEnd || reloads?.includes(place)) return 0;
      stop++;
      return stop;
    });
  }

  /**
   * Routes have their depot's colour. Where that would make them all alike, each has its own.
   * @param {number} route
   * @param {boolean} isOneDepot
   */
  routeColour(route, isOneDepot) {
    if (this.routes[route].isTrunk) return "#39434f";
    if (isOneDepot || this.depotColours.size === 1) return this.palette[route % this.palette.length];
    return this.depotColours.get(this.routes[route].path[0]) ?? UNVISITED_COLOUR;
  }

  /**
   * @param {number} site
   * @param {number} day
   */
  isSkipped(site, day) {
    return this.data.skips.some((skip) => skip.site === site && (day === NONE || skip.day === day));
  }
}
