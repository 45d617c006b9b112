// The data that the C# of this folder writes into a page. Sites, routes and days go by number, and -1 is none.

interface AtlasData {
  palette: string[];
  distanceUnit: string;
  distanceScale: number;
  plans: PlanData[];
  globe?: GlobeData;
}

interface GlobeData {
  tiles: string;
  tileCredit: string;
  tileTerms: string | null;
  /** West, south, east and north, in degrees. */
  area: number[];
  /** In degrees. A line is its steps east and north, from the area's south-west. */
  step: number;
  shores: number[][];
  borders: number[][];
  towns: { name: string; x: number; y: number }[];
}

interface SiteKind {
  name: string;
  shape: "Dot" | "Square" | "Diamond" | "Triangle" | "Hidden";
  isUsed: boolean;
}

interface RouteData {
  name: string;
  path: number[];
  day: number;
  /** The places in its path at which it starts another trip. */
  reloads?: number[];
  isTrunk?: boolean;
  /** Its course along the roads: steps east and north in turn, in millionths of a degree, from 0. */
  road?: number[];
}

interface PlanData {
  dayNoun: string;
  days: string[];
  firstDay: number;
  kinds: SiteKind[];
  /** Each of `own` is names and values in turn, between tabs. */
  sites: { names: string[]; xs: (number | null)[]; ys: (number | null)[]; kinds: number[]; own: string[] };
  depots: { site: number; colour: string }[];
  routes: RouteData[];
  skips: { site: number; day: number }[];
  shipments: { from: number; to: number }[];
}

interface MapData {
  plan: number;
  ringed: number[];
}

type Link = "None" | "Site" | "Route" | "Day";

interface ColumnData {
  name: string;
  unit: string;
  isNumber: boolean;
  isMoney: boolean;
  link: Link;
}

interface TableData {
  noun: string;
  subject: "None" | "Site" | "Route" | "Call";
  narrowing: "None" | "Day" | "Depot" | "Route";
  columns: ColumnData[];
  /** Each is its cells, between tabs. */
  rows: string[];
  warnings: number[];
  /** What each row is about. A list is empty if no row has such a link. */
  sites: number[];
  routes: number[];
  days: number[];
}

interface SeriesData {
  name: string;
  measure: string;
  xs?: number[];
  ys: number[];
  site?: number;
  route?: number;
  levels: { name: string; value: number }[];
}

interface ChartData {
  xLabel: string;
  shape: "Line" | "Steps" | "Bars";
  xNames: string[];
  startsAtZero: boolean;
  isByDay: boolean;
  series: SeriesData[];
}

interface RouteTimes {
  route: number;
  arrivals: number[];
  waits: number[];
  departures: number[];
}

interface ScheduleData {
  /** 0 if the unit of time is not known. */
  perHour: number;
  unit: string;
  routes: RouteTimes[];
}

/** Where the reader made a choice. "reset" is the button that shows all. */
type Origin = "map" | "table" | "chart" | "controls" | "reset";

/** A figure with its name. */
interface Fact {
  name: string;
  text: string;
}

interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}
