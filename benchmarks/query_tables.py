"""Published queries, beside PRISM and PRISM-games."""

import json
import re
from collections import Counter
from pathlib import Path

import peer
from bench import Bench, constants
from report import row, sentence, summary, table
from timing import End, ratio

# Storm's reward bounds and T, and R [F goal] among several objectives. Asking would only cost a start of Java.
BEYOND_PRISM = re.compile(r"[FUC]\s*\^?\s*\{|\bT(min|max|[<>=])|multi\s*\(.*\bR[^\[]*\[\s*F")


def queries(bench: Bench) -> None:
    table("Whole runs on the queries that PRISM or PRISM-games answers, with our proof checked", "query", "states",
          "time", "peer", "ratio")
    folder = Path(str(bench.queries))
    wanted = [case for case in json.loads((folder / "queries.json").read_text())
              if bench.wants(case["id"], case["states"])]
    ratios = {}
    left_out: Counter[str] = Counter()
    unanswered = []
    for case in wanted[::bench.every]:
        model, label = folder / case["model"], f"`{case['id']}`"
        if case["options"] or BEYOND_PRISM.search(case["property"]):
            left_out["are not in its language"] += 1
            continue
        theirs = peer.query(bench, model, case["constants"], case["property"])
        if theirs.end is End.FAILED:
            left_out["end in an error"] += 1
            continue
        ours = bench.solve(model, *constants(case["constants"]), "--property", case["property"])
        if not theirs.answered:
            left_out[f"take it over {bench.peer_time:g} s"] += 1
        elif ours.answered:
            ratios[label] = theirs.seconds / ours.seconds
        else:
            unanswered.append(label)
        row(label, f"{case['states']:,}" if case["states"] else "", ours.time_text(), theirs.time_text(),
            ratio(theirs, ours))
    sentence(summary(ratios, worst_is_largest=False))
    if unanswered:
        sentence(f"That leaves out {len(unanswered)} that the peer answers and we do not: {', '.join(unanswered)}.")
    if left_out:
        reasons = ", ".join(f"{count} {reason}" for reason, count in left_out.items())
        sentence(f"Of {len(wanted[::bench.every])} queries, the peer does not answer {left_out.total()}: {reasons}.")
