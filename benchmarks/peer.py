"""Runs of the real PRISM-games, which is also PRISM."""

import re
from dataclasses import replace
from pathlib import Path

import timing
from bench import Bench, Case
from timing import End, Run, Words


def run(bench: Bench, arguments: Words) -> Run:
    """One whole run. It reports errors with the exit status 0, so only a result counts as an answer."""
    done = timing.run([bench.prism_games, *arguments], bench.peer_time)
    if done.answered and not re.search(r"^(Result( \(.*\))?: |Resulting Pareto set)", done.output, re.MULTILINE):
        done.end = End.FAILED
    return done


def checking_time(whole: Run) -> Run:
    """By the peer's own figure, which leaves out starting Java and building the model."""
    found = re.search(r"Time for model checking: ([\d.]+(?:E-\d+)?) seconds", whole.output)
    return replace(whole, seconds=float(found[1])) if found and whole.answered else whole


def query(bench: Bench, model: Path, constants: str, text: str) -> Run:
    """A query in mobvi's terms, at the peer's default precision."""
    options = ["-const", constants] if constants else []
    frontier = re.fullmatch(r"(<<.*?>>)\s*multi\s*\((.*)\)", text)
    if frontier:
        # On a game it has no multi, and draws the frontier of a conjunction whatever the thresholds are.
        parts = frontier[2].replace("max=?", ">=0").replace("min=?", "<=0")
        conjunction = re.sub(r"\]\s*,", "] &", parts)
        text, options = f"{frontier[1]} ({conjunction})", [*options, "-pareto"]
    # With its default of 10,000 iterations PRISM gives up wherever the play lingers.
    return run(bench, [model, "-pf", text, "-maxiters", 10**9, *options])


def reachability(targets: list[str]) -> str:
    parts = ", ".join(f"Pmax=? [F {target}]" for target in targets)
    return f"multi({parts})" if len(targets) > 1 else parts


def frontier(bench: Bench, case: Case) -> Run:
    """An MDP goes through PRISM's own multi, which draws two objectives. The rest needs the game engine."""
    if not case.maximizers and len(case.targets) <= 2:
        labels = re.findall(r'label\s+"(\w+)"', case.model.read_text())
        targets = [f'"{target}"' if target in labels else f"({target})" for target in case.targets]
        done = query(bench, case.model, case.constants, reachability(targets))
    else:
        stem = bench.scratch / case.name
        bench.once(bench.program, ["convert", *case.arguments(), "--to", "prism-games-rewards", "--output", stem],
                   max(bench.time_limit, 60))
        done = run(bench, ["-importmodel", f"{stem}.all", f"{stem}.props", "-pareto"])
    if done.end is End.FAILED:
        bench.fail(f"PRISM-games gave no Pareto set for {case.name}:\n{(done.output + done.errors)[-2000:]}")
    return done
