"""Starts worker processes."""

import gc
import os
import subprocess
import sys
from contextlib import suppress
from tempfile import TemporaryDirectory

WORKER_COMMAND = [sys.executable, "-P", "-m", "resolgen.batch.worker"]
_ALLOCATIONS_BETWEEN_COLLECTIONS = 400_000


class Process:
    def __init__(self) -> None:
        # A process that is killed cannot remove its temporary files, so they go in a folder that this one removes.
        self._scratch = TemporaryDirectory(prefix="resolgen-", ignore_cleanup_errors=True)
        # In a group of its own, so that Ctrl-C reaches only the parent, which then ends it.
        self._child = subprocess.Popen(
            WORKER_COMMAND,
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


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def collect_seldom() -> None:
    """Loading an engine and laying out a case make many objects and little garbage; one case needs no collection."""
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS, 2, 2)
