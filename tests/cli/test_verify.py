"""mobvi verify on proofs and strategies, and mobvi convert --strategy."""

import json
import re
import unittest
from fractions import Fraction

from support import EXAMPLES, ROOT, CliTest

RUNNING = EXAMPLES / "running.json"

STORED = ROOT / "tests" / "stored" / "2"
# Maximizer may pay 3 for a sure way home, or 1 for a try. After a failed try Minimizer picks the way back.
TRIP = STORED / "trip.prism"
MIXED = '<<driver>> (R{"cost"}<=2.6 [F "home"] & P>=0.7 [G !"jam"])'


def coin(*owners):
    """The game of the samples in the docs."""
    return {"format": "mobvi-game/1", "initial": "coin", "objectives": [{"name": "heads", "targets": ["heads"]}],
            "states": [{"name": "coin", "player": owners[0],
                        "actions": [{"name": "toss", "to": {"coin": "1/2", "heads": "1/2"}}]},
                       {"name": "heads", "player": owners[1], "actions": [{"name": "stay", "to": {"heads": 1}}]}]}


def sample(page, language):
    return re.search(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.S)[1]


class Proofs(CliTest):
    def test_the_sample_in_the_docs_verifies(self):
        result = self.mobvi_json("verify", self.write("coin.json", coin("max", "max")), "-",
                                 stdin=sample("proofs.md", "text"))
        self.assertEqual((result["kind"], result["gap"], result["lower"]["vertices"]), ("proof", "0", [["1"]]))
        self.assertEqual((result["senses"], result["evidence"]), (["max"], "proof"))

    def test_either_engine_proves_what_it_prints(self):
        for options in (["--engine", "fast"], ["--engine", "reference"], ["--max-iterations", 2]):
            status = 3 if "--max-iterations" in options else 0
            solved = self.mobvi_json("solve", RUNNING, "--proof", "p", *options, status=status)
            verified = self.mobvi_json("verify", RUNNING, "p")
            self.assertEqual([verified[key] for key in ("lower", "upper")], [solved[key] for key in ("lower", "upper")])

    def test_a_proof_answers_any_thresholds_on_its_objectives(self):
        self.mobvi("solve", TRIP, "--property", '<<driver>> multi(R{"cost"}min=? [F "home"], Pmax=? [G !"jam"])',
                   "--proof", "p")
        for query, answer in ((MIXED, True), (MIXED.replace("2.6", "2.1"), False)):
            result = self.mobvi_json("verify", TRIP, "p", "--property", query)
            self.assertEqual((result["answer"], result["senses"]), (answer, ["min", "max"]))

    def test_a_proof_about_another_game_is_refused(self):
        model = self.write("coin.json", coin("max", "max"))
        text = sample("proofs.md", "text")
        for old, new, cause in (("state max 0", "state min 0", "owner"), ("game 2 0", "game 2 1", "initial state"),
                                ("0 max\n", "0 min\n", "senses"), ("state max 0", "state max 1", "stop"),
                                ("0 1/2 1 1/2", "0 1/4 1 3/4", "transitions"), ("action 1 1", "action 2 1", "rewards"),
                                ("action 1 1 1\n", "action 1 1 1\n" * 2, "number of actions")):
            result = self.mobvi_json("verify", model, "-", stdin=text.replace(old, new), status=1)
            self.assertRegex(result["reason"], f"proof/game .*{cause}")
        self.assertIn("2 states instead of 10", self.mobvi("verify", RUNNING, "-", stdin=text, status=1).stderr)

    def test_a_broken_rule_fails_and_a_broken_file_is_bad_input(self):
        model = self.write("coin.json", coin("max", "max"))
        text = sample("proofs.md", "text")
        result = self.mobvi_json("verify", model, "-", stdin=text.replace("cut 0 0 1", "cut 0 0 9/10"), status=1)
        self.assertEqual((result["violation"]["invariant"], result["violation"]["state"]), ("cut/bound", "coin"))
        done = self.mobvi("verify", model, self.write("p", text[:-12]), status=2)
        self.assertRegex(done.stderr, r"p:16:\d+.*truncated")
        self.assertIn("UTF-16", self.mobvi("verify", model, self.write("p", text.encode("utf-16")), status=2).stderr)
        self.assertIn("only one", self.mobvi("verify", "-", "-", status=2).stderr)

    def test_a_large_proof_streams_through_a_pipe(self):
        game, section = sample("proofs.md", "text").removesuffix("end\n").split("section\n")
        text = game + "#" * 200_000 + "\n" + ("section\n" + section) * 3000 + "end"
        self.assertTrue(self.mobvi_json("verify", self.write("c.json", coin("max", "max")), "-", stdin=text)["valid"])


