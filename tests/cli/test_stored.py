"""Files that a release wrote must open in every later one. So never rewrite tests/stored/; add a folder."""

import json
import shlex
import shutil
import unittest
from fractions import Fraction

from support import ROOT, CliTest


class Version1(CliTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "tests" / "stored" / "1", self.folder, dirs_exist_ok=True)

    def test_games_keep_their_names_sides_and_objectives(self):
        for game in ("game.json", "game.tra", "game.prism"):
            result = self.mobvi_json("solve", game, "--all-states")
            self.assertEqual(result["objectives"], ["t1", "t2"])
            self.assertEqual(result["states"]["p"]["upper"]["vertices"], [["1/2", "1/2"]])

    def test_results_and_traces_are_confirmed(self):
        for claim, kind in (("result.json", "result"), ("trace.jsonl", "trace")):
            report = self.mobvi_json("cross-check", "game.json", claim)
            self.assertEqual((report["verdict"], report["claim_format"]), ("confirmed", kind))

    def test_certificates_verify(self):
        for certificate in ("reference.cert.json", "fast.cert.json"):
            self.assertLess(Fraction(self.mobvi_json("verify", "game.json", certificate)["gap"]), Fraction(1, 1000))

    def test_a_finding_replays(self):
        finding = json.loads((self.folder / "27-stall-open-gap.finding.json").read_text())
        self.assertEqual(self.mobvi_json(*shlex.split(finding["replay"])[1:], status=1)["cause"], finding["cause"])


if __name__ == "__main__":
    unittest.main()
