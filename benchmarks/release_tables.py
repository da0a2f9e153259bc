"""The fast engine beside an earlier mobvi: on hard models, and on those that both solve."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import families
import peer
from bench import FAST, Bench, constants
from family_tables import grid_label
from report import row, sentence, summary, table
from timing import End, Run, ratio

CONSENSUS = peer.reachability(['"finished"&"all_coins_equal_1"', '"finished"&!"agree"'])


@dataclass
class Instance:
    label: str
    states: int
    epsilon: str
    # Called only if the row is wanted, since writing a model takes time.
    arguments: Callable[[], list[object]]
    by_prism: Callable[[], Run] | None = None


def find(folder: Path | None, name: str) -> list[Path]:
    return sorted(folder.rglob(name))[:1] if folder else []


def with_property(model: Path, values: str, text: str) -> Callable[[], list[object]]:
    return lambda: [model, *constants(values), *(["--property", text] if text else [])]


def grid(bench: Bench, family: str, side: int, objectives: int, epsilon: str) -> Instance:
    return Instance(grid_label(family, side, objectives), side * side, epsilon,
                    partial(bench.grid, family, side, objectives))


def hard_instances(bench: Bench) -> Iterator[Instance]:
    for model in find(bench.corpus, "coin2.nm"):
        for k, states in ((16, 2064), (64, 8208)):
            yield Instance(f"`coin2`, K={k}", states, "1/1000", with_property(model, f"K={k}", CONSENSUS),
                           partial(peer.query, bench, model, f"K={k}", CONSENSUS))
    for model in find(bench.queries, "consensus.4.prism"):
        yield Instance("`coin4`, K=4", 43136, "1/1000", with_property(model, "K=4", CONSENSUS))
    for objectives, epsilon in ((2, "1/100"), (2, "1/1000"), (3, "1/100")):
        yield grid(bench, "slip", 32, objectives, epsilon)
    for model in find(bench.faults, "slow-chain.prism"):
        for n in (20, 100):
            yield Instance(f"`slow-chain`, N={n}", 2 * n + 1, "1e-6", with_property(model, f"N={n}", "P=? [F x=0]"))
    for model in find(bench.faults, "twelve.json"):
        yield Instance("`twelve`", 13, "1/1000", with_property(model, "", ""))
    for least in families.FIELD_THRESHOLDS:
        text = "multi(" + ", ".join(f'P>={least} [F "t{i + 1}"]' for i in range(12)) + ")"
        yield Instance(f"`field`, 10,000 cells, 12 thresholds of {least}", 10013, "1/1000",
                       with_property(bench.field_mdp(100, 12), "", text))


def lingering(bench: Bench) -> None:
    table("Long lingering and many objectives, with the proof checked", "case", "ε", "time", "memory",
          *(["release", "ratio"] if bench.release else []), *(["PRISM", "ratio"] if bench.prism_games else []))
    for instance in hard_instances(bench):
        if not bench.wants(instance.label, instance.states):
            continue
        arguments = [*instance.arguments(), *FAST, "--epsilon", instance.epsilon]
        ours = bench.solve(*arguments)
        others: list[Run | None] = [bench.solve(*arguments, by_release=True)] if bench.release else []
        if bench.prism_games:
            others.append(instance.by_prism() if instance.by_prism else None)
            if others[-1] and others[-1].end is End.FAILED:
                bench.fail(f"PRISM gave no result for {instance.label}:\n{others[-1].output[-2000:]}")
        cells = [cell for other in others for cell in ([other.time_text(), ratio(other, ours)] if other else ["", ""])]
        # A numerical query has an answer too, which is always true.
        answer = {True: ": true", False: ": false"}.get(ours.document.get("answer", ""), "")
        row(instance.label + ("" if ours.document.get("value") else answer), instance.epsilon, *ours.cells(), *cells)


def release(bench: Bench) -> None:
    table("The fast engine unchecked, beside the release", "case", "ε", "time", "release", "time over the release's")
    instances = [Instance(case.label, case.states, "1/1000", case.arguments) for case in bench.cases()]
    # The large ones of `slip` are in the table `lingering`.
    instances += [grid(bench, *spec) for spec in families.INSTANCES if spec[:2] != ("slip", 32)]
    instances += [grid(bench, "decay", side, 2, "1/1000") for side in families.DECAY_SIDES]
    ratios = {}
    for instance in [*instances, Instance("`loop`", 4, "1/1000", bench.loop)]:
        if not bench.wants(instance.label, instance.states):
            continue
        arguments = [*instance.arguments(), *FAST, "--epsilon", instance.epsilon]
        ours, theirs = bench.solve(*arguments, "--no-check"), bench.solve(*arguments, by_release=True)
        if ours.answered and theirs.answered:
            ratios[instance.label] = ours.seconds / theirs.seconds
        row(instance.label, instance.epsilon, ours.time_text(), theirs.time_text(), ratio(ours, theirs))
    sentence(summary(ratios, worst_is_largest=True))