class Strategies(CliTest):
    def strategy(self, query):
        self.mobvi("solve", TRIP, "--property", query, "--strategy", "s.json")
        return json.loads((self.folder / "s.json").read_text())

    def verify(self, strategy, query, status=0):
        return self.mobvi_json("verify", TRIP, self.write("t.json", strategy), "--property", query, status=status)

    def test_the_sample_in_the_docs_verifies(self):
        result = self.mobvi_json("verify", self.write("coin.json", coin("max", "min")), "-",
                                 stdin=sample("strategies.md", "json"))
        self.assertEqual([result[key] for key in ("kind", "ensures", "nodes", "memoryless")],
                         ["strategy", ["1"], 2, True])

    def test_a_small_strategy_is_printed_as_a_table(self):
        done = self.mobvi("solve", TRIP, "--property", '<<driver>> R{"cost"}<=2.1 [F "home"]', "--strategy", "s")
        self.assertRegex(done.stdout, r"memoryless, with 4 nodes\n\nstate +action +probability\n\(s=0\) +try +1\n$")

    def test_mixed_objectives_are_checked_one_by_one(self):
        strategy = self.strategy(MIXED)
        self.assertEqual((strategy["senses"], strategy["ensures"]), (["min", "max"], ["13/5", "7/10"]))
        self.assertTrue(self.verify(strategy, MIXED)["answer"])
        self.assertIsNone(self.verify({**strategy, "ensures": [3, 0.7]}, MIXED)["answer"])
        self.assertRegex(self.verify({**strategy, "ensures": [2.2, 0.7]}, MIXED, 1)["reason"], "cost.* at least 2")
        self.assertRegex(self.verify({**strategy, "ensures": [2.6, 0.9]}, MIXED, 1)["reason"], "jam.* at most 0")

    def test_waiting_for_ever_does_not_keep_a_cost_down(self):
        here = [{"node": 0, "probability": 1}]
        wait = {"action": 0, "name": "wait", "probability": 1, "next": {"(s=0)": here}}
        strategy = {**self.strategy(MIXED), "start": here, "nodes": [{"state": "(s=0)", "moves": [wait]}]}
        self.assertIn("miss the goal", self.verify(strategy, MIXED, 1)["reason"])

    def test_a_step_bound_becomes_memory(self):
        query = '<<driver>> (P>=1 [F<=4 "home"] & R{"cost"}<=2.5 [C])'
        result = self.verify(self.strategy(query), query)
        self.assertEqual((result["answer"], result["memoryless"]), (True, False))

    def test_a_file_that_does_not_fit_is_refused_with_its_place(self):
        model = self.write("coin.json", coin("max", "min"))
        text = sample("strategies.md", "json")
        for old, new, status, cause in (
                ('["heads"]', '["tails"]', 1, "objectives that were asked about are 'heads'"),
                ('["max"]', '["min"]', 1, "senses"),
                ('"state": "coin"', '"state": "dice"', 1, "no state 'dice'"),
                ('"start": [{"node": 0', '"start": [{"node": 1', 1, "node 1 is at state 'heads', not at 'coin'"),
                ('"start": [{"node": 0', '"start": [{"node": 2', 1, "no node 2"),
                ('0, "name": "toss"', '1, "name": "toss"', 1, "no action 1"),
                ('"toss"', '"spin"', 1, "is named 'toss'"),
                ('"toss", "probability": "1"', '"toss", "probability": 0.9', 1, "sum to '9/10'"),
                ('"toss", "probability": "1"', '"toss", "probability": -1', 1, "negative"),
                ('"toss", "probability": "1"', '"toss"', 1, "needs a probability"),
                ('"stay"', '"stay", "probability": 1', 1, "have no probability"),
                ('"coin": [{"node": 0, "probability": "1"}], ', "", 1, "successor 'coin' is missing"),
                ('"next": {"heads"', '"next": {"coin"', 1, "'coin' is no successor"),
                ('[{"action": 0, "name": "stay", "next": {"heads": [{"node": 1, "probability": "1"}]}}]', "[]", 1,
                 "one move for each"),
                ('"ensures": ["1"]', '"ensures": []', 2, "one number per objective"),
                ('"moves"', '"move"', 2, "did you mean 'moves'"),
                ("strategy/1", "strategy/2", 2, "expected the format")):
            self.assertIn(old, text)
            done = self.mobvi("verify", model, self.write("s.json", text.replace(old, new)), status=status)
            self.assertRegex(done.stderr, rf"s\.json:\d+:\d+: .*{cause}")

    def test_the_model_that_is_left_has_the_strategys_values(self):
        strategy = self.strategy(MIXED)
        for to, path in (("prism", "left.prism"), ("explicit", "left.tra")):
            self.mobvi("convert", TRIP, "--strategy", "s.json", "--to", to, "--output", path)
            cost, safety = (self.mobvi_json("solve", path, "--property", query)["value"]
                            for query in ('R{"cost"}max=? [F "home"]', 'Pmin=? [G !"jam"]'))
            self.assertTrue(2.4 < Fraction(cost["lower"]) <= Fraction(strategy["ensures"][0]))
            self.assertTrue(0.8 > Fraction(safety["upper"]) >= Fraction(strategy["ensures"][1]))
        self.mobvi("convert", TRIP, "--strategy", "s.json", "--target", "s=3", "--to", "json",
                   "--output", "l.json")
        self.assertEqual(self.mobvi_json("solve", "l.json")["upper"]["vertices"], [["0"]])
        self.mobvi("convert", TRIP, "--strategy", "s.json", "--to", "json", "--output", "s.json", status=2)


class Stored(CliTest):
    def test_a_proof_and_a_strategy_that_were_stored_still_verify(self):
        for name in ("trip.proof", "trip.strategy.json"):
            self.assertTrue(self.mobvi_json("verify", TRIP, STORED / name, "--property", MIXED)["answer"])


if __name__ == "__main__":
    unittest.main()
