"""Puts the ZIP together, always from the checkout as it now is."""

import hashlib
import tempfile
import zipfile
from pathlib import Path
from string import Template

from portable import BUILD, interpreter, libraries, licences
from resolgen.version import __version__

TOP = "resolgen"
LAUNCHER, COMMAND = "Abrir resolgen.cmd", "resolgen.cmd"

_FILES = Path(__file__).with_name("files")
# cmd.exe reads a script in the console's code page, and Notepad tells UTF-8 by its mark.
_BESIDE_THE_PROGRAM = (
    ("open.cmd", LAUNCHER, "ascii"),
    ("resolgen.cmd", COMMAND, "ascii"),
    ("readme.txt", "LÉEME.txt", "utf-8-sig"),
)
_NO_DATE = (2000, 1, 1, 0, 0, 0)


def build(python_zip: Path, archive: Path) -> None:
    # A build that fails must not leave an older one to be taken for it.
    archive.unlink(missing_ok=True)
    BUILD.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=BUILD) as work:
        top = Path(work, TOP)
        program = top / "programa"
        version, site = interpreter.unpack(python_zip, program), program / "Lib" / "site-packages"
        libraries.install(libraries.declared(), version, site, with_resolgen=True)
        licences.gather(program, site, top / "licencias")
        finish(top, program)
        archive.parent.mkdir(parents=True, exist_ok=True)
        pack(top, Path(work, archive.name)).replace(archive)
    print(f"{archive}: resolgen {__version__}, Python {version}, {archive.stat().st_size / 1e6:.0f} MB")
    if interpreter.digest(python_zip.read_bytes()) != interpreter.SHA256:
        print(f"Note: {python_zip} is not {interpreter.URL}. Give staff only a build from python.org's own ZIP.")


def finish(top: Path, program: Path) -> None:
    """Tells Python where the libraries are, and writes what staff see."""
    # With this file, and no `import site` in it, Python ignores any other Python on the machine.
    paths = next(program.glob("python3*._pth"))
    paths.write_text(f"{paths.stem}.zip\n.\nLib\\site-packages\n", "ascii", newline="\r\n")
    # Named after its contents, so that a ZIP unpacked over an older one mixes none of their code or templates.
    name = f"{program.name}-{_fingerprint(program)}"
    program.rename(program.with_name(name))
    for source, target, encoding in _BESIDE_THE_PROGRAM:
        text = Template((_FILES / source).read_text("utf-8")).substitute(program=name, version=__version__)
        (top / target).write_text(text, encoding, newline="\r\n")


def pack(top: Path, archive: Path) -> Path:
    with zipfile.ZipFile(archive, "w") as packed:
        for path in _files_in(top):
            member = zipfile.ZipInfo(path.relative_to(top.parent).as_posix(), _NO_DATE)
            member.external_attr = 0o100644 << 16
            packed.writestr(member, path.read_bytes(), zipfile.ZIP_DEFLATED)
    return archive


def _fingerprint(folder: Path) -> str:
    found = hashlib.sha256()
    # RECORD holds digests of files that named the build's own folders.
    for path in (each for each in _files_in(folder) if each.name != "RECORD"):
        found.update(path.relative_to(folder).as_posix().encode() + b"\0" + path.read_bytes())
    return found.hexdigest()[:8]


def _files_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.is_file())
