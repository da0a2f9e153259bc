"""The benchmark command, on a corpus of two tiny models. No time is asserted.

A script stands in for PRISM-games, so this tests what is asked of the peer and how its end is reported, and nothing of
the peer itself.
"""

import shutil
import subprocess
import sys
import unittest

from support import EXAMPLES, MOBVI, ROOT, CliTest

BENCHMARKS = ROOT / "benchmarks"

FORK = """mdp
module fork
  at : [0..2];
  [] at=0 -> (at'=1);
  [] at=0 -> (at'=2);
  [] at>0 -> true;
endmodule
label "left" = at=1;
"""

ANSWER = 'echo "$@" >> "$(dirname "$0")/asked"; echo "Time for model checking: 3.25 seconds."; echo "Result: 1.0"'


class Benchmarks(CliTest):
    def setUp(self):
        super().setUp()
        for name in ("running", "fork"):
            (self.folder / name).mkdir()
        shutil.copy(EXAMPLES / "running.prism", self.folder / "running")
        self.write("fork/fork.nm", FORK)
        self.write("cases.json", {
            "running": {"model": "running.prism", "constants": "", "maximizers": "maximizer", "targets": ["t1", "t2"],
                        "states": 10, "peer_seconds": 12.5},
            "fork": {"model": "fork.nm", "constants": "", "maximizers": "", "targets": ["left", "at=2"], "states": 3,
                     "peer_seconds": None}})

    def benchmark(self, tables, *arguments, status=0):
        only = [f"--only={table}" for table in tables.split()]
        done = subprocess.run([sys.executable, "-B", BENCHMARKS / "run.py", MOBVI, "--corpus", self.folder, *only,
                               "--repeats", "1", *arguments], capture_output=True, text=True, timeout=300)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout + done.stderr

    def peer(self, script):
        path = self.write("mock prism", "#!/bin/sh\n" + script)
        path.chmod(0o755)
        return ["--prism-games", path]

    def test_the_recorded_baseline_is_named(self):
        self.assertRegex(self.benchmark("corpus certificates"), r"(?s)`peer_seconds`.*\| 12.5 s \|.*verify.*`running`")

    def test_a_game_goes_to_the_game_engine_and_an_mdp_to_multi(self):
        self.assertRegex(self.benchmark("corpus", *self.peer(ANSWER)), r"(?s)in this run.*\| 3.25 s \|")
        game, mdp = (self.folder / "asked").read_text().splitlines()
        self.assertRegex(game, "-importmodel .* -pareto")
        self.assertIn('fork.nm -pf multi(Pmax=? [F "left"], Pmax=? [F (at=2)])', mdp)

    def test_a_peer_that_fails_gives_no_ratio_and_one_that_is_capped_a_bound(self):
        failed = self.benchmark("corpus", *self.peer("echo Error"), status=1)
        self.assertRegex(failed, r"(?s)`fork`.*\| failed \|  \|.*gave no Pareto set")
        capped = self.benchmark("corpus", *self.peer("sleep 1000"), "--peer-time", "0.2", "--match", "running")
        self.assertRegex(capped, r"\| no answer in [\d.]+ s \| at least [\d.]+ \|")

    def test_proofs_and_strategies(self):
        tables = self.benchmark("checked strategies verify release", "--release", MOBVI, "--max-states", "10")
        self.assertIn("Over 2 cases the geometric mean", tables)
        self.assertRegex(tables, r"\| `fork` \| \(0.499\d+, 0.499\d+\) \| [\d.]+ s \| \d+ \| [\d.]+ MB \| [\d.]+ s \|")
        self.assertRegex(tables, r"\| `running` \| 1e-4 (\| [\d.]+ (MB|s) ){6}\| [\d.]+ \| [\d.]+ \|")
        self.assertIn("`loop`", tables)

    def test_only_queries_that_the_peer_answers_count(self):
        texts = ['Pmax=? [F "left"]', "Pmin=? [F at=2]", 'Tmin=? [F "left"]']
        self.write("queries.json", [{"id": f"q{i}", "model": "fork/fork.nm", "constants": "", "property": text,
                                     "options": [], "states": 3} for i, text in enumerate(texts)])
        peer = self.peer('case "$3" in Pmax*) echo "Result: 1.0";; *) echo "Error: no";; esac')
        tables = self.benchmark("queries", "--queries", self.folder, *peer)
        self.assertRegex(tables, r"(?s)Over 1 cases.*on `q0`.*does not answer 2: 1 end in an error, 1 are not in its")

    def test_a_table_names_the_option_that_it_needs(self):
        self.assertIn("needs --release", self.benchmark("release", status=2))

    def test_each_family_closes_with_a_certificate(self):
        for family in ("grid", "slip", "decay", "field"):
            model = self.folder / ("g.prism" if family == "field" else "g.tra")
            subprocess.run([sys.executable, "-B", BENCHMARKS / "families.py", family, "5", "2", model], check=True)
            game = ["--maximizer", "0", "--target", "t1", "--target", "t2"]
            self.mobvi("solve", model, *game, "--engine", "fast", "--epsilon", "1/100", "--certificate", "c.json")
            self.assertTrue(self.mobvi_json("verify", model, "c.json", *game)["valid"])


if __name__ == "__main__":
    unittest.main()
