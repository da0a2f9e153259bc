"""Solving the corpus, beside PRISM-games."""

import peer
from bench import FAST, Bench, size_text
from report import ratio_text, row, table
from timing import ratio


def corpus(bench: Bench) -> None:
    theirs = (["PRISM-games in this run", "ratio", "its checking alone", "ratio"] if bench.prism_games
              else ["PRISM-games, `peer_seconds`", "ratio"])
    table("The corpus with no option, to 1/1000", "case", "states", "objectives", "engine", "time", "memory", *theirs)
    for case in bench.cases():
        ours = bench.solve(*case.arguments())
        if bench.prism_games:
            whole = peer.frontier(bench, case)
            checking = peer.checking_time(whole)
            cells = [whole.time_text(), ratio(whole, ours)]
            cells += [f"{checking.seconds:.3g} s", ratio(checking, ours)] if whole.answered else ["", ""]
        elif case.peer_seconds is None:
            cells = ["no answer", ""]
        else:
            cells = [f"{case.peer_seconds:g} s", ratio_text(case.peer_seconds / ours.seconds) if ours.answered else ""]
        row(case.label, f"{case.states:,}", len(case.targets), ours.document.get("engine", ""), *ours.cells(), *cells)


def reference(bench: Bench) -> None:
    table("The reference with checks, to the exact frontier", "case", "iterations", "time", "memory")
    for case in bench.cases():
        if case.acyclic:
            ours = bench.solve(*case.acyclic, "--engine", "reference", "--epsilon", "0")
            row(case.label, ours.document.get("iterations", ""), *ours.cells())


def certificate_row(bench: Bench, label: object, model: list[object], epsilon: str) -> None:
    path = bench.scratch / "certificate.json"
    path.unlink(missing_ok=True)
    solved = bench.solve(*model, *FAST, "--epsilon", epsilon, "--certificate", path)
    row(label, solved.time_text(), size_text(path), *(bench.verify(model, path).cells() if path.exists() else ["", ""]))


def certificates(bench: Bench) -> None:
    table("Certificates for the corpus, to 1e-4", "case", "solve and write", "size", "verify", "its memory")
    for case in bench.cases():
        certificate_row(bench, case.label, case.arguments(), "1e-4")
