const sites = data.sites, costs = Object.entries(data.costs ?? {}), total = sum(costs.map(([, amount]) => amount));
const depotAt = new Map(data.depots.map((depot, index) => [depot.at, index])), routesAt = sites.id.map(() => null);
const newDepots = data.tables.newDepots ?? [], plants = data.tables.plants, hasTrips = data.routes.some(route => route.trips);

// A fleet's route may pass through its depot, and need not end there.
const stopsOn = route => isFleet ? route.path.filter(site => site !== route.path[0]) : route.path.slice(1, -1);
data.routes.forEach((route, index) => stopsOn(route).forEach(site => (routesAt[site] ??= new Set()).add(index)));

// One depot would make the whole map one colour, so its routes get one each.
const routeColours = new Map(data.routes.map((route, index) => [route, colourOf(data.depots.length > 1 ? depotAt.get(route.path[0]) ?? 0 : index)]));
const routesOnDayAt = site => [...routesAt[site] ?? []].filter(index => isOnShownDay(data.routes[index]));
const colours = {
  ofRoute: route => routeColours.get(route),
  ofSite: site => depotAt.has(site) ? colourOf(depotAt.get(site)) : colours.ofRoute(data.routes[routesOnDayAt(site)[0]]) ?? "#aab2bc",
};

const describe = {
  route: index => [routeName(data.routes[index], index), `Stops: ${data.routes[index].stops.length}`, ...described(data.routes[index])],
  trunkRoute: index => [`Trunk route ${index + 1}`, ...described(trunkRow(index)).slice(1)],
  site: site => {
    const role = sites.role[site], id = sites.id[site], own = sites.extra?.[site] ? Object.entries(JSON.parse(sites.extra[site])) : [];
    const choices = {[DEPOT]: newDepots, [FACILITY]: data.tables.facilities, [SOURCE]: plants}[role], isChoice = choices !== undefined;
    const rows = [data.depots[depotAt.get(site)], choices?.find(each => each.id === id)].filter(Boolean);
    return [`${id}${isChoice ? sites.open[site] ? " (open)" : " (not chosen)" : ""}`,
      ...rows.length ? rows.flatMap(described) : [sites.amount[site] > 0 && `${isChoice ? "Opening cost" : days.length ? "Mean demand" : "Demand"}: ${figure(sites.amount[site])}`],
      windowOf(site) && `Open: ${windowOf(site)}`, data.skipped.some(skip => skip.at === site && isOnShownDay(skip)) && "Skipped",
      ...routesOnDayAt(site).slice(0, 8).flatMap(index => [routeName(data.routes[index], index), ...visitLines(data.routes[index], site)]),
      role === CUSTOMER && sites.cost && `Cost to serve: ${figure(sites.cost[site])}`,
      ...own.slice(0, 12).map(([name, value]) => `${name}: ${isPlain(value) ? value : JSON.stringify(value)}`)];
  },
};

function routeRow(index) {
  const route = data.routes[index];
  return {route: `${index + 1}`, ...route, trips: hasTrips ? route.trips?.at(-1) ?? 1 : undefined, stops: listed(route.stops, 6)};
}

function trunkRow(index) {
  const route = data.trunkRoutes[index];
  return {route: `${index + 1}`, ...route, stops: listed(route.stops.map((depot, stop) => `${depot} (${figure(route.quantities[stop])})`), 6)};
}

/** Only the rows that a table shows are made. */
const routeTable = (routes, rowOf) => table(shownOf(routes).map((index, row) => row < MOST_ROWS ? rowOf(index) : {}));

function addCostToServe() {
  const lists = [data.dearest, data.dearestPerUnit], isUsed = name => lists.flat().some(row => row[name]);
  const withoutZeros = row => Object.fromEntries(Object.entries(row).filter(([name]) => isUsed(name)));
  section("Cost to serve", "wide", chooser("Customers", ["The dearest in all", "The dearest for each unit"], index => make("div", {}, table(lists[index].map(withoutZeros)))),
    make("p", {class: "note"}, "Each customer's share of the total cost. The plan's workbook lists them all."));
}

function addMap() {
  const canvas = make("canvas", {role: "img", "aria-label": "Map of the sites and routes"}), map = new RouteMap(canvas, colours, describe);
  const periods = data.model === "multi-period" ? (data.depots[0]?.stock.length ?? 1) - 1 : 0, roles = new Set(sites.role);
  const selector = periods > 0 && make("select", {id: "period", "aria-label": "Period", onchange: () => { map.period = selector.selectedIndex; map.draw(); }},
    make("option", {}, "All periods"), Array.from({length: periods}, (_, t) => make("option", {}, `Period ${t + 1}`)));
  dayViews.push(() => map.draw());
  section("", "double", make("div", {class: "controls"}, make("h2", {}, "Map"), selector, daySelector(),
    make("button", {"aria-label": "Zoom in", onclick: () => map.zoom(1.6)}, "+"), make("button", {"aria-label": "Zoom out", onclick: () => map.zoom(1 / 1.6)}, "−"),
    make("button", {onclick: () => map.fit()}, "Fit")), make("div", {class: "frame"}, canvas),
  make("p", {class: "note"}, `■ open depot  ·  □ not chosen  ·  ● customer${data.skipped.length ? "  ·  ✕ skipped" : ""}${roles.has(FACILITY) ? "  ·  ◆ facility" : ""}${roles.has(SOURCE) ? "  ·  ▲ source of goods" : ""}${plants ? "  ·  ┄ trunk route" : ""}`
    + ". Drag to move, scroll to zoom, and point for details. Legs are drawn straight.")).id = "map-section";
}

