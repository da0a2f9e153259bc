"""`mobvi cross-check` on logs: which question they answer, and objectives of every kind.

The logs follow what PRISM-games 3.2.5 and Storm 1.7 print. Each right value is worked out in a comment.
"""

import ast
import json
import unittest
from fractions import Fraction
from xml.etree import ElementTree

from support import CliTest

# The ferry arrives with probability 9/10 for a fare of 4·N. The raft is free, and arrives or finds gold with 1/2 and
# 1/4. So cost and arrival trade off along the line from (0, 1/2) to (4·N, 9/10).
CROSSING = """mdp
const int N;
module crossing
  at : [0..3];
  [ferry] at=0 -> 0.9:(at'=1) + 0.1:(at'=3);
  [raft] at=0 -> 0.5:(at'=1) + 0.25:(at'=2) + 0.25:(at'=3);
  [] at>0 -> true;
endmodule
rewards "fare" [ferry] true : 4*N; endrewards
label "shore" = at=1;
label "gold" = at=2;
"""

# The guard catches the thief at the door, at a cost of 1, with probability 1/2 if he likes. The roof costs 3.
HEIST = """smg
player thief [door], [roof], [rest] endplayer
player guard [watch], [doze] endplayer
module heist
  at : [0..4];
  [door] at=0 -> (at'=1);
  [roof] at=0 -> (at'=2);
  [watch] at=1 -> 0.5:(at'=2) + 0.5:(at'=4);
  [doze] at=1 -> (at'=2);
  [rest] at>=2 -> (at'=max(at, 3));
endmodule
rewards "effort" [door] true : 1; [roof] true : 3; endrewards
rewards "loot" at=2 : 10; endrewards
label "in" = at=2;
label "caught" = at=4;
"""

SHORE, GOLD = 'Pmax=? [ F "shore" ]', 'Pmax=? [ F "gold" ]'
BOTH = f"multi({SHORE}, {GOLD})"
FRONTIER = "[(0.9, 0.0), (0.5, 0.25)]"
TARGETS = ["--target", "shore", "--target", "gold"]


def prism(*results, options="-paretoepsilon 0", constants="N=1", kind="MDP", states=4):
    """Each result is a property and what follows it: a bare value, or whole lines."""
    text = f"PRISM-games\n===========\n\nVersion: 3.2.5\nCommand line: prism m.prism m.props {options}\n"
    text += f"\nType: {kind}\n"
    for i, (question, answer) in enumerate(results):
        text += f"\n{'-' * 69}\n\nModel checking: {question}\n"
        text += f"Model constants: {constants}\n" if constants else ""
        if i == 0:
            text += f"\nTime for model construction: 0.02 seconds.\n\nType: {kind}\nStates: {states} (1 initial)\n"
        text += f"\n{answer}\n" if ":" in answer else f"\nTime for model checking: 0.01 seconds.\n\nResult: {answer}\n"
    return text


def games(question, answer, options=""):
    return prism((question, answer), options=options, constants="", kind="SMG", states=5)


def pareto(generators):
    return ("operation: Pareto set computation\nResulting Pareto set:\nmaxcorners=4. state 0:\n"
            f"[{generators}]\n\nResult: [Lexplicit.Pareto;@1b2c")


def storm(question, answer):
    return ("Storm 1.7.1\n\nDate: Sun Dec 18 08:31:43 2022\n"
            "Command line arguments: --prism m.prism --constants N=1 --prop m.props\n"
            "Time for model construction: 0.035s.\n\nModel type: \tMDP (sparse)\nStates: \t3\n\n"
            f'Model checking property "1": {question} ...\nResult (for initial states): {answer}\n')


class LogTest(CliTest):
    def setUp(self):
        super().setUp()
        self.model = self.write("crossing.prism", CROSSING)

    def check(self, log, *options, status=0):
        return self.mobvi_json("cross-check", self.model, "-", *options, stdin=log, status=status)

    def fault(self, log, *options):
        return self.check(log, *options, status=1)["witness"]["fault"]

    def assert_refused(self, words, log, *options):
        self.assertIn(words, self.mobvi("cross-check", self.model, "-", *options, stdin=log, status=2).stderr)


