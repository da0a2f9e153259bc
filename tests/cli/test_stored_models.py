"""Stored models with rewards must keep their content in every later release."""

import json
import unittest

from support import ROOT, CliTest

STORED = ROOT / "tests" / "stored" / "2"


class Rewards(CliTest):
    def test_every_format_holds_the_same_game(self):
        for name in ("ferry.json", "ferry.tra", "ferry.prism"):
            done = self.mobvi("convert", STORED / name, "--to", "json", "--output", "-")
            game = json.loads(done.stdout)
            self.assertEqual((game, done.stderr), (json.loads((STORED / "ferry.json").read_text()), ""))
            self.assertEqual(game["rewards"], [{"name": "fare in €"}, {"name": "time", "averaged": True}])
            self.assertEqual(game["states"][0]["actions"][0]["rewards"], {"fare in €": "123456789012/99999999977"})


if __name__ == "__main__":
    unittest.main()