function addUse() {
  const busiest = greatest(data.depots.map(depot => depot.peakLoad ?? depot.load));
  section("Depot use", "", bars(data.depots.map((depot, index) => ({name: depot.id, share: depot.fullness ?? (depot.peakLoad ?? depot.load) / busiest, colour: colourOf(index),
    figures: [figure(depot.peakLoad ?? depot.load), depot.fullness === undefined ? "no limit" : percent(depot.fullness)]}))), leftOut(data.depots.length),
  days.length > 0 && make("p", {class: "note"}, "Each depot on its busiest day."));
  const fullness = data.routes.map(route => route.fullness).filter(share => share !== undefined), counts = [0, 0, 0, 0, 0];
  for (const share of fullness) counts[Math.min(4, Math.floor(5 * share))]++;
  if (fullness.length) section("Vehicle use", "", bars(counts.map((count, i) => ({name: `${20 * i}–${20 * i + 20}% full`, share: count / greatest(counts),
    figures: [`${figure(count)} ${count === 1 ? "route" : "routes"}`]})).reverse()), make("p", {class: "note"}, `At its fullest, a vehicle is ${percent(sum(fullness) / fullness.length)} full on average.`));
}

function addSearch() {
  const points = data.tables.progress ?? [], isTimed = points[0]?.seconds !== undefined;

  // The first plans cost far more, and would flatten all that follows.
  const near = points.filter((point, i) => point.cost <= 1.25 * total || i >= points.length - 3);
  if (near.length) section("Cost over search time", "", lineChart(near.map(point => [isTimed ? point.seconds : point.steps, point.cost, [figure(point.cost)]]),
    {xLabel: isTimed ? "Seconds" : "Steps", isStepped: true}));
  const missing = (ids, from) => listed(ids.filter((present => id => !present.has(id))(new Set(from))));
  if (data.alternatives.length) section("Other choices", "", table(data.alternatives.map(other =>
    ({opens: missing(other.sites, data.chosen), closes: missing(data.chosen, other.sites), extraCost: other.extraCost, share: percent(other.extraCost / total)}))),
  make("p", {class: "note"}, "These had less of the search, so a run of their own may cost less."));
}

heading(data.name || `A ${data.model} plan`, [["total cost", data.costs ? figure(total) : "too large"],
  ["depots open", `${figure(data.depots.length)} of ${figure(sites.role.filter(role => role === DEPOT).length)}`], ["routes", figure(data.routes.length)],
  ["stops", figure(sum(data.routes.map(route => route.stops.length)))], ["length", figure(sum(data.routes.map(route => route.length)))],
  ...days.length ? [["days", figure(days.length)]] : [], ...data.skipped.length ? [["skipped", figure(data.skipped.length)]] : [],
  ..."aboveOptimal" in data ? [["above optimal, at most", `${data.aboveOptimal}%`]] : []]);
if (data.brokenRules.length) section("This plan breaks rules", "wide broken", make("ul", {class: "scroll"}, data.brokenRules.map(rule => make("li", {}, rule))));
if (sites.x.some(x => x !== null)) addMap();
section("Cost", "", bars(costs.map(([name, amount]) => ({name: titled(name), share: amount / total, figures: [figure(amount), percent(amount / total || 0)]}))));
addUse();
addSearch();
if (data.routes.length) modelCharts[data.model]?.(colours);
if (days.length) addDayCharts();
if (data.depots.length) section("Depots", "wide", table(data.depots.map(({at, ...depot}) => depot)));
if (data.routes.length) daySection("Routes", () => routeTable(data.routes, routeRow));
if (isFleet) addStops();
if (data.trunkRoutes.length) daySection("Trunk routes", () => routeTable(data.trunkRoutes, trunkRow));
if (data.dearest?.length) addCostToServe();
for (const [name, rows] of Object.entries(data.tables)) {
  if (!rows.length || ["progress", "customers"].includes(name)) continue;
  if (name === "depotDays") daySection("Depots by day", () => table(rows.filter(isOnShownDay)));
  else if (name === "skipped") daySection("Skipped", () => table(rows.filter(isOnShownDay)));
  else section(titled(name), "wide", table(rows));
}