class Questions(LogTest):
    def test_the_log_alone_gives_the_question(self):
        report = self.check(prism((BOTH, FRONTIER)))
        self.assertEqual((report["property"], report["objectives"]), (BOTH, ["shore", "gold"]))
        self.assertEqual((report["notes"], report["warnings"]), (["the log has N=1"], []))

    def test_another_order_or_wording_is_the_same_question(self):
        swapped = f"multi({GOLD}, Pmax=? [ true U at=1 ])"
        for ours in (TARGETS, ["--property", BOTH]):
            self.assertEqual(self.check(prism((swapped, "[(0.0, 0.9), (0.25, 0.5)]")), *ours)["objectives"],
                             ["shore", "gold"])
            self.assertEqual(self.check(prism((swapped, FRONTIER)), *ours, status=1)["witness"]["point"], ["0", "9/10"])

    def test_another_question_is_refused_if_we_ask_and_judged_if_not(self):
        for question, answer in [(f'multi(Pmin=? [ F "shore" ], {GOLD})', "[(0.5, 0.25)]"),
                                 (f'multi({SHORE}, Pmax=? [ G !"gold" ])', "[(0.9, 1.0)]"),
                                 (f'multi(Pmax=? [ F<=0 "shore" ], {GOLD})', "[(0.0, 0.25)]"),
                                 (f"multi({SHORE}, Pmax=? [ F at=3 ])", FRONTIER.replace("0.0", "0.1")),
                                 (SHORE, "0.9")]:
            with self.subTest(question):
                self.assert_refused("another question", prism((question, answer)), *TARGETS)
                self.check(prism((question, answer)))

    def test_thresholds_must_be_ours_unless_we_give_only_targets(self):
        log = prism(('multi(P>=0.2 [ F "gold" ], P>=0.55 [ F "shore" ])', "true"))
        self.check(log, *TARGETS)
        self.check(log, "--property", 'multi(P>=11/20 [F "shore"], P>=1/5 [F "gold"])')
        for ours in ('multi(P>=0.2 [F "shore"], P>=0.55 [F "gold"])', 'multi(P>0.55 [F "shore"], P>=0.2 [F "gold"])',
                     BOTH):
            self.assert_refused("another question", log, "--property", ours)

    def test_our_property_picks_among_several(self):
        log = prism(('"first": ' + SHORE, "0.9"), ("S=? [ at=1 ]", "Error: not for MDPs."), (GOLD, "0.3"),
                    (BOTH, FRONTIER))
        self.assertIn("this is result 3 of 3", self.check(log, *TARGETS)["notes"])
        self.assertEqual(self.fault(log, "--target", "gold"), "not-achievable")
        self.check(log, "--result", 1)
        self.assert_refused(f"2: {GOLD}", log)
        self.assert_refused("another question", log, "--result", 1, *TARGETS)
        self.assert_refused("no result for S=?", log, "--target", "at=3")

    def test_constants(self):
        fare = 'R{"fare"}max=? [ C ]'
        log = prism((fare, "4.0")) + prism((fare, "8.0"), constants="N=2")
        for n in (1, 2):
            self.assertLess(abs(Fraction(self.check(log, "--const", f"N={n}")["value"]["lower"]) - 4 * n), 1)
        self.assert_refused("N=1, but --const has 3", log, "--const", "N=3")
        self.assert_refused("--const or --result N", log)
        self.assert_refused("N=1, but --const has 2", storm('R[exp]{"fare"}max=? [C]', "4"), "--const", "N=2")
        fixed = self.write("fixed.prism", CROSSING.replace("int N;", "int N=2;"))
        refusal = self.mobvi("cross-check", fixed, "-", stdin=prism((fare, "4.0")), status=2)
        self.assertIn("the log gave N=1", refusal.stderr)
        bounded = prism(('Pmax=? [ F<=k "shore" ]', "Property constants: k=0\nResult: 0.0"))
        self.check(bounded)
        self.check(bounded, "--property", 'Pmax=? [F<=0 "shore"]')
        self.assert_refused("another question", bounded, "--property", 'Pmax=? [F<=1 "shore"]')

    def test_names_from_elsewhere(self):
        log = prism(('Pmax=? [ F "safe" ]', "0.9"))
        self.assert_refused("cannot tell which question", log, "--target", "shore")
        props = self.write("m.props", 'label "safe" = at=1;\nPmin=? [F "safe"]\nPmax=? [F "safe"] // ours')
        self.check(log, "--props", props)
        self.check(log, "--target", "shore", "--const", "N=1", "--same-question")

    def test_another_model(self):
        self.assertIn("17 states", self.check(prism((SHORE, "0.9"), states=17))["warnings"][0])
        self.assert_refused("'CTMC'", prism((SHORE, "0.9"), kind="CTMC"))

    def test_what_the_property_does_not_show(self):
        self.assert_refused("fairness", prism((SHORE, "0.9"), options="-fair"))
        self.assert_refused("estimate", prism((SHORE, "0.7")).replace("Model checking:", "Simulating:"))
        self.assert_refused("filter", storm(SHORE, "1").replace("initial", "'(at = 1)'"))
        self.assert_refused("expected true or false", storm('Pmax>=7/10 [F "shore"]', "1"))
        self.assert_refused("expected a number", prism((SHORE, "false")), "--property", 'Pmax>=0.7 [F "shore"]')

    def test_a_table_that_names_other_targets(self):
        ours = ["--const", "N=1", *TARGETS]
        self.assert_refused("another question", "shore,gold\n0.9,0.1", *ours[:-1], "at=3")
        self.assert_refused("stands where", '{"objectives": ["x", "shore"], "lower": [[0, 0.9]]}', *ours)
        self.assert_refused("maximized", '{"senses": ["min", "max"], "lower": [[0.5, 0]]}', *ours)

    def test_a_log_with_no_result_says_so(self):
        whole = prism((BOTH, FRONTIER))
        for end in ("Command line", "Model checking", "Result"):
            self.assert_refused("the log has no result", whole[:whole.index(end)], *TARGETS)
        self.assert_refused("Error: out of memory", prism((BOTH, "Error: out of memory")))
        self.assert_refused("the log has no result", storm(SHORE, ""))
        self.assert_refused("range", prism((SHORE, "[0.0,1.0]")), "--same-question", "--const", "N=1", *TARGETS)


