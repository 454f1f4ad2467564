"""Runs jobs in worker processes. One that dies costs only the job it held, which a standard pool cannot promise."""

import os
import pickle
import subprocess
import sys
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from queue import SimpleQueue
from tempfile import TemporaryDirectory
from threading import Lock

from resolgen.batch import job
from resolgen.batch.job import Job, Options, Result
from resolgen.codes import Fault
from resolgen.files import DISK_FULL, unwritable
from resolgen.findings import Finding

# WeasyPrint keeps about half a megabyte of every document, so a worker is replaced before that adds up.
JOBS_PER_PROCESS = 250
WORKER_COMMAND = [sys.executable, "-P", "-m", "resolgen.batch.worker"]


def run_all(jobs: Sequence[Job], options: Options) -> Generator[tuple[Job, Result], None, None]:
    """Each result as it comes. Closing the iterator, as Ctrl-C does, kills the workers."""
    if len(jobs) <= 1:
        yield from ((each, job.run(each, options)) for each in jobs)
        return
    workers = [_Worker(options) for _ in range(min(options.jobs or cores(), len(jobs)))]
    idle: SimpleQueue[_Worker] = SimpleQueue()
    for worker in workers:
        idle.put(worker)

    def run(each: Job) -> tuple[Job, Result]:
        worker = idle.get()
        try:
            return each, worker.run(each)
        finally:
            idle.put(worker)

    threads = ThreadPoolExecutor(len(workers))
    try:
        # No list of the futures is kept, so that each result is freed once it is written.
        for future in as_completed(threads.submit(run, each) for each in jobs):
            yield future.result()
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        for worker in workers:
            worker.dismiss()
        threads.shutdown()


class _Process:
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


class _Worker:
    """A process, started when first needed and again after it dies."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self.process: _Process | None = None
        self.jobs_done = 0
        self.dismissed = False
        self.lock = Lock()

    def run(self, each: Job) -> Result:
        try:
            with self.lock:
                if self.dismissed:
                    raise EOFError
                messages = [each] if self.process else [self.options, each]
                self.process = process = self.process or _Process()
            process.requests.write(b"".join(map(pickle.dumps, messages)))
            process.requests.flush()
            result: Result = pickle.load(process.replies)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError) as error:
            self.stop()
            if isinstance(error, OSError) and error.errno in DISK_FULL:
                return {}, unwritable(each.case.origin.path, error).findings
            message = "El proceso que generaba este caso terminó de forma inesperada."
            remedy = "Repita la orden; si falta memoria, añada «--jobs 1»."
            return {}, (Finding(Fault.INTERNAL, message, remedy, each.case.origin.path),)
        self.jobs_done += 1
        if self.jobs_done % JOBS_PER_PROCESS == 0:
            self.stop()
        return result

    def dismiss(self) -> None:
        self.dismissed = True
        self.stop()

    def stop(self) -> None:
        with self.lock:
            process, self.process = self.process, None
        if process:
            process.stop()
