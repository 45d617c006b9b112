import { blankChart, LETTER_WIDTH, nameTicks, numberTicks, scaleOf, svgText, widened } from "./axes.js";
import { makeSvg, required, takeData } from "./elements.js";
import { Menu } from "./menu.js";
import { extent, figure, NONE, upTo } from "./numbers.js";
import { Plot } from "./plot.js";

/** @import { Choice } from "./choice.js" */
/** @import { Mark } from "./plot.js" */
/** @typedef {{x: (value: number) => number, y: (value: number) => number, left: number, right: number}} Axes */

// In pixels.
const CHART = { height: 280, top: 30, bottom: 42, rightMargin: 30, tickSpacing: 90, widestBar: 60 };

// More dots than this would hide their line.
const MOST_DOTS = 120;

// Of a longer line, only some points can be pointed at.
const MOST_MARKS = 2000;

/** A chart of one series at a time. It turns to that of the site or the route that is chosen. */
export class Chart {
  #shown = 0;

  /**
   * @param {HTMLElement} section
   * @param {Choice | undefined} choice
   */
  constructor(section, choice) {
    /** @type {ChartData} */
    this.data = takeData(section);
    this.choice = choice;
    this.plot = new Plot(section, (width) => this.#draw(width));
    this.menu = new Menu(
      `${required("h2", section).textContent}: what to show`,
      (index) => this.data.series[index].name,
      (index) => this.#show(index),
    );
    if (this.data.series.length > 1) required(".controls", section).append(this.menu.element);
    choice?.onChange(() => this.#follow(choice));
    this.#show(0);
  }

  /** @param {number} index */
  #show(index) {
    this.#shown = index;
    this.menu.offer(upTo(this.data.series.length), index);
    this.plot.draw();
  }

  /** @param {Choice} choice */
  #follow({ site, route }) {
    const isChosen = (/** @type {SeriesData} */ series) => series.site === site || series.route === route;
    const index = isChosen(this.data.series[this.#shown]) ? this.#shown : this.data.series.findIndex(isChosen);
    this.#show(index === NONE ? this.#shown : index);
  }

  /** @param {number} width */
  #draw(width) {
    const series = this.data.series[this.#shown];
    const xs = series.xs ?? upTo(series.ys.length);
    const svg = blankChart(width, CHART.height);
    const axes = this.#drawAxes(svg, width, series, xs);
    const marks = this.data.shape === "Bars" ? this.#bars(axes, series) : this.#dots(axes, series, xs);
    if (this.data.shape !== "Bars") svg.append(this.#line(axes, series, xs));
    svg.append(...marks.map((mark) => mark.element));
    series.levels.forEach(({ name, value }, index) => {
      const y = axes.y(value);
      svg.append(makeSvg("line", { class: "level", x1: axes.left, x2: axes.right, y1: y, y2: y }));

      // At alternate ends, as two levels may be close.
      const isRight = index % 2 === 0;
      svg.append(
        svgText(
          `${name} ${figure(value)}`,
          isRight ? axes.right : axes.left + 6,
          y - 5,
          isRight ? "end" : "start",
          "haloed",
        ),
      );
    });
    return { svg, marks };
  }

  /**
   * @param {SVGElement} svg
   * @param {number} width
   * @param {SeriesData} series
   * @param {number[]} xs
   * @returns {Axes}
   */
  #drawAxes(svg, width, series, xs) {
    const { xNames, xLabel, shape, startsAtZero } = this.data;
    const values = [...series.ys, ...series.levels.map((level) => level.value), ...(startsAtZero ? [0] : [])];
    const ySpan = widened(extent(values));
    const yTicks = numberTicks(ySpan, 6, values.every(Number.isInteger));
    const left = 14 + LETTER_WIDTH * Math.max(1, ...yTicks.map((tick) => tick.name.length));
    const right = width - CHART.rightMargin;
    const bottom = CHART.height - CHART.bottom;
    const xSpan = shape === "Bars" ? { low: -0.5, high: xs.length - 0.5 } : widened(extent(xs));
    const x = scaleOf(xSpan, left + 4, right);
    const y = scaleOf(ySpan, bottom, CHART.top + 6);
    for (const { at, name } of yTicks) {
      svg.append(makeSvg("line", { class: "grid", x1: left, x2: right, y1: y(at), y2: y(at) }));
      svg.append(svgText(name, left - 6, y(at) + 4, "end"));
    }
    const room = (right - left) / (xSpan.high < 100 ? CHART.tickSpacing / 2 : CHART.tickSpacing);
    const xTicks =
      xNames.length > 0 ? nameTicks(xNames, right - left) : numberTicks(xSpan, room, xs.every(Number.isInteger));
    for (const { at, name } of xTicks) svg.append(svgText(name, x(at), bottom + 18, "middle", "tick"));
    svg.append(
      svgText(series.measure, 0, 12, "start"),
      svgText(xLabel, (left + right) / 2, CHART.height - 4, "middle"),
    );
    return { x, y, left, right };
  }

  /**
   * @param {Axes} axes
   * @param {SeriesData} series
   * @param {number[]} xs
   */
  #line({ x, y }, { ys }, xs) {
    const isStepped = this.data.shape === "Steps";
    const legs = xs.map((at, index) => (isStepped ? `H${x(at)}V${y(ys[index])}` : `L${x(at)} ${y(ys[index])}`));
    return makeSvg("path", { class: "line", d: `M${x(xs[0])} ${y(ys[0])}${legs.join("")}` });
  }

  /**
   * @param {Axes} axes
   * @param {SeriesData} series
   * @param {number[]} xs
   * @returns {Mark[]}
   */
  #dots({ x, y }, series, xs) {
    const stride = Math.ceil(xs.length / MOST_MARKS);
    const marked = [...series.ys.entries()].filter(([index]) => index % stride === 0);
    return marked.map(([index, value]) => ({
      x: x(xs[index]),
      y: y(value),
      element: makeSvg("circle", { cx: x(xs[index]), cy: y(value), r: xs.length > MOST_DOTS ? 1 : 3.5 }),
      tell: () => this.#tell(series, xs[index], value),
    }));
  }

  /**
   * @param {Axes} axes
   * @param {SeriesData} series
   * @returns {Mark[]}
   */
  #bars({ x, y }, series) {
    const width = Math.min(CHART.widestBar, 0.8 * (x(1) - x(0)));
    const choice = this.data.isByDay ? this.choice : undefined;
    return series.ys.map((value, index) => {
      const box = { x: x(index) - width / 2, y: y(value), width, height: y(0) - y(value) };
      return {
        x: x(index),
        y: y(value),
        element: makeSvg("rect", { ...box, class: choice && !choice.isOnDay(index) ? "bar other" : "bar" }),
        tell: () => this.#tell(series, index, value),
        choose: () => choice?.chooseDay(index, "chart"),
      };
    });
  }

  /**
   * @param {SeriesData} series
   * @param {number} at
   * @param {number} value
   */
  #tell(series, at, value) {
    return [this.data.xNames[at] ?? `${this.data.xLabel}: ${figure(at)}`, `${series.measure}: ${figure(value)}`];
  }
}