class Answers(LogTest):
    def test_values_under_thresholds(self):
        # Gold with 1/10 needs the raft with 2/5, which leaves 37/50 for the shore.
        question = f'multi({SHORE}, P>=0.1 [ F "gold" ])'
        self.check(prism((question, "0.7400000000000001")))
        self.assertEqual([self.fault(prism((question, x))) for x in ("0.75", "0.73", "NaN")],
                         ["not-achievable", "missed", "missed"])
        self.check(prism((question, "0.73")), "--lower-bound")
        self.check(prism((question.replace("0.1", "0.3"), "NaN")))
        self.assertEqual(self.fault(prism((question.replace("0.1", "0.3"), "0.5"))), "not-achievable")

    def test_a_threshold_of_one_still_binds(self):
        self.assertEqual(self.fault(prism((f"multi({SHORE}, P>=1 [ F at>0 ])", "0.6"))), "missed")

    def test_true_and_false(self):
        question = 'multi(P>={} [ F "shore" ], P>=0.1 [ F "gold" ])'.format
        self.check(prism((question(0.7), "true")))
        self.check(prism((question(0.8), "false")))
        self.assertEqual(self.fault(prism((question(0.7), "false"))), "missed")
        witness = self.check(prism((question(0.8), "true")), status=1)["witness"]
        normal, bound = map(Fraction, witness["half_space"]["normal"]), Fraction(witness["half_space"]["bound"])
        self.assertGreater(sum(a * Fraction(x) for a, x in zip(normal, witness["point"])), bound)
        self.assert_refused("give that query", "Result: true", "--const", "N=1", *TARGETS)

    def test_an_answer_that_is_wrong_by_less_than_the_tolerance_is_not_refuted(self):
        log = prism(('multi(P>=0.7401 [ F "shore" ], P>=0.1 [ F "gold" ])', "true"))
        self.assertIn("thresholds move", self.check(log, status=3)["reason"])
        self.check(log, "--tolerance", "1e-6", status=1)

    def test_a_bare_threshold_is_for_every_strategy(self):
        self.check(prism(('P>=0.7 [ F "shore" ]', "false")))
        self.check(storm('Pmax>=7/10 [F "shore"]', "true"))
        self.assert_refused("another question", prism(('P>=0.7 [ F "shore" ]', "false")),
                            "--property", 'multi(P>=0.7 [F "shore"])')

    def test_infinity_and_missed_goals(self):
        cost = 'R{"fare"}max=? [ F "shore" ]'
        self.assertEqual(self.check(prism((cost, "Infinity")))["evidence"], "graph")
        self.assertEqual(self.fault(prism((cost, "4.0"))), "missed")
        self.assertEqual(self.fault(prism(('R{"fare"}max=? [ C ]', "Infinity"))), "not-achievable")
        self.check(storm('R[exp]{"fare"}min=? [F "shore"]', "inf"))
        several = 'multi(R[exp]{"fare"}min=? [F "shore"], P>=7/10 [F "shore"])'
        self.check(storm(several, "2"))
        self.check(storm(several, "2"), "--property", several, "--missed-goal", "so-far")
        self.assert_refused("--missed-goal so-far", storm(several, "2"), "--property", several)

    def test_rounded_digits(self):
        self.model = self.write("thirds.pm", "dtmc module m x:[0..2]; [] x=0 -> 2/3:(x'=1) + 1/3:(x'=2); endmodule")
        ours = ["--target", "x=1", "--target", "x=2", "--tolerance", "1e-9"]
        for claim in ("0.6667,0.3333", "[(0.667, 0.333)]", "6.66667e-1 3.33333e-1",
                      "Command line: prism -paretoepsilon 1e-6\nResulting Pareto set:\n[[0.6667, 0.3333]]"):
            self.check(claim, *ours)
        for claim in ("0.6668,0.3332", "0.67,0.33", "0.667000,0.333000", "Result: [(0.667, 0.333)]"):
            self.check(claim, *ours, status=1)
        for claim in ("Result: 0.6666666666666666", "Result (for initial states): 0.6666666667"):
            self.check(claim, "--target", "x=1", "--tolerance", "0")


