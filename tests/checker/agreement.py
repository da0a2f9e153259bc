#!/usr/bin/env python3
"""Runs `mobvi verify` and mobvi-check on the same proofs, and fails if they disagree.

The proofs are those of `mobvi solve` for random games and properties, as they are and altered at random."""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from functools import partial
from pathlib import Path
from random import Random

from alterations import altered

PROBABILITIES = ('Pmax=? [F "a"]', 'Pmax=? [F "b"]', 'Pmax=? [F "c"]', 'Pmin=? [F "a"]', 'Pmax=? [G !"b"]',
                 'Pmax=? [!"c" U "a"]', 'Pmax=? [F<=2 "b"]')
REWARDS = ('R{"r"}min=? [C]', 'R{"q"}min=? [C]', 'R{"r"}min=? [F "a"]', 'R{"q"}min=? [Fc "b"]', 'R{"r"}max=? [C<=2]',
           'R{"q"}max=? [C]')


def random_game(random):
    """Mostly sure steps and no rewards, so that there are free loops. The last state is a sink."""
    names = [f"s{k}" for k in range(random.randint(3, 6))]

    def action():
        targets = random.sample(names, random.choice((1, 1, 2, 3)))
        sizes = [random.choice((1, 1, 2, 3)) for _ in targets]
        return {"to": {t: str(Fraction(size, sum(sizes))) for t, size in zip(targets, sizes)},
                "rewards": {name: random.choice((0, 0, 0, 1, "5/3")) for name in "rq"}}

    states = [{"name": name, "player": random.choice(("max", "max", "min")),
               "actions": [action() for _ in range(random.randint(1, 3))]} for name in names[:-1]]
    states.append({"name": names[-1], "player": "max", "actions": [{"to": {names[-1]: 1}}]})
    return {"format": "mobvi-game/1", "initial": names[0], "rewards": ["r", "q"], "states": states,
            "objectives": [{"name": name, "targets": random.sample(names[1:], 1)} for name in "abc"]}


def run(*command):
    return subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", timeout=120)


def same_bounds(document, printed):
    """Whether the vertices that `verify` reports fit the points and cuts that mobvi-check prints."""
    def rows(keyword):
        lines = re.findall(f"  {keyword} (.*)", printed.replace("<=", ""))
        return [list(map(Fraction, line.split())) for line in lines]

    def slack(row, x):
        return Fraction(row[-1]) - sum(Fraction(a) * b for a, b in zip(row, x))

    points, cuts = rows("point"), rows("cut")
    lower, upper = ([list(map(Fraction, x)) for x in document[side]["vertices"]] for side in ("lower", "upper"))
    # Each vertex of the outer bound touches a cut, unless it is the corner of the unit box.
    return (all(x in points or not any(x) for x in lower)
            and all(slack([*facet["normal"], facet["bound"]], x) >= 0
                    for facet in document["lower"]["facets"] for x in points)
            and all(slack(cut, x) >= 0 for cut in cuts for x in upper)
            and all(min(x) == 1 or any(slack(cut, x) == 0 for cut in cuts) for x in upper))


class Trial:
    """One game and property. The tally counts each verdict on which the two agree."""

    def __init__(self, options, folder, random):
        self.options, self.random = options, random
        self.model, self.proof = folder / "game.json", folder / "game.proof"
        self.model.write_text(json.dumps(random_game(random)))
        objectives = random.sample(PROBABILITIES + random.choice(((), REWARDS, REWARDS)), random.choice((1, 2, 2, 3)))
        self.property = f"multi({', '.join(objectives)})"
        # Other objectives are not in the units of their payoffs.
        self.is_plain = all(objective.startswith("Pmax=? [F") for objective in objectives)
        self.tally, self.objections = Counter(), []

    def mobvi(self, command, *arguments):
        return run(self.options.mobvi, command, self.model, *arguments, "--property", self.property, "--json")

    def compare(self, text):
        """Returns whether both accept."""
        self.proof.write_text(text, encoding="utf-8", newline="")
        kernel, checker = self.mobvi("verify", self.proof), run(self.options.checker, self.proof)
        if kernel.returncode == 1 and "proof/game" in kernel.stdout:
            # mobvi-check has no model to hold the game against, but it too must find the game well-formed.
            self.proof.write_text(re.split(r"(?m)^\s*(?!mobvi|game|state|action|#)\S", text)[0] + "\nend\n")
            agree, verdict = run(self.options.checker, self.proof).returncode == 0, "another game"
        else:
            agree = kernel.returncode == checker.returncode and kernel.returncode in (0, 1, 2)
            rule = re.search(r"breaks (\S+):", checker.stderr)
            verdict = rule[1] if rule else "malformed" if checker.returncode else "accepted"
        if agree and verdict == "accepted" and self.is_plain:
            agree = same_bounds(json.loads(kernel.stdout), checker.stdout)
            self.tally["accepted, and the bounds compared"] += agree
        if agree:
            self.tally[verdict] += 1
        else:
            self.objections.append(f"{self.property} on {self.model.read_text()}\n{text}\n"
                                   f"mobvi verify exits {kernel.returncode}: {kernel.stdout}{kernel.stderr}\n"
                                   f"mobvi-check exits {checker.returncode}: {checker.stdout}{checker.stderr}")
        return agree and verdict == "accepted"

    def play(self):
        engine = self.random.choice(("auto", "fast", "fast"))
        self.mobvi("solve", "--engine", engine, "--epsilon", "1/50", "--time-limit", "2", "--proof", self.proof)
        if not self.proof.exists():
            # A maximized reward may be infinite, and `solve` refuses that.
            self.tally["no proof"] += 1
            return
        text = self.proof.read_text()
        if not self.compare(text):
            self.objections.append(f"the proof of {self.property} on {self.model.read_text()} is refused")
            return
        for _ in range(self.options.alterations if len(text) < 200_000 else 0):
            self.compare(altered(text, self.random))


def trial(options, number):
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    with tempfile.TemporaryDirectory() as folder:
        one = Trial(options, Path(folder), Random(f"{options.seed} {number}"))
        one.play()
    return one.tally, [f"game {number}: {objection}" for objection in one.objections]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mobvi")
    parser.add_argument("checker")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--games", type=int, default=160)
    parser.add_argument("--alterations", type=int, default=25, help="for each game")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)))
    options = parser.parse_args()
    tally, objections = Counter(), []
    with ProcessPoolExecutor(options.jobs) as pool:
        for counts, found in pool.map(partial(trial, options), range(options.games)):
            tally += counts
            objections += found
    for objection in sorted(objections, key=len)[:3]:
        print(objection)
    for verdict, count in sorted(tally.items()):
        print(f"{count:7} {verdict}")
    print(f"{len(objections)} disagreements")
    if 2 * tally["no proof"] > options.games:
        sys.exit("Most games gave no proof, so little was compared.")
    return 1 if objections else 0


if __name__ == "__main__":
    sys.exit(main())
