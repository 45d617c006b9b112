import { Chart } from "./chart.js";
import { Choice } from "./choice.js";
import { Details } from "./details.js";
import { allOf, required, takeData } from "./elements.js";
import { Facts } from "./facts.js";
import { PlanMap } from "./map/plan-map.js";
import { World } from "./map/world.js";
import { Plan } from "./plan.js";
import { Rows } from "./rows.js";
import { Schedule } from "./schedule.js";
import { showDriversSheets } from "./sheets.js";
import { Table } from "./table.js";
import { hideTip } from "./tip.js";
import { fillToolbar } from "./toolbar.js";

/**
 * Adds the controls and the details of a page that explores one plan.
 * @param {Facts} facts
 */
function explore(facts) {
  const showSheets = () => showDriversSheets(facts);
  fillToolbar(required(".toolbar"), facts.choice, showSheets);
  new Details(required(".details"), facts, showSheets);
  for (const section of allOf("section.schedule")) new Schedule(section, facts);
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && !event.defaultPrevented) facts.choice.stepBack();
  });
}

function start() {
  document.documentElement.classList.add("has-script");
  addEventListener("pointerdown", hideTip);
  addEventListener("keydown", (event) => event.key === "Escape" && hideTip());

  /** @type {AtlasData | undefined} */
  const atlas = allOf("script.atlas").length > 0 ? takeData(document, "script.atlas") : undefined;
  const choices = atlas?.plans.map((plan) => new Choice(new Plan(plan, atlas.palette))) ?? [];
  const explored = allOf(".explorer").length > 0 ? choices[0] : undefined;
  const tables = allOf("section.table").map(
    (section) => new Table(section, new Rows(takeData(section)), explored).rows,
  );
  const facts = choices.map((choice) => new Facts(choice, choice === explored ? tables : []));
  for (const section of allOf("section.chart")) new Chart(section, explored);
  if (explored) explore(facts[0]);

  const maps = allOf("section.map");
  if (!atlas || maps.length === 0) return;
  const world = new World(atlas);
  for (const section of maps) {
    /** @type {MapData} */
    const data = takeData(section);
    new PlanMap(section, world, facts[data.plan], data.ringed, explored !== undefined);
  }
}

start();
