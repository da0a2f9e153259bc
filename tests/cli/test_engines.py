"""The choice of engine, what an answer rests on, and models on which plain iteration crawls."""

import json
import unittest
from fractions import Fraction

from support import EXAMPLES, ROOT, CliTest

RUNNING = EXAMPLES / "running.json"
COURIER = EXAMPLES / "courier.prism"
PURSUIT = [EXAMPLES / "pursuit.prism", "--const", "N=4", "--maximizer", "courier", "--target", "parcel",
           "--target", "charger"]

# Each failure sends the play back to the middle, so it lasts about 2^N steps.
RESTARTS = """dtmc const int N; module m k : [-N..N] init 0;
  [] k=0 -> 1/3 : (k'=1) + 2/3 : (k'=-1);
  [] k>0 & k<N -> 1/2 : (k'=k+1) + 1/2 : (k'=0);
  [] k<0 & k>-N -> 1/2 : (k'=k-1) + 1/2 : (k'=0);
  [] k=N | k=-N -> true; endmodule"""

# A walk that may be steered either way, and that must fetch a key before it ends.
WALK = """mdp const int N; module m x : [0..N] init 1; key : bool;
  [] x>0 & x<N -> 1/2 : (x'=x-1) + 1/2 : (x'=x+1);
  [] x>0 & x<N -> 1/3 : (x'=x) + 2/3 : (x'=x+1);
  [] x=2 & !key -> 1/10 : (key'=true) + 9/10 : true;
  [] x=0 | x=N -> true; endmodule"""

# Minimizer picks, in each of many laps, whether to endanger the robot or to withhold its pay.
LAPS = """smg player robot [go], [stop], [rough], [poor], [end] endplayer player world [a], [b] endplayer
  module m s : [0..4];
  [go] s=0 -> (s'=1); [stop] s=0 -> (s'=4);
  [a] s=1 -> (s'=2); [b] s=1 -> (s'=3);
  [rough] s=2 -> 0.96 : (s'=0) + 0.04 : (s'=4); [poor] s=3 -> 0.99 : (s'=0) + 0.01 : (s'=4);
  [end] s=4 -> true; endmodule
  rewards "pay" [rough] true : 3; [poor] true : 1; endrewards
  rewards "wear" [rough] true : 0.04; [poor] true : 0.01; endrewards"""

# Maximizer must leave a shared loop to earn anything, and Minimizer can wait until it has.
PATIENT = """smg player me [back], [grab], [toss], [end] endplayer player other [out], [on] endplayer
  module m s : [0..4];
  [out] s=0 -> (s'=1); [on] s=0 -> (s'=2); [toss] s=1 -> 1/2 : (s'=3) + 1/2 : (s'=4);
  [back] s=2 -> (s'=0); [grab] s=2 -> (s'=3); [end] s>2 -> true; endmodule
  rewards "pay" [toss] true : 1; [grab] true : 1; endrewards"""


def vertices(bound):
    return [[Fraction(x) for x in vertex] for vertex in bound["vertices"]]


class Auto(CliTest):
    def test_a_small_game_gets_the_reference_output(self):
        for more in ([], ["--json"], ["--all-states"]):
            self.assertEqual(self.mobvi("solve", RUNNING, *more).stdout,
                             self.mobvi("solve", RUNNING, "--engine", "reference", *more).stdout)
        result = self.mobvi_json("solve", RUNNING)
        self.assertEqual((result["engine"], result["evidence"], result["senses"]),
                         ("reference", "runtime-checks", ["max", "max"]))

    def test_the_reference_hands_over(self):
        self.write("walk.nm", WALK)
        walk = ["walk.nm", "--const", "N=300", "--target", "x=0", "--target", "x=N"]
        result = self.mobvi_json("solve", *walk)
        self.assertEqual((result["engine"], result["evidence"], result["status"]), ("fast", "proof", "converged"))
        self.assertEqual(self.mobvi_json("solve", *walk, "--max-iterations", "2", status=3)["engine"], "reference")

    def test_no_check(self):
        self.assertEqual(self.mobvi_json("solve", *PURSUIT, "--engine", "fast", "--no-check")["evidence"], "none")

    def test_threads_change_nothing(self):
        alone, shared = (self.mobvi("solve", *PURSUIT, "--engine", "fast", "--proof", "-", "--threads", n).stdout
                         for n in ("1", "2"))
        self.assertIn("promise", alone)
        self.assertEqual(alone, shared)

    def test_new_objectives_refuse_the_options_of_the_paper(self):
        for option in (["--engine", "reference"], ["--as-printed"], ["--all-states"], ["--certificate", "c"]):
            error = self.mobvi("solve", COURIER, "--property", '<<courier>> Rmin=? [C]', *option, status=2).stderr
            self.assertRegex(error, r"paper's objectives.*hours.*\(min\)")


