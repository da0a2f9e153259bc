"""Properties, as both engines answer them."""

import unittest
from fractions import Fraction

from support import EXAMPLES, CliTest

RUNNING = EXAMPLES / "running.json"

# The frontier is the segment from (0.2, 0.8) to (0.8, 0.2), which no finite number of steps reaches.
LOOP = """mdp
module m
  s : [0..3];
  [] s=0 -> 0.5:(s'=0) + 0.5:(s'=1);
  [] s=1 -> 0.8:(s'=2) + 0.2:(s'=3);
  [] s=1 -> 0.2:(s'=2) + 0.8:(s'=3);
  [] s>1 -> true;
endmodule
label "a" = s=2;
label "b" = s=3;
"""


class Reference(CliTest):
    engine = "reference"

    def ask(self, text, model=None, **options):
        model = model or self.write("loop.prism", LOOP)
        return self.mobvi_json("solve", model, "--engine", self.engine, "--property", text, **options)

    def test_points_off_the_frontier_are_decided_even_closer_than_epsilon(self):
        self.assertIs(self.ask('multi(P>=0.49999 [F "a"], P>0.49999 [F "b"])')["answer"], True)
        self.assertIs(self.ask('multi(P>=0.50001 [F "a"], P>=0.50001 [F s=3])')["answer"], False)

    def test_a_point_on_the_frontier(self):
        result = self.ask('multi(P>=0.5 [F "a"], P>=0.5 [F "b"])', status=3)
        self.assertIsNone(result["answer"])
        self.assertIn("undecided", result["warnings"][0])

    def test_a_value_is_enclosed_or_infeasible(self):
        for text, exact in [('multi(Pmax=? [F "a"], P>=0.3 [F "b"])', "7/10"), ('Pmax=? [F "b"]', "4/5")]:
            lower, upper = map(Fraction, self.ask(text)["value"].values())
            self.assertTrue(lower <= Fraction(exact) <= upper < lower + Fraction(1, 1000), (lower, upper))
        result = self.ask('multi(Pmax=? [F "a"], P>=0.9 [F "b"])')
        self.assertEqual((result["answer"], "value" in result), (False, False))

    def test_the_graph_decides_probability_one_and_zero(self):
        for text, answer in [("P>=1 [F s>1]", True), ('P>=1 [F "a"]', False), ('P>0 [F "a"]', True)]:
            result = self.ask(f"multi({text})")
            self.assertEqual((result["answer"], result["iterations"], result["status"]), (answer, 0, "converged"))

    def test_a_bare_threshold_on_an_mdp_must_hold_under_every_strategy(self):
        self.assertIs(self.ask('P>=0.5 [F "a"]')["answer"], False)
        self.assertIs(self.ask('multi(P>=0.5 [F "a"])')["answer"], True)

    def test_a_refused_property_leaves_the_others_running(self):
        props = self.write("p.props", 'const double t;\n"low": multi(P>=t [F "a"]);\nPmax=? [X "a"]\n'
                                      'multi(Pmax=? [F "a"], Pmax=? [F "b"])\n')
        document = self.mobvi_json("solve", self.write("loop.prism", LOOP), "--engine", self.engine, "--props", props,
                                   "--const", "t=0.7", status=2)
        first, second, third = document["results"]
        self.assertEqual((first["name"], first["answer"]), ("low", True))
        self.assertIn("p.props:3:", second["refused"])
        self.assertEqual((third["status"], "answer" in third), ("converged", False))

    def test_a_certificate_is_verified_against_the_same_property(self):
        model = self.write("loop.prism", LOOP)
        text = 'multi(Pmax=? [F "a"], Pmax=? [F "b"])'
        self.mobvi("solve", model, "--engine", self.engine, "--property", text, "--certificate", "c.json")
        result = self.mobvi_json("verify", model, "c.json", "--property", text, "--direction", "1,1")
        along = result["directions"][0]
        self.assertTrue(Fraction(499, 1000) < Fraction(along["lower"]) <= Fraction(1, 2) <= Fraction(along["upper"]))


class Fast(Reference):
    engine = "fast"

    def test_a_point_on_the_frontier(self):
        self.assertIs(self.ask('multi(P>=0.5 [F "a"], P>=0.5 [F "b"])')["answer"], True)
        self.assertIs(self.ask('multi(P>0.5 [F "a"], P>=0.5 [F "b"])')["answer"], False)


class Exact(CliTest):
    def test_strict_and_weak_thresholds_differ_on_the_frontier(self):
        for relation, answer in [(">=", "true"), (">", "false")]:
            done = self.mobvi("solve", RUNNING, "--property", f'<<max>> (P{relation}0.5 [F "t1"] & P>=0.5 [F "t2"])')
            self.assertRegex(done.stdout, rf"answer +{answer}\n")

    def test_options_that_conflict_are_refused(self):
        two = self.write("p.props", 'Pmax=? [F "t1"]\nPmax=? [F "t2"]\n')
        for arguments, message in [(["--props", two, "--plot", "p.svg"], "takes one property"),
                                   (["--props", two, "--target", "t1"], "leave out --target"),
                                   (["--props", two, "--property", "x"], "not both"),
                                   (["--props", self.write("empty.props", "// nothing\n")], "no property")]:
            self.assertIn(message, self.mobvi("solve", RUNNING, *arguments, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
