#!/usr/bin/env python3
"""Derives a benchmark problem from another: derive.py KIND FROM.json TO.json [COUNT]

FROM is in the JSON that `lrp convert` writes. The kinds are:
"""

import inspect
import itertools
import json
import math
import sys
from pathlib import Path


def splits(chain):
    """A supply chain with one stock, one product and like vehicles, as location-routing with `split`."""
    places = {site["id"]: {key: site[key] for key in ("id", "x", "y")} for site in chain["sites"]}
    return {
        "model": "location-routing",
        "formatVersion": 2,
        "distance": chain["distance"],
        "vehicle": {"capacity": chain["vehicles"][0]["weightCapacity"]},
        "depots": [places[chain["stocks"][0]["site"]]],
        "customers": [places[row["site"]] | {"demand": row["quantity"], "split": True} for row in chain["demands"]],
    }


def refills(problem):
    """Routing from one depot, as one vehicle's tour with free refills at the depot."""
    return problem | {"model": "refill", "facilities": [problem["depots"][0] | {"id": "refill"}]}


def tiles(problem, count):
    """COUNT copies on a grid, with a gap of their own width between them."""
    sites = problem["depots"] + problem["customers"]
    pitch = 2 * max(max(site[axis] for site in sites) - min(site[axis] for site in sites) for axis in "xy")
    columns = math.ceil(math.sqrt(count))

    def moved(site, copy):
        row, column = divmod(copy, columns)
        return site | {"id": f"{site['id']}.{copy}", "x": site["x"] + column * pitch, "y": site["y"] + row * pitch}

    def copies(table):
        return [moved(site, copy) for site in problem[table] for copy in range(count)]

    return problem | {"depots": copies("depots"), "customers": copies("customers")}


def grid(problem, count):
    """COUNT by COUNT candidates in place of the new depots, on the same terms."""

    def centres(axis):
        values = [customer[axis] for customer in problem["customers"]]
        low, high = min(values), max(values)
        return [low + (high - low) * (cell + 0.5) / count for cell in range(count)]

    terms = dict(problem["newDepots"])
    most = terms.pop("max")
    places = [{"x": x, "y": y} for x, y in itertools.product(centres("x"), centres("y"))]
    depots = [{"id": f"D{number}"} | place | terms for number, place in enumerate(places, 1)]
    return {key: problem[key] for key in problem if key != "newDepots"} | {
        "depotCount": {"max": most},
        "depots": depots,
    }


KINDS = {kind.__name__: kind for kind in (splits, refills, tiles, grid)}


def main():
    kind = KINDS.get(sys.argv[1]) if len(sys.argv) > 1 else None
    counts = sys.argv[4:]
    if kind is None or len(sys.argv) != 3 + len(inspect.signature(kind).parameters):
        sys.exit(__doc__ + "\n".join(f"  {name:8} {each.__doc__}" for name, each in KINDS.items()))
    problem = json.loads(Path(sys.argv[2]).read_text())
    Path(sys.argv[3]).write_text(json.dumps(kind(problem, *map(int, counts))))


main()
