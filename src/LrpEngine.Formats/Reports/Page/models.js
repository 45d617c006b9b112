// A chart as wide as the page.
const WIDE_CHART = 1260;

// Enough to show that a stock's pattern repeats.
const SHOWN_CYCLES = 3;

// A schedule has a row for each vehicle, and in it a block for each drive, wait and stop.
const SCHEDULE = {
  rowHeight: 24,
  axisHeight: 50,
  leastBlockWidth: 1.5,
  driving: {height: 4, fill: "#aab2bc"},
  waiting: {height: 10, fill: "#f0c75e"},
  stopHeight: 16,
  lateFill: "#c2372e",
};

// In a supply chain a vehicle is one lorry, and names its route. Elsewhere it is a kind, which many routes share.
const routeName = (route, index) => data.model === "supply-chain" ? route.vehicle
  : `Route ${index + 1}, ${route.vehicle === undefined ? "" : `${route.vehicle} `}from ${route.depot}`;

/** The numbers, from 0, of those routes of a list that are driven on the day that is shown. */
const shownOf = routes => [...routes.keys()].filter(index => isOnShownDay(routes[index]));

function routeChooser(draw) {
  const shown = shownOf(data.routes), names = shown.map(index => routeName(data.routes[index], index));
  return shown.length ? chooser("Route", names, choice => draw(data.routes[shown[choice]])) : [];
}

/** Cycles at the mean demand: a delivery tops the stock up, and it falls to the safety stock. */
function sawtooth(safety, lot, cycle) {
  const points = [];
  for (let i = 0; i < SHOWN_CYCLES; i++) {
    points.push([i * cycle, safety + lot, [`Delivery of ${figure(lot)}`]]);
    points.push([(i + 1) * cycle, safety, [`Safety stock: ${figure(safety)}`]]);
  }
  return lineChart(points, {xLabel: "Time, in the unit that demand is given for", fromZero: true, width: WIDE_CHART});
}

function stockOfRoute(route) {
  const cycle = route.orderQuantity / route.load || 1;
  return sawtooth(route.safetyStock ?? 0, route.orderQuantity ?? 0, cycle);
}

function stockByProduct(route) {
  const products = Object.keys(route.meanOrder ?? {});
  if (!products.length) return [];
  return chooser("Product", products, index => {
    const product = products[index];
    return sawtooth(route.safetyStock[product], route.meanOrder[product], route.interval);
  });
}

function stockByPeriod(site) {
  const when = period => period ? `End of period ${period}` : "At the start";
  const points = site.stock.map((stock, period) => [period, stock, [when(period), `Stock: ${figure(stock)}`]]);
  const xNames = site.stock.map((_, period) => `${period}`);
  return lineChart(points, {xLabel: "Period", xNames, fromZero: true, width: WIDE_CHART});
}

function stockBySite() {
  const sites = [...data.depots, ...data.tables.customers];
  return chooser("Site", sites.map(site => site.id), index => stockByPeriod(sites[index]));
}

function loadByStop(route) {
  const loads = [route.startLoad, ...route.loadAfter];
  const points = loads.map((load, i) => [i, load, [route.stops[i - 1] ?? route.depot, `Load: ${figure(load)}`]]);
  return lineChart(points, {xLabel: "Stop", fromZero: true, isStepped: true, width: WIDE_CHART});
}

/** The lines that tell what a vehicle loads and unloads at a stop. Stop 0 is its base. */
function cargoLines(route, index) {
  const cargo = index === 0 ? route.startCargo : route.cargo[index - 1];
  return Object.entries(cargo ?? {}).map(([product, quantity]) =>
    `${quantity > 0 ? "Loads" : "Unloads"} ${figure(Math.abs(quantity))} ${product}`);
}

function drawScheduleRow({svg, x, y}, route, row, colour) {
  const block = (from, to, {height, fill}, tip) => {
    const width = Math.max(SCHEDULE.leastBlockWidth, x(to) - x(from));
    svg.append(make("rect", {x: x(from), y: y(row) - height / 2, width, height, fill, tip}));
  };
  route.schedule.forEach((stop, index) => {
    const start = stop.arrival + stop.wait;
    const serving = {height: SCHEDULE.stopHeight, fill: stop.late ? SCHEDULE.lateFill : colour};
    if (index > 0) block(route.schedule[index - 1].departure, stop.arrival, SCHEDULE.driving, [`To ${stop.site}`]);
    if (stop.wait > 0) block(stop.arrival, start, SCHEDULE.waiting, [`Waits ${figure(stop.wait)} at ${stop.site}`]);
    block(start, stop.departure, serving, [stop.site, ...cargoLines(route, index), ...described({...stop, site: undefined})]);
  });
}

function schedule(colours) {
  // Rows count upwards, and the first route belongs at the top.
  const routes = data.routes.filter(route => route.schedule).slice(0, MOST_ROWS).reverse();
  const axes = plot({
    xs: routes.flatMap(route => route.schedule.map(stop => stop.arrival)),
    ys: [-0.5, routes.length - 0.5],
    yNames: routes.map(route => route.vehicle),
    xLabel: "Time",
    width: WIDE_CHART,
    height: SCHEDULE.axisHeight + SCHEDULE.rowHeight * routes.length,
  });
  routes.forEach((route, row) => drawScheduleRow(axes, route, row, colours.ofRoute(route)));
  return [axes.svg, make("p", {class: "note"}, "Grey: driving. Yellow: waiting. Blocks: stops, red if late.")];
}

/** What a model shows beside the figures that all have. A model needs no line here. */
const modelCharts = {
  "reorder-point": () => section("Stock over time", "wide", routeChooser(stockOfRoute)),
  "multi-product": () => section("Stock over time", "wide", routeChooser(stockByProduct)),
  "multi-period": () => section("Stock over time", "wide", stockBySite()),
  "refill": () => section("Load after each stop", "wide", routeChooser(loadByStop)),
  "supply-chain": colours => section("Schedule", "wide", schedule(colours)),
};
