import { NONE, upTo } from "./numbers.js";

/** @import { Plan } from "./plan.js" */

/** What the reader has chosen. The map, the tables, the charts and the controls all follow it. */
export class Choice {
  /** The depot or other hub that is shown alone. */
  depot = NONE;

  /** The route that is shown alone. */
  route = NONE;

  /** The site whose details are shown. */
  site = NONE;

  /** False while the page shows the day that it opened on. */
  isDayChosen = false;

  /** @type {((origin: Origin) => void)[]} */
  #listeners = [];

  /** @param {Plan} plan */
  constructor(plan) {
    this.plan = plan;
    this.day = plan.data.firstDay;
  }

  /** @param {(origin: Origin) => void} listener */
  onChange(listener) {
    this.#listeners.push(listener);
  }

  /**
   * A hub is shown alone. Another site leaves what is shown alone, if it is part of that.
   * @param {number} site
   * @param {Origin} origin
   */
  chooseSite(site, origin) {
    if (this.plan.hubs.has(site)) {
      this.depot = site;
      this.route = NONE;
    } else if (!this.shownRoutes().some((route) => this.plan.routes[route].path.includes(site))) {
      this.depot = NONE;
      this.route = NONE;
    }
    this.site = site;
    this.#tell(origin);
  }

  /**
   * @param {number} route NONE goes back to its depot's routes, or to all.
   * @param {Origin} origin
   */
  chooseRoute(route, origin) {
    this.route = route;
    this.site = route === NONE ? this.depot : NONE;
    if (route !== NONE && !this.isOfDepot(route)) this.depot = NONE;
    if (route !== NONE && this.day !== NONE) this.day = this.plan.routes[route].day;
    this.#tell(origin);
  }

  /**
   * @param {number} day NONE for all.
   * @param {Origin} origin
   */
  chooseDay(day, origin) {
    this.day = day;
    this.isDayChosen = true;
    if (this.route !== NONE && !this.isOnDay(this.plan.routes[this.route].day)) this.route = NONE;
    this.#tell(origin);
  }

  /**
   * Leaves only the day.
   * @param {Origin} origin
   */
  showAll(origin) {
    this.depot = NONE;
    this.route = NONE;
    this.site = NONE;
    this.#tell(origin);
  }

  /** From a site to the route that is shown alone, from that to its depot, and from that to all. */
  stepBack() {
    if (this.site !== NONE && this.site !== this.depot) this.chooseRoute(this.route, "controls");
    else if (this.route !== NONE) this.chooseRoute(NONE, "controls");
    else this.showAll("controls");
  }

  /** @param {number} day NONE for what holds on all days. */
  isOnDay(day) {
    return this.day === NONE || day === NONE || day === this.day;
  }

  /** @param {number} route */
  isOfDepot(route) {
    return this.depot === NONE || this.plan.routes[route].path.includes(this.depot);
  }

  get isNarrowed() {
    return this.depot !== NONE || this.route !== NONE;
  }

  /** The routes of the day and of the depot, among which one may be chosen. */
  offeredRoutes() {
    const { routes } = this.plan;
    return upTo(routes.length).filter((route) => this.isOnDay(routes[route].day) && this.isOfDepot(route));
  }

  shownRoutes() {
    return this.route === NONE ? this.offeredRoutes() : [this.route];
  }

  /** @param {Origin} origin */
  #tell(origin) {
    for (const listener of this.#listeners) listener(origin);
  }
}
