"""`mobvi cross-check`, with both engines."""

import unittest
from fractions import Fraction
from xml.etree import ElementTree

from support import EXAMPLES, CliTest

RUNNING = EXAMPLES / "running.json"
CLAIMS = EXAMPLES / "claims"


def slow_game(stay):
    """A self-loop before exits worth (0.8, 0.2) and (0.2, 0.8)."""
    leave = 1 - Fraction(stay)
    actions = [{"to": {"s": stay, "a": str(leave * p), "b": str(leave * (1 - p))}}
               for p in (Fraction(4, 5), Fraction(1, 5))]
    ends = [{"name": name, "player": "max", "actions": [{"to": {name: 1}}]} for name in "ab"]
    return {"format": "mobvi-game/1", "initial": "s",
            "objectives": [{"name": name, "targets": [name]} for name in "ab"],
            "states": [{"name": "s", "player": "max", "actions": actions}] + ends}


class CrossCheck(CliTest):
    def check(self, model, claim, *options, **keywords):
        return self.mobvi_json("cross-check", model, claim, *options, **keywords)

    def test_both_engines_give_each_verdict(self):
        for engine, evidence in (("reference", "reference"), ("fast", "verified-certificate")):
            self.assertEqual(self.check(RUNNING, CLAIMS / "frontier.csv", "--engine", engine)["verdict"], "confirmed")
            report = self.check(RUNNING, CLAIMS / "too-high.json", "--engine", engine, status=1)
            self.assertEqual(report["evidence"], evidence)
            self.assertEqual(report["witness"]["point"], ["7/10", "7/10"])
            weight = sum(map(Fraction, report["witness"]["half_space"]["normal"]))
            self.assertTrue(weight / 2 <= Fraction(report["witness"]["half_space"]["bound"]) < weight * 7 / 10)
            report = self.check(RUNNING, CLAIMS / "frontier.csv", "--engine", engine, "--max-iterations", 0, status=3)
            self.assertEqual((report["verdict"], report["status"]), ("undecided", "iteration-limit"))

    def test_a_list_of_points_is_the_frontier_unless_told_otherwise(self):
        self.assertEqual(self.check(RUNNING, "-", stdin="0.4,0.5", status=1)["witness"]["fault"], "missed")
        self.check(RUNNING, "-", "--lower-bound", stdin="0.4,0.5")
        self.check(RUNNING, "-", "--tolerance", "0.1", stdin="0.4,0.5")

    def test_the_shift_of_prism_games_is_allowed_for_and_told(self):
        self.assertIn("shift", self.mobvi("cross-check", RUNNING, CLAIMS / "prism-games.log").stdout)
        self.check(RUNNING, CLAIMS / "prism-games.log", "--shift", "0", status=1)

    def test_stopping_too_early_is_refuted_where_the_reference_is_too_slow(self):
        model = self.write("slow.json", slow_game("0.999999"))
        origin = "[r:[-1.0000, 0.0000]r:[0.0000, -1.0000][-0.0100, -0.0100]]"
        report = self.check(model, "-", stdin=origin, status=1)
        self.assertEqual((report["witness"]["fault"], report["evidence"]), ("missed", "verified-certificate"))
        report = self.check(model, "-", "--engine", "reference", "--time-limit", "0.1", stdin=origin, status=3)
        self.assertEqual(report["status"], "time-limit")

    def test_our_own_results_and_traces_are_confirmed(self):
        for options in ([], ["--engine", "fast"], ["--without-repair", "whole-best-exit"]):
            done = self.mobvi("solve", RUNNING, "--json", "--all-states", "--trace", "t.jsonl", "--max-iterations", 6,
                              *options, status=3 if "whole-best-exit" in options else 0)
            self.check(RUNNING, self.write("r.json", done.stdout), "--tolerance", "0")
            self.check(RUNNING, "t.jsonl", "--tolerance", "0")

    def test_a_trace_is_refuted_where_it_first_goes_wrong(self):
        witness = self.check(RUNNING, CLAIMS / "iterates.jsonl", status=1)["witness"]
        self.assertEqual((witness["iteration"], witness["state"], witness["point"]), (3, "q", ["1/2", "9/10"]))

    def test_a_single_value(self):
        self.check(RUNNING, "-", "--target", "t1", stdin="Result: 0.4999995 (+/- 1e-6 estimated)")
        self.check(RUNNING, "-", "--property", '<<1>> Pmax=? [F "t1"]', stdin="Result (for initial states): 0.6", status=1)

    def test_the_picture_is_written_for_a_refuted_claim(self):
        self.check(RUNNING, CLAIMS / "too-high.json", "--plot", "w.svg", status=1)
        self.assertIn("witness", "".join(ElementTree.parse(self.folder / "w.svg").getroot().itertext()).lower())

    def test_an_unreadable_claim_is_bad_input(self):
        self.assertIn("<stdin>:1:1", self.mobvi("cross-check", RUNNING, "-", stdin="0.1,0.2,0.3", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
