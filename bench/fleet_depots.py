#!/usr/bin/env python3
"""Whether the depots chosen for a fleet are the right ones.

Usage: fleet_depots.py LRP PROBLEM > runs.csv, where PROBLEM is a JSON problem with a table of vehicles.
"""

import itertools
import json
import subprocess
import sys
import tempfile
from pathlib import Path

SAMPLE_CUSTOMERS, SAMPLE_SITES, SAMPLE_OPEN = 200, 8, 3
PLACE_FIELDS = {"id", "x", "y", "latitude", "longitude"}


def solve(name, problem, seconds, seed=1):
    """Prints a row for one run, and returns the depots that it opens."""
    with tempfile.TemporaryDirectory() as folder:
        source, plan = Path(folder, "problem.json"), Path(folder, "plan.json")
        source.write_text(json.dumps(problem))
        options = ["--time", str(seconds), "--threads", "2", "--seed", str(seed), "--out", plan]
        subprocess.run([sys.argv[1], "solve", source, *options], capture_output=True, check=False)
        found = json.loads(plan.read_text()) if plan.exists() else {}
    depots = sorted({route["depot"] for route in found.get("routes", [])})
    print(name, seconds, seed, found.get("cost", ""), ";".join(depots), sep=",", flush=True)
    return depots


def with_only(problem, ids):
    return problem | {"depots": [row | {"status": "required"} for row in problem["depots"] if row["id"] in ids]}


def evenly(rows, count):
    return rows[:: len(rows) // count][:count]


def sample(problem):
    """Few enough unlimited sites that every choice of them can be solved."""
    sites = [{key: row[key] for key in row if key != "capacity"} for row in evenly(problem["depots"], SAMPLE_SITES)]
    return problem | {"depots": sites, "customers": evenly(problem["customers"], SAMPLE_CUSTOMERS)}


def without_rules(problem):
    """The largest vehicle alone, and no hours. Its wage is paid by distance."""
    truck = max(problem["vehicles"], key=lambda kind: kind["capacity"])
    vehicle = {key: truck[key] for key in ("capacity", "fixedCost", "speed", "maxDuration")}
    vehicle["costPerDistance"] = truck["costPerDistance"] + truck["costPerTime"] / truck["speed"]

    def keep(table, fields):
        return [{key: row[key] for key in row if key in PLACE_FIELDS | fields} for row in problem[table]]

    return {key: problem[key] for key in problem if key != "vehicles"} | {
        "vehicle": vehicle,
        "depots": keep("depots", {"openingCost", "capacity", "handlingCost"}),
        "customers": keep("customers", {"demand", "serviceTime"}),
    }


def main():
    problem = json.loads(Path(sys.argv[2]).read_text())
    print("run,seconds,seed,cost,depots")
    small = sample(problem)
    solve("sample", small | {"depotCount": {"min": SAMPLE_OPEN, "max": SAMPLE_OPEN}}, 5)
    for choice in itertools.combinations([row["id"] for row in small["depots"]], SAMPLE_OPEN):
        solve("sample with given depots", with_only(small, choice), 2)
    for seed in range(1, 6):
        solve("whole", problem, 30, seed)
    chosen = solve("without the rules", without_rules(problem), 10)
    solve("whole with those depots", with_only(problem, chosen), 30)


main()
