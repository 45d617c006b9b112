const isFleet = data.routes.some(route => route.loads);

function windowOf(site) {
  const earliest = data.sites.earliest?.[site], latest = data.sites.latest?.[site];
  if (typeof latest === "number") return `${timeText(earliest ?? 0)} to ${timeText(latest)}`;
  return earliest ? `from ${timeText(earliest)}` : undefined;
}

/** A row for each of a route's stops, with the site that it is at. */
const visitsOf = route => route.path.filter(site => data.sites.role[site] === CUSTOMER).map((site, stop) => ({
  site, trip: route.trips?.[stop], share: route.shares && percent(route.shares[stop]), window: windowOf(site),
  arrival: route.arrivals?.[stop], wait: route.waits?.[stop], loadAfter: route.loads[stop], volumeAfter: route.volumes?.[stop],
}));

/** What a route does at a site, in a line for each visit. */
const visitLines = (route, site) => !isFleet ? [] : visitsOf(route).filter(visit => visit.site === site)
  .map(({window, site, ...visit}) => described(visit).join(", "));

function addStops() {
  const rowsOf = route => visitsOf(route).map(({site, ...visit}, stop) => ({stop: stop + 1, customer: data.sites.id[site], ...visit}));
  daySection("Stops", () => routeChooser(route => make("div", {}, table(rowsOf(route)))));
}
