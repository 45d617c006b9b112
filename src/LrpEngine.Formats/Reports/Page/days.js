// With orders, the map and the tables of routes show one day at a time: at first, the busiest.
const days = data.tables.days ?? [], dayViews = [];
let shownDay = days.reduce((busiest, day) => day.load > busiest.load ? day : busiest, days[0])?.day;

const isOnShownDay = row => !days.length || row.day === shownDay;

function showDay(day) {
  shownDay = day;
  for (const redraw of dayViews) redraw();
}

/** What draw makes of the day that is shown, drawn again whenever another is chosen. */
function dayView(draw) {
  const holder = make("div", {}, draw());
  dayViews.push(() => holder.replaceChildren(...make("div", {}, draw()).childNodes));
  return holder;
}

function daySelector() {
  if (!days.length) return false;
  const select = make("select", {"aria-label": "Day", onchange: () => showDay(days[select.selectedIndex].day)},
    days.map(day => make("option", {}, day.day)));
  const follow = () => select.selectedIndex = days.findIndex(isOnShownDay);
  dayViews.push(follow);
  follow();
  return select;
}

/** A section for the day that is shown, with a selector of its own. */
function daySection(title, draw) {
  if (!days.length) return section(title, "wide", draw());
  return section("", "wide", make("div", {class: "controls"}, make("h2", {}, title), daySelector()), dayView(draw));
}

function chartByDay(name, valueOf) {
  const points = days.map((day, i) => [i, valueOf(day), [day.day, `${name}: ${figure(valueOf(day))}`]]);
  return lineChart(points, {xLabel: "Day", xNames: days.map(day => day.day), fromZero: true, width: WIDE_CHART});
}

function loadByDay(depot) {
  const loads = new Map(data.tables.depotDays.filter(row => row.depot === depot.id).map(row => [row.day, row.load]));
  return chartByDay("Load", day => loads.get(day.day) ?? 0);
}

function addDayCharts() {
  const charts = [
    ...["load", "cost", "routes"].map(name => [titled(name), () => chartByDay(titled(name), day => day[name])]),
    ...data.depots.map(depot => [`Load of ${depot.id}`, () => loadByDay(depot)]),
  ];
  section("Day by day", "wide", chooser("Figure", charts.map(([name]) => name), index => charts[index][1]()));
}
