#!/usr/bin/env python3
"""Draws the mean gap against time on the Schneider set: plot_gaps.py perf-results/schneider/means.csv > gap-against-time.svg"""
import csv
import math
import sys

# Seconds for an instance and mean gap, on one core and all 202 files, as tabulated by the NEO-LRP repository.
PUBLISHED = {"NEO-LRP": (188, 2.13), "TSBA": (4474, 0.98), "HGAMP": (7378, 0.24)}
LEFT, RIGHT, TOP, BOTTOM, LEAST_GAP, MOST_GAP = 70, 690, 50, 340, 0, 2.5


def place(seconds: float, gap: float) -> tuple[float, float]:
    x = LEFT + (RIGHT - LEFT) * (math.log10(seconds) + 0.3) / 4.6
    return round(x, 1), round(BOTTOM - (BOTTOM - TOP) * (gap - LEAST_GAP) / (MOST_GAP - LEAST_GAP), 1)


def text(x: float, y: float, words: str, colour: str = "#444") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="middle" fill="{colour}">{words}</text>'


def point(seconds: float, gap: float, label: str, colour: str) -> str:
    x, y = place(seconds, gap)
    return f'<circle cx="{x}" cy="{y}" r="5" fill="{colour}"/>' + text(x, y - 11, f"{label}{gap:.2f}%", colour)


def main(path: str) -> None:
    with open(path, encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if (row["threads"], row["search"]) == ("2", "both")]
    ours = sorted((float(row["time"]), float(row["meanGapPercent"])) for row in rows)
    parts = ['<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 400" font-family="sans-serif" font-size="13">',
             '<rect width="720" height="400" fill="#fff"/>',
             text(380, 18, f"Blue: LrpEngine on 2 threads and {rows[0]['files']} of the Schneider set's 202 files, some used in tuning", "#0b62c4"),
             text(380, 36, "Grey: published methods on one core and all 202"),
             text(380, 385, "mean gap against the seconds for a file")]
    for gap in (0, 0.5, 1, 1.5, 2, 2.5):
        y = place(1, gap)[1]
        parts += [f'<path d="M{LEFT} {y}H{RIGHT}" stroke="#ddd"/>', text(LEFT - 25, y + 4, f"{gap}%")]
    parts += [text(place(10**power, 0)[0], BOTTOM + 22, f"{10**power:,}") for power in range(5)]
    line = " ".join("{},{}".format(*place(*each)) for each in ours)
    parts += [f'<polyline points="{line}" fill="none" stroke="#0b62c4" stroke-width="2"/>']
    parts += [point(seconds, gap, "", "#0b62c4") for seconds, gap in ours]
    parts += [point(seconds, gap, f"{name} ", "#666") for name, (seconds, gap) in PUBLISHED.items()]
    print("\n".join([*parts, "</svg>"]))


if __name__ == "__main__":
    main(sys.argv[1])