class Frontiers(LogTest):
    TRADE = f'multi(R{{"fare"}}min=? [ C ], {SHORE})'

    def test_a_cost_against_a_probability(self):
        report = self.check(prism((self.TRADE, "[(4.0, 0.9), (0.0, 0.5)]")))
        self.assertEqual((report["senses"], report["evidence"]), (["min", "max"], "verified-certificate"))
        for points, fault in [("[(3.9, 0.9), (0.0, 0.5)]", "not-achievable"), ("[(4.1, 0.9), (0.0, 0.5)]", "missed"),
                              ("[(4.0, 0.9)]", "missed")]:
            witness = self.check(prism((self.TRADE, points)), "--plot", "w.svg", status=1)["witness"]
            self.assertEqual(witness["fault"], fault)
            normal = list(map(Fraction, witness["half_space"]["normal"]))
            bound = Fraction(witness["half_space"]["bound"])
            inside = [(4, 0.9), (0, 0.5)] if fault == "not-achievable" else ast.literal_eval(points)
            heights = [sum(a * Fraction(str(c)) for a, c in zip(normal, x)) for x in [witness["point"], *inside]]
            self.assertTrue(heights[0] > bound >= max(heights[1:]) and normal[0] <= 0 <= normal[1], witness)
            self.assertIn("witness", "".join(ElementTree.parse(self.folder / "w.svg").getroot().itertext()).lower())

    def test_the_tolerance_is_relative_above_one(self):
        for fare, status in ((3997, 0), (4003, 0), (3980, 1), (4020, 1)):
            self.check(prism((self.TRADE, f"[({fare}.0, 0.9), (0.0, 0.5)]"), constants="N=1000"), status=status)

    def test_the_precision_of_the_run_is_allowed_for(self):
        short = (BOTH, "[(0.895, 0.0), (0.5, 0.25)]")
        self.check(prism(short, options=""))
        self.assertEqual(self.fault(prism(short, options=""), "--shift", "0"), "missed")
        self.assertEqual(self.fault(prism(short, options="-paretoepsilon 0.0001")), "missed")
        self.assertEqual(self.fault(prism((BOTH, "[(0.905, 0.0), (0.5, 0.25)]"), options="")), "not-achievable")

    def test_our_own_results(self):
        questions = [self.TRADE, 'multi(Pmin=? [G !"gold"], Pmax=? [F<=1 "shore"])', 'R{"fare"}max=? [F "gold"]',
                     'R{"fare"}min=? [F "gold"]', 'multi(R{"fare"}<=1 [C], P>=0.7 [F "shore"])',
                     'multi(R{"fare"}min=? [C], P>=0.7 [F "shore"])', 'multi(P>=0.6 [F "shore"], P>=0.1 [F "gold"])']
        ours = ["--const", "N=1", "--props", self.write("all.props", "\n".join(questions))]
        results = self.mobvi("solve", self.model, *ours, "--json").stdout
        for i, question in enumerate(questions):
            with self.subTest(question):
                self.check(results, "--const", "N=1", "--result", i + 1)
                self.check(results, "--const", "N=1", "--property", question)
        altered = json.loads(results)["results"][4]
        self.check(json.dumps({**altered, "answer": True}), "--const", "N=1", status=1)
        self.check(json.dumps({**altered, "lower": [[1, 0.7]]}), "--const", "N=1", status=1)


