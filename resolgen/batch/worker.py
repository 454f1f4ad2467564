"""A worker process: reads the options and then one job after another, until its input is closed."""

import gc
import os
import pickle
import sys

from resolgen.batch import job

_ALLOCATIONS_BETWEEN_COLLECTIONS = 400_000


def collect_seldom() -> None:
    """Loading an engine and laying out a case make many objects and little garbage; one case needs no collection."""
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS, 2, 2)


def tune_process() -> None:
    collect_seldom()
    # The workers already fill the cores, so Typst's own threads would only get in each other's way.
    os.environ["RAYON_NUM_THREADS"] = "1"


def main() -> None:
    requests, replies = sys.stdin.buffer, os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    # Whatever a library prints must not end up among the replies.
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    tune_process()
    options = pickle.load(requests)
    while requests.peek(1):  # type: ignore[union-attr,attr-defined,unused-ignore]
        pickle.dump(job.run(pickle.load(requests), options), replies)
        replies.flush()
        # Word's trees are cycles that hold much memory in few objects, so counting allocations would not free them.
        gc.collect(1)


if __name__ == "__main__":
    main()
