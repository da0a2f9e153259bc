"""What proofs and strategies cost."""

import math
from fractions import Fraction
from typing import Any

import timing
from bench import FAST, Bench, size_text
from family_tables import grid_label
from report import row, sentence, summary, table
from timing import End, ratio


def checked(bench: Bench) -> None:
    table("The fast engine with and without the kernel, to 1/1000", "case", "checked", "unchecked", "ratio")
    ratios = {}
    for case in bench.cases():
        ours, bare = bench.solve(*case.arguments(), *FAST), bench.solve(*case.arguments(), *FAST, "--no-check")
        if ours.answered and ours.document.get("evidence") != "proof":
            bench.fail(f"the answer on {case.name} rests on no proof")
        if ours.answered and bare.answered:
            ratios[case.label] = ours.seconds / bare.seconds
        row(case.label, ours.time_text(), bare.time_text(), ratio(ours, bare))
    sentence(summary(ratios, worst_is_largest=True))


def verify(bench: Bench) -> None:
    table("`verify` of a proof, beside the release's `verify` of its certificate", "case", "ε", "proof", "time",
          "memory", "certificate", "time", "memory", "speed-up", "memory ratio")
    games: list[tuple[str, list[object], str]] = []
    if bench.wants("grid", 1024):
        games.append((grid_label("grid", 32, 3), bench.grid("grid", 32, 3), "1/100"))
    largest = sorted(bench.cases(), key=lambda case: case.states)[-1:]
    games += [(case.label, case.arguments(), "1e-4") for case in largest]
    for label, model, epsilon in games:
        cells, runs = [], []
        for by_release, option in ((False, "--proof"), (True, "--certificate")):
            path = bench.scratch / option.lstrip("-")
            # Making the file is not what is measured, so it runs once, and the release gets our time limit.
            solved = bench.once(str(bench.release) if by_release else bench.program,
                                ["solve", *model, *FAST, "--epsilon", epsilon, option, path], bench.time_limit)
            if solved.answered:
                runs.append(bench.verify(model, path, by_release))
            cells += [size_text(path), *runs[-1].cells()] if solved.answered else [solved.time_text(), "", ""]
        ratios = [ratio(runs[1], runs[0]), ratio(runs[0], runs[1], of_memory=True)] if len(runs) == 2 else ["", ""]
        row(label, epsilon, *cells, *ratios)


def checker(bench: Bench) -> None:
    table("`mobvi-check` beside the kernel, on proofs to 1/1000", "case", "proof", "`mobvi verify`", "memory",
          "`mobvi-check`", "memory", "ratio")
    ratios = {}
    path = bench.scratch / "proof"
    for case in bench.cases():
        solved = bench.once(bench.program, ["solve", *case.arguments(), *FAST, "--proof", path], bench.time_limit)
        if not solved.answered:
            row(case.label, solved.time_text(), *[""] * 5)
            continue
        kernel = bench.verify(case.arguments(), path)
        extracted = bench.repeated(lambda: timing.run([bench.checker, path], bench.time_limit))
        if extracted.end is End.FAILED:
            bench.fail(f"mobvi-check refuses the proof for {case.name}:\n{extracted.output}{extracted.errors}")
        if kernel.answered and extracted.answered:
            ratios[case.label] = extracted.seconds / kernel.seconds
        row(case.label, size_text(path), *kernel.cells(), *extracted.cells(), ratio(extracted, kernel))
    sentence(summary(ratios, worst_is_largest=True))


def middle(lower: dict[str, Any]) -> str:
    """Where the ray through the mean of the vertices leaves the set, less a thousandth, in six decimals."""
    vertices = [[Fraction(x) for x in vertex] for vertex in lower["vertices"]]
    ray = [sum(column, Fraction(0)) for column in zip(*vertices)]
    heights = [(sum((Fraction(a) * x for a, x in zip(facet["normal"], ray)), Fraction(0)), Fraction(facet["bound"]))
               for facet in lower["facets"]]
    length = min((bound / height for height, bound in heights if height > 0), default=Fraction(0))
    return ",".join(f"{math.floor(x * length * 999_000) / 1e6:.6f}" for x in ray)


def strategies(bench: Bench) -> None:
    table("A strategy for the middle of each frontier", "case", "point", "solve and write", "nodes", "size", "verify")
    path = bench.scratch / "strategy.json"
    for case in bench.cases():
        path.unlink(missing_ok=True)
        frontier = bench.once(bench.program, ["solve", *case.arguments()], bench.time_limit)
        if not frontier.answered:
            row(case.label, "", frontier.time_text(), "", "", "")
            continue
        point = middle(frontier.document["lower"])
        solved = bench.solve(*case.arguments(), "--at", point, "--strategy", path)
        cells = ["no strategy", "", ""]
        if path.exists():
            nodes = path.read_text().count('"moves"')
            cells = [f"{nodes:,}", size_text(path), bench.verify(case.arguments(), path).time_text()]
        elif solved.answered:
            bench.fail(f"there is no strategy for the achievable point {point} of {case.name}")
        row(case.label, f"({point.replace(',', ', ')})", solved.time_text(), *cells)
