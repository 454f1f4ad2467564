"""Prints each measure as a row of a Markdown table, and then each target with whether it was met."""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.cases import generate
from benchmarks.measure import RESOLGEN, Command, Measure, measure, require_pdfs
from benchmarks.preview import preview_seconds

_EXAMPLE = Path(__file__).parents[1] / "cases" / "examples" / "general.yaml"
_SCALE = 10
_REPEATS = 9


def _timed(label: str, out: Path, count: int, *commands: Command) -> Measure:
    result = measure(*commands)
    require_pdfs(out, count)
    print(
        f"| {label} | {count} | {result.seconds:.1f} | {result.seconds / count:.3f} | {result.megabytes:.0f} |",
        flush=True,
    )
    return result


def _render(cases: Path, out: Path, *options: str) -> Command:
    return [*RESOLGEN, "render", cases, "-o", out, *options]


def _libreoffice(work: Path, count: int) -> Measure:
    drafts, out = sorted((work / "sources").glob("*.docx")), work / "libreoffice"

    def convert(instance: int, files: list[Path], target: Path) -> Command:
        profile = f"-env:UserInstallation={(work / f'profile-{instance}').as_uri()}"
        return ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", target, *files]

    measure(*(convert(instance, drafts[:1], work / f"warm-up-{instance}") for instance in (0, 1)))
    return _timed("(b) LibreOffice, two instances", out, count, *(convert(n, drafts[n::2], out) for n in (0, 1)))


def _run(work: Path, count: int) -> None:
    cases, many = work / "cases", work / "many"
    first, *_ = generate(cases, count)
    generate(many, count * _SCALE)
    # The baselines' inputs, and the font cache, are made outside the timing.
    measure(_render(cases, work / "sources", "--format", "html,docx"), _render(first, work / "warm-up"))

    print("| Run | Cases | Seconds | Seconds a case | Peak MB a process |\n|---|--:|--:|--:|--:|")
    loop: Command = [sys.executable, "-m", "benchmarks.plain_weasyprint", work / "sources", work / "plain"]
    plain = _timed("(a) WeasyPrint, plain loop", work / "plain", count, loop)
    office = _libreoffice(work, count)
    default = _timed("(c) resolgen, WeasyPrint", work / "default", count, _render(cases, work / "default"))
    typst = _timed("(c) resolgen, Typst", work / "typst", count, _render(cases, work / "typst", "--engine", "typst"))
    large = _timed(
        "resolgen, Typst", work / "large", count * _SCALE, _render(many, work / "large", "--engine", "typst")
    )

    rerun = median(measure(_render(cases, work / "default")).seconds for _ in range(_REPEATS))
    check = median(measure([*RESOLGEN, "check", _EXAMPLE]).seconds for _ in range(_REPEATS))
    preview = median(preview_seconds(_EXAMPLE, work / "served"))
    print("\n| Target | Goal | Measured | |\n|---|--:|--:|---|")
    for name, sign, goal, value in (
        ("Default engine against (a), times as fast", ">=", 2.2, plain.seconds / default.seconds),
        ("Typst against (b), times as fast", ">=", 3, office.seconds / typst.seconds),
        ("Unchanged rerun, seconds", "<", 2, rerun),
        (f"Typst, time for {_SCALE} times the cases, as a multiple", "<", _SCALE * 1.1, large.seconds / typst.seconds),
        ("Largest resolgen process, MB", "<", 500, max(default.megabytes, typst.megabytes, large.megabytes)),
        ("`check` on one case, seconds", "<", 0.5, check),
        ("Web preview after an edit, seconds", "<", 0.5, preview),
    ):
        met = value >= goal if sign == ">=" else value < goal
        print(f"| {name} | {sign} {goal:g} | {value:.2f} | {'met' if met else 'MISSED'} |")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("--cases", type=int, default=200)
    if missing := [program for program in ("soffice", "chromium") if not shutil.which(program)]:
        parser.error(f"{missing[0]} is not on PATH; install libreoffice-writer, libreoffice-math and chromium")
    with tempfile.TemporaryDirectory() as work:
        _run(Path(work), parser.parse_args().cases)


main()
