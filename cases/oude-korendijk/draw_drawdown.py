"""Draws the drawdown beside the measured one: python3 draw_drawdown.py RESULTS_FOLDER > drawdown.svg"""

import json
import math
import sys
from pathlib import Path

# For each probe its colour, and the measured minutes and metres.
MEASURED = {"r30": ("#08519c", [(1, 0.230), (10, 0.600), (95, 0.873), (830, 1.088)]),
            "r90": ("#d95f02", [(3, 0.054), (30, 0.364), (105, 0.507), (845, 0.716)])}


def place(minutes: float, drawdown: float) -> tuple[float, float]:
    return round(100 + 140 * math.log10(minutes), 1), round(50 + 250 * drawdown, 1)


def label(x: float, y: float, words: str, colour: str = "black") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="middle" fill="{colour}">{words}</text>'


def curve(points: list[tuple[float, float]], colour: str, width: int) -> str:
    corners = " ".join("{},{}".format(*place(*point)) for point in points)
    return f'<polyline points="{corners}" fill="none" stroke="{colour}" stroke-width="{width}"/>'


def main() -> None:
    stages = json.loads((Path(sys.argv[1]) / "results.json").read_text())["analyses"]["test"]["stages"]
    shapes = ['<rect width="560" height="370" fill="white"/>', label(290, 18, "Time (min)"),
              f'<g transform="translate(16 200) rotate(-90)">{label(0, 0, "Drawdown (m)")}</g>']
    for minutes in 1, 10, 100, 1000:
        shapes += [curve([(minutes, 0), (minutes, 1.2)], "#ddd", 1), label(place(minutes, 0)[0], 40, str(minutes))]
    for drawdown in 0, 0.4, 0.8, 1.2:
        shapes += [curve([(0.5, drawdown), (1000, drawdown)], "#ddd", 1),
                   label(42, place(1, drawdown)[1] + 4, str(drawdown))]
    for row, (probe, (colour, readings)) in enumerate(MEASURED.items()):
        histories = [stage["histories"][probe] for stage in stages.values()]
        ours = [(time / 60, -head) for own in histories for time, head in zip(own["time"], own["head"]) if time >= 30]
        shapes += [curve(ours, colour, 2),
                   label(200, 310 + 20 * row, f"At {probe[1:]} m: Kingpost (line), measured (dots)", colour)]
        shapes += ['<circle cx="{}" cy="{}" r="4" fill="{}"/>'.format(*place(*point), colour) for point in readings]
    print('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 560 370" width="560" font-family="sans-serif" '
          'font-size="13">', *shapes, "</svg>", sep="\n")


if __name__ == "__main__":
    main()
