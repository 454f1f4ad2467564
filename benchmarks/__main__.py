"""Prints each measure as a row of a Markdown table, and then each target with whether it was met."""

import argparse
import shutil
import tempfile
from pathlib import Path
from statistics import median

from benchmarks import curves, seasons
from benchmarks.preview import preview_seconds
from benchmarks.rounds import HEAD

_EXAMPLE = Path(__file__).parents[1] / "cases" / "examples" / "general.yaml"


def _run(work: Path, count: int, rounds: int) -> None:
    print(HEAD)
    targets = seasons.run(work, count, rounds)
    targets.append(("Web preview after an edit, seconds", "<", 0.3, median(preview_seconds(_EXAMPLE, work / "served"))))
    targets += curves.run(work, rounds)
    print("\n| Target | Goal | Measured | |\n|---|--:|--:|---|")
    for name, sign, goal, value in targets:
        met = value >= goal if sign == ">=" else value < goal
        print(f"| {name} | {sign} {goal:g} | {value:.2f} | {'met' if met else 'MISSED'} |")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("--cases", type=int, default=100)
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    if missing := [program for program in ("soffice", "chromium") if not shutil.which(program)]:
        parser.error(f"{missing[0]} is not on PATH; install libreoffice-writer, libreoffice-math and chromium")
    with tempfile.TemporaryDirectory() as work:
        _run(Path(work), arguments.cases, arguments.rounds)


main()
