#!/usr/bin/env python3
"""Measures what `lrp bench` cannot: whole processes, with their start-up, reading, writing and memory.

Each measurement writes NAME.csv, with a row for every command that it runs. It needs Linux, and a quiet machine.
"""

import argparse
import csv
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parent.parent
COLUMNS = ["what", "command", "seconds", "peakMB", "writtenMB", "cost", "steps"]
FIRST_PLAN = "--iterations 0"
REPEATS = 3
MEASUREMENTS = {}


class Runs:
    """Runs commands in a folder that has links to `benchmarks`, `bench` and `examples`, and records each."""

    def __init__(self, lrp, folder, table):
        self.lrp, self.folder, self.table = lrp, folder, table

    def run(self, what, command):
        words = shlex.split(command)
        output = self.folder / words[words.index("--out") + 1] if "--out" in words else None
        seconds, peak = self.wait_for([self.lrp if words[0] == "lrp" else words[0], *words[1:]])
        written = f"{output.stat().st_size / 1e6:.1f}" if output and output.is_file() else ""
        found = cost_and_steps(output) if words[1] == "solve" else ["", ""]
        row = [what, command, f"{seconds:.3f}", f"{peak / 1e6:.0f}", written, *found]
        self.table.writerow(row)
        print(*row, sep=" | ", flush=True)

    def wait_for(self, words):
        """The wall seconds and peak bytes of a process. A child starts with our peak, so this script loads nothing."""
        with tempfile.TemporaryFile("w+") as errors:
            began = time.perf_counter()
            process = subprocess.Popen(words, cwd=self.folder, stdout=subprocess.DEVNULL, stderr=errors)
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - began
            process.returncode = os.waitstatus_to_exitcode(status)
            if process.returncode != 0:
                errors.seek(0)
                raise subprocess.CalledProcessError(process.returncode, shlex.join(words), stderr=errors.read())
        return seconds, usage.ru_maxrss * 1024

    def generate(self, options, file="problem.json"):
        self.run("prepare", f"lrp generate {options} --out {file}")
        return file

    def derive(self, kind, source, count=""):
        self.run("prepare", f"lrp convert {source} source.json")
        self.run("prepare", f"bench/derive.py {kind} source.json {kind}.json {count}".strip())
        return f"{kind}.json"

    def solve(self, what, file, options, threads=2):
        self.run(what, f"lrp solve {file} {options} --threads {threads} --out plan.json")


def cost_and_steps(plan):
    with open(plan, encoding="utf-8") as file:
        head = file.read(10_000)
    return [re.search(rf'"{field}": *([-+.\dE]+)', head)[1] for field in ("cost", "iterationsDone")]


def measurement(seconds):
    """Lists a measurement under its function's name, with about how long it takes on two cores."""

    def add(function):
        MEASUREMENTS[function.__name__.replace("_", "-")] = (function, seconds)
        return function

    return add


@measurement(75)
def million(runs):
    """A million customers: the first plan, and a minute's search."""
    file = runs.generate("location-routing --customers 1000000 --depots 2000")
    runs.solve("first plan", file, FIRST_PLAN)
    runs.solve("search", file, "--time 60")


@measurement(85)
def first_plans(runs):
    """Large problems: the time to a first plan, and the memory of a short search."""

    def measure(name, file, seconds=4):
        runs.solve(f"{name}: first plan", file, FIRST_PLAN)
        runs.solve(f"{name}: search", file, f"--time {seconds}")

    for name in ("belgium/Flanders2.vrp", "italy/Trentino-Alto-Adige.vrp", "carrasco/10000-0-mmm.dat"):
        measure(name, f"benchmarks/{name}")
    for copies, seconds in ((16, 4), (160, 4), (1600, 12)):
        measure(f"tile{copies}", runs.derive("tiles", "benchmarks/schneider/600-30-1a.json", copies), seconds)
    generated = {
        "fleet": "location-routing --customers 100000 --depots 500 --windows narrow --kinds 3",
        "reorder-point": "reorder-point --customers 10000 --depots 100",
        "multi-product": "multi-product --customers 10000 --depots 100 --plants 5 --products 40",
        "multi-period": "multi-period --customers 1000 --depots 20 --periods 12",
    }
    for name, options in generated.items():
        measure(name, runs.generate(options), seconds=5)


@measurement(170)
def limits(runs):
    """First plans at each model's size limits."""
    for options in (
        "location-routing --customers 2000000 --depots 200000 --capacity tight",
        "reorder-point --customers 2000000 --depots 200000",
        "multi-product --customers 400000 --depots 100000 --products 10",
        "multi-period --customers 200000 --depots 2000 --periods 10",
        "multi-period --customers 2000 --depots 20 --periods 1000",
        "refill --customers 200000",
        "supply-chain --sites 100000 --vehicles 20000",
    ):
        runs.solve(options, runs.generate(options), FIRST_PLAN)


@measurement(70)
def threads(runs):
    """The same steps on one thread and on two, in turns, as the machine's speed drifts."""
    for name in ("schneider/300-20-1a.json", "belgium/Ghent1.vrp"):
        for count in (1, 2) * REPEATS:
            runs.solve(name, f"benchmarks/{name}", "--iterations 4000000", threads=count)


