#!/usr/bin/env python3
"""Checks mobvi's answers on a corpus of models: a folder with a cases.json (docs/development.md)."""

import argparse
import json
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path


class Mismatch(Exception):
    pass


def expect(condition, message):
    if not condition:
        raise Mismatch(message)


def language_arguments(folder, case):
    arguments = [folder / case["model"]]
    arguments += [f"--target={target}" for target in case["targets"]]
    if case["constants"]:
        arguments += ["--const", case["constants"]]
    if case["maximizers"]:
        arguments += ["--maximizer", case["maximizers"]]
    return arguments


def explicit_arguments(folder, case):
    targets = [f"--target=t{i + 1}" for i in range(len(case["targets"]))]
    return [folder / case["explicit"], *targets, "--maximizer", ",".join(map(str, case["maximizer_indices"]))]


def directions(case):
    return ["--direction=" + ",".join(map(str, ray["direction"])) for ray in case.get("rays", [])]


def points(rows):
    return sorted(tuple(map(Fraction, row)) for row in rows)


def dot(x, y):
    return sum(Fraction(a) * Fraction(b) for a, b in zip(x, y))


class Checks:
    """Each check takes a case and the arguments that name its game, and raises Mismatch."""

    def __init__(self, program):
        self.program = program

    def run(self, *arguments, statuses=(0,)):
        done = subprocess.run([self.program, *map(str, arguments), "--json"], capture_output=True, text=True)
        expect(done.returncode in statuses, f"exit status {done.returncode}: {done.stderr.strip()}")
        return json.loads(done.stdout)

    def sizes(self, case, model):
        info = self.run("info", *model)
        for key in ("states", "choices", "transitions"):
            expect(info[key] == case[key], f"{info[key]} {key}, not {case[key]}")

    def reference(self, case, model):
        if "vertices" in case:
            result = self.run("solve", *model, "--epsilon", "0")
            for side in ("lower", "upper"):
                expect(points(result[side]["vertices"]) == points(case["vertices"]), f"other {side} vertices")
        else:
            self.encloses(case, model, self.run("solve", *model, *directions(case), "--engine", "reference",
                                                "--time-limit", "3",
                                                statuses=(0, 3)))

    def fast(self, case, model):
        with tempfile.TemporaryDirectory() as scratch:
            certificate = Path(scratch) / "certificate.json"
            result = self.run("solve", *model, *directions(case), "--engine", "fast", "--epsilon", "1e-4",
                              "--certificate", certificate)
            verified = self.run("verify", model[0], certificate, *model[1:], *directions(case))
        for document in (result, verified):
            expect(Fraction(document["gap"]) < Fraction(1, 10000), f"the gap is {document['gap']}")
            self.encloses(case, model, document)

    def default(self, case, model):
        with tempfile.TemporaryDirectory() as scratch:
            proof = Path(scratch) / "proof"
            result = self.run("solve", *model, *directions(case), "--proof", proof)
            verified = self.run("verify", model[0], proof, *model[1:], *directions(case))
        for document in (result, verified):
            expect(document["evidence"] == "proof", f"the evidence is {document['evidence']}")
            expect(Fraction(document["gap"]) < Fraction(1, 1000), f"the gap is {document['gap']}")
            self.encloses(case, model, document)

    def encloses(self, case, model, result):
        expect(len(result["directions"]) == len(case.get("rays", [])), "directions are missing")
        for ray, found in zip(case.get("rays", []), result["directions"]):
            expect(Fraction(found["lower"]) <= ray["at_most"] and Fraction(found["upper"]) >= ray["at_least"],
                   f"the bounds miss the known value along {ray['direction']}")
        if "vertices" in case:
            # The check `reference` shows that these facets belong to the known vertices.
            exact = self.run("solve", *model, "--epsilon", "0", "--no-check")["upper"]
            for inner, outer in ((result["lower"], exact), (case, result["upper"])):
                expect(all(dot(facet["normal"], vertex) <= Fraction(facet["bound"])
                           for facet in outer["facets"] for vertex in inner["vertices"]),
                       "the bounds miss the known frontier")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the mobvi executable")
    parser.add_argument("corpus", type=Path)
    parser.add_argument("cases", nargs="*", help="names of cases (default: all)")
    options = parser.parse_args()
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    cases = json.loads((options.corpus / "cases.json").read_text())
    checks = Checks(options.program)
    passed = failed = 0
    for name in options.cases or cases:
        case = cases[name]
        language = language_arguments(options.corpus / name, case)
        plan = [(checks.sizes, language), (checks.fast, language), (checks.default, language)]
        if "vertices" in case or not case["explicit"]:
            plan.append((checks.reference, language))
        if case["explicit"]:
            explicit = explicit_arguments(options.corpus / name, case)
            plan += [(checks.sizes, explicit), (checks.reference, explicit)]
        for check, model in plan:
            try:
                check(case, model)
                passed += 1
            except Mismatch as mismatch:
                print(f"{name}: {check.__name__} on {model[0].name}: {mismatch}", flush=True)
                failed += 1
    print(f"corpus: {passed} passed, {failed} failed")
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main())
