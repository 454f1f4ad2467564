"""Times rendering and importing calculated cases, against LibreOffice and the engines alone."""

import json
import shutil
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.cases import generate
from benchmarks.measure import RESOLGEN, Command, measure
from benchmarks.preview import list_seconds
from benchmarks.rounds import Figure, Run, interleave
from demo.season import write_inputs

_EXAMPLE = Path(__file__).parents[1] / "cases" / "examples" / "general.yaml"
_SCALE = 10
_QUICK_ROUNDS_PER_ROUND = 4
_ROUNDS_OF_MANY = 1
_HALVES = (0, 1)


def run(work: Path, count: int, rounds: int) -> list[Figure]:
    cases = generate(work / "cases", count)
    office = _libreoffice(work, cases)
    default, typst = (_render(work, work / "cases", count, engine) for engine in ("weasyprint", "typst"))
    floors = [_floor(work, cases, engine) for engine in ("weasyprint", "typst")]
    single = Run(
        "One case, default engine", [[*RESOLGEN, "render", _EXAMPLE, "-o", work / "one"]], work / "one", ("*.pdf", 2)
    )
    # It fills the account's cache, and is not timed.
    single.once()
    interleave(rounds, office, default, floors[0], typst, floors[1])
    rerun = Run("Unchanged rerun", default.commands)
    check = Run("`check`, one case", [[*RESOLGEN, "check", cases[0]]])
    interleave(rounds * _QUICK_ROUNDS_PER_ROUND, rerun, single, check)

    imported = 2 * count
    small, large = _import(work, imported), _import(work, imported * _SCALE)
    rendered = _render(work, work / f"cases-{imported}", imported, "typst")
    interleave(rounds, small, rendered, large)
    growing = {name: [make(work, each) for each in (count, count * _SCALE)] for name, make in _GROWING.items()}
    for few, many in growing.values():
        interleave(min(rounds, _ROUNDS_OF_MANY), few, many)
    from_raw, to_pdf = _demo_season(work)
    interleave(rounds, from_raw, to_pdf)
    ours = (default, typst, rerun, single, small, rendered, large, *(run for each in growing.values() for run in each))
    return [
        ("Typst against LibreOffice, times as fast", office.seconds / typst.seconds),
        ("Typst alone against LibreOffice, times as fast", office.seconds / floors[1].seconds),
        ("Default engine against LibreOffice, times as fast", office.seconds / default.seconds),
        ("Unchanged rerun against LibreOffice, times as fast", office.seconds / rerun.seconds),
        (f"Importing {imported} cases, as a share of Typst's time", small.seconds / rendered.seconds),
        (f"Importing {_SCALE} times as many, as a multiple", large.seconds / small.seconds),
        *(
            (f"{name}, {_SCALE} times as many, as a multiple", b.seconds / a.seconds)
            for name, (a, b) in growing.items()
        ),
        ("Importing 15 providers' raw files, as a share of Typst's time", from_raw.seconds / to_pdf.seconds),
        (f"Opening the list of {imported} cases, seconds", list_seconds(work / f"cases-{imported}", rounds)),
        ("Largest resolgen process, MB", max(each.megabytes for each in ours)),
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


def _import(work: Path, count: int) -> Run:
    cases, workbook, out = work / f"cases-{count}", work / f"season-{count}.xlsx", work / f"imported-{count}"
    generate(cases, count)
    measure([*RESOLGEN, "export", cases, "-o", workbook])
    only_common = partial(shutil.copytree, cases, out, ignore=shutil.ignore_patterns("caso-*"))
    command: Command = [*RESOLGEN, "import", workbook, "-o", out]
    return Run(f"`import`, {count} cases", [command], out, ("[!_]*.yaml", count), only_common)


def _generated(work: Path, count: int) -> Path:
    if not (cases := work / f"growing-{count}").exists():
        generate(cases, count)
        found = subprocess.run([*RESOLGEN, "check", cases, "--json"], capture_output=True, check=True).stdout
        if codes := {f"--code={each['codigo']}" for each in json.loads(found)}:
            measure([*RESOLGEN, "accept", cases, *codes])
    return cases


def _status(work: Path, count: int) -> Run:
    return Run(f"`status`, {count} cases", [[*RESOLGEN, "status", _generated(work, count)]])


def _approve(work: Path, count: int) -> Run:
    out = work / f"approved-{count}"
    fresh = partial(shutil.copytree, _generated(work, count), out)
    command: Command = [*RESOLGEN, "approve", out, "--engine", "typst"]
    return Run(f"`approve`, Typst, {count} cases", [command], out, ("_aprobadas/*", count), fresh)


_GROWING: dict[str, Callable[[Path, int], Run]] = {
    "`render`": lambda work, count: _render(work, _generated(work, count), count, "typst"),
    "`status`": _status,
    "`approve`": _approve,
}


def _demo_season(work: Path) -> tuple[Run, Run]:
    raw, cases = work / "raw", work / "from-raw"
    raw.mkdir()
    write_inputs(raw)
    command: Command = [*RESOLGEN, "import", raw, "-o", cases]
    imported = Run("`import`, 15 providers with curves, orders and records", [command], cases, ("L*.yaml", 15))
    return imported, _render(work, cases, 15, "typst")


def _name(engine: str) -> str:
    return {"weasyprint": "WeasyPrint", "typst": "Typst"}[engine]
