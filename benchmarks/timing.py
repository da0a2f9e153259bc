"""Whole runs of a program, by the clock and with their peak memory."""

import os
import signal
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

from report import ratio_text, seconds_text

Words = Sequence[object]


class End(Enum):
    ANSWERED = "answered"
    CAPPED = "capped"
    UNDECIDED = "undecided"
    FAILED = "failed"


@dataclass
class Run:
    seconds: float
    megabytes: float
    end: End
    status: int = 0
    output: str = ""
    errors: str = ""
    document: dict[str, Any] = field(default_factory=dict)
    remark: str = ""

    @property
    def answered(self) -> bool:
        return self.end is End.ANSWERED

    def time_text(self) -> str:
        if self.end is End.FAILED:
            return "failed"
        text = seconds_text(self.seconds)
        if self.end is End.CAPPED:
            text = f"no answer in {text}"
        return text + (f" ({self.remark})" if self.remark else "")

    def memory_text(self) -> str:
        return "" if self.end is End.FAILED else f"{self.megabytes:,.0f} MB"

    def cells(self) -> list[str]:
        return [self.time_text(), self.memory_text()]


def ratio(first: Run, second: Run, of_memory: bool = False) -> str:
    """The first over the second. A capped run would have needed more, so it gives a bound."""
    bound = {(End.ANSWERED, End.ANSWERED): "", (End.CAPPED, End.ANSWERED): "at least ",
             (End.ANSWERED, End.CAPPED): "at most "}.get((first.end, second.end))
    if bound is None:
        return ""
    return bound + ratio_text(first.megabytes / second.megabytes if of_memory else first.seconds / second.seconds)


def run(words: Words, limit: float) -> Run:
    """Ends the program after `limit` seconds, with all that it has started."""
    with (tempfile.NamedTemporaryFile("r") as usage, tempfile.TemporaryFile("w+", errors="replace") as output,
          tempfile.TemporaryFile("w+", errors="replace") as errors):
        # A child of this process would inherit its peak memory, so GNU time starts the program.
        command = ["time", "--quiet", "--format=%M", f"--output={usage.name}",
                   "timeout", "--foreground", "--signal=KILL", str(limit), *map(str, words)]
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=errors,
                                   start_new_session=True)
        try:
            status = process.wait()
            seconds = time.perf_counter() - start
        finally:
            # PRISM's launcher is a script, which would leave the Java process behind.
            try:
                os.killpg(process.pid, signal.SIGKILL)
            except ProcessLookupError:
                pass
        end = End.ANSWERED if status == 0 else End.CAPPED if seconds >= limit else End.FAILED
        output.seek(0)
        errors.seek(0)
        return Run(seconds, int(usage.read()) * 1024 / 1e6, end, status, output.read(), errors.read())
