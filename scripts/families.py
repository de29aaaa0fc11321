"""The benchmark's families, as a table and as a chart."""

import math
import statistics
from dataclasses import dataclass, field
from html import escape
from pathlib import Path


@dataclass
class Family:
    name: str
    peer: str
    target: float
    floor: float
    ratios: dict[str, float] = field(default_factory=dict)

    @property
    def mean(self) -> float:
        return statistics.geometric_mean(self.ratios.values())

    @property
    def worst(self) -> tuple[str, float]:
        return min(self.ratios.items(), key=lambda member: member[1])


# The families at each instruction set, in one order.
Results = dict[str, list[Family]]


def read_families(members: Path) -> list[Family]:
    families: dict[tuple[str, str], Family] = {}
    for line in members.read_text("utf-8").splitlines():
        name, peer, target, floor, member, ratio = line.split("\t")
        family = families.setdefault((name, peer), Family(name, peer, float(target), float(floor)))
        family.ratios[member] = float(ratio)
    return list(families.values())


def times(ratio: float) -> str:
    return f"{ratio:.{0 if ratio >= 10 else 1 if ratio >= 2 else 2}f}×"


def table(results: Results) -> str:
    """A figure is bold if it is short of its target, or a member under its floor."""

    def marked(ratio: float, least: float) -> str:
        return times(ratio) if ratio >= least else f"**{times(ratio)}**"

    rows = [
        ["Family", "Against", "Shapes", "Target", *(head for name in results for head in (f"Mean, {name}", "Worst"))],
        ["---", "---", "--:", "--:", *["--:", "---"] * len(results)],
    ]
    for runs in zip(*results.values()):
        first = runs[0]
        rows.append([first.name, first.peer, str(len(first.ratios)), f"{first.target:g}×" if first.target else ""])
        for family in runs:
            member, worst = family.worst
            shown = member.replace("|", "\\|").replace("*", "\\*")
            rows[-1] += [marked(family.mean, family.target), f"{marked(worst, family.floor)} {shown}"]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


WIDTH, LEFT, RIGHT, TOP, ROW = 900, 380, 850, 84, 24
LOWEST, HIGHEST = 0.125, 32
COLOURS = ["#1f6fb2", "#c8551b"]


def place(ratio: float) -> float:
    share = math.log(min(max(ratio, LOWEST), HIGHEST) / LOWEST, HIGHEST / LOWEST)
    return round(LEFT + share * (RIGHT - LEFT), 1)


def line(x1: float, y1: float, x2: float, y2: float, colour: str, width: float = 1) -> str:
    return f'<path d="M{x1} {y1}L{x2} {y2}" stroke="{colour}" stroke-width="{width}"/>'


def label(x: float, y: float, markup: str, anchor: str = "start", colour: str = "#222") -> str:
    return f'<text x="{x}" y="{y + 4}" text-anchor="{anchor}" fill="{colour}">{markup}</text>'


def spread(left: float, middle: float, right: float, y: float, colour: str) -> str:
    return line(left, y, right, y, colour, 1.5) + f'<circle cx="{middle}" cy="{y}" r="4" fill="{colour}"/>'


def chart(results: Results) -> str:
    """A row for each family, fastest first, on a log scale."""
    rows = sorted(zip(*results.values()), key=lambda runs: -runs[0].mean)
    bottom = TOP + ROW * len(rows)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {bottom + 30}" font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="#fff"/>',
        label(16, 18, '<tspan font-size="15" font-weight="bold">How many times as fast weft is as each peer</tspan>'),
        label(16, 42, "Dot: geometric mean. Line: worst to best shape of input. Tick: target.", colour="#555"),
        f'<rect x="{LEFT}" y="{TOP}" width="{place(1) - LEFT}" height="{bottom - TOP}" fill="#f8efed"/>',
        label(place(1) - 8, TOP - 12, "weft is slower", "end", "#555"),
        label(place(1) + 8, TOP - 12, "weft is faster", colour="#555"),
    ]
    for index, (name, colour) in enumerate(zip(results, COLOURS)):
        x = RIGHT - 80 - 110 * index
        parts += [spread(x, x + 14, x + 28, 42, colour), label(x + 34, 42, escape(name))]
    for power in range(round(math.log2(LOWEST)), round(math.log2(HIGHEST)) + 1):
        x, ratio = place(2**power), f"{2**power}×" if power >= 0 else f"1/{2**-power}"
        ratio = f"≥{ratio}" if 2**power == HIGHEST else ratio
        parts += [line(x, TOP, x, bottom, "#ddd" if power else "#666"), label(x, bottom + 14, ratio, "middle")]
    for index, runs in enumerate(rows):
        first, y = runs[0], TOP + ROW * index + ROW / 2
        parts.append(label(LEFT - 10, y, f'{escape(first.name)} <tspan fill="#777">/ {escape(first.peer)}</tspan>', "end"))
        if first.target:
            parts.append(line(place(first.target), y - 8, place(first.target), y + 8, "#222", 1.5))
        for run, (family, colour) in enumerate(zip(runs, COLOURS)):
            level, ratios = y + 11 * run - 5.5 * (len(runs) - 1), family.ratios.values()
            parts.append(spread(place(min(ratios)), place(family.mean), place(max(ratios)), level, colour))
            parts.append(label(WIDTH - 6, level, times(family.mean), "end", colour))
    return "\n".join([*parts, "</svg>", ""])
