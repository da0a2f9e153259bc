#!/usr/bin/env python3
"""mobvi-check by itself, as scripts/prove builds it. The variable MOBVI_CHECK names another copy."""

import os
import re
import resource
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("MOBVI_CHECK", ROOT / "build" / "mobvi-check")

GAME = "mobvi-proof/1\ngame 2 0 max\nstate max 0\naction 0 0 1/2 1 1/2\nstate max 1\naction 1 1 1\n"
SECTION = "section\nweight 1\npromise 0 1/4 1\n+ 0 1 0 1*1/2\npromise 1 1 0\n+ 0 1\n" \
          "cut 0 0 1 0\n+ 0 1 0 0 1\ncut 1 0 1 0\n+ 0 1 0\n"
PROOF = GAME + SECTION + "end\n"


def run(text=b"", arguments=("-",), limits=None, stdout=subprocess.PIPE):
    def restrict():
        for kind, size in (limits or {}).items():
            resource.setrlimit(kind, (size, size))

    return subprocess.run([PROGRAM, *arguments], input=text.encode() if isinstance(text, str) else text,
                          stdout=stdout, stderr=subprocess.PIPE, preexec_fn=restrict, timeout=120)


class Program(unittest.TestCase):
    def assert_proves(self, done, *bounds):
        self.assertEqual((done.returncode, done.stderr), (0, b""))
        self.assertEqual(re.findall(r"(?m)^  (.*)", done.stdout.decode()), list(bounds))

    def assert_fails(self, done, status, message):
        self.assertEqual(done.returncode, status, done.stderr)
        self.assertIn(message, done.stderr.decode())
        self.assertFalse(done.stdout)

    def test_each_case_gets_the_verdict_in_its_first_line(self):
        cases = sorted((ROOT / "tests/proofs/cases").glob("*.proof"))
        self.assertGreater(len(cases), 30)
        for case in cases:
            with self.subTest(case.name):
                verdict = re.match(r"# (\S+):", case.read_text())[1]
                done = run(arguments=[case])
                if verdict == "accepted":
                    self.assertEqual(done.returncode, 0, done.stderr)
                else:
                    self.assert_fails(done, 1, f"breaks {verdict}:")

    def test_the_example_in_the_docs(self):
        example = re.search(r"(?ms)^mobvi-proof/1$.*?^end$", (ROOT / "docs/proofs.md").read_text())[0]
        self.assert_proves(run(example), "point 1", "cut 1 <= 1")

    def test_stored_proofs_open(self):
        for path in (ROOT / "tests/stored").rglob("*.proof"):
            self.assertEqual(run(arguments=[path]).returncode, 0, path)

    def test_sections_count_together(self):
        other = SECTION.replace("promise 0 1/4", "promise 0 3/2^4").replace("weight 1", "weight 2/3")
        self.assert_proves(run(GAME + SECTION + other + SECTION + "end"),
                           "point 3/16", "point 1/4", "cut 2/3 <= 1", "cut 1 <= 1")
        self.assert_proves(run(GAME + "end"))

    def test_spellings(self):
        for text in ("\ufeff" + PROOF, PROOF.replace("\n", "\r\n"), PROOF.replace(" ", " \t"),
                     PROOF.replace("\n", "\n\n # \0 é\n"), PROOF.replace("1/4", "0" * 200000 + "3/012"),
                     PROOF.replace("1/4", f"{2**200}/2^202"), PROOF.replace("action 0", "action -0")):
            self.assert_proves(run(text), "point 1/4", "cut 1 <= 1")

    def test_a_broken_rule_is_named_with_its_place(self):
        self.assert_fails(run(GAME + SECTION + SECTION.replace("cut 1 0 1", "cut 1 0 1/2") + "end\n"), 1,
                          "-:25: cut 1 of section 1 breaks cut/bound")

    def test_malformed_files(self):
        for old, new, message in (
                ("proof/1", "proof/2", ":1:1: expected 'mobvi-proof/1'"),
                ("game 2 0 max", "game 2 0", ":2:9: expected 'max' or 'min', found the end of the line"),
                ("game 2 0", "game 2 2", ":2: the game: the initial state does not exist"),
                ("game 2", "game 3", ":7:1: expected 'state', since only 2 of 3 have come"),
                ("game 2", "game 4000000000", "more than 20000000 states"),
                ("0 max", "0" + " max" * 33, "more than 32 payoffs"),
                ("state max 0", "state max 00", ":3:11: expected a word of 1 digits"),
                ("action 1 1 1\n", "", ":5: state 1: it has no action"),
                ("action 1 1 1", "action -1 1 1", ":6: action 0 of state 1: a reward is negative"),
                ("action 1 1 1", "action 1 2 1", ":6: action 0 of state 1: its successors do not exist"),
                ("0 1/2 1 1/2", "1 1/2 0 1/2", ":4: action 0 of state 0: its successors"),
                ("0 1/2 1 1/2", "0 1/2 1 1/3", ":4: action 0 of state 0: its probabilities"),
                ("0 1/2 1 1/2", "0 -1 1 2", ":4: action 0 of state 0: its probabilities"),
                ("weight 1", "weight 1 0 0", ":8:12: expected the end of the line, found '0'"),
                ("1/4", "0.25", ":9:11: expected a value such as"),
                ("1/4", "0x1", "expected a value"), ("1/4", "1_0", "expected a value"),
                ("1/4", "+1", "expected a value"), ("1/4", "1/-4", "expected a value"),
                ("1/4", "1/2^", "expected a value"), ("1/4", "1/3^2", "expected a value"),
                ("1/4", "1/0", ":9:11: a denominator is 0"),
                ("1/4", "1/2^332201", ":9:11: an exponent is above 332200"),
                ("1/4", f"1/2^{2**64}", "an exponent is above"),
                ("1/4", "1/" + "7" * 100001, "more than 100000 digits"),
                ("1/4 1", f"1/4 {2**32}", "expected a rank below 2^32"),
                ("1/4 1", f"1/4 {2**63 + 1}", "expected a rank below 2^32"),
                ("1*1/2", "1*", "expected a term"), ("1*1/2", "*1/2", "expected a term"),
                ("end", "weight 1\nend", ":17:1: expected 'weight', 'promise' and 'cut' in that order"),
                ("end", "end\nsection", ":18:1: expected nothing after 'end'")):
            with self.subTest(new[:30]):
                self.assert_fails(run(PROOF.replace(old, new, 1)), 2, message)
        self.assert_fails(run(PROOF.encode("utf-16")), 2, "UTF-16")

    def test_every_truncation_is_malformed(self):
        for length in range(len(PROOF) - 1):
            self.assertEqual(run(PROOF[:length]).returncode, 2, PROOF[:length])

    def test_the_command_line(self):
        self.assertIn(b"Usage: mobvi-check PROOF", run(arguments=["--help"]).stdout)
        for arguments in ([], ["a", "b"], ["--json"]):
            self.assert_fails(run(arguments=arguments), 2, "see mobvi-check --help")
        with tempfile.TemporaryDirectory() as folder:
            self.assert_fails(run(arguments=[folder]), 2, f"{folder}: Is a directory")
            self.assert_fails(run(arguments=[f"{folder}/absent"]), 2, "absent: No such file")
        self.assert_fails(run(arguments=["/dev/zero"]), 2, ":1:1: expected 'mobvi-proof/1'")
        with open("/dev/full", "wb") as full:
            self.assert_fails(run(PROOF, stdout=full), 2, "No space left")

    def test_long_lists_need_no_stack(self):
        """Each kind of list is long once: states, actions, successors, steps, terms, sections and bounds."""
        n = 50_000
        lines = ["mobvi-proof/1", f"game {n + 2} 0 max", "state min 0", *["action 0 1 1"] * n, "state max 0",
                 "action 0" + "".join(f" {t} 1/{n}" for t in range(2, n + 2)),
                 *["state max 1\naction 1 0 1"] * n, *["# nothing"] * n, *["section"] * n,
                 "promise 1 1 1", "+ 0 1 " + " ".join(str(j) for j in range(1, n + 1)),
                 *(f"promise {t} 1 0\n+ 0 1" for t in range(2, n + 2)),
                 "promise 0 1 2", *(f"+ {a} 1 0" for a in range(n)),
                 "promise 2 0 0", *[f"+ 0 1/{n}"] * n, "promise 0 0 0", "+ 0 1" + f" 0*1/{n}" * n,
                 *(f"+ {a} 1" for a in range(1, n)),
                 "section", "weight 0", "cut 1 0 0 0", "+ 0 1 0", "cut 0 0 0 0", *["+ 0 1 0"] * n,
                 *["cut 0 0 0 0"] * n, "end"]
        self.assert_proves(run("\n".join(lines), limits={resource.RLIMIT_STACK: 256 << 10}),
                           "point 0", "point 1", "cut 0 <= 0")

    def test_one_section_is_held_at_a_time(self):
        """Together these three million lines would not fit into the memory that is allowed."""
        section = SECTION.replace("cut 0", "promise 1 1/3 0\n+ 0 1\n" * 10_000 + "cut 0")
        self.assert_proves(run(GAME + section * 150 + "end", limits={resource.RLIMIT_AS: 80 << 20}),
                           "point 1/4", "cut 1 <= 1")


if __name__ == "__main__":
    unittest.main()
