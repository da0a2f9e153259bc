"""Scalable games for the benchmarks, as PRISM explicit files, and an MDP in the PRISM language.

Usage: python3 benchmarks/families.py grid|slip|decay SIDE OBJECTIVES FILE.tra
       python3 benchmarks/families.py field SIDE OBJECTIVES FILE.prism
Maximizer is player 0, and the targets are the labels t1, t2, ...
"""

import math
import random
import sys
from collections import Counter
from collections.abc import Mapping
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
DECAY_SIDES = (32, 101, 320)
# On a field of side 100 with twelve objectives, one that all can meet at once and one that they cannot.
FIELD_THRESHOLDS = ("0.029", "0.03")

# From successors to probabilities.
Action = Mapping[int, object]
# Its player and its actions.
State = tuple[int, list[Action]]


def model_arguments(path: Path, objectives: int) -> list[object]:
    return [path, f"--maximizer={MAXIMIZER}", *(f"--target=t{i + 1}" for i in range(objectives))]


def write_game(path: Path, states: list[State], initial: int, targets: list[set[int]]) -> None:
    rows = [
        f"{s}:{player} {a} {successor} {probability}\n"
        for s, (player, actions) in enumerate(states)
        for a, action in enumerate(actions)
        for successor, probability in sorted(action.items())
    ]
    choices = sum(len(actions) for _, actions in states)
    path.write_text(f"{len(states)}:2 {choices} {len(rows)}\n" + "".join(rows))
    labels = [("init", {initial})] + [(f"t{i + 1}", members) for i, members in enumerate(targets)]
    lines = [" ".join(f'{i}="{name}"' for i, (name, _) in enumerate(labels))]
    for s in sorted({s for _, members in labels for s in members}):
        lines.append(f"{s}: " + " ".join(str(i) for i, (_, members) in enumerate(labels) if s in members))
    path.with_suffix(".lab").write_text("\n".join(lines) + "\n")


def as_fractions(thousandths: Mapping[int, int]) -> Action:
    return {s: f"{weight}/1000" for s, weight in thousandths.items() if weight > 0}


def write_grid(path: Path, side: int, objectives: int, family: str = "grid") -> None:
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

    def neighbour(x: int, y: int, heading: int) -> int:
        dx, dy = HEADINGS[heading % 4]
        return min(max(y + dy, 0), side - 1) * side + min(max(x + dx, 0), side - 1)

    def move(x: int, y: int, heading: int, is_ice: bool) -> Action:
        if not is_ice and family != "slip":
            return {neighbour(x, y, heading): 1}
        tenth = 90 if is_ice else 100
        weights = Counter({sink: 1000 - 10 * tenth})
        for turn, tenths in ((0, 8), (1, 1), (-1, 1)):
            weights[neighbour(x, y, heading + turn)] += tenths * tenth
        return as_fractions(weights)

    def lottery(x: int, y: int) -> Action:
        remoteness = 1 if family == "decay" else (abs(2 * x - side) + abs(2 * y - side)) / (2 * side)
        ray = [draw() for _ in range(objectives)]
        scale = (700 + 300 * remoteness) / math.sqrt(objectives * sum(r * r for r in ray))
        weights = {cells + i: int(r * scale) for i, r in enumerate(ray)}
        return as_fractions({**weights, sink: 1000 - sum(weights.values())})

    states: list[State] = []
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


def write_loop(path: Path) -> None:
    """A self-loop of probability 0.999999 before a choice between (0.8, 0.2) and (0.2, 0.8)."""
    leave, fifth = Fraction(1, 10**6), Fraction(1, 5)
    states: list[State] = [
        (MAXIMIZER, [{0: 1 - leave, 1: leave}]),
        (MAXIMIZER, [{2: 1 - fifth, 3: fifth}, {2: fifth, 3: 1 - fifth}]),
        (MAXIMIZER, [{2: 1}]),
        (MAXIMIZER, [{3: 1}]),
    ]
    write_game(path, states, 0, [{2}, {3}])


def write_field(path: Path, side: int, objectives: int) -> None:
    """An MDP like `decay`, with no Minimizer, in the PRISM language so that a million cells need no large file.

    Arithmetic on the coordinates scatters the mines and their lotteries. An even lottery pays more in all.
    """
    numbers = range(1, objectives + 1)
    lines = ["mdp", f"const int last = {side - 1};"]
    lines += [f"formula w{i} = 1 + mod({3 * i + 1}*x + {i * i + 1}*y + {5 * i}, 13);" for i in numbers]
    lines += ["formula total = " + " + ".join(f"w{i}" for i in numbers) + ";",
              "formula squares = " + " + ".join(f"w{i}*w{i}" for i in numbers) + ";",
              f"formula paid = 1/2 + total*total/({2 * objectives}*squares);",
              "module robot",
              f"  x : [0..last] init {side // 2};", f"  y : [0..last] init {side // 2};",
              f"  fate : [0..{objectives + 1}];"]

    def ending(fate: int) -> str:
        return f"(fate'={fate}) & (x'=0) & (y'=0)"

    steps = ["(x'=min(x+1, last))", "(y'=min(y+1, last))", "(x'=max(x-1, 0))", "(y'=max(y-1, 0))"]
    lost = ending(objectives + 1)
    lines += [f"  [] fate=0 -> 0.72:{steps[h]} + 0.09:{steps[(h + 1) % 4]} + 0.09:{steps[h - 1]} + 0.1:{lost};"
              for h in range(4)]
    prizes = " + ".join(f"paid*w{i}/total:{ending(i)}" for i in numbers)
    lines += [f"  [] fate=0 & mod(7*x + 3*y + 5, 19)=0 -> {prizes} + 1-paid:{lost};", "  [] fate>0 -> true;",
              "endmodule"]
    lines += [f'label "t{i}" = fate={i};' for i in numbers]
    path.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    if len(sys.argv) != 5 or sys.argv[1] not in ("grid", "slip", "decay", "field"):
        sys.exit(__doc__)
    if sys.argv[1] == "field":
        write_field(Path(sys.argv[4]), int(sys.argv[2]), int(sys.argv[3]))
    else:
        write_grid(Path(sys.argv[4]), int(sys.argv[2]), int(sys.argv[3]), sys.argv[1])
