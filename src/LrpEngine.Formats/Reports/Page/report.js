const sites = data.sites, costs = Object.entries(data.costs ?? {}), total = sum(costs.map(([, amount]) => amount));
const depotAt = new Map(data.depots.map((depot, index) => [depot.site, index])), routesAt = sites.id.map(() => null);
const skipped = new Set(data.skipped), hasTrips = data.routes.some(route => route.trips);

// A fleet's route may pass through its depot, and need not end there.
const stopsOn = route => isFleet ? route.path.filter(site => site !== route.path[0]) : route.path.slice(1, -1);
data.routes.forEach((route, index) => stopsOn(route).forEach(site => (routesAt[site] ??= new Set()).add(index)));

// One depot would make the whole map one colour, so its routes get one each.
const routeColours = new Map(data.routes.map((route, index) => [route, colourOf(data.depots.length > 1 ? depotAt.get(route.path[0]) ?? 0 : index)]));
const colours = {
  ofRoute: route => routeColours.get(route),
  ofSite: site => depotAt.has(site) ? colourOf(depotAt.get(site)) : routesAt[site] ? colours.ofRoute(data.routes[[...routesAt[site]][0]]) : "#aab2bc",
};

const describe = {
  route: index => [routeName(data.routes[index], index), `Stops: ${data.routes[index].stops.length}`, ...described(data.routes[index])],
  site: site => {
    const role = sites.role[site], isChoice = role === DEPOT || role === FACILITY, own = sites.extra?.[site] ? Object.entries(JSON.parse(sites.extra[site])) : [];
    const row = data.depots[depotAt.get(site)] ?? (role === FACILITY && data.tables.facilities.find(each => each.id === sites.id[site]));
    return [`${sites.id[site]}${isChoice ? sites.open[site] ? " (open)" : " (not chosen)" : ""}`,
      ...row ? described(row) : [sites.amount[site] > 0 && `${isChoice ? "Opening cost" : "Demand"}: ${figure(sites.amount[site])}`],
      windowOf(site) && `Open: ${windowOf(site)}`, skipped.has(site) && "Skipped",
      ...[...routesAt[site] ?? []].slice(0, 8).flatMap(index => [routeName(data.routes[index], index), ...visitLines(data.routes[index], site)]),
      ...own.slice(0, 12).map(([name, value]) => `${name}: ${isPlain(value) ? value : JSON.stringify(value)}`)];
  },
};

function addMap() {
  const canvas = make("canvas", {role: "img", "aria-label": "Map of the sites and routes"}), map = new RouteMap(canvas, colours, describe);
  const periods = data.model === "multi-period" ? (data.depots[0]?.stock.length ?? 1) - 1 : 0, roles = new Set(sites.role);
  const selector = periods > 0 && make("select", {id: "period", "aria-label": "Period", onchange: () => { map.period = selector.selectedIndex; map.draw(); }},
    make("option", {}, "All periods"), Array.from({length: periods}, (_, t) => make("option", {}, `Period ${t + 1}`)));
  section("", "double", make("div", {class: "controls"}, make("h2", {}, "Map"), selector,
    make("button", {"aria-label": "Zoom in", onclick: () => map.zoom(1.6)}, "+"), make("button", {"aria-label": "Zoom out", onclick: () => map.zoom(1 / 1.6)}, "−"),
    make("button", {onclick: () => map.fit()}, "Fit")), make("div", {class: "frame"}, canvas),
  make("p", {class: "note"}, `■ open depot  ·  □ not chosen  ·  ● customer${skipped.size ? "  ·  ✕ skipped" : ""}${roles.has(FACILITY) ? "  ·  ◆ facility" : ""}${roles.has(SOURCE) ? "  ·  ▲ source of goods" : ""}`
    + ". Drag to move, scroll to zoom, and point for details. Legs are drawn straight.")).id = "map-section";
}

function addUse() {
  const busiest = greatest(data.depots.map(depot => depot.load));
  section("Depot use", "", bars(data.depots.map((depot, index) => ({name: depot.id, share: depot.fullness ?? depot.load / busiest, colour: colourOf(index),
    figures: [figure(depot.load), depot.fullness === undefined ? "no limit" : percent(depot.fullness)]}))), leftOut(data.depots.length));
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
  ...skipped.size ? [["skipped", figure(skipped.size)]] : [],
  ..."aboveOptimal" in data ? [["above optimal, at most", `${data.aboveOptimal}%`]] : []]);
if (data.brokenRules.length) section("This plan breaks rules", "wide broken", make("ul", {class: "scroll"}, data.brokenRules.map(rule => make("li", {}, rule))));
if (sites.x.some(x => x !== null)) addMap();
section("Cost", "", bars(costs.map(([name, amount]) => ({name: titled(name), share: amount / total, figures: [figure(amount), percent(amount / total || 0)]}))));
addUse();
addSearch();
if (data.routes.length) modelCharts[data.model]?.(colours);
if (data.depots.length) section("Depots", "wide", table(data.depots.map(({site, ...depot}) => depot)));
if (data.routes.length) section("Routes", "wide", table(data.routes.map((route, index) => index < MOST_ROWS ? {route: `${index + 1}`, ...route, trips: hasTrips ? route.trips?.at(-1) ?? 1 : undefined, stops: listed(route.stops, 6)} : route)));
if (isFleet) addStops();
for (const [name, rows] of Object.entries(data.tables)) {
  if (rows.length && !["progress", "customers"].includes(name)) section(titled(name), "wide", table(rows));
}
