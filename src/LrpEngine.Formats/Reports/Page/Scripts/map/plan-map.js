import { button, make, required } from "../elements.js";
import { NONE } from "../numbers.js";
import { hideTipOnLeaving, showTip } from "../tip.js";
import { Frame } from "./frame.js";
import { steer, ZOOM_STEP } from "./gestures.js";
import { Labels } from "./labels.js";
import { Margins } from "./margins.js";
import { paintRoutes } from "./paint-routes.js";
import { SitePainter } from "./paint-sites.js";
import { pick } from "./pick.js";
import { Picture } from "./picture.js";
import { Scene } from "./scene.js";

/** @import { Facts } from "../facts.js" */
/** @import { World } from "./world.js" */

// In pixels.
const REACH = { mouse: 10, finger: 22 };

// A site that is looked for is shown among about so many customers.
const NEIGHBOURS_SHOWN = 150;

const MAP_HELP = "The arrow keys move it, plus and minus zoom, 0 fits it, and Enter chooses what is in the middle.";

/** The map of one plan. */
export class PlanMap {
  #width = 0;
  #height = 0;
  #focus = `${[NONE, NONE]}`;
  #site = NONE;

  /**
   * @param {HTMLElement} section
   * @param {World} world
   * @param {Facts} facts
   * @param {number[]} ringed
   * @param {boolean} canChoose Whether a click chooses. Otherwise it only tells.
   */
  constructor(section, world, facts, ringed, canChoose) {
    this.world = world;
    this.facts = facts;
    this.choice = facts.choice;
    this.ringed = ringed;
    this.canChoose = canChoose;
    this.scene = new Scene(world, this.choice);
    this.canvas = make("canvas", { tabindex: 0, role: "application", "aria-label": `Map. ${MAP_HELP}` });
    this.picture = new Picture(this.canvas, (pen, frame) => this.#paint(pen, frame));
    const holder = required(".frame", section);
    holder.append(this.canvas);
    this.margins = new Margins(holder, world);
    this.status = make("span", { class: "status" });
    this.streetSwitch =
      world.streets &&
      button("Streets", () => world.streets?.toggle(), { title: `Loads them from ${world.streets.host}` });
    this.#addControls(section);
    steer(this.canvas, this);
    hideTipOnLeaving(this.canvas);
    world.listeners.push(() => this.#redraw());
    this.choice.onChange((origin) => this.#follow(origin));
    new ResizeObserver(() => this.#resize()).observe(this.canvas);
    addEventListener("beforeprint", () => this.picture.finish());
  }

  get #frame() {
    return new Frame(this.world.viewpoint, this.#width, this.#height);
  }

  fit() {
    this.world.fit(this.scene.box(), this.#width, this.#height);
  }

  /**
   * @param {number} east
   * @param {number} south
   */
  pan(east, south) {
    const { x, y, scale } = this.world.viewpoint;
    this.world.moveTo({ x: x - east / scale, y: y - south / scale, scale });
  }

  /** @param {number} factor */
  zoom(factor, across = this.#width / 2, down = this.#height / 2) {
    const { x, y, scale } = this.world.viewpoint;
    const fixed = this.#frame.pointAt(across, down);
    const next = this.world.limited(scale * factor);
    const shrunk = scale / next;
    this.world.moveTo({ x: fixed.x + (x - fixed.x) * shrunk, y: fixed.y + (y - fixed.y) * shrunk, scale: next });
  }

  /**
   * @param {number} across
   * @param {number} down
   */
  point(across, down, reach = REACH.mouse) {
    const found = pick(this.scene, this.#frame.pointAt(across, down), reach / this.world.viewpoint.scale);
    const { left, top } = this.canvas.getBoundingClientRect();
    const siteLines = found.site === NONE ? [] : this.facts.siteTip(found.site);
    const lines = found.route === NONE ? siteLines : this.facts.routeTip(found.route);
    showTip(lines, left + across, top + down);
    this.canvas.classList.toggle("pointing", this.canChoose && lines.length > 0);
    return found;
  }

  /**
   * @param {number} across
   * @param {number} down
   * @param {boolean} isFinger
   */
  tap(across, down, isFinger) {
    const { site, route } = this.point(across, down, isFinger ? REACH.finger : REACH.mouse);
    if (this.canChoose && site !== NONE) this.choice.chooseSite(site, "map");
    if (this.canChoose && route !== NONE) this.choice.chooseRoute(route, "map");
  }

  /** @param {HTMLElement} section */
  #addControls(section) {
    const zoomIn = button("+", () => this.zoom(ZOOM_STEP), { "aria-label": "Zoom in" });
    const zoomOut = button("−", () => this.zoom(1 / ZOOM_STEP), { "aria-label": "Zoom out" });
    required(".controls", section).append(
      this.status,
      this.streetSwitch ?? "",
      zoomIn,
      zoomOut,
      button("Fit", () => this.fit()),
    );
    const byTouch = matchMedia("(pointer: coarse)").matches;
    const help = byTouch
      ? "Tap for details. Two fingers move and zoom."
      : "Point or click for details. Drag to move, and Ctrl + scroll to zoom.";
    required(".key", section).append(make("span", { class: "help" }, help));
  }

  /** A map that the reader has moved keeps its middle and its scale. */
  #resize() {
    if (this.canvas.clientWidth === 0 || matchMedia("print").matches) return;
    this.#width = this.canvas.clientWidth;
    this.#height = this.canvas.clientHeight;
    if (this.world.fitted) this.world.fit(this.world.fitted, this.#width, this.#height);
    else this.#redraw();
  }

  /** @param {Origin} origin */
  #follow(origin) {
    const { depot, route, site } = this.choice;
    const focus = `${[depot, route]}`;
    const isNewSite = site !== this.#site && site !== NONE && site !== depot;
    const isRefitted = origin === "reset" || (origin !== "map" && focus !== this.#focus);
    this.scene.follow();
    this.#focus = focus;
    this.#site = site;
    if (isRefitted) this.fit();
    if (isNewSite && origin !== "map") this.#goTo(site);
    this.#redraw();
  }

  /** @param {number} site */
  #goTo(site) {
    const { xs, ys, customers } = this.scene;
    const frame = this.#frame;
    if (Number.isNaN(xs[site])) return;
    const gaps = Float64Array.from(customers, (other) =>
      Math.max(Math.abs(xs[other] - xs[site]), Math.abs(ys[other] - ys[site])),
    );
    const radius = gaps.sort()[NEIGHBOURS_SHOWN] ?? Infinity;
    const scale = this.world.limited(Math.max(frame.scale, this.#height / 2 / radius));
    if (scale > frame.scale || !frame.holds(xs[site], ys[site])) this.world.moveTo({ x: xs[site], y: ys[site], scale });
  }

  #redraw() {
    if (this.#width === 0) return;
    const { plan, day, depot, route } = this.choice;
    const { x, y, scale } = this.world.viewpoint;
    const busiest = day === plan.data.firstDay ? `, the busiest ${plan.data.dayNoun}` : "";
    const words = [
      day !== NONE && plan.days[day] + busiest,
      route === NONE ? plan.names[depot] : plan.routes[route].name,
    ];
    this.status.textContent = words.filter(Boolean).join(" · ");
    this.streetSwitch?.setAttribute("aria-pressed", `${this.world.streets?.isOn}`);
    this.canvas.dataset.view = `${x} ${y} ${scale}`;
    this.margins.update(this.#width);
    this.picture.update(this.#frame);
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Frame} frame
   */
  *#paint(pen, frame) {
    const { ground, streets } = this.world;
    ground?.paint(pen, frame);
    const hasStreets = streets?.paint(pen, frame);
    yield;
    const labels = new Labels(pen, frame);
    const sites = new SitePainter(pen, frame, this.scene, labels);
    yield* paintRoutes(pen, frame, this.scene, sites.isCrowded);
    yield;
    sites.paintSites(this.ringed);
    sites.nameSites();
    if (!hasStreets) ground?.nameTowns(labels, frame);
  }
}
