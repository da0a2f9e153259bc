"""The reference computes the recurrence that proofs-notes/soundness.md states and the proofs are about.

It is written out again here for two objectives, with no regions. A set is the list of its corners, left to right.
"""

import itertools
import json
import random
import unittest
from fractions import Fraction

from support import CliTest

ORIGIN = [(0, 0)]


def hull(points):
    chain = []
    for x, y in sorted(set(points)):
        while chain and chain[-1][1] <= y:
            chain.pop()
        while len(chain) > 1:
            (ax, ay), (bx, by) = chain[-2:]
            if (bx - ax) * (y - ay) < (by - ay) * (x - ax):
                break
            chain.pop()
        chain.append((x, y))
    return chain


def facets(corners):
    slanted = [(ay - by, bx - ax, ay * bx - ax * by) for (ax, ay), (bx, by) in zip(corners, corners[1:])]
    return [(0, 1, corners[0][1]), *slanted, (1, 0, corners[-1][0])]


def along(corners, d):
    return min(Fraction(c) / (a * d[0] + b * d[1]) for a, b, c in facets(corners) if a * d[0] + b * d[1] > 0)


def crossings(lines):
    points = [(Fraction(c * e - b * f) / (a * e - b * d), Fraction(a * f - c * d) / (a * e - b * d))
              for (a, b, c), (d, e, f) in itertools.combinations(set(lines), 2) if a * e != b * d]
    return [point for point in points if min(point) >= 0]


def intersection(sets):
    lines = [line for corners in sets for line in facets(corners)]
    return hull((x, y) for x, y in crossings(lines) if all(a * x + b * y <= c for a, b, c in lines))


class Game:
    """An action is a dictionary from successors to probabilities."""

    def __init__(self, seed):
        rng = random.Random(seed)
        inner = range(rng.randint(3, 5))
        self.states = range(len(inner) + 3)
        first, second, _ = self.states[-3:]
        self.minimizer = [s for s in inner if rng.random() < 0.45]
        self.targets = [{goal, *(s for s in inner if rng.random() < 0.1)} for goal in (first, second)]
        self.actions = [[{s: Fraction(1)}] for s in self.states]

        def toss(pool):
            draws = [rng.choice(pool) for _ in range(rng.choice([1, 1, 2, 3]))]
            return {t: Fraction(draws.count(t), len(draws)) for t in draws}

        for s in inner:
            self.actions[s] = [toss(inner), toss(inner)]
            if s not in self.minimizer:
                self.actions[s][1] = toss(rng.choice([self.states, self.states[-3:]]))

    def as_json(self):
        return {"format": "mobvi-game/1", "initial": "s0",
                "objectives": [{"name": f"t{i}", "targets": [f"s{s}" for s in sorted(targets)]}
                               for i, targets in enumerate(self.targets)],
                "states": [{"name": f"s{s}", "player": "min" if s in self.minimizer else "max",
                            "actions": [{"name": f"a{i}", "to": {f"s{t}": str(p) for t, p in a.items()}}
                                        for i, a in enumerate(self.actions[s])]} for s in self.states]}

    def saturated(self, states, points):
        return hull(tuple(1 if self.targets[i] & states else point[i] for i in (0, 1)) for point in points)

    def action_set(self, sets, s, a):
        total = ORIGIN
        for t, p in a.items():
            total = hull((x + p * u, y + p * v) for x, y in total for u, v in sets[t])
        return self.saturated({s}, total)

    def action_sets(self, sets, s):
        return [self.action_set(sets, s, a) for a in self.actions[s]]

    def bellman(self, sets):
        return [intersection(self.action_sets(sets, s)) if s in self.minimizer
                else hull(sum(self.action_sets(sets, s), [])) for s in self.states]

    def best_exit(self, sets, component):
        exits = [self.action_set(sets, s, a) for s in component if s not in self.minimizer
                 for a in self.actions[s] if not a.keys() <= component]
        return self.saturated(component, sum(exits, ORIGIN))

    def first_upper(self):
        positive = [set(targets) for targets in self.targets]
        for reached, _, s in itertools.product(positive, self.states, self.states):
            if (all if s in self.minimizer else any)(a.keys() & reached for a in self.actions[s]):
                reached.add(s)
        return [[tuple(int(s in reached) for reached in positive)] for s in self.states]

    def mecs(self, kept):
        def is_end_component(states):
            staying = {s: {t for a in kept[s] if a.keys() <= states for t in a} for s in states}
            for via, s in itertools.product(states, states):
                if via in staying[s]:
                    staying[s] |= staying[via]
            return all(reached == states for reached in staying.values())

        found = []
        for size in range(len(self.states), 0, -1):
            for states in map(frozenset, itertools.combinations(self.states, size)):
                if not any(states <= larger for larger in found) and is_end_component(states):
                    found.append(states)
        return found

    def candidates(self, lower):
        """Minimizer's best actions change only on the axes and where two facets cross."""
        options = {s: self.action_sets(lower, s) for s in self.minimizer}
        turns = sorted({Fraction(0), Fraction(1)} | {x / (x + y) for sets in options.values()
                                                     for x, y in crossings(sum(map(facets, sets), [])) if x + y})
        restrictions = []
        for t in turns + [(a + b) / 2 for a, b in zip(turns, turns[1:])]:
            kept = list(self.actions)
            for s, sets in options.items():
                values = [along(corners, (t, 1 - t)) for corners in sets]
                kept[s] = [a for a, value in zip(kept[s], values) if value == min(values)]
            if kept not in restrictions:
                restrictions.append(kept)
        return {component for kept in restrictions for component in self.mecs(kept)}

    def deflated(self, sets, components):
        return [intersection([sets[s], *(self.best_exit(sets, c) for c in components if s in c)])
                for s in self.states]


class Recurrence(CliTest):
    seeds = range(100)

    def test_each_iterate_is_the_one_in_the_notes(self):
        overlaps = 0
        for seed in self.seeds:
            game = Game(seed)
            lower, upper = [ORIGIN for _ in game.states], game.first_upper()
            iterates = []
            while len(iterates) < 4 and (not iterates or lower[0] != upper[0]):
                lower = game.bellman(lower)
                candidates = game.candidates(lower)
                upper = game.deflated(game.bellman(upper), candidates)
                iterates.append([lower, upper])
                overlaps += any(a & b for a, b in itertools.combinations(candidates, 2))
            self.mobvi("solve", self.write("game.json", game.as_json()), "--epsilon", 0, "--max-iterations", 4,
                       "--trace", "trace.jsonl", status=0 if lower[0] == upper[0] else 3)
            lines = (self.folder / "trace.jsonl").read_text(encoding="utf-8").splitlines()
            traced = [[[sorted(tuple(map(Fraction, v)) for v in states[f"s{s}"][side]["vertices"])
                        for s in game.states] for side in ("lower", "upper")]
                      for states in (json.loads(line)["states"] for line in lines)]
            self.assertEqual(traced, iterates, f"seed {seed}")
        self.assertGreater(overlaps, 0, "no state was in the candidates of several regions")


if __name__ == "__main__":
    unittest.main()
