#!/usr/bin/env python3
"""Fetching, loading and searching tables of real roads.

Usage: roads.py LRP MAP.osm.pbf ALGORITHM fetch|load|steps SITES... > results.csv

It needs osmium and osrm-routed on the path, and the map prepared for ALGORITHM, which is ch or mld. The problems are
those of `lrp generate`, with two-hour windows, moved to the map's streets. Times are CPU seconds. Problems and their
tables are kept in the folder `roads-bench`, beside the map.
"""

import json
import os
import random
import socket
import statistics
import subprocess
import sys
import time
from pathlib import Path

STREETS = "w/highway=residential,living_street,unclassified,tertiary,secondary,service"
TOWN_DEGREES = 0.15  # An extract has stray points far outside its area.
DOORSTEP_DEGREES = 0.0002
ITERATIONS = 1_000_000
REPEATS = 3

lrp, extract, algorithm, study = sys.argv[1], Path(sys.argv[2]), sys.argv[3], sys.argv[4]
folder = extract.with_name("roads-bench")


def start(*command):
    return subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def usage_of(process, exits=(0,)):
    """Waits for it, and returns its CPU seconds and its peak MB."""
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in exits:
        sys.exit(f"failed: {' '.join(process.args)}")
    return round(usage.ru_utime + usage.ru_stime, 2), usage.ru_maxrss // 1024


def street_points():
    listing = subprocess.check_output(["osmium", "tags-filter", extract, STREETS, "-f", "opl", "-o", "-"], text=True)
    nodes = [line.split()[-2:] for line in listing.splitlines() if line.startswith("n")]
    points = [(float(y[1:]), float(x[1:])) for x, y in nodes]
    middle = [statistics.median(axis) for axis in zip(*points)]
    return [point for point in points if all(abs(a - b) < TOWN_DEGREES for a, b in zip(point, middle))]


def on_sphere(sites):
    path = folder / f"sphere-{sites}.json"
    if path.exists():
        return path
    depots = round(sites**0.5 / 2)
    sizes = ["--customers", str(sites - depots), "--depots", str(depots), "--windows", "narrow"]
    problem = json.loads(subprocess.check_output([lrp, "generate", "location-routing", *sizes]))
    points, chance = street_points(), random.Random(1)
    for site in problem["depots"] + problem["customers"]:
        del site["x"], site["y"]
        for axis, degrees in zip(["latitude", "longitude"], chance.choice(points)):
            site[axis] = round(degrees + chance.uniform(-DOORSTEP_DEGREES, DOORSTEP_DEGREES), 6)
    path.write_text(json.dumps(problem))
    return path


def fetch(sites):
    """From a server of its own, with the default limits."""
    source, path, log = on_sphere(sites), folder / f"roads-{sites}.json", folder / "server.log"
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = str(free.getsockname()[1])
    routed = ["osrm-routed", "--ip", "127.0.0.1", "--port", port, "--algorithm", algorithm]
    with log.open("w") as lines:
        server = subprocess.Popen([*routed, str(extract).replace(".osm.pbf", ".osrm")], stdout=lines)
    try:
        while server.poll() is None and "waiting for requests" not in log.read_text():
            time.sleep(0.1)
        seconds, peak = usage_of(start(lrp, "roads", source, "--osrm", f"http://127.0.0.1:{port}", "--out", path))
    finally:
        server.terminate()
    server_seconds, _ = usage_of(server)
    with path.open() as rows:
        legs = sum('"from"' in row for row in rows)
    requests = log.read_text().count("/table/")
    yield sites, algorithm, legs, requests, seconds, server_seconds, peak, path.stat().st_size >> 20


def on_roads(sites):
    path = folder / f"roads-{sites}.json"
    if not path.exists():
        next(fetch(sites))
    return path


def load(sites):
    """A whole process, which reads the problem and then refuses a plan without routes."""
    plan = folder / "no-routes.json"
    plan.write_text('{"routes": []}')
    for _ in range(REPEATS):
        yield sites, *usage_of(start(lrp, "check", on_roads(sites), plan), exits=(1,))


def steps(sites):
    """Both run at once, so that on one core they share the machine's drift."""
    paths = [on_sphere(sites), on_roads(sites)]

    def solve(iterations, seed):
        options = ["--iterations", iterations, "--threads", 1, "--seed", seed]
        return [usage_of(process)[0] for process in [start(lrp, "solve", path, *options) for path in paths]]

    for seed in range(1, REPEATS + 1):
        first, whole = solve(0, seed), solve(ITERATIONS, seed)
        share = (whole[0] - first[0]) / (whole[1] - first[1])
        yield sites, seed, ITERATIONS, *first, *whole, round(share, 2)


STUDIES = {
    "fetch": (fetch, "sites,algorithm,legs,requests,seconds,serverSeconds,peakMB,fileMB"),
    "load": (load, "sites,seconds,peakMB"),
    "steps": (steps, "sites,seed,iterations,sphereFirstPlan,roadsFirstPlan,sphereSeconds,roadsSeconds,shareOfSteps"),
}

folder.mkdir(exist_ok=True)
measure, header = STUDIES[study]
print(header)
for count in sys.argv[5:]:
    for result in measure(int(count)):
        print(*result, sep=",", flush=True)