@measurement(25)
def steps(runs):
    """A step's time by size: the difference between two runs, over the difference in their steps."""
    for customers in (1000, 100000):
        for name, rules in (("no rules", ""), ("windows and kinds", " --windows narrow --kinds 3")):
            file = runs.generate(f"location-routing --customers {customers} --depots 1{rules}")
            for count in (100_000, 1_500_000):
                runs.solve(f"{customers}, {name}", file, f"--iterations {count}", threads=1)


@measurement(45)
def new_depots(runs):
    """Depots that may stand anywhere, against a grid of candidates."""
    file = runs.generate("location-routing --customers 100000 --new-depots 20")
    runs.solve("first plan", file, FIRST_PLAN)
    runs.solve("anywhere", file, "--time 20")
    runs.solve("on a grid", runs.derive("grid", file, 45), "--time 20")


@measurement(15)
def days(runs):
    """Routing and checking 300 days of orders for 600 shops."""
    file = runs.generate("location-routing --customers 600 --depots 25 --days 300")
    runs.solve("first plan", file, FIRST_PLAN)
    runs.solve("search", file, "--time 10")


@measurement(30)
def sheets(runs):
    """Reading a million rows, and writing them as JSON."""
    for name, file in (("CSV", "tables/"), ("workbook", "problem.xlsx")):
        runs.generate("location-routing --customers 1000000", file)
        runs.run(name, f"lrp convert {file} from-{name}.json")


@measurement(8)
def page(runs):
    """Writing the page of a plan for 100,000 customers, against writing its JSON."""
    file = runs.generate("location-routing --customers 100000")
    runs.solve("prepare", file, FIRST_PLAN)
    for name in ("json", "html"):
        runs.run(name, f"lrp report {file} plan.json --out report.{name}")


@measurement(6)
def start_up(runs):
    """The shortest useful runs: a first plan, and the four smallest Prins files in 0.28 s."""
    for _ in range(REPEATS):
        runs.solve("first plan", "examples/bakery.json", FIRST_PLAN)
    for name in ("1", "1b", "2", "2b"):
        for seed in range(1, REPEATS + 1):
            runs.solve(f"coord20-5-{name}", f"benchmarks/prins/coord20-5-{name}.dat", f"--time 0.28 --seed {seed}")


@measurement(20)
def tabu(runs):
    """Tabu chains alone against the default, on the ten largest Schneider files."""
    for path in sorted((runs.folder / "benchmarks/schneider").glob("600-*.json")):
        for search in ("tabu", "both"):
            runs.solve(search, f"benchmarks/schneider/{path.name}", f"--time 1 --search {search}")


@measurement(15)
def trips(runs):
    """One long tour, as a vehicle's trips and as refills."""
    one_vehicle = "--set vehicle.count=1 --set vehicle.maxTrips=1000"
    for name in ("X-n251-k28", "X-n280-k17"):
        file = f"benchmarks/x/{name}.vrp"
        runs.solve(f"{name} as trips", file, f"{one_vehicle} --time 3")
        runs.solve(f"{name} as refills", runs.derive("refills", file), "--time 3")


def take(name, arguments):
    """Whether the measurement succeeded. If not, its earlier results stay."""
    links = {"benchmarks": arguments.benchmarks, "bench": REPOSITORY / "bench", "examples": REPOSITORY / "examples"}
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as rows:
        for link, target in links.items():
            Path(folder, link).symlink_to(target.resolve())
        table = csv.writer(rows, lineterminator="\n")
        table.writerow(COLUMNS)
        try:
            MEASUREMENTS[name][0](Runs(str(arguments.lrp.resolve()), Path(folder), table))
        except subprocess.CalledProcessError as error:
            print(f"{name}: {error}\n{error.stderr}", file=sys.stderr)
            return False
        rows.seek(0)
        (arguments.out / f"{name}.csv").write_text(rows.read())
    return True


def main():
    names = [f"  {name:12} {seconds:4} s  {each.__doc__}" for name, (each, seconds) in MEASUREMENTS.items()]
    total = sum(seconds for _, seconds in MEASUREMENTS.values())
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(["names:", *names, f"  {'all':12} {total:4} s"]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("lrp", metavar="LRP", type=Path, help="the published command")
    parser.add_argument("benchmarks", metavar="BENCHMARKS", type=Path, help="a folder with a subfolder for each set")
    parser.add_argument("names", metavar="NAME", nargs="+", choices=[*MEASUREMENTS, "all"])
    parser.add_argument("--out", type=Path, default=REPOSITORY / "perf-results/measured", help="the folder for results")
    arguments = parser.parse_args()
    if not arguments.lrp.is_file():
        parser.error(f"{arguments.lrp} is not a file")
    if not (arguments.benchmarks / "schneider").is_dir():
        parser.error(f"{arguments.benchmarks} has no folder schneider")
    arguments.out.mkdir(parents=True, exist_ok=True)
    chosen = MEASUREMENTS if "all" in arguments.names else arguments.names
    failed = [name for name in chosen if not take(name, arguments)]
    if failed:
        sys.exit(f"Failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
