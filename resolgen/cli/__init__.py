"""The command line: a thin front, in Spanish. Each command imports what it needs when it runs."""

import gc
import os
import signal
import sys
from collections.abc import Callable, Sequence
from typing import NoReturn

import typer

from resolgen.cli import console
from resolgen.cli.commands import app
from resolgen.cli.usage import explain_misuse
from resolgen.findings import ResolgenError, unexpected

_FAILED, _MISUSED, _INTERRUPTED = 1, 2, 130
_ALLOCATIONS_BETWEEN_COLLECTIONS = 50_000


def main() -> NoReturn:
    start(lambda: _dispatch(sys.argv[1:]))


def start(work: Callable[[], int | None]) -> NoReturn:
    """Runs `work` as the whole of this process."""
    console.prepare_streams()
    # Closing the console ends the run as Ctrl-C does, unless `nohup` has asked otherwise.
    for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
        if (number := getattr(signal, name, None)) and signal.getsignal(number) is not signal.SIG_IGN:
            signal.signal(number, signal.default_int_handler)
    # Start-up makes many objects and no garbage, and at the end there is no need to collect any.
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    status = _status_of(work)
    gc.freeze()
    sys.exit(status)


def run(arguments: Sequence[str]) -> int:
    """The exit status."""
    return _status_of(lambda: _dispatch(arguments))


def _dispatch(arguments: Sequence[str]) -> int | None:
    status: int | None = typer.main.get_command(app).main(list(arguments), "resolgen", standalone_mode=False)
    return status


def _status_of(work: Callable[[], int | None]) -> int:
    """No traceback gets past here."""
    try:
        status = work()
        console.flush()
    except ResolgenError as error:
        console.report(error.findings)
        return _FAILED
    except (KeyboardInterrupt, typer.Abort):
        status = _INTERRUPTED
    except typer.TyperException as error:
        console.note(explain_misuse(error))
        return _MISUSED
    except BrokenPipeError:
        # The reader has gone, as `| more` does; Python must not complain as it closes the stream.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _FAILED
    except Exception as error:
        console.report([unexpected(error)])
        return _FAILED
    if status == _INTERRUPTED:
        console.note("Interrumpido. No queda ningún archivo a medias.")
    return int(status or 0)
