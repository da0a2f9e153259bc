import json
import os
import shlex
import signal
import subprocess
import sys
import time
import unittest
from pathlib import Path
from unittest import mock

from support import EXAMPLES, MOBVI, ROOT, CliTest

REGRESSIONS = ROOT / "tests" / "fuzz" / "regressions"
NAIVE = shlex.join([sys.executable, "-S", str(EXAMPLES / "naive_solver.py"), "{game}"])


def shell(script):
    """A command for --against that runs the script with the game's path as $1."""
    return shlex.join(["sh", "-c", script, "sh", "{game}"])


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


class FuzzTest(CliTest):
    def fuzz(self, *arguments, status=0):
        return self.mobvi_json("fuzz", *arguments, status=status)

    def first_finding(self, *arguments):
        (finding,) = self.fuzz("--max-findings", 1, *arguments, status=1)["findings"]
        return finding

    def assert_replays(self, finding):
        """Runs the saved command through a shell, as a user would."""
        command = finding["replay"].replace("mobvi", shlex.quote(MOBVI), 1) + " --json"
        done = subprocess.run(command, shell=True, cwd=self.folder, capture_output=True, text=True, timeout=120)
        self.assertEqual(done.returncode, 1, done.stderr)
        self.assertEqual(json.loads(done.stdout)["cause"], finding["cause"])

    def wait_until(self, condition):
        deadline = time.monotonic() + 60
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.01)


class Campaigns(FuzzTest):
    def test_the_summary_depends_on_neither_jobs_nor_shards(self):
        whole = self.fuzz("--seeds", "1..24", "--jobs", 3)
        shards = [self.fuzz("--seeds", seeds, "--jobs", 1) for seeds in ("1..10", "11..24")]
        self.assertEqual((whole["format"], whole["status"], whole["failed"]), ("mobvi-fuzz/1", "complete", 0))
        self.assertEqual(whole["passed"] + whole["out_of_budget"], 24)
        for key in ("cases", "passed", "needed_deflation", "several_regions"):
            self.assertGreater(whole[key], 0)
            self.assertEqual(whole[key], sum(shard[key] for shard in shards))
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_each_engine_runs_alone(self):
        for engine in ("reference", "fast"):
            text = self.mobvi("fuzz", "--seeds", "1..5", "--objectives", 3, "--engine", engine).stdout
            self.assertRegex(text, r"passed +5 +3 objectives: 5")
            self.assertEqual("needed deflation" in text, engine == "reference")

    def test_each_missing_repair_is_found_shrunk_and_saved(self):
        for repair, verdict in [("outside-mecs", "wrong"), ("whole-best-exit", "stall"), ("zero-objectives", "stall")]:
            with self.subTest(repair):
                finding = self.first_finding("--without-repair", repair, "--out", "it's $(here)")
                self.assertEqual((finding["verdict"], finding["minimal"]), (verdict, True))
                game = self.folder / finding["game"]
                self.assertLessEqual(len(json.loads(game.read_text())["states"]), 10)
                self.assertEqual(json.loads(game.with_suffix(".finding.json").read_text()), finding)
                self.assertEqual(finding["format"], "mobvi-finding/1")
                self.assert_replays(finding)
                self.assertEqual(self.mobvi("fuzz", "--replay", game).stdout, "passed\n")

    def test_a_finding_replaces_only_its_own_copy(self):
        first = self.first_finding("--without-repair", "outside-mecs")
        self.assertEqual(self.first_finding("--without-repair", "outside-mecs"), first)
        (self.folder / first["game"]).write_text("edited")
        self.assertNotEqual(self.first_finding("--without-repair", "outside-mecs")["game"], first["game"])
        self.assertEqual((self.folder / first["game"]).read_text(), "edited")

    def test_regressions(self):
        """Each game passes. One whose name is a repair's fails without that repair."""
        games = sorted(set(REGRESSIONS.glob("*.json")) - set(REGRESSIONS.glob("*.finding.json")))
        self.assertGreaterEqual(len(games), 3)
        for game in games:
            with self.subTest(game.name):
                asked = []
                if (record := game.with_suffix(".finding.json")).exists():
                    finding = json.loads(record.read_text())
                    asked = ["--property", finding["property"], "--missed-goal", finding["missed_goal"]]
                self.mobvi("fuzz", "--replay", game, "--case-time", 100, *asked)
                if game.stem.startswith("without-"):
                    repair = game.name[len("without-"):].split(".")[0]
                    self.mobvi("fuzz", "--replay", game, "--without-repair", repair, status=1)

    def test_a_case_out_of_budget_is_not_passed(self):
        game = json.loads((EXAMPLES / "running.json").read_text())
        game["states"][0]["actions"] = [{"name": "a", "to": {"p": "999/1000", "both": "1/1000"}}]
        self.assertEqual(self.fuzz("--replay", self.write("slow.json", game), status=3)["verdict"], "out-of-budget")

    def test_time_limit(self):
        summary = self.fuzz("--time-limit", 0.2, status=3)
        self.assertEqual(summary["status"], "time-limit")
        self.assertEqual(summary["cases"], summary["passed"] + summary["out_of_budget"])

    def test_bad_usage(self):
        self.write("file", "")
        for arguments, message in [
                ("--seeds 5..1", "is empty"), ("--seeds 1..", "1..1000"), ("--seeds 18446744073709551616", "2^64"),
                ("--objectives 5", "1 to 4"), ("--jobs 0", "--jobs"), ("--epsilon 0", "positive"),
                ("--without-repair none", "whole-best-exit"), ("--engine fast --as-printed", "only the reference"),
                ("--out file/below", "--out"), ("--as prism", "need --against"),
                ("--replay absent.json", "absent.json"), ("--against solver", "{game}"),
                ("--against 'a {game} | b'", "needs a shell"),
                ("--against 'a {game}' --as-printed", "cannot go with"),
                ("--against './absent {game}'", "cannot run './absent'")]:
            with self.subTest(arguments):
                self.assertIn(message, self.mobvi("fuzz", *shlex.split(arguments), status=2).stderr)


