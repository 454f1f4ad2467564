"""Starts worker processes. It imports little, so that one can be loading while this process still is."""

import gc
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from tempfile import TemporaryDirectory

WORKER_COMMAND = [sys.executable, "-P", "-m", "resolgen.batch.worker"]
_ALLOCATIONS_BETWEEN_COLLECTIONS = 400_000


class Process:
    def __init__(self, *arguments: str) -> None:
        # A process that is killed cannot remove its temporary files, so they go in a folder that this one removes.
        self._scratch = TemporaryDirectory(prefix="resolgen-", ignore_cleanup_errors=True)
        # In a group of its own, so that Ctrl-C reaches only the parent, which then ends it.
        self._child = subprocess.Popen(
            [*WORKER_COMMAND, *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "TMPDIR": self._scratch.name, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        assert self._child.stdin
        assert self._child.stdout
        self.requests, self.replies = self._child.stdin, self._child.stdout

    def stop(self) -> None:
        self._child.kill()
        with suppress(OSError), self._child:
            self._child.wait()
        self._scratch.cleanup()


_started_early: list[Process] = []


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def collect_seldom() -> None:
    """Loading an engine and laying out a case make many objects and little garbage; one case needs no collection."""
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS, 2, 2)


@contextmanager
def head_start(engine: str | None) -> Iterator[None]:
    """Meanwhile, the first worker that is asked for has already been loading that PDF engine."""
    if cores() > 1:
        with suppress(OSError):
            _started_early.append(Process(engine or ""))
    try:
        yield
    finally:
        while _started_early:
            _started_early.pop().stop()


def has_head_start() -> bool:
    return bool(_started_early)


def start() -> Process:
    with suppress(IndexError):
        return _started_early.pop()
    return Process()
