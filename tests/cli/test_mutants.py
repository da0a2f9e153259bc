"""scripts/mutants takes minutes, so this only keeps its patches from going stale."""

import subprocess
import sys
import unittest

from support import ROOT


class MutantsTest(unittest.TestCase):
    def test_every_patch_applies(self):
        done = subprocess.run([sys.executable, ROOT / "scripts" / "mutants", "--dry-run"],
                              capture_output=True, text=True, timeout=60)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertGreaterEqual(int(done.stdout.split()[0]), 12)


if __name__ == "__main__":
    unittest.main()
