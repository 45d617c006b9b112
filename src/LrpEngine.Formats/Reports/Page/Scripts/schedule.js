import { blankChart, LETTER_WIDTH, numberTicks, scaleOf, shortened, svgText, widened } from "./axes.js";
import { make, makeSvg, required, takeData } from "./elements.js";
import { factLine } from "./facts.js";
import { counted, extent, NONE, roundStep, ticks } from "./numbers.js";
import { Plot } from "./plot.js";

/** @import { Facts } from "./facts.js" */
/** @import { Mark } from "./plot.js" */

// In pixels.
const SCHEDULE = { row: 26, axis: 26, block: 14, wait: 8, leastWidth: 2, rightMargin: 22, tickSpacing: 55 };

// As many as fit on a sheet of paper.
const MOST_SCHEDULE_ROWS = 40;

/** A row for each route that is shown, and in it the drives, waits and stops along a clock. */
export class Schedule {
  /**
   * @param {HTMLElement} section
   * @param {Facts} facts
   */
  constructor(section, facts) {
    /** @type {ScheduleData} */
    this.data = takeData(section);
    this.facts = facts;
    this.status = make("span", { class: "status" });
    required(".controls", section).append(this.status);
    const plot = new Plot(section, (width) => this.#draw(width));
    facts.choice.onChange(() => plot.draw());
  }

  #shownRows() {
    const { choice, plan } = this.facts;
    const shown = new Set(choice.shownRoutes());
    const rows = this.data.routes.filter((times) => shown.has(times.route));
    const cut = rows.length > MOST_SCHEDULE_ROWS ? `The first ${MOST_SCHEDULE_ROWS} of ` : "";
    const words = [cut + counted(rows.length, "route"), plan.days[choice.day], cut && "the table of stops has all"];
    this.status.textContent = words.filter(Boolean).join(" · ");
    return rows.slice(0, MOST_SCHEDULE_ROWS);
  }

  /** @param {number} width */
  #draw(width) {
    const rows = this.#shownRows();
    const height = SCHEDULE.axis + SCHEDULE.row * rows.length;
    const svg = blankChart(width, height);
    if (rows.length === 0) return { svg, marks: [] };
    const names = rows.map(({ route }) => shortened(this.facts.plan.routes[route].name, width < 500 ? 10 : 24));
    const left = 12 + LETTER_WIDTH * Math.max(...names.map((name) => name.length));
    const span = widened(extent(rows.flatMap((times) => [times.arrivals[0], times.departures.at(-1) ?? 0])));
    const x = scaleOf(span, left, width - SCHEDULE.rightMargin);
    for (const { at, name } of this.#ticks(span, (width - left) / SCHEDULE.tickSpacing)) {
      svg.append(makeSvg("line", { class: "grid", x1: x(at), x2: x(at), y1: SCHEDULE.axis - 8, y2: height }));
      svg.append(svgText(name, x(at), 12, "middle", "tick"));
    }
    svg.append(svgText(this.data.unit, 0, 12, "start"));
    const marks = rows.flatMap((times, row) => {
      const y = SCHEDULE.axis + SCHEDULE.row * (row + 0.5);
      svg.append(svgText(names[row], left - 8, y + 4, "end"));
      return this.#drawRow(svg, times, x, y);
    });
    return { svg, marks };
  }

  /**
   * @param {{low: number, high: number}} span
   * @param {number} most
   */
  #ticks(span, most) {
    const { perHour } = this.data;
    if (perHour === 0 || span.high / perHour > 24_000) return numberTicks(span, most / 1.5, false);
    const rough = (span.high - span.low) / perHour / most;
    const step = [0.25, 0.5, 1, 2, 3, 6, 12].find((hours) => hours >= rough) ?? 24 * Math.ceil(roundStep(rough / 24));
    return ticks(span, step * perHour).map((at) => {
      const minutes = Math.round((60 * at) / perHour);
      const clock = new Date(60_000 * minutes).toISOString().slice(11, 16);
      return { at, name: minutes > 0 && minutes % 1440 === 0 ? `+${minutes / 1440}d` : clock };
    });
  }

  /**
   * @param {SVGElement} svg
   * @param {RouteTimes} times
   * @param {(time: number) => number} x
   * @param {number} y
   * @returns {Mark[]}
   */
  #drawRow(svg, { route, arrivals, waits, departures }, x, y) {
    const { plan, calls, choice } = this.facts;
    const rows = calls?.about("Route", route) ?? [];
    const block = (/** @type {number} */ from, /** @type {number} */ to, /** @type {number} */ height) => ({
      x: x(from),
      y: y - height / 2,
      width: Math.max(SCHEDULE.leastWidth, x(to) - x(from)),
      height,
    });
    svg.append(makeSvg("rect", { class: "driving", ...block(arrivals[0], departures.at(-1) ?? 0, 2) }));
    return rows.slice(0, arrivals.length).map((row, place) => {
      const start = arrivals[place] + waits[place];
      const isLate = calls?.warnings.has(row);
      const fill = isLate ? "#c2372e" : plan.routeColour(route, choice.depot !== NONE);
      const element = makeSvg("rect", { fill, ...block(start, departures[place], SCHEDULE.block) });
      if (waits[place] > 0)
        svg.append(makeSvg("rect", { class: "waiting", ...block(arrivals[place], start, SCHEDULE.wait) }));
      svg.append(element);
      if (isLate) svg.append(svgText("late", x(start), y - 8, "start", "late"));
      const name = plan.names[plan.routes[route].path[place]];
      const tell = () => [name, ...(calls?.facts(row, (column) => column.link !== "Site") ?? []).map(factLine)];
      return { x: x(start), y, element, tell };
    });
  }
}
