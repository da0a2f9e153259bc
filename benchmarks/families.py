"""Scalable games for the benchmarks, written as PRISM explicit files.

Usage: python3 benchmarks/families.py grid|slip|decay SIDE OBJECTIVES FILE.tra
Maximizer is player 0, and the targets are the labels t1, t2, ...
"""

import math
import random
import sys
from collections import Counter
from fractions import Fraction
from pathlib import Path

MAXIMIZER, MINIMIZER = 0, 1
HEADINGS = [(1, 0), (0, 1), (-1, 0), (0, -1)]

# What run.py solves: family, side, objectives, epsilon.
INSTANCES = [
    ("grid", 100, 2, "1/1000"),
    ("grid", 32, 3, "1/100"),
    ("grid", 16, 4, "1/100"),
    ("grid", 8, 5, "1/100"),
    ("decay", 32, 3, "1/100"),
    ("slip", 10, 2, "1/1000"),
    ("slip", 32, 2, "1/100"),
    ("slip", 32, 3, "1/100"),
]


def model_arguments(path, objectives):
    return [path, f"--maximizer={MAXIMIZER}", *(f"--target=t{i + 1}" for i in range(objectives))]


def write_game(path, states, initial, targets):
    """A state is its player and a list of actions; an action maps successors to probabilities."""
    rows = [
        f"{s}:{player} {a} {successor} {probability}\n"
        for s, (player, actions) in enumerate(states)
        for a, action in enumerate(actions)
        for successor, probability in sorted(action.items())
    ]
    choices = sum(len(actions) for _, actions in states)
    Path(path).write_text(f"{len(states)}:2 {choices} {len(rows)}\n" + "".join(rows))
    labels = [("init", {initial})] + [(f"t{i + 1}", members) for i, members in enumerate(targets)]
    lines = [" ".join(f'{i}="{name}"' for i, (name, _) in enumerate(labels))]
    for s in sorted(set().union(*(members for _, members in labels))):
        lines.append(f"{s}: " + " ".join(str(i) for i, (_, members) in enumerate(labels) if s in members))
    Path(path).with_suffix(".lab").write_text("\n".join(lines) + "\n")


def as_fractions(thousandths):
    return {s: f"{weight}/1000" for s, weight in thousandths.items() if weight > 0}


def write_grid(path, side, objectives, family="grid"):
    """A robot on a side x side grid.

    In a fifth of the cells Minimizer steers, in one of two headings. A fifth are ice, where a move loses the
    robot with probability 1/10, and otherwise slips to either side with probability 1/10. A twentieth are
    mines, where the robot may end the game in a lottery over the targets. The lotteries lie near a sphere, so
    that few dominate others, and those far from the start in the middle pay more.

    grid:  as above. The cells off the ice form large end components, with states of both players.
    slip:  moves slip everywhere, so the robot can linger very long, but seldom for ever.
    decay: all cells are ice and all mines pay alike, so the depth of iteration does not depend on the size.
    """
    draw = random.Random(2020).random
    cells = side * side
    sink = cells + objectives

    def neighbour(x, y, heading):
        dx, dy = HEADINGS[heading % 4]
        return min(max(y + dy, 0), side - 1) * side + min(max(x + dx, 0), side - 1)

    def move(x, y, heading, is_ice):
        if not is_ice and family != "slip":
            return {neighbour(x, y, heading): 1}
        tenth = 90 if is_ice else 100
        weights = Counter({sink: 1000 - 10 * tenth})
        for turn, tenths in ((0, 8), (1, 1), (-1, 1)):
            weights[neighbour(x, y, heading + turn)] += tenths * tenth
        return as_fractions(weights)

    def lottery(x, y):
        remoteness = 1 if family == "decay" else (abs(2 * x - side) + abs(2 * y - side)) / (2 * side)
        ray = [draw() for _ in range(objectives)]
        scale = (700 + 300 * remoteness) / math.sqrt(objectives * sum(r * r for r in ray))
        weights = {cells + i: int(r * scale) for i, r in enumerate(ray)}
        return as_fractions({**weights, sink: 1000 - sum(weights.values())})

    states = []
    for y in range(side):
        for x in range(side):
            kind, heading = draw(), int(4 * draw())
            is_ice = family == "decay" or 0.2 <= kind < 0.4
            if kind < 0.2:
                states.append((MINIMIZER, [move(x, y, heading + turn, is_ice) for turn in (0, 1)]))
            else:
                mine = [lottery(x, y)] if kind >= 0.95 else []
                states.append((MAXIMIZER, [move(x, y, h, is_ice) for h in range(4)] + mine))
    states += [(MAXIMIZER, [{s: 1}]) for s in range(cells, sink + 1)]
    write_game(path, states, side // 2 * (side + 1), [{cells + i} for i in range(objectives)])


def write_loop(path):
    """A self-loop of probability 0.999999 before a choice between (0.8, 0.2) and (0.2, 0.8)."""
    leave, fifth = Fraction(1, 10**6), Fraction(1, 5)
    states = [
        (MAXIMIZER, [{0: 1 - leave, 1: leave}]),
        (MAXIMIZER, [{2: 1 - fifth, 3: fifth}, {2: fifth, 3: 1 - fifth}]),
        (MAXIMIZER, [{2: 1}]),
        (MAXIMIZER, [{3: 1}]),
    ]
    write_game(path, states, 0, [{2}, {3}])


if __name__ == "__main__":
    if len(sys.argv) != 5 or sys.argv[1] not in ("grid", "slip", "decay"):
        sys.exit(__doc__)
    write_grid(sys.argv[4], int(sys.argv[2]), int(sys.argv[3]), sys.argv[1])
