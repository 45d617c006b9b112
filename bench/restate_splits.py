#!/usr/bin/env python3
"""Restates split-delivery problems of the supply-chain model as location-routing with `split`.

Usage: restate_splits.py FROM TO, two folders. Each problem has one stock, one product and vehicles that are alike.
"""

import json
import sys
from pathlib import Path


def restated(chain):
    places = {site["id"]: {key: site[key] for key in ("id", "x", "y")} for site in chain["sites"]}
    return {
        "model": "location-routing",
        "formatVersion": 2,
        "distance": chain["distance"],
        "vehicle": {"capacity": chain["vehicles"][0]["weightCapacity"]},
        "depots": [places[chain["stocks"][0]["site"]]],
        "customers": [places[row["site"]] | {"demand": row["quantity"], "split": True} for row in chain["demands"]],
    }


def main():
    source, target = map(Path, sys.argv[1:3])
    target.mkdir(parents=True, exist_ok=True)
    for path in source.glob("*.json"):
        (target / path.name).write_text(json.dumps(restated(json.loads(path.read_text()))))


main()
