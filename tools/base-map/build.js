// Packs Natural Earth into the file that NaturalEarth.cs reads. docs/page.md says how to run it.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { argv } from "node:process";
import { brotliCompressSync } from "node:zlib";
import { read } from "shapefile";
import simplify from "simplify-js";
import { mesh } from "topojson-client";

const STEPS_PER_DEGREE = 1000;

// In steps. About 300 m, which is well within the error of a map at 1:10 million.
const TOLERANCE = 3;

const [folder, output] = argv.slice(2);

/** As .NET's BinaryReader reads a 7-bit encoded number. */
function unsigned(value) {
  return value < 128 ? [value] : [128 | (value % 128), ...unsigned(Math.floor(value / 128))];
}

const signed = (value) => unsigned(value < 0 ? -2 * value - 1 : 2 * value);
const inSteps = ([x, y]) => ({ x: Math.round(x * STEPS_PER_DEGREE), y: Math.round(y * STEPS_PER_DEGREE) });
const counted = (items) => [...unsigned(items.length), ...items.flat()];

/** Its bounds and its length in bytes, so that a reader can skip it, and then each point's step from the last. */
function packLine(points) {
  const extreme = (pick, axis) => points.map((point) => point[axis]).reduce((a, b) => pick(a, b));
  const bounds = [extreme(Math.min, "x"), extreme(Math.min, "y"), extreme(Math.max, "x"), extreme(Math.max, "y")];
  const steps = points.flatMap((point, index) => {
    const last = points[index - 1] ?? { x: bounds[0], y: bounds[1] };
    return [...signed(point.x - last.x), ...signed(point.y - last.y)];
  });
  return [...bounds.flatMap(signed), ...counted(steps)];
}

function packLines(lines, fewestPoints) {
  const simplified = lines.map((line) => simplify(line.map(inSteps), TOLERANCE, true));
  return counted(simplified.filter((points) => points.length >= fewestPoints).map(packLine));
}

function packTown(town) {
  const { x, y } = inSteps(town.geometry.coordinates);
  return [...signed(x), ...signed(y), ...counted([...new TextEncoder().encode(town.properties.name)])];
}

async function featuresOf(name) {
  const layer = await read(join(folder, `${name}.shp`), join(folder, `${name}.dbf`), { encoding: "windows-1252" });
  return layer.features.filter((feature) => feature.geometry);
}

// Lakes are holes in this land.
const land = await featuresOf("ne_10m_land");
const rings = land.flatMap(({ geometry }) => geometry.coordinates.flat(geometry.type === "Polygon" ? 0 : 1));

const atlas = JSON.parse(readFileSync(new URL(import.meta.resolve("world-atlas/countries-10m.json")), "utf8"));
const borders = mesh(atlas, atlas.objects.countries, (one, other) => one !== other).coordinates;

const towns = await featuresOf("ne_10m_populated_places_simple");
towns.sort((one, other) => other.properties.pop_max - one.properties.pop_max);

const bytes = [packLines(rings, 4), packLines(borders, 2), counted(towns.map(packTown))].flat();
writeFileSync(output, brotliCompressSync(Uint8Array.from(bytes)));
