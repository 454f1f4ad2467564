"""Times whole processes, and reads their peak memory from the system (Linux and macOS)."""

import os
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]

# An install has compiled bytecode; without it every start would be timed with a compilation.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

RESOLGEN: Command = (sys.executable, "-m", "resolgen")


@dataclass(frozen=True)
class Measure:
    seconds: float
    megabytes: float
    """Peak resident memory of the largest process, workers included."""


def measure(*commands: Command) -> Measure:
    """Runs the commands at the same time, and waits for them all."""
    start = time.perf_counter()
    running = [subprocess.Popen(each, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) for each in commands]
    peak = 0
    for process in running:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            raise SystemExit(f"failed: {process.args!r}")
        peak = max(peak, usage.ru_maxrss)
    return Measure(time.perf_counter() - start, peak / (1024**2 if sys.platform == "darwin" else 1024))
