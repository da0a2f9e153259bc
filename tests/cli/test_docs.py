"""The commands in the docs and in --help run as written, and the docs' links lead somewhere.

A ```sh block is run; a comment such as "# exits 1" gives a command's status. A ```bash block is not run.
"""

import os
import re
import shutil
import subprocess
import unittest

from support import EXAMPLES, MOBVI, ROOT, CliTest

PAGES = [ROOT / "README.md", *sorted(page for folder in ("docs", "proofs-notes", "examples")
                                     for page in (ROOT / folder).rglob("*.md"))]


class Docs(CliTest):
    def run_script(self, script):
        folder = self.folder / str(len(list(self.folder.iterdir())))
        shutil.copytree(EXAMPLES, folder / "examples")
        script = re.sub(r"[ \t]+# exits (\d).*", r" && status=0 || status=$?; test $status = \1", script)
        path = os.path.dirname(MOBVI) + os.pathsep + os.environ["PATH"]
        done = subprocess.run(["bash", "-exc", script], cwd=folder, env={**os.environ, "PATH": path},
                              stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", timeout=500)
        self.assertEqual(done.returncode, 0, done.stderr[-2000:])

    def test_commands_in_pages(self):
        for page in PAGES:
            with self.subTest(page.name):
                self.run_script("\n".join(re.findall(r"^ *```sh\n(.*?)^ *```", page.read_text(), re.M | re.S)))

    def test_examples_in_help(self):
        names = re.findall(r"^  (\S+)", self.mobvi("--help").stdout.split("Subcommands:")[1].split("\n\n")[0], re.M)
        self.assertEqual(names, ["solve", "info", "convert", "verify", "cross-check", "fuzz", "reproduce"])
        for name in names:
            with self.subTest(name):
                examples = self.mobvi(name, "--help").stdout.split("Examples:\n")[1]
                self.assertIn(f"mobvi {name}", examples)
                self.run_script(examples)

    def test_links(self):
        for page in PAGES:
            for target in re.findall(r"\]\((?!https?:)([\w./-]+\.\w+|[\w./-]+/)(?:#[\w-]*)?\)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name} links to {target}")


if __name__ == "__main__":
    unittest.main()
