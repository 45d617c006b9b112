import { factList } from "./details.js";
import { allOf, button, make, refill, required } from "./elements.js";
import { factLine } from "./facts.js";
import { counted, upTo } from "./numbers.js";
import { cellClass } from "./table.js";

/** @import { Facts } from "./facts.js" */
/** @import { Rows } from "./rows.js" */

/**
 * Puts a sheet for each route that is shown in place of the page, to be printed. They have no costs.
 * @param {Facts} facts
 */
export function showDriversSheets(facts) {
  const holder = required("#sheets");
  const opener = document.activeElement;
  const scrolled = scrollY;
  const routes = facts.choice.shownRoutes();
  const printer = button("Print", () => print());
  const back = button("Back to the plan", () => {
    setSheetsShown(false);
    refill(holder);
    scrollTo(0, scrolled);
    if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
  });
  const bar = make("div", { class: "toolbar" }, printer, back, counted(routes.length, "sheet"));
  refill(
    holder,
    bar,
    routes.map((route) => sheetOf(facts, route)),
  );
  holder.onkeydown = (event) => {
    if (event.key !== "Escape") return;
    event.preventDefault();
    back.click();
  };
  setSheetsShown(true);
  scrollTo(0, 0);
  printer.focus();
}

/** @param {boolean} isShown */
function setSheetsShown(isShown) {
  required("#sheets").hidden = !isShown;
  for (const part of allOf("body > header, main")) part.hidden = isShown;
}

/**
 * @param {Facts} facts
 * @param {number} route
 */
function sheetOf(facts, route) {
  const origin = allOf("h1, .subtitle").map((line) => line.textContent);
  return make(
    "article",
    {},
    make("h2", {}, facts.plan.routeTitle(route)),
    make("p", { class: "note" }, origin.join(" · ")),
    factList(facts.ofRoute(route, false)),
    facts.calls && make("div", { class: "across" }, callTable(facts, facts.calls, route)),
  );
}

/**
 * The user's own columns stand under each site's name, so that any number of them fits the paper.
 * @param {Facts} facts
 * @param {Rows} calls
 * @param {number} route
 */
function callTable({ plan }, calls, route) {
  const rows = calls.about("Route", route);
  const cells = rows.map((row) => calls.cells(row));
  const shown = upTo(calls.columns.length).filter(
    (index) => ["None", "Site"].includes(calls.columns[index].link) && cells.some((texts) => texts[index]),
  );
  const headers = shown.map((index) => {
    const column = calls.columns[index];
    return make("th", cellClass(column), column.name, make("small", {}, column.unit));
  });
  const lines = rows.map((row, place) => {
    const own = plan.ownFacts(calls.target(row, "Site")).map((fact) => make("small", {}, factLine(fact)));
    const texts = shown.map((index) =>
      make(
        "td",
        cellClass(calls.columns[index]),
        cells[place][index],
        calls.columns[index].link === "Site" && make("div", {}, own),
      ),
    );
    return make("tr", { class: calls.warnings.has(row) ? "late" : "" }, texts, make("td", {}, "☐"));
  });
  return make(
    "table",
    {},
    make("thead", {}, make("tr", {}, headers, make("th", {}, "Done"))),
    make("tbody", {}, lines),
  );
}
