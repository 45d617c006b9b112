import { NONE } from "../numbers.js";
import { UNVISITED_COLOUR } from "../plan.js";

/** @import { Frame } from "./frame.js" */
/** @import { Labels } from "./labels.js" */
/** @import { Scene } from "./scene.js" */

const INK = "#1d2733";

const NAME_STYLES = {
  used: { font: "bold 13px system-ui, sans-serif", colour: INK, gap: 11 },
  unused: { font: "11px system-ui, sans-serif", colour: "#66717e", gap: 8 },
  customer: { font: "11px system-ui, sans-serif", colour: INK, gap: 7 },
  stop: { font: "12px system-ui, sans-serif", colour: INK, gap: 12 },
};

// With more than so many in view, the marks or the names would hide the routes.
const MOST_IN_VIEW = {
  roundDots: 2000,
  dots: 20_000,
  depotNames: 60,
  names: 30,
  stopNames: 60,
  numbers: 400,
  unusedMarks: 60,
  unusedNames: 40,
};

const OUTLINES = {
  Square: [-1, -1, 1, -1, 1, 1, -1, 1],
  Diamond: [0, -1.3, 1.3, 0, 0, 1.3, -1.3, 0],
  Triangle: [0, -1.3, 1.3, 1, -1.3, 1],
};