class Properties(FuzzTest):
    def test_each_suite_accounts_for_its_cases(self):
        for suite in ("reachability", "mixed"):
            with self.subTest(suite):
                summary = self.fuzz("--suite", suite, "--seeds", "1..28", "--case-time", 100)
                self.assertEqual(sum(summary[key] for key in ("passed", "open", "refused", "out_of_budget")), 28)
                self.assertEqual(sum(summary["passed_by_shape"].values()), summary["passed"])
                for key in ("proofs", "strategies", "altered_refused", "exact_answers"):
                    self.assertGreater(summary["checked"][key], 0)
                self.assertTrue(suite == "mixed" or summary["checked"]["certificates"] > 0)
        self.assertRegex(self.mobvi("fuzz", "--suite", "mixed", "--seeds", 1).stdout, r"sound but open +0")

    def test_a_replay_takes_a_property_and_its_reading(self):
        game = {"format": "mobvi-game/1", "initial": "s", "objectives": [{"name": "end", "targets": ["t"]}],
                "rewards": ["pay"],
                "states": [{"name": "s", "player": "max",
                            "actions": [{"to": {"s": 1}}, {"to": {"t": 1}, "rewards": {"pay": 2}}]},
                           {"name": "t", "player": "max", "actions": [{"to": {"t": 1}}]}]}
        replay = ("--replay", self.write("game.json", game), "--property")
        both = 'multi(R{"pay"}max=? [F "end"], Pmin=? [F "end"])'
        self.assertEqual(self.fuzz(*replay, both)["verdict"], "refused")
        outcome = self.fuzz(*replay, both, "--missed-goal", "so-far")
        self.assertEqual((outcome["verdict"], outcome["cause"]), ("passed", "mdp/frontier"))
        self.assertIn("--property:1:11: expected", self.mobvi("fuzz", *replay, 'Pmax=? [F "no"]', status=2).stderr)

    def test_bad_usage(self):
        for arguments, message in [
                ("--suite all", "mixed"), ("--suite mixed --engine reference", "classic suite"),
                ("--must-close", "with a property"), ("--property x", "needs --replay"),
                ("--missed-goal so-far", "needs --property"), ("--replay x --suite mixed", "no --suite")]:
            with self.subTest(arguments):
                self.assertIn(message, self.mobvi("fuzz", *shlex.split(arguments), status=2).stderr)


