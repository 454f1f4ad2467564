"""Times rendering and importing calculated cases, against LibreOffice, the engines alone, and the first release."""

import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

from benchmarks.cases import generate
from benchmarks.measure import RESOLGEN, Command, measure
from benchmarks.rounds import Run, Target, interleave

_RELEASE = "84544f9"
_IMPORTED, _SCALE = 200, 10
_QUICK_ROUNDS = 21
_HALVES = (0, 1)


def run(work: Path, count: int, rounds: int) -> list[Target]:
    cases = generate(work / "cases", count)
    office = _libreoffice(work, cases)
    default, typst = (_render(work, work / "cases", count, engine) for engine in ("weasyprint", "typst"))
    floors = [_floor(work, cases, engine) for engine in ("weasyprint", "typst")]
    today, released = _one_case(work)
    interleave(rounds, office, default, floors[0], typst, floors[1])
    rerun = Run("Unchanged rerun", default.commands)
    interleave(_QUICK_ROUNDS, rerun, today, released, Run("`check`, one case", [[*RESOLGEN, "check", cases[0]]]))

    small, large = _import(work, _IMPORTED), _import(work, _IMPORTED * _SCALE)
    rendered = _render(work, work / f"cases-{_IMPORTED}", _IMPORTED, "typst")
    interleave(rounds, small, rendered, large)
    ours = (default, typst, rerun, today, small, rendered, large)
    return [
        ("Typst against LibreOffice, times as fast", ">=", 5, office.seconds / typst.seconds),
        ("Default engine against LibreOffice, times as fast", ">=", 0.5, office.seconds / default.seconds),
        ("Unchanged rerun against LibreOffice, times as fast", ">=", 50, office.seconds / rerun.seconds),
        (f"One case, as a share of its time at {_RELEASE}", "<", 0.6, today.seconds / released.seconds),
        (f"Importing {_IMPORTED} cases, as a share of Typst's time", "<", 1, small.seconds / rendered.seconds),
        (f"Importing {_SCALE} times as many, as a multiple", "<", 11, large.seconds / small.seconds),
        ("Largest resolgen process, MB", "<", 500, max(each.megabytes for each in ours)),
    ]


def _render(work: Path, cases: Path, count: int, engine: str) -> Run:
    out = work / f"{engine}-{count}"
    command: Command = [*RESOLGEN, "render", cases, "-o", out, *(["--engine", engine] if engine == "typst" else [])]
    return Run(f"resolgen, {_name(engine)}, {count} cases", [command], out, ("*.pdf", 2 * count))


def _floor(work: Path, cases: list[Path], engine: str) -> Run:
    floor, prepared, out = [sys.executable, "-m", "benchmarks.floor"], work / f"for-{engine}", work / f"floor-{engine}"
    measure([*floor, "prepare", engine, prepared, *cases])
    files = sorted(prepared.iterdir())
    commands: list[Command] = [[*floor, "typeset", engine, out, *files[n::2]] for n in _HALVES]
    return Run(f"{_name(engine)} alone, two processes", commands, out, ("*.pdf", 2 * len(cases)))


def _libreoffice(work: Path, cases: list[Path]) -> Run:
    drafts, out = work / "drafts", work / "libreoffice"
    measure([*RESOLGEN, "render", cases[0].parent, "-o", drafts, "--format", "docx"])

    def convert(instance: int, some: list[Path]) -> Command:
        profile = f"-env:UserInstallation={(work / f'profile-{instance}').as_uri()}"
        files = [file for case in some for file in sorted(drafts.glob(f"{case.stem}.*docx"))]
        return ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", out, *files]

    measure(*(convert(n, cases[:1]) for n in _HALVES))
    commands = [convert(n, cases[n::2]) for n in _HALVES]
    return Run(f"LibreOffice, two instances, {len(cases)} cases", commands, out, ("*.pdf", 2 * len(cases)))


def _one_case(work: Path) -> tuple[Run, Run]:
    """Both read the release's `general.yaml`. Neither's first run is timed."""
    release, archive, out = work / "release", work / "release.tar", work / "one"
    subprocess.run(["git", "archive", "-o", archive, _RELEASE], cwd=Path(__file__).parents[1], check=True)
    shutil.unpack_archive(archive, release)
    arguments: Command = ["render", release / "cases" / "examples" / "general.yaml", "-o", out]
    start = f"import sys; sys.path.insert(0, {str(release)!r}); import resolgen.__main__"
    today = Run("One case, default engine", [[*RESOLGEN, *arguments]], out, ("*.pdf", 2))
    released = Run(f"The same at {_RELEASE}", [[sys.executable, "-c", start, *arguments]], out, ("*.pdf", 2))
    today.once()
    released.once()
    return today, released


def _import(work: Path, count: int) -> Run:
    cases, workbook, out = work / f"cases-{count}", work / f"season-{count}.xlsx", work / f"imported-{count}"
    generate(cases, count)
    measure([*RESOLGEN, "export", cases, "-o", workbook])
    only_common = partial(shutil.copytree, cases, out, ignore=shutil.ignore_patterns("caso-*"))
    command: Command = [*RESOLGEN, "import", workbook, "-o", out]
    return Run(f"`import`, {count} cases", [command], out, ("[!_]*.yaml", count), only_common)


def _name(engine: str) -> str:
    return {"weasyprint": "WeasyPrint", "typst": "Typst"}[engine]
