"""The files, functions, checks and tests that proofs-notes/ names must exist."""

import re
import unittest

from support import ROOT

NOTES = ROOT / "proofs-notes"


def text_of(*patterns):
    return "\n".join(path.read_text(encoding="utf-8") for pattern in patterns for path in ROOT.glob(pattern))


class ProofsNotes(unittest.TestCase):
    def named_in_map(self, pattern):
        names = re.findall(pattern, text_of("proofs-notes/paper-to-code.md"))
        self.assertTrue(names)
        return set(names)

    def test_links_lead_to_files(self):
        links = [(page.name, link) for page in NOTES.glob("*.md")
                 for link in re.findall(r"\]\(([^)#]+)\)", page.read_text(encoding="utf-8"))]
        self.assertTrue(links)
        self.assertEqual([(page, link) for page, link in links if not (NOTES / link).exists()], [])

    def test_functions_are_in_their_files(self):
        for path, names in self.named_in_map(r"\]\(\.\./([\w/]+\.[ch]pp)\) ((?:`[^`]+`(?:, )?)+)"):
            for name in re.findall(r"`([^`]+)`", names):
                self.assertTrue(re.search(rf"\b{re.escape(name)}(\(| \{{)", text_of(path)), f"{path} has no {name}")

    def test_checks_exist(self):
        known = set(re.findall(r'"([a-z]+/[a-z-]+)"', text_of("checks/*/*.cpp")))
        self.assertEqual(self.named_in_map(r"`([a-z]+/[a-z-]+)`") - known, set())

    def test_tests_exist(self):
        known = set(re.findall(r"^(?:TEST|TEST_F|RC_GTEST_PROP)\((\w+),\s*(\w+)", text_of("tests/*/*.cpp"), re.M))
        for block in text_of("tests/cli/test_faults.py").split("\nclass ")[1:]:
            known |= {(block.partition("(")[0], method) for method in re.findall(r"def (test_\w+)", block)}
        self.assertEqual(self.named_in_map(r"`([A-Z]\w+)\.(\w+)`") - known, set())


if __name__ == "__main__":
    unittest.main()
