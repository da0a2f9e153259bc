#!/usr/bin/env python3
"""Times mobvi on a corpus and on scalable games, and prints Markdown tables (docs/benchmarks.md)."""

import argparse
import json
import os
import re
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import families

sys.path.append(str(Path(__file__).resolve().parents[1] / "scripts"))
from corpus import explicit_arguments, language_arguments  # noqa: E402

FAST = ["--engine", "fast"]


@dataclass
class Measurement:
    seconds: float
    megabytes: float
    document: dict

    def cells(self):
        status = self.document.get("status", "converged")
        remark = "" if status == "converged" else f" ({status}, gap {float(Fraction(self.document['gap'])):.2g})"
        return [seconds_text(self.seconds) + remark, f"{self.megabytes:,.0f} MB"]


def seconds_text(seconds):
    return f"{seconds:.3f} s" if seconds < 1 else f"{seconds:.1f} s"


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def table(title, *headings):
    print(f"\n## {title}\n")
    row(*headings)
    print("|---" * len(headings) + "|")


class Benchmarks:
    def __init__(self, options, scratch):
        self.options = options
        self.scratch = scratch
        self.cases = json.loads((options.corpus / "cases.json").read_text()) if options.corpus else {}

    def once(self, arguments):
        # A child of this process would inherit its peak memory, so GNU time starts the program.
        usage = self.scratch / "usage"
        start = time.perf_counter()
        done = subprocess.run(["time", "--quiet", "--format=%M", f"--output={usage}", self.options.program,
                               *map(str, arguments), "--json"], capture_output=True, text=True)
        seconds = time.perf_counter() - start
        if done.returncode not in (0, 3) or not done.stdout:
            sys.exit(f"mobvi {' '.join(map(str, arguments))} failed:\n{done.stderr}")
        return Measurement(seconds, int(usage.read_text()) * 1024 / 1e6, json.loads(done.stdout))

    def measure(self, *arguments):
        """The median by the clock of five runs, or of as many as start within five seconds."""
        runs = []
        while len(runs) < 5 and sum(run.seconds for run in runs) < 5:
            runs.append(self.once(arguments))
        return Measurement(statistics.median(run.seconds for run in runs), max(run.megabytes for run in runs),
                           runs[0].document)

    def solve(self, model, *arguments):
        return self.measure("solve", *model, *arguments, "--time-limit", self.options.time_limit)

    def model(self, name):
        return language_arguments(self.options.corpus / name, self.cases[name])

    def peer_seconds(self, name):
        """PRISM-games' own figure for its checking time, or None if it gives no answer in time."""
        if not self.options.prism_games:
            return self.cases[name]["peer_seconds"]
        stem = self.scratch / name
        self.once(["convert", *self.model(name), "--to", "prism-games-rewards", "--output", stem])
        command = [self.options.prism_games, "-importmodel", f"{stem}.all", f"{stem}.props", "-pareto"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                              start_new_session=True) as peer:
            try:
                log = peer.communicate(timeout=self.options.time_limit)[0]
            except subprocess.TimeoutExpired:
                return None
            finally:
                # Its launcher is a script, which would leave the Java process behind.
                if peer.poll() is None:
                    os.killpg(peer.pid, signal.SIGKILL)
        found = re.search(r"Time for model checking: ([\d.]+(?:E-\d+)?) seconds", log)
        if not found or "Resulting Pareto set" not in log:
            sys.exit(f"PRISM-games gave no Pareto set and time for {name}:\n{log[-2000:]}")
        return float(found[1])

    def corpus(self):
        baseline = "PRISM-games, in this run" if self.options.prism_games else "PRISM-games, `peer_seconds`"
        table("The fast engine on the corpus, to 1/1000", "case", "states", "objectives", "time", "memory",
              baseline, "ratio")
        for name, case in self.cases.items():
            ours, peer = self.solve(self.model(name), *FAST), self.peer_seconds(name)
            is_comparable = peer is not None and ours.document["status"] == "converged"
            row(f"`{name}`", f"{case['states']:,}", len(case["targets"]), *ours.cells(),
                "no answer" if peer is None else f"{peer:g} s", f"{peer / ours.seconds:,.0f}" if is_comparable else "")

    def reference(self):
        table("The reference with checks, to the exact frontier", "case", "iterations", "time", "memory")
        for name, case in self.cases.items():
            if "vertices" in case:
                ours = self.solve(explicit_arguments(self.options.corpus / name, case), "--epsilon", "0")
                row(f"`{name}`", ours.document["iterations"], *ours.cells())

    def certificates(self):
        table("Certificates for the corpus, to 1e-4", "case", "solve and write", "size", "verify", "its memory")
        for name in self.cases:
            self.certificate_row(f"`{name}`", self.model(name), "1e-4")

    def certificate_row(self, label, model, epsilon):
        path = self.scratch / "certificate.json"
        solved = self.solve(model, *FAST, "--epsilon", epsilon, "--certificate", path)
        row(label, solved.cells()[0], f"{path.stat().st_size / 1e6:.2f} MB",
            *self.measure("verify", model[0], path, *model[1:]).cells())

    def verification(self):
        table("A certificate for `grid` with 1,024 cells, to 1/100", "objectives", "solve and write", "size", "verify",
              "its memory")
        for objectives in (2, 3):
            self.certificate_row(objectives, self.grid("grid", 32, objectives), "1/100")

    def grid(self, family, side, objectives):
        path = self.scratch / f"{family}.tra"
        families.write_grid(path, side, objectives, family)
        return families.model_arguments(path, objectives)

    def families(self):
        table("Our own families", "family", "cells", "objectives", "ε", "time", "memory")
        for family, side, objectives, epsilon in families.INSTANCES:
            row(f"`{family}`", f"{side * side:,}", objectives, epsilon,
                *self.solve(self.grid(family, side, objectives), *FAST, "--epsilon", epsilon).cells())
        loop = self.scratch / "loop.tra"
        families.write_loop(loop)
        row("`loop`", "", 2, "1/1000", *self.solve(families.model_arguments(loop, 2), *FAST).cells())

    def scaling(self):
        table("Ten times the states, on `decay`", "cells", "time", "memory", "time ratio", "memory ratio")
        last = None
        for side in (32, 101, 320):
            ours = self.solve(self.grid("decay", side, 2), *FAST)
            ratios = [f"{ours.seconds / last.seconds:.1f}", f"{ours.megabytes / last.megabytes:.1f}"] if last else ["", ""]
            row(f"{side * side:,}", *ours.cells(), *ratios)
            last = ours

    def threads(self):
        table("Threads", "game", "1 thread", f"{os.cpu_count()} threads", "speed-up")
        for family, side, objectives, epsilon in (("decay", 320, 2, "1/1000"), ("decay", 32, 3, "1/100")):
            model = self.grid(family, side, objectives)
            one, every = (self.solve(model, *FAST, "--epsilon", epsilon, "--threads", n) for n in (1, os.cpu_count()))
            if one.document["status"] == "converged" and one.document != every.document:
                sys.exit("the result depends on the number of threads")
            row(f"`{family}`, {side * side:,} cells, {objectives} objectives", one.cells()[0], every.cells()[0],
                f"{one.seconds / every.seconds:.1f}")


def main():
    on_corpus, on_families = ["corpus", "reference", "certificates"], ["families", "scaling", "threads", "verification"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the mobvi executable")
    parser.add_argument("--corpus", type=Path, help="a folder with a cases.json; without it, only our own games run")
    parser.add_argument("--prism-games", metavar="PROGRAM", help="time this `prism` too, instead of using peer_seconds")
    parser.add_argument("--only", action="append", choices=on_corpus + on_families, help="this table; may be repeated")
    parser.add_argument("--time-limit", type=float, default=120, metavar="SECONDS", help="for each run (default: 120)")
    options = parser.parse_args()
    if not options.corpus and (options.prism_games or set(options.only or []) & set(on_corpus)):
        parser.error("that needs --corpus")
    try:
        with tempfile.TemporaryDirectory() as scratch:
            benchmarks = Benchmarks(options, Path(scratch))
            for name in options.only or (on_corpus if options.corpus else []) + on_families:
                getattr(benchmarks, name)()
    except OSError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
