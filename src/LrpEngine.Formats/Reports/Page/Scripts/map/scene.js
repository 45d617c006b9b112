import { extent, NONE, upTo } from "../numbers.js";
import { mercator } from "./world.js";

/** @import { Choice } from "../choice.js" */
/** @import { World } from "./world.js" */

/**
 * The course of a route or a shipment. All drawing and pointing goes by its points, which need not be sites.
 * @typedef {{xs: number[], ys: number[], box: Box, isRoad: boolean}} Track
 */

const ROAD_STEPS_PER_DEGREE = 1e6;

/**
 * @param {number[]} xs
 * @param {number[]} ys
 * @param {boolean} isRoad
 * @returns {Track}
 */
function trackOf(xs, ys, isRoad) {
  const x = extent(xs);
  const y = extent(ys);
  return { xs, ys, box: { left: x.low, top: y.low, right: x.high, bottom: y.high }, isRoad };
}

/** @param {number[]} steps */
function trackAlong(steps) {
  const xs = [];
  const ys = [];
  let east = 0;
  let north = 0;
  for (let at = 0; at < steps.length; at += 2) {
    east += steps[at];
    north += steps[at + 1];
    xs.push(east / ROAD_STEPS_PER_DEGREE);
    ys.push(mercator(north / ROAD_STEPS_PER_DEGREE));
  }
  return trackOf(xs, ys, true);
}

/** Where a plan's sites and routes are in the world, and which of them the reader's choice shows. */
export class Scene {
  /** @type {number[]} */
  routes = [];

  /**
   * The customers to draw: all, or those of the routes that are shown alone.
   * @type {number[]}
   */
  customers = [];

  /**
   * Each site's colour: that of a route that calls there.
   * @type {(string | undefined)[]}
   */
  colours = [];

  /**
   * @param {World} world
   * @param {Choice} choice
   */
  constructor(world, choice) {
    const { plan } = choice;
    const { xs, ys } = world.positions.get(plan.data) ?? { xs: new Float64Array(), ys: new Float64Array() };
    this.world = world;
    this.choice = choice;
    this.plan = plan;
    this.xs = xs;
    this.ys = ys;
    const placed = upTo(xs.length).filter((site) => !Number.isNaN(xs[site]) && plan.kindOf(site).shape !== "Hidden");
    this.allCustomers = placed.filter((site) => plan.isCustomer(site));

    const rankOf = (/** @type {number} */ site) =>
      Number(plan.kindOf(site).isUsed) + Number(plan.depotColours.has(site));

    /** Depots, plants and facilities. Those that are used come last, open depots the very last, to be drawn on top. */
    this.marks = placed.filter((site) => !plan.isCustomer(site)).sort((a, b) => rankOf(a) - rankOf(b));
    this.tracks = plan.routes.map(({ road, path }) => (road ? trackAlong(road) : this.#trackThrough(path)));
    this.shipments = plan.data.shipments.map(({ from, to }) => ({ to, track: this.#trackThrough([from, to]) }));
    this.follow();
  }

  /** Takes in the reader's choice. */
  follow() {
    const { choice, plan } = this;
    this.routes = choice.shownRoutes();
    this.colours = new Array(this.xs.length);
    for (const route of this.routes) {
      const colour = this.colourOf(route);
      for (const site of plan.routes[route].path) this.colours[site] = colour;
    }
    this.customers = choice.isNarrowed ? this.allCustomers.filter((site) => this.colours[site]) : this.allCustomers;
  }

  /** @param {number} route */
  colourOf(route) {
    return this.plan.routeColour(route, this.choice.depot !== NONE);
  }

  /**
   * The box of what is shown alone, or else of everything.
   * @returns {Box}
   */
  box() {
    const { depot, isNarrowed } = this.choice;
    if (!isNarrowed) return this.world.all;
    const sites = [depot, ...this.routes.flatMap((route) => this.plan.routes[route].path)];
    const roads = this.routes.map((route) => this.tracks[route]).filter((track) => track.isRoad);
    const x = extent([...sites.map((site) => this.xs[site]), ...roads.flatMap(({ box }) => [box.left, box.right])]);
    const y = extent([...sites.map((site) => this.ys[site]), ...roads.flatMap(({ box }) => [box.top, box.bottom])]);
    return x.low <= x.high ? { left: x.low, top: y.low, right: x.high, bottom: y.high } : this.world.all;
  }

  /**
   * Straight legs, each the short way round the globe. One that leaves by an edge of the map comes back by the other,
   * and NaN stands between its halves.
   * @param {number[]} path
   * @returns {Track}
   */
  #trackThrough(path) {
    const { turn } = this.world;
    const sites = path.filter((site) => Number.isFinite(this.xs[site]));
    const xs = [];
    const ys = [];
    for (const [place, site] of sites.entries()) {
      const from = sites[place - 1] ?? site;
      const east = this.xs[site] - this.xs[from];
      if (Math.abs(east) > turn / 2) {
        const shift = Math.sign(east) * turn;
        xs.push(this.xs[site] - shift, NaN, this.xs[from] + shift);
        ys.push(this.ys[site], NaN, this.ys[from]);
      }
      xs.push(this.xs[site]);
      ys.push(this.ys[site]);
    }
    return trackOf(xs, ys, false);
  }
}