class Answers(CliTest):
    def ask(self, text, query, *more, status=0):
        self.write("m.prism", text)
        result = self.mobvi_json("solve", "m.prism", "--property", query, *more, status=status)
        self.assertEqual(result["evidence"], "proof")
        return result

    def test_a_play_that_lingers(self):
        for size in (20, 100):
            value = self.ask(RESTARTS, "P=? [F k=N]", "--const", f"N={size}", "--epsilon", "1e-6")["value"]
            self.assertLessEqual(Fraction(value["lower"]), Fraction(1, 3))
            self.assertGreaterEqual(Fraction(value["upper"]), Fraction(1, 3))

    def test_certainty_beside_other_objectives(self):
        self.assertIs(self.ask(WALK, "multi(P>=1 [F x=N], P>=1 [F key])", "--const", "N=5000")["answer"], True)

    def test_a_threshold_on_the_frontier_of_a_large_mdp(self):
        for relation, answer in ((">=", True), (">", False)):
            query = f"multi(P{relation}1/3 [F x=0], P>=2/3 [F x=N])"
            self.assertIs(self.ask(WALK, query, "--const", "N=150", "--engine", "fast")["answer"], answer)

    def test_twelve_objectives(self):
        game = {"format": "mobvi-game/1", "initial": "s",
                "objectives": [{"name": f"t{i}", "targets": [f"t{i}"]} for i in range(12)],
                "states": [{"name": "s", "player": "max", "actions": [{"to": {f"t{i}": 1}} for i in range(12)]}]
                + [{"name": f"t{i}", "player": "max", "actions": [{"to": {f"t{i}": 1}}]} for i in range(12)]}
        self.write("g.json", json.dumps(game))
        for share, answer in (("1/12", True), ("1/11", False)):
            result = self.mobvi_json("solve", "g.json", "--engine", "fast", "--at", ",".join([share] * 12))
            self.assertIs(result["answer"], answer)
        self.assertEqual(result["excluded_by"]["normal"], [result["excluded_by"]["bound"]] * 12)

    def test_many_splits(self):
        result = self.ask(LAPS, '<<robot>> multi(R{"pay"}max=? [C], R{"wear"}min=? [C])')
        self.assertLess(Fraction(result["gap"]), Fraction(1, 1000))
        # Never stopping earns 3 / 0.04 against the worst world.
        self.assertAlmostEqual(float(max(pay for pay, _ in vertices(result["lower"]))), 75, delta=0.075)

    def test_a_gap_that_no_proof_closes_ends_by_rule(self):
        result = self.ask(PATIENT, '<<me>> multi(R{"pay"}max=? [C], Pmin=? [F s=3])', status=3)
        self.assertIn("stopped narrowing", result["warnings"][0])
        for found, truth in zip(vertices(result["lower"]), ([0, 0.5], [1, 1]), strict=True):
            for x, y in zip(found, truth):
                self.assertAlmostEqual(float(x), y, places=6)

    def test_the_readme_shows_what_the_courier_gets(self):
        query = '<<courier>> multi(R{"hours"}min=? [C], Pmax=? [F "delivered"])'
        self.assertEqual(self.mobvi("solve", COURIER, "--property", query, "--plot", "-").stdout,
                         (ROOT / "docs" / "images" / "courier.svg").read_text(encoding="utf-8"))
        text = self.mobvi("solve", COURIER, "--property", query, "--at", "4,0.95", "--strategy", "s.json").stdout
        self.assertIn(text[text.index("state  "):], (ROOT / "README.md").read_text(encoding="utf-8"))

    def test_a_point_that_is_not_achievable(self):
        query = '<<courier>> multi(R{"hours"}min=? [C], Pmax=? [F "delivered"])'
        text = self.mobvi("solve", COURIER, "--property", query, "--at", "2,0.9", "--strategy", "s.json").stdout
        self.assertRegex(text, r"answer +false\nbecause +every achievable point has ")
        self.assertFalse((self.folder / "s.json").exists())


if __name__ == "__main__":
    unittest.main()
