"""`python -m portable`: what the Makefile's Windows targets run."""

import argparse
import signal
import subprocess
import sys
from pathlib import Path

from portable import ARCHIVE, BuildError, archive, interpreter, trial, wine


def main() -> int:
    parser = argparse.ArgumentParser("python -m portable")
    commands = parser.add_subparsers(dest="command", required=True)
    build = commands.add_parser("build", help=f"make {ARCHIVE.name}")
    build.add_argument("--python-zip", type=Path, help="the embeddable Python; downloaded from python.org if not given")
    commands.add_parser("test-python", help="fetch an embeddable Python that is fit for tests only, and print its path")
    commands.add_parser("try", help=f"use {ARCHIVE.name} under Wine, as staff would")
    commands.add_parser("test", help="run pytest under Wine; other arguments go to it")
    options, others = parser.parse_known_args()
    if options.command == "test":
        return wine.run_tests(others)
    if others:
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    if options.command == "build":
        archive.build(options.python_zip or interpreter.download(), ARCHIVE)
    elif options.command == "test-python":
        print(interpreter.copy_for_tests())
    else:
        trial.try_archive(ARCHIVE)
    return 0


if __name__ == "__main__":
    # So that Wine is stopped, and temporary folders removed, however this ends.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
    except (BuildError, subprocess.SubprocessError) as error:
        sys.exit(f"error: {error}")