/** Draws the sites of one picture, and their names. */
export class SitePainter {
  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Frame} frame
   * @param {Scene} scene
   * @param {Labels} labels
   */
  constructor(pen, frame, scene, labels) {
    this.pen = pen;
    this.frame = frame;
    this.scene = scene;
    this.labels = labels;
    this.plan = scene.plan;
    this.customers = scene.customers.filter((site) => this.#isInView(site));
    const marks = scene.marks.filter((site) => this.#isInView(site));
    this.used = marks.filter((site) => this.plan.kindOf(site).isUsed);
    this.unused = scene.choice.isNarrowed ? [] : marks.filter((site) => !this.plan.kindOf(site).isUsed);
    this.isCrowded = this.customers.length > MOST_IN_VIEW.roundDots;
    this.hasNumbers = scene.choice.isNarrowed && this.customers.length <= MOST_IN_VIEW.numbers;
  }

  /** @param {number[]} ringed */
  paintSites(ringed) {
    const { choice, colours } = this.scene;
    for (const site of this.customers.length > MOST_IN_VIEW.dots ? [] : this.customers) {
      this.pen.fillStyle = colours[site] ?? UNVISITED_COLOUR;
      if (this.isCrowded) this.pen.fillRect(this.#x(site) - 1, this.#y(site) - 1, 2, 2);
      else this.pen.fill(this.#circle(site, 3));
    }
    for (const site of ringed.filter((each) => this.#isInView(each))) this.#ring(site, this.isCrowded ? 2 : 6, 1);
    for (const { site, day } of choice.isNarrowed ? [] : this.plan.data.skips) {
      if (choice.isOnDay(day) && this.#isInView(site)) this.#cross(site);
    }
    for (const site of this.unused) this.#mark(site, this.unused.length > MOST_IN_VIEW.unusedMarks ? 2 : 4.5);
    if (this.hasNumbers) this.#numberStops();
    const size = this.used.length > MOST_IN_VIEW.depotNames ? 4.5 : 7;
    for (const site of this.used) {
      this.#mark(site, size);
      this.labels.keepClear(this.#x(site), this.#y(site), size);
    }
    if (choice.site !== NONE) this.#ring(choice.site, 14, 2.5);
  }

  /** A few depots are named even where their names meet. Of many, those for which there is room. */
  nameSites() {
    const { choice } = this.scene;
    if (choice.site !== NONE) this.#name(choice.site, { ...NAME_STYLES.used, gap: 17 }, true);
    const others = (/** @type {number[]} */ sites) => sites.filter((site) => site !== choice.site);
    const isFew = this.used.length <= MOST_IN_VIEW.depotNames;
    const style = isFew ? NAME_STYLES.used : { ...NAME_STYLES.used, font: "bold 11px system-ui, sans-serif", gap: 7 };
    for (const site of others(this.used)) this.#name(site, style, isFew);
    if (this.customers.length <= (this.hasNumbers ? MOST_IN_VIEW.stopNames : MOST_IN_VIEW.names)) {
      for (const site of others(this.customers))
        this.#name(site, this.hasNumbers ? NAME_STYLES.stop : NAME_STYLES.customer);
    }
    if (this.unused.length <= MOST_IN_VIEW.unusedNames) {
      for (const site of others(this.unused)) this.#name(site, NAME_STYLES.unused);
    }
  }

  /** A site that is called at twice on one route shows both numbers. */
  #numberStops() {
    const { pen, plan, scene } = this;
    pen.font = "bold 10px system-ui, sans-serif";
    pen.textAlign = "center";
    pen.textBaseline = "middle";
    for (const route of scene.routes.filter((each) => this.frame.meets(scene.tracks[each].box))) {
      const { path } = plan.routes[route];

      /** @type {Map<number, number[]>} */
      const numbersAt = new Map();
      plan.stopNumbers(route).forEach((number, place) => {
        const site = path[place];
        const isNumbered = number > 0 && this.#isInView(site) && (plan.isCustomer(site) || scene.routes.length === 1);
        if (isNumbered) numbersAt.set(site, [...(numbersAt.get(site) ?? []), number]);
      });
      for (const [site, numbers] of numbersAt) this.#badge(site, numbers.join(", "), scene.colourOf(route));
    }
  }

  /**
   * A stop's number. That of a depot or a facility stands above its mark.
   * @param {number} site
   * @param {string} text
   * @param {string} colour
   */
  #badge(site, text, colour) {
    const { pen } = this;
    const x = this.#x(site);
    const y = this.#y(site) - (this.plan.isCustomer(site) ? 0 : 18);
    const half = Math.max(8, pen.measureText(text).width / 2 + 3);
    pen.beginPath();
    pen.roundRect(x - half, y - 8, 2 * half, 16, 8);
    this.#fillAndStroke(colour, "#fff", 1);
    pen.fillStyle = "#fff";
    pen.fillText(text, x, y + 0.5);
    this.labels.keepClear(x, y, 8);
  }

  /**
   * @param {number} site
   * @param {number} size
   */
  #mark(site, size) {
    const { shape, isUsed } = this.plan.kindOf(site);
    const outline = shape === "Dot" || shape === "Hidden" ? [] : OUTLINES[shape];
    this.pen.beginPath();
    for (let at = 0; at < outline.length; at += 2) {
      this.pen.lineTo(this.#x(site) + size * outline[at], this.#y(site) + size * outline[at + 1]);
    }
    this.pen.closePath();
    if (!isUsed) return this.#fillAndStroke("#fff", "#7d8793", size / 4);

    // A white rim sets it off from the routes that meet there.
    this.#fillAndStroke("#fff", "#fff", 6);
    this.#fillAndStroke(this.plan.depotColours.get(site) ?? "#59636f", INK, 2);
  }

  /**
   * @param {string} fill
   * @param {string} stroke
   * @param {number} width
   */
  #fillAndStroke(fill, stroke, width) {
    Object.assign(this.pen, { fillStyle: fill, strokeStyle: stroke, lineWidth: width });
    this.pen.fill();
    this.pen.stroke();
  }

  /**
   * @param {number} site
   * @param {number} radius
   * @param {number} width
   */
  #ring(site, radius, width) {
    Object.assign(this.pen, { strokeStyle: INK, lineWidth: width });
    this.pen.stroke(this.#circle(site, radius));
  }

  /** @param {number} site */
  #cross(site) {
    const size = this.isCrowded ? 2 : 5;
    const start = `M${this.#x(site) - size} ${this.#y(site) - size}`;
    Object.assign(this.pen, { strokeStyle: "#c2372e", lineWidth: size / 2.5 });
    this.pen.stroke(new Path2D(`${start}l${2 * size} ${2 * size}m0 ${-2 * size}l${-2 * size} ${2 * size}`));
  }

  /**
   * @param {number} site
   * @param {import("./labels.js").LabelStyle} style
   */
  #name(site, style, isNeeded = false) {
    this.labels.place(this.plan.names[site], this.#x(site), this.#y(site), style, isNeeded);
  }

  /**
   * @param {number} site
   * @param {number} radius
   */
  #circle(site, radius) {
    const path = new Path2D();
    path.arc(this.#x(site), this.#y(site), radius, 0, 2 * Math.PI);
    return path;
  }

  /** @param {number} site */
  #isInView(site) {
    return this.frame.holds(this.scene.xs[site], this.scene.ys[site]);
  }

  /** @param {number} site */
  #x(site) {
    return this.frame.across(this.scene.xs[site]);
  }

  /** @param {number} site */
  #y(site) {
    return this.frame.down(this.scene.ys[site]);
  }
}
