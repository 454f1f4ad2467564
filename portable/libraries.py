"""Installs Windows' wheels into a folder, from any system."""

import shutil
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Sequence
from email import message_from_bytes
from importlib.metadata import distributions
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name, parse_wheel_filename

from portable import ROOT, BuildError

# Pure Python, but published without a wheel. num2words needs it.
_SOURCE_ONLY = ("docopt",)
_WINDOWS = {"os_name": "nt", "sys_platform": "win32", "platform_system": "Windows", "platform_machine": "AMD64"}


def pip(*arguments: str | Path) -> None:
    command = [sys.executable, "-m", "pip", "--disable-pip-version-check", *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if result.returncode:
        raise BuildError(f"pip {arguments[0]} failed:\n{result.stdout[-2000:]}{result.stderr[-4000:]}")


def declared(extra: str | None = None) -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    return list(project["optional-dependencies"][extra] if extra else project["dependencies"])


def tested_versions() -> str:
    """Those of this environment, as constraints, so that Windows gets the libraries that the tests ran with."""
    return "\n".join(sorted({f"{each.name}=={each.version}" for each in distributions() if each.name != "resolgen"}))


def install(requirements: Sequence[str], version: str, folder: Path, *, with_resolgen: bool) -> None:
    target = ["--platform", "win_amd64", "--python-version", version, "--only-binary", ":all:"]
    with tempfile.TemporaryDirectory() as work:
        wheels, built, constraints = Path(work, "wheels"), Path(work, "built"), Path(work, "constraints.txt")
        constraints.write_text(tested_versions(), "utf-8")
        pip("wheel", "--no-deps", "--constraint", constraints, "--wheel-dir", built, *_SOURCE_ONLY)
        asked: set[str] = set()
        # pip judges markers by the system that it runs on, so it is asked again for what only Windows needs.
        while not asked >= (needed := needed_on_windows(requirements, wheels.glob("*.whl"), version)):
            asked |= needed
            pip("download", *target, "--constraint", constraints, "--find-links", built, "--dest", wheels, *asked)
        if with_resolgen:
            pip("wheel", "--no-deps", "--wheel-dir", wheels, ROOT)
        pip("install", *target, "--no-deps", "--no-index", "--no-compile", "--target", folder, *wheels.glob("*.whl"))
    # These would name this machine's folders.
    shutil.rmtree(folder / "bin", ignore_errors=True)
    for origin in folder.glob("*.dist-info/direct_url.json"):
        origin.unlink()


def needed_on_windows(requirements: Iterable[str], wheels: Iterable[Path], version: str) -> set[str]:
    """The requirements, and all that they need in turn as far as these wheels tell, without their markers."""
    needs: dict[str, list[str]] = defaultdict(list)
    for wheel in wheels:
        with zipfile.ZipFile(wheel) as content:
            name = min((name for name in content.namelist() if name.endswith(".dist-info/METADATA")), key=len)
            metadata = message_from_bytes(content.read(name))
        needs[parse_wheel_filename(wheel.name)[0]] = metadata.get_all("Requires-Dist", [])
    system = _WINDOWS | {"python_version": version, "python_full_version": f"{version}.0"}
    needed, pending = set(), [(text, "") for text in requirements]
    while pending:
        text, extra = pending.pop()
        each = Requirement(text)
        if each.marker and not each.marker.evaluate(system | {"extra": extra}):
            continue
        each.marker = None
        if str(each) not in needed:
            needed.add(str(each))
            pending += [(text, extra) for text in needs[canonicalize_name(each.name)] for extra in ("", *each.extras)]
    return needed
