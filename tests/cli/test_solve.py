"""mobvi solve and mobvi verify on JSON games."""

import json
import os
import pty
import signal
import subprocess
import unittest
from fractions import Fraction

from support import EXAMPLES, MOBVI, CliTest

RUNNING = EXAMPLES / "running.json"
BOX = {"vertices": [["1/2", "1/2"]],
       "facets": [{"normal": ["0", "1"], "bound": "1/2"}, {"normal": ["1", "0"], "bound": "1/2"}]}


def coin(stay="1/2", start="s"):
    """Its lower bound approaches 1 and never gets there."""
    return {"format": "mobvi-game/1", "initial": start, "objectives": [{"name": "t", "targets": ["goal"]}],
            "states": [{"name": start, "player": "max",
                        "actions": [{"name": "toss", "to": {start: stay, "goal": str(1 - Fraction(stay))}}]},
                       {"name": "goal", "player": "max", "actions": [{"name": "stay", "to": {"goal": "1"}}]}]}


class Solve(CliTest):
    def test_the_running_example_closes_on_the_box(self):
        result = self.mobvi_json("solve", RUNNING, "--direction", "2,1", "--direction", "0, 0.5", "--all-states")
        self.assertEqual([result[key] for key in ("format", "status", "iterations", "gap", "objectives", "warnings")],
                         ["mobvi-result/1", "converged", 4, "0", ["t1", "t2"], []])
        self.assertEqual((result["lower"], result["upper"]), (BOX, BOX))
        self.assertEqual(result["directions"], [{"direction": ["2", "1"], "lower": "1/4", "upper": "1/4"},
                                                {"direction": ["0", "1/2"], "lower": "1", "upper": "1"}])
        self.assertEqual(result["states"]["q"]["lower"]["vertices"], [["1/2", "9/10"]])

    def test_plain_output_has_fractions_and_decimals(self):
        done = self.mobvi("solve", RUNNING)
        self.assertIn("lower = upper  1/2 = 0.5  1/2 = 0.5", done.stdout)
        self.assertEqual(done.stderr, "")
        rounded = self.mobvi("solve", self.write("coin.json", coin("1/3")), "--max-iterations", "2", status=3)
        self.assertIn("2/3 ~ 0.666666", rounded.stdout)

    def test_as_printed_the_upper_bound_keeps_a_spike(self):
        for switch in (["--as-printed"], ["--without-repair", "whole-best-exit"]):
            result = self.mobvi_json("solve", RUNNING, *switch, "--max-iterations", "40", "--direction", "1,1",
                                     "--direction", "2,1", status=3)
            self.assertEqual((result["status"], result["iterations"]), ("iteration-limit", 40))
            self.assertEqual([along["upper"] for along in result["directions"]], ["7/10", "1/4"])
            self.assertEqual(list(result["upper"]), ["pieces"])

    def test_a_run_that_has_come_to_rest_ends_by_itself(self):
        self.assertIn("stopped moving", self.mobvi("solve", RUNNING, "--as-printed", status=3).stderr)

    def test_a_violation_names_its_place_and_is_traced(self):
        game = self.write("coin.json", coin())
        done = self.mobvi("solve", game, "--without-repair", "outside-mecs", "--json", "--trace", "t.jsonl", status=1)
        self.assertIn("soundness/lower-in-upper fails in iteration 1 at state 's'", done.stderr)
        result = json.loads(done.stdout)
        self.assertEqual((result["status"], result["violation"]["witness"]), ("violation", ["1/2"]))
        self.assertEqual(json.loads((self.folder / "t.jsonl").read_text())["states"]["s"]["upper"]["vertices"], [["0"]])
        unchecked = self.mobvi_json("solve", game, "--without-repair", "outside-mecs", "--no-check")
        self.assertIn("unsound", unchecked["warnings"][0])

    def test_limits_give_the_last_bounds(self):
        game = self.write("coin.json", coin())
        result = self.mobvi_json("solve", game, "--max-iterations", "3", status=3)
        self.assertEqual((result["status"], result["lower"]["vertices"], result["gap"]), ("iteration-limit", [["3/4"]], "1/4"))
        for seconds in ("0", "0.1"):
            result = self.mobvi_json("solve", game, "--epsilon", "0", "--time-limit", seconds, status=3)
            self.assertEqual((result["status"], result["upper"]["vertices"]), ("time-limit", [["1"]]))

    def test_a_terminal_shows_progress_and_a_signal_prints_the_bounds(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            screen, terminal = pty.openpty()
            self.addCleanup(os.close, screen)
            with subprocess.Popen([MOBVI, "solve", self.write("coin.json", coin()), "--epsilon", "0", "--json",
                                   "--time-limit", "100"], stdout=subprocess.PIPE, stderr=terminal) as process:
                os.close(terminal)
                shown = b""
                while b"Ctrl-C" not in shown:
                    shown += os.read(screen, 1000)
                process.send_signal(number)
                result = json.load(process.stdout)
            self.assertEqual((process.returncode, result["status"]), (3, "interrupted"))
            self.assertGreater(result["iterations"], 0)

    def test_the_trace_has_each_iterations_sets_regions_and_candidates(self):
        self.mobvi("solve", RUNNING, "--trace", "trace.jsonl")
        lines = [json.loads(line) for line in (self.folder / "trace.jsonl").read_text().splitlines()]
        self.assertEqual([line["iteration"] for line in lines], [1, 2, 3, 4])
        self.assertEqual(lines[-1]["states"]["p"], {"lower": BOX, "upper": BOX})
        self.assertCountEqual([region["candidates"] for region in lines[-1]["mecs"][0]["regions"]],
                              [[["p", "q"]], [["p", "r"]], [["p", "q", "r"]]])

    def test_names_stay_text(self):
        name = 'a "b" \\ \x1b[2J\n<é>'
        game = self.write("odd.json", coin(start=name))
        self.assertIn(name, self.mobvi_json("solve", game, "--all-states", "--certificate", "c.json")["states"])
        self.assertNotIn("\x1b", self.mobvi("solve", game, "--all-states").stdout)
        self.assertTrue(self.mobvi_json("verify", game, "c.json")["valid"])

    def test_bad_usage_is_named_and_leaves_no_file(self):
        for arguments, message in [(["--epsilon", "-1"], "--epsilon"), (["--epsilon", "small"], "--epsilon"),
                                   (["--epsilon", "1e999999999"], "--epsilon"),
                                   (["--max-iterations", "1.5"], "whole number"), (["--engine", "slow"], "reference, fast"),
                                   (["--direction", "1"], "one number per objective"), (["--direction", "0,0"], "positive"),
                                   (["--without-repair", "all"], "zero-objectives"), (["--frobnicate"], "--frobnicate"),
                                   (["--as-printed", "--engine", "fast"], "only --engine reference"),
                                   (["--as-printed", "--certificate", "c.json"], "needs the repairs"),
                                   (["--plot", "no/such/folder.svg"], "no/such/folder.svg")]:
            with self.subTest(arguments):
                done = self.mobvi("solve", RUNNING, "--trace", "t.jsonl", *arguments, status=2)
                self.assertIn(message, done.stderr)
                self.assertEqual((done.stdout, list(self.folder.iterdir())), ("", []))
        self.assertIn("did you mean 'solve'", self.mobvi("slove", status=2).stderr)


class Verify(CliTest):
    def setUp(self):
        super().setUp()
        self.mobvi("solve", RUNNING, "--certificate", "honest.json")
        self.certificate = json.loads((self.folder / "honest.json").read_text())

    def refusal(self, *options):
        result = self.mobvi_json("verify", RUNNING, self.write("forged.json", self.certificate), *options, status=1)
        self.assertEqual((result["valid"], "lower" in result), (False, False))
        return result["reason"]

    def test_an_honest_certificate_proves_the_bounds(self):
        result = self.mobvi_json("verify", RUNNING, "honest.json")
        self.assertEqual((result["valid"], result["upper"]), (True, BOX))
        self.assertTrue(0 < Fraction(result["gap"]) < Fraction(1, 10**6))

    def test_an_inflated_end_component_is_refused_at_any_discount(self):
        for name in "pqr":
            self.certificate["states"][name]["lower"]["vertices"] = [[0.6, "3/5"]]
        self.assertRegex(self.refusal(), r"certificate/lower .* 'p'.*\(3/5, 3/5\)")
        self.certificate["discount"] = "1"
        self.assertRegex(self.refusal(), r"certificate/discount .* 'p'.*\(3/5, 3/5\)")

    def test_an_extra_cut_is_refused_whatever_vertices_stand_beside_it(self):
        self.certificate["states"]["p"]["upper"] = {"facets": [{"normal": [1, 1], "bound": 0.99}], "vertices": [[1, 1]]}
        self.assertRegex(self.refusal(), r"certificate/upper .* 'p'.*\(1/2, 1/2\)")

    def test_an_empty_upper_bound_is_refused(self):
        self.certificate["states"]["q"]["upper"]["facets"] = [{"normal": [0, 0], "bound": -1}]
        self.assertIn("at state 'q', a number is negative", self.refusal())

    def test_missing_and_foreign_states_are_refused(self):
        entry = self.certificate["states"].pop("beta")
        self.assertRegex(self.refusal(), "certificate/complete .* 'beta'")
        self.certificate["states"]["delta"] = entry
        self.assertIn("no state 'delta'", self.refusal())

    def test_other_objectives_are_refused(self):
        self.assertIn("has dimension 2, but the game has 1", self.refusal("--target", "t1"))
        self.assertIn("witness", self.refusal("--target", "t2", "--target", "t1"))

    def test_a_broken_file_is_bad_input(self):
        text = (self.folder / "honest.json").read_text()
        for broken in (text[:len(text) // 2], text.replace('"q":', '"p":'), text.replace("certificate/1", "certificate/2")):
            self.assertRegex(self.mobvi("verify", RUNNING, self.write("c.json", broken), status=2).stderr, r"c\.json:\d+:\d+")


if __name__ == "__main__":
    unittest.main()
