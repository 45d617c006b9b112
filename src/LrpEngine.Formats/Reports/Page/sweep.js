const solved = data.runs.filter(run => run.cost !== undefined), cheapest = least(solved.map(run => run.cost));
const isNumeric = data.runs.every(run => typeof run.value === "number"), best = solved.find(run => run.cost === cheapest);
const siteName = (run, id) => (near => near === undefined ? id : `${id} (near ${near})`)(run.newDepots?.find(depot => depot.id === id)?.nearestCustomer);
heading(data.name, best ? [["least cost", figure(cheapest)], [data.setting, `${best.value}`]] : []);
if (best) {
  const points = solved.map(run => [isNumeric ? run.value : data.runs.indexOf(run), run.cost, [`${data.setting}: ${run.value}`, `Cost: ${figure(run.cost)}`, listed(run.sites)]]);
  section(`Cost against ${data.setting}`, "wide", lineChart(points.sort((a, b) => a[0] - b[0]), {xLabel: data.setting, width: 1260, height: 340,
    ...isNumeric ? {} : {xs: data.runs.map((_, i) => i), xNames: data.runs.map(run => `${run.value}`)}}));
}
section("Runs", "wide", table(data.runs.map(run => run.cost === undefined ? {value: `${run.value}`, status: `${run.status}: ${run.reason}`}
  : {value: `${run.value}`, cost: run.cost, aboveTheLeast: percent(run.cost / cheapest - 1 || 0), ...run.costBreakdown, routes: run.routes, customersSkipped: run.skipped,
    fleet: run.fleet && Object.entries(run.fleet).map(([kind, count]) => `${count} ${kind}`).join(", "), sites: listed(run.sites.map(id => siteName(run, id))), plants: run.plants && listed(run.plants)})));
