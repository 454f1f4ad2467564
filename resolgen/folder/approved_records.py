"""What the board approved, as folders of plain files beside the cases. docs/manual/approval.md gives their layout."""

import hashlib
import json
import os
import re
import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property, partial
from itertools import count, islice
from pathlib import Path
from typing import Any

from resolgen.case import PartialCase
from resolgen.codes import Fault
from resolgen.files import patiently, read_bytes, unwritable, write_atomically
from resolgen.findings import ResolgenError, refusal
from resolgen.folder import history
from resolgen.folder.discovery import APPROVED
from resolgen.folder.succession import installation_key, plant_of

FORMAT = 1
SUMS, FACTS, CASE, COMMON, TEXT = "SHA256SUMS", "registro.json", "caso.yaml", "_comun.yaml", "texto.json"
TEMPLATES, SIGNED = "plantillas", "firmada"

_MAX_MEGABYTES = 200
_SUM = re.compile(r"([0-9a-f]{64})  (.+)")
_UNFINISHED = ".resolgen-*.tmp"


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@dataclass(frozen=True)
class Record:
    """Every file is checked against its sum as it is read."""

    path: Path
    digest: str
    """Of its list of sums."""
    sums: Mapping[str, str] = field(compare=False)

    @classmethod
    def at(cls, path: Path, digest: str | None = None) -> "Record":
        listed = _read(path, SUMS, digest)
        lines = [_SUM.fullmatch(line) for line in listed.decode(errors="replace").splitlines()]
        if not all(line and ".." not in Path(line[2]).parts and not Path(line[2]).anchor for line in lines):
            raise _altered(path, f"{SUMS} no es el que se escribió")
        return cls(path, digest_of(listed), {line[2]: line[1] for line in lines if line})

    def read(self, name: str) -> bytes:
        if name not in self.sums:
            raise _altered(self.path, f"{SUMS} no recoge {name}")
        return _read(self.path, name, self.sums[name])

    def verify(self) -> None:
        for name in self.sums:
            self.read(name)

    @cached_property
    def facts(self) -> dict[str, Any]:
        facts: dict[str, Any] = json.loads(self.read(FACTS))
        if facts.get("formato") != FORMAT:
            raise refusal(Fault.VERSION, "El registro es de una versión posterior.", "Actualice resolgen.", self.path)
        return facts

    @property
    def common(self) -> bytes:
        """Empty if the case had no common values."""
        return self.read(COMMON) if COMMON in self.sums else b""

    def signed(self, digest: str | None = None) -> "Record | None":
        """The signed PDF may come later, so it has a subfolder with sums of its own."""
        return Record.at(self.path / SIGNED, digest) if digest or os.path.isdir(self.path / SIGNED) else None


def _read(record: Path, name: str, digest: str | None) -> bytes:
    if not os.path.isfile(record / name):
        raise _altered(record, f"falta {name}" if os.path.isdir(record) else "su carpeta no está")
    content = read_bytes(record / name, _MAX_MEGABYTES)
    if digest not in (None, digest_of(content)):
        raise _altered(record, f"{name} no es el que se escribió")
    return content


def _altered(record: Path, problem: str) -> ResolgenError:
    remedy = "Recupérelo de una copia de seguridad. Si el caso solo es copia de otro, quite sus «aprobaciones»."
    return refusal(Fault.ALTERED_RECORD, f"El registro de lo aprobado no está íntegro: {problem}.", remedy, record)


def places_of(case: Path, reading: PartialCase | None) -> list[tuple[Path, str | None]]:
    """Of the resolution's record and then each correction's, with its digest if the case notes it.

    A record that bears the case's name counts even if it is not noted: the run may have died before noting it, or
    the case may have gone back to an earlier version.
    """
    noted = reading.case.aprobaciones if reading else ()
    folder = case.parent / APPROVED
    places: list[tuple[Path, str | None]] = [(folder / Path(each.registro).name, each.huella) for each in noted]
    if noted and _is_a_copy(case, places[0][0].name, noted[0].huella):
        return [(free_place(case), digest) for _, digest in places]
    if not places:
        own = (path for path in _while_there(_named_for(case)) if _may_be_of(path, reading))
        places += [(path, None) for path in islice(own, 1)]
    if places:
        later = (place_for(places[0][0], number) for number in count(len(places)))
        places += [(path, None) for path in _while_there(later)]
    return places


def _is_a_copy(case: Path, record: str, digest: str) -> bool:
    """Of the case beside it that the record is named for. It must neither pass for approved nor undo that approval."""
    original = case.with_name(f"{record}{case.suffix}")
    with suppress(OSError):
        return not original.samefile(case) and digest.encode() in original.read_bytes()
    return False


def _while_there(paths: Iterator[Path]) -> Iterator[Path]:
    while os.path.isdir(path := next(paths)):
        yield path


def _may_be_of(record: Path, reading: PartialCase | None) -> bool:
    """Another case may have taken the name of the one that was approved."""
    if not (reading and reading.intact("expediente", "temporada", "proveedor")):
        return True
    try:
        facts, case = Record.at(record).facts, reading.case
    except ResolgenError:
        return True
    same_plant = installation_key(facts["proveedor"], facts["instalacion"]) == plant_of(case)
    return facts["temporada"] == case.temporada.name and (facts["expediente"] == case.expediente or same_plant)


def place_for(first: Path, number: int) -> Path:
    return first.with_name(f"{first.name}.rectificacion-{number}")


def free_place(case: Path) -> Path:
    return next(each for each in _named_for(case) if not os.path.lexists(each))


def _named_for(case: Path) -> Iterator[Path]:
    return (case.parent / APPROVED / (f"{case.stem}-{n}" if n > 1 else case.stem) for n in count(1))


def write(path: Path, files: Mapping[str, bytes]) -> Record:
    """Whole or not at all, and never over another. The caller holds the lock of the cases' folder."""
    sums = "".join(f"{digest_of(content)}  {name}\n" for name, content in sorted(files.items())).encode()
    draft = path.with_name(_UNFINISHED.replace("*", secrets.token_hex(4)))
    try:
        for left in path.parent.glob(_UNFINISHED):
            shutil.rmtree(left, ignore_errors=True)
        for name, content in {**files, SUMS: sums}.items():
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            with (draft / name).open("xb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
        if os.path.lexists(path):
            raise refusal(Fault.EXISTS, "Ya hay un registro, y no se sobrescribe.", "", path)
        patiently(partial(draft.rename, path))
    except OSError as error:
        raise unwritable(path, error, draft) from None
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    return Record.at(path)


def withdraw(record: Path, case: Path, note: str) -> None:
    """It goes to the case's history, with a note beside it."""
    kept = history.beside(case, f"aprobacion-retirada-{datetime.now():%Y-%m-%d_%H-%M-%S.%f}")
    write_atomically(kept.with_name(f"{kept.name}.txt"), f"{note}\n".encode())
    try:
        with suppress(FileNotFoundError):
            patiently(partial(record.rename, kept))
    except OSError as error:
        raise unwritable(record, error, kept) from None
