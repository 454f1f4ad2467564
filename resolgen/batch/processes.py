"""Starts worker processes. It imports little, so that one can be loading while this process still is."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

WORKER_COMMAND = [sys.executable, "-P", "-m", "resolgen.batch.worker"]

_started_early: list["subprocess.Popen[bytes]"] = []


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def head_start(engine: str | None) -> Iterator[None]:
    """Meanwhile, the first worker that is asked for has already been loading that PDF engine."""
    if cores() > 1:
        with suppress(OSError):
            _started_early.append(_spawn(engine or ""))
    try:
        yield
    finally:
        while _started_early:
            stop(_started_early.pop())


def has_head_start() -> bool:
    return bool(_started_early)


def start() -> "subprocess.Popen[bytes]":
    with suppress(IndexError):
        return _started_early.pop()
    return _spawn()


def stop(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    with suppress(OSError), process:
        process.wait()


def _spawn(*arguments: str) -> "subprocess.Popen[bytes]":
    # In a group of its own, so that Ctrl-C reaches only the parent, which then ends it.
    return subprocess.Popen(
        [*WORKER_COMMAND, *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        # The workers already fill the cores, so Typst's own threads would only get in each other's way.
        env={**os.environ, "RAYON_NUM_THREADS": "1", "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )
