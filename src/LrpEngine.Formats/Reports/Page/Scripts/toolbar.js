import { button } from "./elements.js";
import { Menu } from "./menu.js";
import { NONE, upTo } from "./numbers.js";
import { Search } from "./search.js";

/** @import { Choice } from "./choice.js" */

/**
 * Fills the bar above the map with the search, and a menu each for the day, the depot and the route.
 * @param {HTMLElement} bar
 * @param {Choice} choice
 * @param {() => void} showSheets
 */
export function fillToolbar(bar, choice, showSheets) {
  const { plan } = choice;
  const noun = plan.data.dayNoun;
  const days = new Menu(
    noun[0].toUpperCase() + noun.slice(1),
    (day) => plan.days[day] ?? `All ${noun}s`,
    (day) => choice.chooseDay(day, "controls"),
  );
  const depots = new Menu(
    "Depot",
    (site) => plan.names[site] ?? "All depots",
    (site) => (site === NONE ? choice.showAll("controls") : choice.chooseSite(site, "controls")),
  );
  const routes = new Menu(
    "Route",
    (route) => (route === NONE ? "All routes" : plan.routeTitle(route)),
    (route) => choice.chooseRoute(route, "controls"),
  );
  const sheets = button("", showSheets);
  const follow = () => {
    days.offer([NONE, ...upTo(plan.days.length)], choice.day, Infinity);
    depots.offer([NONE, ...plan.hubs], choice.depot);
    routes.offer([NONE, ...choice.offeredRoutes()], choice.route);
    sheets.textContent = choice.route === NONE ? "Drivers' sheets" : "Driver's sheet";
  };
  days.element.hidden = plan.days.length === 0;
  const showAll = button("Show all", () => choice.showAll("reset"));
  bar.append(new Search(choice).element, days.element, depots.element, routes.element, showAll, sheets);
  bar.append(button("Print", () => print()));
  choice.onChange(follow);
  follow();
}
