"""Solving our own scalable games."""

import os
from collections.abc import Callable, Iterable

import families as games
from bench import FAST, Bench
from corpus_tables import certificate_row
from report import row, table
from timing import Run, ratio


def grid_label(family: str, side: int, objectives: int) -> str:
    return f"`{family}`, {side * side:,} cells, {objectives} objectives"


def families(bench: Bench) -> None:
    table("Our own families", "family", "cells", "objectives", "ε", "time", "memory")
    for family, side, objectives, epsilon in games.INSTANCES:
        if bench.wants(family, side * side):
            row(f"`{family}`", f"{side * side:,}", objectives, epsilon,
                *bench.solve(*bench.grid(family, side, objectives), *FAST, "--epsilon", epsilon).cells())
    if bench.wants("loop", 4):
        row("`loop`", "", 2, "1/1000", *bench.solve(*bench.loop(), *FAST).cells())


def tenfold(bench: Bench, family: str, sides: Iterable[int], solve: Callable[[int], Run]) -> None:
    table(f"Ten times the states, on `{family}`", "cells", "time", "memory", "time ratio", "memory ratio")
    last: Run | None = None
    for side in sides:
        if bench.wants(family, side * side):
            ours = solve(side)
            ratios = [ratio(ours, last), ratio(ours, last, of_memory=True)] if last else ["", ""]
            row(f"{side * side:,}", *ours.cells(), *ratios)
            last = ours


def scaling(bench: Bench) -> None:
    tenfold(bench, "decay", games.DECAY_SIDES, lambda side: bench.solve(*bench.grid("decay", side, 2), *FAST))


def mdp_scaling(bench: Bench) -> None:
    tenfold(bench, "field", (100, 316, 1000),
            lambda side: bench.solve(bench.field_mdp(side, 2), "--target=t1", "--target=t2", *FAST))


def threads(bench: Bench) -> None:
    table("Threads", "game", "1 thread", f"{os.cpu_count()} threads", "speed-up")
    for family, side, objectives, epsilon in (("decay", 320, 2, "1/1000"), ("decay", 32, 3, "1/100")):
        if not bench.wants(family, side * side):
            continue
        model = [*bench.grid(family, side, objectives), *FAST, "--epsilon", epsilon]
        one, every = (bench.solve(*model, "--threads", count) for count in (1, os.cpu_count()))
        if one.answered and every.answered and one.document != every.document:
            bench.fail(f"the result on {family} depends on the number of threads")
        row(grid_label(family, side, objectives), one.time_text(), every.time_text(), ratio(one, every))


def verification(bench: Bench) -> None:
    table("A certificate for `grid` with 1,024 cells, to 1/100", "objectives", "solve and write", "size", "verify",
          "its memory")
    for objectives in (2, 3) if bench.wants("grid", 1024) else ():
        certificate_row(bench, objectives, bench.grid("grid", 32, objectives), "1/100")
