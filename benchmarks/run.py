#!/usr/bin/env python3
"""Times mobvi on public models and on scalable games, and prints Markdown tables (docs/benchmarks.md)."""

import argparse
import math
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import corpus_tables
import family_tables
import proof_tables
import query_tables
import release_tables
from bench import Bench

# Each with the options that it cannot do without.
TABLES: dict[str, tuple[Callable[[Bench], None], list[str]]] = {
    "corpus": (corpus_tables.corpus, ["corpus"]),
    "reference": (corpus_tables.reference, ["corpus"]),
    "certificates": (corpus_tables.certificates, ["corpus"]),
    "checked": (proof_tables.checked, ["corpus"]),
    "verify": (proof_tables.verify, ["release"]),
    "checker": (proof_tables.checker, ["corpus", "checker"]),
    "strategies": (proof_tables.strategies, ["corpus"]),
    "families": (family_tables.families, []),
    "scaling": (family_tables.scaling, []),
    "mdp-scaling": (family_tables.mdp_scaling, []),
    "threads": (family_tables.threads, []),
    "verification": (family_tables.verification, []),
    "lingering": (release_tables.lingering, []),
    "release": (release_tables.release, ["release"]),
    "queries": (query_tables.queries, ["queries", "prism_games"]),
}


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ValueError(text)
    return float(text)


def count(text: str) -> int:
    return int(positive(str(int(text))))


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("program", help="the mobvi executable")
    add("--only", action="append", choices=TABLES, metavar="TABLE",
        help=f"one of {', '.join(TABLES)}; may be repeated (default: all that the other options allow)")
    add("--corpus", type=Path, metavar="FOLDER", help="with a cases.json")
    add("--queries", type=Path, metavar="FOLDER", help="with a queries.json")
    add("--faults", type=Path, metavar="FOLDER", help="with slow-chain.prism and twelve.json")
    add("--prism-games", metavar="PROGRAM", help="time this `prism` too")
    add("--release", metavar="PROGRAM", help="time this earlier mobvi too")
    add("--checker", metavar="PROGRAM", help="time this mobvi-check too")
    add("--time-limit", type=positive, default=120, metavar="SECONDS", help="for each of our runs (default: 120)")
    add("--peer-time", type=positive, metavar="SECONDS", help="for each run of `prism` (default: --time-limit)")
    add("--release-time", type=positive, metavar="SECONDS", help="for each run of the release (default: --time-limit)")
    add("--repeats", type=count, default=5, metavar="N", help="the most runs for a median (default: 5)")
    add("--max-states", type=count, default=math.inf, metavar="N", help="leave out larger models")
    add("--match", action="append", default=[], metavar="TEXT", help="only cases with this in their name; repeatable")
    add("--every", type=count, default=1, metavar="N", help="only every N-th of the queries")
    return parser


def main() -> int:
    parser = make_parser()
    options = vars(parser.parse_args())
    missing = {name: [need for need in needs if not options[need]] for name, (_, needs) in TABLES.items()}
    chosen = options.pop("only") or [name for name in TABLES if not missing[name]]
    for name in chosen:
        if missing[name]:
            parser.error(f"the table {name} needs --{missing[name][0].replace('_', '-')}")
    for cap in ("peer_time", "release_time"):
        options[cap] = options[cap] or options["time_limit"]
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    try:
        with tempfile.TemporaryDirectory() as scratch:
            bench = Bench(**options, scratch=Path(scratch))
            for name in chosen:
                TABLES[name][0](bench)
    except OSError as error:
        sys.exit(str(error))
    return 1 if bench.failures else 0


if __name__ == "__main__":
    sys.exit(main())