class OtherSolvers(FuzzTest):
    def test_mobvi_itself_passes_in_each_format(self):
        solve = shlex.join([MOBVI, "solve", "{game}", "--json"])
        for name in ("json", "explicit", "prism"):
            with self.subTest(name):
                sides = "" if name == "json" else " --maximizer 0 --target t1 --target t2"
                summary = self.fuzz("--against", solve + sides, "--as", name, "--objectives", 2, "--seeds", "1..3")
                self.assertEqual(summary["passed"], 3)

    def test_the_naive_solver_is_caught_and_shrunk(self):
        finding = self.first_finding("--against", NAIVE, "--objectives", 2, "--seeds", "25")
        self.assertEqual((finding["verdict"], finding["cause"]), ("wrong", "claim/too-small"))
        self.assertLessEqual(finding["states"], 3)
        self.assertEqual(len(json.loads((self.folder / finding["game"]).read_text())["objectives"]), 2)
        self.assert_replays(finding)
        self.fuzz("--replay", finding["game"], "--against", NAIVE, "--lower-bound")
        self.fuzz("--replay", finding["game"], "--against", NAIVE, "--tolerance", "1/10")

    def test_kinds_of_failure_are_told_apart(self):
        for script, verdict, cause, message in [
                ("echo 1,1", "wrong", "claim/too-large", ""),
                ("echo first >&2; echo reason >&2; exit 4", "crash", "crash/exit-4", "was: reason"),
                ("echo Error: bad; echo bye; echo note >&2; exit 1", "crash", "crash/exit-1",
                 "was: note; on standard output it said: Error: bad"),
                ("echo PRISM; echo Error: no memory; echo bye", "unreadable", "claim/unreadable", "Error: no memory"),
                ("echo 'Model checking: <<1>> Pmin=? [F \"t1\"]'; echo Result: 0", "unreadable", "claim/unreadable",
                 "another question"),
                ("kill -ABRT $$", "crash", "crash/signal-6", "signal 6"),
                ("true", "unreadable", "claim/unreadable", "empty"),
                ("echo 1,2,3", "unreadable", "claim/unreadable", "one number per objective")]:
            with self.subTest(script):
                finding = self.first_finding("--against", shell(script), "--objectives", 2)
                self.assertEqual((finding["verdict"], finding["cause"], finding["states"]), (verdict, cause, 1))
                self.assertIn(message, finding["message"])

    def test_each_game_comes_with_its_property(self):
        copy = shell('cat "$1" "$2" > seen; echo 1,1') + " {props}"
        for options, start, coalition in (([], "smg", "<<1>> "), (["--mdp"], "mdp", "")):
            finding = self.first_finding("--against", copy, "--as", "prism", "--objectives", 2, *options)
            seen = (self.folder / "seen").read_text()
            self.assertRegex(seen, f"(?m)^{start}$")
            self.assertTrue(seen.endswith(f'\n{coalition}multi(Pmax=? [F "t1"], Pmax=? [F "t2"])\n'), seen)
            self.assert_replays(finding)
        self.assertIn("Minimizer has a choice", self.mobvi(
            "fuzz", "--replay", EXAMPLES / "running.json", "--mdp", "--against", copy, status=2).stderr)

    def test_mobvi_itself_passes_on_mixed_objectives(self):
        solve = shlex.join([MOBVI, "solve", "{game}", "--props", "{props}", "--json", "--time-limit", "20"])
        answer = shlex.join(["sh", "-c", '"$@" || test $? = 3', "sh"]) + " " + solve
        for options in ([], ["--as", "explicit", "--mdp"], ["--as", "prism", "--for", "prism-games"],
                        ["--as", "prism", "--mdp", "--for", "prism"]):
            with self.subTest(options):
                summary = self.fuzz("--suite", "mixed", "--against", answer, "--seeds", "1..8", "--case-time", 60,
                                    *options)
                self.assertGreaterEqual(summary["passed"], 5)

    def test_a_wrong_answer_to_a_mixed_property_is_caught_and_replays(self):
        finding = self.first_finding("--suite", "mixed", "--objectives", 2, "--against", shell("echo 1000,1000"))
        self.assertEqual((finding["verdict"], finding["states"]), ("wrong", 1))
        self.assertIn("--property", finding["replay"])
        self.assert_replays(finding)

    def test_findings_that_shrink_to_one_game_are_reported_once(self):
        options = ["--against", shell("exit 1"), "--objectives", 1, "--seeds", "1..4", "--max-findings", 0]
        summary = self.fuzz(*options, status=1)
        games = [(self.folder / finding["game"]).read_text() for finding in summary["findings"]]
        self.assertEqual(len(games), len(set(games)))
        self.assertEqual((summary["failed"], len(games) + len(summary["repeats"])), (4, 4))
        self.assertEqual(set(summary["repeats"].values()), {1})
        self.assertEqual(len(list((self.folder / "findings").iterdir())), 2 * len(games))
        unshrunk = self.fuzz(*options, "--shrink-time", 0, status=1)
        self.assertEqual([finding["minimal"] for finding in unshrunk["findings"]], [False] * 4)

    def test_hangs(self):
        replay = ("--replay", EXAMPLES / "running.json", "--against")
        self.assertEqual(self.fuzz(*replay, shell("sleep 600"), "--case-time", 0.1, status=1)["cause"], "hang/timeout")
        self.assertEqual(self.fuzz(*replay, shell("yes"), "--case-time", 100, status=1)["cause"], "hang/flood")

    def test_paths_are_arguments_and_leave_nothing_behind(self):
        scratch = self.folder / "a b; touch injected $(touch injected) {claim}"
        scratch.mkdir()
        script = 'test -f "$1" && test -f "$2.lab" && echo 0.5,0.5 > "${3#--to=}"; echo chatter'
        with mock.patch.dict(os.environ, TMPDIR=str(scratch)):
            self.fuzz("--replay", EXAMPLES / "running.json", "--as", "explicit",
                      "--against", shell(script) + " {stem} --to={claim}")
        self.assertEqual(list(self.folder.rglob("*")), [scratch])

    def test_a_signal_ends_the_program_and_what_it_started(self):
        for number, status in [(signal.SIGINT, 3), (signal.SIGKILL, -signal.SIGKILL)]:
            pid = self.folder / f"pid-{number}"
            command = shell(f"sleep 600 & echo $! > new; mv new {pid.name}; wait")
            with subprocess.Popen([MOBVI, "fuzz", "--against", command, "--jobs", "1", "--case-time", "100", "--json"],
                                  cwd=self.folder, stdout=subprocess.PIPE,
                                  env={**os.environ, "TMPDIR": str(self.folder)}) as fuzzer:
                self.wait_until(pid.exists)
                fuzzer.send_signal(number)
                output = fuzzer.communicate(timeout=60)[0]
            self.assertEqual(fuzzer.returncode, status)
            if number == signal.SIGINT:
                self.assertEqual((json.loads(output)["status"], json.loads(output)["cases"]), ("interrupted", 0))
            self.wait_until(lambda: not is_running(int(pid.read_text())))


if __name__ == "__main__":
    unittest.main()
