"""A Wine prefix of the project's own, and the tests run in it. Wine's gaps are patched here, and never in the ZIP."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from packaging.requirements import Requirement

from portable import BUILD, ROOT, BuildError, interpreter, libraries

PREFIX = BUILD / "wine"

_LINKER, _ASSEMBLER = "x86_64-w64-mingw32-ld", "x86_64-w64-mingw32-as"
_NOT_FOR_TESTS = ("build", "lxml-stubs", "mypy", "ruff", "types-")

Environment = dict[str, str]


@contextmanager
def session(prefix: Path = PREFIX) -> Iterator[Environment]:
    """The environment in which to run `wine`. Whatever still runs in the prefix at the end is stopped."""
    if missing := [name for name in ("wine", "wineserver", _LINKER) if not shutil.which(name)]:
        raise BuildError(f"{missing[0]} is missing. On Debian: apt install wine wine64 binutils-mingw-w64-x86-64")
    (prefix / "home").mkdir(parents=True, exist_ok=True)
    environment = {
        "PATH": os.environ["PATH"],
        # Wine links Documents to the home folder, which must not be the developer's.
        "HOME": str(prefix / "home"),
        "LANG": "C.UTF-8",
        "WINEPREFIX": str(prefix),
        "WINEDEBUG": "-all",
        # No .NET, browser engine, menu entries or debugger to wait on; and Python's `_wmi` crashes Wine 8.
        "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe,winedbg.exe,_wmi.pyd=",
    }
    try:
        # Started apart, so that Wine's services do not inherit, and hold open, the pipes of the first program.
        _quietly(["wineserver", "--persistent"], environment, check=False)
        _quietly(["wine", "wineboot"], environment)
        _add_random_numbers(prefix / "drive_c" / "windows" / "system32" / "bcryptprimitives.dll", environment)
        yield environment
    finally:
        _quietly(["wineserver", "--kill"], environment, check=False)
        _quietly(["wineserver", "--wait"], environment, check=False)


def windows_path(path: Path) -> str:
    return "Z:" + str(path.resolve()).replace("/", "\\")


def run_tests(arguments: Sequence[str]) -> int:
    command = ["wine", str(_python_with_libraries()), "-m", "pytest", "-p", "no:cacheprovider", *arguments]
    with session() as environment:
        # resolgen itself is not installed there, so what is tested is the checkout.
        environment["PYTHONPATH"] = windows_path(ROOT)
        # Wine's standard streams must be pipes.
        with subprocess.Popen(
            command,
            cwd=ROOT,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        ) as tests:
            assert tests.stdout
            while chunk := os.read(tests.stdout.fileno(), 4096):
                print(chunk.decode("cp1252", "replace"), end="", file=sys.stdout, flush=True)
    return tests.returncode


def _python_with_libraries() -> Path:
    """Made again whenever a requirement or a version changes."""
    tools = [each for each in libraries.declared("dev") if not Requirement(each).name.startswith(_NOT_FOR_TESTS)]
    requirements, python_zip = libraries.declared() + tools, interpreter.copy_for_tests()
    folder, wanted = BUILD / "python", repr((python_zip.name, requirements, libraries.tested_versions()))
    stamp = folder / "made-from.txt"
    if not stamp.is_file() or stamp.read_text("utf-8") != wanted:
        shutil.rmtree(folder, ignore_errors=True)
        version = interpreter.unpack(python_zip, folder)
        libraries.install(requirements, version, folder / "Lib" / "site-packages", with_resolgen=False)
        # Without this file it heeds its environment, as an installed Python does.
        next(folder.glob("*._pth")).unlink()
        stamp.write_text(wanted, "utf-8")
    # Wine 8 lacks the function, and without it `shutil` copies files by other means.
    (folder / "Lib" / "site-packages" / "sitecustomize.py").write_text(
        "import _winapi\ndel _winapi.CopyFile2\n", "ascii"
    )
    return folder / "python.exe"


def _add_random_numbers(library: Path, environment: Environment) -> None:
    """Extensions written in Rust call a function that Wine 8 has only under an older name."""
    if library.exists():
        return
    with tempfile.TemporaryDirectory() as work:
        exports, empty = Path(work, "exports.def"), Path(work, "empty.o")
        exports.write_text(f"LIBRARY {library.name}\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n", "ascii")
        _quietly([_ASSEMBLER, "-o", str(empty), os.devnull], environment)
        _quietly([_LINKER, "--shared", "-e", "0", "-o", str(library), str(empty), str(exports)], environment)


def _quietly(command: list[str], environment: Environment, *, check: bool = True) -> None:
    nowhere = subprocess.DEVNULL
    subprocess.run(command, env=environment, stdin=nowhere, stdout=nowhere, stderr=nowhere, check=check, timeout=600)
