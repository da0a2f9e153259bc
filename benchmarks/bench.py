"""What every table needs: the options, and measured runs of mobvi."""

import json
import statistics
import sys
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path

import families
import timing
from timing import End, Run, Words

FAST = ["--engine", "fast"]


@dataclass(frozen=True)
class Case:
    """An entry of a corpus's cases.json."""

    name: str
    model: Path
    constants: str
    maximizers: str
    targets: list[str]
    states: int
    # The explicit files with their options, if the case has an exact frontier.
    acyclic: list[object] | None
    peer_seconds: float | None

    @property
    def label(self) -> str:
        return f"`{self.name}`"

    def arguments(self) -> list[object]:
        return [self.model, *(f"--target={target}" for target in self.targets), *constants(self.constants),
                *(["--maximizer", self.maximizers] if self.maximizers else [])]


def constants(text: str) -> list[str]:
    return ["--const", text] if text else []


def read_corpus(folder: Path) -> list[Case]:
    cases = []
    for name, case in json.loads((folder / "cases.json").read_text()).items():
        acyclic = None
        if "vertices" in case and case.get("explicit"):
            acyclic = [folder / name / case["explicit"], *(f"--target=t{i + 1}" for i in range(len(case["targets"]))),
                       "--maximizer", ",".join(map(str, case["maximizer_indices"]))]
        cases.append(Case(name, folder / name / case["model"], case["constants"], case["maximizers"],
                          case["targets"], case["states"], acyclic, case.get("peer_seconds")))
    return cases


@dataclass
class Bench:
    program: str
    release: str | None
    checker: str | None
    prism_games: str | None
    corpus: Path | None
    faults: Path | None
    queries: Path | None
    time_limit: float
    release_time: float
    peer_time: float
    repeats: int
    max_states: float
    match: list[str]
    every: int
    scratch: Path
    failures: list[str] = field(default_factory=list)

    def wants(self, label: str, states: int) -> bool:
        return states <= self.max_states and (not self.match or any(text in label for text in self.match))

    def cases(self) -> list[Case]:
        cases = read_corpus(self.corpus) if self.corpus else []
        return [case for case in cases if self.wants(case.name, case.states)]

    def fail(self, message: str) -> None:
        """The other rows still run, and the exit status tells."""
        self.failures.append(message)
        print(message, file=sys.stderr, flush=True)

    def repeated(self, once: Callable[[], Run]) -> Run:
        """The median of --repeats runs, or of as many as start within five seconds."""
        runs = [once()]
        while runs[-1].answered and len(runs) < self.repeats and sum(run.seconds for run in runs) < 5:
            runs.append(once())
        if not runs[-1].answered:
            return runs[-1]
        return replace(runs[0], seconds=statistics.median(run.seconds for run in runs),
                       megabytes=max(run.megabytes for run in runs))

    def once(self, program: str, arguments: Words, limit: float) -> Run:
        run = timing.run([program, *arguments, "--json"], limit)
        if run.status in (0, 3) and run.output:
            run.document = json.loads(run.output)
        if run.status == 3:
            run.end = End.CAPPED if run.document.get("status", "time-limit") == "time-limit" else End.UNDECIDED
            gap = run.document.get("gap")
            remarks = ["undecided"] if run.end is End.UNDECIDED else []
            remarks += [] if gap is None else ["gap " + ("inf" if gap == "inf" else f"{float(Fraction(gap)):.2g}")]
            run.remark = ", ".join(remarks)
        if run.end is End.FAILED:
            self.fail(f"{program} {' '.join(map(str, arguments))} failed:\n{run.errors or run.output}")
        return run

    def measure(self, arguments: Words, by_release: bool = False) -> Run:
        program, limit = (str(self.release), self.release_time) if by_release else (self.program, self.time_limit)
        if arguments[0] == "solve":
            # It stops by itself and tells its gap, so the hard limit only catches a hang.
            arguments, limit = [*arguments, "--time-limit", limit], 2 * limit + 10
        return self.repeated(lambda: self.once(program, arguments, limit))

    def solve(self, *arguments: object, by_release: bool = False) -> Run:
        return self.measure(["solve", *arguments], by_release)

    def verify(self, model: Words, file: Path, by_release: bool = False) -> Run:
        return self.measure(["verify", model[0], file, *model[1:]], by_release)

    def grid(self, family: str, side: int, objectives: int) -> list[object]:
        """The arguments that name a game of families.py, which is written on first use."""
        path = self.scratch / f"{family}-{side}-{objectives}.tra"
        if not path.exists():
            families.write_grid(path, side, objectives, family)
        return families.model_arguments(path, objectives)

    def loop(self) -> list[object]:
        families.write_loop(self.scratch / "loop.tra")
        return families.model_arguments(self.scratch / "loop.tra", 2)

    def field_mdp(self, side: int, objectives: int) -> Path:
        path = self.scratch / f"field-{side}-{objectives}.prism"
        families.write_field(path, side, objectives)
        return path


def size_text(path: Path) -> str:
    return f"{path.stat().st_size / 1e6:.2f} MB" if path.exists() else ""