class Games(LogTest):
    CONJUNCTION = '<<thief>>((R{"effort"}<=0 [ C ]&R{"loot"}>=0 [ C ]))'
    RAYS = "r:[0.0000, -1.0000]r:[1.0000, 0.0000]"

    def setUp(self):
        super().setUp()
        self.model = self.write("heist.prism", HEIST)

    def test_a_minimized_reward_is_shifted_up(self):
        right = games(self.CONJUNCTION, pareto(self.RAYS + "[1.0100, 4.9900][3.0100, 9.9900]"))
        self.check(right, "--tolerance", "1e-6")
        self.check(right, "--property", '<<1>> multi(R{"loot"}max=? [C], R{"effort"}min=? [C])')
        self.assertEqual(self.fault(right.replace("[1.0100,", "[0.9900,")), "not-achievable")
        self.assertEqual(self.fault(right.replace("[1.0100,", "[1.0200,")), "missed")
        self.assert_refused("points upwards", right, "--same-question", "--property",
                            '<<1>> multi(R{"effort"}max=? [C], R{"loot"}max=? [C])')

    def test_the_sides_are_part_of_the_question(self):
        ours = ["--maximizer", "thief", "--target", "caught"]
        self.check(games('<<thief>>Pmax=? [ F "caught" ]', "0.0"), *ours)
        for question in ('Pmax=? [ F "caught" ]', '<<thief,guard>>Pmax=? [ F "caught" ]'):
            self.check(games(question, "0.5"))
            self.assert_refused("another question", games(question, "0.5"), *ours)
            self.assert_refused("--maximizer", games(question, "0.5"), *ours[:2])
        self.assert_refused("no coalition", games('R{"loot"}>=7 [ C ]', "operation: Verification\nResult: true"))

    def test_the_reward_encoding(self):
        ours = ["--maximizer", "guard,thief", "--target", "in", "--target", "caught"]
        rays = "r:[-1.0000, 0.0000]r:[0.0000, -1.0000]"
        query = '<<1>>((R{{"{}"}}>={} [ C ]&R{{"{}"}}>={} [ C ]))'.format
        self.check(games(query("r1", 0, "r2", 0), pareto(rays + "[0.9900, -0.0100][0.4900, 0.4900]")), *ours)
        self.check(games(query("r2", 0, "r1", 0), pareto(rays + "[-0.0100, 0.9900][0.4900, 0.4900]")), *ours)
        denied = games(query("r2", 0.2, "r1", 0.7), "operation: Verification\nResult: false")
        self.assertEqual(self.fault(denied, *ours), "missed")
        self.assert_refused("another question", denied.replace("<<1>>", "<<2>>"), *ours)
        self.model = self.write("own.prism", HEIST.replace('"effort"', '"r1"').replace('"loot"', '"r2"'))
        self.assert_refused("the model's own", games(query("r1", 0, "r2", 0), pareto(rays + "[2.9900, 9.9900]")), *ours)


if __name__ == "__main__":
    unittest.main()
