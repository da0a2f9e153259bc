"""The benchmark command, on a corpus of one game and with a mock in place of PRISM-games. No time is asserted."""

import shutil
import subprocess
import sys
import unittest

from support import EXAMPLES, MOBVI, ROOT, CliTest

BENCHMARKS = ROOT / "benchmarks"


class Benchmarks(CliTest):
    def setUp(self):
        super().setUp()
        (self.folder / "running").mkdir()
        shutil.copy(EXAMPLES / "running.prism", self.folder / "running")
        self.write("cases.json", {"running": {"model": "running.prism", "constants": "", "maximizers": "maximizer",
                                              "targets": ["t1", "t2"], "states": 10, "peer_seconds": 12.5}})

    def benchmark(self, *arguments, status=0):
        done = subprocess.run([sys.executable, "-B", BENCHMARKS / "run.py", MOBVI, "--corpus", self.folder, *arguments],
                              capture_output=True, text=True, timeout=300)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout + done.stderr

    def peer(self, script):
        path = self.write("mock prism", "#!/bin/sh\n" + script)
        path.chmod(0o755)
        return ["--only", "corpus", "--prism-games", path]

    def test_the_recorded_baseline_is_named(self):
        tables = self.benchmark("--only", "corpus", "--only", "certificates")
        self.assertRegex(tables, r"(?s)`peer_seconds`.*\| 12.5 s \|.*verify.*`running`")

    def test_an_installed_peer_is_timed_in_the_same_run(self):
        tables = self.benchmark(*self.peer('grep -q r2 "$3" && echo "Resulting Pareto set:" &&'
                                           ' echo "Time for model checking: 3.25 seconds."'))
        self.assertRegex(tables, r"(?s)in this run.*\| 3.25 s \|")

    def test_a_peer_that_fails_or_hangs_gives_no_ratio(self):
        self.assertIn("gave no Pareto set", self.benchmark(*self.peer("echo Error"), status=1))
        self.assertIn("| no answer |  |", self.benchmark(*self.peer("sleep 1000"), "--time-limit", "1"))

    def test_each_family_closes_with_a_certificate(self):
        for family in ("grid", "slip", "decay"):
            subprocess.run([sys.executable, "-B", BENCHMARKS / "families.py", family, "5", "2", self.folder / "g.tra"],
                           check=True)
            game = ["--maximizer", "0", "--target", "t1", "--target", "t2"]
            self.mobvi("solve", "g.tra", *game, "--engine", "fast", "--epsilon", "1/100", "--certificate", "c.json")
            self.assertTrue(self.mobvi_json("verify", "g.tra", "c.json", *game)["valid"])


if __name__ == "__main__":
    unittest.main()
