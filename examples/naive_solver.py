#!/usr/bin/env python3
"""A solver for one or two objectives with a classic bug, to try `mobvi fuzz --against` on.

Usage: naive_solver.py GAME.json [THRESHOLD]

It iterates from below and stops when little changes. A small change does not mean a small error, so on a slow
loop it stops far below the frontier. It prints the frontier's vertices as CSV.

A set is the list of its frontier's vertices from left to right.
"""

import json
import sys
from fractions import Fraction


def hull(points):
    """The vertices of the downward-closed convex hull."""
    chain = []
    for x, y in sorted(points, reverse=True):
        if chain and y <= chain[-1][1]:
            continue
        while len(chain) > 1:
            (ax, ay), (bx, by) = chain[-2:]
            if (bx - ax) * (y - ay) - (by - ay) * (x - ax) > 1e-15:
                break
            chain.pop()
        chain.append((x, y))
    return chain[::-1]


def height(chain, x):
    """The largest y with (x, y) in the set."""
    for (ax, ay), (bx, by) in zip(chain, chain[1:]):
        if ax < x <= bx:
            return ay + (by - ay) * (x - ax) / (bx - ax)
    return chain[0][1]


def intersection(a, b):
    end = min(a[-1][0], b[-1][0])
    xs = sorted({0, end} | {x for x, _ in a + b if x < end})
    for left, right in zip(xs, xs[1:]):
        before, after = (height(a, x) - height(b, x) for x in (left, right))
        if before * after < 0:
            xs.append(left + (right - left) * before / (before - after))
    return hull((x, min(height(a, x), height(b, x))) for x in xs)


def bellman(state, sets, targets):
    options = []
    for action in state["actions"]:
        total = [(0, 0)]
        for successor, p in action["to"].items():
            total = hull((x + p * u, y + p * v) for x, y in total for u, v in sets[successor])
        reached = [state["name"] in names for names in targets]
        options.append(hull((1 if reached[0] else x, 1 if reached[1] else y) for x, y in total))
    result = options[0]
    for option in options[1:]:
        result = hull(result + option) if state["player"] == "max" else intersection(result, option)
    return result


def growth(old, new):
    """How far the new set reaches beyond the old one."""
    end = old[-1][0]
    return max(max(x - end, y - height(old, min(x, end))) for x, y in new)


def main():
    with open(sys.argv[1], encoding="utf-8") as file:
        game = json.load(file)
    threshold = float(sys.argv[2]) if len(sys.argv) > 2 else 1e-4
    dimension = len(game["objectives"])
    if dimension > 2:
        sys.exit("this solver takes one or two objectives")
    targets = [objective["targets"] for objective in game["objectives"]] + [[]]
    for state in game["states"]:
        for action in state["actions"]:
            action["to"] = {name: float(Fraction(p)) for name, p in action["to"].items()}

    sets = {state["name"]: [(0, 0)] for state in game["states"]}
    while True:
        old, sets = sets, {state["name"]: bellman(state, sets, targets) for state in game["states"]}
        if all(growth(old[name], sets[name]) < threshold for name in sets):  # The bug.
            break
    for point in sets[game["initial"]]:
        print(",".join(f"{coordinate:.9f}" for coordinate in point[:dimension]))


if __name__ == "__main__":
    main()
