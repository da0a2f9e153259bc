"""What the commands write, and where: no input is lost, and standard output holds one thing."""

import shutil
import signal
import subprocess
import time
import unittest

from support import EXAMPLES, MOBVI, CliTest


class Outputs(CliTest):
    def setUp(self):
        super().setUp()
        shutil.copy(EXAMPLES / "running.json", self.folder / "g.json")
        self.write("claim.csv", "0.5,0.5\n")
        self.write("one.props", 'Pmax=? [F "t1"]\n')

    def files(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir()}

    def test_clashes_are_refused_before_anything_is_written(self):
        self.mobvi("convert", "g.json", "--to", "explicit", "--output", "m")
        (self.folder / "link").symlink_to("g.json")
        before = self.files()
        for message, commands in {
            "is an input": ["solve g.json --certificate g.json", "solve g.json --trace ./g.json",
                            "solve g.json --plot link", "solve m.all --trace m.tra", "solve m.tra --trace m.lab",
                            "solve g.json --props one.props --trace one.props", "info g.json --dot g.json",
                            "cross-check g.json claim.csv --plot claim.csv", "convert m.tra --to json --output m.sta"],
            "would both write": ["solve g.json --plot new --trace ./new", "solve g.json --plot - --certificate -"],
            "only the report": ["solve g.json --plot - --json", "solve g.json --trace /dev/stdout --json",
                                "info g.json --dot - --json", "cross-check g.json claim.csv --plot - --json"],
            "writes SVG": ["solve g.json --plot x.PNG", "cross-check g.json claim.csv --plot x.pdf"],
            "another format": ["convert g.json --to prism --output x.json"],
        }.items():
            for command in commands:
                with self.subTest(command):
                    self.assertIn(message, self.mobvi(*command.split(), status=2).stderr)
        self.assertEqual(self.files(), before)

    def test_a_file_on_standard_output_replaces_the_table(self):
        certificate = self.mobvi("solve", "g.json", "--certificate", "-").stdout
        self.assertTrue(self.mobvi_json("verify", "g.json", "-", stdin=certificate)["valid"])
        self.assertTrue(self.mobvi("cross-check", "g.json", "claim.csv", "--plot", "-").stdout.startswith("<"))

    def test_decimals_are_as_long_as_the_gap_needs(self):
        # Too many states for exact numbers to be tried first.
        self.write("walk.pm", "dtmc module m x : [0..100] init 50; [] x>0 & x<100 -> 0.5:(x'=x-1) + 0.5:(x'=x+1);"
                              " [] x=0 | x=100 -> true; endmodule")
        text = self.mobvi("solve", "walk.pm", "--property", "P=? [F x=0]", "--engine", "fast", "--epsilon", "1e-9").stdout
        self.assertRegex(text, r"between ~0\.499999999\d+ and ")

    def test_a_refused_property_keeps_its_place(self):
        self.write("two.props", '"bad": Pmax=? [X "t1"];\nPmax=? [F "t1"];\n')
        self.assertRegex(self.mobvi("solve", "g.json", "--props", "two.props", status=2).stdout,
                         r"(?s)name +bad\n.*status +refused\n.*answer +1/2")

    def test_a_labels_file_that_was_cut_short(self):
        self.write("t.tra", "2 2\n0 1 1\n1 1 1\n")
        self.write("t.lab", '0="init" 1="g"\n0: 0\n1:')
        self.assertRegex(self.mobvi("solve", "t.tra", "--target", "g", status=2).stderr, "t.lab:3:3: .*truncated")
        self.write("t.lab", '0="init" 1="g"\n0: 0\n')
        self.assertEqual(self.mobvi_json("solve", "t.tra", "--target", "g")["warnings"],
                         ["the target 'g' holds in no state"])

    def test_seconds_come_back_as_they_were_given(self):
        summary = self.mobvi_json("fuzz", "--seeds", 1, "--against", "sh -c 'exit 7' {game}", "--case-time", "30.2",
                                  status=1)
        self.assertIn("--case-time 30.2 ", summary["findings"][0]["replay"] + " ")

    def test_signals_in_the_middle_of_a_report_leave_no_file(self):
        names = [f"s{i}" for i in range(3000)]
        states = [{"name": name, "player": "max", "actions": [{"to": {after: "1/2", "s0": "1/2"}}]}
                  for name, after in zip(names, names[1:] + ["s1"])]
        self.write("ring.json", {"format": "mobvi-game/1", "initial": "s0", "states": states,
                                 "objectives": [{"name": "t", "targets": ["s1"]}]})
        before = self.files()
        command = [MOBVI, "solve", "ring.json", "--engine", "fast", "--all-states", "--certificate", "c.json"]
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            # The report is longer than a pipe holds, so the program waits in the middle of it.
            self.assertTrue(process.stdout.readline().startswith(b"status"))
            for _ in range(2):
                process.send_signal(signal.SIGINT)
                time.sleep(1.5)
            process.communicate()
        self.assertNotEqual(process.returncode, 0)
        self.assertEqual(self.files(), before)


if __name__ == "__main__":
    unittest.main()
