"""The figures that proofs-notes/ quotes for the games in examples/faults/."""

import json
import math
import unittest
from fractions import Fraction

from support import EXAMPLES, CliTest

RUNNING = EXAMPLES / "running.json"
HALF_BOX = [["1/2", "1/2"]]


def fault(name):
    return EXAMPLES / "faults" / f"{name}.json"


def without(repair):
    return "--without-repair", repair


def directions(*vectors):
    return [word for vector in vectors for word in ("--direction", vector)]


def along(result):
    return [(row["lower"], row["upper"]) for row in result["directions"]]


class FaultTest(CliTest):
    def solve(self, *arguments, status=0):
        return self.mobvi_json("solve", *arguments, status=status)

    def trace(self, *arguments):
        """The result and the iterations of a run that reaches its iteration limit."""
        result = self.solve(*arguments, "--trace", "trace.jsonl", status=3)
        lines = (self.folder / "trace.jsonl").read_text(encoding="utf-8").splitlines()
        return result, [json.loads(line) for line in lines]

    def assert_exact(self, result, vertices, iterations):
        self.assertEqual((result["lower"]["vertices"], result["upper"]["vertices"]), (vertices, vertices))
        self.assertEqual(result["iterations"], iterations)

    def assert_stalls(self, *arguments):
        """An iteration that changes no bound repeats for ever. Returns the result and that iteration."""
        result, iterations = self.trace(*arguments, "--max-iterations", 8)
        self.assertEqual(iterations[-1]["states"], iterations[-2]["states"])
        return result, iterations[-1]

    def assert_violates(self, arguments, *phrases):
        message = self.mobvi("solve", *arguments, status=1).stderr
        for phrase in phrases:
            self.assertIn(phrase, message)


class OutsideMecs(FaultTest):
    def test_as_printed_the_answer_is_wrong(self):
        self.assert_exact(self.solve(fault("outside-mecs"), *without("outside-mecs"), "--no-check"), [["0"]], 1)
        self.assert_exact(self.solve(fault("outside-mecs")), [["1"]], 2)

    def test_the_checks_catch_it(self):
        self.assert_violates([fault("outside-mecs"), *without("outside-mecs")], "soundness/lower-in-upper", "'s'")


class WholeBestExit(FaultTest):
    def test_the_running_example_keeps_a_spike(self):
        for switches in (["--as-printed"], without("whole-best-exit")):
            with self.subTest(switches=switches):
                result, last = self.assert_stalls(RUNNING, *switches, *directions("1,1", "2,1"))
                self.assertEqual(along(result), [("1/2", "7/10"), ("1/4", "1/4")])
                self.assertAlmostEqual(float(Fraction(result["gap"])), math.sqrt(2) / 5, delta=0.003)
                (cycle,) = [mec for mec in last["mecs"] if "p" in mec["states"]]
                found = {}
                for region in cycle["regions"]:
                    x, y = map(Fraction, region["direction"])
                    found["below" if y < x else "above" if y > x else "on"] = region["candidates"]
                self.assertEqual(found, {"below": [["p", "q"]], "above": [["p", "r"]], "on": [["p", "q", "r"]]})

    def test_the_repair_closes_the_running_example(self):
        self.assert_exact(self.solve(RUNNING), HALF_BOX, 4)

    def test_four_states_suffice(self):
        result, _ = self.assert_stalls(fault("whole-best-exit"), *without("whole-best-exit"), *directions("1,1"))
        self.assertEqual(along(result), [("1/2", "1")])
        self.assert_exact(self.solve(fault("whole-best-exit")), HALF_BOX, 3)

    def test_an_open_region_can_stall(self):
        result, _ = self.assert_stalls(fault("open-region"), "--as-printed", *directions("1,1", "3,1", "1,0", "0,1"))
        self.assertEqual(along(result), [("0", "1/2"), ("0", "1/4"), ("0", "0"), ("0", "0")])
        self.assert_exact(self.solve(fault("open-region"), *without("zero-objectives")), [["0", "0"]], 2)
        self.assert_exact(self.solve(fault("open-region"), *without("whole-best-exit")), [["0", "0"]], 1)


class ZeroObjectives(FaultTest):
    def test_the_gap_never_falls_below_one(self):
        _, iterations = self.trace(fault("zero-objectives"), *without("zero-objectives"), "--max-iterations", 11)
        self.assertEqual(len(iterations), 11)
        for k, iteration in enumerate(iterations, start=1):
            height = Fraction(2, 2**k)
            self.assertEqual(iteration["states"]["s"]["lower"]["vertices"], [[str(1 - height), "0"]])
            self.assertEqual(iteration["states"]["s"]["upper"]["vertices"], [["1", str(height)]])
            self.assertGreater(Fraction(iteration["gap"]), 1)

    def test_the_repair_stops(self):
        result = self.solve(fault("zero-objectives"))
        self.assertEqual((result["iterations"], result["upper"]["vertices"]), (11, [["1", "0"]]))


class Monotonicity(FaultTest):
    def test_the_upper_bound_grows_without_whole_best_exit(self):
        game = [fault("growth"), *without("whole-best-exit")]
        self.assert_violates(game, "monotonicity/upper-shrinks", "iteration 2", "(1, 1/4)")
        heights = [along(self.solve(*game, "--no-check", "--max-iterations", k, *directions("0,1", "1,1"), status=3))
                   for k in (1, 2)]
        self.assertEqual(heights, [[("0", "1/2"), ("0", "1/5")], [("1/5", "1/4"), ("1/5", "1/4")]])
        self.assert_exact(self.solve(fault("growth")), [["1", "1/5"]], 2)

    def test_the_upper_bound_grows_as_printed(self):
        self.assert_violates([fault("growth-as-printed"), "--as-printed"], "monotonicity/upper-shrinks", "iteration 4")
        self.assertEqual(self.solve(fault("growth-as-printed"))["status"], "converged")


class Readings(FaultTest):
    def test_only_maximizers_exits_from_the_component_count(self):
        self.assert_exact(self.solve(fault("exits"), "--max-iterations", 10), [["1/2"]], 3)

    def test_end_components_are_made_of_pairs(self):
        result = self.solve(fault("shared-labels"))
        self.assertEqual((result["lower"]["vertices"], result["upper"]["vertices"]), ([["1/2"]], [["1/2"]]))

    def test_the_gap_peaks_between_corners(self):
        second = [fault("gap"), "--max-iterations", 2]
        result = self.solve(*second, "--epsilon", "0.17335", *directions("1,0", "0,1", "1,0.148"), status=3)
        self.assertEqual(along(result), [("1", "1"), ("1/10", "1/5"), ("25/62", "50/87")])
        self.assertGreater((50 / 87 - 25 / 62) * math.hypot(1, 0.148), 0.17335)
        self.assertEqual(self.solve(*second, "--epsilon", "0.17336")["status"], "converged")
        self.assertEqual(self.solve(fault("gap"), "--epsilon", "0.15")["iterations"], 3)

    def test_targets_may_be_left_again(self):
        self.assert_exact(self.solve(fault("targets")), [["1", "1"]], 2)

    def test_evaluation_in_a_direction_is_not_additive(self):
        states = self.solve(fault("coin"), "--all-states")["states"]
        self.assertEqual({name: bounds["upper"]["vertices"] for name, bounds in states.items()},
                         {"s": HALF_BOX, "first": [["1", "0"]], "second": [["0", "1"]]})
        self.assertEqual(states["s"]["lower"]["vertices"], HALF_BOX)


if __name__ == "__main__":
    unittest.main()
