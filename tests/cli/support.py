"""What the end-to-end tests share. ctest names the program in the variable MOBVI."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
MOBVI = os.path.abspath(os.environ.get("MOBVI", ROOT / "build" / "mobvi"))


class CliTest(unittest.TestCase):
    """A test with a scratch folder, `self.folder`, in which the program runs."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        """Saves text, bytes or a JSON value in the scratch folder and returns its path."""
        if not isinstance(content, (str, bytes)):
            content = json.dumps(content, indent=1)
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def mobvi(self, *arguments, status=0, stdin=""):
        """Runs the program and asserts its exit status."""
        done = subprocess.run([MOBVI, *map(str, arguments)], input=stdin, cwd=self.folder,
                              capture_output=True, encoding="utf-8", timeout=300)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def mobvi_json(self, *arguments, **options):
        return json.loads(self.mobvi(*arguments, "--json", **options).stdout)
