"""Files are whole or absent, whatever happens to the streams, the memory or the process."""

import json
import os
import resource
import shlex
import shutil
import signal
import subprocess
import unittest
from pathlib import Path

from support import EXAMPLES, MOBVI, CliTest


def ring(size):
    names = [f"s{i}" for i in range(size)]
    states = [{"name": name, "player": "max", "actions": [{"to": {after: "1/2", "s0": "1/2"}}]}
              for name, after in zip(names, names[1:] + ["s1"])]
    return {"format": "mobvi-game/1", "initial": "s0", "states": states,
            "objectives": [{"name": "t", "targets": ["s1"]}]}


class LostOutput(CliTest):
    def setUp(self):
        super().setUp()
        shutil.copy(EXAMPLES / "running.json", self.folder / "g.json")

    def shell(self, arguments, **options):
        """Runs the program with the shell's redirections."""
        options.setdefault("stdout", subprocess.PIPE)
        return subprocess.run(f"exec {shlex.quote(MOBVI)} {arguments}", shell=True, cwd=self.folder,
                              stderr=subprocess.PIPE, encoding="utf-8", timeout=120, **options)

    def broken_pipe(self):
        reading, writing = os.pipe()
        os.close(reading)
        self.addCleanup(os.close, writing)
        return writing

    def take(self, name):
        text = (self.folder / name).read_text()
        (self.folder / name).unlink()
        return text

    def assert_files(self, *names):
        self.assertEqual(sorted(os.listdir(self.folder)), sorted(names))

    def test_closed_descriptors_reach_no_file(self):
        # Without that repair there is a warning, which a closed standard error must not pass to a file either.
        command = "solve g.json --without-repair outside-mecs --max-iterations 3 --no-check --plot p.svg --trace t"
        status = self.shell(command).returncode
        intact = self.take("p.svg"), self.take("t")
        for closing in ("<&-", ">&-", "2>&-", "<&- >&-", ">&- 2>&-", "<&- 2>&-", "<&- >&- 2>&-", ">/dev/full"):
            with self.subTest(closing):
                loses_report = any(word.startswith(">") for word in closing.split())
                self.assertEqual(self.shell(f"{command} {closing}").returncode, 2 if loses_report else status)
                self.assertEqual((self.take("p.svg"), self.take("t")), intact)
        self.assertIn("cannot write to standard output", self.shell("--help >&-").stderr)
        self.assertIn("cannot read '<stdin>'", self.shell("info - <&-").stderr)
        self.assertIn("it is not open", self.shell("solve g.json --trace t --plot /dev/fd/3 3>&-").stderr)
        self.assert_files("g.json")

    def test_a_broken_pipe_costs_no_file(self):
        self.write("ring.json", ring(600))
        command = "solve ring.json --engine fast --all-states --certificate c.json"
        self.shell(command)
        intact = self.take("c.json")
        for more in ("", "--json", "--trace -", "2>&1"):
            with self.subTest(more):
                done = self.shell(f"{command} {more}", stdout=self.broken_pipe())
                self.assertEqual((done.returncode, done.stderr), (-signal.SIGPIPE, ""))
                self.assertTrue(self.mobvi_json("verify", "ring.json", "c.json")["valid"])
                if more != "--trace -":
                    self.assertEqual(self.take("c.json"), intact)
                else:
                    self.take("c.json")
        self.assertEqual(self.shell(f"{command} --trace /dev/stderr 2>&1 >/dev/null",
                                    stdout=self.broken_pipe()).returncode, 0)
        self.assert_files("g.json", "ring.json", "c.json")

    def test_a_run_that_writes_only_to_a_broken_pipe_ends(self):
        endless = {"format": "mobvi-game/1", "initial": "s", "objectives": [{"name": "t", "targets": ["won"]}],
                   "states": [{"name": "s", "player": "max", "actions": [{"to": {"s": "1/2", "won": "1/2"}}]},
                              {"name": "won", "player": "max", "actions": [{"to": {"won": 1}}]}]}
        self.write("endless.json", endless)
        done = self.shell("solve endless.json --epsilon 0 --trace -", stdout=self.broken_pipe())
        self.assertEqual(done.returncode, -signal.SIGPIPE)

    def test_every_name_of_standard_output(self):
        picture = self.mobvi("solve", "g.json", "--plot", "-").stdout
        (self.folder / "link").symlink_to("/dev/stdout")
        for name in ("/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "/dev/./fd/1", "link", "/dev/fd/7 7>&1",
                     "/dev/stderr 2>&1"):
            with self.subTest(name):
                self.assertEqual(self.shell(f"solve g.json --plot {name}").stdout, picture)
                self.assertEqual(self.shell(f"solve g.json --json --plot {name}").returncode, 2)
                self.assertEqual(self.shell(f"solve g.json --trace - --plot {name}").returncode, 2)
        self.shell("convert g.json --to explicit --output m >m.tra")
        self.assertEqual(self.mobvi_json("info", "m.tra")["states"], 10)
        self.shell("solve g.json --plot p.svg >p.svg")
        self.assertEqual(self.take("p.svg"), picture)
        self.assertEqual(self.shell("solve g.json --json --plot /dev/null --trace /dev/null >/dev/null").returncode, 0)

    def test_a_redirected_input_is_an_input(self):
        for command in ("solve - --certificate g.json <g.json", "solve g.json --certificate - >>g.json"):
            self.assertIn("is an input", self.shell(command).stderr)
        self.assertEqual(self.take("g.json"), (EXAMPLES / "running.json").read_text())

    def test_no_output_is_named_like_a_companion(self):
        self.mobvi("convert", "g.json", "--to", "prism-games-rewards", "--output", "m")
        shutil.copy(self.folder / "m.tra", self.folder / "m.txt")
        (self.folder / "link").symlink_to("m.trew")
        before = {path: path.exists() and path.read_bytes() for path in self.folder.iterdir()}
        for model in ("m.tra", "m.txt", "m.all"):
            for name in ("m.lab", "m.sta", "m.names", "m1.srew", "m2.srew", "m3.srew", "m.srew", "m1.trew", "m.TREW",
                         "m.state.rew", "link"):
                with self.subTest(model=model, name=name):
                    self.assertIn("is an input", self.mobvi("info", model, "--dot", name, status=2).stderr)
        self.assertEqual({path: path.exists() and path.read_bytes() for path in self.folder.iterdir()}, before)
        shutil.copy(self.folder / "g.json", self.folder / "g")
        self.mobvi("convert", "g", "--to", "explicit", "--output", "g")

    def test_a_killed_run_leaves_nothing(self):
        self.write("ring.json", ring(3000))
        command = [MOBVI, "solve", "ring.json", "--engine", "fast", "--all-states", "--certificate", "c.json"]
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE) as process:
            # The report is longer than a pipe holds, so the program waits in the middle of it.
            process.stdout.readline()
            process.kill()
        self.assert_files("g.json", "ring.json")

    def test_a_limit_on_the_size_of_files(self):
        done = self.shell("solve g.json --plot p.svg",
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
        self.assertEqual(done.returncode, 2)
        self.assertIn("cannot write 'p.svg'", done.stderr)
        self.assert_files("g.json")

    def test_running_out_of_memory(self):
        def limited(arguments):
            return self.shell(arguments, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (100 << 20,) * 2))

        if b"__asan_init" in Path(MOBVI).read_bytes():
            self.skipTest("a sanitizer needs more address space")
        power = "dtmc const double x = pow(2.0, {}); module m s : bool; [] x > 0 -> true; endmodule"
        self.write("power.pm", power.format(2_000_000_000))
        self.write("counter.pm", "dtmc module m n : [0..19000000]; [] true -> (n' = min(n + 1, 19000000)); endmodule")
        for model in ("power.pm", "counter.pm"):
            done = limited(f"info {model} --max-digits 1e12")
            self.assertEqual((done.returncode, done.stderr.splitlines()[-1]), (2, "mobvi: error: out of memory"))
        self.write("power.pm", power.format(300_000_000_000))
        self.assertIn("digits", self.mobvi("info", "power.pm", "--max-digits", "1e12", status=2).stderr)

        # Each iteration lengthens the numbers, so memory ends in an engine, with the files open.
        game = ring(2000)
        for state in game["states"]:
            action = state["actions"][0]
            action["to"] = dict(zip(action["to"], ("1e-30000", "0." + "9" * 30000))) if state["name"] == "s0" else {
                "s0": "1/2", "s2": "1/2"}
        self.write("long.json", json.dumps(game))
        done = limited("solve long.json --epsilon 0 --no-check --certificate c.json --plot p.svg")
        self.assertEqual((done.returncode, done.stderr.splitlines()[-1]), (2, "mobvi: error: out of memory"))
        self.assert_files("g.json", "power.pm", "counter.pm", "long.json")


if __name__ == "__main__":
    unittest.main()
